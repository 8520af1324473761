/* What automaton.c and flows.c share. */
#ifndef HC_PWL_AUTOMATON_H
#define HC_PWL_AUTOMATON_H

#include "reader.h"

/* The steps of one axis that a component tells apart. Its *digit* is a position among those steps alone. */
typedef struct {
    uint32_t axis, stride;
    HcIndices steps;
} View;

typedef HC_VEC(View) Views; /* the component's own axis comes first */

typedef struct {
    HcContext *context;
    HcModel *model;
    const HcPwl *pwl;
    Views *views;
    uint32_t *domain;
    const HcTerm **values;
    HcTerms shares; /* their bounds */
    bool needs_no_shares;
} Builder;

/* "x_on_2": thresholds are numbered from 1, upwards. */
const char *hc_pwl_step_name(const Builder *builder, uint32_t step, const char *relation);

bool hc_pwl_needs_no_shares(Builder *builder);
/* The gene's derivative in `builder->domain`. It adds the shares that it uses to the model. */
const HcTerm *hc_pwl_location_flow(Builder *builder, uint32_t gene);

#endif
