/* SpaceEx's expressions, straight to terms. They differ from ours in dotted names, primes, `&` and `|`, `.5` and `1.`,
 * and a `^` that groups to the left. After the first error nothing matches, and every rule gives a placeholder. */
#include "formats/common/pasted.h"
#include "formats/spaceex/reader.h"

#include "internal/decide.h"

#include <ctype.h>

enum { MAX_NESTING = 500 };

typedef struct {
    SxReader *reader;
    HcContext *context;
    const SxInstance *instance;
    SxText source;
    SxRole role;
    const char *at;         /* never at a blank */
    const char *comparison; /* where the latest one began */
    HcTerms assigned;       /* the primed variables of an assignment */
    unsigned depth;
    bool failed;
} Parser;

typedef const HcTerm *Rule(Parser *parser);

static const HcTerm *disjunction(Parser *parser);

static bool is_name_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte == '.' || (unsigned char)byte >= 0x80;
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (is_name_byte(text[length]))
        length++;
    return length;
}

static HcSpan span_at(const Parser *parser, const char *at) {
    return hc_sx_span(parser->source, at - parser->source.text, HC_MAX(name_length(at), 1));
}

HC_PRINTF(3, 4) static const HcTerm *fail(Parser *parser, const char *at, const char *format, ...) {
    if (!parser->failed) {
        HcText message = {0};
        va_list arguments;
        va_start(arguments, format);
        hc_text_vformat(&message, format, arguments);
        va_end(arguments);
        hc_error(parser->context, span_at(parser, at), "%s", message.items);
        free(message.items);
    }
    parser->failed = true;
    return hc_fault(parser->context, "a syntax error");
}

static const HcTerm *fail_expected(Parser *parser, const char *what) {
    if (!*parser->at)
        return fail(parser, parser->at, "expected %s, but the text ends here", what);
    return fail(parser, parser->at, "expected %s, found '%.*s'", what, (int)HC_MAX(name_length(parser->at), 1),
                parser->at);
}

static void advance(Parser *parser, size_t length) {
    parser->at += length + strspn(parser->at + length, " \t\n\r");
}

static bool accept(Parser *parser, const char *sign) {
    bool seen = !parser->failed && *parser->at == *sign && strncmp(parser->at, sign, strlen(sign)) == 0;
    if (seen)
        advance(parser, strlen(sign));
    return seen;
}

static void expect_closing(Parser *parser) {
    if (!accept(parser, ")"))
        fail_expected(parser, "')'");
}

static const char *take_name(Parser *parser) {
    size_t length = name_length(parser->at);
    HcSymbol name = hc_symbol_bytes(parser->context, parser->at, length);
    advance(parser, length);
    return hc_symbol_name(parser->context, name);
}

/* Checks the sort of a term that began at `start`. */
static const HcTerm *sorted(Parser *parser, const char *start, const HcTerm *term, bool predicate) {
    if (term->op == HC_OP_FAULT)
        return fail(parser, start, "%s", hc_symbol_name(parser->context, term->symbol));
    if (hc_op_is_predicate(term->op) != predicate)
        return fail(parser, start,
                    predicate ? "expected a condition, found a value" : "expected a value, found a condition");
    return term;
}

static const HcTerm *operand(Parser *parser, Rule *rule, bool predicate) {
    const char *start = parser->at;
    return sorted(parser, start, rule(parser), predicate);
}

static const HcTerm *nested(Parser *parser, Rule *rule) {
    if (parser->depth == MAX_NESTING)
        return fail(parser, parser->at, "nested too deeply (over %d levels)", MAX_NESTING);
    parser->depth++;
    const HcTerm *term = rule(parser);
    parser->depth--;
    return term;
}

static const HcTerm *number(Parser *parser) {
    const char *start = parser->at, *end = start + strspn(start, "0123456789.");
    if (*end == 'e' || *end == 'E')
        end += 1 + (end[1] == '+' || end[1] == '-');
    end += name_length(end);
    advance(parser, end - start);
    mpq_t value;
    mpq_init(value);
    const HcTerm *term =
        hc_number_parse(value, start, end - start)
            ? hc_number(parser->context, value)
            : fail(parser, start, "'%.*s' is no number, or is too large", (int)HC_MIN(end - start, 40), start);
    mpq_clear(value);
    return term;
}

