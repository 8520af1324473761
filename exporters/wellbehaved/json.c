#include "internal/wellbehaved.h"

const char *hc_wb_verdict_name(HcStatus verdict) {
    return verdict == HC_YES ? "well-behaved" : verdict == HC_NO ? "ill-behaved" : "unknown";
}

static json_t *events_json(const HcModel *model, const uint32_t *events, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, hc_json_text(hc_event_name(model, events[i])));
    return list;
}

/* Adds the keys "mode" and "state". */
static json_t *with_state(json_t *object, const HcModel *model, const HcWbState *state) {
    json_t *values = json_object();
    for (size_t i = 0; i < model->variables.count; i++)
        json_object_set_new(values, hc_variable_name(model, i), hc_json_term(model, state->values[i]));
    json_object_set_new(object, "mode", hc_json_text(hc_mode_name(model, state->mode)));
    json_object_set_new(object, "state", values);
    return object;
}

static json_t *witness_json(const HcModel *model, const HcWbWitness *witness) {
    json_t *loop = json_array(), *shifts = json_array(), *parameters = json_object();
    HC_EACH (firing, witness->loop) {
        json_t *moved = json_object();
        HC_EACH (shift, firing->shifts)
            json_object_set_new(moved, hc_variable_name(model, shift->variable), hc_json_term(model, shift->term));
        json_array_append_new(shifts, moved);
        json_array_append_new(loop, hc_json_text(hc_event_name(model, firing->step.event)));
    }
    for (size_t i = 0; i < model->parameters.count; i++) {
        const HcParameter *parameter = &model->parameters.items[i];
        if (hc_parameter_is_unknown(parameter))
            json_object_set_new(parameters, hc_symbol_name(model->context, parameter->name),
                                hc_json_term(model, witness->state.values[model->variables.count + i]));
    }
    json_t *object = with_state(json_object(), model, &witness->state);
    json_object_update_new(object,
                           json_pack("{so so so so so}", "loop", loop, "set",
                                     hc_json_text(witness->set ? hc_term_text(model->context, witness->set) : NULL),
                                     "stem", events_json(model, witness->stem.items, witness->stem.count), "parameters",
                                     parameters, "shifts", shifts));
    return object;
}

static json_t *approach_json(const HcModel *model, const HcWbApproach *approach) {
    return json_pack("{so so}", "events", events_json(model, approach->events.items, approach->events.count), "time",
                     approach->exact_time ? hc_json_term(model, approach->exact_time) : hc_json_real(approach->time));
}

static json_t *sequences_json(const HcWbResult *result) {
    const HcModel *model = result->model;
    json_t *list = json_array();
    HC_EACH (sequence, result->sequences) {
        json_t *object =
            json_pack("{so so}", "events", events_json(model, sequence->events.items, sequence->events.count),
                      "probability", hc_json_term(model, sequence->probability));
        json_array_append_new(list, with_state(object, model, &sequence->end));
    }
    return list;
}

json_t *hc_wb_json(const HcWbResult *result) {
    static const char *const scopes[] = {"everywhere", "reachable", "from"};
    const HcModel *model = result->model;
    bool unknown = result->verdict == HC_UNKNOWN;
    json_t *chattering = json_array();
    HC_EACH (chatter, result->chatter)
        json_array_append_new(chattering, json_pack("{so so}", "events", events_json(model, chatter->events, 2),
                                                    "boundary", hc_json_term(model, chatter->boundary)));
    json_t *answer =
        json_pack("{ss ss so so so so}", "verdict", hc_wb_verdict_name(result->verdict), "scope", scopes[result->scope],
                  "witness", result->verdict == HC_NO ? witness_json(model, &result->witness) : json_null(), "reason",
                  hc_json_text(unknown ? result->reason : NULL), "cycle",
                  events_json(model, result->cycle.items, unknown ? result->cycle.count : 0), "chattering", chattering);
    if (result->scope == HC_WB_REACHABLE)
        json_object_set_new(answer, "horizon", hc_json_term(model, result->verdict == HC_YES ? result->horizon : NULL));
    if (result->scope == HC_WB_REACHABLE && result->verdict == HC_NO)
        json_object_set_new(json_object_get(answer, "witness"), "run", approach_json(model, &result->approach));
    if (result->scope == HC_WB_FROM) {
        json_object_set_new(answer, "from", with_state(json_object(), model, &result->from));
        json_object_set_new(answer, "sequences", sequences_json(result));
    }
    return answer;
}
