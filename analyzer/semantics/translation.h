/* What the parts of one translation share. */
#ifndef HC_TRANSLATION_H
#define HC_TRANSLATION_H

#include "internal/semantics.h"

/* What has become of one state of an agent. */
typedef struct {
    uint32_t location; /* of its cluster */
    uint32_t share;    /* its state variable; HC_NONE when it is alone in its cluster */
} HcAgentState;

typedef struct {
    HcContext *context;
    const HcChain *chain;
    const HcModel *from;
    HcModel *to;
    HcSemantics semantics;
    const bool *kappa;
    HcAgentState **states;      /* by agent, then by location */
    uint32_t reactions;         /* the component that holds the flows of reactions, once there is one */
    uint32_t *clocks;           /* hybrid: by action */
    const HcTerm *early, *late; /* hybrid: the ends of the firing interval */
    uint32_t *switches;         /* dynamic: by variable, what is 1 while it is large */
} HcTranslation;

/* copy.c */
/* A model with the same values and properties, and no components, events or starts yet. */
HcModel *hc_translation_copy(const HcModel *model);
/* Adds a hidden variable, named by the words in `name` and a number if need be. */
uint32_t hc_translation_variable(HcModel *model, const char *name, long initial, HcSpan span);

/* clusters.c: adds all components, without edges, and the state variables. */
void hc_translation_add_clusters(HcTranslation *translation);

/* dynamic.c */
/* Adds the switches and their urgent events; false after an error. */
bool hc_translation_add_switches(HcTranslation *translation);
/* 1 while all that the action changes is large, else 0. */
const HcTerm *hc_translation_is_large(const HcTranslation *translation, const HcEvent *action);

/* agent.c: the model with only the agent that --agent names; NULL after an error. */
HcModel *hc_translation_one_agent(const HcModel *model, const char *name);

#endif
