/* Random expressions and predicates over x and y as plain trees, with evaluators that share no code with terms. */
#ifndef TEST_CORE_TREES_H
#define TEST_CORE_TREES_H

#include "tests/support/test.h"

typedef struct Tree {
    HcOp op;
    int value; /* a number in halves, the index of a variable, or an exponent */
    const struct Tree *a, *b;
} Tree;

/* Each kind includes those before it. */
typedef enum { TREE_POLYNOMIAL, TREE_RATIONAL, TREE_PIECEWISE, TREE_TRANSCENDENTAL } TreeKind;

typedef struct {
    uint64_t seed;
    HcContext *context;
    HcModel *model; /* declares x and y */
} Forest;

/* In halves. */
typedef struct {
    int at[2];
} Point;

typedef struct {
    double value, slope; /* the slope is along x */
} Dual;

Forest forest_new(uint64_t seed);
const Tree *tree_node(Forest *forest, HcOp op, const Tree *a, const Tree *b);
const Tree *tree_expression(Forest *forest, TreeKind kind, int depth);
/* With `sides` 0, each comparison is of a variable with a whole number from -2 to 2; else of polynomials that deep. */
const Tree *tree_predicate(Forest *forest, int depth, int sides);
Point random_point(Forest *forest);

const HcTerm *tree_term(const Forest *forest, const Tree *tree);
/* The term with the point's numbers put in. */
const HcTerm *term_at(const Forest *forest, const HcTerm *term, Point point);

/* False where it divides by zero. For trees without transcendental functions. */
bool tree_value(mpq_t value, const Tree *tree, Point point);
bool tree_holds(const Tree *tree, Point point);
/* NaN where it is undefined, near a kink, or too large to be accurate. */
Dual tree_dual(const Tree *tree, double x, double y);
/* Whether the term has the tree's value at the point, or the tree has none. */
bool agrees_at(const Forest *forest, const HcTerm *term, const Tree *tree, Point point);

#endif
