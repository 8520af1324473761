/* The automata against a naive reading of the specification, on random events that disturb each other. Everything
 * happens at whole times and priorities differ, so each model has one run. */
#include "tests/support/test.h"

#include "internal/simulate.h"

#include <sbml/SBMLTypes.h>

enum { MODEL_COUNT = 100, VARIABLES = 3, TIME = VARIABLES, EVENTS = 5, END = 8, MAX_EXECUTIONS = 30 };
enum { NO_DELAY, SHORT_DELAY, LONG_DELAY, VARYING_DELAY, DELAY_KINDS };

/* When `watched` is at least `bound`, or below it: target := 2 - source, or source + 1. */
typedef struct {
    uint32_t watched, bound, target, source, delay;
    bool below, mirrors, starts_true, persistent, values_from_trigger;
} Event;

typedef struct {
    size_t event; /* also its priority */
    long due, value;
} Pending;

typedef struct {
    const Event *events;
    long state[VARIABLES + 1];
    bool was_true[EVENTS];
    Pending pending[EVENTS * MAX_EXECUTIONS];
    size_t pending_count, executions;
} Reference;

static long assigned_value(const Reference *run, const Event *event) {
    return event->mirrors ? 2 - run->state[event->source] : run->state[event->source] + 1;
}

static void drop(Reference *run, size_t place) {
    memmove(&run->pending[place], &run->pending[place + 1], (--run->pending_count - place) * sizeof(Pending));
}

static void watch_triggers(Reference *run) {
    for (size_t i = 0; i < EVENTS; i++) {
        const Event *event = &run->events[i];
        bool holds = (run->state[event->watched] < (long)event->bound) == event->below;
        long delay = event->delay == VARYING_DELAY ? labs(3 - run->state[0]) : (long)event->delay;
        if (holds && !run->was_true[i])
            run->pending[run->pending_count++] = (Pending){i, run->state[TIME] + delay, assigned_value(run, event)};
        for (size_t place = run->pending_count; !holds && !event->persistent && place-- > 0;)
            if (run->pending[place].event == i)
                drop(run, place);
        run->was_true[i] = holds;
    }
}

static bool execute_one(Reference *run) {
    const Pending *best = NULL;
    for (const Pending *next = run->pending; next < run->pending + run->pending_count; next++)
        if (next->due <= run->state[TIME] && (!best || next->event > best->event))
            best = next;
    if (!best)
        return false;
    const Event *event = &run->events[best->event];
    run->state[event->target] = event->values_from_trigger ? best->value : assigned_value(run, event);
    drop(run, best - run->pending);
    return ++run->executions < MAX_EXECUTIONS;
}

static Reference reference_run(const Event *events) {
    Reference run = {.events = events};
    for (size_t i = 0; i < EVENTS; i++)
        run.was_true[i] = events[i].starts_true;
    for (; run.state[TIME] <= END && run.executions < MAX_EXECUTIONS; run.state[TIME]++)
        do
            watch_triggers(&run);
        while (execute_one(&run));
    return run;
}

static Event random_event(uint64_t *seed) {
    Event event = {.watched = test_random(seed, VARIABLES + 1)};
    event.bound = test_random(seed, 3);
    event.target = test_random(seed, VARIABLES);
    event.source = test_random(seed, VARIABLES);
    event.delay = test_random(seed, 2) ? NO_DELAY : test_random(seed, DELAY_KINDS);
    bool *flags[] = {&event.below, &event.mirrors, &event.starts_true, &event.persistent, &event.values_from_trigger};
    for (size_t i = 0; i < HC_COUNT(flags); i++)
        *flags[i] = test_random(seed, 2);
    return event;
}

static const char *mathml(const char *formula) {
    ASTNode_t *tree = SBML_parseL3Formula(formula);
    char *document = writeMathMLToString(tree);
    const char *element = test_format("%s", strstr(document, "<math"));
    free(document);
    ASTNode_free(tree);
    return element;
}

static const char *event_xml(const Event *event, size_t priority) {
    static const char *const names[] = {"x0", "x1", "x2", "time"}, *const truth[] = {"false", "true"};
    static const char *const delays[] = {"0", "1", "2", "abs(3 - x0)"};
    return test_format("<event useValuesFromTriggerTime='%s'><trigger initialValue='%s' persistent='%s'>%s</trigger>"
                       "<priority>%s</priority><delay>%s</delay><listOfEventAssignments>"
                       "<eventAssignment variable='%s'>%s</eventAssignment></listOfEventAssignments></event>",
                       truth[event->values_from_trigger], truth[event->starts_true], truth[event->persistent],
                       mathml(test_format("%s %s %u", names[event->watched], event->below ? "<" : ">=", event->bound)),
                       mathml(test_format("%zu", priority)), mathml(delays[event->delay]), names[event->target],
                       mathml(test_format(event->mirrors ? "2 - %s" : "%s + 1", names[event->source])));
}

static const char *model_xml(const Event *events) {
    const char *parameters = "", *list = "";
    for (int i = 0; i < VARIABLES; i++)
        parameters = test_format("%s<parameter id='x%d' value='0' constant='false'/>", parameters, i);
    for (size_t i = 0; i < EVENTS; i++)
        list = test_format("%s%s", list, event_xml(&events[i], i));
    return test_format("<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'><model>"
                       "<listOfParameters>%s</listOfParameters><listOfEvents>%s</listOfEvents></model></sbml>",
                       parameters, list);
}

static void check_against(const Reference *expected, const char *text, int number) {
    HcContext *context = test_context();
    hc_set_option(context, "max-pending", "12");
    HcModel *model = test_model(context, "random.sbml", text);
    HcSimProgram *program = hc_sim_compile(model, &(HcSimRequest){0});
    HcSimSettings settings = hc_sim_defaults(END + 0.5);
    REQUIRE(program && hc_sim_start(&settings.start, model, 0));
    HcSimulator *simulator = hc_sim_new(program);
    HcSimResult result = hc_sim_run(simulator, &settings);
    CHECK_THAT(result.end == HC_SIM_FINISHED, "model %d: %s", number, result.reason);
    for (int i = 0; i < VARIABLES; i++) {
        uint32_t variable = hc_find_variable(model, hc_symbol(context, test_format("x%d", i)));
        double got = variable == HC_NONE ? 0 : hc_sim_variable(simulator, variable);
        CHECK_THAT(got == (double)expected->state[i], "model %d: x%d is %g, expected %ld", number, i, got,
                   expected->state[i]);
    }
    hc_sim_free(simulator);
    hc_sim_program_free(program);
}

TEST(random_events_run_as_the_specification_says) {
    uint64_t seed = 9;
    for (int number = 0; number < MODEL_COUNT;) {
        Event events[EVENTS];
        for (size_t i = 0; i < EVENTS; i++)
            events[i] = random_event(&seed);
        Reference expected = reference_run(events);
        if (expected.executions >= EVENTS && expected.executions < MAX_EXECUTIONS)
            check_against(&expected, model_xml(events), number++);
    }
}
