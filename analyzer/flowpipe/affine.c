/* Affine flows without wrapping (after Girard, Le Guernic and Maler, 2006). With P = e^(Ah), the set after k steps is
 * P^k X + W + P W + ... + P^(k-1) W, where W is what the inputs can do in one step. Only the matrix is carried from
 * step to step, so no enclosure is ever mapped again. A last row, always 1, makes the flow linear.
 *
 * Rounding does not wrap either. If M_k is the computed power and R bounds one step's error, then
 * |P^k - M_k| z <= (|M_0| + ... + |M_(k-1)|) R max_j |P^j| z. A step costs one product of two matrices. */
#include "flow.h"

enum { EXPONENTIAL_TERMS = 28, INPUT_PIECES = 4 };

/* A set that the powers map, with max_j |P^j| applied to its sizes. */
typedef struct {
    HcSet set;
    double *peak;
} Operand;

struct HcAffine {
    const HcFlowMode *mode;
    size_t n;
    double step;
    double *memory;
    HcMatrix a, exponential;    /* the second error includes the rounding of a product by it */
    double *majorant;           /* at least e^(|A| h) */
    double *power, *power_sum;  /* M_k, and the sum of the earlier magnitudes */
    double *spare, *vectors[3]; /* scratch */
    HcBasis plain;
    Operand first, effect; /* X and W */
    HcSet inputs, mapped;
    bool worn; /* the rounding of the powers begins to show, so start again from the present set */
};

void hc_fp_affine_free(HcAffine *affine) {
    if (!affine)
        return;
    hc_fp_set_clear(&affine->first.set);
    hc_fp_set_clear(&affine->effect.set);
    hc_fp_set_clear(&affine->inputs);
    hc_fp_set_clear(&affine->mapped);
    hc_fp_basis_clear(&affine->plain);
    free(affine->memory);
    free(affine);
}

static HcAffine *affine_new(size_t n) {
    HcAffine *affine = HC_NEW(HcAffine, 1);
    double **matrices[] = {&affine->a.middle, &affine->a.error, &affine->exponential.middle, &affine->exponential.error,
                           &affine->majorant, &affine->power,   &affine->power_sum,          &affine->spare};
    double **vectors[] = {&affine->first.peak, &affine->effect.peak, &affine->vectors[0], &affine->vectors[1],
                          &affine->vectors[2]};
    double *next = affine->memory = HC_NEW(double, n *(n * HC_COUNT(matrices) + HC_COUNT(vectors)));
    for (size_t i = 0; i < HC_COUNT(matrices); i++, next += n * n)
        *matrices[i] = next;
    for (size_t i = 0; i < HC_COUNT(vectors); i++, next += n)
        *vectors[i] = next;
    affine->n = n;
    hc_fp_basis_init(&affine->plain, 0, 1);
    return affine;
}

/* result = scale * left * right, which may not be the result. */
static void multiply(double *result, double scale, const double *left, const double *right, size_t n) {
    double *factors = HC_NEW(double, n);
    const double **rows = HC_NEW(const double *, n);
    for (size_t i = 0; i < n; i++) {
        size_t count = 0;
        for (size_t j = 0; j < n; j++)
            if (fabs(left[i * n + j]) > 0x1p-900) { /* what is dropped counts as underflow */
                factors[count] = scale * left[i * n + j];
                rows[count++] = right + j * n;
            }
        hc_fp_set_combine(result + i * n, n, factors, rows, count);
    }
    free(factors);
    free(rows);
}

static void bound_product(double *result, const double *matrix, const double *vector, size_t n) {
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += fabs(matrix[i * n + j]) * vector[j];
        result[i] = padded(sum);
    }
}

static void make_identity(double *matrix, size_t n) {
    for (size_t i = 0; i < n * n; i++)
        matrix[i] = i % (n + 1) == 0;
}

static double largest_row(const double *matrix, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < n; i++)
        largest = fmax(largest, hc_fp_set_norm(matrix + i * n, n));
    return padded(largest);
}

