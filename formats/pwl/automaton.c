/* The network as an ordinary hybrid automaton, for the commands that know no step functions.
 *
 * Idea: a component for each axis. Its location holds its own position, and the side of each step that it reads, so
 * every flow is affine in the variables (see flows.c).
 * An axis moves onto and off a threshold by non-urgent events, in which its readers take part.
 * Invariant: a location allows every derivative of Filippov's convex hull, and an edge has the guard `false` only
 * where none of them points its way. Under Assumptions 2 and 4, with constant decay, it allows no others. The false
 * edges stay, so that the mode graph has every domain and `bisim` compares whole networks. Cost: a gene with p
 * thresholds that reads k steps of other axes has at most (2p + 1) 3^k locations. */
#include "automaton.h"

enum { MAX_LOCATIONS = 300000, EVENTS_A_STEP = 4 };

static uint32_t radix(const View *view) {
    return 2 * view->steps.count + 1;
}

/* Returns the number of locations, or a number past the limit. */
static size_t add_views(Builder *builder, uint32_t index) {
    HcArena *arena = &builder->context->arena;
    const HcPwlAxis *axis = &builder->pwl->axes.items[index];
    Views *views = &builder->views[index];
    HC_ARENA_PUSH(arena, *views, {index});
    for (uint32_t i = 0; i < axis->step_count; i++)
        HC_ARENA_PUSH(arena, views->items[0].steps, axis->first_step + i);
    HC_EACH (step, axis->reads) {
        uint32_t regulator = builder->pwl->steps.items[*step].axis;
        if (regulator == index)
            continue;
        if (views->items[views->count - 1].axis != regulator)
            HC_ARENA_PUSH(arena, *views, {regulator});
        HC_ARENA_PUSH(arena, views->items[views->count - 1].steps, *step);
    }
    size_t count = 1;
    HC_EACH (view, *views) {
        view->stride = count;
        count = HC_MIN(count * radix(view), MAX_LOCATIONS + 1);
    }
    return count;
}

const char *hc_pwl_step_name(const Builder *builder, uint32_t step, const char *relation) {
    return hc_arena_format(&builder->context->arena, "%s_%s_%u",
                           hc_pwl_axis_name(builder->pwl, builder->pwl->steps.items[step].axis), relation,
                           hc_pwl_position_on(builder->pwl, step) / 2 + 1);
}

/* Moving up or down, an axis goes onto a threshold or off it. */
static uint32_t event_of(uint32_t step, bool up, bool off) {
    return EVENTS_A_STEP * step + 2 * up + off;
}

/* When the own axis can cross between the threshold and the interval at `between`, in this direction. */
static const HcTerm *own_guard(Builder *builder, uint32_t step, uint32_t between, bool up) {
    uint32_t axis = builder->pwl->steps.items[step].axis, position = builder->domain[axis];
    builder->domain[axis] = between;
    HcRange speed = hc_pwl_speed(builder->pwl, builder->domain, step, builder->values);
    builder->domain[axis] = position;
    const HcTerm *zero = hc_integer(builder->context, 0);
    const HcTerm *guard = hc_binary(builder->context, up ? HC_OP_GT : HC_OP_LT, up ? speed.high : speed.low, zero);
    if (!hc_pwl_possible(builder->pwl, guard))
        return hc_truth(builder->context, false);
    return hc_pwl_possible(builder->pwl, hc_unary(builder->context, HC_OP_NOT, guard))
               ? guard
               : hc_truth(builder->context, true);
}

static void add_edges(Builder *builder, HcLocation *location, uint32_t index, const View *view, bool own) {
    uint32_t digit = index / view->stride % radix(view);
    for (int up = 0; up < 2; up++) {
        if (digit == (up ? radix(view) - 1 : 0))
            continue;
        uint32_t next = up ? digit + 1 : digit - 1, step = view->steps.items[HC_MIN(digit, next) / 2];
        const HcTerm *guard =
            own ? own_guard(builder, step, digit % 2 ? next : digit, up) : hc_truth(builder->context, true);
        hc_add_edge(builder->model, location, event_of(step, up, digit % 2),
                    up ? index + view->stride : index - view->stride, location->span)
            ->jump.guard = guard;
    }
}

