/* One step of the double description method (Motzkin, Chernikova), told here for a new constraint.
 *
 * Idea: if the constraint cuts a line, that line absorbs it. Otherwise the rays below it go, and each edge from a ray
 * above to a ray below gives a new ray on it. Two rays span an edge when no third lies on all constraints they share.
 * Invariant: the generators are minimal, and `incidence` says which inequalities each ray lies on.
 * Cost: a product for each ray, and a few word operations for each pair of rays on opposite sides. */
#include "cone.h"

enum { POLL_INTERVAL = 1 << 20, ROW_OVERHEAD = 8, LARGE_FACTOR = 8 };

void hc_meter_clear(HcMeter *meter) {
    HC_EACH (product, meter->products)
        fmpz_clear(product);
    free(meter->products.items);
    free(meter->above.items);
    free(meter->below.items);
    free(meter->counts.items);
    free(meter->bits.items);
    *meter = (HcMeter){0};
}

bool hc_meter_charge(HcMeter *meter, uint64_t work) {
    meter->work += work;
    if (meter->work >= meter->next_poll) {
        meter->next_poll = meter->work + POLL_INTERVAL;
        meter->failed |= meter->max_work && meter->work > meter->max_work;
        meter->failed |= meter->context && hc_should_stop(meter->context);
    }
    return !meter->failed;
}

void hc_cone_init(HcCone *cone, HcMeter *meter, size_t width, HcSideName side) {
    *cone = (HcCone){.meter = meter, .width = width, .growing = side, .minimal = true, .incidence.stride = 1};
    for (size_t i = 0; i < width; i++)
        HC_PUSH(cone->sides[!side].linear, hc_row_unit(width, i, 1));
    hc_meter_charge(meter, width * (width + ROW_OVERHEAD));
}

void hc_cone_copy(HcCone *copy, const HcCone *cone) {
    *copy = *cone;
    for (size_t side = 0; side < 2; side++) {
        hc_rows_copy(&copy->sides[side].linear, &cone->sides[side].linear);
        hc_rows_copy(&copy->sides[side].conic, &cone->sides[side].conic);
    }
    copy->incidence.capacity = cone->sides[!cone->growing].conic.count * cone->incidence.stride;
    copy->incidence.words = hc_duplicate(cone->incidence.words, copy->incidence.capacity, sizeof(uint64_t));
    hc_meter_charge(cone->meter, 32 * ROW_OVERHEAD + 4 * copy->incidence.capacity);
}

void hc_cone_clear(HcCone *cone) {
    for (size_t side = 0; side < 2; side++) {
        hc_rows_clear(&cone->sides[side].linear);
        hc_rows_clear(&cone->sides[side].conic);
    }
    free(cone->incidence.words);
    cone->incidence = (HcIncidence){0};
}

/* Makes room for one more column. */
static void widen_incidence(HcIncidence *matrix, size_t rows, size_t columns) {
    if (columns < 64 * matrix->stride)
        return;
    HcIncidence wider = {.stride = matrix->stride + 1 + matrix->stride / 4};
    wider.capacity = rows * wider.stride;
    wider.words = HC_NEW(uint64_t, wider.capacity);
    for (size_t i = 0; i < rows; i++)
        memcpy(hc_incidence_row(&wider, i), hc_incidence_row(matrix, i), matrix->stride * sizeof(uint64_t));
    free(matrix->words);
    *matrix = wider;
}

/* Appends a ray, and returns its bits for the caller to fill. */
static uint64_t *append_ray(HcCone *cone, HcRow *ray) {
    HcRows *rays = &cone->sides[!cone->growing].conic;
    HcIncidence *matrix = &cone->incidence;
    HC_PUSH(*rays, ray);
    if (rays->count * matrix->stride > matrix->capacity)
        matrix->words = hc_grow(NULL, matrix->words, &matrix->capacity, rays->count * matrix->stride, sizeof(uint64_t));
    cone->meter->failed |= cone->meter->max_rows && rays->count > cone->meter->max_rows;
    return hc_incidence_row(matrix, rays->count - 1);
}

