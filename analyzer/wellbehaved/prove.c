/* The order of the proof steps: cheap ones first, and a new split after each that helps. */
#include "prover.h"

enum { MAX_DRIFT_ROUNDS = 3, MAX_LOOK_AHEAD = 8 };

typedef struct {
    HcWbRules rules;
    unsigned drift_rounds; /* drift can strengthen guards without end */
} Task;

static bool simplify(HcWbProver *prover, Task *task) {
    HcWbRules *group = &task->rules;
    return hc_wb_drop_acyclic(prover, group) || hc_wb_drop_unenabled(prover, group) ||
           hc_wb_drop_ranked(prover, group) ||
           (task->drift_rounds++ < MAX_DRIFT_ROUNDS && hc_wb_follow_drift(prover, group));
}

void hc_wb_reduce(HcWbProver *prover, const HcWbRules *group, HcWbGroups *stuck) {
    HC_VEC(Task) tasks = {0};
    HC_PUSH(tasks, {*group, 0});
    while (tasks.count) {
        Task whole = tasks.items[--tasks.count];
        HcWbGroups parts = {0};
        hc_wb_split(prover, &whole.rules, &parts);
        HC_EACH (part, parts) {
            Task task = {*part, whole.drift_rounds};
            prover->effort -= 10 * (int64_t)part->count;
            if (!hc_wb_exhausted(prover) && simplify(prover, &task))
                HC_PUSH(tasks, task);
            else
                HC_WB_PUSH(prover, *stuck, task.rules);
        }
    }
    free(tasks.items);
}

static bool prove_finer(HcWbProver *prover, const HcWbRules *group, unsigned depth) {
    HcWbGroups stuck = {0};
    hc_wb_reduce(prover, group, &stuck);
    HC_EACH (part, stuck)
        if (depth == MAX_LOOK_AHEAD || !hc_wb_look_ahead(prover, part) || !prove_finer(prover, part, depth + 1))
            return false;
    return true;
}

bool hc_wb_prove_finer(HcWbProver *prover, const HcWbRules *group) {
    return prove_finer(prover, group, 0);
}
