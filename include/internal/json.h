/* JSON as the commands print it, on top of Jansson. Each function returns a new reference. */
#ifndef HC_JSON_H
#define HC_JSON_H

#include "internal/model.h"

#include <jansson.h>

/* Bytes that are not UTF-8, as a path may have, become U+FFFD. NULL gives null. */
json_t *hc_json_text(const char *text);
json_t *hc_json_symbol(const HcContext *context, HcSymbol symbol);
/* "1/100". */
json_t *hc_json_exact(const mpq_t value);
/* null unless finite. */
json_t *hc_json_real(double value);
/* In the input syntax and normal form, with parameter values put in. NULL gives null. */
json_t *hc_json_term(const HcModel *model, const HcTerm *term);
json_t *hc_json_diagnostics(const HcContext *context);

/* These take the reference. The first adds no line end; the second returns text for free(). */
void hc_json_write(json_t *value, FILE *file);
char *hc_json_finish(json_t *value);

#endif
