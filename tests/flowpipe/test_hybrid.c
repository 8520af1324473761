/* Random hybrid models: with constant flows against the exact method, and with others against the simulator. */
#include "equations.h"

static const char *random_comparison(uint64_t *state) {
    static const char *const sides[] = {"x0", "x1", "x0", "x1", "x0 + x1", "x0 - 2 * x1"};
    static const char *const operators[] = {"<=", ">=", ">=", "<", ">", "=="};
    const char *side = sides[test_random(state, 6)], *operator= operators[test_random(state, 6)];
    return test_format("%s %s %d/10", side, operator,(int) test_random(state, 9) * 5 - 11);
}

static const char *random_predicate(uint64_t *state) {
    const char *first = random_comparison(state), *second = random_comparison(state);
    uint32_t shape = test_random(state, 5);
    return shape < 3 ? first : test_format("%s %s %s", first, shape == 3 ? "and" : "or", second);
}

static const char *random_flow(uint64_t *state, int variable, uint32_t kind) {
    static const char *const extras[] = {"0", "-x%d", "x%d / 2", "x%d^2 / 8"};
    const char *extra = test_format(extras[kind], kind < 2 ? variable : 1 - variable);
    return test_format("%d/2 + %s", (int)test_random(state, 7) - 2, extra);
}

/* Two locations, whose events e0 and e1 lead to each other. */
static const char *random_model(uint64_t *state, uint32_t kind) {
    static const char *const resets[] = {"", "", "do x0 := 0", "do x1 := x0 / 2", "do x0 := x0 - 1, x1 := -x1 / 2"};
    const char *text = test_random(state, 2) ? "var x0 = 0, x1 = 0.5;" : "var x0 = [0, 0.1], x1 = [0.4, 0.5];";
    for (int i = 0; i < 2; i++) {
        const char *guard = random_predicate(state), *reset = resets[test_random(state, 5)];
        const char *before = random_flow(state, i, kind), *after = random_flow(state, i, kind);
        text = test_format("%s\nevent e%d %s when %s %s; type a%d = %s; type b%d = %s; influence i%d -> x%d;", text, i,
                           test_random(state, 4) ? "" : "anytime", guard, reset, i, before, i, after, i, i);
        text = test_format("%s\nP%d = init:(i%d, 1, a%d).P%d + e0:(i%d, 1, b%d).P%d + e1:(i%d, 1, a%d).P%d;", text, i,
                           i, i, i, i, i, i, i, i, i);
    }
    return test_format("%s\nCon = e0.e1.Con; system (P0 <*> P1) <*> init.Con;\nproperty p: always not (%s);\n", text,
                       random_predicate(state));
}

static int model_count(int usual) {
    const char *wanted = getenv("FLOWPIPE_MODELS");
    return wanted ? (int)strtol(wanted, NULL, 10) : usual;
}

TEST(flowpipes_never_contradict_the_exact_method) {
    uint64_t state = 3;
    int decided = 0, count = model_count(20);
    for (int i = 0; i < count; i++) {
        const char *text = random_model(&state, 0), *path = test_file("random.hype", text);
        int exact = RUN("reach %s --horizon 4 --method polyhedra --timeout 0.4", path).status;
        int enclosed = RUN("reach %s --horizon 4 --method flowpipe --timeout 0.4", path).status;
        CHECK_THAT(enclosed == exact || enclosed == 3 || (exact == 3 && enclosed < 2), "%d against %d for\n%s",
                   enclosed, exact, text);
        decided += enclosed == exact && exact < 2;
    }
    CHECK_THAT(decided >= count / 4, "only %d were decided", decided);
}

TEST(simulated_runs_stay_inside_flowpipes) {
    uint64_t state = 4;
    int confirmed = 0, count = model_count(20);
    for (int i = 0; i < count; i++) {
        const char *text = random_model(&state, 1 + i % 3);
        TestRun run = RUN("reach %s --horizon 4 --confirm 6 --timeout 0.4 --json", test_file("random.hype", text));
        CHECK_THAT(run.status < 2 || run.status == 3, "%s\n%s", run.out, text);
        confirmed += test_json_number(run.json, "confirmed.samples") > 0;
    }
    CHECK_THAT(confirmed >= count / 4, "only %d were confirmed", confirmed);
}
