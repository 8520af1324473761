/* Emptiness, partition and closure of convex regions. Most regions are boxes, which a comparison of bounds decides;
 * the rest go to the solver, and one that it cannot decide counts as inhabited. */
#include "regions.h"

#include "internal/decide.h"
#include "internal/normal.h"

void hc_flat_regions_clear(HcRegions *regions) {
    hc_map_clear(&regions->normals);
    hc_map_clear(&regions->answers);
}

static void add_normals(HcRegions *regions, const HcTerm *region, HcTerms *normals) {
    for (size_t i = 0; i < hc_conjunct_count(region); i++) {
        const HcTerm *conjunct = hc_conjunct(region, i);
        if (hc_map_get(&regions->normals, conjunct->id) == HC_NONE)
            hc_map_put(&regions->normals, conjunct->id, hc_ground_normal(regions->model, conjunct)->id);
        HC_PUSH(*normals, regions->model->context->terms.items[hc_map_get(&regions->normals, conjunct->id)]);
    }
}

static bool is_bound(const HcTerm *normal) {
    return hc_op_is_comparison(normal->op) && normal->op != HC_OP_NE && hc_is_number(normal->args[1]);
}

/* Whether `low` bounds a quantity from below, and `high` bounds it from above and leaves no room. */
static bool excludes(const HcTerm *low, const HcTerm *high) {
    if (low->args[0] != high->args[0] || low->op < HC_OP_EQ || high->op > HC_OP_EQ || !is_bound(high))
        return false;
    int order = mpq_cmp(low->args[1]->value, high->args[1]->value);
    return order > 0 || (order == 0 && (low->op == HC_OP_GT || high->op == HC_OP_LT));
}

static HcStatus box_is_inhabited(const HcTerms *normals) {
    HcStatus status = HC_YES;
    HC_EACH (normal, *normals) {
        if ((*normal)->op == HC_OP_FALSE)
            return HC_NO;
        if ((*normal)->op != HC_OP_TRUE && !(is_bound(*normal) && (*normal)->args[0]->op <= HC_OP_PRIMED))
            status = HC_UNKNOWN;
        for (size_t i = 0; i < normals->count && is_bound(*normal); i++)
            if (normals->items[i]->arity == 2 && excludes(*normal, normals->items[i]))
                return HC_NO;
    }
    return status;
}

bool hc_flat_may_meet(HcRegions *regions, const HcTerm *a, const HcTerm *b) {
    HcContext *context = regions->model->context;
    HcTerms normals = {0};
    add_normals(regions, a, &normals);
    add_normals(regions, b, &normals);
    HcStatus status = box_is_inhabited(&normals);
    if (status == HC_UNKNOWN) {
        const HcTerm *question = hc_normal(context, hc_apply_all(context, HC_OP_AND, &normals));
        if (hc_map_get(&regions->answers, question->id) == HC_NONE)
            hc_map_put(&regions->answers, question->id, hc_satisfiable(context, question, NULL));
        status = hc_map_get(&regions->answers, question->id);
    }
    free(normals.items);
    return status != HC_NO;
}

const HcTerm *hc_flat_negation(HcContext *context, const HcTerm *comparison) {
    return hc_apply(context, hc_comparison_negated(comparison->op), comparison->args, 2);
}

const HcTerm *hc_flat_essential(HcRegions *regions, const HcTerm *region, const HcTerm *given) {
    HcContext *context = regions->model->context;
    HcTerms kept = {0};
    for (size_t i = 0; i < hc_conjunct_count(region); i++)
        HC_PUSH(kept, hc_conjunct(region, i));
    HC_EACH (conjunct, kept) {
        const HcTerm *original = *conjunct;
        if (!hc_op_is_comparison(original->op))
            continue;
        *conjunct = hc_flat_negation(context, original);
        bool needed = hc_flat_may_meet(regions, given, hc_apply(context, HC_OP_AND, kept.items, kept.count));
        *conjunct = needed ? original : hc_truth(context, true);
    }
    return hc_apply_all(context, HC_OP_AND, &kept);
}

typedef struct {
    HcRegions *regions;
    const HcTerm *given;
    HcTerms *holds, *fails;
} Cutter;

