/* The one model that every reader produces: a network of automata over shared real variables.
 *
 * A *mode* is an array of *slots*: the location of each component, then the value of each influence. A variable's
 * derivative is the sum of what the current locations and influence values contribute. An event moves the
 * components that its synchronisation tree picks, each along one edge.
 *
 * Terms keep parameter names; hc_ground() puts the values in. All of a model lives in its context's arena. */
#ifndef HC_MODEL_H
#define HC_MODEL_H

#include "internal/term.h"

#define HC_MAX_STARTS 4096

typedef enum { HC_HYPE, HC_SCCP, HC_PWL, HC_SPACEEX, HC_SBML } HcLanguage;

/* Closed; a point when both ends are one term; a NULL end is unbounded. The ends mention parameters only. */
typedef struct {
    const HcTerm *low, *high;
} HcRange;

typedef struct {
    HcSymbol name;
    HcRange value;        /* a proper range is a constant that is not known */
    const HcTerm *ground; /* the value, over unknown parameters only; the parameter itself when it is unknown */
    HcSpan span;
} HcParameter;

typedef struct {
    HcSymbol name;
    HcRange initial;
    HcRange domain;   /* of a population: a jump that would leave it is disabled by its guard */
    bool constrained; /* its derivative is whatever the locations' `rates` allow, and no sum of flows */
    bool input;       /* it may take any value at any time, within the invariants */
    bool hidden;      /* a translation added it, and it is no column of a simulation unless asked for */
    HcSpan span;
} HcVariable;

/* A summand of a derivative, or an assignment. */
typedef struct {
    uint32_t variable;
    const HcTerm *term;
    HcSpan span;
} HcBinding;

typedef HC_VEC(HcBinding) HcBindings;

/* When a jump can happen and what it does. Assignments are simultaneous. A variable that is primed in `relation`
 * takes any value that satisfies it; all others keep theirs. */
typedef struct {
    const HcTerm *guard;
    HcBindings resets;
    const HcTerm *relation;
} HcJump;

typedef struct {
    const HcTerm *strength, *type;
    const HcTerm *term; /* strength * type */
    HcSpan span;
} HcInfluenceValue;

/* Value 0 is "never set", which contributes nothing. */
typedef struct {
    HcSymbol name;
    uint32_t variable;
    HC_VEC(HcInfluenceValue) values;
    HcSpan span;
} HcInfluence;

typedef struct {
    uint32_t influence, value;
} HcUpdate;

/* `jump` adds to that of the event. `urgent` makes a non-urgent event urgent when this edge takes part. */
typedef struct {
    uint32_t event, target;
    HcUpdate update; /* `influence` is HC_NONE for no update */
    HcJump jump;
    bool urgent;
    HcSpan span;
} HcEdge;

typedef struct {
    HcSymbol name;    /* with its arguments: "Con(off, on)" */
    HcSymbol process; /* without them; at() accepts either */
    HcBindings flows;
    const HcTerm *invariant;
    const HcTerm *rates;  /* a predicate over primed constrained variables; `false` stops time */
    HC_VEC(HcEdge) edges; /* sorted by event once the model is finished */
    HcSpan span;
} HcLocation;

typedef struct {
    HcSymbol name;
    HC_VEC(HcLocation) locations;
    HcIndices events; /* derived: those whose trees mention it */
    HcSpan span;
} HcComponent;

typedef enum {
    HC_SYNC_COMPONENT, /* one edge of this component */
    HC_SYNC_ALL,       /* all children move; with none, the event needs no component */
    HC_SYNC_ANY,       /* exactly one child moves; with none, the event is blocked */
} HcSyncKind;

typedef struct HcSync {
    HcSyncKind kind;
    uint32_t component;
    HC_VEC(struct HcSync *) children;
} HcSync;

typedef enum { HC_URGENT, HC_ANYTIME, HC_STOCHASTIC } HcEventKind;

/* Events may share a name. Among urgent events enabled together, those of the highest priority compete, each with
 * its weight; an event's share is split evenly among its distinct outcomes. Each way in which a stochastic event
 * can happen has the whole rate. */
typedef struct {
    HcSymbol name;
    HcEventKind kind;
    HcJump jump;
    const HcTerm *weight;
    const HcTerm *priority; /* NULL ranks below every priority */
    const HcTerm *rate;
    HcSync *sync;
    HcIndices components; /* derived: the leaves of `sync` */
    HcSpan span;
} HcEvent;

/* An initial mode. The variables start within their ranges, where `constraint` holds. */
typedef struct {
    uint32_t *mode;
    const HcTerm *constraint;
} HcStart;

typedef struct {
    HcSymbol name;
    bool always; /* otherwise "reachable" */
    const HcTerm *predicate;
    HcSpan span;
} HcProperty;

