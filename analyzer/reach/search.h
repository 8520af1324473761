/* The search over polyhedra, and what is made of its outcome. */
#ifndef HC_REACH_SEARCH_H
#define HC_REACH_SEARCH_H

#include "system.h"

/* How the sets that enter one place are kept. */
typedef enum {
    HC_LHA_EXACT,           /* each on its own */
    HC_LHA_CONVEX_HULL,     /* as one */
    HC_LHA_CONSTRAINT_HULL, /* as one, with few faces */
    HC_LHA_INVARIANTS,      /* as the whole invariant */
} HcLhaJoin;

typedef struct {
    HcLhaJoin join;
    uint32_t delay; /* the rounds of a loop that are followed before widening */
    uint32_t apart; /* the first so many sets of each place are not joined */
} HcLhaPrecision;

/* Where a set came from. */
typedef struct {
    uint32_t parent; /* HC_NONE at a start */
    uint32_t edge;   /* of the parent's place; HC_NONE when time just went on; at a start, its index */
} HcLhaOrigin;

typedef struct {
    HcPoly set;
    uint32_t place;
    HcLhaOrigin origin;
    uint32_t from, through; /* time passed from the one cell through the other; HC_NONE when it did not */
    bool covered;           /* by a later node */
} HcLhaNode;

/* What a search knows of a place. */
typedef struct {
    HcIndices nodes;     /* those not covered */
    HC_VEC(float) boxes; /* of those */
    HcPoly hull;         /* of all that entered, unless the search is exact */
    uint32_t rank;       /* in the order of first entry, from 1; 0 before */
    uint32_t entries, rounds;
    bool pending; /* time has yet to pass from the hull */
} HcLhaVisit;

typedef struct {
    uint32_t goal, node;
} HcLhaHit;

typedef struct {
    HcLhaSystem *system;
    HcLhaPrecision precision;
    HC_VEC(HcLhaNode *) nodes;
    size_t expanded; /* the nodes before this one are */
    HC_VEC(HcLhaVisit *) visits;
    HcIndices pending; /* places */
    size_t pending_done;
    HcConstraints thresholds;
    uint32_t visit_count;
    size_t starts_done;
    HcOccurrence *events;  /* HC_REACH_OCCURS for those that an exact search fired from a sharp place at once */
    bool *met;             /* by goal */
    HC_VEC(HcLhaHit) hits; /* of an exact search, for the caller to empty */
    uint64_t bytes;        /* roughly */
    bool blurred;          /* it has been in such a place */
    bool complete, failed; /* a fixed point; the meter failed, and the sets from then on are missing */
} HcLhaSearch;

/* search.c */
HcLhaSearch *hc_lha_search_new(HcLhaSystem *system, HcLhaPrecision precision);
void hc_lha_search_free(HcLhaSearch *search);
/* Takes up one start, node or hull, or finds that there is none left. */
void hc_lha_search_step(HcLhaSearch *search);
/* NULL for a place that it has not entered. */
const HcLhaVisit *hc_lha_visit(const HcLhaSearch *search, uint32_t place);

/* store.c */
HcLhaVisit *hc_lha_enter(HcLhaSearch *search, uint32_t place);
bool hc_lha_is_covered(HcLhaSearch *search, uint32_t place, const HcPoly *set);
/* Takes the set, and keeps it unless a node holds it. */
void hc_lha_store(HcLhaSearch *search, HcLhaNode node);

/* flow.c */
/* Stores what time makes of the set of `entry`, and that set. Takes it. */
void hc_lha_flow(HcLhaSearch *search, HcLhaNode entry);
/* The same, for a stored node. */
void hc_lha_flow_on(HcLhaSearch *search, uint32_t id);
/* The part of a set from which time can pass from the one cell through the other. False when there is none. */
bool hc_lha_init_departure(HcPoly *departure, const HcPoly *set, const HcRegion *cells, size_t from, size_t through);

/* thresholds.c: the comparisons of the goals and the model, and their negations. The rows are borrowed. */
HcConstraints hc_lha_thresholds(HcLhaSystem *system);

/* witness.c: a run of an exact search to a point of the node that lies in `target`, which may be NULL.
 * `pick` chooses each point among those that would do. */
typedef HcRow *HcLhaPick(const HcPoly *choices);
bool hc_lha_trace(HcLhaSearch *search, uint32_t node, const HcRegion *target, HcLhaPick *pick, HcReachResult *result,
                  HcReachRun *run);

/* replay.c and confirm.c: NULL when the run is one of the model, or else what is wrong with it. */
const char *hc_reach_replay(const HcReachQuery *query, const HcReachRun *run, const HcTerm *target);
const char *hc_reach_confirm(const HcModel *model, const HcReachRun *run);

/* certify.c: whether Z3 finds the set of a complete search inductive, and clear of the goals that it did not meet. */
HcStatus hc_lha_certify(HcLhaSearch *search);

/* summary.c: modes, events and bounds. `exact` shows what really occurs, and may be `search`. */
void hc_lha_summarize(HcLhaSearch *search, HcLhaSearch *exact, HcReachResult *result);
/* timelock.c: whether the model allows it at all; and for the states of a place, setting `where` if it finds some. */
bool hc_lha_can_time_stop(const HcModel *model);
HcOccurrence hc_lha_time_stops(HcLhaSearch *search, uint32_t id, const HcTerm **where);
/* polygons.c */
void hc_lha_add_polygons(HcLhaSearch *search, HcReachResult *result);
void hc_reach_add_bad_polygons(HcReachResult *result);

#endif
