#include "internal/plot.h"

#include <math.h>

enum {
    LEFT = 72,
    TOP = 40,
    WIDTH = 640,
    HEIGHT = 380,
    BOTTOM = 52,
    LEGEND_WIDTH = 170,
    LEGEND_ROW = 18,
    MAX_LEGEND = 20,
    TICKS = 6
};

typedef struct {
    double low, high;
} Axis;

typedef struct {
    Axis x, y;
    FILE *file;
} Canvas;

HcPlotLayer *hc_plot_layer(HcPlot *plot, HcPlotStyle style, int colour, const char *label) {
    HC_PUSH(plot->layers, {.style = style, .colour = colour, .label = label});
    return &plot->layers.items[plot->layers.count - 1];
}

void hc_plot_clear(HcPlot *plot) {
    HC_EACH (layer, plot->layers)
        free(layer->points.items);
    free(plot->layers.items);
    *plot = (HcPlot){0};
}

static const char *colour_name(int colour) {
    static const char *const palette[] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                          "#56b4e9", "#d55e00", "#6a3d9a", "#000000"};
    return colour == HC_PLOT_GREY ? "#8a8f98" : colour < 0 ? "#c1121f" : palette[colour % HC_COUNT(palette)];
}

static Axis fit_axis(const HcPlot *plot, bool vertical) {
    Axis axis = {INFINITY, -INFINITY};
    HC_EACH (layer, plot->layers) {
        if (layer->backdrop || layer->style == (vertical ? HC_PLOT_VERTICALS : HC_PLOT_HORIZONTALS))
            continue;
        HC_EACH (point, layer->points) {
            double value = vertical ? point->y : point->x;
            if (fabs(value) < 1e300)
                axis = (Axis){fmin(axis.low, value), fmax(axis.high, value)};
        }
    }
    if (axis.low > axis.high)
        return (Axis){0, 1};
    double size = fmax(fabs(axis.low), fabs(axis.high)), width = axis.high - axis.low;
    double margin = width > 1e-9 * size && width > 1e-290 ? width * (vertical ? 0.04 : 0.01) : fmax(size * 0.05, 0.5);
    return (Axis){axis.low - margin, axis.high + margin};
}

/* Far points are pulled in, since viewers mishandle huge coordinates. */
static double scaled(Axis axis, double value, double length) {
    return fmax(-1e6, fmin(1e6, (value - axis.low) / (axis.high - axis.low) * length));
}

static HcPoint place(const Canvas *canvas, HcPoint point) {
    return (HcPoint){LEFT + scaled(canvas->x, point.x, WIDTH), TOP + HEIGHT - scaled(canvas->y, point.y, HEIGHT)};
}

static void write_escaped(FILE *file, const char *before, const char *plain, const char *after) {
    HcText text = {0};
    hc_text_add_markup(&text, plain);
    fprintf(file, "%s%s%s", before, text.items, after);
    free(text.items);
}

static void write_text(FILE *file, double x, double y, const char *attributes, const char *plain) {
    if (!plain)
        return;
    fprintf(file, "<text x=\"%.1f\" y=\"%.1f\" %s", x, y, attributes);
    write_escaped(file, ">", plain, "</text>\n");
}

static void write_ticks(const Canvas *canvas, bool vertical) {
    Axis axis = vertical ? canvas->y : canvas->x;
    double rough = (axis.high - axis.low) / TICKS, unit = pow(10, floor(log10(rough)));
    double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1);
    for (long tick = (long)ceil(axis.low / step); (double)tick * step <= axis.high; tick++) {
        double value = (double)tick * step;
        HcPoint at = place(canvas, vertical ? (HcPoint){canvas->x.low, value} : (HcPoint){value, canvas->y.low});
        char label[32];
        snprintf(label, sizeof label, fabs(value) >= 1e6 && step >= 1e3 ? "%.6g" : "%.12g", value);
        fprintf(canvas->file, "<path d=\"M%.1f %.1f%c%d\" stroke=\"#e6e8ec\"/>\n", at.x, at.y, vertical ? 'h' : 'v',
                vertical ? WIDTH : -HEIGHT);
        write_text(canvas->file, at.x - (vertical ? 6 : 0), at.y + (vertical ? 4 : 17),
                   vertical ? "text-anchor=\"end\"" : "text-anchor=\"middle\"", label);
    }
}

