/* The reset kernel in one state: --from. What the description leaves out is as in the model's start. */
#include "prover.h"

enum { DEFAULT_MAX_SEQUENCES = 10000, KERNEL_EFFORT = 8000000 };

static bool is_point(const HcModel *model, HcRange range) {
    return range.low && range.high && hc_ground_normal(model, range.low) == hc_ground_normal(model, range.high);
}

HcWbState hc_wb_start_state(HcWbProver *prover, const uint32_t *mode) {
    const HcModel *model = prover->model;
    HcWbState state = hc_wb_symbolic_state(&prover->machine, mode);
    for (size_t i = 0; i < model->variables.count; i++)
        if (is_point(model, model->variables.items[i].initial))
            state.values[i] = hc_ground_normal(model, model->variables.items[i].initial.low);
    return state;
}

bool hc_wb_assume(HcWbProver *prover, const HcWbState *state, const HcTerm *constraint) {
    const HcModel *model = prover->model;
    HcTerms parts = {0};
    for (size_t i = 0; i < hc_wb_value_count(model); i++) {
        bool variable = i < model->variables.count;
        if (state->values[i] == hc_wb_name(model, i) && (variable || hc_wb_is_unknown_parameter(model, i)))
            HC_PUSH(parts, hc_wb_within(model->context, state->values[i],
                                        variable ? model->variables.items[i].initial
                                                 : model->parameters.items[i - model->variables.count].value));
    }
    HC_PUSH(parts, hc_wb_value(model, state, constraint));
    HC_PUSH(parts, hc_wb_invariant(&prover->machine, state));
    prover->assumed = hc_ground(model, hc_apply_all(model->context, HC_OP_AND, &parts));
    return hc_wb_solve(prover, prover->assumed, NULL) != HC_NO;
}

static bool refuse(const HcModel *model, const char *fault, const HcTerm *term) {
    hc_error(model->context, HC_NOWHERE, "--from: '%s' %s", hc_term_text(model->context, term), fault);
    return false;
}

static bool assign(const HcModel *model, HcWbState *state, const HcTerm *equation, HcMap *given) {
    const HcTerm *name = equation->op == HC_OP_EQ ? equation->args[0] : equation;
    if (name->op != HC_OP_VARIABLE && name->op != HC_OP_PARAMETER)
        return refuse(model, "is neither NAME=VALUE nor at(LOCATION)", equation);
    const HcTerm *value = hc_ground_normal(model, equation->args[1]);
    uint32_t index = hc_find_variable(model, name->symbol);
    if (name->op == HC_OP_PARAMETER)
        return refuse(model, "is a parameter; give it a value with --set", name);
    if (value->op == HC_OP_FAULT || (value->has & (HC_HAS_UNKNOWNS | HC_HAS_AT)))
        return refuse(model, "does not give a constant", equation);
    if (hc_map_get(given, index) != HC_NONE)
        return refuse(model, "is given twice", name);
    hc_map_put(given, index, 0);
    state->values[index] = value;
    return true;
}

/* A start if one will do, else the nearest mode with the first start's constraint. Its mode is NULL after an error. */
static HcStart start_where(HcWbProver *prover, const HcTerm *place) {
    const HcModel *model = prover->model;
    HcWbModes modes = {0};
    HC_EACH (start, model->starts)
        if (hc_mode_predicate(model, start->mode, place)->op == HC_OP_TRUE)
            return *start;
    bool complete = hc_wb_list_modes(prover, NULL, &modes);
    HC_EACH (mode, modes)
        if (hc_mode_predicate(model, *mode, place)->op == HC_OP_TRUE)
            return (HcStart){*mode, model->starts.items[0].constraint};
    refuse(model, complete ? "holds in no mode" : "holds in none of the modes that are near enough to the start",
           place);
    return (HcStart){0};
}

/* The conjuncts of a start's constraint that mention no variable which --from gives. */
static const HcTerm *untouched(const HcModel *model, const HcTerm *constraint, const HcMap *given) {
    HcTerms kept = {0};
    for (size_t i = 0; i < (constraint->op == HC_OP_AND ? constraint->arity : 1); i++) {
        const HcTerm *part = constraint->op == HC_OP_AND ? constraint->args[i] : constraint;
        HcIndices variables = {0};
        hc_term_variables(model, part, &variables);
        bool touched = false;
        HC_EACH (variable, variables)
            touched |= hc_map_get(given, *variable) != HC_NONE;
        if (!touched)
            HC_PUSH(kept, part);
        free(variables.items);
    }
    return hc_apply_all(model->context, HC_OP_AND, &kept);
}

static bool read_state(HcWbProver *prover, const HcTerm *from, HcWbState *state) {
    const HcModel *model = prover->model;
    *state = hc_wb_start_state(prover, model->starts.items[0].mode);
    HcTerms places = {0};
    HcMap given = {0};
    bool good = true;
    for (size_t i = 0; good && i < (from->op == HC_OP_AND ? from->arity : from->op != HC_OP_TRUE); i++) {
        const HcTerm *part = from->op == HC_OP_AND ? from->args[i] : from;
        if ((part->has & HC_HAS_AT) && !(part->has & HC_HAS_UNKNOWNS))
            HC_PUSH(places, part);
        else
            good = assign(model, state, part, &given);
    }
    const HcTerm *place = hc_apply_all(prover->context, HC_OP_AND, &places);
    HcStart start = good ? start_where(prover, place) : (HcStart){0};
    state->mode = start.mode;
    good = start.mode && hc_wb_assume(prover, state, untouched(model, start.constraint, &given));
    if (start.mode && !good)
        hc_error(prover->context, HC_NOWHERE, "--from: the state is outside the invariant of its mode, %s",
                 hc_term_text(prover->context, hc_mode_invariant(model, state->mode)));
    hc_map_clear(&given);
    return good;
}

HcStatus hc_wb_kernel(HcWbResult *result, const HcModel *model, const HcTerm *from) {
    HcWbProver prover;
    hc_wb_prover_init(&prover, model);
    prover.effort = KERNEL_EFFORT;
    *result = (HcWbResult){model, HC_WB_FROM, HC_ERROR, prover.machine.events.count};
    HcWbState state;
    if (hc_model_admits(model, HC_PROOF_OF_TERMINATION) && read_state(&prover, from, &state)) {
        result->from = hc_wb_copy_state(model, &model->context->arena, &state);
        size_t max_sequences = hc_option_count(model->context, "max-sequences", DEFAULT_MAX_SEQUENCES);
        result->verdict = hc_wb_search(&prover, &state, max_sequences, result);
    }
    hc_wb_prover_clear(&prover);
    return result->verdict;
}
