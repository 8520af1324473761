/* Sorts terms into classes of equal functions, so that the rest of a comparison works on integers. */
#ifndef HC_CLASSES_H
#define HC_CLASSES_H

#include "internal/term.h"

typedef struct {
    const HcTerm *term;
    uint32_t class;
    double low, high; /* around its value at one sample point */
    HcMap example;    /* a point that satisfies it, or empty */
} HcMember;

/* Terms that may be compared with each other: the guards of one event, say. Two canonical ones never need to be. */
typedef struct {
    HC_VEC(HcMember) canonical, other;
} HcBucket;

/* Where equality cannot be decided, a *hopeful* run merges and a wary one keeps apart. A difference found by the
 * first is real, and so is a bisimulation found by the second. */
typedef struct {
    HcContext *context;
    const HcTerm *assumption; /* the ranges of the unknown parameters */
    bool hopeful;
    const HcTerm *undecided[2]; /* the first pair whose equality is open, or NULL */
    bool unreliable;            /* hoping made the classes inconsistent, so a difference proves nothing */
    bool overflowed;            /* a term was too large to represent, so neither verdict holds */
    HcTuples bucket_keys, member_keys, sum_keys;
    HC_VEC(HcBucket) buckets;
    HcIndices member_classes, sums;
} HcClasses;

/* What a term is to a mode or a step. */
typedef enum {
    HC_ROLE_KIND,
    HC_ROLE_GUARD,
    HC_ROLE_RESET,
    HC_ROLE_RELATION,
    HC_ROLE_WEIGHT,
    HC_ROLE_PRIORITY,
    HC_ROLE_RATE,
    HC_ROLE_LOW,
    HC_ROLE_HIGH,
    HC_ROLE_START,
    HC_ROLE_DEFINITION,
    HC_ROLE_TARGET,
    HC_ROLE_STRENGTH,
    HC_ROLE_TYPE,
    HC_ROLE_FLOW,
    HC_ROLE_INVARIANT,
    HC_ROLE_RATES,
} HcRole;

/* The class of a normal form, among the terms with this role and owner. It is the id of the first member. */
uint32_t hc_class_of(HcClasses *classes, HcRole role, uint32_t owner, const HcTerm *normal);
/* The class of a rate as a weight of this label's arcs, HC_NONE for zero; and the HcAddWeights of those. */
uint32_t hc_rate_class(HcClasses *classes, uint32_t label, const HcTerm *normal);
uint32_t hc_add_rates(void *user, uint32_t label, uint32_t a, uint32_t b);
void hc_classes_clear(HcClasses *classes);

#endif
