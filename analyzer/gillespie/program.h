/* The compiled chain, and the two ways of drawing its firings. All state is in the registers of code.h: the variables,
 * and for each state of an agent a register that is 1 while the agent is there, and 0 otherwise. */
#ifndef HC_GILLESPIE_PROGRAM_H
#define HC_GILLESPIE_PROGRAM_H

#include "draws.h"

#include "internal/code.h"
#include "internal/gillespie.h"

#include <math.h>

enum { HC_MAX_FACTORS = 3, HC_DENSE_ACTIONS = 32, HC_TREE_FANOUT = 8 };

typedef struct {
    uint32_t target;
    double amount;
} HcChange;

typedef HC_VEC(HcChange) HcChanges;

/* `offset` plus the sum of amount * register; all of them are whole numbers. */
typedef struct {
    double offset;
    HcChanges terms;
} HcAffine;

/* A rate that needs no guard, and is `coefficient` times the factors. */
typedef struct {
    double coefficient;
    size_t count;
    HcAffine factors[HC_MAX_FACTORS];
} HcProduct;

typedef struct {
    uint32_t target;
    HcRoutine value;
} HcAssignment;

typedef struct {
    uint32_t event;
    uint32_t state; /* the register of its source, or one that is always 1 */
    HcRoutine guard, rate;
    const HcProduct *product; /* NULL when the rate has no such form */
    HcChanges changes;
    HC_VEC(HcAssignment) assignments; /* the updates that add no constant */
} HcFiring;

/* Where `plain`, the rate is `coefficient` times three registers. Kept apart from HcFiring, to fill few cache lines. */
typedef struct {
    double coefficient;
    uint32_t factors[HC_MAX_FACTORS];
    bool plain;
} HcMassAction;

/* The factors of all actions, in the lanes of the dense kernel. */
typedef struct {
    double values[HC_MAX_FACTORS + 1][HC_DENSE_ACTIONS]; /* one spare, for a size that is a power of 2 */
} HcLanes;

typedef struct {
    size_t rows, factor_count;
    double coefficients[HC_DENSE_ACTIONS];
    HcLanes start, steps[HC_DENSE_ACTIONS]; /* what each action adds */
} HcDense;

struct HcGillespieProgram {
    const HcModel *model;
    HcArena arena;
    HcCode code;
    double *start; /* the registers */
    uint32_t one;  /* a register that holds 1 */
    HC_VEC(HcFiring) actions;
    size_t most_assignments;
    HcChanges slopes;
    HcRoutine columns, watch;
    uint32_t *column_registers;
    size_t column_count;
    bool watched;
    HcZiggurat ziggurat;
    HcDense *dense;            /* NULL unless that kernel applies */
    HcMassAction *mass_action; /* by action */
    HcIndices *readers;        /* by register: the actions whose rate or guard reads it */
};

static inline bool hc_gillespie_is_whole(double value) {
    return value == floor(value) && fabs(value) < 0x1p53;
}

/* product.c: NULL unless the ground rate, times `state`, is a product of whole affine forms. */
const HcProduct *hc_gillespie_product(HcGillespieProgram *program, const HcTerm *rate, uint32_t state);
/* Gives linear comparisons whole coefficients: populations meet bounds exactly, and 0.1 * 3 <= 0.3 fails in doubles. */
const HcTerm *hc_gillespie_whole_comparisons(HcContext *context, const HcTerm *term);

/* Why no further firing was drawn. */
typedef enum { HC_DRAW_MORE, HC_DRAW_OVER, HC_DRAW_BAD_RATE } HcDrawEnd;

/* dense.c. It runs ahead of the registers, and logs a batch of firings. */
typedef struct {
    HcLanes lanes;
    double time;
    size_t count;
    double times[HC_MAX_DRAWS];
    uint8_t actions[HC_MAX_DRAWS];
} HcDenseRun;

/* NULL when the chain does not fit. */
HcDense *hc_gillespie_dense_new(HcGillespieProgram *program);
/* Logs the firings that a batch of draws gives, no later than `until`. */
HcDrawEnd hc_gillespie_dense_draw(const HcDense *dense, HcDenseRun *run, const HcDraws *draws, double until);

/* tree.c. Node n has the children n * HC_TREE_FANOUT + 0, 1, ...; node 1 is the root, and holds the total. */
typedef struct {
    double *sums;
    size_t leaves; /* the node of action 0 */
    bool *stale;
    uint32_t *queue;
    bool bad; /* some rate is negative or no number */
} HcRateTree;

void hc_gillespie_tree_init(HcRateTree *tree, size_t action_count);
void hc_gillespie_tree_clear(HcRateTree *tree);
/* Computes all rates, or those that the firing of an action can have changed. */
void hc_gillespie_tree_fill(HcRateTree *tree, const HcGillespieProgram *program, double *registers);
void hc_gillespie_tree_refresh(HcRateTree *tree, const HcGillespieProgram *program, double *registers, size_t fired);
/* The action in whose stretch of [0, total) the point `uniform * total` lies. HC_NONE when rounding leads to one whose
 * rate is 0, about once in 10^16 draws. */
uint32_t hc_gillespie_tree_select(const HcRateTree *tree, double uniform);
/* The rate of an action now: 0 when it is disabled. */
double hc_gillespie_rate(const HcGillespieProgram *program, size_t action, double *registers);

#endif
