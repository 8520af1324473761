/* Exact rational polyhedra with strict inequalities.
 *
 * A polyhedron is its closure, kept as a cone one dimension up, less the faces on which a strict constraint is 0.
 * Closed ones thus pay nothing for strictness. Dimension i is column i + 1 of a row. */
#ifndef HC_POLYHEDRON_H
#define HC_POLYHEDRON_H

#include "cone.h"

typedef enum { HC_POLY_GE, HC_POLY_EQ, HC_POLY_GT } HcPolyRelation;

/* row[0] + row[1] * x0 + ... compared with 0. */
typedef struct {
    HcRow *row;
    HcPolyRelation relation;
} HcConstraint;

typedef HC_VEC(HcConstraint) HcConstraints;

typedef struct {
    HcCone cone;
    HcRows strict; /* each cuts a face that is neither empty nor the whole closure */
    bool empty;
} HcPoly;

/* A union. */
typedef HC_VEC(HcPoly) HcRegion;

/* polyhedron.c */
void hc_poly_init_universe(HcPoly *poly, HcMeter *meter, size_t dimension);
/* A point is a row with a positive denominator. */
void hc_poly_init_point(HcPoly *poly, HcMeter *meter, HcRow *point);
HcPoly hc_poly_copy(const HcPoly *poly);
void hc_poly_clear(HcPoly *poly);
void hc_region_clear(HcRegion *region);
/* Takes the polyhedron. It is left out if a piece holds it, and replaces the pieces that it holds. */
void hc_region_add(HcRegion *region, HcPoly poly);
bool hc_region_is_strict(const HcRegion *region);
/* Removes a polyhedron from a union. */
void hc_region_subtract(HcRegion *region, const HcPoly *poly);

/* These three return whether anything is left. The last makes `meet` only then. */
bool hc_poly_constrain(HcPoly *poly, HcConstraint constraint);
bool hc_poly_intersect(HcPoly *poly, const HcPoly *other);
bool hc_poly_init_meet(HcPoly *meet, const HcPoly *poly, const HcPoly *other);
void hc_poly_close(HcPoly *poly);

/* Constraints by number, for a polyhedron that is not empty. The rows are borrowed. */
size_t hc_poly_constraint_count(const HcPoly *poly);
HcConstraint hc_poly_constraint(const HcPoly *poly, size_t index);
bool hc_poly_satisfies(const HcPoly *poly, HcConstraint constraint);
bool hc_poly_contains(const HcPoly *poly, const HcPoly *part);
bool hc_poly_has_point(const HcPoly *poly, const HcRow *point);
bool hc_poly_meets(const HcPoly *poly, const HcPoly *other);
bool hc_poly_is_bounded(const HcPoly *poly);

/* image.c */
/* Adds free dimensions, or projects the last ones away. */
void hc_poly_resize(HcPoly *poly, size_t dimension);
void hc_poly_forget(HcPoly *poly, const uint32_t *dimensions, size_t count);
/* Gives a dimension the value that solves an equation, whose last column stands for that new value. */
typedef struct {
    uint32_t dimension;
    HcRow *equation; /* of length dimension count + 2, with a negative last entry */
} HcAssignment;
/* No equation may read a dimension that another one assigns. */
void hc_poly_assign(HcPoly *poly, const HcAssignment *assignments, size_t count);
/* The image under a relation of twice the dimension, whose second half holds the new values of `written`. */
void hc_poly_relate(HcPoly *poly, const HcPoly *relation, const uint32_t *written, size_t count);
/* {p + t * r: t >= 0}, with its limits unless the rates are compact; and {p + t * r: t > 0}. */
void hc_poly_elapse(HcPoly *poly, const HcPoly *rates);
void hc_poly_elapse_strictly(HcPoly *poly, const HcPoly *rates);
/* {-p}. */
HcPoly hc_poly_mirrored(const HcPoly *poly);

/* hull.c: each makes `poly` hold `other` too. Neither may be empty. */
void hc_poly_convex_hull(HcPoly *poly, const HcPoly *other);
/* Has only faces parallel to those of the two, so that their number stays small. */
void hc_poly_constraint_hull(HcPoly *poly, const HcPoly *other);
/* Keeps the constraints of `poly`, and the thresholds, that both satisfy. Repeating it comes to an end. */
void hc_poly_widen(HcPoly *poly, const HcPoly *other, const HcConstraints *thresholds);

/* measure.c: for a polyhedron that is not empty. */
/* The least value of row / denominator over the closure; false when there is none. */
bool hc_poly_minimum(fmpq_t minimum, const HcPoly *poly, const HcRow *row);
/* Lower bounds of x0, -x0, x1, -x1, ..., rounded to nearest. For filters only: see hc_box_may_contain(). */
void hc_poly_box(const HcPoly *poly, float *box);
/* A point off every proper face. The caller releases it. */
HcRow *hc_poly_pick_inner(const HcPoly *poly);
/* A vertex if one belongs to it, and otherwise that. */
HcRow *hc_poly_pick(const HcPoly *poly);

static inline size_t hc_poly_dimension(const HcPoly *poly) {
    return poly->cone.width - 1;
}

/* True whenever the one polyhedron contains the other: rounding is monotone. */
static inline bool hc_box_may_contain(const float *box, const float *part, size_t dimension) {
    for (size_t i = 0; i < 2 * dimension; i++)
        if (box[i] > part[i])
            return false;
    return true;
}

#endif
