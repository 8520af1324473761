/* Integer vectors: the constraints and generators of polyhedra. A row is immutable once sealed, and shared.
 * Entry 0 is a constraint's constant or a generator's denominator; entries past the length are 0.
 * Entries are FLINT integers, and a row knows their size, so that small ones run as plain machine words. */
#ifndef HC_POLY_ROW_H
#define HC_POLY_ROW_H

#include "internal/number.h"

#include <flint/fmpq.h>

typedef struct {
    uint32_t references, length;
    uint32_t bits;       /* of the sum of the entries' magnitudes; FLINT_BITS when that is not small */
    uint16_t first, end; /* apart from entry 0, only these are not 0 */
    fmpz at[];
} HcRow;

typedef HC_VEC(HcRow *) HcRows;

/* A zero row of at most UINT16_MAX entries, to fill in and then seal. Sealing divides by the common factor. */
HcRow *hc_row_new(size_t length);
HcRow *hc_row_seal(HcRow *row);
HcRow *hc_row_unit(size_t length, size_t column, int sign);
/* The row with the same direction as these rationals. */
HcRow *hc_row_of_rationals(const fmpq *values, size_t length);
/* An unsealed copy, cut or padded to a length. */
HcRow *hc_row_draft(const HcRow *row, size_t length);
HcRow *hc_row_negated(const HcRow *row);
/* a * x - b * y, sealed. */
HcRow *hc_row_combine(const fmpz_t a, const HcRow *x, const fmpz_t b, const HcRow *y);
void hc_row_destroy(HcRow *row);
void hc_row_dot_large(fmpz_t product, const HcRow *x, const HcRow *y);

void hc_rows_copy(HcRows *copy, const HcRows *rows);
void hc_rows_clear(HcRows *rows);

static inline HcRow *hc_row_share(HcRow *row) {
    row->references++;
    return row;
}

static inline void hc_row_release(HcRow *row) {
    if (row && --row->references == 0)
        hc_row_destroy(row);
}

/* Takes the reference to the new row. */
static inline void hc_row_replace(HcRow **slot, HcRow *row) {
    hc_row_release(*slot);
    *slot = row;
}

static inline int hc_poly_sign(const fmpz_t value) {
    return COEFF_IS_MPZ(*value) ? fmpz_sgn(value) : (*value > 0) - (*value < 0);
}

static inline int hc_row_sign_at(const HcRow *row, size_t column) {
    return column < row->length ? hc_poly_sign(row->at + column) : 0;
}

static inline void hc_row_dot(fmpz_t product, const HcRow *x, const HcRow *y) {
    if (x->bits + y->bits > FLINT_BITS - 2 || COEFF_IS_MPZ(*product)) {
        hc_row_dot_large(product, x, y);
        return;
    }
    slong sum = x->at[0] * y->at[0];
    for (size_t i = HC_MAX(x->first, y->first), end = HC_MIN(x->end, y->end); i < end; i++)
        sum += x->at[i] * y->at[i];
    *product = sum;
}

static inline int hc_row_dot_sign(const HcRow *x, const HcRow *y) {
    fmpz product = 0;
    hc_row_dot(&product, x, y);
    int sign = hc_poly_sign(&product);
    fmpz_clear(&product);
    return sign;
}

#endif
