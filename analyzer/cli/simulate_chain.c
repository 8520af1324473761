/* hypecheck simulate, for one run of a plain Markov chain */
#include "simulate.h"

#include "internal/gillespie.h"

static bool is_chain(const HcInvocation *invocation) {
    const HcModel *model = invocation->models[0];
    return !hc_option_given(invocation->context, "runs") && model->events.count && hc_gillespie_applies(model, NULL);
}

static HcStatus run_chain(HcInvocation *invocation) {
    const HcModel *model = invocation->models[0];
    HcSimSettings settings;
    HcColumns columns;
    HcSeries series;
    if (!hc_columns_from_options(&columns, model) || !hc_sim_settings_from_options(&settings, model) ||
        !hc_cli_series_begin(invocation, &series, columns.names, columns.count))
        return HC_ERROR;
    uint64_t firings = hc_gillespie_record(model, &columns, &settings, &series);
    if (invocation->json && series.events.count < firings)
        hc_note(invocation->context, HC_NOWHERE, "'events' lists only the first %zu of %llu firings",
                series.events.count, (unsigned long long)firings);
    return hc_cli_series_finish(invocation, &series, json_pack("{sI}", "event_count", (json_int_t)firings), NULL);
}

const HcVariant hc_variant_chain = {.command = "simulate", .claims = is_chain, .run = run_chain};
