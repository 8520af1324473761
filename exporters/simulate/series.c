/* A series as CSV and JSON. */
#include "internal/series.h"

#include <math.h>

/* Quoted where CSV needs it, and never read as a formula by a spreadsheet. */
static void write_name(const char *name, FILE *file) {
    bool formula = *name && strchr("=+-@\t\r", *name), quoted = formula || strpbrk(name, ",\"\r\n");
    fputs(formula ? "\"'" : quoted ? "\"" : "", file);
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', file);
        fputc(*name, file);
    }
    fputs(quoted ? "\"" : "", file);
}

static void write_header(const HcSeries *series) {
    fputs("time", series->csv);
    for (size_t i = 0; i < series->column_count; i++) {
        fputc(',', series->csv);
        write_name(series->names[i], series->csv);
    }
    fputc('\n', series->csv);
}

static void write_number(double value, FILE *file) {
    if (isnan(value))
        fputs("nan", file);
    else if (fabs(value) < 1e15 && value == floor(value))
        fprintf(file, "%lld", (long long)value);
    else
        fprintf(file, "%.15g", value);
}

static bool write_row(HcSeries *series, double time, const double *values) {
    if (!series->has_header)
        write_header(series);
    series->has_header = true;
    write_number(time, series->csv);
    for (size_t i = 0; i < series->column_count; i++) {
        fputc(',', series->csv);
        write_number(values[i], series->csv);
    }
    fputc('\n', series->csv);
    return !ferror(series->csv);
}

bool hc_series_row(HcSeries *series, double time, const double *values) {
    if (series->keep || series->plotted)
        for (size_t i = 0; i <= series->column_count; i++)
            HC_PUSH(series->rows, i ? values[i - 1] : time);
    return !series->csv || write_row(series, time, values);
}

void hc_series_event(HcSeries *series, double time, const char *name) {
    if (series->keep || series->plotted)
        HC_PUSH(series->events, {time, name});
}

void hc_series_corner(HcSeries *series, double time, const double *values) {
    if (series->plotted)
        for (size_t i = 0; i <= series->column_count; i++)
            HC_PUSH(series->corners, i ? values[i - 1] : time);
}

void hc_series_clear(HcSeries *series) {
    free(series->rows.items);
    free(series->corners.items);
    free(series->events.items);
    *series = (HcSeries){0};
}

static json_t *field_json(const HcSeries *series, size_t field) {
    json_t *values = json_array();
    for (size_t at = field; at < series->rows.count; at += series->column_count + 1)
        json_array_append_new(values, hc_json_real(series->rows.items[at]));
    return values;
}

json_t *hc_series_column_json(const HcSeries *series, size_t column) {
    return field_json(series, column + 1);
}

static json_t *names_json(const char **names, size_t count) {
    json_t *list = names ? json_array() : json_null();
    for (size_t i = 0; names && i < count; i++)
        json_array_append_new(list, hc_json_text(names[i]));
    return list;
}

static json_t *cycle_json(const HcCycle *cycle) {
    if (cycle->period == 0)
        return json_null();
    return json_pack("{sf so so}", "period", cycle->period, "events", names_json(cycle->events, cycle->length), "modes",
                     names_json(cycle->modes, cycle->length));
}

json_t *hc_series_json(const HcSeries *series) {
    json_t *values = json_object(), *events = json_array();
    for (size_t i = 0; i < series->column_count; i++) {
        json_t *name = hc_json_text(series->names[i]);
        json_object_set_new(values, json_string_value(name), hc_series_column_json(series, i));
        json_decref(name);
    }
    HC_EACH (event, series->events)
        json_array_append_new(events, json_pack("{sf so}", "time", event->time, "event", hc_json_text(event->name)));
    return json_pack("{so so so so so so}", "time", field_json(series, 0), "values", values, "events", events,
                     "stopped", hc_json_text(series->stopped), "stopped_at",
                     series->stopped ? hc_json_real(series->end) : json_null(), "cycle", cycle_json(&series->cycle));
}

void hc_series_write_cycle(const HcCycle *cycle, FILE *file) {
    enum { MAX_SHOWN = 24 };
    fprintf(file, "the run settles into a path of %zu event%s with period %.12g:\n", cycle->length,
            cycle->length == 1 ? "" : "s", cycle->period);
    for (size_t i = 0; i < HC_MIN(cycle->length, MAX_SHOWN); i++)
        fprintf(file, "  %s%s%s\n", cycle->events[i], cycle->modes ? " -> " : "", cycle->modes ? cycle->modes[i] : "");
    if (cycle->length > MAX_SHOWN)
        fprintf(file, "  and %zu more\n", cycle->length - MAX_SHOWN);
}
