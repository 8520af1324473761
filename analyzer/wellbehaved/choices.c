/* The urgent steps that can come next in a state, with their exact probabilities. */
#include "prover.h"

typedef struct {
    HcWbProver *prover;
    const HcWbState *state;
    HcWbState scratch;
    HcWbChoices *choices;
} Chooser;

static bool give_up(Chooser *chooser, uint32_t event, const char *what, const HcTerm *term) {
    const HcModel *model = chooser->prover->model;
    HcTerms names = {0};
    hc_collect(term, HC_OP_VARIABLE, &names);
    hc_collect(term, HC_OP_PARAMETER, &names);
    const char *why = names.count
                          ? hc_arena_format(&model->context->arena, "depends on '%s', which has no single value",
                                            hc_term_text(model->context, names.items[0]))
                          : "is undefined, too large or too close to decide exactly";
    chooser->choices->doubt =
        hc_arena_format(&model->context->arena, "the %s of '%s' %s", what, hc_event_name(model, event), why);
    free(names.items);
    return false;
}

/* Decides a predicate that may still have names, if their ranges are enough for that. */
static bool holds(Chooser *chooser, uint32_t event, const char *what, const HcTerm *predicate) {
    HcWbProver *prover = chooser->prover;
    HcStatus status = hc_constant_holds(predicate);
    if (status == HC_UNKNOWN && (predicate->has & HC_HAS_UNKNOWNS)) {
        status = !hc_wb_possible(prover, prover->assumed, predicate) ? HC_NO
                 : hc_wb_implies(prover, prover->assumed, predicate) ? HC_YES
                                                                     : HC_UNKNOWN;
    }
    return status == HC_UNKNOWN ? give_up(chooser, event, what, predicate) : status == HC_YES;
}

/* Leaves the outcome in `scratch`. */
static const HcTerm *try_step(Chooser *chooser, const HcStep *step) {
    const HcModel *model = chooser->prover->model;
    memcpy(chooser->scratch.mode, chooser->state->mode, hc_slot_count(model) * sizeof(uint32_t));
    memcpy(chooser->scratch.values, chooser->state->values, hc_wb_value_count(model) * sizeof(const HcTerm *));
    return hc_wb_fire(&chooser->prover->machine, &chooser->scratch, &(HcWbFiring){*step});
}

static bool is_enabled(Chooser *chooser, const HcStep *step) {
    const HcModel *model = chooser->prover->model;
    HcJump jump = hc_step_jump(model, step);
    if (!holds(chooser, step->event, "guard", hc_wb_value(model, chooser->state, jump.guard)))
        return false;
    if (holds(chooser, step->event, "weight", hc_wb_weight_is(model, chooser->state, step->event, HC_OP_LT))) {
        chooser->choices->doubt = hc_arena_format(&model->context->arena, "the weight of '%s' is negative",
                                                  hc_event_name(model, step->event));
        return false;
    }
    HcIndices open = {0};
    hc_wb_open_variables(model, &jump, &open);
    free(open.items);
    if (open.count) {
        chooser->choices->doubt = hc_arena_format(
            &model->context->arena, "'%s' may pick among many new values, and the model gives them no probabilities",
            hc_event_name(model, step->event));
        return false;
    }
    bool plain = !jump.resets.count && jump.relation->op == HC_OP_TRUE && !chooser->prover->machine.guarded.count;
    return plain || holds(chooser, step->event, "outcome", try_step(chooser, step));
}

/* Adds the step to those of the highest priority so far. */
static void compete(Chooser *chooser, const HcStep *step) {
    const HcModel *model = chooser->prover->model;
    HcWbChoices *choices = chooser->choices;
    uint32_t leader = choices->count ? choices->items[0].step.event : step->event;
    if (holds(chooser, leader, "priority", hc_wb_outranks(model, chooser->state, leader, step->event)))
        return;
    if (holds(chooser, step->event, "priority", hc_wb_outranks(model, chooser->state, step->event, leader)))
        choices->count = 0;
    const HcTerm *weight = hc_wb_value(model, chooser->state, model->events.items[step->event].weight);
    /* Weights of 0 compete only with each other, and then evenly. */
    HC_PUSH(*choices, {*step, hc_is_integer(weight, 0) ? hc_integer(model->context, 1) : weight});
}

/* Moves the choices from `first` to `end`, which are those of one event, down to `*kept`, without repeats. */
static void share_among_outcomes(Chooser *chooser, size_t first, size_t end, size_t *kept) {
    const HcModel *model = chooser->prover->model;
    HcWbChoice *items = chooser->choices->items;
    HcTuples outcomes = {0};
    size_t begin = *kept;
    for (size_t i = first; i < end; i++) {
        if (end - first > 1)
            try_step(chooser, &items[i].step);
        if (end - first == 1 || hc_wb_number_state(model, &outcomes, &chooser->scratch) == *kept - begin)
            items[(*kept)++] = items[i];
    }
    for (size_t i = begin; outcomes.count > 1 && i < *kept; i++)
        items[i].share =
            hc_binary(model->context, HC_OP_DIV, items[i].share, hc_integer(model->context, outcomes.count));
    hc_tuples_clear(&outcomes);
}

static void share_out(Chooser *chooser) {
    HcWbChoices *choices = chooser->choices;
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < choices->count; first = end) {
        while (end < choices->count && choices->items[end].step.event == choices->items[first].step.event)
            end++;
        share_among_outcomes(chooser, first, end, &kept);
    }
    choices->count = kept;
    HcTerms shares = {0};
    HC_EACH (choice, *choices)
        HC_PUSH(shares, choice->share);
    choices->total = hc_apply_all(chooser->prover->context, HC_OP_ADD, &shares);
}

HcWbChoices hc_wb_choices(HcWbProver *prover, const HcWbState *state, HcArena *arena) {
    HcWbChoices choices = {0};
    HcArena scratch = {0};
    HcWbSteps steps = {0};
    Chooser chooser = {prover, state, hc_wb_copy_state(prover->model, &scratch, state), &choices};
    if (!hc_wb_urgent_steps(&prover->machine, state->mode, &steps, &scratch))
        choices.doubt = "urgent events can happen in more than 200,000 ways in one mode";
    HC_EACH (step, steps)
        if (is_enabled(&chooser, step))
            compete(&chooser, step);
    if (choices.doubt && prover->machine.has_priorities)
        choices.count = 0; /* what could not be decided may go first */
    share_out(&chooser);
    HC_EACH (choice, choices)
        choice->step = hc_wb_copy_step(arena, &choice->step);
    prover->effort -= steps.count + hc_slot_count(prover->model) / 16;
    free(steps.items);
    hc_arena_clear(&scratch);
    return choices;
}
