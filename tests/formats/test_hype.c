/* The HYPE language as its manual states it. Refusals that fit a tiny file are in tests/errors/hype/. */
#include "internal/decide.h"
#include "internal/network.h"
#include "internal/normal.h"
#include "tests/support/test.h"

#define FLOWS "var x = 0, y = 0; type const = 1, linear(X) = X; influence i -> x, j -> x, k -> y;"

static HcModel *hype(const char *text) {
    return test_model(test_context(), "m.hype", text);
}

static const char *normal_text(const HcModel *model, const HcTerm *term) {
    return hc_term_text(model->context, hc_ground_normal(model, term));
}

static const char *constant(const char *expression) {
    HcModel *model = hype(test_format("var x = %s; system 0;", expression));
    return normal_text(model, model->variables.items[0].initial.low);
}

static TestRun modes(const char *text, const char *flags) {
    return RUN("modes --json %s %s", test_file("m.hype", text), flags);
}

static void check_size(const char *text, int mode_count, int edge_count) {
    TestRun run = modes(text, "");
    CHECK_THAT(test_json_number(run.json, "mode_count") == mode_count &&
                   test_json_number(run.json, "edge_count") == edge_count,
               "%s: %s", text, run.out);
}

static const char *messages(const char *text, const char *option, const char *value) {
    HcContext *context = test_context();
    if (option)
        hc_set_option(context, option, value);
    hc_load_text(context, "m.hype", text);
    return hc_messages(context);
}

static const char *repeated(const char *part, size_t count) {
    HcText text = {0};
    for (size_t i = 0; i < count; i++)
        hc_text_add(&text, part);
    return hc_text_finish(&text, &test_context()->arena);
}

