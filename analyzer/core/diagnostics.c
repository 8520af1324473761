#include "internal/context.h"

#include <ctype.h>

enum { MAX_ERRORS = 50, EXCERPT_BYTES = 100, MAX_SUGGESTED_BYTES = 64 };

static void add(HcContext *context, HcSeverity severity, HcSpan span, HcSymbol message) {
    uint32_t known = context->diagnostic_keys.count;
    HcSymbol file = span.source ? hc_symbol(context, span.source->path) : 0;
    if (hc_tuples_add(&context->diagnostic_keys, HC_KEY(file, span.offset, message)) == known)
        HC_ARENA_PUSH(&context->arena, context->diagnostics, {severity, span, hc_symbol_name(context, message)});
}

bool hc_errors_are_shown(const HcContext *context) {
    return context->diagnostics.count < MAX_ERRORS || context->error_count <= MAX_ERRORS;
}

HC_PRINTF(4, 0)
static void report(HcContext *context, HcSeverity severity, HcSpan span, const char *format, va_list arguments) {
    context->error_count += severity == HC_SEVERITY_ERROR;
    if (!hc_errors_are_shown(context)) {
        add(context, HC_SEVERITY_ERROR, HC_NOWHERE, hc_symbol(context, "too many errors; the rest are not shown"));
        return;
    }
    HcText text = {0};
    hc_text_vformat(&text, format, arguments);
    add(context, severity, span, hc_symbol(context, text.items));
    free(text.items);
}

void hc_error(HcContext *context, HcSpan span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(context, HC_SEVERITY_ERROR, span, format, arguments);
    va_end(arguments);
}

void hc_warning(HcContext *context, HcSpan span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(context, hc_option_given(context, "strict") ? HC_SEVERITY_ERROR : HC_SEVERITY_WARNING, span, format,
           arguments);
    va_end(arguments);
}

void hc_note(HcContext *context, HcSpan span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(context, HC_SEVERITY_NOTE, span, format, arguments);
    va_end(arguments);
}

const char *hc_severity_name(HcSeverity severity) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

static bool continues_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* Control characters from a file must not reach a terminal. */
static void add_printable(HcText *text, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        hc_text_add_bytes(text, iscntrl((unsigned char)bytes[i]) ? " " : &bytes[i], 1);
}

/* The span's line, or the part of a long one that is around it. */
static HcSpan excerpt_of(HcSpan span, bool *cut_before, bool *cut_after) {
    const char *source = span.source->text;
    HcSpan line = hc_source_line(span.source, hc_span_line(span));
    size_t line_end = line.offset + line.length;
    size_t from = span.offset - line.offset > EXCERPT_BYTES ? span.offset - EXCERPT_BYTES / 2 : line.offset;
    size_t to = HC_MIN(line_end, span.offset + EXCERPT_BYTES);
    while (from < span.offset && continues_character(source[from]))
        from++;
    while (continues_character(source[to]))
        to++;
    *cut_before = from > line.offset;
    *cut_after = to < line_end;
    return (HcSpan){span.source, from, to - from};
}

void hc_span_add_excerpt(HcText *text, HcSpan span) {
    bool cut_before, cut_after;
    HcSpan excerpt = excerpt_of(span, &cut_before, &cut_after);
    hc_text_add(text, cut_before ? "..." : "");
    add_printable(text, span.source->text + excerpt.offset, excerpt.length);
    hc_text_add(text, cut_after ? "..." : "");
}

static void render_excerpt(HcText *text, HcSpan span) {
    const char *source = span.source->text;
    bool cut_before, cut_after;
    HcSpan excerpt = excerpt_of(span, &cut_before, &cut_after);
    hc_text_add(text, "    ");
    hc_span_add_excerpt(text, span);
    hc_text_add(text, cut_before ? "\n       " : "\n    ");
    for (size_t at = excerpt.offset; at < span.offset; at++)
        hc_text_add(text, continues_character(source[at]) ? "" : " ");
    hc_text_add(text, "^");
    for (size_t at = span.offset + 1; at < HC_MIN(excerpt.offset + excerpt.length, span.offset + span.length); at++)
        hc_text_add(text, continues_character(source[at]) ? "" : "~");
    hc_text_add(text, "\n");
}

void hc_diagnostic_render(HcText *text, const HcDiagnostic *diagnostic, bool colour) {
    static const char *const colours[] = {"\033[1;36m", "\033[1;35m", "\033[1;31m"};
    HcSpan span = diagnostic->span;
    if (span.source)
        hc_text_format(text, "%s:%u:%u: ", span.source->path, hc_span_line(span), hc_span_column(span));
    else
        hc_text_add(text, "hypecheck: ");
    hc_text_format(text, "%s%s:%s ", colour ? colours[diagnostic->severity] : "",
                   hc_severity_name(diagnostic->severity), colour ? "\033[0m" : "");
    add_printable(text, diagnostic->message, strlen(diagnostic->message));
    hc_text_add(text, "\n");
    if (span.source)
        render_excerpt(text, span);
}

const char *hc_messages(HcContext *context) {
    HcText text = {0};
    HC_EACH (diagnostic, context->diagnostics)
        hc_diagnostic_render(&text, diagnostic, false);
    return hc_text_finish(&text, &context->arena);
}

/* Edit distance that ignores case and counts a swap of neighbours as one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    uint8_t table[MAX_SUGGESTED_BYTES + 1][MAX_SUGGESTED_BYTES + 1];
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i && j) {
                best = table[i - 1][j - 1] + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
                best = HC_MIN(best, HC_MIN(table[i - 1][j], table[i][j - 1]) + 1U);
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = HC_MIN(best, table[i - 2][j - 2] + 1U);
            table[i][j] = best;
        }
    return table[a_length][b_length];
}

void hc_suggestion_offer(HcSuggestion *suggestion, const char *candidate) {
    size_t length = strlen(suggestion->word), candidate_length = strlen(candidate);
    if (length > MAX_SUGGESTED_BYTES || candidate_length > MAX_SUGGESTED_BYTES)
        return;
    size_t distance = edit_distance(suggestion->word, length, candidate, candidate_length);
    if (distance <= (length + 1) / 3 && (!suggestion->best || distance < suggestion->distance))
        *suggestion = (HcSuggestion){suggestion->word, candidate, distance};
}

const char *hc_suggestion_text(HcContext *context, const HcSuggestion *suggestion) {
    return suggestion->best ? hc_arena_format(&context->arena, "; did you mean '%s'?", suggestion->best) : "";
}

HcDiagnosticMark hc_mark_diagnostics(HcContext *context) {
    return (HcDiagnosticMark){context, context->diagnostics.count, context->error_count};
}

const char *hc_take_back_diagnostics(HcDiagnosticMark mark) {
    HcContext *context = mark.context;
    const char *first = NULL;
    for (size_t i = context->diagnostics.count; i-- > mark.diagnostics;)
        if (context->diagnostics.items[i].severity == HC_SEVERITY_ERROR)
            first = context->diagnostics.items[i].message;
    context->diagnostics.count = mark.diagnostics;
    context->error_count = mark.errors;
    hc_tuples_reset(&context->diagnostic_keys);
    return first;
}
