/* Errors and warnings. They collect in the context; the caller decides where to print them. */
#ifndef HC_DIAGNOSTICS_H
#define HC_DIAGNOSTICS_H

#include "internal/source.h"

typedef enum { HC_SEVERITY_NOTE, HC_SEVERITY_WARNING, HC_SEVERITY_ERROR } HcSeverity;

typedef struct {
    HcSeverity severity;
    HcSpan span;
    const char *message;
} HcDiagnostic;

#define HC_NOWHERE ((HcSpan){0})

/* A message that repeats at one place is kept once. A warning becomes an error under --strict. */
void hc_error(HcContext *context, HcSpan span, const char *format, ...) HC_PRINTF(3, 4);
void hc_warning(HcContext *context, HcSpan span, const char *format, ...) HC_PRINTF(3, 4);
void hc_note(HcContext *context, HcSpan span, const char *format, ...) HC_PRINTF(3, 4);

/* False once there are so many errors that further ones are only counted, and not worth any effort. */
bool hc_errors_are_shown(const HcContext *context);

const char *hc_severity_name(HcSeverity severity);

/* Appends the line of a span, or the part of a long one that is around it. */
void hc_span_add_excerpt(HcText *text, HcSpan span);
/* Appends `file:line:column: error: message`, the line and a caret. */
void hc_diagnostic_render(HcText *text, const HcDiagnostic *diagnostic, bool colour);

/* Finds the candidate nearest to a misspelt word. Start from {.word = ...}. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} HcSuggestion;

void hc_suggestion_offer(HcSuggestion *suggestion, const char *candidate);
/* "; did you mean 'x'?", or "" when nothing was near. */
const char *hc_suggestion_text(HcContext *context, const HcSuggestion *suggestion);

typedef struct {
    HcContext *context;
    size_t diagnostics, errors;
} HcDiagnosticMark;

HcDiagnosticMark hc_mark_diagnostics(HcContext *context);
/* Drops all that was reported since the mark. Returns the first error of it, or NULL. */
const char *hc_take_back_diagnostics(HcDiagnosticMark mark);

#endif
