/* Idea: group each component's edges into roles, then multiply the roles out along each event's tree.
 * Cost: the size of the model, unless several partners of one event each have several roles. */
#include "internal/ways.h"

enum { MAX_PRODUCT = 4096 };

typedef HC_VEC(HcIndices) Casts; /* each a heap array of roles */

typedef struct {
    const HcModel *model;
    HcArena *arena;
    HcWays *result;
    HcTuples role_keys;
    HcTuples parts;          /* (component, event) */
    HC_VEC(HcIndices) roles; /* of each part */
} Finder;

/* Each derivation of a stochastic event has the whole rate, so twins in one location take different roles. */
static uint32_t role_of(Finder *finder, uint32_t component, uint32_t location, const HcEdge *edge) {
    HcIndices key = {0};
    const uint32_t head[] = {
        0, component, edge->event, edge->urgent, edge->update.influence, edge->update.value, edge->jump.relation->id};
    for (size_t i = 0; i < HC_COUNT(head); i++)
        HC_PUSH(key, head[i]);
    HC_EACH (reset, edge->jump.resets) {
        HC_PUSH(key, reset->variable);
        HC_PUSH(key, reset->term->id);
    }
    uint32_t role;
    for (;; key.items[0]++) {
        role = hc_tuples_add(&finder->role_keys, key.items, key.count);
        if (role == finder->result->roles.count || finder->model->events.items[edge->event].kind != HC_STOCHASTIC)
            break;
        const HcRole *known = &finder->result->roles.items[role];
        if (known->edges.items[known->edges.count - 1].location != location)
            break;
    }
    free(key.items);
    return role;
}

static void add_edge(Finder *finder, uint32_t component, uint32_t location, const HcEdge *edge) {
    uint32_t role = role_of(finder, component, location, edge);
    if (role == finder->result->roles.count) {
        uint32_t part = hc_tuples_add(&finder->parts, HC_KEY(component, edge->event));
        if (part == finder->roles.count)
            HC_ARENA_PUSH(finder->arena, finder->roles, {0});
        HC_ARENA_PUSH(finder->arena, finder->roles.items[part], role);
        HC_ARENA_PUSH(finder->arena, finder->result->roles, {component});
    }
    HC_ARENA_PUSH(finder->arena, finder->result->roles.items[role].edges, {location, edge});
    HC_ARENA_PUSH(finder->arena, finder->result->edge_roles[component], role);
}

static void free_casts(Casts *casts) {
    HC_EACH (cast, *casts)
        free(cast->items);
    free(casts->items);
}

static HcIndices joined(HcIndices first, const HcIndices *second) {
    HC_EACH (role, *second)
        HC_PUSH(first, *role);
    return first;
}

/* The last option takes over each array, so that a thousand partners with one role each cost no copies. */
static Casts multiplied(Casts casts, const Casts *options) {
    Casts products = {0};
    HC_EACH (cast, casts) {
        for (size_t i = 0; i < options->count; i++)
            HC_PUSH(products,
                    joined(i + 1 < options->count ? joined((HcIndices){0}, cast) : *cast, &options->items[i]));
        if (options->count == 0)
            free(cast->items);
    }
    free(casts.items);
    return products;
}

static bool add_casts(const Finder *finder, uint32_t event, const HcSync *sync, Casts *casts) {
    uint32_t part =
        sync->kind == HC_SYNC_COMPONENT ? hc_tuples_find(&finder->parts, HC_KEY(sync->component, event)) : HC_NONE;
    if (part != HC_NONE)
        HC_EACH (role, finder->roles.items[part])
            HC_PUSH(*casts, joined((HcIndices){0}, &(HcIndices){role, 1, 1}));
    Casts all = {0};
    if (sync->kind == HC_SYNC_ALL)
        HC_PUSH(all, {0});
    bool good = true;
    for (size_t i = 0; good && i < sync->children.count; i++) {
        Casts options = {0};
        good = add_casts(finder, event, sync->children.items[i], sync->kind == HC_SYNC_ALL ? &options : casts) &&
               (all.count <= 1 || options.count <= 1 || all.count * options.count <= MAX_PRODUCT);
        all = good ? multiplied(all, &options) : all;
        free_casts(&options);
    }
    HC_EACH (cast, all)
        HC_PUSH(*casts, *cast);
    free(all.items);
    return good;
}

static bool add_update(const Finder *finder, HcWay *way, const HcEdge *edge) {
    HcContext *context = finder->model->context;
    HC_EACH (earlier, way->updates)
        if (earlier->influence == edge->update.influence) {
            hc_error(context, edge->span, "two partners in '%s' set the influence '%s'; only --flat can export that",
                     hc_event_name(finder->model, way->event),
                     hc_symbol_name(context, finder->model->influences.items[earlier->influence].name));
            return false;
        }
    if (edge->update.influence != HC_NONE)
        HC_ARENA_PUSH(finder->arena, way->updates, edge->update);
    return true;
}

static bool add_way(Finder *finder, uint32_t event, const HcIndices *cast) {
    HcWay way = {.event = event};
    HcEdge *edges = HC_NEW(HcEdge, cast->count);
    HcMove *moves = HC_NEW(HcMove, cast->count);
    bool good = true;
    for (size_t i = 0; i < cast->count; i++) {
        HcRole *role = &finder->result->roles.items[cast->items[i]];
        edges[i] = *role->edges.items[0].edge;
        edges[i].jump.guard = hc_truth(finder->model->context, true);
        moves[i] = (HcMove){role->component, &edges[i]};
        good = good && add_update(finder, &way, &edges[i]);
        HC_ARENA_PUSH(finder->arena, way.roles, cast->items[i]);
        HC_ARENA_PUSH(finder->arena, role->ways, finder->result->ways.count);
    }
    way.kind = hc_step_kind(finder->model, &(HcStep){event, moves, cast->count});
    way.jump = hc_step_jump(finder->model, &(HcStep){event, moves, cast->count});
    HC_ARENA_PUSH(finder->arena, finder->result->ways, way);
    free(edges);
    free(moves);
    return good;
}

static bool add_ways(Finder *finder, uint32_t event) {
    const HcEvent *declared = &finder->model->events.items[event];
    Casts casts = {0};
    bool good = add_casts(finder, event, declared->sync, &casts);
    if (!good)
        hc_error(finder->model->context, declared->span,
                 "the partners in '%s' combine in more than %d ways; --flat exports only those that occur",
                 hc_event_name(finder->model, event), MAX_PRODUCT);
    HC_EACH (cast, casts)
        good = good && add_way(finder, event, cast);
    free_casts(&casts);
    return good;
}

bool hc_flat_ways(HcWays *ways, const HcModel *model) {
    Finder finder = {model, &model->context->arena, ways};
    *ways = (HcWays){.edge_roles = HC_ARENA_NEW(finder.arena, HcIndices, model->components.count)};
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            HC_EACH (edge, location->edges)
                add_edge(&finder, component - model->components.items, location - component->locations.items, edge);
    bool good = true;
    for (size_t i = 0; good && i < model->events.count; i++)
        good = add_ways(&finder, i);
    hc_tuples_clear(&finder.role_keys);
    hc_tuples_clear(&finder.parts);
    return good;
}
