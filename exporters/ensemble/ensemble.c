/* An ensemble as CSV, JSON and bands. */
#include "internal/ensemble.h"

#include <math.h>

void hc_ensemble_write_csv(const HcEnsemble *ensemble, const char *const *names, FILE *file) {
    size_t count = 2 * ensemble->column_count;
    HcArena arena = {0};
    const char **headings = HC_ARENA_NEW(&arena, const char *, count);
    double *row = HC_ARENA_NEW(&arena, double, count);
    for (size_t i = 0; i < count; i++)
        headings[i] = hc_arena_format(&arena, "%s-%s", names[i / 2], i % 2 ? "sd" : "mean");
    HcSeries series = {.names = headings, .column_count = count, .csv = file};
    for (uint64_t r = 0; r < ensemble->rows; r++) {
        for (size_t i = 0; i < count; i++)
            row[i] = (i % 2 ? ensemble->sd : ensemble->mean)[r * ensemble->column_count + i / 2];
        if (!hc_series_row(&series, hc_grid_time(&ensemble->grid, r), row))
            break;
    }
    hc_series_clear(&series);
    hc_arena_clear(&arena);
}

static json_t *as_series_json(const HcEnsemble *ensemble, const char *const *names, const double *values) {
    HcSeries series = {.names = names, .column_count = ensemble->column_count, .keep = true};
    series.stopped = *ensemble->stopped ? ensemble->stopped : NULL;
    series.end = ensemble->stopped_at;
    for (uint64_t r = 0; r < ensemble->rows; r++)
        hc_series_row(&series, hc_grid_time(&ensemble->grid, r), values + r * ensemble->column_count);
    json_t *object = hc_series_json(&series);
    hc_series_clear(&series);
    return object;
}

json_t *hc_ensemble_json(const HcEnsemble *ensemble, const char *const *names) {
    json_t *object = as_series_json(ensemble, names, ensemble->mean);
    json_t *spread = as_series_json(ensemble, names, ensemble->sd);
    json_object_set(object, "mean", json_object_get(object, "values"));
    json_object_set(object, "sd", json_object_get(spread, "values"));
    json_object_set_new(object, "runs", json_integer((json_int_t)ensemble->runs));
    json_object_set_new(object, "event_count", json_integer((json_int_t)ensemble->events));
    json_decref(spread);
    return object;
}

void hc_ensemble_plot_bands(const HcEnsemble *ensemble, HcPlot *plot) {
    for (size_t column = 0; column < ensemble->column_count; column++) {
        HcPlotLayer *band = hc_plot_layer(plot, HC_PLOT_AREA, (int)column, NULL);
        for (uint64_t i = 0; i < 2 * ensemble->rows; i++) {
            bool upper = i < ensemble->rows;
            uint64_t row = upper ? i : 2 * ensemble->rows - 1 - i, cell = row * ensemble->column_count + column;
            double edge = ensemble->mean[cell] + (upper ? 1 : -1) * ensemble->sd[cell];
            if (isfinite(edge))
                HC_PUSH(band->points, {hc_grid_time(&ensemble->grid, row), edge});
        }
    }
}
