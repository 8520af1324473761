/* Modes are packed into words and numbered by a hash table. A successor is its source's words with the moved
 * fields rewritten, so a step costs its own size and one lookup; the lookups of one state are batched, which
 * overlaps their cache misses. */
#include "internal/space.h"

enum { WORD_BITS = 32 };
static const uint64_t max_state_bytes = (uint64_t)2 << 30, max_edges = 250000000;

static void lay_out_fields(HcSpace *space) {
    uint32_t word = 0, used = 0;
    HC_EACH (slot, space->slots) {
        uint32_t bits = 0;
        while (hc_slot_size(space->model, *slot) > (size_t)1 << bits)
            bits++;
        if (used + bits > WORD_BITS) {
            word++;
            used = 0;
        }
        space->fields[*slot] = (HcField){word, bits ? used : 0, (1U << bits) - 1};
        used += bits;
    }
    hc_tuples_clear(&space->states);
    space->states.width = word + 1;
}

static bool is_tracked(const HcSpace *space, size_t slot) {
    return !space->of_terms || slot < space->model->components.count;
}

static void track_everything(HcSpace *space) {
    for (size_t event = 0; event < space->model->events.count; event++)
        HC_PUSH(space->events, event);
    for (size_t slot = 0; slot < hc_slot_count(space->model) && is_tracked(space, slot); slot++)
        HC_PUSH(space->slots, slot);
    lay_out_fields(space);
}

void hc_space_init(HcSpace *space, const HcModel *model, bool of_terms) {
    size_t slots = hc_slot_count(model);
    *space = (HcSpace){.model = model,
                       .of_terms = of_terms,
                       .mode = HC_NEW(uint32_t, slots),
                       .fields = HC_NEW(HcField, slots),
                       .stepper = hc_stepper_new(model)};
    for (size_t i = 0; i < model->events.count; i++) {
        const HcEvent *event = &model->events.items[i];
        HC_PUSH(space->actions, {.event = i, .kind = event->kind, .jump = event->jump, .span = event->span});
    }
    track_everything(space);
}

void hc_space_clear(HcSpace *space) {
    void *arrays[] = {space->events.items,     space->slots.items,  space->actions.items,
                      space->successors.items, space->mode,         space->fields,
                      space->key.items,        space->packed.items, space->hashes.items};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
    hc_tuples_clear(&space->states);
    hc_tuples_clear(&space->action_keys);
    hc_stepper_free(space->stepper);
    *space = (HcSpace){0};
}

void hc_space_restrict(HcSpace *space, const HcIndices *events) {
    HC_EACH (slot, space->slots)
        space->mode[*slot] = space->model->starts.items[0].mode[*slot];
    space->slots.count = space->events.count = space->successors.count = space->packed.count = 0;
    if (!events) {
        track_everything(space);
        return;
    }
    HC_EACH (event, *events) {
        HC_PUSH(space->events, *event);
        space->key.count = 0;
        hc_event_slots(space->model, *event, &space->key);
        HC_EACH (slot, space->key)
            if (is_tracked(space, *slot))
                HC_PUSH(space->slots, *slot);
    }
    space->slots.count = hc_indices_unique(space->slots.items, space->slots.count);
    lay_out_fields(space);
}

static inline void set_field(uint32_t *words, HcField field, uint32_t value) {
    words[field.word] = (words[field.word] & ~(field.mask << field.shift)) | value << field.shift;
}

uint32_t hc_space_add(HcSpace *space, const uint32_t *mode) {
    HC_RESERVE(space->packed, space->states.width);
    memset(space->packed.items, 0, space->states.width * sizeof(uint32_t));
    HC_EACH (slot, space->slots)
        set_field(space->packed.items, space->fields[*slot], mode[*slot]);
    return hc_tuples_add(&space->states, space->packed.items, space->states.width);
}

const uint32_t *hc_space_load(HcSpace *space, uint32_t state) {
    const uint32_t *words = hc_tuples_get(&space->states, state, NULL);
    HC_EACH (slot, space->slots) {
        HcField field = space->fields[*slot];
        space->mode[*slot] = words[field.word] >> field.shift & field.mask;
    }
    return space->mode;
}

static int update_order(const void *a, const void *b) {
    uint32_t x = ((const HcUpdate *)a)->influence, y = ((const HcUpdate *)b)->influence;
    return (x > y) - (x < y);
}

static HcAction new_action(const HcSpace *space, const HcStep *step) {
    const HcModel *model = space->model;
    HcAction action = {
        step->event, hc_step_kind(model, step), hc_step_jump(model, step), {0}, model->events.items[step->event].span};
    for (size_t i = 0; i < step->move_count; i++) {
        const HcEdge *edge = step->moves[i].edge;
        if (space->of_terms && edge->update.influence != HC_NONE)
            HC_ARENA_PUSH(&model->context->arena, action.updates, edge->update);
        if (!hc_step_is_plain(&(HcStep){step->event, &step->moves[i], 1}))
            action.span = edge->span;
    }
    hc_sort(action.updates.items, action.updates.count, sizeof(HcUpdate), update_order);
    return action;
}

