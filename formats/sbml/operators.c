/* The operators of MathML, written with those of term.h. SBML computes as floating point does, so what would be a
 * fault in a term is INF or NaN here; and it takes a truth value for a number, and the reverse. */
#include "reader.h"

#include "internal/decide.h"

#include <math.h>

enum { FEWEST_DIGITS = 15, MOST_DIGITS = 17 };

static const HcTerm *constant(HcContext *context, HcOp op) {
    return hc_leaf(context, op, 0);
}

const HcTerm *hc_sbml_number(HcContext *context, double value) {
    if (isnan(value))
        return constant(context, HC_OP_NAN);
    if (isinf(value))
        return hc_binary(context, HC_OP_MUL, hc_integer(context, value < 0 ? -1 : 1),
                         constant(context, HC_OP_INFINITY));
    char text[32];
    for (int digits = FEWEST_DIGITS; digits <= MOST_DIGITS; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    char *comma = strchr(text, ','); /* under the locale of a program that embeds the library */
    if (comma)
        *comma = '.';
    mpq_t number;
    mpq_init(number);
    if (!hc_number_parse(number, text, strlen(text)))
        mpq_set_d(number, value);
    const HcTerm *term = hc_number(context, number);
    mpq_clear(number);
    return term;
}

const HcTerm *hc_sbml_if(HcContext *context, const HcTerm *condition, const HcTerm *then, const HcTerm *otherwise) {
    return hc_apply(context, HC_OP_IF, (const HcTerm *[]){condition, then, otherwise}, 3);
}

const HcTerm *hc_sbml_as_number(HcContext *context, const HcTerm *term) {
    return hc_op_is_predicate(term->op) ? hc_sbml_if(context, term, hc_integer(context, 1), hc_integer(context, 0))
                                        : term;
}

const HcTerm *hc_sbml_as_predicate(HcContext *context, const HcTerm *term) {
    if (term->op == HC_OP_IF && hc_is_integer(term->args[1], 1) && hc_is_integer(term->args[2], 0))
        return term->args[0];
    return hc_op_is_predicate(term->op) ? term : hc_binary(context, HC_OP_NE, term, hc_integer(context, 0));
}

bool hc_sbml_is_finite(const HcTerm *term) {
    HcTerms found = {0};
    hc_collect(term, HC_OP_INFINITY, &found);
    hc_collect(term, HC_OP_NAN, &found);
    free(found.items);
    return found.count == 0;
}

/* The value of a term over known parameters, or NULL. */
static const HcTerm *known_number(const HcModel *model, const HcTerm *term) {
    const HcTerm *ground = term->has & HC_HAS_VARIABLE ? term : hc_ground(model, term);
    return hc_is_number(ground) ? ground : NULL;
}

static double rounded(const HcTerm *number) {
    return hc_number_to_double(number->value, HC_ROUND_NEAREST);
}

const HcTerm *hc_sbml_divide(const HcModel *model, const HcTerm *a, const HcTerm *b) {
    const HcTerm *divisor = known_number(model, b);
    if (!divisor || !hc_is_integer(divisor, 0))
        return hc_binary(model->context, HC_OP_DIV, a, b);
    const HcTerm *dividend = known_number(model, a);
    if (dividend)
        return hc_sbml_number(model->context, rounded(dividend) * INFINITY);
    return hc_binary(model->context, HC_OP_MUL, a, constant(model->context, HC_OP_INFINITY));
}

static const HcTerm *power(const HcModel *model, const HcTerm *a, const HcTerm *b) {
    const HcTerm *base = known_number(model, a), *exponent = known_number(model, b);
    if (base && exponent && hc_binary(model->context, HC_OP_POW, base, exponent)->op == HC_OP_FAULT)
        return hc_sbml_number(model->context, pow(rounded(base), rounded(exponent)));
    return hc_binary(model->context, HC_OP_POW, a, b);
}

/* The logarithm or the square root. */
static const HcTerm *partial(const HcModel *model, HcOp op, const HcTerm *x) {
    const HcTerm *number = known_number(model, x);
    if (number && hc_unary(model->context, op, number)->op == HC_OP_FAULT)
        return hc_sbml_number(model->context, op == HC_OP_LOG && hc_is_integer(number, 0) ? -INFINITY : NAN);
    return hc_unary(model->context, op, x);
}

static const HcTerm *reciprocal(const HcModel *model, const HcTerm *x) {
    return hc_sbml_divide(model, hc_integer(model->context, 1), x);
}

/* log(x + sqrt(x^2 + sign)) */
static const HcTerm *area(const HcModel *model, const HcTerm *x, long sign) {
    HcContext *context = model->context;
    const HcTerm *square = hc_binary(context, HC_OP_POW, x, hc_integer(context, 2));
    const HcTerm *root = partial(model, HC_OP_SQRT, hc_binary(context, HC_OP_ADD, square, hc_integer(context, sign)));
    return partial(model, HC_OP_LOG, hc_binary(context, HC_OP_ADD, x, root));
}

static const HcTerm *is_negative(HcContext *context, const HcTerm *x) {
    return hc_binary(context, HC_OP_LT, x, hc_integer(context, 0));
}

static const HcTerm *inverse_hyperbolic(const HcModel *model, HcOp op, const HcTerm *x) {
    HcContext *context = model->context;
    const HcTerm *one = hc_integer(context, 1);
    if (op == HC_OP_COSH)
        return area(model, x, -1);
    if (op == HC_OP_SINH) /* by symmetry, since the sum cancels for negative x */
        return hc_sbml_if(context, is_negative(context, x), hc_negate(context, area(model, hc_negate(context, x), 1)),
                          area(model, x, 1));
    const HcTerm *ratio = hc_sbml_divide(model, hc_binary(context, HC_OP_ADD, one, x), hc_subtract(context, one, x));
    return hc_binary(context, HC_OP_DIV, partial(model, HC_OP_LOG, ratio), hc_integer(context, 2));
}

enum { PLAIN = 0, OF_RECIPROCAL = 1, RECIPROCAL_OF = 2, INVERSE = 4 };

static const struct {
    ASTNodeType_t type;
    HcOp op;
    unsigned form;
} unary_functions[] = {
    {AST_FUNCTION_ABS, HC_OP_ABS, PLAIN},
    {AST_FUNCTION_EXP, HC_OP_EXP, PLAIN},
    {AST_FUNCTION_FLOOR, HC_OP_FLOOR, PLAIN},
    {AST_FUNCTION_CEILING, HC_OP_CEIL, PLAIN},
    {AST_FUNCTION_FACTORIAL, HC_OP_FACTORIAL, PLAIN},
    {AST_FUNCTION_SIN, HC_OP_SIN, PLAIN},
    {AST_FUNCTION_COS, HC_OP_COS, PLAIN},
    {AST_FUNCTION_TAN, HC_OP_TAN, PLAIN},
    {AST_FUNCTION_CSC, HC_OP_SIN, RECIPROCAL_OF},
    {AST_FUNCTION_SEC, HC_OP_COS, RECIPROCAL_OF},
    {AST_FUNCTION_COT, HC_OP_TAN, RECIPROCAL_OF},
    {AST_FUNCTION_SINH, HC_OP_SINH, PLAIN},
    {AST_FUNCTION_COSH, HC_OP_COSH, PLAIN},
    {AST_FUNCTION_TANH, HC_OP_TANH, PLAIN},
    {AST_FUNCTION_CSCH, HC_OP_SINH, RECIPROCAL_OF},
    {AST_FUNCTION_SECH, HC_OP_COSH, RECIPROCAL_OF},
    {AST_FUNCTION_COTH, HC_OP_TANH, RECIPROCAL_OF},
    {AST_FUNCTION_ARCSIN, HC_OP_ASIN, PLAIN},
    {AST_FUNCTION_ARCCOS, HC_OP_ACOS, PLAIN},
    {AST_FUNCTION_ARCTAN, HC_OP_ATAN, PLAIN},
    {AST_FUNCTION_ARCCSC, HC_OP_ASIN, OF_RECIPROCAL},
    {AST_FUNCTION_ARCSEC, HC_OP_ACOS, OF_RECIPROCAL},
    {AST_FUNCTION_ARCCOT, HC_OP_ATAN, OF_RECIPROCAL},
    {AST_FUNCTION_ARCSINH, HC_OP_SINH, INVERSE},
    {AST_FUNCTION_ARCCOSH, HC_OP_COSH, INVERSE},
    {AST_FUNCTION_ARCTANH, HC_OP_TANH, INVERSE},
    {AST_FUNCTION_ARCCSCH, HC_OP_SINH, INVERSE | OF_RECIPROCAL},
    {AST_FUNCTION_ARCSECH, HC_OP_COSH, INVERSE | OF_RECIPROCAL},
    {AST_FUNCTION_ARCCOTH, HC_OP_TANH, INVERSE | OF_RECIPROCAL},
};

/* Exact at a known power of the base, since log(1000) / log(10) rounds to less than 3. */
static const HcTerm *logarithm(const HcModel *model, const HcTerm *base, const HcTerm *x) {
    const HcTerm *known_base = known_number(model, base), *known = known_number(model, x);
    double guess = known_base && known ? log(rounded(known)) / log(rounded(known_base)) : NAN;
    if (known_base && fabs(guess) < HC_MAX_NUMBER_BITS && rounded(known_base) > 0) {
        const HcTerm *exponent = hc_integer(model->context, lround(guess));
        if (hc_binary(model->context, HC_OP_POW, known_base, exponent) == known)
            return exponent;
    }
    return hc_sbml_divide(model, partial(model, HC_OP_LOG, x), partial(model, HC_OP_LOG, base));
}

static const HcTerm *unary(const HcModel *model, ASTNodeType_t type, const HcTerm *x) {
    for (size_t i = 0; i < HC_COUNT(unary_functions); i++) {
        if (unary_functions[i].type != type)
            continue;
        HcOp op = unary_functions[i].op;
        unsigned form = unary_functions[i].form;
        x = form & OF_RECIPROCAL ? reciprocal(model, x) : x;
        x = form & INVERSE ? inverse_hyperbolic(model, op, x) : hc_unary(model->context, op, x);
        return form & RECIPROCAL_OF ? reciprocal(model, x) : x;
    }
    switch (type) {
    case AST_MINUS: return hc_negate(model->context, x);
    case AST_FUNCTION_LN: return partial(model, HC_OP_LOG, x);
    case AST_FUNCTION_LOG: return logarithm(model, hc_integer(model->context, 10), x);
    case AST_FUNCTION_ROOT: return partial(model, HC_OP_SQRT, x);
    default: return NULL;
    }
}

/* Rounded towards zero. */
static const HcTerm *quotient(const HcModel *model, const HcTerm *a, const HcTerm *b) {
    HcContext *context = model->context;
    const HcTerm *ratio = hc_sbml_divide(model, a, b);
    return hc_sbml_if(context, is_negative(context, ratio), hc_unary(context, HC_OP_CEIL, ratio),
                      hc_unary(context, HC_OP_FLOOR, ratio));
}

static const HcTerm *binary(const HcModel *model, ASTNodeType_t type, const HcTerm *a, const HcTerm *b) {
    HcContext *context = model->context;
    switch (type) {
    case AST_MINUS: return hc_subtract(context, a, b);
    case AST_DIVIDE: return hc_sbml_divide(model, a, b);
    case AST_POWER:
    case AST_FUNCTION_POWER: return power(model, a, b);
    case AST_FUNCTION_LOG: return logarithm(model, a, b);
    case AST_FUNCTION_ROOT:
        return hc_is_integer(a, 2) ? partial(model, HC_OP_SQRT, b) : power(model, b, reciprocal(model, a));
    case AST_FUNCTION_QUOTIENT: return quotient(model, a, b);
    case AST_FUNCTION_REM: return hc_subtract(context, a, hc_binary(context, HC_OP_MUL, b, quotient(model, a, b)));
    case AST_RELATIONAL_NEQ: return hc_binary(context, HC_OP_NE, a, b);
    default: return NULL;
    }
}

static const HcTerm *chain(HcContext *context, HcOp op, const HcTerm *const *args, size_t count) {
    HcTerms links = {0};
    for (size_t i = 1; i < count; i++)
        HC_PUSH(links, hc_binary(context, op, args[i - 1], args[i]));
    return hc_apply_all(context, HC_OP_AND, &links);
}

static const HcTerm *extremum(HcContext *context, HcOp op, const HcTerm *const *args, size_t count) {
    if (count < 2)
        return count ? args[0] : NULL;
    return hc_binary(context, op, extremum(context, op, args, count / 2),
                     extremum(context, op, args + count / 2, count - count / 2));
}

static const HcTerm *numeric(const HcModel *model, ASTNodeType_t type, const HcTerm *const *args, size_t count) {
    HcContext *context = model->context;
    switch (type) {
    case AST_CONSTANT_E: return hc_unary(context, HC_OP_EXP, hc_integer(context, 1));
    case AST_CONSTANT_PI: return constant(context, HC_OP_PI);
    case AST_CONSTANT_TRUE: return hc_truth(context, true);
    case AST_CONSTANT_FALSE: return hc_truth(context, false);
    case AST_PLUS: return hc_apply(context, HC_OP_ADD, args, count);
    case AST_TIMES: return hc_apply(context, HC_OP_MUL, args, count);
    case AST_FUNCTION_MIN: return extremum(context, HC_OP_MIN, args, count);
    case AST_FUNCTION_MAX: return extremum(context, HC_OP_MAX, args, count);
    case AST_RELATIONAL_EQ: return chain(context, HC_OP_EQ, args, count);
    case AST_RELATIONAL_GEQ: return chain(context, HC_OP_GE, args, count);
    case AST_RELATIONAL_GT: return chain(context, HC_OP_GT, args, count);
    case AST_RELATIONAL_LEQ: return chain(context, HC_OP_LE, args, count);
    case AST_RELATIONAL_LT: return chain(context, HC_OP_LT, args, count);
    default:
        return count == 1 ? unary(model, type, args[0]) : count == 2 ? binary(model, type, args[0], args[1]) : NULL;
    }
}

static const HcTerm *parity(HcContext *context, const HcTerm *const *args, size_t count) {
    if (count < 2)
        return count ? args[0] : hc_truth(context, false);
    const HcTerm *a = parity(context, args, count / 2), *b = parity(context, args + count / 2, count - count / 2);
    return hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_AND, a, hc_unary(context, HC_OP_NOT, b)),
                     hc_binary(context, HC_OP_AND, hc_unary(context, HC_OP_NOT, a), b));
}

