/* The checker of witnesses. It shares nothing with the proofs or the search but the meaning of a step: it runs one
 * lap in exact arithmetic, and has Z3 confirm that a lap from anywhere in the set is possible and ends in the set. */
#include "internal/decide.h"
#include "state.h"

static bool is_admissible(const HcModel *model, const HcWbState *state) {
    for (size_t i = 0; i < hc_wb_value_count(model); i++) {
        bool parameter = hc_wb_is_unknown_parameter(model, i);
        if (i >= model->variables.count && !parameter)
            continue;
        HcRange range = parameter ? model->parameters.items[i - model->variables.count].value : (HcRange){0};
        const HcTerm *within = hc_wb_within(model->context, state->values[i], range);
        if ((state->values[i]->has & HC_HAS_UNKNOWNS) || hc_constant_holds(hc_wb_value(model, state, within)) != HC_YES)
            return false;
    }
    return true;
}

/* Z3 takes these functions for total, which would let a set reach beyond where they are defined. */
static bool has_opaque_gaps(const HcTerm *term) {
    static const HcOp partial[] = {HC_OP_LOG,   HC_OP_TAN, HC_OP_ASIN,     HC_OP_ACOS, HC_OP_FACTORIAL,
                                   HC_OP_FAULT, HC_OP_NAN, HC_OP_INFINITY, HC_OP_POW};
    HcTerms found = {0};
    for (size_t i = 0; i < HC_COUNT(partial); i++)
        hc_collect(term, partial[i], &found);
    bool gaps = false;
    HC_EACH (part, found)
        gaps |= (*part)->op != HC_OP_POW || !hc_is_number((*part)->args[1]) ||
                !hc_number_is_integer((*part)->args[1]->value);
    free(found.items);
    return gaps;
}

static bool never_leaves(HcWbMachine *machine, const HcWbWitness *witness) {
    const HcModel *model = machine->model;
    HcContext *context = model->context;
    HcWbState state = hc_wb_symbolic_state(machine, witness->state.mode);
    for (size_t i = model->variables.count; i < hc_wb_value_count(model); i++)
        state.values[i] = witness->state.values[i];
    const HcTerm *inside = hc_wb_value(model, &state, witness->set), *lap = hc_wb_run(machine, &state, &witness->loop);
    const HcTerm *stays = hc_binary(context, HC_OP_AND, lap, hc_wb_value(model, &state, witness->set));
    const HcTerm *escape = hc_binary(context, HC_OP_AND, inside, hc_unary(context, HC_OP_NOT, stays));
    return !has_opaque_gaps(escape) && hc_satisfiable(context, escape, NULL) == HC_NO;
}

bool hc_wb_replay(const HcModel *model, const HcWbWitness *witness) {
    if (witness->loop.count == 0 || !is_admissible(model, &witness->state))
        return false;
    HcWbMachine machine;
    hc_wb_machine_init(&machine, model);
    HcWbState state = hc_wb_copy_state(model, &machine.arena, &witness->state);
    bool good = hc_constant_holds(hc_wb_run(&machine, &state, &witness->loop)) == HC_YES &&
                memcmp(state.mode, witness->state.mode, hc_slot_count(model) * sizeof *state.mode) == 0;
    if (witness->set)
        good = good && hc_constant_holds(hc_wb_value(model, &witness->state, witness->set)) == HC_YES &&
               never_leaves(&machine, witness);
    else
        good = good && memcmp(state.values, witness->state.values, model->variables.count * sizeof *state.values) == 0;
    hc_wb_machine_clear(&machine);
    return good;
}
