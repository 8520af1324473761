/* The state of the checker of runs, and its way of putting numbers into conditions. */
#ifndef HC_REACH_REPLAY_H
#define HC_REACH_REPLAY_H

#include "search.h"

/* Numbers by variable, and one more: in a nudge, the offset of time. */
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
    Values rates, slopes;  /* of the delay that led to `state`, or NULL; only the slopes move the inputs */
    HC_VEC(Urgent) urgent; /* the steps of the present mode that are */
} Replay;

typedef struct {
    HcContext *context;
    HcMap at, nudged;
} Point;

/* replay_time.c */
/* Without primed names it may say too much. */
const HcTerm *hc_replay_any_urgent(const Replay *replay, bool with_primed);
/* An input that steps is free to lose its offset. */
void hc_replay_reset_stepped_inputs(const Replay *replay, Values nudge, Values end);
/* What is wrong with the delay to the next state, or NULL. */
const char *hc_replay_check_delay(Replay *replay, Values end);
/* The first nudge, now or an infinitesimal time on, with which a condition holds; NULL if time stops before. Only
 * with `overshoots` may that time go beyond undoing the present offsets. */
Values hc_replay_wait_for(Replay *replay, const HcTerm *wanted, bool overshoots);

/* replay_values.c: predicates are taken in the present mode. */
Values hc_replay_zeros(Replay *replay);
/* The left side less the right, of each comparison. Release the array with free(). */
HcTerms hc_replay_gaps(const Replay *replay, const HcTerm *predicate);
void hc_replay_sort(HcTerms *numbers);
/* `nudge` and `primed` may be NULL. */
Point hc_replay_point(const Replay *replay, Values values, Values nudge, Values primed);
void hc_replay_point_clear(Point *point);
/* From the present values up to `end`, which is left out, at the present slopes. */
bool hc_replay_holds_on_the_way(Replay *replay, const HcTerm *predicate, Values end);
/* Whether Z3 rules out a predicate with primed names on the way. It knows of no nudge. */
bool hc_replay_never_possible(Replay *replay, const HcTerm *predicate, Values end);
bool hc_replay_holds(const Replay *replay, const HcTerm *predicate, Values values, Values nudge, Values primed);

/* replay_nudge.c: a *shift* is an infinitesimal time, in the units of the nudge. */
bool hc_replay_is_nudged(const Replay *replay);
/* The present nudge, after a shift. */
Values hc_replay_shifted(Replay *replay, Values rates, const HcTerm *shift);
/* Appends the shifts at which a comparison that is tied at the values changes. */
void hc_replay_add_ties(Replay *replay, HcTerms *ties, const HcTerm *predicate, Values values, Values rates);
/* In order: `from`, the ties after it, a shift between each two, and last, one beyond them all. Takes the ties. */
HcTerms hc_replay_probes(HcContext *context, const HcTerm *from, HcTerms ties);
/* The least of some numbers. */
const HcTerm *hc_replay_least(const HcTerms *numbers);
/* An expression, with each abs, min, max and if replaced by the case that holds at the nudged values. */
const HcTerm *hc_replay_case(const Replay *replay, const HcTerm *expression, Values nudge);

#endif
