/* Terms in the input syntax, with the fewest parentheses that read back as the same function. */
#include "internal/term.h"

typedef enum {
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARISON,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER,
    LEVEL_ATOM
} Level;

const char *hc_op_name(HcOp op) {
    static const char *const names[HC_OP_AT + 1] = {
        [HC_OP_ADD] = "+",       [HC_OP_MUL] = "*",
        [HC_OP_DIV] = "/",       [HC_OP_POW] = "^",
        [HC_OP_EXP] = "exp",     [HC_OP_LOG] = "log",
        [HC_OP_SQRT] = "sqrt",   [HC_OP_SIN] = "sin",
        [HC_OP_COS] = "cos",     [HC_OP_TAN] = "tan",
        [HC_OP_ABS] = "abs",     [HC_OP_MIN] = "min",
        [HC_OP_MAX] = "max",     [HC_OP_ASIN] = "asin",
        [HC_OP_ACOS] = "acos",   [HC_OP_ATAN] = "atan",
        [HC_OP_SINH] = "sinh",   [HC_OP_COSH] = "cosh",
        [HC_OP_TANH] = "tanh",   [HC_OP_FLOOR] = "floor",
        [HC_OP_CEIL] = "ceil",   [HC_OP_FACTORIAL] = "factorial",
        [HC_OP_PI] = "pi",       [HC_OP_INFINITY] = "inf",
        [HC_OP_NAN] = "nan",     [HC_OP_IF] = "if",
        [HC_OP_ABOVE] = "above", [HC_OP_TRUE] = "true",
        [HC_OP_FALSE] = "false", [HC_OP_LT] = "<",
        [HC_OP_LE] = "<=",       [HC_OP_EQ] = "==",
        [HC_OP_NE] = "!=",       [HC_OP_GE] = ">=",
        [HC_OP_GT] = ">",        [HC_OP_NOT] = "not",
        [HC_OP_AND] = "and",     [HC_OP_OR] = "or",
    };
    return names[op];
}

static Level level_of(const HcTerm *term) {
    switch (term->op) {
    case HC_OP_OR: return LEVEL_OR;
    case HC_OP_AND: return LEVEL_AND;
    case HC_OP_NOT: return LEVEL_NOT;
    case HC_OP_ADD: return LEVEL_SUM;
    case HC_OP_MUL:
    case HC_OP_DIV: return LEVEL_PRODUCT;
    case HC_OP_POW: return LEVEL_POWER;
    default: return hc_op_is_comparison(term->op) ? LEVEL_COMPARISON : LEVEL_ATOM;
    }
}

static void print_at(const HcContext *context, HcText *text, const HcTerm *term, Level needed);

static void print_number(HcText *text, const HcTerm *term, Level needed) {
    HcText written = {0};
    hc_number_print(&written, term->value);
    bool bracket = needed > LEVEL_PRODUCT && strpbrk(written.items, "-/");
    hc_text_format(text, bracket ? "(%s)" : "%s", written.items);
    free(written.items);
}

/* A summand that comes out with a leading minus turns "+ -" into "- ". */
static void print_sum(const HcContext *context, HcText *text, const HcTerm *term) {
    for (size_t i = 0; i < term->arity; i++) {
        hc_text_add(text, i ? " + " : "");
        size_t start = text->count;
        print_at(context, text, term->args[i], LEVEL_PRODUCT);
        if (i && text->items[start] == '-') {
            text->items[start - 2] = '-';
            memmove(text->items + start, text->items + start + 1, text->count - start);
            text->count--;
        }
    }
}

static void print_product(const HcContext *context, HcText *text, const HcTerm *term) {
    size_t first = hc_is_integer(term->args[0], -1);
    hc_text_add(text, first ? "-" : "");
    for (size_t i = first; i < term->arity; i++) {
        hc_text_add(text, i > first ? "*" : "");
        print_at(context, text, term->args[i], i ? LEVEL_POWER : LEVEL_PRODUCT);
    }
}

static void print_list(const HcContext *context, HcText *text, const HcTerm *term, bool infix, Level needed) {
    for (size_t i = 0; i < term->arity; i++) {
        if (i && infix)
            hc_text_format(text, " %s ", hc_op_name(term->op));
        else if (i)
            hc_text_add(text, ", ");
        print_at(context, text, term->args[i], needed);
    }
}

static void print_bare(const HcContext *context, HcText *text, const HcTerm *term) {
    const char *name = hc_symbol_name(context, term->symbol);
    switch (term->op) {
    case HC_OP_VARIABLE:
    case HC_OP_PARAMETER: hc_text_add(text, name); break;
    case HC_OP_PRIMED: hc_text_format(text, "%s'", name); break;
    case HC_OP_AT: hc_text_format(text, "at(%s)", name); break;
    case HC_OP_FAULT: hc_text_format(text, "<%s>", name); break;
    case HC_OP_ADD: print_sum(context, text, term); break;
    case HC_OP_MUL: print_product(context, text, term); break;
    case HC_OP_DIV:
    case HC_OP_POW:
        print_at(context, text, term->args[0], term->op == HC_OP_DIV ? LEVEL_PRODUCT : LEVEL_ATOM);
        hc_text_add(text, hc_op_name(term->op));
        print_at(context, text, term->args[1], LEVEL_POWER);
        break;
    case HC_OP_NOT:
        hc_text_add(text, "not ");
        print_at(context, text, term->args[0], LEVEL_SUM);
        break;
    default:
        if (level_of(term) != LEVEL_ATOM) {
            print_list(context, text, term, true, level_of(term) + 1);
            break;
        }
        hc_text_format(text, "%s%s", hc_op_name(term->op), term->arity ? "(" : "");
        print_list(context, text, term, false, LEVEL_OR);
        hc_text_add(text, term->arity ? ")" : "");
    }
}

static void print_at(const HcContext *context, HcText *text, const HcTerm *term, Level needed) {
    if (hc_is_number(term)) {
        print_number(text, term, needed);
        return;
    }
    bool bracket = level_of(term) < needed;
    hc_text_add(text, bracket ? "(" : "");
    print_bare(context, text, term);
    hc_text_add(text, bracket ? ")" : "");
}

void hc_term_print(const HcContext *context, HcText *text, const HcTerm *term) {
    print_at(context, text, term, LEVEL_OR);
}

const char *hc_term_text(HcContext *context, const HcTerm *term) {
    HcText text = {0};
    hc_term_print(context, &text, term);
    return hc_text_finish(&text, &context->arena);
}
