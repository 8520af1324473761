/* The integrator for smooth stretches.
 *
 * Idea: after each event a multistep method must climb back from order 1, so a stretch begins with the Runge-Kutta
 * pair of Dormand and Prince (order 5, with a quartic interpolant), which restarts for one evaluation. Once its steps
 * are held back by the fastest eigenvalue, the system is stiff, and CVODE takes over until the next restart.
 * Invariant: the first stage holds the derivatives at `time`.
 * Cost: six evaluations a step. */
#include "integrator.h"

#include <math.h>

enum { STAGES = 7, STIFF_STEPS = 15, MAX_REJECTIONS = 60 };
/* Step times eigenvalue. The pair is stable up to 3.3, and at tight tolerances accuracy keeps it far below 1. */
static const double STIFF_PRODUCT = 0.7;
static const double DWINDLED = 1e-12;
/* A value this many absolute tolerances below 0 may be a true 0. */
static const double NEAR_ZERO = 1e6;

static const double NODES[STAGES] = {0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1};
static const double TABLEAU[STAGES][STAGES - 1] = {
    {0},
    {1. / 5},
    {3. / 40, 9. / 40},
    {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
};
static const double ERROR[STAGES] = {71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40};
static const double DENSE[STAGES] = {-12715105075. / 11282082432,  0,
                                     87487479700. / 32700410799,   -10690763975. / 1880347072,
                                     701980252875. / 199316789632, -1453857185. / 822651844,
                                     69997945. / 29380423};

HcIntegrator *hc_sim_integrator_new(size_t size, HcDerivatives *derivatives, void *user) {
    HcIntegrator *integrator = HC_NEW(HcIntegrator, 1);
    *integrator = (HcIntegrator){.size = size,
                                 .derivatives = derivatives,
                                 .user = user,
                                 .values = HC_NEW(double, size),
                                 .atol = HC_NEW(double, size),
                                 .terms = HC_NEW(double, (HC_MAX_DEGREE + 1) * size),
                                 .stages = HC_NEW(double, (STAGES + 3) * size)};
    return integrator;
}

void hc_sim_integrator_free(HcIntegrator *integrator) {
    hc_sim_cvode_free(integrator->cvode);
    free(integrator->values);
    free(integrator->atol);
    free(integrator->terms);
    free(integrator->stages);
    free(integrator);
}

/* Rows 0 to 6 are the slopes, the next two the points of the last two stages, and the last is scratch. */
static double *row(const HcIntegrator *integrator, size_t index) {
    return integrator->stages + index * integrator->size;
}

static uint32_t first_not_finite(const double *values, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (!isfinite(values[i]))
            return i;
    return HC_NONE;
}

/* The root of a quantity that decays to 0 must survive the integrator's own error. */
bool hc_sim_integrator_slopes(HcIntegrator *integrator, double time, double *values, double *derivatives) {
    integrator->derivatives(integrator->user, time, values, derivatives);
    if (first_not_finite(derivatives, integrator->size) == HC_NONE)
        return true;
    double *clamped = row(integrator, STAGES + 2);
    for (size_t i = 0; i < integrator->size; i++)
        clamped[i] = values[i] < 0 && values[i] > -NEAR_ZERO * integrator->atol[i] ? 0 : values[i];
    integrator->derivatives(integrator->user, time, clamped, derivatives);
    bool finite = first_not_finite(derivatives, integrator->size) == HC_NONE;
    integrator->met_undefined |= !finite;
    integrator->met_floor |= finite;
    return finite;
}

static double first_step(const HcIntegrator *integrator) {
    double size = 0, speed = 0;
    for (size_t i = 0; i < integrator->size; i++) {
        size = fmax(size, fabs(integrator->values[i]));
        speed = fmax(speed, fabs(integrator->stages[i]));
    }
    return size > 0 && speed > 0 ? fmin(0.01 * size / speed, 0.01) : 1e-6;
}

uint32_t hc_sim_integrator_start(HcIntegrator *integrator) {
    integrator->is_stiff = false;
    integrator->stiff_steps = 0;
    integrator->step = 0;
    hc_sim_integrator_slopes(integrator, integrator->time, integrator->values, integrator->stages);
    if (integrator->next_step == 0)
        integrator->next_step = first_step(integrator);
    return first_not_finite(integrator->stages, integrator->size);
}

static inline double combine(const HcIntegrator *integrator, const double *weights, size_t count, size_t i) {
    double sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += weights[k] * integrator->stages[k * integrator->size + i];
    return sum;
}

/* The largest error of a step, in tolerances; INFINITY if the step met an undefined derivative. */
static double attempt(HcIntegrator *integrator, double step) {
#pragma GCC unroll 6
    for (size_t stage = 1; stage < STAGES; stage++) {
        double *point = row(integrator, stage == STAGES - 1 ? STAGES + 1 : STAGES);
        for (size_t i = 0; i < integrator->size; i++)
            point[i] = integrator->values[i] + step * combine(integrator, TABLEAU[stage], stage, i);
        if (!hc_sim_integrator_slopes(integrator, integrator->time + NODES[stage] * step, point,
                                      row(integrator, stage)))
            return INFINITY;
    }
    const double *end = row(integrator, STAGES + 1);
    double worst = 0;
    for (size_t i = 0; i < integrator->size; i++) {
        double tolerance = integrator->atol[i] + integrator->rtol * HC_MAX(fabs(end[i]), fabs(integrator->values[i]));
        double error = fabs(step * combine(integrator, ERROR, STAGES, i)) / tolerance;
        worst = isfinite(end[i]) && !isnan(error) ? HC_MAX(worst, error) : INFINITY;
    }
    return worst;
}

/* The last two stages share their time, so their difference shows the Lipschitz constant. */
static void watch_stiffness(HcIntegrator *integrator, double step) {
    double slopes = 0, points = 0;
    for (size_t i = 0; i < integrator->size; i++) {
        double weight = 1 / (integrator->atol[i] + integrator->rtol * fabs(integrator->values[i]));
        double slope = weight * (row(integrator, STAGES - 1)[i] - row(integrator, STAGES - 2)[i]);
        double point = weight * (row(integrator, STAGES + 1)[i] - row(integrator, STAGES)[i]);
        slopes += slope * slope;
        points += point * point;
    }
    if (step * step * slopes > STIFF_PRODUCT * STIFF_PRODUCT * points)
        integrator->stiff_steps++;
    else if (integrator->stiff_steps)
        integrator->stiff_steps--;
}

static void accept(HcIntegrator *integrator, double step) {
    size_t size = integrator->size;
    const double *end = row(integrator, STAGES + 1), *last = row(integrator, STAGES - 1);
    watch_stiffness(integrator, step);
    for (size_t i = 0; i < size; i++) {
        double change = step * combine(integrator, TABLEAU[STAGES - 1], STAGES - 1, i);
        double start = step * integrator->stages[i], finish = step * last[i];
        double quartic = step * combine(integrator, DENSE, STAGES, i), *terms = integrator->terms + i;
        terms[0] = integrator->values[i];
        terms[size] = start;
        terms[2 * size] = 3 * change - 2 * start - finish + quartic;
        terms[3 * size] = start + finish - 2 * change - 2 * quartic;
        terms[4 * size] = quartic;
        integrator->values[i] = end[i];
        integrator->stages[i] = last[i];
    }
    integrator->degree = 4;
    integrator->origin = integrator->time;
    integrator->step = step;
    integrator->time += step;
}

static bool explicit_step(HcIntegrator *integrator) {
    for (int rejections = 0; rejections < MAX_REJECTIONS; rejections++) {
        double step = (integrator->time + fmin(integrator->next_step, integrator->max_step)) - integrator->time;
        if (step <= 0x1p-48 * integrator->time)
            return false;
        double error = attempt(integrator, step);
        integrator->next_step = step * fmax(0.1, fmin(rejections ? 1 : 8, 0.8 * pow(error, -0.2)));
        if (error <= 1) {
            accept(integrator, step);
            return true;
        }
    }
    return false;
}

bool hc_sim_integrator_step(HcIntegrator *integrator) {
    integrator->met_undefined = integrator->met_floor = false;
    for (size_t i = 0; integrator->adapts && i < integrator->size; i++) {
        double fitting = HC_ABSOLUTE_PART * integrator->rtol * HC_MIN(fabs(integrator->values[i]), 1);
        integrator->atol[i] = HC_MAX(integrator->atol[i], fitting);
    }
    if (!integrator->is_stiff) {
        if (integrator->stiff_steps < STIFF_STEPS && explicit_step(integrator))
            return true;
        /* Steps that dwindle in a system that is not stiff run into a singularity, which CVODE might leap over. */
        if (integrator->stiff_steps < STIFF_STEPS && integrator->step > 0 &&
            integrator->step < DWINDLED * integrator->time)
            return false;
        integrator->is_stiff = true;
        integrator->next_step = 0;
        if (!hc_sim_cvode_start(integrator))
            return false;
    }
    return hc_sim_cvode_step(integrator);
}
