/* hypecheck bisim --confirm */
#include "cli.h"

#include "internal/bisim.h"
#include "internal/confirm.h"

static bool claims(const HcInvocation *invocation) {
    return hc_option_given(invocation->context, "confirm");
}

static void answer(HcInvocation *invocation, const HcBisimResult *result, const HcConfirmation *confirmation) {
    invocation->answered = true;
    if (invocation->json) {
        json_t *object = hc_bisim_json(result);
        json_object_set_new(object, "confirmation", hc_sim_confirmation_json(confirmation));
        hc_cli_answer_json(invocation, object);
    } else {
        hc_write_bisim(result, invocation->out);
        hc_sim_write_confirmation(confirmation, result->verdict, invocation->out);
    }
}

static HcStatus run_confirm(HcInvocation *invocation) {
    HcModel *const *models = invocation->models;
    if (!models[0] || hc_option_given(invocation->context, "symbolic")) {
        hc_error(invocation->context, HC_NOWHERE, "--confirm simulates, so it needs %s",
                 models[0] ? "the parameter values that --symbolic leaves open" : "two models and not .aut files");
        return HC_ERROR;
    }
    HcBisimResult result = hc_compare_models(models[0], models[1]);
    HcConfirmation confirmation;
    if (result.verdict == HC_ERROR || !hc_sim_confirm(&confirmation, models[0], models[1], result.verdict == HC_YES))
        return HC_ERROR;
    if (result.verdict == HC_YES && confirmation.outcome == HC_RUNS_DIFFER) {
        hc_error(invocation->context, HC_NOWHERE,
                 "INTERNAL ERROR: the models were found bisimilar, but %s. Trust neither result, and please report "
                 "this with both files",
                 confirmation.detail);
        return HC_ERROR;
    }
    answer(invocation, &result, &confirmation);
    return result.verdict;
}

const HcVariant hc_variant_confirm = {"bisim", hc_options_confirm, claims, run_confirm};
