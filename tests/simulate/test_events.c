/* When events fire. Each case runs along a closed form and, where it can, along an integrated flow. */
#include "runs.h"

/* All give x = t. */
static const char *const CLOCKS[] = {"x: 1; t: 1", "x: 1 + x - t; t: 1", "x: y; t: 1; y: x - t"};
static const char *const SINE = "x: v; v: -x";

static Log once(const char *flows, const char *guard, double until) {
    return sim_log(sim_model("var x = 0, v = 1, y = 1", flows, test_format("event e when %s;", guard), "e.0"), until);
}

TEST(equalities_and_narrow_windows_fire) {
    for (size_t i = 0; i < HC_COUNT(CLOCKS); i++) {
        Log log = once(CLOCKS[i], "x == 3", 8);
        CHECK_TIMES(log, 3);
        log = once(CLOCKS[i], "x >= 5.001 and x <= 5.002", 8);
        CHECK_TIMES(log, 5.001);
        log = once(CLOCKS[i], "(x - 5)^2 < 0.000001", 8);
        CHECK_TIMES(log, 4.999);
        log = once(CLOCKS[i], "x > 2 and x <= 2", 8);
        CHECK_INT(log.count, 0);
    }
}

TEST(brief_touches_fire) {
    Log log = once(SINE, "x >= 0.9999", 100);
    CHECK_TIMES(log, asin(0.9999));
    CHECK_INT(once(SINE, "x >= 1.000001", 100).count, 0);
    log = once("x: 1", "exp(-10000 * (x - 50)^2) > 0.5", 1e6);
    CHECK_TIMES(log, 50 - sqrt(M_LN2 / 10000));
    log = once("x: 1", "sin(100 * x) > 0.999999 and x > 7", 30);
    CHECK_TIMES(log, (asin(0.999999) + 2 * M_PI * 112) / 100);
}

TEST(a_tangent_fires_a_closed_guard_only) {
    const char *const cases[][2] = {{SINE, "x"}, {"x: 1", "sin(x)"}};
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        Log log = once(cases[i][0], test_format("%s >= 1", cases[i][1]), 3);
        CHECK_INT(log.count, 1);
        CHECK_NEAR(log.times[0], M_PI_2, 1e-4);
        CHECK_INT(once(cases[i][0], test_format("%s > 1", cases[i][1]), 20).count, 0);
    }
}

TEST(a_limit_is_never_reached) {
    CHECK_INT(once("x: 0.1 * (3 - x)", "x >= 3", 1e4).count, 0);
    CHECK_INT(once("x: (x + 0.1) * (1 - x)", "x >= 1", 1e4).count, 0);
    CHECK_INT(once("v: -v", "v <= 0", 500).count, 0);
    CHECK_INT(once("v: -v * y; y: 0.001 * v", "v <= 0", 1e4).count, 0);
    CHECK_INT(once("x: 1 - x; y: 2 - 2 * y", "x + y >= 2", 1e3).count, 0);
}

TEST(a_conserved_quantity_stays_on_its_level) {
    CHECK_INT(once(SINE, "x^2 + v^2 != 1", 10).count, 0);
    CHECK_INT(once("x: 1 - x; v: -v", "x + v != 1", 100).count, 0);
    CHECK_INT(once("x: 1 - x; v: -v", "x + v > 1.000000001", 100).count, 0);
}

TEST(guards_may_be_undefined_or_have_poles) {
    Log log = once("x: 1", "sqrt(x - 2) > 1", 10);
    CHECK_TIMES(log, 3);
    log = once("x: 1", "1 / (x - 2) == 4", 10);
    CHECK_TIMES(log, 2.25);
    log = once("x: 1", "tan(x) == -1", 10);
    CHECK_TIMES(log, 0.75 * M_PI);
    log = once("x: 1", "max(0, x - 4) > 0", 10);
    CHECK_TIMES(log, 4);
}

TEST(strict_guards_fire_just_after) {
    for (size_t i = 0; i < HC_COUNT(CLOCKS); i++) {
        const char *events = "event up when x > 2; event down when 3 * x <= 6; event at when x >= 2;";
        Log log = sim_log(sim_model("var x = 0, y = 1", CLOCKS[i], events, "up.down.0 + at.up.down.0"), 4);
        CHECK_TIMES(log, 2, 2);
        CHECK_TEXT(log.names[0], "at");
        log = sim_log(sim_model("var x = 0", CLOCKS[0], "event e when x > 1 do x := 0;", NULL), 3.5);
        CHECK_TIMES(log, 1, 2, 3);
    }
}

