/* Labelled transition systems on compact arrays: strong bisimulation, and formulas that tell two states apart. */
#ifndef HC_LTS_H
#define HC_LTS_H

#include "internal/context.h"

typedef struct {
    uint32_t label, target;
} HcArc;

/* The sum of two weights of one label, or HC_NONE when it is zero. Equal weights have equal ids. */
typedef uint32_t HcAddWeights(void *user, uint32_t label, uint32_t a, uint32_t b);

/* Zeroed is empty. An arc costs 8 bytes, and 12 once any has a weight. Refinement is fastest when each state's
 * arcs are sorted by label. Plain arcs match by existence; weighted ones by their total into each class. */
typedef struct {
    HcIndices ends; /* the arcs of state s end at ends[s], and start where those of s - 1 end */
    HC_VEC(HcArc) arcs;
    HcIndices colours; /* by state; related states have one colour. Empty means all alike. */
    HcIndices weights; /* by arc; HC_NONE, or past the end, for a plain arc. A label is always one or the other. */
    HcAddWeights *add;
    void *user;
} HcLts;

static inline uint32_t hc_lts_start(const HcLts *lts, uint32_t state) {
    return state ? lts->ends.items[state - 1] : 0;
}
static inline uint32_t hc_lts_weight(const HcLts *lts, size_t arc) {
    return arc < lts->weights.count ? lts->weights.items[arc] : HC_NONE;
}
static inline uint32_t hc_lts_colour(const HcLts *lts, uint32_t state) {
    return state < lts->colours.count ? lts->colours.items[state] : 0;
}
/* Appends an arc to the state under construction; push `arcs.count` onto `ends` to finish that state. */
void hc_lts_add_arc(HcLts *lts, uint32_t label, uint32_t target, uint32_t weight);
void hc_lts_clear(HcLts *lts);

/* Appends the part of an Aldebaran file that its initial state reaches, that state first. Labels are symbols. */
bool hc_read_aldebaran(HcContext *context, const char *path, HcLts *lts);

typedef struct {
    uint32_t parent, born; /* it split off this block in this round */
    uint32_t size;
} HcBlock;

/* Round 0 separates states by colour and by the labels they offer, and round k + 1 by where in round k's blocks
 * those lead. So two states part in round k exactly when k steps, and no fewer, lead them to a visible difference. */
typedef struct {
    uint32_t *block_of;
    HC_VEC(HcBlock) blocks;
} HcPartition;

typedef struct {
    uint32_t left, right; /* stop once these are apart */
    uint32_t last_round;
} HcRefineGoal;

#define HC_REFINE_FULLY ((HcRefineGoal){0, 0, HC_NONE})

/* O(m log n) expected time. False when the context says stop. Clear the partition either way. */
bool hc_refine(const HcContext *context, const HcLts *lts, HcRefineGoal goal, HcPartition *partition);
void hc_partition_clear(HcPartition *partition);
/* The round in which two states part, or HC_NONE. */
uint32_t hc_parting_round(const HcPartition *partition, uint32_t a, uint32_t b);
uint32_t hc_block_in_round(const HcPartition *partition, uint32_t state, uint32_t round);

/* A node of a Hennessy-Milner formula, made to hold in the state `yes` and fail in `no`. Without a label it is an
 * observation that `yes` has. With one it says that an arc leads to a state where all children hold, or with a
 * weight, that such arcs have exactly that total. */
typedef struct {
    uint32_t yes, no, round;
    uint32_t label, weight;
    bool negated;
    size_t first_child, child_count; /* children are of earlier rounds */
} HcFormulaNode;

/* Node 0 is the root. `trace` leads its two states to those of `last`, a node of round 0. */
typedef struct {
    HC_VEC(HcFormulaNode) nodes;
    HcIndices children;
    HcIndices trace;
    HcFormulaNode last;
    bool branches; /* somewhere on the trace, one side had several answers */
} HcFormula;

/* The two states must be apart. False when the context says stop, or the formula outgrows memory. */
bool hc_distinguish(const HcContext *context, const HcLts *lts, const HcPartition *partition, uint32_t yes, uint32_t no,
                    HcFormula *formula);
void hc_formula_clear(HcFormula *formula);

/* A system to evaluate formulas on, given by functions so that it need not be built. */
typedef struct {
    /* Appends the state's arcs with this label to `found`, whose `ends` stay unused. */
    void (*arcs)(void *user, uint32_t state, uint32_t label, HcLts *found);
    bool (*observes)(void *user, uint32_t state, uint32_t node);
    HcAddWeights *add;
    void *user;
} HcFormulaOracle;

/* Whether the formula holds in `yes` and fails in `no`, and both can follow the trace. It shares nothing with
 * refinement, so it checks that too. */
bool hc_formula_separates(const HcFormula *formula, const HcFormulaOracle *oracle, uint32_t yes, uint32_t no);

/* Appends the text of an observation, or what stands between `<` and `>`. */
typedef void HcFormulaNamer(void *user, HcText *text, uint32_t node);
/* From node `root` down. A subformula that is used twice gets a name, so the text is linear in the nodes. */
void hc_formula_print(const HcFormula *formula, uint32_t root, HcFormulaNamer *name, void *user, HcText *text);

#endif
