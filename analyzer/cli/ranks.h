/* The commands that make many runs share them with the other processes that mpirun has started. */
#ifndef HC_CLI_RANKS_H
#define HC_CLI_RANKS_H

#include "cli.h"

#include "internal/ensemble.h"

/* Fills `ranks` and returns it; NULL without MPI, or when no launcher has started this process. */
const HcRanks *hc_cli_ranks_join(HcRanks *ranks);
/* Whether this process is to answer. If not, it has been made silent, and should return HC_YES. */
bool hc_cli_ranks_leave(HcInvocation *invocation, const HcRanks *ranks);

#endif
