/* `reach` on flows with known answers. */
#include "equations.h"

#include <math.h>

static double bound(TestRun run, const char *variable, int end) {
    return test_json_number(run.json, test_format("bounds.%s.%d", variable, end));
}

/* The bound must lie beyond the true extreme, by less than `slack`. */
#define CHECK_UPPER(run, variable, truth, slack)                                                                 \
    CHECK_THAT(bound(run, variable, 1) >= (truth) && bound(run, variable, 1) < (truth) + (slack), "%s <= %.17g", \
               variable, bound(run, variable, 1))

static const char *spaceex(const char *variables, const char *body, const char *settings) {
    test_file("model.cfg", test_format("system = m\n%s\n", settings));
    const char *names = "";
    for (const char *name = variables; *name; name++)
        names =
            test_format("%s<param name='%c' type='real' local='false' d1='1' d2='1' dynamics='any' controlled='%s'/>",
                        names, *name, *name == 'u' ? "false" : "true");
    return test_file("model.xml",
                     test_format("<sspaceex version='0.2'><component id='m'>%s%s</component></sspaceex>", names, body));
}

TEST(the_protein_is_bounded_for_all_time) {
    TestRun run = RUN("reach models/protein.hype --confirm 3");
    CHECK_INT(run.status, 0);
    CHECK_CONTAINS(run.out, "for all time");
    CHECK_CONTAINS(run.out, "A in [0, 20]");
}

TEST(the_repressilator_is_enclosed_at_its_peak_and_never_all_off) {
    TestRun run = RUN("reach models/repressilator.hype --horizon 5000 --json");
    CHECK_UPPER(run, "B", 99.0100010000, 1e-6);
    const char *all_off = "at(Con(inhibitA, expressA)) or at(Con(inhibitB, expressB)) or at(Con(inhibitC, expressC))";
    CHECK_INT(RUN("reach models/repressilator.hype --bad 'not (%s)'", all_off).status, 0);
    CHECK_CONTAINS(RUN("reach models/repressilator.hype --horizon 5000").out, "Dead modes (1)");
}

TEST(a_witness_crosses_strict_guards_at_the_known_times) {
    TestRun run = RUN("reach models/repressilator.hype --bad 'C > 50'");
    CHECK_INT(run.status, 1);
    CHECK_CONTAINS(run.out, "t = 160.9437912  expressC");
    CHECK_CONTAINS(run.out, "t = 161.9488248  inhibitA");
}

TEST(the_nonlinear_examples_are_safe_up_to_their_horizons_only) {
    TestRun run = RUN("reach models/van-der-pol.hype --horizon 7 --confirm 40");
    CHECK_INT(run.status, 0);
    CHECK_CONTAINS(run.out, "40 of 40 runs");
    CHECK(!strstr(run.out, "all time"));
    CHECK_INT(RUN("reach models/laub-loomis.hype --horizon 20 --confirm 40").status, 0);
    CHECK_INT(RUN("reach models/van-der-pol.hype --horizon 7 --bad 'y >= 2.67'").status, 1);
}

TEST(refinement_proves_a_tight_bound_in_the_same_way_on_any_threads) {
    TestRun run = RUN("reach models/van-der-pol.hype --horizon 7 --bad 'y >= 2.685' --threads 1");
    CHECK_INT(run.status, 0);
    CHECK_CONTAINS(run.out, "parts of the initial set");
    CHECK_TEXT(RUN("reach models/van-der-pol.hype --horizon 7 --bad 'y >= 2.685' --threads 3").out, run.out);
}

TEST(a_peak_between_steps_is_covered) {
    const char *circle = EQUATIONS("var x0 = 0, x1 = 1;", 0, "x1", "-x0");
    CHECK_UPPER(RUN("reach %s --horizon 500 --json", circle), "x0", 1, 2e-3);
    CHECK_INT(RUN("reach %s --horizon 100 --bad 'x0 > 0.99999999'", circle).status, 1);
    CHECK_INT(RUN("reach %s --horizon 100 --bad 'x0 > 1.00000001'", circle).status, 0);
    CHECK_INT(RUN("reach %s --horizon 2 --bad 'x0 == 0.5'", circle).status, 1);
}

TEST(a_blow_up_is_unknown_and_says_when) {
    TestRun run = RUN("reach %s --horizon 2 --bad 'x0 < 0' --json", EQUATIONS("var x0 = 1;", 0, "x0^2"));
    CHECK_INT(run.status, 3);
    double until = test_json_number(run.json, "covered_until");
    CHECK(until > 0.99 && until < 1);
}

