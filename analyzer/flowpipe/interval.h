/* Intervals of doubles, rounded outwards. The processor stays in round-to-nearest: each operation recovers its own
 * error exactly and steps to the next double only when it must, so exact results stay exact.
 * Ends may be infinite. NaN ends mean "perhaps undefined", and spread. */
#ifndef HC_FLOWPIPE_INTERVAL_H
#define HC_FLOWPIPE_INTERVAL_H

#include "internal/term.h"

#include <float.h>
#include <math.h>

typedef struct {
    double low, high;
} HcInterval;

#define HC_ENTIRE ((HcInterval){-INFINITY, INFINITY})
#define HC_EMPTY ((HcInterval){INFINITY, -INFINITY}) /* for hulls only */
#define HC_UNDEFINED ((HcInterval){NAN, NAN})

/* More than all underflows of one computation, and large enough that its square is no slow subnormal. */
#define HC_TINY 0x1p-400

/* An upper bound on a quantity that was computed from non-negative numbers in under 2^20 rounded operations. */
static inline double padded(double value) {
    return value * (1 + 0x1p-32) + HC_TINY;
}

/* The error of a chain of so many rounded sums and products, relative to the sum of the terms' magnitudes. */
static inline double roundoff(size_t operations) {
    return (double)(operations + 1) * (DBL_EPSILON / 2) * (1 + 0x1p-20);
}

static inline double next_up(double value) {
    if (value == 0)
        return DBL_MIN;
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits += value < INFINITY ? (value > 0 ? 1 : -1) : 0;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

static inline double add_up(double a, double b) {
    double sum = a + b, part = sum - a, error = (a - (sum - part)) + (b - part);
    return error <= 0 ? sum : next_up(sum);
}

static inline double add_down(double a, double b) {
    return -add_up(-a, -b);
}

/* Zero times infinity is zero, since an infinite end is never taken. */
static inline double mul_up(double a, double b) {
    if (a == 0 || b == 0)
        return 0;
    double product = a * b;
    if (fabs(product) < 0x1p-900)
        return (a < 0) != (b < 0) ? 0 : 0x1p-899;
    return fma(a, b, -product) <= 0 ? product : next_up(product);
}

static inline double mul_down(double a, double b) {
    return -mul_up(-a, b);
}

static inline HcInterval iv_point(double value) {
    return (HcInterval){value, value};
}

static inline bool iv_defined(HcInterval a) {
    return a.low <= a.high;
}

static inline bool iv_finite(HcInterval a) {
    return isfinite(a.low) && isfinite(a.high);
}

static inline bool iv_is_zero(HcInterval a) {
    return a.low == 0 && a.high == 0;
}

static inline bool iv_within(HcInterval inner, HcInterval outer) {
    return inner.low >= outer.low && inner.high <= outer.high;
}

static inline HcInterval iv_negate(HcInterval a) {
    return (HcInterval){-a.high, -a.low};
}

static inline HcInterval iv_add(HcInterval a, HcInterval b) {
    return (HcInterval){add_down(a.low, b.low), add_up(a.high, b.high)};
}

static inline HcInterval iv_subtract(HcInterval a, HcInterval b) {
    return iv_add(a, iv_negate(b));
}

static inline HcInterval iv_widen(HcInterval a, double radius) {
    return radius < INFINITY ? iv_add(a, (HcInterval){-radius, radius}) : HC_ENTIRE;
}

/* Of two defined intervals, or HC_EMPTY. */
static inline HcInterval iv_hull(HcInterval a, HcInterval b) {
    return (HcInterval){HC_MIN(a.low, b.low), HC_MAX(a.high, b.high)};
}

/* Narrows `a`, unless `b` is NaN. False when nothing is left. */
static inline bool iv_meet(HcInterval *a, HcInterval b) {
    a->low = b.low > a->low ? b.low : a->low;
    a->high = b.high < a->high ? b.high : a->high;
    return !(a->low > a->high);
}

static inline double iv_magnitude(HcInterval a) {
    return iv_defined(a) ? HC_MAX(-a.low, a.high) : INFINITY;
}

/* Always finite. The interval lies within iv_radius() of it. */
static inline double iv_middle(HcInterval a) {
    return iv_finite(a) ? a.low / 2 + a.high / 2 : 0;
}

static inline double iv_radius(HcInterval a) {
    double middle = iv_middle(a);
    return iv_finite(a) ? fmax(add_up(a.high, -middle), add_up(middle, -a.low)) : INFINITY;
}

HcInterval hc_fp_iv_multiply(HcInterval a, HcInterval b);
HcInterval hc_fp_iv_square(HcInterval a);
HcInterval hc_fp_iv_reciprocal(HcInterval a);
HcInterval hc_fp_iv_divide(HcInterval a, HcInterval b);
HcInterval hc_fp_iv_sqrt(HcInterval a);
/* exp, log, sin, cos or atan. They come from Arb, so nothing rests on the accuracy of libm. */
HcInterval hc_fp_iv_function(HcOp op, HcInterval a);
/* The integral of e^(rate s) for s from 0 to a finite `time`. */
HcInterval hc_fp_iv_growth(HcInterval rate, double time);
/* Of a term without names. */
HcInterval hc_fp_iv_constant(const HcTerm *term);

#endif
