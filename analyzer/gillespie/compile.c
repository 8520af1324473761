/* From the actions of a model to a program: rates, changes, and the dependency graph. */
#include "program.h"

#include "internal/semantics.h"

typedef struct {
    HcGillespieProgram *program;
    const HcModel *model;
    const HcSimStart *start;
    HcChain chain;
    HcMap unknowns; /* from the leaf of each unknown parameter to its value in this run */
    bool *whole;    /* by variable: it stays a whole number within its domain */
} Compiler;

static const HcTerm *state_leaf(const HcModel *model, size_t component, size_t location) {
    HcContext *context = model->context;
    return hc_leaf(context, HC_OP_AT,
                   hc_symbol(context, hc_arena_format(&context->arena, "%zu#%zu", component, location)));
}

static uint32_t state_register(HcGillespieProgram *program, uint32_t agent, size_t location) {
    if (agent == HC_NONE || program->model->components.items[agent].locations.count == 1)
        return program->one;
    return hc_code_leaf(&program->code, state_leaf(program->model, agent, location));
}

static const HcTerm *place_by_states(void *user, const HcTerm *term) {
    const HcModel *model = user;
    if (term->op != HC_OP_AT)
        return term->has & HC_HAS_AT ? NULL : term;
    HcTerms states = {0};
    for (size_t i = 0; i < model->components.count; i++) {
        const HcComponent *component = &model->components.items[i];
        HC_EACH (location, component->locations)
            if (location->name == term->symbol || location->process == term->symbol)
                HC_PUSH(states, component->locations.count == 1
                                    ? hc_truth(model->context, true)
                                    : state_leaf(model, i, location - component->locations.items));
    }
    return hc_apply_all(model->context, HC_OP_OR, &states);
}

/* Over variables and states alone. */
static const HcTerm *closed(const Compiler *compiler, const HcTerm *term) {
    HcContext *context = compiler->model->context;
    term = hc_substitute(context, hc_ground(compiler->model, term), &compiler->unknowns);
    return hc_gillespie_whole_comparisons(context, hc_rewrite(context, term, place_by_states, (void *)compiler->model));
}

static void fix_unknowns(Compiler *compiler) {
    mpq_t value;
    mpq_init(value);
    for (size_t i = 0; i < compiler->model->parameters.count; i++) {
        const HcParameter *parameter = &compiler->model->parameters.items[i];
        if (!hc_parameter_is_unknown(parameter))
            continue;
        mpq_set_d(value, isfinite(compiler->start->parameters[i]) ? compiler->start->parameters[i] : 0);
        hc_map_put(&compiler->unknowns, parameter->ground->id, hc_number(compiler->model->context, value)->id);
    }
    mpq_clear(value);
}

/* NaN unless the update adds a constant. */
static double amount_of(const Compiler *compiler, const HcBinding *update) {
    return hc_code_constant(compiler->model, closed(compiler, hc_chain_increment(compiler->model, update)));
}

static void find_whole_variables(Compiler *compiler) {
    const HcModel *model = compiler->model;
    for (size_t i = 0; i < model->variables.count; i++) {
        HcRange domain = model->variables.items[i].domain;
        double value = compiler->start->variables[i];
        compiler->whole[i] = hc_gillespie_is_whole(value) &&
                             (!domain.low || value >= hc_code_constant(model, closed(compiler, domain.low))) &&
                             (!domain.high || value <= hc_code_constant(model, closed(compiler, domain.high)));
    }
    HC_EACH (event, model->events)
        HC_EACH (update, event->jump.resets)
            compiler->whole[update->variable] &= hc_gillespie_is_whole(amount_of(compiler, update));
}

static void add_updates(Compiler *compiler, const HcChainAction *action, HcFiring *firing) {
    HcGillespieProgram *program = compiler->program;
    HC_EACH (update, compiler->model->events.items[action->event].jump.resets) {
        double amount = amount_of(compiler, update);
        if (!isfinite(amount))
            HC_ARENA_PUSH(&program->arena, firing->assignments,
                          {update->variable, hc_code_compile(&program->code, closed(compiler, update->term))});
        else if (amount != 0)
            HC_ARENA_PUSH(&program->arena, firing->changes, {update->variable, amount});
    }
    program->most_assignments = HC_MAX(program->most_assignments, firing->assignments.count);
    if (action->source == action->target)
        return;
    HC_ARENA_PUSH(&program->arena, firing->changes, {firing->state, -1});
    HC_ARENA_PUSH(&program->arena, firing->changes, {state_register(program, action->agent, action->target), 1});
}

/* A heap array. */
static HcIndices variables_read(const HcModel *model, const HcEvent *event) {
    HcIndices reads = {0};
    hc_term_variables(model, event->rate, &reads);
    hc_term_variables(model, event->jump.guard, &reads);
    return reads;
}

/* A product stands in for the guard too, so on whole populations it must be zero wherever that fails. */
static const HcProduct *product_of(Compiler *compiler, const HcEvent *event, uint32_t state) {
    HcIndices reads = variables_read(compiler->model, event);
    bool whole = true;
    HC_EACH (variable, reads)
        whole &= compiler->whole[*variable];
    free(reads.items);
    if (!whole || !hc_chain_guard_is_idle(compiler->model, event))
        return NULL;
    return hc_gillespie_product(compiler->program, closed(compiler, event->rate), state);
}

