/* A second opinion on a fixed point, from Z3.
 *
 * Idea: write the set of each place as a formula, and refute every way out of it: a start outside, a delay or a jump
 * that leaves, a state that is a target. The conditions are the model's own terms, so no operation on polyhedra is
 * trusted, except that blurred places take their closed cells and guards from them, and inputs their projections.
 * Cost: a query for each node and edge. The polyhedra suggest which nodes hold the outcome, to keep queries small. */
#include "search.h"

#include "internal/conjuncts.h"
#include "internal/decide.h"
#include "internal/normal.h"

typedef struct {
    HcLhaSearch *search;
    HcLhaSystem *system;
    HcContext *context;
    const HcTerm **terms; /* by node */
    const HcTerm *delay;
    HcMap primes, changes, zeros; /* x to x'; x' to x' - x; x' to 0 */
    HcStatus status;
} Certificate;

static const HcTerm *both(const Certificate *certificate, const HcTerm *a, const HcTerm *b) {
    return hc_binary(certificate->context, HC_OP_AND, a, b);
}

static const HcTerm *unless(const Certificate *certificate, const HcTerm *a, const HcTerm *b) {
    return both(certificate, a, hc_unary(certificate->context, HC_OP_NOT, b));
}

static bool is_impossible(const Certificate *certificate, const HcTerm *predicate) {
    return hc_satisfiable(certificate->context, predicate, NULL) == HC_NO;
}

static void refute(Certificate *certificate, const HcTerm *predicate) {
    if (certificate->status != HC_YES)
        return;
    HcStatus possible = hc_satisfiable(certificate->context, predicate, NULL);
    certificate->status = possible == HC_NO ? HC_YES : possible == HC_YES ? HC_NO : HC_UNKNOWN;
}

static const HcTerm *node_term(Certificate *certificate, uint32_t node) {
    if (!certificate->terms[node])
        certificate->terms[node] =
            hc_lha_poly_term(&certificate->system->linear, &certificate->search->nodes.items[node]->set);
    return certificate->terms[node];
}

/* The set of a place; with `near`, only the nodes that meet that. */
static const HcTerm *set_term(Certificate *certificate, uint32_t place, const HcRegion *near) {
    const HcLhaVisit *visit = hc_lha_visit(certificate->search, place);
    HcTerms pieces = {0};
    for (size_t i = 0; visit && i < visit->nodes.count; i++) {
        const HcPoly *set = &certificate->search->nodes.items[visit->nodes.items[i]]->set;
        bool wanted = !near;
        for (size_t j = 0; !wanted && j < near->count; j++)
            wanted = hc_poly_contains(set, near->items + j);
        if (wanted)
            HC_PUSH(pieces, node_term(certificate, visit->nodes.items[i]));
    }
    return hc_apply_all(certificate->context, HC_OP_OR, &pieces);
}

static const HcTerm *invariant_of(const Certificate *certificate, const HcLhaPlace *place) {
    return place->side ? hc_lha_region_term(&certificate->system->linear, place->dynamics->invariant)
                       : place->dynamics->invariant_term;
}

static const HcTerm *stay_of(const Certificate *certificate, const HcLhaPlace *place) {
    return place->side ? hc_lha_region_term(&certificate->system->linear, place->dynamics->cells)
                       : unless(certificate, place->dynamics->invariant_term, place->dynamics->urgent_term);
}

static const HcTerm *at_end(const Certificate *certificate, const HcTerm *term) {
    return hc_substitute(certificate->context, term, &certificate->primes);
}

static const HcTerm *close_comparison(void *user, const HcTerm *term) {
    if (term->op != HC_OP_LT && term->op != HC_OP_GT)
        return NULL;
    return hc_apply(user, term->op == HC_OP_LT ? HC_OP_LE : HC_OP_GE, term->args, 2);
}

/* For linear f, f((x' - x) / d) has the sign of f(x' - x) + (d - 1) * f(0). */
static const HcTerm *scale_rate(void *user, const HcTerm *term) {
    const Certificate *certificate = user;
    HcContext *context = certificate->context;
    if (!hc_op_is_comparison(term->op))
        return NULL;
    const HcTerm *gap = hc_normal(context, hc_subtract(context, term->args[0], term->args[1]));
    const HcTerm *rest = hc_binary(context, HC_OP_MUL, hc_substitute(context, gap, &certificate->zeros),
                                   hc_subtract(context, hc_integer(context, 1), certificate->delay));
    return hc_binary(context, term->op, hc_substitute(context, gap, &certificate->changes), rest);
}

/* That a delay leads straight from x to x', with all between them in one convex piece of `within`, and one end. The
 * pieces are a hint, which must cover it. */