/* Points within a fraction of a pixel of the last one drawn add bytes and nothing else. */
static void write_path_data(const Canvas *canvas, const HcPlotLayer *layer) {
    HcPoint last = {NAN, NAN};
    HC_EACH (point, layer->points) {
        HcPoint at = place(canvas, *point);
        if (layer->style == HC_PLOT_VERTICALS || layer->style == HC_PLOT_HORIZONTALS)
            at = layer->style == HC_PLOT_VERTICALS ? (HcPoint){at.x, TOP} : (HcPoint){LEFT, at.y};
        if (layer->style != HC_PLOT_AREA && !(isfinite(point->x) && isfinite(point->y))) {
            last.x = NAN;
            continue;
        }
        if (fabs(at.x - last.x) < 0.2 && fabs(at.y - last.y) < 0.2)
            continue;
        fprintf(canvas->file, "%c%.1f %.1f", layer->style <= HC_PLOT_LINE && !isnan(last.x) ? 'L' : 'M', at.x, at.y);
        if (layer->style == HC_PLOT_DOTS || layer->style == HC_PLOT_RINGS)
            fputs("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", canvas->file);
        else if (layer->style > HC_PLOT_LINE)
            fprintf(canvas->file, layer->style == HC_PLOT_VERTICALS ? "v%d" : "h%d",
                    layer->style == HC_PLOT_VERTICALS ? HEIGHT : WIDTH);
        last = at;
    }
    fputs(layer->style == HC_PLOT_AREA && layer->points.count ? "Z" : "", canvas->file);
}

static void write_look(FILE *file, const HcPlotLayer *layer) {
    const char *colour = colour_name(layer->colour);
    bool filled = layer->style == HC_PLOT_AREA || layer->style == HC_PLOT_DOTS;
    fprintf(file, "\" stroke=\"%s\" fill=\"%s\" ", colour,
            filled                          ? colour
            : layer->style == HC_PLOT_RINGS ? "#fff"
                                            : "none");
    if (layer->style == HC_PLOT_AREA)
        fputs("fill-opacity=\"0.3\" stroke-opacity=\"0.5\" stroke-width=\"0.6\"", file);
    else
        fputs(layer->style >= HC_PLOT_VERTICALS ? "stroke-width=\"0.7\" stroke-dasharray=\"3 3\""
                                                : "stroke-width=\"1.6\"",
              file);
    if (layer->tag)
        write_escaped(file, " data-tag=\"", layer->tag, "\"");
    fputs("/>\n", file);
}

static bool share_a_shade(const HcPlotLayer *a, const HcPlotLayer *b) {
    return a->style == HC_PLOT_AREA && b->style == HC_PLOT_AREA && a->colour == b->colour && !a->tag && !b->tag;
}

/* A run of like areas is made translucent as a whole, so that overlaps are no darker. */
static void write_layers(const HcPlot *plot, const Canvas *canvas) {
    bool grouped = false;
    HC_EACH (layer, plot->layers) {
        bool goes_on = layer + 1 < plot->layers.items + plot->layers.count && share_a_shade(layer, layer + 1);
        if (goes_on && !grouped)
            fprintf(canvas->file, "<g opacity=\"0.35\" fill=\"%s\" stroke=\"%s\">\n", colour_name(layer->colour),
                    colour_name(layer->colour));
        fputs("<path d=\"", canvas->file);
        write_path_data(canvas, layer);
        if (grouped || goes_on)
            fputs(goes_on ? "\"/>\n" : "\"/>\n</g>\n", canvas->file);
        else
            write_look(canvas->file, layer);
        grouped = goes_on;
    }
}

static void write_legend(const HcPlot *plot, FILE *file) {
    static const char *const samples[] = {
        "m0 -5h18v10h-18z", "h18", "m5 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", "m5 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
        "m9 -7v14",         "h18"};
    const char *shown[MAX_LEGEND];
    int count = 0;
    HC_EACH (layer, plot->layers) {
        bool wanted = layer->label && count < MAX_LEGEND;
        for (int i = 0; wanted && i < count; i++)
            wanted = strcmp(shown[i], layer->label) != 0;
        if (!wanted)
            continue;
        int y = TOP + 8 + LEGEND_ROW * count;
        fprintf(file, "<path d=\"M%d %d%s", LEFT + WIDTH + 14, y, samples[layer->style]);
        write_look(file, layer);
        write_text(file, LEFT + WIDTH + 38, y + 4, "", layer->label);
        shown[count++] = layer->label;
    }
}

void hc_plot_write(const HcPlot *plot, FILE *file) {
    Canvas canvas = {fit_axis(plot, false), fit_axis(plot, true), file};
    int width = LEFT + WIDTH + LEGEND_WIDTH, height = TOP + HEIGHT + BOTTOM;
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" height=\"%d\" "
            "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" stroke-linejoin=\"round\">\n<rect "
            "width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            width, height, width, height);
    write_text(file, LEFT, TOP - 14, "font-size=\"14\" font-weight=\"bold\"", plot->title);
    write_text(file, LEFT + WIDTH / 2.0, height - 12, "text-anchor=\"middle\"", plot->x_label);
    write_text(file, -(TOP + HEIGHT / 2.0), 16, "text-anchor=\"middle\" transform=\"rotate(-90)\"", plot->y_label);
    write_ticks(&canvas, false);
    write_ticks(&canvas, true);
    fprintf(file, "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" viewBox=\"%d %d %d %d\">\n", LEFT, TOP, WIDTH,
            HEIGHT, LEFT, TOP, WIDTH, HEIGHT);
    write_layers(plot, &canvas);
    fprintf(file, "</svg>\n<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#33415c\"/>\n",
            LEFT, TOP, WIDTH, HEIGHT);
    write_legend(plot, file);
    fputs("</svg>\n", file);
}
