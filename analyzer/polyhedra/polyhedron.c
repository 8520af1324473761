/* Intersection and inclusion. Strictness is decided on faces: a face of the closure is either cut away by one strict
 * constraint, or its inner points belong to the polyhedron. */
#include "polyhedron.h"

void hc_poly_init_universe(HcPoly *poly, HcMeter *meter, size_t dimension) {
    *poly = (HcPoly){0};
    hc_cone_init(&poly->cone, meter, dimension + 1, HC_CONSTRAINTS);
    HcRow *positive = hc_row_unit(dimension + 1, 0, 1);
    hc_cone_add(&poly->cone, HC_CONSTRAINTS, positive, false);
    hc_row_release(positive);
}

void hc_poly_init_point(HcPoly *poly, HcMeter *meter, HcRow *point) {
    *poly = (HcPoly){0};
    hc_cone_init(&poly->cone, meter, point->length, HC_GENERATORS);
    hc_cone_add(&poly->cone, HC_GENERATORS, point, false);
}

HcPoly hc_poly_copy(const HcPoly *poly) {
    HcPoly copy = {.empty = poly->empty};
    hc_cone_copy(&copy.cone, &poly->cone);
    hc_rows_copy(&copy.strict, &poly->strict);
    return copy;
}

void hc_poly_clear(HcPoly *poly) {
    hc_cone_clear(&poly->cone);
    hc_rows_clear(&poly->strict);
    poly->empty = true;
}

void hc_poly_close(HcPoly *poly) {
    hc_rows_clear(&poly->strict);
}

static const HcSide *generators_of(const HcPoly *poly) {
    return &poly->cone.sides[HC_GENERATORS];
}

/* Whether `inner`, which is never negative here, is 0 at some point, and `outer` is 0 wherever it is. */
static bool face_within(const HcPoly *poly, const HcRow *inner, const HcRow *outer) {
    bool has_point = false;
    HC_EACH (ray, generators_of(poly)->conic) {
        if (inner && hc_row_dot_sign(inner, *ray))
            continue;
        if (outer && hc_row_dot_sign(outer, *ray))
            return false;
        has_point |= (*ray)->at[0] != 0;
    }
    return has_point;
}

/* Whether the face where the row is 0 has no point, given the strict constraints other than number `skip`. */
static bool face_is_cut(const HcPoly *poly, const HcRow *row, size_t skip) {
    if (!face_within(poly, row, NULL))
        return true;
    for (size_t i = 0; i < poly->strict.count; i++)
        if (i != skip && face_within(poly, row, poly->strict.items[i]))
            return true;
    return false;
}

/* Restores `empty` and `strict` after the closure has shrunk. */
static bool settle(HcPoly *poly) {
    poly->empty = poly->empty || poly->cone.meter->failed || face_is_cut(poly, NULL, HC_NONE);
    for (size_t i = poly->strict.count; !poly->empty && i-- > 0;)
        if (face_is_cut(poly, poly->strict.items[i], i)) {
            hc_row_release(poly->strict.items[i]);
            poly->strict.items[i] = poly->strict.items[--poly->strict.count];
        }
    return !poly->empty;
}

static bool impose(HcPoly *poly, HcConstraint constraint) {
    if (constraint.relation == HC_POLY_GT)
        HC_PUSH(poly->strict, hc_row_share(constraint.row));
    return hc_cone_add(&poly->cone, HC_CONSTRAINTS, constraint.row, constraint.relation == HC_POLY_EQ) ||
           constraint.relation == HC_POLY_GT;
}

bool hc_poly_constrain(HcPoly *poly, HcConstraint constraint) {
    return !poly->empty && (!impose(poly, constraint) || settle(poly));
}

size_t hc_poly_constraint_count(const HcPoly *poly) {
    const HcSide *side = &poly->cone.sides[HC_CONSTRAINTS];
    return side->linear.count + side->conic.count + poly->strict.count;
}

HcConstraint hc_poly_constraint(const HcPoly *poly, size_t index) {
    const HcSide *side = &poly->cone.sides[HC_CONSTRAINTS];
    if (index < side->linear.count)
        return (HcConstraint){side->linear.items[index], HC_POLY_EQ};
    index -= side->linear.count;
    if (index < side->conic.count)
        return (HcConstraint){side->conic.items[index], HC_POLY_GE};
    return (HcConstraint){poly->strict.items[index - side->conic.count], HC_POLY_GT};
}

/* 1 >= 0, which every cone here has or implies. */
static bool is_positivity(HcConstraint constraint) {
    return constraint.row->bits == 1 && constraint.row->at[0] == 1 && constraint.relation == HC_POLY_GE;
}

bool hc_poly_intersect(HcPoly *poly, const HcPoly *other) {
    poly->empty |= other->empty;
    bool changed = false;
    for (size_t i = 0, count = hc_poly_constraint_count(other); !poly->empty && i < count; i++)
        if (!is_positivity(hc_poly_constraint(other, i)))
            changed |= impose(poly, hc_poly_constraint(other, i));
    return changed ? settle(poly) : !poly->empty;
}

static bool is_zero_on_lines(const HcPoly *poly, const HcRow *row) {
    HC_EACH (line, generators_of(poly)->linear)
        if (hc_row_dot_sign(row, *line))
            return false;
    return true;
}

