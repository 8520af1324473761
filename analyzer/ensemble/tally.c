/* Running means and sums of squares, by Welford's update and Chan's merge, which lose no digits to a large mean. */
#include "tally.h"

#include <inttypes.h>

void hc_tally_reset(HcTally *tally) {
    memset(tally, 0, sizeof *tally);
}

void hc_tally_add_run(HcTally *tally, uint64_t run, const HcSimResult *result, const double *samples, uint64_t rows,
                      size_t columns) {
    if (result->end > HC_SIM_WATCHED && (!tally->failures++ || result->time < tally->failed_at)) {
        tally->failed_at = result->time;
        snprintf(tally->failure, sizeof tally->failure, "run %" PRIu64 ": %s", run + 1, result->reason);
    }
    tally->hits += result->end == HC_SIM_WATCHED;
    tally->events += result->event_count;
    tally->rows = tally->runs++ ? HC_MIN(tally->rows, rows) : rows;
    double weight = 1 / (double)tally->runs;
    for (size_t i = 0; i < tally->rows * columns; i++) {
        HcMoments cell = tally->runs > 1 ? tally->cells[i] : (HcMoments){samples[i], 0};
        double distance = samples[i] == cell.mean ? 0 : samples[i] - cell.mean; /* an infinite constant stays one */
        tally->cells[i] = (HcMoments){cell.mean + distance * weight, cell.squares + distance * distance * (1 - weight)};
    }
}

void hc_tally_merge(HcTally *tally, const HcTally *later, size_t columns) {
    tally->interrupted |= later->interrupted;
    if (!later->runs)
        return;
    if (later->failures && (!tally->failures || later->failed_at < tally->failed_at)) {
        tally->failed_at = later->failed_at;
        memcpy(tally->failure, later->failure, sizeof tally->failure);
    }
    tally->rows = tally->runs ? HC_MIN(tally->rows, later->rows) : later->rows;
    double before = (double)tally->runs, weight = (double)later->runs / (before + (double)later->runs);
    for (size_t i = 0; i < tally->rows * columns; i++) {
        HcMoments added = later->cells[i], cell = tally->runs ? tally->cells[i] : (HcMoments){added.mean, 0};
        double distance = added.mean == cell.mean ? 0 : added.mean - cell.mean;
        tally->cells[i] = (HcMoments){cell.mean + distance * weight,
                                      cell.squares + added.squares + distance * distance * before * weight};
    }
    tally->runs += later->runs;
    tally->hits += later->hits;
    tally->failures += later->failures;
    tally->events += later->events;
}
