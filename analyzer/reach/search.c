/* Forward search over the places of a network, on the fly.
 *
 * Idea: a set enters a place, time passes, and each resulting node is taken through each edge, breadth first.
 * A coarse search differs in one thing: it joins what enters a place into one hull, and widens that along loops.
 * Invariant: every jump and delay from an expanded node ends in a node or in a pending hull. With neither left to take
 * up, the nodes hold every reachable state; those of an exact search in sharp places hold nothing else. */
#include "search.h"

HcLhaSearch *hc_lha_search_new(HcLhaSystem *system, HcLhaPrecision precision) {
    HcLhaSearch *search = HC_NEW(HcLhaSearch, 1);
    *search = (HcLhaSearch){.system = system, .precision = precision};
    search->met = HC_NEW(bool, system->query->goals.count);
    search->events = HC_NEW(HcOccurrence, system->model->events.count);
    for (size_t i = 0; i < system->model->events.count; i++)
        search->events[i] = HC_REACH_NEVER;
    return search;
}

void hc_lha_search_free(HcLhaSearch *search) {
    if (!search)
        return;
    HC_EACH (node, search->nodes) {
        hc_poly_clear(&(*node)->set);
        free(*node);
    }
    HC_EACH (visit, search->visits) {
        if (!*visit)
            continue;
        hc_poly_clear(&(*visit)->hull);
        free((*visit)->nodes.items);
        free((*visit)->boxes.items);
        free(*visit);
    }
    void *arrays[] = {search->nodes.items, search->visits.items, search->pending.items, search->thresholds.items,
                      search->hits.items,  search->events,       search->met,           search};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
}

/* Every loop of places has an edge that does not lead to a later one. */
static bool closes_loop(const HcLhaSearch *search, const HcLhaNode *entry) {
    if (entry->origin.parent == HC_NONE)
        return false;
    uint32_t source = search->nodes.items[entry->origin.parent]->place;
    return search->visits.items[source]->rank >= search->visits.items[entry->place]->rank;
}

static void join(HcLhaSearch *search, HcLhaVisit *visit, HcLhaNode *entry) {
    hc_cone_minimize(&entry->set.cone);
    if (visit->rounds > search->precision.delay && closes_loop(search, entry)) {
        if (!search->thresholds.items)
            search->thresholds = hc_lha_thresholds(search->system);
        hc_poly_widen(&visit->hull, &entry->set, &search->thresholds);
    } else if (search->precision.join == HC_LHA_CONVEX_HULL) {
        hc_poly_convex_hull(&visit->hull, &entry->set);
    } else {
        hc_poly_constraint_hull(&visit->hull, &entry->set);
    }
}

/* Takes the set of `entry`, which is not covered. */
static void generalize(HcLhaSearch *search, HcLhaNode entry) {
    HcLhaVisit *visit = search->visits.items[entry.place];

    if (visit->hull.empty) {
        hc_poly_clear(&visit->hull);
        visit->hull = entry.set;
    } else {
        join(search, visit, &entry);
        hc_poly_clear(&entry.set);
    }
    if (!visit->pending)
        HC_PUSH(search->pending, entry.place);
    visit->pending = true;
}

/* Takes the set of `entry`, which lies within the invariant. */
static void admit(HcLhaSearch *search, HcLhaNode entry) {
    if (hc_poly_contains(&hc_lha_enter(search, entry.place)->hull, &entry.set) ||
        hc_lha_is_covered(search, entry.place, &entry.set)) {
        hc_poly_clear(&entry.set);
    } else if (search->precision.join == HC_LHA_EXACT ||
               search->visits.items[entry.place]->entries++ < search->precision.apart) {
        hc_lha_flow(search, entry);
    } else if (search->precision.join != HC_LHA_INVARIANTS) {
        generalize(search, entry);
    } else {
        hc_poly_clear(&entry.set);
        entry.from = entry.through = HC_NONE;
        HC_EACH (allowed, *search->system->places.items[entry.place]->dynamics->invariant) {
            entry.set = hc_poly_copy(allowed);
            hc_lha_store(search, entry);
        }
    }
}

/* Returns whether any of the set satisfies the invariant. With `last_use`, it may leave the set empty. */
static bool arrive(HcLhaSearch *search, uint32_t place, HcPoly *set, HcLhaOrigin origin, bool last_use) {
    const HcRegion *invariant = search->system->places.items[place]->dynamics->invariant;
    HcLhaNode entry = {.place = place, .origin = origin};
    if (last_use && invariant->count == 1) {
        if (!hc_poly_intersect(set, invariant->items))
            return false;
        entry.set = *set;
        *set = (HcPoly){.empty = true};
        admit(search, entry);
        return true;
    }
    bool any = false;
    HC_EACH (allowed, *invariant)
        if (hc_poly_init_meet(&entry.set, set, allowed)) {
            admit(search, entry);
            any = true;
        }
    return any;
}

