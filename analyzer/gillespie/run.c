/* One run: takes the firings that a kernel draws, applies them, and serves the grid, the watch and the hooks. The time
 * of the next firing is known before it is applied, so a sample at t shows the state at t. */
#include "program.h"

enum { POLL_INTERVAL = 1 << 16, MAX_REASON = 400 };

struct HcGillespie {
    const HcGillespieProgram *program;
    double *registers, *values, *columns;
    HcRateTree tree;
    HcDenseRun dense;
    char reason[MAX_REASON];

    const HcSimSettings *settings;
    HcDraws draws;
    HcSimResult result;
    uint64_t sample, next_poll;
    double sample_time, polled_time;
};

HcGillespie *hc_gillespie_new(const HcGillespieProgram *program) {
    HcGillespie *run = HC_NEW(HcGillespie, 1);
    run->program = program;
    run->registers = hc_code_registers(&program->code);
    run->values = HC_NEW(double, program->most_assignments);
    run->columns = HC_NEW(double, program->column_count);
    hc_gillespie_tree_init(&run->tree, program->actions.count);
    return run;
}

void hc_gillespie_free(HcGillespie *simulator) {
    if (!simulator)
        return;
    hc_gillespie_tree_clear(&simulator->tree);
    free(simulator->registers);
    free(simulator->values);
    free(simulator->columns);
    free(simulator);
}

HC_PRINTF(3, 4) static bool stop(HcGillespie *run, HcSimEnd end, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = snprintf(run->reason, MAX_REASON, "at t = %.12g, ", run->result.time);
    vsnprintf(run->reason + length, MAX_REASON - length, format, arguments);
    va_end(arguments);
    run->result.end = end;
    run->result.reason = run->reason;
    return false;
}

static void aim_at_sample(HcGillespie *run, uint64_t sample) {
    const HcSimSettings *settings = run->settings;
    run->sample = sample;
    run->sample_time =
        settings->on_sample && sample < settings->grid.count ? hc_grid_time(&settings->grid, sample) : INFINITY;
}

static bool sample_before(HcGillespie *run, double time) {
    const HcGillespieProgram *program = run->program;
    for (; run->sample_time < time; aim_at_sample(run, run->sample + 1)) {
        HC_EACH (slope, program->slopes)
            run->registers[slope->target] = program->start[slope->target] + slope->amount * run->sample_time;
        hc_code_run(&program->code, program->columns, run->registers);
        for (size_t i = 0; i < program->column_count; i++)
            run->columns[i] = run->registers[program->column_registers[i]];
        if (!run->settings->on_sample(run->settings->user, run->sample, run->sample_time, run->columns))
            return stop(run, HC_SIM_CANCELLED, "the run was cancelled");
        if (run->sample % POLL_INTERVAL == POLL_INTERVAL - 1 && hc_should_stop(program->model->context))
            return stop(run, HC_SIM_INTERRUPTED, "%s", hc_stop_reason(program->model->context));
    }
    return true;
}

static bool stop_for_bad_rate(HcGillespie *run) {
    const HcGillespieProgram *program = run->program;
    if (!sample_before(run, nextafter(run->result.time, INFINITY)))
        return false;
    for (size_t i = 0; i < program->actions.count; i++) {
        double rate = hc_gillespie_rate(program, i, run->registers);
        if (!(rate >= 0 && rate < INFINITY))
            return stop(run, HC_SIM_UNDEFINED, "the rate of '%.200s' is %s",
                        hc_event_name(program->model, program->actions.items[i].event),
                        isnan(rate) ? "undefined"
                        : rate < 0  ? "negative"
                                    : "infinite");
    }
    return stop(run, HC_SIM_BLOW_UP, "the sum of the rates is too large for a double");
}

static bool watch_allows(HcGillespie *run) {
    const HcGillespieProgram *program = run->program;
    if (!program->watched || hc_code_run(&program->code, program->watch, run->registers) == 0)
        return true;
    run->result.end = HC_SIM_WATCHED;
    return false;
}

/* Assignments are simultaneous, so all values are computed first. */
static bool assign(HcGillespie *run, const HcFiring *firing) {
    const HcGillespieProgram *program = run->program;
    for (size_t i = 0; i < firing->assignments.count; i++) {
        run->values[i] = hc_code_run(&program->code, firing->assignments.items[i].value, run->registers);
        if (!isfinite(run->values[i]))
            return stop(run, HC_SIM_UNDEFINED, "'%.100s' gives %.100s no finite value",
                        hc_event_name(program->model, firing->event),
                        hc_variable_name(program->model, firing->assignments.items[i].target));
    }
    for (size_t i = 0; i < firing->assignments.count; i++)
        run->registers[firing->assignments.items[i].target] = run->values[i];
    return true;
}

