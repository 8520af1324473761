#include "internal/context.h"
#include "internal/number.h"

#include <math.h>

const HcOptionSpec hc_options_common[] = {
    {"set", HC_OPTION_TEXT, "NAME=VALUE", "override a parameter or an initial value; may be repeated"},
    {"strict", HC_OPTION_FLAG, NULL, "treat warnings as errors"},
    {"timeout", HC_OPTION_POSITIVE, "SECONDS", "give up with exit 3 after this long"},
    {"max-modes", HC_OPTION_COUNT, "N", "give up with exit 3 past this many modes (default 5000000)"},
    {"threads", HC_OPTION_COUNT, "N", "use at most this many cores (default: all)"},
    {"seed", HC_OPTION_NATURAL, "N", "seed of all random choices (default 1)"},
    {0},
};

const HcOptionSpec *hc_option_find(const HcOptionSpec *specs, const char *name) {
    for (; specs && specs->name; specs++)
        if (strcmp(specs->name, name) == 0)
            return specs;
    return NULL;
}

static bool is_choice(const char *choices, const char *word) {
    for (const char *at = choices;; at++) {
        size_t length = strcspn(at, "|");
        if (length == strlen(word) && strncmp(at, word, length) == 0)
            return true;
        at += length;
        if (!*at)
            return false;
    }
}

static bool is_number_of_kind(HcOptionKind kind, const char *text) {
    mpq_t value;
    mpq_init(value);
    bool good = hc_number_parse(value, text, strlen(text)) && mpq_sgn(value) >= 0;
    double rounded = good ? hc_number_to_double(value, HC_ROUND_NEAREST) : 0;
    if (kind == HC_OPTION_COUNT || kind == HC_OPTION_NATURAL)
        good = good && hc_number_is_integer(value) && mpz_fits_ulong_p(mpq_numref(value));
    if (kind == HC_OPTION_COUNT || kind == HC_OPTION_POSITIVE)
        good = good && rounded > 0;
    mpq_clear(value);
    return good && isfinite(rounded);
}

/* What the option wants, or NULL when the value is that. */
static const char *expectation(const HcOptionSpec *spec, const char *value) {
    static const char *const numbers[] = {
        [HC_OPTION_COUNT] = "a whole number, 1 or more",
        [HC_OPTION_NATURAL] = "a whole number, 0 or more",
        [HC_OPTION_POSITIVE] = "a number above 0",
        [HC_OPTION_NONNEGATIVE] = "a number, 0 or more",
    };
    switch (spec->kind) {
    case HC_OPTION_FLAG: return value ? "no value" : NULL;
    case HC_OPTION_TEXT: return value ? NULL : spec->value;
    case HC_OPTION_CHOICE: return value && is_choice(spec->value, value) ? NULL : spec->value;
    default: return value && is_number_of_kind(spec->kind, value) ? NULL : numbers[spec->kind];
    }
}

bool hc_option_accepts(const HcOptionSpec *spec, const char *value) {
    return expectation(spec, value) == NULL;
}

bool hc_option_store(HcContext *context, const HcOptionSpec *spec, const char *value) {
    const char *expected = expectation(spec, value);
    if (!expected && value && strcmp(spec->name, "set") == 0 && !strchr(value, '='))
        expected = spec->value;
    if (expected && value)
        hc_error(context, HC_NOWHERE, "--%s takes %s, not '%s'", spec->name, expected, value);
    else if (expected)
        hc_error(context, HC_NOWHERE, "--%s needs a value: %s", spec->name, expected);
    if (expected)
        return false;
    HC_ARENA_PUSH(&context->arena, context->options,
                  {spec->name, hc_arena_format(&context->arena, "%s", value ? value : ""), false});
    if (strcmp(spec->name, "timeout") == 0)
        context->deadline = hc_clock() + hc_option_real(context, "timeout", 0);
    return true;
}

const char *hc_option_text(const HcContext *context, const char *name, const char *fallback) {
    for (size_t i = context->options.count; i-- > 0;)
        if (strcmp(context->options.items[i].name, name) == 0)
            return context->options.items[i].value;
    return fallback;
}

bool hc_option_given(const HcContext *context, const char *name) {
    return hc_option_text(context, name, NULL) != NULL;
}

bool hc_option_is(const HcContext *context, const char *name, const char *value) {
    const char *given = hc_option_text(context, name, NULL);
    return given && strcmp(given, value) == 0;
}

static bool read_number(const HcContext *context, const char *name, mpq_t value) {
    const char *text = hc_option_text(context, name, NULL);
    return text && hc_number_parse(value, text, strlen(text));
}

uint64_t hc_option_count(const HcContext *context, const char *name, uint64_t fallback) {
    mpq_t value;
    mpq_init(value);
    uint64_t count = read_number(context, name, value) ? mpz_get_ui(mpq_numref(value)) : fallback;
    mpq_clear(value);
    return count;
}

double hc_option_real(const HcContext *context, const char *name, double fallback) {
    mpq_t value;
    mpq_init(value);
    double real = read_number(context, name, value) ? hc_number_to_double(value, HC_ROUND_NEAREST) : fallback;
    mpq_clear(value);
    return real;
}
