/* Has the simulator follow an exact run as a script, and compares its state after each event and at the end. */
#include "search.h"

#include "internal/simulate.h"

#include <math.h>

static const double TOLERANCE = 1e-6, SLACK = 1e-9;

/* What a script cannot say exactly. The simulator holds an input still, where the run moves it along a line, so the
 * input may have to be left to the simulator. And a cue whose instant is also that of a comparison can come before it
 * or, by a rounding error, after it. */
typedef struct {
    enum { ALWAYS, BETWEEN_DELAYS, NEVER } holds_inputs;
    double lateness;
} Reading;

static const Reading readings[] = {{ALWAYS, 0},         {ALWAYS, 4e-16},         {ALWAYS, 2e-14},
                                   {BETWEEN_DELAYS, 0}, {BETWEEN_DELAYS, 2e-14}, {NEVER, 0}};

/* Steps that share their event and target can only be told apart by trying them. */
enum { MAX_ATTEMPTS = 1000 };

typedef struct {
    const HcModel *model;
    const HcReachRun *run;
    HcArena arena;
    double *scales; /* by variable: how large its rounding errors can be, in tolerances */
    HC_VEC(HcSimCue) cues;
    HcIndices jumps; /* the cues that take a step */
    size_t taken;    /* of those */
    uint32_t outcomes;
    bool strayed;
} Script;

static const HcReachState *last_state(const Script *script) {
    return script->run->states.items + script->run->states.count - 1;
}

/* The rate of a variable from a state on, or NaN when no time passes there. */
static double rate_from(const Script *script, const HcReachState *state, size_t variable) {
    HcContext *context = script->model->context;
    const HcReachState *next = state < last_state(script) ? state + 1 : state;
    const HcTerm *rate =
        hc_binary(context, HC_OP_DIV, hc_subtract(context, next->values[variable].exact, state->values[variable].exact),
                  hc_subtract(context, next->time.exact, state->time.exact));
    return hc_is_number(rate) ? hc_number_to_double(rate->value, HC_ROUND_NEAREST) : NAN;
}

/* Cue i leads to state i. */
static void add_cue(Script *script, const HcReachState *state, Reading reading) {
    HC_VEC(HcSimValue) values = {0};
    bool jumped = state->event != HC_NONE,
         waits = state < last_state(script) && state[1].time.exact != state->time.exact;
    bool holds = reading.holds_inputs == ALWAYS || (reading.holds_inputs == BETWEEN_DELAYS && !waits);
    for (uint32_t i = 0; i < script->model->variables.count; i++) {
        const HcVariable *variable = script->model->variables.items + i;
        if (jumped)
            HC_ARENA_PUSH(&script->arena, values, {HC_SIM_NEW_VALUE, i, state->values[i].value});
        if (variable->input)
            HC_ARENA_PUSH(&script->arena, values, {HC_SIM_INPUT, i, holds ? state->values[i].value : NAN});
        if (variable->constrained && (jumped || waits))
            HC_ARENA_PUSH(&script->arena, values, {HC_SIM_DERIVATIVE, i, rate_from(script, state, i)});
    }
    if (jumped)
        HC_ARENA_PUSH(&script->arena, script->jumps, script->cues.count);
    HC_ARENA_PUSH(&script->arena, script->cues,
                  {state->time.value * (1 + reading.lateness), state->event, .mode = state->mode,
                   .values = values.items, .value_count = values.count});
}

static bool agrees(const Script *script, HcSimulator *simulator, const HcReachState *state) {
    for (size_t i = 0; i < script->model->variables.count; i++)
        if (!script->model->variables.items[i].input &&
            !(fabs(hc_sim_variable(simulator, i) - state->values[i].value) <= TOLERANCE * script->scales[i]))
            return false;
    return true;
}

static bool compare_after_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    Script *script = user;
    script->outcomes = event->outcomes;
    script->strayed = !agrees(script, simulator, script->run->states.items + script->jumps.items[script->taken++]);
    return !script->strayed;
}

