/* The search for a difference, on the fly.
 *
 * Idea: explore both models breadth first, in step, and refine what is there each time it has grown eightfold.
 * Invariant: when all states within k steps are expanded, the roots part by round k in the explored part exactly if
 * they do in the whole, so a shallow difference is found, and is shortest, without building the product. Once
 * nothing is left to expand, the refinement runs to its end and decides.
 * Cost: the early refinements add a constant factor to the last one. */
#include "pair.h"

enum { GROWTH = 8, POLL_EVERY = 256 };

static uint32_t number_of(HcProduct *product, int side, uint32_t state) {
    HcIndices *numbers = &product->numbers[side];
    while (numbers->count <= state)
        HC_PUSH(*numbers, HC_NONE);
    if (numbers->items[state] == HC_NONE) {
        numbers->items[state] = product->origins.count;
        HC_PUSH(product->origins, 2 * state + side);
    }
    return numbers->items[state];
}

static void expand_root(HcProduct *product, int side) {
    HcLts *lts = &product->lts;
    size_t first = lts->arcs.count;
    hc_add_start_arcs(product->pair, side, lts);
    for (size_t arc = first; arc < lts->arcs.count; arc++)
        lts->arcs.items[arc].target = number_of(product, side, lts->arcs.items[arc].target);
    HC_PUSH(lts->colours, 0);
}

static void expand_mode(HcProduct *product, int side, uint32_t state) {
    HcSpace *space = &product->pair->sides[side].space;
    bool whole = hc_space_expand(space, state);
    for (size_t i = 0; whole && i < space->successors.count; i++) {
        HcSuccessor successor = space->successors.items[i];
        HcStepLabel step = hc_action_label(product->pair, side, successor.action);
        if (!step.impossible)
            hc_lts_add_arc(&product->lts, step.label, number_of(product, side, successor.target), step.weight);
    }
    HC_PUSH(product->lts.colours, hc_observer_colour(&product->observer, side, space->mode));
}

/* Expands the states that are known now; returns the limit that cut this short, or NULL. */
static const char *expand_layer(HcProduct *product, uint64_t max_modes) {
    HcLts *lts = &product->lts;
    for (size_t end = product->origins.count, state = lts->ends.count; state < end; state++) {
        uint32_t origin = product->origins.items[state];
        int side = origin == HC_NONE ? (int)state : (int)(origin & 1);
        if (origin == HC_NONE)
            expand_root(product, side);
        else
            expand_mode(product, side, origin / 2);
        HC_PUSH(lts->ends, lts->arcs.count);
        const char *limit =
            hc_space_limit(&product->pair->sides[side].space, max_modes, lts->arcs.count, state % POLL_EVERY == 0);
        if (limit)
            return limit;
        if (state % POLL_EVERY == 0)
            hc_progress(product->pair->context, "exploring modes", state, 0);
    }
    return NULL;
}

/* Refines up to a round, with the states that are not expanded yet standing in as dead ends. */
static HcStatus refine(HcProduct *product, uint32_t last_round, HcFinding *finding) {
    HcContext *context = product->pair->context;
    HcLts *lts = &product->lts;
    size_t expanded = lts->ends.count;
    while (lts->ends.count < product->origins.count)
        HC_PUSH(lts->ends, lts->arcs.count);
    HcPartition partition;
    HcStatus status = hc_refine(context, lts, (HcRefineGoal){0, 1, last_round}, &partition) ? HC_YES : HC_UNKNOWN;
    if (partition.block_of[0] != partition.block_of[1]) {
        HcFormula formula;
        status = hc_distinguish(context, lts, &partition, 0, 1, &formula) ? HC_NO : HC_UNKNOWN;
        hc_formula_clear(status == HC_NO ? &finding->formula : &formula);
        if (status == HC_NO) {
            finding->formula = formula;
            hc_explain(product, finding);
        }
    }
    hc_partition_clear(&partition);
    lts->ends.count = expanded;
    return status;
}

static HcStatus explore(HcProduct *product, uint64_t max_modes, uint32_t last_round, HcFinding *finding,
                        const char **limit) {
    HcLts *lts = &product->lts;
    size_t next_check = 0;
    bool checked = true;
    for (uint32_t depth = 0;; depth++) {
        const char *cut = expand_layer(product, max_modes);
        bool complete = lts->ends.count == product->origins.count, last = complete || depth == last_round;
        HcStatus status = HC_YES;
        if (cut && !checked)
            status = refine(product, depth - 1, finding);
        checked = !cut && (last || lts->arcs.count >= next_check);
        if (checked) {
            status = refine(product, complete ? last_round : depth, finding);
            next_check = GROWTH * lts->arcs.count + 1;
        }
        if (status == HC_NO || (status == HC_YES && last && !cut))
            return status;
        if (cut || status == HC_UNKNOWN) {
            *limit = cut ? cut
                     : hc_should_stop(product->pair->context)
                         ? hc_stop_reason(product->pair->context)
                         : "the models differ, but the witness is too large to check";
            return HC_UNKNOWN;
        }
    }
}

static int label_order(const void *a, const void *b, void *actions) {
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    uint32_t x_label = ((const HcStepLabel *)actions)[x].label, y_label = ((const HcStepLabel *)actions)[y].label;
    return x_label != y_label ? (x_label > y_label) - (x_label < y_label) : (x > y) - (x < y);
}

/* Events are explored in the order of their labels, which leaves the arcs sorted. */
static void prepare_side(HcProduct *product, HcSearch search, int side) {
    HcSide *own = &product->pair->sides[side];
    hc_space_restrict(&own->space, search.scope == HC_SEARCH_EVENTS ? &search.events[side] : NULL);
    if (search.scope == HC_SEARCH_START)
        own->space.events.count = 0;
    hc_label_new_actions(product->pair, side);
    if (own->space.events.count > 1)
        qsort_r(own->space.events.items, own->space.events.count, sizeof(uint32_t), label_order, own->actions.items);
    if (search.scope != HC_SEARCH_EVENTS)
        HC_PUSH(product->origins, HC_NONE);
    else
        number_of(product, side, hc_space_add(&own->space, own->model->starts.items[0].mode));
}

HcStatus hc_search(HcPair *pair, HcSearch search, HcFinding *finding, const char **limit) {
    bool from_init = search.scope != HC_SEARCH_EVENTS;
    uint32_t last_round = finding->formula.nodes.count ? finding->result->trace.count + from_init : HC_NONE;
    if (last_round == 0)
        return HC_YES;
    HcProduct product = {.pair = pair, .lts = {.add = hc_add_rates, .user = &pair->classes}};
    prepare_side(&product, search, 0);
    prepare_side(&product, search, 1);
    hc_observer_init(&product.observer, pair, !from_init);
    HcStatus status =
        explore(&product, search.max_modes, last_round == HC_NONE ? HC_NONE : last_round - 1, finding, limit);
    size_t roots = from_init ? 2 : 0;
    if (search.scope != HC_SEARCH_START) {
        finding->result->states += product.lts.ends.count - HC_MIN(roots, product.lts.ends.count);
        finding->result->edges +=
            product.lts.arcs.count - hc_lts_start(&product.lts, HC_MIN(roots, product.lts.ends.count));
    }
    hc_observer_clear(&product.observer);
    hc_lts_clear(&product.lts);
    free(product.origins.items);
    free(product.numbers[0].items);
    free(product.numbers[1].items);
    return status;
}
