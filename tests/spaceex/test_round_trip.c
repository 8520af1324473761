/* Export, import and simulate must give the run of the original. */
#include "tests/spaceex/examples.h"

#include "internal/simulate.h"

#include <math.h>

enum { SAMPLES = 41, MAX_COLUMNS = 16, SEEDS = 12, RANDOM_MODELS = 150 };
#define TOLERANCE 1e-6

typedef struct {
    size_t columns, samples;
    double values[SAMPLES][MAX_COLUMNS];
    size_t events; /* but for the silent ones that the export adds */
    const HcModel *model;
    bool finished;
    const char *reason;
} Trace;

static bool keep_sample(void *user, uint64_t index, double time, const double *columns) {
    (void)time;
    Trace *trace = user;
    memcpy(trace->values[index], columns, trace->columns * sizeof *columns);
    trace->samples = index + 1;
    return true;
}

static bool count_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    (void)simulator;
    Trace *trace = user;
    trace->events += strcmp(hc_event_name(trace->model, event->step->event), "tau") != 0;
    return true;
}

/* An export keeps the order of the variables. */
static Trace trace_of(const HcModel *model, double until, uint64_t seed) {
    Trace trace = {.columns = HC_MIN(model->variables.count, MAX_COLUMNS), .model = model};
    const HcTerm *columns[MAX_COLUMNS];
    for (size_t i = 0; i < trace.columns; i++)
        columns[i] = hc_variable_term(model, i);
    HcSimSettings settings;
    hc_set_option(model->context, "until", test_format("%g", until));
    hc_set_option(model->context, "step", test_format("%g", until / (SAMPLES - 1)));
    REQUIRE(hc_sim_settings_from_options(&settings, model));
    settings.seed = seed;
    settings.on_sample = keep_sample;
    settings.on_event = count_event;
    settings.user = &trace;
    HcSimProgram *program = hc_sim_compile(model, &(HcSimRequest){columns, trace.columns});
    REQUIRE(program);
    HcSimulator *simulator = hc_sim_new(program);
    HcSimResult result = hc_sim_run(simulator, &settings);
    trace.finished = result.end == HC_SIM_FINISHED;
    trace.reason = test_format("%s", result.reason ? result.reason : "finished");
    hc_sim_free(simulator);
    hc_sim_program_free(program);
    return trace;
}

static bool agree(const Trace *a, const Trace *b) {
    bool same = a->finished && b->finished && a->samples == b->samples && a->events == b->events;
    for (size_t i = 0; same && i < a->samples; i++)
        for (size_t j = 0; j < a->columns; j++)
            same &= fabs(a->values[i][j] - b->values[i][j]) <= TOLERANCE * fmax(1, fabs(a->values[i][j]));
    return same;
}

/* False, checking nothing, where the original stops early or depends on chance. */
static bool check_round_trip(const HcModel *model, double until, const char *label) {
    Trace original = trace_of(model, until, 1);
    for (uint64_t seed = 2; seed <= SEEDS; seed++) {
        Trace other = trace_of(model, until, seed);
        if (!agree(&original, &other))
            return false;
    }
    REQUIRE(hc_export(model, NULL, test_path("trip.xml")) == HC_YES);
    Trace copy = trace_of(test_load(model->context, test_path("trip.xml")), until, 1);
    CHECK_THAT(agree(&original, &copy), "%s\n%zu events became %zu; %s", label, original.events, copy.events,
               copy.reason);
    return true;
}

