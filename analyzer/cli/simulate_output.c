/* Delivers a series in the forms that an invocation asks for. */
#include "simulate.h"

#include <strings.h>

static bool is_named(const char *name, const char *text, size_t length) {
    for (; length && *text == ' '; length--)
        text++;
    return strlen(name) == length && strncmp(name, text, length) == 0;
}

/* Tries each comma, since a column's name may have one. */
static bool find_phase(const HcSeries *series, const char *pair, size_t *x, size_t *y) {
    for (const char *comma = strchr(pair, ','); comma; comma = strchr(comma + 1, ',')) {
        *x = *y = series->column_count;
        for (size_t i = 0; i < series->column_count; i++) {
            *x = is_named(series->names[i], pair, comma - pair) ? i : *x;
            *y = is_named(series->names[i], comma + 1, strlen(comma + 1)) ? i : *y;
        }
        if (*x < series->column_count && *y < series->column_count)
            return true;
    }
    return false;
}

static const char *plot_problem(const HcInvocation *invocation, const HcSeries *series) {
    const char *path = hc_option_text(invocation->context, "plot", NULL);
    const char *phase = hc_option_text(invocation->context, "phase", NULL);
    const char *ending = path ? strrchr(path, '.') : NULL;
    size_t x, y;
    if (path && (!ending || strcasecmp(ending, ".svg") != 0))
        return "--plot draws SVG, so its file must end in .svg";
    if (path && invocation->output_path && strcmp(path, invocation->output_path) == 0)
        return "--plot and -o name the same file";
    if (phase && !path)
        return "--phase needs --plot FILE.svg";
    return phase && !find_phase(series, phase, &x, &y) ? "--phase takes the names of two columns, as X,Y" : NULL;
}

bool hc_cli_series_begin(HcInvocation *invocation, HcSeries *series, const char *const *names, size_t count) {
    *series = (HcSeries){.names = names,
                         .column_count = count,
                         .csv = invocation->json ? NULL : invocation->out,
                         .keep = invocation->json,
                         .plotted = hc_option_given(invocation->context, "plot")};
    const char *problem = plot_problem(invocation, series);
    if (problem)
        hc_error(invocation->context, HC_NOWHERE, "%s", problem);
    return !problem;
}

static bool write_plot(const HcInvocation *invocation, const HcSeries *series, HcPlot *plot) {
    const char *phase = hc_option_text(invocation->context, "phase", NULL);
    const char *slash = strrchr(invocation->files[0], '/');
    size_t x, y;
    if (phase && find_phase(series, phase, &x, &y))
        hc_series_plot_phase(series, x, y, plot);
    else
        hc_series_plot(series, plot);
    if (!plot->title)
        plot->title = slash ? slash + 1 : invocation->files[0];
    HcOutput output;
    if (!hc_output_open(&output, invocation->context, hc_option_text(invocation->context, "plot", NULL)))
        return false;
    hc_plot_write(plot, output.file);
    return hc_output_commit(&output);
}

static void answer(HcInvocation *invocation, const HcSeries *series, json_t *extra) {
    invocation->answered = true;
    if (invocation->json) {
        json_t *object = hc_series_json(series);
        if (extra)
            json_object_update(object, extra);
        hc_cli_answer_json(invocation, object);
        return;
    }
    if (fflush(invocation->out) != 0 || ferror(invocation->out))
        return; /* the caller reports that */
    if (series->stopped)
        fprintf(stderr, "stopped: %s\n", series->stopped);
    else if (series->cycle.period > 0 && !hc_option_given(invocation->context, "quiet"))
        hc_series_write_cycle(&series->cycle, stderr);
}

HcStatus hc_cli_series_finish(HcInvocation *invocation, HcSeries *series, json_t *extra, HcPlot *backdrop) {
    HcPlot blank = {0}, *plot = backdrop ? backdrop : &blank;
    HcStatus status = series->stopped ? HC_UNKNOWN : HC_YES;
    hc_progress(invocation->context, NULL, 0, 0);
    if (series->plotted && !write_plot(invocation, series, plot))
        status = HC_ERROR;
    else
        answer(invocation, series, extra);
    json_decref(extra);
    hc_plot_clear(plot);
    hc_series_clear(series);
    return status;
}
