/* hypecheck modes */
#include "cli.h"

#include "internal/export.h"

static const HcOptionSpec options[] = {
    {"count", HC_OPTION_FLAG, NULL, "print the numbers of modes and edges only"},
    {0},
};

static HcStatus count_modes(HcInvocation *invocation) {
    mpz_t modes, edges;
    mpz_inits(modes, edges, NULL);
    HcStatus status = hc_graph_count(invocation->models[0], modes, edges);
    if (status == HC_YES)
        hc_write_counts(modes, edges, invocation->json, invocation->out);
    mpz_clears(modes, edges, NULL);
    return status;
}

static HcStatus list_modes(HcInvocation *invocation) {
    HcGraph graph;
    HcStatus status = hc_graph_build(&graph, invocation->models[0]);
    if (status == HC_YES)
        (invocation->json ? hc_write_graph_json : hc_write_graph_text)(&graph, invocation->out);
    hc_graph_clear(&graph);
    return status;
}

static HcStatus run_modes(HcInvocation *invocation) {
    HcStatus status = hc_option_given(invocation->context, "count") ? count_modes(invocation) : list_modes(invocation);
    invocation->answered = status == HC_YES;
    return status;
}

const HcCommand hc_command_modes = {
    .name = "modes",
    .operands = "MODEL",
    .summary = "list the modes with their ODEs, and the edges between them",
    .example = "modes models/repressilator.hype",
    .order = 20,
    .min_files = 1,
    .max_files = 1,
    .options = {options},
    .run = run_modes,
};
