/* Polyhedral cones in double description: constraints and generators side by side. The two sides are duals, so one
 * routine intersects with a constraint or takes the hull with a generator. */
#ifndef HC_POLY_CONE_H
#define HC_POLY_CONE_H

#include "row.h"

#include "internal/context.h"

typedef enum { HC_CONSTRAINTS, HC_GENERATORS } HcSideName;

typedef struct {
    HcRows linear; /* equalities, or lines; independent */
    HcRows conic;  /* inequalities, or rays */
} HcSide;

/* Effort, limits and scratch space, shared by the cones of one thread. Zeroed has no limits.
 * Once `failed` is set, cones stay safe to use and to clear, but those changed since then mean nothing. */
typedef struct {
    const HcContext *context; /* polled for a stop; may be NULL */
    uint64_t work;            /* about one for each product of machine words; the same on every run */
    uint64_t max_work, next_poll;
    size_t max_rows;
    bool failed;
    HC_VEC(fmpz) products;
    HcIndices above, below, counts;
    HC_VEC(uint64_t) bits;
} HcMeter;

/* A matrix of bits. */
typedef struct {
    uint64_t *words;
    size_t stride, capacity; /* in words */
} HcIncidence;

typedef struct {
    HcMeter *meter;
    size_t width;
    HcSide sides[2];
    HcSideName growing; /* the side last added to; the other one is always minimal */
    bool minimal;       /* so is this one */
    /* For each conic row of the other side, the conic rows of the growing side whose product with it is 0. */
    HcIncidence incidence;
} HcCone;

void hc_meter_clear(HcMeter *meter);
/* Counts work; false once the meter has failed. */
bool hc_meter_charge(HcMeter *meter, uint64_t work);

/* With no rows on the given side: the whole space for HC_CONSTRAINTS, the origin for HC_GENERATORS. */
void hc_cone_init(HcCone *cone, HcMeter *meter, size_t width, HcSideName side);
void hc_cone_copy(HcCone *copy, const HcCone *cone);
void hc_cone_clear(HcCone *cone);
/* Shares the row if it is needed. Returns whether the cone changed. */
bool hc_cone_add(HcCone *cone, HcSideName side, HcRow *row, bool linear);
void hc_cone_minimize(HcCone *cone);
/* Minimises, and makes `side` the growing one. */
void hc_cone_turn(HcCone *cone, HcSideName side);

static inline uint64_t *hc_incidence_row(const HcIncidence *matrix, size_t row) {
    return matrix->words + row * matrix->stride;
}

static inline bool hc_bits_within(const uint64_t *part, const uint64_t *whole, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (part[i] & ~whole[i])
            return false;
    return true;
}

/* The builtin is a library call unless the build assumes a newer processor. */
static inline uint32_t hc_bits_in(uint64_t word) {
    word -= (word >> 1) & 0x5555555555555555;
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
    return (((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
}

static inline uint32_t hc_bits_shared(const uint64_t *a, const uint64_t *b, size_t words) {
    uint32_t count = 0;
    for (size_t i = 0; i < words; i++)
        count += hc_bits_in(a[i] & b[i]);
    return count;
}

#endif
