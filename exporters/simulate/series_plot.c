/* A series as the layers of a plot. */
#include "internal/series.h"

/* Past these, marks and legends would hide the curves. */
enum { MAX_MARKS = 300, MAX_LABELLED = 12 };

/* Rows and corners, merged by time. Field 0 is the time, and field i + 1 is column i. */
static void add_curve(HcPlotLayer *layer, const HcSeries *series, size_t x, size_t y) {
    size_t width = series->column_count + 1, row = 0, corner = 0;
    while (row < series->rows.count || corner < series->corners.count) {
        bool on_grid = corner == series->corners.count ||
                       (row < series->rows.count && series->rows.items[row] < series->corners.items[corner]);
        const double *fields = on_grid ? series->rows.items + row : series->corners.items + corner;
        *(on_grid ? &row : &corner) += width;
        HC_PUSH(layer->points, {fields[x], fields[y]});
    }
}

void hc_series_plot(const HcSeries *series, HcPlot *plot) {
    plot->x_label = "time";
    plot->y_label = series->column_count == 1 ? series->names[0] : "value";
    if (series->events.count && series->events.count <= MAX_MARKS) {
        HcPlotLayer *marks = hc_plot_layer(plot, HC_PLOT_VERTICALS, HC_PLOT_GREY, "events");
        HC_EACH (event, series->events)
            HC_PUSH(marks->points, {event->time, 0});
    }
    for (size_t i = 0; i < series->column_count; i++)
        add_curve(hc_plot_layer(plot, HC_PLOT_LINE, (int)i, i < MAX_LABELLED ? series->names[i] : NULL), series, 0,
                  i + 1);
}

void hc_series_plot_phase(const HcSeries *series, size_t x, size_t y, HcPlot *plot) {
    size_t width = series->column_count + 1;
    plot->x_label = series->names[x];
    plot->y_label = series->names[y];
    add_curve(hc_plot_layer(plot, HC_PLOT_LINE, 0, NULL), series, x + 1, y + 1);
    if (series->corners.count && series->events.count <= MAX_MARKS) {
        HcPlotLayer *marks = hc_plot_layer(plot, HC_PLOT_DOTS, HC_PLOT_GREY, "events");
        for (size_t at = 0; at < series->corners.count; at += width)
            HC_PUSH(marks->points, {series->corners.items[at + x + 1], series->corners.items[at + y + 1]});
    }
    if (series->rows.count) {
        HcPlotLayer *start = hc_plot_layer(plot, HC_PLOT_RINGS, 1, "start");
        HC_PUSH(start->points, {series->rows.items[x + 1], series->rows.items[y + 1]});
    }
}