TEST(events_of_one_instant_compete_by_weight) {
    HcModel *model = sim_model("var x = 0, y = 0, z = 1", "x: 0.1; y: 1; z: 1",
                               "event a when x >= 0.3 weight z - 1; event b when y >= 3;", "a.0 + b.0");
    HcSimSettings settings = sim_settings(model, 5);
    int first = 0;
    for (settings.run = 0; settings.run < 1000; settings.run++)
        first += *sim_log_with(model, settings, NULL).names[0] == 'a';
    CHECK_NEAR(first, 750, 4 * sqrt(1000 * 0.75 * 0.25) / 750);
}

TEST(a_higher_priority_goes_first) {
    HcModel *model = sim_model("var x = 0", "x: 1", "event a when x >= 2; event b when x >= 2;", "a.0 + b.0");
    HC_EACH (event, model->events)
        event->priority = *hc_symbol_name(model->context, event->name) == 'b' ? hc_variable_term(model, 0)
                                                                              : hc_integer(model->context, 1);
    HcSimSettings settings = sim_settings(model, 5);
    for (settings.run = 0; settings.run < 20; settings.run++)
        CHECK_TEXT(sim_log_with(model, settings, NULL).names[0], "b");
}

static double mean_first_time(HcModel *model, HcSimAnytime anytime) {
    HcSimSettings settings = sim_settings(model, 100);
    double sum = 0;
    settings.anytime = anytime;
    settings.anytime_rate = 2;
    for (settings.run = 0; settings.run < 1000; settings.run++)
        sum += sim_log_with(model, settings, NULL).times[0];
    return sum / 1000;
}

/* The tolerances are four standard errors. */
TEST(stochastic_events_integrate_their_rates) {
    CHECK_NEAR(mean_first_time(sim_model("var x = 0", "x: 1", "event e rate x;", "e.0"), HC_SIM_LATE), sqrt(M_PI_2),
               0.067);
    CHECK_NEAR(mean_first_time(sim_model("var x = 0", "x: 1", "event e rate 2 when x > 3;", "e.0 + e.0"), HC_SIM_LATE),
               3.25, 0.01);
    HcModel *model = sim_model("var x = 0", "x: 1", "event e anytime when x >= 1;", "e.0");
    CHECK_NEAR(mean_first_time(model, HC_SIM_RANDOM), 1.5, 0.043);
    CHECK_NEAR(mean_first_time(model, HC_SIM_EARLY), 1, 1e-12);
    CHECK_INT(sim_log(model, 100).count, 0);
}

/* With one seed, both draw the same threshold E: the times are E and sqrt(2 E). */
TEST(a_varying_rate_is_exact) {
    double threshold = sim_log(sim_model("var x = 0", "x: 1", "event e rate 1;", "e.0"), 100).times[0];
    Log log = sim_log(sim_model("var x = 0", "x: 1", "event e rate x;", "e.0"), 100);
    CHECK_TIMES(log, sqrt(2 * threshold));
}

static void check_stop(HcModel *model, HcSimEnd end, double time, const char *word) {
    Log log = sim_log(model, 1000);
    CHECK_THAT(log.result.end == end, "ended with: %s", log.result.reason);
    CHECK_NEAR(log.result.time, time, 1e-4);
    CHECK_CONTAINS(log.result.reason, word);
}

TEST(runs_that_get_nowhere_stop) {
    check_stop(
        sim_model("var x = 0", "x: 1", "event d1 when x >= 1 do x := 2; event d2 when x >= 2 do x := 1;", "d1.d2.C"),
        HC_SIM_LOOP, 1, "d2");
    check_stop(sim_model("var x = 0", "x: 1", "event e when x >= 1 do x := x + 1;", NULL), HC_SIM_LOOP, 1,
               "--max-jumps");
    check_stop(sim_model("var x = 1", "x: x^2", "", NULL), HC_SIM_BLOW_UP, 1, "x grows");
    check_stop(sim_model("var x = 1", "x: x", "", NULL), HC_SIM_BLOW_UP, log(1e300), "x grows");
    check_stop(sim_model("var x = 0", "x: sqrt(2 - t); t: 1", "", NULL), HC_SIM_UNDEFINED, 2, "not a number");
    check_stop(sim_model("var x = 0", "x: 1", "event e when x >= 1 do y := log(-x);", NULL), HC_SIM_UNDEFINED, 1,
               "e makes y");
    check_stop(sim_model("var x = 1", "x: -x / abs(x)", "", NULL), HC_SIM_UNDEFINED, 1, "x");
    check_stop(sim_model("var x = 1", "x: -1 / x", "", NULL), HC_SIM_SOLVER_FAILED, 0.5, "singular");
    check_stop(sim_model("var x = -1", "", "event e rate x;", NULL), HC_SIM_UNDEFINED, 0, "rate of e");
    Log log = sim_log(sim_model("var x = 5000", "", "event e when x >= 1 do x := x - 1;", NULL), 1);
    CHECK_INT(log.result.end, HC_SIM_FINISHED);
    CHECK_INT(log.count, 5000);
}

