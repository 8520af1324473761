/* hypecheck check and hypecheck modes, for piecewise-linear networks */
#include "cli.h"

#include "internal/export.h"
#include "internal/pwl_analysis.h"

static bool is_network(const HcInvocation *invocation) {
    return hc_pwl_of(invocation->models[0]) != NULL;
}

static HcStatus run_check(HcInvocation *invocation) {
    HcPwlCheck check = hc_pwl_check(hc_pwl_of(invocation->models[0]));
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_pwl_check_json(&check));
    else
        hc_pwl_write_check(&check, invocation->out);
    invocation->answered = true;
    return HC_YES;
}

static void write_counts(const HcPwlGraph *graph, HcInvocation *invocation) {
    mpz_t modes, edges;
    mpz_init_set_ui(modes, graph->mode_count);
    mpz_init_set_ui(edges, graph->targets.count);
    hc_write_counts(modes, edges, invocation->json, invocation->out);
    mpz_clears(modes, edges, NULL);
}

static HcStatus run_modes(HcInvocation *invocation) {
    HcPwlGraph graph;
    HcStatus status = hc_pwl_graph_build(&graph, hc_pwl_of(invocation->models[0]));
    if (status == HC_YES && hc_option_given(invocation->context, "count"))
        write_counts(&graph, invocation);
    else if (status == HC_YES)
        (invocation->json ? hc_pwl_write_graph_json : hc_pwl_write_graph)(&graph, invocation->out);
    hc_pwl_graph_clear(&graph);
    invocation->answered = status == HC_YES;
    return status;
}

const HcVariant hc_variant_pwl_check = {.command = "check", .claims = is_network, .run = run_check};
const HcVariant hc_variant_pwl_modes = {.command = "modes", .claims = is_network, .run = run_modes};
