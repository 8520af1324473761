/* From a chain of polyhedra to one timed run.
 *
 * Idea: pick a point in the last node and walk back. Each node is the image of its parent, so every point has a
 * predecessor: one from which the rates lead to it, and before that one which the jump takes there. */
#include "search.h"

/* A state, and the jump or delay that led to it. */
typedef struct {
    HcRow *point;
    uint32_t state, event;
    fmpq delay;
} Stop;

typedef struct {
    HcLhaSearch *search;
    HcLhaSystem *system;
    HcLhaPick *pick;
    HC_VEC(Stop) stops; /* last first; the point of the newest is the one to explain */
} Trail;

static Stop *newest(const Trail *trail) {
    return trail->stops.items + trail->stops.count - 1;
}

/* Takes the set, and adds a stop in it unless it is empty. */
static bool stop_in(Trail *trail, HcPoly *set, uint32_t place) {
    bool found = !set->empty;
    if (found) {
        HcRow *point = trail->pick(set);
        hc_row_replace(&point, hc_row_seal(hc_row_draft(point, hc_lha_dimension(trail->system) + 1)));
        HC_PUSH(trail->stops, {point, trail->system->places.items[place]->state, HC_NONE, {0, 1}});
    }
    hc_poly_clear(set);
    return found;
}

/* to - from over their common denominator, without the inputs. */
static HcRow *displacement(const HcLhaSystem *system, const HcRow *from, const HcRow *to, fmpz_t denominator) {
    HcRow *change = hc_row_new(from->length);
    for (size_t i = 1; i < from->length; i++) {
        fmpz_mul(change->at + i, to->at + i, from->at);
        fmpz_submul(change->at + i, from->at + i, to->at);
    }
    HC_EACH (input, system->inputs)
        fmpz_zero(change->at + *input + 1);
    fmpz_mul(denominator, from->at, to->at);
    return change;
}

/* A delay d > 0 such that the displacement over d is a rate. Without one, only inputs changed, and it stays 0. */
static void find_delay(fmpq_t delay, const Trail *trail, const HcPoly *rates, const HcRow *from, const HcRow *to) {
    HcLhaSystem *system = trail->system;
    fmpz denominator = 0;
    HcRow *change = displacement(system, from, to, &denominator), *row = hc_row_unit(2, 1, 1);
    HcPoly delays;
    hc_poly_init_universe(&delays, &system->linear.meter, 1);
    hc_poly_constrain(&delays, (HcConstraint){row, HC_POLY_GT});
    for (size_t i = 0; i < hc_poly_constraint_count(rates); i++) {
        HcConstraint limit = hc_poly_constraint(rates, i);
        hc_row_replace(&row, hc_row_new(2));
        hc_row_dot_large(row->at, limit.row, change);
        fmpz_mul(row->at + 1, limit.row->at, &denominator);
        hc_poly_constrain(&delays, (HcConstraint){hc_row_seal(row), limit.relation});
    }
    if (!delays.empty) {
        hc_row_replace(&row, trail->pick(&delays));
        fmpq_set_fmpz_frac(delay, row->at + 1, row->at);
    }
    hc_poly_clear(&delays);
    hc_row_release(row);
    hc_row_release(change);
    fmpz_clear(&denominator);
}

/* Takes the set. Cells that leave the inputs free do not imply the invariant. */
static bool stop_within(Trail *trail, HcPoly *set, const HcRegion *invariant, uint32_t place) {
    HcPoly meet;
    bool found = false;
    HC_EACH (allowed, *invariant)
        found = found || (hc_poly_init_meet(&meet, set, allowed) && stop_in(trail, &meet, place));
    hc_poly_clear(set);
    return found;
}

/* Explains the newest stop by a delay from one of the entries, if it is not among them itself. */
static bool undo_delay(Trail *trail, const HcLhaNode *node, const HcRegion *entries) {
    HcLhaSystem *system = trail->system;
    const HcLhaDynamics *dynamics = system->places.items[node->place]->dynamics;
    HcRow *end = newest(trail)->point;
    HC_EACH (entry, *entries)
        if (hc_poly_has_point(entry, end))
            return true;
    if (node->from == HC_NONE)
        return false;
    HcPoly past, backwards = hc_poly_mirrored(dynamics->rates), departure;
    hc_poly_init_point(&past, &system->linear.meter, end);
    hc_poly_forget(&past, system->inputs.items, system->inputs.count);
    (dynamics->closed ? hc_poly_elapse : hc_poly_elapse_strictly)(&past, &backwards);
    bool found = false;
    HC_EACH (entry, *entries)
        if (!found && hc_lha_init_departure(&departure, entry, dynamics->cells, node->from, node->through)) {
            hc_poly_intersect(&departure, &past);
            found = stop_within(trail, &departure, dynamics->invariant, node->place);
        }
    if (found)
        find_delay(&newest(trail)[-1].delay, trail, dynamics->rates, newest(trail)->point, end);
    hc_poly_clear(&past);
    hc_poly_clear(&backwards);
    return found;
}

