/* Ensembles and estimates. */
#include "tests/semantics/support.h"

#include "internal/ensemble.h"
#include "internal/gillespie.h"

#include <math.h>

static const char poisson[] = "var X = 0; A = [* -> X := X + 1]{1}.A; system A;";

static bool keep_last(void *user, uint64_t index, double time, const double *columns) {
    (void)index;
    (void)time;
    *(double *)user = columns[0];
    return true;
}

/* Summing squares would lose all digits to this mean. */
TEST(moments_are_those_of_the_single_runs) {
    enum { RUNS = 1999 };
    HcModel *model = program("semantics=ctmc until=5 step=5 set=X=1e9", poisson);
    const HcTerm *column = hc_variable_term(model, 0);
    HcEnsemblePlan plan = {.request = {&column, 1}, .runs = RUNS};
    HcEnsemble ensemble;
    REQUIRE(hc_sim_settings_from_options(&plan.settings, model) && hc_ensemble_run(&ensemble, model, &plan));
    HcGillespieProgram *compiled = hc_gillespie_compile(model, &plan.request, &plan.settings.start);
    HcGillespie *simulator = hc_gillespie_new(compiled);
    double last = 0, sum = 0, squares = 0;
    plan.settings.on_sample = keep_last;
    plan.settings.user = &last;
    for (plan.settings.run = 0; plan.settings.run < RUNS; plan.settings.run++) {
        hc_gillespie_run(simulator, &plan.settings);
        sum += last - 1e9;
        squares += (last - 1e9) * (last - 1e9);
    }
    CHECK_INT(ensemble.events, sum);
    CHECK_NEAR(ensemble.mean[1] - 1e9, sum / RUNS, 1e-6);
    CHECK_NEAR(ensemble.sd[1], sqrt((squares - sum * sum / RUNS) / (RUNS - 1)), 1e-6);
    hc_gillespie_free(simulator);
    hc_gillespie_program_free(compiled);
    hc_ensemble_clear(&ensemble);
}

TEST(threads_do_not_change_the_bytes) {
    static const char *const commands[] = {
        "simulate models/epidemic.sccp --runs 1100 --step 10",
        "simulate models/repressilator.sccp --semantics pdmp --runs 40 --step 10",
        "estimate models/epidemic.sccp --bad 'I >= 50' --runs 700 --json",
    };
    for (size_t i = 0; i < HC_COUNT(commands); i++) {
        TestRun one = RUN("%s --threads 1", commands[i]);
        CHECK_INT(one.status, HC_YES);
        CHECK_TEXT(RUN("%s --threads 5", commands[i]).out, one.out);
        CHECK(strcmp(RUN("%s --seed 2", commands[i]).out, one.out) != 0);
    }
}

TEST(an_ensemble_is_written_as_csv_and_with_bands) {
    TestRun run = RUN("simulate models/toggle.sccp --runs 20 --until 5 --step 1 --plot %s", test_path("bands.svg"));
    CHECK_CONTAINS(run.out, "time,U-mean,U-sd,V-mean,V-sd\n0,35,0,1,0\n1,");
    REQUIRE(test_read(test_path("bands.svg")));
    CHECK_CONTAINS(test_read(test_path("bands.svg")), "fill-opacity");
}

/* x is the smaller of 1 and an exponential time. */
TEST(hype_models_have_ensembles_too) {
    const char *path =
        test_file("stop.hype", "var x = 0; type const = 1; influence i -> x; event stop rate 1;"
                               "P = init:(i, 1, const).P + stop:(i, 0, const).P; system P <*> init.stop.0;");
    json_t *answer = answer_of("simulate", path, "--runs 2000 --until 1 --step 1");
    CHECK_NEAR(test_json_number(answer, "mean.x.1"), 1 - exp(-1), 0.03);
    answer = answer_of("estimate", path, "--bad 'x >= 0.5' --until 1 --runs 2000 --confidence 0.9999");
    CHECK(test_json_number(answer, "interval.0") < exp(-0.5) && exp(-0.5) < test_json_number(answer, "interval.1"));
}

