#include "internal/foreign.h"

#include "internal/pwl_analysis.h"

#include <ctype.h>

enum { MAX_IDENTIFIER = 100, GREEK_CAPITALS = 0x391, GREEK_SMALL = 0x3b1, MICRO = 0xb5, SUBSCRIPT_ZERO = 0x2080 };

const HcOptionSpec hc_options_foreign[] = {
    {"flat", HC_OPTION_FLAG, NULL, "CIF: write the product of the components, and not the network"},
    {"closed", HC_OPTION_FLAG, NULL, "SpaceEx: write every < and > as <= and >=, for tools such as Flow*"},
    {0},
};

static void add_in_ascii(HcText *text, uint32_t character) {
    static const char *const greek[] = {"alpha",   "beta", "gamma", "delta",  "epsilon", "zeta", "eta",
                                        "theta",   "iota", "kappa", "lambda", "mu",      "nu",   "xi",
                                        "omicron", "pi",   "rho",   "sigma",  "sigma",   "tau",  "upsilon",
                                        "phi",     "chi",  "psi",   "omega"};
    if (character - GREEK_SMALL < HC_COUNT(greek) || character == MICRO)
        hc_text_add(text, character == MICRO ? "mu" : greek[character - GREEK_SMALL]);
    else if (character - GREEK_CAPITALS < HC_COUNT(greek))
        hc_text_format(text, "%c%s", toupper(*greek[character - GREEK_CAPITALS]),
                       greek[character - GREEK_CAPITALS] + 1);
    else if (character - SUBSCRIPT_ZERO < 10)
        hc_text_format(text, "%u", character - SUBSCRIPT_ZERO);
    else if (character >= 0x80)
        hc_text_format(text, "u%04x", character);
    else
        hc_text_format(text, "%c", isprint((int)character) ? (char)character : ' ');
}

static const char *in_ascii(HcContext *context, const char *words) {
    HcText text = {0};
    for (size_t at = 0, length = strlen(words), step; at < length; at += HC_MAX(step, 1)) {
        uint32_t character;
        step = hc_utf8_decode(words + at, length - at, &character);
        add_in_ascii(&text, step ? character : '?');
    }
    return hc_text_finish(&text, &context->arena);
}

/* Each run of punctuation becomes one `_`, or nothing at either end. */
static HcSymbol plain_spelling(HcContext *context, const char *wanted) {
    HcText text = {0};
    bool gap = false;
    for (const char *at = in_ascii(context, wanted); *at && text.count < MAX_IDENTIFIER; at++) {
        bool kept = isalnum((unsigned char)*at) || *at == '_';
        if (kept)
            hc_text_format(&text, "%s%c",
                           text.count == 0 ? (isalpha((unsigned char)*at) ? "" : "n")
                           : gap           ? "_"
                                           : "",
                           *at);
        gap = !kept;
    }
    HcSymbol symbol = hc_symbol(context, text.count ? text.items : "n");
    free(text.items);
    return symbol;
}

static HcSymbol claim(HcForeign *foreign, const char *wanted) {
    HcContext *context = foreign->context;
    HcSymbol base = plain_spelling(context, wanted), symbol = base;
    while (hc_map_get(&foreign->taken, symbol) != HC_NONE) {
        uint32_t number = hc_map_get(&foreign->taken, base);
        hc_map_put(&foreign->taken, base, number + 1);
        symbol = hc_symbol(context, hc_arena_format(&context->arena, "%s_%u", hc_symbol_name(context, base), number));
    }
    hc_map_put(&foreign->taken, symbol, 2);
    if (hc_map_get(&foreign->keywords, symbol) == HC_NONE)
        return symbol;
    return hc_symbol(context,
                     hc_arena_format(&context->arena, "%s%s", foreign->escape, hc_symbol_name(context, symbol)));
}

const char *hc_foreign_identifier(HcForeign *foreign, const char *wanted) {
    return hc_symbol_name(foreign->context, claim(foreign, wanted));
}

/* Names that can stay go first, so that no changed name takes their place. */
static void name_value(HcForeign *foreign, HcSymbol name, bool may_change) {
    const char *text = hc_symbol_name(foreign->context, name);
    if (hc_map_get(&foreign->values, name) != HC_NONE ||
        (!may_change &&
         (plain_spelling(foreign->context, text) != name || hc_map_get(&foreign->taken, name) != HC_NONE)))
        return;
    hc_map_put(&foreign->values, name, claim(foreign, text));
    if (may_change)
        hc_foreign_note(foreign, "'%s' is called %s here", text, hc_foreign_value(foreign, name));
}