static const HcTerm *segment(Certificate *certificate, const HcLhaPlace *place, const HcTerm *within,
                             const HcRegion *pieces) {
    HcContext *context = certificate->context;
    const HcLinear *linear = &certificate->system->linear;
    refute(certificate, unless(certificate, within, hc_lha_region_term(linear, pieces)));
    HcTerms cells = {0};
    HC_EACH (piece, *pieces) {
        const HcTerm *cell = hc_lha_poly_term(linear, piece);
        const HcTerm *closure = hc_rewrite(context, cell, close_comparison, context);
        HC_PUSH(cells, both(certificate, both(certificate, closure, at_end(certificate, closure)),
                            hc_binary(context, HC_OP_OR, cell, at_end(certificate, cell))));
    }
    const HcTerm *parts[] = {stay_of(certificate, place), at_end(certificate, invariant_of(certificate, place)),
                             hc_binary(context, HC_OP_GT, certificate->delay, hc_integer(context, 0)),
                             hc_rewrite(context, place->dynamics->rates_term, scale_rate, certificate),
                             hc_apply_all(context, HC_OP_OR, &cells)};
    return hc_apply(context, HC_OP_AND, parts, HC_COUNT(parts));
}

/* That a comparison of a cell fails on all of a segment but its start. */
static const HcTerm *is_left(const Certificate *certificate, const HcTerm *comparison) {
    HcContext *context = certificate->context;
    HcTerms ways = {0};
    const HcOp failures[] = {HC_OP_LT, HC_OP_GT};
    for (size_t i = 0; hc_op_is_comparison(comparison->op) && i < HC_COUNT(failures); i++) {
        if (hc_comparison_holds(comparison->op, i ? 1 : -1))
            continue;
        const HcTerm *side = hc_apply(context, failures[i], comparison->args, 2);
        const HcTerm *fails = hc_unary(context, HC_OP_NOT, comparison);
        side = hc_rewrite(context, side, close_comparison, context);
        HC_PUSH(ways, both(certificate, side, at_end(certificate, both(certificate, side, fails))));
    }
    return hc_apply_all(context, HC_OP_OR, &ways);
}

/* That no input lets time pass on a segment. A short one that misses a convex cell breaks one of its constraints. */
static const HcTerm *is_forced(const Certificate *certificate, const HcLhaPlace *place) {
    HcLhaSystem *system = certificate->system;
    HcRegion calm = {0};
    HcTerms misses = {0};
    if (system->inputs.count)
        hc_lha_add_freed(system, &calm, place->dynamics->cells);
    HC_EACH (piece, calm) {
        const HcTerm *cell = hc_lha_poly_term(&system->linear, piece);
        HcTerms ways = {0};
        for (size_t i = 0; i < hc_conjunct_count(cell); i++)
            HC_PUSH(ways, is_left(certificate, hc_conjunct(cell, i)));
        HC_PUSH(misses, hc_apply_all(certificate->context, HC_OP_OR, &ways));
    }
    hc_region_clear(&calm);
    return hc_apply_all(certificate->context, HC_OP_AND, &misses);
}

/* Where time leads straight into an urgent guard, whatever the inputs do, the edge must have a blurring twin. */
static void check_entering(Certificate *certificate, const HcLhaPlace *place, const HcLhaEdge *edge) {
    HcLhaSystem *system = certificate->system;
    if (place->side || edge->blurs || edge->action == HC_NONE ||
        system->space.actions.items[edge->action].kind != HC_URGENT)
        return;
    bool last = edge + 1 == place->edges.items + place->edges.count;
    const HcLhaEdge *twin = !last && edge[1].blurs && edge[1].action == edge->action ? edge + 1 : NULL;
    const HcTerm *enabled = both(certificate, edge->guard_term, invariant_of(certificate, place));
    const HcTerm *entering =
        both(certificate, is_forced(certificate, place),
             segment(certificate, place, enabled, hc_lha_region(&system->linear, enabled, HC_LHA_STATES)));
    refute(certificate,
           twin ? unless(certificate, entering, hc_lha_region_term(&system->linear, twin->guard)) : entering);
}

static void check_arrival(Certificate *certificate, const HcTerm *jump, uint32_t action, uint32_t target,
                          const HcRegion *images) {
    HcLhaSystem *system = certificate->system;
    const HcLhaPlace *place = system->places.items[target];
    HcRegion near = {0};
    HcPoly meet;
    HC_EACH (image, *images)
        HC_EACH (allowed, *place->dynamics->invariant)
            if (hc_poly_init_meet(&meet, image, allowed))
                HC_PUSH(near, meet);
    jump = both(certificate, jump, hc_lha_after(system, action, invariant_of(certificate, place)));
    const HcTerm *likely = hc_lha_after(system, action, set_term(certificate, target, &near));
    if (!is_impossible(certificate, unless(certificate, jump, likely)))
        refute(certificate,
               unless(certificate, jump, hc_lha_after(system, action, set_term(certificate, target, NULL))));
    hc_region_clear(&near);
}

