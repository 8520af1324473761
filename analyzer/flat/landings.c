/* One edge of the product, out of one location, into each region that it can land in. */
#include "urgency.h"

typedef struct {
    HcSplitter *splitter;
    uint32_t from;
    const HcEdge *edge;
    const HcEvent *event;
    HcJump jump;        /* one convex piece of the event's */
    const HcTerm *here; /* the invariant of `from` */
    HcIndices written;
    HcMap after; /* for hc_substitute(): from a variable to its new value */
    uint32_t to_mode;
    const HcTerm *to_cell;
    const HcTerm *entry; /* the states, before the jump, from which it lands there */
} Landing;

static void add_edge(const Landing *landing, HcPlace target, const HcTerm *guard, const HcTerm *entry) {
    HcSplitter *splitter = landing->splitter;
    HcModel *model = splitter->lazy->model;
    HcJump jump = landing->jump;
    jump.guard = guard;
    for (size_t i = 0; i < hc_conjunct_count(entry); i++) {
        const HcTerm *test = hc_conjunct(entry, i), **part = test->has & HC_HAS_PRIMED ? &jump.relation : &jump.guard;
        *part = hc_both(splitter->context, *part, test);
    }
    uint32_t to = hc_flat_place(splitter, target);
    hc_add_edge(model, hc_flat_location(model, landing->from), landing->edge->event, to, landing->edge->span)->jump =
        jump;
}

static HcIndices blurred_after(const Landing *landing, const HcIndices *blurred) {
    const HcModel *flat = landing->splitter->flat;
    HcIndices after = {0};
    for (size_t i = 0; i < flat->variables.count && blurred->count; i++) {
        const HcTerm *value = hc_substitute(flat->context, hc_variable_term(flat, i), &landing->after);
        if (hc_flat_mentions(flat, value, blurred))
            HC_ARENA_PUSH(&flat->context->arena, after, i);
    }
    return after;
}

/* The true state meets `fact`; the one that stands for it meets `face`. */
static void land(const Landing *landing, const HcTerm *fact, const HcTerm *face, const HcIndices *blurred) {
    HcSplitter *splitter = landing->splitter;
    HcContext *context = splitter->context;
    const HcModel *flat = splitter->flat;
    const HcTerm *guard = hc_both(context, hc_flat_closure(flat, landing->jump.guard, blurred), face);
    const HcTerm *entry = hc_flat_closure(flat, landing->entry, blurred);
    const HcTerm *known = hc_both(context, hc_both(context, landing->here, guard), landing->jump.relation);
    if (!hc_flat_may_meet(&splitter->regions, known, entry) ||
        (blurred->count &&
         !hc_flat_may_meet(&splitter->regions, hc_both(context, fact, landing->jump.guard), landing->entry)))
        return;
    if (face->op != HC_OP_TRUE) {
        splitter->lazy->closed = splitter->lazy->closed ? splitter->lazy->closed : landing->event;
        guard = hc_both(context, hc_flat_closure(flat, landing->jump.guard, blurred),
                        hc_flat_essential(&splitter->regions, face, landing->here));
    }
    HcPlace target = {landing->to_mode, landing->to_cell,
                      hc_flat_mentions(flat, fact, &landing->written) ? hc_truth(context, true) : fact,
                      blurred_after(landing, blurred)};
    add_edge(landing, target, guard, hc_flat_essential(&splitter->regions, entry, known));
}

/* Where blur changes nothing about the landing, one edge with the closed guard serves for all cases. */
static bool land_closed(const Landing *landing, const HcIndices *moving) {
    HcSplitter *splitter = landing->splitter;
    HcContext *context = splitter->context;
    const HcTerm *closed = hc_flat_closure(splitter->flat, landing->jump.guard, moving);
    const HcTerm *known = hc_both(context, hc_both(context, landing->here, closed), landing->jump.relation);
    if (!landing->to_cell || closed == landing->jump.guard ||
        !hc_flat_may_meet(&splitter->regions, hc_both(context, landing->here, landing->jump.guard), landing->entry))
        return false;
    const HcTerm *entry = hc_flat_essential(&splitter->regions, landing->entry, known);
    if (hc_flat_closure(splitter->flat, entry, moving) != entry)
        return false;
    splitter->lazy->closed = splitter->lazy->closed ? splitter->lazy->closed : landing->event;
    add_edge(landing, (HcPlace){.mode = landing->to_mode, .cell = landing->to_cell}, closed, entry);
    return true;
}

