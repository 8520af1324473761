/* A piecewise-linear gene network, x' = production(steps) - decay(steps) * x: the `detail` of a .pwl model.
 *
 * An *axis* is a gene, or an input parameter whose side of a threshold is not settled. Its *position* is 2k between
 * its thresholds k - 1 and k, and 2k + 1 on threshold k. A *domain* is an array with a position for each axis. A step
 * is *free* in a domain that lies on its threshold, where its value is anywhere in [0, 1]. All terms are ground. */
#ifndef HC_PWL_H
#define HC_PWL_H

#include "internal/model.h"

/* Past this many free steps in one equation, its range is bounded and no longer found from the corners. */
#define HC_PWL_MAX_CORNER_STEPS 10

/* `value` is what a simulation takes: unknown parameters are at their midpoints. */
typedef struct {
    const HcTerm *term;
    double value;
} HcPwlConstant;

typedef struct {
    uint32_t step;
    bool below;
} HcPwlLiteral;

typedef struct {
    HcPwlConstant coefficient;
    HC_VEC(HcPwlLiteral) literals;
    bool decay;       /* a part of the decay rate; otherwise of production */
    uint32_t summand; /* of the equation as written */
} HcPwlProduct;

typedef HC_VEC(HcPwlProduct) HcPwlProducts;

/* above(subject of the axis, threshold). */
typedef struct {
    uint32_t axis;
    HcPwlConstant threshold;
    HcIndices readers; /* the genes in whose equations it occurs */
} HcPwlStep;

typedef struct {
    const HcTerm *subject;
    uint32_t first_step, step_count; /* in rising order of threshold */
    HcPwlProducts products;
    HcIndices reads; /* the steps in its products, sorted */
    bool multiaffine;
    double start;
    HcSpan span;
} HcPwlAxis;

/* The genes come first, and are the first variables of the model. Component i of its automaton is axis i, whose
 * position is the number of its location modulo the number of positions. */
typedef struct {
    const HcModel *model;
    HcContext *context;
    size_t gene_count;
    HC_VEC(HcPwlAxis) axes;
    HC_VEC(HcPwlStep) steps;
    const HcTerm *ranges; /* what is known of the unknown parameters */
} HcPwl;

/* NULL for a model in another language. */
static inline const HcPwl *hc_pwl_of(const HcModel *model) {
    return model->language == HC_PWL ? model->detail : NULL;
}

static inline uint32_t hc_pwl_position_on(const HcPwl *pwl, uint32_t step) {
    return 2 * (step - pwl->axes.items[pwl->steps.items[step].axis].first_step) + 1;
}
/* -1 when the domain is below the step's threshold, 0 on it, 1 above. */
static inline int hc_pwl_side(const HcPwl *pwl, const uint32_t *domain, uint32_t step) {
    uint32_t position = domain[pwl->steps.items[step].axis], on = hc_pwl_position_on(pwl, step);
    return (position > on) - (position < on);
}
/* The step at a position or next above it, and at it or next below it; HC_NONE past the last. */
static inline uint32_t hc_pwl_ceiling(const HcPwlAxis *axis, uint32_t position) {
    return position / 2 < axis->step_count ? axis->first_step + position / 2 : HC_NONE;
}
static inline uint32_t hc_pwl_floor(const HcPwlAxis *axis, uint32_t position) {
    return position ? axis->first_step + (position - 1) / 2 : HC_NONE;
}

/* Production and decay of a gene, given the value of each step. */
typedef struct {
    const HcTerm *production, *decay;
} HcPwlRates;

/* A sign is open when it depends on an unknown parameter, or cannot be decided. */
typedef enum { HC_PWL_NEGATIVE = -1, HC_PWL_ZERO, HC_PWL_POSITIVE, HC_PWL_OPEN } HcPwlSign;

const char *hc_pwl_axis_name(const HcPwl *pwl, uint32_t axis);
const HcTerm *hc_pwl_step_term(const HcPwl *pwl, uint32_t step);
/* "x_rises_to_2", "x_falls_from_1" or "x_rises_through_1", for a move onto, off or across one threshold. Thresholds
 * are numbered from 1, upwards. */
void hc_pwl_add_event_name(const HcPwl *pwl, HcText *text, uint32_t axis, uint32_t from, uint32_t to);
/* Where a position is, as a predicate on the axis: "4 < x and x < 8", or with `closed` its closure. */
const HcTerm *hc_pwl_position_term(const HcPwl *pwl, uint32_t axis, uint32_t position, bool closed);
/* "x1 == 4 and x2 > 8". The first appends it to an empty text. */
void hc_pwl_add_domain(const HcPwl *pwl, HcText *text, const uint32_t *domain);
const char *hc_pwl_domain_text(const HcPwl *pwl, const uint32_t *domain);
/* Whether a predicate can hold for some values of the unknown parameters, or cannot be decided. */
bool hc_pwl_possible(const HcPwl *pwl, const HcTerm *predicate);
HcPwlSign hc_pwl_sign(const HcPwl *pwl, const HcTerm *term);
uint32_t hc_pwl_position_of(const HcPwl *pwl, uint32_t axis, double x);
/* Appends to a heap array the positions that the initial range of an axis meets. */
void hc_pwl_initial_positions(const HcPwl *pwl, uint32_t axis, HcIndices *positions);

/* Sets the entries of `values` that a gene reads to 0 or 1, and those of free steps to NULL. */
void hc_pwl_values_in(const HcPwl *pwl, uint32_t gene, const uint32_t *domain, const HcTerm **values);
/* In these, a NULL value leaves the step function in the term. */
const HcTerm *hc_pwl_product_term(const HcPwl *pwl, const HcPwlProduct *product, const HcTerm *const *values);
HcPwlRates hc_pwl_rates(const HcPwl *pwl, uint32_t gene, const HcTerm *const *values);
/* The normal form of the derivative; at a position on a threshold, that is put in for the variable. */
const HcTerm *hc_pwl_flow(const HcPwl *pwl, uint32_t gene, const HcTerm *const *values, uint32_t position);
/* Appends to a heap array the steps that are left in a gene's flow. */
void hc_pwl_steps_in(const HcPwl *pwl, uint32_t gene, const HcTerm *flow, HcIndices *steps);
/* production - decay * x. */
const HcTerm *hc_pwl_derivative(const HcPwl *pwl, HcPwlRates rates, const HcTerm *x);
/* Encloses weights.production * production + weights.decay * decay while the steps whose value is NULL range over
 * [0, 1]. It is the exact range when the gene is multiaffine. `values` is left as it was. */
HcRange hc_pwl_range(const HcPwl *pwl, uint32_t gene, const HcTerm **values, HcPwlRates weights);
/* The range of a gene's derivative in a domain, at the threshold of one of its steps. `scratch` has a slot a step. */
HcRange hc_pwl_speed(const HcPwl *pwl, const uint32_t *domain, uint32_t step, const HcTerm **scratch);

#endif