static const HcTerm *logical(HcContext *context, ASTNodeType_t type, const HcTerm *const *args, size_t count) {
    if (type == AST_LOGICAL_NOT)
        return count == 1 ? hc_unary(context, HC_OP_NOT, args[0]) : NULL;
    if (type == AST_LOGICAL_IMPLIES)
        return count == 2 ? hc_binary(context, HC_OP_OR, hc_unary(context, HC_OP_NOT, args[0]), args[1]) : NULL;
    if (type == AST_LOGICAL_XOR)
        return parity(context, args, count);
    return hc_apply(context, type == AST_LOGICAL_AND ? HC_OP_AND : HC_OP_OR, args, count);
}

/* Operands are value, condition, value, condition, ..., and perhaps a last value. Without that one the result is NaN
 * where no condition holds; pieces that cover everything need no such branch. */
static const HcTerm *piecewise(HcContext *context, const HcTerm *const *args, size_t count) {
    const HcTerm *rest = count % 2 ? hc_sbml_as_number(context, args[count - 1]) : constant(context, HC_OP_NAN);
    HcTerms misses = {0};
    for (size_t i = 1; count % 2 == 0 && i < count; i += 2)
        HC_PUSH(misses, hc_unary(context, HC_OP_NOT, hc_sbml_as_predicate(context, args[i])));
    const HcTerm *uncovered = hc_apply_all(context, HC_OP_AND, &misses);
    if (count >= 2 && hc_sbml_is_finite(uncovered) && hc_satisfiable(context, uncovered, NULL) == HC_NO) {
        count -= 2;
        rest = hc_sbml_as_number(context, args[count]);
    }
    for (size_t i = count / 2; i-- > 0;)
        rest = hc_sbml_if(context, hc_sbml_as_predicate(context, args[2 * i + 1]),
                          hc_sbml_as_number(context, args[2 * i]), rest);
    return rest;
}

const HcTerm *hc_sbml_operator(const HcModel *model, ASTNodeType_t type, const HcTerm **args, size_t count) {
    if (type == AST_FUNCTION_PIECEWISE)
        return piecewise(model->context, args, count);
    bool is_logical = (type >= AST_LOGICAL_AND && type <= AST_LOGICAL_XOR) || type == AST_LOGICAL_IMPLIES;
    for (size_t i = 0; i < count; i++)
        args[i] = (is_logical ? hc_sbml_as_predicate : hc_sbml_as_number)(model->context, args[i]);
    return is_logical ? logical(model->context, type, args, count) : numeric(model, type, args, count);
}
