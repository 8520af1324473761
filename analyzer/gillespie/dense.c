/* The direct method for small mass-action networks, without a branch that depends on which action fires.
 *
 * Idea: each rate is a constant times up to three affine forms of the state, and a firing adds a constant to each form.
 * So the kernel keeps the forms of all actions in vectors, and never looks at the state: a step is a vector addition,
 * products, partial sums and a comparison. Action a sits in lane a / rows of row a % rows, so that most of the partial
 * sums run down the rows.
 * Invariant: the forms are whole numbers, hence exact. Every processor does the same operations in the same order.
 * Cost: linear in the actions, of which there are at most 32. */
#include "program.h"

enum { WIDTH = 4, MAX_ROWS = HC_DENSE_ACTIONS / WIDTH };

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef int64_t Mask __attribute__((vector_size(WIDTH * sizeof(int64_t))));

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")
#define ROW(array, row) (*(Vector *)&(array)[WIDTH * (row)])

static size_t place_of(size_t action, size_t rows) {
    return action % rows * WIDTH + action / rows;
}

static double dot(const HcAffine *factor, const HcChanges *changes) {
    double sum = 0;
    HC_EACH (term, factor->terms)
        HC_EACH (change, *changes)
            sum += term->target == change->target ? term->amount * change->amount : 0;
    return sum;
}

static void place_action(HcDense *dense, const HcGillespieProgram *program, size_t action) {
    const HcProduct *product = program->actions.items[action].product;
    size_t place = place_of(action, dense->rows);
    dense->coefficients[place] = product->coefficient;
    dense->factor_count = HC_MAX(dense->factor_count, product->count);
    for (size_t f = 0; f < HC_MAX_FACTORS; f++) {
        const HcAffine *factor = f < product->count ? &product->factors[f] : &(HcAffine){.offset = 1};
        dense->start.values[f][place] = factor->offset;
        HC_EACH (term, factor->terms)
            dense->start.values[f][place] += term->amount * program->start[term->target];
        for (size_t fired = 0; fired < program->actions.count; fired++)
            dense->steps[fired].values[f][place] = dot(factor, &program->actions.items[fired].changes);
    }
}

HcDense *hc_gillespie_dense_new(HcGillespieProgram *program) {
    size_t count = program->actions.count;
    if (count > HC_DENSE_ACTIONS)
        return NULL;
    HC_EACH (action, program->actions) {
        if (!action->product || action->assignments.count)
            return NULL;
        HC_EACH (change, action->changes)
            if (!hc_gillespie_is_whole(change->amount) || !hc_gillespie_is_whole(program->start[change->target]))
                return NULL; /* or adding up a batch at once would round differently */
    }
    HcDense *dense = HC_ARENA_NEW(&program->arena, HcDense, 1);
    dense->rows = count > 4 * WIDTH ? MAX_ROWS : count ? (count - 1) / WIDTH + 1 : 1;
    for (size_t i = 0; i < count; i++)
        place_action(dense, program, i);
    return dense;
}

/* How many of the ends are at or below the point, which is the same in all lanes. */
typedef size_t Counter(const Vector *ends, const Vector *point, size_t rows);

static inline size_t count_anywhere(const Vector *ends, const Vector *point, size_t rows) {
    size_t count = 0;
    UNROLLED for (size_t row = 0; row < rows; row++) {
        UNROLLED for (size_t lane = 0; lane < WIDTH; lane++) {
            count += ends[row][lane] <= (*point)[0];
        }
    }
    return count;
}

/* The action in whose stretch of [0, total) the point `uniform * total` lies. `sums` runs down the rows. */
INLINE size_t select_action(Vector *sums, size_t rows, double uniform, double *total, Counter *count) {
    Vector lanes = sums[rows - 1], swapped = __builtin_shufflevector(lanes, lanes, 1, 0, 3, 2), zero = {0};
    Vector pairs = lanes + swapped, others = __builtin_shufflevector(pairs, pairs, 2, 3, 0, 1), all = pairs + others;
    Vector neighbour = __builtin_shufflevector(zero, swapped, 0, 5, 2, 7);
    Vector half = __builtin_shufflevector(zero, others, 0, 1, 6, 7), point = all * uniform;
    UNROLLED for (size_t row = 0; row < rows; row++) {
        sums[row] = sums[row] + neighbour + half;
    }
    *total = all[0];
    return count(sums, &point, rows);
}

/* The factors of all actions, as local variables that the compiler can keep in registers. */
typedef struct {
    Vector values[HC_MAX_FACTORS][MAX_ROWS];
} Factors;

