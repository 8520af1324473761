/* The slots, the initial box, and the functions and vector fields that modes are made of. */
#include "system.h"

#include "internal/normal.h"

void hc_fp_system_slots(const HcSystem *system, const HcTerm *term, HcIndices *slots) {
    HcTerms leaves = {0};
    for (HcOp op = HC_OP_PARAMETER; op <= HC_OP_PRIMED; op++)
        hc_collect(term, op, &leaves);
    HC_EACH (leaf, leaves)
        if (hc_map_get(&system->slot_of, (*leaf)->id) != HC_NONE)
            HC_PUSH(*slots, hc_map_get(&system->slot_of, (*leaf)->id));
    slots->count = hc_indices_unique(slots->items, slots->count);
    free(leaves.items);
}

bool hc_fp_system_is_continuous(const HcTerm *term) {
    static const HcOp jumps[] = {HC_OP_IF, HC_OP_ABOVE, HC_OP_FLOOR, HC_OP_CEIL, HC_OP_FACTORIAL};
    HcTerms found = {0};
    for (size_t i = 0; i < HC_COUNT(jumps); i++)
        hc_collect(term, jumps[i], &found);
    free(found.items);
    return found.count == 0;
}

static HcTapeCompiler compiler_for(HcSystem *system, HcTape *tape) {
    return (HcTapeCompiler){system->context, &system->arena, &system->slot_of, tape};
}

static void add_partials(HcSystem *system, HcTapeCompiler *compiler, HcPartials *partials, size_t row,
                         const HcTerm *term) {
    HcIndices slots = {0};
    hc_fp_system_slots(system, term, &slots);
    HC_EACH (slot, slots) {
        uint32_t node = hc_fp_tape_add(compiler, hc_derivative(system->context, term, system->leaves[*slot]));
        HC_ARENA_PUSH(&system->arena, *partials, (HcPartial){row, *slot, node});
    }
    free(slots.items);
}

const HcFunction *hc_fp_system_function(HcSystem *system, const HcTerm *term) {
    uint32_t index = hc_map_get(&system->function_of, term->id);
    if (index != HC_NONE)
        return system->functions.items[index];
    HcFunction *function = HC_ARENA_NEW(&system->arena, HcFunction, 1);
    HcTapeCompiler compiler = compiler_for(system, &function->tape);
    function->root = hc_fp_tape_add(&compiler, term);
    function->continuous = hc_fp_system_is_continuous(term);
    add_partials(system, &compiler, &function->gradient, 0, term);
    HC_EACH (partial, function->gradient)
        function->loose |= system->loose[partial->slot];
    hc_fp_tape_compiler_clear(&compiler);
    hc_map_put(&system->function_of, term->id, system->functions.count);
    HC_ARENA_PUSH(&system->arena, system->functions, function);
    return function;
}

static bool is_smooth(const HcTerm *term) {
    return !(term->has & HC_HAS_PIECES) && hc_fp_system_is_continuous(term);
}

/* Whether a flow is a line in its own variable, with a slope that stays the same while time passes. */
static bool has_fixed_slope(const HcSystem *system, const HcVectorField *field, size_t row, const HcTerm *flow) {
    HcIndices slots = {0};
    hc_fp_system_slots(system, hc_derivative(system->context, flow, system->leaves[row]), &slots);
    bool fixed = is_smooth(flow);
    HC_EACH (slot, slots)
        fixed = fixed && !system->loose[*slot] && field->still[*slot];
    free(slots.items);
    return fixed;
}

static void classify(const HcSystem *system, HcVectorField *field, const HcTerm *const *flows) {
    field->affine = field->decoupled = true;
    for (size_t i = 0; i < system->model->variables.count; i++)
        field->affine = field->affine && is_smooth(flows[i]);
    HC_EACH (partial, field->jacobian) {
        const HcNode *node = &field->tape.nodes.items[partial->node];
        field->affine &= node->kind == HC_NODE_SUM && node->b == 0;
        if (system->loose[partial->slot])
            field->driven = true;
        else if (field->still[partial->slot])
            field->reads_still = true;
        else if (partial->slot != partial->row || !has_fixed_slope(system, field, partial->row, flows[partial->row]))
            field->decoupled = false;
    }
}

