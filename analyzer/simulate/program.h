/* A model compiled for simulation.
 *
 * A *cell* is a register that holds state: a variable, the number of components at() a name, or the sign of an atom.
 * A *flow* is a cell that moves with time; all other cells change only at instants. An *atom* is a difference
 * `left - right` whose sign is kept in a cell and updated where it changes. Guards, invariants and every piecewise
 * operator read those signs in place of comparing doubles. So between two instants all functions are smooth, and a
 * sign can be positive while the difference is still 0, which is how a strict guard fires. */
#ifndef HC_SIM_PROGRAM_H
#define HC_SIM_PROGRAM_H

#include "internal/code.h"
#include "internal/simulate.h"

typedef struct {
    HcRoutine routine;
    HcIndices flows; /* to load before it runs */
} HcFormula;

typedef enum { HC_READ_BY_FLOW, HC_READ_BY_ATOM, HC_READ_BY_EVENT, HC_READ_BY_COMPONENT, HC_READ_BY_NONE } HcReadBy;

/* What must be looked at again when a cell or a slot changes. */
typedef struct {
    HcReadBy kind;
    uint32_t index;
} HcDependent;

typedef HC_VEC(HcDependent) HcDependents;

typedef struct {
    HcFormula formula;
    uint32_t left, right; /* registers, after the formula has run */
    HcIndices summands;   /* the same, for the parts of a side that is a sum */
    uint32_t sign;        /* a cell: -1, 0, 1 or NaN */
    bool is_floor;        /* then `right` is a cell, the whole number last met */
    uint32_t block;       /* of the flows that it reads, or HC_NONE if all have closed forms */
    uint32_t solved;      /* a flow in which it is linear, or HC_NONE */
    HcFormula root;       /* the value of that flow at which the atom is 0 */
    int direction;        /* the sign of that flow's coefficient */
    const HcTerm *origin; /* for messages */
} HcAtom;

/* Code that counts while `slot` has `value`, or always if `slot` is HC_NONE. In a closed form, the two registers add
 * to a and b of x' = a x + b. In a block, register i adds to the derivative of member `members[i]`. */
typedef struct {
    uint32_t slot, value;
    HcRoutine routine;
    HcIndices registers, members;
} HcSummands;

typedef HC_VEC(HcSummands) HcSummandList;

typedef struct {
    uint32_t cell;
    uint32_t block;  /* HC_NONE for a closed form */
    uint32_t member; /* its place there */
    uint32_t event;  /* whose integrated rate it is, or HC_NONE for a variable */
    HcSummandList summands;
} HcFlow;

/* Flows that are integrated together, since they or an atom join them. */
typedef struct {
    HcIndices members, atoms;
    HcIndices inputs; /* the closed forms that it reads */
    HcSummandList summands;
} HcBlock;

typedef struct {
    uint32_t variable;
    HcFormula value;
    bool chosen;     /* one solution of a relation, which an assignment or a script overrides */
    bool reads_self; /* so that, if the value stays, the variable has not moved */
    uint32_t term_id;
} HcReset;

typedef struct {
    uint32_t variable, cell;
} HcPrimed;

typedef struct {
    HcRoutine guard;
    HC_VEC(HcReset) resets;
    HC_VEC(HcPrimed) primed;
    HcFormula relation;  /* with room for rounding; only if something is primed */
    const HcTerm *lands; /* where a solution other than the usual one keeps the target's invariant, or NULL */
} HcJumpCode;

typedef struct {
    HcJumpCode jump;
    HcFormula weight, priority, rate;
    /* Where the rate varies along the flow: the flow of its integral, cells for the number of enabled steps and for
     * the threshold, and whether that is reached. */
    uint32_t hazard, ways, threshold;
    HcRoutine due;
    bool has_edge_jumps; /* some edge has a guard, a reset or a relation */
} HcEventCode;

typedef struct {
    HcRoutine invariant, may_flow;
    HcJumpCode *edges;
    HcIndices at_cells;
} HcLocationCode;

