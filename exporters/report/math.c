/* Terms as readable mathematics. One walk serves MathML and TeX, which differ only in their spellings. */
#include "page.h"

#include <ctype.h>

enum { MAX_TYPESET_SIZE = 400 };

/* Each is what comes before, between and after the parts. */
typedef struct {
    const char *formula[2], *name[2], *function[2], *number[2], *brackets[2], *root[2], *fraction[3], *power[3];
    const char *sign[2], *signs[HC_OP_AT], *minus, *prime;
} Notation;

static const Notation mathml = {
    {"<div><math>", "</math></div>"},
    {"<mi>", "</mi>"},
    {"<mi>", "</mi>"},
    {"<mn>", "</mn>"},
    {"<mrow><mo>(</mo>", "<mo>)</mo></mrow>"},
    {"<msqrt>", "</msqrt>"},
    {"<mfrac><mrow>", "</mrow><mrow>", "</mrow></mfrac>"},
    {"<msup><mrow>", "</mrow><mrow>", "</mrow></msup>"},
    {"<mo>", "</mo>"},
    {[HC_OP_ADD] = "+",
     [HC_OP_MUL] = "·",
     [HC_OP_LT] = "&lt;",
     [HC_OP_LE] = "≤",
     [HC_OP_EQ] = "=",
     [HC_OP_NE] = "≠",
     [HC_OP_GE] = "≥",
     [HC_OP_GT] = "&gt;",
     [HC_OP_NOT] = "¬",
     [HC_OP_AND] = "∧",
     [HC_OP_OR] = "∨"},
    "−",
    "′",
};

static const Notation tex = {
    {"$", "$"},
    {"\\mathit{", "}"},
    {"\\mathrm{", "}"},
    {"", ""},
    {"\\left(", "\\right)"},
    {"\\sqrt{", "}"},
    {"\\frac{", "}{", "}"},
    {"{", "}^{", "}"},
    {"", ""},
    {[HC_OP_ADD] = " + ",
     [HC_OP_MUL] = " \\cdot ",
     [HC_OP_LT] = " \\lt ",
     [HC_OP_LE] = " \\le ",
     [HC_OP_EQ] = " = ",
     [HC_OP_NE] = " \\ne ",
     [HC_OP_GE] = " \\ge ",
     [HC_OP_GT] = " \\gt ",
     [HC_OP_NOT] = "\\neg ",
     [HC_OP_AND] = " \\land ",
     [HC_OP_OR] = " \\lor "},
    "-",
    "'",
};

typedef struct {
    HcContext *context;
    const Notation *notation;
    HcText *text;
} Typesetter;

typedef enum { LEVEL_OR, LEVEL_AND, LEVEL_COMPARISON, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_FRACTION, LEVEL_ATOM } Level;

static void typeset(const Typesetter *setter, const HcTerm *term, Level needed);

static void add_sign(const Typesetter *setter, const char *sign) {
    hc_text_format(setter->text, "%s%s%s", setter->notation->sign[0], sign, setter->notation->sign[1]);
}

static void add_word(const Typesetter *setter, const char *const around[2], const char *word) {
    hc_text_add(setter->text, around[0]);
    if (setter->notation == &mathml)
        hc_text_add_markup(setter->text, word);
    for (; setter->notation == &tex && *word; word++) {
        bool harmless = (unsigned char)*word >= 0x80 || isalnum((unsigned char)*word) || strchr(".,()-/", *word);
        hc_text_add(setter->text, harmless ? (const char[]){*word, '\0'} : *word == '_' ? "\\_" : " ");
    }
    hc_text_add(setter->text, around[1]);
}

static bool is_negative(const HcTerm *term) {
    return hc_is_number(term) ? mpq_sgn(term->value) < 0
                              : (term->op == HC_OP_MUL || term->op == HC_OP_DIV) && is_negative(term->args[0]);
}

/* Of a term that is negative. */
static const HcTerm *without_minus(HcContext *context, const HcTerm *term) {
    if (hc_is_number(term))
        return hc_negate(context, term);
    HcTerms args = {0};
    for (size_t i = 0; i < term->arity; i++)
        HC_PUSH(args, i ? term->args[i] : without_minus(context, term->args[0]));
    return hc_apply_all(context, term->op, &args);
}

