/* What the parts of the piecewise-linear simulator share. */
#ifndef HC_PWL_ENGINE_H
#define HC_PWL_ENGINE_H

#include "parts.h"

#include "internal/code.h"

/* A derivative below this share of the terms that make it up is rounding, and counts as 0. */
#define HC_PWL_TOLERANCE 1e-13

/* ---- complementarity.c and lemke.c */

/* One threshold in play. Its *residual* is offset + scale * derivative(step values, at). A solution has the step at 1
 * where that is positive, and at 0 where it is negative. */
typedef struct {
    uint32_t step;
    double offset, scale, at;
    double size; /* of the residual's terms */
    uint32_t block;
} HcPwlRow;

typedef struct {
    const HcPwl *pwl;
    double *values; /* by step; those in play are the unknowns */
    HC_VEC(HcPwlRow) rows;
    uint32_t *row_of; /* by step */
    HcIndices first, targets, blocks;
    HC_VEC(double) work;
} HcPwlProblem;

/* Rows that depend on each other. */
typedef struct {
    size_t first, count;
} HcPwlBlock;

void hc_pwl_problem_init(HcPwlProblem *problem, const HcPwl *pwl, double *values);
void hc_pwl_problem_clear(HcPwlProblem *problem);
void hc_pwl_problem_reset(HcPwlProblem *problem);
void hc_pwl_add_row(HcPwlProblem *problem, uint32_t step, double offset, double scale, double at);
/* Sorts the rows into blocks, each of which depends on earlier ones only. */
void hc_pwl_order_rows(HcPwlProblem *problem);
/* The block that starts at a row; empty past the last. */
HcPwlBlock hc_pwl_block_at(const HcPwlProblem *problem, size_t first);
/* The sign of a row's residual. */
int hc_pwl_row_side(const HcPwlProblem *problem, const HcPwlRow *row);
/* Newton-Josephy, from the present values. */
bool hc_pwl_solve_block(HcPwlProblem *problem, HcPwlBlock block);
/* Looks for a solution in which the steps that are now at 0 or 1 stay there, and the other residuals are 0.
 * `loose` tells that a step could take other values too. */
bool hc_pwl_solve_pattern(HcPwlProblem *problem, HcPwlBlock block, bool *loose);
/* The sum of the sizes of the terms in a derivative. */
double hc_pwl_derivative_size(const HcPwlAxis *axis, double x);
/* A product, without its literal `skipped`. */
double hc_pwl_product_value(const HcPwlProduct *product, const double *values, const HcPwlLiteral *skipped);

/* Solves the linear problem with residuals `residuals + jacobian * (new - values)`. The matrix is by rows. */
bool hc_pwl_lemke(size_t count, const double *residuals, const double *jacobian, double *values);

/* ---- The state of a run. A gene on a threshold is exactly on it, and the step values hold it there. */

typedef struct {
    double last, first_gap;
    unsigned dense; /* arrivals in a row that came soon after the one before */
} HcPwlArrivals;

/* A state that the run may come back to. */
typedef struct {
    double time, *x, *swing;
    uint32_t *domain;
    HC_VEC(const char *) events;
    size_t patience;
} HcPwlAnchor;

typedef struct {
    const HcPwl *pwl;
    const HcPwlRequest *request;
    HcPwlPreference preference;
    const HcIndices *choices; /* by fork, the continuation to take, or past its end the first; may be NULL */
    HcPwlRun *run;

    double time;
    double *x, *next, *production, *decay; /* by axis */
    uint32_t *domain, *reported;           /* the second is where the events so far have led */
    bool *arrived, *unsteady;              /* new on its threshold; sliding where it could leave */
    double *values, *decided;              /* by step: now, and after the last choice of a continuation */
    bool released, doubted;                /* the preference's condition has held; spirals were said to be possible */
    HcPwlProblem problem;
    HcPwlArrivals *arrivals;
    HcPwlAnchor anchor;

    HcCode code;
    HcRoutine routine;
    double *registers, *row, *between;
    uint32_t *results;
    const char **event_names;
    uint64_t sample, turns;
} HcPwlEngine;

static inline double hc_pwl_threshold(const HcPwlEngine *engine, uint32_t step) {
    return engine->pwl->steps.items[step].threshold.value;
}

/* engine.c */
/* One run from `start`, or from the model's own for NULL. `run->series` must be set up. */
void hc_pwl_run(HcPwlEngine settings, const double *start);
void hc_pwl_stop(HcPwlEngine *engine, const char *reason);
/* Whether the run is to go on; it polls the clock now and then. */
bool hc_pwl_running(HcPwlEngine *engine);
/* Gives the steps of an axis the values of its position; that of a threshold that it is on is kept. */
void hc_pwl_place(HcPwlEngine *engine, uint32_t axis, uint32_t position);
void hc_pwl_update_rates(HcPwlEngine *engine);
/* Records the moves between `reported` and `domain`. */
void hc_pwl_report_moves(HcPwlEngine *engine);
/* The time of the next row; infinite after the last. */
double hc_pwl_sample_time(const HcPwlEngine *engine);
void hc_pwl_sample(HcPwlEngine *engine, const double *x);

/* continuation.c */
/* Decides for the genes on thresholds which slide and which leave, updates the rates, and reports the moves. The
 * explicit scheme decides nothing, and takes 1/2 for a step on its threshold. */
void hc_pwl_continue(HcPwlEngine *engine);
/* Whether a gene slides only until the preference's condition holds. */
bool hc_pwl_is_waiting(const HcPwlEngine *engine);
/* Whether that condition may hold in the box between two states. */
bool hc_pwl_may_release(const HcPwlEngine *engine, const double *from, const double *to);

/* closed_form.c and stepping.c. The second, when `briefly`, returns once no threshold has been met for a while. */
void hc_pwl_follow(HcPwlEngine *engine);
void hc_pwl_step(HcPwlEngine *engine, bool briefly);

#endif
