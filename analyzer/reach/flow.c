/* The passage of time, exact under urgency.
 *
 * Idea: time may pass where the invariant holds and no urgent guard does, a union of convex cells. With convex rates a
 * path within one cell can be taken straight. So from a point of a cell, time reaches what the rates reach within the
 * cell's closure; and from a point of one cell on the boundary of another, what they reach within that other.
 * Invariant: where there are several cells, each stored set flows on when its turn comes, until nothing is new. */
#include "search.h"

static bool meet_closure(HcPoly *set, const HcPoly *cell) {
    HcPoly closure = *cell;
    closure.strict.count = 0;
    return hc_poly_intersect(set, &closure);
}

bool hc_lha_init_departure(HcPoly *departure, const HcPoly *set, const HcRegion *cells, size_t from, size_t through) {
    if (!hc_poly_init_meet(departure, set, cells->items + from))
        return false;
    if (from == through || meet_closure(departure, cells->items + through))
        return true;
    hc_poly_clear(departure);
    return false;
}

static void elapse(const HcLhaSystem *system, const HcLhaDynamics *dynamics, HcPoly *set) {
    hc_poly_forget(set, system->inputs.items, system->inputs.count);
    if (dynamics->closed)
        hc_poly_elapse(set, dynamics->rates);
    else
        hc_poly_elapse_strictly(set, dynamics->rates);
}

static void flow_between(HcLhaSearch *search, HcLhaNode node, const HcPoly *set) {
    const HcLhaDynamics *dynamics = search->system->places.items[node.place]->dynamics;
    const HcPoly *cell = dynamics->cells->items + node.through;
    HcPoly reached;
    if (!hc_lha_init_departure(&reached, set, dynamics->cells, node.from, node.through))
        return;
    elapse(search->system, dynamics, &reached);
    if (node.from == node.through ? meet_closure(&reached, cell) : hc_poly_intersect(&reached, cell))
        HC_EACH (allowed, *dynamics->invariant)
            if (hc_poly_init_meet(&node.set, &reached, allowed))
                hc_lha_store(search, node);
    hc_poly_clear(&reached);
}

static void flow_through_cells(HcLhaSearch *search, HcLhaNode node, const HcPoly *set) {
    const HcRegion *cells = search->system->places.items[node.place]->dynamics->cells;
    for (node.from = 0; node.from < cells->count; node.from++)
        if (cells->count == 1 || hc_poly_meets(set, cells->items + node.from))
            for (node.through = 0; node.through < cells->count; node.through++)
                flow_between(search, node, set);
}

void hc_lha_flow(HcLhaSearch *search, HcLhaNode entry) {
    const HcLhaDynamics *dynamics = search->system->places.items[entry.place]->dynamics;
    if (dynamics->plain) {
        elapse(search->system, dynamics, &entry.set);
        hc_poly_intersect(&entry.set, dynamics->invariant->items);
        entry.from = entry.through = 0;
    } else {
        flow_through_cells(search, entry, &entry.set);
        entry.from = entry.through = HC_NONE;
    }
    hc_lha_store(search, entry);
}

void hc_lha_flow_on(HcLhaSearch *search, uint32_t id) {
    const HcLhaNode *node = search->nodes.items[id];
    if (node->from != HC_NONE && search->system->places.items[node->place]->dynamics->cells->count > 1)
        flow_through_cells(search, (HcLhaNode){.place = node->place, .origin = {id, HC_NONE}}, &node->set);
}
