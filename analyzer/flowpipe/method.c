/* The flowpipe method of `reach`: turns cells and witnesses into its result. */
#include "search.h"

#include "internal/flowpipe.h"

enum { MAX_POLYGONS = 4000 };

const HcOptionSpec hc_options_flowpipe[] = {
    {"confirm", HC_OPTION_COUNT, "N", "check that N simulated runs stay inside the flowpipe"},
    {"effort", HC_OPTION_COUNT, "N", "allow a flowpipe N times the usual work before it gives up"},
    {0},
};

static const char *refusal(const HcReachQuery *query) {
    (void)query;
    return NULL;
}

static void describe_method(const HcFlowpipe *flowpipe, HcReachResult *result) {
    static const char *const names[] = {"closed forms", "zonotopes", "Taylor models"};
    HcText text = {0};
    for (size_t method = 0; method < HC_FLOW_METHODS; method++) {
        bool used = false;
        HC_EACH (cell, flowpipe->cells)
            used |= cell->methods[method];
        if (used)
            hc_text_format(&text, "%s%s", text.count ? " and " : "flowpipes by ", names[method]);
    }
    result->method = text.count ? hc_text_finish(&text, &result->arena) : "flowpipes";
}

static void describe_basis(const HcFlowpipe *flowpipe, HcReachResult *result) {
    const HcCell *shortest = flowpipe->cells.items;
    bool cut = false;
    unsigned long long slices = 0;
    HC_EACH (cell, flowpipe->cells) {
        shortest = cell->covered < shortest->covered ? cell : shortest;
        cut |= cell->cut_by_horizon;
        slices += cell->slices;
    }
    /* An entry that an earlier one holds has more time left than it needs, so only an uncut search is a fixed point. */
    result->basis = shortest->failure ? HC_REACH_PARTIAL : cut ? HC_REACH_HORIZON : HC_REACH_FIXED_POINT;
    result->covered = hc_arena_format(&result->arena, "%llu slice%s", slices, slices == 1 ? "" : "s");
    if (flowpipe->cells.count > 1)
        result->covered = hc_arena_format(&result->arena, "%s from %zu parts of the initial set", result->covered,
                                          flowpipe->cells.count);
    if (!shortest->failure)
        return;
    double until = shortest->covered * (1 - 1e-5);
    bool bounded = flowpipe->system.query->horizon != NULL;
    result->covered =
        bounded ? hc_arena_format(&result->arena, "only up to t = %.6g of %g", until, flowpipe->system.horizon.high)
                : hc_arena_format(&result->arena, "only up to t = %.6g", until);
    result->limit = hc_arena_format(&result->arena, "%s%s", shortest->failure,
                                    flowpipe->interrupted ? ""
                                    : bounded ? "; try a shorter --horizon, a smaller initial set or a higher --effort"
                                              : "; try --horizon");
    json_object_set_new(result->details, "covered_until", json_real(shortest->covered));
}

typedef struct {
    const HcFlowMode *mode;
    size_t slots;
} ModeKey;

static int by_slots(const void *left, const void *right) {
    const ModeKey *a = left, *b = right;
    for (size_t i = 0; i < a->slots; i++)
        if (a->mode->slots[i] != b->mode->slots[i])
            return a->mode->slots[i] < b->mode->slots[i] ? -1 : 1;
    return 0;
}

static void add_mode(const HcFlowpipe *flowpipe, const HcFlowMode *mode, HcReachResult *result) {
    HcReachMode *added = NULL;
    HC_EACH (cell, flowpipe->cells) {
        const HcInterval *box = mode->index < cell->bounds.count ? cell->bounds.items[mode->index] : NULL;
        if (box && !added) {
            added = hc_reach_add_mode(result, mode->slots, HC_REACH_POSSIBLY);
            added->time_stops = HC_REACH_POSSIBLY;
        }
        for (size_t i = 0; box && i < flowpipe->system.model->variables.count; i++) {
            HcReachBound bound = {{box[i].low + 0.0}, {box[i].high + 0.0}};
            hc_reach_bound_join(&added->bounds[i], &bound);
            hc_reach_bound_join(&result->bounds[i], &bound);
        }
    }
    for (size_t i = 0; added && i < result->query.goals.count; i++)
        HC_EACH (visited, flowpipe->witnesses[i].states.modes)
            added->occurs = *visited == mode->index ? HC_REACH_OCCURS : added->occurs;
}