/* Whether sign * row is negative all over the closure. */
static bool is_negative(const HcPoly *poly, const HcRow *row, int sign) {
    HC_EACH (ray, generators_of(poly)->conic) {
        poly->cone.meter->work += row->length;
        if (sign * hc_row_dot_sign(row, *ray) >= ((*ray)->at[0] ? 0 : 1))
            return false;
    }
    return is_zero_on_lines(poly, row);
}

bool hc_poly_init_meet(HcPoly *meet, const HcPoly *poly, const HcPoly *other) {
    if (poly->empty || other->empty)
        return false;
    for (size_t i = 0, count = hc_poly_constraint_count(other); i < count; i++) {
        HcConstraint constraint = hc_poly_constraint(other, i);
        if (is_negative(poly, constraint.row, 1) ||
            (constraint.relation == HC_POLY_EQ && is_negative(poly, constraint.row, -1)))
            return false;
    }
    *meet = hc_poly_copy(poly);
    if (hc_poly_intersect(meet, other))
        return true;
    hc_poly_clear(meet);
    return false;
}

bool hc_poly_meets(const HcPoly *poly, const HcPoly *other) {
    HcPoly meet;
    if (!hc_poly_init_meet(&meet, poly, other))
        return false;
    hc_poly_clear(&meet);
    return true;
}

bool hc_poly_satisfies(const HcPoly *poly, HcConstraint constraint) {
    if (poly->empty)
        return true;
    HC_EACH (ray, generators_of(poly)->conic) {
        int sign = hc_row_dot_sign(constraint.row, *ray);
        poly->cone.meter->work += 4 + constraint.row->length;
        if (sign < 0 || (sign > 0 && constraint.relation == HC_POLY_EQ))
            return false;
    }
    return is_zero_on_lines(poly, constraint.row) &&
           (constraint.relation != HC_POLY_GT || face_is_cut(poly, constraint.row, HC_NONE));
}

bool hc_poly_contains(const HcPoly *poly, const HcPoly *part) {
    if (poly->empty || part->empty)
        return part->empty;
    for (size_t i = 0, count = hc_poly_constraint_count(poly); i < count; i++)
        if (!hc_poly_satisfies(part, hc_poly_constraint(poly, i)))
            return false;
    return true;
}

bool hc_poly_has_point(const HcPoly *poly, const HcRow *point) {
    for (size_t i = 0, count = hc_poly_constraint_count(poly); !poly->empty && i < count; i++) {
        HcConstraint constraint = hc_poly_constraint(poly, i);
        int sign = hc_row_dot_sign(constraint.row, point);
        if (sign < 0 || constraint.relation == (sign ? HC_POLY_EQ : HC_POLY_GT))
            return false;
    }
    return !poly->empty;
}

bool hc_poly_is_bounded(const HcPoly *poly) {
    HC_EACH (ray, generators_of(poly)->conic)
        if (!(*ray)->at[0])
            return false;
    return !generators_of(poly)->linear.count;
}

void hc_region_clear(HcRegion *region) {
    HC_EACH (piece, *region)
        hc_poly_clear(piece);
    free(region->items);
    *region = (HcRegion){0};
}

void hc_region_add(HcRegion *region, HcPoly poly) {
    bool needed = !poly.empty;
    for (size_t i = 0; needed && i < region->count; i++)
        needed = !hc_poly_contains(region->items + i, &poly);
    if (!needed) {
        hc_poly_clear(&poly);
        return;
    }
    size_t kept = 0;
    HC_EACH (piece, *region) {
        if (hc_poly_contains(&poly, piece))
            hc_poly_clear(piece);
        else
            region->items[kept++] = *piece;
    }
    region->count = kept;
    hc_cone_minimize(&poly.cone);
    HC_PUSH(*region, poly);
}

static void add_part(HcRegion *region, const HcPoly *poly, HcConstraint constraint) {
    HcPoly part = hc_poly_copy(poly);
    hc_poly_constrain(&part, constraint);
    hc_region_add(region, part);
}

bool hc_region_is_strict(const HcRegion *region) {
    HC_EACH (piece, *region)
        if (piece->strict.count)
            return true;
    return false;
}

void hc_region_subtract(HcRegion *region, const HcPoly *poly) {
    HcRegion rest = {0};
    HC_EACH (piece, *region) {
        if (!hc_poly_meets(piece, poly)) {
            hc_region_add(&rest, hc_poly_copy(piece));
            continue;
        }
        for (size_t i = 0, count = hc_poly_constraint_count(poly); i < count; i++) {
            HcConstraint inside = hc_poly_constraint(poly, i);
            if (hc_poly_satisfies(piece, inside))
                continue;
            HcRow *negated = hc_row_negated(inside.row);
            add_part(&rest, piece, (HcConstraint){negated, inside.relation == HC_POLY_GT ? HC_POLY_GE : HC_POLY_GT});
            if (inside.relation == HC_POLY_EQ)
                add_part(&rest, piece, (HcConstraint){inside.row, HC_POLY_GT});
            hc_row_release(negated);
            hc_poly_constrain(piece, inside);
        }
    }
    hc_region_clear(region);
    *region = rest;
}
