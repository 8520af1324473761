/* Options, by their command-line names. Each module declares its own; values are checked when they are set. */
#ifndef HC_OPTIONS_H
#define HC_OPTIONS_H

#include "hypecheck.h"
#include "internal/memory.h"

typedef enum {
    HC_OPTION_FLAG,
    HC_OPTION_TEXT,
    HC_OPTION_CHOICE,   /* one of the words in `value`, which reads "system|flow" */
    HC_OPTION_COUNT,    /* a whole number, 1 or more */
    HC_OPTION_NATURAL,  /* a whole number, 0 or more */
    HC_OPTION_POSITIVE, /* a decimal or a fraction above 0 */
    HC_OPTION_NONNEGATIVE,
} HcOptionKind;

/* Lists of these end with {0}. A list named `hc_options_*` at file scope is known to hc_set_option(). */
typedef struct {
    const char *name;
    HcOptionKind kind;
    const char *value; /* how help shows the value */
    const char *help;
} HcOptionSpec;

typedef struct {
    const char *name;
    const char *value;
    bool used; /* for --set: some model knows the name */
} HcOption;

/* The options of every command. */
extern const HcOptionSpec hc_options_common[];

/* Every `hc_options_*`, listed by the build. Ends with NULL. */
extern const HcOptionSpec *const hc_option_lists[];

bool hc_option_accepts(const HcOptionSpec *spec, const char *value);
const HcOptionSpec *hc_option_find(const HcOptionSpec *specs, const char *name);
/* Checks the value and stores it; reports and returns false when it is bad. */
bool hc_option_store(HcContext *context, const HcOptionSpec *spec, const char *value);

/* The last value given, or the fallback. */
bool hc_option_given(const HcContext *context, const char *name);
const char *hc_option_text(const HcContext *context, const char *name, const char *fallback);
bool hc_option_is(const HcContext *context, const char *name, const char *value);
uint64_t hc_option_count(const HcContext *context, const char *name, uint64_t fallback);
double hc_option_real(const HcContext *context, const char *name, double fallback);

#endif
