/* Random polyhedra with strict constraints, held against Z3. An image is compared with its definition both ways: Z3
 * finds no point of the definition outside it, and the two agree on points of its faces, where strictness shows. */
#include "analyzer/reach/linear.h"
#include "internal/decide.h"
#include "tests/support/test.h"

enum { DIMENSION = 3, ROUNDS = 40, SAMPLES = 6 };

typedef struct {
    HcContext *context;
    HcLinear linear;
    uint64_t seed;
    bool large; /* the coefficients do not fit a word */
} Bench;

typedef struct {
    const HcTerm *term;
    HcPoly poly;
} Shape;

static void bench_init(Bench *bench, uint64_t seed) {
    *bench = (Bench){test_context(), .seed = seed};
    const char *text = "var x = 0, y = 0, z = 0; event e; P = e.P; system init.P;";
    hc_lha_linear_init(&bench->linear, test_model(bench->context, "space.hype", text), false);
}

static const HcTerm *both(Bench *bench, const HcTerm *a, const HcTerm *b) {
    return hc_binary(bench->context, HC_OP_AND, a, b);
}

static const HcTerm *unless(Bench *bench, const HcTerm *a, const HcTerm *b) {
    return both(bench, a, hc_unary(bench->context, HC_OP_NOT, b));
}

static bool is_possible(Bench *bench, const HcTerm *predicate) {
    HcStatus status = hc_satisfiable(bench->context, predicate, NULL);
    CHECK(status != HC_UNKNOWN);
    return status == HC_YES;
}

static const HcTerm *random_number(Bench *bench, long range) {
    HcContext *context = bench->context;
    const HcTerm *number = hc_integer(context, (long)test_random(&bench->seed, 2 * range + 1) - range);
    for (int i = 0; bench->large && i < 2; i++)
        number = hc_binary(context, HC_OP_ADD, hc_binary(context, HC_OP_MUL, number, hc_integer(context, 1L << 31)),
                           hc_integer(context, test_random(&bench->seed, 3)));
    return number;
}

static const HcTerm *random_expression(Bench *bench) {
    HcTerms summands = {0};
    HC_PUSH(summands, hc_binary(bench->context, HC_OP_ADD, random_number(bench, 2), hc_integer(bench->context, 1)));
    HC_EACH (leaf, bench->linear.leaves)
        HC_PUSH(summands, hc_binary(bench->context, HC_OP_MUL, random_number(bench, 1), *leaf));
    return hc_apply_all(bench->context, HC_OP_ADD, &summands);
}

/* It may be empty. */
static Shape random_shape(Bench *bench) {
    static const HcOp ops[] = {[HC_POLY_GE] = HC_OP_GE, [HC_POLY_EQ] = HC_OP_EQ, [HC_POLY_GT] = HC_OP_GT};
    Shape shape = {hc_truth(bench->context, true)};
    hc_poly_init_universe(&shape.poly, &bench->linear.meter, DIMENSION);
    for (uint32_t count = 1 + test_random(&bench->seed, 8); count > 0; count--) {
        uint32_t kind = test_random(&bench->seed, 12);
        HcPolyRelation relation = kind == 0 ? HC_POLY_EQ : kind < 5 ? HC_POLY_GT : HC_POLY_GE;
        const HcTerm *expression = random_expression(bench);
        shape.term = both(bench, shape.term,
                          hc_binary(bench->context, ops[relation], expression, hc_integer(bench->context, 0)));
        hc_poly_constrain(&shape.poly, (HcConstraint){hc_lha_row(&bench->linear, expression, HC_LHA_STATES), relation});
    }
    return shape;
}

static Shape nonempty_shape(Bench *bench) {
    Shape shape = random_shape(bench);
    for (; shape.poly.empty; shape = random_shape(bench))
        hc_poly_clear(&shape.poly);
    return shape;
}

static const HcTerm *term_of(Bench *bench, const HcPoly *poly) {
    return hc_lha_poly_term(&bench->linear, poly);
}

