/* hypecheck check */
#include "cli.h"

#include "internal/summary.h"

static HcStatus run_check(HcInvocation *invocation) {
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_summary_json(invocation->models[0]));
    else
        hc_write_summary(invocation->models[0], invocation->out);
    invocation->answered = true;
    return HC_YES;
}

const HcCommand hc_command_check = {
    .name = "check",
    .operands = "MODEL",
    .summary = "read a model, check that it is well-defined, and summarise it",
    .example = "check models/repressilator.hype",
    .order = 10,
    .min_files = 1,
    .max_files = 1,
    .run = run_check,
};