static const HcTerm *first_comparison(const HcTerm *predicate) {
    while (!hc_op_is_comparison(predicate->op) && predicate->arity)
        predicate = predicate->args[0];
    return predicate;
}

static const HcTerm *assuming(HcContext *context, const HcTerm *predicate, const HcTerm *comparison, bool truth) {
    HcMap known = {0};
    hc_map_put(&known, comparison->id, hc_truth(context, truth)->id);
    predicate = hc_substitute(context, predicate, &known);
    hc_map_clear(&known);
    return predicate;
}

/* A decision tree over the comparisons. One that the region has decided already adds nothing to it. */
static bool cut(const Cutter *cutter, const HcTerm *region, const HcTerm *predicate, unsigned depth) {
    HcContext *context = cutter->regions->model->context;
    const HcTerm *test = first_comparison(predicate);
    if (!hc_op_is_comparison(test->op)) {
        HC_PUSH(*(predicate->op == HC_OP_TRUE ? cutter->holds : cutter->fails), region);
        return cutter->holds->count + cutter->fails->count <= HC_MAX_PIECES && !hc_should_stop(context);
    }
    bool three_ways = test->op == HC_OP_EQ || test->op == HC_OP_NE, good = depth < HC_MAX_TERM_DEPTH;
    const HcOp ops[] = {three_ways ? HC_OP_LT : test->op, three_ways ? HC_OP_EQ : hc_comparison_negated(test->op),
                        HC_OP_GT};
    const HcTerm *sides[HC_COUNT(ops)];
    size_t possible = 0, count = three_ways ? 3 : 2;
    for (size_t i = 0; i < count; i++) {
        sides[i] = hc_both(context, region, hc_apply(context, ops[i], test->args, 2));
        sides[i] = hc_flat_may_meet(cutter->regions, cutter->given, sides[i]) ? sides[i] : NULL;
        possible += sides[i] != NULL;
    }
    for (size_t i = 0; good && i < count; i++) {
        bool truth = three_ways ? hc_comparison_holds(test->op, (int)i - 1) : i == 0;
        good = !sides[i] ||
               cut(cutter, possible > 1 ? sides[i] : region, assuming(context, predicate, test, truth), depth + 1);
    }
    return good;
}

bool hc_flat_partition(HcRegions *regions, const HcTerm *given, const HcTerm *prefix, const HcTerm *predicate,
                       HcTerms *holds, HcTerms *fails) {
    return cut(&(Cutter){regions, given, holds, fails}, prefix, predicate, 0);
}

bool hc_flat_mentions(const HcModel *model, const HcTerm *term, const HcIndices *variables) {
    if (!(term->has & HC_HAS_VARIABLE) || variables->count == 0)
        return false;
    if (term->op == HC_OP_VARIABLE)
        return hc_indices_contain(variables, hc_find_variable(model, term->symbol));
    for (size_t i = 0; i < term->arity; i++)
        if (hc_flat_mentions(model, term->args[i], variables))
            return true;
    return false;
}

bool hc_flat_is_open(const HcModel *model, const HcTerm *comparison, const HcIndices *variables) {
    return (comparison->op == HC_OP_LT || comparison->op == HC_OP_GT) && hc_flat_mentions(model, comparison, variables);
}

const HcTerm *hc_flat_closure(const HcModel *model, const HcTerm *region, const HcIndices *variables) {
    HcTerms closed = {0};
    for (size_t i = 0; i < hc_conjunct_count(region); i++) {
        const HcTerm *test = hc_conjunct(region, i);
        HC_PUSH(closed, hc_flat_is_open(model, test, variables)
                            ? hc_apply(model->context, test->op == HC_OP_LT ? HC_OP_LE : HC_OP_GE, test->args, 2)
                            : test);
    }
    return hc_apply_all(model->context, HC_OP_AND, &closed);
}

const HcTerm *hc_flat_without(const HcModel *model, const HcTerm *region, const HcIndices *variables) {
    HcTerms kept = {0};
    for (size_t i = 0; i < hc_conjunct_count(region); i++)
        if (!hc_flat_mentions(model, hc_conjunct(region, i), variables))
            HC_PUSH(kept, hc_conjunct(region, i));
    return hc_apply_all(model->context, HC_OP_AND, &kept);
}