/* HC_NONE after an error. */
static uint32_t look_up(Parser *parser, const char *start, const HcMap *known, const char *kind, const char *name) {
    uint32_t found = hc_map_get(known, hc_symbol(parser->context, name));
    if (found == HC_NONE)
        fail(parser, start, "unknown %s '%s'%s", kind, name, hc_sx_suggest(parser->context, known, name));
    else if (found == SX_AMBIGUOUS)
        fail(parser, start, "'%s' fits more than one %s; give more of its path", name, kind);
    return parser->failed ? HC_NONE : found;
}

/* The rest of `loc(instance) == name`. */
static const HcTerm *location_test(Parser *parser) {
    SxReader *reader = parser->reader;
    const char *start = parser->at, *path = take_name(parser);
    if (parser->role != SX_SETTING)
        return fail(parser, start, "loc() can stand only in 'initially' and 'forbidden'");
    if (!*path && reader->instances.count != 1)
        return fail(parser, start, "the system has several automata, so loc() must name one");
    uint32_t instance = *path ? look_up(parser, start, &reader->automata.meanings, "automaton", path) : 0;
    expect_closing(parser);
    bool negated = accept(parser, "!=");
    if (parser->failed || !(negated || accept(parser, "==") || accept(parser, "=")))
        return fail_expected(parser, "'==' or '!='");
    start = parser->at;
    uint32_t location =
        look_up(parser, start, &reader->instances.items[instance].locations, "location", take_name(parser));
    if (parser->failed)
        return fail_expected(parser, "a location");
    const HcTerm *at =
        hc_leaf(parser->context, HC_OP_AT, reader->model->components.items[instance].locations.items[location].name);
    return negated ? hc_unary(parser->context, HC_OP_NOT, at) : at;
}

static const HcTerm *call(Parser *parser, const char *start, const char *name) {
    static const HcOp functions[] = {HC_OP_EXP,  HC_OP_LOG,  HC_OP_SQRT, HC_OP_SIN,  HC_OP_COS,  HC_OP_TAN, HC_OP_ABS,
                                     HC_OP_ASIN, HC_OP_ACOS, HC_OP_ATAN, HC_OP_SINH, HC_OP_COSH, HC_OP_TANH};
    if (strcmp(name, "loc") == 0)
        return location_test(parser);
    for (size_t i = 0; i < HC_COUNT(functions); i++)
        if (strcmp(strcmp(name, "ln") == 0 ? "log" : name, hc_op_name(functions[i])) == 0) {
            const HcTerm *argument = sorted(parser, start, nested(parser, disjunction), false);
            expect_closing(parser);
            return hc_unary(parser->context, functions[i], argument);
        }
    return fail(parser, start, "unknown function '%s'", name);
}

/* In an assignment, the x of `x := e` and `x = e` is x'. The y of `x' + y = e` is not. */
static const HcTerm *named_value(Parser *parser, const char *start, const char *name) {
    const HcMap *known = parser->instance ? &parser->instance->globals : &parser->reader->values.meanings;
    uint32_t index = look_up(parser, start, known, "variable", name);
    SxGlobal *global = index == HC_NONE ? NULL : &parser->reader->globals.items[index];
    if (!global || global->label)
        return fail(parser, start, "'%s' is a label, and has no value", name);
    bool assigned =
        start == parser->comparison && (*parser->at == ':' || (parser->at[0] == '=' && parser->at[1] != '='));
    bool primed = accept(parser, "'") || (assigned && parser->role == SX_ASSIGNMENT);
    if (primed && parser->role != SX_FLOW && parser->role != SX_ASSIGNMENT)
        return fail(parser, start, "a prime can stand only in a flow or an assignment");
    global->mentioned = true;
    if (primed && parser->role == SX_ASSIGNMENT && !global->constant)
        HC_ARENA_PUSH(&parser->context->arena, parser->assigned, hc_leaf(parser->context, HC_OP_PRIMED, global->name));
    return hc_leaf(parser->context,
                   primed             ? HC_OP_PRIMED
                   : global->constant ? HC_OP_PARAMETER
                                      : HC_OP_VARIABLE,
                   global->name);
}

