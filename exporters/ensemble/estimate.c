/* An estimate as text and JSON. */
#include "internal/ensemble.h"

#include <inttypes.h>
#include <math.h>

json_t *hc_estimate_json(const HcEstimate *estimate) {
    return json_pack("{so s[ff] sI sI sI sf so sf so}", "probability", hc_json_real(estimate->probability), "interval",
                     estimate->low, estimate->high, "runs", (json_int_t)estimate->runs, "hits",
                     (json_int_t)estimate->hits, "failures", (json_int_t)estimate->failures, "confidence",
                     estimate->confidence, "bad", hc_json_text(estimate->bad), "until", estimate->until, "stopped",
                     hc_json_text(estimate->stopped));
}

/* To five digits, so that the interval that is printed holds the exact one. */
static double rounded(double value, double (*direction)(double)) {
    double scale = value > 0 ? pow(10, 4 - floor(log10(value))) : 1;
    return direction(value * scale) / scale;
}

void hc_estimate_write(const HcEstimate *estimate, FILE *file) {
    fprintf(file, "probability of %s within %.12g: ", estimate->bad, estimate->until);
    if (estimate->runs)
        fprintf(file, "%.5g\n", estimate->probability);
    else
        fputs("unknown\n", file);
    fprintf(file, "%.12g%% confidence interval [%.5g, %.5g], from %" PRIu64 " of %" PRIu64 " runs\n",
            100 * estimate->confidence, rounded(estimate->low, floor), rounded(estimate->high, ceil), estimate->hits,
            estimate->runs);
    if (estimate->stopped)
        fprintf(file, "stopped: %s\n", estimate->stopped);
    if (estimate->failures)
        fputs("the interval allows for either outcome of those runs\n", file);
}