/* Out of a cell, an urgent event fires where its guard holds, or just past the face of one strict comparison. */
static void land_in_each_way(const Landing *landing) {
    HcSplitter *splitter = landing->splitter;
    HcPlace place = splitter->places.items[landing->from];
    const HcIndices *moving = &splitter->modes[place.mode].moving;
    bool crosses = place.cell && landing->event->kind == HC_URGENT;
    if (crosses && land_closed(landing, moving))
        return;
    land(landing, place.fact, hc_truth(splitter->context, true), &place.blurred);
    for (size_t i = 0; crosses && i < hc_conjunct_count(landing->jump.guard); i++) {
        const HcTerm *test = hc_conjunct(landing->jump.guard, i);
        if (hc_flat_is_open(splitter->flat, test, moving))
            land(landing, test, hc_flat_negation(splitter->context, test), moving);
    }
}

static void land_in_each_region(Landing *landing) {
    HcSplitter *splitter = landing->splitter;
    const HcCutMode *cut = hc_flat_cut_mode(splitter, landing->to_mode);
    for (size_t i = 0; i < cut->regions.count && !splitter->failed && !hc_should_stop(splitter->context); i++) {
        landing->to_cell = i < cut->cell_count ? cut->regions.items[i] : NULL;
        landing->entry = hc_substitute(splitter->context, cut->regions.items[i], &landing->after);
        land_in_each_way(landing);
    }
}

static void note_new_value(Landing *landing, const HcTerm *variable, const HcTerm *value) {
    hc_map_put(&landing->after, variable->id, value->id);
    HC_PUSH(landing->written, hc_find_variable(landing->splitter->flat, variable->symbol));
}

/* A piece of a relation may have lost a prime that the whole has, and that variable is still free. */
static HcTerms relation_pieces(Landing *landing) {
    HcContext *context = landing->splitter->context;
    HcTerms primed = {0}, pieces = {0};
    hc_collect(landing->jump.relation, HC_OP_PRIMED, &primed);
    HcTerms parts = hc_flat_split(landing->splitter, landing->jump.relation, landing->event->span);
    HC_EACH (part, parts) {
        HcTerms own = {0};
        hc_collect(*part, HC_OP_PRIMED, &own);
        size_t bound = own.count;
        hc_collect(landing->jump.relation, HC_OP_PRIMED, &own);
        const HcTerm *piece = *part, *zero = hc_integer(context, 0);
        for (size_t i = bound; i < own.count; i++)
            piece = hc_both(context, piece,
                            hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_LE, own.items[i], zero),
                                      hc_binary(context, HC_OP_GE, own.items[i], zero)));
        HC_PUSH(pieces, piece);
        free(own.items);
    }
    HC_EACH (leaf, primed)
        note_new_value(landing, hc_leaf(context, HC_OP_VARIABLE, (*leaf)->symbol), *leaf);
    free(primed.items);
    free(parts.items);
    return hc_flat_split(landing->splitter, hc_apply_all(context, HC_OP_OR, &pieces), landing->event->span);
}

void hc_flat_add_landings(HcSplitter *splitter, uint32_t from, const HcEdge *edge) {
    const HcEvent *event = &splitter->flat->events.items[edge->event];
    if (event->kind == HC_STOCHASTIC && hc_is_integer(event->rate, 0))
        return;
    Landing landing = {splitter,
                       from,
                       edge,
                       event,
                       event->jump,
                       hc_flat_location(splitter->lazy->model, from)->invariant,
                       .to_mode = edge->target};
    HC_EACH (reset, event->jump.resets)
        note_new_value(&landing, hc_variable_term(splitter->flat, reset->variable), reset->term);
    HcTerms guards = hc_flat_split(splitter, event->jump.guard, event->span), relations = relation_pieces(&landing);
    landing.written.count = hc_indices_unique(landing.written.items, landing.written.count);
    HC_EACH (guard, guards)
        HC_EACH (relation, relations) {
            landing.jump.guard = *guard;
            landing.jump.relation = *relation;
            land_in_each_region(&landing);
        }
    free(guards.items);
    free(relations.items);
    free(landing.written.items);
    hc_map_clear(&landing.after);
}