/* A point of the closure: a sum of a few generators, so mostly on a face. */
static HcRow *random_point(Bench *bench, const HcPoly *poly) {
    const HcRows *rays = &poly->cone.sides[HC_GENERATORS].conic;
    HcRow *sum = hc_row_new(DIMENSION + 1);
    for (uint32_t count = 0, wanted = 1 + test_random(&bench->seed, 3); count < wanted || !sum->at[0]; count++) {
        const HcRow *ray = rays->items[test_random(&bench->seed, rays->count)];
        for (size_t i = 0; i < ray->length; i++)
            fmpz_add(sum->at + i, sum->at + i, ray->at + i);
    }
    return hc_row_seal(sum);
}

static const HcTerm *with_names(Bench *bench, const HcTerm *term, const HcTerm *const *values) {
    HcMap map = {0};
    for (size_t i = 0; i < DIMENSION; i++)
        hc_map_put(&map, bench->linear.leaves.items[i]->id, values[i]->id);
    term = hc_substitute(bench->context, term, &map);
    hc_map_clear(&map);
    return term;
}

static const HcTerm *primed(Bench *bench, const HcTerm *term) {
    const HcLinear *linear = &bench->linear;
    return with_names(bench, term,
                      (const HcTerm *[]){hc_lha_primed(linear, 0), hc_lha_primed(linear, 1), hc_lha_primed(linear, 2)});
}

/* The image should be the points for which some values of the other names satisfy the definition. Takes it. */
static void check_image(Bench *bench, HcPoly *image, const HcTerm *definition) {
    CHECK_THAT(!is_possible(bench, unless(bench, definition, term_of(bench, image))), "too small: %s",
               hc_term_text(bench->context, definition));
    for (size_t i = 0; i < SAMPLES && !image->empty; i++) {
        HcRow *point = random_point(bench, image);
        const HcTerm *values[DIMENSION];
        for (size_t j = 0; j < DIMENSION; j++)
            values[j] = hc_lha_number(bench->context, point->at + j + 1, point->at);
        CHECK_THAT(hc_poly_has_point(image, point) == is_possible(bench, with_names(bench, definition, values)),
                   "too large: %s", hc_term_text(bench->context, definition));
        hc_row_release(point);
    }
    hc_poly_clear(image);
}

static void for_random_rounds(uint64_t seed, void (*round)(Bench *)) {
    Bench bench;
    bench_init(&bench, seed);
    for (size_t i = 0; i < ROUNDS; i++) {
        bench.large = i % 5 == 4;
        round(&bench);
    }
    hc_lha_linear_clear(&bench.linear);
}

static void decide_round(Bench *bench) {
    Shape a = random_shape(bench), b = random_shape(bench);
    CHECK_INT(a.poly.empty, !is_possible(bench, a.term));
    CHECK_INT(hc_poly_meets(&a.poly, &b.poly), is_possible(bench, both(bench, a.term, b.term)));
    HcPoly closure = hc_poly_copy(&a.poly);
    hc_poly_close(&closure);
    CHECK_INT(hc_poly_contains(&a.poly, &closure),
              !is_possible(bench, unless(bench, term_of(bench, &closure), a.term)));
    hc_poly_intersect(&b.poly, &closure);
    hc_cone_minimize(&b.poly.cone);
    CHECK_INT(hc_poly_contains(&a.poly, &b.poly), !is_possible(bench, unless(bench, term_of(bench, &b.poly), a.term)));
    check_image(bench, &b.poly, both(bench, b.term, term_of(bench, &closure)));
    hc_poly_clear(&closure);
    hc_poly_clear(&a.poly);
}

TEST(emptiness_intersection_and_inclusion_agree_with_z3) {
    for_random_rounds(1, decide_round);
}

