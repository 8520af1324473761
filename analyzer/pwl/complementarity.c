/* The mixed complementarity problem for the thresholds in play, by the Newton-Josephy method.
 *
 * Idea: the state is eliminated, which leaves one row for each step. Rows are split into strongly connected blocks,
 * most of them single rows. Each iteration linearises a block and solves the linear problem: first with the steps
 * that are at a bound left there, and if that fails by Lemke's method.
 * Invariant: "solved" is only said after the nonlinear conditions were checked at the values returned. */
#include "engine.h"

#include <math.h>

enum { MAX_ITERATIONS = 40, MAX_RESTARTS = 60 };

/* A block's linearisation, in the problem's scratch memory. Residuals are relative to their sizes. */
typedef struct {
    size_t count;
    double *values, *residuals, *jacobian, *change, *matrix;
} Linear;

void hc_pwl_problem_init(HcPwlProblem *problem, const HcPwl *pwl, double *values) {
    *problem = (HcPwlProblem){pwl, values, .row_of = hc_alloc_none(pwl->steps.count)};
}

void hc_pwl_problem_clear(HcPwlProblem *problem) {
    free(problem->rows.items);
    free(problem->row_of);
    free(problem->first.items);
    free(problem->targets.items);
    free(problem->blocks.items);
    free(problem->work.items);
}

void hc_pwl_problem_reset(HcPwlProblem *problem) {
    HC_EACH (row, problem->rows)
        problem->row_of[row->step] = HC_NONE;
    problem->rows.count = 0;
}

static const HcPwlAxis *axis_of(const HcPwlProblem *problem, uint32_t step) {
    return &problem->pwl->axes.items[problem->pwl->steps.items[step].axis];
}

double hc_pwl_derivative_size(const HcPwlAxis *axis, double x) {
    double size = 0;
    HC_EACH (product, axis->products)
        size += fabs(product->coefficient.value * (product->decay ? x : 1));
    return size;
}

double hc_pwl_product_value(const HcPwlProduct *product, const double *values, const HcPwlLiteral *skipped) {
    double value = product->coefficient.value;
    HC_EACH (literal, product->literals)
        if (literal != skipped)
            value *= literal->below ? 1 - values[literal->step] : values[literal->step];
    return value;
}

void hc_pwl_add_row(HcPwlProblem *problem, uint32_t step, double offset, double scale, double at) {
    double size = scale * hc_pwl_derivative_size(axis_of(problem, step), at);
    size += offset == 0 ? 0 : fabs(offset) + fabs(at) / 100; /* an offset carries the rounding of the state */
    problem->row_of[step] = problem->rows.count;
    HC_PUSH(problem->rows, {step, offset, scale, at, size > 0 ? size : 1});
}

static bool is_switched_off(const HcPwlProblem *problem, const HcPwlProduct *product) {
    HC_EACH (literal, product->literals)
        if (problem->row_of[literal->step] == HC_NONE && problem->values[literal->step] == literal->below)
            return true;
    return false;
}

static int row_order(const void *a, const void *b) {
    const HcPwlRow *x = a, *y = b;
    return x->block != y->block ? (x->block > y->block) - (x->block < y->block)
                                : (x->step > y->step) - (x->step < y->step);
}

void hc_pwl_order_rows(HcPwlProblem *problem) {
    if (problem->rows.count < 2)
        return;
    problem->first.count = problem->targets.count = 0;
    HC_EACH (row, problem->rows) {
        HC_PUSH(problem->first, problem->targets.count);
        HC_EACH (product, axis_of(problem, row->step)->products)
            HC_EACH (literal, product->literals)
                if (problem->row_of[literal->step] != HC_NONE && !is_switched_off(problem, product))
                    HC_PUSH(problem->targets, problem->row_of[literal->step]);
    }
    HC_PUSH(problem->first, problem->targets.count);
    HC_RESERVE(problem->blocks, problem->rows.count);
    hc_pwl_components(problem->rows.count, problem->first.items, problem->targets.items, problem->blocks.items);
    for (size_t i = 0; i < problem->rows.count; i++)
        problem->rows.items[i].block = problem->blocks.items[i];
    hc_sort(problem->rows.items, problem->rows.count, sizeof(HcPwlRow), row_order);
    for (size_t i = 0; i < problem->rows.count; i++)
        problem->row_of[problem->rows.items[i].step] = i;
}

