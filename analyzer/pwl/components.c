/* Strongly connected components, by Tarjan's algorithm with a stack of its own. Linear time. */
#include "parts.h"

typedef struct {
    const uint32_t *first, *targets;
    uint32_t *component, *order, *low, *next_edge;
    HcIndices path, open;
    uint32_t visited, found;
} Search;

static void enter(Search *search, uint32_t node) {
    search->order[node] = search->low[node] = ++search->visited;
    search->next_edge[node] = search->first[node];
    search->component[node] = HC_NONE;
    HC_PUSH(search->path, node);
    HC_PUSH(search->open, node);
}

static void leave(Search *search, uint32_t node) {
    if (--search->path.count) {
        uint32_t parent = search->path.items[search->path.count - 1];
        search->low[parent] = HC_MIN(search->low[parent], search->low[node]);
    }
    if (search->low[node] != search->order[node])
        return;
    while (search->component[node] == HC_NONE)
        search->component[search->open.items[--search->open.count]] = search->found;
    search->found++;
}

size_t hc_pwl_components(size_t count, const uint32_t *first, const uint32_t *targets, uint32_t *component) {
    uint32_t *memory = HC_NEW(uint32_t, 3 * count);
    Search search = {first, targets, component, memory, memory + count, memory + 2 * count};
    for (uint32_t root = 0; root < count; root++) {
        if (!search.order[root])
            enter(&search, root);
        while (search.path.count) {
            uint32_t node = search.path.items[search.path.count - 1];
            if (search.next_edge[node] == first[node + 1]) {
                leave(&search, node);
                continue;
            }
            uint32_t target = targets[search.next_edge[node]++];
            if (!search.order[target])
                enter(&search, target);
            else if (component[target] == HC_NONE)
                search.low[node] = HC_MIN(search.low[node], search.order[target]);
        }
    }
    free(memory);
    free(search.path.items);
    free(search.open.items);
    return search.found;
}
