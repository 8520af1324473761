/* The runs of a piecewise-linear network as plots, with thresholds and equilibria. */
#include "internal/pwl_analysis.h"

/* Past this many, the thresholds of a time plot would hide the curves. */
enum { MAX_THRESHOLDS = 40, BLACK = 7 };

static uint32_t gene_of(const HcPwl *pwl, const HcTerm *column) {
    return column->op == HC_OP_VARIABLE ? hc_find_variable(pwl->model, column->symbol) : HC_NONE;
}

static void add_thresholds(HcPlot *plot, const HcPwl *pwl, const HcTerm *column, HcPlotStyle style, int colour) {
    HcPlotLayer *layer = NULL;
    HC_EACH (step, pwl->steps)
        if (step->axis == gene_of(pwl, column)) {
            layer = layer ? layer : hc_plot_layer(plot, style, colour, "thresholds");
            HC_PUSH(layer->points, {step->threshold.value, step->threshold.value});
        }
}

void hc_pwl_plot_series(const HcPwlSimulation *result, const HcColumns *columns, HcPlot *plot) {
    HC_EACH (run, result->runs) {
        HcSeries unmarked = run->series;
        unmarked.events.count = 0;
        hc_series_plot(&unmarked, plot);
    }
    for (size_t i = 0; i < columns->count && HC_MIN(result->pwl->steps.count, 2 * columns->count) <= MAX_THRESHOLDS;
         i++)
        add_thresholds(plot, result->pwl, columns->terms[i], HC_PLOT_HORIZONTALS, (int)i);
}

static void add_path(HcPlot *plot, const HcPwlRun *run, const size_t *axes, int colour, const char *label) {
    HcPlot own = {0};
    hc_series_plot_phase(&run->series, axes[0], axes[1], &own);
    HcPlotLayer *layer = hc_plot_layer(plot, HC_PLOT_LINE, colour, label);
    HC_EACH (point, own.layers.items[0].points)
        HC_PUSH(layer->points, *point);
    hc_plot_clear(&own);
}

static void add_equilibria(HcPlot *plot, const HcPwlEquilibria *equilibria, uint32_t x, uint32_t y) {
    HC_EACH (equilibrium, equilibria->equilibria) {
        HcPlotLayer *layer = equilibrium->continuum          ? hc_plot_layer(plot, HC_PLOT_RINGS, 3, "in a continuum")
                             : equilibrium->stable == HC_YES ? hc_plot_layer(plot, HC_PLOT_DOTS, BLACK, "stable")
                             : equilibrium->stable == HC_NO
                                 ? hc_plot_layer(plot, HC_PLOT_RINGS, HC_PLOT_RED, "unstable")
                                 : hc_plot_layer(plot, HC_PLOT_RINGS, BLACK, "stability unknown");
        HC_PUSH(layer->points, {equilibrium->state[x].value, equilibrium->state[y].value});
    }
}

void hc_pwl_plot_phase(const HcPwlSimulation *result, const HcColumns *columns, const size_t *axes,
                       const HcPwlPortrait *portrait, HcPlot *plot) {
    const HcPwl *pwl = result->pwl;
    const HcTerm *x = columns->terms[axes[0]], *y = columns->terms[axes[1]];
    plot->x_label = columns->names[axes[0]];
    plot->y_label = columns->names[axes[1]];
    add_thresholds(plot, pwl, x, HC_PLOT_VERTICALS, BLACK);
    add_thresholds(plot, pwl, y, HC_PLOT_HORIZONTALS, BLACK);
    HC_EACH (run, portrait->backdrop.runs)
        add_path(plot, run, axes, HC_PLOT_GREY, "other starts");
    HC_EACH (run, result->runs)
        add_path(plot, run, axes, (int)(run - result->runs.items), run->label ? run->label : "the run");
    const double *first = result->runs.items[0].series.rows.items;
    HcPlotLayer *start = hc_plot_layer(plot, HC_PLOT_RINGS, 0, "start");
    HC_PUSH(start->points, {first[axes[0] + 1], first[axes[1] + 1]});
    if (gene_of(pwl, x) != HC_NONE && gene_of(pwl, y) != HC_NONE)
        add_equilibria(plot, &portrait->equilibria, gene_of(pwl, x), gene_of(pwl, y));
}
