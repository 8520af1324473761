/* Terms against plain trees: values, sharing, order, printing and derivatives. */
#include "internal/decide.h"
#include "trees.h"

#include <math.h>

TEST(terms_are_shared_and_have_the_values_of_their_trees) {
    Forest forest = forest_new(1);
    for (int i = 0; i < 3000; i++) {
        const Tree *tree = i % 3 ? tree_expression(&forest, TREE_PIECEWISE, 4) : tree_predicate(&forest, 3, 2);
        const HcTerm *term = tree_term(&forest, tree);
        CHECK(term == tree_term(&forest, tree) && forest.context->terms.items[term->id] == term);
        CHECK_THAT(agrees_at(&forest, term, tree, random_point(&forest)), "%s", hc_term_text(forest.context, term));
    }
}

TEST(printed_terms_read_back_as_the_same_function) {
    Forest forest = forest_new(2);
    size_t read = 0;
    for (int i = 0; i < 3000; i++) {
        const Tree *tree = i % 3 ? tree_expression(&forest, TREE_PIECEWISE, 4) : tree_predicate(&forest, 3, 2);
        const char *text = hc_term_text(forest.context, tree_term(&forest, tree));
        const HcTerm *back = (i % 3 ? hc_read_expression : hc_read_predicate)(forest.model, "test", text);
        read += back != NULL;
        mpq_t value;
        mpq_init(value);
        for (int tries = 0; tries < 3; tries++) { /* only what is nowhere defined may be refused */
            Point point = random_point(&forest);
            CHECK_THAT(back ? agrees_at(&forest, back, tree, point) : i % 3 && !tree_value(value, tree, point), "%s",
                       text);
        }
        mpq_clear(value);
    }
    CHECK(read > 2700);
}

static int sign(int order) {
    return (order > 0) - (order < 0);
}

TEST(the_order_is_total_and_the_same_in_every_context) {
    Forest forest = forest_new(3), other = forest_new(4);
    for (int i = 0; i < 2000; i++) {
        const Tree *trees[3];
        const HcTerm *terms[3], *copies[3];
        for (int j = 0; j < 3; j++)
            terms[j] = tree_term(&forest, trees[j] = tree_expression(&forest, TREE_TRANSCENDENTAL, 2));
        for (int j = 3; j-- > 0;)
            copies[j] = tree_term(&other, trees[j]);
        int first = sign(hc_term_order(forest.context, terms[0], terms[1]));
        CHECK((first == 0) == (terms[0] == terms[1]));
        CHECK_INT(sign(hc_term_order(other.context, copies[1], copies[0])), -first);
        if (first == sign(hc_term_order(forest.context, terms[1], terms[2])))
            CHECK_INT(sign(hc_term_order(forest.context, terms[0], terms[2])), first);
    }
}

static bool is_near(const Forest *forest, const HcTerm *term, Point point, double expected) {
    double low, high, margin = 1e-7 * fmax(1, fabs(expected));
    return hc_constant_bounds(term_at(forest, term, point), &low, &high) && low >= expected - margin &&
           high <= expected + margin;
}

TEST(enclosures_and_derivatives_agree_with_dual_numbers) {
    Forest forest = forest_new(5);
    size_t compared = 0;
    for (int i = 0; i < 4000; i++) {
        const Tree *tree = tree_expression(&forest, i % 2 ? TREE_TRANSCENDENTAL : TREE_PIECEWISE, 3);
        Point point = random_point(&forest);
        Dual expected = tree_dual(tree, point.at[0] / 2.0, point.at[1] / 2.0);
        if (isnan(expected.value))
            continue;
        compared++;
        const HcTerm *term = tree_term(&forest, tree);
        const HcTerm *slope = hc_derivative(forest.context, term, hc_variable_term(forest.model, 0));
        CHECK_THAT(is_near(&forest, term, point, expected.value) && is_near(&forest, slope, point, expected.slope),
                   "%s at (%d/2, %d/2)", hc_term_text(forest.context, term), point.at[0], point.at[1]);
    }
    CHECK(compared > 2000);
}

TEST(a_power_with_a_varying_exponent_has_both_terms_in_its_derivative) {
    Forest forest = forest_new(0);
    const HcTerm *slope = hc_derivative(forest.context, hc_read_expression(forest.model, "test", "x^(x * y)"),
                                        hc_variable_term(forest.model, 0));
    CHECK(is_near(&forest, slope, (Point){{4, 6}}, 64 * 3 * (log(2) + 1)));
}

TEST(growth_ends_in_a_fault) {
    Forest forest = forest_new(0);
    const HcTerm *deep = hc_variable_term(forest.model, 0), *wide = deep, *number = hc_integer(forest.context, 3);
    for (int i = 0; i < 1100; i++) {
        deep = hc_unary(forest.context, HC_OP_SIN, deep);
        wide = hc_binary(forest.context, HC_OP_DIV, wide, wide);
        number = hc_binary(forest.context, HC_OP_MUL, number, number);
    }
    CHECK_CONTAINS(hc_term_text(forest.context, deep), "nested too deeply");
    CHECK_CONTAINS(hc_term_text(forest.context, wide), "the expression is too large");
    CHECK_CONTAINS(hc_term_text(forest.context, number), "too large to hold exactly");
}
