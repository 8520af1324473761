/* hypecheck bisim */
#include "cli.h"

#include "internal/bisim.h"

static HcStatus run_bisim(HcInvocation *invocation) {
    const char *const *files = invocation->files;
    HcBisimResult result = invocation->models[0] ? hc_compare_models(invocation->models[0], invocation->models[1])
                                                 : hc_compare_aldebaran(invocation->context, files[0], files[1]);
    if (result.verdict == HC_ERROR)
        return HC_ERROR;
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_bisim_json(&result));
    else
        hc_write_bisim(&result, invocation->out);
    invocation->answered = true;
    return result.verdict;
}

static bool are_transition_systems(const HcInvocation *invocation) {
    return hc_path_has_ending(invocation->files[0], ".aut") && hc_path_has_ending(invocation->files[1], ".aut");
}

const HcCommand hc_command_bisim = {
    .name = "bisim",
    .operands = "MODEL MODEL",
    .summary = "decide whether two models, or two .aut files, behave alike",
    .example = "bisim models/protein.hype models/protein-merged.hype --equiv flow",
    .order = 30,
    .min_files = 2,
    .max_files = 2,
    .options = {hc_options_bisim},
    .has_no_models = are_transition_systems,
    .run = run_bisim,
};
