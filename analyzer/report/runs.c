/* The reference runs of a report: how long they should be, a few different ones, and the modes of the first. */
#include "internal/report.h"
#include "internal/simulate.h"

#include <math.h>

enum { TELLING_EVENTS = 16, MAX_STRETCHES = 300, SAMPLES = 800, MAX_COLUMNS = 12 };
static const double probe_length = 1e4, quiet_length = 100;

typedef struct {
    HcReportModel *part;
    size_t events, most;
    double last;
} Probe;

static bool note_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    Probe *probe = user;
    probe->last = event->time;
    if (probe->most == MAX_STRETCHES)
        HC_PUSH(probe->part->runs.stretches,
                {event->time, hc_space_add(&probe->part->modes.graph.space, hc_sim_mode(simulator))});
    return ++probe->events < probe->most;
}

static Probe probe_run(HcReportModel *part, const HcSimProgram *program, HcSimSettings settings, double until,
                       size_t most) {
    Probe probe = {part, 0, most, 0};
    settings.grid = (HcGrid){.until = until, .denominator = 1};
    settings.on_event = note_event;
    settings.user = &probe;
    HcSimulator *simulator = hc_sim_new(program);
    hc_sim_run(simulator, &settings);
    hc_sim_free(simulator);
    return probe;
}

/* A round time that holds the events seen so far, and as much again when they ran out. */
static double telling_length(size_t events, double last) {
    if (last <= 0)
        return quiet_length;
    double length = events < TELLING_EVENTS ? 2 * last : last, unit = pow(10, floor(log10(length))) / 2;
    return ceil(length / unit) * unit;
}

/* NaN when neither the user nor the file gives one. */
static double given_length(const HcModel *model) {
    const HcTerm *own = hc_ground_normal(model, model->horizon);
    double fallback = own && hc_is_number(own) ? hc_number_to_double(own->value, HC_ROUND_NEAREST) : NAN;
    return hc_option_real(model->context, "until", hc_option_real(model->context, "horizon", fallback));
}

static bool simulate_network(HcReportModel *part) {
    const HcPwl *pwl = hc_pwl_of(part->model);
    HcPwlRequest request;
    if (!hc_pwl_request_from_options(&request, pwl))
        return false;
    request.keep = request.plotted = true;
    request.columns = part->runs.columns;
    HcPwlSimulation result;
    if (isnan(part->runs.until)) {
        hc_pwl_simulate(&result, pwl, &request);
        size_t events = result.runs.count ? HC_MIN(result.runs.items[0].series.events.count, TELLING_EVENTS) : 0;
        part->runs.until =
            telling_length(events, events ? result.runs.items[0].series.events.items[events - 1].time : 0);
        hc_pwl_simulation_clear(&result);
    }
    request.grid = hc_grid_even(part->runs.until, SAMPLES);
    hc_pwl_simulate(&result, pwl, &request);
    HC_EACH (run, result.runs) {
        HC_PUSH(part->runs.series, run->series);
        run->series = (HcSeries){0};
    }
    hc_pwl_simulation_clear(&result);
    return true;
}

static void record(HcReportModel *part, const HcSimProgram *program, const HcSimSettings *settings) {
    HcSeries series = {
        .names = part->runs.columns.names, .column_count = part->runs.columns.count, .keep = true, .plotted = true};
    hc_sim_record(program, settings, &series);
    HC_PUSH(part->runs.series, series);
}

/* Moves the start to the low or high end of each initial interval; false when that changes nothing. */
static bool move_to_corner(const HcModel *model, HcSimStart *start, bool high) {
    bool moved = false;
    for (size_t i = 0;
         model->starts.items[0].constraint->op == HC_OP_TRUE && model->starts.count == 1 && i < model->variables.count;
         i++) {
        HcRange range = model->variables.items[i].initial;
        const HcTerm *end = hc_ground(model, high ? range.high : range.low);
        if (range.low != range.high && end && hc_is_number(end)) {
            start->variables[i] = hc_number_to_double(end->value, high ? HC_ROUND_DOWN : HC_ROUND_UP);
            moved = true;
        }
    }
    return moved;
}

static void record_all(HcReportModel *part, const HcSimProgram *program, HcSimSettings settings) {
    const HcModel *model = part->model;
    /* Left to the default, a model whose events are all non-urgent would show none. */
    if (probe_run(part, program, settings, isnan(part->runs.until) ? quiet_length : part->runs.until, 1).events == 0)
        settings.anytime = HC_SIM_RANDOM;
    if (isnan(part->runs.until)) {
        Probe probe = probe_run(part, program, settings, probe_length, TELLING_EVENTS);
        part->runs.until = telling_length(probe.events, probe.last);
    }
    settings.grid = hc_grid_even(part->runs.until, SAMPLES);
    record(part, program, &settings);
    if (!part->modes.missing) {
        HC_PUSH(part->runs.stretches, {0, hc_space_add(&part->modes.graph.space, settings.start.mode)});
        if (probe_run(part, program, settings, part->runs.until, MAX_STRETCHES).events == MAX_STRETCHES)
            part->runs.stretches.count = 0;
    }
    bool random = false;
    HC_EACH (event, model->events)
        random |= event->kind == HC_STOCHASTIC;
    for (settings.run = 1; settings.run <= 2; settings.run++)
        if (move_to_corner(model, &settings.start, settings.run == 2) || random)
            record(part, program, &settings);
}

bool hc_report_simulate(HcReportModel *part) {
    const HcModel *model = part->model;
    HcColumns *columns = &part->runs.columns;
    if (!hc_columns_from_options(columns, model))
        return false;
    columns->count = HC_MIN(columns->count, MAX_COLUMNS);
    part->runs.until = given_length(model);
    if (model->language == HC_PWL)
        return simulate_network(part);
    HcSimSettings settings;
    if (!hc_sim_settings_from_options(&settings, model))
        return false;
    HcSimProgram *program =
        hc_sim_compile(model, &(HcSimRequest){.columns = columns->terms, .column_count = columns->count});
    if (!program)
        return false;
    record_all(part, program, settings);
    hc_sim_program_free(program);
    return true;
}
