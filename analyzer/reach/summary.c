/* What a search says about modes, events and bounds. */
#include "search.h"

#include <math.h>

enum { MAX_TRIAL_RUNS = 64, TIMELOCK_WORK = 2000000, EXACT_TIMELOCK_WORK = 100000000 };

typedef struct {
    HcLhaSearch *search;
    HcReachResult *result;
    HcMap mode_of; /* from the states of the space */
    HcRows axes;   /* x0, -x0, x1, ... */
    HcTuples small_keys;
    HC_VEC(HcReachNumber) small_numbers;
} Summary;

static HcReachNumber rounded(HcContext *context, const fmpq_t value, HcRounding rounding) {
    mpq_t exact;
    mpq_init(exact);
    fmpq_get_mpq(exact, value);
    const HcTerm *term = hc_number(context, exact);
    HcReachNumber number = {hc_number_to_double(exact, rounding), hc_is_number(term) ? term : NULL};
    mpq_clear(exact);
    return number;
}

/* The same few numbers bound most variables of most modes. */
static HcReachNumber number_of(Summary *summary, const fmpq_t value, HcRounding rounding) {
    HcContext *context = summary->search->system->model->context;
    if (value->num != (int32_t)value->num || value->den != (int32_t)value->den)
        return rounded(context, value, rounding);
    uint32_t id = hc_tuples_add(&summary->small_keys, HC_KEY(value->num, value->den, rounding));
    if (id == summary->small_numbers.count)
        HC_PUSH(summary->small_numbers, rounded(context, value, rounding));
    return summary->small_numbers.items[id];
}

static bool is_never_taken(const HcPoly *set, const HcRow *axis, const fmpq_t least) {
    if (!set->strict.count)
        return false;
    HcRow *one = hc_row_unit(axis->length, 0, 1), *above = hc_row_combine(&least->den, axis, &least->num, one);
    bool never = hc_poly_satisfies(set, (HcConstraint){above, HC_POLY_GT});
    hc_row_release(one);
    hc_row_release(above);
    return never;
}

/* End 2v is the lower bound of variable v, and 2v + 1 the upper. Only nodes whose boxes reach furthest can set it. */
static void widen_end(Summary *summary, const HcLhaVisit *visit, size_t end, HcReachBound *bound) {
    size_t stride = 2 * hc_lha_dimension(summary->search->system);
    bool upper = end % 2;
    float furthest = INFINITY;
    for (size_t i = 0; i < visit->nodes.count; i++)
        furthest = HC_MIN(furthest, visit->boxes.items[i * stride + end]);
    if (furthest == -INFINITY) {
        *(upper ? &bound->high : &bound->low) = (HcReachNumber){upper ? INFINITY : -INFINITY};
        *(upper ? &bound->high_open : &bound->low_open) = false;
        return;
    }
    fmpq least = {0, 1};
    for (size_t i = 0; i < visit->nodes.count; i++) {
        const HcPoly *set = &summary->search->nodes.items[visit->nodes.items[i]]->set;
        if (visit->boxes.items[i * stride + end] != furthest || !hc_poly_minimum(&least, set, summary->axes.items[end]))
            continue;
        HcReachBound part = {{INFINITY}, {-INFINITY}};
        *(upper ? &part.high_open : &part.low_open) = is_never_taken(set, summary->axes.items[end], &least);
        if (upper)
            fmpq_neg(&least, &least);
        *(upper ? &part.high : &part.low) = number_of(summary, &least, upper ? HC_ROUND_UP : HC_ROUND_DOWN);
        hc_reach_bound_join(bound, &part);
    }
    fmpq_clear(&least);
}

static HcReachMode *mode_for(Summary *summary, uint32_t state) {
    HcReachResult *result = summary->result;
    if (hc_map_get(&summary->mode_of, state) == HC_NONE) {
        hc_map_put(&summary->mode_of, state, result->modes.count);
        const uint32_t *slots = hc_space_load(&summary->search->system->space, state);
        hc_reach_add_mode(result, slots, HC_REACH_POSSIBLY)->time_stops = HC_REACH_NEVER;
    }
    return result->modes.items + hc_map_get(&summary->mode_of, state);
}

static void add_place(Summary *summary, uint32_t place, const HcLhaVisit *visit) {
    HcLhaSystem *system = summary->search->system;
    HcReachMode *mode = mode_for(summary, system->places.items[place]->state);
    for (size_t v = 0; v < system->model->variables.count; v++) {
        widen_end(summary, visit, 2 * v, mode->bounds + v);
        widen_end(summary, visit, 2 * v + 1, mode->bounds + v);
        hc_reach_bound_join(summary->result->bounds + v, mode->bounds + v);
    }
}