static Level level_of(const Typesetter *setter, const HcTerm *term) {
    if (term->op == HC_OP_ADD || is_negative(term))
        return LEVEL_SUM;
    if (term->op == HC_OP_AND || term->op == HC_OP_OR)
        return term->op == HC_OP_AND ? LEVEL_AND : LEVEL_OR;
    if (term->op == HC_OP_DIV || term->op == HC_OP_POW ||
        (hc_is_number(term) && strpbrk(hc_term_text(setter->context, term), "/e")))
        return LEVEL_FRACTION;
    return term->op == HC_OP_MUL ? LEVEL_PRODUCT : hc_op_is_comparison(term->op) ? LEVEL_COMPARISON : LEVEL_ATOM;
}

static void add_pair(const Typesetter *setter, const char *const around[3], const HcTerm *term, Level first) {
    hc_text_add(setter->text, around[0]);
    typeset(setter, term->args[0], first);
    hc_text_add(setter->text, around[1]);
    typeset(setter, term->args[1], LEVEL_OR);
    hc_text_add(setter->text, around[2]);
}

static void add_operands(const Typesetter *setter, const HcTerm *term, const char *sign, Level needed) {
    for (size_t i = 0; i < term->arity; i++) {
        if (i && !(term->op == HC_OP_ADD && is_negative(term->args[i])))
            add_sign(setter, sign);
        typeset(setter, term->args[i], term->op == HC_OP_ADD ? LEVEL_SUM : needed);
    }
}

static void add_call(const Typesetter *setter, const HcTerm *term) {
    const char *const *around = term->op == HC_OP_SQRT ? setter->notation->root : setter->notation->brackets;
    if (term->op != HC_OP_SQRT)
        add_word(setter, setter->notation->function, hc_op_name(term->op));
    hc_text_add(setter->text, around[0]);
    add_operands(setter, term, ",", LEVEL_OR);
    hc_text_add(setter->text, around[1]);
}

static void add_bare(const Typesetter *setter, const HcTerm *term) {
    const Notation *notation = setter->notation;
    if (is_negative(term)) {
        add_sign(setter, notation->minus);
        typeset(setter, without_minus(setter->context, term), LEVEL_PRODUCT);
    } else if (term->op == HC_OP_PRIMED) {
        add_word(setter, notation->name, hc_symbol_name(setter->context, term->symbol));
        add_sign(setter, notation->prime);
    } else if (term->arity == 0) {
        add_word(setter, hc_is_number(term) ? notation->number : notation->name, hc_term_text(setter->context, term));
    } else if (term->op == HC_OP_DIV || term->op == HC_OP_POW) {
        add_pair(setter, term->op == HC_OP_DIV ? notation->fraction : notation->power, term,
                 term->op == HC_OP_DIV ? LEVEL_OR : LEVEL_ATOM);
    } else if (term->op == HC_OP_NOT) {
        add_sign(setter, notation->signs[HC_OP_NOT]);
        typeset(setter, term->args[0], LEVEL_ATOM);
    } else if (notation->signs[term->op]) {
        add_operands(setter, term, notation->signs[term->op], level_of(setter, term) + 1);
    } else {
        add_call(setter, term);
    }
}

static void typeset(const Typesetter *setter, const HcTerm *term, Level needed) {
    bool bracket = level_of(setter, term) < needed;
    hc_text_add(setter->text, bracket ? setter->notation->brackets[0] : "");
    add_bare(setter, term);
    hc_text_add(setter->text, bracket ? setter->notation->brackets[1] : "");
}

void hc_page_add_math(const HcPage *page, HcText *text, HcPageFormula formula) {
    const Notation *notation = page->markdown ? &tex : &mathml;
    Typesetter setter = {page->context, notation, text};
    hc_text_add(text, notation->formula[0]);
    if (formula.variable) {
        add_word(&setter, notation->name, formula.variable);
        add_sign(&setter, notation->prime);
        add_sign(&setter, notation->signs[HC_OP_EQ]);
    }
    if (formula.term->size > MAX_TYPESET_SIZE)
        add_word(&setter, notation->function, HC_PAGE_TEXT(page, "(%u operations)", formula.term->size));
    else
        typeset(&setter, formula.term, LEVEL_OR);
    hc_text_add(text, notation->formula[1]);
}
