/* The direct method for any chain: rates are the leaves of a tree of sums, with eight children to a node.
 *
 * After a firing only the rates that read a changed register are computed again, and then their ancestors, once each.
 * Invariant: a node is the sum of its children, computed afresh, so rounding errors do not build up.
 * Cost: a firing takes (dependants + 1) * log8(actions) at worst. */
#include "program.h"

void hc_gillespie_tree_init(HcRateTree *tree, size_t action_count) {
    size_t leaves = HC_TREE_FANOUT;
    while (leaves < action_count)
        leaves *= HC_TREE_FANOUT;
    *tree = (HcRateTree){HC_NEW(double, 2 * leaves), leaves, HC_NEW(bool, leaves), HC_NEW(uint32_t, leaves)};
}

void hc_gillespie_tree_clear(HcRateTree *tree) {
    free(tree->sums);
    free(tree->stale);
    free(tree->queue);
}

/* Exactly 0 where a factor vanishes, which the rate as written need not be: 1 - 49 * (1/49) is not. */
static double product_at(const HcProduct *product, const double *registers) {
    double rate = product->coefficient;
    for (size_t i = 0; i < product->count; i++) {
        double factor = product->factors[i].offset;
        HC_EACH (term, product->factors[i].terms)
            factor += term->amount * registers[term->target];
        rate *= factor;
    }
    return rate;
}

static inline double rate_of(const HcGillespieProgram *program, size_t action, double *registers) {
    const HcMassAction *law = &program->mass_action[action];
    if (law->plain)
        return law->coefficient * registers[law->factors[0]] *
               (registers[law->factors[1]] * registers[law->factors[2]]);
    const HcFiring *firing = &program->actions.items[action];
    if (firing->product)
        return product_at(firing->product, registers);
    if (registers[firing->state] == 0 || hc_code_run(&program->code, firing->guard, registers) == 0)
        return 0;
    return hc_code_run(&program->code, firing->rate, registers);
}

double hc_gillespie_rate(const HcGillespieProgram *program, size_t action, double *registers) {
    return rate_of(program, action, registers);
}

/* Queues a node unless it is queued, and returns the new length. */
static inline size_t mark(HcRateTree *tree, size_t node, size_t queued) {
    tree->queue[queued] = node;
    queued += !tree->stale[node];
    tree->stale[node] = true;
    return queued;
}

static inline size_t set_rate(HcRateTree *tree, size_t action, double rate, size_t queued) {
    tree->sums[tree->leaves + action] = rate;
    tree->bad |= !(rate >= 0);
    return mark(tree, (tree->leaves + action) / HC_TREE_FANOUT, queued);
}

/* The queue holds the nodes level by level, so children come before their parent. */
static inline void add_up(HcRateTree *tree, size_t queued) {
    for (size_t i = 0; i < queued; i++) {
        size_t node = tree->queue[i];
        const double *c = &tree->sums[node * HC_TREE_FANOUT];
        tree->sums[node] = ((c[0] + c[1]) + (c[2] + c[3])) + ((c[4] + c[5]) + (c[6] + c[7]));
        tree->stale[node] = false;
        if (node > 1)
            queued = mark(tree, node / HC_TREE_FANOUT, queued);
    }
}

void hc_gillespie_tree_fill(HcRateTree *tree, const HcGillespieProgram *program, double *registers) {
    size_t queued = 0;
    tree->bad = false;
    for (size_t i = 0; i < program->actions.count; i++)
        queued = set_rate(tree, i, rate_of(program, i, registers), queued);
    add_up(tree, queued);
}

static inline size_t refresh_readers(HcRateTree *tree, const HcGillespieProgram *program, double *registers,
                                     size_t changed, size_t queued) {
    HC_EACH (reader, program->readers[changed])
        queued = set_rate(tree, *reader, rate_of(program, *reader, registers), queued);
    return queued;
}

void hc_gillespie_tree_refresh(HcRateTree *tree, const HcGillespieProgram *program, double *registers, size_t fired) {
    size_t queued = 0;
    HC_EACH (change, program->actions.items[fired].changes)
        queued = refresh_readers(tree, program, registers, change->target, queued);
    HC_EACH (assignment, program->actions.items[fired].assignments)
        queued = refresh_readers(tree, program, registers, assignment->target, queued);
    add_up(tree, queued);
}

/* No branch depends on the point. */
uint32_t hc_gillespie_tree_select(const HcRateTree *tree, double uniform) {
    double point = tree->sums[1] * uniform;
    size_t node = 1;
    while (node < tree->leaves) {
        const double *c = &tree->sums[node * HC_TREE_FANOUT];
        double two = c[0] + c[1], four = two + (c[2] + c[3]), six = four + (c[4] + c[5]);
        const double before[HC_TREE_FANOUT] = {0, c[0], two, two + c[2], four, four + c[4], six, six + c[6]};
        size_t child = ((before[1] <= point) + (before[2] <= point)) + ((before[3] <= point) + (before[4] <= point)) +
                       ((before[5] <= point) + (before[6] <= point) + (before[7] <= point));
        point -= before[child];
        node = node * HC_TREE_FANOUT + child;
    }
    return tree->sums[node] > 0 ? node - tree->leaves : HC_NONE;
}
