/* Exact simulation of a model that is a plain Markov chain, by Gillespie's direct method.
 * As in simulate.h, a program is compiled once and is then read-only, and each thread has a simulator of its own. */
#ifndef HC_GILLESPIE_H
#define HC_GILLESPIE_H

#include "internal/simulate.h"

typedef struct HcGillespieProgram HcGillespieProgram;
typedef struct HcGillespie HcGillespie;

/* Whether every event is an action (semantics.h), and nothing that they or `watch` read or write changes between
 * jumps. Other variables may have a constant slope, as time does. `watch` may be NULL. */
bool hc_gillespie_applies(const HcModel *model, const HcTerm *watch);

/* For a model that it applies to. All runs begin at `start`. */
HcGillespieProgram *hc_gillespie_compile(const HcModel *model, const HcSimRequest *request, const HcSimStart *start);
void hc_gillespie_program_free(HcGillespieProgram *program);
/* Whether the program runs on the vector kernel for small mass-action networks. */
bool hc_gillespie_is_dense(const HcGillespieProgram *program);

HcGillespie *hc_gillespie_new(const HcGillespieProgram *program);
void hc_gillespie_free(HcGillespie *simulator);
/* One whole run. Of the settings it reads `grid`, `seed`, `run`, `on_sample`, `on_event` and `user`; the event hook
 * gets no simulator, and a step with its `event` alone. Neither the grid nor a hook changes the run. */
HcSimResult hc_gillespie_run(HcGillespie *simulator, const HcSimSettings *settings);

/* Compiles, and makes one run into a series. Returns the number of firings, of which the series lists the first. */
uint64_t hc_gillespie_record(const HcModel *model, const HcColumns *columns, const HcSimSettings *settings,
                             HcSeries *series);

#endif
