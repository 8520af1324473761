/* What the writers of other tools' languages share: names that those tools accept, and a record of what is lost. */
#ifndef HC_FOREIGN_H
#define HC_FOREIGN_H

#include "internal/export.h"

/* --flat and --closed. */
extern const HcOptionSpec hc_options_foreign[];

typedef struct {
    HcContext *context;
    const HcModel *model;
    const char *language, *escape;
    HcMap keywords;             /* by symbol, those to escape */
    HcMap taken;                /* by the symbol of an identifier, the next number to try after it */
    HcMap values;               /* by the symbol of a variable or parameter, that of its identifier */
    HC_VEC(const char *) notes; /* for comments at the top of the file, in ASCII */
    HcSpan span;                /* of what is being written */
    size_t errors;              /* of the context, at the start */
} HcForeign;

/* Names the variables and parameters. A word of `reserved`, which has spaces between them, gets `escape` before it,
 * or without one is not used. */
HcForeign hc_foreign_open(const HcModel *model, const char *language, const char *reserved, const char *escape);
void hc_foreign_close(HcForeign *foreign);
bool hc_foreign_failed(const HcForeign *foreign);

/* An ASCII identifier like `wanted` that was not given out before. */
const char *hc_foreign_identifier(HcForeign *foreign, const char *wanted);
const char *hc_foreign_value(const HcForeign *foreign, HcSymbol name);

/* A comment in the file; the second is a warning too. */
void hc_foreign_note(HcForeign *foreign, const char *format, ...) HC_PRINTF(2, 3);
void hc_foreign_approximate(HcForeign *foreign, HcSpan span, const char *format, ...) HC_PRINTF(3, 4);
/* The same for each way in which the automaton of a piecewise-linear network is not that network. */
void hc_foreign_note_gaps(HcForeign *foreign, const HcModel *original);
/* Reports that the language lacks the operator of this term, at `span`, and returns a placeholder. */
const HcTerm *hc_foreign_refuse(HcForeign *foreign, const HcTerm *term);
/* A leaf that hc_term_print() shows as this text, for what a language spells in its own way. */
const HcTerm *hc_foreign_text(const HcForeign *foreign, const char *format, ...) HC_PRINTF(2, 3);

/* The first urgent event whose priority, or else weight, differs from that of another; NULL when there is none. */
const HcEvent *hc_foreign_ranked_event(const HcModel *model, bool priority);

#endif
