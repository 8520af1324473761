/* States in which time cannot pass and no event can happen: a set, less the points from which the rates lead into a
 * cell, less those from which some edge leads into its target's invariant. */
#include "search.h"

static void subtract_departures(HcRegion *stuck, const HcLhaDynamics *dynamics) {
    const HcRegion *cells = dynamics->cells;
    for (size_t through = 0; through < cells->count && stuck->count; through++) {
        HcPoly before = hc_poly_copy(cells->items + through), backwards = hc_poly_mirrored(dynamics->rates), departure;
        hc_poly_elapse_strictly(&before, &backwards);
        for (size_t from = 0; from < cells->count; from++)
            if (hc_lha_init_departure(&departure, &before, cells, from, through)) {
                hc_region_subtract(stuck, &departure);
                hc_poly_clear(&departure);
            }
        hc_poly_clear(&before);
        hc_poly_clear(&backwards);
    }
}

/* Where a blurring edge is enabled, some urgent event is about to land. */
static void subtract_edge(HcLhaSystem *system, HcRegion *stuck, const HcLhaEdge *edge) {
    const HcTerm *landing = edge->blurs ? hc_truth(system->model->context, true)
                                        : hc_lha_landing_term(system, (HcSuccessor){edge->action, edge->target});
    HcPoly enabled;
    HC_EACH (piece, *hc_lha_region(&system->linear, landing, HC_LHA_STATES))
        HC_EACH (guard, *edge->guard)
            if (hc_poly_init_meet(&enabled, piece, guard)) {
                hc_region_subtract(stuck, &enabled);
                hc_poly_clear(&enabled);
            }
}

/* The invariant before the horizon, where time is stuck. */
static HcRegion stuck_in(HcLhaSystem *system, const HcLhaPlace *place) {
    HcLinear *linear = &system->linear;
    const HcTerm *within = place->dynamics->invariant_term, *horizon = system->query->horizon;
    if (horizon)
        within = hc_binary(linear->context, HC_OP_AND, within,
                           hc_binary(linear->context, HC_OP_LT, linear->leaves.items[linear->time], horizon));
    HcRegion stuck = {0};
    HC_EACH (piece, *hc_lha_region(linear, within, HC_LHA_STATES))
        HC_PUSH(stuck, hc_poly_copy(piece));
    subtract_departures(&stuck, place->dynamics);
    HC_EACH (edge, place->edges)
        if (stuck.count && edge->action != HC_NONE)
            subtract_edge(system, &stuck, edge);
    return stuck;
}

/* Without invariants only an urgent event stops time, and then it can happen. */
bool hc_lha_can_time_stop(const HcModel *model) {
    bool possible = false;
    HC_EACH (event, model->events)
        possible |= event->jump.relation->op != HC_OP_TRUE;
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations) {
            possible |= location->invariant->op != HC_OP_TRUE || location->rates->op != HC_OP_TRUE;
            HC_EACH (edge, location->edges)
                possible |= edge->jump.relation->op != HC_OP_TRUE;
        }
    return possible;
}

/* Takes the states. Time is left out, and a facet that is cut away is written as one strict constraint. */
static const HcTerm *describe(HcLhaSystem *system, HcPoly states) {
    hc_poly_resize(&states, HC_MIN(system->linear.time, hc_lha_dimension(system)));
    hc_cone_minimize(&states.cone);
    HcPoly plain = hc_poly_copy(&states);
    hc_poly_close(&plain);
    for (size_t i = 0; i < hc_poly_constraint_count(&states); i++) {
        HcConstraint strict = {hc_poly_constraint(&states, i).row, HC_POLY_GT};
        if (hc_poly_satisfies(&states, strict))
            hc_poly_constrain(&plain, strict);
    }
    const HcTerm *term = hc_lha_poly_term(&system->linear, &plain);
    hc_poly_clear(&plain);
    hc_poly_clear(&states);
    return term;
}

HcOccurrence hc_lha_time_stops(HcLhaSearch *search, uint32_t id, const HcTerm **where) {
    HcLhaSystem *system = search->system;

    if (system->places.items[id]->side)
        return HC_REACH_POSSIBLY;
    HcRegion stuck = stuck_in(system, hc_lha_expand(system, id));
    HcPoly meet;
    bool found = false;
    HC_EACH (piece, stuck)
        HC_EACH (node, hc_lha_visit(search, id)->nodes)
            if (!found && hc_poly_init_meet(&meet, &search->nodes.items[*node]->set, piece)) {
                *where = describe(system, meet);
                found = true;
            }
    hc_region_clear(&stuck);
    if (system->linear.meter.failed || system->linear.broken)
        return HC_REACH_POSSIBLY;
    if (!found)
        return search->complete ? HC_REACH_NEVER : HC_REACH_POSSIBLY;
    return search->precision.join == HC_LHA_EXACT && !system->inputs.count ? HC_REACH_OCCURS : HC_REACH_POSSIBLY;
}
