/* Whether Filippov's extension F and that of Aizerman and Pyatnitskii, G, are the same set at every point.
 *
 * F is the convex hull of the derivatives at the corners of the free steps, and G their image as the steps range over
 * [0, 1]. If the equations are multiaffine, F is the hull of G. So they coincide when no product joins a shared step to
 * a step of another variable: G is then a box plus a linear image of one. Otherwise the solver looks for a witness:
 * the middle of a diagonal of two steps that is not in G, or a point of G for one step that is not in F. For two steps
 * the diagonals decide, so the test is complete for a multiaffine network of two genes. */
#include "parts.h"

#include "internal/decide.h"

enum { MAX_QUESTIONS = 64, MAX_SURROUNDINGS = 16 };

typedef struct {
    HcPwlCheck *check;
    const HcPwl *pwl;
    uint32_t *domain;
    const HcTerm **values;
    uint32_t free_steps[2]; /* twice the same for one */
    HcIndices genes;        /* their readers */
    unsigned questions;
    bool complete;
} Comparison;

/* A point of the gene's position. */
static const HcTerm *sample(const Comparison *comparison, uint32_t gene) {
    const HcPwl *pwl = comparison->pwl;
    HcContext *context = pwl->context;
    uint32_t low = hc_pwl_floor(&pwl->axes.items[gene], comparison->domain[gene]);
    uint32_t high = hc_pwl_ceiling(&pwl->axes.items[gene], comparison->domain[gene]);
    const HcTerm *two = hc_integer(context, 2), *a = low == HC_NONE ? NULL : pwl->steps.items[low].threshold.term;
    const HcTerm *b = high != HC_NONE ? pwl->steps.items[high].threshold.term
                      : a             ? hc_binary(context, HC_OP_ADD, a, two)
                                      : two;
    a = a ? a : hc_pwl_sign(pwl, b) == HC_PWL_POSITIVE ? hc_integer(context, 0) : hc_subtract(context, b, two);
    return hc_binary(context, HC_OP_DIV, hc_binary(context, HC_OP_ADD, a, b), two);
}

static const HcTerm *derivative(Comparison *comparison, uint32_t gene, const HcTerm *first, const HcTerm *second) {
    hc_pwl_values_in(comparison->pwl, gene, comparison->domain, comparison->values);
    comparison->values[comparison->free_steps[1]] = second;
    comparison->values[comparison->free_steps[0]] = first;
    return hc_pwl_derivative(comparison->pwl, hc_pwl_rates(comparison->pwl, gene, comparison->values),
                             sample(comparison, gene));
}

/* Whether the derivative at (s, t) can be the mix of those at the corners (0, flip) and (1, 1 - flip), with the
 * second's share `mix`. Any of the three may be an unknown in [0, 1]. */
static HcStatus can_match(Comparison *comparison, const HcTerm *s, const HcTerm *t, const HcTerm *mix, bool flip) {
    HcContext *context = comparison->pwl->context;
    const HcTerm *zero = hc_integer(context, 0), *one = hc_integer(context, 1), *shares[] = {s, t, mix};
    HcTerms parts = {0};
    for (size_t i = 0; i < HC_COUNT(shares); i++) {
        HC_PUSH(parts, hc_binary(context, HC_OP_GE, shares[i], zero));
        HC_PUSH(parts, hc_binary(context, HC_OP_LE, shares[i], one));
    }
    HC_EACH (gene, comparison->genes) {
        const HcTerm *from = derivative(comparison, *gene, zero, flip ? one : zero);
        const HcTerm *to = derivative(comparison, *gene, one, flip ? zero : one);
        const HcTerm *mixed =
            hc_binary(context, HC_OP_ADD, from, hc_binary(context, HC_OP_MUL, mix, hc_subtract(context, to, from)));
        HC_PUSH(parts, hc_binary(context, HC_OP_EQ, derivative(comparison, *gene, s, t), mixed));
    }
    const HcTerm *question = hc_apply_all(context, HC_OP_AND, &parts);
    comparison->questions++;
    HcStatus answer = hc_satisfiable(context, hc_binary(context, HC_OP_AND, question, comparison->pwl->ranges), NULL);
    comparison->complete &= answer != HC_UNKNOWN && !(question->has & HC_HAS_PARAMETER);
    return answer;
}

