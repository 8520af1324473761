/* Exact numbers against the C library's conversions, which round correctly in each direction. */
#include "tests/support/test.h"

#include <fenv.h>
#include <math.h>

static bool parses(mpq_t value, const char *text) {
    return hc_number_parse(value, text, strlen(text));
}

static void check_roundings(const char *text) {
    static const int directions[] = {
        [HC_ROUND_DOWN] = FE_DOWNWARD, [HC_ROUND_NEAREST] = FE_TONEAREST, [HC_ROUND_UP] = FE_UPWARD};
    mpq_t value;
    mpq_init(value);
    CHECK_THAT(parses(value, text), "%s", text);
    for (HcRounding rounding = HC_ROUND_DOWN; rounding <= HC_ROUND_UP; rounding++) {
        fesetround(directions[rounding]);
        double expected = strtod(text, NULL);
        fesetround(FE_TONEAREST);
        double got = hc_number_to_double(value, rounding);
        CHECK_THAT(got == expected, "%s, rounding %d: %a, not %a", text, rounding, got, expected);
    }
    mpq_clear(value);
}

TEST(decimals_round_as_strtod_does) {
    static const char *const edges[] = {"0",
                                        "0.1",
                                        "9007199254740993",
                                        "9007199254740995",
                                        "4.9e-324",
                                        "2.4e-324",
                                        "2.5e-324",
                                        "-1e-400",
                                        "1.7976931348623157e308",
                                        "1.7976931348623159e308",
                                        "1.7976931348623158e308",
                                        "1.8e308",
                                        "-1e400"};
    for (size_t i = 0; i < HC_COUNT(edges); i++)
        check_roundings(edges[i]);
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        unsigned whole = test_random(&seed, 1000000), fraction = test_random(&seed, 1000000000);
        int exponent = i % 2 ? (int)test_random(&seed, 660) - 340 : (int)test_random(&seed, 20) - 10;
        check_roundings(test_format("%s%u.%ue%d", i % 3 ? "" : "-", whole, fraction, exponent));
    }
}

TEST(printed_numbers_read_back) {
    uint64_t seed = 2;
    mpq_t value, back;
    mpq_inits(value, back, NULL);
    for (int i = 0; i < 2000; i++) {
        mpq_set_si(value, (long)test_random(&seed, 20001) - 10000, 1);
        for (unsigned long prime = 2; prime <= 5; prime += i % 4 ? 3 : 1) {
            mpz_ptr side = test_random(&seed, 2) ? mpq_numref(value) : mpq_denref(value);
            for (uint32_t times = test_random(&seed, 30); times > 0; times--)
                mpz_mul_ui(side, side, prime);
        }
        mpq_canonicalize(value);
        HcText decimal = {0}, fraction = {0};
        hc_number_print(&decimal, value);
        hc_number_print_fraction(&fraction, value);
        CHECK_THAT(parses(back, decimal.items) && mpq_equal(back, value), "%s is not %s", decimal.items,
                   fraction.items);
        CHECK(mpq_set_str(back, fraction.items, 10) == 0 && mpq_equal(back, value));
        free(decimal.items);
        free(fraction.items);
    }
    mpq_clears(value, back, NULL);
}

TEST(other_text_is_no_number) {
    static const char *const texts[] = {"",    "-",   ".",   "e5",    "1e",     "1e+",     "1.2.3",
                                        "1/0", "1/",  "/2",  "1/2/3", " 1",     "1 ",      "0x10",
                                        "1,5", "inf", "nan", "--1",   "1e5000", "1e-5000", "1e99999999999999999999"};
    mpq_t value;
    mpq_init(value);
    for (size_t i = 0; i < HC_COUNT(texts); i++)
        CHECK_THAT(!parses(value, texts[i]), "'%s' was read", texts[i]);
    mpq_clear(value);
}
