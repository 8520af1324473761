/* Expressions and predicates: immutable terms over exact rationals, shared within a context, so that equal
 * structure is an equal pointer. Variables and parameters are names; a model gives them meaning.
 *
 * Constructors fold constants and drop neutral operands, and otherwise keep what the user wrote. They never fail:
 * division by zero, or a term past the size limits, gives a fault term that spreads upwards like a NaN. */
#ifndef HC_TERM_H
#define HC_TERM_H

#include "internal/context.h"
#include "internal/number.h"

#define HC_MAX_TERM_DEPTH 1000
#define HC_MAX_TERM_SIZE 4000000

typedef enum {
    HC_OP_NUMBER,
    HC_OP_PARAMETER,
    HC_OP_VARIABLE,
    HC_OP_PRIMED, /* x': the derivative in a rate constraint, the new value in a jump relation */
    HC_OP_ADD,    /* any number of operands; a - b is a + (-1)*b */
    HC_OP_MUL,    /* any number of operands; a number comes first */
    HC_OP_DIV,
    HC_OP_POW,
    HC_OP_EXP,
    HC_OP_LOG,
    HC_OP_SQRT,
    HC_OP_SIN,
    HC_OP_COS,
    HC_OP_TAN,
    HC_OP_ABS,
    HC_OP_MIN, /* two operands */
    HC_OP_MAX,
    HC_OP_ASIN,
    HC_OP_ACOS,
    HC_OP_ATAN,
    HC_OP_SINH,
    HC_OP_COSH,
    HC_OP_TANH,
    HC_OP_FLOOR,
    HC_OP_CEIL,
    HC_OP_FACTORIAL,
    HC_OP_PI,
    HC_OP_INFINITY,
    HC_OP_NAN,
    HC_OP_IF,    /* if(predicate, then, else) */
    HC_OP_ABOVE, /* above(x, threshold): the step function, anywhere in [0, 1] on the threshold */
    HC_OP_FAULT, /* `symbol` says what went wrong */
    HC_OP_TRUE,  /* from here on, predicates */
    HC_OP_FALSE,
    HC_OP_LT,
    HC_OP_LE,
    HC_OP_EQ,
    HC_OP_NE,
    HC_OP_GE,
    HC_OP_GT,
    HC_OP_NOT,
    HC_OP_AND, /* any number of operands */
    HC_OP_OR,
    HC_OP_AT, /* some component is in a location whose name or process is `symbol` */
} HcOp;

/* What occurs anywhere in a term. */
enum {
    HC_HAS_VARIABLE = 1,
    HC_HAS_PARAMETER = 2,
    HC_HAS_PRIMED = 4,
    HC_HAS_AT = 8,
    HC_HAS_STEP = 16,
    HC_HAS_PIECES = 32,         /* abs, min, max, if: still decidable */
    HC_HAS_TRANSCENDENTAL = 64, /* other functions, and powers whose exponent is no integer */
    HC_HAS_UNKNOWNS = HC_HAS_VARIABLE | HC_HAS_PARAMETER | HC_HAS_PRIMED,
};

struct HcTerm {
    HcOp op;
    uint32_t id; /* dense in the context: `context->terms.items[id]` */
    HcSymbol symbol;
    uint32_t has;
    uint32_t depth, size; /* of the term written out as a tree */
    uint32_t arity;
    mpq_t value;          /* of a number; read only */
    const HcTerm *normal; /* cache of hc_normal() */
    const HcTerm *args[];
};

typedef HC_VEC(const HcTerm *) HcTerms;

const HcTerm *hc_number(HcContext *context, const mpq_t value);
const HcTerm *hc_integer(HcContext *context, long value);
const HcTerm *hc_truth(HcContext *context, bool value);
/* A variable, a parameter, a primed variable or an at(). */
const HcTerm *hc_leaf(HcContext *context, HcOp op, HcSymbol symbol);
const HcTerm *hc_fault(HcContext *context, const char *reason);

/* Any operator that is no leaf, simplified. */
const HcTerm *hc_apply(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity);
/* The same, exactly as given. */
const HcTerm *hc_apply_verbatim(HcContext *context, HcOp op, const HcTerm *const *args, size_t arity);
const HcTerm *hc_unary(HcContext *context, HcOp op, const HcTerm *a);
const HcTerm *hc_binary(HcContext *context, HcOp op, const HcTerm *a, const HcTerm *b);
const HcTerm *hc_negate(HcContext *context, const HcTerm *a);
const HcTerm *hc_subtract(HcContext *context, const HcTerm *a, const HcTerm *b);
/* hc_apply() on a heap array, which it frees. */
const HcTerm *hc_apply_all(HcContext *context, HcOp op, HcTerms *args);

static inline bool hc_op_is_predicate(HcOp op) {
    return op >= HC_OP_TRUE;
}
static inline bool hc_op_is_comparison(HcOp op) {
    return op >= HC_OP_LT && op <= HC_OP_GT;
}
static inline bool hc_is_number(const HcTerm *term) {
    return term->op == HC_OP_NUMBER;
}
static inline bool hc_is_integer(const HcTerm *term, long value) {
    return term->op == HC_OP_NUMBER && mpq_cmp_si(term->value, value, 1) == 0;
}
/* Whether `a op b` holds, given the sign of a - b. */
bool hc_comparison_holds(HcOp op, int sign);
/* `<` to `>=`. */
HcOp hc_comparison_negated(HcOp op);
/* `<` to `>`. */
HcOp hc_comparison_mirrored(HcOp op);

/* "exp" for HC_OP_EXP, "<=" for HC_OP_LE; NULL for leaves. */
const char *hc_op_name(HcOp op);

/* Gives the replacement of a subterm, or NULL to go on into its operands. */
typedef const HcTerm *HcRewrite(void *user, const HcTerm *term);
/* Rebuilds the term, visiting each shared subterm once. With numbers for all names, this is exact evaluation. */
const HcTerm *hc_rewrite(HcContext *context, const HcTerm *term, HcRewrite *rewrite, void *user);
/* Replaces each term whose id is a key of `by_id` with the term whose id is its value, all at once. */
const HcTerm *hc_substitute(HcContext *context, const HcTerm *term, const HcMap *by_id);
/* Appends to a heap array the distinct subterms with this operator that it does not hold yet. */
void hc_collect(const HcTerm *term, HcOp op, HcTerms *found);
/* The same for every comparison. */
void hc_collect_comparisons(const HcTerm *term, HcTerms *found);

/* The derivative by a leaf, where it exists; steps, floor and ceil count as constant. */
const HcTerm *hc_derivative(HcContext *context, const HcTerm *term, const HcTerm *leaf);
/* Gives the rate at which a variable changes. */
typedef const HcTerm *HcVariableRate(void *user, const HcTerm *variable);
/* The derivative by time, by the chain rule. */
const HcTerm *hc_time_derivative(HcContext *context, const HcTerm *term, HcVariableRate *rate_of, void *user);

/* A total order by structure and names, the same in every context. */
int hc_term_order(const HcContext *context, const HcTerm *a, const HcTerm *b);

/* In the input syntax. */
void hc_term_print(const HcContext *context, HcText *text, const HcTerm *term);
const char *hc_term_text(HcContext *context, const HcTerm *term);

#endif