/* A last cue that never comes keeps the simulator from taking steps of its own. */
static HcSimSettings write_script(Script *script, Reading reading) {
    const HcModel *model = script->model;
    const HcReachRun *run = script->run;
    script->cues.count = script->jumps.count = 0;
    HC_EACH (state, run->states)
        add_cue(script, state, reading);
    HC_ARENA_PUSH(&script->arena, script->cues, {INFINITY, HC_NONE});
    double end = last_state(script)->time.value;
    HcSimSettings settings = hc_sim_defaults(end + SLACK * fmax(end, 1));
    settings.start =
        (HcSimStart){run->states.items[0].mode, HC_ARENA_NEW(&script->arena, double, model->variables.count),
                     HC_ARENA_NEW(&script->arena, double, model->parameters.count)};
    for (size_t i = 0; i < model->variables.count; i++)
        settings.start.variables[i] = run->states.items[0].values[i].value;
    for (size_t i = 0; run->parameters && i < model->parameters.count; i++)
        settings.start.parameters[i] = run->parameters[i].value;
    settings.script = script->cues.items;
    settings.cue_count = script->cues.count;
    settings.slack = SLACK;
    settings.max_jumps += run->states.count;
    settings.on_event = compare_after_event;
    settings.user = script;
    return settings;
}

static const char *follow(Script *script, HcSimulator *simulator, Reading reading) {
    HcSimSettings settings = write_script(script, reading);
    HcSimResult result = {0};
    for (size_t attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        script->taken = 0;
        script->strayed = false;
        result = hc_sim_run(simulator, &settings);
        if (!script->strayed ||
            ++script->cues.items[script->jumps.items[script->taken - 1]].outcome >= script->outcomes)
            break;
    }
    if (!script->strayed && result.cues_taken + 1 == script->cues.count &&
        agrees(script, simulator, last_state(script)))
        return NULL;
    return hc_arena_format(&script->model->context->arena, "the simulator did not follow it (%s)",
                           result.reason && !script->strayed ? result.reason : "its values differ");
}

static void measure_scales(Script *script) {
    script->scales = HC_ARENA_NEW(&script->arena, double, script->model->variables.count);
    for (size_t i = 0; i < script->model->variables.count; i++)
        HC_EACH (state, script->run->states) {
            double speed = fabs(rate_from(script, state, i)) * fmax(last_state(script)->time.value, 1);
            script->scales[i] = fmax(fmax(script->scales[i], 1), fmax(fabs(state->values[i].value), speed));
        }
}

/* Compiling thousands of edges can cost more than the search did. Of a location that the run never enters, only the
 * invariant can matter. The copy lives in the context. */
static const HcModel *without_unvisited_edges(const HcModel *model, const HcReachRun *run) {
    HcArena *arena = &model->context->arena;
    HcModel *copy = hc_arena_copy(arena, model, 1, sizeof *model);
    copy->components.items =
        hc_arena_copy(arena, model->components.items, model->components.count, sizeof(HcComponent));
    for (size_t i = 0; i < model->components.count; i++) {
        HcComponent *component = copy->components.items + i;
        const HcLocation *whole = component->locations.items;
        component->locations.items = hc_arena_copy(arena, whole, component->locations.count, sizeof *whole);
        HC_EACH (location, component->locations) {
            location->edges.count = 0;
            location->rates = hc_truth(model->context, true);
        }
        HC_EACH (state, run->states)
            component->locations.items[state->mode[i]] = whole[state->mode[i]];
    }
    return copy;
}

static bool fits_doubles(const HcModel *model, const HcReachRun *run) {
    bool fits = true;
    HC_EACH (state, run->states) {
        fits &= isfinite(2 * state->time.value);
        for (size_t i = 0; i < model->variables.count; i++)
            fits &= isfinite(state->values[i].value);
    }
    return fits;
}

const char *hc_reach_confirm(const HcModel *model, const HcReachRun *run) {
    if (!fits_doubles(model, run))
        return "its numbers are too large for the simulator";
    HcDiagnosticMark mark = hc_mark_diagnostics(model->context);
    HcSimProgram *program = hc_sim_compile(without_unvisited_edges(model, run), &(HcSimRequest){.steerable = true});
    if (!program)
        return hc_arena_format(&model->context->arena, "the simulator refuses the model (%s)",
                               hc_take_back_diagnostics(mark));
    HcSimulator *simulator = hc_sim_new(program);
    Script script = {model, run};
    measure_scales(&script);
    const char *fault = follow(&script, simulator, readings[0]);
    for (size_t i = 1; fault && i < HC_COUNT(readings); i++)
        fault = follow(&script, simulator, readings[i]) ? fault : NULL;
    hc_sim_free(simulator);
    hc_sim_program_free(program);
    hc_arena_clear(&script.arena);
    return fault;
}
