/* Is every sequence of urgent events finite? (Definition 1.3 of Bortolussi and Policriti's TDSHA.)
 * A result lives in the arena of the model's context. */
#ifndef HC_WELLBEHAVED_H
#define HC_WELLBEHAVED_H

#include "internal/json.h"
#include "internal/network.h"

/* `values` has a term for each variable, then one for each parameter; those of known parameters are not read. */
typedef struct {
    uint32_t *mode;
    const HcTerm **values;
} HcWbState;

/* A step, and how far it moves each variable that its relation leaves open, and each input; by default not at all. */
typedef struct {
    HcStep step;
    HcBindings shifts;
} HcWbFiring;

typedef HC_VEC(HcWbFiring) HcWbFirings;

typedef struct {
    HcWbState state;
    HcWbFirings loop;
    const HcTerm *set; /* holds in `state` and after every lap; NULL when one lap leads back to `state` itself */
    HcIndices stem;    /* the urgent events that lead to `state` from where the search began */
} HcWbWitness;

typedef struct {
    HcIndices events;
    const HcTerm *probability;
    HcWbState end;
} HcWbSequence;

/* A run to where a witness's stem begins. It is empty, with `time` 0, when that is a start. */
typedef struct {
    HcIndices events;
    double time;
    const HcTerm *exact_time; /* NULL when the run is only enclosed: it ends in the witness's set, not its state */
} HcWbApproach;

/* Two events that may alternate ever faster where `boundary` holds. */
typedef struct {
    uint32_t events[2];
    const HcTerm *boundary;
} HcWbChatter;

typedef enum { HC_WB_EVERYWHERE, HC_WB_REACHABLE, HC_WB_FROM } HcWbScope;

typedef struct {
    const HcModel *model;
    HcWbScope scope;
    HcStatus verdict;
    size_t urgent_events;
    HcWbWitness witness;   /* on HC_NO */
    const char *reason;    /* on HC_UNKNOWN */
    HcIndices cycle;       /* on HC_UNKNOWN: the events that may go on for ever */
    HcWbApproach approach; /* on HC_NO under --reachable */
    const HcTerm *horizon; /* on HC_YES: the proof reaches this far in time; NULL for ever */
    HC_VEC(HcWbChatter) chatter;
    HcWbState from;
    HC_VEC(HcWbSequence) sequences; /* all of them on HC_YES, else those found */
} HcWbResult;

extern const HcOptionSpec hc_options_wellbehaved[];

/* For every valuation in every mode, or under --reachable for the states that the model can reach. */
HcStatus hc_wb_decide(HcWbResult *result, const HcModel *model);
/* The reset kernel in the state that `from` describes: a conjunction of `name == constant` and at(). */
HcStatus hc_wb_kernel(HcWbResult *result, const HcModel *model, const HcTerm *from);
/* Checks a witness against the model alone, but for whether its mode is one of the model's. */
bool hc_wb_replay(const HcModel *model, const HcWbWitness *witness);

/* "well-behaved", "ill-behaved" or "unknown". */
const char *hc_wb_verdict_name(HcStatus verdict);
json_t *hc_wb_json(const HcWbResult *result);
void hc_wb_write(const HcWbResult *result, FILE *file);

#endif
