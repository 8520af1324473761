#include "shape.h"

#include <ctype.h>

#define BLANKS " \t\r\n"
#define DIGITS "0123456789"
#define SEPARATOR "<sep/>"

/* Each word of the list has a space on both sides. */
static bool is_among(const char *name, const char *list) {
    for (const char *at = strstr(list, name); *name && at; at = strstr(at + 1, name))
        if (at[-1] == ' ' && at[strlen(name)] == ' ')
            return true;
    return false;
}

static bool is(const char *name, const char *other) {
    return strcmp(name, other) == 0;
}

/* These return what follows the number, or NULL when the text does not begin with one. */
static const char *past_integer(const char *at) {
    at += *at == '+' || *at == '-';
    if (!isdigit((unsigned char)*at))
        return NULL;
    at += strspn(at, DIGITS);
    return *at == '.' ? at + 1 + strspn(at + 1, "0") : at;
}

static const char *past_real(const char *at) {
    at += *at == '+' || *at == '-';
    if (!isdigit((unsigned char)at[*at == '.']))
        return NULL;
    at += strspn(at, DIGITS);
    at += *at == '.' ? 1 + strspn(at + 1, DIGITS) : 0;
    return *at == 'e' || *at == 'E' ? past_integer(at + 1) : at;
}

static const char *past_blanks(const char *at) {
    return at ? at + strspn(at, BLANKS) : NULL;
}

static bool is_number(const char *text, const char *type) {
    const char *at = past_blanks((is_among(type, " integer rational ") ? past_integer : past_real)(past_blanks(text)));
    if (at && is_among(type, " rational e-notation ") && strncmp(at, SEPARATOR, strlen(SEPARATOR)) == 0)
        at = past_blanks(past_integer(past_blanks(at + strlen(SEPARATOR))));
    return at && !*at;
}

static SbmlOpenElement *innermost(const SbmlShape *shape) {
    return shape->open.count ? &shape->open.items[shape->open.count - 1] : NULL;
}

/* Why an element of MathML cannot be the next child, or NULL. */
static const char *misplacement(const SbmlOpenElement *parent, const char *name) {
    static const char no_operators[] = " apply cn ci csymbol true false notanumber infinity pi exponentiale piecewise "
                                       "piece otherwise lambda bvar semantics sep ";
    bool applied = is(parent->name, "apply");
    if (is(parent->last, "otherwise"))
        return "comes after the <otherwise>, which must be last";
    if (is_among(name, " degree logbase "))
        return applied && parent->child_count == 1 && is(parent->first, is(name, "degree") ? "root" : "log")
                   ? NULL
                   : "must come right after its operator, which is <root/> for a degree and <log/> for a base";
    return is_among(name, no_operators) || (applied && parent->child_count == 0)
               ? NULL
               : "is no value, and an operator must come first in an <apply>";
}

static void add_child(SbmlShape *shape, SbmlOpenElement *parent, const char *name, HcSpan span) {
    const char *fault = parent->in_math ? misplacement(parent, name) : NULL;
    if (fault)
        hc_error(shape->context, span, "<%.80s> %s", name, fault);
    if (is(parent->name, "cn"))
        hc_text_format(&shape->number, "<%s/>", name);
    parent->first = parent->child_count++ ? parent->first : name;
    parent->last = name;
    parent->qualified |= is_among(name, " degree logbase ");
    parent->has_math |= is(name, "math");
}

void hc_sbml_shape_open(SbmlShape *shape, const char *name, HcSpan span, const char *type, const char *base) {
    SbmlOpenElement *parent = innermost(shape);
    bool in_math = is(name, "math") || (parent && parent->in_math);
    name = hc_symbol_name(shape->context, hc_symbol(shape->context, name));
    if (parent)
        add_child(shape, parent, name, span);
    HC_PUSH(shape->open, {name, span, in_math, .first = "", .last = ""});
    if (!is(name, "cn"))
        return;
    shape->number_type = *type ? type : "real";
    shape->number.count = 0;
    hc_text_add(&shape->number, "");
    if (*base && !is(base, "10"))
        hc_error(shape->context, span, "the numbers of SBML have base 10");
}

void hc_sbml_shape_text(SbmlShape *shape, const char *text, size_t length) {
    const SbmlOpenElement *element = innermost(shape);
    if (!element || !element->in_math || is_among(element->name, " ci csymbol "))
        return;
    size_t blanks = 0;
    while (blanks < length && isspace((unsigned char)text[blanks]))
        blanks++;
    if (is(element->name, "cn"))
        hc_text_add_bytes(&shape->number, text, length);
    else if (blanks < length)
        hc_error(shape->context, element->span, "this <%.80s> has text that is in no <cn> or <ci>", element->name);
}

void hc_sbml_shape_close(SbmlShape *shape) {
    static const char formulas[] = " assignmentRule rateRule initialAssignment eventAssignment trigger delay priority "
                                   "constraint stoichiometryMath ";
    const SbmlOpenElement *element = &shape->open.items[--shape->open.count];
    const char *number = past_blanks(shape->number.items);
    if (is(element->name, "cn") && !is_number(number, shape->number_type))
        hc_error(shape->context, element->span, "'%.*s' is no number of the type '%.20s'",
                 (int)HC_MIN(strcspn(number, "\n"), 40), number, shape->number_type);
    else if (element->qualified && element->child_count != 3)
        hc_error(shape->context, element->span, "<%.80s/> takes one operand after its degree or base", element->first);
    else if (!shape->math_is_optional && !element->has_math && is_among(element->name, formulas))
        hc_error(shape->context, element->span, "this <%s> has no <math>", element->name);
}

void hc_sbml_shape_clear(SbmlShape *shape) {
    free(shape->open.items);
    free(shape->number.items);
}
