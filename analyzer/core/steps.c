/* The steps of a network: HYPE's operational rules, one event at a time.
 *
 * Idea: walk the event's synchronisation tree with a stack of subtrees that still have to move. ALL pushes its
 * children, ANY tries each, and a component tries each of its edges. An empty stack is a derivation.
 * Invariant: Γ of the chosen edges is defined. Nested applications of Γ come to one flat rule: at most one partner
 * gives an influence a value other than the one it has.
 * Cost: the size of the tree for each step. Only real choices recurse, so thousands of partners need no deep stack. */
#include "internal/network.h"

enum { SHORT_EDGE_LIST = 8 };

/* A cell of an immutable stack: the siblings from `next` on have to move, and then whatever is `below`. */
typedef struct Pending {
    HcSync *const *next, *const *end;
    const struct Pending *below;
} Pending;

struct HcStepper {
    const HcModel *model;
    HcMove *moves;
    size_t move_count;
    bool *changed; /* by influence: a chosen edge changes it */
    const uint32_t *mode;
    uint32_t event;
    HcStepVisitor *visit;
    void *user;
};

HcStepper *hc_stepper_new(const HcModel *model) {
    HcStepper *stepper = HC_NEW(HcStepper, 1);
    stepper->model = model;
    stepper->moves = hc_resize(NULL, model->components.count, sizeof(HcMove));
    stepper->changed = HC_NEW(bool, model->influences.count);
    return stepper;
}

void hc_stepper_free(HcStepper *stepper) {
    if (!stepper)
        return;
    free(stepper->moves);
    free(stepper->changed);
    free(stepper);
}

const HcEdge *hc_location_edges(const HcLocation *location, uint32_t event, size_t *count) {
    const HcEdge *edges = location->edges.items;
    size_t first = 0, end = location->edges.count;
    for (size_t high = end; high - first > SHORT_EDGE_LIST;) {
        size_t middle = (first + high) / 2;
        if (edges[middle].event < event)
            first = middle + 1;
        else
            high = middle;
    }
    while (first < end && edges[first].event < event)
        first++;
    size_t last = first;
    while (last < end && edges[last].event == event)
        last++;
    *count = last - first;
    return *count ? edges + first : NULL;
}

const HcLocation *hc_mode_location(const HcModel *model, const uint32_t *mode, size_t component) {
    return &model->components.items[component].locations.items[mode[component]];
}

static inline bool changes_influence(const HcModel *model, const uint32_t *mode, const HcEdge *edge) {
    return edge->update.influence != HC_NONE &&
           mode[hc_influence_slot(model, edge->update.influence)] != edge->update.value;
}

/* False, choosing nothing, where Γ is undefined. */
static inline bool choose(HcStepper *stepper, uint32_t component, const HcEdge *edge) {
    if (changes_influence(stepper->model, stepper->mode, edge)) {
        if (stepper->changed[edge->update.influence])
            return false;
        stepper->changed[edge->update.influence] = true;
    }
    stepper->moves[stepper->move_count++] = (HcMove){component, edge};
    return true;
}

static inline void undo_to(HcStepper *stepper, size_t move_count) {
    while (stepper->move_count > move_count) {
        const HcEdge *edge = stepper->moves[--stepper->move_count].edge;
        if (changes_influence(stepper->model, stepper->mode, edge))
            stepper->changed[edge->update.influence] = false;
    }
}

static bool derive(HcStepper *stepper, Pending pending);

static bool derive_children(HcStepper *stepper, const HcSync *sync, const Pending *rest) {
    HcSync *const *children = sync->children.items;
    if (sync->kind == HC_SYNC_ALL)
        return derive(stepper, children ? (Pending){children, children + sync->children.count, rest} : *rest);
    for (size_t i = 0; i < sync->children.count; i++)
        if (!derive(stepper, (Pending){children + i, children + i + 1, rest}))
            return false;
    return true;
}

static bool derive_edges(HcStepper *stepper, uint32_t component, const HcEdge *edges, size_t count, Pending rest) {
    size_t base = stepper->move_count;
    bool go_on = true;
    for (size_t i = 0; go_on && i < count; i++) {
        go_on = !choose(stepper, component, &edges[i]) || derive(stepper, rest);
        undo_to(stepper, base);
    }
    return go_on;
}

/* Leaves its forced moves on the stack, for the caller to undo. */
static inline bool advance(HcStepper *stepper, Pending pending) {
    for (;;) {
        while (pending.next == pending.end && pending.below)
            pending = *pending.below;
        if (pending.next == pending.end)
            return stepper->visit(stepper->user, &(HcStep){stepper->event, stepper->moves, stepper->move_count});
        const HcSync *sync = *pending.next++;
        if (sync->kind != HC_SYNC_COMPONENT)
            return derive_children(stepper, sync, &pending);
        size_t count;
        const HcEdge *edges =
            hc_location_edges(hc_mode_location(stepper->model, stepper->mode, sync->component), stepper->event, &count);
        if (count != 1)
            return derive_edges(stepper, sync->component, edges, count, pending);
        if (!choose(stepper, sync->component, edges))
            return true;
    }
}