/* Sums the series of e^(Ah) beside that of e^(|A|h), whose terms bound the errors of the first. What both leave out
 * is at most the last term times e^(|A|h). False when the step is too long for that argument. */
static bool exponentiate(HcAffine *affine) {
    size_t n = affine->n, size = n * n;
    double *bound = HC_NEW(double, 3 * size), *term = bound + size, *major = term + size, doubt = 0;
    HcMatrix sum = affine->exponential;
    for (size_t i = 0; i < size; i++) {
        bound[i] = add_up(fabs(affine->a.middle[i]), affine->a.error[i]);
        doubt = fmax(doubt, bound[i] > 0 ? affine->a.error[i] / bound[i] : 0);
        sum.middle[i] = sum.error[i] = affine->majorant[i] = 0;
    }
    make_identity(term, n);
    make_identity(major, n);
    for (size_t k = 0; k < EXPONENTIAL_TERMS; k++) {
        double relative = (double)k * (doubt + roundoff(n + 3)) + roundoff(EXPONENTIAL_TERMS + n);
        for (size_t i = 0; i < size; i++)
            sum.middle[i] += term[i], affine->majorant[i] += major[i], sum.error[i] += relative * major[i];
        multiply(affine->spare, affine->step / (double)(k + 1), affine->a.middle, term, n);
        memcpy(term, affine->spare, size * sizeof *term);
        multiply(affine->spare, affine->step / (double)(k + 1), bound, major, n);
        memcpy(major, affine->spare, size * sizeof *term);
    }
    double whole = 2 * largest_row(affine->majorant, n);
    bool converged = largest_row(major, n) * whole < 0x1p-70;
    for (size_t i = 0; i < n; i++) {
        double tail = 2 * hc_fp_set_norm(major + i * n, n) * whole;
        for (size_t j = i * n; j < (i + 1) * n; j++)
            sum.error[j] = padded(sum.error[j] + tail), affine->majorant[j] = padded(affine->majorant[j] + tail);
    }
    free(bound);
    return converged;
}

/* Fills series[1..] from series[0]. The last holds the remainder, e^(At) times the first term left out. */
static void expand(HcFlow *flow) {
    HcAffine *affine = flow->affine;
    HcSet *series = flow->series;
    flow->order = affine->n > 24 ? 8 + HC_MIN(flow->level, 4) : 14;
    for (size_t k = 1; k <= flow->order; k++) {
        hc_fp_set_shape(&series[k], series->basis, affine->n, series->columns);
        hc_fp_set_map(&series[k], affine->a, (double)k, &series[k - 1], 0);
    }
    HcSet *last = &series[flow->order];
    for (size_t i = 0; i < affine->n; i++)
        affine->vectors[0][i] = hc_fp_set_size(last, i) + last->radius.items[i];
    hc_fp_set_shape(last, series->basis, affine->n, series->columns);
    bound_product(last->radius.items, affine->majorant, affine->vectors[0], affine->n);
    flow->work += flow->order * (2 * affine->n * affine->n +
                                 (flow->mode->field.jacobian.count + 4 * affine->n) * series->columns / 4);
}

/* The series holds y(s) = e^(As) b for one input b u(s), |u| <= 1. On each piece of the step, y is a line and a
 * small rest, and the integral of each of the three against u has its own bound. */
