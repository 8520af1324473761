/* hypecheck simulate --runs N */
#include "ranks.h"
#include "simulate.h"

static bool has_runs(const HcInvocation *invocation) {
    return hc_option_given(invocation->context, "runs");
}

/* The series draws the means, over their bands. */
static HcStatus answer(HcInvocation *invocation, const HcEnsemble *ensemble, HcSeries *series) {
    HcPlot bands = {0};
    if (series->csv)
        hc_ensemble_write_csv(ensemble, series->names, series->csv);
    series->csv = NULL;
    series->keep = false;
    series->stopped = *ensemble->stopped ? ensemble->stopped : NULL;
    for (uint64_t row = 0; row < ensemble->rows; row++)
        hc_series_row(series, hc_grid_time(&ensemble->grid, row), ensemble->mean + row * ensemble->column_count);
    if (series->plotted && !hc_option_given(invocation->context, "phase"))
        hc_ensemble_plot_bands(ensemble, &bands);
    return hc_cli_series_finish(invocation, series, invocation->json ? hc_ensemble_json(ensemble, series->names) : NULL,
                                &bands);
}

static HcStatus run_ensemble(HcInvocation *invocation) {
    const HcModel *model = invocation->models[0];
    HcEnsemblePlan plan = {.runs = hc_option_count(invocation->context, "runs", 1)};
    HcColumns columns;
    HcSeries series;
    if (!hc_columns_from_options(&columns, model) || !hc_sim_settings_from_options(&plan.settings, model) ||
        !hc_cli_series_begin(invocation, &series, columns.names, columns.count))
        return HC_ERROR;
    plan.request = (HcSimRequest){.columns = columns.terms, .column_count = columns.count};
    plan.ranks = hc_cli_ranks_join(&(HcRanks){0});
    HcEnsemble ensemble;
    HcStatus status = hc_ensemble_run(&ensemble, model, &plan) ? HC_YES : HC_ERROR;
    if (!hc_cli_ranks_leave(invocation, plan.ranks))
        status = HC_YES;
    else if (status == HC_YES)
        status = answer(invocation, &ensemble, &series);
    hc_ensemble_clear(&ensemble);
    return status;
}

const HcVariant hc_variant_runs = {
    .command = "simulate", .options = hc_options_ensemble, .claims = has_runs, .run = run_ensemble};
