/* Picks for each event the smallest automaton that has its meaning.
 *
 * An undelayed event waits only for other executions at the same instant, and notices that only if they assign what its
 * trigger or its values read. Two *direct* events are pending only while their triggers hold, so if these exclude each
 * other, neither waits for the other. The direct events are the largest set in which no event can notice its waiting.
 * Cost: the pairs that share a variable, for each event that leaves the set. */
#include "events.h"

#include "internal/decide.h"
#include "internal/network.h"
#include "internal/normal.h"

typedef struct {
    SbmlReader *reader;
    SbmlEvent *events;
    HcIndices *writers; /* for each variable, the events that assign it */
} Plan;

static bool never_pending_together(const Plan *plan, const SbmlEvent *a, const SbmlEvent *b) {
    HcContext *context = plan->reader->context;
    if (a->form != SBML_DIRECT || b->form != SBML_DIRECT)
        return false;
    const HcTerm *both = hc_ground(plan->reader->model, hc_binary(context, HC_OP_AND, a->trigger, b->trigger));
    return hc_sbml_is_finite(both) && hc_satisfiable(context, both, NULL) == HC_NO;
}

typedef enum { OTHERS, RIVALS, ALL } Writers; /* rivals are the others that can run while the event is pending */

static bool is_written(const Plan *plan, const HcTerm *term, const SbmlEvent *event, Writers by) {
    HcIndices reads = {0};
    bool written = false;
    hc_term_variables(plan->reader->model, term, &reads);
    HC_EACH (variable, reads)
        HC_EACH (index, plan->writers[*variable]) {
            const SbmlEvent *writer = &plan->events[*index];
            written = written || by == ALL ||
                      (writer != event && (by == OTHERS || !never_pending_together(plan, event, writer)));
        }
    free(reads.items);
    return written;
}

static bool notices_waiting(const Plan *plan, const SbmlEvent *event) {
    if (event->persistent && is_written(plan, event->trigger, event, RIVALS))
        return true;
    HC_EACH (assignment, event->assignments)
        if (event->values_from_trigger && is_written(plan, assignment->value, event, RIVALS))
            return true;
    return false;
}

/* Whether the predicate holds on one interval of time, whatever else happens. */
static bool is_time_window(const SbmlReader *reader, const HcTerm *predicate) {
    if (!(predicate->has & HC_HAS_VARIABLE))
        return true;
    if (predicate->op == HC_OP_AND) {
        for (size_t i = 0; i < predicate->arity; i++)
            if (!is_time_window(reader, predicate->args[i]))
                return false;
        return true;
    }
    if (!hc_op_is_comparison(predicate->op) || predicate->op == HC_OP_NE || reader->time == HC_NONE)
        return false;
    const HcTerm *gap = hc_subtract(reader->context, predicate->args[0], predicate->args[1]);
    const HcTerm *time = hc_variable_term(reader->model, reader->time);
    HcPolynomial line = {0};
    bool window = hc_linear_of(reader->context, &line, hc_ground_normal(reader->model, gap));
    HC_EACH (monomial, line)
        window &= monomial->product == time || !(monomial->product->has & HC_HAS_VARIABLE);
    hc_polynomial_clear(&line);
    return window;
}

static void plan_waiting(const Plan *plan, SbmlEvent *event) {
    bool rises_again = event->persistent && (event->delay ? !is_time_window(plan->reader, event->trigger)
                                                          : is_written(plan, event->trigger, event, OTHERS));
    bool alike = !event->delay;
    HC_EACH (assignment, event->assignments) {
        assignment->saved = event->values_from_trigger &&
                            (event->delay ? (assignment->value->has & HC_HAS_VARIABLE) != 0
                                          : is_written(plan, assignment->value, event, rises_again ? ALL : OTHERS));
        alike &= !assignment->saved;
    }
    event->form = !rises_again ? SBML_SINGLE : alike ? SBML_COUNTED : SBML_QUEUED;
}

/* Priorities are left out where the order cannot matter, since some analyses and formats have none. */
static bool needs_rank(const Plan *plan, const SbmlEvent *event) {
    Writers writers = event->form == SBML_QUEUED ? ALL : OTHERS;
    bool needed = is_written(plan, event->trigger, event, writers) ||
                  (event->form != SBML_DIRECT && !hc_sbml_has_fixed_delay(plan->reader, event));
    HC_EACH (assignment, event->assignments)
        needed = needed || (assignment->saved && is_written(plan, assignment->value, event, writers));
    return needed;
}

void hc_sbml_plan_events(SbmlReader *reader, SbmlEvent *events, size_t count) {
    HcArena *arena = &reader->context->arena;
    Plan plan = {reader, events, HC_ARENA_NEW(arena, HcIndices, reader->model->variables.count)};
    for (size_t i = 0; i < count; i++) {
        events[i].form = events[i].delay ? SBML_SINGLE : SBML_DIRECT;
        HC_EACH (assignment, events[i].assignments)
            HC_ARENA_PUSH(arena, plan.writers[assignment->target->variable], i);
    }
    for (bool shrunk = true; shrunk;) {
        shrunk = false;
        for (SbmlEvent *event = events; event < events + count; event++)
            if (event->form == SBML_DIRECT && notices_waiting(&plan, event)) {
                event->form = SBML_SINGLE;
                shrunk = true;
            }
    }
    for (SbmlEvent *event = events; event < events + count; event++) {
        if (event->form != SBML_DIRECT)
            plan_waiting(&plan, event);
        event->ranked = needs_rank(&plan, event);
    }
}
