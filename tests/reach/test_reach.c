/* The command, on models whose answers can be worked out by hand. */
#include "internal/reach.h"
#include "models.h"

#include <math.h>

/* The gate is down delay + 10 s after the approach, and the train needs 19.8 s. */
TEST(the_gate_is_in_time_up_to_the_exact_delay) {
    TestRun run = RUN("reach models/train-gate.hype --json --certify --set delay=9.8");
    CHECK_INT(run.status, 0);
    CHECK_TEXT(FIELD(run, "basis"), "fixed-point");
    CHECK(json_is_true(test_json_at(run.json, "certified")) && json_is_true(test_json_at(run.json, "exact")));
    reach_check_bound(run, "C", "0", "49/5");
    CHECK(test_json_number(run.json, "bounds.C.1") == 9.8); /* which is just above 49/5 */
    run = RUN("reach models/train-gate.hype --json --set delay=9.800001");
    CHECK_INT(run.status, 1);
    CHECK_TEXT(FIELD(run, "verdict"), "unsafe");
    CHECK_TEXT(FIELD(run, "witness.trace.1"), "lower");
    CHECK_TEXT(FIELD(run, "witness.steps.3.delay"), "9800001/1000000");
}

TEST(fischer_needs_a_wait_as_long_as_the_slowest_write) {
    CHECK_INT(RUN("reach models/fischer.hype --certify").status, 0);
    CHECK_INT(RUN("reach models/fischer.hype --set wait=2.2").status, 0);
    CHECK_INT(RUN("reach models/fischer.hype --set wait=2.199").status, 1);
    TestRun run = RUN("reach models/fischer-broken.hype");
    CHECK_INT(run.status, 1);
    CHECK_CONTAINS(run.out, "-> Critical1, Critical2");
}

/* k leaks fit into k + (k - 1) * gap seconds: four need 20 * 4 <= 4 + 3 * gap. */
TEST(the_gas_burner_is_proved_by_widening_and_refined_where_that_fails) {
    TestRun run = RUN("reach models/gas-burner.hype --json --certify");
    CHECK_INT(run.status, 0);
    CHECK(json_is_false(test_json_at(run.json, "exact")) && json_is_null(test_json_at(run.json, "bounds.elapsed.1")));
    CHECK_INT(RUN("reach models/gas-burner.hype --set gap=76/3").status, 0);
    CHECK_INT(RUN("reach models/gas-burner.hype --set gap=25").status, 1);
}

TEST(a_horizon_bounds_the_claim) {
    const char *path = reach_clocks("var x = 0, y = 0; event a when x >= 1 do x := 0;", "1", "1/3");
    TestRun run = RUN("reach %s --json --horizon 10 --bad 'y > 10/3'", path);
    CHECK_INT(run.status, 0);
    CHECK_TEXT(FIELD(run, "basis"), "horizon");
    reach_check_bound(run, "y", "0", "10/3");
    CHECK(test_json_number(run.json, "bounds.y.1") > 10.0 / 3 - 1e-15 &&
          fma(test_json_number(run.json, "bounds.y.1"), 3, -10) > 0);
    CHECK_TEXT(FIELD(RUN("reach %s --json --horizon 10 --bad 'y >= 10/3'", path), "witness.time"), "10");
    CHECK_INT(RUN("reach %s --bad 'y > 10/3'", path).status, 1);
}

TEST(urgency_is_exact_for_a_guard_that_is_not_convex) {
    /* From y in [0, 4], x runs into a wall at 2 that has a gap for 1 < y < 2, and then into one at 5. */
    const char *path = reach_clocks(
        "var x = 0, y = [0, 4]; event a when (x == 2 and (y <= 1 or y >= 2)) or x >= 5 do x := 0;", "1", "0");
    CHECK_INT(RUN("reach %s --certify --bad 'x > 5 or (x > 2 and (y <= 1 or y >= 2))'", path).status, 0);
    CHECK_INT(RUN("reach %s --bad 'x == 5 and y > 1.9'", path).status, 1);
}

