/* Pairs whose verdict follows from the definitions by hand. */
#include "internal/bisim.h"
#include "tests/support/test.h"

static HcBisimResult compare_with(const char *option, const char *value, const char *left, const char *right) {
    HcContext *context = test_context();
    if (option)
        REQUIRE(hc_set_option(context, option, value) == HC_YES);
    return hc_compare_models(test_model(context, "a.hype", left), test_model(context, "b.hype", right));
}

static HcBisimResult compare(const char *left, const char *right) {
    return compare_with(NULL, NULL, left, right);
}

static const char *with_event(const char *declarations, const char *clauses) {
    return test_format("%s var x = 0, y = 0; event e %s; C = e.C; system init.C;", declarations, clauses);
}

static const char *with_flow(const char *declarations, const char *flow) {
    return test_format("%s var x = 1, y = 1; influence i -> x; type f = %s; P = init:(i, 1, f).P; system P;",
                       declarations, flow);
}

static const char *controller(const char *term) {
    return test_format("var x = 0; event a; event b; event c; event r rate 2; event z rate 0; system init.(%s);", term);
}

TEST(events_match_by_meaning) {
    static const struct {
        const char *left, *right;
        HcStatus verdict;
        const char *reason;
    } cases[] = {
        {"when 2*x >= 40", "when x >= 20", HC_YES},
        {"when not (x < 1 or y < 1)", "when y >= 1 and 1 <= x", HC_YES},
        {"when x >= 1 and x >= 0", "when x >= 1", HC_YES},
        {"when x*x <= 4", "when -2 <= x <= 2", HC_YES},
        {"when abs(x) <= 2", "when -2 <= x <= 2", HC_YES},
        {"when 1/x > 0", "when x > 0", HC_YES},
        {"when x == 0.1 + 0.2", "when x == 0.3", HC_YES},
        {"do x := x, y := (x + 1)^2", "do y := x*x + 2*x + 1", HC_YES},
        {"weight 1", "when true", HC_YES},
        {"rate (x^2 - 1)/(x + 1) + 2", "rate x + 1", HC_YES},
        {"when exp(x) > 2 and x > 0", "when x > 0 and 2 < exp(x)", HC_YES},
        {"when x > 20", "when x >= 20", HC_NO, "guards"},
        {"when x*x < 2", "when x*x <= 2", HC_NO, "guards"},
        {"when x/y > 1", "when x > y", HC_NO, "guards"},
        {"when x == 0 or y/x > 1", "when y/x > 1", HC_NO, "guards"},
        {"when x >= 1", "when x >= 1.000000000000000000000001", HC_NO, "guards"},
        {"when exp(x) > 2", "when x > 2", HC_NO, "guards"},
        {"do x := y, y := x", "do x := y", HC_NO, "resets"},
        {"weight 2", "", HC_NO, "weights"},
        {"anytime", "", HC_NO, "kinds"},
        {"rate x", "rate y", HC_NO, "rates"},
        {"when exp(x) > 1", "when x > 0", HC_UNKNOWN, "could not be decided"},
        {"rate sin(x)^2 + cos(x)^2", "rate 1", HC_UNKNOWN, "could not be decided"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        HcBisimResult result = compare(with_event("", cases[i].left), with_event("", cases[i].right));
        CHECK_THAT(result.verdict == cases[i].verdict, "%s against %s: %d", cases[i].left, cases[i].right,
                   result.verdict);
        if (cases[i].reason)
            CHECK_CONTAINS(result.reason, cases[i].reason);
    }
}

TEST(flows_match_as_functions) {
    static const struct {
        const char *left, *right;
        HcStatus verdict;
    } cases[] = {
        {"1/(1 + x) + x/(1 + x)", "1", HC_YES},
        {"max(x, y) + min(x, y)", "x + y", HC_YES},
        {"sqrt(x^2)", "abs(x)", HC_YES},
        {"exp(x + y)", "exp(y + x)", HC_YES},
        {"abs(x)", "x", HC_NO},
        {"min(x, 1e30)", "x", HC_NO},
        {"exp(x)", "exp(y)", HC_NO},
        {"exp(x + y)", "exp(x) * exp(y)", HC_UNKNOWN},
        {"sqrt(1 - x)", "sqrt(x - 1)", HC_UNKNOWN},
        {"log(1 - x)", "5 + log(x - 1)", HC_UNKNOWN},
        {"(x + y)^1000", "(x + y)^999 * (x + y)", HC_UNKNOWN},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        HcStatus verdict =
            compare_with("equiv", "flow", with_flow("", cases[i].left), with_flow("", cases[i].right)).verdict;
        CHECK_THAT(verdict == cases[i].verdict, "%s against %s: %d", cases[i].left, cases[i].right, verdict);
    }
}

TEST(an_open_equality_does_not_hide_a_plain_difference) {
    const char *text = "var x = 0; event e when %s; event f; system init.e.%s0;";
    HcBisimResult result = compare(test_format(text, "exp(x) > 1", "f."), test_format(text, "x > 0", ""));
    CHECK_INT(result.verdict, HC_NO);
    CHECK_CONTAINS(result.reason, "'f' is missing");
}

TEST(equal_traces_with_other_branching_get_a_formula) {
    HcBisimResult result = compare(controller("a.(b.0 + c.0)"), controller("a.b.0 + a.c.0"));
    REQUIRE(result.verdict == HC_NO && result.trace.count == 1);
    CHECK_TEXT(result.trace.items[0], "a");
    CHECK(result.branches);
    CHECK(strcmp(result.formula, "<a>(<c>true and <b>true)") == 0 ||
          strcmp(result.formula, "<a>(<b>true and <c>true)") == 0);
}

TEST(stochastic_edges_count_by_total_rate) {
    CHECK_INT(compare(controller("a.0 + a.0"), controller("a.0")).verdict, HC_YES);
    CHECK_INT(compare(controller("r.0 + r.0"), controller("r.0")).verdict, HC_NO);
    CHECK_INT(compare(controller("r.a.0 + r.a.0 + r.b.0"), controller("r.a.0 + r.b.0 + r.b.0")).verdict, HC_NO);
    CHECK_INT(compare(controller("a.0 + z.b.0"), controller("a.0")).verdict, HC_YES);
    CHECK_INT(compare(controller("r.0 + r.0"), "var x = 0; event r rate 4; system init.r.0;").verdict, HC_YES);
}

TEST(parts_that_differ_can_make_equal_wholes) {
    CHECK_INT(compare(controller("a.0 || b.0"), controller("a.b.0 + b.a.0")).verdict, HC_YES);
    CHECK_INT(compare(controller("a.b.0 <*> a.0"), controller("(a.b.0 + c.0) <a, c> a.0")).verdict, HC_YES);
    CHECK_INT(compare(controller("(a.0 <a> a.0) || a.0"), controller("a.0 <a> (a.0 || a.0)")).verdict, HC_NO);
}

TEST(initial_values_and_variables_must_agree) {
    const char *text = "%s system init.0;";
    CHECK_INT(compare(test_format(text, "var x = 1; event init do x := 2;"), test_format(text, "var x = 2;")).verdict,
              HC_YES);
    CHECK_CONTAINS(compare(test_format(text, "var x = [1, 2];"), test_format(text, "var x = 1;")).reason,
                   "initial values of x");
    CHECK_TEXT(compare(test_format(text, "var x = 1, y = 0;"), test_format(text, "var x = 1;")).evidence[1].text,
               "no variable y");
    CHECK_INT(compare(test_format(text, "var x = [1, 2];"), test_format(text, "param g = [1, 2]; var x = g;")).verdict,
              HC_UNKNOWN);
}

TEST(symbolic_parameters_stay_unknown) {
    const char *by_j = with_flow("param j = 1, k = 1;", "j"), *by_k = with_flow("param j = 1, k = 1;", "k");
    CHECK_INT(compare(by_j, by_k).verdict, HC_YES);
    CHECK_INT(compare_with("symbolic", NULL, by_j, by_k).verdict, HC_NO);
    CHECK_INT(compare_with("symbolic", NULL, by_k, with_flow("param k = 5, twice = 2 * k;", "twice / 2")).verdict,
              HC_YES);
}

TEST(interval_parameters_match_by_range) {
    const char *gain = with_flow("param g = [1, 2];", "g * x");
    CHECK_INT(compare(gain, with_flow("param h = [1, 2];", "x * h")).verdict, HC_YES);
    CHECK_INT(compare(gain, with_flow("param g = [1, 2];", "abs(g) * x")).verdict, HC_YES);
    CHECK_INT(compare(gain, with_flow("param g = [1, 3];", "g * x")).verdict, HC_NO);
    CHECK(compare(gain, with_flow("param c = [2, 4], g = c / 2;", "g * x")).verdict != HC_NO);
    CHECK(compare(with_event("param a = [0, 1], g = [a, 1/2];", "when a > 1/2"),
                  with_event("param a = [0, 1];", "when a > 3/4"))
              .verdict != HC_YES);
    CHECK_INT(compare(with_event("param g = [1, 2];", "when g > 0"), with_event("", "")).verdict, HC_YES);
    CHECK_INT(compare(with_flow("param a = [1, 2], b = [1, 2];", "a - b"),
                      with_flow("param c = [1, 2], d = [1, 2];", "d - c"))
                  .verdict,
              HC_UNKNOWN);
}

TEST(partners_that_write_one_influence_need_flow_equivalence) {
    const char *text = "param j = 1, k = 2; var x = 0; influence i -> x; type one = 1; event e;"
                       "P = init:(i, j, one).P + e:(i, j, one).P; Q = init.Q + e:(i, k, one).Q; system P <*> Q;";
    CHECK_INT(compare(text, text).verdict, HC_ERROR);
    CHECK_INT(compare_with("equiv", "flow", text, text).verdict, HC_YES);
    TestRun run = RUN("bisim '%s' '%s' --symbolic --equiv flow", test_file("a.hype", text), test_path("a.hype"));
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(RUN("bisim '%s' '%s'", test_path("a.hype"), test_path("a.hype")).err, "use --equiv flow");
}

/* Switches that one event resets together, so that they are a single group. */
static const char *switchboard(int count, bool reversed, const char *first) {
    HcText text = {0};
    hc_text_format(&text, "var x = 0; event reset; First = %s;", first);
    for (int i = 0; i < count; i++)
        hc_text_format(
            &text, "event up%d; event down%d; Off%d = up%d.On%d + reset.Off%d; On%d = down%d.Off%d + reset.Off%d;\n", i,
            i, i, i, i, i, i, i, i, i);
    hc_text_add(&text, "event tick; system init.(First");
    for (int i = 0; i < count; i++)
        hc_text_format(&text, " <*> Off%d", reversed ? count - 1 - i : i);
    const char *finished = test_format("%s);", text.items);
    free(text.items);
    return finished;
}

TEST(a_connected_network_is_decided_by_its_components) {
    const char *plain = switchboard(60, false, "tick.reset.First");
    HcBisimResult same = compare(plain, switchboard(60, true, "tick.reset.tick.reset.First"));
    CHECK(same.verdict == HC_YES && same.states == 0);
    HcBisimResult deep =
        compare_with("max-modes", "2000", plain, switchboard(60, true, "tick.reset.tick.reset.tick.reset.0"));
    CHECK(deep.verdict == HC_NO && deep.trace.count == 6 && !deep.shortest);
}

TEST(a_shallow_difference_is_found_without_the_product) {
    HcBisimResult result = compare_with("explicit", NULL, switchboard(60, false, "tick.reset.First"),
                                        switchboard(60, false, "tick.tick.reset.First"));
    CHECK(result.verdict == HC_NO && result.trace.count == 1 && result.shortest && result.states < 10000);
}

TEST(a_limit_is_never_a_verdict) {
    const char *path = test_file("a.hype", switchboard(30, false, "tick.reset.First"));
    TestRun run = RUN("bisim '%s' '%s' --explicit --max-modes 100 --json", path, path);
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(test_json_text(run.json, "reason"), "--max-modes");
    run = RUN("bisim '%s' '%s' --explicit --timeout 0.05", path, path);
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(run.out, "--timeout");
}

TEST(rings_of_a_thousand_genes_need_no_product) {
    static const char *const variants[] = {"plain", "shuffled", "unrolled", "faulty"};
    for (size_t i = 0; i < HC_COUNT(variants); i++)
        REQUIRE(
            test_shell("python3 tests/bench/ring.py 1000 %s > '%s.hype'", variants[i], test_path(variants[i])).status ==
            0);
    for (size_t i = 2; i < 2 * HC_COUNT(variants); i++) {
        TestRun run = RUN("bisim '%s.hype' '%s.hype' --json --equiv %s", test_path("plain"), test_path(variants[i / 2]),
                          i % 2 ? "flow" : "system");
        CHECK_INT(run.status, i / 2 == 3 ? HC_NO : HC_YES);
        CHECK_INT(json_array_size(test_json_at(run.json, "witness.trace")), i / 2 == 3 ? 6 : 0);
        CHECK(test_json_number(run.json, "work.states") < 100);
    }
}

TEST(the_example_pairs_show_each_verdict) {
    static const struct {
        const char *variant;
        HcStatus system, flow;
    } pairs[] = {{"unrolled", HC_YES, HC_YES}, {"merged", HC_NO, HC_YES}, {"leaky", HC_NO, HC_NO}};
    for (size_t i = 0; i < HC_COUNT(pairs); i++) {
        CHECK_INT(RUN("bisim models/protein.hype models/protein-%s.hype", pairs[i].variant).status, pairs[i].system);
        CHECK_INT(RUN("bisim models/protein.hype models/protein-%s.hype --equiv flow", pairs[i].variant).status,
                  pairs[i].flow);
    }
    TestRun run = RUN("bisim models/protein.hype models/protein-leaky.hype --equiv flow --json");
    CHECK_TEXT(test_json_text(run.json, "witness.trace.0"), "inhibit");
    CHECK_TEXT(test_json_text(run.json, "witness.right.text"), "A' = -0.01*A + 0.02");
    CHECK_NEAR(test_json_number(run.json, "witness.right.lines.0"), 13, 0);
    CHECK_INT(RUN("bisim models/protein.hype models/protein-leaky.hype --set leak=0").status, HC_YES);
    CHECK_INT(test_shell("sh models/demo.sh").status, 0);
}