static void set_bit(uint64_t *bits, size_t bit) {
    bits[bit / 64] |= (uint64_t)1 << bit % 64;
}

static uint64_t row_cost(const HcRow *row) {
    uint64_t limbs = 0;
    for (size_t i = 0; row->bits == FLINT_BITS && i < row->length; i++)
        limbs = HC_MAX(limbs, (uint64_t)fmpz_size(row->at + i));
    return (row->length + ROW_OVERHEAD) * (1 + LARGE_FACTOR * limbs + limbs * limbs / LARGE_FACTOR);
}

/* Slides each row along the line until the constraint is 0 there. */
static void slide(HcCone *cone, HcRows *rows, size_t first, const HcRow *constraint, const HcRow *line,
                  const fmpz_t along) {
    fmpz product = 0;
    for (size_t i = first; i < rows->count; i++) {
        hc_row_dot(&product, constraint, rows->items[i]);
        if (!product)
            continue;
        hc_row_replace(rows->items + i, hc_row_combine(along, rows->items[i], &product, line));
        cone->meter->work += 4 * row_cost(rows->items[i]);
    }
    fmpz_clear(&product);
}

/* False when the constraint is 0 on every line. */
static bool cut_line(HcCone *cone, const HcRow *constraint, bool linear) {
    HcSide *generators = &cone->sides[!cone->growing];
    HcRows *lines = &generators->linear;
    fmpz along = 0;
    size_t at = 0, column = cone->sides[cone->growing].conic.count;
    for (; !along && at < lines->count; at++)
        hc_row_dot(&along, constraint, lines->items[at]);
    if (!along)
        return false;
    HcRow *line = lines->items[--at];
    if (hc_poly_sign(&along) < 0) {
        hc_row_replace(&line, hc_row_negated(line));
        fmpz_neg(&along, &along);
    }
    memmove(lines->items + at, lines->items + at + 1, (--lines->count - at) * sizeof(HcRow *));
    slide(cone, lines, at, constraint, line, &along);
    slide(cone, &generators->conic, 0, constraint, line, &along);
    fmpz_clear(&along);
    if (linear) {
        hc_row_release(line);
        return true;
    }
    for (size_t i = 0; i < generators->conic.count; i++)
        set_bit(hc_incidence_row(&cone->incidence, i), column);
    uint64_t *bits = memset(append_ray(cone, line), 0, cone->incidence.stride * sizeof(uint64_t));
    for (size_t i = 0; i < column; i++)
        set_bit(bits, i);
    return true;
}

/* Fills the meter's `products`, `above` and `below`. */
static void classify(HcCone *cone, const HcRow *constraint) {
    HcMeter *meter = cone->meter;
    const HcRows *rays = &cone->sides[!cone->growing].conic;
    while (meter->products.count < rays->count)
        HC_PUSH(meter->products, 0);
    HC_RESERVE(meter->above, rays->count);
    HC_RESERVE(meter->below, rays->count);
    size_t above = 0, below = 0;
    for (size_t i = 0; i < rays->count; i++) {
        hc_row_dot(meter->products.items + i, constraint, rays->items[i]);
        int sign = hc_poly_sign(meter->products.items + i);
        meter->above.items[above] = meter->below.items[below] = i;
        above += sign > 0;
        below += sign < 0;
    }
    meter->above.count = above;
    meter->below.count = below;
}

static bool third_ray_shares(HcCone *cone, size_t ray_count, const uint64_t *shared, size_t a, size_t b) {
    size_t stride = cone->incidence.stride, i = 0;
    const uint64_t *bits = cone->incidence.words;
    while (i < ray_count && ((shared[0] & ~bits[0]) || !hc_bits_within(shared, bits, stride) || i == a || i == b)) {
        i++;
        bits += stride;
    }
    cone->meter->work += i;
    return i < ray_count;
}