/* A named function of the state, which a simulation can print as a column. */
typedef struct {
    HcSymbol name;
    const HcTerm *term;
    bool shown; /* without --select */
} HcObservable;

/* What a name stands for in a model, by symbol. */
typedef struct {
    uint32_t variable, parameter;
} HcMeaning;

/* The proofs that a reader can rule out, because its network says less than the file. */
typedef enum { HC_PROOF_OF_EQUIVALENCE, HC_PROOF_OF_TERMINATION, HC_PROOF_OF_SAFETY, HC_PROOF_KINDS } HcProofKind;

typedef struct {
    const char *construct; /* "a formula that may be INF or NaN"; NULL when there is none */
    HcSpan span;
} HcCaveat;

struct HcModel {
    HcContext *context;
    const HcSource *source;
    HC_VEC(const HcSource *) companions; /* the other files that it was read from: settings, or included models */
    HcLanguage language;
    HC_VEC(HcParameter) parameters;
    HC_VEC(HcVariable) variables;
    HC_VEC(HcInfluence) influences;
    HC_VEC(HcComponent) components;
    HC_VEC(HcEvent) events;
    HC_VEC(HcStart) starts;
    HC_VEC(HcProperty) properties;
    HC_VEC(HcObservable) observables;
    HcIndices processes;   /* symbols that at() may name even if no location has them */
    const HcTerm *horizon; /* a time bound that came with the file, or NULL */
    const void *detail;    /* what only one language has; its header names the type */
    const HcModel *origin; /* the model that this one is a translation of, or NULL */
    HcCaveat caveats[HC_PROOF_KINDS];
    HC_VEC(HcMeaning) meanings;
    HcIndices *flow_slots; /* derived: for each variable, the slots that can contribute to its derivative */
};

/* Building. Each call appends an element with neutral defaults (guards and invariants true, weight 1, no update)
 * and returns it; the pointer lasts until the next element of its kind is added. Its index is `count - 1`. */
HcModel *hc_model_new(HcContext *context, const HcSource *source, HcLanguage language);
/* Add a parameter after those that its value mentions. It stays unknown when its range is proper. */
HcParameter *hc_add_parameter(HcModel *model, HcSymbol name, HcRange value, HcSpan span);
HcVariable *hc_add_variable(HcModel *model, HcSymbol name, HcRange initial, HcSpan span);
HcInfluence *hc_add_influence(HcModel *model, HcSymbol name, uint32_t variable, HcSpan span);
HcComponent *hc_add_component(HcModel *model, HcSymbol name, HcSpan span);
HcLocation *hc_add_location(HcModel *model, HcComponent *component, HcSymbol name, HcSpan span);
HcEdge *hc_add_edge(HcModel *model, HcLocation *location, uint32_t event, uint32_t target, HcSpan span);
HcEvent *hc_add_event(HcModel *model, HcSymbol name, HcEventKind kind, HcSpan span);
/* All slots 0. Add it after the last component and influence. */
HcStart *hc_add_start(HcModel *model);
void hc_add_binding(HcModel *model, HcBindings *bindings, uint32_t variable, const HcTerm *term, HcSpan span);
HcSync *hc_sync_new(HcModel *model, HcSyncKind kind, uint32_t component);
/* Computes the derived fields. An event without a tree gets ALL of the components that have an edge for it, and a
 * model without a start gets the one with all slots 0. */
void hc_model_finish(HcModel *model);

/* Reports the caveat, if there is one. */
bool hc_model_admits(const HcModel *model, HcProofKind proof);

/* HC_NONE when the model has none of that name. */
uint32_t hc_find_variable(const HcModel *model, HcSymbol name);
uint32_t hc_find_parameter(const HcModel *model, HcSymbol name);
const char *hc_variable_name(const HcModel *model, size_t variable);
const HcTerm *hc_variable_term(const HcModel *model, size_t variable);
const char *hc_event_name(const HcModel *model, size_t event);
const char *hc_language_name(HcLanguage language);

/* Puts in the values of the parameters that have one. NULL stays NULL. */
const HcTerm *hc_ground(const HcModel *model, const HcTerm *term);
/* hc_normal() of that. */
const HcTerm *hc_ground_normal(const HcModel *model, const HcTerm *term);

/* Whether it stands for itself in ground terms. One that is defined over an unknown parameter does not. */
static inline bool hc_parameter_is_unknown(const HcParameter *parameter) {
    return parameter->ground->op == HC_OP_PARAMETER && parameter->ground->symbol == parameter->name;
}
static inline size_t hc_slot_count(const HcModel *model) {
    return model->components.count + model->influences.count;
}
static inline size_t hc_influence_slot(const HcModel *model, size_t influence) {
    return model->components.count + influence;
}

#endif
