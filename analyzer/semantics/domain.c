/* Guards that keep populations in their domains. */
#include "internal/semantics.h"

/* A variable that is in its domain stays there when it moves away from the bound. */
static const HcTerm *bound_guard(const HcModel *model, const HcBinding *reset, HcOp op, const HcTerm *bound) {
    HcContext *context = model->context;
    const HcTerm *change = hc_subtract(context, reset->term, hc_variable_term(model, reset->variable));
    if (!bound || hc_ground_normal(model, hc_binary(context, op, change, hc_integer(context, 0)))->op == HC_OP_TRUE)
        return hc_truth(context, true);
    return hc_binary(context, op, reset->term, bound);
}

void hc_guard_domains(const HcModel *model, HcJump *jump) {
    HcTerms guards = {0};
    HC_PUSH(guards, jump->guard);
    HC_EACH (reset, jump->resets) {
        HcRange domain = model->variables.items[reset->variable].domain;
        HC_PUSH(guards, bound_guard(model, reset, HC_OP_GE, domain.low));
        HC_PUSH(guards, bound_guard(model, reset, HC_OP_LE, domain.high));
    }
    jump->guard = hc_apply_all(model->context, HC_OP_AND, &guards);
}
