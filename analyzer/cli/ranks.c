/* All that the program knows of MPI. */
#include "ranks.h"

#ifdef HC_MPI
#include <mpi.h>

/* A round is a few hundred megabytes, or a single tally of up to 1 GB, so the size fits an int. */
static void share(void *user, const void *mine, size_t size, void *all) {
    (void)user;
    MPI_Allgather(mine, (int)size, MPI_BYTE, all, (int)size, MPI_BYTE, MPI_COMM_WORLD);
}

const HcRanks *hc_cli_ranks_join(HcRanks *ranks) {
    /* On its own, MPI would take a good part of a second to start. */
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK"))
        return NULL;
    int provided, rank, count;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    *ranks = (HcRanks){.rank = rank, .count = count, .share = share};
    return ranks;
}

bool hc_cli_ranks_leave(HcInvocation *invocation, const HcRanks *ranks) {
    if (!ranks)
        return true;
    MPI_Finalize();
    if (ranks->rank > 0) {
        invocation->json = false;
        invocation->diagnostics_shown = invocation->context->diagnostics.count;
    }
    return ranks->rank == 0;
}
#else
const HcRanks *hc_cli_ranks_join(HcRanks *ranks) {
    (void)ranks;
    return NULL;
}

bool hc_cli_ranks_leave(HcInvocation *invocation, const HcRanks *ranks) {
    (void)invocation;
    (void)ranks;
    return true;
}
#endif
