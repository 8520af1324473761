/* A tape in interval arithmetic: values, Taylor coefficients by the usual recurrences, and narrowing backwards. */
#include "tape.h"

/* Narrowing a sum costs the square of its length. */
enum { LONGEST_NARROWED_SUM = 24 };

static HcInterval times(double factor, HcInterval a) {
    return hc_fp_iv_multiply(iv_point(factor), a);
}

static HcInterval over(HcInterval a, size_t divisor) {
    return divisor == 1 ? a : hc_fp_iv_divide(a, iv_point((double)divisor));
}

static HcInterval sum_without(const HcTape *tape, const HcNode *node, const HcInterval *values, size_t left_out) {
    HcInterval total = iv_point(0);
    for (size_t i = node->a; i < node->a + node->b; i++)
        if (i != left_out)
            total =
                iv_add(total, hc_fp_iv_multiply(tape->summands.items[i].factor, values[tape->summands.items[i].node]));
    return total;
}

uint32_t hc_fp_tape_branch(const HcNode *node, const HcInterval *values) {
    HcInterval margin = node->kind == HC_NODE_MAX ? iv_subtract(values[node->a], values[node->b]) : values[node->c];
    return margin.low > 0 ? node->a : margin.high < 0 ? node->b : HC_NONE;
}

static HcInterval either(const HcNode *node, const HcInterval *values) {
    uint32_t branch = hc_fp_tape_branch(node, values);
    HcInterval a = values[node->a], b = values[node->b];
    if (branch != HC_NONE)
        return values[branch];
    if (!iv_defined(a) || !iv_defined(b))
        return HC_UNDEFINED;
    return node->kind == HC_NODE_MAX ? (HcInterval){fmax(a.low, b.low), fmax(a.high, b.high)} : iv_hull(a, b);
}

static HcInterval smooth_value(HcNodeKind kind, HcInterval a) {
    switch (kind) {
    case HC_NODE_RECIPROCAL: return hc_fp_iv_reciprocal(a);
    case HC_NODE_SQRT: return hc_fp_iv_sqrt(a);
    case HC_NODE_EXP: return hc_fp_iv_function(HC_OP_EXP, a);
    case HC_NODE_LOG: return hc_fp_iv_function(HC_OP_LOG, a);
    case HC_NODE_SIN: return hc_fp_iv_function(HC_OP_SIN, a);
    case HC_NODE_COS: return hc_fp_iv_function(HC_OP_COS, a);
    default: return hc_fp_iv_function(HC_OP_ATAN, a);
    }
}

void hc_fp_tape_evaluate(const HcTape *tape, size_t count, const HcInterval *box, HcInterval *values) {
    for (size_t i = 0; i < count; i++) {
        const HcNode *node = &tape->nodes.items[i];
        switch (node->kind) {
        case HC_NODE_SLOT: values[i] = box[node->a]; break;
        case HC_NODE_SUM: values[i] = iv_add(node->offset, sum_without(tape, node, values, SIZE_MAX)); break;
        case HC_NODE_PRODUCT: values[i] = hc_fp_iv_multiply(values[node->a], values[node->b]); break;
        case HC_NODE_SQUARE: values[i] = hc_fp_iv_square(values[node->a]); break;
        case HC_NODE_MAX:
        case HC_NODE_SELECT: values[i] = either(node, values); break;
        case HC_NODE_FLOOR: values[i] = (HcInterval){floor(values[node->a].low), floor(values[node->a].high)}; break;
        default: values[i] = smooth_value(node->kind, values[node->a]);
        }
    }
}

/* The sum of a[j] * b[order - j] for j in [first, last), each times j if `weighted`. One bound covers all its
 * rounding, which is several times faster than rounding each term. */
static HcInterval convolve(const HcInterval *a, const HcInterval *b, size_t stride, size_t order, size_t first,
                           size_t last, bool weighted) {
    double low = 0, high = 0, size = 0;
    for (size_t j = first; j < last; j++) {
        HcInterval x = a[j * stride], y = b[(order - j) * stride];
        double p = x.low * y.low, q = x.low * y.high, r = x.high * y.low, s = x.high * y.high;
        double weight = weighted ? (double)j : 1;
        low += weight * HC_MIN(HC_MIN(p, q), HC_MIN(r, s));
        high += weight * HC_MAX(HC_MAX(p, q), HC_MAX(r, s));
        size += weight * (fabs(p) + fabs(q) + fabs(r) + fabs(s));
    }
    double error = padded(size * roundoff(last - first + 3));
    return size < INFINITY ? (HcInterval){low - error, high + error} : HC_UNDEFINED;
}