static void add_edge_to_key(HcSpace *space, const HcEdge *edge) {
    const uint32_t parts[] = {space->of_terms ? edge->update.influence : 0,
                              space->of_terms ? edge->update.value : 0,
                              edge->urgent,
                              edge->jump.guard->id,
                              edge->jump.relation->id,
                              edge->jump.resets.count};
    for (size_t i = 0; i < HC_COUNT(parts); i++)
        HC_PUSH(space->key, parts[i]);
    HC_EACH (reset, edge->jump.resets) {
        HC_PUSH(space->key, reset->variable);
        HC_PUSH(space->key, reset->term->id);
    }
}

static uint32_t action_of(HcSpace *space, const HcStep *step) {
    if (!space->of_terms && hc_step_is_plain(step))
        return step->event;
    space->key.count = 0;
    HC_PUSH(space->key, step->event);
    for (size_t i = 0; i < step->move_count; i++)
        add_edge_to_key(space, step->moves[i].edge);
    uint32_t action =
        space->model->events.count + hc_tuples_add(&space->action_keys, space->key.items, space->key.count);
    if (action == space->actions.count)
        HC_PUSH(space->actions, new_action(space, step));
    return action;
}

/* `packed` holds the source, and then each successor. */
static bool note_step(void *user, const HcStep *step) {
    HcSpace *space = user;
    size_t width = space->states.width;
    HC_RESERVE(space->packed, space->packed.count + width);
    uint32_t *words = space->packed.items + space->packed.count;
    for (size_t i = 0; i < width; i++)
        words[i] = space->packed.items[i];
    space->packed.count += width;
    for (size_t i = 0; i < step->move_count; i++) {
        const HcEdge *edge = step->moves[i].edge;
        uint32_t component = step->moves[i].component;
        const uint32_t *stand_ins = space->stand_ins ? space->stand_ins[component] : NULL;
        set_field(words, space->fields[component], stand_ins ? stand_ins[edge->target] : edge->target);
        size_t slot = hc_influence_slot(space->model, edge->update.influence);
        if (!space->of_terms && edge->update.influence != HC_NONE && space->mode[slot] != edge->update.value)
            set_field(words, space->fields[slot], edge->update.value);
    }
    uint32_t hash = hc_tuples_hash(words, width);
    hc_tuples_prefetch(&space->states, hash);
    HC_PUSH(space->hashes, hash);
    HC_PUSH(space->successors, {action_of(space, step), 0});
    return space->successors.count <= HC_MAX_SUCCESSORS && space->packed.count <= max_state_bytes / sizeof *words;
}

bool hc_space_expand_events(HcSpace *space, uint32_t state, const HcIndices *events) {
    size_t width = space->states.width;
    hc_space_load(space, state);
    HC_RESERVE(space->packed, width);
    memcpy(space->packed.items, hc_tuples_get(&space->states, state, NULL), width * sizeof(uint32_t));
    space->packed.count = width;
    space->successors.count = space->hashes.count = 0;
    HC_EACH (event, *events)
        if (!hc_event_steps(space->stepper, space->mode, *event, note_step, space))
            return false;
    for (size_t i = 0; i < space->successors.count; i++)
        space->successors.items[i].target =
            hc_tuples_add_hashed(&space->states, space->packed.items + (i + 1) * width, width, space->hashes.items[i]);
    return true;
}

bool hc_space_expand(HcSpace *space, uint32_t state) {
    return hc_space_expand_events(space, state, &space->events);
}

const char *hc_space_limit(const HcSpace *space, uint64_t max_modes, uint64_t edges, bool poll_clock) {
    HcContext *context = space->model->context;
    if (space->states.count > max_modes)
        return hc_arena_format(&context->arena, "there are more than %llu modes; raise --max-modes",
                               (unsigned long long)max_modes);
    if (space->successors.count > HC_MAX_SUCCESSORS)
        return "one mode has more than 2,000,000 edges";
    if (HC_MAX(space->states.words.count, space->packed.count) > max_state_bytes / sizeof(uint32_t) ||
        edges > max_edges)
        return "the modes or the edges met so far fill 2 GiB, which is the limit";
    return poll_clock && hc_should_stop(context) ? hc_stop_reason(context) : NULL;
}

void hc_join_dependent_events(const HcModel *model, const uint32_t *member_of, uint32_t *sets) {
    uint32_t *first_event = hc_alloc_none(hc_slot_count(model));
    HcIndices slots = {0};
    for (size_t event = 0; event < model->events.count; event++) {
        slots.count = 0;
        hc_event_slots(model, event, &slots);
        HC_EACH (slot, slots) {
            if (first_event[*slot] == HC_NONE)
                first_event[*slot] = event;
            hc_sets_join(sets, member_of[first_event[*slot]], member_of[event]);
        }
    }
    free(slots.items);
    free(first_event);
}