static void subtract_round(Bench *bench) {
    Shape a = nonempty_shape(bench), b = nonempty_shape(bench);
    HcRegion rest = {0};
    hc_region_add(&rest, a.poly);
    hc_region_subtract(&rest, &b.poly);
    const HcTerm *got = hc_lha_region_term(&bench->linear, &rest), *expected = unless(bench, a.term, b.term);
    CHECK(!is_possible(bench, unless(bench, got, expected)) && !is_possible(bench, unless(bench, expected, got)));
    hc_region_clear(&rest);
    hc_poly_clear(&b.poly);
}

TEST(differences_agree_with_z3) {
    for_random_rounds(2, subtract_round);
}

static void assign_round(Bench *bench) {
    HcLinear *linear = &bench->linear;
    Shape shape = nonempty_shape(bench);
    uint32_t dimension = test_random(&bench->seed, DIMENSION);
    const HcTerm *value = random_expression(bench), *kept = primed(bench, shape.term);
    for (size_t i = 0; i < DIMENSION; i++)
        if (i != dimension)
            kept = both(bench, kept,
                        hc_binary(bench->context, HC_OP_EQ, linear->leaves.items[i], hc_lha_primed(linear, i)));
    const HcTerm *thrice =
        hc_binary(bench->context, HC_OP_MUL, hc_integer(bench->context, 3), hc_lha_primed(linear, dimension));
    const HcTerm *old_value = primed(bench, hc_binary(bench->context, HC_OP_DIV, value, hc_integer(bench->context, 3)));
    const HcTerm *relation = hc_binary(bench->context, HC_OP_GT, thrice, value);

    HcPoly image = hc_poly_copy(&shape.poly);
    hc_poly_forget(&image, &dimension, 1);
    check_image(bench, &image, kept);

    const HcRow *row = hc_lha_row(linear, hc_subtract(bench->context, value, thrice), HC_LHA_JUMPS);
    HcAssignment assignment = {dimension, hc_row_draft(row, DIMENSION + 2)};
    fmpz_set(assignment.equation->at + DIMENSION + 1, row->at + DIMENSION + 1 + dimension);
    hc_row_seal(assignment.equation);
    image = hc_poly_copy(&shape.poly);
    hc_poly_assign(&image, &assignment, 1);
    check_image(bench, &image,
                both(bench, kept, hc_binary(bench->context, HC_OP_EQ, linear->leaves.items[dimension], old_value)));
    hc_row_release(assignment.equation);

    hc_poly_relate(&shape.poly, hc_lha_region(linear, relation, HC_LHA_JUMPS)->items, &dimension, 1);
    check_image(bench, &shape.poly,
                both(bench, kept, hc_binary(bench->context, HC_OP_GT, linear->leaves.items[dimension], old_value)));
}

TEST(projections_assignments_and_relations_agree_with_z3) {
    for_random_rounds(3, assign_round);
}

/* That (x - x') / d is a rate, for d > 0. */
static const HcTerm *moves_at(Bench *bench, const HcPoly *rates) {
    HcContext *context = bench->context;
    const fmpz one = 1;
    const HcTerm *delay = hc_leaf(context, HC_OP_VARIABLE, hc_symbol(context, "d")), *zero = hc_integer(context, 0);
    const HcTerm *all = hc_binary(context, HC_OP_GT, delay, zero);
    for (size_t i = 0; i < hc_poly_constraint_count(rates); i++) {
        HcConstraint limit = hc_poly_constraint(rates, i);
        HcTerms summands = {0};
        for (size_t j = 0; j < limit.row->length; j++) {
            const HcTerm *factor =
                j ? hc_subtract(context, bench->linear.leaves.items[j - 1], hc_lha_primed(&bench->linear, j - 1))
                  : delay;
            HC_PUSH(summands, hc_binary(context, HC_OP_MUL, hc_lha_number(context, limit.row->at + j, &one), factor));
        }
        HcOp op = limit.relation == HC_POLY_EQ ? HC_OP_EQ : limit.relation == HC_POLY_GT ? HC_OP_GT : HC_OP_GE;
        all = both(bench, all, hc_binary(context, op, hc_apply_all(context, HC_OP_ADD, &summands), zero));
    }
    return all;
}