static bool derive(HcStepper *stepper, Pending pending) {
    size_t base = stepper->move_count;
    bool go_on = advance(stepper, pending);
    undo_to(stepper, base);
    return go_on;
}

/* Whether the subtree has edges for the event at all. Asking first keeps a blocked event from costing the product
 * of its partners' choices. */
static bool is_ready(const HcStepper *stepper, const HcSync *sync) {
    if (sync->kind == HC_SYNC_COMPONENT) {
        size_t count;
        return hc_location_edges(hc_mode_location(stepper->model, stepper->mode, sync->component), stepper->event,
                                 &count);
    }
    bool all = sync->kind == HC_SYNC_ALL;
    HC_EACH (child, sync->children)
        if (is_ready(stepper, *child) != all)
            return !all;
    return all;
}

bool hc_event_steps(HcStepper *stepper, const uint32_t *mode, uint32_t event, HcStepVisitor *visit, void *user) {
    const HcEvent *declared = &stepper->model->events.items[event];
    stepper->mode = mode;
    stepper->event = event;
    stepper->visit = visit;
    stepper->user = user;
    if (declared->components.count > 2 && !is_ready(stepper, declared->sync))
        return true;
    if (declared->sync->kind != HC_SYNC_COMPONENT)
        return derive_children(stepper, declared->sync, &(Pending){0});
    return derive(stepper, (Pending){&declared->sync, &declared->sync + 1, NULL});
}

bool hc_mode_steps(HcStepper *stepper, const uint32_t *mode, HcStepVisitor *visit, void *user) {
    for (size_t event = 0; event < stepper->model->events.count; event++)
        if (!hc_event_steps(stepper, mode, event, visit, user))
            return false;
    return true;
}

/* A partner that rewrites the old value must not undo the one that changes it, so changes are told from
 * rewrites by marking the slot, and the marks are cleared afterwards. */
void hc_step_apply(const HcModel *model, const HcStep *step, uint32_t *mode) {
    const uint32_t mark = 1U << 31;
    for (size_t i = 0; i < step->move_count; i++) {
        const HcEdge *edge = step->moves[i].edge;
        mode[step->moves[i].component] = edge->target;
        if (changes_influence(model, mode, edge) && !(mode[hc_influence_slot(model, edge->update.influence)] & mark))
            mode[hc_influence_slot(model, edge->update.influence)] = edge->update.value | mark;
    }
    for (size_t i = 0; i < step->move_count; i++)
        if (step->moves[i].edge->update.influence != HC_NONE)
            mode[hc_influence_slot(model, step->moves[i].edge->update.influence)] &= ~mark;
}

HcEventKind hc_step_kind(const HcModel *model, const HcStep *step) {
    HcEventKind kind = model->events.items[step->event].kind;
    for (size_t i = 0; kind == HC_ANYTIME && i < step->move_count; i++)
        if (step->moves[i].edge->urgent)
            kind = HC_URGENT;
    return kind;
}

bool hc_step_is_plain(const HcStep *step) {
    for (size_t i = 0; i < step->move_count; i++) {
        const HcEdge *edge = step->moves[i].edge;
        if (edge->urgent || edge->jump.resets.count || edge->jump.guard->op != HC_OP_TRUE ||
            edge->jump.relation->op != HC_OP_TRUE)
            return false;
    }
    return true;
}

static void merge_jump(const HcModel *model, HcJump *into, const HcJump *jump) {
    HcContext *context = model->context;
    into->guard = hc_binary(context, HC_OP_AND, into->guard, jump->guard);
    into->relation = hc_binary(context, HC_OP_AND, into->relation, jump->relation);
    HC_EACH (reset, jump->resets) {
        const HcBinding *earlier = NULL;
        HC_EACH (candidate, into->resets)
            earlier = candidate->variable == reset->variable ? candidate : earlier;
        if (!earlier)
            HC_ARENA_PUSH(&context->arena, into->resets, *reset);
        else if (earlier->term != reset->term)
            into->guard =
                hc_binary(context, HC_OP_AND, into->guard, hc_binary(context, HC_OP_EQ, earlier->term, reset->term));
    }
}

HcJump hc_step_jump(const HcModel *model, const HcStep *step) {
    const HcJump *own = &model->events.items[step->event].jump;
    if (hc_step_is_plain(step))
        return *own;
    HcJump jump = {.guard = hc_truth(model->context, true), .relation = hc_truth(model->context, true)};
    merge_jump(model, &jump, own);
    for (size_t i = 0; i < step->move_count; i++)
        merge_jump(model, &jump, &step->moves[i].edge->jump);
    return jump;
}
