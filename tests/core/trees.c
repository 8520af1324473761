#include "trees.h"

#include <math.h>

Forest forest_new(uint64_t seed) {
    HcContext *context = test_context();
    return (Forest){seed, context, test_model(context, "names.hype", "var x = 0, y = 0; system 0;")};
}

static int between(Forest *forest, int low, int high) {
    return low + (int)test_random(&forest->seed, high - low + 1);
}

static const Tree *make(Forest *forest, Tree tree) {
    return hc_arena_copy(&forest->context->arena, &tree, 1, sizeof tree);
}

const Tree *tree_node(Forest *forest, HcOp op, const Tree *a, const Tree *b) {
    return make(forest, (Tree){op, 0, a, b});
}

const Tree *tree_expression(Forest *forest, TreeKind kind, int depth) {
    static const HcOp ops[] = {HC_OP_ADD,  HC_OP_ADD,  HC_OP_MUL,  HC_OP_MUL, HC_OP_POW,  HC_OP_DIV,
                               HC_OP_DIV,  HC_OP_MIN,  HC_OP_MAX,  HC_OP_ABS, HC_OP_EXP,  HC_OP_LOG,
                               HC_OP_SQRT, HC_OP_SIN,  HC_OP_COS,  HC_OP_TAN, HC_OP_ASIN, HC_OP_ACOS,
                               HC_OP_ATAN, HC_OP_SINH, HC_OP_COSH, HC_OP_TANH};
    static const int op_counts[] = {5, 7, 10, HC_COUNT(ops)};
    if (depth == 0 || between(forest, 0, 6) == 0)
        return between(forest, 0, 2) ? make(forest, (Tree){HC_OP_VARIABLE, between(forest, 0, 1)})
                                     : make(forest, (Tree){HC_OP_NUMBER, between(forest, -5, 5)});
    int index = between(forest, 0, op_counts[kind] - 1);
    Tree tree = {ops[index], between(forest, kind == TREE_POLYNOMIAL ? 1 : -2, 3)};
    tree.a = tree_expression(forest, kind, depth - 1);
    if (tree.op != HC_OP_POW && index < 9)
        tree.b = tree_expression(forest, kind, depth - 1);
    return make(forest, tree);
}

const Tree *tree_predicate(Forest *forest, int depth, int sides) {
    bool leaf = depth == 0 || between(forest, 0, 4) == 0;
    Tree tree = {leaf ? between(forest, HC_OP_LT, HC_OP_GT) : between(forest, HC_OP_NOT, HC_OP_OR)};
    if (!leaf) {
        tree.a = tree_predicate(forest, depth - 1, sides);
        tree.b = tree.op == HC_OP_NOT ? NULL : tree_predicate(forest, depth - 1, sides);
    } else if (sides) {
        tree.a = tree_expression(forest, TREE_POLYNOMIAL, sides);
        tree.b = tree_expression(forest, TREE_POLYNOMIAL, sides);
    } else {
        tree.a = make(forest, (Tree){HC_OP_VARIABLE, between(forest, 0, 1)});
        tree.b = make(forest, (Tree){HC_OP_NUMBER, 2 * between(forest, -2, 2)});
    }
    return make(forest, tree);
}

Point random_point(Forest *forest) {
    int x = between(forest, -6, 6);
    return (Point){{x, between(forest, -6, 6)}};
}

static const HcTerm *halves(HcContext *context, int count) {
    return hc_binary(context, HC_OP_DIV, hc_integer(context, count), hc_integer(context, 2));
}

const HcTerm *tree_term(const Forest *forest, const Tree *tree) {
    HcContext *context = forest->context;
    if (!tree->a)
        return tree->op == HC_OP_NUMBER ? halves(context, tree->value) : hc_variable_term(forest->model, tree->value);
    const HcTerm *a = tree_term(forest, tree->a);
    if (tree->op == HC_OP_POW)
        return hc_binary(context, HC_OP_POW, a, hc_integer(context, tree->value));
    return tree->b ? hc_binary(context, tree->op, a, tree_term(forest, tree->b)) : hc_unary(context, tree->op, a);
}

const HcTerm *term_at(const Forest *forest, const HcTerm *term, Point point) {
    HcMap values = {0};
    for (int i = 0; i < 2; i++)
        hc_map_put(&values, hc_variable_term(forest->model, i)->id, halves(forest->context, point.at[i])->id);
    const HcTerm *value = hc_substitute(forest->context, term, &values);
    hc_map_clear(&values);
    return value;
}