static inline bool fire(HcGillespie *run, size_t action, double time) {
    const HcFiring *firing = &run->program->actions.items[action];
    const HcSimSettings *settings = run->settings;
    if (run->sample_time < time && !sample_before(run, time))
        return false;
    run->result.time = time;
    if (firing->assignments.count && !assign(run, firing))
        return false;
    HC_EACH (change, firing->changes)
        run->registers[change->target] += change->amount;
    run->result.event_count++;
    if (settings->on_event && !settings->on_event(settings->user, NULL, &(HcSimEvent){time, &(HcStep){firing->event}}))
        return stop(run, HC_SIM_CANCELLED, "the run was cancelled");
    return watch_allows(run);
}

static bool poll_limits(HcGillespie *run) {
    const HcContext *context = run->program->model->context;
    if (run->result.event_count < run->next_poll)
        return true;
    if (hc_should_stop(context))
        return stop(run, HC_SIM_INTERRUPTED, "%s", hc_stop_reason(context));
    if (run->result.time == run->polled_time)
        return stop(run, HC_SIM_BLOW_UP, "the rates are so large that time no longer advances");
    run->polled_time = run->result.time;
    run->next_poll = run->result.event_count + POLL_INTERVAL;
    return true;
}

/* Applies the logged firings from `first` up to the next sample all at once, and returns the index of the next. */
static size_t skip_ahead(HcGillespie *run, size_t first) {
    const HcDenseRun *log = &run->dense;
    uint32_t counts[HC_DENSE_ACTIONS] = {0};
    size_t next = first;
    for (; next < log->count && log->times[next] <= run->sample_time; next++)
        counts[log->actions[next]]++;
    for (size_t i = 0; i < run->program->actions.count; i++)
        HC_EACH (change, run->program->actions.items[i].changes)
            run->registers[change->target] += change->amount * counts[i];
    run->result.event_count += next - first;
    run->result.time = log->times[next - 1];
    return next;
}

static bool replay(HcGillespie *run) {
    const HcDenseRun *log = &run->dense;
    size_t worthwhile = run->program->watched || run->settings->on_event ? HC_MAX_DRAWS : run->program->actions.count;
    for (size_t i = 0; i < log->count;) {
        if (i + worthwhile < log->count && log->times[i + worthwhile] <= run->sample_time)
            i = skip_ahead(run, i);
        else if (fire(run, log->actions[i], log->times[i]))
            i++;
        else
            return false;
    }
    return true;
}

/* These two return whether the run reached its end. */
static bool run_dense(HcGillespie *run) {
    const HcDense *dense = run->program->dense;
    run->dense.lanes = dense->start;
    run->dense.time = 0;
    for (;;) {
        hc_gillespie_draws_renew(&run->draws);
        HcDrawEnd end = hc_gillespie_dense_draw(dense, &run->dense, &run->draws, run->settings->grid.until);
        if (!replay(run) || !poll_limits(run))
            return false;
        if (end != HC_DRAW_MORE)
            return end == HC_DRAW_OVER || stop_for_bad_rate(run);
    }
}

static bool run_tree(HcGillespie *run) {
    hc_gillespie_tree_fill(&run->tree, run->program, run->registers);
    do {
        hc_gillespie_draws_renew(&run->draws);
        for (size_t i = 0; i < run->draws.count; i++) {
            double total = run->tree.sums[1], time = run->result.time + run->draws.waits[i] / total;
            if (run->tree.bad || !(total < INFINITY))
                return stop_for_bad_rate(run);
            if (!(total > 0 && time <= run->settings->grid.until))
                return true;
            uint32_t action = hc_gillespie_tree_select(&run->tree, run->draws.uniforms[i]);
            if (action == HC_NONE)
                continue;
            if (!fire(run, action, time))
                return false;
            hc_gillespie_tree_refresh(&run->tree, run->program, run->registers, action);
        }
    } while (poll_limits(run));
    return false;
}

HcSimResult hc_gillespie_run(HcGillespie *simulator, const HcSimSettings *settings) {
    HcGillespie *run = simulator;
    const HcGillespieProgram *program = run->program;
    memcpy(run->registers, program->start, program->code.registers.count * sizeof(double));
    run->settings = settings;
    run->draws.ziggurat = &program->ziggurat;
    run->draws.random = hc_random_stream(settings->seed, settings->run);
    run->draws.blocks = run->draws.count = 0;
    run->result = (HcSimResult){.end = HC_SIM_FINISHED};
    run->next_poll = POLL_INTERVAL;
    run->polled_time = -1;
    aim_at_sample(run, 0);
    if (watch_allows(run) && (program->dense ? run_dense(run) : run_tree(run)) && sample_before(run, INFINITY))
        run->result.time = settings->grid.until;
    return run->result;
}
