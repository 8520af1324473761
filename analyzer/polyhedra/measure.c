/* Bounds and points of a polyhedron, read off its generators. */
#include "polyhedron.h"

#include <float.h>
#include <math.h>

static bool fraction_is_less(const fmpz_t a, const fmpz_t a_under, const fmpz_t b, const fmpz_t b_under) {
    return _fmpq_cmp(a, a_under, b, b_under) < 0;
}

bool hc_poly_minimum(fmpq_t minimum, const HcPoly *poly, const HcRow *row) {
    const HcSide *generators = &poly->cone.sides[HC_GENERATORS];
    HC_EACH (line, generators->linear)
        if (hc_row_dot_sign(row, *line))
            return false;
    fmpz product = 0;
    bool found = false, bounded = true;
    for (size_t i = 0; bounded && i < generators->conic.count; i++) {
        const HcRow *ray = generators->conic.items[i];
        hc_row_dot(&product, row, ray);
        if (!ray->at[0]) {
            bounded = hc_poly_sign(&product) >= 0;
        } else if (!found || fraction_is_less(&product, ray->at, fmpq_numref(minimum), fmpq_denref(minimum))) {
            fmpz_set(fmpq_numref(minimum), &product);
            fmpz_set(fmpq_denref(minimum), ray->at);
            found = true;
        }
    }
    poly->cone.meter->work += generators->conic.count * (16 + row->length);
    fmpz_clear(&product);
    fmpq_canonicalise(minimum);
    return found && bounded;
}

/* Correctly rounded to a double, and then to a float: the same monotone function for small and large rows. */
static float coordinate(const HcRow *point, size_t column) {
    double value;
    if (point->bits <= DBL_MANT_DIG) {
        value = (double)point->at[column] / (double)point->at[0];
    } else {
        mpq_t exact;
        mpq_init(exact);
        fmpz_get_mpz(mpq_numref(exact), point->at + column);
        fmpz_get_mpz(mpq_denref(exact), point->at);
        mpq_canonicalize(exact);
        value = hc_number_to_double(exact, HC_ROUND_NEAREST);
        mpq_clear(exact);
    }
    return (float)HC_MAX(-FLT_MAX, HC_MIN(value, FLT_MAX));
}

void hc_poly_box(const HcPoly *poly, float *box) {
    const HcSide *generators = &poly->cone.sides[HC_GENERATORS];
    size_t dimension = hc_poly_dimension(poly);
    for (size_t i = 0; i < 2 * dimension; i++)
        box[i] = INFINITY;
    HC_EACH (line, generators->linear)
        for (size_t i = 0; i < dimension; i++)
            if (hc_row_sign_at(*line, i + 1))
                box[2 * i] = box[2 * i + 1] = -INFINITY;
    HC_EACH (ray, generators->conic)
        for (size_t i = 0; i < dimension; i++) {
            int sign = hc_row_sign_at(*ray, i + 1);
            if ((*ray)->at[0]) {
                float value = sign ? coordinate(*ray, i + 1) : 0;
                box[2 * i] = HC_MIN(box[2 * i], value);
                box[2 * i + 1] = HC_MIN(box[2 * i + 1], -value);
            } else if (sign) {
                box[2 * i + (sign > 0)] = -INFINITY;
            }
        }
    poly->cone.meter->work += 4 * dimension * generators->conic.count;
}

HcRow *hc_poly_pick_inner(const HcPoly *poly) {
    HcRow *sum = hc_row_new(poly->cone.width);
    HC_EACH (ray, poly->cone.sides[HC_GENERATORS].conic)
        for (size_t i = 0; i < (*ray)->length; i++)
            fmpz_add(sum->at + i, sum->at + i, (*ray)->at + i);
    return hc_row_seal(sum);
}

HcRow *hc_poly_pick(const HcPoly *poly) {
    const HcRows *rays = &poly->cone.sides[HC_GENERATORS].conic;
    const HcRow *simplest = NULL;
    HC_EACH (ray, *rays)
        if ((*ray)->at[0] && (!simplest || (*ray)->bits < simplest->bits) && hc_poly_has_point(poly, *ray))
            simplest = *ray;
    return simplest ? hc_row_seal(hc_row_draft(simplest, poly->cone.width)) : hc_poly_pick_inner(poly);
}
