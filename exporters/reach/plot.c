/* The reachable set on two axes, with the bad states and the witness. */
#include "words.h"

static const char *axis_name(const HcReachQuery *query, size_t axis) {
    return query->axes[axis] == HC_REACH_TIME ? "time" : hc_variable_name(query->model, query->axes[axis]);
}

static double value_on(const HcReachQuery *query, const HcReachState *state, size_t axis) {
    return (query->axes[axis] == HC_REACH_TIME ? state->time : state->values[query->axes[axis]]).value;
}

/* A flat polygon would be invisible as an area. */
static void add_polygon(HcPlot *plot, const HcReachPolygon *polygon, int colour, const char *label) {
    HcPlotStyle style = polygon->count > 2 ? HC_PLOT_AREA : polygon->count == 2 ? HC_PLOT_LINE : HC_PLOT_DOTS;
    HcPlotLayer *layer = hc_plot_layer(plot, style, colour, label);
    HC_EACH (point, *polygon)
        HC_PUSH(layer->points, *point);
}

static void add_run(HcPlot *plot, const HcReachQuery *query, const HcReachRun *run) {
    HcPoint last = {0};
    HcPlotLayer *layer = hc_plot_layer(plot, HC_PLOT_LINE, 1, "witness");
    HC_EACH (state, run->states) {
        last = (HcPoint){value_on(query, state, 0), value_on(query, state, 1)};
        HC_PUSH(layer->points, last);
    }
    layer = hc_plot_layer(plot, HC_PLOT_RINGS, 1, "its last state");
    HC_PUSH(layer->points, last);
}

void hc_reach_plot_sets(const HcReachResult *result, HcPlot *plot) {
    const char *label = result->basis == HC_REACH_PARTIAL ? "explored so far"
                        : result->exact                   ? "reachable"
                                                          : "enclosure";
    HC_EACH (polygon, result->bad_polygons)
        add_polygon(plot, polygon, HC_PLOT_RED, "bad");
    HC_EACH (polygon, result->polygons)
        add_polygon(plot, polygon, 0, label);
}

void hc_reach_write_plot(const HcReachResult *result, FILE *file) {
    const HcReachQuery *query = &result->query;
    HcPlot plot = {hc_reach_verdict_name(result->verdict), axis_name(query, 0), axis_name(query, 1)};
    hc_reach_plot_sets(result, &plot);
    if (hc_reach_main_run(result) != HC_NONE)
        add_run(&plot, query, &result->outcomes[hc_reach_main_run(result)].run);
    hc_plot_write(&plot, file);
    hc_plot_clear(&plot);
}