static bool combine(mpq_t value, const Tree *tree, mpq_t a, mpq_t b) {
    if ((tree->op == HC_OP_DIV && !mpq_sgn(b)) || (tree->op == HC_OP_POW && tree->value < 0 && !mpq_sgn(a)))
        return false;
    switch (tree->op) {
    case HC_OP_ADD: mpq_add(value, a, b); break;
    case HC_OP_MUL: mpq_mul(value, a, b); break;
    case HC_OP_DIV: mpq_div(value, a, b); break;
    case HC_OP_ABS: mpq_abs(value, a); break;
    case HC_OP_POW:
        mpq_set_ui(value, 1, 1);
        for (int i = 0; i < abs(tree->value); i++)
            (tree->value < 0 ? mpq_div : mpq_mul)(value, value, a);
        break;
    default: mpq_set(value, (mpq_cmp(a, b) < 0) == (tree->op == HC_OP_MIN) ? a : b);
    }
    return true;
}

bool tree_value(mpq_t value, const Tree *tree, Point point) {
    if (!tree->a) {
        mpq_set_si(value, tree->op == HC_OP_NUMBER ? tree->value : point.at[tree->value], 2);
        mpq_canonicalize(value);
        return true;
    }
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    bool defined =
        tree_value(a, tree->a, point) && (!tree->b || tree_value(b, tree->b, point)) && combine(value, tree, a, b);
    mpq_clears(a, b, NULL);
    return defined;
}

bool tree_holds(const Tree *tree, Point point) {
    switch (tree->op) {
    case HC_OP_NOT: return !tree_holds(tree->a, point);
    case HC_OP_AND: return tree_holds(tree->a, point) && tree_holds(tree->b, point);
    case HC_OP_OR: return tree_holds(tree->a, point) || tree_holds(tree->b, point);
    default: break;
    }
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    tree_value(a, tree->a, point);
    tree_value(b, tree->b, point);
    int order = mpq_cmp(a, b);
    mpq_clears(a, b, NULL);
    const bool truths[] = {order<0, order <= 0, order == 0, order != 0, order >= 0, order> 0};
    return truths[tree->op - HC_OP_LT];
}

static Dual function_of(const Tree *tree, double u) {
    switch (tree->op) {
    case HC_OP_POW: return (Dual){pow(u, tree->value), tree->value * pow(u, tree->value - 1)};
    case HC_OP_ABS: return (Dual){fabs(u), fabs(u) < 1e-6 ? NAN : copysign(1, u)};
    case HC_OP_EXP: return (Dual){exp(u), exp(u)};
    case HC_OP_LOG: return (Dual){log(u), 1 / u};
    case HC_OP_SQRT: return (Dual){sqrt(u), 0.5 / sqrt(u)};
    case HC_OP_SIN: return (Dual){sin(u), cos(u)};
    case HC_OP_COS: return (Dual){cos(u), -sin(u)};
    case HC_OP_TAN: return (Dual){tan(u), pow(cos(u), -2)};
    case HC_OP_ASIN: return (Dual){asin(u), 1 / cos(asin(u))};
    case HC_OP_ACOS: return (Dual){acos(u), -1 / sin(acos(u))};
    case HC_OP_ATAN: return (Dual){atan(u), pow(cos(atan(u)), 2)};
    case HC_OP_SINH: return (Dual){sinh(u), cosh(u)};
    case HC_OP_COSH: return (Dual){cosh(u), sinh(u)};
    default: return (Dual){tanh(u), pow(cosh(u), -2)};
    }
}

static Dual operation_on(HcOp op, Dual a, Dual b) {
    switch (op) {
    case HC_OP_ADD: return (Dual){a.value + b.value, a.slope + b.slope};
    case HC_OP_MUL: return (Dual){a.value * b.value, a.slope * b.value + a.value * b.slope};
    case HC_OP_DIV: return (Dual){a.value / b.value, (a.slope * b.value - a.value * b.slope) / (b.value * b.value)};
    default:
        return !(fabs(a.value - b.value) > 1e-6) ? (Dual){NAN, NAN} : (a.value < b.value) == (op == HC_OP_MIN) ? a : b;
    }
}

Dual tree_dual(const Tree *tree, double x, double y) {
    if (!tree->a)
        return tree->op == HC_OP_NUMBER ? (Dual){tree->value / 2.0, 0} : tree->value ? (Dual){y, 0} : (Dual){x, 1};
    Dual a = tree_dual(tree->a, x, y);
    Dual result = tree->b ? operation_on(tree->op, a, tree_dual(tree->b, x, y)) : function_of(tree, a.value);
    bool tame = fabs(result.value) < 1e3 && fabs(result.slope) < 1e3 && !isnan(a.value);
    return !tame ? (Dual){NAN, NAN} : tree->b ? result : (Dual){result.value, result.slope * a.slope};
}

bool agrees_at(const Forest *forest, const HcTerm *term, const Tree *tree, Point point) {
    const HcTerm *got = term_at(forest, term, point);
    if (hc_op_is_predicate(tree->op))
        return got == hc_truth(forest->context, tree_holds(tree, point));
    mpq_t expected;
    mpq_init(expected);
    bool agrees = !tree_value(expected, tree, point) || (hc_is_number(got) && mpq_equal(got->value, expected));
    mpq_clear(expected);
    return agrees;
}
