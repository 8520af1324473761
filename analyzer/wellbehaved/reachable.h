/* What the two halves of --reachable share. */
#ifndef HC_WB_REACHABLE_H
#define HC_WB_REACHABLE_H

#include "internal/reach.h"
#include "prover.h"

/* reachable.c. The answer has an outcome for each target; clear it. */
void hc_wb_ask_reach(HcWbProver *prover, const HcTerms *targets, HcReachResult *answer);
const HcTerm *hc_wb_at_location(const HcModel *model, uint32_t component, uint32_t location);
/* A normal form, widened to the states that are an infinitesimal of flow away from it. */
const HcTerm *hc_wb_near(HcWbProver *prover, const HcTerm *normal);

/* reached_loop.c. When they are true, the result has its witness. `known` is a loop into whose set the run was
 * meant to lead, or NULL. */
bool hc_wb_loops_from_a_start(HcWbProver *prover, HcWbResult *result);
bool hc_wb_reaches_loop(HcWbProver *prover, const HcWbWitness *witness, HcWbResult *result);
bool hc_wb_run_ends_in_a_loop(HcWbProver *prover, const HcReachOutcome *outcome, const HcWbWitness *known,
                              HcWbResult *result);

#endif
