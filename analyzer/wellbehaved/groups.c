/* Splitting a group by what its rules read and write.
 *
 * Idea: in the graph from each rule to what it writes, and from there to the rules that read it, take a first
 * strongly connected component among those that fire for ever. From some time on nothing else changes what it reads,
 * so it does not end on its own. Hence a group ends if each component does.
 * Cost: linear in the size of the rules. */
#include "prover.h"

typedef struct {
    HcTuples nodes;
    HC_VEC(HcIndices) successors;
} Graph;

static uint32_t node_of(HcWbProver *prover, Graph *graph, uint32_t kind, uint32_t index) {
    uint32_t node = hc_tuples_add(&graph->nodes, HC_KEY(kind, index));
    if (node == graph->successors.count)
        HC_WB_PUSH(prover, graph->successors, {0});
    return node;
}

static void link_nodes(HcWbProver *prover, Graph *graph, uint32_t from, uint32_t to) {
    HC_WB_PUSH(prover, graph->successors.items[from], to);
}

/* Tarjan's algorithm without recursion. Each node gets the number of its component's root, in a heap array. */
static uint32_t *strong_components(const Graph *graph) {
    size_t count = graph->successors.count, clock = 0;
    uint32_t *root = hc_alloc_none(count), *entry = hc_alloc_none(count), *low = HC_NEW(uint32_t, count);
    uint32_t *next = HC_NEW(uint32_t, count);
    HcIndices path = {0}, open = {0};
    for (size_t first = 0; first < count; first++) {
        if (entry[first] == HC_NONE)
            HC_PUSH(path, first);
        while (path.count) {
            uint32_t node = path.items[path.count - 1];
            if (entry[node] == HC_NONE) {
                entry[node] = low[node] = clock++;
                HC_PUSH(open, node);
            }
            if (next[node] == graph->successors.items[node].count) {
                path.count--;
                while (low[node] == entry[node] && root[node] == HC_NONE && open.count)
                    root[open.items[--open.count]] = node;
                continue;
            }
            uint32_t target = graph->successors.items[node].items[next[node]];
            if (entry[target] == HC_NONE) {
                HC_PUSH(path, target);
                continue;
            }
            if (root[target] == HC_NONE)
                low[node] = HC_MIN(low[node], low[target]);
            next[node]++;
        }
    }
    void *arrays[] = {entry, low, next, path.items, open.items};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
    return root;
}

static uint32_t component_resource(const HcModel *model, uint32_t component) {
    return model->variables.count + (component == HC_WB_CONTROL ? model->components.count : component);
}

void hc_wb_reads(const HcWbProver *prover, const HcWbRule *rule, HcIndices *resources) {
    HC_EACH (move, rule->moves)
        HC_PUSH(*resources, component_resource(prover->model, move->component));
    HC_EACH (reset, rule->resets)
        hc_term_variables(prover->model, reset->term, resources);
    hc_term_variables(prover->model, rule->guard, resources);
}

void hc_wb_writes(const HcWbProver *prover, const HcWbRule *rule, HcIndices *resources) {
    HC_EACH (move, rule->moves)
        if (move->source != move->target)
            HC_PUSH(*resources, component_resource(prover->model, move->component));
    HC_EACH (reset, rule->resets)
        HC_PUSH(*resources, reset->variable);
}

HcWbIndex hc_wb_index_writers(HcWbProver *prover, const HcWbRules *group) {
    HcWbIndex index = {0};
    HC_RESERVE_IN(&prover->arena, index.lists, 1);
    HcIndices written = {0};
    for (size_t i = 0; i < group->count; i++) {
        written.count = 0;
        hc_wb_writes(prover, &group->items[i], &written);
        HC_EACH (resource, written) {
            if (hc_map_get(&index.list_of, *resource) == HC_NONE) {
                hc_map_put(&index.list_of, *resource, index.lists.count);
                HC_WB_PUSH(prover, index.lists, {0});
            }
            HC_WB_PUSH(prover, index.lists.items[hc_map_get(&index.list_of, *resource)], i);
        }
    }
    free(written.items);
    return index;
}

void hc_wb_influencers(const HcWbProver *prover, const HcWbIndex *writers, const HcWbRule *rule, HcIndices *rules) {
    HcIndices read = {0};
    hc_wb_reads(prover, rule, &read);
    rules->count = 0;
    HC_EACH (resource, read) {
        uint32_t list = hc_map_get(&writers->list_of, *resource);
        if (list != HC_NONE)
            HC_EACH (writer, writers->lists.items[list])
                HC_PUSH(*rules, *writer);
    }
    rules->count = hc_indices_unique(rules->items, rules->count);
    free(read.items);
}

