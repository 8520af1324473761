/* What happens on a border: inputs that step there, and the infinitesimal after a strict urgent guard. */
#include "models.h"

#define INPUT "<param name='u' type='real' dynamics='any' controlled='false'/>"
#define FLOWING(name, invariant, flow)                                                         \
    "<location id='" name "' name='" name "'><invariant><![CDATA[" invariant "]]></invariant>" \
    "<flow><![CDATA[" flow "]]></flow></location>"
#define LOCATION(name, invariant, speed) FLOWING(name, invariant, "x' == " speed " & y' == 0")
#define EDGE(source, target, asap, guard, assignment)                                                          \
    "<transition source='" source "' target='" target "' asap='" asap "'><guard><![CDATA[" guard "]]></guard>" \
    "<assignment><![CDATA[" assignment "]]></assignment></transition>"

static const char *automaton(const char *body) {
    return reach_spaceex(body, "loc() == A & x == 0 & y == 0");
}

/* The states can occur, though perhaps by no run that can be written down. */
static void check_not_ruled_out(const char *path, const char *bad) {
    TestRun run = RUN("reach %s --json --certify --bad '%s'", path, bad);
    CHECK_THAT(run.status == HC_NO || run.status == HC_UNKNOWN, "exit %d for %s", run.status, bad);
    CHECK(json_is_true(test_json_at(run.json, "certified")));
}

TEST(an_input_takes_any_value_that_the_invariant_allows) {
    const char *path = reach_spaceex(
        "<param name=\"u\" type=\"real\" local=\"false\" d1=\"1\" d2=\"1\" dynamics=\"any\" controlled=\"false\"/>"
        "<location id=\"1\" name=\"A\"><invariant>x &lt;= 2 &amp; 0 &lt;= u &lt;= x</invariant>"
        "<flow>x' == 1 &amp; y' == 0</flow></location>"
        "<transition source=\"1\" target=\"1\"><assignment>x := 0 &amp; y := 3 * u</assignment></transition>",
        "x == 0 & y == 0");
    reach_check_bound(RUN("reach %s --json --certify", path), "y", "0", "6");
    CHECK_INT(RUN("reach %s --bad 'y == 5 and u == 1'", path).status, 1);
}

TEST(time_goes_on_where_an_input_must_step) {
    check_not_ruled_out(automaton(INPUT LOCATION("A", "(x < 1 & u == 0) | (x >= 1 & u == 1)", "1")), "x >= 2");
    const char *path = automaton(INPUT LOCATION("A", "(x <= 1 & u == 0) | (1 < x <= 3 & u == 1)", "1"));
    check_not_ruled_out(path, "x >= 2");
    reach_check_bound(RUN("reach %s --json", path), "x", "0", "3");
    CHECK_INT(RUN("reach %s --certify --bad 'x > 1 and u < 1'", path).status, HC_YES);
}

TEST(a_strict_guard_is_entered_while_an_input_follows_the_state) {
    const char *path = automaton(INPUT LOCATION("A", "u == 2*x", "1") LOCATION("B", "u == 2*x", "1")
                                     EDGE("A", "B", "true", "x > 1", ""));
    CHECK_INT(RUN("reach %s --certify --bad 'x >= 2'", path).status, HC_NO);
    CHECK_INT(RUN("reach %s --certify --bad 'at(A) and x >= 2'", path).status, HC_YES);
}

TEST(a_reset_reads_the_input_from_beyond_the_border) {
    check_not_ruled_out(automaton(INPUT LOCATION("A", "(x <= 1 & u == 0) | (x > 1 & u == 7)", "1")
                                      LOCATION("B", "", "0") EDGE("A", "B", "true", "u >= 1", "y := u")),
                        "y == 7");
}

TEST(a_guard_that_an_input_can_avoid_blurs_nothing) {
    const char *path = automaton(INPUT LOCATION("A", "0 <= u <= 2", "1") LOCATION("B", "0 <= u <= 2", "0")
                                     EDGE("A", "B", "true", "u == x & x > 1", ""));
    TestRun run = RUN("reach %s --json --certify --bad 'at(B) and (x <= 1 or x > 2)'", path);
    CHECK_INT(run.status, HC_YES);
    CHECK(json_is_true(test_json_at(run.json, "exact")));
}

