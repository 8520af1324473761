/* Rewriting conditions so that only linear comparisons are left in them, where that can be done. */
#include "linear.h"

#include "internal/normal.h"

/* Each piece doubles the cases of its comparison. */
enum { MAX_PIECES = 10 };

static const HcTerm *compare_with_zero(HcContext *context, HcOp op, const HcTerm *term) {
    return hc_binary(context, op, term, hc_integer(context, 0));
}

static const HcTerm *either(HcContext *context, const HcTerm *a, const HcTerm *b, const HcTerm *c, const HcTerm *d) {
    return hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_AND, a, b), hc_binary(context, HC_OP_AND, c, d));
}

static const HcTerm *replaced(HcContext *context, const HcTerm *term, const HcTerm *old, const HcTerm *new) {
    HcMap map = {0};
    hc_map_put(&map, old->id, new->id);
    term = hc_substitute(context, term, &map);
    hc_map_clear(&map);
    return term;
}

HcLhaCases hc_lha_cases(HcContext *context, const HcTerm *piece) {
    const HcTerm *const *args = piece->args + (piece->op == HC_OP_IF);
    const HcTerm *first = args[0], *second = piece->op == HC_OP_ABS ? hc_negate(context, first) : args[1];
    const HcTerm *condition = piece->op == HC_OP_IF
                                  ? piece->args[0]
                                  : hc_binary(context, piece->op == HC_OP_MIN ? HC_OP_LE : HC_OP_GE, first, second);
    return (HcLhaCases){condition, first, second};
}

static const HcTerm *cases_of(HcContext *context, const HcTerm *comparison, const HcTerm *piece) {
    HcLhaCases cases = hc_lha_cases(context, piece);
    return either(context, cases.condition, replaced(context, comparison, piece, cases.first),
                  hc_unary(context, HC_OP_NOT, cases.condition), replaced(context, comparison, piece, cases.second));
}

static const HcTerm *split_pieces(void *user, const HcTerm *term) {
    static const HcOp piecewise[] = {HC_OP_IF, HC_OP_ABS, HC_OP_MIN, HC_OP_MAX};
    if (!(term->has & HC_HAS_PIECES))
        return term;
    if (!hc_op_is_comparison(term->op))
        return NULL;
    HcTerms pieces = {0};
    for (size_t i = 0; i < HC_COUNT(piecewise); i++)
        hc_collect(term, piecewise[i], &pieces);
    const HcTerm *inner = NULL;
    HC_EACH (piece, pieces)
        inner = !inner || (*piece)->depth < inner->depth ? *piece : inner;
    if (inner && pieces.count <= MAX_PIECES)
        term = hc_rewrite(user, cases_of(user, term, inner), split_pieces, user);
    free(pieces.items);
    return term;
}

const HcTerm *hc_lha_prepare(const HcModel *model, const HcTerm *predicate) {
    predicate = predicate->has & HC_HAS_PARAMETER ? hc_ground(model, predicate) : predicate;
    return predicate->has & HC_HAS_PIECES ? hc_rewrite(model->context, predicate, split_pieces, model->context)
                                          : predicate;
}

bool hc_lha_is_linear(HcContext *context, const HcTerm *expression) {
    HcPolynomial polynomial = {0};
    bool linear = hc_linear_of(context, &polynomial, expression);
    hc_polynomial_clear(&polynomial);
    return linear;
}

typedef struct {
    const HcTerm *positive, *negative;
} Signs;

static Signs signs_of(HcContext *context, const HcTerm *term) {
    const HcTerm *yes = hc_truth(context, true), *no = hc_truth(context, false);
    if (term->op == HC_OP_EXP && hc_lha_is_linear(context, term->args[0]))
        return (Signs){yes, no};
    if (term->op == HC_OP_POW && hc_is_number(term->args[1]) && hc_number_is_integer(term->args[1]->value)) {
        Signs base = signs_of(context, term->args[0]);
        if (mpz_odd_p(mpq_numref(term->args[1]->value)))
            return base;
        return (Signs){
            hc_is_integer(term->args[1], 0) ? yes : hc_binary(context, HC_OP_OR, base.positive, base.negative), no};
    }
    if ((term->op != HC_OP_MUL && term->op != HC_OP_DIV) || hc_lha_is_linear(context, term))
        return (Signs){compare_with_zero(context, HC_OP_GT, term), compare_with_zero(context, HC_OP_LT, term)};
    Signs product = {yes, no};
    for (size_t i = 0; i < term->arity; i++) {
        Signs factor = signs_of(context, term->args[i]);
        product = (Signs){either(context, product.positive, factor.positive, product.negative, factor.negative),
                          either(context, product.positive, factor.negative, product.negative, factor.positive)};
    }
    return product;
}

const HcTerm *hc_lha_positive(const HcModel *model, const HcTerm *term) {
    return hc_lha_prepare(model, signs_of(model->context, hc_ground(model, term)).positive);
}

const HcTerm *hc_lha_enabled(const HcModel *model, uint32_t event, const HcJump *jump) {
    const HcEvent *declared = &model->events.items[event];
    const HcTerm *guard = hc_lha_prepare(model, jump->guard);
    if (declared->kind != HC_STOCHASTIC)
        return guard;
    return hc_binary(model->context, HC_OP_AND, guard, hc_lha_positive(model, declared->rate));
}
