/* Both kernels against the master equation, and the rules of sampling. */
#include "tests/semantics/support.h"

#include "analyzer/gillespie/draws.h"
#include "internal/gillespie.h"

#include <math.h>

enum { SIDE = 4, STATES = 2 * SIDE * SIDE, MAX_ACTIONS = 80 };

typedef struct {
    int source, target, dx, dy, rate;
} Action;

/* X and Y lie in [0, 3]. Written to vanish wherever the domain disables the action, a rate is mass action. */
static double factor(int value, int step, bool vanishing) {
    return !vanishing ? 1 : step < 0 ? value : step > 0 ? SIDE - 1 - value : 1;
}

static const char *factor_text(const char *name, int step, bool vanishing) {
    return !vanishing || !step ? "1" : step < 0 ? name : test_format("(3 - %s)", name);
}

static const char *random_program(uint64_t *seed, Action *actions, size_t count, bool vanishing) {
    const char *bodies[2] = {"0", "0"};
    for (size_t i = 0; i < count; i++) {
        Action *action = &actions[i];
        *action = (Action){.source = (int)(i % 2), .target = i == 0 || test_random(seed, 2)};
        action->dx = (int)test_random(seed, 3) - 1;
        action->dy = (int)test_random(seed, 3) - 1;
        action->rate = 1 + (int)test_random(seed, 5);
        bodies[i % 2] = test_format("%s + [* -> X := X + %d, Y := Y + %d]{%d * %s * %s / %zu}.S%d", bodies[i % 2],
                                    action->dx, action->dy, action->rate, factor_text("X", action->dx, vanishing),
                                    factor_text("Y", action->dy, vanishing), count, action->target);
    }
    return test_format("var X = 1, Y = 2; domain X in [0, 3], Y in [0, 3]; S0 = %s; S1 = %s; system S0;", bodies[0],
                       bodies[1]);
}

/* The law at time 1, by Euler's method with steps far finer than the test can tell. */
static void solve_master_equation(const Action *actions, size_t count, bool vanishing, double *law) {
    enum { STEPS = 2000 };
    law[SIDE + 2] = 1;
    for (int step = 0; step < STEPS; step++) {
        double before[STATES];
        memcpy(before, law, sizeof before);
        for (const Action *action = actions; action < actions + count; action++)
            for (int cell = 0; cell < SIDE * SIDE; cell++) {
                int x = cell / SIDE + action->dx, y = cell % SIDE + action->dy,
                    from = action->source * SIDE * SIDE + cell;
                if (x < 0 || y < 0 || x >= SIDE || y >= SIDE)
                    continue;
                double flux = before[from] * action->rate * factor(cell / SIDE, action->dx, vanishing) *
                              factor(cell % SIDE, action->dy, vanishing) / (double)count / STEPS;
                law[from] -= flux;
                law[(action->target * SIDE + x) * SIDE + y] += flux;
            }
    }
}

static bool count_state(void *user, uint64_t index, double time, const double *columns) {
    (void)time;
    ((double *)user)[(int)(columns[0] * SIDE * SIDE + columns[1] * SIDE + columns[2])] += (double)index;
    return true;
}

static void check_law(uint64_t *seed, size_t count, bool vanishing) {
    enum { RUNS = 20000 };
    Action actions[MAX_ACTIONS];
    double law[STATES] = {0}, seen[STATES] = {0};
    HcModel *model = program("semantics=ctmc until=1 step=1", random_program(seed, actions, count, vanishing));
    const HcTerm *columns[] = {hc_read_predicate(model, "test", "at(S1)"), hc_variable_term(model, 0),
                               hc_variable_term(model, 1)};
    HcSimSettings settings;
    REQUIRE(hc_gillespie_applies(model, NULL) && hc_sim_settings_from_options(&settings, model));
    HcGillespieProgram *compiled = hc_gillespie_compile(model, &(HcSimRequest){columns, 3}, &settings.start);
    CHECK_INT(hc_gillespie_is_dense(compiled), vanishing && count <= 32);
    HcGillespie *simulator = hc_gillespie_new(compiled);
    settings.on_sample = count_state;
    settings.user = seen;
    for (settings.run = 0; settings.run < RUNS; settings.run++)
        hc_gillespie_run(simulator, &settings);
    hc_gillespie_free(simulator);
    hc_gillespie_program_free(compiled);
    solve_master_equation(actions, count, vanishing, law);
    for (size_t i = 0; i < STATES; i++)
        CHECK_THAT(fabs(seen[i] - RUNS * law[i]) <= 4.5 * sqrt(RUNS * law[i]) + 2 * (law[i] > 0),
                   "%zu actions, state %zu: %g runs, not %g", count, i, seen[i], RUNS * law[i]);
}

