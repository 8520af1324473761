/* The grammar of expressions and predicates, loosest first: or, and, not, comparison chains, sums, products,
 * unary minus, powers. Sums, products and junctions are flat lists, so their length costs no depth. */
#include "formats/common/parser.h"

typedef const HcSyntax *Rule(HcParser *parser);

static HcSyntax *node(HcParser *parser, HcSyntaxKind kind, HcSpan span) {
    return hc_arena_copy(&parser->context->arena, &(HcSyntax){.kind = kind, .span = span}, 1, sizeof(HcSyntax));
}

static const HcSyntax *constant(HcParser *parser, const HcTerm *value, HcSpan span) {
    HcSyntax *syntax = node(parser, HC_SYNTAX_CONSTANT, span);
    syntax->constant = value;
    return syntax;
}

static void add_operand(HcParser *parser, HcSyntax *syntax, const HcSyntax *operand) {
    HC_ARENA_PUSH(&parser->context->arena, syntax->args, operand);
    syntax->span = hc_span_join(syntax->span, hc_previous_span(parser));
    syntax->depth = HC_MAX(syntax->depth, operand->depth + 1);
    if (syntax->depth > HC_MAX_TERM_DEPTH)
        hc_fail(parser, operand->span, "nested too deeply (over 1000 levels)");
}

static HcSyntax *operation(HcParser *parser, HcOp op, HcSpan start, const HcSyntax *first, const HcSyntax *second) {
    HcSyntax *syntax = node(parser, HC_SYNTAX_OPERATOR, start);
    syntax->op = op;
    add_operand(parser, syntax, first);
    if (second)
        add_operand(parser, syntax, second);
    return syntax;
}

static const HcSyntax *negation(HcParser *parser, HcSpan sign, const HcSyntax *operand) {
    return operation(parser, HC_OP_MUL, sign, constant(parser, hc_integer(parser->context, -1), sign), operand);
}

static const HcSyntax *nested(HcParser *parser, Rule *rule) {
    if (!hc_enter(parser, HC_MAX_TERM_DEPTH))
        return constant(parser, hc_integer(parser->context, 0), hc_previous_span(parser));
    const HcSyntax *syntax = rule(parser);
    parser->depth--;
    return syntax;
}

HcSyntaxes hc_parse_arguments(HcParser *parser) {
    HcSyntaxes args = {0};
    if (!hc_accept(parser, "(") || hc_accept(parser, ")"))
        return args;
    do
        HC_ARENA_PUSH(&parser->context->arena, args, nested(parser, hc_parse_expression));
    while (hc_accept(parser, ","));
    hc_expect(parser, ")");
    return args;
}

static const HcSyntax *name_or_call(HcParser *parser) {
    HcName name = hc_expect_name(parser, "an expression");
    HcSyntax *syntax = node(parser, hc_sees(parser, 0, "(") ? HC_SYNTAX_CALL : HC_SYNTAX_NAME, name.span);
    syntax->name = name.symbol;
    HcSyntaxes args = hc_parse_arguments(parser);
    HC_EACH (arg, args)
        add_operand(parser, syntax, *arg);
    return syntax;
}

static const HcSyntax *primary(HcParser *parser) {
    const HcToken *token = hc_peek(parser, 0);
    if (token->kind == HC_TOKEN_NUMBER && !parser->failed) {
        parser->at++;
        return constant(parser, token->number, token->span);
    }
    if (hc_accept(parser, "true") || hc_accept(parser, "false"))
        return constant(parser, hc_truth(parser->context, *token->text == 't'), token->span);
    if (!hc_accept(parser, "("))
        return name_or_call(parser);
    const HcSyntax *inner = nested(parser, hc_parse_expression);
    hc_expect(parser, ")");
    return inner;
}

static const HcSyntax *unary(HcParser *parser) {
    HcSpan start = hc_peek(parser, 0)->span;
    if (hc_accept(parser, "-"))
        return negation(parser, start, nested(parser, unary));
    if (hc_accept(parser, "+"))
        return nested(parser, unary);
    const HcSyntax *base = primary(parser);
    return hc_accept(parser, "^") ? operation(parser, HC_OP_POW, start, base, nested(parser, unary)) : base;
}

static const HcSyntax *product(HcParser *parser) {
    HcSpan start = hc_peek(parser, 0)->span;
    const HcSyntax *left = unary(parser);
    HcSyntax *factors = NULL;
    for (;;) {
        if (hc_accept(parser, "/")) {
            left = operation(parser, HC_OP_DIV, start, left, unary(parser));
            factors = NULL;
        } else if (hc_accept(parser, "*")) {
            left = factors = factors ? factors : operation(parser, HC_OP_MUL, start, left, NULL);
            add_operand(parser, factors, unary(parser));
        } else {
            return left;
        }
    }
}

static const HcSyntax *sum(HcParser *parser) {
    HcSpan start = hc_peek(parser, 0)->span;
    const HcSyntax *first = product(parser);
    HcSyntax *summands = NULL;
    while (hc_sees(parser, 0, "+") || hc_sees(parser, 0, "-")) {
        const HcToken *sign = &parser->tokens.items[parser->at++];
        summands = summands ? summands : operation(parser, HC_OP_ADD, start, first, NULL);
        const HcSyntax *summand = product(parser);
        add_operand(parser, summands, *sign->text == '-' ? negation(parser, sign->span, summand) : summand);
    }
    return summands ? summands : first;
}

static bool accept_comparison(HcParser *parser, HcOp *op) {
    for (*op = HC_OP_LT; *op <= HC_OP_GT; (*op)++)
        if (hc_accept(parser, hc_op_name(*op)) || (*op == HC_OP_EQ && hc_accept(parser, "=")))
            return true;
    return false;
}

/* `a < b <= c` is `a < b and b <= c`. */
static const HcSyntax *comparison_chain(HcParser *parser) {
    const HcSyntax *left = sum(parser);
    HcSyntax *chain = NULL;
    for (HcOp op; accept_comparison(parser, &op);) {
        const HcSyntax *right = sum(parser), *link = operation(parser, op, left->span, left, right);
        if (chain)
            add_operand(parser, chain, link);
        else
            chain = operation(parser, HC_OP_AND, link->span, link, NULL);
        left = right;
    }
    return chain ? chain : left;
}

static const HcSyntax *literal(HcParser *parser) {
    HcSpan start = hc_peek(parser, 0)->span;
    if (hc_accept(parser, "not") || hc_accept(parser, "!"))
        return operation(parser, HC_OP_NOT, start, nested(parser, literal), NULL);
    return comparison_chain(parser);
}

static const HcSyntax *junction(HcParser *parser, HcOp op, const char *sign, Rule *operand) {
    const HcSyntax *first = operand(parser);
    HcSyntax *all = NULL;
    while (hc_accept(parser, hc_op_name(op)) || hc_accept(parser, sign)) {
        all = all ? all : operation(parser, op, first->span, first, NULL);
        add_operand(parser, all, operand(parser));
    }
    return all ? all : first;
}

static const HcSyntax *conjunction(HcParser *parser) {
    return junction(parser, HC_OP_AND, "&&", literal);
}

const HcSyntax *hc_parse_expression(HcParser *parser) {
    return junction(parser, HC_OP_OR, "||", conjunction);
}
