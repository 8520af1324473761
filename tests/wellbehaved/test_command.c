/* The command, with the values from the papers. */
#include "models.h"

TEST(example_1_1_loops_from_1) {
    for (int from = 0; from < 2; from++) {
        TestRun run = RUN("wellbehaved models/endless-loop.hype --json %s", from ? "--from x=1" : "");
        CHECK_INT(run.status, HC_NO);
        CHECK_TEXT(test_json_text(run.json, "verdict"), "ill-behaved");
        CHECK_TEXT(test_json_text(run.json, "witness.state.x"), "1");
        CHECK_TEXT(joined(run.json, "witness.loop"), "δ1 δ2");
    }
    CHECK_CONTAINS(RUN("wellbehaved models/endless-loop.hype").out, "state  x = 1\n  loop   δ1 δ2\n");
}

TEST(the_repressilator_from_the_origin_is_well_behaved_and_may_chatter) {
    static const char model[] = "models/repressilator.hype --set A=0 --set B=0 --set C=0";
    TestRun run = RUN("wellbehaved %s --json", model);
    CHECK_INT(run.status, HC_YES);
    CHECK_TEXT(test_json_text(run.json, "verdict"), "well-behaved");
    CHECK_INT(json_array_size(test_json_at(run.json, "chattering")), 3);
    CHECK_CONTAINS(RUN("wellbehaved %s", model).out,
                   "warning: inhibitB and expressB may chatter: their guards touch at A == 1");
}

static size_t chatter_count(const char *on, const char *off, int heating, int cooling) {
    const char *text = test_format("var T = 0; type const = 1; influence h -> T; event on when %s; event off when %s;"
                                   "H = init:(h, %d, const).H + on:(h, %d, const).H + off:(h, %d, const).H;"
                                   "C = off.on.off.on.C; system H <*> init.C;",
                                   on, off, heating, heating, cooling);
    HcWbResult result;
    CHECK_INT(hc_wb_decide(&result, test_model(test_context(), "heater.hype", text)), HC_YES);
    return result.chatter.count;
}

TEST(chatter_needs_touching_guards_and_flows_from_both_sides) {
    CHECK_INT(chatter_count("T < 5", "T >= 5", 1, -1), 1);
    CHECK_INT(chatter_count("2 * T < 10", "5 < T", 1, -1), 1);
    CHECK_INT(chatter_count("T < 4.999", "T >= 5", 1, -1), 0);
    CHECK_INT(chatter_count("T < 5", "T >= 5", 1, 2), 0);
    CHECK_INT(chatter_count("T < 5", "T >= 5", -1, 1), 0);
    /* The reset turns the flow round once; it cannot do so again and again. */
    TestRun once = urgent_run("type linear(X) = X; influence i -> y; Y = init:(i, 1, linear(z)).Y; C = a.b.C;"
                              "event a when y > 0 do z := -1; event b when y <= 0;",
                              "C) <*> (Y", "");
    CHECK(once.status == HC_YES && json_array_size(test_json_at(once.json, "chattering")) == 0);
    /* Production cannot lift a protein above kp / kd = 100. */
    CHECK(!strstr(RUN("wellbehaved models/repressilator.hype --set p=200").out, "chatter"));
}

TEST(a_set_comes_with_the_witness) {
    TestRun run = urgent_run("event a when x >= 1 do x := x + 1;", NULL, "");
    CHECK_TEXT(test_json_text(run.json, "witness.set"), "x >= 1");
    CHECK_TEXT(joined(run.json, "witness.loop"), "a");
}

static void check_sequence(TestRun run, int index, const char *events, const char *probability, const char *x) {
    CHECK_TEXT(joined(run.json, test_format("sequences.%d.events", index)), events);
    CHECK_TEXT(test_json_text(run.json, test_format("sequences.%d.probability", index)), probability);
    CHECK_TEXT(test_json_text(run.json, test_format("sequences.%d.state.x", index)), x);
}

