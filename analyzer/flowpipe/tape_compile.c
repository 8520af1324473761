/* Rewrites every operator of term.h with the kinds of node in tape.h, sharing equal nodes. */
#include "tape.h"

static uint32_t push(HcTapeCompiler *compiler, HcNode node) {
    HC_ARENA_PUSH(compiler->arena, compiler->tape->nodes, node);
    return compiler->tape->nodes.count - 1;
}

static uint32_t sum(HcTapeCompiler *compiler, HcInterval offset, const HcSummand *summands, size_t count) {
    size_t first = compiler->tape->summands.count;
    for (size_t i = 0; i < count; i++)
        HC_ARENA_PUSH(compiler->arena, compiler->tape->summands, summands[i]);
    return push(compiler, (HcNode){HC_NODE_SUM, first, count, 0, offset});
}

static uint32_t constant(HcTapeCompiler *compiler, HcInterval value) {
    return sum(compiler, value, NULL, 0);
}

/* offset + factor * node */
static uint32_t line(HcTapeCompiler *compiler, double offset, double factor, uint32_t node) {
    return sum(compiler, iv_point(offset), &(HcSummand){iv_point(factor), node}, 1);
}

static uint32_t blend(HcTapeCompiler *compiler, double x, uint32_t a, double y, uint32_t b) {
    return sum(compiler, iv_point(0), (HcSummand[]){{iv_point(x), a}, {iv_point(y), b}}, 2);
}

static uint32_t derivative_of(HcTapeCompiler *compiler, HcNodeKind kind, uint32_t node, uint32_t a);

static uint32_t operation(HcTapeCompiler *compiler, HcNodeKind kind, uint32_t a, uint32_t b) {
    uint32_t key = hc_tuples_add(&compiler->keys, HC_KEY(kind, a, b));
    if (key < compiler->keyed_nodes.count)
        return compiler->keyed_nodes.items[key];
    uint32_t node = push(compiler, (HcNode){kind, a, b});
    HC_PUSH(compiler->keyed_nodes, node);
    if (kind >= HC_NODE_RECIPROCAL) {
        uint32_t derivative = derivative_of(compiler, kind, node, a);
        compiler->tape->nodes.items[node].c = derivative;
    }
    return node;
}

static uint32_t unary(HcTapeCompiler *compiler, HcNodeKind kind, uint32_t a) {
    return operation(compiler, kind, a, 0);
}

static uint32_t derivative_of(HcTapeCompiler *compiler, HcNodeKind kind, uint32_t node, uint32_t a) {
    switch (kind) {
    case HC_NODE_RECIPROCAL: return line(compiler, 0, -1, unary(compiler, HC_NODE_SQUARE, node));
    case HC_NODE_SQRT: return line(compiler, 0, 0.5, unary(compiler, HC_NODE_RECIPROCAL, node));
    case HC_NODE_LOG: return unary(compiler, HC_NODE_RECIPROCAL, a);
    case HC_NODE_SIN: return unary(compiler, HC_NODE_COS, a);
    case HC_NODE_COS: return line(compiler, 0, -1, unary(compiler, HC_NODE_SIN, a));
    case HC_NODE_ATAN:
        return unary(compiler, HC_NODE_RECIPROCAL, line(compiler, 1, 1, unary(compiler, HC_NODE_SQUARE, a)));
    default: return node;
    }
}

static uint32_t product(HcTapeCompiler *compiler, uint32_t a, uint32_t b) {
    return a == b ? unary(compiler, HC_NODE_SQUARE, a) : operation(compiler, HC_NODE_PRODUCT, a, b);
}

static uint32_t quotient(HcTapeCompiler *compiler, uint32_t a, uint32_t b) {
    return product(compiler, a, unary(compiler, HC_NODE_RECIPROCAL, b));
}

static uint32_t minimum(HcTapeCompiler *compiler, uint32_t a, uint32_t b) {
    uint32_t minus_a = line(compiler, 0, -1, a), minus_b = line(compiler, 0, -1, b);
    return line(compiler, 0, -1, operation(compiler, HC_NODE_MAX, minus_a, minus_b));
}

static uint32_t absolute(HcTapeCompiler *compiler, uint32_t a) {
    return operation(compiler, HC_NODE_MAX, a, line(compiler, 0, -1, a));
}

