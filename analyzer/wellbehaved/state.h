/* What urgent events do to a state, straight from the model and in exact arithmetic. The values are terms: numbers
 * give one run, and names give all runs along the same steps at once. */
#ifndef HC_WB_STATE_H
#define HC_WB_STATE_H

#include "internal/wellbehaved.h"

/* The most ways in which urgent events can happen, in a mode or in all. */
#define HC_WB_MAX_STEPS 200000

typedef struct {
    const HcModel *model;
    HcStepper *stepper;
    HcIndices events;    /* those that can be urgent */
    HcIndices guarded;   /* the components that have invariants */
    bool has_priorities; /* or weights that can be 0 */
    HcArena arena;       /* states */
} HcWbMachine;

typedef HC_VEC(HcStep) HcWbSteps;

void hc_wb_machine_init(HcWbMachine *machine, const HcModel *model);
void hc_wb_machine_clear(HcWbMachine *machine);

static inline size_t hc_wb_value_count(const HcModel *model) {
    return model->variables.count + model->parameters.count;
}
/* The name whose value has this index. */
const HcTerm *hc_wb_name(const HcModel *model, size_t index);
bool hc_wb_is_unknown_parameter(const HcModel *model, size_t index);
/* `low <= term <= high`. */
const HcTerm *hc_wb_within(HcContext *context, const HcTerm *term, HcRange range);

/* That each variable is in its domain, and each unknown parameter in its range. */
const HcTerm *hc_wb_admissible(const HcModel *model);

/* A state in which each name stands for itself. */
HcWbState hc_wb_symbolic_state(HcWbMachine *machine, const uint32_t *mode);
HcWbState hc_wb_copy_state(const HcModel *model, HcArena *arena, const HcWbState *state);
/* Adds the slots and the ids of the variables' values to a table. */
uint32_t hc_wb_number_state(const HcModel *model, HcTuples *states, const HcWbState *state);
HcStep hc_wb_copy_step(HcArena *arena, const HcStep *step);
bool hc_wb_same_step(const HcStep *a, const HcStep *b);

const HcTerm *hc_wb_value(const HcModel *model, const HcWbState *state, const HcTerm *term);
const HcTerm *hc_wb_invariant(const HcWbMachine *machine, const HcWbState *state);
bool hc_wb_has_step(HcWbMachine *machine, const uint32_t *mode, const HcStep *step);
/* Appends to a heap array the urgent steps of a mode, whatever their guards. False past HC_WB_MAX_STEPS. */
bool hc_wb_urgent_steps(HcWbMachine *machine, const uint32_t *mode, HcWbSteps *steps, HcArena *arena);
/* Appends to a heap array the variables whose new values a jump leaves open. */
void hc_wb_open_variables(const HcModel *model, const HcJump *jump, HcIndices *variables);

/* Moves the state along a firing, and returns the condition for that, priorities aside. */
const HcTerm *hc_wb_fire(HcWbMachine *machine, HcWbState *state, const HcWbFiring *firing);
/* That the event's weight compares so with 0. */
const HcTerm *hc_wb_weight_is(const HcModel *model, const HcWbState *state, uint32_t event, HcOp op);
/* That one event goes before another: by its priority, or else as the other's weight is 0 and its own is not. */
const HcTerm *hc_wb_outranks(const HcModel *model, const HcWbState *state, uint32_t event, uint32_t other);
/* Moves the state along all the firings, and returns a condition under which the model can do so. */
const HcTerm *hc_wb_run(HcWbMachine *machine, HcWbState *state, const HcWbFirings *firings);

#endif