/* False when some rate is negative. */
INLINE bool compute_rates(const HcDense *dense, const Factors *factors, double *rates, Vector *sums, size_t rows,
                          size_t factor_count) {
    Mask negative = {0};
    Vector previous = {0};
    UNROLLED for (size_t row = 0; row < rows; row++) {
        Vector rest = factors->values[1][row];
        if (factor_count > 2)
            rest *= factors->values[2][row];
        Vector rate = ROW(dense->coefficients, row) * factors->values[0][row] * rest;
        negative |= rate < 0;
        ROW(rates, row) = sums[row] = rate;
        if (row % 2) /* in pairs, for a shorter chain of additions */
            sums[row] += previous;
        if (row >= 2)
            sums[row] += sums[(row & ~1U) - 1];
        previous = rate;
    }
    negative |= __builtin_shufflevector(negative, negative, 2, 3, 0, 1);
    return !(negative[0] | negative[1]);
}

INLINE void add_lanes(Factors *factors, const HcLanes *lanes, size_t rows, size_t factor_count) {
    UNROLLED for (size_t f = 0; f < factor_count; f++) {
        UNROLLED for (size_t row = 0; row < rows; row++) {
            factors->values[f][row] += ROW(lanes->values[f], row);
        }
    }
}

INLINE void store_lanes(HcLanes *lanes, const Factors *factors, size_t rows, size_t factor_count) {
    UNROLLED for (size_t f = 0; f < factor_count; f++) {
        UNROLLED for (size_t row = 0; row < rows; row++) {
            ROW(lanes->values[f], row) = factors->values[f][row];
        }
    }
}

INLINE HcDrawEnd draw(const HcDense *dense, HcDenseRun *run, const HcDraws *draws, double until, size_t rows,
                      size_t factor_count, Counter *counter) {
    Factors factors = {0};
    HcDrawEnd end = HC_DRAW_MORE;
    size_t count = 0;
    double time = run->time;
    add_lanes(&factors, &run->lanes, rows, factor_count);
    for (size_t i = 0, batch = draws->count; i < batch; i++) {
        double rates[HC_DENSE_ACTIONS], total;
        Vector sums[MAX_ROWS];
        bool valid = compute_rates(dense, &factors, rates, sums, rows, factor_count);
        size_t action = select_action(sums, rows, draws->uniforms[i], &total, counter);
        double next = time + draws->waits[i] / total;
        if (!valid || !(total > 0 && total < INFINITY && next <= until)) {
            end = valid && total < INFINITY ? HC_DRAW_OVER : HC_DRAW_BAD_RATE;
            break;
        }
        if (action >= rows * WIDTH || rates[place_of(action, rows)] == 0) /* rounding, about once in 10^16 draws */
            continue;
        add_lanes(&factors, &dense->steps[action], rows, factor_count);
        run->times[count] = time = next;
        run->actions[count++] = action;
    }
    store_lanes(&run->lanes, &factors, rows, factor_count);
    run->time = time;
    run->count = count;
    return end;
}

/* Constant sizes let the compiler unroll each case. */
INLINE HcDrawEnd draw_rows(const HcDense *dense, HcDenseRun *run, const HcDraws *draws, double until, size_t rows,
                           Counter *counter) {
    return dense->factor_count > 2 ? draw(dense, run, draws, until, rows, 3, counter)
                                   : draw(dense, run, draws, until, rows, 2, counter);
}

INLINE HcDrawEnd draw_sized(const HcDense *dense, HcDenseRun *run, const HcDraws *draws, double until,
                            Counter *counter) {
    switch (dense->rows) {
    case 1: return draw_rows(dense, run, draws, until, 1, counter);
    case 2: return draw_rows(dense, run, draws, until, 2, counter);
    case 3: return draw_rows(dense, run, draws, until, 3, counter);
    case 4: return draw_rows(dense, run, draws, until, 4, counter);
    default: return draw_rows(dense, run, draws, until, MAX_ROWS, counter);
    }
}

#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2,popcnt")))

AVX2 static inline size_t count_avx2(const Vector *ends, const Vector *point, size_t rows) {
    size_t count = 0;
    UNROLLED for (size_t row = 0; row < rows; row++) {
        count += __builtin_popcount(__builtin_ia32_movmskpd256((Vector)(ends[row] <= *point)));
    }
    return count;
}

AVX2 static HcDrawEnd draw_avx2(const HcDense *dense, HcDenseRun *run, const HcDraws *draws, double until) {
    return draw_sized(dense, run, draws, until, count_avx2);
}
#endif

HcDrawEnd hc_gillespie_dense_draw(const HcDense *dense, HcDenseRun *run, const HcDraws *draws, double until) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return draw_avx2(dense, run, draws, until);
#endif
    return draw_sized(dense, run, draws, until, count_anywhere);
}