static void mark_mode(Summary *summary, uint32_t state) {
    uint32_t mode = hc_map_get(&summary->mode_of, state);
    if (mode != HC_NONE)
        summary->result->modes.items[mode].occurs = HC_REACH_OCCURS;
}

static void mark_run(Summary *summary, const HcReachRun *run) {
    HC_EACH (state, run->states) {
        mark_mode(summary, hc_space_add(&summary->search->system->space, state->mode));
        if (state->event != HC_NONE)
            summary->result->events[state->event] = HC_REACH_OCCURS;
    }
}

/* Whether a run to the node could show that its mode, or the event that led there, occurs. */
static bool is_in_doubt(const Summary *summary, const HcLhaSearch *exact, const HcLhaNode *node) {
    const HcLhaSystem *system = exact->system;
    uint32_t mode = hc_map_get(&summary->mode_of, system->places.items[node->place]->state);
    if (mode != HC_NONE && summary->result->modes.items[mode].occurs != HC_REACH_OCCURS)
        return true;
    if (node->origin.parent == HC_NONE || node->origin.edge == HC_NONE)
        return false;
    const HcLhaPlace *source = system->places.items[exact->nodes.items[node->origin.parent]->place];
    uint32_t action = source->edges.items[node->origin.edge].action;
    return action != HC_NONE && summary->result->events[system->space.actions.items[action].event] != HC_REACH_OCCURS;
}

/* A node of a sharp place is evidence enough. One of a blurred place needs a run that the checker accepts. */
static void mark_what_occurs(Summary *summary, HcLhaSearch *exact) {
    HcLhaSystem *system = exact->system;
    for (size_t i = 0; i < system->model->events.count; i++)
        if (exact->events[i] == HC_REACH_OCCURS)
            summary->result->events[i] = HC_REACH_OCCURS;
    HC_EACH (node, exact->nodes)
        if (!system->places.items[(*node)->place]->side)
            mark_mode(summary, system->places.items[(*node)->place]->state);
    for (size_t goal = 0; goal < system->query->goals.count; goal++)
        mark_run(summary, &summary->result->outcomes[goal].run);
    for (size_t i = 0, trials = 0; exact->blurred && i < exact->nodes.count && trials < MAX_TRIAL_RUNS; i++) {
        if (!is_in_doubt(summary, exact, exact->nodes.items[i]))
            continue;
        HcReachRun run = {0};
        if (hc_lha_trace(exact, i, NULL, hc_poly_pick, summary->result, &run) &&
            !hc_reach_replay(system->query, &run, NULL))
            mark_run(summary, &run);
        trials++;
    }
}

/* Places beyond an allowance of work stay in doubt. */
static void mark_timelocks(Summary *summary) {
    HcLhaSearch *search = summary->search;
    const HcMeter *meter = &search->system->linear.meter;
    if (!hc_lha_can_time_stop(search->system->model))
        return;
    bool thorough = search->complete && search->precision.join == HC_LHA_EXACT;
    uint64_t limit = thorough ? 2 * meter->work + EXACT_TIMELOCK_WORK : meter->work + TIMELOCK_WORK;
    for (size_t place = 0; place < search->visits.count; place++) {
        if (!search->visits.items[place] || !search->visits.items[place]->nodes.count)
            continue;
        HcReachMode *mode = mode_for(summary, search->system->places.items[place]->state);
        if (mode->time_stops == HC_REACH_OCCURS)
            continue;
        HcOccurrence stops = meter->work < limit && !meter->failed
                                 ? hc_lha_time_stops(search, place, &mode->stops_where)
                                 : HC_REACH_POSSIBLY;
        mode->time_stops = stops == HC_REACH_NEVER ? mode->time_stops : stops;
    }
}

void hc_lha_summarize(HcLhaSearch *search, HcLhaSearch *exact, HcReachResult *result) {
    const HcModel *model = search->system->model;
    Summary summary = {search, result};
    for (size_t end = 0; end < 2 * model->variables.count; end++)
        HC_PUSH(summary.axes, hc_row_unit(end / 2 + 2, end / 2 + 1, end % 2 ? -1 : 1));
    for (size_t place = 0; place < search->visits.count; place++)
        if (search->visits.items[place] && search->visits.items[place]->nodes.count)
            add_place(&summary, place, search->visits.items[place]);
    for (size_t i = 0; search->complete && i < model->events.count; i++)
        result->events[i] = search->events[i];
    mark_what_occurs(&summary, exact);
    mark_timelocks(&summary);
    hc_map_clear(&summary.mode_of);
    hc_rows_clear(&summary.axes);
    hc_tuples_clear(&summary.small_keys);
    free(summary.small_numbers.items);
}
