/* The state of one run, and what it records. */
#include "engine.h"

#include <math.h>

enum { POLL_EVERY = 64, NAMES_A_STEP = 6 };

void hc_pwl_stop(HcPwlEngine *engine, const char *reason) {
    HcSeries *series = &engine->run->series;
    if (series->stopped)
        return;
    series->stopped = hc_arena_format(&engine->pwl->context->arena, "at time %.12g %s", engine->time, reason);
    series->end = engine->time;
}

bool hc_pwl_running(HcPwlEngine *engine) {
    HcContext *context = engine->pwl->context;
    if (++engine->turns % POLL_EVERY == 0) {
        hc_progress(context, "rows", engine->sample, engine->request->grid.count);
        if (hc_should_stop(context))
            hc_pwl_stop(engine, hc_stop_reason(context));
    }
    return !engine->run->series.stopped;
}

void hc_pwl_place(HcPwlEngine *engine, uint32_t axis, uint32_t position) {
    const HcPwlAxis *entry = &engine->pwl->axes.items[axis];
    engine->domain[axis] = position;
    engine->arrived[axis] = position % 2;
    engine->unsteady[axis] = false;
    for (uint32_t step = entry->first_step; step < entry->first_step + entry->step_count; step++) {
        int side = hc_pwl_side(engine->pwl, engine->domain, step);
        if (side)
            engine->values[step] = side > 0;
        else
            engine->x[axis] = hc_pwl_threshold(engine, step);
    }
}

void hc_pwl_update_rates(HcPwlEngine *engine) {
    for (size_t gene = 0; gene < engine->pwl->gene_count; gene++) {
        double sums[2] = {0};
        HC_EACH (product, engine->pwl->axes.items[gene].products)
            sums[product->decay] += hc_pwl_product_value(product, engine->values, NULL);
        engine->production[gene] = sums[0];
        engine->decay[gene] = sums[1];
    }
}

static const double *columns_at(HcPwlEngine *engine, const double *x) {
    memcpy(engine->registers, x, engine->pwl->gene_count * sizeof(double));
    hc_code_run(&engine->code, engine->routine, engine->registers);
    for (size_t i = 0; i < engine->request->columns.count; i++)
        engine->row[i] = engine->registers[engine->results[i]];
    return engine->row;
}

static const char *event_name(HcPwlEngine *engine, uint32_t axis, uint32_t from, uint32_t to) {
    uint32_t step = engine->pwl->axes.items[axis].first_step + HC_MIN(from, to) / 2;
    const char **name = &engine->event_names[NAMES_A_STEP * step + 3 * (to > from) + to % 2 + 2 * (from % 2)];
    if (!*name) {
        HcText text = {0};
        hc_pwl_add_event_name(engine->pwl, &text, axis, from, to);
        *name = hc_text_finish(&text, &engine->pwl->context->arena);
    }
    return *name;
}

void hc_pwl_report_moves(HcPwlEngine *engine) {
    for (uint32_t axis = 0; axis < engine->pwl->gene_count; axis++)
        for (uint32_t *from = &engine->reported[axis], to = engine->domain[axis]; *from != to;) {
            uint32_t stride = *from % 2 ? 1 : 2;
            uint32_t next = to > *from ? HC_MIN(*from + stride, to) : *from - HC_MIN(stride, *from - to);
            const char *name = event_name(engine, axis, *from, next);
            hc_series_event(&engine->run->series, engine->time, name);
            if (engine->request->method == HC_PWL_EXACT)
                HC_PUSH(engine->anchor.events, name);
            *from = next;
        }
    if (engine->run->series.plotted)
        hc_series_corner(&engine->run->series, engine->time, columns_at(engine, engine->x));
}

double hc_pwl_sample_time(const HcPwlEngine *engine) {
    const HcGrid *grid = &engine->request->grid;
    return engine->sample < grid->count ? hc_grid_time(grid, engine->sample) : INFINITY;
}

