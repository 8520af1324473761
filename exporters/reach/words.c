#include "words.h"

const char *hc_reach_verdict_name(HcStatus verdict) {
    return verdict == HC_YES ? "safe" : verdict == HC_NO ? "unsafe" : "unknown";
}

const char *hc_reach_goal_verdict_name(const HcReachResult *result, size_t goal) {
    HcStatus holds = hc_reach_holds(result, goal);
    return holds == HC_YES ? "holds" : holds == HC_NO ? "fails" : "unknown";
}

uint32_t hc_reach_main_run(const HcReachResult *result) {
    uint32_t found = HC_NONE;
    for (size_t goal = 0; goal < result->query.goals.count; goal++) {
        if (!result->outcomes[goal].run.states.count)
            continue;
        if (result->query.goals.items[goal].always)
            return goal;
        found = HC_MIN(found, goal);
    }
    return found;
}

HcReachEventNames hc_reach_event_names(const HcReachResult *result) {
    const HcModel *model = result->query.model;
    HcReachEventNames names = {0};
    HcMap index = {0};
    HC_RESERVE(names, model->events.count);
    for (size_t i = 0; i < model->events.count; i++) {
        if (hc_map_get(&index, model->events.items[i].name) == HC_NONE) {
            hc_map_put(&index, model->events.items[i].name, names.count);
            HC_PUSH(names, {hc_event_name(model, i), HC_REACH_NEVER});
        }
        HcOccurrence *occurs = &names.items[hc_map_get(&index, model->events.items[i].name)].occurs;
        if (*occurs != HC_REACH_OCCURS && result->events[i] != HC_REACH_NEVER)
            *occurs = result->events[i];
    }
    hc_map_clear(&index);
    return names;
}
