#include "networks.h"

#include "analyzer/pwl/engine.h"

#include <math.h>

static json_t *simulated(const char *arguments) {
    TestRun run = RUN("simulate --json %s", arguments);
    CHECK_THAT(run.status == HC_YES, "%s: exit %d: %s", arguments, run.status, run.err);
    return run.json;
}

/* The smallest or largest value of a column from a row on. */
static double extreme(json_t *run, const char *name, size_t from, double (*pick)(double, double)) {
    json_t *values = test_json_at(run, test_format("values.%s", name));
    double found = NAN;
    for (size_t i = from; i < json_array_size(values); i++)
        found = pick(found, json_number_value(json_array_get(values, i)));
    return found;
}

static void check_stays(json_t *run, const char *name, size_t from, double level) {
    CHECK_NEAR(extreme(run, name, from, fmin) - level, 0, 1e-12);
    CHECK_NEAR(extreme(run, name, from, fmax) - level, 0, 1e-12);
}

TEST(two_genes_slide_to_their_equilibrium) {
    json_t *run = simulated("models/two-genes.pwl --until 3 --step 0.01");
    CHECK_INT(json_array_size(test_json_at(run, "events")), 2);
    CHECK_NEAR(test_json_number(run, "events.0.time"), 0.0495874558, 1e-10);
    CHECK_TEXT(test_json_text(run, "events.0.event"), "x1_falls_to_2");
    CHECK_NEAR(test_json_number(run, "events.1.time"), 0.0993570528, 1e-10);
    CHECK_NEAR(test_json_number(run, "values.x1.2"), 10 * exp(-4.5 * 0.02), 1e-14);
    check_stays(run, "x1", 5, 8);
    check_stays(run, "x2", 10, 8);
    CHECK_INT(json_array_size(test_json_at(run, "nonunique")), 0);
}

TEST(the_implicit_scheme_rests_where_the_explicit_one_chatters) {
    json_t *run = simulated("models/two-genes.pwl --until 3 --step 0.01 --method implicit --dt 0.01 --tau 0.5");
    CHECK_NEAR(test_json_number(run, "values.x1.1"), 10 * (1 - 0.0225) / (1 + 0.0225), 1e-15);
    check_stays(run, "x1", 5, 8);
    check_stays(run, "x2", 10, 8);
    run = simulated("models/two-genes.pwl --until 3 --step 0.01 --method explicit --dt 0.01 --tau 0");
    CHECK_NEAR(test_json_number(run, "values.x1.1"), 10 * (1 - 0.045), 1e-15);
    CHECK(extreme(run, "x1", 200, fmin) < 7.9 && extreme(run, "x2", 200, fmax) > 8.1);
    CHECK(json_array_size(test_json_at(run, "events")) > 100);
}

TEST(the_repressilator_and_irma_have_their_periods) {
    json_t *run = simulated("models/repressilator.pwl --until 500");
    CHECK_NEAR(test_json_number(run, "cycle.period"), 15.1959265427, 1e-10);
    json_t *events = test_json_at(run, "events");
    double low = INFINITY, high = 0;
    for (size_t i = json_array_size(events) - 6; i < json_array_size(events); i++) {
        double time = test_json_number(json_array_get(events, i), "time");
        double x1 = extreme(simulated(test_format("models/repressilator.pwl --until %.15g --step %.15g", time, time)),
                            "x1", 1, fmin);
        low = fmin(low, x1);
        high = fmax(high, x1);
    }
    CHECK_NEAR(low, 0.3646340772, 1e-9);
    CHECK_NEAR(high, 1.893180804, 1e-9);
    CHECK_NEAR(test_json_number(simulated("models/irma.pwl --until 20000"), "cycle.period"), 347.081395, 1e-8);
    run = simulated("models/irma.pwl --until 5000 --step 5000 --set galactose=0");
    check_stays(run, "x2", 1, 3.0 / 400);
    check_stays(run, "x4", 1, 0);
}

TEST(an_even_repressilator_runs_into_a_branch_point) {
    json_t *run = simulated("models/repressilator.pwl --set x1=0 --set x2=0");
    CHECK_INT(json_array_size(test_json_at(run, "nonunique")), 1);
    CHECK_NEAR(test_json_number(run, "nonunique.0.time"), 5 * log(2.4024 / 1.4024), 1e-12);
    CHECK_CONTAINS(test_json_text(run, "nonunique.0.remark"), "spiral away");
    check_stays(run, "x3", 30, 1);
}

