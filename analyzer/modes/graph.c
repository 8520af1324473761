/* Breadth-first construction and counting of the mode graph. Derivations with one action and one target are one
 * edge, whose rate is their sum. */
#include "internal/graph.h"

enum { POLL_EVERY = 256 };

static int successor_order(const void *a, const void *b) {
    const HcSuccessor *x = a, *y = b;
    return x->action != y->action ? (x->action > y->action) - (x->action < y->action)
                                  : (x->target > y->target) - (x->target < y->target);
}

/* Counts the distinct edges of the state just expanded, and adds them to the graph if there is one. */
static size_t take_edges(HcSpace *space, uint32_t state, HcGraph *graph) {
    HcContext *context = space->model->context;
    HcSuccessor *successors = space->successors.items;
    size_t count = space->successors.count, distinct = 0, sorted = 1;
    while (sorted < count && successor_order(&successors[sorted - 1], &successors[sorted]) < 0)
        sorted++;
    if (sorted < count)
        hc_sort(successors, count, sizeof *successors, successor_order);
    for (size_t first = 0, end = 0; first < count; first = end, distinct++) {
        while (end < count && successor_order(&successors[first], &successors[end]) == 0)
            end++;
        if (!graph)
            continue;
        const HcTerm *rate = space->model->events.items[space->actions.items[successors[first].action].event].rate;
        if (rate && end - first > 1)
            rate = hc_binary(context, HC_OP_MUL, hc_integer(context, (long)(end - first)), rate);
        HC_PUSH(graph->edges, {state, successors[first].target, successors[first].action, rate});
    }
    return distinct;
}

static HcStatus explore(HcSpace *space, HcGraph *graph, uint64_t *edges) {
    HcContext *context = space->model->context;
    uint64_t max_modes = hc_max_modes(context);
    const char *limit = NULL;
    *edges = 0;
    for (uint32_t state = 0; !limit && state < space->states.count; state++) {
        if (hc_space_expand(space, state))
            *edges += take_edges(space, state, graph);
        limit = hc_space_limit(space, max_modes, graph ? graph->edges.count * 3 : 0, state % POLL_EVERY == 0);
        if (state % POLL_EVERY == 0)
            hc_progress(context, "exploring modes", state, 0);
    }
    hc_progress(context, NULL, 0, 0);
    if (limit)
        hc_error(context, HC_NOWHERE, "%s: %s", space->model->source->path, limit);
    return limit ? HC_UNKNOWN : HC_YES;
}

/* With n modes and e edges so far, a group of n' and e' gives n n' modes and e n' + n e' edges. */
static HcStatus count_part(HcSpace *space, mpz_t modes, mpz_t edges) {
    uint64_t part_edges;
    HC_EACH (start, space->model->starts)
        hc_space_add(space, start->mode);
    HcStatus status = explore(space, NULL, &part_edges);
    mpz_mul_ui(edges, edges, space->states.count);
    mpz_addmul_ui(edges, modes, part_edges);
    mpz_mul_ui(modes, modes, space->states.count);
    return status;
}

/* The events of each independent group, in the array element of its first event. */
static HcIndices *independent_groups(const HcModel *model) {
    size_t count = model->events.count;
    uint32_t *identity = hc_sets_new(count), *sets = hc_sets_new(count);
    HcIndices *groups = HC_NEW(HcIndices, count);
    hc_join_dependent_events(model, identity, sets);
    for (size_t event = 0; event < count; event++)
        HC_PUSH(groups[hc_sets_find(sets, event)], event);
    free(identity);
    free(sets);
    return groups;
}

HcStatus hc_graph_count(const HcModel *model, mpz_t modes, mpz_t edges) {
    HcSpace space;
    hc_space_init(&space, model, false);
    mpz_set_ui(modes, 1);
    mpz_set_ui(edges, 0);
    HcStatus status = model->starts.count > 1 ? count_part(&space, modes, edges) : HC_YES;
    HcIndices *groups = independent_groups(model);
    for (size_t i = 0; i < model->events.count; i++) {
        if (status == HC_YES && model->starts.count == 1 && groups[i].count) {
            hc_space_restrict(&space, &groups[i]);
            status = count_part(&space, modes, edges);
        }
        free(groups[i].items);
    }
    free(groups);
    hc_space_clear(&space);
    return status;
}

/* Counting first refuses a product that is too large at once, and not after filling memory with it. */
static HcStatus check_size(const HcModel *model) {
    mpz_t modes, edges;
    mpz_inits(modes, edges, NULL);
    HcStatus status = hc_graph_count(model, modes, edges);
    uint64_t max_modes = hc_max_modes(model->context);
    if (status == HC_YES && mpz_cmp_ui(modes, max_modes) > 0) {
        hc_error(model->context, HC_NOWHERE,
                 "%s: there are more than %llu modes; raise --max-modes, or see `modes --count`", model->source->path,
                 (unsigned long long)max_modes);
        status = HC_UNKNOWN;
    }
    mpz_clears(modes, edges, NULL);
    return status;
}

HcStatus hc_graph_build(HcGraph *graph, const HcModel *model) {
    *graph = (HcGraph){0};
    hc_space_init(&graph->space, model, false);
    HcStatus status = check_size(model);
    if (status != HC_YES)
        return status;
    HC_EACH (start, model->starts)
        HC_PUSH(graph->initial, hc_space_add(&graph->space, start->mode));
    graph->initial.count = hc_indices_unique(graph->initial.items, graph->initial.count);
    uint64_t edges;
    status = explore(&graph->space, graph, &edges);
    for (uint32_t state = 0; state < graph->space.states.count; state++)
        HC_PUSH(graph->modes, state);
    return status;
}

void hc_graph_clear(HcGraph *graph) {
    hc_space_clear(&graph->space);
    free(graph->modes.items);
    free(graph->initial.items);
    free(graph->edges.items);
    *graph = (HcGraph){0};
}

const uint32_t *hc_graph_mode(HcGraph *graph, size_t mode) {
    return hc_space_load(&graph->space, graph->modes.items[mode]);
}
