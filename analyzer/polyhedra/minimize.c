/* Removing what is redundant on the growing side of a cone, told here for constraints.
 *
 * Idea: with minimal generators at hand, an inequality that every ray lies on is an equality, and one is redundant
 * when the rays on it all lie on another. Gaussian elimination keeps the equalities independent.
 * Cost: a transposition, and a subset test for each pair of inequalities. */
#include "cone.h"

static HcIncidence transposed(const HcIncidence *matrix, size_t rows, size_t columns) {
    HcIncidence result = {.stride = rows / 64 + 1};
    result.capacity = columns * result.stride;
    result.words = HC_NEW(uint64_t, result.capacity);
    for (size_t row = 0; row < rows; row++)
        for (size_t word = 0; word < matrix->stride; word++)
            for (uint64_t bits = hc_incidence_row(matrix, row)[word]; bits; bits &= bits - 1)
                hc_incidence_row(&result, 64 * word + __builtin_ctzll(bits))[row / 64] |= (uint64_t)1 << row % 64;
    return result;
}

/* Clears the pivot's column in the other rows, adding only multiples of the pivot. */
static void eliminate(HcRows *rows, const HcRow *pivot, size_t column) {
    HC_EACH (row, *rows)
        if (*row != pivot && hc_row_sign_at(*row, column))
            hc_row_replace(row, hc_row_combine(pivot->at + column, *row, (*row)->at + column, pivot));
}

/* Reduces every row by the equalities, which also keeps the numbers small. */
static void reduce(HcSide *side) {
    size_t kept = 0;
    HC_EACH (row, side->linear) {
        size_t column = (*row)->length;
        while (column > 0 && !(*row)->at[column - 1])
            column--;
        if (column-- == 0)
            continue;
        if (hc_row_sign_at(*row, column) < 0)
            hc_row_replace(row, hc_row_negated(*row));
        eliminate(&side->linear, *row, column);
        eliminate(&side->conic, *row, column);
    }
    HC_EACH (row, side->linear) {
        if ((*row)->bits)
            side->linear.items[kept++] = *row;
        else
            hc_row_release(*row);
    }
    side->linear.count = kept;
}

/* `counts` is HC_NONE for a row that is gone. */
static bool is_redundant(const HcIncidence *matrix, const uint32_t *counts, size_t rows, size_t row) {
    const uint64_t *bits = hc_incidence_row(matrix, row);
    for (size_t i = 0; i < rows; i++)
        if (counts[i] >= counts[row] && counts[i] != HC_NONE && i != row &&
            hc_bits_within(bits, hc_incidence_row(matrix, i), matrix->stride))
            return true;
    return false;
}

/* `matrix` has a row for each inequality, and loses the same ones. */
static void drop_redundant(HcCone *cone, HcIncidence *matrix) {
    HcSide *side = &cone->sides[cone->growing], *other = &cone->sides[!cone->growing];
    size_t rows = side->conic.count, kept = 0, equalities = side->linear.count;
    HC_RESERVE(cone->meter->counts, rows);
    uint32_t *counts = cone->meter->counts.items;
    for (size_t i = 0; i < rows; i++) {
        counts[i] = hc_bits_shared(hc_incidence_row(matrix, i), hc_incidence_row(matrix, i), matrix->stride);
        if (counts[i] == other->conic.count) {
            HC_PUSH(side->linear, hc_row_share(side->conic.items[i]));
            counts[i] = HC_NONE;
        }
    }
    if (side->linear.count > equalities)
        reduce(side);
    long facet = (long)cone->width - (long)(side->linear.count + other->linear.count) - 1;
    for (size_t i = 0; i < rows && hc_meter_charge(cone->meter, 2 * rows); i++)
        if (counts[i] != HC_NONE && (counts[i] < facet || is_redundant(matrix, counts, rows, i)))
            counts[i] = HC_NONE;
    for (size_t i = 0; i < rows; i++) {
        if (counts[i] == HC_NONE) {
            hc_row_release(side->conic.items[i]);
            continue;
        }
        memmove(hc_incidence_row(matrix, kept), hc_incidence_row(matrix, i), matrix->stride * sizeof(uint64_t));
        side->conic.items[kept++] = side->conic.items[i];
    }
    side->conic.count = kept;
}

/* Leaves the other side growing, which is as good once both are minimal. */
static void flip(HcCone *cone) {
    size_t rows = cone->sides[!cone->growing].conic.count, columns = cone->sides[cone->growing].conic.count;
    HcIncidence matrix = transposed(&cone->incidence, rows, columns);
    hc_meter_charge(cone->meter, 128 + rows * HC_MIN(columns, 2 * cone->width));
    if (!cone->minimal)
        drop_redundant(cone, &matrix);
    free(cone->incidence.words);
    cone->incidence = matrix;
    cone->growing = !cone->growing;
    cone->minimal = true;
}

void hc_cone_minimize(HcCone *cone) {
    if (!cone->minimal)
        flip(cone);
}

void hc_cone_turn(HcCone *cone, HcSideName side) {
    hc_cone_minimize(cone);
    if (cone->growing != side)
        flip(cone);
}
