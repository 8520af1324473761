/* Two models under comparison, and the vocabulary that they share: labels for steps, and facets for modes. */
#ifndef HC_PAIR_H
#define HC_PAIR_H

#include "classes.h"
#include "internal/bisim.h"
#include "internal/lts.h"

/* One thing that a step says: its guard, one assignment, the strength that it gives an influence. */
typedef struct {
    HcRole role;
    HcSymbol subject; /* the variable or influence, if any */
    uint32_t class;
    const HcTerm *term;
    HcSpan span;
} HcClause;

typedef HC_VEC(HcClause) HcClauses;

/* Steps have one label when their names and the classes of their clauses agree. Rates are weights, not clauses. */
typedef struct {
    HcSymbol name;
    bool initial;
    bool used;            /* some explored step has it */
    HcClauses clauses[2]; /* sorted, as each model writes them; empty when it has no such step */
} HcLabel;

typedef struct {
    uint32_t label, weight;
    bool impossible; /* its rate is zero */
} HcStepLabel;

typedef struct {
    const HcModel *model;
    HcSpace space;
    HcMap renaming;              /* of its unknown parameters */
    HC_VEC(HcStepLabel) actions; /* by action of `space`, as far as they were needed */
    HcIndices condition_slots;   /* those on which the invariant or the rate constraints depend */
} HcSide;

typedef struct {
    HcContext *context;
    bool system;
    int side_count; /* 1 when a model is minimised */
    HcSide sides[2];
    HcClasses classes;
    HcTuples label_keys;
    HC_VEC(HcLabel) labels;
    HcIndices key;
    HcMap relational;          /* the name of an event that has a relation somewhere, to its entry in `written` */
    HC_VEC(HcIndices) written; /* symbols: the variables that steps of that name can change */
    HcIndices mixed_variables; /* symbols: constrained in one model, and a sum of flows in the other */
    const char *doubt;         /* why the names of the two may be paired wrongly, so that a difference proves nothing */
} HcPair;

/* `right` may be NULL. The pair must stay where it is. */
void hc_pair_init(HcPair *pair, const HcModel *left, const HcModel *right, bool system, bool hopeful);
void hc_pair_clear(HcPair *pair);
/* The normal form in shared names, with the parameter values put in. */
const HcTerm *hc_side_term(const HcSide *side, const HcTerm *term);

/* names.c */
void hc_pair_parameters(HcPair *pair);
void hc_pair_hidden_variables(HcPair *pair);
/* What is known of a side's unknown parameters. */
const HcTerm *hc_side_ranges(const HcSide *side);
/* A parameter whose interval depends on others and may be empty for some of their values, or NULL. */
const HcParameter *hc_vanishing_interval(const HcModel *model);

/* labels.c */
void hc_add_clause(HcPair *pair, int side, HcClauses *clauses, HcRole role, HcSymbol owner, HcSymbol subject,
                   const HcTerm *term, HcSpan span);
void hc_add_action_clauses(HcPair *pair, int side, HcClauses *clauses, const HcAction *action);
void hc_add_update_clauses(HcPair *pair, int side, HcClauses *clauses, HcUpdate update);
/* Sorts the clauses and appends their classes to `pair->key`. */
void hc_clauses_to_key(HcPair *pair, HcClauses *clauses);
void hc_label_new_actions(HcPair *pair, int index);
static inline HcStepLabel hc_action_label(HcPair *pair, int side, uint32_t action) {
    if (action >= pair->sides[side].actions.count)
        hc_label_new_actions(pair, side);
    return pair->sides[side].actions.items[action];
}
/* Whether the starts are cut up by constraints, in a way that could hide that their unions agree. */
bool hc_starts_may_regroup(HcPair *pair);
/* Appends the `init` steps, with states of the side's space, which must be unrestricted, as targets. */
void hc_add_start_arcs(HcPair *pair, int side, HcLts *found);

/* facets.c: one thing that a mode shows under flow equivalence. */
typedef struct {
    HcRole role;
    HcSymbol variable;
    HcIndices slots[2]; /* those that it depends on and that can change */
} HcFacet;

/* The facets that can change in the sides' spaces, as these are restricted now. */
typedef struct {
    HcPair *pair;
    bool relative; /* flows count from those of the first start */
    HC_VEC(HcFacet) facets;
    HcTuples value_keys, colours;
    HcIndices value_classes, key, classes;
} HcObserver;

void hc_observer_init(HcObserver *observer, HcPair *pair, bool relative);
void hc_observer_clear(HcObserver *observer);
uint32_t hc_observer_class(HcObserver *observer, int side, const uint32_t *mode, uint32_t index);
uint32_t hc_observer_colour(HcObserver *observer, int side, const uint32_t *mode);
/* The whole of a facet in a mode, as a normal form. */
const HcTerm *hc_facet_term(const HcPair *pair, int side, const uint32_t *mode, HcRole role, HcSymbol variable);

/* search.c */
typedef struct {
    HcPair *pair;
    HcObserver observer;
    HcLts lts;            /* states 0 and 1 are the two roots */
    HcIndices origins;    /* by state: twice its state in its side's space, plus the side; HC_NONE before `init` */
    HcIndices numbers[2]; /* by state of a side's space */
} HcProduct;

/* The result of the comparison so far, and the formula behind its witness. */
typedef struct {
    HcBisimResult *result;
    HcFormula formula;
    HcClauses observations; /* by node: what an observation says, of the whole model */
    bool after_init;        /* the formula starts at the initial modes, not before `init` */
} HcFinding;

typedef enum {
    HC_SEARCH_WHOLE,  /* from before `init`, with all events */
    HC_SEARCH_START,  /* `init` and the initial modes alone */
    HC_SEARCH_EVENTS, /* from the one initial mode, with some events */
} HcSearchScope;

typedef struct {
    HcSearchScope scope;
    const HcIndices *events; /* for each side */
    uint64_t max_modes;
} HcSearch;

/* Looks for a difference with a shorter trace than the finding has, and puts it there. HC_YES when there is none;
 * HC_UNKNOWN leaves the limit in `*limit`. */
HcStatus hc_search(HcPair *pair, HcSearch search, HcFinding *finding, const char **limit);

/* explain.c: fills the finding from a formula over the product. */
void hc_explain(HcProduct *product, HcFinding *finding);
/* verify.c: evaluates the finding's formula on the two whole models. */
bool hc_verify_finding(HcPair *pair, const HcFinding *finding);

/* match.c: whether the components that these events move correspond one to one. If not, it makes the spaces skip
 * locations that are equivalent to others, and appends to `suspects` the names of the events of components that have
 * no counterpart. */
bool hc_match_components(HcPair *pair, const HcIndices events[2], HcIndices *suspects);

/* groups.c: the compositional route. */
HcStatus hc_compare_by_groups(HcPair *pair, HcFinding *finding, const char **limit);

/* conflicts.c: an influence that two partners can write in one step, or HC_NONE. With `doubtful`, only one whose
 * values cannot be told apart, so that Γ is not known. */
uint32_t hc_contested_influence(const HcModel *model, bool doubtful, uint32_t *event);

#endif
