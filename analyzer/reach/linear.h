/* Between linear predicates and unions of polyhedra. */
#ifndef HC_REACH_LINEAR_H
#define HC_REACH_LINEAR_H

#include "analyzer/polyhedra/polyhedron.h"
#include "internal/network.h"

/* The most corners or faces of one polyhedron. */
enum { HC_LHA_MAX_ROWS = 200000 };

/* Where a primed name goes. */
typedef enum {
    HC_LHA_STATES, /* in the dimension of the name itself: for states, and for rates */
    HC_LHA_JUMPS,  /* in a second set of dimensions */
} HcLhaSpace;

/* The dimensions are the model's variables, its unknown parameters, and time if that is wanted. */
typedef struct {
    const HcModel *model;
    HcContext *context;
    HcMeter meter;
    HcTerms leaves; /* by dimension */
    uint32_t time;  /* its dimension, or HC_NONE */
    HcMap dimension_of;
    HcPoly universes[2];
    HcMap row_of[2], region_of[2]; /* by term id */
    HcRows rows;
    HC_VEC(HcRegion *) regions;
    bool broken; /* the meter failed while something was made that is kept */
} HcLinear;

/* It must stay in place from here on. Its meter has no limits and polls for no stop, until the caller sets them. */
void hc_lha_linear_init(HcLinear *linear, const HcModel *model, bool with_time);
void hc_lha_linear_clear(HcLinear *linear);

/* pieces.c */
typedef struct {
    const HcTerm *condition, *first, *second;
} HcLhaCases;

/* An abs, min, max or if: it is `first` where the condition holds. */
HcLhaCases hc_lha_cases(HcContext *context, const HcTerm *piece);
/* A predicate, ground, with abs, min, max and if taken apart into cases. */
const HcTerm *hc_lha_prepare(const HcModel *model, const HcTerm *predicate);
/* That an expression is above 0, by the signs of its factors. */
const HcTerm *hc_lha_positive(const HcModel *model, const HcTerm *term);
/* The guard of a jump of this event, and for a stochastic one that its rate is positive. Prepared. */
const HcTerm *hc_lha_enabled(const HcModel *model, uint32_t event, const HcJump *jump);
bool hc_lha_is_linear(HcContext *context, const HcTerm *expression);

/* Of a prepared, linear predicate without at(). It lasts as long as `linear`. */
const HcRegion *hc_lha_region(HcLinear *linear, const HcTerm *predicate, HcLhaSpace space);
/* An empty union that lasts as long. */
HcRegion *hc_lha_new_region(HcLinear *linear);
/* A positive multiple of a linear expression. Borrowed. */
HcRow *hc_lha_row(HcLinear *linear, const HcTerm *expression, HcLhaSpace space);

const HcTerm *hc_lha_primed(const HcLinear *linear, size_t dimension);
const HcTerm *hc_lha_number(HcContext *context, const fmpz_t numerator, const fmpz_t denominator);
const HcTerm *hc_lha_poly_term(const HcLinear *linear, const HcPoly *poly);
const HcTerm *hc_lha_region_term(const HcLinear *linear, const HcRegion *region);

#endif
