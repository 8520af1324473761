/* The state of the checker of runs, and its way of putting numbers into conditions. */
#ifndef HC_REACH_REPLAY_H
#define HC_REACH_REPLAY_H

#include "search.h"

/* Numbers by variable. */
typedef const HcTerm **Values;

/* `possible` adds that the target's invariant holds afterwards, for some values of the primed names. */
typedef struct {
    uint32_t event;
    const HcTerm *guard, *possible;
} Urgent;

typedef struct {
    const HcModel *model;
    HcContext *context;
    const HcReachRun *run;
    HcArena arena;
    HcStepper *stepper;
    const HcReachState *state, *next;
    Values values, nudge;
    Values rates;          /* of the delay that led to `state`, or NULL */
    HC_VEC(Urgent) urgent; /* the steps of the present mode that are */
} Replay;

typedef struct {
    HcContext *context;
    HcMap at, nudged;
} Point;

/* replay_values.c: predicates are taken in the present mode. */
Values hc_replay_zeros(Replay *replay);
/* `nudge` and `primed` may be NULL. */
Point hc_replay_point(const Replay *replay, Values values, Values nudge, Values primed);
void hc_replay_point_clear(Point *point);
/* From the present values up to `end`, which is left out. */
bool hc_replay_holds_on_the_way(Replay *replay, const HcTerm *predicate, Values end, Values nudge);
/* Whether Z3 rules out a predicate with primed names on the way. It knows of no nudge. */
bool hc_replay_never_possible(Replay *replay, const HcTerm *predicate, Values end);
bool hc_replay_holds(const Replay *replay, const HcTerm *predicate, Values values, Values nudge, Values primed);

#endif
