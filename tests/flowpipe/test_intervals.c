/* Interval operations against exact rationals, and tapes against Arb. */
#include "analyzer/flowpipe/system.h"
#include "equations.h"
#include "internal/arb.h"

static double random_double(uint64_t *state) {
    static const int scales[] = {0, 0, 0, -30, 30, -520, 500, -1060};
    double digits = (double)test_random(state, 1U << 30) * 0x1p-30;
    digits += test_random(state, 2) ? (double)test_random(state, 1U << 23) * 0x1p-53 : 0;
    return ldexp(test_random(state, 2) ? digits : -digits, scales[test_random(state, HC_COUNT(scales))]);
}

static bool holds_exactly(HcInterval interval, const mpq_t value) {
    return interval.low <= hc_number_to_double(value, HC_ROUND_DOWN) &&
           hc_number_to_double(value, HC_ROUND_UP) <= interval.high;
}

TEST(interval_operations_hold_the_exact_result) {
    uint64_t state = 1;
    mpq_t a, b, result;
    mpq_inits(a, b, result, NULL);
    for (int i = 0; i < 4000; i++) {
        double x = random_double(&state), y = random_double(&state);
        HcInterval left = iv_hull(iv_point(x), iv_point(i % 2 ? x : random_double(&state)));
        HcInterval right = iv_hull(iv_point(y), iv_point(i % 3 ? y : random_double(&state)));
        mpq_set_d(a, x);
        mpq_set_d(b, y);
        mpq_add(result, a, b);
        CHECK_THAT(holds_exactly(iv_add(left, right), result), "%a + %a", x, y);
        mpq_mul(result, a, b);
        CHECK_THAT(holds_exactly(hc_fp_iv_multiply(left, right), result), "%a * %a", x, y);
        if (right.low > 0 || right.high < 0) {
            mpq_div(result, a, b);
            CHECK_THAT(holds_exactly(hc_fp_iv_divide(left, right), result), "%a / %a", x, y);
        }
    }
    mpq_clears(a, b, result, NULL);
}

TEST(exact_interval_results_stay_points) {
    CHECK(iv_within(iv_add(iv_point(0.5), iv_point(20)), iv_point(20.5)));
    CHECK(iv_within(hc_fp_iv_divide(iv_point(3), iv_point(4)), iv_point(0.75)));
    CHECK(iv_within(hc_fp_iv_sqrt(iv_point(9)), iv_point(3)));
    CHECK(!iv_defined(hc_fp_iv_multiply(iv_point(0), hc_fp_iv_function(HC_OP_LOG, (HcInterval){-1, 1}))));
}

static void ball_at(void *point, arb_t value, const HcTerm *leaf) {
    (void)leaf;
    arb_set_d(value, *(double *)point);
}

static bool holds_ball(HcInterval interval, const HcTerm *term, double point) {
    arb_t value;
    arb_init(value);
    hc_ball_value(value, term, &(HcBalls){ball_at, &point, 200});
    bool holds = arf_cmp_d(arb_midref(value), interval.low) >= 0 && arf_cmp_d(arb_midref(value), interval.high) <= 0;
    arb_clear(value);
    return holds;
}

TEST(tapes_hold_the_values_of_their_terms) {
    static const char *const terms[] = {"exp(x0) / (1 + x0^2)",
                                        "sin(7 * x0) - cos(5 * x0)",
                                        "log(x0) * sqrt(x0)",
                                        "tan(x0 / 3)",
                                        "x0^2.5 + x0^-3 + x0^0.3",
                                        "abs(x0 - 1) * min(x0, 2) + max(x0^2, 0.1)",
                                        "cos(9 * x0)",
                                        "2^x0"};
    uint64_t state = 2;
    for (size_t i = 0; i < HC_COUNT(terms); i++) {
        HcModel *model = test_load(test_context(), EQUATIONS("var x0 = 1;", 0, terms[i]));
        const HcTerm *term = hc_ground(model, hc_mode_flow(model, model->starts.items->mode, 0));
        HcSystem system;
        hc_fp_system_init(&system, &(HcReachQuery){model});
        const HcFunction *function = hc_fp_system_function(&system, term);
        HcIntervals scratch = {0};
        for (int j = 0; j < 200; j++) {
            double point = 0.5 + test_random(&state, 30000) / 1e4, width = j % 2 ? 0 : 0.4;
            HcInterval value =
                hc_fp_function_value(function, &(HcInterval){point - width, point + width / 3}, &scratch);
            CHECK_THAT(holds_ball(value, term, point), "%s at %a", terms[i], point);
            CHECK_THAT(width > 0 || iv_radius(value) < 1e-12, "%s is loose at %a", terms[i], point);
        }
        free(scratch.items);
        hc_fp_system_clear(&system);
    }
}
