/* Polyhedra that hold two others, from the tightest to the coarsest. */
#include "polyhedron.h"

static void add_if_valid(HcConstraints *valid, HcConstraint constraint, const HcPoly *a, const HcPoly *b) {
    if (hc_poly_satisfies(b, constraint) && hc_poly_satisfies(a, constraint))
        HC_PUSH(*valid, {hc_row_share(constraint.row), constraint.relation});
}

static HcConstraints common_strict(const HcPoly *a, const HcPoly *b) {
    HcConstraints valid = {0};
    HC_EACH (row, a->strict)
        add_if_valid(&valid, (HcConstraint){*row, HC_POLY_GT}, a, b);
    HC_EACH (row, b->strict)
        add_if_valid(&valid, (HcConstraint){*row, HC_POLY_GT}, b, a);
    return valid;
}

/* Takes the constraints. */
static void impose_all(HcPoly *poly, HcConstraints *constraints) {
    for (int equalities = 1; equalities >= 0; equalities--)
        HC_EACH (constraint, *constraints)
            if ((constraint->relation == HC_POLY_EQ) == equalities)
                hc_poly_constrain(poly, *constraint);
    HC_EACH (constraint, *constraints)
        hc_row_release(constraint->row);
    free(constraints->items);
}

static void add_generators(HcCone *cone, const HcPoly *poly, bool as_lines) {
    HC_EACH (line, poly->cone.sides[HC_GENERATORS].linear)
        hc_cone_add(cone, HC_GENERATORS, *line, true);
    HC_EACH (ray, poly->cone.sides[HC_GENERATORS].conic)
        hc_cone_add(cone, HC_GENERATORS, *ray, as_lines);
}

void hc_poly_convex_hull(HcPoly *poly, const HcPoly *other) {
    HcConstraints strict = common_strict(poly, other);
    hc_poly_close(poly);
    add_generators(&poly->cone, other, false);
    impose_all(poly, &strict);
}

/* Replaces `poly` by the constraints, within the affine hull of the two. */
static void rebuild(HcPoly *poly, const HcPoly *other, HcConstraints *constraints) {
    HcCone span;
    hc_cone_init(&span, poly->cone.meter, poly->cone.width, HC_GENERATORS);
    add_generators(&span, poly, true);
    add_generators(&span, other, true);
    HC_EACH (equality, span.sides[HC_CONSTRAINTS].linear)
        HC_PUSH(*constraints, {hc_row_share(*equality), HC_POLY_EQ});
    hc_poly_clear(poly);
    hc_poly_init_universe(poly, span.meter, span.width - 1);
    hc_cone_clear(&span);
    impose_all(poly, constraints);
}

/* Moves a constraint outwards until `other` satisfies it, if that can be done. */
static void add_relaxed(HcConstraints *constraints, HcRow *row, const HcPoly *other) {
    fmpq_t least;
    fmpq_init(least);
    if (hc_poly_minimum(least, other, row)) {
        HcRow *one = hc_row_unit(row->length, 0, 1);
        HcRow *moved =
            fmpq_sgn(least) >= 0 ? hc_row_share(row) : hc_row_combine(fmpq_denref(least), row, fmpq_numref(least), one);
        HC_PUSH(*constraints, {moved, HC_POLY_GE});
        hc_row_release(one);
    }
    fmpq_clear(least);
}

static void add_all_relaxed(HcConstraints *constraints, const HcPoly *poly, const HcPoly *other) {
    HC_EACH (row, poly->cone.sides[HC_CONSTRAINTS].linear) {
        HcRow *negated = hc_row_negated(*row);
        add_relaxed(constraints, *row, other);
        add_relaxed(constraints, negated, other);
        hc_row_release(negated);
    }
    HC_EACH (row, poly->cone.sides[HC_CONSTRAINTS].conic)
        add_relaxed(constraints, *row, other);
}

void hc_poly_constraint_hull(HcPoly *poly, const HcPoly *other) {
    HcConstraints constraints = common_strict(poly, other);
    hc_cone_minimize(&poly->cone);
    add_all_relaxed(&constraints, poly, other);
    add_all_relaxed(&constraints, other, poly);
    rebuild(poly, other, &constraints);
}

/* Within one affine space, which constraints survive does not depend on how they are written. The space itself can
 * grow only so often, and then the hull is taken. */
void hc_poly_widen(HcPoly *poly, const HcPoly *other, const HcConstraints *thresholds) {
    hc_cone_minimize(&poly->cone);
    HC_EACH (row, poly->cone.sides[HC_CONSTRAINTS].linear)
        if (!hc_poly_satisfies(other, (HcConstraint){*row, HC_POLY_EQ})) {
            hc_poly_convex_hull(poly, other);
            return;
        }
    HcConstraints kept = {0};
    for (size_t i = 0, count = hc_poly_constraint_count(poly); i < count; i++)
        add_if_valid(&kept, hc_poly_constraint(poly, i), poly, other);
    HC_EACH (threshold, *thresholds)
        add_if_valid(&kept, *threshold, poly, other);
    rebuild(poly, other, &kept);
}
