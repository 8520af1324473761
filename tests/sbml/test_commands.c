/* SBML under the options and the other commands. */
#include "tests/support/test.h"

#include "internal/gillespie.h"

#include <math.h>

#define MODELS "tests/sbml/models/"

static void check_refused(TestRun run, const char *message) {
    CHECK_INT(run.status, HC_ERROR);
    CHECK_CONTAINS(run.err, message);
}

TEST(set_takes_ids_and_dependants_follow) {
    TestRun run = RUN("simulate " MODELS "decay.xml --json --until 1 --step 1 --set k=4 --set r.gain=0.5 --set c=3");
    CHECK_NEAR(test_json_number(run.json, "values.A.1"), 15 * exp(-1), 1e-6);
    run = RUN("simulate " MODELS "decay.xml --json --until 1 --step 1 --set '[A]=7' --set half=0");
    CHECK_NEAR(test_json_number(run.json, "values.A.1"), 14, 1e-9);
    run = RUN("simulate " MODELS "decay.xml --json --until 1 --step 1 --set A=7 --select '[A]'");
    CHECK_NEAR(test_json_number(run.json, "values.[A].0"), 3.5, 1e-9);
    check_refused(RUN("check tests/sbml/cases/functions.xml --set y=1"), "--set cannot change 'y'");
    check_refused(RUN("check tests/sbml/cases/initial-assignments.xml --set '[A]=[1,2]'"),
                  "other initial values depend");
}

enum { RUNS = 1000 };

static void check_moments(TestRun run, const char *place, double mean, double variance) {
    CHECK_INT(run.status, 0);
    double got = test_json_number(run.json, test_format("mean.%s", place));
    CHECK_THAT(fabs(got - mean) < 4 * sqrt(variance / RUNS), "mean %g, expected %g", got, mean);
    got = pow(test_json_number(run.json, test_format("sd.%s", place)), 2);
    CHECK_THAT(fabs(got / variance - 1) < 5 * sqrt(2.0 / RUNS), "variance %g, expected %g", got, variance);
}

TEST(a_reversible_reaction_is_split_or_refused) {
    double share = (1 - exp(-3)) / 3;
    check_moments(RUN("simulate " MODELS "reversible.xml --json --semantics ctmc --runs %d --until 1 --step 1", RUNS),
                  "B.1", 20 * share, 20 * share * (1 - share));
    check_refused(RUN("check " MODELS "unsplittable.xml --semantics ctmc"), "reaction 'r' cannot be split");
    CHECK_INT(RUN("check " MODELS "unsplittable.xml").status, 0);
    check_refused(RUN("check " MODELS "pairs.xml --semantics ctmc"), "reaction 'r' cannot be split");
}

TEST(plain_reactions_take_the_gillespie_path) {
    HcContext *context = test_context();
    hc_set_option(context, "semantics", "ctmc");
    CHECK(hc_gillespie_applies(test_load(context, MODELS "reversible.xml"), NULL));
    CHECK(!hc_gillespie_applies(test_load(context, MODELS "ramp.xml"), NULL));
}

TEST(events_and_rates_that_read_time_are_exact_in_stochastic_runs) {
    check_moments(RUN("simulate " MODELS "ramp.xml --json --semantics ctmc --runs %d --until 3 --step 3", RUNS), "X.1",
                  2.5, 2.5);
    check_refused(RUN("check tests/sbml/cases/rate-of.xml --semantics ctmc"), "rateOf is not supported for 'A'");
}

TEST(reactions_are_the_actions_of_each_semantics) {
    static const char *const semantics[] = {"ctmc", "pdmp", "hybrid", "dynamic"};
    for (size_t i = 0; i < HC_COUNT(semantics); i++) {
        TestRun run = RUN("simulate " MODELS "reversible.xml --json --semantics %s --until 2 --step 2", semantics[i]);
        CHECK_NEAR(test_json_number(run.json, "values.A.1") + test_json_number(run.json, "values.B.1"), 20, 1e-6);
        CHECK(test_json_number(run.json, "values.B.1") > 0);
    }
}

