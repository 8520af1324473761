/* hypecheck wellbehaved */
#include "cli.h"

#include "internal/load.h"
#include "internal/wellbehaved.h"

/* "x=1, at(Con(a, b))" is the predicate "x=1 and at(Con(a, b))". */
static const HcTerm *read_state(const HcModel *model, const char *list) {
    HcText text = {0};
    int depth = 0;
    hc_text_add(&text, list[strspn(list, " ")] ? "" : "true");
    for (const char *at = list; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (*at == ',' && depth == 0)
            hc_text_add(&text, " and ");
        else
            hc_text_add_bytes(&text, at, 1);
    }
    const HcTerm *state = hc_read_predicate(model, "--from", text.items);
    free(text.items);
    return state;
}

static HcStatus analyse(HcWbResult *result, const HcModel *model) {
    const char *from = hc_option_text(model->context, "from", NULL);
    if (hc_option_given(model->context, "horizon") && !hc_option_given(model->context, "reachable")) {
        hc_error(model->context, HC_NOWHERE, "--horizon needs --reachable");
        return HC_ERROR;
    }
    if (!from)
        return hc_wb_decide(result, model);
    if (hc_option_given(model->context, "reachable")) {
        hc_error(model->context, HC_NOWHERE,
                 "--from asks about one state and --reachable about many; give one of them");
        return HC_ERROR;
    }
    const HcTerm *state = read_state(model, from);
    return state ? hc_wb_kernel(result, model, state) : HC_ERROR;
}

static HcStatus run_wellbehaved(HcInvocation *invocation) {
    HcWbResult result;
    HcStatus status = analyse(&result, invocation->models[0]);
    if (status == HC_ERROR)
        return status;
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_wb_json(&result));
    else
        hc_wb_write(&result, invocation->out);
    invocation->answered = true;
    return status;
}

const HcCommand hc_command_wellbehaved = {
    .name = "wellbehaved",
    .operands = "MODEL",
    .summary = "prove that every sequence of urgent events is finite, or show one that is not",
    .example = "wellbehaved models/endless-loop.hype",
    .order = 50,
    .min_files = 1,
    .max_files = 1,
    .options = {hc_options_wellbehaved},
    .run = run_wellbehaved,
};
