/* hypecheck reach */
#include "cli.h"

#include "internal/flowpipe.h"
#include "internal/reach.h"

static bool deliver(HcInvocation *invocation, const HcReachResult *result, HcOutput *plot) {
    if (plot) {
        hc_reach_write_plot(result, plot->file);
        if (!hc_output_commit(plot))
            return false;
    }
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_reach_json(result));
    else
        hc_reach_write_text(result, invocation->out);
    return invocation->answered = true;
}

static HcStatus run_reach(HcInvocation *invocation) {
    const char *path = hc_option_text(invocation->context, "plot", NULL);
    if (path && !hc_path_has_ending(path, ".svg")) {
        hc_error(invocation->context, HC_NOWHERE, "--plot writes SVG, so the file's name must end in .svg");
        return HC_ERROR;
    }
    HcReachQuery query;
    HcOutput plot;
    if (!hc_reach_query_init(&query, invocation->models[0]) ||
        (path && !hc_output_open(&plot, invocation->context, path)))
        return HC_ERROR;
    HcReachResult result;
    HcStatus status = hc_reach(&query, &result);
    bool draws = path && status != HC_ERROR && result.method;
    if (path && !draws)
        hc_output_discard(&plot);
    if (status != HC_ERROR && !deliver(invocation, &result, draws ? &plot : NULL))
        status = HC_ERROR;
    hc_reach_result_clear(&result);
    return status;
}

const HcCommand hc_command_reach = {
    .name = "reach",
    .operands = "MODEL",
    .summary = "prove or refute the properties, and bound every variable",
    .example = "reach models/train-gate.hype",
    .order = 60,
    .min_files = 1,
    .max_files = 1,
    .options = {hc_options_reach, hc_options_polyhedra, hc_options_flowpipe},
    .run = run_reach,
};
