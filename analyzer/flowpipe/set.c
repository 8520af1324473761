#include "set.h"

#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

typedef double Lanes __attribute__((vector_size(32), aligned(8), may_alias));

VECTORISED static void combine(double *result, size_t length, const double *factors, const double *const *rows,
                               size_t count) {
    size_t at = 0;
    for (; at + 16 <= length; at += 16) {
        Lanes a = {0}, b = {0}, c = {0}, d = {0}, *out = (Lanes *)(result + at);
        for (size_t i = 0; i < count; i++) {
            const Lanes *row = (const Lanes *)(rows[i] + at);
            a += factors[i] * row[0], b += factors[i] * row[1], c += factors[i] * row[2], d += factors[i] * row[3];
        }
        out[0] = a, out[1] = b, out[2] = c, out[3] = d;
    }
    for (; at + 4 <= length; at += 4) {
        Lanes sum = {0};
        for (size_t i = 0; i < count; i++)
            sum += factors[i] * *(const Lanes *)(rows[i] + at);
        *(Lanes *)(result + at) = sum;
    }
    for (; at < length; at++) {
        double sum = 0;
        for (size_t i = 0; i < count; i++)
            sum += factors[i] * rows[i][at];
        result[at] = sum;
    }
}

void hc_fp_set_combine(double *result, size_t length, const double *factors, const double *const *rows, size_t count) {
    combine(result, length, factors, rows, count);
}

double hc_fp_set_norm(const double *entries, size_t length) {
    double a = 0, b = 0, c = 0, d = 0;
    size_t i = 0;
    for (; i + 4 <= length; i += 4)
        a += fabs(entries[i]), b += fabs(entries[i + 1]), c += fabs(entries[i + 2]), d += fabs(entries[i + 3]);
    for (; i < length; i++)
        a += fabs(entries[i]);
    return (a + b) + (c + d);
}

static void resize(HcSet *set, const HcBasis *basis, size_t rows, size_t columns) {
    set->basis = basis, set->rows = rows, set->columns = columns;
    HC_RESERVE(set->entries, rows * columns);
    HC_RESERVE(set->radius, rows);
}

void hc_fp_set_shape(HcSet *set, const HcBasis *basis, size_t rows, size_t columns) {
    resize(set, basis, rows, columns);
    memset(set->entries.items, 0, rows * columns * sizeof(double));
    memset(set->radius.items, 0, rows * sizeof(double));
}

void hc_fp_set_copy(HcSet *set, const HcSet *source) {
    resize(set, source->basis, source->rows, source->columns);
    memcpy(set->entries.items, source->entries.items, set->rows * set->columns * sizeof(double));
    memcpy(set->radius.items, source->radius.items, set->rows * sizeof(double));
}

void hc_fp_set_clear(HcSet *set) {
    free(set->entries.items);
    free(set->radius.items);
    *set = (HcSet){0};
}

size_t hc_fp_set_add_columns(HcSet *set, size_t count) {
    size_t old = set->columns;
    set->entries.count = set->rows * old;
    resize(set, set->basis, set->rows, old + count);
    for (size_t i = set->rows; i-- > 0;) {
        memmove(set_row(set, i), set->entries.items + i * old, old * sizeof(double));
        memset(set_row(set, i) + old, 0, count * sizeof(double));
    }
    return old;
}

HcInterval hc_fp_set_range(const HcSet *set, size_t row) {
    const double *entries = set_row(set, row);
    size_t count = set->basis->count;
    double down = hc_fp_set_norm(entries + count, set->columns - count) + set->radius.items[row], up = down;
    for (size_t j = 1; j < count; j++) {
        double size = fabs(entries[j]);
        down += set->basis->even[j] && entries[j] > 0 ? 0 : size;
        up += set->basis->even[j] && entries[j] < 0 ? 0 : size;
    }
    if (!isfinite(entries[0] + down + up))
        return HC_ENTIRE;
    double slack = 1 + roundoff(set->columns + 2);
    return iv_add(iv_point(entries[0]), (HcInterval){-mul_up(down, slack), mul_up(up, slack)});
}

double hc_fp_set_size(const HcSet *set, size_t row) {
    return padded(hc_fp_set_norm(set_row(set, row), set->columns));
}

void hc_fp_set_put_interval(HcSet *set, size_t row, HcInterval value) {
    memset(set_row(set, row), 0, set->columns * sizeof(double));
    set_row(set, row)[0] = iv_middle(value);
    set->radius.items[row] = iv_radius(value);
}

void hc_fp_set_shift(HcSet *set, size_t row, HcInterval value) {
    HcInterval centre = iv_add(iv_point(set_row(set, row)[0]), value);
    set_row(set, row)[0] = iv_middle(centre);
    set->radius.items[row] = add_up(set->radius.items[row], iv_radius(centre));
}

