/* Holds a verdict of `bisim` against real runs: each model has to follow runs of the other, event for event. */
#ifndef HC_CONFIRM_H
#define HC_CONFIRM_H

#include "internal/json.h"

typedef enum { HC_RUNS_AGREE, HC_RUNS_DIFFER, HC_RUNS_INCONCLUSIVE } HcRunsOutcome;

/* The text lives in the context. */
typedef struct {
    HcRunsOutcome outcome;
    size_t runs;        /* that were followed to their end */
    uint64_t events;    /* in those */
    double until;       /* the latest time up to which one was followed */
    const char *detail; /* where a run could not be followed, and why; NULL when all agree */
} HcConfirmation;

/* --confirm and its --until. */
extern const HcOptionSpec hc_options_confirm[];

/* With `bisimilar`, runs differ only where neither rounding nor a free choice can be the cause, so that HC_RUNS_DIFFER
 * contradicts the verdict. False after reporting that a model cannot be simulated. */
bool hc_sim_confirm(HcConfirmation *confirmation, const HcModel *left, const HcModel *right, bool bisimilar);

json_t *hc_sim_confirmation_json(const HcConfirmation *confirmation);
void hc_sim_write_confirmation(const HcConfirmation *confirmation, HcStatus verdict, FILE *file);

#endif