HcIndices hc_wb_group_variables(HcWbProver *prover, const HcWbRules *group) {
    HcIndices variables = {0}, read = {0};
    HC_EACH (rule, *group) {
        read.count = 0;
        hc_wb_reads(prover, rule, &read);
        HC_EACH (resource, read)
            if (*resource < prover->model->variables.count)
                HC_WB_PUSH(prover, variables, *resource);
    }
    free(read.items);
    variables.count = hc_indices_unique(variables.items, variables.count);
    return variables;
}

HcIndices hc_wb_group_components(HcWbProver *prover, const HcWbRules *group) {
    HcIndices components = {0};
    HC_EACH (rule, *group)
        HC_EACH (move, rule->moves)
            HC_WB_PUSH(prover, components, move->component);
    components.count = hc_indices_unique(components.items, components.count);
    return components;
}

static void mark_variables(const HcModel *model, const HcTerm *term, HcMap *marked) {
    HcIndices variables = {0};
    hc_term_variables(model, term, &variables);
    HC_EACH (variable, variables)
        hc_map_put(marked, *variable, 0);
    free(variables.items);
}

/* Drops the resets on which no guard of the group depends. */
static void slice(HcWbProver *prover, HcWbRules *group) {
    HcMap needed = {0};
    HcWbIndex writers = hc_wb_index_writers(prover, group);
    HC_EACH (rule, *group)
        mark_variables(prover->model, rule->guard, &needed);
    for (size_t i = 0; i < needed.values.count; i++) {
        uint32_t variable = hc_map_key(&needed, i), list = hc_map_get(&writers.list_of, variable);
        for (size_t j = 0; list != HC_NONE && j < writers.lists.items[list].count; j++)
            HC_EACH (reset, group->items[writers.lists.items[list].items[j]].resets)
                if (reset->variable == variable)
                    mark_variables(prover->model, reset->term, &needed);
    }
    HC_EACH (rule, *group) {
        HcBindings kept = {0};
        HC_EACH (reset, rule->resets)
            if (hc_map_get(&needed, reset->variable) != HC_NONE)
                HC_WB_PUSH(prover, kept, *reset);
        rule->resets = kept;
    }
    hc_map_clear(&needed);
    hc_map_clear(&writers.list_of);
}

/* Node i is rule i. */
static Graph dependency_graph(HcWbProver *prover, const HcWbRules *rules) {
    Graph graph = {0};
    HcIndices resources = {0};
    for (size_t i = 0; i < rules->count; i++)
        node_of(prover, &graph, 0, i);
    for (size_t i = 0; i < rules->count; i++) {
        resources.count = 0;
        hc_wb_reads(prover, &rules->items[i], &resources);
        size_t read_count = resources.count;
        hc_wb_writes(prover, &rules->items[i], &resources);
        for (size_t j = 0; j < resources.count; j++) {
            uint32_t node = node_of(prover, &graph, 1, resources.items[j]);
            link_nodes(prover, &graph, j < read_count ? node : i, j < read_count ? i : node);
        }
    }
    free(resources.items);
    return graph;
}

void hc_wb_split(HcWbProver *prover, const HcWbRules *group, HcWbGroups *parts) {
    HcWbRules live = {0};
    HC_EACH (rule, *group)
        if (hc_wb_solve(prover, rule->guard, NULL) != HC_NO)
            HC_WB_PUSH(prover, live, *rule);
    slice(prover, &live);
    Graph graph = dependency_graph(prover, &live);
    uint32_t *root = strong_components(&graph), *part_of = hc_alloc_none(graph.successors.count);
    size_t first = parts->count;
    for (size_t i = 0; i < live.count; i++) {
        if (part_of[root[i]] == HC_NONE) {
            part_of[root[i]] = parts->count;
            HC_WB_PUSH(prover, *parts, {0});
        }
        HC_WB_PUSH(prover, parts->items[part_of[root[i]]], live.items[i]);
    }
    for (size_t i = first; parts->count > first + 1 && i < parts->count; i++)
        slice(prover, &parts->items[i]);
    free(root);
    free(part_of);
    hc_tuples_clear(&graph.nodes);
}

/* A rule can fire for ever only if each of its components can get back to where the rule starts. */
bool hc_wb_drop_acyclic(HcWbProver *prover, HcWbRules *group) {
    Graph graph = {0};
    HC_EACH (rule, *group)
        HC_EACH (move, rule->moves) {
            uint32_t source = node_of(prover, &graph, move->component, move->source);
            link_nodes(prover, &graph, source, node_of(prover, &graph, move->component, move->target));
        }
    uint32_t *root = strong_components(&graph);
    bool changed = false;
    HC_EACH (rule, *group)
        HC_EACH (move, rule->moves)
            if (root[node_of(prover, &graph, move->component, move->source)] !=
                root[node_of(prover, &graph, move->component, move->target)]) {
                rule->guard = hc_truth(prover->context, false);
                changed = true;
            }
    free(root);
    hc_tuples_clear(&graph.nodes);
    return changed;
}