TEST(the_kernel_multiplies_shares_of_weight) {
    static const char steps[] = "event a when x >= 1 do x := x - 1; event b when x >= 2 weight x do x := x - 2;";
    TestRun run = urgent_run(steps, NULL, "--from 'x=7/2, y=2'");
    CHECK_INT(run.status, HC_YES);
    CHECK_INT(json_array_size(test_json_at(run.json, "sequences")), 3);
    check_sequence(run, 0, "a a a", "4/63", "1/2"); /* 1/(1 + 7/2) * 1/(1 + 5/2) */
    check_sequence(run, 1, "a b", "10/63", "1/2");
    check_sequence(run, 2, "b a", "7/9", "1/2");
    CHECK_TEXT(test_json_text(run.json, "sequences.2.state.y"), "2");
    check_sequence(urgent_run(steps, NULL, "--from x=0.5"), 0, "", "1", "1/2");
}

TEST(an_event_shares_evenly_among_its_distinct_outcomes) {
    TestRun run = urgent_run("event a; event b; event c anytime; C = a.0 + a.0 + a.c.0 + b.0;", "C", "--from ''");
    CHECK_INT(json_array_size(test_json_at(run.json, "sequences")), 3);
    check_sequence(run, 0, "a", "1/4", "0");
    check_sequence(run, 2, "b", "1/2", "0");
}

TEST(the_repressilator_has_two_first_steps_in_either_order) {
    TestRun run = RUN("wellbehaved models/repressilator.hype --json --from A=95,B=5,C=0");
    CHECK_TEXT(joined(run.json, "sequences.0.events"), "inhibitB inhibitC");
    CHECK_TEXT(joined(run.json, "sequences.1.events"), "inhibitC inhibitB");
    CHECK_TEXT(test_json_text(run.json, "sequences.1.probability"), "1/2");
    run = RUN("wellbehaved models/repressilator.hype --json --from A=2,B=2,C=2 --max-sequences 5");
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(test_json_text(run.json, "reason"), "--max-sequences");
    CHECK_TEXT(test_json_text(run.json, "sequences.4.probability"), "1/6");
}

TEST(the_kernel_tells_long_from_endless) {
    static const char steps[] = "event a when 1 <= x < 3000 do x := x + 1; event b when x >= 3000.5 do x := 2 * x;";
    TestRun run = urgent_run(steps, NULL, "--from x=1");
    CHECK_INT(json_array_size(test_json_at(run.json, "sequences.0.events")), 2999);
    run = urgent_run(steps, NULL, "--from x=2998.5");
    CHECK_INT(run.status, HC_NO);
    CHECK_TEXT(joined(run.json, "witness.stem"), "a a");
    CHECK_TEXT(test_json_text(run.json, "witness.state.x"), "6001/2");
}

TEST(the_kernel_takes_a_mode_and_keeps_ranges) {
    static const char text[] =
        "param k = [1, 2]; event a anytime; event b when x >= k do x := x - k; A = a.B; B = b.A;";
    check_sequence(urgent_run(text, "A", "--from x=2"), 0, "", "1", "2");
    check_sequence(urgent_run(text, "A", "--from 'x=2,at(B)'"), 0, "b", "1", "-k + 2");
    TestRun run = urgent_run(text, "A", "--from 'x=1.5,at(B)'");
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(test_json_text(run.json, "reason"), "the guard of 'b' depends on 'k'");
    run = urgent_run("event a when x >= 1 do x := 1 / y;", NULL, "--from x=1");
    CHECK_CONTAINS(test_json_text(run.json, "reason"), "the outcome of 'a' is undefined");
}

