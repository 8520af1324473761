/* One run into a series, and the cycle that it settles into.
 *
 * Idea: keep the last events in a ring, and group them by instant, since those of one instant may come in any order.
 * A cycle is the shortest stretch of instants whose modes, events and gaps the run's last laps all repeat.
 * Cost: constant for each event, and at the end at worst quadratic in the ring. */
#include "program.h"

#include <math.h>

enum { RING = 1 << 14, MAX_NAMED_SLOTS = 64, MAX_CORNER_VALUES = 1 << 22 };
static const double SAME_GAP = 1e-6;

typedef struct {
    double time;
    uint64_t mode;
    uint32_t event;
} Entry;

typedef struct {
    double time;
    uint64_t key;   /* of its events and its last mode */
    uint64_t first; /* the number of its first event */
} Instant;

typedef struct {
    const HcModel *model;
    HcSeries *series;
    double until;
    Entry *ring;
    uint32_t *modes; /* beside the ring, for a small model */
    uint64_t count;
} Recorder;

static void report_progress(const Recorder *recorder, double time) {
    if (recorder->series->csv != stdout) /* else a bar would break into the rows */
        hc_progress(recorder->model->context, "simulating", (uint64_t)(1000 * time / recorder->until), 1000);
}

static bool on_sample(void *user, uint64_t index, double time, const double *columns) {
    Recorder *recorder = user;
    if (index % 256 == 255)
        report_progress(recorder, time);
    return hc_series_row(recorder->series, time, columns);
}

static bool add_corner(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    HcSeries *series = ((Recorder *)user)->series;
    if (series->plotted && series->corners.count < MAX_CORNER_VALUES)
        hc_series_corner(series, event->time, hc_sim_columns(simulator));
    return true;
}

static bool on_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    Recorder *recorder = user;
    size_t at = recorder->count++ % RING, slots = hc_slot_count(recorder->model);
    recorder->ring[at] = (Entry){event->time, hc_sim_mode_hash(simulator), event->step->event};
    if (recorder->modes)
        memcpy(recorder->modes + at * slots, hc_sim_mode(simulator), slots * sizeof(uint32_t));
    hc_series_event(recorder->series, event->time, hc_event_name(recorder->model, event->step->event));
    if (at == RING - 1 && event->time > 0)
        report_progress(recorder, event->time);
    return add_corner(user, simulator, event);
}

static size_t group_instants(const Recorder *recorder, Instant *instants) {
    size_t count = 0;
    uint64_t last_mode = 0;
    for (uint64_t i = recorder->count - HC_MIN(recorder->count, RING); i < recorder->count; i++) {
        const Entry *entry = &recorder->ring[i % RING];
        if (!count || entry->time > instants[count - 1].time * (1 + 1e-12))
            instants[count++] = (Instant){entry->time, last_mode = 0, i};
        instants[count - 1].key +=
            entry->mode - last_mode + (uint64_t)(entry->event + 1) * (entry->event + 0x9e3779b9U);
        last_mode = entry->mode;
    }
    return count;
}

/* Whether the lap that ends at instant `last` repeats the one before it. */
static bool repeats(const Instant *instants, size_t last, size_t length) {
    double period = instants[last].time - instants[last - length].time;
    for (size_t i = last; i + length > last; i--)
        if (instants[i].key != instants[i - length].key ||
            fabs(instants[i].time - instants[i - length].time - period) > SAME_GAP * period)
            return false;
    return instants[last - length].time - instants[last - 2 * length].time <= period * (1 + SAME_GAP) &&
           instants[last - length].time - instants[last - 2 * length].time >= period * (1 - SAME_GAP);
}

static void name_cycle(const Recorder *recorder, uint64_t first, uint64_t end, HcCycle *cycle) {
    const HcModel *model = recorder->model;
    cycle->length = end - first;
    cycle->events = HC_ARENA_NEW(&model->context->arena, const char *, cycle->length);
    cycle->modes = recorder->modes ? HC_ARENA_NEW(&model->context->arena, const char *, cycle->length) : NULL;
    for (uint64_t i = first; i < end; i++) {
        cycle->events[i - first] = hc_event_name(model, recorder->ring[i % RING].event);
        if (cycle->modes)
            cycle->modes[i - first] = hc_mode_name(model, recorder->modes + i % RING * hc_slot_count(model));
    }
}

/* The horizon may have cut the last instant short, so that one only has to come on time. A run whose next event is
 * overdue has left its cycle. */
static void find_cycle(const Recorder *recorder, HcCycle *cycle) {
    Instant *instants = HC_NEW(Instant, HC_MIN(recorder->count, RING) + 1);
    size_t count = group_instants(recorder, instants);
    size_t last = count - 1 - (count && instants[count - 1].time >= recorder->until * (1 - 1e-12));
    instants[count].first = recorder->count;
    for (size_t length = 1; last < count && 2 * length <= last && cycle->period == 0; length++) {
        double period = instants[last].time - instants[last - length].time;
        if (repeats(instants, last, length) &&
            recorder->until <= instants[last - length + 1].time + period * (1 + SAME_GAP)) {
            cycle->period = period;
            name_cycle(recorder, instants[last - length + 1].first, instants[last + 1].first, cycle);
        }
    }
    free(instants);
}

HcSimResult hc_sim_record(const HcSimProgram *program, const HcSimSettings *settings, HcSeries *series) {
    const HcModel *model = program->model;
    size_t slots = hc_slot_count(model);
    Recorder recorder = {model, series, settings->grid.until, HC_NEW(Entry, RING),
                         slots <= MAX_NAMED_SLOTS ? HC_NEW(uint32_t, RING * slots) : NULL};
    HcSimSettings hooked = *settings;
    hooked.on_sample = on_sample;
    hooked.before_event = series->plotted ? add_corner : NULL;
    hooked.on_event = on_event;
    hooked.user = &recorder;
    HcSimulator *simulator = hc_sim_new(program);
    HcSimResult result = hc_sim_run(simulator, &hooked);
    if (result.reason)
        series->stopped = result.reason = hc_arena_format(&model->context->arena, "%s", result.reason);
    series->end = result.time;
    if (result.end == HC_SIM_FINISHED)
        find_cycle(&recorder, &series->cycle);
    hc_sim_free(simulator);
    free(recorder.ring);
    free(recorder.modes);
    return result;
}
