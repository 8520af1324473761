/* What a jump does to a set. Resets that do not read each other's variables are applied in place; anything else goes
 * through a relation in twice the dimensions. */
#include "system.h"

static bool is_identity(const HcModel *model, const HcBinding *reset) {
    return reset->term->op == HC_OP_VARIABLE && reset->term->symbol == model->variables.items[reset->variable].name;
}

/* value - new = 0, with the new value in a last column. */
static HcRow *equation_of(HcLhaSystem *system, const HcBinding *reset, const HcTerm *value) {
    HcLinear *linear = &system->linear;
    size_t width = hc_lha_dimension(system) + 1;
    const HcRow *row =
        hc_lha_row(linear, hc_subtract(linear->context, value, hc_lha_primed(linear, reset->variable)), HC_LHA_JUMPS);
    HcRow *equation = hc_row_draft(row, width + 1);
    fmpz_set(equation->at + width, row->at + width + reset->variable);
    return hc_row_seal(equation);
}

static bool reads_other_written(const HcLhaJump *jump, const HcAssignment *assignment) {
    HC_EACH (other, jump->assignments)
        if (other != assignment && hc_row_sign_at(assignment->equation, other->dimension + 1))
            return true;
    return false;
}

static void compile(HcLhaSystem *system, HcLhaJump *jump, const HcJump *source) {
    const HcModel *model = system->model;
    jump->direct = source->relation->op == HC_OP_TRUE;
    HC_EACH (reset, source->resets) {
        if (is_identity(model, reset) && source->relation->op == HC_OP_TRUE)
            continue;
        const HcTerm *value = hc_ground(model, reset->term);
        HC_ARENA_PUSH(&system->arena, jump->written, reset->variable);
        if (value->has & HC_HAS_PIECES)
            jump->direct = false;
        else
            HC_ARENA_PUSH(&system->arena, jump->assignments, {reset->variable, equation_of(system, reset, value)});
    }
    HC_EACH (assignment, jump->assignments)
        jump->direct &= !reads_other_written(jump, assignment);
    HcTerms primed = {0};
    hc_collect(source->relation, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed)
        HC_ARENA_PUSH(&system->arena, jump->written, hc_find_variable(model, (*leaf)->symbol));
    free(primed.items);
}

const HcLhaJump *hc_lha_jump(HcLhaSystem *system, uint32_t action) {
    size_t index = action == HC_NONE ? 0 : (size_t)action + 1;
    while (system->jumps.count <= index)
        HC_ARENA_PUSH(&system->arena, system->jumps, {.direct = true});
    HcLhaJump *jump = system->jumps.items + index;
    if (jump->ready)
        return jump;
    jump->ready = true;
    if (action != HC_NONE) {
        const HcAction *source = system->space.actions.items + action;
        jump->enabled = hc_lha_enabled(system->model, source->event, &source->jump);
        compile(system, jump, &source->jump);
    }
    HC_EACH (input, system->inputs)
        HC_ARENA_PUSH(&system->arena, jump->written, *input);
    jump->written.count = hc_indices_unique(jump->written.items, jump->written.count);
    return jump;
}

const HcTerm *hc_lha_relation_term(HcLhaSystem *system, uint32_t action) {
    const HcModel *model = system->model;
    if (action == HC_NONE)
        return hc_truth(model->context, true);
    const HcJump *source = &system->space.actions.items[action].jump;
    HcTerms conjuncts = {0};
    HC_PUSH(conjuncts, source->relation);
    HC_EACH (reset, source->resets)
        HC_PUSH(conjuncts,
                hc_binary(model->context, HC_OP_EQ, hc_lha_primed(&system->linear, reset->variable), reset->term));
    return hc_lha_prepare(model, hc_apply_all(model->context, HC_OP_AND, &conjuncts));
}

const HcTerm *hc_lha_after(HcLhaSystem *system, uint32_t action, const HcTerm *term) {
    const HcLhaJump *jump = hc_lha_jump(system, action);
    HcMap primes = {0};
    HC_EACH (dimension, jump->written)
        hc_map_put(&primes, system->linear.leaves.items[*dimension]->id,
                   hc_lha_primed(&system->linear, *dimension)->id);
    term = hc_substitute(system->model->context, term, &primes);
    hc_map_clear(&primes);
    return term;
}