static HcInterval coefficient_of(const HcTape *tape, size_t index, size_t order, const HcInterval *jets) {
    const HcNode *node = &tape->nodes.items[index];
    size_t stride = tape->nodes.count;
    const HcInterval *now = jets + order * stride;
    switch (node->kind) {
    case HC_NODE_SUM: return sum_without(tape, node, now, SIZE_MAX);
    case HC_NODE_PRODUCT: return convolve(jets + node->a, jets + node->b, stride, order, 0, order + 1, false);
    case HC_NODE_SQUARE: {
        HcInterval half = convolve(jets + node->a, jets + node->a, stride, order, 0, (order + 1) / 2, false);
        return iv_add(iv_add(half, half),
                      order % 2 ? iv_point(0) : hc_fp_iv_square(jets[order / 2 * stride + node->a]));
    }
    case HC_NODE_MAX:
    case HC_NODE_SELECT: {
        uint32_t branch = hc_fp_tape_branch(node, jets);
        return branch == HC_NONE ? HC_UNDEFINED : now[branch];
    }
    case HC_NODE_FLOOR: return jets[index].low == jets[index].high ? iv_point(0) : HC_UNDEFINED;
    default: return over(convolve(jets + node->a, jets + node->c, stride, order, 1, order + 1, true), order);
    }
}

void hc_fp_tape_extend(const HcTape *tape, size_t count, size_t order, const HcInterval *slots, HcInterval *jets) {
    for (size_t i = 0; i < count; i++) {
        const HcNode *node = &tape->nodes.items[i];
        jets[order * tape->nodes.count + i] =
            node->kind == HC_NODE_SLOT ? slots[node->a] : coefficient_of(tape, i, order, jets);
    }
}

/* From x^exponent to its Taylor coefficient `order`. */
static HcInterval power_coefficient(HcInterval value, double exponent, size_t order, HcInterval a) {
    HcInterval inverse = hc_fp_iv_reciprocal(a);
    for (size_t k = 0; k < order; k++)
        value = over(times(exponent - (double)k, hc_fp_iv_multiply(value, inverse)), k + 1);
    return value;
}

HcInterval hc_fp_tape_coefficient(HcNodeKind kind, size_t order, HcInterval a) {
    if (order == 0)
        return smooth_value(kind, a);
    if (kind == HC_NODE_RECIPROCAL || kind == HC_NODE_SQRT)
        return power_coefficient(smooth_value(kind, a), kind == HC_NODE_SQRT ? 0.5 : -1, order, a);
    if (kind == HC_NODE_LOG)
        return a.low > 0 ? over(hc_fp_tape_coefficient(HC_NODE_RECIPROCAL, order - 1, a), order) : HC_UNDEFINED;
    if (kind == HC_NODE_ATAN) {
        HcInterval slope = hc_fp_iv_reciprocal(iv_add(iv_point(1), hc_fp_iv_square(a)));
        return order == 1 ? slope : order == 2 ? hc_fp_iv_multiply(iv_negate(a), hc_fp_iv_square(slope)) : HC_UNDEFINED;
    }
    size_t quarter = order + (kind == HC_NODE_COS);
    HcInterval value = smooth_value(kind == HC_NODE_EXP ? kind : quarter % 2 ? HC_NODE_COS : HC_NODE_SIN, a);
    for (size_t k = 2; k <= order; k++)
        value = over(value, k);
    return kind != HC_NODE_EXP && quarter % 4 >= 2 ? iv_negate(value) : value;
}

static bool narrow_sum(const HcTape *tape, const HcNode *node, HcInterval range, const HcInterval *values,
                       HcInterval *box) {
    range = iv_subtract(range, node->offset);
    for (size_t i = node->a; i < node->a + node->b && node->b <= LONGEST_NARROWED_SUM; i++) {
        const HcSummand *summand = &tape->summands.items[i];
        HcInterval share = hc_fp_iv_divide(iv_subtract(range, sum_without(tape, node, values, i)), summand->factor);
        if (!hc_fp_tape_narrow(tape, summand->node, share, values, box))
            return false;
    }
    return true;
}

static HcInterval square_root_within(HcInterval square, HcInterval a) {
    HcInterval root = hc_fp_iv_sqrt(square);
    return a.low > -root.low ? root : a.high < root.low ? iv_negate(root) : (HcInterval){-root.high, root.high};
}

bool hc_fp_tape_narrow(const HcTape *tape, uint32_t index, HcInterval range, const HcInterval *values,
                       HcInterval *box) {
    const HcNode *node = &tape->nodes.items[index];
    if (!iv_defined(range) || !iv_defined(values[index]) || iv_within(values[index], range))
        return true;
    if (!iv_meet(&range, values[index]))
        return false;
    switch (node->kind) {
    case HC_NODE_SLOT: return iv_meet(&box[node->a], range);
    case HC_NODE_SUM: return narrow_sum(tape, node, range, values, box);
    case HC_NODE_PRODUCT:
        return hc_fp_tape_narrow(tape, node->a, hc_fp_iv_divide(range, values[node->b]), values, box) &&
               hc_fp_tape_narrow(tape, node->b, hc_fp_iv_divide(range, values[node->a]), values, box);
    case HC_NODE_SQUARE:
        return hc_fp_tape_narrow(tape, node->a, square_root_within(range, values[node->a]), values, box);
    case HC_NODE_MAX:
        range.low = -INFINITY;
        return hc_fp_tape_narrow(tape, node->a, range, values, box) &&
               hc_fp_tape_narrow(tape, node->b, range, values, box);
    case HC_NODE_RECIPROCAL: return hc_fp_tape_narrow(tape, node->a, hc_fp_iv_reciprocal(range), values, box);
    case HC_NODE_SQRT: return hc_fp_tape_narrow(tape, node->a, hc_fp_iv_square(range), values, box);
    default: return true;
    }
}