static uint32_t whole_power(HcTapeCompiler *compiler, uint32_t base, long exponent) {
    if (exponent <= 0)
        return exponent ? unary(compiler, HC_NODE_RECIPROCAL, whole_power(compiler, base, -exponent))
                        : constant(compiler, iv_point(1));
    if (exponent == 1)
        return base;
    uint32_t even = unary(compiler, HC_NODE_SQUARE, whole_power(compiler, base, exponent / 2));
    return exponent % 2 ? product(compiler, even, base) : even;
}

static uint32_t power(HcTapeCompiler *compiler, uint32_t base, const HcTerm *exponent) {
    if (hc_is_number(exponent) && mpz_fits_sint_p(mpq_numref(exponent->value)) &&
        mpz_cmp_ui(mpq_denref(exponent->value), 2) <= 0)
        return whole_power(compiler,
                           mpz_cmp_ui(mpq_denref(exponent->value), 1) == 0 ? base : unary(compiler, HC_NODE_SQRT, base),
                           mpz_get_si(mpq_numref(exponent->value)));
    uint32_t logarithm = unary(compiler, HC_NODE_LOG, base);
    return unary(compiler, HC_NODE_EXP, product(compiler, hc_fp_tape_add(compiler, exponent), logarithm));
}

/* A term as a constant factor times a node, which is HC_NONE for 1. */
static HcSummand summand_of(HcTapeCompiler *compiler, const HcTerm *term) {
    HcSummand result = {iv_point(1), HC_NONE};
    bool many = term->op == HC_OP_MUL;
    for (size_t i = 0; i < (many ? term->arity : 1); i++) {
        const HcTerm *factor = many ? term->args[i] : term;
        if (factor->has & HC_HAS_UNKNOWNS) {
            uint32_t node = hc_fp_tape_add(compiler, factor);
            result.node = result.node == HC_NONE ? node : product(compiler, result.node, node);
        } else {
            result.factor = hc_fp_iv_multiply(result.factor, hc_fp_iv_constant(factor));
        }
    }
    return result;
}

static uint32_t combination(HcTapeCompiler *compiler, const HcTerm *const *terms, size_t count) {
    HC_VEC(HcSummand) summands = {0};
    HcInterval offset = iv_point(0);
    for (size_t i = 0; i < count; i++) {
        HcSummand summand = summand_of(compiler, terms[i]);
        if (summand.node == HC_NONE)
            offset = iv_add(offset, summand.factor);
        else
            HC_PUSH(summands, summand);
    }
    bool plain = summands.count == 1 && iv_is_zero(offset) && iv_within(summands.items[0].factor, iv_point(1));
    uint32_t node = plain ? summands.items[0].node : sum(compiler, offset, summands.items, summands.count);
    free(summands.items);
    return node;
}

/* A node that is positive only where the predicate holds, and negative only where it does not. */
static uint32_t margin(HcTapeCompiler *compiler, const HcTerm *predicate) {
    HcOp op = predicate->op;
    if (hc_op_is_comparison(op)) {
        uint32_t left = hc_fp_tape_add(compiler, predicate->args[0]),
                 right = hc_fp_tape_add(compiler, predicate->args[1]);
        uint32_t excess = blend(compiler, 1, left, -1, right);
        excess = op == HC_OP_EQ || op == HC_OP_NE ? absolute(compiler, excess) : excess;
        return op <= HC_OP_EQ ? line(compiler, 0, -1, excess) : excess;
    }
    if (predicate->arity == 0)
        return constant(compiler, iv_point((op == HC_OP_TRUE) - (op == HC_OP_FALSE)));
    uint32_t node = margin(compiler, predicate->args[0]);
    for (size_t i = 1; i < predicate->arity; i++) {
        uint32_t next = margin(compiler, predicate->args[i]);
        node = op == HC_OP_AND ? minimum(compiler, node, next) : operation(compiler, HC_NODE_MAX, node, next);
    }
    return op == HC_OP_NOT ? line(compiler, 0, -1, node) : node;
}

static uint32_t selection(HcTapeCompiler *compiler, const HcTerm *term) {
    HcContext *context = compiler->context;
    bool step = term->op == HC_OP_ABOVE;
    uint32_t c = margin(compiler, step ? hc_binary(context, HC_OP_GT, term->args[0], term->args[1]) : term->args[0]);
    uint32_t a = hc_fp_tape_add(compiler, step ? hc_integer(context, 1) : term->args[1]);
    uint32_t b = hc_fp_tape_add(compiler, step ? hc_integer(context, 0) : term->args[2]);
    return push(compiler, (HcNode){HC_NODE_SELECT, a, b, c});
}

