/* Shadows of polyhedra on the two axes of a plot. What is unbounded is cut off at the edge of a view. */
#include "search.h"

#include <math.h>

enum { MAX_POLYGONS = 20000, MAX_BAD_POLYGONS = 256 };

typedef struct {
    uint32_t dimensions[2];
    double low[2], high[2];
} View;

static View empty_view(const HcLinear *linear, const HcReachQuery *query) {
    View view = {{query->axes[0], query->axes[1]}, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t axis = 0; axis < 2; axis++)
        view.dimensions[axis] = query->axes[axis] == HC_REACH_TIME ? linear->time : query->axes[axis];
    return view;
}

static void include(View *view, HcPoint point) {
    const double at[] = {point.x, point.y};
    for (size_t axis = 0; axis < 2 && isfinite(point.x) && isfinite(point.y); axis++) {
        view->low[axis] = fmin(view->low[axis], at[axis]);
        view->high[axis] = fmax(view->high[axis], at[axis]);
    }
}

static View with_margin(View view, double share) {
    for (size_t axis = 0; axis < 2; axis++) {
        double extent = view.high[axis] - view.low[axis];
        double margin = share * (extent > 0 ? extent : fmax(1, fabs(view.low[axis])));
        view.low[axis] -= margin;
        view.high[axis] += margin;
    }
    return view;
}

static double coordinate(const HcRow *point, size_t dimension) {
    fmpq value = {0, 1};
    if (hc_row_sign_at(point, dimension + 1))
        fmpq_set_fmpz_frac(&value, point->at + dimension + 1, point->at);
    double rounded = fmpq_get_d(&value);
    fmpq_clear(&value);
    return rounded;
}

static HcPoint shadow_of(const HcRow *point, const View *view) {
    return (HcPoint){coordinate(point, view->dimensions[0]), coordinate(point, view->dimensions[1])};
}

/* Keeps sign * (x - limit) >= 0. */
static void cut(HcPoly *poly, size_t dimension, double limit, int sign) {
    if (!isfinite(limit))
        return;
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, -sign * limit);
    HcRow *row = hc_row_new(poly->cone.width);
    fmpz_set_mpz(row->at, mpq_numref(exact));
    fmpz_set_mpz(row->at + dimension + 1, mpq_denref(exact));
    fmpz_mul_si(row->at + dimension + 1, row->at + dimension + 1, sign);
    hc_poly_constrain(poly, (HcConstraint){hc_row_seal(row), HC_POLY_GE});
    hc_row_release(row);
    mpq_clear(exact);
}

typedef struct {
    HcPoint point;
    double angle;
} Corner;

static int by_angle(const void *a, const void *b) {
    return (((const Corner *)a)->angle > ((const Corner *)b)->angle) -
           (((const Corner *)a)->angle < ((const Corner *)b)->angle);
}

static HcReachPolygon polygon_of(HcArena *arena, const HcPoly *poly, const View *view) {
    HcPoly shadow = hc_poly_copy(poly);
    hc_poly_close(&shadow);
    for (uint32_t i = 0; i < hc_poly_dimension(poly); i++)
        if (i != view->dimensions[0] && i != view->dimensions[1])
            hc_poly_forget(&shadow, &i, 1);
    for (size_t axis = 0; axis < 2; axis++) {
        cut(&shadow, view->dimensions[axis], view->low[axis], 1);
        cut(&shadow, view->dimensions[axis], view->high[axis], -1);
    }
    hc_cone_minimize(&shadow.cone);
    HC_VEC(Corner) corners = {0};
    HcPoint sum = {0, 0};
    HC_EACH (ray, shadow.cone.sides[HC_GENERATORS].conic)
        if (!shadow.empty && (*ray)->at[0]) {
            HcPoint point = shadow_of(*ray, view);
            sum = (HcPoint){sum.x + point.x, sum.y + point.y};
            HC_PUSH(corners, {point});
        }
    HC_EACH (corner, corners)
        corner->angle = atan2(corner->point.y - sum.y / corners.count, corner->point.x - sum.x / corners.count);
    hc_sort(corners.items, corners.count, sizeof(Corner), by_angle);
    HcReachPolygon polygon = {0};
    HC_EACH (corner, corners)
        HC_ARENA_PUSH(arena, polygon, corner->point);
    free(corners.items);
    hc_poly_clear(&shadow);
    return polygon;
}

