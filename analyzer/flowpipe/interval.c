#include "interval.h"

#include "internal/arb.h"
#include "internal/decide.h"

enum { PRECISION = 64 };

HcInterval hc_fp_iv_multiply(HcInterval a, HcInterval b) {
    if (!iv_defined(a) || !iv_defined(b))
        return HC_UNDEFINED;
    if (a.low >= 0)
        return (HcInterval){mul_down(b.low >= 0 ? a.low : a.high, b.low), mul_up(b.high >= 0 ? a.high : a.low, b.high)};
    if (a.high <= 0)
        return (HcInterval){mul_down(b.high >= 0 ? a.low : a.high, b.high), mul_up(b.low >= 0 ? a.high : a.low, b.low)};
    return iv_hull((HcInterval){mul_down(a.low, b.high), mul_up(a.low, b.low)},
                   (HcInterval){mul_down(a.high, b.low), mul_up(a.high, b.high)});
}

HcInterval hc_fp_iv_square(HcInterval a) {
    if (!iv_defined(a))
        return HC_UNDEFINED;
    double least = a.low > 0 ? a.low : a.high < 0 ? -a.high : 0, most = iv_magnitude(a);
    return (HcInterval){mul_down(least, least), mul_up(most, most)};
}

static double reciprocal_up(double a) {
    double quotient = 1 / a;
    if (fabs(a) > 0x1p900)
        return a > 0 ? 0x1p-900 : 0;
    double excess = fma(quotient, a, -1);
    return (a > 0 ? excess >= 0 : excess <= 0) ? quotient : next_up(quotient);
}

HcInterval hc_fp_iv_reciprocal(HcInterval a) {
    if (!(a.low > 0 || a.high < 0))
        return HC_UNDEFINED;
    return (HcInterval){-reciprocal_up(-a.high), reciprocal_up(a.low)};
}

HcInterval hc_fp_iv_divide(HcInterval a, HcInterval b) {
    return hc_fp_iv_multiply(a, hc_fp_iv_reciprocal(b));
}

/* IEEE 754 rounds square roots correctly. */
HcInterval hc_fp_iv_sqrt(HcInterval a) {
    if (!(a.low >= 0))
        return HC_UNDEFINED;
    double low = sqrt(a.low), high = sqrt(a.high);
    return (HcInterval){mul_up(low, low) <= a.low ? low : -next_up(-low),
                        mul_down(high, high) >= a.high ? high : next_up(high)};
}

typedef void BallFunction(arb_t result, const arb_t argument, slong precision);

static HcInterval at_point(BallFunction *function, double argument) {
    arb_t ball;
    arf_t end;
    arb_init(ball);
    arf_init(end);
    arb_set_d(ball, argument);
    function(ball, ball, PRECISION);
    HcInterval result = HC_ENTIRE;
    if (arb_is_finite(ball)) {
        arb_get_lbound_arf(end, ball, PRECISION);
        result.low = arf_get_d(end, ARF_RND_FLOOR);
        arb_get_ubound_arf(end, ball, PRECISION);
        result.high = arf_get_d(end, ARF_RND_CEIL);
    }
    arb_clear(ball);
    arf_clear(end);
    return result;
}

static HcInterval increasing(BallFunction *function, HcInterval a, HcInterval range) {
    HcInterval result = at_point(function, a.low);
    if (a.high != a.low)
        result.high = at_point(function, a.high).high;
    iv_meet(&result, range);
    return result;
}

/* Whether `a` may hold a point (turn + k) * 2 pi for an integer k. */
static bool meets_phase(HcInterval a, double turn) {
    HcInterval turns = iv_subtract(hc_fp_iv_divide(a, (HcInterval){2 * M_PI, next_up(2 * M_PI)}), iv_point(turn));
    return !(ceil(turns.low) > turns.high);
}

static HcInterval wave(BallFunction *function, HcInterval a, double peak) {
    HcInterval result = at_point(function, a.low);
    if (a.high != a.low) {
        result = iv_hull(result, at_point(function, a.high));
        result.high = meets_phase(a, peak) ? 1 : result.high;
        result.low = meets_phase(a, peak + 0.5) ? -1 : result.low;
    }
    iv_meet(&result, (HcInterval){-1, 1});
    return result;
}

/* Beyond 700 either way, a power of e leaves the doubles. */
static HcInterval exponential(BallFunction *function, HcInterval a, double least) {
    HcInterval clamped = {fmin(fmax(a.low, -700), 700), fmin(fmax(a.high, -700), 700)};
    HcInterval result = increasing(function, clamped, (HcInterval){least, INFINITY});
    return (HcInterval){a.low < -700 ? least : result.low, a.high > 700 ? INFINITY : result.high};
}

HcInterval hc_fp_iv_function(HcOp op, HcInterval a) {
    if (!iv_defined(a))
        return HC_UNDEFINED;
    switch (op) {
    case HC_OP_EXP: return exponential(arb_exp, a, 0);
    case HC_OP_LOG: return a.low > 0 ? increasing(arb_log, a, HC_ENTIRE) : HC_UNDEFINED;
    case HC_OP_SIN: return wave(arb_sin, a, 0.25);
    case HC_OP_COS: return wave(arb_cos, a, 0);
    default: return increasing(arb_atan, a, (HcInterval){-next_up(M_PI_2), next_up(M_PI_2)});
    }
}

static HcInterval growth_at(double rate, double time) {
    if (rate == 0)
        return iv_point(time);
    return hc_fp_iv_divide(exponential(arb_expm1, hc_fp_iv_multiply(iv_point(rate), iv_point(time)), -1),
                           iv_point(rate));
}

/* It rises with the rate. */
HcInterval hc_fp_iv_growth(HcInterval rate, double time) {
    HcInterval result = growth_at(rate.low, time);
    if (rate.high != rate.low)
        result.high = growth_at(rate.high, time).high;
    return result;
}

HcInterval hc_fp_iv_constant(const HcTerm *term) {
    if (hc_is_number(term))
        return (HcInterval){hc_number_to_double(term->value, HC_ROUND_DOWN),
                            hc_number_to_double(term->value, HC_ROUND_UP)};
    HcInterval result;
    return hc_constant_bounds(term, &result.low, &result.high) ? result : HC_UNDEFINED;
}