void hc_fp_system_field(HcSystem *system, HcVectorField *field, const HcTerm *const *flows) {
    size_t variables = system->model->variables.count;
    HcTapeCompiler compiler = compiler_for(system, &field->tape);
    field->roots = HC_ARENA_NEW(&system->arena, uint32_t, system->rows);
    field->still = HC_ARENA_NEW(&system->arena, bool, system->rows);
    for (size_t i = 0; i < system->rows; i++) {
        const HcTerm *flow = i < variables ? flows[i] : hc_integer(system->context, i == system->time);
        field->roots[i] = hc_fp_tape_add(&compiler, flow);
        field->still[i] = hc_is_integer(flow, 0);
    }
    field->flow_nodes = field->tape.nodes.count;
    for (size_t i = 0; i < variables; i++)
        add_partials(system, &compiler, &field->jacobian, i, flows[i]);
    hc_fp_tape_compiler_clear(&compiler);
    classify(system, field, flows);
}

static bool is_affine(const HcModel *model, const HcTerm *term) {
    HcPolynomial polynomial = {0};
    bool affine = hc_linear_of(model->context, &polynomial, hc_ground(model, term));
    hc_polynomial_clear(&polynomial);
    return affine;
}

static bool has_nonlinear_flow(const HcModel *model) {
    for (size_t i = 0; i < model->variables.count; i++)
        HC_EACH (slot, model->flow_slots[i])
            for (size_t value = 0; value < hc_slot_size(model, *slot); value++)
                if (!is_affine(model, hc_slot_flow(model, *slot, value, i)))
                    return true;
    return false;
}

/* A constrained variable whose derivative nothing constrains can move at any speed, much like an input. */
static void loosen_free_variables(HcSystem *system) {
    const HcModel *model = system->model;
    HcIndices slots = {0};
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            hc_fp_system_slots(system, location->rates, &slots);
    for (size_t i = 0; i < model->variables.count; i++)
        system->loose[i] = model->variables.items[i].input || model->variables.items[i].constrained;
    HC_EACH (slot, slots)
        if (*slot >= system->rows)
            system->loose[*slot - system->rows] = model->variables.items[*slot - system->rows].input;
    free(slots.items);
}

static void number_slots(HcSystem *system) {
    const HcModel *model = system->model;
    HC_VEC(const HcTerm *) leaves = {0};
    for (size_t i = 0; i < model->variables.count; i++)
        HC_ARENA_PUSH(&system->arena, leaves, hc_variable_term(model, i));
    HC_EACH (parameter, model->parameters)
        if (hc_parameter_is_unknown(parameter))
            HC_ARENA_PUSH(&system->arena, leaves, parameter->ground);
    system->time = leaves.count;
    system->rows = leaves.count + 1;
    HC_ARENA_PUSH(&system->arena, leaves, NULL);
    HC_EACH (variable, model->variables)
        HC_ARENA_PUSH(&system->arena, leaves, hc_leaf(system->context, HC_OP_PRIMED, variable->name));
    system->leaves = leaves.items;
    system->slots = leaves.count;
    system->loose = HC_ARENA_NEW(&system->arena, bool, system->slots);
    for (size_t i = 0; i < system->slots; i++) {
        system->loose[i] = i >= system->rows;
        if (i != system->time)
            hc_map_put(&system->slot_of, leaves.items[i]->id, i);
    }
}

void hc_fp_system_init(HcSystem *system, const HcReachQuery *query) {
    *system = (HcSystem){.query = query, .model = query->model, .context = query->model->context};
    pthread_mutex_init(&system->lock, NULL);
    hc_space_init(&system->space, system->model, false);
    number_slots(system);
    loosen_free_variables(system);
    system->nonlinear = has_nonlinear_flow(system->model);
    system->horizon = query->horizon ? hc_fp_iv_constant(query->horizon) : iv_point(INFINITY);
    hc_fp_system_compile_origin(system);
}

void hc_fp_system_clear(HcSystem *system) {
    pthread_mutex_destroy(&system->lock);
    hc_space_clear(&system->space);
    hc_map_clear(&system->slot_of);
    hc_map_clear(&system->function_of);
    hc_arena_clear(&system->arena);
}

const HcFlowMode *hc_fp_system_mode(HcSystem *system, uint32_t index) {
    pthread_mutex_lock(&system->lock);
    while (system->modes.count <= index)
        HC_ARENA_PUSH(&system->arena, system->modes, NULL);
    HcFlowMode *mode = system->modes.items[index];
    if (!mode) {
        mode = system->modes.items[index] = HC_ARENA_NEW(&system->arena, HcFlowMode, 1);
        mode->index = index;
        mode->slots = hc_arena_copy(&system->arena, hc_space_load(&system->space, index), hc_slot_count(system->model),
                                    sizeof *mode->slots);
        hc_fp_system_compile(system, mode);
    }
    pthread_mutex_unlock(&system->lock);
    return mode;
}