static void include_runs(View *view, const HcReachResult *result) {
    const uint32_t *axes = result->query.axes;
    for (size_t goal = 0; goal < result->query.goals.count; goal++)
        HC_EACH (state, result->outcomes[goal].run.states)
            include(view, (HcPoint){(axes[0] == HC_REACH_TIME ? state->time : state->values[axes[0]]).value,
                                    (axes[1] == HC_REACH_TIME ? state->time : state->values[axes[1]]).value});
}

void hc_lha_add_polygons(HcLhaSearch *search, HcReachResult *result) {
    View view = empty_view(&search->system->linear, &result->query);
    include_runs(&view, result);
    HC_EACH (node, search->nodes)
        HC_EACH (ray, (*node)->set.cone.sides[HC_GENERATORS].conic)
            if (!(*node)->covered && (*ray)->at[0])
                include(&view, shadow_of(*ray, &view));
    view = with_margin(view, 0.5);
    HC_EACH (node, search->nodes) {
        if (result->polygons.count == MAX_POLYGONS) {
            HC_ARENA_PUSH(&result->arena, result->notes,
                          hc_arena_format(&result->arena, "The plot shows the first %d polyhedra only.", MAX_POLYGONS));
            break;
        }
        if (!(*node)->covered)
            HC_ARENA_PUSH(&result->arena, result->polygons, polygon_of(&result->arena, &(*node)->set, &view));
    }
}

/* The linear targets of the `always` goals, in the modes that may occur. */
static HcTerms bad_terms(const HcReachResult *result) {
    const HcModel *model = result->query.model;
    HcTerms terms = {0};
    HcMap seen = {0};
    HC_EACH (goal, result->query.goals) {
        if (!goal->always || !hc_lha_is_linear_predicate(model, goal->target))
            continue;
        bool by_mode = goal->target->has & HC_HAS_AT;
        for (size_t i = 0; i < (by_mode ? result->modes.count : 1); i++) {
            const HcTerm *term =
                by_mode ? hc_mode_predicate(model, result->modes.items[i].slots, goal->target) : goal->target;
            if (hc_map_get(&seen, term->id) == HC_NONE && term->op != HC_OP_TRUE)
                HC_PUSH(terms, hc_lha_prepare(model, term));
            hc_map_put(&seen, term->id, 0);
        }
    }
    hc_map_clear(&seen);
    return terms;
}

void hc_reach_add_bad_polygons(HcReachResult *result) {
    static const double margins[] = {0.1, 0.5, 2};
    HcLinear linear;
    hc_lha_linear_init(&linear, result->query.model, true);
    HcTerms terms = bad_terms(result);
    View view = empty_view(&linear, &result->query);
    include_runs(&view, result);
    HC_EACH (polygon, result->polygons)
        HC_EACH (point, *polygon)
            include(&view, *point);
    for (size_t i = 0; i < HC_COUNT(margins) && !result->bad_polygons.count && view.low[0] <= view.high[0]; i++) {
        View wider = with_margin(view, margins[i]);
        HC_EACH (term, terms)
            HC_EACH (piece, *hc_lha_region(&linear, *term, HC_LHA_STATES)) {
                HcReachPolygon polygon = polygon_of(&result->arena, piece, &wider);
                if (polygon.count && result->bad_polygons.count < MAX_BAD_POLYGONS)
                    HC_ARENA_PUSH(&result->arena, result->bad_polygons, polygon);
            }
    }
    free(terms.items);
    hc_lha_linear_clear(&linear);
}
