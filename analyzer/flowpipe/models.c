/* The recurrences of tape_run.c over Taylor models. A product costs one pass over the basis's table. */
#include "models.h"

enum { SPARES = 3 };

static double *model_at(const HcModels *models, size_t order, size_t node) {
    return models->memory.items + (SPARES + order * models->nodes + node) * models->stride;
}

static double *spare(const HcModels *models, size_t index) {
    return memset(models->memory.items + index * models->stride, 0, models->stride * sizeof(double));
}

static double size_of(const HcModels *models, const double *model) {
    return hc_fp_set_norm(model + models->basis->count + 1, models->basis->degree + 1);
}

/* Call this once a model is complete. */
static void measure(const HcModels *models, double *model) {
    const HcBasis *basis = models->basis;
    model[basis->count] = padded(model[basis->count]);
    for (size_t d = 0; d <= basis->degree; d++)
        model[basis->count + 1 + d] = hc_fp_set_norm(model + basis->below[d], basis->below[d + 1] - basis->below[d]);
}

/* `terms` is how many summands the result has in all. */
static void add_scaled(const HcModels *models, double *result, HcInterval factor, const double *a, size_t terms) {
    size_t count = models->basis->count;
    double middle = iv_middle(factor), size = size_of(models, a);
    hc_fp_set_combine(result, count, (double[]){1, middle}, (const double *[]){result, a}, 2);
    result[count] += iv_magnitude(factor) * (a[count] + roundoff(terms) * size) + iv_radius(factor) * size;
}

static void add_constant(const HcModels *models, double *result, HcInterval value) {
    value = iv_add(value, iv_point(result[0]));
    result[0] = iv_middle(value);
    result[models->basis->count] += iv_radius(value);
}

static void add_product(HcModels *models, double *result, double weight, const double *a, const double *b,
                        size_t terms) {
    const HcBasis *basis = models->basis;
    const uint32_t *targets = basis->products.items;
    const double *a_sizes = a + basis->count + 1, *b_sizes = b + basis->count + 1;
    double truncated = 0, beyond = 0;
    for (size_t d = 0; d <= basis->degree; d++) {
        size_t length = basis->below[basis->degree - d + 1];
        for (size_t i = basis->below[d]; i < basis->below[d + 1]; i++, targets += length) {
            double factor = weight * a[i];
            for (size_t j = 0; factor != 0 && j < length; j++)
                result[targets[j]] += factor * b[j];
        }
        truncated += a_sizes[d] * beyond;
        beyond += b_sizes[basis->degree - d];
    }
    double a_size = size_of(models, a), a_error = a[basis->count], b_error = b[basis->count];
    result[basis->count] += weight * (truncated + a_error * (beyond + b_error) + a_size * b_error +
                                      roundoff(terms * basis->count + 3) * a_size * beyond);
    models->products += basis->products.count + 40;
}

/* A smooth function of a model: its Taylor polynomial about the constant term, by Horner's rule, with the last
 * coefficient taken over the model's whole range. */
static void compose(HcModels *models, double *result, HcNodeKind kind, const double *a) {
    size_t degree = models->basis->symbols == 0 ? 0 : kind == HC_NODE_ATAN ? 1 : models->basis->degree;
    double *offset = memcpy(spare(models, 0), a, models->stride * sizeof *a);
    offset[0] = 0;
    measure(models, offset);
    HcInterval range = iv_widen(iv_point(a[0]), padded(size_of(models, offset) + offset[models->basis->count]));
    double *sum = spare(models, 1);
    add_constant(models, sum, hc_fp_tape_coefficient(kind, degree + 1, range));
    for (size_t k = degree + 1, turn = 2; k-- > 0; turn = 3 - turn) {
        measure(models, sum);
        double *next = k ? spare(models, turn) : result;
        add_product(models, next, 1, sum, offset, 1);
        add_constant(models, next, hc_fp_tape_coefficient(kind, k, iv_point(a[0])));
        sum = next;
    }
    models->products += 1000 * degree;
}

static void compute_node(HcModels *models, const HcTape *tape, size_t index, size_t order, const HcInterval *values) {
    const HcNode *node = &tape->nodes.items[index];
    double *result = model_at(models, order, index);
    switch (node->kind) {
    case HC_NODE_SUM:
        for (const HcSummand *summand = tape->summands.items + node->a, *end = summand + node->b; summand < end;
             summand++)
            add_scaled(models, result, summand->factor, model_at(models, order, summand->node), node->b);
        add_constant(models, result, order ? iv_point(0) : node->offset);
        break;
    case HC_NODE_PRODUCT:
        for (size_t j = 0; j <= order; j++)
            add_product(models, result, 1, model_at(models, j, node->a), model_at(models, order - j, node->b),
                        order + 1);
        break;
    case HC_NODE_SQUARE:
        for (size_t j = 0; 2 * j <= order; j++)
            add_product(models, result, 2 * j == order ? 1 : 2, model_at(models, j, node->a),
                        model_at(models, order - j, node->a), order + 1);
        break;
    case HC_NODE_MAX:
    case HC_NODE_SELECT:
    case HC_NODE_FLOOR: {
        uint32_t branch = node->kind == HC_NODE_FLOOR ? HC_NONE : hc_fp_tape_branch(node, values);
        if (branch != HC_NONE)
            memcpy(result, model_at(models, order, branch), models->stride * sizeof *result);
        else if (order == 0) /* the caller has checked that such a node is constant, or unused */
            add_constant(models, result, values[index]);
        break;
    }
    default:
        if (order == 0)
            compose(models, result, node->kind, model_at(models, 0, node->a));
        for (size_t j = 1; j <= order; j++)
            add_product(models, result, (double)j / (double)order, model_at(models, j, node->a),
                        model_at(models, order - j, node->c), order);
    }
}

static void load_slot(const HcModels *models, double *result, const HcSet *set, size_t slot, double error) {
    memcpy(result, set_row(set, slot), models->basis->count * sizeof *result);
    result[models->basis->count] = error;
}

void hc_fp_models_expand(HcModels *models, const HcSystem *system, const HcVectorField *field, const HcInterval *values,
                         const HcInterval *box, HcSet *series, size_t order) {
    const HcBasis *basis = models->basis = series->basis;
    models->stride = basis->count + basis->degree + 2;
    models->nodes = field->flow_nodes;
    size_t length = (SPARES + order * models->nodes) * models->stride;
    HC_RESERVE(models->memory, length + system->rows);
    double *errors = (double *)memset(models->memory.items, 0, (length + system->rows) * sizeof(double)) + length;
    for (size_t k = 0; k < order; k++) {
        for (size_t i = 0; i < models->nodes; i++) {
            const HcNode *node = &field->tape.nodes.items[i];
            if (node->kind != HC_NODE_SLOT)
                compute_node(models, &field->tape, i, k, values);
            else if (!system->loose[node->a])
                load_slot(models, model_at(models, k, i), &series[k], node->a, errors[node->a]);
            else if (k == 0)
                model_at(models, k, i)[0] = iv_middle(box[node->a]);
            measure(models, model_at(models, k, i));
        }
        for (size_t i = 0; i < system->rows; i++) {
            const double *derivative = model_at(models, k, field->roots[i]);
            for (size_t j = 0; j < basis->count; j++)
                set_row(&series[k + 1], i)[j] = derivative[j] / (double)(k + 1);
            errors[i] =
                padded((derivative[basis->count] + roundoff(0) * size_of(models, derivative)) / (double)(k + 1));
            series[k + 1].radius.items[i] = add_up(series[k + 1].radius.items[i], errors[i]);
        }
    }
}