static void elapse_round(Bench *bench) {
    Shape shape = nonempty_shape(bench), rates = nonempty_shape(bench);
    HcPoly image = hc_poly_copy(&shape.poly), segment, other;
    hc_poly_elapse_strictly(&image, &rates.poly);
    check_image(bench, &image, both(bench, primed(bench, shape.term), moves_at(bench, &rates.poly)));

    HcRow *ends[] = {random_point(bench, &rates.poly), random_point(bench, &rates.poly)};
    hc_poly_init_point(&segment, &bench->linear.meter, ends[0]);
    hc_poly_init_point(&other, &bench->linear.meter, ends[1]);
    hc_poly_convex_hull(&segment, &other);
    CHECK(!segment.strict.count && hc_poly_is_bounded(&segment));
    hc_poly_elapse(&shape.poly, &segment);
    const HcTerm *later = both(bench, primed(bench, shape.term), moves_at(bench, &segment));
    check_image(bench, &shape.poly, hc_binary(bench->context, HC_OP_OR, shape.term, later));
    hc_row_release(ends[0]);
    hc_row_release(ends[1]);
    hc_poly_clear(&segment);
    hc_poly_clear(&other);
    hc_poly_clear(&rates.poly);
}

TEST(time_elapse_agrees_with_z3) {
    for_random_rounds(4, elapse_round);
}

static void hull_round(Bench *bench) {
    Shape a = nonempty_shape(bench), b = nonempty_shape(bench);
    HcPoly hulls[] = {hc_poly_copy(&a.poly), hc_poly_copy(&a.poly), hc_poly_copy(&a.poly)};
    hc_poly_convex_hull(hulls, &b.poly);
    hc_poly_constraint_hull(hulls + 1, &b.poly);
    hc_poly_widen(hulls + 2, &b.poly, &(HcConstraints){0});
    const HcTerm *either = hc_binary(bench->context, HC_OP_OR, a.term, b.term);
    for (size_t i = HC_COUNT(hulls); i-- > 0;) {
        CHECK(!is_possible(bench, unless(bench, either, term_of(bench, hulls + i))));
        CHECK(hc_poly_contains(hulls + i, hulls));
        hc_poly_clear(hulls + i);
    }
    HcRow *point = hc_poly_pick(&a.poly);
    CHECK(hc_poly_has_point(&a.poly, point));
    hc_row_release(point);
    hc_poly_clear(&a.poly);
    hc_poly_clear(&b.poly);
}

TEST(hulls_hold_both_sides_and_the_convex_one_is_least) {
    for_random_rounds(5, hull_round);
}

/* The cross-polytope has 2n vertices and 2^n facets, and is as degenerate as can be. */
TEST(a_cube_and_its_dual_have_the_known_numbers_of_faces) {
    enum { N = 8 };
    HcMeter meter = {0};
    for (HcSideName side = HC_CONSTRAINTS; side <= HC_GENERATORS; side++) {
        HcCone cone, again;
        hc_cone_init(&cone, &meter, N + 1, side);
        hc_cone_init(&again, &meter, N + 1, !side);
        for (size_t i = 0; i < 2 * N; i++) {
            HcRow *row = hc_row_new(N + 1);
            row->at[0] = 1;
            row->at[1 + i / 2] = i % 2 ? 1 : -1;
            hc_cone_add(&cone, side, hc_row_seal(row), false);
            hc_row_release(row);
        }
        CHECK_INT(cone.sides[!side].conic.count, 1 << N);
        HC_EACH (row, cone.sides[!side].conic)
            hc_cone_add(&again, !side, *row, false);
        hc_cone_minimize(&again);
        CHECK_INT(again.sides[side].conic.count, 2 * N);
        CHECK_INT(again.sides[!side].conic.count, 1 << N);
        hc_cone_clear(&cone);
        hc_cone_clear(&again);
    }
    hc_meter_clear(&meter);
}
