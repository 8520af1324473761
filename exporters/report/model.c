/* The sections of a report that show the model: its parts, its modes, and some runs. */
#include "page.h"

#include "internal/summary.h"

enum { MAX_SOURCE_SHOWN = 200000, MAX_ODES_SHOWN = 24, MAX_ODES_DRAWN = 6, MAX_WARNINGS_SHOWN = 20 };

static void list_warnings(const HcPage *page, const HcModel *model) {
    HcText text = {0};
    size_t count = 0;
    HC_EACH (diagnostic, page->context->diagnostics)
        if ((diagnostic->span.source == model->source || !diagnostic->span.source) && count++ < MAX_WARNINGS_SHOWN)
            hc_diagnostic_render(&text, diagnostic, false);
    if (count > MAX_WARNINGS_SHOWN)
        hc_text_format(&text, "and %zu more\n", count - MAX_WARNINGS_SHOWN);
    if (count)
        hc_page_listing(page, NULL, text.items);
    free(text.items);
}

void hc_page_model(const HcPage *page, HcReportModel *part, int level) {
    const HcModel *model = part->model;
    hc_page_heading(page, level, "The model");
    HcCapture capture;
    hc_capture_begin(&capture);
    hc_write_summary(model, capture.file);
    hc_page_listing(page, NULL, hc_capture_end(&capture, page->context));
    list_warnings(page, model);
    if (model->language == HC_SCCP || model->language == HC_SBML)
        hc_page_paragraph(page, "All that follows is about its %s semantics.",
                          hc_semantics_name(hc_semantics_chosen(page->context, model->language)));
    if (model->source->length <= MAX_SOURCE_SHOWN)
        hc_page_listing(page, "The file", model->source->text);
}

void hc_page_graph(const HcPage *page, HcReportModel *part, const char *caption) {
    HcGraph *graph = &part->modes.graph;
    size_t edges = hc_drawn_edge_count(graph);
    if (part->modes.missing || edges > HC_REPORT_MAX_EDGES || (edges == 0 && !part->modes.marks.modes))
        return;
    HcGraphMarks marks = part->modes.marks;
    marks.bare = part->model->variables.count > MAX_ODES_DRAWN || edges > HC_REPORT_MAX_EDGES / 5;
    HcCapture capture;
    hc_capture_begin(&capture);
    hc_draw_graph(graph, &marks, "svg", &(HcOutput){.context = page->context, .file = capture.file});
    hc_page_figure(page, hc_capture_end(&capture, page->context), caption);
}

static void write_equations(const HcPage *page, const HcModel *model, const uint32_t *mode) {
    HC_VEC(HcPageFormula) formulas = {0};
    for (size_t i = 0; i < model->variables.count && formulas.count < MAX_ODES_SHOWN; i++)
        if (!model->variables.items[i].constrained && !model->variables.items[i].input)
            HC_PUSH(formulas, {hc_variable_name(model, i), hc_mode_flow(model, mode, i)});
    const HcTerm *conditions[] = {hc_mode_rates(model, mode), hc_mode_invariant(model, mode)};
    for (size_t i = 0; i < HC_COUNT(conditions); i++)
        if (conditions[i]->op != HC_OP_TRUE)
            HC_PUSH(formulas, {NULL, conditions[i]});
    hc_page_math_cell(page, formulas.items, formulas.count);
    free(formulas.items);
}

static void write_mode(const HcPage *page, const HcReportModel *part, const uint32_t *mode, size_t index) {
    const char *name = part->modes.missing ? "" : hc_mode_name(part->model, mode);
    hc_page_row(page, part->modes.missing ? NULL : HC_PAGE_TEXT(page, "%s%zu", part->modes.marks.prefix, index));
    hc_page_cell(page, part->modes.missing ? "initial" : HC_PAGE_TEXT(page, "%zu", index));
    write_equations(page, part->model, mode);
    hc_page_cell(page, name);
    hc_page_end_row(page);
}

void hc_page_modes(const HcPage *page, HcReportModel *part, int level) {
    const HcModel *model = part->model;
    const char *modes = part->modes.modes, *edges = part->modes.edges;
    hc_page_heading(page, level, "Modes");
    if (modes && strlen(modes) > 15)
        hc_page_paragraph(page, "The number of modes has %zu digits.", strlen(modes));
    else if (modes)
        hc_page_paragraph(page, "The model has %s mode%s and %s edge%s.", modes, strcmp(modes, "1") ? "s" : "", edges,
                          strcmp(edges, "1") ? "s" : "");
    if (part->modes.missing)
        hc_page_paragraph(page, "Only the initial mode is shown: %s.", part->modes.missing);
    if (!part->modes.marks.modes)
        hc_page_graph(page, part,
                      page->markdown
                          ? "The mode graph."
                          : "The mode graph. Point at a mode to see its equations and its stretches of the run.");
    if (model->variables.count > MAX_ODES_SHOWN)
        hc_page_paragraph(page, "Of %zu equations, the first %d are shown.", model->variables.count, MAX_ODES_SHOWN);
    hc_page_table(page, part->modes.missing ? "Mode|Equations|" : "Mode|Equations|Locations");
    if (part->modes.missing)
        write_mode(page, part, model->starts.items[0].mode, 0);
    for (size_t i = 0; !part->modes.missing && i < part->modes.graph.modes.count; i++)
        write_mode(page, part, hc_graph_mode(&part->modes.graph, i), i);
    hc_page_end_table(page);
}

/* Bands that show only while their mode is pointed at. */
static void add_stretches(const HcPage *page, const HcReportModel *part, HcPlot *plot) {
    const double far = 1e300;
    for (size_t i = 0; !page->markdown && i < part->runs.stretches.count; i++) {
        const HcStretch *stretch = &part->runs.stretches.items[i];
        double end = i + 1 < part->runs.stretches.count ? stretch[1].time : part->runs.until;
        HcPlotLayer *band = hc_plot_layer(plot, HC_PLOT_AREA, HC_PLOT_GREY, NULL);
        band->backdrop = true;
        band->tag = HC_PAGE_TEXT(page, "%s%u", part->modes.marks.prefix, stretch->mode);
        for (int corner = 0; corner < 4; corner++)
            HC_PUSH(band->points, {corner < 2 ? stretch->time : end, corner == 1 || corner == 2 ? far : -far});
    }
}

void hc_page_runs(const HcPage *page, const HcReportModel *part, int level) {
    hc_page_heading(page, level, "A reference run");
    if (part->runs.missing || part->runs.series.count == 0) {
        hc_page_paragraph(page, "There is none: %s.",
                          part->runs.missing ? part->runs.missing : "the simulation gave no run");
        return;
    }
    const HcSeries *run = &part->runs.series.items[0];
    HcPlot plot = {.x_label = "time"};
    add_stretches(page, part, &plot);
    hc_series_plot(run, &plot);
    hc_page_plot(page, &plot,
                 HC_PAGE_TEXT(page, "One numerical run to t = %.6g, with %zu event%s.",
                              run->stopped ? run->end : part->runs.until, run->events.count,
                              run->events.count == 1 ? "" : "s"));
    if (run->stopped)
        hc_page_paragraph(page, "It could not go on: %s.", run->stopped);
}
