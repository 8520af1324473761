/* Numbers the monomials, each known by the sorted list of its symbols, and tabulates their products. */
#include "set.h"

static uint32_t add_product(HcTuples *monomials, uint32_t left, uint32_t right) {
    size_t a_count, b_count, i = 0, j = 0;
    const uint32_t *a = hc_tuples_get(monomials, left, &a_count), *b = hc_tuples_get(monomials, right, &b_count);
    uint32_t merged[HC_MAX_DEGREE] = {0};
    for (size_t k = 0; k < a_count + b_count; k++)
        merged[k] = j == b_count || (i < a_count && a[i] < b[j]) ? a[i++] : b[j++];
    return hc_tuples_add(monomials, merged, a_count + b_count);
}

static bool is_square(const HcTuples *monomials, uint32_t monomial) {
    size_t length;
    const uint32_t *symbols = hc_tuples_get(monomials, monomial, &length);
    for (size_t i = 0; i < length; i += 2)
        if (i + 1 == length || symbols[i] != symbols[i + 1])
            return false;
    return true;
}

void hc_fp_basis_init(HcBasis *basis, size_t symbols, size_t degree) {
    *basis = (HcBasis){.symbols = symbols, .degree = degree, .below = {0, 1, 1 + symbols}};
    HcTuples monomials = {0};
    for (uint32_t i = 0; i <= symbols; i++)
        hc_tuples_add(&monomials, &i, i > 0);
    for (size_t d = 2; d <= degree; d++) {
        for (size_t i = basis->below[d - 1]; i < basis->below[d]; i++)
            for (size_t symbol = 1; symbol <= symbols; symbol++)
                add_product(&monomials, i, symbol);
        basis->below[d + 1] = monomials.count;
    }
    basis->count = monomials.count;
    basis->even = HC_NEW(bool, basis->count);
    for (size_t d = 0; d <= degree; d++)
        for (size_t i = basis->below[d]; i < basis->below[d + 1]; i++) {
            basis->even[i] = is_square(&monomials, i);
            for (size_t j = 0; j < basis->below[degree - d + 1]; j++)
                HC_PUSH(basis->products, add_product(&monomials, i, j));
        }
    hc_tuples_clear(&monomials);
}

void hc_fp_basis_clear(HcBasis *basis) {
    free(basis->even);
    free(basis->products.items);
}
