/* The modes of a model as far as some components go. Only the events that are tied to those components through
 * shared slots are explored; every other slot keeps its value in the start. */
#include "internal/space.h"
#include "prover.h"

enum { MAX_MODES = 100000, MAX_WORDS = 20000000 };

static HcIndices events_tied_to(const HcModel *model, const HcIndices *components) {
    uint32_t *identity = hc_sets_new(model->events.count), *sets = hc_sets_new(model->events.count);
    bool *wanted = HC_NEW(bool, model->events.count);
    hc_join_dependent_events(model, identity, sets);
    HC_EACH (component, *components)
        HC_EACH (event, model->components.items[*component].events)
            wanted[hc_sets_find(sets, *event)] = true;
    HcIndices events = {0};
    for (size_t event = 0; event < model->events.count; event++)
        if (wanted[hc_sets_find(sets, event)])
            HC_PUSH(events, event);
    free(identity);
    free(sets);
    free(wanted);
    return events;
}

static void add_mode(HcWbProver *prover, HcSpace *space, uint32_t state, const HcStart *start, HcWbModes *modes) {
    uint32_t *mode = hc_arena_copy(&prover->arena, start->mode, hc_slot_count(prover->model), sizeof *mode);
    const uint32_t *loaded = hc_space_load(space, state);
    HC_EACH (slot, space->slots)
        mode[*slot] = loaded[*slot];
    HC_WB_PUSH(prover, *modes, mode);
}

bool hc_wb_list_modes(HcWbProver *prover, const HcIndices *components, HcWbModes *modes) {
    const HcModel *model = prover->model;
    HcSpace space;
    hc_space_init(&space, model, false);
    if (components) {
        HcIndices events = events_tied_to(model, components);
        hc_space_restrict(&space, &events);
        free(events.items);
    }
    size_t limit = HC_MIN(HC_MIN(hc_max_modes(prover->context), MAX_MODES), 1 + MAX_WORDS / (hc_slot_count(model) + 1));
    bool complete = true;
    uint32_t next = 0;
    HC_EACH (start, model->starts)
        for (hc_space_add(&space, start->mode); next < space.states.count && next < limit; next++) {
            add_mode(prover, &space, next, start, modes);
            complete = complete && space.states.count <= limit && !hc_should_stop(prover->context) &&
                       hc_space_expand(&space, next);
        }
    complete &= next == space.states.count;
    hc_space_clear(&space);
    return complete;
}
