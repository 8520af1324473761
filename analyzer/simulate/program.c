/* Compiles the events, locations and columns of a model. */
#include "program.h"

/* The integral of a varying rate is one more flow, and its threshold one more atom. */
static void compile_hazard(HcBuilder *builder, uint32_t event, const HcTerm *rate) {
    HcContext *context = builder->context;
    HcEventCode *code = &builder->program->events[event];
    uint32_t cell;
    const HcTerm *zero = hc_integer(context, 0), *integral = hc_sim_new_cell(builder, &cell);
    const HcTerm *ways = hc_sim_new_cell(builder, &code->ways), *threshold = hc_sim_new_cell(builder, &code->threshold);
    code->hazard = hc_sim_new_flow(builder, integral, event);
    const HcTerm *total = hc_binary(context, HC_OP_MUL, ways, hc_binary(context, HC_OP_MAX, rate, zero));
    const HcTerm *cases[] = {hc_binary(context, HC_OP_GT, ways, zero), total, zero};
    HC_PUSH(builder->summands, {code->hazard, HC_NONE, 0, hc_apply(context, HC_OP_IF, cases, 3)});
    const HcTerm *due = hc_sim_lower(builder, hc_binary(context, HC_OP_GE, integral, threshold));
    code->due = hc_sim_formula(builder, due, (HcDependent){HC_READ_BY_EVENT, event}).routine;
}

static void compile_rate(HcBuilder *builder, uint32_t event, const HcTerm *rate) {
    HcEventCode *code = &builder->program->events[event];
    rate = hc_sim_lower(builder, rate);
    code->rate = hc_sim_formula(builder, rate, (HcDependent){HC_READ_BY_EVENT, event});
    if (code->rate.flows.count)
        compile_hazard(builder, event, rate);
}

static void compile_event(HcBuilder *builder, uint32_t index) {
    HcSimProgram *program = builder->program;
    const HcEvent *event = &builder->model->events.items[index];
    HcEventCode *code = &program->events[index];
    const HcTerm *weight = hc_sim_resolve(builder, event->weight);
    const HcTerm *lowest = hc_negate(builder->context, hc_apply(builder->context, HC_OP_INFINITY, NULL, 0));
    code->hazard = HC_NONE;
    builder->may_be_urgent[index] = event->kind == HC_URGENT;
    code->jump = hc_sim_compile_jump(builder, &event->jump, index, hc_truth(builder->context, true), event->span);
    code->weight = hc_sim_formula(builder, weight, HC_UNREAD);
    code->priority =
        hc_sim_formula(builder, event->priority ? hc_sim_resolve(builder, event->priority) : lowest, HC_UNREAD);
    program->is_even &= !event->priority && hc_is_integer(weight, 1);
    if (event->kind == HC_STOCHASTIC)
        compile_rate(builder, index, event->rate);
    HcIndices slots = {0};
    hc_event_slots(builder->model, index, &slots);
    HC_EACH (slot, slots)
        hc_sim_depend(program, &program->of_slot[*slot], (HcDependent){HC_READ_BY_EVENT, index});
    free(slots.items);
}

static HcRoutine compile_condition(HcBuilder *builder, const HcTerm *predicate, uint32_t component, size_t location) {
    HcSimProgram *program = builder->program;
    HcDependent dependent = {HC_READ_BY_COMPONENT, component};
    predicate = hc_sim_lower(builder, hc_sim_located(builder, predicate, component, location));
    if (predicate->op != HC_OP_TRUE) {
        program->has_conditions = program->needs_trials = true;
        hc_sim_depend(program, &program->of_slot[component], dependent);
    }
    return hc_sim_formula(builder, predicate, dependent).routine;
}

static const HcTerm *invariant_of(HcBuilder *builder, size_t component, size_t location) {
    const HcTerm *invariant = builder->model->components.items[component].locations.items[location].invariant;
    return hc_sim_located(builder, invariant, component, location);
}

