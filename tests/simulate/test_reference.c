/* Values from closed forms in high precision, through the command line. */
#include "runs.h"

static void check_event(json_t *run, int index, const char *name, double time) {
    CHECK_TEXT(test_json_text(run, test_format("events.%d.event", index)), name);
    CHECK_NEAR(test_json_number(run, test_format("events.%d.time", index)), time, 1e-11);
}

/* A peak is at an event, where the plot has a corner and the grid has none: the watch finds it. */
static void check_peak(HcModel *model, double until, double peak) {
    HcSimSettings settings = sim_settings(model, until);
    CHECK_INT(sim_log_with(model, settings, test_format("B > %.15g", peak * (1 + 1e-9))).result.end, HC_SIM_FINISHED);
    CHECK_INT(sim_log_with(model, settings, test_format("B > %.15g", peak * (1 - 1e-9))).result.end, HC_SIM_WATCHED);
}

TEST(protein_switches_on_time) {
    json_t *run = RUN("simulate models/protein.hype --until 1000 --json").json;
    double first = 100 * log(5. / 4), off = 100 * log(4), on = 100 * log(95. / 80);
    check_event(run, 0, "inhibit", first);
    check_event(run, 1, "express", first + off);
    check_event(run, 2, "inhibit", first + off + on);
    check_event(run, 11, "express", first + 6 * off + 5 * on);
    CHECK_NEAR(test_json_number(run, "cycle.period"), off + on, 1e-11);
    CHECK(json_is_null(test_json_at(run, "stopped")));
}

TEST(repressilator_of_figure_9) {
    static const char *const names[] = {"expressC", "inhibitA", "expressB", "inhibitC", "expressA", "inhibitB"};
    static const double times[] = {160.9437912434, 161.9488248288, 621.4709103422,
                                   622.4659444376, 1081.988030961, 1082.983064057};
    TestRun run = RUN("simulate models/repressilator.hype --until 6000 --json --plot %s", test_path("9.svg"));
    CHECK_INT(run.status, 0);
    CHECK_NEAR(test_json_number(run.json, "events.1.time"), 0, 0);
    const char *first =
        test_format("%s %s", test_json_text(run.json, "events.0.event"), test_json_text(run.json, "events.1.event"));
    CHECK(strstr(first, "inhibitB") && strstr(first, "inhibitC"));
    for (int i = 0; i < 6; i++)
        check_event(run.json, i + 2, names[i], times[i]);
    CHECK_NEAR(test_json_number(run.json, "cycle.period"), 1381.551358857, 1e-11);
    CHECK_CONTAINS(test_read(test_path("9.svg")), ">events<");
    check_peak(test_load(test_context(), "models/repressilator.hype"), 6000, 99.0100010001);
}

/* The paper's modes 4 5 1 3 2 6: genes B and C are off, then B, then A and B, A, A and C, and C. */
TEST(repressilator_repeats_the_papers_modes) {
    static const char *const off[] = {"BC", "B", "AB", "A", "AC", "C"};
    json_t *run = RUN("simulate models/repressilator.hype --until 5000 --json").json;
    CHECK_INT(json_array_size(test_json_at(run, "cycle.modes")), 6);
    CHECK_TEXT(test_json_text(run, "cycle.events.1"), "inhibitB");
    for (int i = 0; i < 6; i++)
        for (const char *gene = "ABC"; *gene; gene++)
            CHECK(!strstr(test_json_text(run, test_format("cycle.modes.%d", (i + 1) % 6)),
                          test_format("express%c.", *gene)) == !strchr(off[i], *gene));
}

TEST(repressilator_of_figure_10) {
    static const char *const values[] = {"kp=150", "kd=0.07", "p=100", "A=1500", "B=500"};
    HcContext *context = test_context();
    const char *flags = "";
    for (size_t i = 0; i < HC_COUNT(values); i++) {
        hc_set_option(context, "set", values[i]);
        flags = test_format("%s --set %s", flags, values[i]);
    }
    json_t *run = RUN("simulate models/repressilator.hype --until 600 --json %s", flags).json;
    CHECK_NEAR(test_json_number(run, "cycle.period"), 131.3499418493, 1e-9);
    check_peak(test_load(context, "models/repressilator.hype"), 600, 2047.53399358);
}

TEST(repressilator_chatters_from_the_origin) {
    TestRun run = RUN("simulate models/repressilator.hype --set A=0 --set B=0 --json");
    CHECK_INT(run.status, 3);
    CHECK_CONTAINS(test_json_text(run.json, "stopped"), "chattering");
    CHECK_CONTAINS(test_json_text(run.json, "stopped"), "expressB");
    CHECK_NEAR(test_json_number(run.json, "stopped_at"), 1.00503358535, 1e-11);
}

TEST(bounces_accumulate) {
    double impact = sqrt(1 + 2 * 9.8), first = (1 + impact) / 9.8;
    TestRun run = RUN("simulate models/ball.hype --until 3 --json");
    CHECK_INT(run.status, 3);
    CHECK_CONTAINS(test_json_text(run.json, "stopped"), "Zeno");
    CHECK_NEAR(test_json_number(run.json, "stopped_at"), 1.491446, 1e-6);
    for (int i = 0; i < 12; i++)
        check_event(run.json, i, "bounce", first + 2 * impact / 9.8 * (1 - pow(0.5, i)));
}

TEST(csv_has_the_grid_and_the_selected_columns) {
    TestRun run = RUN("simulate models/ball.hype --until 0.3 --step 0.1 --set v=8 --select 'v, g,min(v, 1)'");
    CHECK_TEXT(run.out, "time,v,g,\"min(v, 1)\"\n0,8,9.8,1\n0.1,7.02,9.8,1\n0.2,6.04,9.8,1\n0.3,5.06,9.8,1\n");
    CHECK_TEXT(RUN("simulate models/ball.hype --until 0").out, "time,h,v\n0,0,1\n");
}

TEST(the_grid_never_changes_the_run) {
    json_t *coarse = RUN("simulate models/machine.hype --until 300 --step 300 --seed 5 --json").json;
    json_t *fine = RUN("simulate models/machine.hype --until 300 --step 0.37 --seed 5 --json").json;
    json_t *other = RUN("simulate models/machine.hype --until 300 --step 300 --seed 6 --json").json;
    CHECK(json_array_size(test_json_at(coarse, "events")) > 20);
    CHECK(json_equal(test_json_at(coarse, "events"), test_json_at(fine, "events")));
    CHECK(!json_equal(test_json_at(coarse, "events"), test_json_at(other, "events")));
}

TEST(bad_simulation_options_are_refused) {
    static const char *const cases[][2] = {
        {"--select hh", "hh"},
        {"--plot a.png", ".svg"},
        {"--phase h,v", "--plot"},
        {"--step 1e-20", "rows"},
        {"--rtol 1e-20", "--rtol"},
        {"--start 2", "no start 2"},
        {"--plot a.svg --phase h,q", "two columns"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = RUN("simulate models/ball.hype %s", cases[i][0]);
        CHECK_INT(run.status, 2);
        CHECK_CONTAINS(run.err, cases[i][1]);
        CHECK_TEXT(run.out, "");
    }
}

TEST(a_phase_portrait_names_its_axes) {
    CHECK_INT(RUN("simulate models/ball.hype --until 1 --phase h,v --plot %s", test_path("p.svg")).status, 0);
    CHECK_CONTAINS(test_read(test_path("p.svg")), ">h<");
    CHECK(!strstr(test_read(test_path("p.svg")), ">time<"));
}