TEST(an_assigned_input_must_suit_the_target) {
    const char *path = automaton(INPUT LOCATION("A", "0 <= u <= 5", "1") LOCATION("B", "0 <= u <= 2", "0")
                                     EDGE("A", "B", "true", "x >= 1", "u := 3"));
    CHECK_INT(RUN("reach %s --certify --bad 'x >= 2'", path).status, HC_NO);
    CHECK_INT(RUN("reach %s --certify --bad 'at(B)'", path).status, HC_YES);
    CHECK(RUN("reach %s --method flowpipe --horizon 4 --bad 'x >= 2'", path).status != HC_YES);
    CHECK(RUN("reach %s --method flowpipe --horizon 4 --bad 'at(B)'", path).status != HC_NO);
}

TEST(a_relation_may_need_the_infinitesimal) {
    const char *path =
        automaton(LOCATION("A", "", "1") LOCATION("B", "", "1") EDGE("A", "B", "true", "", "0 < y' <= x"));
    check_not_ruled_out(path, "x >= 1");
    CHECK_INT(test_json_number(RUN("simulate %s --until 1 --json", path).json, "event_count"), 1);
    CHECK_TEXT(FIELD(RUN("reach %s --json", path), "modes.0.time_stops"), "no");
    check_not_ruled_out(automaton(LOCATION("A", "", "1") LOCATION("B", "", "0") LOCATION("C", "", "0")
                                      EDGE("A", "B", "true", "x > 1", "") EDGE("B", "C", "false", "", "1 < y' <= x")),
                        "at(C)");
}

/* With x at 1 + e, y may take 1 + e / 2. */
TEST(a_new_value_may_lie_within_the_infinitesimal) {
    check_not_ruled_out(
        automaton(LOCATION("A", "", "1") LOCATION("B", "y <= x", "0") EDGE("A", "B", "true", "x > 1", "y' > 1")),
        "at(B)");
    check_not_ruled_out(automaton(LOCATION("A", "", "1") LOCATION("B", "", "0") LOCATION("C", "", "0")
                                      EDGE("A", "B", "true", "x > 1", "y' > 1") EDGE("B", "C", "false", "y <= x", "")),
                        "at(C)");
}

/* From 1 + e, the rate -e / 10 keeps x above 1 until y is 5. */
TEST(a_strict_rate_may_be_infinitesimal) {
    const char *path = automaton(LOCATION("A", "", "1") FLOWING("B", "", "-1 <= x' < 0 & y' == 1") LOCATION(
        "C", "", "0") EDGE("A", "B", "true", "x > 1", "") EDGE("B", "C", "false", "x >= 1 & y >= 5", ""));
    check_not_ruled_out(path, "at(C)");
    check_not_ruled_out(path, "at(B) and x > 1 and y >= 5");
    CHECK_INT(RUN("reach %s --certify --bad 'at(B) and x < 0 and y >= 5'", path).status, HC_NO);
    CHECK_INT(RUN("reach %s --certify --bad 'y >= 5'", path).status, HC_NO);
    CHECK_INT(RUN("reach %s --certify --bad 'x >= 2'", path).status, HC_YES);
}

/* The rate 5 / e takes y to 5 within e, before the jump or after it. */
TEST(a_rate_without_a_bound_goes_far_in_an_infinitesimal) {
    const char *path =
        reach_spaceex(FLOWING("A", "", "x' == 1 & y' >= 0") LOCATION("B", "", "0") EDGE("A", "B", "true", "x > 1", ""),
                      "loc() == A & x == 1 & y == 0");
    check_not_ruled_out(path, "at(B) and y >= 5");
    CHECK_INT(RUN("reach %s --certify --bad 'y < -1 or x >= 2 or (at(A) and x > 1)'", path).status, HC_YES);
    check_not_ruled_out(automaton(LOCATION("A", "", "1") FLOWING("B", "x >= 1", "x' == -1 & y' >= 0")
                                      EDGE("A", "B", "true", "x > 1", "")),
                        "y >= 5");
}

TEST(a_run_may_start_on_the_border_under_a_rate_constraint) {
    const char *path = automaton(FLOWING("A", "", "1 <= x' <= 2 & y' == 0") LOCATION("B", "", "1")
                                     EDGE("A", "B", "true", "x > 0", ""));
    CHECK_INT(RUN("reach %s --certify --bad 'at(B) and x >= 1'", path).status, HC_NO);
}

