/* The answer of `reach`, as every method fills it in. */
#include "internal/reach.h"

#include <math.h>

static HcReachBound *empty_bounds(HcReachResult *result) {
    size_t count = result->query.model->variables.count;
    HcReachBound *bounds = HC_ARENA_NEW(&result->arena, HcReachBound, count);
    for (size_t i = 0; i < count; i++)
        bounds[i] = (HcReachBound){{INFINITY}, {-INFINITY}};
    return bounds;
}

void hc_reach_result_init(HcReachResult *result, const HcReachQuery *query) {
    *result = (HcReachResult){.query = *query, .verdict = HC_UNKNOWN, .certified = HC_UNKNOWN};
    result->outcomes = HC_ARENA_NEW(&result->arena, HcReachOutcome, query->goals.count);
    for (size_t i = 0; i < query->goals.count; i++)
        result->outcomes[i].reached = HC_UNKNOWN;
    result->bounds = empty_bounds(result);
    result->events = HC_ARENA_NEW(&result->arena, HcOccurrence, query->model->events.count);
}

void hc_reach_result_clear(HcReachResult *result) {
    json_decref(result->details);
    hc_arena_clear(&result->arena);
    *result = (HcReachResult){0};
}

HcStatus hc_reach_holds(const HcReachResult *result, size_t goal) {
    HcStatus reached = result->outcomes[goal].reached;
    if (reached == HC_UNKNOWN)
        return HC_UNKNOWN;
    return (reached == HC_YES) != result->query.goals.items[goal].always ? HC_YES : HC_NO;
}

static const uint32_t *copy_mode(HcReachResult *result, const uint32_t *mode) {
    return hc_arena_copy(&result->arena, mode, hc_slot_count(result->query.model), sizeof *mode);
}

HcReachMode *hc_reach_add_mode(HcReachResult *result, const uint32_t *slots, HcOccurrence occurs) {
    HcReachMode mode = {.slots = copy_mode(result, slots), .occurs = occurs};
    if (occurs == HC_REACH_NEVER)
        mode.time_stops = HC_REACH_NEVER;
    else
        mode.bounds = empty_bounds(result);
    HC_ARENA_PUSH(&result->arena, result->modes, mode);
    return &result->modes.items[result->modes.count - 1];
}

HcReachState *hc_reach_add_state(HcReachResult *result, HcReachRun *run, uint32_t event, const uint32_t *mode) {
    HcReachNumber *values = HC_ARENA_NEW(&result->arena, HcReachNumber, result->query.model->variables.count);
    HC_ARENA_PUSH(&result->arena, run->states, {.event = event, .mode = copy_mode(result, mode), .values = values});
    return &run->states.items[run->states.count - 1];
}

/* Moves an end outwards, where `sign` points. Ends that only their doubles can compare lose their exactness. */
static void join_end(HcReachNumber *end, bool *open, const HcReachNumber *other, bool other_open, int sign) {
    bool exact = end->exact && other->exact;
    int order = exact ? mpq_cmp(other->exact->value, end->exact->value)
                      : (other->value > end->value) - (other->value < end->value);
    if (order == 0) {
        *open = *open && other_open && exact;
        end->exact = exact ? end->exact : NULL;
    } else if ((order > 0) == (sign > 0)) {
        *end = *other;
        *open = other_open;
    }
}

void hc_reach_bound_join(HcReachBound *bound, const HcReachBound *other) {
    join_end(&bound->low, &bound->low_open, &other->low, other->low_open, -1);
    join_end(&bound->high, &bound->high_open, &other->high, other->high_open, 1);
}