/* Threads number the modes in any order, so they are listed by their slots. */
static void add_modes_and_events(const HcFlowpipe *flowpipe, HcReachResult *result) {
    const HcModel *model = flowpipe->system.model;
    HC_VEC(ModeKey) keys = {0};
    HC_EACH (mode, flowpipe->system.modes)
        if (*mode)
            HC_PUSH(keys, (ModeKey){*mode, hc_slot_count(model)});
    hc_sort(keys.items, keys.count, sizeof *keys.items, by_slots);
    HC_EACH (key, keys)
        add_mode(flowpipe, key->mode, result);
    free(keys.items);
    for (size_t i = 0; i < model->events.count && result->basis != HC_REACH_PARTIAL; i++) {
        bool fired = false;
        HC_EACH (cell, flowpipe->cells)
            fired |= cell->fired[i];
        result->events[i] = fired ? HC_REACH_POSSIBLY : HC_REACH_NEVER;
    }
}

static void add_run(const HcSystem *system, const HcWitness *witness, HcReachResult *result, HcReachRun *run) {
    const HcModel *model = system->model;
    double widest = 0;
    for (size_t i = 0; i < witness->events.count; i++) {
        const HcInterval *box = witness->states.boxes.items + i * system->rows;
        uint32_t event = witness->events.items[i];
        HcReachState *state =
            hc_reach_add_state(result, run, event, system->modes.items[witness->states.modes.items[i]]->slots);
        state->time.value = iv_middle(box[system->time]);
        for (size_t j = 0; j < model->variables.count; j++) {
            state->values[j].value = iv_middle(box[j]);
            widest = fmax(widest, iv_radius(box[j]));
        }
        if (event != HC_NONE)
            result->events[event] = HC_REACH_OCCURS;
    }
    run->checked = hc_arena_format(&result->arena, "validated by an enclosure within %.2g of these values", widest);
    if (system->time == model->variables.count)
        return;
    run->parameters = HC_ARENA_NEW(&result->arena, HcReachNumber, model->parameters.count);
    HcMap values = {0};
    mpq_t value;
    mpq_init(value);
    for (size_t i = model->variables.count; i < system->time; i++) {
        mpq_set_d(value, iv_middle(witness->states.boxes.items[i]));
        hc_map_put(&values, system->leaves[i]->id, hc_number(system->context, value)->id);
    }
    for (size_t i = 0; i < model->parameters.count; i++)
        run->parameters[i].value =
            iv_middle(hc_fp_iv_constant(hc_substitute(system->context, model->parameters.items[i].ground, &values)));
    mpq_clear(value);
    hc_map_clear(&values);
}

static void judge_goal(const HcFlowpipe *flowpipe, size_t goal, HcReachResult *result) {
    HcReachOutcome *outcome = &result->outcomes[goal];
    if (flowpipe->witnesses[goal].events.count) {
        outcome->reached = HC_YES;
        add_run(&flowpipe->system, &flowpipe->witnesses[goal], result, &outcome->run);
        return;
    }
    const HcApproach *nearest = &flowpipe->cells.items->approaches[goal];
    HC_EACH (cell, flowpipe->cells) {
        const HcApproach *approach = &cell->approaches[goal];
        if (approach->met > nearest->met || (approach->met == nearest->met && approach->margin < nearest->margin))
            nearest = approach;
    }
    outcome->reached = nearest->met || result->basis == HC_REACH_PARTIAL ? HC_UNKNOWN : HC_NO;
    const char *target = result->query.goals.items[goal].always ? "bad set" : "target";
    if (nearest->met)
        outcome->note = hc_arena_format(
            &result->arena, "the enclosure enters the %s by %.3g near t = %.4g, but none of %llu runs was shown to",
            target, fabs(nearest->margin), nearest->time, (unsigned long long)flowpipe->runs_tried);
    else if (isfinite(nearest->margin) && nearest->margin > 0)
        outcome->note = hc_arena_format(&result->arena, "the enclosure comes within %.3g of the %s, near t = %.4g",
                                        nearest->margin, target, nearest->time);
    if (nearest->met && !result->limit)
        result->limit = flowpipe->interrupted
                            ? hc_stop_reason(flowpipe->system.context)
                            : "refinement reached its limit; try a higher --effort or a smaller initial set";
}

