/* Small models whose verdicts can be argued in a line. */
#include "models.h"

typedef struct {
    HcStatus verdict;
    const char *declarations, *system;
} Case;

static void check_cases(const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        HcStatus got = verdict_of(urgent_model(cases[i].declarations, cases[i].system));
        CHECK_THAT(got == cases[i].verdict, "%s: %s", cases[i].declarations, hc_wb_verdict_name(got));
    }
}

#define CHECK_CASES(...) check_cases((const Case[]){__VA_ARGS__}, HC_COUNT(((const Case[]){__VA_ARGS__})))

TEST(cycles_that_cannot_repeat) {
    CHECK_CASES({HC_YES, "event a when x > 1; event b when x <= 1; C = a.b.C;", "C"},
                {HC_NO, "event a when x >= 1; event b when x <= 1; C = a.b.C;", "C"},
                {HC_YES, "event a when x >= 1 do x := 0;"}, {HC_NO, "event a when x >= 1;"},
                {HC_YES, "event a; event b; C = a.b.0;", "C"}, {HC_NO, "event a; event b; C = a.b.C;", "C"},
                {HC_YES, "event a; event b anytime; C = a.b.C;", "C"},
                {HC_YES, "event a; event b rate 2; C = a.b.C;", "C"}, {HC_YES, "event a when x > y do x := y, y := x;"},
                {HC_NO, "event a when x >= y do x := y, y := x;"}, {HC_YES, "event a when x + 0.1 + 0.2 > x + 0.3;"});
}

TEST(ranking_functions) {
    CHECK_CASES(
        {HC_YES, "event a when x >= 1 do x := x - 1;"}, {HC_YES, "event a when x >= 1 do x := x / 2;"},
        {HC_YES, "event a when x < y do x := x + 2, y := y + 1;"}, {HC_YES, "event a when x > 0 do x := x - 1e-30;"},
        {HC_YES, "event a when x > 0 do x := x - 1, y := z; event b when y > 0 do y := y - 1;"},
        {HC_YES, "event a when x > 0 do x := x + 2; event b do x := x - 3; C = a.b.C;", "C"},
        {HC_NO, "event a when x > 0 do x := x + 3; event b do x := x - 3; C = a.b.C;", "C"},
        {HC_YES, "event a when x >= 1 or x <= -1 do x := x / 2;"},
        {HC_YES, "event a when x > 0 do x := x + y, y := y - 1;"},
        {HC_YES, "event a when x > 0 do x := x + y, y := y + z, z := z - 1;"},
        {HC_YES, "event a when 0 < x < 10 do x := 2 * x;"}, {HC_YES, "event a when x > 0 and y > 0 do x := x - y;"});
}

TEST(sets_that_a_loop_never_leaves) {
    CHECK_CASES({HC_NO, "event a when x >= 1 do x := x + 1;"}, {HC_NO, "event a when x > 0 do x := x / 2;"},
                {HC_NO, "event a when x > 0 do x := x + y, y := y + 1;"},
                {HC_NO, "event a when x > y and y > 0 do x := 3 * x, y := 2 * y;"},
                {HC_NO, "event a when x != 0 do x := -2 * x;"}, {HC_NO, "event a when x == 1 do y := y + 1;"},
                {HC_NO, "event a when 0 <= x < 500 do x := x + 1; event b when x >= 500 do x := 0;"},
                {HC_NO, "event a when 0 <= x < 50 do x := x + 1, y := y + 1; event b when x >= 50 do x := 0;"});
}

TEST(nonlinear_guards_and_resets) {
    CHECK_CASES({HC_YES, "event a when x^2 + y^2 > 1; event b when x^2 + y^2 < 1; C = a.b.C;", "C"},
                {HC_YES, "event a when x > 0 do x := x - y^2 - 1;"}, {HC_NO, "event a when x >= 2 do x := x^2;"},
                {HC_YES, "event a when abs(x) >= 1 do x := x / 2;"},
                {HC_YES, "event a when x > 0 do x := min(x - 1, y);"},
                {HC_NO, "event a when x > 0 do x := max(x - 1, y);"},
                {HC_YES, "event a when sin(x) > 0.5; event b when sin(x) < 0.4; C = a.b.C;", "C"},
                {HC_YES, "event a when x > 2 do x := cos(y);"}, {HC_NO, "event a when x > 0 do x := 1 / x;"},
                {HC_NO, "event a when 1 / x > 0 do x := 0; event b when x == 0 do x := 1;"});
}

