/* A recorded run, and the search for a run of another model that matches it. */
#ifndef HC_SIM_CONFIRM_H
#define HC_SIM_CONFIRM_H

#include "program.h"

#include "internal/confirm.h"

/* A model whose columns are the variables that both models have. */
typedef struct {
    const HcModel *model;
    HcSimProgram *program;
    HcSimulator *simulator;
    HcTerms columns;
} HcPlayer;

typedef struct {
    double time;
    size_t events_before;
    HcSymbol event; /* 0 for a sample */
    size_t values;  /* where its columns start */
} HcMoment;

typedef struct {
    const HcPlayer *leader;
    HcSimSettings settings;
    HC_VEC(HcMoment) events, samples;
    HC_VEC(double) values;
    double *scales; /* the largest size of each column */
    double end;     /* up to which it must be followed */
} HcRecording;

typedef struct {
    HcRunsOutcome outcome;
    bool gradual; /* the values drifted apart first, as rounding errors do */
    double time;
    const char *detail;
} HcReplay;

/* With `same_start`, the follower takes the leader's initial values. */
HcReplay hc_sim_follow(const HcRecording *recording, const HcPlayer *follower, bool same_start);

#endif