void hc_pwl_sample(HcPwlEngine *engine, const double *x) {
    if (!hc_series_row(&engine->run->series, hc_pwl_sample_time(engine), columns_at(engine, x)))
        hc_pwl_stop(engine, "the output could not be written");
    engine->sample++;
}

/* Unknown parameters get their midpoints, each after those that its range mentions. */
static void compile_columns(HcPwlEngine *engine, HcArena *memory) {
    const HcModel *model = engine->pwl->model;
    const HcColumns *columns = &engine->request->columns;
    HcRoutine *sums = HC_ARENA_NEW(memory, HcRoutine, model->parameters.count);
    hc_code_init(&engine->code, model);
    engine->results = HC_ARENA_NEW(memory, uint32_t, columns->count);
    engine->routine = hc_code_compile_all(&engine->code, columns->terms, columns->count, engine->results);
    for (size_t i = 0; i < model->parameters.count; i++) {
        HcRange range = model->parameters.items[i].value;
        sums[i] = hc_code_compile(&engine->code, hc_binary(model->context, HC_OP_ADD, range.low, range.high));
    }
    engine->registers = hc_code_registers(&engine->code);
    for (size_t i = 0; i < model->parameters.count; i++)
        engine->registers[hc_code_parameter(&engine->code, i)] =
            hc_code_run(&engine->code, sums[i], engine->registers) / 2;
}

static void allocate(HcPwlEngine *engine, HcArena *memory) {
    size_t axes = engine->pwl->axes.count, steps = engine->pwl->steps.count;
    double **by_axis[] = {&engine->x,       &engine->next,     &engine->production,  &engine->decay,
                          &engine->between, &engine->anchor.x, &engine->anchor.swing};
    for (size_t i = 0; i < HC_COUNT(by_axis); i++)
        *by_axis[i] = HC_ARENA_NEW(memory, double, axes);
    engine->domain = HC_ARENA_NEW(memory, uint32_t, axes);
    engine->reported = HC_ARENA_NEW(memory, uint32_t, axes);
    engine->anchor.domain = HC_ARENA_NEW(memory, uint32_t, axes);
    engine->arrived = HC_ARENA_NEW(memory, bool, axes);
    engine->unsteady = HC_ARENA_NEW(memory, bool, axes);
    engine->values = HC_ARENA_NEW(memory, double, steps);
    engine->decided = HC_ARENA_NEW(memory, double, steps);
    engine->arrivals = HC_ARENA_NEW(memory, HcPwlArrivals, steps);
    engine->event_names = HC_ARENA_NEW(memory, const char *, NAMES_A_STEP *steps);
    engine->row = HC_ARENA_NEW(memory, double, engine->request->columns.count);
}

void hc_pwl_run(HcPwlEngine settings, const double *start) {
    HcPwlEngine *engine = &settings;
    const HcPwl *pwl = engine->pwl;
    HcArena memory = {0};
    allocate(engine, &memory);
    compile_columns(engine, &memory);
    hc_pwl_problem_init(&engine->problem, pwl, engine->values);
    engine->released = !engine->preference.when;
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++) {
        engine->x[axis] = start && axis < pwl->gene_count ? start[axis] : pwl->axes.items[axis].start;
        engine->reported[axis] = hc_pwl_position_of(pwl, axis, engine->x[axis]);
        hc_pwl_place(engine, axis, engine->reported[axis]);
    }
    hc_pwl_sample(engine, engine->x);
    hc_pwl_continue(engine);
    if (engine->request->method == HC_PWL_EXACT)
        hc_pwl_follow(engine);
    else if (hc_pwl_running(engine))
        hc_pwl_step(engine, false);
    hc_progress(pwl->context, NULL, 0, 0);
    hc_pwl_problem_clear(&engine->problem);
    hc_code_clear(&engine->code);
    free(engine->registers);
    free(engine->anchor.events.items);
    hc_arena_clear(&memory);
}
