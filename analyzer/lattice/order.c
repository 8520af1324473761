/* The subsets of the approximable labels, by size and then as words: all of them, or those that matter near one. */
#include "order.h"

enum { DEFAULT_MAX_NODES = 64, MAX_UNITS_IN_FULL = 12 };

static void add_unit(HcLattice *lattice, HcArena *arena, HcLatticeUnit unit) {
    HC_ARENA_PUSH(arena, *(unit.obstacle ? &lattice->fixed : &lattice->units), unit);
}

/* A label is split when its actions differ in being approximable, or in being chosen. */
static void add_label(HcLattice *lattice, const HcChain *chain, const bool *chosen, HcIndices actions) {
    HcArena *arena = &chain->model->context->arena;
    const char *label = hc_event_name(chain->model, chain->actions.items[actions.items[0]].event);
    const char **obstacles = HC_ARENA_NEW(arena, const char *, actions.count);
    bool alike = true;
    for (size_t i = 0; i < actions.count; i++) {
        obstacles[i] = hc_chain_obstacle(chain, actions.items[i]);
        alike &= !obstacles[i] == !obstacles[0] && chosen[actions.items[i]] == chosen[actions.items[0]];
    }
    if (alike)
        add_unit(lattice, arena, (HcLatticeUnit){label, actions, obstacles[0], chosen[actions.items[0]]});
    for (size_t i = 0; !alike && i < actions.count; i++)
        add_unit(lattice, arena,
                 (HcLatticeUnit){hc_arena_format(arena, "%s:%zu", label, i + 1),
                                 {actions.items + i, 1, 1},
                                 obstacles[i],
                                 chosen[actions.items[i]]});
}

static void add_units(HcLattice *lattice, const HcChain *chain, const bool *chosen) {
    HcTuples labels = {0};
    HcIndices *actions = HC_NEW(HcIndices, chain->actions.count);
    for (size_t i = 0; i < chain->actions.count; i++) {
        uint32_t label = hc_tuples_add(&labels, HC_KEY(chain->model->events.items[chain->actions.items[i].event].name));
        HC_ARENA_PUSH(&chain->model->context->arena, actions[label], i);
    }
    for (size_t i = 0; i < labels.count; i++)
        add_label(lattice, chain, chosen, actions[i]);
    hc_tuples_clear(&labels);
    free(actions);
}

static void add_node(HcLattice *lattice, HcArena *arena, const bool *continuous) {
    HcLatticeNode node = {.chosen = true};
    for (size_t i = 0; i < lattice->units.count; i++) {
        if (continuous[i])
            HC_ARENA_PUSH(arena, node.units, i);
        node.chosen &= continuous[i] == lattice->units.items[i].chosen;
    }
    HC_ARENA_PUSH(arena, lattice->nodes, node);
}

static void add_all_nodes(HcLattice *lattice, HcArena *arena, bool *continuous) {
    for (size_t set = 0; set < (size_t)1 << lattice->units.count; set++) {
        for (size_t i = 0; i < lattice->units.count; i++)
            continuous[i] = set >> i & 1;
        add_node(lattice, arena, continuous);
    }
}

/* The bottom, the top, the chosen node and its neighbours, perhaps with repeats. */
static void add_near_nodes(HcLattice *lattice, HcArena *arena, bool *continuous) {
    size_t count = lattice->units.count;
    add_node(lattice, arena, continuous);
    memset(continuous, true, count);
    add_node(lattice, arena, continuous);
    for (size_t flipped = 0; flipped <= count; flipped++) {
        for (size_t i = 0; i < count; i++)
            continuous[i] = lattice->units.items[i].chosen != (i == flipped);
        add_node(lattice, arena, continuous);
    }
}

static int node_order(const void *a, const void *b) {
    const HcIndices *x = &((const HcLatticeNode *)a)->units, *y = &((const HcLatticeNode *)b)->units;
    if (x->count != y->count)
        return x->count < y->count ? -1 : 1;
    for (size_t i = 0; i < x->count; i++)
        if (x->items[i] != y->items[i])
            return x->items[i] < y->items[i] ? -1 : 1;
    return 0;
}

static void sort_nodes(HcLattice *lattice) {
    HcLatticeNode *nodes = lattice->nodes.items;
    size_t kept = 0;
    hc_sort(nodes, lattice->nodes.count, sizeof *nodes, node_order);
    for (size_t i = 0; i < lattice->nodes.count; i++)
        if (!kept || node_order(&nodes[kept - 1], &nodes[i]) != 0)
            nodes[kept++] = nodes[i];
    lattice->nodes.count = kept;
}

static bool covers(const HcIndices *above, const HcIndices *below) {
    if (above->count != below->count + 1)
        return false;
    size_t matched = 0;
    for (size_t i = 0; i < above->count && i <= matched + 1; i++)
        matched += matched < below->count && above->items[i] == below->items[matched];
    return matched == below->count;
}

/* A node that no listed node covers is joined to the top, and likewise to the bottom. */
static void add_edges(HcLattice *lattice, HcArena *arena) {
    size_t top = lattice->nodes.count - 1;
    bool *has_below = HC_NEW(bool, top + 1);
    for (size_t i = 0; i < top; i++) {
        size_t edges = lattice->edges.count;
        for (size_t j = i + 1; j <= top; j++)
            if (covers(&lattice->nodes.items[j].units, &lattice->nodes.items[i].units)) {
                HC_ARENA_PUSH(arena, lattice->edges, {i, j, true});
                has_below[j] = true;
            }
        if (i && edges == lattice->edges.count)
            HC_ARENA_PUSH(arena, lattice->edges, {i, top, false});
        if (i && !has_below[i])
            HC_ARENA_PUSH(arena, lattice->edges, {0, i, false});
    }
    free(has_below);
}

void hc_lattice_order(HcLattice *lattice, const HcChain *chain, const bool *chosen) {
    HcContext *context = chain->model->context;
    add_units(lattice, chain, chosen);
    size_t count = lattice->units.count;
    bool *continuous = HC_NEW(bool, count);
    bool small =
        count <= MAX_UNITS_IN_FULL && (uint64_t)1 << count <= hc_option_count(context, "max-nodes", DEFAULT_MAX_NODES);
    (small ? add_all_nodes : add_near_nodes)(lattice, &context->arena, continuous);
    sort_nodes(lattice);
    lattice->complete = count <= MAX_UNITS_IN_FULL && lattice->nodes.count == (size_t)1 << count;
    add_edges(lattice, &context->arena);
    free(continuous);
}
