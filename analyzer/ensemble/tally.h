/* What some runs add up to. It holds no pointer, so that it can be sent to another process as it is. */
#ifndef HC_TALLY_H
#define HC_TALLY_H

#include "internal/ensemble.h"

typedef struct {
    double mean, squares; /* the sum of squared distances from the mean */
} HcMoments;

typedef struct {
    uint64_t runs, hits, failures, events;
    uint64_t rows;    /* that all of the runs reached */
    bool interrupted; /* there were more runs to make */
    double failed_at;
    char failure[HC_MAX_STOP_REASON];
    HcMoments cells[];
} HcTally;

static inline size_t hc_tally_size(size_t cells) {
    return sizeof(HcTally) + cells * sizeof(HcMoments);
}

/* Leaves the cells as they are: the first run overwrites them. */
void hc_tally_reset(HcTally *tally);
void hc_tally_add_run(HcTally *tally, uint64_t run, const HcSimResult *result, const double *samples, uint64_t rows,
                      size_t columns);
void hc_tally_merge(HcTally *tally, const HcTally *later, size_t columns);

#endif