void hc_fp_set_add_row(HcSet *set, size_t row, HcInterval factor, const HcSet *source, size_t source_row) {
    if (iv_is_zero(factor))
        return;
    double *entries = set_row(set, row), middle = iv_middle(factor), size = hc_fp_set_size(source, source_row);
    combine(entries, source->columns, (double[]){1, middle}, (const double *[]){entries, set_row(source, source_row)},
            2);
    double radius = padded(set->radius.items[row] + iv_radius(factor) * size +
                           iv_magnitude(factor) * source->radius.items[source_row] +
                           roundoff(0) * (fabs(middle) * size + hc_fp_set_size(set, row)));
    if (radius < INFINITY)
        set->radius.items[row] = radius;
    else
        hc_fp_set_put_interval(set, row, HC_ENTIRE);
}

void hc_fp_set_map(HcSet *image, HcMatrix matrix, double divisor, const HcSet *source, size_t first) {
    size_t n = source->rows, length = source->columns - first;
    double *sizes = HC_NEW(double, 2 * n), *factors = sizes + n, rounding = roundoff(n + 1);
    const double **rows = HC_NEW(const double *, n), *radius = source->radius.items;
    for (size_t j = 0; j < n; j++)
        sizes[j] = padded(hc_fp_set_norm(set_row(source, j) + first, length));
    for (size_t i = 0; i < n; i++) {
        size_t count = 0;
        double error = 0;
        for (size_t j = 0; j < n; j++) {
            double entry = matrix.middle[i * n + j];
            error += matrix.error ? matrix.error[i * n + j] * (sizes[j] + radius[j]) : 0;
            if (entry != 0) {
                error += fabs(entry) * (radius[j] + rounding * sizes[j]);
                factors[count] = entry / divisor;
                rows[count++] = set_row(source, j) + first;
            }
        }
        combine(set_row(image, i) + first, length, factors, rows, count);
        image->radius.items[i] = padded(error / divisor);
    }
    free(sizes);
    free(rows);
}

void hc_fp_set_append(HcSet *set, const HcSet *other) {
    size_t first = other->basis->count, count = other->columns - first, at = hc_fp_set_add_columns(set, count);
    for (size_t i = 0; i < set->rows; i++) {
        memcpy(set_row(set, i) + at, set_row(other, i) + first, count * sizeof(double));
        set->radius.items[i] = add_up(set->radius.items[i], other->radius.items[i]);
    }
}

bool hc_fp_set_is_bounded(const HcSet *set) {
    double size =
        hc_fp_set_norm(set->entries.items, set->rows * set->columns) + hc_fp_set_norm(set->radius.items, set->rows);
    return size < 0x1p300;
}

static bool is_absorbed(double radius) {
    return radius > 0 && radius < INFINITY;
}

void hc_fp_set_absorb(HcSet *set) {
    size_t count = 0;
    for (size_t i = 0; i < set->rows; i++)
        count += is_absorbed(set->radius.items[i]);
    size_t column = hc_fp_set_add_columns(set, count);
    for (size_t i = 0; i < set->rows; i++)
        if (is_absorbed(set->radius.items[i])) {
            set_row(set, i)[column++] = set->radius.items[i];
            set->radius.items[i] = 0;
        }
}

typedef struct {
    double total, largest;
    uint32_t column;
} Weight;

/* Girard's measure of what boxing a column loses, largest first. */
static int by_loss(const void *left, const void *right) {
    const Weight *a = left, *b = right;
    double x = a->total - a->largest, y = b->total - b->largest;
    return x > y ? -1 : x < y ? 1 : (a->column > b->column) - (a->column < b->column);
}

/* Each row counts in units of its own free width, so that the choice does not depend on the model's units. */
static Weight *weigh_free_columns(const HcSet *set) {
    size_t first = set->basis->count, count = set->columns - first;
    Weight *weights = HC_NEW(Weight, count);
    for (size_t i = 0; i < set->rows; i++) {
        const double *entries = set_row(set, i) + first;
        double scale = 1 / padded(hc_fp_set_norm(entries, count) + set->radius.items[i]);
        for (size_t j = 0; j < count; j++) {
            double size = fabs(entries[j]) * scale;
            weights[j] = (Weight){weights[j].total + size, HC_MAX(weights[j].largest, size), first + j};
        }
    }
    hc_sort(weights, count, sizeof *weights, by_loss);
    return weights;
}

void hc_fp_set_reduce(HcSet *set, size_t most) {
    size_t first = set->basis->count, old = set->columns;
    if (old - first <= most)
        return;
    Weight *weights = weigh_free_columns(set);
    double *row = HC_NEW(double, old);
    set->columns = first + most;
    for (size_t i = 0; i < set->rows; i++) {
        memcpy(row, set->entries.items + i * old, old * sizeof *row);
        memcpy(set_row(set, i), row, first * sizeof *row);
        for (size_t j = 0; j < most; j++)
            set_row(set, i)[first + j] = row[weights[j].column];
        double boxed = set->radius.items[i];
        for (size_t j = most; j < old - first; j++)
            boxed += fabs(row[weights[j].column]);
        set->radius.items[i] = mul_up(boxed, 1 + roundoff(old + 2));
    }
    free(weights);
    free(row);
}