/* The rises come at 0.5, 1.5, ..., and each runs 40 later. */
TEST(a_full_queue_stops_the_run_and_says_so) {
    TestRun run = RUN("simulate " MODELS "backlog.xml --json --until 50 --step 50");
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(test_json_text(run.json, "stopped"), "send.exceeds_max_pending_32");
    CHECK_NEAR(test_json_number(run.json, "stopped_at"), 32.5, 1e-9);
    run = RUN("simulate " MODELS "backlog.xml --json --until 50 --step 50 --max-pending 41");
    CHECK_NEAR(test_json_number(run.json, "values.n.1"), 10, 0);
}

/* With room for one execution, the second rise, at 1.5, is one too many. */
TEST(a_full_queue_stops_time_in_an_export) {
    CHECK_INT(RUN("export " MODELS "backlog.xml --max-pending 1 -o %s", test_path("out.xml")).status, HC_YES);
    TestRun run = RUN("reach %s --json --horizon 5", test_path("out.xml"));
    CHECK_NEAR(test_json_number(run.json, "bounds.time.1"), 1.5, 1e-9);
}

TEST(wellbehaved_judges_events) {
    CHECK_INT(RUN("wellbehaved models/dosing.xml").status, HC_YES);
    CHECK_INT(RUN("wellbehaved " MODELS "sawtooth.xml").status, HC_YES);
    CHECK_INT(RUN("wellbehaved " MODELS "ping-pong.xml").status, HC_NO);
}

TEST(reach_checks_constraints_or_says_why_it_cannot) {
    CHECK_INT(RUN("reach " MODELS "sawtooth.xml").status, HC_YES);
    CHECK_INT(RUN("reach " MODELS "sawtooth.xml --bad 'x > 1.5'").status, HC_NO);
    check_refused(RUN("reach " MODELS "backlog.xml"), "`reach` cannot be sound for the persistent event 'send'");
    check_refused(RUN("reach " MODELS "undefined.xml"), "may be INF or NaN");
}

TEST(bisim_compares_across_languages) {
    const char *hype = test_file("decay.hype", "param k = 1; var A = 10; type linear(X) = X; influence d -> A;"
                                               "P = init:(d, -k, linear(A)).P; system P;");
    CHECK_INT(RUN("bisim --equiv flow " MODELS "decay.xml %s", hype).status, HC_YES);
    CHECK_INT(RUN("bisim --equiv flow " MODELS "decay.xml %s --set r.gain=3", hype).status, HC_NO);
}

TEST(an_exported_model_has_the_same_flows) {
    const char *exported = test_path("decay-spaceex.xml");
    REQUIRE(RUN("export " MODELS "decay.xml --format spaceex -o %s", exported).status == 0);
    CHECK_INT(RUN("bisim " MODELS "decay.xml %s", exported).status, HC_YES);
}

TEST(included_files_are_screened_too) {
    test_file("decay.xml", test_read("tests/errors/sbml/algebraic-rule.xml"));
    const char *whole = test_path("whole.xml");
    REQUIRE(test_shell("sed 's|../models/||' tests/sbml/cases/comp.xml > %s", whole).status == 0);
    check_refused(RUN("check %s", whole), "decay.xml:8:7: error: algebraic rules");
    test_file("decay.xml", test_read("tests/errors/sbml/doctype.xml"));
    check_refused(RUN("check %s", whole), "entities are never read");
    test_file("decay.xml", test_read(whole));
    check_refused(RUN("check %s", whole), "cannot flatten comp");
    REQUIRE(test_shell("sed 's|decay.xml|dec%%61y.xml|' %s > %s", whole, test_path("decay.xml")).status == 0);
    check_refused(RUN("check %s", whole), "must be a plain path");
}
