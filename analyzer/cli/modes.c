/* hypecheck modes, and hypecheck minimize */
#include "cli.h"

#include "internal/bisim.h"
#include "internal/export.h"

static const HcOptionSpec options[] = {
    {"count", HC_OPTION_FLAG, NULL, "print the numbers of modes and edges only"},
    {0},
};

static HcStatus count_modes(HcInvocation *invocation) {
    mpz_t modes, edges;
    mpz_inits(modes, edges, NULL);
    HcStatus status = hc_graph_count(invocation->models[0], modes, edges);
    invocation->answered = status == HC_YES;
    if (invocation->answered)
        hc_write_counts(modes, edges, invocation->json, invocation->out);
    mpz_clears(modes, edges, NULL);
    return status;
}

static void write_graph(HcInvocation *invocation, HcGraph *graph) {
    if (!hc_option_given(invocation->context, "count")) {
        (invocation->json ? hc_write_graph_json : hc_write_graph_text)(graph, invocation->out);
        return;
    }
    mpz_t modes, edges;
    mpz_init_set_ui(modes, graph->modes.count);
    mpz_init_set_ui(edges, graph->edges.count);
    hc_write_counts(modes, edges, invocation->json, invocation->out);
    mpz_clears(modes, edges, NULL);
}

static HcStatus list_graph(HcInvocation *invocation, HcStatus (*build)(HcGraph *graph, const HcModel *model)) {
    HcGraph graph;
    HcStatus status = build(&graph, invocation->models[0]);
    invocation->answered = status == HC_YES;
    if (invocation->answered)
        write_graph(invocation, &graph);
    hc_graph_clear(&graph);
    return status;
}

static HcStatus run_modes(HcInvocation *invocation) {
    return hc_option_given(invocation->context, "count") ? count_modes(invocation)
                                                         : list_graph(invocation, hc_graph_build);
}

static HcStatus run_minimize(HcInvocation *invocation) {
    return list_graph(invocation, hc_minimize_graph);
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

const HcCommand hc_command_minimize = {
    .name = "minimize",
    .operands = "MODEL",
    .summary = "list the modes with those merged that behave alike",
    .example = "minimize models/protein-unrolled.hype",
    .order = 40,
    .min_files = 1,
    .max_files = 1,
    .options = {options},
    .run = run_minimize,
};