static void compile_location(HcBuilder *builder, uint32_t component, size_t index) {
    HcSimProgram *program = builder->program;
    const HcLocation *location = &builder->model->components.items[component].locations.items[index];
    HcLocationCode *code = &program->locations[component][index];
    code->invariant = compile_condition(builder, location->invariant, component, index);
    code->may_flow = compile_condition(builder, location->rates, component, index);
    code->edges = HC_ARENA_NEW(&program->arena, HcJumpCode, location->edges.count);
    for (size_t i = 0; i < location->edges.count; i++) {
        const HcEdge *edge = &location->edges.items[i];
        code->edges[i] = hc_sim_compile_jump(builder, &edge->jump, edge->event,
                                             invariant_of(builder, component, edge->target), edge->span);
        builder->may_be_urgent[edge->event] |= edge->urgent;
        program->events[edge->event].has_edge_jumps |=
            !hc_step_is_plain(&(HcStep){edge->event, &(HcMove){component, edge}, 1});
        program->needs_trials |= edge->jump.resets.count > 0; /* a partner's may disagree */
    }
}

static void index_invariants(HcBuilder *builder) {
    const HcModel *model = builder->model;
    HcTerms leaves = {0};
    for (size_t c = 0; c < model->components.count; c++)
        for (size_t l = 0; l < model->components.items[c].locations.count; l++) {
            const HcTerm *invariant = invariant_of(builder, c, l);
            leaves.count = 0;
            hc_collect(invariant, HC_OP_VARIABLE, &leaves);
            HC_EACH (leaf, leaves) {
                uint32_t variable = hc_find_variable(model, (*leaf)->symbol);
                if (variable != HC_NONE)
                    HC_ARENA_PUSH(&builder->program->arena, builder->invariants_of[variable], invariant->id);
            }
        }
    for (HcIndices *ids = builder->invariants_of; ids < builder->invariants_of + model->variables.count; ids++)
        ids->count = hc_indices_unique(ids->items, ids->count);
    free(leaves.items);
}

static void watch_urgent_landings(HcBuilder *builder) {
    const HcModel *model = builder->model;
    index_invariants(builder);
    for (size_t e = 0; e < model->events.count; e++)
        if (builder->may_be_urgent[e])
            hc_sim_watch_landing(builder, &builder->program->events[e].jump);
    for (size_t c = 0; c < model->components.count; c++)
        for (size_t l = 0; l < model->components.items[c].locations.count; l++) {
            const HcLocation *location = &model->components.items[c].locations.items[l];
            for (size_t i = 0; i < location->edges.count; i++)
                if (builder->may_be_urgent[location->edges.items[i].event])
                    hc_sim_watch_landing(builder, &builder->program->locations[c][l].edges[i]);
        }
}

static void find_at_cells(HcBuilder *builder, size_t component, size_t index) {
    const HcLocation *location = &builder->model->components.items[component].locations.items[index];
    HcSymbol names[] = {location->name, location->process, hc_sim_location_symbol(builder->context, component, index)};
    for (size_t i = 0; i < HC_COUNT(names); i++) {
        uint32_t cell = hc_map_get(&builder->at_cells, names[i]);
        if (cell != HC_NONE)
            HC_ARENA_PUSH(&builder->program->arena, builder->program->locations[component][index].at_cells, cell);
    }
}

static void compile_outputs(HcBuilder *builder, const HcSimRequest *request) {
    HcSimProgram *program = builder->program;
    const HcTerm *watch = request->watch ? request->watch : hc_truth(builder->context, false);
    program->watch = hc_sim_formula(builder, hc_sim_lower(builder, watch), HC_UNREAD).routine;
    for (size_t v = 0; v < builder->model->variables.count; v++)
        program->variables[v] =
            hc_sim_formula(builder, hc_sim_resolve(builder, hc_variable_term(builder->model, v)), HC_UNREAD);
    const HcTerm **terms = HC_ARENA_NEW(&program->arena, const HcTerm *, request->column_count);
    HcIndices *flows = &program->columns.flows;
    for (size_t i = 0; i < request->column_count; i++) {
        terms[i] = hc_sim_resolve(builder, request->columns[i]);
        hc_sim_note_reads(builder, terms[i], HC_UNREAD, flows);
        HC_ARENA_PUSH(&program->arena, program->column_registers, 0);
    }
    flows->count = hc_indices_unique(flows->items, flows->count);
    program->columns.routine =
        hc_code_compile_all(&program->code, terms, request->column_count, program->column_registers.items);
}