/* Puts the view's axis at a position that has this digit, and names the digit. */
static const char *enter_digit(Builder *builder, const View *view, uint32_t digit) {
    if (view->steps.count == 0)
        return hc_pwl_axis_name(builder->pwl, view->axis);
    uint32_t step = view->steps.items[digit ? (digit - 1) / 2 : 0];
    builder->domain[view->axis] = digit ? hc_pwl_position_on(builder->pwl, step) + (digit % 2 == 0) : 0;
    return hc_pwl_step_name(builder, step, digit == 0 ? "below" : digit % 2 ? "on" : "above");
}

static void add_location(Builder *builder, uint32_t axis, uint32_t index) {
    HcModel *model = builder->model;
    const Views *views = &builder->views[axis];
    const char *process = enter_digit(builder, views->items, index % radix(views->items));
    HcText name = {0};
    hc_text_add(&name, process);
    for (const View *view = views->items + 1; view < views->items + views->count; view++)
        hc_text_format(&name, "%s%s", view == views->items + 1 ? "(" : ", ",
                       enter_digit(builder, view, index / view->stride % radix(view)));
    hc_text_add(&name, views->count > 1 ? ")" : "");
    HcLocation *location =
        hc_add_location(model, &model->components.items[axis], hc_symbol(builder->context, name.items),
                        builder->pwl->axes.items[axis].span);
    free(name.items);
    location->process = hc_symbol(builder->context, process);
    location->invariant = hc_pwl_position_term(builder->pwl, axis, builder->domain[axis], true);
    if (axis < builder->pwl->gene_count)
        hc_add_binding(model, &location->flows, axis, hc_pwl_location_flow(builder, axis), location->span);
    HC_EACH (view, *views)
        add_edges(builder, location, index, view, view == views->items);
}

static void add_events(Builder *builder, uint32_t step) {
    static const char *const names[EVENTS_A_STEP] = {"falls_to", "falls_from", "rises_to", "rises_from"};
    HcModel *model = builder->model;
    const HcPwlStep *entry = &builder->pwl->steps.items[step];
    for (size_t i = 0; i < EVENTS_A_STEP; i++) {
        HcEvent *event = hc_add_event(model, hc_symbol(builder->context, hc_pwl_step_name(builder, step, names[i])),
                                      HC_ANYTIME, builder->pwl->axes.items[entry->axis].span);
        event->jump.guard =
            hc_pwl_position_term(builder->pwl, entry->axis, hc_pwl_position_on(builder->pwl, step), true);
        event->sync = hc_sync_new(model, HC_SYNC_ALL, 0);
        HC_ARENA_PUSH(&builder->context->arena, event->sync->children,
                      hc_sync_new(model, HC_SYNC_COMPONENT, entry->axis));
        HC_EACH (reader, entry->readers)
            if (*reader != entry->axis)
                HC_ARENA_PUSH(&builder->context->arena, event->sync->children,
                              hc_sync_new(model, HC_SYNC_COMPONENT, *reader));
    }
}

static void add_start(Builder *builder) {
    HcStart *start = hc_add_start(builder->model);
    for (size_t axis = 0; axis < builder->pwl->axes.count; axis++)
        HC_EACH (view, builder->views[axis])
            HC_EACH (step, view->steps)
                start->mode[axis] += view->stride * (1 + hc_pwl_side(builder->pwl, builder->domain, *step));
}