static void add_action(Compiler *compiler, size_t index) {
    HcGillespieProgram *program = compiler->program;
    const HcChainAction *action = &compiler->chain.actions.items[index];
    const HcEvent *event = &compiler->model->events.items[action->event];
    HcFiring firing = {.event = action->event, .state = state_register(program, action->agent, action->source)};
    firing.product = product_of(compiler, event, firing.state);
    firing.guard = hc_code_compile(&program->code, closed(compiler, event->jump.guard));
    firing.rate = hc_code_compile(&program->code, closed(compiler, event->rate));
    add_updates(compiler, action, &firing);
    HC_ARENA_PUSH(&program->arena, program->actions, firing);
}

static void add_request(Compiler *compiler, const HcSimRequest *request) {
    HcGillespieProgram *program = compiler->program;
    const HcTerm **terms = HC_ARENA_NEW(&program->arena, const HcTerm *, request->column_count);
    for (size_t i = 0; i < request->column_count; i++)
        terms[i] = closed(compiler, request->columns[i]);
    program->column_count = request->column_count;
    program->column_registers = HC_ARENA_NEW(&program->arena, uint32_t, request->column_count);
    program->columns = hc_code_compile_all(&program->code, terms, request->column_count, program->column_registers);
    program->watched = request->watch != NULL;
    if (request->watch)
        program->watch = hc_code_compile(&program->code, closed(compiler, request->watch));
}

static void add_start(Compiler *compiler) {
    HcGillespieProgram *program = compiler->program;
    const HcModel *model = compiler->model;
    HcIndices occupied = {0};
    for (size_t i = 0; i < model->components.count; i++)
        HC_PUSH(occupied, state_register(program, i, compiler->start->mode[i]));
    program->start = hc_code_registers(&program->code);
    HC_EACH (state, occupied)
        program->start[*state] = 1;
    free(occupied.items);
    for (size_t i = 0; i < model->variables.count; i++) {
        program->start[i] = compiler->start->variables[i];
        if (model->flow_slots[i].count)
            HC_ARENA_PUSH(&program->arena, program->slopes,
                          {i, hc_code_constant(model, hc_mode_flow(model, compiler->start->mode, i))});
    }
}

static HcMassAction mass_action_of(const HcGillespieProgram *program, const HcProduct *product) {
    HcMassAction law = {
        product ? product->coefficient : 0, {program->one, program->one, program->one}, product != NULL};
    for (size_t i = 0; law.plain && i < product->count; i++) {
        const HcAffine *factor = &product->factors[i];
        law.plain = factor->offset == 0 && factor->terms.count == 1 && factor->terms.items[0].amount == 1;
        law.factors[i] = law.plain ? factor->terms.items[0].target : program->one;
    }
    return law;
}

/* The graph goes through the registers, so its size is that of the program even where all actions share one. */
static void add_dependencies(HcGillespieProgram *program) {
    program->readers = HC_ARENA_NEW(&program->arena, HcIndices, program->code.registers.count);
    program->mass_action = HC_ARENA_NEW(&program->arena, HcMassAction, program->actions.count);
    for (size_t i = 0; i < program->actions.count; i++) {
        const HcFiring *firing = &program->actions.items[i];
        HcIndices reads = variables_read(program->model, &program->model->events.items[firing->event]);
        HC_PUSH(reads, firing->state);
        HC_EACH (read, reads)
            HC_ARENA_PUSH(&program->arena, program->readers[*read], i);
        free(reads.items);
        program->mass_action[i] = mass_action_of(program, firing->product);
    }
}

/* Lists that grew lie far apart, with room to spare. Side by side, those of thousands of actions fit in the cache. */
static void pack_lists(HcGillespieProgram *program) {
    HC_EACH (firing, program->actions)
        firing->changes.items =
            hc_arena_copy(&program->arena, firing->changes.items, firing->changes.count, sizeof(HcChange));
    for (size_t i = 0; i < program->code.registers.count; i++) {
        HcIndices *readers = &program->readers[i];
        readers->items = hc_arena_copy(&program->arena, readers->items, readers->count, sizeof(uint32_t));
    }
}

HcGillespieProgram *hc_gillespie_compile(const HcModel *model, const HcSimRequest *request, const HcSimStart *start) {
    HcGillespieProgram *program = HC_NEW(HcGillespieProgram, 1);
    Compiler compiler = {program, model, start, hc_chain_of(model), .whole = HC_NEW(bool, model->variables.count)};
    program->model = model;
    hc_code_init(&program->code, model);
    program->one = hc_code_compile(&program->code, hc_integer(model->context, 1)).result;
    fix_unknowns(&compiler);
    find_whole_variables(&compiler);
    for (size_t i = 0; i < compiler.chain.actions.count; i++)
        add_action(&compiler, i);
    add_request(&compiler, request);
    add_start(&compiler);
    add_dependencies(program);
    pack_lists(program);
    hc_gillespie_ziggurat_init(&program->ziggurat);
    program->dense = hc_gillespie_dense_new(program);
    hc_map_clear(&compiler.unknowns);
    free(compiler.whole);
    return program;
}

void hc_gillespie_program_free(HcGillespieProgram *program) {
    if (!program)
        return;
    hc_code_clear(&program->code);
    hc_arena_clear(&program->arena);
    free(program->start);
    free(program);
}

bool hc_gillespie_is_dense(const HcGillespieProgram *program) {
    return program->dense != NULL;
}
