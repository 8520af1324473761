/* What the simulation tests share. */
#ifndef HC_TEST_RUNS_H
#define HC_TEST_RUNS_H

#include "tests/support/test.h"

#include "internal/simulate.h"

#include <math.h>

enum { MAX_LOGGED = 256 };

typedef struct {
    const HcModel *model;
    HcSimResult result;
    size_t count; /* of all events; the first few are logged */
    double times[MAX_LOGGED];
    const char *names[MAX_LOGGED];
    double last[16]; /* the first variables at the end */
} Log;

/* A HYPE model. `flows` reads "x: v; v: -x", and `events` holds declarations. The controller is `control`, a process
 * in which C stands for itself; with NULL, every event is always allowed. */
HcModel *sim_model(const char *variables, const char *flows, const char *events, const char *control);
HcSimSettings sim_settings(const HcModel *model, double until);
/* Both `watch` and the reason in the result may be NULL. */
Log sim_log_with(const HcModel *model, HcSimSettings settings, const char *watch);
Log sim_log(const HcModel *model, double until);
/* Checks the times of all events, to 1e-8 of each. */
#define CHECK_TIMES(log, ...)                                                                                   \
    sim_check_times(&(log), (const double[]){__VA_ARGS__}, HC_COUNT(((const double[]){__VA_ARGS__})), __FILE__, \
                    __LINE__)
void sim_check_times(const Log *log, const double *times, size_t count, const char *file, int line);

#endif
