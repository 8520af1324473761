#include "runs.h"

#include "internal/confirm.h"

static const char *gate(const char *name, const char *threshold, const char *control) {
    return test_file(name, test_format("var x = 0; type one = 1; influence i -> x;"
                                       "event a when x >= %s do x := 0; event b rate 1; event c rate 1;"
                                       "F = init:(i, 1, one).F; %s; system F <*> init.C;",
                                       threshold, control));
}

static const char *outcome(const char *left, const char *right, int status) {
    TestRun run = RUN("bisim %s %s --equiv flow --confirm --until 50 --json", left, right);
    CHECK_INT(run.status, status);
    return test_json_text(run.json, "confirmation.outcome");
}

TEST(bisimilar_models_follow_each_other) {
    CHECK_TEXT(outcome("models/protein.hype", "models/protein-merged.hype", 0), "agree");
    CHECK_TEXT(outcome(gate("l.hype", "1", "C = a.b.C + a.c.C"),
                       gate("r.hype", "1", "C = a.c.D + a.b.C; D = a.b.D + a.c.C"), 0),
               "agree");
}

TEST(runs_show_a_difference_only_where_they_meet_it) {
    const char *plain = gate("l.hype", "1", "C = a.b.C");
    CHECK_TEXT(outcome("models/protein.hype", "models/protein-leaky.hype", 1), "differ");
    CHECK_TEXT(outcome(plain, gate("r.hype", "1.001", "C = a.b.C"), 1), "differ");
    CHECK_TEXT(outcome(plain, gate("r.hype", "1", "C = a.b.a.c.C"), 1), "differ");
    CHECK_TEXT(outcome(gate("l.hype", "100", "C = a.b.C"), gate("r.hype", "100", "C = a.c.C"), 1), "agree");
}

TEST(a_wrong_verdict_would_be_contradicted) {
    HcContext *context = test_context();
    HcConfirmation confirmation;
    REQUIRE(hc_sim_confirm(&confirmation, test_load(context, "models/protein.hype"),
                           test_load(context, "models/protein-leaky.hype"), true));
    CHECK_INT(confirmation.outcome, HC_RUNS_DIFFER);
}

/* Lorenz's system, with one product written in two ways that round differently. */
TEST(chaos_is_no_contradiction) {
    const char *paths[2], *const flows[] = {"x * (28 - z) - y", "28 * x - y - x * z"};
    for (int i = 0; i < 2; i++)
        paths[i] = test_file(
            test_format("%d.hype", i),
            test_format("var x = 1, y = 1, z = 1; influence i -> x, j -> y, k -> z;"
                        "type f(x, y) = 10 * (y - x); type g(x, y, z) = %s; type h(x, y, z) = x * y - 8 / 3 * z;"
                        "X = init:(i, 1, f(x, y)).X; Y = init:(j, 1, g(x, y, z)).Y;"
                        "Z = init:(k, 1, h(x, y, z)).Z; system X || Y || Z;",
                        flows[i]));
    CHECK_TEXT(outcome(paths[0], paths[1], 0), "inconclusive");
}
