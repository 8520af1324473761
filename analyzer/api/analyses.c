/* The analyses of the public header. Each hands its result over as JSON. */
#include "internal/report.h"
#include "internal/simulate.h"

/* False when there is nothing to analyse, because a load failed. */
static bool begin(const HcModel *model, char **json) {
    if (json)
        *json = NULL;
    return model != NULL;
}

static bool is_wanted(HcStatus status, char **json) {
    return json && status != HC_ERROR;
}

static bool share_a_context(const HcModel *left, const HcModel *right) {
    if (left->context != right->context)
        hc_error(left->context, HC_NOWHERE, "two models that are compared must be loaded into one context");
    return left->context == right->context;
}

HcStatus hc_bisim(const HcModel *left, const HcModel *right, char **json) {
    if (!begin(left, json) || !right || !share_a_context(left, right))
        return HC_ERROR;
    HcBisimResult result = hc_compare_models(left, right);
    if (is_wanted(result.verdict, json))
        *json = hc_json_finish(hc_bisim_json(&result));
    return result.verdict;
}

HcStatus hc_wellbehaved(const HcModel *model, char **json) {
    HcWbResult result;
    HcStatus status = begin(model, json) ? hc_wb_decide(&result, model) : HC_ERROR;
    if (is_wanted(status, json))
        *json = hc_json_finish(hc_wb_json(&result));
    return status;
}

HcStatus hc_reachability(const HcModel *model, char **json) {
    HcReachQuery query;
    if (!begin(model, json) || !hc_reach_query_init(&query, model))
        return HC_ERROR;
    HcReachResult result;
    HcStatus status = hc_reach(&query, &result);
    if (is_wanted(status, json))
        *json = hc_json_finish(hc_reach_json(&result));
    hc_reach_result_clear(&result);
    return status;
}

HcStatus hc_equilibria(const HcModel *model, char **json) {
    if (!begin(model, json))
        return HC_ERROR;
    if (!hc_pwl_of(model)) {
        hc_error(model->context, HC_NOWHERE, "%s: equilibria needs the thresholds of a .pwl network",
                 model->source->path);
        return HC_ERROR;
    }
    HcPwlEquilibria result;
    HcStatus status = hc_pwl_equilibria(&result, hc_pwl_of(model));
    if (is_wanted(status, json))
        *json = hc_json_finish(hc_pwl_equilibria_json(&result));
    return status;
}

static HcStatus simulate_network(const HcPwl *pwl, char **json) {
    HcPwlRequest request;
    if (!hc_pwl_request_from_options(&request, pwl))
        return HC_ERROR;
    request.keep = true;
    HcPwlSimulation result;
    HcStatus status = hc_pwl_simulate(&result, pwl, &request);
    if (is_wanted(status, json))
        *json = hc_json_finish(hc_pwl_simulation_json(&result));
    hc_pwl_simulation_clear(&result);
    return status;
}

HcStatus hc_simulate(const HcModel *model, char **json) {
    if (!begin(model, json))
        return HC_ERROR;
    if (hc_pwl_of(model))
        return simulate_network(hc_pwl_of(model), json);
    HcColumns columns;
    HcSimSettings settings;
    bool ready = hc_columns_from_options(&columns, model) && hc_sim_settings_from_options(&settings, model);
    HcSimProgram *program = ready ? hc_sim_compile(model, &(HcSimRequest){columns.terms, columns.count}) : NULL;
    if (!program)
        return HC_ERROR;
    HcSeries series = {.names = columns.names, .column_count = columns.count, .keep = true};
    hc_sim_record(program, &settings, &series);
    HcStatus status = series.stopped ? HC_UNKNOWN : HC_YES;
    if (json)
        *json = hc_json_finish(hc_series_json(&series));
    hc_series_clear(&series);
    hc_sim_program_free(program);
    return status;
}

HcStatus hc_report(const HcModel *first, const HcModel *second, const char *path) {
    if (!first || (second && !share_a_context(first, second)))
        return HC_ERROR;
    HcReport report;
    HcStatus status = hc_report_build(&report, first, second) ? hc_report_save(&report, path) : HC_ERROR;
    hc_report_clear(&report);
    return status;
}
