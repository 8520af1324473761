/* What any simulator produces: rows on a time grid, and events. It is streamed as CSV, or kept for JSON and plots. */
#ifndef HC_SERIES_H
#define HC_SERIES_H

#include "internal/json.h"
#include "internal/plot.h"

/* --until, --step, --select, --plot and --phase. */
extern const HcOptionSpec hc_options_series[];

/* The times 0, step, 2 step, ... up to `until`. */
typedef struct {
    double until;
    double numerator, denominator; /* of the step, so that the third time of 0.1 is 0.3 */
    uint64_t count;
} HcGrid;

/* From --until (else the model's horizon, else 100) and --step (else a thousandth of that). False after an error. */
bool hc_grid_from_options(HcGrid *grid, const HcModel *model);
/* With `intervals` + 1 times. */
HcGrid hc_grid_even(double until, uint64_t intervals);
static inline double hc_grid_time(const HcGrid *grid, uint64_t index) {
    double time = (double)index * grid->numerator / grid->denominator;
    return time < grid->until ? time : grid->until;
}

/* Both arrays live in the context. */
typedef struct {
    const char **names;
    const HcTerm **terms;
    size_t count;
} HcColumns;

/* From --select: observables, variables, parameters or expressions. Without it, the variables that are not hidden and
 * the observables that are shown. False after an error. */
bool hc_columns_from_options(HcColumns *columns, const HcModel *model);

typedef struct {
    double time;
    const char *name;
} HcSeriesEvent;

/* A path that a run has settled into: `events[i]` leads to `modes[i]`. The strings live in the context. */
typedef struct {
    double period; /* 0 when there is none */
    size_t length;
    const char **events;
    const char **modes; /* NULL when the model is too large for its modes to be named */
} HcCycle;

/* Fill in the first group, and zero the rest. Strings are borrowed. */
typedef struct {
    const char *const *names;
    size_t column_count;
    FILE *csv;    /* rows go here as they come; may be NULL */
    bool keep;    /* rows and events are kept, for JSON */
    bool plotted; /* they are kept for a plot, with corners */

    const char *stopped; /* why the run ended early, or NULL */
    double end;          /* and when */
    HcCycle cycle;

    bool has_header;
    HC_VEC(double) rows;    /* each is a time and then the columns */
    HC_VEC(double) corners; /* the same, off the grid */
    HC_VEC(HcSeriesEvent) events;
} HcSeries;

/* False once the CSV stream has failed, so that the run can end. */
bool hc_series_row(HcSeries *series, double time, const double *values);
void hc_series_event(HcSeries *series, double time, const char *name);
/* A point that only the plot shows, such as the state on either side of a jump. */
void hc_series_corner(HcSeries *series, double time, const double *values);
void hc_series_clear(HcSeries *series);

/* `time`, `values`, `events`, `stopped`, `stopped_at` and `cycle`. */
json_t *hc_series_json(const HcSeries *series);
/* One kept column as a JSON array. */
json_t *hc_series_column_json(const HcSeries *series, size_t column);
void hc_series_write_cycle(const HcCycle *cycle, FILE *file);
/* Add layers to a plot: every column against time with event marks, or column y against column x. */
void hc_series_plot(const HcSeries *series, HcPlot *plot);
void hc_series_plot_phase(const HcSeries *series, size_t x, size_t y, HcPlot *plot);

#endif