HcPwlBlock hc_pwl_block_at(const HcPwlProblem *problem, size_t first) {
    size_t end = first;
    while (end < problem->rows.count && problem->rows.items[end].block == problem->rows.items[first].block)
        end++;
    return (HcPwlBlock){first, end - first};
}

static double residual(const HcPwlProblem *problem, const HcPwlRow *row) {
    double derivative = 0;
    HC_EACH (product, axis_of(problem, row->step)->products)
        derivative += hc_pwl_product_value(product, problem->values, NULL) * (product->decay ? -row->at : 1);
    return (row->offset + row->scale * derivative) / row->size;
}

int hc_pwl_row_side(const HcPwlProblem *problem, const HcPwlRow *row) {
    double value = residual(problem, row);
    return (value > HC_PWL_TOLERANCE) - (value < -HC_PWL_TOLERANCE);
}

static Linear linearise(HcPwlProblem *problem, HcPwlBlock block) {
    size_t n = block.count;
    HC_RESERVE(problem->work, n * (2 * n + 4));
    double *work = memset(problem->work.items, 0, n * (2 * n + 4) * sizeof(double));
    Linear linear = {n, work, work + n, work + 3 * n, work + 2 * n, work + n * (n + 3)};
    for (size_t i = 0; i < n; i++) {
        const HcPwlRow *row = &problem->rows.items[block.first + i];
        linear.values[i] = problem->values[row->step];
        linear.residuals[i] = residual(problem, row);
        HC_EACH (product, axis_of(problem, row->step)->products)
            HC_EACH (literal, product->literals) {
                size_t j = (size_t)problem->row_of[literal->step] - block.first;
                if (j < n)
                    linear.jacobian[i * n + j] += hc_pwl_product_value(product, problem->values, literal) * row->scale /
                                                  row->size * (product->decay ? -row->at : 1) *
                                                  (literal->below ? -1 : 1);
            }
    }
    return linear;
}

static bool is_met(double value, double residual) {
    return value >= 0 && value <= 1 && (residual <= HC_PWL_TOLERANCE || value == 1) &&
           (residual >= -HC_PWL_TOLERANCE || value == 0);
}

static bool is_solved(const Linear *linear) {
    for (size_t i = 0; i < linear->count; i++)
        if (!is_met(linear->values[i], linear->residuals[i]))
            return false;
    return true;
}

/* Gauss-Jordan elimination on `matrix`, into `change`. An unknown without a pivot stays; false if there is one. */
static bool eliminate(Linear *linear) {
    size_t n = linear->count, width = n + 1, rank = 0;
    double *m = linear->matrix;
    for (size_t column = 0; column < n; column++) {
        size_t best = rank;
        for (size_t i = rank; i < n; i++)
            best = fabs(m[i * width + column]) > fabs(m[best * width + column]) ? i : best;
        double divisor = m[best * width + column];
        linear->change[column] = fabs(divisor) > HC_PWL_TOLERANCE;
        if (linear->change[column] == 0)
            continue;
        for (size_t j = column; j < width; j++) {
            double cell = m[best * width + j] / divisor;
            m[best * width + j] = m[rank * width + j];
            m[rank * width + j] = cell;
        }
        for (size_t i = 0; i < n; i++)
            for (size_t j = width; i != rank && j-- > column;)
                m[i * width + j] -= m[i * width + column] * m[rank * width + j];
        rank++;
    }
    for (size_t column = 0, row = 0; column < n; column++)
        linear->change[column] = linear->change[column] != 0 ? m[row++ * width + n] : 0;
    return rank == n;
}