const HcTerm *hc_lha_landing_term(HcLhaSystem *system, HcSuccessor successor) {
    const HcModel *model = system->model;
    const HcJump *source = &system->space.actions.items[successor.action].jump;
    const HcTerm *invariant = hc_lha_in_mode(system, successor.target,
                                             hc_mode_invariant(model, hc_space_load(&system->space, successor.target)));
    if (source->relation->op == HC_OP_TRUE && !system->inputs.count) {
        HcMap values = {0};
        HC_EACH (reset, source->resets)
            hc_map_put(&values, hc_variable_term(model, reset->variable)->id, reset->term->id);
        invariant = hc_substitute(model->context, invariant, &values);
        hc_map_clear(&values);
        return hc_lha_prepare(model, invariant);
    }
    const HcTerm *pairs = hc_binary(model->context, HC_OP_AND, hc_lha_relation_term(system, successor.action),
                                    hc_lha_after(system, successor.action, invariant));
    HcRegion before = {0};
    HC_EACH (piece, *hc_lha_region(&system->linear, pairs, HC_LHA_JUMPS)) {
        HcPoly shadow = hc_poly_copy(piece);
        hc_poly_resize(&shadow, hc_lha_dimension(system));
        hc_region_add(&before, shadow);
    }
    const HcTerm *landing = hc_lha_region_term(&system->linear, &before);
    hc_region_clear(&before);
    return landing;
}

const HcTerm *hc_lha_urgent_term(HcLhaSystem *system, HcSuccessor successor) {
    const HcTerm *enabled = hc_lha_jump(system, successor.action)->enabled;
    return hc_binary(system->model->context, HC_OP_AND, enabled, hc_lha_landing_term(system, successor));
}

const HcRegion *hc_lha_closed_relation(HcLhaSystem *system, uint32_t action) {
    if (hc_lha_jump(system, action)->direct)
        return NULL;
    const HcRegion *relation = hc_lha_region(&system->linear, hc_lha_relation_term(system, action), HC_LHA_JUMPS);
    if (!hc_region_is_strict(relation))
        return NULL;
    HcRegion *closed = hc_lha_new_region(&system->linear);
    HC_EACH (piece, *relation) {
        HcPoly closure = hc_poly_copy(piece);
        hc_poly_close(&closure);
        hc_region_add(closed, closure);
    }
    return closed;
}

const HcRegion *hc_lha_relation(HcLhaSystem *system, const HcLhaEdge *edge) {
    return edge->closed_relation
               ? edge->closed_relation
               : hc_lha_region(&system->linear, hc_lha_relation_term(system, edge->action), HC_LHA_JUMPS);
}

/* Takes `before`. */
static void add_related(HcLhaSystem *system, HcRegion *images, HcPoly before, const HcLhaEdge *edge) {
    const HcLhaJump *jump = hc_lha_jump(system, edge->action);
    const HcRegion *relation = hc_lha_relation(system, edge);
    HC_EACH (piece, *relation) {
        HcPoly image = hc_poly_copy(&before);
        hc_poly_relate(&image, piece, jump->written.items, jump->written.count);
        hc_region_add(images, image);
    }
    hc_poly_clear(&before);
}

static void add_guarded(HcLhaSystem *system, HcRegion *images, const HcPoly *set, const HcLhaEdge *edge) {
    const HcLhaJump *jump = hc_lha_jump(system, edge->action);
    HC_EACH (piece, *edge->guard) {
        HcPoly image;
        if (!hc_poly_init_meet(&image, set, piece))
            continue;
        if (!jump->direct) {
            add_related(system, images, image, edge);
            continue;
        }
        hc_poly_assign(&image, jump->assignments.items, jump->assignments.count);
        hc_poly_forget(&image, system->inputs.items, system->inputs.count);
        HC_PUSH(*images, image);
    }
}

/* The inputs may step during the infinitesimal that a blurring edge waits. */
void hc_lha_add_images(HcLhaSystem *system, HcRegion *images, const HcPoly *set, const HcLhaEdge *edge) {
    if (!edge->blurs) {
        add_guarded(system, images, set, edge);
        return;
    }
    HcPoly freed = hc_poly_copy(set);
    hc_poly_forget(&freed, system->inputs.items, system->inputs.count);
    add_guarded(system, images, &freed, edge);
    hc_poly_clear(&freed);
}