TEST(spaceex_round_trip_of_the_examples) {
    static const struct {
        const char *path;
        double until;
    } cases[] = {
        {"models/ball.hype", 1.48},
        {"models/protein.hype", 400},
        {"models/protein-leaky.hype", 400},
        {"models/protein-merged.hype", 400},
        {"models/protein-unrolled.hype", 400},
        {"models/repressilator.hype", 3000},
        {"models/tanks.hype", 2.8},
        {"models/thermostat.hype", 40},
        {"models/train-gate.hype", 132.4},
        {"tests/conformance/exports/guards.hype", 20.4},
        {"tests/conformance/exports/ranges.hype", 2.04},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_THAT(check_round_trip(test_load(test_context(), cases[i].path), cases[i].until, cases[i].path),
                   "%s has no one run", cases[i].path);
}

static void exports_or_is_refused(const char *path) {
    TestRun run = RUN("export %s -o %s --max-modes 200", path, test_path("any.xml"));
    if (run.status == HC_YES)
        CHECK(test_load(test_context(), test_path("any.xml"))->variables.count > 0);
    else
        CHECK_THAT(strstr(run.err, "error: SpaceEx has no") || strstr(run.err, "--max-modes"), "%s: %s", path, run.err);
}

TEST(spaceex_every_example_exports_or_says_what_spaceex_lacks) {
    for_each_example(exports_or_is_refused);
}

static const char *pick(uint64_t *seed, const char *const *words, uint32_t count) {
    return words[test_random(seed, count)];
}
#define PICK(seed, ...) pick(seed, (const char *[]){__VA_ARGS__}, HC_COUNT(((const char *[]){__VA_ARGS__})))

/* Few thresholds, which the resets and initial values of x hit exactly. Those of y miss them: where two variables sit
 * on thresholds as a strict guard is crossed, the export allows either side. */
static const char *random_comparison(uint64_t *seed) {
    const char *side = PICK(seed, "x", "x", "y", "y", "n"), *sign = PICK(seed, "<", "<=", "==", ">=", ">");
    return test_format("%s %s %s", side, sign, PICK(seed, "-1", "0", "p", "2"));
}

static void add_random_event(HcText *text, uint64_t *seed, size_t index) {
    hc_text_format(text, "event e%zu when %s", index, random_comparison(seed));
    const char *junction = PICK(seed, NULL, "and", "or");
    if (junction)
        hc_text_format(text, " %s %s", junction, random_comparison(seed));
    hc_text_format(text, "%s;\n",
                   PICK(seed, "", "", "", " do x := 0", " do x := p", " do n := 2 - n",
                        " do x := y / 7 + 0.11, y := 0.23 - x / 3"));
}

static const char *random_model(uint64_t *seed) {
    enum { EVENTS = 4 };
    HcText text = {0};
    hc_text_format(&text, "param p = 1; var x = %s, n = 0;", PICK(seed, "0", "p", "0.37"));
    hc_text_format(&text, "var y = %s; type one = 1; type pull(V) = 3.3 - V; influence x1 -> x, y1 -> y;\n",
                   PICK(seed, "0.13", "2.21", "-0.59"));
    for (size_t i = 0; i < EVENTS; i++)
        add_random_event(&text, seed, i);
    for (const char *name = "xy"; *name; name++) {
        hc_text_format(&text, "F%1$c = init:(%1$c1, %2$s, one).F%1$c", *name, *name == 'x' ? "1.0137" : "0.7321");
        for (size_t i = 0; i < EVENTS; i++) {
            const char *type = test_random(seed, 5) ? "one" : test_format("pull(%c)", *name);
            hc_text_format(&text, " + e%zu:(%c1, %s%u, %s).F%c", i, *name,
                           PICK(seed, "0.6", "1.1", "-0.8", "-1.3", "0*"), 101 + test_random(seed, 800), type, *name);
        }
        hc_text_add(&text, ";\n");
    }
    hc_text_format(&text, "%s; system (Fx <*> Fy) <*> init.C;",
                   PICK(seed, "C = e0.e1.e2.e3.C", "C = e0.e1.C + e2.e3.C", "C = e0.(e1.C + e2.e3.C)"));
    const char *model = test_format("%s", text.items);
    free(text.items);
    return model;
}

TEST(spaceex_round_trip_of_random_models) {
    uint64_t seed = 1;
    size_t checked = 0;
    HcContext *context = test_context();
    for (size_t i = 0; i < RANDOM_MODELS; i++) {
        const char *text = random_model(&seed);
        checked += check_round_trip(test_model(context, "random.hype", text), 10.28, text);
    }
    CHECK_THAT(checked >= RANDOM_MODELS / 2, "only %zu models have one run", checked);
}
