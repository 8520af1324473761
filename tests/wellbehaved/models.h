/* Short ways to write models of urgent events, and to ask about them. */
#ifndef TEST_WELLBEHAVED_MODELS_H
#define TEST_WELLBEHAVED_MODELS_H

#include "internal/wellbehaved.h"
#include "tests/support/test.h"

/* HYPE text with the variables x, y and z, of which x grows from 0 at speed 1. `system` stands after `init.`; when it
 * is NULL, each of the events a, b and c that `declarations` has may happen at any time. */
const char *urgent_text(const char *declarations, const char *system);
HcModel *urgent_model(const char *declarations, const char *system);
/* Runs `wellbehaved --json` on that text. */
TestRun urgent_run(const char *declarations, const char *system, const char *flags);
HcStatus verdict_of(const HcModel *model);
/* The strings of a JSON array, with spaces between. */
const char *joined(json_t *root, const char *path);

#endif
