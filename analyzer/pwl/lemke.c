/* The linear complementarity problem on the unit box, by Lemke's method.
 *
 * With s measured from the corner nearest to the present values, and v the multipliers of its upper bounds, the
 * problem is 0 <= s ⊥ v - residual(s) >= 0 and 0 <= v ⊥ 1 - s >= 0. The artificial variable covers the first rows only,
 * so s never leaves the box, and the path cannot end on a ray. The lexicographic rule keeps it from cycling.
 * Cost: count^2 for each pivot. */
#include "engine.h"

#include <math.h>

static const double NEGLIGIBLE = 1e-13;

/* Columns: the slacks, then s and v, the artificial variable, and the right-hand side. */
typedef struct {
    size_t rows, width;
    double *cells;
    size_t *basis;
} Tableau;

static double *row_at(const Tableau *tableau, size_t row) {
    return tableau->cells + row * tableau->width;
}

static void pivot(Tableau *tableau, size_t row, size_t column) {
    double *chosen = row_at(tableau, row), divisor = chosen[column];
    for (size_t j = 0; j < tableau->width; j++)
        chosen[j] /= divisor;
    for (size_t i = 0; i < tableau->rows; i++) {
        double *other = row_at(tableau, i), factor = other[column];
        for (size_t j = 0; i != row && factor != 0 && j < tableau->width; j++)
            other[j] -= factor * chosen[j];
    }
    tableau->basis[row] = column;
}

static bool blocks_sooner(const Tableau *tableau, size_t a, size_t b, size_t column) {
    const double *x = row_at(tableau, a), *y = row_at(tableau, b);
    for (size_t k = 0; k <= tableau->rows; k++) {
        size_t j = k ? k - 1 : tableau->width - 1;
        double difference = x[j] / fabs(x[column]) - y[j] / fabs(y[column]);
        if (fabs(difference) > NEGLIGIBLE / 10)
            return difference < 0;
    }
    return false;
}

/* Among the rows whose entry has this sign; `rows` when there is none. */
static size_t blocking_row(const Tableau *tableau, size_t column, int sign) {
    size_t best = tableau->rows;
    for (size_t i = 0; i < tableau->rows; i++)
        if (sign * row_at(tableau, i)[column] > NEGLIGIBLE &&
            (best == tableau->rows || blocks_sooner(tableau, i, best, column)))
            best = i;
    return best;
}

static bool follow_path(Tableau *tableau) {
    size_t artificial = 2 * tableau->rows, column = artificial, row = blocking_row(tableau, column, -1);
    if (row_at(tableau, row)[artificial + 1] >= 0)
        return true;
    for (size_t pivots = 0; row < tableau->rows && pivots < 100 * tableau->rows; pivots++) {
        size_t leaving = tableau->basis[row];
        pivot(tableau, row, column);
        if (leaving == artificial)
            return true;
        column = (leaving + tableau->rows) % artificial;
        row = blocking_row(tableau, column, 1);
    }
    return false;
}

bool hc_pwl_lemke(size_t count, const double *residuals, const double *jacobian, double *values) {
    Tableau tableau = {2 * count, 4 * count + 2, HC_NEW(double, 2 * count * (4 * count + 2)),
                       HC_NEW(size_t, 2 * count)};
    for (size_t i = 0; i < count; i++) {
        double *row = row_at(&tableau, i), *bound = row_at(&tableau, count + i), sign = values[i] > 0.5 ? -1 : 1;
        row[4 * count + 1] = -sign * residuals[i];
        for (size_t j = 0; j < count; j++) {
            row[2 * count + j] = sign * jacobian[i * count + j] * (values[j] > 0.5 ? -1 : 1);
            row[4 * count + 1] -= sign * jacobian[i * count + j] * ((values[j] > 0.5) - values[j]);
        }
        row[i] = bound[count + i] = bound[2 * count + i] = bound[4 * count + 1] = 1;
        row[3 * count + i] = row[4 * count] = -1;
        tableau.basis[i] = i;
        tableau.basis[count + i] = count + i;
    }
    bool solved = follow_path(&tableau);
    for (size_t j = 0; solved && j < count; j++) {
        double distance = 0;
        for (size_t i = 0; i < tableau.rows; i++)
            distance = tableau.basis[i] == 2 * count + j ? row_at(&tableau, i)[4 * count + 1] : distance;
        distance = distance < NEGLIGIBLE ? 0 : distance > 1 - NEGLIGIBLE ? 1 : distance;
        values[j] = values[j] > 0.5 ? 1 - distance : distance;
    }
    free(tableau.cells);
    free(tableau.basis);
    return solved;
}
