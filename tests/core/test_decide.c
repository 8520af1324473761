/* hc_satisfiable() and hc_equivalent() against a grid. Where variables are compared only with whole numbers from -2
 * to 2, the halves from -3 to 3 stand for all values, so the grid is exact. */
#include "internal/decide.h"
#include "trees.h"

/* Whether some point of the grid satisfies `a` but not `b`, which may be NULL. */
static bool somewhere(const Tree *a, const Tree *b) {
    for (int x = -6; x <= 6; x++)
        for (int y = -6; y <= 6; y++)
            if (tree_holds(a, (Point){{x, y}}) && !(b && tree_holds(b, (Point){{x, y}})))
                return true;
    return false;
}

TEST(satisfiability_agrees_with_the_grid) {
    Forest forest = forest_new(1);
    size_t answers[HC_UNKNOWN + 1] = {0};
    for (int i = 0; i < 300; i++) {
        int sides = i % 10 == 0;
        const Tree *first = tree_predicate(&forest, 2, sides);
        const Tree *tree = tree_node(&forest, HC_OP_AND, first, tree_predicate(&forest, 2, sides));
        const HcTerm *term = tree_term(&forest, tree);
        HcMap point = {0};
        HcStatus status = hc_satisfiable(forest.context, term, &point);
        answers[status]++;
        bool right = status == HC_YES  ? hc_substitute(forest.context, term, &point)->op == HC_OP_TRUE
                     : status == HC_NO ? !somewhere(tree, NULL)
                                       : sides;
        CHECK_THAT(right, "%s: %d", hc_term_text(forest.context, term), status);
        hc_map_clear(&point);
    }
    CHECK(answers[HC_YES] > 100 && answers[HC_NO] > 20);
}

TEST(equivalence_agrees_with_the_grid) {
    Forest forest = forest_new(2);
    size_t equal = 0;
    for (int i = 0; i < 300; i++) {
        const Tree *a = tree_predicate(&forest, 2, 0);
        const Tree *b = tree_node(&forest, i % 2 ? HC_OP_AND : HC_OP_OR, a, tree_predicate(&forest, 2, 0));
        bool same = !somewhere(a, b) && !somewhere(b, a);
        equal += same;
        CHECK_THAT(hc_equivalent(forest.context, tree_term(&forest, a), tree_term(&forest, b)) ==
                       (same ? HC_YES : HC_NO),
                   "%s", hc_term_text(forest.context, tree_term(&forest, b)));
    }
    CHECK(equal > 20 && equal < 280);
}

TEST(known_identities_and_differences) {
    static const struct {
        const char *a, *b;
        HcStatus answer;
    } cases[] = {
        {"min(x, y) + max(x, y)", "x + y", HC_YES},
        {"abs(x) * abs(y)", "abs(x * y)", HC_YES},
        {"sqrt(x^2)", "abs(x)", HC_YES},
        {"(x^2 - 1) / (x - 1)", "x + 1", HC_YES},
        {"sqrt(x^2)", "x", HC_NO},
        {"min(x, 1e12)", "x", HC_NO},
        {"exp(x)", "exp(x) + 1e-30", HC_NO},
        {"sin(x)", "cos(x)", HC_NO},
        {"sin(x)^2 + cos(x)^2", "1", HC_UNKNOWN},
        {"exp(x + y)", "exp(x) * exp(y)", HC_UNKNOWN},
    };
    Forest forest = forest_new(0);
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        HcStatus got = hc_equivalent(forest.context, hc_read_expression(forest.model, "a", cases[i].a),
                                     hc_read_expression(forest.model, "b", cases[i].b));
        CHECK_THAT(got == cases[i].answer, "%s against %s: %d", cases[i].a, cases[i].b, got);
    }
}

TEST(a_comparison_is_false_where_a_side_is_undefined) {
    static const char *const never[] = {"x == 0 and 1 / x == y", "x < 0 and sqrt(x) >= 0", "x == 0 and x^-2 != 1"};
    Forest forest = forest_new(0);
    HcContext *context = forest.context;
    for (size_t i = 0; i < HC_COUNT(never); i++)
        CHECK_THAT(hc_satisfiable(context, hc_read_predicate(forest.model, "p", never[i]), NULL) == HC_NO, "%s",
                   never[i]);
    CHECK_INT(hc_satisfiable(context, hc_read_predicate(forest.model, "p", "x == 0 and not 1 / x > 0"), NULL), HC_YES);
}

TEST(no_answer_rests_on_a_guess) {
    static const char *const never[] = {"sin(x) > 2", "exp(x) < 0", "floor(x) > x"};
    Forest forest = forest_new(0);
    for (size_t i = 0; i < HC_COUNT(never); i++)
        CHECK(hc_satisfiable(forest.context, hc_read_predicate(forest.model, "p", never[i]), NULL) != HC_YES);
    HcMap point = {0};
    const HcTerm *irrational = hc_read_predicate(forest.model, "p", "x^2 == 2");
    CHECK_INT(hc_satisfiable(forest.context, irrational, NULL), HC_YES);
    CHECK_INT(hc_satisfiable(forest.context, irrational, &point), HC_UNKNOWN);
    hc_map_clear(&point);
}
