/* The cells of a mode, their locations, and the crossings between them. */
#include "urgency.h"

#include "internal/normal.h"

static void refuse_size(HcSplitter *splitter, HcSpan span) {
    if (!splitter->failed && !hc_should_stop(splitter->context))
        hc_error(splitter->context, span, "the conditions here fall into more than %d convex pieces", HC_MAX_PIECES);
    splitter->failed = true;
}

HcTerms hc_flat_split(HcSplitter *splitter, const HcTerm *predicate, HcSpan span) {
    HcTerms pieces = {0};
    if (!hc_flat_pieces(splitter->context, predicate, true, &pieces)) {
        refuse_size(splitter, span);
        pieces.count = 0;
    }
    return pieces;
}

/* The conjuncts that are convex, or the others. */
static const HcTerm *conjuncts_of(HcContext *context, const HcTerm *predicate, bool convex) {
    HcTerms chosen = {0};
    for (size_t i = 0; i < hc_conjunct_count(predicate); i++) {
        HcOp op = hc_conjunct(predicate, i)->op;
        if ((hc_op_is_comparison(op) && op != HC_OP_NE) == convex)
            HC_PUSH(chosen, hc_conjunct(predicate, i));
    }
    return hc_apply_all(context, HC_OP_AND, &chosen);
}

static bool is_closed(HcContext *context, const HcTerm *predicate) {
    HcTerms comparisons = {0};
    hc_collect_comparisons(hc_normal(context, predicate), &comparisons);
    bool closed = true;
    HC_EACH (test, comparisons)
        closed &= (*test)->op == HC_OP_LE || (*test)->op == HC_OP_EQ || (*test)->op == HC_OP_GE;
    free(comparisons.items);
    return closed;
}

/* An urgent event stops time only where it can land in its target's invariant. */
static const HcTerm *enabled(HcSplitter *splitter, const HcEdge *edge) {
    HcContext *context = splitter->context;
    const HcEvent *event = &splitter->flat->events.items[edge->event];
    const HcTerm *invariant = hc_flat_location(splitter->flat, edge->target)->invariant;
    if (event->jump.relation->op != HC_OP_TRUE || !is_closed(context, invariant)) {
        hc_error(context, event->span, "SpaceEx has no urgency, and invariants cannot replace it for '%s', which %s",
                 hc_symbol_name(context, event->name),
                 is_closed(context, invariant) ? "has a non-deterministic reset" : "leads into a strict invariant");
        splitter->failed = true;
    }
    HcMap after = {0};
    HC_EACH (reset, event->jump.resets)
        hc_map_put(&after, hc_variable_term(splitter->flat, reset->variable)->id, reset->term->id);
    invariant = hc_substitute(context, invariant, &after);
    hc_map_clear(&after);
    return hc_both(context, event->jump.guard, invariant);
}

static const HcTerm *urgency_of(HcSplitter *splitter, const HcLocation *location) {
    HcTerms guards = {0};
    if (location->rates->op == HC_OP_FALSE)
        return hc_truth(splitter->context, true);
    HC_EACH (edge, location->edges)
        if (splitter->flat->events.items[edge->event].kind == HC_URGENT)
            HC_PUSH(guards, enabled(splitter, edge));
    return hc_apply_all(splitter->context, HC_OP_OR, &guards);
}

static HcIndices moving_variables(const HcModel *flat, const HcLocation *location) {
    HcIndices moving = {0};
    const HcBinding *flow = location->flows.items; /* one for each ordinary variable, in order */
    for (size_t i = 0; i < flat->variables.count; i++)
        if (flat->variables.items[i].constrained || flat->variables.items[i].input || !hc_is_integer((flow++)->term, 0))
            HC_ARENA_PUSH(&flat->context->arena, moving, i);
    return moving;
}