TEST(an_infinitesimal_past_the_horizon_is_too_late) {
    const char *path =
        automaton(LOCATION("A", "", "1") LOCATION("B", "", "1") EDGE("A", "B", "true", "x > 2", "x := 0"));
    CHECK(RUN("reach %s --horizon 2 --bad 'at(B)'", path).status != HC_NO);
    CHECK(RUN("reach %s --horizon 3 --bad 'at(B) and x >= 1'", path).status != HC_NO);
    CHECK_INT(RUN("reach %s --horizon 2.5 --bad 'at(B)'", path).status, HC_NO);
    CHECK_INT(RUN("reach %s --horizon 3.5 --bad 'at(B) and x >= 1'", path).status, HC_NO);
    path = automaton(LOCATION("A", "", "1") LOCATION("B", "", "1") EDGE("A", "B", "true", "x > 2", ""));
    CHECK_INT(RUN("reach %s --horizon 3 --bad 'x >= 3'", path).status, HC_NO);
}

TEST(an_assignment_that_always_holds_frees_its_variable) {
    const char *path =
        automaton(LOCATION("A", "", "0") LOCATION("B", "", "0") EDGE("A", "B", "false", "", "y' >= 0 | true"));
    CHECK_INT(RUN("reach %s --bad 'y == -3'", path).status, HC_NO);
    CHECK_INT(RUN("reach %s --certify --bad 'x != 0'", path).status, HC_YES);
}

TEST(exact_bounds_are_listed_where_none_is_finite) {
    TestRun run = RUN("reach %s --json", reach_spaceex(LOCATION("A", "", "1"), "loc() == A"));
    CHECK(json_is_null(test_json_at(run.json, "exact_bounds.x.low")));
}

TEST(time_does_not_stop_before_a_strict_landing) {
    const char *path = automaton(LOCATION("A", "", "1") LOCATION("B", "x > 1", "1") EDGE("A", "B", "true", "", ""));
    CHECK_TEXT(FIELD(RUN("reach %s --json", path), "modes.0.time_stops"), "no");
}

TEST(a_non_urgent_event_may_win_the_race_past_a_border) {
    check_not_ruled_out(automaton(LOCATION("A", "", "1") LOCATION("B", "", "0") LOCATION("C", "", "0")
                                      EDGE("A", "B", "true", "x > 1", "") EDGE("A", "C", "false", "x > 1", "")),
                        "at(C)");
}

/* After a, x - y is a little over 1, so x reaches 2 before y reaches 1. */
TEST(an_offset_lasts_while_variables_move) {
    const char *path = test_file("offset.hype", "var x = 0, y = 0; type one = 1; influence i -> x, j -> y;"
                                                "event a when x > 1 do y := 0; event b when x >= 2;"
                                                "event c when y >= 1; event never when false;"
                                                "X = init:(i, 1, one).X; Y = init:(j, 1, one).Y;"
                                                "C = a.(b.First + c.Second); First = never.First;"
                                                "Second = never.Second; system (X || Y) <*> init.C;");
    CHECK_INT(RUN("reach %s --bad 'at(First) and y >= 5'", path).status, HC_NO);
    CHECK(RUN("reach %s --bad 'at(Second)'", path).status != HC_NO);
}

TEST(a_comparison_stays_false_where_a_part_that_cancels_has_no_value) {
    const char *const methods[] = {"polyhedra", "flowpipe"};
    for (size_t i = 0; i < HC_COUNT(methods); i++) {
        const char *command = test_format("--method %s --horizon 3 --bad 'x >= 2'", methods[i]);
        const char *path = reach_clocks("var x = 0, y = 0; event a when x >= y / y do x := 0;", "1", "0");
        CHECK_INT(RUN("reach %s %s", path, command).status, HC_NO);
        CHECK_INT(RUN("reach %s %s --set y=1", path, command).status, HC_YES);
        path = reach_clocks("var x = 0, y = -1; event a when not (x + log(y) - log(y) < 1) do x := 0;", "1", "0");
        CHECK_INT(RUN("reach %s %s", path, command).status, HC_NO);
        CHECK_INT(RUN("reach %s %s --set y=1", path, command).status, HC_YES);
    }
}

TEST(a_run_beyond_floating_point_is_not_simulated) {
    const char *path = reach_clocks("var x = 0, y = 0; event a when x >= 1e400 do x := 0;", "1", "0");
    TestRun run = RUN("reach %s --bad 'x >= 1e400'", path);
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(run.out, "x in [0, 1e400]");
}

TEST(a_model_that_the_simulator_refuses_is_no_error) {
    const char *path = automaton(INPUT LOCATION("A", "abs(u - x) != 1 & 0 <= u <= 2", "1"));
    TestRun run = RUN("reach %s --bad 'x >= 1/2'", path);
    CHECK_CONTAINS(run.out, "the simulator refuses the model (cannot choose");
    CHECK_TEXT(run.err, "");
}
