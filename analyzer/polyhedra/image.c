/* Projection, assignment and the passage of time: the operations that add generators.
 *
 * Idea: on a closed polyhedron they are single steps of the double description method. One with strict constraints
 * is first lifted: s > 0 becomes s >= e, with 0 <= e <= 1 in a new dimension, and it is the shadow of the part e > 0.
 * Invariant: a lifted polyhedron stays closed downwards in e, so its constraints that bound e are the strict ones. */
#include "polyhedron.h"

static void add_generator(HcPoly *poly, HcRow *row, bool line) {
    hc_cone_add(&poly->cone, HC_GENERATORS, row, line);
    hc_row_release(row);
}

static void add_constraint(HcPoly *poly, HcRow *row, HcPolyRelation relation) {
    hc_poly_constrain(poly, (HcConstraint){row, relation});
    hc_row_release(row);
}

static void add_dimensions(HcPoly *poly, size_t dimension) {
    for (HcCone *cone = &poly->cone; cone->width <= dimension; cone->width++)
        HC_PUSH(cone->sides[HC_GENERATORS].linear, hc_row_unit(dimension + 1, cone->width, 1));
}

/* Cuts the constraints down to a dimension. Those that bound a later column from above become strict. */
static void rebuild(HcPoly *poly, size_t dimension) {
    HcPoly result;
    hc_poly_init_universe(&result, poly->cone.meter, dimension);
    result.empty = poly->empty;
    for (size_t i = 0, count = hc_poly_constraint_count(poly); i < count; i++) {
        HcConstraint constraint = hc_poly_constraint(poly, i);
        int slack = hc_row_sign_at(constraint.row, dimension + 1);
        if (slack <= 0)
            add_constraint(&result, hc_row_seal(hc_row_draft(constraint.row, dimension + 1)),
                           slack ? HC_POLY_GT : constraint.relation);
    }
    hc_poly_clear(poly);
    *poly = result;
}

static void lift(HcPoly *poly) {
    size_t column = poly->cone.width;
    HcRows strict = poly->strict;
    poly->strict = (HcRows){0};
    HC_PUSH(strict, hc_row_unit(column, 0, 1));
    add_dimensions(poly, column);
    add_constraint(poly, hc_row_unit(column + 1, column, 1), HC_POLY_GE);
    HC_EACH (row, strict) {
        HcRow *bound = hc_row_draft(*row, column + 1);
        bound->at[column] = -1;
        add_constraint(poly, hc_row_seal(bound), HC_POLY_GE);
    }
    hc_rows_clear(&strict);
}

static void lower(HcPoly *poly) {
    rebuild(poly, hc_poly_dimension(poly) - 1);
}

static bool strict_mentions(const HcPoly *poly, const uint32_t *dimensions, size_t count) {
    HC_EACH (row, poly->strict)
        for (size_t i = 0; i < count; i++)
            if (hc_row_sign_at(*row, dimensions[i] + 1))
                return true;
    return false;
}

void hc_poly_forget(HcPoly *poly, const uint32_t *dimensions, size_t count) {
    if (poly->empty)
        return;
    bool lifted = strict_mentions(poly, dimensions, count);
    if (lifted)
        lift(poly);
    for (size_t i = 0; i < count; i++)
        add_generator(poly, hc_row_unit(poly->cone.width, dimensions[i] + 1, 1), true);
    if (lifted)
        lower(poly);
}

void hc_poly_resize(HcPoly *poly, size_t dimension) {
    HcIndices extra = {0};
    for (size_t i = dimension; i < hc_poly_dimension(poly); i++)
        HC_PUSH(extra, i);
    if (extra.count) {
        hc_poly_forget(poly, extra.items, extra.count);
        rebuild(poly, dimension);
    }
    add_dimensions(poly, dimension);
    free(extra.items);
}

/* Takes generators to their new place: with equation a.x - d * new = 0, scale by d and put a.x in the column. */
static void map_generators(HcRows *rows, const HcRow *equation, size_t column) {
    size_t width = equation->length - 1;
    HC_EACH (row, *rows) {
        HcRow *image = hc_row_draft(*row, width);
        for (size_t i = 0; equation->at[width] != -1 && i < width; i++) {
            fmpz_mul(image->at + i, image->at + i, equation->at + width);
            fmpz_neg(image->at + i, image->at + i);
        }
        hc_row_dot(image->at + column, equation, *row);
        hc_row_replace(row, hc_row_seal(image));
    }
}

/* Eliminates the old value from constraints, and puts the new one in its column. */
static void map_constraints(HcRows *rows, const HcRow *equation, size_t column) {
    size_t width = equation->length - 1;
    HC_EACH (row, *rows) {
        if (!hc_row_sign_at(*row, column))
            continue;
        HcRow *wide = hc_row_combine(equation->at + column, *row, (*row)->at + column, equation);
        if (hc_row_sign_at(equation, column) < 0)
            hc_row_replace(&wide, hc_row_negated(wide));
        HcRow *image = hc_row_draft(wide, width);
        fmpz_set(image->at + column, wide->at + width);
        hc_row_replace(row, hc_row_seal(image));
        hc_row_release(wide);
    }
}

/* An assignment that reads its own dimension is a bijection, which keeps the incidences. */
static void assign_invertible(HcPoly *poly, const HcAssignment *assignment) {
    HcSide *constraints = &poly->cone.sides[HC_CONSTRAINTS], *generators = &poly->cone.sides[HC_GENERATORS];
    size_t column = assignment->dimension + 1;
    map_generators(&generators->linear, assignment->equation, column);
    map_generators(&generators->conic, assignment->equation, column);
    map_constraints(&constraints->linear, assignment->equation, column);
    map_constraints(&constraints->conic, assignment->equation, column);
    map_constraints(&poly->strict, assignment->equation, column);
    hc_meter_charge(poly->cone.meter, 8 * poly->cone.width * (generators->conic.count + poly->cone.width));
}

