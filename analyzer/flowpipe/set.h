/* The sets that flow: a polynomial over the initial uncertainty, plus a zonotope, plus a box.
 *
 * A set is a matrix with a row for each state slot. Each column has a factor in [-1, 1] that all rows share. Column
 * 0 is the centre, whose factor is 1. The factors of the first `basis->count` columns are the monomials of the
 * *symbols*, one symbol for each initial interval; the others are free. Each row also has an error of its own. */
#ifndef HC_FLOWPIPE_SET_H
#define HC_FLOWPIPE_SET_H

#include "interval.h"

enum { HC_MAX_DEGREE = 8 };

/* Monomials by rising degree: 1, then the symbols, and so on. */
typedef struct {
    size_t symbols, degree, count;
    size_t below[HC_MAX_DEGREE + 2]; /* how many have a degree under this */
    bool *even;                      /* it is a square, so never negative */
    HcIndices products;              /* for each monomial, its products with those that keep within the degree */
} HcBasis;

void hc_fp_basis_init(HcBasis *basis, size_t symbols, size_t degree);
void hc_fp_basis_clear(HcBasis *basis);

/* Zeroed is empty. Entries are finite; a radius may be infinite. */
typedef struct {
    const HcBasis *basis;
    size_t rows, columns;
    HC_VEC(double) entries, radius;
} HcSet;

static inline double *set_row(const HcSet *set, size_t row) {
    return set->entries.items + row * set->columns;
}

/* Makes it all zero. */
void hc_fp_set_shape(HcSet *set, const HcBasis *basis, size_t rows, size_t columns);
void hc_fp_set_copy(HcSet *set, const HcSet *source);
void hc_fp_set_clear(HcSet *set);
/* Appends zero columns, and returns the index of the first. */
size_t hc_fp_set_add_columns(HcSet *set, size_t count);

HcInterval hc_fp_set_range(const HcSet *set, size_t row);
/* An upper bound on the magnitude of a row, without its radius. */
double hc_fp_set_size(const HcSet *set, size_t row);
void hc_fp_set_put_interval(HcSet *set, size_t row, HcInterval value);
/* Adds an interval to a row. */
void hc_fp_set_shift(HcSet *set, size_t row, HcInterval value);
/* Adds `factor` times a row of a set with no more columns. */
void hc_fp_set_add_row(HcSet *set, size_t row, HcInterval factor, const HcSet *source, size_t source_row);

/* A square matrix by rows, within `error` of `middle`. A NULL `error` is zero. */
typedef struct {
    double *middle, *error;
} HcMatrix;

/* Sets the columns from `first` on, and the radii, of `image` to those of `source` times matrix / divisor. */
void hc_fp_set_map(HcSet *image, HcMatrix matrix, double divisor, const HcSet *source, size_t first);
/* Adds the free columns and the radii of another set, as columns of its own. */
void hc_fp_set_append(HcSet *set, const HcSet *other);
bool hc_fp_set_is_bounded(const HcSet *set);

/* Turns each finite radius into a free column, which a linear map can carry without wrapping. */
void hc_fp_set_absorb(HcSet *set);
/* Moves the free columns that are closest to a box into the radii, until `most` are left. Ranges do not change. */
void hc_fp_set_reduce(HcSet *set, size_t most);

/* result = the sum of factors[i] * rows[i], rounded to nearest: the kernel of all matrix work. */
void hc_fp_set_combine(double *result, size_t length, const double *factors, const double *const *rows, size_t count);
/* The sum of magnitudes, rounded to nearest. */
double hc_fp_set_norm(const double *entries, size_t length);

#endif
