/* The context: owner of names, terms, models, options and diagnostics, and keeper of the limits.
 * Worker threads may read its terms and models and call hc_should_stop(); all else belongs to one thread. */
#ifndef HC_CONTEXT_H
#define HC_CONTEXT_H

#include "internal/diagnostics.h"
#include "internal/options.h"
#include "internal/tuples.h"

#include <stdatomic.h>

/* An interned name. Symbol 0 is the empty name. */
typedef uint32_t HcSymbol;

typedef struct HcTerm HcTerm;
typedef struct HcSolver HcSolver;

/* `total` is 0 when it is not known. A NULL `task` ends the display. */
typedef void HcProgressHook(void *user, const char *task, uint64_t done, uint64_t total);

typedef struct {
    void (*release)(void *);
    void *object;
} HcCleanup;

struct HcContext {
    HcArena arena;
    HC_VEC(HcCleanup) cleanups;
    HcTuples symbol_keys;
    HC_VEC(const char *) symbol_names;
    HcTuples term_keys;
    HC_VEC(HcTerm *) terms;
    HcIndices key; /* scratch for the two tables above */
    HcSolver *solver;
    HC_VEC(HcOption) options;
    HC_VEC(const HcSource *) files; /* all that were read */
    const char *purpose;            /* the command that models are loaded for; it picks default semantics */
    HC_VEC(HcDiagnostic) diagnostics;
    HcTuples diagnostic_keys;
    size_t error_count;
    double deadline; /* on hc_clock(); 0 for none */
    bool budgeted;   /* the deadline is that of one analysis in a report */
    atomic_bool cancelled;
    HcProgressHook *progress;
    void *progress_user;
};

HcSymbol hc_symbol(HcContext *context, const char *name);
HcSymbol hc_symbol_bytes(HcContext *context, const char *name, size_t length);
const char *hc_symbol_name(const HcContext *context, HcSymbol symbol);

/* Calls `release(object)` when the context is freed. */
void hc_context_defer(HcContext *context, void (*release)(void *), void *object);

/* Seconds on a monotonic clock. */
double hc_clock(void);
/* True after --timeout or a cancellation. It reads the clock: poll it every few thousand steps. */
bool hc_should_stop(const HcContext *context);
/* Why hc_should_stop() is true, as a clause for a result. */
const char *hc_stop_reason(const HcContext *context);
uint64_t hc_max_modes(const HcContext *context);
unsigned hc_thread_count(const HcContext *context);

void hc_progress(const HcContext *context, const char *task, uint64_t done, uint64_t total);

#endif