/* One start for each domain that the initial ranges meet. */
static void add_starts(Builder *builder) {
    const HcPwl *pwl = builder->pwl;
    HcIndices *positions = HC_NEW(HcIndices, pwl->axes.count);
    size_t count = 1;
    for (size_t axis = 0; axis < pwl->axes.count; axis++) {
        hc_pwl_initial_positions(pwl, axis, &positions[axis]);
        count = HC_MIN(count * positions[axis].count, HC_MAX_STARTS + 1);
    }
    if (count > HC_MAX_STARTS)
        hc_error(builder->context, builder->model->variables.items[0].span,
                 "the initial intervals meet more than %d domains; narrow them", HC_MAX_STARTS);
    for (size_t index = 0; index < count && count <= HC_MAX_STARTS; index++) {
        for (size_t axis = 0, rest = index; axis < pwl->axes.count; rest /= positions[axis++].count)
            builder->domain[axis] = positions[axis].items[rest % positions[axis].count];
        add_start(builder);
    }
    for (size_t axis = 0; axis < pwl->axes.count; axis++)
        free(positions[axis].items);
    free(positions);
}

static HcLocation *add_lone_location(Builder *builder, const char *name) {
    HcSymbol symbol = hc_symbol(builder->context, name);
    return hc_add_location(builder->model, hc_add_component(builder->model, symbol, HC_NOWHERE), symbol, HC_NOWHERE);
}

static void add_components(Builder *builder) {
    const HcPwl *pwl = builder->pwl;
    builder->needs_no_shares = hc_pwl_needs_no_shares(builder);
    for (size_t step = 0; step < pwl->steps.count; step++)
        add_events(builder, step);
    for (size_t axis = 0; axis < pwl->axes.count; axis++) {
        const View *last = &builder->views[axis].items[builder->views[axis].count - 1];
        hc_add_component(builder->model, pwl->axes.items[axis].subject->symbol, pwl->axes.items[axis].span);
        for (uint32_t index = 0; index < last->stride * radix(last); index++)
            add_location(builder, axis, index);
    }
    if (builder->shares.count)
        add_lone_location(builder, "shares")->invariant = hc_apply_all(builder->context, HC_OP_AND, &builder->shares);
    add_starts(builder);
}

/* One location whose flows keep their step functions, which any analysis of automata refuses by name. */
static void add_equations(Builder *builder) {
    const HcPwl *pwl = builder->pwl;
    HcLocation *location = add_lone_location(builder, "equations");
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++)
        hc_add_binding(builder->model, &location->flows, gene,
                       hc_pwl_derivative(pwl, hc_pwl_rates(pwl, gene, builder->values), pwl->axes.items[gene].subject),
                       pwl->axes.items[gene].span);
}

static bool needs_only_equations(const char *purpose) {
    static const char *const commands[] = {"check", "modes", "simulate", "equilibria"};
    for (size_t i = 0; purpose && i < HC_COUNT(commands); i++)
        if (strcmp(purpose, commands[i]) == 0)
            return true;
    return false;
}

void hc_pwl_build_automaton(PwlReader *reader) {
    const HcPwl *pwl = reader->pwl;
    HcContext *context = reader->context;
    Builder builder = {context,
                       reader->model,
                       pwl,
                       HC_ARENA_NEW(&context->arena, Views, pwl->axes.count),
                       HC_NEW(uint32_t, pwl->axes.count),
                       HC_NEW(const HcTerm *, pwl->steps.count)};
    bool wanted = !needs_only_equations(context->purpose) || reader->names_places;
    size_t locations = 0;
    for (size_t axis = 0; wanted && axis < pwl->axes.count; axis++) {
        locations += add_views(&builder, axis);
        wanted = locations <= MAX_LOCATIONS;
        if (!wanted && context->purpose)
            hc_error(context, pwl->axes.items[axis].span,
                     "with this equation the automaton has more than %d locations; 'check', 'simulate' and "
                     "'equilibria' do not need it",
                     MAX_LOCATIONS);
    }
    (wanted ? add_components : add_equations)(&builder);
    hc_model_finish(reader->model);
    free(builder.domain);
    free(builder.values);
}
