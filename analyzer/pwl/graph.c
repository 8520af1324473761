/* The qualitative graph of regular and threshold domains (de Jong and others).
 *
 * Idea: a solution can stay in a domain when each derivative on a threshold can be 0. From such a domain there is an
 * edge to each face that its derivatives can point to, and to it from each face that they can point away from.
 * Invariant: the derivatives are the box around Filippov's hull, so a solution with finitely many crossings is a path.
 * Cost: linear in the graph; the exact signs are found once for each view that a gene has of a domain. */
#include "parts.h"

enum { MAX_EDGES = 50000000, POLL_EVERY = 4096 };

/* What a gene can do at the threshold below its position, and at that above it. */
enum { FALLS_AT_FLOOR = 1, RISES_AT_FLOOR = 2, FALLS_AT_CEILING = 4, RISES_AT_CEILING = 8, STAYS = 16 };

typedef struct {
    uint32_t from, to;
} Edge;

typedef struct {
    HcPwlGraph *graph;
    const HcPwl *pwl;
    uint32_t *domain, *moves, *strides;
    const HcTerm **values;
    HcTuples views;
    HcIndices key, known_moves;
    HC_VEC(Edge) edges;
} Builder;

static uint32_t radix(const HcPwl *pwl, size_t axis) {
    return 2 * pwl->axes.items[axis].step_count + 1;
}

void hc_pwl_graph_domain(const HcPwlGraph *graph, size_t mode, uint32_t *domain) {
    for (size_t axis = 0; axis < graph->pwl->axes.count; mode /= radix(graph->pwl, axis++))
        domain[axis] = mode % radix(graph->pwl, axis);
}

static uint32_t find_moves(Builder *builder, uint32_t gene) {
    const HcPwl *pwl = builder->pwl;
    uint32_t position = builder->domain[gene], moves = position % 2 ? 0 : STAYS;
    const uint32_t ends[2] = {hc_pwl_floor(&pwl->axes.items[gene], position),
                              hc_pwl_ceiling(&pwl->axes.items[gene], position)};
    for (int i = 0; i < 2; i++) {
        if (ends[i] == HC_NONE)
            continue;
        HcRange speed = hc_pwl_speed(pwl, builder->domain, ends[i], builder->values);
        HcPwlSign low = hc_pwl_sign(pwl, speed.low), high = hc_pwl_sign(pwl, speed.high);
        if (position % 2)
            return low != HC_PWL_POSITIVE && high != HC_PWL_NEGATIVE ? STAYS : 0;
        moves |= low == HC_PWL_NEGATIVE || low == HC_PWL_OPEN ? FALLS_AT_FLOOR << 2 * i : 0;
        moves |= high == HC_PWL_POSITIVE || high == HC_PWL_OPEN ? RISES_AT_FLOOR << 2 * i : 0;
    }
    return moves;
}

static uint32_t moves_of(Builder *builder, uint32_t gene) {
    builder->key.count = 0;
    HC_PUSH(builder->key, gene);
    HC_PUSH(builder->key, builder->domain[gene]);
    HC_EACH (step, builder->pwl->axes.items[gene].reads)
        HC_PUSH(builder->key, hc_pwl_side(builder->pwl, builder->domain, *step));
    uint32_t view = hc_tuples_add(&builder->views, builder->key.items, builder->key.count);
    if (view == builder->known_moves.count)
        HC_PUSH(builder->known_moves, find_moves(builder, gene));
    return builder->known_moves.items[view];
}

/* Joins the mode to each face that differs from `face` on this axis or later ones. */
static void add_edges(Builder *builder, uint32_t mode, uint32_t face, size_t axis, bool outwards) {
    for (; axis < builder->pwl->axes.count && builder->edges.count <= MAX_EDGES; axis++)
        for (int up = 0; up < 2; up++) {
            uint32_t move =
                up ? (outwards ? RISES_AT_CEILING : FALLS_AT_CEILING) : (outwards ? FALLS_AT_FLOOR : RISES_AT_FLOOR);
            if (!(builder->moves[axis] & move))
                continue;
            uint32_t next = up ? face + builder->strides[axis] : face - builder->strides[axis];
            HC_PUSH(builder->edges, outwards ? (Edge){mode, next} : (Edge){next, mode});
            add_edges(builder, mode, next, axis + 1, outwards);
        }
}

static void add_mode(Builder *builder, uint32_t index) {
    HcPwlMode *mode = &builder->graph->modes[index];
    hc_pwl_graph_domain(builder->graph, index, builder->domain);
    mode->regular = true;
    for (uint32_t axis = 0; axis < builder->pwl->axes.count; axis++) {
        builder->moves[axis] = moves_of(builder, axis);
        mode->regular &= builder->domain[axis] % 2 == 0;
        if (!(builder->moves[axis] & STAYS))
            return;
    }
    mode->sliding = !mode->regular;
    add_edges(builder, index, index, 0, true);
    add_edges(builder, index, index, 0, false);
}

