/* SBML events, between reading and their automata.
 *
 * When a trigger *rises* from false to true, one execution of its event becomes *pending*. It runs after the delay and
 * after those of higher priority, unless the event is not persistent and the trigger falls first. */
#ifndef HC_SBML_EVENTS_H
#define HC_SBML_EVENTS_H

#include "reader.h"

typedef enum {
    SBML_DIRECT,  /* nothing that matters can happen between the rise and the execution, so they are one edge */
    SBML_SINGLE,  /* at most one execution is ever pending */
    SBML_COUNTED, /* any number are, and all alike */
    SBML_QUEUED,  /* each has its own time or values; there is room for a fixed number */
} SbmlForm;

typedef struct {
    SbmlSymbol *target;
    const HcTerm *value;
    HcSpan span;
    bool saved; /* the value is that at the rise, and may have changed since */
} SbmlAssignment;

typedef struct {
    const char *name;
    HcSpan span;
    const HcTerm *trigger, *delay, *priority; /* the last two may be NULL */
    bool starts_true, persistent, values_from_trigger;
    HC_VEC(SbmlAssignment) assignments;
    SbmlForm form;
    bool ranked; /* its trigger must be watched between any two executions at one instant */
} SbmlEvent;

/* Whether the delay is a known number, which is then positive. */
static inline bool hc_sbml_has_fixed_delay(const SbmlReader *reader, const SbmlEvent *event) {
    return event->delay && hc_is_number(hc_ground(reader->model, event->delay));
}

/* Sets `form`, `ranked` and `saved`. */
void hc_sbml_plan_events(SbmlReader *reader, SbmlEvent *events, size_t count);
/* Adds one component and returns its first location. `top` outranks the priority of every execution. */
uint32_t hc_sbml_add_automaton(SbmlReader *reader, const SbmlEvent *event, const HcTerm *top);

#endif