TEST(no_ball_falls_through_its_floor) {
    static const char *const guards[] = {"x == f and v < 0", "x <= f and v < 0", "x < f and v < 0",
                                         "x <= f and v <= 0"};
    static const double floors[] = {0, -1, 1000}, restitutions[] = {0.1, 0.5, 0.95};
    for (size_t i = 0; i < 36; i++) {
        double floor = floors[i / 4 % 3], r = restitutions[i / 12];
        HcModel *model = sim_model(test_format("param f = %g; var x = f + 1, v = 0", floor), "x: v; v: -2",
                                   test_format("event e when %s do v := -%g * v;", guards[i % 4], r), NULL);
        Log log = sim_log(model, 100);
        CHECK_THAT(log.result.end == HC_SIM_ZENO, "case %zu: %s", i, log.result.reason);
        CHECK_NEAR(log.result.time, 1 + 2 * r / (1 - r), 1e-4);
        CHECK_NEAR(log.last[0], floor, 1e-9);
    }
}

TEST(stiff_systems_need_no_tuning) {
    /* Robertson's kinetics with its published values at t = 40, and the exact solution of a linear problem.
     */
    Log log = sim_log(
        sim_model("var x = 1, y = 0, z = 0",
                  "x: -0.04 * x + 10000 * y * z; y: 0.04 * x - 10000 * y * z - 30000000 * y^2; z: 30000000 * y^2", "",
                  NULL),
        40);
    CHECK_NEAR(log.last[0], 0.7158270687, 1e-8);
    CHECK_NEAR(log.last[1] * 1e5, 0.9185534764, 1e-7);
    log = sim_log(sim_model("var x = 0", "x: cos(t) - 1000000 * (x - sin(t)); t: 1",
                            "event a when x >= 0.5; event b when x < -0.5;", "a.b.0"),
                  10);
    CHECK_TIMES(log, M_PI / 6, 7 * M_PI / 6);
}

TEST(tiny_amounts_and_emptying_tanks_are_accurate) {
    Log log =
        sim_log(sim_model("var x = 1e-21, y = 0, z = 1", "x: -x * z; y: x * z; z: 0 * x + 1e-30 * y", "", NULL), 3);
    CHECK_NEAR(log.last[1] * 1e21, 1 - exp(-3), 1e-8);
    log = sim_log(sim_model("var x = 1", "x: -sqrt(x)", "", NULL), 5);
    CHECK_INT(log.result.end, HC_SIM_FINISHED);
    CHECK_NEAR(log.last[0], 0, 1e-9);
}

/* The slow twin: a fine scan of the exact solution, then bisection. */
TEST(random_guards_fire_where_a_scan_finds_them) {
    uint64_t seed = 3;
    for (int round = 0; round < 60; round++) {
        double a = test_random(&seed, 200) / 100. - 1, w = 1 + test_random(&seed, 9),
               level = 0.3 + test_random(&seed, 120) / 100.;
        Log log = once(round % 2 ? "x: v; v: -x; t: 1" : "t: 1",
                       test_format("%s * %g + sin(%g * t) * t / 10 > %g", round % 2 ? "x" : "sin(t)", a, w, level), 10);
        double low = 0, step = 1e-3;
        while (low < 10 && step > 1e-13) {
            double t = low + step;
            bool holds = sin(t) * a + sin(w * t) * t / 10 > level;
            low = holds ? low : t;
            step = holds ? step / 2 : step;
        }
        if (low < 10)
            CHECK_TIMES(log, low);
        else
            CHECK_INT(log.count, 0);
    }
}

TEST(an_event_may_end_a_flow_where_it_ceases_to_be_defined) {
    Log log = once("v: -sqrt(v)", "v <= 0", 5);
    CHECK_INT(log.count, 1);
    CHECK_NEAR(log.times[0], 2, 1e-6);
    log = sim_log(sim_model("var x = 0", "x: sqrt(2 - t); t: 1", "event e when t >= 2 do t := 0;", NULL), 5);
    CHECK_TIMES(log, 2, 4);
    CHECK_NEAR(log.last[0], 2 * sqrt(8) - 2. / 3, 1e-7);
}

