/* hypecheck estimate */
#include "ranks.h"

static HcStatus run_estimate(HcInvocation *invocation) {
    const HcRanks *ranks = hc_cli_ranks_join(&(HcRanks){0});
    HcEstimate estimate;
    HcStatus status = hc_estimate_run(&estimate, invocation->models[0], ranks);
    if (!hc_cli_ranks_leave(invocation, ranks))
        return HC_YES;
    if (status == HC_ERROR)
        return status;
    hc_cli_show_diagnostics(invocation);
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_estimate_json(&estimate));
    else
        hc_estimate_write(&estimate, invocation->out);
    invocation->answered = true;
    return status;
}

const HcCommand hc_command_estimate = {
    .name = "estimate",
    .operands = "MODEL",
    .summary = "estimate the probability of reaching a set in time, with an exact confidence interval",
    .example = "estimate models/epidemic.sccp --bad \"I >= 200\" --until 100 --precision 0.01",
    .order = 80,
    .min_files = 1,
    .max_files = 1,
    .options = {hc_options_estimate, hc_options_simulate},
    .run = run_estimate,
};
