/* The five semantics of a stochastic program, as translations from model to model.
 *
 * They take a finished model of the language HC_SCCP or HC_SBML, in the form of its Markov chain. An *action* is a
 * stochastic event whose relation is `true`, and which either
 *   - needs no component (a reaction: give it no edge), or
 *   - has exactly one edge, in an *agent*: a component that has only such edges, with nothing of their own, whose
 *     locations have no flow, invariant or rate constraint, and which all starts put in one location.
 * The event holds the label (its name, which actions may share), the guard, the updates `X := X + k`, and the rate.
 * A rate or guard may read any variable, also one that flows or that other events assign. The guard must already keep
 * the variables in their `domain`: call hc_guard_domains(). Where `domain.low` is NULL there is no lower bound.
 *
 * All else is kept as it is: other events and components, flows, influences, starts, observables, `detail`, and the
 * indices of variables and components. Indices of events change. What is added comes last, and is `hidden`.
 *
 * An SBML model *means* its ODEs, so there `fluid` asks nothing of an action: it drops the guard, and adds
 * (update - variable) * rate to the flow, whatever the update and the sign of the rate. */
#ifndef HC_SEMANTICS_H
#define HC_SEMANTICS_H

#include "internal/model.h"

typedef enum { HC_CTMC, HC_FLUID, HC_HYBRID, HC_PDMP, HC_DYNAMIC } HcSemantics;

extern const HcOptionSpec hc_options_semantics[];

/* What the translator will make of a model of this language, for a reader that needs to know: --semantics if given;
 * else `ctmc` for `estimate`, `lattice`, --runs and --agent; else `fluid` for SBML; else `ctmc` for `simulate`; else
 * `hybrid`. */
HcSemantics hc_semantics_chosen(const HcContext *context, HcLanguage language);

/* For readers: adds to the guard that each assigned variable stays in its domain. */
void hc_guard_domains(const HcModel *model, HcJump *jump);

const char *hc_semantics_name(HcSemantics semantics);

typedef struct {
    uint32_t event;
    uint32_t agent;          /* HC_NONE for a reaction */
    uint32_t source, target; /* locations of the agent; 0 for a reaction */
} HcChainAction;

/* The actions of a model, in the order of their events. It lives in the context. */
typedef struct {
    const HcModel *model;
    HC_VEC(HcChainAction) actions;
    HcIndices *by_agent; /* the actions of each component; none unless it is an agent */
} HcChain;

HcChain hc_chain_of(const HcModel *model);
/* What an update adds to its variable. */
const HcTerm *hc_chain_increment(const HcModel *model, const HcBinding *update);
/* Why the action is not continuously approximable, as a clause; NULL when it is. */
const char *hc_chain_obstacle(const HcChain *chain, size_t action);
/* A quick test that the rate is zero at each integer point of the domain where the guard fails. It may miss that. */
bool hc_chain_guard_is_idle(const HcModel *model, const HcEvent *action);
/* The vector κ, by action, that a value of --continuous gives. It lives in the context; NULL after an error. */
bool *hc_chain_kappa(const HcChain *chain, const char *choice);

/* The model with the actions in `kappa` continuous, for any semantics but `ctmc`; it reads --window, --threshold and
 * --hysteresis. NULL after an error. */
HcModel *hc_chain_translate(const HcChain *chain, HcSemantics semantics, const bool *kappa);

#endif
