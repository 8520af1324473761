/* The layers above one mode: the search through the modes, the validation of a run, and refinement. */
#ifndef HC_FLOWPIPE_SEARCH_H
#define HC_FLOWPIPE_SEARCH_H

#include "scan.h"

/* What an enclosure says of a goal. */
typedef struct {
    bool met;
    double margin, time; /* its least distance from the target, negative inside, and when */
    double *slopes;      /* by slot: how the initial value moves the state towards the target then */
} HcApproach;

/* Boxes that together hold the enclosure: for each, its mode and then `rows` intervals. */
typedef struct {
    HcIndices modes;
    HcIntervals boxes;
} HcTube;

/* A part of the initial set, and the enclosure of all runs from it. */
typedef struct {
    HcInterval *box;
    unsigned level;

    const char *failure; /* why the enclosure is not complete, or NULL */
    double covered;      /* then, it holds every state before this time */
    bool hopeless;       /* no refinement would make it complete */
    bool cut_by_horizon;
    bool timeless; /* a run may come to a box of the tube later than the box says */
    bool methods[HC_FLOW_METHODS];
    HC_VEC(HcInterval *) bounds; /* by mode and row; NULL for a mode that it does not meet */
    bool *fired;                 /* by event */
    HcApproach *approaches;      /* by goal */
    double *influence;           /* by slot: the share of the enclosure's width that comes from it */
    HcTube tube;
    uint64_t slices, work;
} HcCell;

/* Fills a cell that has only its box and level. */
void hc_fp_cell_search(HcCell *cell, HcSystem *system, uint64_t work_limit, bool keep_tube);
void hc_fp_cell_clear(HcCell *cell, const HcSystem *system);

/* Merges the entries of one mode until they stop growing. Zeroed is empty. */
typedef struct {
    HC_VEC(HcEntry) boxes; /* entries that were followed as whole boxes */
    HcEntry widened;
    unsigned visits, stalls, widenings;
    double last_time;
} HcVisits;

/* False when an earlier entry holds this one. Else it is to be followed, and may have been enlarged. */
bool hc_fp_visits_admit(HcVisits *visits, const HcFlow *flow, HcEntry *entry);
void hc_fp_visits_clear(HcVisits *visits);

/* A run that reaches a goal: for each state its event, its mode and a narrow box. */
typedef struct {
    HcIndices events;
    HcTube states;
} HcWitness;

/* Follows one run with a narrow enclosure. `choices`, by slot and from 0 to 1, pick its start within `box` and its
 * inputs; `seed` picks among the jumps. True when the run surely exists and reaches the goal. */
bool hc_fp_witness_find(HcWitness *witness, HcScan *scan, size_t goal, const HcInterval *box, const double *choices,
                        uint64_t seed, uint64_t work_limit);
/* The state at which that run would begin. False, with no entry, when it is not surely an initial state. */
bool hc_fp_witness_start(HcEntry *entry, HcScan *scan, const HcBasis *basis, const HcInterval *box,
                         const double *choices, uint64_t seed);
void hc_fp_witness_clear(HcWitness *witness);
/* The next number in [0, 1) of a seeded sequence. */
double hc_fp_random(uint64_t *state);

typedef struct {
    HcSystem system;
    HC_VEC(HcCell) cells; /* they cover the initial set */
    HcWitness *witnesses; /* by goal; with no events when there is none */
    bool keep_tube, interrupted;
    uint64_t work, runs_tried;
} HcFlowpipe;

/* Encloses the runs, and refines until every goal is decided or the budget of work is spent. */
void hc_fp_compute(HcFlowpipe *flowpipe, const HcReachQuery *query, bool keep_tube);
void hc_fp_clear(HcFlowpipe *flowpipe);

typedef struct {
    uint64_t runs, samples;
    uint64_t cut_short; /* runs that could not go on to `until` */
    double until;
    const char *outside; /* the first sample that is not in the tube, or NULL */
} HcConfirmation;

/* Simulates runs, and looks for each sample in the tube. False after reporting that the model cannot be simulated. */
bool hc_fp_confirm(HcFlowpipe *flowpipe, uint64_t runs, HcConfirmation *confirmation);

#endif
