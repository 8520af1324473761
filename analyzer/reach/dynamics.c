/* Where and how time passes in a mode. Modes with the same invariant, urgent guards and rates share the answer. */
#include "system.h"

static const HcTerm *invariant_term(HcLhaSystem *system, uint32_t state) {
    HcContext *context = system->model->context;
    const HcTerm *invariant =
        hc_lha_in_mode(system, state, hc_mode_invariant(system->model, hc_space_load(&system->space, state)));
    if (!system->query->horizon)
        return invariant;
    const HcTerm *time = system->linear.leaves.items[system->linear.time];
    return hc_binary(context, HC_OP_AND, invariant, hc_binary(context, HC_OP_LE, time, system->query->horizon));
}

static const HcTerm *urgent_term(HcLhaSystem *system, uint32_t state) {
    HcTerms guards = {0};
    if (system->has_urgency) {
        system->linear.broken |= !hc_space_expand(&system->space, state);
        HC_EACH (successor, system->space.successors)
            if (system->space.actions.items[successor->action].kind == HC_URGENT)
                HC_PUSH(guards, hc_lha_urgent_term(system, *successor));
    }
    return hc_lha_in_mode(system, state, hc_apply_all(system->model->context, HC_OP_OR, &guards));
}

static const HcTerm *rates_term(HcLhaSystem *system, uint32_t state) {
    const HcModel *model = system->model;
    const uint32_t *mode = hc_space_load(&system->space, state);
    HcTerms conjuncts = {0};
    for (size_t i = 0; i < hc_lha_dimension(system); i++) {
        const HcVariable *variable = i < model->variables.count ? model->variables.items + i : NULL;
        if (variable && variable->constrained)
            continue;
        const HcTerm *rate = variable && !variable->input ? hc_ground_normal(model, hc_mode_flow(model, mode, i))
                                                          : hc_integer(model->context, i == system->linear.time);
        HC_PUSH(conjuncts, hc_binary(model->context, HC_OP_EQ, hc_lha_primed(&system->linear, i), rate));
    }
    HC_PUSH(conjuncts, hc_mode_rates(model, mode));
    return hc_lha_in_mode(system, state, hc_apply_all(model->context, HC_OP_AND, &conjuncts));
}

static void make_sharp(HcLhaSystem *system, HcLhaDynamics *dynamics) {
    HcLinear *linear = &system->linear;
    const HcTerm *calm = hc_unary(linear->context, HC_OP_NOT, dynamics->urgent_term);
    const HcRegion *rates = hc_lha_region(linear, dynamics->rates_term, HC_LHA_STATES);
    dynamics->rates = rates->count ? rates->items : NULL;
    dynamics->invariant = hc_lha_region(linear, dynamics->invariant_term, HC_LHA_STATES);
    dynamics->cells =
        hc_lha_region(linear,
                      dynamics->rates ? hc_binary(linear->context, HC_OP_AND, dynamics->invariant_term, calm)
                                      : hc_truth(linear->context, false),
                      HC_LHA_STATES);
    if (hc_lha_inputs_must_step(system, dynamics)) {
        HcRegion *freed = hc_lha_new_region(linear);
        hc_lha_add_freed(system, freed, dynamics->cells);
        dynamics->cells = freed;
    }
    dynamics->closed = dynamics->rates && !dynamics->rates->strict.count && hc_poly_is_bounded(dynamics->rates);
    dynamics->plain = dynamics->closed && dynamics->cells == dynamics->invariant && dynamics->cells->count == 1;
}

static bool can_stand_still(const HcLhaSystem *system, const HcRow *row, const HcPoly *rates) {
    HcRow *slope = hc_row_draft(row, row->length);
    fmpz_zero(slope->at);
    HcPoly still = hc_poly_copy(rates);
    hc_poly_forget(&still, system->inputs.items, system->inputs.count);
    bool possible = hc_poly_constrain(&still, (HcConstraint){hc_row_seal(slope), HC_POLY_EQ});
    hc_poly_clear(&still);
    hc_row_release(slope);
    return possible;
}

/* With `rates`, a constraint that they must change stays strict too. */
static HcPoly blurred_piece(const HcLhaSystem *system, const HcPoly *piece, const HcPoly *rates) {
    HcPoly blurred = hc_poly_copy(piece);
    hc_poly_close(&blurred);
    HC_EACH (row, piece->strict) {
        bool moves = false;
        for (size_t i = 0; i < hc_lha_dimension(system); i++)
            moves |= system->moving[i] && hc_row_sign_at(*row, i + 1);
        if (!moves || (rates && !can_stand_still(system, *row, rates)))
            hc_poly_constrain(&blurred, (HcConstraint){*row, HC_POLY_GT});
    }
    return blurred;
}

const HcRegion *hc_lha_blurred(HcLhaSystem *system, const HcRegion *region) {
    HcRegion *blurred = hc_lha_new_region(&system->linear);
    HC_EACH (piece, *region)
        hc_region_add(blurred, blurred_piece(system, piece, NULL));
    return blurred;
}

const HcRegion *hc_lha_blurred_target(HcLhaSystem *system, const HcRegion *target, const HcLhaDynamics *dynamics) {
    HcRegion *blurred = hc_lha_new_region(&system->linear);
    HC_EACH (piece, *target)
        hc_region_add(blurred, blurred_piece(system, piece, dynamics->rates));
    return blurred;
}

