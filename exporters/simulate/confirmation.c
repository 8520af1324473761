/* What real runs say about a verdict of `bisim`. */
#include "internal/confirm.h"

json_t *hc_sim_confirmation_json(const HcConfirmation *confirmation) {
    static const char *const outcomes[] = {"agree", "differ", "inconclusive"};
    return json_pack("{ss sI sI sf so}", "outcome", outcomes[confirmation->outcome], "runs",
                     (json_int_t)confirmation->runs, "events", (json_int_t)confirmation->events, "until",
                     confirmation->until, "detail", hc_json_text(confirmation->detail));
}

void hc_sim_write_confirmation(const HcConfirmation *confirmation, HcStatus verdict, FILE *file) {
    if (confirmation->outcome == HC_RUNS_DIFFER) {
        fprintf(file, "a real run shows a difference: %s\n", confirmation->detail);
    } else if (confirmation->outcome == HC_RUNS_INCONCLUSIVE) {
        fprintf(file, "simulation is inconclusive (%zu runs agree): %s\n", confirmation->runs, confirmation->detail);
    } else {
        fprintf(file, "%s: %zu runs with %llu events, up to time %.6g, give the same trajectories in both models\n",
                verdict == HC_YES ? "confirmed" : "no run showed a difference", confirmation->runs,
                (unsigned long long)confirmation->events, confirmation->until);
    }
}
