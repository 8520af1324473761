/* Model text that comes in options: the values of --set, and predicates such as --bad. */
#include "formats/common/declarations.h"
#include "internal/load.h"

static bool parse_text(HcContext *context, const char *origin, const char *text, bool range, HcRangeSyntax *syntax) {
    size_t errors = context->error_count;
    const HcSource *source = hc_source_from_bytes(context, origin, text, strlen(text));
    if (!source)
        return false;
    HcParser parser = hc_parser_open(context, source);
    *syntax = range ? hc_parse_range(&parser) : (HcRangeSyntax){hc_parse_expression(&parser), NULL};
    if (hc_peek(&parser, 0)->kind != HC_TOKEN_END)
        hc_fail_expected(&parser, "nothing more");
    hc_parser_close(&parser);
    return context->error_count == errors;
}

static const HcTerm *read_term(const HcModel *model, const char *origin, const char *text, bool predicate) {
    HcRangeSyntax syntax;
    if (!parse_text(model->context, origin, text, false, &syntax))
        return NULL;
    HcScope scope = {.model = model, .places = true};
    return (predicate ? hc_resolve_predicate : hc_resolve_expression)(&scope, syntax.low);
}

const HcTerm *hc_read_predicate(const HcModel *model, const char *origin, const char *text) {
    return read_term(model, origin, text, true);
}

const HcTerm *hc_read_expression(const HcModel *model, const char *origin, const char *text) {
    return read_term(model, origin, text, false);
}

/* The NAME of `--set NAME=VALUE`, or 0 for any other option. */
static HcSymbol overridden_name(HcContext *context, const HcOption *option) {
    if (strcmp(option->name, "set") != 0)
        return 0;
    const char *name = option->value + strspn(option->value, " ");
    return hc_symbol_bytes(context, name, strcspn(name, " ="));
}

bool hc_override(HcContext *context, HcSymbol name, HcRange *value) {
    const char *text = NULL;
    HC_EACH (option, context->options)
        if (overridden_name(context, option) == name) {
            option->used = true;
            text = strchr(option->value, '=') + 1;
        }
    HcRangeSyntax syntax;
    return text && parse_text(context, "--set", text, true, &syntax) &&
           hc_resolve_range(&(HcScope){.model = hc_model_new(context, NULL, HC_HYPE)}, syntax, value);
}

HcParameter *hc_declare_parameter(HcModel *model, HcSymbol name, HcRange value, HcSpan span) {
    bool overridden = hc_override(model->context, name, &value);
    bool derived = value.low && (value.low->has & HC_HAS_PARAMETER);
    if (!overridden && !derived && value.low == value.high && hc_option_given(model->context, "symbolic"))
        value = (HcRange){0};
    return hc_add_parameter(model, name, value, span);
}

bool hc_check_overrides(HcContext *context, HcModel *const *models, size_t count) {
    size_t errors = context->error_count;
    HC_EACH (option, context->options) {
        if (option->used || strcmp(option->name, "set") != 0)
            continue;
        HcSuggestion suggestion = {.word = hc_symbol_name(context, overridden_name(context, option))};
        for (size_t i = 0; i < count; i++)
            hc_suggest_values(models[i], &suggestion);
        hc_error(context, HC_NOWHERE, "--set: there is no parameter or variable '%s'%s", suggestion.word,
                 hc_suggestion_text(context, &suggestion));
    }
    return context->error_count == errors;
}