TEST(the_oscillator_has_three_continuations) {
    static const char *const methods[] = {"exact", "implicit --dt 0.1"};
    for (size_t i = 0; i < HC_COUNT(methods); i++) {
        json_t *run =
            simulated(test_format("models/oscillator.pwl --until 1000 --step 500 --branches --method %s", methods[i]));
        CHECK_INT(json_array_size(test_json_at(run, "branches")), 3);
        CHECK_NEAR(test_json_number(run, "nonunique.0.state.x1"), 0.78, 0);
        static const double ends[3][2] = {{0, 1}, {1, 4}, {0, 0}};
        for (size_t branch = 0; branch < 3; branch++) {
            check_stays(test_json_at(run, test_format("branches.%zu", branch)), "x1", 2, ends[branch][0]);
            check_stays(test_json_at(run, test_format("branches.%zu", branch)), "x2", 2, ends[branch][1]);
        }
    }
    CHECK_CONTAINS(RUN("simulate models/oscillator.pwl").err, "not unique at time 0, at x1 = 0.78, x2 = 1");
    CHECK_CONTAINS(RUN("simulate models/oscillator.pwl --branches --until 0").out,
                   "time,x1,x2,branch\n0,0.78,1,1\n0,0.78,1,2\n");
}

TEST(crossings_grow_denser_until_the_implicit_scheme_passes_them) {
    json_t *run = simulated("models/oscillator.pwl --until 1000 --prefer above"), *events = test_json_at(run, "events");
    CHECK_INT(json_array_size(test_json_at(run, "handovers")), 1);
    double last = INFINITY;
    for (size_t i = 4; i < 2000; i += 4) {
        double turn = test_json_number(json_array_get(events, i + 4), "time") -
                      test_json_number(json_array_get(events, i), "time");
        CHECK(turn < last);
        last = turn;
    }
}

/* Each gene also represses itself, so the turns shrink geometrically. The clock shows that time goes on. */
TEST(a_run_passes_a_finite_accumulation) {
    const char *path = test_file("zeno.pwl", "var x = 1, y = 0, t = 0; t' = 1;"
                                             "x' = 1 - 2 * above(x, 0) + 2 * (2 * above(y, 0) - 1);"
                                             "y' = 1 - 2 * above(y, 0) - 2 * (2 * above(x, 0) - 1);");
    json_t *run = simulated(test_format("'%s' --until 2 --step 0.001", path));
    /* |x| + |y| falls at rate 2. */
    CHECK_NEAR(fabs(test_json_number(run, "values.x.400")) + fabs(test_json_number(run, "values.y.400")), 0.2, 1e-12);
    check_stays(run, "x", 501, 0);
    check_stays(run, "y", 501, 0);
    CHECK_NEAR(test_json_number(run, "values.t.2000"), 2, 1e-12);
}

TEST(preferences_draw_the_oscillators_portrait) {
    const char *plot = test_path("portrait.svg");
    json_t *run = simulated(test_format("models/oscillator.pwl --until 1000 --step 1000 --prefer slide --plot '%s' "
                                        "--prefer 'below when x1 <= 0.55' --prefer 'above when x1 == 0.4'",
                                        plot));
    CHECK_NEAR(test_json_number(run, "branches.1.events.0.time"), log(0.78 / 0.55) / 0.032, 1e-12);
    CHECK_NEAR(test_json_number(run, "branches.2.events.0.time"), log(0.78 / 0.4) / 0.032, 1e-12);
    check_stays(test_json_at(run, "branches.0"), "x2", 1, 1);
    check_stays(test_json_at(run, "branches.1"), "x2", 1, 0);
    check_stays(test_json_at(run, "branches.2"), "x2", 1, 4);
    static const char *const parts[] = {">thresholds<", ">other starts<", ">stable<", ">unstable<", ">below when x1 "};
    for (size_t i = 0; i < HC_COUNT(parts); i++)
        CHECK_CONTAINS(test_read(plot), parts[i]);
    run = simulated("models/oscillator.pwl --method implicit --dt 0.01 --prefer 'below when x1 <= 0.55'");
    CHECK_NEAR(test_json_number(run, "events.0.time"), log(0.78 / 0.55) / 0.032, 1e-3);
    simulated(test_format("models/irma.pwl --plot '%s'", plot));
    CHECK_CONTAINS(test_read(plot), ">thresholds<");
}