static bool closure_meets(const HcPoly *a, const HcPoly *b) {
    HcPoly closure = hc_poly_copy(a);
    hc_poly_close(&closure);
    bool meets = hc_poly_meets(&closure, b);
    hc_poly_clear(&closure);
    return meets;
}

/* Numbers the sides from 1, by cell. Release it with free(). */
static uint32_t *sides_of(const HcRegion *cells, uint32_t *count) {
    uint32_t *sets = hc_sets_new(cells->count), *sides = hc_alloc_none(cells->count);
    for (size_t i = 0; i < cells->count; i++)
        for (size_t j = 0; j < cells->count; j++)
            if (hc_sets_find(sets, i) != hc_sets_find(sets, j) && closure_meets(cells->items + i, cells->items + j))
                hc_sets_join(sets, i, j);
    *count = 0;
    for (size_t i = 0; i < cells->count; i++)
        sides[i] = hc_sets_find(sets, i) == i ? ++*count : sides[hc_sets_find(sets, i)];
    *count = HC_MAX(*count, 1);
    free(sets);
    return sides;
}

static void blur(HcLhaSystem *system, HcLhaDynamics *dynamics, uint32_t side) {
    uint32_t *sides = sides_of(dynamics->cells, &dynamics->side_count);
    HcRegion *cells = hc_lha_new_region(&system->linear);
    for (size_t i = 0; i < dynamics->cells->count; i++)
        if (sides[i] == side)
            hc_region_add(cells, blurred_piece(system, dynamics->cells->items + i, NULL));
    dynamics->cells = cells;
    dynamics->invariant = hc_lha_blurred(system, dynamics->invariant);
    if (dynamics->rates && dynamics->rates->strict.count) {
        HcRegion *rates = hc_lha_new_region(&system->linear);
        HC_PUSH(*rates, blurred_piece(system, dynamics->rates, NULL));
        dynamics->rates = rates->items;
    }
    dynamics->closed = true;
    free(sides);
}

HcLhaDynamics *hc_lha_dynamics(HcLhaSystem *system, uint32_t state, uint32_t side) {
    HcLhaDynamics made = {invariant_term(system, state), urgent_term(system, state), rates_term(system, state)};
    uint32_t id = hc_tuples_add(&system->dynamics_keys,
                                HC_KEY(made.invariant_term->id, made.urgent_term->id, made.rates_term->id, side));
    if (id == system->dynamics.count) {
        make_sharp(system, &made);
        if (side)
            blur(system, &made, side);
        system->linear.broken |= system->linear.meter.failed;
        HC_ARENA_PUSH(&system->arena, system->dynamics, hc_arena_copy(&system->arena, &made, 1, sizeof made));
    }
    return system->dynamics.items[id];
}

uint32_t hc_lha_side_count(HcLhaSystem *system, uint32_t state) {
    uint32_t first = hc_lha_place(system, state, 1);
    return system->places.items[first]->dynamics->side_count;
}

/* A point of the closure of `ahead` from which a rate leads into it is inside at once, as it is convex. */
static HcPoly about_to_enter(const HcLhaDynamics *dynamics, const HcPoly *ahead) {
    HcPoly before = hc_poly_copy(ahead), closure = hc_poly_copy(ahead), backwards = hc_poly_mirrored(dynamics->rates);
    hc_poly_close(&closure);
    hc_poly_elapse_strictly(&before, &backwards);
    hc_poly_intersect(&before, &closure);
    hc_poly_clear(&closure);
    hc_poly_clear(&backwards);
    return before;
}

/* Where some input keeps all calm, a real delay gets there, and no infinitesimal one is needed. Takes `urgent`. */
static void add_entering_piece(const HcLhaSystem *system, HcRegion *entering, const HcLhaDynamics *dynamics,
                               const HcRegion *calm, HcPoly urgent) {
    HcRegion forced = {0};
    hc_lha_add_freed(system, &forced, &(HcRegion){&urgent, 1});
    for (size_t i = 0; system->inputs.count && i < calm->count; i++)
        hc_region_subtract(&forced, calm->items + i);
    hc_poly_close(&urgent);
    HC_EACH (ahead, forced) {
        HcPoly before = about_to_enter(dynamics, ahead), meet;
        hc_poly_intersect(&before, &urgent);
        HC_EACH (cell, *calm)
            if (hc_poly_init_meet(&meet, &before, cell))
                hc_region_add(entering, meet);
        hc_poly_clear(&before);
    }
    hc_region_clear(&forced);
    hc_poly_clear(&urgent);
}

void hc_lha_add_entering(const HcLhaSystem *system, HcRegion *entering, const HcLhaDynamics *dynamics,
                         const HcRegion *region) {
    HcRegion calm = {0};
    HcPoly urgent;
    hc_lha_add_freed(system, &calm, dynamics->cells);
    HC_EACH (piece, *region)
        HC_EACH (allowed, *dynamics->invariant)
            if (dynamics->rates && hc_poly_init_meet(&urgent, piece, allowed))
                add_entering_piece(system, entering, dynamics, &calm, urgent);
    hc_region_clear(&calm);
}
