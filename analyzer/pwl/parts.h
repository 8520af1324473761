/* What the exact analyses of piecewise-linear networks share. */
#ifndef HC_PWL_PARTS_H
#define HC_PWL_PARTS_H

#include "internal/pwl_analysis.h"

/* components.c: numbers the strongly connected components so that no edge leads to a higher one, and returns how many
 * there are. The edges of node i are targets[first[i]] up to targets[first[i + 1]]. */
size_t hc_pwl_components(size_t count, const uint32_t *first, const uint32_t *targets, uint32_t *component);

/* corner.c: what becomes of the solutions near a domain, as far as the axes on thresholds go. */
typedef enum {
    HC_PWL_UNDECIDED,
    HC_PWL_CONVERGES,
    HC_PWL_ARRIVES, /* in finite time */
    HC_PWL_LEAVES,  /* some solution leaves the thresholds in a straight line */
    HC_PWL_SPIRALS, /* some solution spirals away from them */
} HcPwlFate;

typedef struct {
    HcPwlFate fate;
    const char *criterion;
    size_t open_steps;  /* free steps that do not come to one known value */
    bool others_settle; /* no gene off its thresholds depends on those */
} HcPwlCorner;

HcPwlCorner hc_pwl_corner(const HcPwl *pwl, const uint32_t *domain);

/* search.c: visits, once each, a set of domains that includes all with an equilibrium. False when it was stopped. */
typedef void HcPwlDomainVisitor(void *user, const uint32_t *domain);
bool hc_pwl_search(const HcPwl *pwl, HcPwlDomainVisitor *visit, void *user);

/* algebraic.c: the values that some outputs take on the solutions of a predicate. All are polynomials in the
 * unknowns, or for outputs quotients of such. */
typedef struct {
    const HcTerm *predicate;
    HcTerms unknowns, outputs;
    HcTerms names; /* for each output, the variable to write its polynomial in */
} HcPwlSystem;

typedef struct {
    HC_VEC(HcPwlNumber *) points; /* in the context */
    bool infinite;                /* then `points` holds one */
    bool decided;
} HcPwlSolutions;

HcPwlSolutions hc_pwl_solve(HcContext *context, const HcPwlSystem *system);

/* stability.c */
/* An unknown for the value of a step, which prints as the step does. `op` tells two copies apart. */
const HcTerm *hc_pwl_step_unknown(const HcPwl *pwl, uint32_t step, HcOp op);
/* Sets `stable` and `criterion`. `alone` says that it is the only equilibrium of its domain. */
void hc_pwl_judge(const HcPwl *pwl, HcPwlEquilibrium *equilibrium, bool alone);

/* extensions.c: fills in `coincide`, `reason` and `place`. */
void hc_pwl_compare_extensions(HcPwlCheck *check);

#endif