TEST(random_chains_follow_their_master_equation) {
    static const size_t counts[] = {4, 7, 12, 16, 21, 32, 33, MAX_ACTIONS};
    uint64_t seed = 11;
    for (size_t i = 0; i < HC_COUNT(counts); i++)
        check_law(&seed, counts[i], true);
    check_law(&seed, 6, false);
    check_law(&seed, 20, false);
}

TEST(waits_are_exponential_far_into_the_tail) {
    static const double points[] = {0.01, 0.06, 0.3, 1, 2, 4, 7, 7.7, 9};
    double beyond[HC_COUNT(points)] = {0}, total = 0;
    HcZiggurat ziggurat;
    hc_gillespie_ziggurat_init(&ziggurat);
    HcDraws draws = {&ziggurat, hc_random_stream(1, 0)};
    while (total < 3e6) {
        hc_gillespie_draws_renew(&draws);
        total += (double)draws.count;
        for (size_t i = 0; i < draws.count; i++)
            for (size_t p = 0; p < HC_COUNT(points); p++)
                beyond[p] += draws.waits[i] > points[p];
    }
    for (size_t p = 0; p < HC_COUNT(points); p++) {
        double chance = exp(-points[p]);
        CHECK_THAT(fabs(beyond[p] - total * chance) < 4 * sqrt(total * chance * (1 - chance)), "beyond %g", points[p]);
    }
}

TEST(a_sample_counts_the_firings_up_to_its_time) {
    static const char *const rates[] = {"300", "max(X, 1) / max(X, 1) * 300"};
    for (size_t kernel = 0; kernel < HC_COUNT(rates); kernel++) {
        const char *path =
            test_file("count.sccp", test_format("var X = 0; A = [* -> X := X + 1]{%s}.A; system A;", rates[kernel]));
        json_t *run = answer_of("simulate", path, "--until 2 --step 0.01"), *events = test_json_at(run, "events");
        size_t fired = 0;
        for (size_t i = 0; i <= 200; i++) {
            while (test_json_number(json_array_get(events, fired), "time") <= (double)i / 100)
                fired++;
            CHECK_INT(number_at(test_json_at(run, "values.X"), i), fired);
        }
        CHECK(fired > 500);
        CHECK_CONTAINS(RUN("simulate %s --until 2 --step 2", path).out, test_format("\n2,%zu\n", fired));
    }
}

TEST(assignments_are_simultaneous_and_wake_their_readers) {
    const char *path = test_file("swap.sccp", "var X = 1, Y = 5, Z = 0; system [* -> X := Y, Y := X]{100}.0"
                                              "|| [X == 5 -> Z := 10 * X + Y]{100}.0;");
    CHECK_CONTAINS(RUN("simulate %s --until 1 --step 1", path).out, "\n1,5,1,51\n");
}

TEST(a_fraction_keeps_its_guard) {
    const char *path = test_file("half.sccp", "var X = 2.5; A = [* -> X := X - 1]{X}.A; system A;");
    CHECK_CONTAINS(RUN("simulate %s --until 100 --step 100", path).out, "\n100,0.5\n");
}

TEST(a_bound_is_met_exactly) {
    const char *path = test_file("tie.sccp", "var X = 0; A = [0.1 * X <= 0.3 -> X := X + 1]{10}.A; system A;");
    CHECK_CONTAINS(RUN("simulate %s --until 100 --step 100", path).out, "\n100,4\n");
    CHECK_NEAR(test_json_number(answer_of("estimate", path, "--bad '0.1 * X == 0.3' --runs 9"), "probability"), 1, 0);
}

TEST(a_run_that_cannot_go_on_says_why) {
    static const char *const cases[][2] = {
        {"[* -> X := X + 2]{3 - X}", "the rate of 'a' is negative"},
        {"[* -> X := X + 1]{1 / (2 - X)}", "the rate of 'a' is infinite"},
        {"[* -> X := X + 1]{sqrt(1.5 - X)}", "the rate of 'a' is undefined"},
        {"[* -> X := 2 * X + 1]{100}", "'a' gives X no finite value"},
        {"[* -> X := X + 1]{(X + 1)^3 * 1e6}", "time no longer advances"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run =
            RUN("simulate %s", test_file("stop.sccp", test_format("var X = 0; A = a:%s.A; system A;", cases[i][0])));
        CHECK_INT(run.status, HC_UNKNOWN);
        CHECK_CONTAINS(run.out, "time,X\n0,0\n");
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
    CHECK_CONTAINS(RUN("simulate models/circadian.sccp --until 1e9 --timeout 0.05").err, "time limit");
}
