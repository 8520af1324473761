/* Normal forms keep the function, and equal rational functions get one. */
#include "internal/normal.h"
#include "trees.h"

TEST(normal_forms_keep_values) {
    Forest forest = forest_new(1);
    for (int i = 0; i < 1500; i++) {
        const Tree *tree = i % 3 ? tree_expression(&forest, TREE_PIECEWISE, 3) : tree_predicate(&forest, 3, 2);
        const HcTerm *term = tree_term(&forest, tree), *normal = hc_normal(forest.context, term);
        for (int tries = 0; tries < 3; tries++)
            CHECK_THAT(agrees_at(&forest, normal, tree, random_point(&forest)), "%s became %s",
                       hc_term_text(forest.context, term), hc_term_text(forest.context, normal));
    }
}

/* In a context of its own, where no cache knows the text for a normal form. */
TEST(a_normal_form_is_its_own) {
    Forest forest = forest_new(2), fresh = forest_new(0);
    for (int i = 0; i < 1000; i++) {
        const Tree *tree = i % 3 ? tree_expression(&forest, TREE_PIECEWISE, 3) : tree_predicate(&forest, 2, 2);
        const HcTerm *normal = hc_normal(forest.context, tree_term(&forest, tree));
        if (normal->op == HC_OP_FAULT)
            continue;
        const char *text = hc_term_text(forest.context, normal);
        const HcTerm *again = (i % 3 ? hc_read_expression : hc_read_predicate)(fresh.model, "test", text);
        CHECK_TEXT(again ? hc_term_text(fresh.context, hc_normal(fresh.context, again)) : NULL, text);
    }
}

static void check_same(Forest *forest, const Tree *left, const Tree *right) {
    const HcTerm *a = hc_normal(forest->context, tree_term(forest, left));
    const HcTerm *b = hc_normal(forest->context, tree_term(forest, right));
    CHECK_THAT(a == b || a->op == HC_OP_FAULT || b->op == HC_OP_FAULT, "%s is not %s", hc_term_text(forest->context, a),
               hc_term_text(forest->context, b));
}

#define NODE(op, a, b) tree_node(&forest, HC_OP_##op, a, b)

TEST(the_laws_of_a_field_and_of_logic_give_one_normal_form) {
    Forest forest = forest_new(3);
    for (int i = 0; i < 300; i++) {
        TreeKind kind = i % 2 ? TREE_RATIONAL : TREE_TRANSCENDENTAL;
        const Tree *a = tree_expression(&forest, kind, 2), *b = tree_expression(&forest, kind, 2);
        const Tree *c = tree_expression(&forest, kind, 2);
        check_same(&forest, NODE(MUL, a, NODE(ADD, b, c)), NODE(ADD, NODE(MUL, c, a), NODE(MUL, a, b)));
        check_same(&forest, NODE(DIV, NODE(MUL, a, b), b), a);
        check_same(&forest, NODE(ADD, NODE(DIV, a, b), c), NODE(DIV, NODE(ADD, NODE(MUL, b, c), a), b));
        check_same(&forest, NODE(LT, NODE(ADD, a, c), NODE(ADD, b, c)), NODE(NOT, NODE(LE, b, a), NULL));
        const Tree *p = tree_predicate(&forest, 2, 1), *q = tree_predicate(&forest, 2, 1);
        check_same(&forest, NODE(NOT, NODE(AND, p, q), NULL), NODE(OR, NODE(NOT, q, NULL), NODE(NOT, p, NULL)));
    }
}

TEST(polynomials_come_apart_into_monomials) {
    Forest forest = forest_new(4);
    HcContext *context = forest.context;
    for (int i = 0; i < 500; i++) {
        const Tree *tree = tree_expression(&forest, TREE_POLYNOMIAL, 3);
        HcPolynomial polynomial = {0}, linear = {0};
        CHECK(hc_polynomial_of(context, &polynomial, tree_term(&forest, tree)));
        const HcTerm *sum = hc_integer(context, 0);
        unsigned long degree = 0;
        HC_EACH (monomial, polynomial) {
            const HcTerm *product = hc_number(context, monomial->coefficient);
            unsigned long own = 0;
            for (size_t j = 0; j < hc_factor_count(monomial->product); j++) {
                HcFactor factor = hc_factor(monomial->product, j);
                for (unsigned long k = 0; k < factor.exponent; k++, own++)
                    product = hc_binary(context, HC_OP_MUL, product, factor.atom);
            }
            degree = HC_MAX(degree, own);
            sum = hc_binary(context, HC_OP_ADD, sum, product);
        }
        CHECK(agrees_at(&forest, sum, tree, random_point(&forest)));
        CHECK(hc_linear_of(context, &linear, tree_term(&forest, tree)) == (degree <= 1));
        hc_polynomial_clear(&polynomial);
        hc_polynomial_clear(&linear);
    }
}

TEST(disjuncts_are_convex_and_cover_the_predicate) {
    Forest forest = forest_new(5);
    for (int i = 0; i < 500; i++) {
        const Tree *tree = tree_predicate(&forest, 3, i % 2);
        HcTerms pieces = {0};
        CHECK(hc_disjuncts(forest.context, tree_term(&forest, tree), 1000, &pieces));
        HC_EACH (piece, pieces) {
            const char *text = hc_term_text(forest.context, *piece);
            CHECK_THAT(!strstr(text, " or ") && !strstr(text, "!=") && !strstr(text, "not"), "%s", text);
        }
        const HcTerm *any = hc_apply_all(forest.context, HC_OP_OR, &pieces);
        for (int tries = 0; tries < 5; tries++)
            CHECK(agrees_at(&forest, any, tree, random_point(&forest)));
    }
}
