/* The answer of `reach` as JSON. */
#include "words.h"

static const char *const occurrences[] = {"possibly", "yes", "no"};

static json_t *exact_json(HcReachNumber number) {
    return number.exact ? hc_json_exact(number.exact->value) : json_null();
}

static json_t *number_json(HcReachNumber number) {
    return number.exact ? exact_json(number) : hc_json_real(number.value);
}

static json_t *rounded_bound(const HcReachBound *bound) {
    return json_pack("[oo]", hc_json_real(bound->low.value), hc_json_real(bound->high.value));
}

static json_t *exact_bound(const HcReachBound *bound) {
    return json_pack("{so so sb sb}", "low", exact_json(bound->low), "high", exact_json(bound->high), "low_open",
                     bound->low_open, "high_open", bound->high_open);
}

static json_t *no_bound(const HcReachBound *bound) {
    (void)bound;
    return json_pack("[nn]");
}

static json_t *bounds_json(const HcModel *model, const HcReachBound *bounds, json_t *(*write)(const HcReachBound *)) {
    json_t *object = json_object();
    for (size_t i = 0; i < model->variables.count; i++)
        json_object_set_new(object, hc_variable_name(model, i), write(bounds + i));
    return object;
}

/* What part of a set says must not pass for bounds on all of it. */
static void add_bounds(json_t *object, const HcReachResult *result, const HcReachBound *bounds) {
    const HcModel *model = result->query.model;
    bool partial = result->basis == HC_REACH_PARTIAL;
    json_object_set_new(object, "bounds", bounds_json(model, bounds, partial ? no_bound : rounded_bound));
    if (partial)
        json_object_set_new(object, "bounds_so_far", bounds_json(model, bounds, rounded_bound));
    else if (result->rational)
        json_object_set_new(object, "exact_bounds", bounds_json(model, bounds, exact_bound));
}

static json_t *state_json(const HcModel *model, const HcReachState *state, const HcReachState *previous) {
    json_t *values = json_object();
    for (size_t i = 0; i < model->variables.count; i++)
        json_object_set_new(values, hc_variable_name(model, i), number_json(state->values[i]));
    HcReachNumber delay = {state->time.value - previous->time.value};
    if (state->time.exact && previous->time.exact)
        delay.exact = hc_subtract(model->context, state->time.exact, previous->time.exact);
    delay.exact = delay.exact && hc_is_number(delay.exact) ? delay.exact : NULL;
    return json_pack("{so so so so so}", "time", number_json(state->time), "delay", number_json(delay), "event",
                     hc_json_text(state->event == HC_NONE ? NULL : hc_event_name(model, state->event)), "mode",
                     hc_json_text(hc_mode_name(model, state->mode)), "values", values);
}

static json_t *run_json(const HcReachResult *result, size_t goal) {
    const HcModel *model = result->query.model;
    const HcReachRun *run = &result->outcomes[goal].run;
    if (!run->states.count)
        return json_null();
    json_t *steps = json_array(), *events = json_array(), *parameters = json_object();
    HC_EACH (state, run->states) {
        json_array_append_new(steps, state_json(model, state, state == run->states.items ? state : state - 1));
        if (state->event != HC_NONE)
            json_array_append_new(events, hc_json_text(hc_event_name(model, state->event)));
    }
    for (size_t i = 0; run->parameters && i < model->parameters.count; i++)
        if (hc_parameter_is_unknown(&model->parameters.items[i]))
            json_object_set_new(parameters, hc_symbol_name(model->context, model->parameters.items[i].name),
                                number_json(run->parameters[i]));
    json_t *last = json_array_get(steps, run->states.count - 1);
    return json_pack("{so so sO sO so so so}", "property", hc_json_text(result->query.goals.items[goal].name), "trace",
                     events, "time", json_object_get(last, "time"), "state", json_object_get(last, "values"),
                     "parameters", parameters, "steps", steps, "checked", hc_json_text(run->checked));
}

static json_t *properties_json(const HcReachResult *result) {
    json_t *array = json_array();
    for (size_t i = 0; i < result->query.goals.count; i++) {
        const HcReachGoal *goal = result->query.goals.items + i;
        const HcModel *model = result->query.model;
        json_array_append_new(array,
                              json_pack("{so ss so ss so so}", "name", hc_json_text(goal->name), "kind",
                                        goal->always ? "always" : "reachable", "predicate",
                                        hc_json_text(hc_term_text(model->context, hc_ground(model, goal->predicate))),
                                        "verdict", hc_reach_goal_verdict_name(result, i), "note",
                                        hc_json_text(result->outcomes[i].note), "witness", run_json(result, i)));
    }
    return array;
}

static json_t *mode_json(const HcReachResult *result, const HcReachMode *mode) {
    const HcModel *model = result->query.model;
    json_t *flow = json_object();
    for (size_t i = 0; i < model->variables.count; i++)
        if (!model->variables.items[i].constrained && !model->variables.items[i].input)
            json_object_set_new(flow, hc_variable_name(model, i),
                                hc_json_term(model, hc_mode_flow(model, mode->slots, i)));
    json_t *object = json_pack("{so so ss ss so}", "name", hc_json_text(hc_mode_name(model, mode->slots)), "flow", flow,
                               "occurs", occurrences[mode->occurs], "time_stops", occurrences[mode->time_stops],
                               "stops_where", hc_json_term(model, mode->stops_where));
    if (mode->bounds)
        add_bounds(object, result, mode->bounds);
    return object;
}

static void add_listings(json_t *answer, const HcReachResult *result) {
    json_t *modes = json_array(), *events = json_array(), *notes = json_array();
    HC_EACH (mode, result->modes)
        json_array_append_new(modes, mode_json(result, mode));
    HcReachEventNames names = hc_reach_event_names(result);
    HC_EACH (event, names)
        json_array_append_new(
            events, json_pack("{so ss}", "name", hc_json_text(event->name), "occurs", occurrences[event->occurs]));
    free(names.items);
    HC_EACH (note, result->notes)
        json_array_append_new(notes, hc_json_text(*note));
    json_object_set_new(answer, "modes", modes);
    json_object_set_new(answer, "dead_modes_listed", json_boolean(result->dead_modes_listed));
    json_object_set_new(answer, "events", events);
    json_object_set_new(answer, "notes", notes);
}

json_t *hc_reach_json(const HcReachResult *result) {
    static const char *const bases[] = {"partial", "fixed-point", "horizon"};
    const HcReachQuery *query = &result->query;
    uint32_t shown = hc_reach_main_run(result);
    json_t *answer = json_pack(
        "{ss so ss so sb so so so so so}", "verdict", hc_reach_verdict_name(result->verdict), "method",
        hc_json_text(result->method), "basis", bases[result->basis], "horizon",
        exact_json((HcReachNumber){.exact = query->horizon}), "exact", result->exact, "certified",
        result->certified == HC_UNKNOWN ? json_null() : json_boolean(result->certified == HC_YES), "covered",
        hc_json_text(result->covered), "limit", hc_json_text(result->limit), "properties", properties_json(result),
        "witness", shown != HC_NONE && query->goals.items[shown].always ? run_json(result, shown) : json_null());
    add_bounds(answer, result, result->bounds);
    add_listings(answer, result);
    if (result->details)
        json_object_update_missing(answer, result->details);
    return answer;
}
