/* One run of a chain into a series. */
#include "internal/gillespie.h"

/* A second of simulation can make 10^8 firings, which no reader of JSON would want listed. */
enum { MAX_LISTED_EVENTS = 200000 };

typedef struct {
    const HcModel *model;
    HcSeries *series;
    uint64_t rows;
} Recorder;

static bool on_sample(void *user, uint64_t index, double time, const double *columns) {
    const Recorder *recorder = user;
    hc_progress(recorder->model->context, "simulating", index, recorder->rows);
    return hc_series_row(recorder->series, time, columns);
}

static bool on_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    const Recorder *recorder = user;
    (void)simulator;
    if (recorder->series->events.count < MAX_LISTED_EVENTS)
        hc_series_event(recorder->series, event->time, hc_event_name(recorder->model, event->step->event));
    return true;
}

uint64_t hc_gillespie_record(const HcModel *model, const HcColumns *columns, const HcSimSettings *settings,
                             HcSeries *series) {
    HcSimRequest request = {.columns = columns->terms, .column_count = columns->count};
    HcGillespieProgram *program = hc_gillespie_compile(model, &request, &settings->start);
    HcGillespie *simulator = hc_gillespie_new(program);
    HcSimSettings hooked = *settings;
    hooked.on_sample = on_sample;
    hooked.on_event = series->keep || series->plotted ? on_event : NULL;
    hooked.user = &(Recorder){model, series, settings->grid.count};
    HcSimResult result = hc_gillespie_run(simulator, &hooked);
    series->stopped = result.reason ? hc_arena_format(&model->context->arena, "%s", result.reason) : NULL;
    series->end = result.time;
    hc_gillespie_free(simulator);
    hc_gillespie_program_free(program);
    return result.event_count;
}