static HcSimProgram *new_program(const HcModel *model) {
    HcSimProgram *program = HC_NEW(HcSimProgram, 1);
    HcArena *arena = &program->arena;
    program->model = model;
    program->is_even = true;
    hc_code_init(&program->code, model);
    program->events = HC_ARENA_NEW(arena, HcEventCode, model->events.count);
    program->of_slot = HC_ARENA_NEW(arena, HcDependents, hc_slot_count(model));
    program->flow_of = HC_ARENA_NEW(arena, uint32_t, model->variables.count);
    program->given = HC_ARENA_NEW(arena, uint32_t, model->variables.count);
    memset(program->given, 0xff, model->variables.count * sizeof(uint32_t));
    program->variables = HC_ARENA_NEW(arena, HcFormula, model->variables.count);
    program->locations = HC_ARENA_NEW(arena, HcLocationCode *, model->components.count);
    for (size_t c = 0; c < model->components.count; c++)
        program->locations[c] = HC_ARENA_NEW(arena, HcLocationCode, model->components.items[c].locations.count);
    return program;
}

static void build(HcBuilder *builder, const HcSimRequest *request) {
    const HcModel *model = builder->model;
    HcSimProgram *program = builder->program;
    hc_sim_lower_flows(builder);
    for (uint32_t e = 0; e < model->events.count; e++)
        compile_event(builder, e);
    for (uint32_t c = 0; c < model->components.count; c++)
        for (size_t l = 0; l < model->components.items[c].locations.count; l++)
            compile_location(builder, c, l);
    if (program->has_conditions)
        watch_urgent_landings(builder);
    compile_outputs(builder, request);
    hc_sim_sort_flows(builder);
    for (size_t c = 0; builder->at_cells.values.count && c < model->components.count; c++)
        for (size_t l = 0; l < model->components.items[c].locations.count; l++)
            find_at_cells(builder, c, l);
    while (program->of_cell.count < program->code.registers.count)
        HC_ARENA_PUSH(&program->arena, program->of_cell, {0});
}

HcSimProgram *hc_sim_compile(const HcModel *model, const HcSimRequest *request) {
    HcBuilder builder = {.program = new_program(model), .model = model, .context = model->context};
    builder.is_input = HC_ARENA_NEW(&builder.program->arena, bool, model->variables.count);
    builder.invariants_of = HC_ARENA_NEW(&builder.program->arena, HcIndices, model->variables.count);
    builder.may_be_urgent = HC_ARENA_NEW(&builder.program->arena, bool, model->events.count);
    for (size_t v = 0; v < model->variables.count; v++)
        builder.is_input[v] = hc_sim_is_input(model, v);
    hc_sim_declare_flows(&builder);
    hc_sim_choose_free_values(&builder, request->steerable);
    if (!builder.failed)
        build(&builder, request);
    hc_map_clear(&builder.flow_of_leaf);
    hc_map_clear(&builder.chosen);
    hc_map_clear(&builder.at_cells);
    hc_tuples_clear(&builder.atom_keys);
    free(builder.atom_values.items);
    free(builder.flow_leaves.items);
    free(builder.summands.items);
    if (!builder.failed)
        return builder.program;
    hc_sim_program_free(builder.program);
    return NULL;
}

void hc_sim_program_free(HcSimProgram *program) {
    if (!program)
        return;
    hc_code_clear(&program->code);
    hc_arena_clear(&program->arena);
    free(program);
}
