/* All solutions of one mode's equations from a set, one *segment* of time after another. Invariants and guards play
 * no part here. Three methods make segments: a closed form, matrix powers, and Taylor models. */
#ifndef HC_FLOWPIPE_FLOW_H
#define HC_FLOWPIPE_FLOW_H

#include "system.h"

enum { HC_MAX_ORDER = 16 };

typedef enum { HC_FLOW_CLOSED, HC_FLOW_AFFINE, HC_FLOW_TAYLOR, HC_FLOW_METHODS } HcFlowMethod;

typedef struct HcAffine HcAffine;
typedef struct HcTaylor HcTaylor;

/* One thread's. Start from {.system, .level}; it serves many flows in turn. */
typedef struct {
    HcSystem *system;
    unsigned level; /* of effort: higher is slower and tighter */
    uint64_t work;  /* about a nanosecond each, but the same on every machine */

    const HcFlowMode *mode;
    HcFlowMethod method;
    HcIntervals box;  /* around the first set, with the values that the loose slots may take */
    HcSet state;      /* where the segment begins */
    HcInterval start; /* the time from the first set to then */
    double length;    /* of the segment; 0 before the first */

    /* Unless the method is the closed form, the segment is the sum of t^k series[k], and of `inputs`. */
    size_t order;
    HcSet series[HC_MAX_ORDER + 2];
    HC_VEC(double) sizes; /* of the rows of the series, by order */
    const HcSet *inputs;  /* free columns, or NULL */

    HcIntervals slopes, offsets, scratch; /* the closed form of x' = slope * x + offset */
    HcAffine *affine;
    HcTaylor *taylor;
} HcFlow;

void hc_fp_flow_begin(HcFlow *flow, const HcFlowMode *mode, const HcSet *set, const HcInterval *box);
/* Makes the next segment. Returns NULL, or a clause that says why it cannot. */
const char *hc_fp_flow_advance(HcFlow *flow);
/* The states at a time of the segment, as a set and as the rows of a box. Only a closed form reaches infinity. */
void hc_fp_flow_at(HcFlow *flow, double time, HcSet *set, HcInterval *box);
/* Between two times, a row keeps within this distance of the hull of the two sets. */
double hc_fp_flow_bend(const HcFlow *flow, size_t row, double from, double to);
/* About how far a row moves in the segment. */
double hc_fp_flow_travel(const HcFlow *flow, size_t row);
/* The derivative of each row on a box. */
void hc_fp_flow_velocity(HcFlow *flow, const HcInterval *box, HcInterval *velocity);
/* How many free columns a set may keep. */
size_t hc_fp_flow_column_limit(const HcFlow *flow);
void hc_fp_flow_clear(HcFlow *flow);

/* For the methods. Each step fills `length`, `order` and `series` from `state`, or returns why not. */

/* The longest step worth taking. */
double hc_fp_flow_longest_step(const HcFlow *flow);
/* Estimates the largest eigenvalue of the magnitudes of a matrix's entries. */
double hc_fp_flow_stiffness(const double *matrix, size_t n);
/* Moves `state` to the end of the segment. */
void hc_fp_flow_carry(HcFlow *flow);

const char *hc_fp_closed_begin(HcFlow *flow);
void hc_fp_closed_at(const HcFlow *flow, double time, HcSet *set, HcInterval *box);
double hc_fp_closed_bend(const HcFlow *flow, size_t row, double from, double to);
const char *hc_fp_affine_step(HcFlow *flow);
void hc_fp_affine_free(HcAffine *affine);
const char *hc_fp_taylor_step(HcFlow *flow);
void hc_fp_taylor_free(HcTaylor *taylor);

#define HC_FLOW_BLOWS_UP "the enclosure grows without bound"
#define HC_FLOW_UNDEFINED "a derivative may be undefined or unbounded"

#endif