/* Makes row i of the system say that its step stays, or else that its residual becomes 0. */
static void set_equation(Linear *linear, size_t i, bool stays) {
    size_t n = linear->count;
    for (size_t j = 0; j < n; j++)
        linear->matrix[i * (n + 1) + j] = stays ? i == j : linear->jacobian[i * n + j];
    linear->matrix[i * (n + 1) + n] = stays ? 0 : -linear->residuals[i];
}

/* Takes rounding off a value at a bound. */
static double tidy(double value) {
    return fabs(value) < 1e-14 ? 0 : fabs(value - 1) < 1e-14 ? 1 : value;
}

static bool solve_linear(Linear *linear) {
    size_t n = linear->count;
    for (size_t i = 0; i < n; i++)
        set_equation(linear, i,
                     (linear->values[i] == 0 || linear->values[i] == 1) &&
                         is_met(linear->values[i], linear->residuals[i]));
    eliminate(linear);
    for (size_t i = 0; i < n; i++) {
        double predicted = linear->residuals[i];
        for (size_t j = 0; j < n; j++)
            predicted += linear->jacobian[i * n + j] * linear->change[j];
        if (!is_met(tidy(linear->values[i] + linear->change[i]), predicted))
            return hc_pwl_lemke(n, linear->residuals, linear->jacobian, linear->values);
    }
    for (size_t i = 0; i < n; i++)
        linear->values[i] = tidy(linear->values[i] + linear->change[i]);
    return true;
}

static double *value_at(HcPwlProblem *problem, HcPwlBlock block, size_t i) {
    return &problem->values[problem->rows.items[block.first + i].step];
}

/* A solution always exists, but the iteration can cycle. It then starts again from points spread over the box, with
 * its first steps shortened. */
bool hc_pwl_solve_block(HcPwlProblem *problem, HcPwlBlock block) {
    uint64_t spread = 0;
    for (int attempt = 0; attempt < MAX_RESTARTS; attempt++) {
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            Linear linear = linearise(problem, block);
            if (is_solved(&linear))
                return true;
            if (!solve_linear(&linear))
                break;
            bool damped = attempt % 2 && iteration < MAX_ITERATIONS / 2;
            for (size_t i = 0; i < block.count; i++)
                *value_at(problem, block, i) =
                    damped ? (*value_at(problem, block, i) + linear.values[i]) / 2 : linear.values[i];
        }
        for (size_t i = 0; i < block.count; i++) {
            spread = spread * 6364136223846793005U + 1442695040888963407U;
            *value_at(problem, block, i) = (double)(spread >> 11) * 0x1p-53;
        }
    }
    return false;
}

bool hc_pwl_solve_pattern(HcPwlProblem *problem, HcPwlBlock block, bool *loose) {
    uint64_t fixed = 0;
    for (size_t i = 0; i < block.count; i++)
        fixed |= (uint64_t)(*value_at(problem, block, i) == 0 || *value_at(problem, block, i) == 1) << i;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        Linear linear = linearise(problem, block);
        double error = 0, moved = 0;
        for (size_t i = 0; i < block.count; i++) {
            set_equation(&linear, i, fixed >> i & 1);
            error = fixed >> i & 1 ? error : fmax(error, fabs(linear.residuals[i]));
        }
        *loose = !eliminate(&linear);
        if (error <= HC_PWL_TOLERANCE)
            return is_solved(&linear);
        for (size_t i = 0; i < block.count; i++) {
            *value_at(problem, block, i) = tidy(linear.values[i] + linear.change[i]);
            moved = fmax(moved, fabs(linear.change[i]));
        }
        if (moved < 1e-16 || moved > 1e6)
            break;
    }
    return false;
}
