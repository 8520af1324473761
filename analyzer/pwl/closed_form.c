/* Follows a solution from threshold to threshold.
 *
 * Idea: between two events all step values are constant, on sliding surfaces too, so each gene relaxes exponentially
 * and its next threshold is met at a time in closed form. Where the arrivals at one threshold come ever closer
 * together, the implicit scheme takes over until they have ended. Cost: the size of the network for each event. */
#include "engine.h"

#include <math.h>

/* Arrivals are dense when less than DENSE_STEPS of --dt apart. An even number of them spans whole turns of a spiral. */
enum { DENSE_STEPS = 4, DENSE_ARRIVALS = 8, RELEASE_DEPTH = 55 };

static double level_after(const HcPwlEngine *engine, size_t axis, double duration) {
    double x = engine->x[axis], production = engine->production[axis], decay = engine->decay[axis];
    if (engine->domain[axis] % 2)
        return x;
    if (decay * duration > 0.5)
        return production / decay + (x - production / decay) * exp(-decay * duration);
    return x + (production - decay * x) * (decay == 0 ? duration : -expm1(-decay * duration) / decay);
}

static const double *state_after(const HcPwlEngine *engine, double duration, double *x) {
    for (size_t axis = 0; axis < engine->pwl->axes.count; axis++)
        x[axis] = level_after(engine, axis, duration);
    return x;
}

/* Infinite when the gene meets no threshold. Else `step` is that threshold. */
static double time_to_threshold(const HcPwlEngine *engine, size_t gene, uint32_t *step) {
    const HcPwlAxis *axis = &engine->pwl->axes.items[gene];
    double decay = engine->decay[gene];
    for (int up = 0; up < 2 && engine->domain[gene] % 2 == 0; up++) {
        *step = (up ? hc_pwl_ceiling : hc_pwl_floor)(axis, engine->domain[gene]);
        if (*step == HC_NONE)
            continue;
        double threshold = hc_pwl_threshold(engine, *step), speed = engine->production[gene] - decay * threshold;
        if ((up ? speed : -speed) <= 0 || fabs(speed) <= HC_PWL_TOLERANCE * hc_pwl_derivative_size(axis, threshold))
            continue;
        double straight = fmax(0, (threshold - engine->x[gene]) / speed);
        return decay == 0 ? straight : log1p(decay * straight) / decay;
    }
    return INFINITY;
}

/* The first time in [from, to] at which the preference's condition holds. Each gene is monotone meanwhile. */
static double release_time(HcPwlEngine *engine, double from, double to, int depth) {
    if (!hc_pwl_may_release(engine, state_after(engine, from, engine->next),
                            state_after(engine, to, engine->between)) ||
        !hc_pwl_running(engine))
        return INFINITY;
    if (depth == 0)
        return to;
    double middle = from + (to - from) / 2, first = release_time(engine, from, middle, depth - 1);
    return first < INFINITY ? first : release_time(engine, middle, to, depth - 1);
}

static bool piles_up(HcPwlEngine *engine, uint32_t step) {
    HcPwlArrivals *arrivals = &engine->arrivals[step];
    double gap = engine->time - arrivals->last;
    arrivals->last = engine->time;
    arrivals->dense = gap < DENSE_STEPS * engine->request->dt ? arrivals->dense + 1 : 0;
    arrivals->first_gap = arrivals->dense == 1 ? gap : arrivals->first_gap;
    if (arrivals->dense <= DENSE_ARRIVALS)
        return false;
    arrivals->dense = 0;
    return gap <= arrivals->first_gap;
}

/* Moves on by `duration`, and puts the genes that then meet a threshold on it. True when crossings pile up. */
static bool advance(HcPwlEngine *engine, double duration) {
    bool piled = false;
    engine->time += duration;
    for (uint32_t gene = 0; gene < engine->pwl->gene_count; gene++) {
        uint32_t step = HC_NONE;
        if (engine->next[gene] > duration * (1 + 1e-12)) {
            engine->x[gene] = level_after(engine, gene, duration);
            continue;
        }
        time_to_threshold(engine, gene, &step);
        hc_pwl_place(engine, gene, hc_pwl_position_on(engine->pwl, step));
        piled |= piles_up(engine, step);
    }
    return piled;
}

/* Leaves each gene's own time in `next`. */
static double next_arrival(HcPwlEngine *engine) {
    double first = INFINITY;
    for (size_t gene = 0; gene < engine->pwl->gene_count; gene++) {
        engine->next[gene] = time_to_threshold(engine, gene, &(uint32_t){0});
        first = fmin(first, engine->next[gene]);
    }
    return first;
}

static void drop_anchor(HcPwlEngine *engine) {
    HcPwlAnchor *anchor = &engine->anchor;
    size_t count = engine->pwl->axes.count;
    anchor->time = engine->time;
    anchor->patience = anchor->events.count + anchor->events.count / 4 + 1;
    anchor->events.count = 0;
    memcpy(anchor->x, engine->x, count * sizeof(double));
    memcpy(anchor->domain, engine->domain, count * sizeof(uint32_t));
    memset(anchor->swing, 0, count * sizeof(double));
}

/* As in Brent's method, an anchor is kept for ever more events. The run has settled when it is back at the anchor,
 * to a tiny share of how far it has been from it. */
static void look_for_cycle(HcPwlEngine *engine) {
    HcPwlAnchor *anchor = &engine->anchor;
    bool back = engine->time > anchor->time && engine->run->series.cycle.period == 0;
    for (size_t axis = 0; axis < engine->pwl->axes.count; axis++) {
        double distance = fabs(engine->x[axis] - anchor->x[axis]);
        anchor->swing[axis] = fmax(anchor->swing[axis], distance);
        back &= engine->domain[axis] == anchor->domain[axis] &&
                distance <= 1e-10 * anchor->swing[axis] + 1e-15 * fabs(engine->x[axis]);
    }
    if (back && anchor->events.count)
        engine->run->series.cycle = (HcCycle){engine->time - anchor->time, anchor->events.count,
                                              hc_arena_copy(&engine->pwl->context->arena, anchor->events.items,
                                                            anchor->events.count, sizeof(const char *))};
    if (anchor->events.count >= anchor->patience)
        drop_anchor(engine);
}

void hc_pwl_follow(HcPwlEngine *engine) {
    double until = engine->request->grid.until;
    drop_anchor(engine);
    while (hc_pwl_running(engine)) {
        double duration = next_arrival(engine), left = until - engine->time;
        if (hc_pwl_is_waiting(engine)) {
            double release = release_time(engine, 0, fmin(duration, left), RELEASE_DEPTH);
            engine->released = release < INFINITY;
            duration = fmin(release, next_arrival(engine));
        }
        double end = duration > left ? INFINITY : engine->time + duration;
        while (hc_pwl_sample_time(engine) < end && hc_pwl_running(engine))
            hc_pwl_sample(engine,
                          state_after(engine, fmax(0, hc_pwl_sample_time(engine) - engine->time), engine->between));
        if (duration > left || !hc_pwl_running(engine))
            return;
        bool piled = advance(engine, duration);
        hc_pwl_continue(engine);
        look_for_cycle(engine);
        if (piled) {
            HC_ARENA_PUSH(&engine->pwl->context->arena, engine->run->handovers, engine->time);
            hc_pwl_step(engine, true);
            drop_anchor(engine);
        }
    }
}