const HcCutMode *hc_flat_cut_mode(HcSplitter *splitter, uint32_t mode) {
    HcContext *context = splitter->context;
    HcCutMode *cut = &splitter->modes[mode];
    const HcLocation *location = hc_flat_location(splitter->flat, mode);
    if (cut->invariant)
        return cut;
    const HcTerm *yes = hc_truth(context, true), *urgency = urgency_of(splitter, location);
    cut->invariant = conjuncts_of(context, location->invariant, true);
    cut->moving = moving_variables(splitter->flat, location);
    HcTerms allowed = {0}, excluded = {0}, urgent = {0};
    bool good = hc_flat_partition(&splitter->regions, cut->invariant, yes,
                                  conjuncts_of(context, location->invariant, false), &allowed, &excluded);
    HC_EACH (part, allowed)
        good = good && hc_flat_partition(&splitter->regions, cut->invariant, *part, urgency, &urgent, &cut->regions);
    cut->cell_count = cut->regions.count;
    HC_EACH (part, urgent)
        HC_PUSH(cut->regions, *part);
    if (!good)
        refuse_size(splitter, location->span);
    for (size_t i = 0; good && i < cut->regions.count; i++)
        cut->regions.items[i] = hc_flat_essential(&splitter->regions, cut->regions.items[i], cut->invariant);
    free(allowed.items);
    free(excluded.items);
    free(urgent.items);
    return cut;
}

static void add_location(HcSplitter *splitter, const HcPlace *place) {
    HcContext *context = splitter->context;
    HcModel *model = splitter->lazy->model;
    const HcLocation *original = hc_flat_location(splitter->flat, place->mode);
    HcLocation *location = hc_add_location(model, &model->components.items[0], original->name, original->span);
    location->invariant = hc_flat_closure(model, splitter->modes[place->mode].invariant, &place->blurred);
    location->rates = place->cell ? original->rates : hc_truth(context, false);
    if (place->cell) {
        location->invariant = hc_both(context, location->invariant, hc_flat_closure(model, place->cell, &place->loose));
        location->flows = original->flows;
    } else if (original->rates->op != HC_OP_FALSE) {
        location->name =
            hc_symbol(context, hc_arena_format(&context->arena, "%s now", hc_symbol_name(context, original->name)));
    }
}

/* Keeps only the blur and the facts that last while the place is occupied. */
static HcPlace settled(const HcSplitter *splitter, HcPlace place) {
    const HcModel *flat = splitter->flat;
    HcArena *arena = &splitter->context->arena;
    const HcTerm *yes = hc_truth(splitter->context, true);
    HcIndices moving = place.cell ? splitter->modes[place.mode].moving : (HcIndices){0};
    HcPlace kept = {place.mode, place.cell, .loose = moving};
    kept.loose.capacity = moving.count; /* so that growing copies it */
    HC_EACH (variable, place.blurred)
        if (!hc_flat_mentions(flat, hc_variable_term(flat, *variable), &moving)) {
            HC_ARENA_PUSH(arena, kept.blurred, *variable);
            HC_ARENA_PUSH(arena, kept.loose, *variable);
        }
    kept.loose.count = hc_indices_unique(kept.loose.items, kept.loose.count);
    kept.fact = kept.blurred.count ? hc_normal(splitter->context, hc_flat_without(flat, place.fact, &moving)) : yes;
    kept.truth = hc_both(splitter->context, kept.fact, place.cell ? hc_flat_without(flat, place.cell, &moving) : yes);
    return kept;
}

uint32_t hc_flat_place(HcSplitter *splitter, HcPlace place) {
    place = settled(splitter, place);
    HcIndices key = {0};
    HC_PUSH(key, place.mode);
    HC_PUSH(key, place.cell ? place.cell->id : HC_NONE);
    HC_PUSH(key, place.fact->id);
    HC_EACH (variable, place.blurred)
        HC_PUSH(key, *variable);
    uint32_t index = hc_tuples_add(&splitter->place_keys, key.items, key.count);
    free(key.items);
    if (index == splitter->places.count) {
        HC_PUSH(splitter->places, place);
        add_location(splitter, &place);
    }
    return index;
}

typedef struct {
    const HcModel *flat;
    uint32_t mode;
} Flow;

/* Where a variable has no flow, its prime stands in. */
static const HcTerm *rate_in_mode(void *user, const HcTerm *leaf) {
    const Flow *flow = user;
    uint32_t index = hc_find_variable(flow->flat, leaf->symbol);
    const HcVariable *variable = &flow->flat->variables.items[index];
    return variable->constrained || variable->input ? hc_leaf(flow->flat->context, HC_OP_PRIMED, leaf->symbol)
                                                    : hc_slot_flow(flow->flat, 0, flow->mode, index);
}

