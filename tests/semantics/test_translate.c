/* The translations, against the equations and propositions of the papers. */
#include "support.h"

#include "internal/decide.h"
#include "internal/graph.h"
#include "internal/semantics.h"

static void check_flow(const HcModel *model, const char *variable, const char *expected) {
    uint32_t index = hc_find_variable(model, hc_symbol(model->context, variable));
    REQUIRE(index != HC_NONE);
    const HcTerm *flow = hc_mode_flow(model, model->starts.items[0].mode, index);
    const HcTerm *wanted = hc_read_expression(model, "test", expected);
    CHECK_THAT(wanted && hc_ground_normal(model, flow) == hc_ground_normal(model, wanted), "%s' = %s, not %s", variable,
               hc_term_text(model->context, flow), expected);
}

static const char *resets_of(const HcModel *model, size_t event) {
    const char *text = "";
    HC_EACH (reset, model->events.items[event].jump.resets)
        text = test_format("%s%s:=%s ", text, hc_variable_name(model, reset->variable),
                           hc_term_text(model->context, reset->term));
    return text;
}

TEST(the_fluid_repressilator_has_the_nine_published_equations) {
    HcModel *model = test_load(context_with("semantics=fluid symbolic"), "models/repressilator.sccp");
    CHECK_INT(model->variables.count, 9);
    CHECK_INT(model->events.count, 0);
    for (const char *pair = "ACBACB"; *pair; pair += 2) {
        const char *on = test_format("Neg_%c_%c", pair[0], pair[1]), *off = test_format("unbind_%s", on);
        check_flow(model, test_format("%c", pair[0]), test_format("kp * %s - kd * %c", on, pair[0]));
        check_flow(model, on, test_format("ku * %s - kb * %s * %c", off, on, pair[1]));
        check_flow(model, off, test_format("kb * %s * %c - ku * %s", on, pair[1], off));
    }
}

TEST(the_hybrid_repressilator_has_eight_modes_and_nine_variables) {
    CHECK_INT(test_json_number(answer_of("modes", "models/repressilator.sccp", "--count"), "mode_count"), 8);
    HcModel *model = test_load(test_context(), "models/repressilator.sccp");
    CHECK_INT(model->variables.count, 9);
    check_flow(model, "A", "kp - kd * A");
    check_flow(model, "clock_bind_Neg_A_C", "kb * C");
}

TEST(flows_of_different_agents_add) {
    HcModel *model = program("", "var X = 1, Y = 1; P = [* -> Y := Y + 1]{Y^2}.P; Q = [* -> X := X + 1]{X^2}.Q;"
                                 "R = [* -> X := X - 1, Y := Y - 1]{X * Y}.R; system P || Q || R;");
    check_flow(model, "X", "X^2 - X*Y");
    check_flow(model, "Y", "Y^2 - X*Y");
}

TEST(the_top_is_the_fluid_model) {
    HcModel *top = test_load(context_with("continuous=all"), "models/circadian.sccp");
    HcModel *fluid = test_load(context_with("semantics=fluid"), "models/circadian.sccp");
    CHECK_INT(top->events.count, 0);
    REQUIRE(top->variables.count == 9 && fluid->variables.count == 9);
    for (size_t i = 0; i < 9; i++)
        check_flow(top, hc_variable_name(fluid, i),
                   hc_term_text(fluid->context, hc_mode_flow(fluid, fluid->starts.items[0].mode, i)));
    check_flow(top, "R", "betaR * MR - gammaC * A * R + deltaA * C - deltaR * R");
}

TEST(at_the_bottom_only_clocks_flow_and_at_constant_speeds) {
    HcModel *model = test_load(context_with("continuous=none"), "models/repressilator.sccp");
    CHECK_INT(model->variables.count, 3 + 12);
    size_t flows = 0;
    HC_EACH (agent, model->components)
        HC_EACH (location, agent->locations)
            HC_EACH (flow, location->flows) {
                HcIndices reads = {0};
                hc_term_variables(model, flow->term, &reads);
                CHECK(flow->variable >= 3 && (!reads.count || reads.items[reads.count - 1] < 3));
                free(reads.items);
                flows++;
            }
    CHECK_INT(flows, 12);
}

static const char cycle[] = "var X = 0; P = a:[* -> X := X + 2]{3}.Q; Q = b:[* -> *]{X}.R + c:[* -> *]{5}.P;"
                            "R = d:[* -> *]{7}.Q; system P; property p: always not at(Q) or at(R);";

TEST(continuous_edges_cluster_states) {
    HcModel *model = program("semantics=pdmp continuous=a", cycle);
    CHECK_INT(model->components.items[0].locations.count, 2);
    check_flow(model, "X", "6 * P");
    check_flow(model, "Q", "3 * P");
    REQUIRE(model->events.count == 3);
    CHECK_TEXT(hc_term_text(model->context, model->events.items[0].rate), "X*Q");
    CHECK_TEXT(resets_of(model, 0), "P:=0 Q:=0 ");
    CHECK_TEXT(resets_of(model, 1), "Q:=0 P:=1 ");
    CHECK_TEXT(resets_of(model, 2), "Q:=1 ");
    CHECK(hc_ground_normal(model, model->properties.items[0].predicate) ==
          hc_ground_normal(model, hc_read_predicate(model, "test", "Q <= 0 or at(R)")));
    CHECK(!hc_read_predicate(model, "test", "at(Q)"));
    check_flow(program("continuous=a", cycle), "clock_c_P", "5 * Q");
}

