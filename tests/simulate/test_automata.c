/* Invariants, inputs, rate constraints, relations, starts and scripts, on small SpaceEx models. */
#include "runs.h"

#include <pthread.h>

static const char *location(int id, const char *invariant, const char *flow) {
    return test_format(
        "<location id='%d' name='l%d'><invariant><![CDATA[%s]]></invariant><flow><![CDATA[%s]]></flow></location>", id,
        id, invariant, flow);
}

static const char *edge(int from, int to, const char *guard, const char *assignment) {
    return test_format("<transition source='%d' target='%d'><guard><![CDATA[%s]]></guard>"
                       "<assignment><![CDATA[%s]]></assignment></transition>",
                       from, to, guard, assignment);
}

static const char *urgent_edge(int from, int to, const char *guard, const char *assignment) {
    return test_format("<transition asap='true'%s", edge(from, to, guard, assignment) + strlen("<transition"));
}

/* The variables are x and y, in that order, and the input u. */
static HcModel *automaton(const char *initially, const char *first, const char *second, const char *edges) {
    test_file("a.cfg", test_format("system = a\ninitially = \"loc(a) == l1 & %s\"\n", initially));
    const char *text =
        test_format("<sspaceex version='0.2' math='SpaceEx'><component id='a'>"
                    "<param name='x' type='real' local='false' d1='1' d2='1' dynamics='any'/>"
                    "<param name='y' type='real' local='false' d1='1' d2='1' dynamics='any'/>"
                    "<param name='u' type='real' local='false' d1='1' d2='1' dynamics='any' controlled='false'/>"
                    "%s%s%s</component></sspaceex>",
                    first, second, edges);
    return test_load(test_context(), test_file("a.xml", text));
}

static const char *const STILL = "x' == 0 & y' == 0", *const CLOCK = "x' == 1 & y' == 0",
                         *const ORIGIN = "x == 0 & y == 0";

TEST(late_edges_wait_for_the_invariant) {
    static const char *const cases[][2] = {
        {"x <= 5", "x >= 2"}, {"x < 5", "x >= 2"}, {"x <= 5", "x == 5"}, {"x * x <= 25", "x > 0"}};
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        HcModel *model = automaton(ORIGIN, location(1, cases[i][0], CLOCK), location(2, "x <= 5", STILL),
                                   edge(1, 2, cases[i][1], ""));
        Log log = sim_log(model, 10);
        CHECK_TIMES(log, 5);
        CHECK_NEAR(log.last[0], 5, 1e-14);
    }
}

TEST(a_blocked_invariant_stops_the_run) {
    const char *const edges[] = {edge(1, 2, "x > 5", ""), edge(1, 2, "x >= 1", "y' == 3"), edge(1, 1, "x >= 1", "")};
    for (size_t i = 0; i < HC_COUNT(edges); i++) {
        Log log = sim_log(automaton(ORIGIN, location(1, "x <= 5", CLOCK), location(2, "y <= 2", STILL), edges[i]), 10);
        CHECK_INT(log.result.end, HC_SIM_BLOCKED);
        CHECK_NEAR(log.result.time, 5, 1e-14);
        CHECK_CONTAINS(log.result.reason, "l1");
    }
}

TEST(no_policy_takes_an_edge_from_outside_the_invariant) {
    HcModel *model = automaton(ORIGIN, location(1, "x <= 2", CLOCK), location(2, "", STILL), edge(1, 2, "x > 2", ""));
    HcSimSettings settings = sim_settings(model, 5);
    for (settings.anytime = HC_SIM_LATE; settings.anytime <= HC_SIM_RANDOM; settings.anytime++)
        CHECK_INT(sim_log_with(model, settings, NULL).result.end, HC_SIM_BLOCKED);
}

TEST(no_urgent_edge_fires_outside_the_invariant) {
    static const char *const cases[][2] = {{"x < 3", "x == 3"}, {"x < 3", "x - y >= 3"}, {"x <= 3", "x > 3"}};
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        Log log = sim_log(automaton(ORIGIN, location(1, cases[i][0], CLOCK), location(2, "", STILL),
                                    urgent_edge(1, 2, cases[i][1], "")),
                          5);
        CHECK_INT(log.count, 0);
        CHECK_INT(log.result.end, HC_SIM_BLOCKED);
        CHECK_NEAR(log.result.time, 3, 1e-14);
    }
}