static const HcTerm *primary(Parser *parser) {
    const char *start = parser->at;
    if (accept(parser, "(")) {
        const HcTerm *inner = nested(parser, disjunction);
        expect_closing(parser);
        return inner;
    }
    if (parser->failed || !is_name_byte(*start))
        return fail_expected(parser, "an expression");
    if (isdigit((unsigned char)*start) || *start == '.')
        return number(parser);
    const char *name = take_name(parser);
    if (strcmp(name, "true") == 0 || strcmp(name, "false") == 0)
        return hc_truth(parser->context, *name == 't');
    return accept(parser, "(") ? call(parser, start, name) : named_value(parser, start, name);
}

static const HcTerm *exponent(Parser *parser) {
    bool negative = accept(parser, "-");
    const HcTerm *term = operand(parser, primary, false);
    return negative ? hc_negate(parser->context, term) : term;
}

/* A minus that touches a number is part of it, as in SpaceEx: -2^2 is 4, and -x^2 is -(x^2). */
static const HcTerm *factor(Parser *parser) {
    const char *start = parser->at;
    bool signed_number = *start == '-' && (isdigit((unsigned char)start[1]) || start[1] == '.');
    if (!signed_number && (accept(parser, "-") || accept(parser, "+"))) {
        const HcTerm *term = sorted(parser, start, nested(parser, factor), false);
        return *start == '-' ? hc_negate(parser->context, term) : term;
    }
    const HcTerm *base = signed_number ? exponent(parser) : primary(parser);
    if (signed_number && *parser->at == '^')
        hc_warning(parser->context, span_at(parser, start),
                   "SpaceEx takes this minus before the power; add parentheses");
    while (accept(parser, "^")) {
        base = sorted(parser, start, base, false);
        base = hc_binary(parser->context, HC_OP_POW, base, exponent(parser));
    }
    return base;
}

static const HcTerm *product(Parser *parser) {
    const char *start = parser->at;
    const HcTerm *left = factor(parser);
    for (bool divide; (divide = accept(parser, "/")) || accept(parser, "*");) {
        left = sorted(parser, start, left, false);
        left = hc_binary(parser->context, divide ? HC_OP_DIV : HC_OP_MUL, left, operand(parser, factor, false));
    }
    return left;
}

static const HcTerm *sum(Parser *parser) {
    const char *start = parser->at;
    const HcTerm *first = product(parser);
    HcTerms summands = {0};
    for (bool minus; (minus = accept(parser, "-")) || accept(parser, "+");) {
        if (summands.count == 0)
            HC_PUSH(summands, sorted(parser, start, first, false));
        const HcTerm *summand = operand(parser, product, false);
        HC_PUSH(summands, minus ? hc_negate(parser->context, summand) : summand);
    }
    return summands.count ? hc_apply_all(parser->context, HC_OP_ADD, &summands) : first;
}

static bool accept_comparison(Parser *parser, HcOp *op) {
    static const HcOp longest_first[] = {HC_OP_LE, HC_OP_GE, HC_OP_EQ, HC_OP_NE, HC_OP_LT, HC_OP_GT};
    for (size_t i = 0; i < HC_COUNT(longest_first); i++) {
        *op = longest_first[i];
        if (accept(parser, hc_op_name(*op)))
            return true;
    }
    *op = HC_OP_EQ;
    return accept(parser, "=") || (parser->role == SX_ASSIGNMENT && accept(parser, ":="));
}

