/* One edge of the product, out of one location, into each region that it can land in. */
#include "urgency.h"

typedef struct {
    HcSplitter *splitter;
    uint32_t from;
    const HcEdge *edge;
    const HcEvent *event;
    HcJump jump;        /* one convex piece of the event's */
    const HcTerm *here; /* the invariant of `from` */
    HcPlace place;      /* of `from` */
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

/* `crossed` is the strict comparison whose face the event fires on, or NULL where its guard holds already. */
static void land(const Landing *landing, const HcTerm *crossed) {
    HcSplitter *splitter = landing->splitter;
    HcContext *context = splitter->context;
    const HcModel *flat = splitter->flat;
    const HcIndices *blurred = crossed ? &landing->place.loose : &landing->place.blurred;
    const HcTerm *face = crossed ? hc_flat_negation(context, crossed) : hc_truth(context, true);
    const HcTerm *guard = hc_flat_closure(flat, landing->jump.guard, blurred);
    const HcTerm *entry = hc_flat_closure(flat, landing->entry, blurred);
    const HcTerm *known =
        hc_apply(context, HC_OP_AND, (const HcTerm *[]){landing->here, guard, face, landing->jump.relation}, 4);
    const HcTerm *truth = hc_both(context, landing->place.truth, landing->jump.guard);
    if (!hc_flat_may_meet(&splitter->regions, known, entry) ||
        (blurred->count && !hc_flat_may_meet(&splitter->regions, truth, landing->entry)))
        return;
    const HcTerm *fact = crossed ? hc_both(context, landing->place.fact, crossed) : landing->place.fact;
    if (crossed && !splitter->lazy->closed)
        splitter->lazy->closed = landing->event;
    add_edge(landing,
             (HcPlace){landing->to_mode, landing->to_cell, hc_flat_without(flat, fact, &landing->written),
                       blurred_after(landing, blurred)},
             hc_both(context, guard, hc_flat_essential(&splitter->regions, face, landing->here)),
             hc_flat_essential(&splitter->regions, entry, known));
}

/* Where blur changes nothing about the landing and ends with it, one edge with the closed guard serves for all. */
static bool land_closed(const Landing *landing) {
    HcSplitter *splitter = landing->splitter;
    HcContext *context = splitter->context;
    const HcIndices *loose = &landing->place.loose;
    const HcTerm *closed = hc_flat_closure(splitter->flat, landing->jump.guard, loose);
    if (!landing->to_cell || landing->place.blurred.count ||
        !hc_flat_may_meet(&splitter->regions, hc_both(context, landing->here, landing->jump.guard), landing->entry))
        return false;
    HcIndices blurred = blurred_after(landing, loose);
    HC_EACH (variable, blurred)
        if (!hc_flat_mentions(splitter->flat, hc_variable_term(splitter->flat, *variable),
                              &splitter->modes[landing->to_mode].moving))
            return false;
    const HcTerm *known = hc_both(context, hc_both(context, landing->here, closed), landing->jump.relation);
    const HcTerm *entry = hc_flat_essential(&splitter->regions, landing->entry, known);
    if (hc_flat_closure(splitter->flat, entry, loose) != entry)
        return false;
    splitter->lazy->closed = splitter->lazy->closed ? splitter->lazy->closed : landing->event;
    add_edge(landing, (HcPlace){.mode = landing->to_mode, .cell = landing->to_cell}, closed, entry);
    return true;
}

/* Whether the event can fire on the face that closing this comparison adds, with no other guard holding there first. */
static bool fires_on_face(const Landing *landing, const HcTerm *near, const HcTerm *comparison) {
    HcSplitter *splitter = landing->splitter;
    const HcCutMode *cut = &splitter->modes[landing->place.mode];
    const HcTerm *face = hc_both(splitter->context, near, hc_flat_negation(splitter->context, comparison));
    bool fires = hc_flat_may_cross(splitter, landing->place.mode, near, comparison);
    for (size_t i = cut->cell_count; fires && i < cut->regions.count; i++)
        fires = !hc_flat_may_meet(&splitter->regions, face, cut->regions.items[i]);
    return fires;
}

/* Out of a cell, an urgent event fires where its guard holds, or just past the face of one strict comparison. */
static void land_in_each_way(const Landing *landing) {
    HcSplitter *splitter = landing->splitter;
    const HcPlace *place = &landing->place;
    const HcTerm *guard = landing->jump.guard;
    const HcTerm *near =
        hc_both(splitter->context, landing->here, hc_flat_closure(splitter->flat, guard, &place->loose));
    HcTerms open = {0};
    for (size_t i = 0; place->cell && landing->event->kind == HC_URGENT && i < hc_conjunct_count(guard); i++)
        if (hc_flat_is_open(splitter->flat, hc_conjunct(guard, i), &splitter->modes[place->mode].moving))
            HC_PUSH(open, hc_conjunct(guard, i));
    bool closable = open.count > 0;
    HC_EACH (comparison, open)
        closable = closable && fires_on_face(landing, near, *comparison);
    if (!closable || !land_closed(landing)) {
        land(landing, NULL);
        HC_EACH (comparison, open)
            if (hc_flat_may_cross(splitter, place->mode, hc_both(splitter->context, near, place->cell), *comparison))
                land(landing, *comparison);
    }
    free(open.items);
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
                       splitter->places.items[from],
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
