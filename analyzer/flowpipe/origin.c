/* The initial box, and the starts as transitions out of it. */
#include "compile.h"

/* An end that mentions an unknown parameter goes into `constraint`, and the box takes its extreme. */
static HcInterval range_end(const HcModeCompiler *compiler, size_t slot, const HcTerm *end, HcOp op,
                            const HcTerm **constraint) {
    HcSystem *system = compiler->system;
    if (!end)
        return iv_point(op == HC_OP_GE ? -INFINITY : INFINITY);
    end = hc_ground(system->model, end);
    if (end->has & HC_HAS_UNKNOWNS)
        *constraint =
            hc_both(compiler->context, *constraint, hc_binary(compiler->context, op, system->leaves[slot], end));
    HcIntervals scratch = {0};
    HcInterval value = hc_fp_function_value(hc_fp_system_function(system, end), system->initial, &scratch);
    free(scratch.items);
    if (!iv_defined(value))
        compiler->mode->failure = "an initial value may be undefined";
    return iv_defined(value) ? value : HC_ENTIRE;
}

static void declare_range(const HcModeCompiler *compiler, size_t slot, HcRange range, const HcTerm **constraint) {
    HcSystem *system = compiler->system;
    HcOp lower = range.low && range.low == range.high ? HC_OP_EQ : HC_OP_GE;
    HcInterval low = range_end(compiler, slot, range.low, lower, constraint);
    HcInterval high = lower == HC_OP_EQ ? low : range_end(compiler, slot, range.high, HC_OP_LE, constraint);
    system->initial[slot] = (HcInterval){low.low, high.high};
    system->inner[slot] = (HcInterval){low.high, high.low};
}

/* The part of a predicate's conjunction that reads no loose slot. */
static const HcTerm *firm_part(const HcModeCompiler *compiler, const HcTerm *predicate) {
    const HcTerm *firm = hc_truth(compiler->context, true);
    predicate = hc_ground_normal(compiler->system->model, predicate);
    for (size_t i = 0; i < hc_conjunct_count(predicate); i++)
        if (!hc_fp_compile_reads(compiler, hc_conjunct(predicate, i), is_loose))
            firm = hc_both(compiler->context, firm, hc_conjunct(predicate, i));
    return firm;
}

/* A variable that an equation defines must still lie in its range. */
static const HcTerm *range_holds(const HcModeCompiler *compiler, HcRange range, const HcTerm *value) {
    const HcModel *model = compiler->system->model;
    const HcTerm *yes = hc_truth(compiler->context, true);
    return hc_both(compiler->context,
                   range.low ? hc_binary(compiler->context, HC_OP_GE, value, hc_ground(model, range.low)) : yes,
                   range.high ? hc_binary(compiler->context, HC_OP_LE, value, hc_ground(model, range.high)) : yes);
}

static void add_start(const HcModeCompiler *compiler, const HcStart *start, const HcTerm *ranges) {
    HcSystem *system = compiler->system;
    const HcModel *model = system->model;
    HcMap after = {0};
    const HcTerm *guard = hc_fp_compile_solve(
        compiler, hc_both(compiler->context, ranges, hc_ground(model, start->constraint)), is_state, &after);
    for (size_t i = 0; i < after.values.count; i++) {
        HcRange range = model->variables.items[hc_map_get(&system->slot_of, hc_map_key(&after, i))].initial;
        guard =
            hc_both(compiler->context, guard, range_holds(compiler, range, term_of(compiler, after.values.items[i])));
    }
    const HcTerm *invariant = firm_part(compiler, hc_mode_invariant(model, start->mode));
    guard = hc_both(compiler->context, guard, hc_substitute(system->context, invariant, &after));
    HcTransition transition = {HC_NONE, hc_space_add(&system->space, start->mode), .sure = true};
    hc_fp_compile_transitions(compiler, transition, guard, hc_truth(system->context, true), &after);
    hc_map_clear(&after);
}

/* A range may be open at an end that only the constraint or the invariant closes. */
static void narrow_initial_box(const HcModeCompiler *compiler) {
    HcDisjunction guards = {0};
    HC_EACH (transition, compiler->mode->transitions)
        HC_PUSH(guards, transition->guard);
    hc_fp_compile_narrow(compiler, &guards, compiler->system->initial);
    for (size_t i = 0; i < compiler->system->time; i++) /* a start's guard is judged on the narrowed box */
        iv_meet(&compiler->system->inner[i], compiler->system->initial[i]);
    free(guards.items);
}

void hc_fp_system_compile_origin(HcSystem *system) {
    const HcModel *model = system->model;
    HcModeCompiler compiler = {system, system->context, &system->origin};
    const HcTerm *ranges = hc_truth(system->context, true);
    system->origin.invariant = hc_fp_compile_predicate(&compiler, ranges);
    system->initial = HC_ARENA_NEW(&system->arena, HcInterval, system->slots);
    system->inner = HC_ARENA_NEW(&system->arena, HcInterval, system->slots);
    for (size_t i = system->rows; i < system->slots; i++)
        system->initial[i] = system->inner[i] = HC_ENTIRE;
    for (size_t i = model->variables.count; i < system->time; i++)
        declare_range(&compiler, i, model->parameters.items[hc_find_parameter(model, system->leaves[i]->symbol)].value,
                      &ranges);
    const HcTerm **flows = HC_NEW(const HcTerm *, model->variables.count);
    for (size_t i = 0; i < model->variables.count; i++) {
        declare_range(&compiler, i, model->variables.items[i].initial, &ranges);
        flows[i] = hc_integer(system->context, 0);
    }
    hc_fp_system_field(system, &system->origin.field, flows);
    free(flows);
    HC_EACH (start, model->starts)
        add_start(&compiler, start, ranges);
    narrow_initial_box(&compiler);
}