static void add_input_effect(HcFlow *flow, size_t pieces) {
    HcAffine *affine = flow->affine;
    HcSet *effect = &affine->effect.set;
    double width = affine->step / (double)pieces;
    for (size_t piece = 0; piece < pieces; piece++) {
        size_t column = hc_fp_set_add_columns(effect, 2);
        double middle = ((double)piece + 0.5) * width;
        for (size_t i = 0; i < affine->n; i++) {
            double value = 0, slope = 0, rest = 0, curvature = 0, end = middle + width;
            for (size_t k = flow->order + 1; k-- > 0;) {
                double coefficient = set_row(&flow->series[k], i)[0];
                slope = slope * middle + value;
                value = value * middle + coefficient;
                rest = rest * end + flow->series[k].radius.items[i] + roundoff(64 * (k + 1)) * fabs(coefficient);
                curvature = k >= 2 ? curvature * end + (double)(k * (k - 1)) * fabs(coefficient) : curvature;
            }
            set_row(effect, i)[column] = value * width;
            set_row(effect, i)[column + 1] = slope * width * width / 4;
            effect->radius.items[i] = padded(effect->radius.items[i] + width * (rest + curvature * width * width / 24));
        }
    }
}

static void find_input_effect(HcFlow *flow) {
    HcAffine *affine = flow->affine;
    const HcVectorField *field = &flow->mode->field;
    hc_fp_set_shape(&affine->effect.set, &affine->plain, affine->n, 1);
    for (size_t slot = 0; slot < flow->system->slots; slot++) {
        double radius = flow->system->loose[slot] ? iv_radius(flow->box.items[slot]) : 0;
        bool read = false;
        hc_fp_set_shape(flow->series, &affine->plain, affine->n, 1);
        for (size_t i = 0; i < field->jacobian.count && radius > 0; i++) {
            const HcPartial *partial = &field->jacobian.items[i];
            if (partial->slot == slot)
                hc_fp_set_put_interval(
                    flow->series, partial->row,
                    hc_fp_iv_multiply(field->tape.nodes.items[partial->node].offset, iv_point(radius)));
            read |= partial->slot == slot;
        }
        if (read) {
            expand(flow);
            add_input_effect(flow, INPUT_PIECES << HC_MIN(flow->level, 2));
        }
    }
}

/* Reads the matrix, with each input at its middle. Returns whether it differs from the last one. */
static bool read_matrix(HcFlow *flow) {
    HcAffine *affine = flow->affine;
    const HcVectorField *field = &flow->mode->field;
    size_t n = affine->n, slots = flow->system->slots;
    HcInterval *origin = HC_NEW(HcInterval, slots + n + n * n), *offsets = origin + slots, *entries = offsets + n;
    for (size_t i = 0; i < slots; i++)
        origin[i] = iv_point(flow->system->loose[i] ? iv_middle(flow->box.items[i]) : 0);
    hc_fp_flow_velocity(flow, origin, offsets);
    for (size_t i = 0; i + 1 < n; i++)
        entries[i * n + n - 1] = offsets[i];
    HC_EACH (partial, field->jacobian)
        if (!flow->system->loose[partial->slot])
            entries[partial->row * n + partial->slot] = field->tape.nodes.items[partial->node].offset;
    bool changed = affine->mode != flow->mode;
    for (size_t i = 0; i < n * n; i++) {
        changed |= affine->a.middle[i] != iv_middle(entries[i]) || affine->a.error[i] != iv_radius(entries[i]);
        affine->a.middle[i] = iv_middle(entries[i]);
        affine->a.error[i] = iv_radius(entries[i]);
    }
    free(origin);
    return changed;
}

/* A step has few digits, so that its multiples and its pieces are exact. */
static const char *prepare(HcFlow *flow) {
    HcAffine *affine = flow->affine = flow->affine ? flow->affine : affine_new(flow->system->rows + 1);
    if (read_matrix(flow)) {
        affine->mode = NULL;
        double longest = hc_fp_flow_longest_step(flow) / (flow->mode->field.driven ? 16 << HC_MIN(flow->level, 3) : 1);
        int exponent;
        double digits = frexp(fmin(longest, 1 / hc_fp_flow_stiffness(affine->a.middle, affine->n)), &exponent);
        affine->step = ldexp(floor(digits * 8) / 8, exponent);
        for (int tries = 0; !exponentiate(affine); tries++, affine->step /= 2)
            if (tries == 16)
                return HC_FLOW_UNDEFINED;
        affine->mode = flow->mode;
        flow->work += EXPONENTIAL_TERMS * affine->n * affine->n * (8 + affine->n / 4);
    }
    find_input_effect(flow);
    return hc_fp_set_is_bounded(&affine->effect.set) ? NULL : HC_FLOW_UNDEFINED;
}