TEST(switching_without_end_is_seen_along_any_flow) {
    const char *swap = "event a when x <= 0 do z := 1; event b when y <= 0 do z := 0;";
    check_stop(sim_model("var x = 1, y = 1, z = 0", "x: 3 * z - 2; y: 1 - 3 * z", swap, "a.b.C"), HC_SIM_ZENO, 2, "b");
    const char *relay = "event a when x > 1 do z := -1; event b when x < 1 do z := 1;";
    check_stop(sim_model("var x = 0, z = 1", "x: z * (1 + x^2)", relay, "a.b.C"), HC_SIM_CHATTERING, M_PI_4, "a");
    relay = "event a when x^2 + y^2 > 1 do z := -1; event b when x^2 + y^2 <= 1 do z := 1;";
    check_stop(sim_model("var x = 0.5, y = 0, z = 1", "x: z * x - y; y: z * y + x", relay, "a.b.C"), HC_SIM_CHATTERING,
               M_LN2, "a");
}

TEST(event_times_stay_accurate_over_many_periods) {
    Log log = sim_log(sim_model("var x = 0, v = 1", SINE, "event a when x >= 0.5; event b when x <= 0;", "a.b.C"),
                      200 * M_PI);
    CHECK_INT(log.count, 200);
    CHECK_NEAR(log.times[198], 198 * M_PI + M_PI / 6, 1e-9);
}

TEST(a_comparison_without_a_value_is_false_under_not_too) {
    const char *text = "var x = 0, y = 0; event a when %s; C = a.C; system init.C;";
    static const char *const guards[] = {"not (y / x <= 1)", "y / x != 1", "not (sqrt(x - 1) >= 0 and y == 0)"};
    for (size_t i = 0; i < HC_COUNT(guards); i++) {
        const char *path = test_file("a.hype", test_format(text, guards[i]));
        CHECK_INT(RUN("simulate '%s'", path).status, HC_YES);
        CHECK_INT(RUN("wellbehaved '%s' --reachable", path).status, HC_YES);
    }
}

/* x is 1 + ε when `a` fires, so each reset leaves y on the side of its level that the comparison names. */
TEST(resets_pass_on_the_infinitesimal_of_a_strict_guard) {
    static const char *const cases[][3] = {{"y := x", "y > 1", "y <= 1"},
                                           {"y := 3 - 2 * x", "y < 1", "y >= 1"},
                                           {"y := x - 1, x := 0", "y > 0", "y <= 0"},
                                           {"y := x - max(x, 0)", "y == 0", "y != 0"},
                                           {"y := min(x, 1)", "y == 1", "y != 1"},
                                           {"y := abs(1 - x)", "y > 0", "y <= 0"},
                                           {"y := 1 / x", "y < 1", "y >= 1"},
                                           {"y := 1", "y < x", "y >= x"}};
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        for (size_t clock = 0; clock < 2; clock++) {
            const char *events = test_format("event a when x > 1 do %s; event right when %s; event wrong when %s;",
                                             cases[i][0], cases[i][1], cases[i][2]);
            Log log = sim_log(sim_model("var x = 0, y = 7", CLOCKS[clock], events, "a.(right.0 + wrong.0)"), 2);
            CHECK_TIMES(log, 1, 1);
            CHECK_THAT(strcmp(log.names[1], "right") == 0, "%s, clock %zu", cases[i][0], clock);
        }
}

TEST(an_infinitesimal_lasts_while_its_variable_stands_still) {
    const char *events = "event a when x > 1 do y := x; event b when x >= 2 do v := y; event c when v <= 1;"
                         "event d when x >= 3 do v := 1;";
    Log log = sim_log(sim_model("var x = 0, y = 7, v = 7", "x: 1", events, "a.b.(c.0 + d.c.0)"), 4);
    CHECK_TIMES(log, 1, 2, 3, 3);
}

/* x - y is -1 throughout, while rounding moves y - 1 by far more than the last place of x. */
TEST(a_flow_along_a_strict_guard_never_enters_it) {
    for (int k = 1; k < 40; k++) {
        const char *events =
            test_format("event a when t >= %d / 97 do x := x + 0.001, y := y + 0.001; event b when x - y > -1;", k);
        CHECK_INT(sim_log(sim_model("var x = 0, y = 1", "x: 0.01; y: 0.01; t: 1", events, "a.b.0"), 1).count, 1);
    }
}