static bool is_invertible(const HcAssignment *assignment) {
    return hc_row_sign_at(assignment->equation, assignment->dimension + 1);
}

void hc_poly_assign(HcPoly *poly, const HcAssignment *assignments, size_t count) {
    size_t width = poly->cone.width;
    for (size_t i = 0; !poly->empty && i < count; i++) {
        if (is_invertible(assignments + i))
            assign_invertible(poly, assignments + i);
        else
            hc_poly_forget(poly, &assignments[i].dimension, 1);
    }
    for (size_t i = 0; !poly->empty && i < count; i++) {
        if (is_invertible(assignments + i))
            continue;
        HcRow *equality = hc_row_draft(assignments[i].equation, width);
        fmpz_set(equality->at + assignments[i].dimension + 1, assignments[i].equation->at + width);
        add_constraint(poly, hc_row_seal(equality), HC_POLY_EQ);
    }
}

void hc_poly_relate(HcPoly *poly, const HcPoly *relation, const uint32_t *written, size_t count) {
    size_t dimension = hc_poly_dimension(poly);
    hc_poly_resize(poly, 2 * dimension);
    hc_poly_intersect(poly, relation);
    hc_poly_forget(poly, written, count);
    for (size_t i = 0; i < count; i++) {
        HcRow *same = hc_row_new(2 * dimension + 1);
        same->at[written[i] + 1] = 1;
        same->at[dimension + written[i] + 1] = -1;
        add_constraint(poly, hc_row_seal(same), HC_POLY_EQ);
    }
    hc_poly_resize(poly, dimension);
}

/* The first `width` columns of a generator, as a direction. */
static HcRow *direction_of(const HcRow *generator, size_t width) {
    HcRow *ray = hc_row_draft(generator, width);
    fmpz_zero(ray->at);
    return hc_row_seal(ray);
}

static void add_directions(HcPoly *poly, const HcPoly *rates) {
    HC_EACH (line, rates->cone.sides[HC_GENERATORS].linear)
        add_generator(poly, hc_row_share(*line), true);
    HC_EACH (rate, rates->cone.sides[HC_GENERATORS].conic)
        add_generator(poly, direction_of(*rate, rates->cone.width), false);
}

/* Strict constraints that no rate changes cut the same faces afterwards. */
static bool rates_keep_strict(const HcPoly *poly, const HcPoly *rates) {
    bool kept = true;
    HC_EACH (row, poly->strict) {
        HcRow *slope = direction_of(*row, rates->cone.width);
        kept = kept && hc_poly_satisfies(rates, (HcConstraint){slope, HC_POLY_EQ});
        hc_row_release(slope);
    }
    return kept;
}

void hc_poly_elapse(HcPoly *poly, const HcPoly *rates) {
    if (poly->empty)
        return;
    bool lifted = !rates_keep_strict(poly, rates);
    if (lifted)
        lift(poly);
    add_directions(poly, rates);
    if (lifted)
        lower(poly);
}

/* Points that meet every face which is not cut away. */
static HcRows members_of(const HcPoly *poly) {
    HcRows members = {0};
    HcPoly lifted = hc_poly_copy(poly);
    size_t width = poly->cone.width;
    lift(&lifted);
    HC_EACH (point, lifted.cone.sides[HC_GENERATORS].conic)
        if ((*point)->at[0] && hc_row_sign_at(*point, width) > 0)
            HC_PUSH(members, hc_row_seal(hc_row_draft(*point, width)));
    hc_poly_clear(&lifted);
    return members;
}

/* p + r, at height e = 1. */
static HcRow *lifted_sum(const HcRow *point, const HcRow *rate) {
    HcRow *sum = hc_row_new(point->length + 1);
    for (size_t i = 1; i < point->length; i++) {
        fmpz_mul(sum->at + i, point->at + i, rate->at);
        fmpz_addmul(sum->at + i, rate->at + i, point->at);
    }
    fmpz_mul(sum->at, point->at, rate->at);
    fmpz_set(sum->at + point->length, sum->at);
    return hc_row_seal(sum);
}

/* The closure lies at e = 0, and a face of it belongs to the result when it holds a member plus a rate. */
void hc_poly_elapse_strictly(HcPoly *poly, const HcPoly *rates) {
    poly->empty |= rates->empty;
    if (poly->empty)
        return;
    HcRows points = members_of(poly), speeds = members_of(rates);
    size_t column = poly->cone.width;
    hc_poly_close(poly);
    add_directions(poly, rates);
    add_dimensions(poly, column);
    add_constraint(poly, hc_row_unit(column + 1, column, 1), HC_POLY_EQ);
    HC_EACH (point, points)
        for (size_t i = 0; i < speeds.count && !poly->cone.meter->failed; i++)
            add_generator(poly, lifted_sum(*point, speeds.items[i]), false);
    lower(poly);
    hc_rows_clear(&points);
    hc_rows_clear(&speeds);
}

HcPoly hc_poly_mirrored(const HcPoly *poly) {
    HcPoly mirrored = hc_poly_copy(poly);
    HcSide *sides = mirrored.cone.sides;
    HcRows *lists[] = {&sides[0].linear, &sides[0].conic, &sides[1].linear, &sides[1].conic, &mirrored.strict};
    for (size_t i = 0; i < HC_COUNT(lists); i++)
        HC_EACH (row, *lists[i]) {
            hc_row_replace(row, hc_row_negated(*row));
            fmpz_neg((*row)->at, (*row)->at);
        }
    return mirrored;
}
