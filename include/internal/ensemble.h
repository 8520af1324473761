/* Many runs of one model: their mean and spread, and the probability that they reach a set.
 *
 * Run i draws from the stream (seed, i). Runs are summed in blocks whose size depends on the number of runs alone, and
 * blocks are merged in order, so no result depends on the number of threads or ranks. */
#ifndef HC_ENSEMBLE_H
#define HC_ENSEMBLE_H

#include "internal/simulate.h"

/* --runs; and --bad, --runs, --precision and --confidence. */
extern const HcOptionSpec hc_options_ensemble[];
extern const HcOptionSpec hc_options_estimate[];

enum { HC_MAX_STOP_REASON = 512 };

/* The processes that share the runs. All must make the same calls, and all get the whole result. */
typedef struct {
    unsigned rank, count;
    /* Each gives `size` bytes, and gets those of all ranks in order. */
    void (*share)(void *user, const void *mine, size_t size, void *all);
    void *user;
} HcRanks;

typedef struct {
    HcSimRequest request;
    HcSimSettings settings; /* its hooks and its `run` are not read */
    uint64_t runs;
    const HcRanks *ranks; /* NULL for one process */
} HcEnsemblePlan;

typedef struct {
    HcGrid grid;
    size_t column_count;
    uint64_t runs;     /* that were made: fewer than planned only after --timeout or a cancellation */
    uint64_t hits;     /* runs that the watch ended */
    uint64_t failures; /* runs that could not go on */
    uint64_t events;
    uint64_t rows;                    /* the grid times that every run reached */
    double *mean, *sd;                /* by row, then by column; `sd` divides by runs - 1, and is 0 for one run */
    char stopped[HC_MAX_STOP_REASON]; /* about the earliest failure, else the interruption; empty for neither */
    double stopped_at;
} HcEnsemble;

/* Uses the Gillespie path where it applies. False after reporting what cannot be simulated; clear it either way. */
bool hc_ensemble_run(HcEnsemble *ensemble, const HcModel *model, const HcEnsemblePlan *plan);
void hc_ensemble_clear(HcEnsemble *ensemble);

/* `mean`, `sd`, `runs`, `event_count` and the keys of a series. */
json_t *hc_ensemble_json(const HcEnsemble *ensemble, const char *const *names);
void hc_ensemble_write_csv(const HcEnsemble *ensemble, const char *const *names, FILE *file);
/* Adds a band of one standard deviation around each mean. */
void hc_ensemble_plot_bands(const HcEnsemble *ensemble, HcPlot *plot);

typedef struct {
    const char *bad; /* as it was written */
    double until, confidence;
    uint64_t runs, hits, failures;
    double probability; /* hits / runs; NaN without a run */
    double low, high;   /* Clopper and Pearson's interval; a failure counts as a miss for `low`, and a hit for `high` */
    const char *stopped; /* NULL when all runs were made and none failed; it lives in the context */
} HcEstimate;

/* Takes all from the options. HC_YES, HC_UNKNOWN when `stopped` is set, or HC_ERROR. `ranks` may be NULL. */
HcStatus hc_estimate_run(HcEstimate *estimate, const HcModel *model, const HcRanks *ranks);
json_t *hc_estimate_json(const HcEstimate *estimate);
void hc_estimate_write(const HcEstimate *estimate, FILE *file);

/* The ends of the exact two-sided interval for a binomial probability. */
double hc_binomial_low(uint64_t hits, uint64_t trials, double confidence);
double hc_binomial_high(uint64_t hits, uint64_t trials, double confidence);
/* An even number of trials at which that interval is at most 2 * `precision` wide, whatever the hits. */
uint64_t hc_binomial_trials(double precision, double confidence);

#endif
