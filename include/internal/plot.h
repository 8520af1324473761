/* Two-dimensional SVG plots: time series, phase portraits and reachable sets. */
#ifndef HC_PLOT_H
#define HC_PLOT_H

#include "internal/memory.h"

#include <stdio.h>

typedef struct {
    double x, y;
} HcPoint;

typedef enum {
    HC_PLOT_AREA, /* a filled polygon */
    HC_PLOT_LINE, /* broken at points that are not finite */
    HC_PLOT_DOTS,
    HC_PLOT_RINGS,
    HC_PLOT_VERTICALS, /* a thin rule at each point's x */
    HC_PLOT_HORIZONTALS,
} HcPlotStyle;

/* Colours from 0 up are a palette that stays distinct with colour blindness. */
enum { HC_PLOT_GREY = -1, HC_PLOT_RED = -2 };

typedef struct {
    HcPlotStyle style;
    int colour;
    const char *label; /* in the legend, once for each label; may be NULL */
    const char *tag;   /* a `data-tag` attribute for a page that embeds the plot; may be NULL */
    bool backdrop;     /* clipped to the axes, and not widening them */
    HC_VEC(HcPoint) points;
} HcPlotLayer;

/* Zeroed is empty. Strings are borrowed, and escaped on writing. Layers are drawn in order. */
typedef struct {
    const char *title, *x_label, *y_label;
    HC_VEC(HcPlotLayer) layers;
} HcPlot;

/* The pointer lasts until the next layer is added. Add points with HC_PUSH(layer->points, {x, y}). */
HcPlotLayer *hc_plot_layer(HcPlot *plot, HcPlotStyle style, int colour, const char *label);
void hc_plot_write(const HcPlot *plot, FILE *file);
void hc_plot_clear(HcPlot *plot);

/* Appends text so that it stays text in XML and HTML. */
void hc_text_add_markup(HcText *text, const char *plain);

#endif
