/* The settings file: lines `key = value`, with `#` comments. A value in quotes or braces may span lines. */
#include "formats/common/pasted.h"
#include "formats/spaceex/reader.h"

#include <unistd.h>

static const char *const keys[] = {"system", "initially", "forbidden", "time-horizon"};

static HcSpan span_at(const HcSource *source, const char *at, size_t length) {
    return (HcSpan){source, at - source->text, length};
}

/* NULL for a key that does not concern us. A near miss would lose a property in silence, so it gets a warning. */
static SxText *setting(HcContext *context, SxConfig *config, const char *at, size_t length) {
    SxText *const values[] = {&config->system, &config->initially, &config->forbidden, &config->horizon};
    HcSuggestion suggestion = {.word = hc_symbol_name(context, hc_symbol_bytes(context, at, length))};
    for (size_t i = 0; i < HC_COUNT(keys); i++) {
        if (strcmp(keys[i], suggestion.word) == 0)
            return values[i];
        hc_suggestion_offer(&suggestion, keys[i]);
    }
    if (strncmp(suggestion.word, "forbid", strlen("forbid")) == 0)
        suggestion.best = "forbidden";
    if (suggestion.best)
        hc_warning(context, span_at(config->source, at, length), "the key '%s' is passed over%s", suggestion.word,
                   hc_suggestion_text(context, &suggestion));
    return NULL;
}

/* Returns what follows the value, or NULL after an error. */
static const char *read_value(HcContext *context, const HcSource *source, const char *at, SxText *value) {
    const char *closer = *at == '"' ? "\"" : *at == '{' ? "}" : NULL, *start = at + (closer != NULL);
    size_t length = strcspn(start, closer ? closer : "#\n");
    if (closer && !start[length]) {
        hc_error(context, span_at(source, at, 1), "this %c is never closed", *at);
        return NULL;
    }
    *value = (SxText){hc_arena_format(&context->arena, "%.*s", (int)length, start),
                      span_at(source, start, HC_MIN(length, strcspn(start, "\n"))), false};
    return start + length + (closer != NULL);
}

/* A lost quote or line end leaves a setting inside the text of one that is passed over. */
static void check_passed_over(HcContext *context, const HcSource *source, const char *at, const char *end) {
    for (; at < end; at += *at == '#' ? strcspn(at, "\n") : 1)
        for (size_t i = 0; i < HC_COUNT(keys) && strchr(" \t\n\";}", at[-1]); i++) {
            size_t length = strlen(keys[i]);
            if (strncmp(at, keys[i], length) != 0)
                continue;
            const char *sign = at + length + strspn(at + length, " \t");
            if (sign[0] == '=' && sign[1] != '=')
                hc_error(context, span_at(source, at, length),
                         "'%s' is part of the setting before it, which lacks a closing quote or a line end", keys[i]);
        }
}

static const char *read_setting(HcContext *context, SxConfig *config, const char *key) {
    size_t length = strcspn(key, " \t\n=#&|<>()\"");
    const char *at = key + length + strspn(key + length, " \t");
    if (length == 0 || *at != '=' || at[1] == '=') {
        hc_error(context, span_at(config->source, key, strcspn(key, "\n")),
                 "expected 'key = value'; a value over several lines needs quotes");
        return NULL;
    }
    SxText other, *value = setting(context, config, key, length);
    if (value && value->text)
        hc_error(context, span_at(config->source, key, length), "'%.*s' is set twice", (int)length, key);
    at = read_value(context, config->source, at + 1 + strspn(at + 1, " \t"), value ? value : &other);
    if (!at)
        return NULL;
    at += strspn(at, " \t;");
    if (value && *at && *at != '#' && *at != '\n')
        hc_error(context, span_at(config->source, at, strcspn(at, "\n")), "expected nothing more after the value");
    if (!value)
        check_passed_over(context, config->source, key + length, at + strcspn(at, "\n"));
    return at + strcspn(at, "\n");
}

static const HcSource *find_config(HcContext *context, const HcSource *model) {
    const char *path = hc_option_text(context, "config", NULL);
    if (path)
        return hc_source_read(context, path);
    int stem = (int)(strlen(model->path) - strlen(".xml"));
    const char *lower = hc_arena_format(&context->arena, "%.*s.cfg", stem, model->path);
    const char *upper = hc_arena_format(&context->arena, "%.*s.CFG", stem, model->path);
    path = access(lower, F_OK) == 0 ? lower : upper;
    if (access(path, F_OK) == 0)
        return hc_source_read(context, path);
    hc_error(context, HC_NOWHERE, "%s: its initial states belong in %s, which is not there; name another with --config",
             model->path, lower);
    return NULL;
}

static const HcSource *with_plain_spaces(HcContext *context, const HcSource *source) {
    if (!source)
        return NULL;
    HcSource *copy = hc_arena_copy(&context->arena, source, 1, sizeof *source);
    copy->text = hc_plain_blanks(&context->arena, source->text);
    return copy;
}

bool hc_sx_read_config(HcContext *context, const HcSource *model, SxConfig *config) {
    size_t errors = context->error_count;
    *config = (SxConfig){.source = with_plain_spaces(context, find_config(context, model))};
    for (const char *at = config->source ? config->source->text : NULL; at && *at;) {
        at += strspn(at, " \t\n");
        at = !*at || *at == '#' ? at + strcspn(at, "\n") : read_setting(context, config, at);
    }
    if (context->error_count == errors && (!config->initially.text || !*hc_sx_trimmed(context, config->initially.text)))
        hc_error(context, hc_source_line(config->source, 1), "the settings give no 'initially'");
    return context->error_count == errors;
}