/* Keeps the pairs of old and new values that end at the point. */
static void fix_outcome(HcPoly *pairs, const HcRow *point, const HcIndices *written) {
    size_t dimension = point->length - 1, next = 0;
    for (size_t i = 0; i < dimension; i++) {
        bool is_written = next < written->count && written->items[next] == i;
        next += is_written;
        HcRow *row = hc_row_new(2 * dimension + 1);
        fmpz_neg(row->at, point->at + i + 1);
        fmpz_set(row->at + i + 1 + (is_written ? dimension : 0), point->at);
        hc_poly_constrain(pairs, (HcConstraint){hc_row_seal(row), HC_POLY_EQ});
        hc_row_release(row);
    }
}

static bool undo_jump(Trail *trail, const HcLhaNode *parent, const HcLhaEdge *edge) {
    HcLhaSystem *system = trail->system;
    const HcRegion *relation = hc_lha_relation(system, edge);
    newest(trail)->event = edge->action == HC_NONE ? HC_NONE : system->space.actions.items[edge->action].event;
    HcPoly pairs;
    HC_EACH (guard, *edge->guard)
        HC_EACH (piece, *relation) {
            if (!hc_poly_init_meet(&pairs, &parent->set, guard))
                break;
            hc_poly_resize(&pairs, 2 * hc_lha_dimension(system));
            fix_outcome(&pairs, newest(trail)->point, &hc_lha_jump(system, edge->action)->written);
            hc_poly_intersect(&pairs, piece);
            if (stop_in(trail, &pairs, parent->place))
                return true;
        }
    return false;
}

/* Explains the newest stop, which lies in the node, as far back as the node's parent. */
static bool undo_node(Trail *trail, const HcLhaNode *node) {
    HcLhaSystem *system = trail->system;
    if (node->origin.parent == HC_NONE) {
        const HcTerm *start = hc_lha_start_term(system, system->model->starts.items + node->origin.edge);
        return undo_delay(trail, node, hc_lha_region(&system->linear, start, HC_LHA_STATES));
    }
    HcLhaNode *parent = trail->search->nodes.items[node->origin.parent];
    if (node->origin.edge == HC_NONE)
        return undo_delay(trail, node, &(HcRegion){&parent->set, 1});
    const HcLhaEdge *edge = system->places.items[parent->place]->edges.items + node->origin.edge;
    HcRegion images = {0};
    hc_lha_add_images(system, &images, &parent->set, edge);
    bool found = undo_delay(trail, node, &images) && undo_jump(trail, parent, edge);
    hc_region_clear(&images);
    return found;
}

/* False when it is too large for a term. */
static bool set_number(HcReachNumber *number, HcContext *context, const fmpz_t numerator, const fmpz_t denominator) {
    number->exact = hc_lha_number(context, numerator, denominator);
    number->value = hc_is_number(number->exact) ? hc_number_to_double(number->exact->value, HC_ROUND_NEAREST) : 0;
    return hc_is_number(number->exact);
}

static bool write_parameters(const Trail *trail, HcReachResult *result, HcReachRun *run) {
    const HcModel *model = trail->system->model;
    const HcRow *point = newest(trail)->point;
    bool fits = true;
    for (size_t i = 0, column = model->variables.count + 1; i < model->parameters.count; i++) {
        if (!hc_parameter_is_unknown(model->parameters.items + i))
            continue;
        if (!run->parameters)
            run->parameters = HC_ARENA_NEW(&result->arena, HcReachNumber, model->parameters.count);
        fits &= set_number(run->parameters + i, model->context, point->at + column++, point->at);
    }
    return fits;
}

static bool write_run(const Trail *trail, HcReachResult *result, HcReachRun *run) {
    const HcModel *model = trail->system->model;
    bool fits = write_parameters(trail, result, run);
    fmpq time = {0, 1};
    for (size_t i = trail->stops.count; fits && i-- > 0;) {
        const Stop *stop = trail->stops.items + i;
        HcReachState *state =
            hc_reach_add_state(result, run, stop->event, hc_space_load(&trail->system->space, stop->state));
        fmpq_add(&time, &time, &stop->delay);
        fits = set_number(&state->time, model->context, &time.num, &time.den);
        for (size_t v = 0; v < model->variables.count; v++)
            fits &= set_number(state->values + v, model->context, stop->point->at + v + 1, stop->point->at);
    }
    fmpq_clear(&time);
    return fits;
}

bool hc_lha_trace(HcLhaSearch *search, uint32_t id, const HcRegion *target, HcLhaPick *pick, HcReachResult *result,
                  HcReachRun *run) {
    Trail trail = {search, search->system, pick};
    const HcLhaNode *last = search->nodes.items[id];
    HcPoly meet;
    bool found = false;
    for (size_t i = 0; !found && i < (target ? target->count : 1); i++)
        found = hc_poly_init_meet(&meet, &last->set, target ? target->items + i : &last->set) &&
                stop_in(&trail, &meet, last->place);
    for (; found && id != HC_NONE; id = search->nodes.items[id]->origin.parent)
        found = undo_node(&trail, search->nodes.items[id]);
    found = found && write_run(&trail, result, run);
    HC_EACH (stop, trail.stops) {
        hc_row_release(stop->point);
        fmpq_clear(&stop->delay);
    }
    free(trail.stops.items);
    return found;
}