TEST(bad_states_are_refused) {
    static const char *const cases[][2] = {
        {"AA=1", "did you mean 'A'"},
        {"A>1", "is neither NAME=VALUE nor at(LOCATION)"},
        {"A=B", "does not give a constant"},
        {"A=1,A=2", "'A' is given twice"},
        {"kp=2", "--set"},
        {"A=1/0", "division by zero"},
        {"1=2", "is neither"},
        {"A=1,", "expected"},
        {"not at(Degr)", "holds in no mode"},
        {"A=1' --reachable --from 'A=1", "give one of them"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = RUN("wellbehaved models/repressilator.hype --from '%s'", cases[i][0]);
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
}

TEST(a_long_ring_is_decided_without_its_modes) {
    const char *path = test_path("ring.hype");
    TestRun run = test_shell("python3 tests/bench/ring.py 301 >%s && \"$HYPECHECK\" wellbehaved --json %s", path, path);
    CHECK_INT(run.status, HC_YES);
    CHECK_INT(json_array_size(test_json_at(run.json, "chattering")), 301);
    run = test_shell("sed -i 's/X199 > p/X199 >= p/' %s && \"$HYPECHECK\" wellbehaved --json %s", path, path);
    CHECK_TEXT(joined(run.json, "witness.loop"), "off200 on200");
    CHECK_TEXT(test_json_text(run.json, "witness.state.X199"), "1");
}

static int spaceex_status(const char *asap, int limit) {
    test_file("count.cfg", "system = count\ninitially = \"x == 0\"\n");
    const char *text = test_format("<sspaceex><component id='count'><param name='x' type='real' dynamics='any'/>"
                                   "<location id='1' name='up'><invariant>%s</invariant><flow>x' == 1</flow></location>"
                                   "<transition source='1' target='1' asap='%s'><guard>x &gt;= 1</guard>"
                                   "<assignment>x' &gt;= x + 1</assignment></transition></component></sspaceex>",
                                   limit ? test_format("x &lt;= %d", limit) : "", asap);
    return RUN("wellbehaved %s", test_file("count.xml", text)).status;
}

TEST(a_spaceex_invariant_can_end_a_loop) {
    CHECK_INT(spaceex_status("true", 0), HC_NO);
    CHECK_INT(spaceex_status("true", 1000), HC_YES);
    CHECK_INT(spaceex_status("false", 0), HC_YES);
}

static const char *sbml_event(const char *comparison, int value) {
    static const char math[] = "<math xmlns='http://www.w3.org/1998/Math/MathML'>";
    return test_format(
        "<event id='to%d' useValuesFromTriggerTime='true'><trigger initialValue='true' persistent='true'>%s"
        "<apply><%s/><ci>p</ci><cn>1</cn></apply></math></trigger><listOfEventAssignments>"
        "<eventAssignment variable='p'>%s<cn>%d</cn></math></eventAssignment></listOfEventAssignments></event>",
        value, math, comparison, math, value);
}

TEST(sbml_events_that_trigger_each_other) {
    for (int low = 0; low <= 1; low++) { /* from 1 neither trigger holds */
        const char *text =
            test_format("<?xml version='1.0' encoding='UTF-8'?>"
                        "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' "
                        "version='2'><model><listOfParameters>"
                        "<parameter id='p' value='1' "
                        "constant='false'/></listOfParameters><listOfEvents>%s%s</listOfEvents></model></sbml>",
                        sbml_event("gt", low), sbml_event("lt", 2));
        CHECK_INT(RUN("wellbehaved %s", test_file("events.xml", text)).status, low ? HC_YES : HC_NO);
    }
}

TEST(dynamic_partitioning_is_well_behaved_by_theorem_1_1) {
    const char *path = test_file("pairs.sccp", "var A = 2000, B = 0;\n"
                                               "P = bind:[A >= 1 -> A := A - 1, B := B + 1]{A}.P"
                                               "  + free:[B >= 1 -> B := B - 1, A := A + 1]{B}.P;\nsystem P;");
    static const char *const flags[] = {"dynamic", "dynamic --threshold 2 --hysteresis 0.1",
                                        "hybrid --continuous none"};
    for (size_t i = 0; i < HC_COUNT(flags); i++) {
        TestRun run = RUN("wellbehaved %s --semantics %s", path, flags[i]);
        CHECK_TEXT(run.out, "well-behaved: every sequence of urgent events is finite, for all values in every mode\n");
    }
    TestRun run = RUN("wellbehaved %s --semantics dynamic --json --from A=5.25,A_large=1", path);
    CHECK_TEXT(test_json_text(run.json, "sequences.0.probability"), "3/4");
    CHECK_TEXT(test_json_text(run.json, "sequences.0.state.A"), "5");
    CHECK_TEXT(test_json_text(run.json, "sequences.1.state.A"), "6");
    run = RUN("wellbehaved %s --semantics dynamic --json --from A=5,A_large=1", path);
    CHECK_INT(json_array_size(test_json_at(run.json, "sequences")), 1);
    CHECK_TEXT(test_json_text(run.json, "sequences.0.state.A"), "5");
}