TEST(a_late_edge_leaves_before_the_boundary_of_a_strict_invariant) {
    const char *edges = test_format("%s%s", edge(1, 2, "", "y' == x"), urgent_edge(2, 1, "y >= 3", "x' == 0"));
    Log log = sim_log(automaton(ORIGIN, location(1, "x < 3", CLOCK), location(2, "y < 3", STILL), edges), 5);
    CHECK_TIMES(log, 3);
    CHECK_INT(log.result.end, HC_SIM_FINISHED);
}

/* The target needs y >= 5, which the first reset gives from x = 4 on, and the second from x = 3 on. */
TEST(an_urgent_edge_fires_as_soon_as_it_can_land) {
    static const char *const resets[] = {"y' == x + 1", "x <= y' & y' <= x + 2"};
    for (size_t i = 0; i < HC_COUNT(resets); i++) {
        Log log = sim_log(automaton(ORIGIN, location(1, "", CLOCK), location(2, "y >= 5", STILL),
                                    urgent_edge(1, 2, "x >= 1", resets[i])),
                          9);
        CHECK_TIMES(log, 4.0 - (double)i);
        CHECK_NEAR(log.last[1], 5, 1e-14);
    }
}

TEST(a_relation_picks_a_value_that_the_target_allows) {
    Log log = sim_log(automaton(ORIGIN, location(1, "x <= 1", CLOCK), location(2, "y <= 2", STILL),
                                edge(1, 2, "", "0 <= y' & y' <= 10")),
                      3);
    CHECK_TIMES(log, 1);
    CHECK_NEAR(log.last[1], 1, 1e-14);
}

TEST(no_time_passes_where_the_rates_are_false) {
    const char *edges = test_format("%s%s", edge(1, 2, "x >= 2", ""), edge(2, 1, "", "x' == 0"));
    Log log = sim_log(automaton(ORIGIN, location(1, "x <= 2", CLOCK), location(2, "", "false"), edges), 5);
    CHECK_TIMES(log, 2, 2, 4, 4);
}

TEST(free_values_are_midpoints) {
    Log log = sim_log(automaton(ORIGIN, location(1, "x <= 4", "1 <= x' & x' <= 3 & y' == 2 * x'"),
                                location(2, "1 <= u & u <= 2", "x' >= 1 & y' == u"),
                                edge(1, 2, "", "x' >= 10 & x' <= 12 + y")),
                      4);
    CHECK_TIMES(log, 2);
    CHECK_NEAR(log.last[0], 15 + 2, 1e-12);
    CHECK_NEAR(log.last[1], 8 + 3, 1e-12);
    log = sim_log(automaton("x == 1 & y == 0", location(1, "u == 2 * x", "x' == -x & y' == u"), "", ""), 1);
    CHECK_NEAR(log.last[1], 2 * (1 - exp(-1)), 1e-9);
    log = sim_log(automaton("x == 1", location(1, "y == 3 * x", "x' == -x"), "", ""), 1);
    CHECK_NEAR(log.last[1], 3 * exp(-1), 1e-12);
}

TEST(a_start_satisfies_its_constraint_and_invariant) {
    const char *box = "0 <= x & x <= 4 & 0 <= y & y <= 4";
    Log log = sim_log(automaton(box, location(1, "", STILL), "", ""), 0);
    CHECK(log.last[0] == 2 && log.last[1] == 2);
    log = sim_log(automaton(test_format("%s & x + y >= 7", box), location(1, "y <= 3.5", STILL), "", ""), 0);
    CHECK(log.last[0] + log.last[1] >= 7 && log.last[0] <= 4 && log.last[1] <= 3.5);
    log = sim_log(automaton(test_format("%s & x * y >= 12", box), location(1, "", STILL), "", ""), 0);
    CHECK(log.last[0] * log.last[1] >= 12 && log.last[0] <= 4 && log.last[1] <= 4);
    HcSimStart start;
    CHECK(!hc_sim_start(&start, automaton(box, location(1, "x + y >= 9", STILL), "", ""), 0));
}

