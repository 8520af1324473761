/* What the parsers of the modelling languages share: a cursor over tokens, recovery, and expressions.
 *
 * After the first error in a statement, `failed` is set: nothing matches, nothing more is reported, and parsing
 * functions return placeholders. So a parser reads straight on, and checks `failed` before it keeps a statement. */
#ifndef HC_PARSER_H
#define HC_PARSER_H

#include "formats/common/lexer.h"

typedef struct {
    HcContext *context;
    HcTokens tokens;
    size_t at;
    unsigned depth;
    bool failed;
    HcMap tainted; /* symbols in statements that failed; that one is undeclared is no news */
} HcParser;

typedef struct {
    HcSymbol symbol;
    HcSpan span;
} HcName;

typedef HC_VEC(HcName) HcNames;

typedef enum {
    HC_SYNTAX_CONSTANT, /* `constant` */
    HC_SYNTAX_NAME,
    HC_SYNTAX_CALL,     /* name(args) */
    HC_SYNTAX_OPERATOR, /* `op` on args */
} HcSyntaxKind;

/* An expression or predicate as written, in the context's arena. */
typedef struct HcSyntax HcSyntax;
typedef HC_VEC(const HcSyntax *) HcSyntaxes;
struct HcSyntax {
    HcSyntaxKind kind;
    HcOp op;
    HcSymbol name;
    unsigned depth;
    const HcTerm *constant;
    HcSyntaxes args;
    HcSpan span;
};

typedef struct {
    HcName target;
    const HcSyntax *value;
} HcAssignmentSyntax;

typedef HC_VEC(HcAssignmentSyntax) HcAssignmentsSyntax;

HcParser hc_parser_open(HcContext *context, const HcSource *source);
void hc_parser_close(HcParser *parser);

/* Calls `statement` at the start of each statement, takes the `;` after it, and recovers from errors. */
void hc_parse_statements(HcParser *parser, void (*statement)(HcParser *parser, void *user), void *user);

const HcToken *hc_peek(const HcParser *parser, size_t ahead);
HcSpan hc_previous_span(const HcParser *parser);
/* `text` is a keyword or the plain spelling of a sign. */
bool hc_sees(const HcParser *parser, size_t ahead, const char *text);
bool hc_accept(HcParser *parser, const char *text);
void hc_expect(HcParser *parser, const char *text);
/* Takes a keyword only when a name follows, which leaves the word free as a name elsewhere. */
bool hc_accept_keyword(HcParser *parser, const char *keyword);
HcName hc_expect_name(HcParser *parser, const char *what);
/* "expected <what>, found ...". */
void hc_fail_expected(HcParser *parser, const char *what);
void hc_fail(HcParser *parser, HcSpan span, const char *message);
/* For a statement that begins with no known word. `keywords` ends with NULL. */
void hc_fail_statement(HcParser *parser, const char *const *keywords);
/* Counts a level of nesting; false, and failed, past the limit. Undo it with `depth--`. */
bool hc_enter(HcParser *parser, unsigned limit);

/* Expressions and predicates have one grammar; resolving tells them apart. */
const HcSyntax *hc_parse_expression(HcParser *parser);
/* `(a, b)` if it is there, else an empty list. */
HcSyntaxes hc_parse_arguments(HcParser *parser);
HcNames hc_parse_formals(HcParser *parser);
/* `x := e, y := e`. */
HcAssignmentsSyntax hc_parse_assignments(HcParser *parser);
/* Whether the statement begins like `Name = ` or `Name(a, b) = `. */
bool hc_sees_definition(const HcParser *parser);

#endif