TEST(what_cannot_be_shown_is_unknown) {
    CHECK_CASES({HC_UNKNOWN, "event a when x^2 == 2;"}, /* it loops, but in no rational state */
                {HC_UNKNOWN, "event a when x > 0 do x := log(x);"});
    TestRun run = urgent_run("event a when x^2 == 2; event b when y > 0 do y := 0;", NULL, "");
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_TEXT(test_json_text(run.json, "verdict"), "unknown");
    CHECK_TEXT(joined(run.json, "cycle"), "a");
}

TEST(components_interact_through_variables_and_events) {
    static const char counters[] = "event a when x >= 1 do x := x - 1, y := y + 1; A = a.A; B = b.B;";
    CHECK_CASES(
        {HC_NO, test_format("%s event b when y >= 1 do y := y - 1, x := x + 1;", counters), "A || B"},
        {HC_YES, test_format("%s event b when y >= 1 do y := y - 1, x := x + 0.5;", counters), "A || B"},
        /* b never changes whether a is enabled, yet it keeps a going */
        {HC_NO, "event a when x >= 1 do x := x - 1, y := 1; event b when x >= 1 and y >= 1 do x := x + 1, y := 0;"},
        {HC_YES, "event a; event b; A = a.b.A; B = b.a.B;", "A <a, b> B"},
        {HC_NO, "event a; event b; event c; A = a.b.A; B = b.c.B;", "A <b> B"});
}

/* The sum of the counters falls, and none can sink below both 0 and its first value. */
TEST(a_ring_of_counters_that_loses_tokens) {
    for (int lossy = 0; lossy < 2; lossy++) {
        const char *events = "", *any = "0";
        for (int i = 0; i < 20; i++) {
            events = test_format("%s var n%d = 0; event e%d when n%d >= 1 do n%d := n%d - 1, n%d := n%d + %s;", events,
                                 i, i, i, i, i, (i + 1) % 20, (i + 1) % 20, lossy && i == 0 ? "0.5" : "1");
            any = test_format("%s + e%d.C", any, i);
        }
        CHECK_INT(verdict_of(urgent_model(test_format("%s C = %s;", events, any), "C")), lossy ? HC_YES : HC_NO);
    }
}

TEST(a_token_that_goes_round_many_components) {
    const char *text = "", *system = "H0";
    for (int i = 0; i < 200; i++) {
        text = test_format("%s event p%d; W%d = p%d.H%d; H%d = p%d.W%d;", text, i, i, (i + 199) % 200, i, i, i, i);
        system = i ? test_format("%s <*> W%d", system, i) : system;
    }
    HcWbResult result;
    CHECK_INT(hc_wb_decide(&result, urgent_model(text, system)), HC_NO);
    CHECK_INT(result.witness.loop.count, 200);
}

TEST(only_modes_of_the_model_count) {
    static const char events[] = "event a when x == 0 do x := 1; event b when x == 1 do x := 0; event c anytime;"
                                 "A = a.A + c.c.A; B = b.B + c.c.B;";
    CHECK_CASES({HC_YES, events, "A <c> c.B"}, {HC_NO, events, "A <c> B"}, {HC_NO, events, "A || c.B"},
                {HC_NO, "event a when false; event b; B = b.B;", "a.B"});
}

TEST(interval_parameters_are_unknown_constants) {
    CHECK_CASES({HC_YES, "param k = [0.5, 2]; event a when x >= 1 do x := x - k;"},
                {HC_NO, "param k = [0, 2]; event a when x >= 1 do x := x - k;"},
                {HC_YES, "param k = [0, 0.9]; event a when x >= 1 do x := k * x;"},
                {HC_YES, "param k = [0, 2]; event a when x > k; event b when x <= k; C = a.b.C;", "C"},
                {HC_YES, "param k = [1, 2], l = k + 1; event a when x >= l; event b when x <= k; C = a.b.C;", "C"});
    TestRun run =
        urgent_run("param k = [1, 3], l = [3, 4]; event a when x >= l; event b when x <= k; C = a.b.C;", "C", "");
    CHECK_TEXT(test_json_text(run.json, "witness.parameters.k"), "3");
    CHECK_TEXT(test_json_text(run.json, "witness.parameters.l"), "3");
    CHECK_TEXT(test_json_text(run.json, "witness.state.x"), "3");
}

