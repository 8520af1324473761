/* Exact rationals to and from text and doubles. */
#ifndef HC_NUMBER_H
#define HC_NUMBER_H

#include "internal/memory.h"

#include <stdio.h> /* before gmp.h, which looks for FILE */

#include <gmp.h>

/* The most bits in a numerator or denominator of a term: about 4,900 digits. */
#define HC_MAX_NUMBER_BITS 16384

/* Reads `-12.5e-3`, `.5` or `1/3`. False when the text is anything else, or past the size limit. */
bool hc_number_parse(mpq_t value, const char *text, size_t length);
bool hc_number_fits(const mpq_t value);
bool hc_number_is_integer(const mpq_t value);

/* `1/100`: the form of an exact number in JSON. */
void hc_number_print_fraction(HcText *text, const mpq_t value);
/* `0.01` or `1e-30` where a decimal is exact and short, else the fraction. */
void hc_number_print(HcText *text, const mpq_t value);

typedef enum { HC_ROUND_DOWN, HC_ROUND_NEAREST, HC_ROUND_UP } HcRounding;
double hc_number_to_double(const mpq_t value, HcRounding rounding);

#endif
