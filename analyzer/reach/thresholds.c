/* The constraints that widening tries to keep: whatever the goals and the model compare, either way round. */
#include "search.h"

enum { MAX_THRESHOLDS = 512 };

static void collect(const HcModel *model, const HcTerm *predicate, HcTerms *comparisons) {
    if (comparisons->count < MAX_THRESHOLDS && predicate->op != HC_OP_TRUE)
        hc_collect_comparisons(hc_lha_prepare(model, predicate), comparisons);
}

HcConstraints hc_lha_thresholds(HcLhaSystem *system) {
    const HcModel *model = system->model;
    HcContext *context = model->context;
    HcTerms comparisons = {0};
    HC_EACH (goal, system->query->goals)
        collect(model, goal->target, &comparisons);
    HC_EACH (event, model->events)
        collect(model, event->jump.guard, &comparisons);
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations) {
            collect(model, location->invariant, &comparisons);
            HC_EACH (edge, location->edges)
                collect(model, edge->jump.guard, &comparisons);
        }
    HC_EACH (leaf, system->linear.leaves)
        HC_PUSH(comparisons, hc_binary(context, HC_OP_GE, *leaf, hc_integer(context, 0)));
    HcConstraints thresholds = {0};
    HC_RESERVE(thresholds, 1);
    HC_EACH (comparison, comparisons)
        for (size_t side = 0; side < 2; side++) {
            const HcTerm *difference = hc_subtract(context, (*comparison)->args[side], (*comparison)->args[!side]);
            HcRow *row = hc_lha_row(&system->linear, difference, HC_LHA_STATES);
            HC_PUSH(thresholds, {row, HC_POLY_GE});
            HC_PUSH(thresholds, {row, HC_POLY_GT});
        }
    free(comparisons.items);
    return thresholds;
}