static HcEvent *event_named(HcModel *model, const char *name) {
    size_t event = 0;
    while (strcmp(hc_event_name(model, event), name) != 0)
        event++;
    return &model->events.items[event];
}

static HcStatus with_priorities(const char *declarations, const char *system, long a, long b) {
    HcModel *model = urgent_model(declarations, system);
    event_named(model, "a")->priority = hc_integer(model->context, a);
    event_named(model, "b")->priority = hc_integer(model->context, b);
    return verdict_of(model);
}

TEST(a_higher_priority_can_end_a_loop) {
    static const char text[] = "event a when x >= 1 do x := x + 1; event b when x >= 5; C = a.C + b.0;";
    CHECK_INT(with_priorities(text, "C", 1, 2), HC_YES);
    CHECK_INT(with_priorities(text, "C", 2, 2), HC_NO);
    /* b goes first, but only once, and a goes on afterwards */
    CHECK_INT(with_priorities("event a when x >= 1 do x := x + 1; event b; A = a.A;", "A || b.0", 1, 2), HC_NO);
}

TEST(a_weight_of_0_gives_way_but_fires_when_alone) {
    CHECK_CASES({HC_NO, "event a when x >= 0 weight x do x := 0;"},
                {HC_YES, "event a when x == 0 weight x; event b when x == 0 do x := 1;"});
}

/* `a` needs x >= 0, and gives x a new value with x + low <= x' <= x + high. */
static HcStatus with_relation(long low, long high) {
    HcModel *model = urgent_model("event a when x >= 0;", NULL);
    HcContext *context = model->context;
    const HcTerm *change = hc_subtract(context, hc_leaf(context, HC_OP_PRIMED, hc_symbol(context, "x")),
                                       hc_read_expression(model, "test", "x"));
    event_named(model, "a")->jump.relation =
        hc_binary(context, HC_OP_AND, hc_binary(context, HC_OP_GE, change, hc_integer(context, low)),
                  hc_binary(context, HC_OP_LE, change, hc_integer(context, high)));
    return verdict_of(model);
}

TEST(relations_choose_anew_at_each_firing) {
    CHECK_INT(with_relation(-3, -1), HC_YES);
    CHECK_INT(with_relation(-3, 0), HC_NO);
    CHECK_INT(with_relation(1, 2), HC_NO);
}

TEST(an_input_may_change_between_two_events) {
    HcModel *model = urgent_model("event a when y > 0; event b when y <= 0; C = a.b.C;", "C");
    CHECK_INT(verdict_of(model), HC_YES);
    model->variables.items[hc_find_variable(model, hc_symbol(model->context, "y"))].input = true;
    CHECK_INT(verdict_of(model), HC_NO);
}

TEST(an_urgent_edge_makes_its_event_urgent) {
    HcModel *model = urgent_model("event a anytime;", NULL);
    CHECK_INT(verdict_of(model), HC_YES);
    HC_EACH (component, model->components)
        HC_EACH (edge, component->locations.items[0].edges)
            edge->urgent = true;
    CHECK_INT(verdict_of(model), HC_NO);
}

TEST(the_checker_rejects_spoilt_witnesses) {
    HcModel *model = urgent_model("event a when x >= 1 and y <= 5 do x := x + 1, y := y + z;", NULL);
    HcWbResult result;
    REQUIRE(hc_wb_decide(&result, model) == HC_NO);
    HcWbWitness witness = result.witness;
    CHECK(hc_wb_replay(model, &witness));
    static const char *const sets[] = {"x >= 1 and y <= 5", "x >= 0 and y <= 5 and z <= 0", "false", NULL};
    for (size_t i = 0; i < HC_COUNT(sets); i++) {
        witness.set = sets[i] ? hc_read_predicate(model, "test", sets[i]) : NULL;
        CHECK_THAT(!hc_wb_replay(model, &witness), "accepted %s", sets[i] ? sets[i] : "a return");
    }
    result.witness.state.values[hc_find_variable(model, hc_symbol(model->context, "x"))] =
        hc_integer(model->context, 0);
    CHECK(!hc_wb_replay(model, &result.witness));
}
