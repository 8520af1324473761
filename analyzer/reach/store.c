/* The polyhedra of a search, by place. None that is kept holds another, and bounding boxes rule out most pairs. */
#include "search.h"

enum { NODE_BYTES = 400, ROW_BYTES = 40 };

const HcLhaVisit *hc_lha_visit(const HcLhaSearch *search, uint32_t place) {
    return place < search->visits.count ? search->visits.items[place] : NULL;
}

HcLhaVisit *hc_lha_enter(HcLhaSearch *search, uint32_t place) {
    while (search->visits.count <= place)
        HC_PUSH(search->visits, NULL);
    if (!search->visits.items[place]) {
        HcLhaVisit *visit = search->visits.items[place] = HC_NEW(HcLhaVisit, 1);
        visit->rank = ++search->visit_count;
        visit->hull.empty = true;
        search->blurred |= search->system->places.items[place]->side != 0;
    }
    return search->visits.items[place];
}

/* Leaves the box of the set after those of the nodes. The newest nodes are the likeliest to hold it. */
bool hc_lha_is_covered(HcLhaSearch *search, uint32_t place, const HcPoly *set) {
    HcLhaVisit *visit = hc_lha_enter(search, place);
    size_t dimension = hc_poly_dimension(set), count = visit->nodes.count;
    HC_RESERVE(visit->boxes, 2 * dimension * (count + 1));
    float *box = visit->boxes.items + 2 * dimension * count;
    hc_poly_box(set, box);
    set->cone.meter->work += 8 * count;
    for (size_t i = count; i-- > 0;)
        if (hc_box_may_contain(visit->boxes.items + 2 * dimension * i, box, dimension) &&
            hc_poly_contains(&search->nodes.items[visit->nodes.items[i]]->set, set))
            return true;
    return false;
}

/* Drops the nodes that the set holds, and moves its box down after the rest. Their sets are needed only for tracing
 * runs, or while they are being expanded. */
static void cover_older(HcLhaSearch *search, HcLhaVisit *visit, const HcPoly *set) {
    size_t dimension = hc_poly_dimension(set), stride = 2 * dimension, count = visit->nodes.count, kept = 0;
    float *boxes = visit->boxes.items;
    for (size_t i = 0; i <= count; i++) {
        HcLhaNode *older = i < count ? search->nodes.items[visit->nodes.items[i]] : NULL;
        if (older && hc_box_may_contain(boxes + stride * count, boxes + stride * i, dimension) &&
            hc_poly_contains(set, &older->set)) {
            older->covered = true;
            if (search->precision.join != HC_LHA_EXACT && visit->nodes.items[i] + 1 != search->expanded)
                hc_poly_clear(&older->set);
            continue;
        }
        if (kept != i)
            memcpy(boxes + stride * kept, boxes + stride * i, stride * sizeof(float));
        if (older)
            visit->nodes.items[kept++] = visit->nodes.items[i];
    }
    visit->nodes.count = kept;
}

static void check_goals(HcLhaSearch *search, const HcLhaNode *node) {
    const HcLhaPlace *place = search->system->places.items[node->place];
    for (size_t goal = 0; goal < search->system->query->goals.count; goal++) {
        bool meets = false;
        HC_EACH (piece, *place->targets[goal])
            meets = meets || hc_poly_meets(&node->set, piece);
        search->met[goal] |= meets;
        if (meets && search->precision.join == HC_LHA_EXACT)
            HC_PUSH(search->hits, {goal, search->nodes.count - 1});
    }
}

static uint64_t bytes_of(const HcPoly *set) {
    uint64_t bytes = NODE_BYTES;
    for (size_t side = 0; side < 2; side++)
        HC_EACH (row, set->cone.sides[side].conic) {
            bytes += ROW_BYTES + (*row)->length * sizeof(fmpz);
            for (size_t i = 0; (*row)->bits == FLINT_BITS && i < (*row)->length; i++)
                bytes += ROW_BYTES + fmpz_size((*row)->at + i) * sizeof(mp_limb_t);
        }
    return bytes;
}

void hc_lha_store(HcLhaSearch *search, HcLhaNode node) {
    bool wanted = !node.set.empty && !hc_lha_is_covered(search, node.place, &node.set);
    if (wanted)
        hc_cone_minimize(&node.set.cone);
    if (!wanted || node.set.cone.meter->failed) {
        hc_poly_clear(&node.set);
        return;
    }
    HcLhaVisit *visit = search->visits.items[node.place];
    cover_older(search, visit, &node.set);
    HC_PUSH(visit->nodes, search->nodes.count);
    HC_PUSH(search->nodes, hc_duplicate(&node, 1, sizeof node));
    search->bytes += bytes_of(&node.set);
    check_goals(search, &node);
}
