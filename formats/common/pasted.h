/* The blanks and mathematical symbols that come with text pasted from a paper. */
#ifndef HC_PASTED_H
#define HC_PASTED_H

#include "internal/source.h"

/* Both give the length in bytes of what the text starts with, or 0. */
size_t hc_blank_length(const char *text);
size_t hc_pasted_sign(const char *text, const char **plain);

/* The text with ASCII for its blanks, or for its symbols too. Padding keeps each offset as it was. */
const char *hc_plain_blanks(HcArena *arena, const char *text);
const char *hc_plain_formula(HcArena *arena, const char *text);

#endif
