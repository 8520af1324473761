/* Constructors that simplify: constants are folded exactly, and neutral operands dropped. */
#include "internal/term.h"

enum { MAX_EXACT_FACTORIAL = 1000, MAX_EXACT_ROOT = 64 };

/* Operands of the same operator are spliced in, and numbers gathered in `constant`. False past the number limit. */
static bool gather(HcOp op, const HcTerm *const *args, size_t arity, HcTerms *rest, mpq_t constant) {
    for (size_t i = 0; i < arity; i++) {
        if (args[i]->op == op)
            gather(op, args[i]->args, args[i]->arity, rest, constant);
        else if (!hc_is_number(args[i]))
            HC_PUSH(*rest, args[i]);
        else
            (op == HC_OP_ADD ? mpq_add : mpq_mul)(constant, constant, args[i]->value);
        if (!hc_number_fits(constant))
            return false;
    }
    return true;
}

static const HcTerm *fold_sum_or_product(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity) {
    long neutral = op == HC_OP_MUL;
    HcTerms rest = {0};
    mpq_t constant;
    mpq_init(constant);
    mpq_set_si(constant, neutral, 1);
    HC_PUSH(rest, NULL); /* a product's number goes here */
    bool fits = gather(op, args, arity, &rest, constant);
    const HcTerm *result = hc_number(context, constant);
    if (fits && rest.count > 1 && !(op == HC_OP_MUL && mpq_sgn(constant) == 0)) {
        bool kept = !hc_is_integer(result, neutral);
        size_t first = kept && op == HC_OP_MUL ? 0 : 1;
        rest.items[0] = result;
        if (kept && op == HC_OP_ADD)
            HC_PUSH(rest, result);
        size_t count = rest.count - first;
        result = count == 1 ? rest.items[first] : hc_apply_verbatim(context, op, rest.items + first, count);
    }
    mpq_clear(constant);
    free(rest.items);
    return result;
}

static const HcTerm *fold_junction(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity) {
    const HcTerm *neutral = hc_truth(context, op == HC_OP_AND), *absorbing = hc_truth(context, op != HC_OP_AND);
    HcTerms rest = {0};
    bool absorbed = false;
    for (size_t i = 0; i < arity; i++) {
        absorbed |= args[i] == absorbing;
        if (args[i]->op == op)
            for (size_t j = 0; j < args[i]->arity; j++)
                HC_PUSH(rest, args[i]->args[j]);
        else if (args[i] != neutral)
            HC_PUSH(rest, args[i]);
    }
    const HcTerm *result = absorbed ? absorbing : neutral;
    if (!absorbed && rest.count)
        result = rest.count == 1 ? rest.items[0] : hc_apply_verbatim(context, op, rest.items, rest.count);
    free(rest.items);
    return result;
}

/* base^exponent where that is rational, a fault where it is undefined or too large, else NULL. */
static const HcTerm *number_power(HcContext *context, const mpq_t base, const mpq_t exponent, mpq_t result) {
    if (mpq_sgn(base) == 0)
        return mpq_sgn(exponent) < 0 ? hc_fault(context, "division by zero") : hc_integer(context, 0);
    if (mpq_sgn(base) < 0 && !hc_number_is_integer(exponent))
        return hc_fault(context, "root of a negative number");
    if (mpz_cmp_ui(mpq_denref(exponent), MAX_EXACT_ROOT) > 0)
        return NULL;
    unsigned long root = mpz_get_ui(mpq_denref(exponent));
    bool exact =
        mpz_root(mpq_numref(result), mpq_numref(base), root) && mpz_root(mpq_denref(result), mpq_denref(base), root);
    size_t bits = HC_MAX(mpz_sizeinbase(mpq_numref(base), 2), mpz_sizeinbase(mpq_denref(base), 2)) - 1;
    if (bits == 0)
        return hc_integer(context, mpq_sgn(base) < 0 && mpz_odd_p(mpq_numref(exponent)) ? -1 : 1);
    if (mpz_cmpabs_ui(mpq_numref(exponent), HC_MAX_NUMBER_BITS * root / bits) > 0)
        return hc_fault(context, "the power is too large to hold exactly (over 4,900 digits)");
    if (!exact)
        return NULL;
    mpz_pow_ui(mpq_numref(result), mpq_numref(result), mpz_get_ui(mpq_numref(exponent)));
    mpz_pow_ui(mpq_denref(result), mpq_denref(result), mpz_get_ui(mpq_numref(exponent)));
    if (mpq_sgn(exponent) < 0)
        mpq_inv(result, result);
    return hc_number(context, result);
}

static const HcTerm *number_square_root(HcContext *context, const mpq_t value, mpq_t result) {
    mpq_t half;
    mpq_init(half);
    mpq_set_ui(half, 1, 2);
    const HcTerm *root = number_power(context, value, half, result);
    mpq_clear(half);
    return root;
}