TEST(events_that_cannot_happen_are_dead) {
    const char *path = reach_clocks("var x = 0, y = 0; event a when x >= 2 do x := 0; event b anytime when x > 2;"
                                    "event c rate y * x do x := 7;",
                                    "1", "0");
    TestRun run = RUN("reach %s --json", path);
    reach_check_bound(run, "x", "0", "2");
    CHECK_TEXT(reach_event_occurs(run, "a"), "yes");
    CHECK_TEXT(reach_event_occurs(run, "b"), "no");
    CHECK_TEXT(reach_event_occurs(run, "c"), "no");
    reach_check_bound(RUN("reach %s --json --set y=1", path), "x", "0", "7");
}

TEST(an_unknown_parameter_is_one_value_for_the_whole_run) {
    const char *path =
        reach_clocks("param p = [1, 3]; var x = 0, y = 0; event a when x >= p do x := 0, y := x;", "1", "0");
    CHECK_INT(RUN("reach %s --certify --bad 'y > 0 and x > y'", path).status, 0);
    CHECK_TEXT(FIELD(RUN("reach %s --json --bad 'y == 5/2'", path), "witness.parameters.p"), "5/2");
}

/* After x > 1 fires, x <= 1 is false although x stands still, so time goes on. */
TEST(a_strict_urgent_guard_loses_no_run) {
    const char *path = test_file("strict.hype", "var x = 0, t = 0; type const = 1; influence i -> x, j -> t;"
                                                "event off when x > 1; event on when x <= 1;"
                                                "X = init:(i, 1, const).X + off:(i, 0, const).X + on:(i, 1, const).X;"
                                                "T = init:(j, 1, const).T; On = off.Off; Off = on.On;"
                                                "system (X || T) <*> init.On;");
    CHECK_INT(RUN("reach %s --bad 't >= 5'", path).status, 1);
    TestRun run = RUN("reach %s --json --certify --bad 'x > 1.001'", path);
    CHECK_INT(RUN("reach %s --bad 'at(Off) and x > 1'", path).status, 3);
    CHECK_INT(run.status, 0);
    CHECK_TEXT(reach_event_occurs(run, "off"), "yes");
    CHECK_TEXT(reach_event_occurs(run, "on"), "possibly");
    CHECK(RUN("reach %s --bad 'at(Off) and x <= 1'", path).status != 1);
}

TEST(a_strict_guard_that_is_never_entered_is_dead_and_a_thin_one_still_stops_time) {
    TestRun run = RUN("reach %s --json", reach_clocks("var x = 0, y = 1; event a when y > 1 do x := -1;", "1", "0"));
    CHECK_TEXT(reach_event_occurs(run, "a"), "no");
    run = RUN("reach %s --json",
              reach_clocks("var x = 0, y = 0; event a when x > 1 do x := 0; event b when y == 2.5 do x := 0, y := 0;",
                           "1", "1"));
    reach_check_bound(run, "x", "0", "1");
    reach_check_bound(run, "y", "0", "5/2");
}

TEST(time_stops_at_an_invariant_with_no_way_out) {
    const char *location = "<location id=\"1\" name=\"A\"><invariant>x &lt;= 2 &amp; y &lt; 9</invariant>"
                           "<flow>x' == 1 &amp; 1 &lt; y' &lt;= 2</flow></location>"
                           "<transition source=\"1\" target=\"1\"><guard>y &gt;= 3</guard>"
                           "<assignment>x := 0 &amp; y := 0</assignment></transition>";
    TestRun run = RUN("reach %s --json", reach_spaceex(location, "x == 0 & y == 0"));
    reach_check_bound(run, "y", "0", "4");
    CHECK_TEXT(FIELD(run, "modes.0.time_stops"), "yes");
    CHECK_CONTAINS(FIELD(run, "modes.0.stops_where"), "x == 2");
    CHECK_CONTAINS(FIELD(run, "modes.0.stops_where"), "y < 3");
    CHECK_CONTAINS(FIELD(run, "modes.0.stops_where"), "y > 2");
    run = RUN("reach %s --json", reach_spaceex(location, "x == -2 & y == 8"));
    CHECK(json_is_true(test_json_at(run.json, "exact_bounds.y.high_open")));
    CHECK_TEXT(FIELD(RUN("reach models/train-gate.hype --json --horizon 30"), "modes.1.time_stops"), "no");
}

