/* The stages that turn a HYPE file into a network: declare, instantiate, build components, compose, start. */
#ifndef HC_HYPE_READER_H
#define HC_HYPE_READER_H

#include "syntax.h"

/* The event index of `init`, which is no event of the network: it only makes the starts. */
#define HYPE_INIT (HC_NONE - 1)

typedef enum { HYPE_EVENT, HYPE_INFLUENCE, HYPE_TYPE, HYPE_PROCESS, HYPE_NAMESPACES } HypeNamespace;

/* A process term with its parameters put in. Equal text is one node, and so one location. */
typedef struct {
    HypeKind kind;
    uint32_t event; /* prefix */
    HcUpdate update;
    uint32_t next; /* prefix: the continuation; call: the body, or HC_NONE until it is needed */
    uint32_t definition;
    const HcArgument *arguments;
    HcIndices operands;      /* choice and composition */
    const HypeTerm *syntax;  /* composition: for its operators */
    HcIndices *synchronised; /* composition: the events that each operator lists, sorted */
    HcSpan span;
} HypeNode;

/* One way in which a component takes `init`. */
typedef struct {
    uint32_t location;
    HcUpdate update;
    HcSpan span;
} HypeEntry;

typedef HC_VEC(HypeEntry) HypeEntries;

typedef struct {
    HcContext *context;
    HcModel *model;
    HcScope scope; /* the file's own */
    HypeFile file;
    HcMap names[HYPE_NAMESPACES]; /* symbol to index, in the model for events and influences, else in the file */
    HcTuples node_keys;
    HC_VEC(HypeNode) nodes;
    HcTuples value_keys; /* (influence, strength, type) */
    HcIndices value_indices;
    uint32_t *instance_counts;   /* by definition */
    size_t work;                 /* edges and terms expanded so far */
    HC_VEC(HypeEntries) entries; /* by component */
    uint32_t *owners;            /* by influence: the first component that touches it */
    bool broken;                 /* an error that leaves no network to build */
} HypeReader;

void hc_hype_declare(HypeReader *reader);
/* The index of a declared name, which a formal may stand for; HC_NONE after an error and for an unbound formal. */
uint32_t hc_hype_look_up(HypeReader *reader, const HcScope *scope, HypeNamespace space, HcName name);

/* The node of a term. With no arguments in the scope it only checks the term. HC_NONE when there is no node. */
uint32_t hc_hype_instantiate(HypeReader *reader, const HcScope *scope, const HypeTerm *term);
/* The node that a call stands for; HC_NONE after an error. Node pointers do not survive it. */
uint32_t hc_hype_body(HypeReader *reader, uint32_t call);
/* Follows calls until something else comes. */
uint32_t hc_hype_unfold(HypeReader *reader, uint32_t node);
/* Counts expansion against the limit; false, with an error, past it. */
bool hc_hype_spend(HypeReader *reader, HcSpan span);

/* Reports definitions that reach themselves without passing a prefix, or through a composition. */
void hc_hype_check_recursion(HypeReader *reader);

/* Adds the component for a sequential node, and appends the events it mentions to a heap array. */
void hc_hype_add_component(HypeReader *reader, uint32_t root, bool after_init, HcSpan span, HcIndices *mentioned);
/* Adds all components, and gives each event its synchronisation tree. */
void hc_hype_compose(HypeReader *reader, uint32_t system);
void hc_hype_add_starts(HypeReader *reader);

/* The prefixes that a sequential node offers, as nodes, in a heap array. */
HcIndices hc_hype_prefixes(HypeReader *reader, uint32_t node);
/* Warns of each way in which the newest component is not well-defined. `nodes` are all that it can reach. */
void hc_hype_check_component(HypeReader *reader, const HcIndices *nodes, bool after_init);
const char *hc_hype_event_name(const HypeReader *reader, uint32_t event);

#endif