static void restart(HcFlow *flow) {
    HcAffine *affine = flow->affine;
    size_t n = affine->n;
    hc_fp_flow_carry(flow);
    HcSet *first = &affine->first.set;
    hc_fp_set_shape(first, flow->state.basis, n, flow->state.columns);
    memcpy(first->entries.items, flow->state.entries.items, (n - 1) * first->columns * sizeof(double));
    memcpy(first->radius.items, flow->state.radius.items, (n - 1) * sizeof(double));
    set_row(first, n - 1)[0] = 1;
    hc_fp_set_shape(&affine->inputs, &affine->plain, n, 1);
    make_identity(affine->power, n);
    memset(affine->power_sum, 0, n * n * sizeof(double));
    memset(affine->first.peak, 0, n * sizeof(double));
    memset(affine->effect.peak, 0, n * sizeof(double));
    affine->worn = false;
}

/* image = P^k operand. */
static void map_by_power(HcAffine *affine, Operand *operand, HcSet *image) {
    size_t n = affine->n;
    double *drift = affine->vectors[0], *sizes = affine->vectors[1], *reach = affine->vectors[2], worst = 0, scale = 0;
    hc_fp_set_shape(image, operand->set.basis, n, operand->set.columns);
    hc_fp_set_map(image, (HcMatrix){affine->power}, 1, &operand->set, 0);
    bound_product(reach, affine->exponential.error, operand->peak, n);
    bound_product(drift, affine->power_sum, reach, n);
    for (size_t i = 0; i < n; i++)
        sizes[i] = hc_fp_set_size(&operand->set, i) + operand->set.radius.items[i];
    bound_product(reach, affine->power, sizes, n);
    for (size_t i = 0; i < n; i++) {
        image->radius.items[i] = padded(image->radius.items[i] + drift[i]);
        operand->peak[i] = fmax(operand->peak[i], padded(reach[i] + drift[i]));
        worst = fmax(worst, drift[i]);
        scale = fmax(scale, operand->peak[i]);
    }
    affine->worn |= worst > 0x1p-20 * scale;
}

/* The inputs are centred on 0, so their effect only grows, and that of the step's end holds throughout it. */
static void accumulate_inputs(HcFlow *flow) {
    HcAffine *affine = flow->affine;
    size_t limit = hc_fp_flow_column_limit(flow);
    map_by_power(affine, &affine->effect, &affine->mapped);
    hc_fp_set_append(&affine->inputs, &affine->mapped);
    if (affine->inputs.columns > limit)
        hc_fp_set_reduce(&affine->inputs, limit / 2);
    flow->inputs = &affine->inputs;
}

const char *hc_fp_affine_step(HcFlow *flow) {
    const char *failure = flow->length == 0 ? prepare(flow) : NULL;
    HcAffine *affine = flow->affine;
    if (!failure && (flow->length == 0 || affine->worn))
        restart(flow);
    if (failure || !hc_fp_set_is_bounded(&affine->first.set))
        return failure ? failure : HC_FLOW_BLOWS_UP;
    size_t n = affine->n;
    map_by_power(affine, &affine->first, flow->series);
    expand(flow);
    if (affine->effect.set.columns > 1)
        accumulate_inputs(flow);
    for (size_t i = 0; i < n * n; i++)
        affine->power_sum[i] = (affine->power_sum[i] + fabs(affine->power[i])) * (1 + 2 * DBL_EPSILON);
    multiply(affine->spare, 1, affine->power, affine->exponential.middle, n);
    memcpy(affine->power, affine->spare, n * n * sizeof(double));
    flow->length = affine->step;
    flow->work += n * n * (12 + (n + flow->series->columns) / 6);
    return NULL;
}
