/* The schemes with a fixed step h (Acary, de Jong and Brogliato):
 *
 *     x+ = x + h (production(s) - decay(s) (tau x+ + (1 - tau) x))
 *
 * The explicit one takes the step values s from x. The implicit one takes them from x+, which makes each step a
 * complementarity problem. The values of the step before solve it unless they carry a gene across a threshold, so most
 * steps cost one multiplication and one addition for each gene. Otherwise the thresholds crossed, and those that genes
 * are on, are *in play*; the problem is solved for them, and more are added until the solution crosses no other. */
#include "engine.h"

#include <float.h>
#include <math.h>

enum { QUIET_STEPS = 16, STEPS_A_POLL = 1024 };

/* x+ = keep * x + gain, valid between the two bounds. */
typedef struct {
    double keep, gain, low, high;
} Update;

static Update update_of(const HcPwlEngine *engine, size_t gene) {
    double h = engine->request->dt, tau = engine->request->tau, decay = engine->decay[gene];
    const HcPwlAxis *axis = &engine->pwl->axes.items[gene];
    uint32_t low = hc_pwl_floor(axis, engine->domain[gene]), high = hc_pwl_ceiling(axis, engine->domain[gene]);
    return (Update){(1 - h * (1 - tau) * decay) / (1 + h * tau * decay),
                    h * engine->production[gene] / (1 + h * tau * decay),
                    low == HC_NONE ? -DBL_MAX : hc_pwl_threshold(engine, low),
                    high == HC_NONE ? DBL_MAX : hc_pwl_threshold(engine, high)};
}

static void find_updates(const HcPwlEngine *engine, Update *updates) {
    for (size_t axis = 0; axis < engine->pwl->axes.count; axis++) {
        updates[axis] = update_of(engine, axis);
        if (engine->domain[axis] % 2 && engine->request->method != HC_PWL_EXPLICIT)
            updates[axis] = (Update){1, 0, -DBL_MAX, DBL_MAX};
    }
}

/* Fills `next`; false when that leaves the domain. */
static bool predict(HcPwlEngine *engine, const Update *updates) {
    bool inside = true;
    for (size_t axis = 0; axis < engine->pwl->axes.count; axis++) {
        double next = engine->next[axis] = updates[axis].keep * engine->x[axis] + updates[axis].gain;
        inside &= next >= updates[axis].low && next <= updates[axis].high;
    }
    return inside;
}

/* Puts in play each threshold whose value `next` contradicts, or that a gene is on; false if there is no new one. */
static bool add_thresholds(HcPwlEngine *engine) {
    size_t before = engine->problem.rows.count;
    double tau = engine->request->tau;
    for (uint32_t step = 0; step < engine->pwl->steps.count; step++) {
        uint32_t axis = engine->pwl->steps.items[step].axis;
        double threshold = hc_pwl_threshold(engine, step), x = engine->x[axis];
        int side = hc_pwl_side(engine->pwl, engine->domain, step);
        if (engine->problem.row_of[step] == HC_NONE && (side == 0 || side * (engine->next[axis] - threshold) < 0))
            hc_pwl_add_row(&engine->problem, step, x - threshold, engine->request->dt, x + tau * (threshold - x));
    }
    return engine->problem.rows.count > before;
}

static bool solve_step(HcPwlEngine *engine) {
    HcPwlProblem *problem = &engine->problem;
    hc_pwl_problem_reset(problem);
    while (add_thresholds(engine)) {
        hc_pwl_order_rows(problem);
        for (HcPwlBlock block = hc_pwl_block_at(problem, 0); block.count;
             block = hc_pwl_block_at(problem, block.first + block.count))
            if (!hc_pwl_solve_block(problem, block))
                return false;
        hc_pwl_update_rates(engine);
        for (size_t axis = 0; axis < engine->pwl->axes.count; axis++) {
            Update update = update_of(engine, axis);
            engine->next[axis] = update.keep * engine->x[axis] + update.gain;
        }
        HC_EACH (row, problem->rows)
            if (hc_pwl_row_side(problem, row) == 0)
                engine->next[engine->pwl->steps.items[row->step].axis] = hc_pwl_threshold(engine, row->step);
    }
    return true;
}

/* Rows that fall inside a step lie on the straight line across it. */
static void sample_step(HcPwlEngine *engine, double end) {
    double h = engine->request->dt;
    while (hc_pwl_sample_time(engine) <= end + 1e-7 * h && hc_pwl_running(engine)) {
        double back = (end - hc_pwl_sample_time(engine)) / h;
        for (size_t axis = 0; axis < engine->pwl->axes.count; axis++)
            engine->between[axis] = back < 1e-7 ? engine->next[axis]
                                    : back > 1 - 1e-7
                                        ? engine->x[axis]
                                        : engine->next[axis] + back * (engine->x[axis] - engine->next[axis]);
        hc_pwl_sample(engine, engine->between);
    }
}

static void enter_domain(HcPwlEngine *engine) {
    for (uint32_t axis = 0; axis < engine->pwl->axes.count; axis++) {
        uint32_t position = hc_pwl_position_of(engine->pwl, axis, engine->x[axis]);
        bool nears =
            position % 2 && engine->problem.row_of[hc_pwl_floor(&engine->pwl->axes.items[axis], position)] == HC_NONE;
        if (position != engine->domain[axis] && (!nears || engine->request->method == HC_PWL_EXPLICIT))
            hc_pwl_place(engine, axis, position);
    }
    hc_pwl_continue(engine);
}

static bool is_finite(const HcPwlEngine *engine) {
    for (size_t axis = 0; axis < engine->pwl->axes.count; axis++)
        if (!isfinite(engine->next[axis]))
            return false;
    return true;
}

/* Fills `next`; false when the run cannot go on. */
static bool cross(HcPwlEngine *engine) {
    if (is_finite(engine) && engine->request->method != HC_PWL_EXPLICIT && !solve_step(engine))
        hc_pwl_stop(engine, "Newton-Josephy found no solution of a step; try a smaller --dt");
    if (!is_finite(engine))
        hc_pwl_stop(engine, "the scheme is unstable; try a smaller --dt or a larger --tau");
    return hc_pwl_running(engine);
}

void hc_pwl_step(HcPwlEngine *engine, bool briefly) {
    Update *updates = HC_NEW(Update, engine->pwl->axes.count);
    double start = engine->time, h = engine->request->dt, until = engine->request->grid.until;
    double due = hc_pwl_sample_time(engine) - 1e-7 * h;
    bool waiting = hc_pwl_is_waiting(engine);
    find_updates(engine, updates);
    for (uint64_t k = 1, quiet = 0;
         !(briefly && quiet == QUIET_STEPS) && (engine->time < until - 1e-7 * h || due < INFINITY); k++) {
        bool inside = predict(engine, updates);
        if ((!inside && !cross(engine)) || (k % STEPS_A_POLL == 0 && !hc_pwl_running(engine)))
            break;
        double end = start + (double)k * h, *old = engine->x;
        if (due <= end) {
            sample_step(engine, end);
            due = hc_pwl_sample_time(engine) - 1e-7 * h;
        }
        bool released = waiting && hc_pwl_may_release(engine, engine->x, engine->next);
        engine->x = engine->next;
        engine->next = old;
        engine->time = end;
        quiet = inside ? quiet + 1 : 0;
        if ((!inside || released) && end <= until + 1e-7 * h) {
            engine->released |= released;
            enter_domain(engine);
            find_updates(engine, updates);
            waiting = hc_pwl_is_waiting(engine);
        }
    }
    free(updates);
}
