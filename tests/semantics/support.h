/* What the tests of stochastic programs share. */
#ifndef HC_TEST_SEMANTICS_SUPPORT_H
#define HC_TEST_SEMANTICS_SUPPORT_H

#include "tests/support/test.h"

/* A context with the options "name=value name=value". */
static inline HcContext *context_with(const char *options) {
    HcContext *context = test_context();
    char *rest = (char *)test_format("%s", options);
    for (char *value = strsep(&rest, " "); value && *value; value = strsep(&rest, " ")) {
        const char *name = strsep(&value, "=");
        REQUIRE(hc_set_option(context, name, value) == HC_YES);
    }
    return context;
}

static inline HcModel *program(const char *options, const char *text) {
    return test_model(context_with(options), "test.sccp", text);
}

/* The JSON answer of a command that must succeed. */
static inline json_t *answer_of(const char *command, const char *path, const char *options) {
    TestRun run = RUN("%s '%s' --json %s", command, path, options);
    CHECK_THAT(run.status == HC_YES, "%s %s: exit %d: %s", command, options, run.status, run.err);
    REQUIRE(run.json);
    return run.json;
}

static inline double number_at(json_t *list, size_t index) {
    return json_number_value(json_array_get(list, index));
}

#endif
