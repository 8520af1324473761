/* --reachable. Each model here is ill-behaved from some state; x grows from 0 at speed 1, and y and z are 0. */
#include "models.h"

static HcWbResult reachable(const char *declarations, const char *system) {
    HcModel *model = urgent_model(declarations, system);
    CHECK_THAT(verdict_of(model) == HC_NO, "%s", declarations);
    hc_set_option(model->context, "reachable", NULL);
    HcWbResult result;
    hc_wb_decide(&result, model);
    CHECK(result.verdict != HC_NO || hc_wb_replay(model, &result.witness));
    return result;
}

TEST(a_loop_out_of_reach_does_no_harm) {
    static const char *const cases[][2] = {
        {"event a when y >= 1 do y := y + 1;"},
        {"event a when x >= 5 do x := 0; event b when x >= 6;"},
        {"event a when x >= 1 do x := x - 1 + y;"}, /* its guard is reached, but only with y = 0 */
        {"event a when x > 1 do x := 0, y := 1; event b when y < 0;"},
        {"event a when x < 0; event b; B = b.B;", "a.B"},
        {"param k = [0, 1]; event a when x >= 2 do x := 0; event b when x >= 3 + k;"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_THAT(reachable(cases[i][0], cases[i][1]).verdict == HC_YES, "%s", cases[i][0]);
}

TEST(a_loop_within_reach_is_found) {
    static const char *const cases[][2] = {
        {"event a when x <= 0 do y := y + 1;"},
        {"event a when x >= 1 do x := x + 1;"},
        {"event a when x > 1 do x := x + 1;"},
        {"event a when x > 1;"}, /* only an infinitesimal past what reach covers */
        {"event a when x >= 1 do x := 0, y := y + 1; event b when y >= 3 do z := 1 - z;"},
        {"event a anytime do y := 1; event b when y >= 1 and x >= 2; B = b.B;", "a.B"},
        {"param k = [0, 4]; event a when x >= 2 do x := 0; event b when x >= 5 - k;"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_THAT(reachable(cases[i][0], cases[i][1]).verdict == HC_NO, "%s", cases[i][0]);
}

TEST(example_1_1_is_reached_at_time_1) {
    TestRun run = RUN("wellbehaved models/endless-loop.hype --reachable --json");
    CHECK_INT(run.status, HC_NO);
    CHECK_TEXT(test_json_text(run.json, "witness.run.time"), "1");
    CHECK_TEXT(test_json_text(run.json, "witness.state.x"), "1");
}

/* After `a`, x is an infinitesimal above 1, though reach lists it as 1. */
TEST(a_loop_on_the_boundary_of_a_strict_guard_is_not_claimed) {
    static const char *const cases[] = {"event a when x > 1; event b when x <= 1; B = b.B;",
                                        "event a when x > 1; event b when x >= 1; event c when x <= 1; B = b.c.B;"};
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_THAT(reachable(cases[i], "a.B").verdict != HC_NO, "%s", cases[i]);
    CHECK(reachable("event a when x > 1; event b when x > 1; B = b.B;", "a.B").verdict != HC_YES);
    CHECK_INT(reachable("event a when x > 1; event b when x >= 1; B = b.B;", "a.B").verdict, HC_NO);
}

TEST(a_horizon_narrows_the_question) {
    TestRun run = RUN("wellbehaved models/endless-loop.hype --reachable --horizon 0.5 --json");
    CHECK_INT(run.status, HC_YES);
    CHECK_TEXT(test_json_text(run.json, "horizon"), "1/2");
    CHECK_INT(RUN("wellbehaved models/endless-loop.hype --reachable --horizon 1").status, HC_NO);
    CHECK_CONTAINS(RUN("wellbehaved models/endless-loop.hype --horizon 1").err, "--horizon needs --reachable");
}

/* T rises from 0 towards 10, and passes 5 at time ln 2. */
static TestRun heated(const char *events) {
    const char *text = test_format("var T = 0, n = 0; type gap(X) = 10 - X; influence h -> T; %s\n"
                                   "H = init:(h, 1, gap(T)).H; B = b.B; system H <*> init.a.B;",
                                   events);
    return RUN("wellbehaved %s --reachable --horizon 3 --json", test_file("heated.hype", text));
}

TEST(flowpipes_serve_too) {
    CHECK_INT(heated("event a when T >= 5; event b when T >= 11;").status, HC_YES);
    TestRun run = heated("event a when T >= 5 do n := 1; event b when n >= 0.5 do n := n + 1;");
    CHECK_INT(run.status, HC_NO);
    CHECK_NEAR(test_json_number(run.json, "witness.run.time"), 0.69314718056, 1e-4);
}