TEST(a_window_adds_a_non_urgent_edge) {
    HcModel *model = program("window=0.1,0.2", "var X = 0; A = go:[X < 3 -> *]{2}.0; system A;");
    static const char *const guards[] = {"X < 3 and clock_go_A >= 1.2", "X < 3 and 0.9 <= clock_go_A <= 1.2"};
    REQUIRE(model->events.count == 2);
    for (size_t i = 0; i < 2; i++) {
        CHECK_INT(model->events.items[i].kind, i ? HC_ANYTIME : HC_URGENT);
        CHECK_INT(hc_equivalent(model->context, model->events.items[i].jump.guard,
                                hc_read_predicate(model, "test", guards[i])),
                  HC_YES);
    }
}

static const char *obstacle_of(HcContext *context, const char *action) {
    static const char store[] = "var X = 0, Y = 0, Z = 0; domain Z in [0, 4];";
    HcModel *model = test_model(context, "test.sccp", test_format("%s A = %s.A; system A;", store, action));
    HcChain chain = hc_chain_of(model);
    const char *obstacle = hc_chain_obstacle(&chain, 0);
    return obstacle ? obstacle : "none";
}

TEST(obstacles_are_named) {
    static const char *const cases[][2] = {
        {"[* -> X := X - 2]{X * (X - 1)}", "none"},
        {"[X > 0 or Y > 0 -> *]{X + Y}", "none"},
        {"[X + Y >= 2 -> *]{X * Y}", "none"},
        {"[* -> Z := Z + 1]{(4 - Z) * sqrt(X + 1)}", "none"},
        {"[* -> X := X - 1]{X * exp(-Y)}", "none"},
        {"[Z != 7 -> *]{1}", "none"},
        {"[* -> X := X - 2]{X^2}", "not zero where it is disabled, as at X = 1"},
        {"[* -> Z := Z + 1]{1}", "not zero where it is disabled, as at Z = 4"},
        {"[X > 0 -> *]{1 / X}", "undefined where it is disabled"},
        {"[* -> X := 2 * X]{1}", "its update of X does not add a constant"},
        {"[* -> *]{min(X, 3)}", "not differentiable, because of min(X, 3)"},
        {"[* -> *]{sqrt(X)}", "not differentiable"},
    };
    HcContext *context = context_with("semantics=ctmc");
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_CONTAINS(obstacle_of(context, cases[i][0]), cases[i][1]);
}

TEST(approximability_agrees_with_enumeration) {
    HcContext *context = context_with("semantics=ctmc");
    uint64_t seed = 7;
    size_t approximable = 0, trials = 24;
    for (size_t trial = 0; trial < trials; trial++) {
        int a = (int)test_random(&seed, 3), b = 1 + (int)test_random(&seed, 2), least = (int)test_random(&seed, 4);
        int root = (int)test_random(&seed, 3);
        bool expected = true;
        for (int x = 0; x < 9; x++)
            for (int z = 0; z <= 4; z++)
                expected &= a * x + b * z >= least || (x + z) * (z - root) * z == 0;
        const char *action = test_format("[%d*X + %d*Z >= %d -> *]{(X + Z) * (Z - %d) * Z}", a, b, least, root);
        CHECK_THAT((strcmp(obstacle_of(context, action), "none") == 0) == expected, "%s", action);
        approximable += expected;
    }
    CHECK(approximable > 0 && approximable < trials);
}

TEST(options_that_do_not_fit_are_refused) {
    static const char *const cases[][2] = {
        {"--continuous close", "'close' cannot be continuous: its rate is not zero where it is disabled"},
        {"--semantics fluid", "'close' cannot be continuous"},
        {"--continuous infcet", "did you mean 'infect'?"},
        {"--continuous infect:3", "there is no action 'infect:3'"},
        {"--window 1,0", "--window takes two numbers"},
        {"--window 0.1,0.1 --semantics pdmp", "--window needs --semantics hybrid"},
        {"--threshold 5", "--threshold needs --semantics dynamic"},
        {"--semantics dynamic --threshold 5 --hysteresis 5", "--hysteresis must be below --threshold"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = RUN("check models/epidemic.sccp %s", cases[i][0]);
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
}

TEST(dynamic_switches_are_well_behaved) {
    static const char *const models[] = {"models/repressilator.sccp", "models/predator-prey.sccp"};
    for (size_t i = 0; i < HC_COUNT(models); i++)
        CHECK_TEXT(test_json_text(answer_of("wellbehaved", models[i], "--semantics dynamic"), "verdict"),
                   "well-behaved");
}

/* HYPE gives a network of the form that SBML has: a reaction beside an influence, a controller and an urgent event. */
TEST(what_is_no_action_is_kept) {
    HcModel *model = test_model(test_context(), "mixed.hype",
                                "var t = 0, X = 0; type const = 1; influence time -> t; event ring when t >= 1;"
                                "Time = init:(time, 1, const).Time; system Time <init> init.ring.0;");
    HcEvent *reaction = hc_add_event(model, hc_symbol(model->context, "make"), HC_STOCHASTIC, HC_NOWHERE);
    reaction->rate = hc_read_expression(model, "test", "t");
    hc_add_binding(model, &reaction->jump.resets, 1, hc_read_expression(model, "test", "X + 2"), HC_NOWHERE);
    hc_model_finish(model);
    HcChain chain = hc_chain_of(model);
    REQUIRE(chain.actions.count == 1);
    HcModel *fluid = hc_chain_translate(&chain, HC_FLUID, &(bool){true});
    check_flow(fluid, "t", "1");
    check_flow(fluid, "X", "2 * t");
    HcGraph graph;
    CHECK_INT(hc_graph_build(&graph, fluid), HC_YES);
    CHECK_INT(graph.modes.count, 2);
    CHECK_INT(graph.edges.count, 1);
    hc_graph_clear(&graph);
}