static void sort_edges(Builder *builder) {
    HcPwlGraph *graph = builder->graph;
    graph->first_edge = HC_NEW(uint32_t, graph->mode_count + 2);
    HC_EACH (edge, builder->edges)
        graph->first_edge[edge->from + 2]++;
    for (size_t i = 2; i < graph->mode_count + 2; i++)
        graph->first_edge[i] += graph->first_edge[i - 1];
    HC_RESERVE(graph->targets, builder->edges.count + 1);
    graph->targets.count = builder->edges.count;
    HC_EACH (edge, builder->edges)
        graph->targets.items[graph->first_edge[edge->from + 1]++] = edge->to;
}

/* Where thresholds cross, a domain without edges out may still have solutions that spiral away. */
static void judge_dead_end(Builder *builder, uint32_t index) {
    HcPwlMode *mode = &builder->graph->modes[index];
    hc_pwl_graph_domain(builder->graph, index, builder->domain);
    HcPwlFate fate = hc_pwl_corner(builder->pwl, builder->domain).fate;
    mode->spiral = fate == HC_PWL_SPIRALS;
    mode->attractor = fate == HC_PWL_CONVERGES || fate == HC_PWL_ARRIVES;
}

static void mark_components(Builder *builder) {
    HcPwlGraph *graph = builder->graph;
    uint32_t *component = HC_NEW(uint32_t, graph->mode_count);
    graph->component_count = hc_pwl_components(graph->mode_count, graph->first_edge, graph->targets.items, component);
    bool *has_exit = HC_NEW(bool, graph->component_count);
    HC_EACH (edge, builder->edges) {
        has_exit[component[edge->from]] |= component[edge->from] != component[edge->to];
        graph->modes[edge->from].on_cycle |= component[edge->from] == component[edge->to];
    }
    for (size_t i = 0; i < graph->mode_count; i++) {
        HcPwlMode *mode = &graph->modes[i];
        mode->component = component[i];
        mode->attractor = !has_exit[component[i]];
        if (mode->attractor && !mode->on_cycle && !mode->regular)
            judge_dead_end(builder, i);
    }
    free(component);
    free(has_exit);
}

static void mark_initial(Builder *builder, size_t axis, size_t index) {
    if (axis == builder->pwl->axes.count) {
        builder->graph->modes[index].initial = true;
        return;
    }
    HcIndices positions = {0};
    hc_pwl_initial_positions(builder->pwl, axis, &positions);
    HC_EACH (position, positions)
        mark_initial(builder, axis + 1, index + *position * builder->strides[axis]);
    free(positions.items);
}

static bool explore(Builder *builder) {
    HcPwlGraph *graph = builder->graph;
    HcContext *context = builder->pwl->context;
    graph->modes = HC_NEW(HcPwlMode, graph->mode_count);
    for (size_t index = 0; index < graph->mode_count; index++) {
        add_mode(builder, index);
        bool polled = index % POLL_EVERY == 0;
        if (polled)
            hc_progress(context, "domains", index, graph->mode_count);
        if (builder->edges.count > MAX_EDGES || (polled && hc_should_stop(context))) {
            hc_error(context, HC_NOWHERE, "the graph of domains was not finished: %s",
                     builder->edges.count > MAX_EDGES ? "it has too many edges" : hc_stop_reason(context));
            return false;
        }
    }
    sort_edges(builder);
    mark_components(builder);
    mark_initial(builder, 0, 0);
    return true;
}

HcStatus hc_pwl_graph_build(HcPwlGraph *graph, const HcPwl *pwl) {
    *graph = (HcPwlGraph){pwl, .mode_count = 1};
    size_t axes = pwl->axes.count;
    uint64_t limit = HC_MIN(hc_max_modes(pwl->context), MAX_EDGES);
    uint32_t *memory = HC_NEW(uint32_t, 3 * axes);
    Builder builder = {graph, pwl, memory, memory + axes, memory + 2 * axes, HC_NEW(const HcTerm *, pwl->steps.count)};
    for (size_t axis = 0; axis < axes && graph->mode_count <= limit; graph->mode_count *= radix(pwl, axis++)) {
        builder.strides[axis] = graph->mode_count;
        graph->initial += graph->mode_count * hc_pwl_position_of(pwl, axis, pwl->axes.items[axis].start);
    }
    if (graph->mode_count > limit)
        hc_error(pwl->context, HC_NOWHERE,
                 "the network has more than %llu domains; raise --max-modes, or use 'equilibria' and 'simulate', which "
                 "need no graph",
                 (unsigned long long)limit);
    bool built = graph->mode_count <= limit && explore(&builder);
    hc_progress(pwl->context, NULL, 0, 0);
    hc_tuples_clear(&builder.views);
    free(builder.key.items);
    free(builder.known_moves.items);
    free(builder.edges.items);
    free(builder.values);
    free(memory);
    return built ? HC_YES : HC_UNKNOWN;
}

void hc_pwl_graph_clear(HcPwlGraph *graph) {
    free(graph->modes);
    free(graph->first_edge);
    free(graph->targets.items);
    *graph = (HcPwlGraph){0};
}