TEST(a_reachable_property_fails_when_the_fixed_point_avoids_it) {
    const char *path = reach_clocks("var x = 0, y = 0; event a when x >= 2 do x := 0;"
                                    "property near: reachable x == 2; property far: reachable x > 2;",
                                    "1", "0");
    TestRun run = RUN("reach %s --json", path);
    CHECK_INT(run.status, 1);
    CHECK_TEXT(FIELD(run, "properties.0.verdict"), "holds");
    CHECK_TEXT(FIELD(run, "properties.0.witness.time"), "2");
    CHECK_TEXT(FIELD(run, "properties.1.verdict"), "fails");
    CHECK_INT(RUN("reach %s --property near", path).status, 0);
    CHECK_CONTAINS(RUN("reach %s --property neer", path).err, "did you mean 'near'");
}

/* y takes whole values only, which no convex set shows. */
TEST(a_limit_gives_unknown_and_no_bounds_from_a_part) {
    const char *path = reach_clocks("var x = 0, y = 0; event a when x >= 1 do x := 0, y := y + 1;", "1", "0");
    TestRun run = RUN("reach %s --json --bad 'y == 1000000000.5' --timeout 0.15", path);
    CHECK_INT(run.status, 3);
    CHECK_CONTAINS(FIELD(run, "limit"), "--timeout");
    CHECK(json_is_null(test_json_at(run.json, "bounds.y.1")));
    CHECK_CONTAINS(FIELD(run, "covered"), "polyhedr");
    run = test_shell("timeout --preserve-status -s INT 0.4 \"$HYPECHECK\" reach %s --json --exact", path);
    CHECK_INT(run.status, 3);
    CHECK_TEXT(FIELD(run, "limit"), "interrupted");
    CHECK_INT(RUN("reach models/fischer.hype --max-modes 3").status, 3);
}

TEST(what_is_not_linear_is_refused_by_name) {
    TestRun run = RUN("reach models/protein.hype --method polyhedra");
    CHECK_INT(run.status, 2);
    CHECK_CONTAINS(run.err, "is not a known rational constant");
    run = RUN("reach models/tanks.hype --method polyhedra --bad 'L1 * L2 > 3'");
    CHECK_CONTAINS(run.err, "`L1*L2 > 3` is not linear");
    CHECK_CONTAINS(RUN("reach models/tanks.hype --method guess").err, "the methods are: polyhedra");
}

TEST(the_plot_has_the_set_the_bad_states_and_the_witness) {
    const char *path = test_path("set.svg");
    CHECK_INT(RUN("reach models/train-gate.hype --set delay=11 --plot %s", path).status, 1);
    const char *parts[] = {">reachable<", ">bad<", ">witness<", ">D<", ">G<"};
    for (size_t i = 0; i < HC_COUNT(parts); i++)
        CHECK_CONTAINS(test_read(path), parts[i]);
    CHECK_INT(RUN("reach models/tanks.hype --plot %s --axes time,L2 --horizon 9", path).status, 0);
    CHECK_CONTAINS(test_read(path), ">time<");
    CHECK_CONTAINS(RUN("reach models/tanks.hype --plot %s --axes L1,L3", path).err, "no variable 'L3'");
}