/* A function of one number, where its value is rational; else NULL. `result` is scratch and starts as 0. */
static const HcTerm *number_function(HcContext *context, HcOp op, const mpq_t x, mpq_t result) {
    switch (op) {
    case HC_OP_SQRT: return number_square_root(context, x, result);
    case HC_OP_ABS: mpq_abs(result, x); break;
    case HC_OP_FLOOR: mpz_fdiv_q(mpq_numref(result), mpq_numref(x), mpq_denref(x)); break;
    case HC_OP_CEIL: mpz_cdiv_q(mpq_numref(result), mpq_numref(x), mpq_denref(x)); break;
    case HC_OP_FACTORIAL:
        if (!hc_number_is_integer(x) || mpq_sgn(x) < 0 || mpq_cmp_ui(x, MAX_EXACT_FACTORIAL, 1) > 0)
            return NULL;
        mpz_fac_ui(mpq_numref(result), mpz_get_ui(mpq_numref(x)));
        break;
    case HC_OP_LOG:
        if (mpq_sgn(x) <= 0)
            return hc_fault(context, "logarithm of a number that is not positive");
        return mpq_cmp_ui(x, 1, 1) == 0 ? hc_integer(context, 0) : NULL;
    case HC_OP_ACOS: return mpq_cmp_ui(x, 1, 1) == 0 ? hc_integer(context, 0) : NULL;
    default: return mpq_sgn(x) ? NULL : hc_integer(context, op == HC_OP_EXP || op == HC_OP_COS || op == HC_OP_COSH);
    }
    return hc_number(context, result);
}

static const HcTerm *number_operation(HcContext *context, HcOp op, const HcTerm *a, const HcTerm *b, mpq_t result) {
    int order = mpq_cmp(a->value, b->value);
    switch (op) {
    case HC_OP_DIV: mpq_div(result, a->value, b->value); return hc_number(context, result);
    case HC_OP_POW: return number_power(context, a->value, b->value, result);
    case HC_OP_MIN: return order <= 0 ? a : b;
    case HC_OP_MAX: return order >= 0 ? a : b;
    case HC_OP_ABOVE: return order ? hc_integer(context, order > 0) : NULL;
    default: return hc_truth(context, hc_comparison_holds(op, order));
    }
}

static const HcTerm *fold_numbers(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity) {
    if (arity == 0 || arity > 2 || !hc_is_number(args[0]) || !hc_is_number(args[arity - 1]))
        return NULL;
    mpq_t scratch;
    mpq_init(scratch);
    const HcTerm *result = arity == 1 ? number_function(context, op, args[0]->value, scratch)
                                      : number_operation(context, op, args[0], args[1], scratch);
    mpq_clear(scratch);
    return result;
}

static const HcTerm *fold_identities(HcContext *context, HcOp op, const HcTerm *const *args) {
    switch (op) {
    case HC_OP_DIV:
        if (hc_is_integer(args[1], 0))
            return hc_fault(context, "division by zero");
        return hc_is_integer(args[1], 1) ? args[0] : NULL;
    case HC_OP_POW:
        return hc_is_integer(args[1], 0) ? hc_integer(context, 1) : hc_is_integer(args[1], 1) ? args[0] : NULL;
    case HC_OP_MIN:
    case HC_OP_MAX: return args[0] == args[1] ? args[0] : NULL;
    case HC_OP_NOT:
        if (args[0]->op == HC_OP_TRUE || args[0]->op == HC_OP_FALSE)
            return hc_truth(context, args[0]->op == HC_OP_FALSE);
        return args[0]->op == HC_OP_NOT ? args[0]->args[0] : NULL;
    default: return NULL;
    }
}

const HcTerm *hc_apply(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity) {
    if (op == HC_OP_IF && (args[0]->op == HC_OP_TRUE || args[0]->op == HC_OP_FALSE))
        return args[args[0]->op == HC_OP_TRUE ? 1 : 2]; /* the other branch may well be a fault */
    if (op == HC_OP_AND || op == HC_OP_OR)
        return fold_junction(context, op, args, arity);
    for (size_t i = 0; i < arity; i++)
        if (args[i]->op == HC_OP_FAULT)
            return args[i];
    if (op == HC_OP_ADD || op == HC_OP_MUL)
        return fold_sum_or_product(context, op, args, arity);
    const HcTerm *folded = arity ? fold_identities(context, op, args) : NULL;
    if (!folded)
        folded = fold_numbers(context, op, args, arity);
    return folded ? folded : hc_apply_verbatim(context, op, args, arity);
}

const HcTerm *hc_apply_all(HcContext *context, HcOp op, HcTerms *args) {
    const HcTerm *result = hc_apply(context, op, args->items, args->count);
    free(args->items);
    *args = (HcTerms){0};
    return result;
}

const HcTerm *hc_unary(HcContext *context, HcOp op, const HcTerm *a) {
    return hc_apply(context, op, &a, 1);
}

const HcTerm *hc_binary(HcContext *context, HcOp op, const HcTerm *a, const HcTerm *b) {
    return hc_apply(context, op, (const HcTerm *[]){a, b}, 2);
}

const HcTerm *hc_negate(HcContext *context, const HcTerm *a) {
    return hc_binary(context, HC_OP_MUL, hc_integer(context, -1), a);
}

const HcTerm *hc_subtract(HcContext *context, const HcTerm *a, const HcTerm *b) {
    return hc_binary(context, HC_OP_ADD, a, hc_negate(context, b));
}