static uint32_t arcsine(HcTapeCompiler *compiler, uint32_t a) {
    uint32_t cosine = unary(compiler, HC_NODE_SQRT, line(compiler, 1, -1, unary(compiler, HC_NODE_SQUARE, a)));
    return unary(compiler, HC_NODE_ATAN, quotient(compiler, a, cosine));
}

static uint32_t hyperbolic(HcTapeCompiler *compiler, HcOp op, uint32_t a) {
    uint32_t rising = unary(compiler, HC_NODE_EXP, op == HC_OP_TANH ? line(compiler, 0, 2, a) : a);
    if (op == HC_OP_TANH)
        return line(compiler, 1, -2, unary(compiler, HC_NODE_RECIPROCAL, line(compiler, 1, 1, rising)));
    uint32_t falling = unary(compiler, HC_NODE_EXP, line(compiler, 0, -1, a));
    return blend(compiler, 0.5, rising, op == HC_OP_COSH ? 0.5 : -0.5, falling);
}

static uint32_t function(HcTapeCompiler *compiler, const HcTerm *term) {
    uint32_t a = hc_fp_tape_add(compiler, term->args[0]);
    switch (term->op) {
    case HC_OP_DIV: return quotient(compiler, a, hc_fp_tape_add(compiler, term->args[1]));
    case HC_OP_POW: return power(compiler, a, term->args[1]);
    case HC_OP_MIN: return minimum(compiler, a, hc_fp_tape_add(compiler, term->args[1]));
    case HC_OP_MAX: return operation(compiler, HC_NODE_MAX, a, hc_fp_tape_add(compiler, term->args[1]));
    case HC_OP_ABS: return absolute(compiler, a);
    case HC_OP_EXP: return unary(compiler, HC_NODE_EXP, a);
    case HC_OP_LOG: return unary(compiler, HC_NODE_LOG, a);
    case HC_OP_SQRT: return unary(compiler, HC_NODE_SQRT, a);
    case HC_OP_SIN: return unary(compiler, HC_NODE_SIN, a);
    case HC_OP_COS: return unary(compiler, HC_NODE_COS, a);
    case HC_OP_TAN: {
        uint32_t sine = unary(compiler, HC_NODE_SIN, a);
        return quotient(compiler, sine, unary(compiler, HC_NODE_COS, a));
    }
    case HC_OP_ATAN: return unary(compiler, HC_NODE_ATAN, a);
    case HC_OP_ASIN: return arcsine(compiler, a);
    case HC_OP_ACOS:
        return sum(compiler, (HcInterval){M_PI_2, next_up(M_PI_2)}, &(HcSummand){iv_point(-1), arcsine(compiler, a)},
                   1);
    case HC_OP_SINH:
    case HC_OP_COSH:
    case HC_OP_TANH: return hyperbolic(compiler, term->op, a);
    case HC_OP_FLOOR: return unary(compiler, HC_NODE_FLOOR, a);
    case HC_OP_CEIL: return line(compiler, 0, -1, unary(compiler, HC_NODE_FLOOR, line(compiler, 0, -1, a)));
    default: return constant(compiler, HC_UNDEFINED);
    }
}

static uint32_t compile(HcTapeCompiler *compiler, const HcTerm *term) {
    if (term->op == HC_OP_IF || term->op == HC_OP_ABOVE)
        return selection(compiler, term);
    if (!(term->has & HC_HAS_UNKNOWNS))
        return constant(compiler, hc_fp_iv_constant(term));
    if (term->arity == 0) {
        uint32_t slot = hc_map_get(compiler->slot_of, term->id);
        return slot == HC_NONE ? constant(compiler, HC_UNDEFINED) : push(compiler, (HcNode){HC_NODE_SLOT, slot});
    }
    if (term->op == HC_OP_ADD)
        return combination(compiler, term->args, term->arity);
    return term->op == HC_OP_MUL ? combination(compiler, &term, 1) : function(compiler, term);
}

uint32_t hc_fp_tape_add(HcTapeCompiler *compiler, const HcTerm *term) {
    uint32_t node = hc_map_get(&compiler->node_of, term->id);
    if (node == HC_NONE) {
        node = compile(compiler, term);
        hc_map_put(&compiler->node_of, term->id, node);
    }
    return node;
}

void hc_fp_tape_compiler_clear(HcTapeCompiler *compiler) {
    hc_map_clear(&compiler->node_of);
    hc_tuples_clear(&compiler->keys);
    free(compiler->keyed_nodes.items);
}
