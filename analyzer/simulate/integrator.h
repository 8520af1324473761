/* Integrates y' = f(t, y) one step at a time, and describes each step by polynomials. */
#ifndef HC_SIM_INTEGRATOR_H
#define HC_SIM_INTEGRATOR_H

#include "internal/memory.h"

enum { HC_MAX_DEGREE = 5 };

/* An adaptive absolute tolerance, for each unit of relative tolerance and of size. */
#define HC_ABSOLUTE_PART 1e-4

typedef void HcDerivatives(void *user, double time, const double *values, double *derivatives);

typedef struct {
    size_t size;
    HcDerivatives *derivatives;
    void *user;
    double rtol, max_step;
    double *atol; /* by component */
    bool adapts;  /* each `atol` grows with its component, up to that of a value of 1 */

    double time, *values; /* at the end of the last step */
    double step;          /* its length */
    /* During it, y[i] is the sum over k of terms[k * size + i] * ((t - origin) / step)^k. */
    double origin, *terms;
    int degree;
    bool met_floor;     /* a value fell below 0, where its flow is undefined */
    bool met_undefined; /* a derivative was not finite */

    double next_step, *stages;
    unsigned stiff_steps;
    bool is_stiff;
    struct HcCvode *cvode;
} HcIntegrator;

HcIntegrator *hc_sim_integrator_new(size_t size, HcDerivatives *derivatives, void *user);
void hc_sim_integrator_free(HcIntegrator *integrator);
/* Starts from `time` and `values`, which the caller has set. Gives the first derivative that is not finite there, or
 * HC_NONE. With a `next_step` of 0, it picks a first step. */
uint32_t hc_sim_integrator_start(HcIntegrator *integrator);
bool hc_sim_integrator_step(HcIntegrator *integrator);
/* False unless all derivatives are finite. */
bool hc_sim_integrator_slopes(HcIntegrator *integrator, double time, double *values, double *derivatives);

/* cvode.c: the same for stiff systems. */
bool hc_sim_cvode_start(HcIntegrator *integrator);
bool hc_sim_cvode_step(HcIntegrator *integrator);
void hc_sim_cvode_free(struct HcCvode *cvode);

#endif