struct HcSimProgram {
    const HcModel *model;
    HcArena arena;
    HcCode code;
    HC_VEC(HcFlow) flows;
    HC_VEC(HcAtom) atoms;
    HC_VEC(HcBlock) blocks;
    HcEventCode *events;
    HcLocationCode **locations; /* by component */
    HC_VEC(HcDependents) of_cell;
    HcDependents *of_slot;
    uint32_t *flow_of; /* by variable; HC_NONE if it never flows */
    uint32_t *given;   /* by variable: a cell, 1 while a script's input or derivative is in the next cell; or HC_NONE */
    HcFormula *variables; /* the value of each; an input is a function of the others */
    HcFormula columns;
    HcIndices column_registers;
    HcRoutine watch;
    bool has_conditions; /* some invariant or rate constraint can fail */
    bool needs_trials;   /* an enabled step may prove impossible once it is tried */
    bool is_even;        /* no priorities, and every weight 1 */
};

/* A summand of a derivative, before the flows are sorted into closed forms and blocks. */
typedef struct {
    uint32_t flow, slot, value;
    const HcTerm *term;
} HcRawSummand;

typedef struct {
    HcSimProgram *program;
    const HcModel *model;
    HcContext *context;
    bool failed;
    bool *is_input;           /* by variable: its value is chosen, and not integrated */
    HcIndices *invariants_of; /* by variable: the ids of those that read it */
    bool *may_be_urgent;      /* by event */
    HcMap flow_of_leaf;       /* by term id */
    HcMap chosen;             /* the id of an input or a primed variable, to that of its value */
    HcMap at_cells;           /* by symbol */
    HcTuples atom_keys;
    HcTerms atom_values; /* the sign of each atom, or its floor */
    HcTerms flow_leaves;
    HC_VEC(HcRawSummand) summands;
    uint32_t cell_count;
} HcBuilder;

/* lower.c */
const HcTerm *hc_sim_new_cell(HcBuilder *builder, uint32_t *cell);
uint32_t hc_sim_new_flow(HcBuilder *builder, const HcTerm *leaf, uint32_t event);
/* Puts in parameters and inputs. */
const HcTerm *hc_sim_resolve(HcBuilder *builder, const HcTerm *term);
/* The same, and makes comparisons and piecewise operators read atoms. */
const HcTerm *hc_sim_lower(HcBuilder *builder, const HcTerm *term);
/* Makes `dependent` depend on the cells of a term, and appends its flows. */
void hc_sim_note_reads(HcBuilder *builder, const HcTerm *term, HcDependent dependent, HcIndices *flows);
HcFormula hc_sim_formula(HcBuilder *builder, const HcTerm *term, HcDependent dependent);
void hc_sim_depend(HcSimProgram *program, HcDependents *dependents, HcDependent dependent);
/* Whether term = a * leaf + b, where neither a nor b has the leaf. */
bool hc_sim_split_affine(HcContext *context, const HcTerm *term, const HcTerm *leaf, const HcTerm **a,
                         const HcTerm **b);
bool hc_sim_mentions(const HcTerm *term, const HcTerm *leaf);
#define HC_UNREAD ((HcDependent){HC_READ_BY_NONE, 0})

/* solve.c: fills `values` with a point, as terms over the other names, that satisfies the predicate if any does. On
 * entry they hold what to prefer where there is no midpoint. False unless it is linear in the unknowns. */
bool hc_sim_solve(HcContext *context, const HcTerm *predicate, const HcTerms *unknowns, const HcTerm **values);
/* The midpoint, the one end, or 0. */
const HcTerm *hc_sim_middle(const HcModel *model, HcRange range);

/* jumps.c. A relation prefers values that satisfy `landing`. */
HcJumpCode hc_sim_compile_jump(HcBuilder *builder, const HcJump *jump, uint32_t event, const HcTerm *landing,
                               HcSpan span);
/* Makes a run stop where the values after a jump come to satisfy an invariant. */
void hc_sim_watch_landing(HcBuilder *builder, const HcJumpCode *code);

/* settings.c: hc_sim_start() without the error. */
bool hc_sim_find_start(HcSimStart *start, const HcModel *model, size_t index);

/* free_values.c */
bool hc_sim_is_input(const HcModel *model, size_t variable);
/* Fills `chosen` and `given`. */
void hc_sim_choose_free_values(HcBuilder *builder, bool steerable);
/* A location's invariant or rate constraint, with the values chosen for that location put in. */
const HcTerm *hc_sim_located(HcBuilder *builder, const HcTerm *predicate, size_t component, size_t location);
HcSymbol hc_sim_location_symbol(HcContext *context, size_t component, size_t location);

/* flows.c: the first comes before anything is lowered, and the last after everything is. */
void hc_sim_declare_flows(HcBuilder *builder);
void hc_sim_lower_flows(HcBuilder *builder);
void hc_sim_sort_flows(HcBuilder *builder);

#endif