TEST(bad_simulation_options_are_refused) {
    static const char *const cases[][2] = {
        {"two-genes.pwl --tau 2", "from 0 to 1"},
        {"two-genes.pwl --prefer sideways", "--prefer takes"},
        {"two-genes.pwl --prefer 'above when x3 > 1'", "unknown name 'x3'"},
        {"two-genes.pwl --prefer above --branches", "cannot go with"},
        {"two-genes.pwl --method explicit --branches", "no choice"},
        {"protein.hype --method implicit", "are for .pwl"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = RUN("simulate models/%s", cases[i][0]);
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
    TestRun run = RUN("simulate models/two-genes.pwl --method explicit --tau 0 --dt 10 --until 1e5 --json");
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(test_json_text(run.json, "stopped"), "unstable");
}

static double implicit_error(const HcPwl *pwl, const HcSeries *exact, const char *dt) {
    HcPwlSimulation result = PWL_RUN(pwl, "until", "2", "step", "0.1", "method", "implicit", "dt", dt);
    double error = 0;
    for (size_t i = 0; i < result.runs.items[0].series.rows.count && i < exact->rows.count; i++)
        error = fmax(error, fabs(result.runs.items[0].series.rows.items[i] - exact->rows.items[i]));
    hc_pwl_simulation_clear(&result);
    return error;
}

TEST(the_implicit_scheme_converges_to_the_closed_form) {
    static const char *const steps[] = {"1e-2", "1e-3", "1e-4"};
    double sums[3] = {0};
    size_t compared = 0;
    for (uint64_t seed = 0; seed <= test_pwl_seeds(100); seed++) {
        const HcPwl *pwl =
            test_pwl(seed ? test_pwl_text(seed, 2 + seed % 5, false) : test_read("models/two-genes.pwl"));
        HcPwlSimulation exact = PWL_RUN(pwl, "until", "2", "step", "0.1");
        bool unique = exact.runs.items[0].forks.count == 0;
        for (size_t i = 0; unique && i < HC_COUNT(steps); i++) {
            double error = implicit_error(pwl, &exact.runs.items[0].series, steps[i]);
            CHECK_THAT(i < 2 || error < 0.02, "off by %g in\n%s", error, pwl->model->source->text);
            sums[i] += fmin(error, 0.1);
        }
        compared += unique;
        hc_pwl_simulation_clear(&exact);
    }
    CHECK(compared > 80);
    CHECK_THAT(sums[1] < sums[0] / 5 && sums[2] < sums[1] / 5, "errors %g, %g, %g", sums[0], sums[1], sums[2]);
}

/* The problem of a step always has a solution, however long the step and however many thresholds tie. */
TEST(every_run_goes_on_to_the_end) {
    for (uint64_t seed = 1; seed <= test_pwl_seeds(60); seed++) {
        const HcPwl *pwl = test_pwl(test_pwl_text(seed, 2 + seed % 11, seed % 3 != 0));
        for (int implicit = 0; implicit < 2; implicit++) {
            HcPwlSimulation result = PWL_RUN(pwl, "until", "10", "step", "1", "method", implicit ? "implicit" : "exact",
                                             "dt", implicit ? "0.7" : "0.001", "prefer", seed % 2 ? "slide" : "above");
            CHECK_INT(test_pwl_rows(&result.runs.items[0].series), 11);
            hc_pwl_simulation_clear(&result);
        }
    }
}

/* Step values that are multiples of 1/4 make many problems degenerate. */
TEST(lemke_solves_every_problem_on_the_box) {
    enum { MOST = 7 };
    for (uint64_t seed = 1; seed <= test_pwl_seeds(2000); seed++) {
        uint64_t state = seed;
        size_t n = 1 + seed % MOST;
        double residuals[MOST], jacobian[MOST * MOST], old[MOST], values[MOST];
        for (size_t i = 0; i < n * n; i++) {
            jacobian[i] = (test_random(&state, 7) - 3.0) / 3;
            residuals[i % n] = (test_random(&state, 5) - 2.0) / 4;
            values[i % n] = old[i % n] = test_random(&state, 5) / 4.0;
        }
        bool good = hc_pwl_lemke(n, residuals, jacobian, values);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++)
                residuals[i] += jacobian[i * n + j] * (values[j] - old[j]);
            good &= values[i] >= 0 && values[i] <= 1 && (residuals[i] < 1e-9 || values[i] == 1) &&
                    (residuals[i] > -1e-9 || values[i] == 0);
        }
        CHECK_THAT(good, "seed %d", (int)seed);
    }
}
