#include "row.h"

#include <flint/fmpz_vec.h>

enum { SMALL_BITS = FLINT_BITS - 2 };

static HcRow *allocate(size_t length) {
    HcRow *row = malloc(sizeof(HcRow) + length * sizeof(fmpz));
    if (!row)
        hc_out_of_memory();
    *row = (HcRow){.references = 1, .length = length, .bits = FLINT_BITS, .first = 1, .end = length};
    return row;
}

HcRow *hc_row_new(size_t length) {
    HcRow *row = allocate(length);
    memset(row->at, 0, length * sizeof(fmpz));
    return row;
}

void hc_row_destroy(HcRow *row) {
    if (row->bits > SMALL_BITS)
        for (size_t i = 0; i < row->length; i++)
            fmpz_clear(row->at + i);
    free(row);
}

static ulong magnitude(slong value) {
    return value < 0 ? -(ulong)value : (ulong)value;
}

static uint32_t bit_count(ulong value) {
    return value ? FLINT_BITS - __builtin_clzl(value) : 0;
}

static ulong small_gcd(ulong a, ulong b) {
    if (!a || !b)
        return a | b;
    int shift = __builtin_ctzl(a | b);
    for (a >>= __builtin_ctzl(a); b && a != 1;) {
        b >>= __builtin_ctzl(b);
        ulong smaller = HC_MIN(a, b);
        b = HC_MAX(a, b) - smaller;
        a = smaller;
    }
    return a << shift;
}

/* For a row whose magnitudes have this small sum. */
static HcRow *seal_small(HcRow *row, ulong sum) {
    while (row->end > 1 && !row->at[row->end - 1])
        row->end--;
    while (row->first < row->end && !row->at[row->first])
        row->first++;
    ulong factor = magnitude(row->at[0]);
    for (size_t i = row->first; i < row->end && factor != 1; i++)
        if (row->at[i])
            factor = small_gcd(factor, magnitude(row->at[i]));
    if (factor > 1) {
        for (size_t i = 0; i < row->length; i++)
            if (row->at[i])
                row->at[i] /= (slong)factor;
        sum /= factor;
    }
    row->bits = bit_count(sum);
    return row;
}

/* The sum of the magnitudes, or something past COEFF_MAX. */
static ulong small_sum(const HcRow *row) {
    ulong sum = 0;
    for (size_t i = 0; i < row->length && sum <= COEFF_MAX; i++)
        sum += COEFF_IS_MPZ(row->at[i]) ? (ulong)COEFF_MAX + 1 : magnitude(row->at[i]);
    return sum;
}

HcRow *hc_row_seal(HcRow *row) {
    ulong sum = small_sum(row);
    if (sum <= COEFF_MAX)
        return seal_small(row, sum);
    fmpz factor = 0;
    _fmpz_vec_content(&factor, row->at, row->length);
    _fmpz_vec_scalar_divexact_fmpz(row->at, row->at, row->length, &factor);
    fmpz_clear(&factor);
    sum = small_sum(row);
    row->bits = sum <= COEFF_MAX ? bit_count(sum) : FLINT_BITS;
    return row;
}

HcRow *hc_row_unit(size_t length, size_t column, int sign) {
    HcRow *row = hc_row_new(length);
    row->at[column] = sign;
    row->first = HC_MAX(column, 1);
    row->end = column + 1;
    row->bits = 1;
    return row;
}

HcRow *hc_row_of_rationals(const fmpq *values, size_t length) {
    HcRow *row = hc_row_new(length);
    fmpz scale = 1;
    for (size_t i = 0; i < length; i++)
        fmpz_lcm(&scale, &scale, fmpq_denref(values + i));
    for (size_t i = 0; i < length; i++) {
        fmpz_divexact(row->at + i, &scale, fmpq_denref(values + i));
        fmpz_mul(row->at + i, row->at + i, fmpq_numref(values + i));
    }
    fmpz_clear(&scale);
    return hc_row_seal(row);
}

HcRow *hc_row_draft(const HcRow *row, size_t length) {
    HcRow *draft = hc_row_new(length);
    if (row->bits <= SMALL_BITS)
        memcpy(draft->at, row->at, HC_MIN(length, row->length) * sizeof(fmpz));
    else
        _fmpz_vec_set(draft->at, row->at, HC_MIN(length, row->length));
    return draft;
}

HcRow *hc_row_negated(const HcRow *row) {
    HcRow *negated = hc_row_new(row->length);
    for (size_t i = 0; i < row->length; i++)
        fmpz_neg(negated->at + i, row->at + i);
    negated->bits = row->bits;
    negated->first = row->first;
    negated->end = row->end;
    return negated;
}

static bool product_is_small(const fmpz_t factor, const HcRow *row) {
    return !COEFF_IS_MPZ(*factor) && bit_count(magnitude(*factor)) + row->bits < SMALL_BITS;
}

HcRow *hc_row_combine(const fmpz_t a, const HcRow *x, const fmpz_t b, const HcRow *y) {
    if (x->length != y->length || !product_is_small(a, x) || !product_is_small(b, y)) {
        HcRow *row = hc_row_new(HC_MAX(x->length, y->length));
        _fmpz_vec_scalar_mul_fmpz(row->at, x->at, x->length, a);
        _fmpz_vec_scalar_submul_fmpz(row->at, y->at, y->length, b);
        return hc_row_seal(row);
    }
    HcRow *row = allocate(x->length);
    slong factor = (slong)HC_MAX(1, small_gcd(magnitude(*a), magnitude(*b)));
    slong p = factor > 1 ? *a / factor : *a, q = factor > 1 ? *b / factor : *b;
    ulong sum = 0;
    for (size_t i = 0, length = x->length; i < length; i++) {
        row->at[i] = p * x->at[i] - q * y->at[i];
        sum += magnitude(row->at[i]);
    }
    return seal_small(row, sum);
}

void hc_row_dot_large(fmpz_t product, const HcRow *x, const HcRow *y) {
    fmpz_zero(product);
    for (size_t i = 0, length = HC_MIN(x->length, y->length); i < length; i++)
        if (x->at[i] && y->at[i])
            fmpz_addmul(product, x->at + i, y->at + i);
}

void hc_rows_copy(HcRows *copy, const HcRows *rows) {
    enum { ROOM = 4 };
    *copy = (HcRows){0};
    if (!rows->count)
        return;
    *copy = (HcRows){hc_resize(NULL, rows->count + ROOM, sizeof(HcRow *)), rows->count, rows->count + ROOM};
    for (size_t i = 0; i < rows->count; i++)
        copy->items[i] = hc_row_share(rows->items[i]);
}

void hc_rows_clear(HcRows *rows) {
    HC_EACH (row, *rows)
        hc_row_release(*row);
    free(rows->items);
    *rows = (HcRows){0};
}