TEST(of_urgent_events_enabled_together_only_the_highest_priority_fires) {
    HcContext *context = test_context();
    HcModel *model = test_load(context, reach_clocks("var x = 0, y = 0; event a when x >= 1 do x := 0, y := 1;"
                                                     "event b when x >= 1 and y < 1 do x := 0, y := 2;"
                                                     "event c when x >= 1 and y < 1 do x := 0, y := 3;",
                                                     "1", "0"));
    HC_EACH (event, model->events)
        event->priority = hc_integer(context, event->name == hc_symbol(context, "b") ? 2 : 1);
    HcReachQuery query = {model};
    hc_reach_add_goal(&query, "b", false, hc_read_predicate(model, "goal", "y == 1"));
    hc_reach_add_goal(&query, "not c", true, hc_read_predicate(model, "goal", "y < 3"));
    HcReachResult result;
    CHECK_INT(hc_reach(&query, &result), HC_YES);
    REQUIRE(result.outcomes[0].run.states.count == 5);
    CHECK_TEXT(hc_event_name(model, result.outcomes[0].run.states.items[2].event), "b");
    hc_reach_result_clear(&result);
}

TEST(an_urgent_edge_waits_until_it_can_land) {
    const char *path = reach_spaceex("<location id=\"1\" name=\"A\"><flow>x' == 1 &amp; y' == 0</flow></location>"
                                     "<location id=\"2\" name=\"B\"><invariant>y &gt;= 5</invariant>"
                                     "<flow>x' == 0 &amp; y' == 0</flow></location>"
                                     "<transition source=\"1\" target=\"2\" asap=\"true\"><guard>x &gt;= 1</guard>"
                                     "<assignment>x &lt;= y' &lt;= x + 2</assignment></transition>",
                                     "loc() == A & x == 0 & y == 0");
    TestRun run = RUN("reach %s --json --certify --bad 'y > 0'", path);
    reach_check_bound(run, "x", "0", "3");
    CHECK_TEXT(FIELD(run, "witness.state.y"), "5");
}

/* The clock of `off` runs at 1/2 and may ring up to 1.2, while X grows at 2. */
TEST(sccp_with_clocks_and_with_counts) {
    const char *path = test_file("switch.sccp", "var X = 0; A = up:[* -> X := X + 1]{2}.A + off:[* -> *]{1/2}.B;"
                                                "B = idle:[* -> *]{0}.B; system A;");
    reach_check_bound(RUN("reach %s --json --window 0.1,0.2", path), "X", "0", "24/5");
    path = test_file("eat.sccp", "var X = 5, Y = 3; A = eat:[* -> X := X - 1, Y := Y - 1]{X * Y}.A; system A;");
    reach_check_bound(RUN("reach %s --json --semantics ctmc --certify", path), "X", "2", "5");
}

TEST(a_stop_before_the_first_step_proves_nothing) {
    HcContext *context = test_context();
    HcReachQuery query = {test_load(context, "models/tanks.hype")};
    hc_reach_add_goal(&query, "broken at the start", true, hc_read_predicate(query.model, "goal", "L1 < 5"));
    hc_cancel(context);
    HcReachResult result;
    CHECK_INT(hc_reach(&query, &result), HC_UNKNOWN);
    CHECK_INT(result.basis, HC_REACH_PARTIAL);
    hc_reach_result_clear(&result);
}

TEST(a_stochastic_event_gives_way_to_an_urgent_one) {
    const char *events = "var x = 0, y = 0; event a when x >= 1 do x := 0; event b %s when x >= 1 do y := -1;";
    CHECK_INT(RUN("reach %s --certify --bad 'y < 0'", reach_clocks(test_format(events, "rate 1"), "1", "0")).status, 0);
    CHECK_INT(RUN("reach %s --bad 'y < 0'", reach_clocks(test_format(events, "anytime"), "1", "0")).status, 1);
}

TEST(an_overshoot_that_lasts_no_time_is_closed_away) {
    const char *path = reach_clocks("var x = 0, y = 0; event a when x > 5 do x := 0;", "1", "0");
    CHECK_INT(RUN("reach %s --bad 'x > 5 or x < 0 or y > 0'", path).status, 0);
}
