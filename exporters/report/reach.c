/* The reachability section of a report. */
#include "page.h"

#include "exporters/reach/words.h"

#include <math.h>

enum { MAX_ROWS = 40, MAX_WITNESS_COLUMNS = 8 };

/* The last digit shown is moved outwards, so that a bound stays one. */
static const char *bound_text(const HcPage *page, HcReachNumber number, int direction) {
    if (number.exact)
        return hc_term_text(page->context, number.exact);
    if (isinf(number.value))
        return "unbounded";
    const char *nearest = HC_PAGE_TEXT(page, "%.6g", number.value);
    if (number.value == 0 || (strtod(nearest, NULL) - number.value) * direction > 0)
        return nearest;
    return HC_PAGE_TEXT(page, "%.6g", number.value + direction * pow(10, floor(log10(fabs(number.value))) - 5));
}

static void write_bounds(const HcPage *page, const HcReachResult *result) {
    const HcModel *model = result->query.model;
    hc_page_paragraph(
        page, "%s, %s (%s):", result->exact ? "Exact bounds" : "Guaranteed bounds, which may be wider than the truth",
        hc_report_extent(page->context, result), result->covered ? result->covered : result->method);
    hc_page_table(page, "Variable|At least|At most");
    for (size_t i = 0, rows = 0; i < model->variables.count && rows < MAX_ROWS; i++) {
        if (model->variables.items[i].hidden || result->bounds[i].low.value > result->bounds[i].high.value)
            continue;
        hc_page_row(page, NULL);
        hc_page_cell(page, hc_variable_name(model, i));
        hc_page_cell(page, bound_text(page, result->bounds[i].low, -1));
        hc_page_cell(page, bound_text(page, result->bounds[i].high, 1));
        hc_page_end_row(page);
        rows++;
    }
    hc_page_end_table(page);
}

static void add_to_list(HcText *list, size_t *count, const char *name) {
    if (++*count <= MAX_ROWS + 1)
        hc_text_format(list, "%s%s", *count > 1 ? ", " : "", *count > MAX_ROWS ? "and more" : name);
}

static void write_dead_parts(const HcPage *page, HcReportModel *part, const HcReachResult *result) {
    HcText modes = {0}, events = {0};
    size_t mode_count = 0, event_count = 0;
    HC_EACH (mode, result->modes)
        if (mode->occurs == HC_REACH_NEVER)
            add_to_list(&modes, &mode_count,
                        part->modes.missing
                            ? HC_PAGE_TEXT(page, "(%s)", hc_mode_name(part->model, mode->slots))
                            : HC_PAGE_TEXT(page, "%u", hc_space_add(&part->modes.graph.space, mode->slots)));
    HcReachEventNames names = hc_reach_event_names(result);
    HC_EACH (name, names)
        if (name->occurs == HC_REACH_NEVER)
            add_to_list(&events, &event_count, name->name);
    free(names.items);
    const char *none = result->exact ? "none" : "none was proved dead",
               *extent = hc_report_extent(page->context, result);
    hc_page_paragraph(page, "Modes that never occur, %s: %s.", extent,
                      mode_count                  ? modes.items
                      : result->dead_modes_listed ? none
                                                  : "not listed");
    hc_page_paragraph(page, "Events that never happen, %s: %s.", extent, event_count ? events.items : none);
    free(modes.items);
    free(events.items);
}

static void draw_enclosure(const HcPage *page, const HcReportModel *part) {
    const HcReachResult *result = &part->reach.bounded;
    const char *name = part->runs.columns.names[part->reach.column];
    HcPlot plot = {.x_label = "time", .y_label = name};
    hc_reach_plot_sets(result, &plot);
    HC_EACH (layer, plot.layers)
        layer->backdrop = layer->colour == HC_PLOT_RED;
    HC_EACH (run, part->runs.series) {
        HcPlotLayer *line = hc_plot_layer(&plot, HC_PLOT_LINE, 7, "reference run");
        for (size_t at = 0; at < run->rows.count; at += run->column_count + 1)
            HC_PUSH(line->points, {run->rows.items[at], run->rows.items[at + 1 + part->reach.column]});
    }
    const char *claim = result->basis == HC_REACH_PARTIAL
                            ? HC_PAGE_TEXT(page, "The search ended early (%s), so this is only a part of the values",
                                           result->limit ? result->limit : "a property was settled")
                            : "A set that holds all values";
    hc_page_plot(page, &plot,
                 HC_PAGE_TEXT(page, "%s that %s can take up to t = %.6g, with the reference runs on top.", claim, name,
                              part->runs.until));
}

static const char *number_text(const HcPage *page, HcReachNumber number) {
    return number.exact ? hc_term_text(page->context, number.exact) : HC_PAGE_TEXT(page, "≈ %.6g", number.value);
}

static void write_state(const HcPage *page, const HcModel *model, const HcReachState *state, bool first) {
    HcText values = {0};
    for (size_t i = 0, shown = 0; i < model->variables.count && shown < MAX_WITNESS_COLUMNS; i++)
        if (!model->variables.items[i].hidden)
            hc_text_format(&values, "%s%s %s%s", shown++ ? ", " : "", hc_variable_name(model, i),
                           state->values[i].exact ? "= " : "", number_text(page, state->values[i]));
    hc_page_row(page, NULL);
    hc_page_cell(page, number_text(page, state->time));
    hc_page_cell(page, state->event != HC_NONE ? hc_event_name(model, state->event)
                       : first                 ? "(start)"
                                               : "(time passes)");
    hc_page_cell(page, hc_text_finish(&values, &page->context->arena));
    hc_page_end_row(page);
}

static void write_timeline(const HcPage *page, const HcReachResult *result, size_t goal) {
    const HcReachRun *run = &result->outcomes[goal].run;
    const HcReachGoal *property = &result->query.goals.items[goal];
    size_t first = run->states.count > MAX_ROWS ? run->states.count - MAX_ROWS : 0;
    hc_page_paragraph(page, "A run that %s '%s'%s:", property->always ? "breaks" : "shows", property->name,
                      first ? HC_PAGE_TEXT(page, ", without its first %zu states", first) : "");
    hc_page_table(page, "Time|Event|Values after it");
    for (size_t i = first; i < run->states.count; i++)
        write_state(page, result->query.model, &run->states.items[i], i == 0);
    hc_page_end_table(page);
}

void hc_page_reach(const HcPage *page, HcReportModel *part, int level) {
    const HcReachResult *asked = &part->reach.asked, *bounded = &part->reach.bounded;
    bool whole = !part->reach.missing && asked->method && asked->basis != HC_REACH_PARTIAL;
    const HcReachResult *complete = whole                                                   ? asked
                                    : bounded->method && bounded->basis != HC_REACH_PARTIAL ? bounded
                                                                                            : NULL;
    hc_page_heading(page, level, "Reachability");
    if (!whole && (part->reach.missing || asked->limit))
        hc_page_paragraph(page, "The search %s is not complete: %s.",
                          asked->query.horizon ? "up to the horizon" : "for all time",
                          part->reach.missing ? part->reach.missing : asked->limit);
    if (complete) {
        write_bounds(page, complete);
        write_dead_parts(page, part, complete);
    }
    if (bounded->method && bounded->polygons.count)
        draw_enclosure(page, part);
    for (size_t goal = 0; goal < asked->query.goals.count; goal++)
        if (hc_report_result_for(part, goal)->outcomes[goal].run.states.count)
            write_timeline(page, hc_report_result_for(part, goal), goal);
}
