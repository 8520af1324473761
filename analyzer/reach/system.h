/* A model as a linear hybrid automaton over polyhedra, built as far as a search asks for it.
 *
 * An urgent event with a strict guard fires an infinitesimal time after the boundary. From then on the state is known
 * only up to an infinitesimal, and it is *blurred*: guards, invariants, relations, rates and the region where time may
 * pass are closed in the variables that move, and a rate without a bound may move a variable in no time. That holds
 * every real run, and may hold more. A *place* is a mode, sharp or blurred. */
#ifndef HC_REACH_SYSTEM_H
#define HC_REACH_SYSTEM_H

#include "linear.h"

#include "internal/reach.h"
#include "internal/space.h"

/* How time passes in a place. */
typedef struct {
    const HcTerm *invariant_term, *urgent_term, *rates_term;
    const HcRegion *invariant;
    const HcRegion *cells; /* where the invariant holds and nothing is urgent, or with stepping inputs, can be so */
    const HcPoly *rates;   /* NULL when time cannot pass; an input has the rate 0 */
    bool closed;           /* so is what time reaches: the rates are compact, or the place is blurred */
    bool plain;            /* the rates are compact, and the invariant is the one cell */
    uint32_t side_count;   /* of the mode's blurred places; 0 until it is needed */
} HcLhaDynamics;

/* What an action does to the values. */
typedef struct {
    bool ready;
    const HcTerm *enabled;
    HcIndices written;                /* with the inputs */
    HC_VEC(HcAssignment) assignments; /* when `direct`: all it does, but for freeing the inputs */
    bool direct;
} HcLhaJump;

typedef struct {
    uint32_t action; /* HC_NONE is a change of the inputs, or with `blurs` an infinitesimal wait */
    uint32_t target; /* a state of the space */
    const HcTerm *guard_term;
    const HcRegion *guard;
    bool blurs;
    const HcRegion *closed_relation; /* in place of the action's own, where an infinitesimal may decide that */
} HcLhaEdge;

/* Closing the cells would open a way through an urgent guard such as x == 1. So the cells that touch form a *side*,
 * and a blurred place lets time pass on one side only. Side 0 is the sharp place. */
typedef struct {
    uint32_t state, side;
    HcLhaDynamics *dynamics;
    const HcRegion **targets; /* by goal */
    bool expanded;
    HC_VEC(HcLhaEdge) edges;
} HcLhaPlace;

/* The disjuncts of a target, with those that need each at(): a long list of bad modes then costs little per mode. */
typedef struct {
    HcTerms disjuncts;
    HcTerms atoms;
    uint64_t *needing; /* a row of bits for each atom */
} HcLhaGoal;

typedef struct {
    HcLinear linear;
    const HcReachQuery *query;
    const HcModel *model;
    HcSpace space;
    HcArena arena;
    HcIndices inputs;
    bool *moving; /* by dimension: time or a reset can change it by an infinitesimal */
    bool has_urgency;
    HcLhaGoal *goals;
    HC_VEC(HcLhaJump) jumps;
    HcTuples place_keys, dynamics_keys;
    HC_VEC(HcLhaPlace *) places;
    HC_VEC(HcLhaDynamics *) dynamics;
} HcLhaSystem;

/* refusal.c */
const char *hc_lha_refusal(const HcReachQuery *query);
bool hc_lha_is_linear_predicate(const HcModel *model, const HcTerm *predicate);

/* system.c */
void hc_lha_system_init(HcLhaSystem *system, const HcReachQuery *query);
void hc_lha_system_clear(HcLhaSystem *system);
uint32_t hc_lha_place(HcLhaSystem *system, uint32_t state, uint32_t side);
/* The place, with its edges. */
const HcLhaPlace *hc_lha_expand(HcLhaSystem *system, uint32_t id);
/* The initial values of a start, before the invariant. */
const HcTerm *hc_lha_start_term(HcLhaSystem *system, const HcStart *start);
/* A prepared predicate in a mode. */
const HcTerm *hc_lha_in_mode(HcLhaSystem *system, uint32_t state, const HcTerm *predicate);

/* dynamics.c */
HcLhaDynamics *hc_lha_dynamics(HcLhaSystem *system, uint32_t state, uint32_t side);

uint32_t hc_lha_side_count(HcLhaSystem *system, uint32_t state);
const HcRegion *hc_lha_blurred(HcLhaSystem *system, const HcRegion *region);
/* Closed only where the rates can hold a state an infinitesimal inside it, for more than an instant. */
const HcRegion *hc_lha_blurred_target(HcLhaSystem *system, const HcRegion *target, const HcLhaDynamics *dynamics);
/* The states where time may pass, and leads straight into an urgent `region` whatever the inputs do. */
void hc_lha_add_entering(const HcLhaSystem *system, HcRegion *entering, const HcLhaDynamics *dynamics,
                         const HcRegion *region);

/* inputs.c */
/* Appends a union with its inputs left free. */
void hc_lha_add_freed(const HcLhaSystem *system, HcRegion *freed, const HcRegion *region);
/* Whether some run can leave or enter a cell only by a step in an input. */
bool hc_lha_inputs_must_step(const HcLhaSystem *system, const HcLhaDynamics *dynamics);

/* jump.c */
const HcLhaJump *hc_lha_jump(HcLhaSystem *system, uint32_t action);
/* The resets and the relation of an action, over old and primed names. */
const HcTerm *hc_lha_relation_term(HcLhaSystem *system, uint32_t action);
/* A term with the dimensions that an action writes primed. */
const HcTerm *hc_lha_after(HcLhaSystem *system, uint32_t action, const HcTerm *term);
/* The states from which an action leads into the invariant of its target, whatever its guard says. */
const HcTerm *hc_lha_landing_term(HcLhaSystem *system, HcSuccessor successor);
/* Where an urgent action must happen: it is enabled, and it lands. */
const HcTerm *hc_lha_urgent_term(HcLhaSystem *system, HcSuccessor successor);
/* NULL unless the relation is strict: a new value may then lie an infinitesimal inside it. */
const HcRegion *hc_lha_closed_relation(HcLhaSystem *system, uint32_t action);
const HcRegion *hc_lha_relation(HcLhaSystem *system, const HcLhaEdge *edge);
/* Appends where an edge takes a set, before the invariant of the target. */
void hc_lha_add_images(HcLhaSystem *system, HcRegion *images, const HcPoly *set, const HcLhaEdge *edge);

/* goals.c */
void hc_lha_goal_init(HcLhaSystem *system, HcLhaGoal *goal, const HcTerm *target);
const HcTerm *hc_lha_goal_term(HcLhaSystem *system, const HcLhaGoal *goal, uint32_t state);

static inline size_t hc_lha_dimension(const HcLhaSystem *system) {
    return system->linear.leaves.count;
}

#endif
