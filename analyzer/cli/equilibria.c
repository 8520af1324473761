/* hypecheck equilibria */
#include "cli.h"

#include "internal/pwl_analysis.h"

static HcStatus run_equilibria(HcInvocation *invocation) {
    const HcPwl *pwl = hc_pwl_of(invocation->models[0]);
    if (!pwl) {
        hc_error(invocation->context, HC_NOWHERE, "equilibria needs the thresholds of a .pwl network, and %s is in %s",
                 invocation->files[0], hc_language_name(invocation->models[0]->language));
        return HC_ERROR;
    }
    HcPwlEquilibria result;
    HcStatus status = hc_pwl_equilibria(&result, pwl);
    if (status == HC_ERROR)
        return status;
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_pwl_equilibria_json(&result));
    else
        hc_pwl_write_equilibria(&result, invocation->out);
    invocation->answered = true;
    return status;
}

const HcCommand hc_command_equilibria = {
    .name = "equilibria",
    .operands = "MODEL",
    .summary = "list the equilibria of a piecewise-linear network, on thresholds too",
    .example = "equilibria models/two-genes.pwl",
    .order = 90,
    .min_files = 1,
    .max_files = 1,
    .run = run_equilibria,
};