TEST(a_coupled_flow_needs_a_horizon) {
    TestRun run = RUN("reach %s --bad 'x0 > 2'", EQUATIONS("var x0 = 0, x1 = 1;", 0, "x1", "-x0"));
    CHECK_INT(run.status, 3);
    CHECK_CONTAINS(run.out, "--horizon");
}

TEST(interval_parameters_are_covered_and_chosen) {
    const char *gene = EQUATIONS("param k = [1, 2], g = [0.5, 1]; var x0 = 0;", 0, "k - g * x0");
    CHECK_UPPER(RUN("reach %s --json", gene), "x0", 4, 1e-9);
    CHECK_INT(RUN("reach %s --bad 'x0 > 3.9'", gene).status, 1);
    const char *logistic = EQUATIONS("param r = [0.9, 1.1]; var x0 = 0.1;", 0, "r * x0 * (1 - x0)");
    CHECK_UPPER(RUN("reach %s --horizon 2 --json --confirm 20", logistic), "x0", 1 / (1 + 9 * exp(-2.2)), 2e-3);
}

TEST(elementary_and_kinked_flows_match_their_closed_forms) {
    const struct {
        const char *flow;
        double end;
    } cases[] = {{"exp(-x0)", log(exp(1) + 1)},
                 {"sqrt(x0)", 2.25},
                 {"1 / x0", sqrt(3)},
                 {"sin(x0)", 2 * atan(exp(1) * tan(0.5))},
                 {"min(x0, 2)", 4 - 2 * log(2)},
                 {"x0 * log(2 * x0)", pow(2, exp(1)) / 2}};
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_UPPER(RUN("reach %s --horizon 1 --json", EQUATIONS("var x0 = [0.95, 1];", 0, cases[i].flow)), "x0",
                    cases[i].end - 1e-14, 0.02);
}

/* A resonant input drives x'' = -x + u to the integral of |sin|, which no constant input comes near. */
TEST(inputs_that_vary_in_time_are_covered) {
    const char *location = "<location id='1' name='l'><invariant>-1 &lt;= u &lt;= 1</invariant><flow>x' == y &amp; y' "
                           "== -x + u%s</flow></location>";
    const char *settings = "initially = \"x == 0 & y == 0\"\ntime-horizon = 9.425";
    CHECK_UPPER(RUN("reach %s --json", spaceex("xyu", test_format(location, ""), settings)), "x", 6, 0.05);
    CHECK_UPPER(RUN("reach %s --json", spaceex("xyu", test_format(location, " + 0.000001*x*x"), settings)), "x", 5.999,
                1.5);
}

TEST(a_guard_sees_all_values_of_an_input) {
    const char *body =
        "<location id='1' name='a'><invariant>-1 &lt;= u &lt;= 1</invariant><flow>x' == u - x</flow></location>"
        "<location id='2' name='b'><invariant>-1 &lt;= u &lt;= 1</invariant><flow>x' == 1</flow></location>"
        "<transition source='1' target='2'><guard>u + x &gt;= 1.5</guard></transition>";
    const char *model =
        spaceex("xu", body, "initially = \"x == 0 & loc() == a\"\ntime-horizon = 3\nforbidden = \"x >= 2\"");
    CHECK_INT(RUN("reach %s --confirm 10", model).status, 1);
}

TEST(a_zeno_ball_is_bounded_for_all_time) {
    TestRun run = RUN("reach models/ball.hype --json");
    CHECK_INT(run.status, 0);
    CHECK_UPPER(run, "h", 1 / 19.6, 0.04);
    CHECK(bound(run, "h", 0) == -1);
}

TEST(an_endless_counter_is_unbounded_and_the_rest_is_not) {
    const char *model =
        EQUATIONS("var x0 = 0, x1 = 0; event e0 when x0 >= 0.5 do x0 := 0, x1 := x1 + 1;", 1, "1 - x0", "0");
    TestRun run = RUN("reach %s --bad 'x0 > 0.5' --json", model);
    CHECK_INT(run.status, 0);
    CHECK(json_is_null(test_json_at(run.json, "bounds.x1.1")));
    CHECK_INT(RUN("reach %s --bad 'x1 >= 100'", model).status, 1);
}

TEST(bounces_do_not_swell_the_set) {
    const char *ball = EQUATIONS(
        "var x0 = [10, 10.2], x1 = 0, x2 = 0; event e0 when x0 <= 0 and x1 < 0 do x1 := -0.75 * x1, x2 := x2 + 1;", 1,
        "x1", "-1", "0");
    double apex = 10.2 * pow(0.75, 10);
    CHECK_INT(RUN("reach %s --horizon 26 --bad 'x2 >= 5 and x0 > %.6f' --confirm 10", ball, apex * 1.01).status, 0);
    CHECK_INT(RUN("reach %s --horizon 26 --bad 'x2 >= 5 and x0 > %.6f'", ball, apex * 0.99).status, 1);
}

