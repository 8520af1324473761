/* hypecheck simulate */
#include "simulate.h"

#include "internal/simulate.h"

static HcStatus run_simulate(HcInvocation *invocation) {
    const HcModel *model = invocation->models[0];
    HcColumns columns;
    HcSimSettings settings;
    HcSeries series;
    if (!hc_columns_from_options(&columns, model) || !hc_sim_settings_from_options(&settings, model) ||
        !hc_cli_series_begin(invocation, &series, columns.names, columns.count))
        return HC_ERROR;
    HcSimProgram *program = hc_sim_compile(model, &(HcSimRequest){columns.terms, columns.count});
    if (!program)
        return HC_ERROR;
    hc_cli_show_diagnostics(invocation);
    HcSimResult result = hc_sim_record(program, &settings, &series);
    hc_sim_program_free(program);
    return hc_cli_series_finish(invocation, &series, json_pack("{sI}", "event_count", (json_int_t)result.event_count),
                                NULL);
}

const HcCommand hc_command_simulate = {
    .name = "simulate",
    .operands = "MODEL",
    .summary = "run the model, with events located exactly, and print a time series",
    .example = "simulate models/repressilator.hype --until 5000 --plot repressilator.svg",
    .order = 70,
    .min_files = 1,
    .max_files = 1,
    .options = {hc_options_series, hc_options_simulate},
    .run = run_simulate,
};