static void take_start(HcLhaSearch *search, uint32_t index) {
    HcLhaSystem *system = search->system;
    const HcStart *start = system->model->starts.items + index;
    uint32_t place = hc_lha_place(system, hc_space_add(&system->space, start->mode), 0);
    const HcRegion *initial = hc_lha_region(&system->linear, hc_lha_start_term(system, start), HC_LHA_STATES);
    HC_EACH (piece, *initial)
        arrive(search, place, piece, (HcLhaOrigin){HC_NONE, index}, false);
}

static void record_event(HcLhaSearch *search, uint32_t action, bool sure) {
    if (action == HC_NONE || search->system->linear.meter.failed)
        return;
    HcOccurrence *occurs = search->events + search->system->space.actions.items[action].event;
    if (*occurs != HC_REACH_OCCURS)
        *occurs = sure ? HC_REACH_OCCURS : HC_REACH_POSSIBLY;
}

/* Whether the edge can add nothing to a search that keeps whole invariants. */
static bool is_old_news(const HcLhaSearch *search, const HcLhaEdge *edge) {
    const HcLhaSystem *system = search->system;
    return search->precision.join == HC_LHA_INVARIANTS && edge->action != HC_NONE &&
           search->events[system->space.actions.items[edge->action].event] != HC_REACH_NEVER &&
           hc_lha_visit(search, hc_tuples_find(&system->place_keys, HC_KEY(edge->target, 0)));
}

static void take_edge(HcLhaSearch *search, const HcLhaPlace *place, HcLhaOrigin origin, HcRegion *images) {
    HcLhaSystem *system = search->system;
    const HcLhaEdge *edge = place->edges.items + origin.edge;
    bool blurred = place->side || edge->blurs;
    if (!blurred && is_old_news(search, edge))
        return;
    hc_lha_add_images(system, images, &search->nodes.items[origin.parent]->set, edge);
    HC_EACH (image, *images) {
        uint32_t last = blurred && !system->linear.meter.failed ? hc_lha_side_count(system, edge->target) : 0;
        for (uint32_t side = blurred; side <= last && !system->linear.meter.failed; side++)
            if (arrive(search, hc_lha_place(system, edge->target, side), image, origin, side == last))
                record_event(search, edge->action, !blurred && search->precision.join == HC_LHA_EXACT);
        hc_poly_clear(image);
    }
    images->count = 0;
}

static void take_node(HcLhaSearch *search, uint32_t id) {
    HcLhaNode *node = search->nodes.items[id];
    if (node->covered)
        return;
    const HcLhaPlace *place = hc_lha_expand(search->system, node->place);
    HcRegion images = {0};
    hc_lha_flow_on(search, id);
    for (size_t i = 0; i < place->edges.count && !node->covered && !search->system->linear.meter.failed; i++)
        take_edge(search, place, (HcLhaOrigin){id, i}, &images);
    free(images.items);
}

static void take_hull(HcLhaSearch *search, uint32_t place) {
    HcLhaVisit *visit = search->visits.items[place];
    const HcLhaDynamics *dynamics = search->system->places.items[place]->dynamics;
    HcLhaNode entry = {.place = place, .origin = {HC_NONE, HC_NONE}};
    visit->pending = false;
    visit->rounds++;
    HC_EACH (allowed, *dynamics->invariant)
        if (hc_poly_init_meet(&entry.set, &visit->hull, allowed))
            hc_lha_flow(search, entry);
    if (dynamics->plain && visit->nodes.count == 1 && visit->rounds <= search->precision.delay) {
        hc_poly_clear(&visit->hull);
        visit->hull = hc_poly_copy(&search->nodes.items[visit->nodes.items[0]]->set);
    }
}

void hc_lha_search_step(HcLhaSearch *search) {
    HcLinear *linear = &search->system->linear;
    if (search->starts_done < search->system->model->starts.count)
        take_start(search, search->starts_done++);
    else if (search->expanded < search->nodes.count)
        take_node(search, search->expanded++);
    else if (search->pending_done < search->pending.count)
        take_hull(search, search->pending.items[search->pending_done++]);
    else
        search->complete = !search->failed;
    search->failed |= !hc_meter_charge(&linear->meter, 1) || linear->broken;
    search->complete &= !search->failed;
}
