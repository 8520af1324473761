/* The table of terms: one node for each distinct structure, keyed by operator, symbol and operand ids. */
#include "internal/term.h"

static uint32_t own_features(HcOp op, const HcTerm *const *args) {
    switch (op) {
    case HC_OP_VARIABLE: return HC_HAS_VARIABLE;
    case HC_OP_PARAMETER: return HC_HAS_PARAMETER;
    case HC_OP_PRIMED: return HC_HAS_PRIMED;
    case HC_OP_AT: return HC_HAS_AT;
    case HC_OP_ABOVE: return HC_HAS_STEP;
    case HC_OP_ABS:
    case HC_OP_MIN:
    case HC_OP_MAX:
    case HC_OP_IF: return HC_HAS_PIECES;
    case HC_OP_POW:
        return args && hc_is_number(args[1]) && hc_number_is_integer(args[1]->value) ? 0 : HC_HAS_TRANSCENDENTAL;
    default: return op >= HC_OP_EXP && op <= HC_OP_NAN ? HC_HAS_TRANSCENDENTAL : 0;
    }
}

/* The node for the key in `context->key`. A new one has `size` 0 and awaits its fields. */
static HcTerm *intern(HcContext *context, HcOp op, size_t arity) {
    uint32_t id = hc_tuples_add(&context->term_keys, context->key.items, context->key.count);
    if (id < context->terms.count)
        return context->terms.items[id];
    HcTerm *term = hc_arena_alloc(&context->arena, 1, sizeof *term + arity * sizeof *term->args);
    term->op = op;
    term->id = id;
    term->arity = arity;
    HC_PUSH(context->terms, term);
    return term;
}

static void begin_key(HcContext *context, HcOp op, uint32_t detail) {
    context->key.count = 0;
    HC_PUSH(context->key, op);
    HC_PUSH(context->key, detail);
}

static void add_limbs_to_key(HcContext *context, const mpz_t integer) {
    for (size_t i = 0; i < mpz_size(integer); i++) {
        uint64_t limb = mpz_getlimbn(integer, (mp_size_t)i);
        HC_PUSH(context->key, (uint32_t)limb);
        HC_PUSH(context->key, (uint32_t)(limb >> 32));
    }
}

/* A read-only copy whose limbs live in the arena, so that terms need no destructor. */
static void freeze(HcContext *context, mpz_t frozen, const mpz_t integer) {
    size_t size = mpz_size(integer);
    const mp_limb_t *limbs = hc_arena_copy(&context->arena, mpz_limbs_read(integer), size, sizeof *limbs);
    mpz_roinit_n(frozen, limbs, mpz_sgn(integer) * (mp_size_t)size);
}

const HcTerm *hc_number(HcContext *context, const mpq_t value) {
    if (!hc_number_fits(value))
        return hc_fault(context, "the number is too large to hold exactly (over 4,900 digits)");
    begin_key(context, HC_OP_NUMBER, 2 * mpz_size(mpq_numref(value)) + (mpq_sgn(value) < 0));
    add_limbs_to_key(context, mpq_numref(value));
    add_limbs_to_key(context, mpq_denref(value));
    HcTerm *term = intern(context, HC_OP_NUMBER, 0);
    if (!term->size) {
        term->size = 1;
        freeze(context, mpq_numref(term->value), mpq_numref(value));
        freeze(context, mpq_denref(term->value), mpq_denref(value));
    }
    return term;
}

const HcTerm *hc_integer(HcContext *context, long value) {
    mp_limb_t size = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value, one = 1;
    mpq_t number;
    mpz_roinit_n(mpq_numref(number), &size, value < 0 ? -1 : 1);
    mpz_roinit_n(mpq_denref(number), &one, 1);
    return hc_number(context, number);
}

const HcTerm *hc_leaf(HcContext *context, HcOp op, HcSymbol symbol) {
    begin_key(context, op, symbol);
    HcTerm *term = intern(context, op, 0);
    if (!term->size) {
        term->size = 1;
        term->symbol = symbol;
        term->has = own_features(op, NULL);
    }
    return term;
}

const HcTerm *hc_truth(HcContext *context, bool value) {
    return hc_leaf(context, value ? HC_OP_TRUE : HC_OP_FALSE, 0);
}

const HcTerm *hc_fault(HcContext *context, const char *reason) {
    return hc_leaf(context, HC_OP_FAULT, hc_symbol(context, reason));
}

const HcTerm *hc_apply_verbatim(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity) {
    size_t size = 1;
    uint32_t depth = 0, has = own_features(op, args);
    begin_key(context, op, 0);
    for (size_t i = 0; i < arity; i++) {
        if (args[i]->op == HC_OP_FAULT)
            return args[i];
        HC_PUSH(context->key, args[i]->id);
        size += args[i]->size;
        depth = HC_MAX(depth, args[i]->depth + 1);
        has |= args[i]->has;
    }
    if (depth > HC_MAX_TERM_DEPTH)
        return hc_fault(context, "the expression is nested too deeply (over 1,000 levels)");
    if (size > HC_MAX_TERM_SIZE)
        return hc_fault(context, "the expression is too large (over 4,000,000 operations)");
    HcTerm *term = intern(context, op, arity);
    if (!term->size) {
        term->size = size;
        term->depth = depth;
        term->has = has;
        for (size_t i = 0; i < arity; i++)
            term->args[i] = args[i];
    }
    return term;
}

bool hc_comparison_holds(HcOp op, int sign) {
    if (sign == 0)
        return op == HC_OP_LE || op == HC_OP_EQ || op == HC_OP_GE;
    return op == HC_OP_NE || (sign < 0 ? op <= HC_OP_LE : op >= HC_OP_GE);
}

HcOp hc_comparison_negated(HcOp op) {
    static const HcOp negated[] = {HC_OP_GE, HC_OP_GT, HC_OP_NE, HC_OP_EQ, HC_OP_LT, HC_OP_LE};
    return negated[op - HC_OP_LT];
}

HcOp hc_comparison_mirrored(HcOp op) {
    return op == HC_OP_EQ || op == HC_OP_NE ? op : (HcOp)(HC_OP_LT + HC_OP_GT - op);
}

int hc_term_order(const HcContext *context, const HcTerm *a, const HcTerm *b) {
    if (a == b)
        return 0;
    if (a->op != b->op)
        return a->op < b->op ? -1 : 1;
    if (hc_is_number(a))
        return mpq_cmp(a->value, b->value);
    for (size_t i = 0; i < a->arity && i < b->arity; i++)
        if (a->args[i] != b->args[i])
            return hc_term_order(context, a->args[i], b->args[i]);
    if (a->arity != b->arity)
        return a->arity < b->arity ? -1 : 1;
    return strcmp(hc_symbol_name(context, a->symbol), hc_symbol_name(context, b->symbol));
}