static void add_rectangle(HcReachResult *result, HcInterval x, HcInterval y) {
    HcPoint corners[] = {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}};
    HcReachPolygon polygon = {hc_arena_copy(&result->arena, corners, 4, sizeof *corners), 4, 4};
    if (iv_finite(x) && iv_finite(y))
        HC_ARENA_PUSH(&result->arena, result->polygons, polygon);
}

/* Neighbouring boxes of one mode share a rectangle when there are too many to draw. */
static void add_polygons(const HcFlowpipe *flowpipe, HcReachResult *result) {
    const HcSystem *system = &flowpipe->system;
    size_t axes[2], total = 0;
    for (size_t i = 0; i < 2; i++)
        axes[i] = result->query.axes[i] == HC_REACH_TIME ? system->time : result->query.axes[i];
    HC_EACH (cell, flowpipe->cells)
        total += cell->tube.modes.count;
    HC_EACH (cell, flowpipe->cells) {
        const HcIndices *modes = &cell->tube.modes;
        HcInterval x = HC_EMPTY, y = HC_EMPTY;
        for (size_t i = 0; i < modes->count; i++) {
            x = iv_hull(x, cell->tube.boxes.items[i * system->rows + axes[0]]);
            y = iv_hull(y, cell->tube.boxes.items[i * system->rows + axes[1]]);
            if (i % (total / MAX_POLYGONS + 1) == 0 || i + 1 == modes->count ||
                modes->items[i + 1] != modes->items[i]) {
                add_rectangle(result, x, y);
                x = y = HC_EMPTY;
            }
        }
    }
}

static bool confirm(HcFlowpipe *flowpipe, uint64_t runs, HcReachResult *result) {
    HcConfirmation found;
    if (!hc_fp_confirm(flowpipe, runs, &found))
        return false;
    if (found.outside) {
        hc_error(flowpipe->system.context, HC_NOWHERE, "a simulation left the enclosure, so there is no verdict: %s",
                 found.outside);
        return false;
    }
    json_object_set_new(result->details, "confirmed",
                        json_pack("{sIsIsI}", "runs", (json_int_t)found.runs, "samples", (json_int_t)found.samples,
                                  "ended_early", (json_int_t)found.cut_short));
    HC_ARENA_PUSH(&result->arena, result->notes,
                  found.runs == 0
                      ? "no run could be simulated, so nothing was confirmed"
                      : hc_arena_format(&result->arena,
                                        "%llu of %llu runs were simulated to t = %g (%llu ended early), and their %llu "
                                        "samples all lie inside the enclosure",
                                        (unsigned long long)found.runs, (unsigned long long)runs, found.until,
                                        (unsigned long long)found.cut_short, (unsigned long long)found.samples));
    return true;
}

static bool run(const HcReachQuery *query, HcReachResult *result) {
    uint64_t confirmations = hc_option_count(query->model->context, "confirm", 0);
    HcFlowpipe flowpipe;
    hc_fp_compute(&flowpipe, query, query->plot || confirmations);
    result->details = json_object();
    describe_method(&flowpipe, result);
    describe_basis(&flowpipe, result);
    add_modes_and_events(&flowpipe, result);
    for (size_t i = 0; i < query->goals.count; i++)
        judge_goal(&flowpipe, i, result);
    if (result->modes.count == 0 && result->basis != HC_REACH_PARTIAL)
        HC_ARENA_PUSH(&result->arena, result->notes, "no initial state satisfies its constraints and invariant");
    if (query->plot)
        add_polygons(&flowpipe, result);
    if (query->certify)
        HC_ARENA_PUSH(&result->arena, result->notes,
                      "Z3 cannot certify a flowpipe; --confirm tests one against simulations");
    bool done = !confirmations || confirm(&flowpipe, confirmations, result);
    hc_fp_clear(&flowpipe);
    return done;
}

const HcReachMethod hc_reach_method_flowpipe = {"flowpipe", "flowpipes", 20, hc_options_flowpipe, refusal, run};
