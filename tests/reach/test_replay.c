/* The checker must reject runs that are slightly wrong. */
#include "analyzer/reach/search.h"
#include "models.h"

typedef struct {
    const char *event; /* NULL for the start or a delay */
    long time, x, y;
} Line;

static HcReachNumber number(HcContext *context, long value) {
    return (HcReachNumber){(double)value, hc_integer(context, value)};
}

/* The fault of a run of a model with one mode, or "". */
static const char *fault_of(const char *declarations, const Line *lines, size_t count) {
    HcContext *context = test_context();
    HcReachQuery query = {.model = test_load(context, reach_clocks(declarations, "1", "2"))};
    HcReachResult result;
    HcReachRun run = {0};
    hc_reach_result_init(&result, &query);
    for (const Line *line = lines; line < lines + count; line++) {
        uint32_t event = HC_NONE;
        for (size_t i = 0; line->event && i < query.model->events.count; i++)
            event = strcmp(hc_event_name(query.model, i), line->event) == 0 ? i : event;
        HcReachState *state = hc_reach_add_state(&result, &run, event, query.model->starts.items[0].mode);
        state->time = number(context, line->time);
        state->values[0] = number(context, line->x);
        state->values[1] = number(context, line->y);
    }
    const char *fault = hc_reach_replay(&query, &run, hc_read_predicate(query.model, "target", "y >= 4"));
    hc_reach_result_clear(&result);
    return fault ? fault : "";
}

#define FAULT(declarations, ...) fault_of(declarations, (Line[]){__VA_ARGS__}, HC_COUNT(((Line[]){__VA_ARGS__})))

TEST(each_kind_of_wrong_run_is_rejected) {
    const char *model = "var x = [0, 1], y = 0; event a when x == 3 do x := y - 7; event b anytime when y > 2;";
    CHECK_TEXT(FAULT(model, {0}, {NULL, 3, 3, 6}, {"a", 3, -1, 6}, {"b", 3, -1, 6}), "");
    CHECK_CONTAINS(FAULT(model, {NULL, 0, 0, 4}), "not initial");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 2, 2, 5}), "flow");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 0, 2, 4}), "flow");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 7, 7, 14}), "urgent");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 3, 3, 6}, {NULL, 4, 4, 8}), "urgent");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 3, 3, 6}, {NULL, 2, 2, 4}), "time goes back");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 2, 2, 4}, {"a", 2, -3, 4}), "event");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 3, 3, 6}, {"a", 3, 0, 6}), "event");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 1, 1, 2}, {"b", 1, 1, 2}), "event");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 1, 1, 2}), "looked for");
}

TEST(a_strict_guard_fires_at_its_boundary_and_leaves_the_state_past_it) {
    const char *model = "var x = 0, y = 0; event a when x > 2 do x := 0; event b anytime when y <= 4;";
    CHECK_TEXT(FAULT(model, {0}, {NULL, 2, 2, 4}, {"b", 2, 2, 4}, {"a", 2, 0, 4}), "");
    CHECK_CONTAINS(FAULT(model, {0}, {NULL, 2, 2, 4}, {"a", 2, 0, 4}, {"b", 2, 0, 4}), "event");
}
