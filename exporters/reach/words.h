/* What the writers of `reach` share. */
#ifndef HC_REACH_WORDS_H
#define HC_REACH_WORDS_H

#include "internal/reach.h"

const char *hc_reach_verdict_name(HcStatus verdict);
/* "holds", "fails" or "unknown". */
const char *hc_reach_goal_verdict_name(const HcReachResult *result, size_t goal);
/* The goal whose run shows a failure, or else the first with a run; HC_NONE when none has one. */
uint32_t hc_reach_main_run(const HcReachResult *result);
/* Events may share a name. Each name is given once, at its first event, with what holds for any of them. */
typedef struct {
    const char *name;
    HcOccurrence occurs;
} HcReachEventName;
typedef HC_VEC(HcReachEventName) HcReachEventNames;
HcReachEventNames hc_reach_event_names(const HcReachResult *result);

#endif