/* An edge lies on at least `needed` inequalities. A ray on just one more has independent ones, so that many suffice. */
static void cut_edges_of(HcCone *cone, size_t ray_count, size_t low, long needed) {
    HcMeter *meter = cone->meter;
    HcIncidence *matrix = &cone->incidence;
    size_t stride = matrix->stride;
    uint64_t *shared = meter->bits.items;
    bool simple = hc_bits_shared(hc_incidence_row(matrix, low), hc_incidence_row(matrix, low), stride) == needed + 1;
    HC_EACH (high, meter->above) {
        const uint64_t *a = hc_incidence_row(matrix, low), *b = hc_incidence_row(matrix, *high);
        if ((stride == 1 ? hc_bits_in(*a & *b) : hc_bits_shared(a, b, stride)) < needed)
            continue;
        for (size_t i = 0; i < stride; i++)
            shared[i] = a[i] & b[i];
        if (!simple && hc_bits_shared(b, b, stride) != needed + 1 &&
            third_ray_shares(cone, ray_count, shared, low, *high))
            continue;
        HcRow **rays = cone->sides[!cone->growing].conic.items;
        HcRow *ray = hc_row_combine(meter->products.items + *high, rays[low], meter->products.items + low, rays[*high]);
        memcpy(append_ray(cone, ray), shared, stride * sizeof(uint64_t));
        meter->work += 4 * row_cost(ray);
    }
}

/* Drops the rays that the constraint excludes, and records those on it. The first `old_count` have products. */
static void keep_rays(HcCone *cone, size_t old_count, bool linear) {
    HcRows *rays = &cone->sides[!cone->growing].conic;
    size_t kept = 0, column = cone->sides[cone->growing].conic.count;
    for (size_t i = 0; i < rays->count; i++) {
        int sign = i < old_count ? hc_poly_sign(cone->meter->products.items + i) : 0;
        if (sign < 0 || (sign > 0 && linear)) {
            hc_row_release(rays->items[i]);
            continue;
        }
        uint64_t *bits = hc_incidence_row(&cone->incidence, kept);
        for (size_t word = 0; word < cone->incidence.stride; word++)
            bits[word] = hc_incidence_row(&cone->incidence, i)[word];
        if (sign == 0 && !linear)
            set_bit(bits, column);
        rays->items[kept++] = rays->items[i];
    }
    rays->count = kept;
}

/* False when the constraint holds already. */
static bool cut_rays(HcCone *cone, const HcRow *constraint, bool linear) {
    HcMeter *meter = cone->meter;
    const HcSide *generators = &cone->sides[!cone->growing];
    classify(cone, constraint);
    if (!meter->below.count && (!linear || !meter->above.count))
        return false;
    size_t ray_count = generators->conic.count;
    long needed = (long)cone->width - (long)(generators->linear.count + cone->sides[cone->growing].linear.count) - 2;
    HC_RESERVE(meter->bits, cone->incidence.stride);
    HC_EACH (low, meter->below)
        if (hc_meter_charge(meter, 3 * meter->above.count * cone->incidence.stride))
            cut_edges_of(cone, ray_count, *low, needed);
    keep_rays(cone, ray_count, linear);
    return true;
}

bool hc_cone_add(HcCone *cone, HcSideName side, HcRow *row, bool linear) {
    const HcSide *other = &cone->sides[!side];
    if (!hc_meter_charge(cone->meter, (1 + other->linear.count + other->conic.count) * row_cost(row)))
        return false;
    if (side != cone->growing)
        hc_cone_turn(cone, side);
    widen_incidence(&cone->incidence, other->conic.count, cone->sides[side].conic.count);
    if (!cut_line(cone, row, linear)) {
        if (!cut_rays(cone, row, linear))
            return false;
        cone->minimal = false;
    }
    HcRows *rows = linear ? &cone->sides[side].linear : &cone->sides[side].conic;
    HC_PUSH(*rows, hc_row_share(row));
    return true;
}