/* The derivative of `left - right` along the flow. */
static const HcTerm *drift(const HcSplitter *splitter, uint32_t mode, const HcTerm *comparison) {
    const HcTerm *gap = hc_subtract(splitter->context, comparison->args[0], comparison->args[1]);
    return hc_time_derivative(splitter->context, gap, rate_in_mode, &(Flow){splitter->flat, mode});
}

bool hc_flat_may_cross(HcSplitter *splitter, uint32_t mode, const HcTerm *region, const HcTerm *comparison) {
    HcContext *context = splitter->context;
    const HcTerm *rate = drift(splitter, mode, comparison);
    const HcTerm *inwards = hc_binary(context, comparison->op, rate, hc_integer(context, 0));
    if (rate->has & HC_HAS_VARIABLE) /* it may start from rest */
        inwards = hc_binary(context, comparison->op == HC_OP_LT ? HC_OP_LE : HC_OP_GE, rate, hc_integer(context, 0));
    const HcTerm *face = hc_apply(context, HC_OP_EQ, comparison->args, 2);
    return (rate->has & HC_HAS_PRIMED) || hc_flat_may_meet(&splitter->regions, hc_both(context, region, face), inwards);
}

/* A run can stay in the closure, with an urgent guard true, only where it moves along a face that was added. */
static void note_grazing(HcSplitter *splitter, const HcPlace *place, const HcTerm *closure) {
    HcContext *context = splitter->context;
    const HcLocation *location = hc_flat_location(splitter->flat, place->mode);
    for (size_t i = 0; i < hc_conjunct_count(place->cell) && !splitter->lazy->grazed; i++) {
        const HcTerm *face = hc_conjunct(place->cell, i);
        if (!hc_flat_is_open(splitter->flat, face, &splitter->modes[place->mode].moving))
            continue;
        const HcTerm *still = hc_binary(context, HC_OP_EQ, drift(splitter, place->mode, face), hc_integer(context, 0));
        const HcTerm *along = hc_apply(
            context, HC_OP_AND,
            (const HcTerm *[]){closure, hc_apply(context, HC_OP_EQ, face->args, 2), still, location->rates}, 4);
        HC_EACH (edge, location->edges) {
            const HcEvent *event = &splitter->flat->events.items[edge->event];
            if (event->kind == HC_URGENT && hc_flat_may_meet(&splitter->regions, along, event->jump.guard))
                splitter->lazy->grazed = event;
        }
    }
    if (location->invariant != splitter->modes[place->mode].invariant && !splitter->lazy->widened &&
        hc_flat_may_meet(&splitter->regions, closure, hc_unary(context, HC_OP_NOT, location->invariant)))
        splitter->lazy->widened = location;
}

/* A run that changes cell does so at a point of one of the two, on the boundary of the other. */
void hc_flat_add_crossings(HcSplitter *splitter, uint32_t from) {
    HcModel *model = splitter->lazy->model;
    HcPlace place = splitter->places.items[from];
    const HcCutMode *cut = &splitter->modes[place.mode];
    const HcTerm *closure = hc_flat_location(model, from)->invariant;
    note_grazing(splitter, &place, closure);
    for (size_t i = 0; i < 2 * cut->cell_count && !hc_should_stop(splitter->context); i++) {
        const HcTerm *other = cut->regions.items[i / 2], *own = i % 2 ? place.cell : other;
        const HcTerm *other_closure = hc_flat_closure(model, other, &cut->moving);
        const HcTerm *guard = hc_both(splitter->context, own, i % 2 ? other_closure : hc_truth(model->context, true));
        if (other == place.cell ||
            !hc_flat_may_meet(&splitter->regions, hc_both(splitter->context, closure, place.truth), guard))
            continue;
        guard = hc_flat_closure(model, guard, &place.blurred);
        uint32_t to = hc_flat_place(splitter, (HcPlace){place.mode, other, place.fact, place.blurred});
        hc_add_edge(model, hc_flat_location(model, from), model->events.count - 1, to, HC_NOWHERE)->jump.guard =
            hc_flat_essential(&splitter->regions, guard, closure);
    }
}
