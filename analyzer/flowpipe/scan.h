/* Follows a set through one mode, in *slices* of time that are short wherever a predicate is about to change.
 * The first slice is the entry itself. Each later one speaks for the time after the one before, up to its own end. */
#ifndef HC_FLOWPIPE_SCAN_H
#define HC_FLOWPIPE_SCAN_H

#include "flow.h"

/* States that enter a mode: those that lie in both the set and the box, and give the functions these signs. */
typedef struct {
    const HcFlowMode *mode;
    HcSet set;
    HcInterval *box;
    HcSigns *signs;
} HcEntry;

/* The box is a copy, with the loose slots as the mode allows. The set is left empty, and any sign is allowed. */
void hc_fp_entry_init(HcEntry *entry, const HcSystem *system, const HcFlowMode *mode, const HcInterval *box);
void hc_fp_entry_clear(HcEntry *entry);

/* What a slice knows of a function of the mode. */
typedef struct {
    HcInterval range, uncut;
    HcInterval earlier; /* `range` in the slice before */
    bool coarse;        /* a shorter slice would narrow it */
    bool has_images;    /* the rest is filled only where the sign is in doubt */
    HcSet images[2];    /* on the two ends */
    double bend;
} HcReading;

/* One thread's. Start from hc_fp_scan_init(); it serves many entries in turn. */
typedef struct {
    HcFlow flow;
    bool uncut;          /* follow the equations on, whatever the invariant and the urgent guards say */
    const char *failure; /* why the flow could not be followed further, or NULL */
    bool cut_by_horizon; /* in any entry so far */

    /* The slice. Only `box`, `signs` and `readings` are cut down to the runs that are still in the mode. */
    HcInterval from, to; /* since the entry */
    HcSet ends[2];
    HcInterval *end_boxes[2], *whole, *box;
    HcSigns *signs, *before;  /* by function; `before` holds where the slice begins */
    HC_VEC(HcReading) memory; /* of the readings, for the mode with most functions so far */
    HcReading *readings;

    HcInterval *velocity, *seen;
    double *bends;
    bool has_velocity, last;
    double at, stride; /* in the segment: where the next slice begins, and its length */
    double limit;      /* the horizon, since the entry */
    unsigned tries;
    HcSet image;
    HcIntervals scratch;
} HcScan;

void hc_fp_scan_init(HcScan *scan, HcSystem *system, unsigned level);
void hc_fp_scan_clear(HcScan *scan);
/* Both return whether there is a slice. */
bool hc_fp_scan_begin(HcScan *scan, const HcEntry *entry);
bool hc_fp_scan_next(HcScan *scan);
/* The derivatives on `whole`. */
const HcInterval *hc_fp_scan_velocity(HcScan *scan);

/* focus.c: these narrow a box within the slice, and are false when nothing is left of it. */
bool hc_fp_scan_focus(HcScan *scan, uint32_t function, HcInterval range, HcInterval *box);
bool hc_fp_scan_focus_all(HcScan *scan, const HcConjunction *conjunction, HcInterval *box);
bool hc_fp_scan_focus_horizon(HcScan *scan);

/* live.c: cuts the slice by the invariant and by urgency. False when no run is left in it. */
bool hc_fp_scan_cut(HcScan *scan, bool at_entry);

/* window.c: the states at which a run may jump, gathered over consecutive slices. Zeroed is closed. */

typedef struct {
    HcSet set;
    HcInterval time;
} HcSnapshot;

typedef struct {
    size_t slices;
    HcInterval time, *box, *velocity, *ranges;
    HcSigns *signs;
    HC_VEC(HcSnapshot) snapshots; /* of every `spacing`-th slice */
    size_t spacing;
} HcWindow;

/* Adds the part of the slice in which a guard may hold. False when there is none. */
bool hc_fp_window_add(HcWindow *window, HcScan *scan, const HcConjunction *guard);
/* Fills `entry` with the states after the jump. `choice`, from 0 to 1, picks one of the values that a relation allows
 * and then demands that the relation surely holds; NaN keeps them all. False, with no entry, when there are none. */
bool hc_fp_window_jump(const HcWindow *window, HcScan *scan, const HcTransition *transition, double choice,
                       HcEntry *entry);
void hc_fp_window_clear(HcWindow *window);

/* A double a little inside an interval, from 0 for its low end to 1 for its high end. */
HcInterval hc_fp_pick(HcInterval range, double choice);

#endif