static void check_edge(Certificate *certificate, uint32_t node, const HcLhaPlace *place, const HcLhaEdge *edge) {
    HcLhaSystem *system = certificate->system;
    bool blurred = place->side || edge->blurs;
    const HcTerm *guard = blurred ? hc_lha_region_term(&system->linear, edge->guard) : edge->guard_term;
    const HcTerm *jump = both(certificate, both(certificate, node_term(certificate, node), guard),
                              hc_lha_relation_term(system, edge->action));
    HcRegion images = {0};
    hc_lha_add_images(system, &images, &certificate->search->nodes.items[node]->set, edge);
    for (uint32_t side = blurred, last = blurred ? hc_lha_side_count(system, edge->target) : 0; side <= last; side++)
        check_arrival(certificate, jump, edge->action, hc_lha_place(system, edge->target, side), &images);
    hc_region_clear(&images);
}

static const HcTerm *no_delay(Certificate *certificate, const HcLhaPlace *place) {
    refute(certificate, place->dynamics->rates_term);
    return hc_truth(certificate->context, false);
}

static void check_place(Certificate *certificate, uint32_t id, const HcLhaVisit *visit) {
    HcLhaSystem *system = certificate->system;
    const HcLhaPlace *place = hc_lha_expand(system, id);
    const HcTerm *delay = place->dynamics->rates
                              ? segment(certificate, place, stay_of(certificate, place), place->dynamics->cells)
                              : no_delay(certificate, place);
    HC_EACH (edge, place->edges)
        check_entering(certificate, place, edge);
    for (size_t i = 0; i < visit->nodes.count && certificate->status == HC_YES; i++) {
        const HcTerm *set = node_term(certificate, visit->nodes.items[i]), *moves = both(certificate, set, delay);
        if (!is_impossible(certificate, unless(certificate, moves, at_end(certificate, set))))
            refute(certificate, unless(certificate, moves, at_end(certificate, set_term(certificate, id, NULL))));
        HC_EACH (edge, place->edges)
            check_edge(certificate, visit->nodes.items[i], place, edge);
    }
    for (size_t goal = 0; goal < system->query->goals.count; goal++) {
        const HcTerm *target = hc_lha_in_mode(system, place->state, system->query->goals.items[goal].target);
        if (!certificate->search->met[goal] && target->op != HC_OP_FALSE)
            refute(certificate, both(certificate, target, set_term(certificate, id, NULL)));
    }
}

static void check_start(Certificate *certificate, const HcStart *start) {
    HcLhaSystem *system = certificate->system;
    uint32_t place = hc_lha_place(system, hc_space_add(&system->space, start->mode), 0);
    const HcTerm *initial =
        both(certificate, hc_lha_start_term(system, start), invariant_of(certificate, system->places.items[place]));
    refute(certificate, unless(certificate, initial, set_term(certificate, place, NULL)));
}

static void name_dimensions(Certificate *certificate) {
    const HcLinear *linear = &certificate->system->linear;
    const HcTerm *zero = hc_integer(linear->context, 0);
    for (size_t i = 0; i < linear->leaves.count; i++) {
        const HcTerm *leaf = linear->leaves.items[i], *primed = hc_lha_primed(linear, i);
        bool input = i < linear->model->variables.count && linear->model->variables.items[i].input;
        hc_map_put(&certificate->primes, leaf->id, primed->id);
        hc_map_put(&certificate->changes, primed->id, (input ? zero : hc_subtract(linear->context, primed, leaf))->id);
        hc_map_put(&certificate->zeros, primed->id, zero->id);
    }
    certificate->delay = hc_leaf(linear->context, HC_OP_VARIABLE, hc_symbol(linear->context, "(delay)"));
}

HcStatus hc_lha_certify(HcLhaSearch *search) {
    HcLhaSystem *system = search->system;
    Certificate certificate = {search, system, system->model->context, HC_NEW(const HcTerm *, search->nodes.count),
                               .status = HC_YES};
    name_dimensions(&certificate);
    HC_EACH (start, system->model->starts)
        check_start(&certificate, start);
    for (size_t place = 0; place < search->visits.count && certificate.status == HC_YES; place++) {
        hc_progress(certificate.context, "certifying", place, search->visits.count);
        if (search->visits.items[place])
            check_place(&certificate, place, search->visits.items[place]);
    }
    hc_map_clear(&certificate.primes);
    hc_map_clear(&certificate.changes);
    hc_map_clear(&certificate.zeros);
    free(certificate.terms);
    return system->linear.broken ? HC_UNKNOWN : certificate.status;
}