TEST(rows_end_where_the_first_run_fails) {
    const char *path = test_file("fails.sccp", "var X = 0; A = [* -> X := X + 2]{5 - X}.A; system A;");
    TestRun run = RUN("simulate %s --runs 50 --until 10 --step 0.01 --json", path);
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(test_json_text(run.json, "stopped"), "is negative");
    CHECK_INT(json_array_size(test_json_at(run.json, "mean.X")),
              1 + floor(100 * test_json_number(run.json, "stopped_at")));
    run = RUN("estimate %s --bad 'X >= 8' --until 100 --runs 50 --json", path);
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_NEAR(test_json_number(run.json, "interval.0"), 0, 0);
    CHECK_NEAR(test_json_number(run.json, "interval.1"), 1, 0);
}

TEST(a_visit_between_grid_times_counts) {
    const char *path =
        test_file("blink.sccp", "var X = 0; Off = [* -> X := 1]{1}.On; On = [* -> X := 0]{1e9}.0; system Off;");
    static const char *const sets[] = {"X == 1", "at(On)"};
    for (size_t i = 0; i < HC_COUNT(sets); i++) {
        json_t *answer = answer_of("estimate", path,
                                   test_format("--bad '%s' --until 1 --precision 0.005 --confidence 0.999", sets[i]));
        double low = test_json_number(answer, "interval.0"), high = test_json_number(answer, "interval.1");
        CHECK(low < 1 - exp(-1) && 1 - exp(-1) < high && high - low <= 0.01);
    }
    CHECK_NEAR(test_json_number(answer_of("estimate", path, "--bad 'X == 0' --until 0"), "probability"), 1, 0);
}

static double binomial_sum(int from, int to, int trials, double p) {
    double sum = 0;
    for (int k = from; k <= to; k++)
        sum += exp(lgamma(trials + 1) - lgamma(k + 1) - lgamma(trials - k + 1)) * pow(p, k) * pow(1 - p, trials - k);
    return sum;
}

TEST(the_interval_has_exact_tails) {
    for (int hits = 1; hits < 60; hits += 7) {
        CHECK_NEAR(binomial_sum(hits, 60, 60, hc_binomial_low(hits, 60, 0.9)), 0.05, 1e-10);
        CHECK_NEAR(binomial_sum(0, hits, 60, hc_binomial_high(hits, 60, 0.9)), 0.05, 1e-10);
    }
    CHECK_NEAR(hc_binomial_low(0, 1000, 0.95), 0, 0);
    CHECK_NEAR(hc_binomial_high(0, 1000, 0.95), 1 - pow(0.025, 0.001), 1e-13);
    CHECK_NEAR(hc_binomial_low(1000, 1000, 0.95), pow(0.025, 0.001), 1e-13);
    CHECK_NEAR(hc_binomial_high(1000, 1000, 0.95), 1, 0);
    CHECK_NEAR(hc_binomial_low(500000000, 1000000000, 0.95), 0.5 - 1.959964 * 0.5 / sqrt(1e9), 1e-8);
}

TEST(a_precision_holds_for_every_count) {
    uint64_t trials = hc_binomial_trials(0.05, 0.95);
    for (uint64_t hits = 0; hits <= trials; hits += 3)
        CHECK(hc_binomial_high(hits, trials, 0.95) - hc_binomial_low(hits, trials, 0.95) <= 0.1);
    CHECK(hc_binomial_low(trials / 2 - 1, trials - 2, 0.95) < 0.45);
}

TEST(bad_estimates_are_refused) {
    static const char *const cases[][2] = {
        {"", "estimate needs the set to reach"},
        {"--bad 'W > 1'", "unknown name 'W'"},
        {"--bad 'U > 1' --runs 5 --precision 0.1", "not both"},
        {"--bad 'U > 1' --confidence 95", "below 1"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = RUN("estimate models/toggle.sccp %s", cases[i][0]);
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
}