static const HcTerm *comparison_chain(Parser *parser) {
    const char *start = parser->at;
    if (accept(parser, "!"))
        return hc_unary(parser->context, HC_OP_NOT, sorted(parser, start, nested(parser, comparison_chain), true));
    parser->comparison = start;
    const HcTerm *left = sum(parser);
    HcTerms links = {0};
    for (HcOp op; accept_comparison(parser, &op);) {
        left = sorted(parser, start, left, false);
        const HcTerm *right = operand(parser, sum, false);
        HC_PUSH(links, hc_binary(parser->context, op, left, right));
        left = right;
    }
    return links.count ? hc_apply_all(parser->context, HC_OP_AND, &links) : left;
}

/* `sign` is the doubled spelling; its half serves too. */
static const HcTerm *junction(Parser *parser, HcOp op, const char *sign, Rule *rule) {
    const char *start = parser->at;
    const HcTerm *first = rule(parser);
    HcTerms operands = {0};
    while (accept(parser, sign) || accept(parser, sign + 1)) {
        if (operands.count == 0)
            HC_PUSH(operands, sorted(parser, start, first, true));
        HC_PUSH(operands, operand(parser, rule, true));
    }
    return operands.count ? hc_apply_all(parser->context, op, &operands) : first;
}

static const HcTerm *conjunction(Parser *parser) {
    return junction(parser, HC_OP_AND, "&&", comparison_chain);
}

static const HcTerm *disjunction(Parser *parser) {
    return junction(parser, HC_OP_OR, "||", conjunction);
}

const HcTerm *hc_sx_any_value(HcContext *context, HcSymbol variable) {
    const HcTerm *before = hc_leaf(context, HC_OP_VARIABLE, variable),
                 *after = hc_leaf(context, HC_OP_PRIMED, variable);
    return hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_LE, after, before),
                     hc_binary(context, HC_OP_GE, after, before));
}

/* `x' >= 0 | true` folds to true, and still assigns x. */
static const HcTerm *keep_assigned(const Parser *parser, const HcTerm *term) {
    if (!parser->assigned.count)
        return term;
    HcTerms primed = {0};
    HcMap kept = {0};
    hc_collect(term, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed)
        hc_map_put(&kept, (*leaf)->id, 0);
    HC_EACH (leaf, parser->assigned)
        if (hc_map_get(&kept, (*leaf)->id) == HC_NONE)
            term = hc_binary(parser->context, HC_OP_AND, term, hc_sx_any_value(parser->context, (*leaf)->symbol));
    hc_map_clear(&kept);
    free(primed.items);
    return term;
}

static const HcTerm *parse(Parser parser, bool predicate) {
    parser.context = parser.reader->context;
    parser.at = parser.source.text = hc_plain_formula(&parser.context->arena, parser.source.text);
    advance(&parser, 0);
    if (predicate && !*parser.at)
        return hc_truth(parser.context, true);
    const char *start = parser.at;
    const HcTerm *term = disjunction(&parser);
    if (*parser.at)
        fail_expected(&parser, "an operator");
    if (sorted(&parser, start, term, predicate) && !predicate && !hc_is_number(term))
        fail(&parser, start, "expected a number");
    return parser.failed ? NULL : keep_assigned(&parser, hc_keep_domains(parser.context, term));
}

const HcTerm *hc_sx_predicate(SxReader *reader, const SxInstance *instance, SxText text, SxRole role) {
    return parse((Parser){.reader = reader, .instance = instance, .source = text, .role = role}, true);
}

const HcTerm *hc_sx_number(SxReader *reader, SxText text) {
    return parse((Parser){.reader = reader, .instance = &(SxInstance){0}, .source = text}, false);
}

const HcTerm *hc_sx_clause(SxReader *reader, const SxInstance *instance, const SxElement *parent, const char *name,
                           SxRole role) {
    const HcTerm *all = hc_truth(reader->context, true);
    HC_EACH (child, parent->children) {
        if (!hc_sx_is(child, name))
            continue;
        hc_sx_check_children(reader->context, child, (const char *[]){NULL});
        const HcTerm *term = hc_sx_predicate(reader, instance, child->content, role);
        all = term ? hc_binary(reader->context, HC_OP_AND, all, term) : all;
    }
    return all;
}
