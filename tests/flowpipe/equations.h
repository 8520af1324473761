/* Small models for the flowpipe tests. */
#ifndef HC_TEST_EQUATIONS_H
#define HC_TEST_EQUATIONS_H

#include "tests/support/test.h"

/* HYPE text for variables x0, x1, ... with these flows, which end with NULL. `declarations` has their `var`. Each of
 * the events e0, e1, ..., up to `events`, is declared there too and can always happen. */
const char *test_equations(const char *declarations, const char *const *flows, size_t events);
#define EQUATIONS(declarations, events, ...) \
    test_file("model.hype", test_equations(declarations, (const char *[]){__VA_ARGS__, NULL}, events))

#endif