static void look_for_witness(Comparison *comparison, const HcIndices *axes) {
    const HcPwl *pwl = comparison->pwl;
    HcContext *context = pwl->context;
    const HcTerm *s = hc_pwl_step_unknown(pwl, comparison->free_steps[0], HC_OP_VARIABLE);
    const HcTerm *t = hc_pwl_step_unknown(pwl, comparison->free_steps[1], HC_OP_VARIABLE);
    for (int attempt = 0; attempt < 2 && !comparison->check->place; attempt++) {
        const HcTerm *part =
            hc_binary(context, HC_OP_DIV, hc_integer(context, 1), hc_integer(context, s == t && attempt ? 3 : 2));
        if ((s == t ? can_match(comparison, part, part, s, false) : can_match(comparison, s, t, part, attempt)) !=
            HC_NO)
            continue;
        HcTerms place = {0};
        HC_EACH (axis, *axes)
            HC_PUSH(place, hc_binary(context, HC_OP_EQ, pwl->axes.items[*axis].subject, sample(comparison, *axis)));
        comparison->check->place = hc_apply_all(context, HC_OP_AND, &place);
        comparison->check->reason = s == t ? "a step value between 0 and 1 gives a derivative outside Filippov's hull"
                                           : "Filippov's hull holds a derivative that no step values give";
    }
}

/* Tries the steps with the other axes that matter in each of their first few regular positions. */
static void try_steps(Comparison *comparison, uint32_t first, uint32_t second) {
    const HcPwl *pwl = comparison->pwl;
    HcIndices axes = {0};
    comparison->genes.count = 0;
    for (int i = 0; i < 2; i++) {
        comparison->free_steps[i] = i ? second : first;
        HC_EACH (reader, pwl->steps.items[comparison->free_steps[i]].readers) {
            HC_PUSH(comparison->genes, *reader);
            HC_PUSH(axes, *reader);
            HC_EACH (step, pwl->axes.items[*reader].reads)
                HC_PUSH(axes, pwl->steps.items[*step].axis);
        }
    }
    axes.count = hc_indices_unique(axes.items, axes.count);
    for (uint32_t index = 0; index < MAX_SURROUNDINGS && !comparison->check->place; index++) {
        uint32_t rest = index;
        HC_EACH (axis, axes) {
            uint32_t own = pwl->steps.items[first].axis == *axis    ? first
                           : pwl->steps.items[second].axis == *axis ? second
                                                                    : HC_NONE;
            uint32_t choices = own == HC_NONE ? pwl->axes.items[*axis].step_count + 1 : 1;
            comparison->domain[*axis] = own == HC_NONE ? 2 * (rest % choices) : hc_pwl_position_on(pwl, own);
            rest /= choices;
        }
        comparison->complete &= comparison->questions < MAX_QUESTIONS;
        if (rest || comparison->questions >= MAX_QUESTIONS)
            break;
        look_for_witness(comparison, &axes);
    }
    free(axes.items);
}

/* Tries each pair of steps that the product joins, and returns whether there is one. */
static bool try_product(Comparison *comparison, const HcPwlProduct *product, bool multiaffine) {
    const HcPwlStep *steps = comparison->pwl->steps.items;
    bool any = false;
    HC_EACH (a, product->literals)
        for (const HcPwlLiteral *b = product->literals.items; b < a; b++) {
            bool shared = steps[a->step].readers.count > 1 || steps[b->step].readers.count > 1;
            if (a->step == b->step ? multiaffine : !shared || steps[a->step].axis == steps[b->step].axis)
                continue;
            any = true;
            if (steps[a->step].axis < comparison->pwl->gene_count && steps[b->step].axis < comparison->pwl->gene_count)
                try_steps(comparison, a->step, b->step);
            else
                comparison->complete = false;
        }
    return any;
}

void hc_pwl_compare_extensions(HcPwlCheck *check) {
    const HcPwl *pwl = check->pwl;
    Comparison comparison = {check, pwl, HC_NEW(uint32_t, pwl->axes.count), HC_NEW(const HcTerm *, pwl->steps.count),
                             .complete = pwl->axes.count <= 2 && check->nonaffine_genes.count == 0};
    bool doubtful = false;
    HC_EACH (axis, pwl->axes)
        HC_EACH (product, axis->products)
            doubtful |= try_product(&comparison, product, axis->multiaffine);
    check->coincide = check->place ? HC_NO : !doubtful || comparison.complete ? HC_YES : HC_UNKNOWN;
    if (!check->place)
        check->reason = check->coincide == HC_UNKNOWN ? "an assumption fails, and no point was found where they differ"
                        : doubtful                    ? "the derivatives form a convex set wherever two thresholds meet"
                        : check->shared_steps.count   ? "no product joins a shared step to a step of another variable"
                                                      : "Assumptions 2 and 4 hold";
    free(comparison.domain);
    free(comparison.values);
    free(comparison.genes.items);
}