TEST(a_watch_is_located) {
    HcModel *model =
        automaton(ORIGIN, location(1, "x <= 5", CLOCK), location(2, "", "x' == -1 & y' == 0"), edge(1, 2, "", ""));
    HcSimResult result = sim_log_with(model, sim_settings(model, 10), "at(l2) and x == 3.25").result;
    CHECK_INT(result.end, HC_SIM_WATCHED);
    CHECK_NEAR(result.time, 6.75, 1e-14);
    CHECK_INT(sim_log_with(model, sim_settings(model, 10), "x > 5").result.end, HC_SIM_FINISHED);
}

static Log scripted(double rate, double time, double new_value) {
    HcModel *model = automaton(ORIGIN, location(1, "x <= 6", "1 <= x' & x' <= 3 & y' == 0"),
                               location(2, "", "x' == 0 & y' == 0"), edge(1, 2, "x >= 3", "y' >= 0 & y' <= x"));
    HcSimCue cues[] = {{0, HC_NONE, .values = &(HcSimValue){HC_SIM_DERIVATIVE, 0, rate}, .value_count = 1},
                       {time, 0,
                        .values = (HcSimValue[]){{HC_SIM_NEW_VALUE, 1, new_value}, {HC_SIM_DERIVATIVE, 0, NAN}},
                        .value_count = 2}};
    HcSimSettings settings = sim_settings(model, 10);
    settings.script = cues;
    settings.cue_count = HC_COUNT(cues);
    return sim_log_with(model, settings, NULL);
}

TEST(a_script_is_followed_only_where_the_model_allows) {
    Log log = scripted(3, 1, 2.5);
    CHECK_TIMES(log, 1);
    CHECK(log.last[0] == 3 && log.last[1] == 2.5);
    CHECK_INT(scripted(3, 2, 6).result.end, HC_SIM_FINISHED);
    CHECK_INT(scripted(3.01, 1, 2.5).result.end, HC_SIM_BLOCKED);
    CHECK_INT(scripted(3, 0.99, 2.5).result.end, HC_SIM_OFF_SCRIPT);
    CHECK_INT(scripted(3, 2.01, 2.5).result.end, HC_SIM_BLOCKED);
    CHECK_INT(scripted(3, 1, 3.01).result.end, HC_SIM_OFF_SCRIPT);
}

typedef struct {
    const HcSimProgram *program;
    HcSimSettings settings;
    bool backwards;
    double ends[40];
} Batch;

static void *run_batch(void *user) {
    Batch *batch = user;
    HcSimulator *simulator = hc_sim_new(batch->program);
    for (size_t i = 0; i < HC_COUNT(batch->ends); i++) {
        batch->settings.run = batch->backwards ? HC_COUNT(batch->ends) - 1 - i : i;
        hc_sim_run(simulator, &batch->settings);
        batch->ends[batch->settings.run] = hc_sim_variable(simulator, 0);
    }
    hc_sim_free(simulator);
    return NULL;
}

TEST(a_run_depends_on_its_index_alone) {
    HcModel *model = sim_model("var x = 1", "x: 1 - x * y; y: 10000 * (x - y)",
                               "event e rate x do x := x + 1; event f rate 1 do y := 0;", NULL);
    HcSimProgram *program = hc_sim_compile(model, &(HcSimRequest){0});
    Batch forwards = {program, sim_settings(model, 1), false}, backwards = {program, forwards.settings, true};
    pthread_t thread;
    REQUIRE(pthread_create(&thread, NULL, run_batch, &backwards) == 0);
    run_batch(&forwards);
    pthread_join(thread, NULL);
    for (size_t i = 0; i < HC_COUNT(forwards.ends); i++)
        CHECK(forwards.ends[i] == backwards.ends[i]);
    CHECK(forwards.ends[0] != forwards.ends[1] || forwards.ends[0] != forwards.ends[2]);
    hc_sim_program_free(program);
}
