#include "internal/number.h"

#include <ctype.h>
#include <float.h>
#include <math.h>

enum { MAX_DIGITS = 5000, MAX_PLAIN_ZEROS = 6 };

bool hc_number_fits(const mpq_t value) {
    return mpz_sizeinbase(mpq_numref(value), 2) <= HC_MAX_NUMBER_BITS &&
           mpz_sizeinbase(mpq_denref(value), 2) <= HC_MAX_NUMBER_BITS;
}

bool hc_number_is_integer(const mpq_t value) {
    return mpz_cmp_ui(mpq_denref(value), 1) == 0;
}

/* Skips a sign; true when it is a minus. */
static bool read_sign(const char **at, const char *end) {
    return *at < end && (**at == '-' || **at == '+') && *(*at)++ == '-';
}

static bool read_exponent(const char *at, const char *end, long *exponent) {
    bool negative = read_sign(&at, end);
    long size = 0;
    if (at == end)
        return false;
    for (; at < end; at++) {
        if (!isdigit((unsigned char)*at) || size > MAX_DIGITS)
            return false;
        size = 10 * size + (*at - '0');
    }
    *exponent += negative ? -size : size;
    return true;
}

static void scale_by_ten(mpq_t value, long exponent) {
    mpz_ui_pow_ui(mpq_denref(value), 10, labs(exponent));
    if (exponent >= 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
}

static bool parse_decimal(mpq_t value, const char *at, const char *end) {
    char digits[MAX_DIGITS + 1];
    size_t count = 0;
    long exponent = 0;
    bool negative = read_sign(&at, end), after_point = false;
    for (; at < end && *at != 'e' && *at != 'E'; at++) {
        if (*at == '.' && !after_point) {
            after_point = true;
            continue;
        }
        if (!isdigit((unsigned char)*at) || count == MAX_DIGITS)
            return false;
        digits[count++] = *at;
        exponent -= after_point;
    }
    if (count == 0 || (at < end && !read_exponent(at + 1, end, &exponent)))
        return false;
    digits[count] = '\0';
    mpz_set_str(mpq_numref(value), digits, 10);
    scale_by_ten(value, exponent);
    if (negative)
        mpq_neg(value, value);
    return true;
}

bool hc_number_parse(mpq_t value, const char *text, size_t length) {
    const char *slash = memchr(text, '/', length);
    bool good = parse_decimal(value, text, slash ? slash : text + length);
    if (good && slash) {
        mpq_t divisor;
        mpq_init(divisor);
        good = parse_decimal(divisor, slash + 1, text + length) && mpq_sgn(divisor) != 0;
        if (good)
            mpq_div(value, value, divisor);
        mpq_clear(divisor);
    }
    return good && hc_number_fits(value);
}

void hc_number_print_fraction(HcText *text, const mpq_t value) {
    size_t room = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
    HC_RESERVE(*text, text->count + room);
    text->count += strlen(mpq_get_str(text->items + text->count, 10, value));
}

/* Writes |value| as digits * 10^exponent with no zero at the end of the digits; false when no decimal is exact. */
static bool to_decimal(mpq_t digits, long *exponent, const mpq_t value) {
    mpz_t base;
    mpz_init_set_ui(base, 10);
    size_t places = mpz_sizeinbase(mpq_denref(value), 2);
    mpq_set_ui(digits, 1, 1);
    scale_by_ten(digits, (long)places);
    mpq_mul(digits, digits, value);
    mpq_abs(digits, digits);
    bool exact = hc_number_is_integer(digits);
    if (exact)
        *exponent = (long)mpz_remove(mpq_numref(digits), mpq_numref(digits), base) - (long)places;
    mpz_clear(base);
    return exact;
}

static void print_decimal(HcText *text, const char *digits, long exponent) {
    long length = (long)strlen(digits), point = length + exponent;
    if (exponent > 2 * MAX_PLAIN_ZEROS || point < -MAX_PLAIN_ZEROS)
        hc_text_format(text, "%c%s%se%ld", digits[0], length > 1 ? "." : "", digits + 1, point - 1);
    else if (exponent >= 0)
        hc_text_format(text, "%s%.*d", digits, (int)exponent, 0);
    else if (point > 0)
        hc_text_format(text, "%.*s.%s", (int)point, digits, digits + point);
    else
        hc_text_format(text, "0.%.*d%s", (int)-point, 0, digits);
}

void hc_number_print(HcText *text, const mpq_t value) {
    mpq_t digits;
    mpq_init(digits);
    long exponent = 0;
    size_t fraction_length = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10);
    if (mpq_sgn(value) && to_decimal(digits, &exponent, value) &&
        mpz_sizeinbase(mpq_numref(digits), 10) <= fraction_length + 2) {
        HcText written = {0};
        hc_number_print_fraction(&written, digits);
        hc_text_add(text, mpq_sgn(value) < 0 ? "-" : "");
        print_decimal(text, written.items, exponent);
        free(written.items);
    } else {
        hc_number_print_fraction(text, value);
    }
    mpq_clear(digits);
}

/* The sign of value - (base + step / 2). */
static int side_of(const mpq_t value, double base, double step) {
    mpq_t sum, half;
    mpq_inits(sum, half, NULL);
    mpq_set_d(sum, base);
    mpq_set_d(half, step);
    mpq_div_2exp(half, half, 1);
    mpq_add(sum, sum, half);
    int side = mpq_cmp(value, sum);
    mpq_clears(sum, half, NULL);
    return (side > 0) - (side < 0);
}

double hc_number_to_double(const mpq_t value, HcRounding rounding) {
    int sign = mpq_sgn(value);
    double inner = mpq_get_d(value); /* GMP truncates */
    if (isinf(inner))
        inner = sign * DBL_MAX;
    if (side_of(value, inner, 0) == 0)
        return inner;
    double outer = nextafter(inner, sign > 0 ? INFINITY : -INFINITY);
    if (rounding != HC_ROUND_NEAREST)
        return (rounding == HC_ROUND_UP) == (sign > 0) ? outer : inner;
    int side = side_of(value, inner, isinf(outer) ? inner - nextafter(inner, 0) : outer - inner) * sign;
    uint64_t bits;
    memcpy(&bits, &inner, sizeof bits);
    return side > 0 || (side == 0 && (bits & 1)) ? outer : inner;
}
