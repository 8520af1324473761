/* Inputs that cannot change along a line.
 *
 * Idea: a delay moves the inputs straight from one point of a cell to another, which gives runs that can be replayed.
 * That misses a border which only a step crosses, as in (x < 1 and u == 0) or (x >= 1 and u == 1). Where there is one,
 * the cells are projected, so that they leave the inputs free. The set is exact either way. */
#include "system.h"

static HcPoly freed_copy(const HcLhaSystem *system, const HcPoly *poly) {
    HcPoly copy = hc_poly_copy(poly);
    hc_poly_forget(&copy, system->inputs.items, system->inputs.count);
    return copy;
}

void hc_lha_add_freed(const HcLhaSystem *system, HcRegion *freed, const HcRegion *region) {
    HC_EACH (piece, *region)
        hc_region_add(freed, freed_copy(system, piece));
}

/* Whether the region has a state that touches the closure only after a step in its inputs, and not within the region.
 */
static bool touches_by_step(const HcLhaSystem *system, const HcRegion *region, const HcPoly *closure) {
    HcPoly freed = freed_copy(system, closure), meet;
    HcRegion touching = {0};
    HC_EACH (piece, *region)
        if (hc_poly_init_meet(&meet, piece, &freed))
            HC_PUSH(touching, meet);
    HC_EACH (piece, *region)
        if (hc_poly_init_meet(&meet, piece, closure)) {
            hc_poly_forget(&meet, system->inputs.items, system->inputs.count);
            hc_region_subtract(&touching, &meet);
            hc_poly_clear(&meet);
        }
    bool found = touching.count > 0;
    hc_region_clear(&touching);
    hc_poly_clear(&freed);
    return found;
}

bool hc_lha_inputs_must_step(const HcLhaSystem *system, const HcLhaDynamics *dynamics) {
    bool found = false;
    for (size_t i = 0; system->inputs.count && !found && i < dynamics->cells->count; i++) {
        HcPoly closure = hc_poly_copy(dynamics->cells->items + i);
        hc_poly_close(&closure);
        found = touches_by_step(system, dynamics->invariant, &closure) ||
                touches_by_step(system, dynamics->cells, &closure);
        hc_poly_clear(&closure);
    }
    return found;
}
