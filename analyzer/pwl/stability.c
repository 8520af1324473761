/* The stability of an equilibrium: stable when all solutions that start near it stay near and tend to it, unstable
 * when one from arbitrarily near goes a fixed distance away. The signs of corner.c come first. The solver then looks
 * for step values under which the state moves off from the equilibrium itself. */
#include "parts.h"

#include "internal/decide.h"

enum { MAX_SOLVED_STEPS = 5 };

const HcTerm *hc_pwl_step_unknown(const HcPwl *pwl, uint32_t step, HcOp op) {
    return hc_leaf(pwl->context, op, hc_symbol(pwl->context, hc_term_text(pwl->context, hc_pwl_step_term(pwl, step))));
}

static const HcTerm *compare(HcContext *context, HcOp op, const HcTerm *term, long value) {
    return hc_binary(context, op, term, hc_integer(context, value));
}

/* Fills `values` with a copy of the unknowns, and says that they are those of a straight solution from the domain.
 * Appends the ways in which that solution leaves a threshold. */
static const HcTerm *straight(const HcPwl *pwl, const uint32_t *domain, HcOp copy, const HcTerm **values,
                              HcTerms *moves) {
    HcContext *context = pwl->context;
    for (uint32_t step = 0; step < pwl->steps.count; step++) {
        int side = hc_pwl_side(pwl, domain, step);
        values[step] = side ? hc_integer(context, side > 0) : hc_pwl_step_unknown(pwl, step, copy);
    }
    HcTerms parts = {0};
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++) {
        if (domain[gene] % 2 == 0)
            continue;
        const HcTerm *value = values[hc_pwl_floor(&pwl->axes.items[gene], domain[gene])];
        const HcTerm *speed = hc_pwl_flow(pwl, gene, values, domain[gene]);
        HC_PUSH(parts, compare(context, HC_OP_GE, value, 0));
        HC_PUSH(parts, compare(context, HC_OP_LE, value, 1));
        HC_PUSH(parts, hc_binary(context, HC_OP_OR, compare(context, HC_OP_LE, speed, 0),
                                 compare(context, HC_OP_EQ, value, 1)));
        HC_PUSH(parts, hc_binary(context, HC_OP_OR, compare(context, HC_OP_GE, speed, 0),
                                 compare(context, HC_OP_EQ, value, 0)));
        HC_PUSH(*moves, compare(context, HC_OP_NE, speed, 0));
    }
    return hc_apply_all(context, HC_OP_AND, &parts);
}

/* Whether a straight solution leaves a threshold, or two of them send another gene to different levels. */
static HcStatus can_move_off(const HcPwl *pwl, const uint32_t *domain, bool compare_levels) {
    HcContext *context = pwl->context;
    const HcTerm **first = HC_NEW(const HcTerm *, 2 * pwl->steps.count), **second = first + pwl->steps.count;
    HcTerms moves = {0};
    const HcTerm *question = straight(pwl, domain, HC_OP_VARIABLE, first, &moves);
    if (compare_levels)
        question = hc_binary(context, HC_OP_AND, question, straight(pwl, domain, HC_OP_PRIMED, second, &moves));
    for (uint32_t gene = 0; gene < pwl->gene_count && compare_levels; gene++) {
        HcPwlRates a = hc_pwl_rates(pwl, gene, first), b = hc_pwl_rates(pwl, gene, second);
        if (domain[gene] % 2 == 0)
            HC_PUSH(moves, hc_binary(context, HC_OP_NE, hc_binary(context, HC_OP_MUL, a.production, b.decay),
                                     hc_binary(context, HC_OP_MUL, b.production, a.decay)));
    }
    free(first);
    return hc_satisfiable(context, hc_binary(context, HC_OP_AND, question, hc_apply_all(context, HC_OP_OR, &moves)),
                          NULL);
}

void hc_pwl_judge(const HcPwl *pwl, HcPwlEquilibrium *equilibrium, bool alone) {
    static const char *const drifts = "other values of the steps move the state away";
    HcPwlCorner corner = alone ? hc_pwl_corner(pwl, equilibrium->domain) : (HcPwlCorner){HC_PWL_LEAVES, drifts};
    equilibrium->criterion = corner.criterion;
    equilibrium->stable = corner.fate >= HC_PWL_LEAVES ? HC_NO : HC_YES;
    if (corner.fate >= HC_PWL_LEAVES || (corner.fate != HC_PWL_UNDECIDED && corner.others_settle))
        return;
    bool small = corner.open_steps <= MAX_SOLVED_STEPS, converges = corner.fate != HC_PWL_UNDECIDED;
    HcStatus moves = small ? can_move_off(pwl, equilibrium->domain, converges) : HC_UNKNOWN;
    if (moves == HC_NO && corner.fate == HC_PWL_ARRIVES)
        return;
    equilibrium->stable = moves == HC_YES ? HC_NO : HC_UNKNOWN;
    equilibrium->criterion = moves == HC_YES ? drifts : "no criterion applies";
}