HcForeign hc_foreign_open(const HcModel *model, const char *language, const char *reserved, const char *escape) {
    HcForeign foreign = {model->context, model, language, escape, .errors = model->context->error_count};
    for (const char *at = reserved; *at; at += strspn(at, " ")) {
        hc_map_put(escape ? &foreign.keywords : &foreign.taken, hc_symbol_bytes(model->context, at, strcspn(at, " ")),
                   2);
        at += strcspn(at, " ");
    }
    for (int may_change = false; may_change <= true; may_change++) {
        HC_EACH (variable, model->variables)
            name_value(&foreign, variable->name, may_change);
        HC_EACH (parameter, model->parameters)
            name_value(&foreign, parameter->name, may_change);
    }
    return foreign;
}

void hc_foreign_close(HcForeign *foreign) {
    hc_map_clear(&foreign->keywords);
    hc_map_clear(&foreign->taken);
    hc_map_clear(&foreign->values);
    free(foreign->notes.items);
}

bool hc_foreign_failed(const HcForeign *foreign) {
    return foreign->context->error_count != foreign->errors;
}

const char *hc_foreign_value(const HcForeign *foreign, HcSymbol name) {
    return hc_symbol_name(foreign->context, hc_map_get(&foreign->values, name));
}

#define FORMAT_INTO(text, format)             \
    va_list arguments;                        \
    va_start(arguments, format);              \
    hc_text_vformat(text, format, arguments); \
    va_end(arguments)

void hc_foreign_note(HcForeign *foreign, const char *format, ...) {
    HcText text = {0};
    FORMAT_INTO(&text, format);
    HC_PUSH(foreign->notes, in_ascii(foreign->context, text.items));
    free(text.items);
}

void hc_foreign_approximate(HcForeign *foreign, HcSpan span, const char *format, ...) {
    HcText text = {0};
    FORMAT_INTO(&text, format);
    hc_warning(foreign->context, span, "%s", text.items);
    hc_foreign_note(foreign, "Approximation: %s.", text.items);
    free(text.items);
}

void hc_foreign_note_gaps(HcForeign *foreign, const HcModel *original) {
    HcPwlGaps gaps = hc_pwl_of(original) ? hc_pwl_gaps(hc_pwl_of(original)) : (HcPwlGaps){0};
    if (gaps.spirals)
        hc_foreign_approximate(foreign, HC_NOWHERE,
                               "solutions may spiral into or out of a crossing of thresholds, and the export has no "
                               "runs for those");
    if (gaps.wider)
        hc_foreign_approximate(foreign, HC_NOWHERE, "on thresholds, the export may allow more than the network");
}

const HcTerm *hc_foreign_text(const HcForeign *foreign, const char *format, ...) {
    HcText text = {0};
    FORMAT_INTO(&text, format);
    const HcTerm *leaf = hc_leaf(foreign->context, HC_OP_PARAMETER, hc_symbol(foreign->context, text.items));
    free(text.items);
    return leaf;
}

const HcTerm *hc_foreign_refuse(HcForeign *foreign, const HcTerm *term) {
    if (term->op == HC_OP_FAULT)
        hc_error(foreign->context, foreign->span, "%s", hc_symbol_name(foreign->context, term->symbol));
    else
        hc_error(foreign->context, foreign->span, "%s has no '%s', so this cannot be exported", foreign->language,
                 term->op == HC_OP_AT ? "at" : hc_op_name(term->op));
    return hc_foreign_text(foreign, "0");
}

static bool may_be_urgent(const HcModel *model, size_t event) {
    bool urgent = model->events.items[event].kind == HC_URGENT;
    HC_EACH (component, model->events.items[event].components)
        HC_EACH (location, model->components.items[*component].locations) {
            size_t count;
            const HcEdge *edges = hc_location_edges(location, event, &count);
            for (size_t i = 0; i < count; i++)
                urgent |= edges[i].urgent;
        }
    return urgent;
}

const HcEvent *hc_foreign_ranked_event(const HcModel *model, bool priority) {
    const HcEvent *first = NULL;
    HC_EACH (event, model->events) {
        if (!may_be_urgent(model, event - model->events.items))
            continue;
        first = first ? first : event;
        if (hc_ground(model, priority ? event->priority : event->weight) !=
            hc_ground(model, priority ? first->priority : first->weight))
            return event;
    }
    return NULL;
}
