/* Models for the tests of `reach`, and ways to read its answers. */
#ifndef HC_TEST_REACH_MODELS_H
#define HC_TEST_REACH_MODELS_H

#include "tests/support/test.h"

/* A HYPE file with the variables x and y at fixed speeds, and one component that offers the events a, b and c. The
 * declarations give the initial values and the events. */
const char *reach_clocks(const char *declarations, const char *x_speed, const char *y_speed);
/* A SpaceEx file with one component over x and y, and its settings. Returns the path. */
const char *reach_spaceex(const char *body, const char *initially);

#define FIELD(run, path) test_json_text((run).json, path)

void reach_check_bound(TestRun run, const char *variable, const char *low, const char *high);
const char *reach_event_occurs(TestRun run, const char *name);

/* The path of a seeded linear hybrid automaton over x and y: HYPE for an even seed, SpaceEx for an odd one. */
const char *reach_random_model(uint64_t seed);
/* The same in SpaceEx, with an input u that may have to follow the state, or to step. */
const char *reach_random_driven_model(uint64_t seed);
const char *reach_random_condition(uint64_t *state, bool strict);

#endif