TEST(expressions_are_exact_and_bind_as_stated) {
    static const char *const cases[][2] = {
        {"0.1 + 0.2", "0.3"},
        {"4.8e-4 * 1e4", "4.8"},
        {"-2^2", "-4"},
        {"2^3^2", "512"},
        {"2^-1", "0.5"},
        {"1 - 2 - 3", "-4"},
        {"12 / 2 / 3", "2"},
        {"12 / 2 * 3", "18"},
        {"1 + 2 * 3", "7"},
        {"- - 1", "1"},
        {"sqrt(9/4)", "1.5"},
        {"min(3, 1, 2)", "1"},
        {"abs(-1/3)", "1/3"},
        {"exp(0) + log(1)", "1"},
        {"3 − 1", "2"},
        {"2 × 3 · 4", "24"},
        {"1e−2", "0.01"},
        {"1\u00a0+\u00a01", "2"},
        {"1 /* a */ + # b\n 1 // c\n", "2"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_TEXT(constant(cases[i][0]), cases[i][1]);
}

TEST(predicates_have_several_spellings) {
    static const char *const cases[][2] = {
        {"0 <= x <= 1", "x >= 0 and x <= 1"},
        {"x = 1", "x == 1"},
        {"x > 0 && y > 0 || !(x < 5)", "(x > 0 and y > 0) or x >= 5"},
        {"not x > 0 and y > 0", "x <= 0 and y > 0"},
        {"x ≤ 1 ∧ ¬(y ≥ 2) ∨ x ≠ y", "(x <= 1 and y < 2) or x != y"},
        {"0.1 + 0.2 == 0.3", "true"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        HcModel *model =
            hype(test_format(FLOWS "event a when %s; event b when %s; system 0;", cases[i][0], cases[i][1]));
        CHECK_TEXT(normal_text(model, model->events.items[0].jump.guard),
                   normal_text(model, model->events.items[1].jump.guard));
    }
}

TEST(statements_come_in_any_order_and_keywords_are_contextual) {
    TestRun run = modes("system P <*> init.on.0; P = init:(θ, rate, const).P + on:(θ, when, linear(γ1)).P;"
                        "event on when γ1 > when; influence θ → γ1; var γ1 = 0, Γ1 = 1;"
                        "param rate = 2 * when, when = 3; type linear(X) = X; type const = 1;",
                        "");
    CHECK_TEXT(run.err, "");
    CHECK_TEXT(test_json_text(run.json, "modes.0.flow.γ1"), "6");
    CHECK_TEXT(test_json_text(run.json, "modes.1.flow.γ1"), "3*γ1");
    CHECK_TEXT(test_json_text(run.json, "modes.1.flow.Γ1"), "0");
}

TEST(events_have_kinds_and_clauses_in_any_order) {
    HcModel *model = hype(FLOWS "event a; event b do x := y, y := x weight 3 when x >= 1; event c anytime;"
                                "event d when ⊥; event e when x > 0 rate 2 * x; system 0;");
    const HcEvent *events = model->events.items;
    const HcEventKind kinds[] = {HC_URGENT, HC_URGENT, HC_ANYTIME, HC_ANYTIME, HC_STOCHASTIC};
    for (size_t i = 0; i < HC_COUNT(kinds); i++)
        CHECK_INT(events[i].kind, kinds[i]);
    CHECK(events[0].jump.guard->op == HC_OP_TRUE && hc_is_integer(events[0].weight, 1));
    CHECK(hc_is_integer(events[1].weight, 3) && events[1].jump.resets.count == 2);
    CHECK_TEXT(normal_text(model, events[1].jump.guard), "x >= 1");
    CHECK_TEXT(normal_text(model, events[4].rate), "2*x");
}

TEST(init_overrides_var_with_simultaneous_assignments) {
    HcModel *model = hype("var x = 1, y = 2, z; event init do x := y, y := x, z := 7; system 0;");
    static const char *const expected[] = {"2", "1", "7"};
    for (size_t i = 0; i < HC_COUNT(expected); i++)
        CHECK_TEXT(normal_text(model, model->variables.items[i].initial.low), expected[i]);
}

TEST(compositions_synchronise_as_written) {
    static const char parts[] = "event a; event b; event c; P = a.b.P; Q = a.c.Q; R = b.0;";
    check_size(test_format("%s system init.(P || Q);", parts), 4, 8);
    check_size(test_format("%s system init.(P <a> Q);", parts), 4, 5);
    check_size(test_format("%s system init.(P <*> Q);", parts), 4, 5);
    check_size(test_format("%s system init.(P <a, b> Q);", parts), 3, 2);   /* Q never offers b */
    check_size(test_format("%s system init.(R || R <b> R);", parts), 3, 2); /* (R || R) <b> R */
    check_size(test_format("%s system init.(R || (R <b> R));", parts), 4, 4);
    check_size(test_format("%s system init.(a.b.0 + c.0);", parts), 3, 3);
    check_size(test_format("%s system init.(a.b.0 + c.b.0);", parts), 3, 3); /* equal text is one location */
    check_size("event a when false; system init.a.0;", 2, 1);                /* guards play no part */
}

TEST(flows_add_and_arguments_stand_for_anything) {
    TestRun run =
        modes(FLOWS "event a; F(f, e, n, X) = init:(f, n, linear(X)).F(f, e, n, X) + e:(f, 0, const).F(f, e, n, X);"
                    "system F(i, a, 1 + 1, y) <*> F(j, a, -1, x) <*> init.a.0;",
              "");
    CHECK_TEXT(run.err, "");
    HcModel *names = hype(FLOWS "system 0;");
    CHECK_TEXT(normal_text(names, hc_read_expression(names, "test", test_json_text(run.json, "modes.0.flow.x"))),
               normal_text(names, hc_read_expression(names, "test", "2 * y - x")));
    CHECK_TEXT(test_json_text(run.json, "modes.0.flow.y"), "0");
    CHECK_TEXT(test_json_text(run.json, "modes.1.flow.x"), "0");
}

TEST(synchronised_updates_merge_unless_both_change_one_influence) {
    static const char format[] =
        FLOWS "event a; system init:(i, 1, const).a:(i, %d, const).0 <a> init.a:(i, 3, const).0;";
    CHECK_TEXT(test_json_text(modes(test_format(format, 1), "").json, "modes.1.flow.x"), "3");
    check_size(test_format(format, 2), 1, 0);
    TestRun run = modes(FLOWS "system init:(i, 1, const).0 || init:(i, 2, const).0;", "");
    CHECK_INT(run.status, HC_ERROR);
    CHECK_CONTAINS(run.err, "'init' cannot happen");
}

TEST(each_departure_from_well_defined_is_a_warning_or_under_strict_an_error) {
    static const char *const cases[][2] = {
        {"P = init:(i, 1, const).0; system P;", "does not loop on itself"},
        {"P = a:(i, 1, const).P; system P;", "'P' has no 'init' prefix"},
        {"P = init:(i, 1, const).P + a:(i, 2, const).P + a:(i, 3, const).P; system P;",
         "more than one prefix for the event 'a'"},
        {"P = init:(i, 1, const).P + a:(j, 2, const).P; system P;", "sets more than one influence, 'i' and 'j'"},
        {"P = init:(i, 1, const).P; Q = init.Q + a:(i, 2, const).Q; system P || Q;", "'i' is set by both 'P' and 'Q'"},
        {"system init.(a.0 || a.0);", "both sides have the event 'a'"},
        {"system init:(i, 1, const).(0 || 0);", "leads to a composition"},
        {"P = 0; Q = 0; property p: always at(Q); system P;", "no component is ever in 'Q'"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        const char *text = test_format(FLOWS "event a; %s", cases[i][0]), *lenient = messages(text, NULL, NULL);
        CHECK_CONTAINS(lenient, cases[i][1]);
        const char *warning = strstr(lenient, "warning:");
        CHECK_THAT(warning && !strstr(warning + 1, "warning:") && !strstr(lenient, "error:"), "%s", lenient);
        CHECK_CONTAINS(messages(text, "strict", NULL), "error:");
    }
}

TEST(set_overrides_values_and_dependants_follow) {
    static const char text[] =
        FLOWS "param kp = 1, kd = 1/100, steady = kp / kd; P = init:(i, steady, const).P; system P;";
    static const char *const good[][2] = {{"", "100"},
                                          {"--set kd=0.02", "50"},
                                          {"--set kd=2 --set kd=1/3", "3"},
                                          {"--set steady=7", "7"},
                                          {"--set 'kp=[1, 2]'", "100*kp"}};
    for (size_t i = 0; i < HC_COUNT(good); i++)
        CHECK_TEXT(test_json_text(modes(text, good[i][0]).json, "modes.0.flow.x"), good[i][1]);
    static const char *const bad[][2] = {{"kd=0", "division by zero"},
                                         {"kd=", "expected an expression"},
                                         {"'kd=1 2'", "expected nothing more"},
                                         {"'kd=[2,1]'", "the interval is empty"},
                                         {"stedy=1", "no parameter or variable 'stedy'; did you mean 'steady'?"}};
    for (size_t i = 0; i < HC_COUNT(bad); i++) {
        TestRun run = modes(text, test_format("--set %s", bad[i][0]));
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, bad[i][1]);
    }
    HcContext *context = test_context();
    hc_set_option(context, "set", "x=5");
    HcModel *model = test_model(context, "m.hype", "var x; event init do x := 1; system 0;");
    CHECK_TEXT(normal_text(model, model->variables.items[0].initial.low), "5");
}

TEST(files_are_read_as_people_save_them) {
    const char *path = test_file("plain.hype", "// café\nvar é = 2 × 3;\nsystem 0;\n"),
               *saved = test_path("saved.hype");
    static const char *const filters[] = {"cat",
                                          "sed 's/$/\\r/'",
                                          "tr '\\n' '\\r'",
                                          "(printf '\\357\\273\\277'; cat)",
                                          "iconv -f UTF-8 -t UTF-16",
                                          "iconv -f UTF-8 -t UTF-16LE",
                                          "iconv -f UTF-8 -t UTF-16BE",
                                          "iconv -f UTF-8 -t WINDOWS-1252"};
    for (size_t i = 0; i < HC_COUNT(filters); i++) {
        CHECK_INT(test_shell("%s <%s >%s", filters[i], path, saved).status, 0);
        HcModel *model = test_load(test_context(), saved);
        CHECK_TEXT(hc_variable_name(model, 0), "é");
        CHECK(hc_is_integer(model->variables.items[0].initial.low, 6));
        CHECK_INT(hc_span_line(model->variables.items[0].span), 2);
    }
}

TEST(files_that_are_no_model_are_refused) {
    const char *binary = test_path("binary.hype");
    test_shell("printf 'var\\000x' >%s", binary);
    const char *const cases[][2] = {
        {binary, "this is not a text file"},
        {test_path("absent.hype"), "cannot read"},
        {test_file("empty.hype", ""), "no 'system' statement"},
        {test_file("m.txt", "system 0;"), "the file ending picks the language"},
        {test_file("m.aut", "des (0, 0, 1)"), "only `bisim` reads it"},
        {test_file("m.xml", "<?xml version='1.0'?><!-- <sbml> --><svg/>"), "the root element is <svg>"},
        {test_file("empty.xml", ""), "empty.xml: the file has no XML in it"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        HcContext *context = test_context();
        CHECK(!hc_load(context, cases[i][0]));
        CHECK_CONTAINS(hc_messages(context), cases[i][1]);
    }
}

/* P0 is `base`, and each further process is `step` with %1$d for the one before. */
static const char *tower(const char *base, const char *step, int height) {
    HcText text = {0};
    hc_text_format(&text, "event a; P0 = %s; system P%d;", base, height);
    for (int i = 0; i < height; i++) {
        hc_text_format(&text, "P%d = ", i + 1);
        hc_text_format(&text, step, i);
    }
    return hc_text_finish(&text, &test_context()->arena);
}

TEST(limits_end_in_a_message) {
    const char *const cases[][2] = {
        {test_format("param k = %s1%s; system 0;", repeated("(", 2000), repeated(")", 2000)),
         "nested too deeply (over 1000"},
        {test_format("var x = 1; event a when x%s > 0; system 0;", repeated("/x", 2000)),
         "nested too deeply (over 1000"},
        {test_format("system %s0%s;", repeated("(", 6000), repeated(")", 6000)), "nested too deeply (over 5000"},
        {tower("0", "P%1$d || 0;", 6000), "compositions are nested too deeply"},
        {tower("0", "P%1$d || P%1$d;", 18), "more than 200,000 components"},
        {tower("a.0", "P%1$d + P%1$d;", 30), "more than 4,000,000 terms"},
        {tower("init.a.0", "(P%1$d || init.a.0) <a> init.a.0;", 600), "more than 1,000 times"},
        {tower("init.0 + init.a.0", "P%1$d <a> P%1$d;", 4), "'init' has more than 4096 outcomes"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_CONTAINS(messages(cases[i][0], NULL, NULL), cases[i][1]);
}

TEST(length_is_no_limit) {
    CHECK_TEXT(constant(test_format("0%s", repeated(" + 1", 20000))), "20000");
    HcModel *model = hype(test_format("event a; system init.%s0;", repeated("a.", 20000)));
    CHECK_INT(model->components.items[0].locations.count, 20001);
}
