/* The behaviour of a model, one mode at a time. Every analysis goes through here, so none needs the product. */
#ifndef HC_NETWORK_H
#define HC_NETWORK_H

#include "internal/model.h"

typedef struct {
    uint32_t component;
    const HcEdge *edge;
} HcMove;

/* One way in which an event can happen in a mode. Guards play no part in that. */
typedef struct {
    uint32_t event;
    const HcMove *moves;
    size_t move_count;
} HcStep;

/* The step lasts for the call only. Return false to end the enumeration. */
typedef bool HcStepVisitor(void *user, const HcStep *step);

/* Scratch space for enumerating steps; one for each thread, and for each level of nested enumeration. */
typedef struct HcStepper HcStepper;

HcStepper *hc_stepper_new(const HcModel *model);
void hc_stepper_free(HcStepper *stepper);

/* Visits each derivation, so `a.P + a.P` gives two. Those in which two partners change one influence are left out,
 * as Γ is undefined there. Both return false when the visitor did. */
bool hc_event_steps(HcStepper *stepper, const uint32_t *mode, uint32_t event, HcStepVisitor *visit, void *user);
bool hc_mode_steps(HcStepper *stepper, const uint32_t *mode, HcStepVisitor *visit, void *user);

/* Turns a mode into the step's target, in time proportional to the step. */
void hc_step_apply(const HcModel *model, const HcStep *step, uint32_t *mode);
HcEventKind hc_step_kind(const HcModel *model, const HcStep *step);
/* Whether the step's edges add nothing to the condition of its event. */
bool hc_step_is_plain(const HcStep *step);
/* The event's jump and those of the edges together. Where two assign one variable, the guard requires the values to
 * agree. Unless the step is plain this allocates in the context: cache the result. */
HcJump hc_step_jump(const HcModel *model, const HcStep *step);

const HcLocation *hc_mode_location(const HcModel *model, const uint32_t *mode, size_t component);
/* What one slot with this value adds to a variable's derivative. */
const HcTerm *hc_slot_flow(const HcModel *model, size_t slot, uint32_t value, size_t variable);
/* Where the file says so. */
HcSpan hc_slot_flow_span(const HcModel *model, size_t slot, uint32_t value, size_t variable);
/* The derivative of a variable that is neither constrained nor an input. */
const HcTerm *hc_mode_flow(const HcModel *model, const uint32_t *mode, size_t variable);
const HcTerm *hc_mode_invariant(const HcModel *model, const uint32_t *mode);
const HcTerm *hc_mode_rates(const HcModel *model, const uint32_t *mode);
/* Replaces each at() by its truth in the mode. */
const HcTerm *hc_mode_predicate(const HcModel *model, const uint32_t *mode, const HcTerm *predicate);
/* The locations of the components that have more than one: "Con, express.Con". */
const char *hc_mode_name(const HcModel *model, const uint32_t *mode);

/* The number of values that a slot can take. */
size_t hc_slot_size(const HcModel *model, size_t slot);
/* These append to heap arrays and leave them sorted, without repeats. */
void hc_slot_variables(const HcModel *model, size_t slot, HcIndices *variables);
/* The slots that an event can change, which are also all that decide its steps. */
void hc_event_slots(const HcModel *model, size_t event, HcIndices *slots);
void hc_term_variables(const HcModel *model, const HcTerm *term, HcIndices *variables);
/* What the conditions of an event and its edges read, and what their resets write. */
void hc_event_variables(const HcModel *model, size_t event, HcIndices *reads, HcIndices *writes);

/* Whether its derivative is other than 0 in some mode, or is left to rate constraints. */
bool hc_variable_flows(const HcModel *model, size_t variable);
/* By variable: whether time can change it, directly or through resets. */
void hc_mark_moving(const HcModel *model, bool *moving);
bool hc_reads_marked(const HcModel *model, const HcTerm *term, const bool *marked);

/* The edges of a location for one event. */
const HcEdge *hc_location_edges(const HcLocation *location, uint32_t event, size_t *count);

#endif