TEST(a_wide_affine_system_does_not_wrap) {
    enum { SIZE = 60 };
    const char *flows[SIZE + 1] = {0}, *variables = "";
    for (int i = 0; i < SIZE; i++) {
        variables = test_format("%svar x%d = [0.9, 1.1];", variables, i);
        flows[i] = test_format("x%d - x%d", (i + 1) % SIZE, (i + SIZE - 1) % SIZE);
    }
    /* The flow is a rotation that keeps (1, ..., 1), so no variable moves further from 1 than 0.1 sqrt(SIZE). */
    TestRun run = RUN("reach %s --horizon 100 --json", test_file("ring.hype", test_equations(variables, flows, 0)));
    CHECK_UPPER(run, "x0", 1.1, 0.1 * sqrt(SIZE) - 0.1);
}

/* No input satisfies the target's invariant, so the edge is never taken and x goes on to 3. */
TEST(an_urgent_edge_that_cannot_land_does_not_stop_time) {
    const char *path =
        spaceex("xu",
                "<location id='1' name='a'><invariant>u>=0 &amp; 1>=u</invariant><flow>x'==1</flow></location>"
                "<location id='2' name='b'><invariant>u>=2 &amp; 1>=u</invariant><flow>x'==0</flow></location>"
                "<transition source='1' target='2' asap='true'><guard>x>=1</guard></transition>",
                "initially = \"loc(m)==a & x==0\"");
    int status = RUN("reach '%s' --bad 'x >= 2' --horizon 3 --method flowpipe", path).status;
    CHECK(status == HC_NO || status == HC_UNKNOWN);
}

TEST(a_reset_after_a_strict_guard_reads_the_value_just_beyond) {
    const char *model =
        EQUATIONS("var x0 = 0, x1 = 0, x2 = 0; event e0 when x0 > 1 do x1 := ceil(x2), x0 := 0;", 1, "1", "0", "2");
    CHECK_UPPER(RUN("reach %s --horizon 1.5 --json", model), "x1", 3, 1e-9);
}

/* The ball that starts at rest on the floor is just below it once its speed is negative. */
TEST(a_jump_may_keep_the_infinitesimal_by_which_a_resting_ball_sinks) {
    const char *ball = "var x0 = [0, 1], x1 = 0, x2 = 1; event e0 when x0 <= 0 and x1 < 0 do %s;";
    const char *cases[][2] = {
        {"x2 := floor(x0), x0 := 5", "x2"}, {"x2 := x0, x0 := 5", "x2"}, {"x1 := 0, x2 := 0", "x0"}};
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run =
            RUN("reach %s --horizon 1 --json", EQUATIONS(test_format(ball, cases[i][0]), 1, "x1", "-x2", "0"));
        CHECK_THAT(bound(run, cases[i][1], 0) < 0, "%s", cases[i][0]);
        CHECK(bound(run, "x0", 0) > -1e-9);
    }
}

/* x = y >= 5 at first, so x stays above 5 / e. */
TEST(a_run_starts_where_the_constraint_on_an_output_holds) {
    const char *model = spaceex(
        "xyz", "<location id='1' name='a'><invariant>y == x</invariant><flow>x' == -x &amp; z' == 0</flow></location>",
        "initially = \"x >= 0 & x <= 10 & z == 5 & y >= z\"");
    int status = RUN("reach %s --horizon 1 --bad 'x <= 1' --timeout 0.3", model).status;
    CHECK(status == HC_YES || status == HC_UNKNOWN);
}

/* The input is free to change, so the edge is taken at x = 1 whatever it was. */
TEST(confirming_does_not_hold_an_input_that_an_urgent_edge_must_change) {
    const char *path =
        spaceex("xu",
                "<location id='1' name='a'><invariant>u>=0 &amp; 1>=u</invariant><flow>x'==1</flow></location>"
                "<location id='2' name='b'><invariant>u>=2 &amp; 3>=u</invariant><flow>x'==-u*x</flow></location>"
                "<transition source='1' target='2' asap='true'><guard>x>=1</guard></transition>",
                "initially = \"loc(m)==a & x==0\"");
    TestRun run = RUN("reach '%s' --bad 'x >= 2' --horizon 3 --confirm 4", path);
    CHECK_INT(run.status, HC_YES);
    CHECK_CONTAINS(run.out, "(0 ended early)");
}
