/* The SpaceEx reader: XML and settings, then instances, then locations and edges, then the initial states. */
#ifndef HC_SPACEEX_READER_H
#define HC_SPACEEX_READER_H

#include "internal/conjuncts.h"
#include "internal/load.h"

/* Text with the place where it begins in its file. `text` is NULL when it is absent. */
typedef struct {
    const char *text;
    HcSpan span;
    bool escaped; /* the file spells it as XML does */
} SxText;

typedef struct {
    const char *name, *value;
} SxAttribute;

typedef struct SxElement {
    const char *name;
    HC_VEC(SxAttribute) attributes;
    HC_VEC(struct SxElement) children;
    SxText content;
    HcSpan span;
} SxElement;

typedef struct {
    const HcSource *source;
    SxText system, initially, forbidden, horizon;
} SxConfig;

/* Dotted paths and their suffixes. Of the things that one spelling may mean, the lowest rank wins. */
typedef struct {
    HcMap meanings, ranks; /* by symbol */
    HcMap taken;           /* the names given out */
} SxPaths;

#define SX_AMBIGUOUS (HC_NONE - 1)

/* A variable, constant or label of the whole system, which the params of instances are mapped to. */
typedef struct {
    const char *path;
    HcSymbol name;
    HcSpan span;
    bool label, constant;
    bool mentioned;      /* by some expression */
    const HcTerm *value; /* from a numeric map */
    HcIndices users;     /* the instances that declare it */
    HcIndices controllers;
    uint32_t index; /* of its variable or event in the model */
} SxGlobal;

/* A base component in its place. Instance i is component i of the model. */
typedef struct {
    const char *path;
    const SxElement *element;
    HcMap globals;   /* by the symbol of a param */
    HcMap locations; /* by the symbol of a name */
    HcMap ids;       /* the same, by the symbol of an id */
} SxInstance;

typedef struct {
    HcContext *context;
    HcModel *model;
    HC_VEC(SxGlobal) globals;
    HC_VEC(SxInstance) instances;
    SxPaths values, labels, automata;
} SxReader;

typedef enum { SX_CONDITION, SX_FLOW, SX_ASSIGNMENT, SX_SETTING } SxRole;

/* xml.c. NULL after an error. */
const SxElement *hc_sx_parse_xml(HcContext *context, const HcSource *source);
bool hc_sx_is(const SxElement *element, const char *name);
/* NULL when absent; the second reports that and gives "". */
const char *hc_sx_attribute(const SxElement *element, const char *name);
const char *hc_sx_required(HcContext *context, const SxElement *element, const char *name);
bool hc_sx_flag(HcContext *context, const SxElement *element, const char *name, bool fallback);
/* Reports each child that is not in the list, which ends with NULL, unless it is layout or a note. */
void hc_sx_check_children(HcContext *context, const SxElement *element, const char *const *known);
const char *hc_sx_trimmed(HcContext *context, const char *text);
HcSpan hc_sx_span(SxText text, size_t offset, size_t length);

/* config.c */
bool hc_sx_read_config(HcContext *context, const HcSource *model, SxConfig *config);

/* paths.c. A whole path has rank 0 unless it is an alias, and its suffixes have `rank`. */
enum { SX_WHOLE, SX_SUFFIX, SX_CONSTANT_SUFFIX, SX_ALIAS };
void hc_sx_offer_path(HcContext *context, SxPaths *paths, const char *path, uint32_t meaning, uint32_t rank);
/* An identifier that no earlier call gave: the shortest suffix that means this, with `_` for each dot. */
HcSymbol hc_sx_short_name(HcContext *context, SxPaths *paths, const char *path, uint32_t meaning);
void hc_sx_paths_clear(SxPaths *paths);
/* "; did you mean ...", from the keys of a map by symbol. */
const char *hc_sx_suggest(HcContext *context, const HcMap *known, const char *word);

/* expression.c. Blank text is true. `instance` is NULL in a setting. Both give NULL after an error. */
const HcTerm *hc_sx_predicate(SxReader *reader, const SxInstance *instance, SxText text, SxRole role);
const HcTerm *hc_sx_number(SxReader *reader, SxText text);
/* The assignment that leaves a variable free. */
const HcTerm *hc_sx_any_value(HcContext *context, HcSymbol variable);
/* The conjunction of the children with this name. After an error it is true. */
const HcTerm *hc_sx_clause(SxReader *reader, const SxInstance *instance, const SxElement *parent, const char *name,
                           SxRole role);

/* instances.c */
void hc_sx_instantiate(SxReader *reader, const SxElement *root, const SxConfig *config);

/* automata.c. It leaves whole flows in `rates` and whole assignments in `relation`, for dynamics.c to sort. */
void hc_sx_read_automata(SxReader *reader);

/* dynamics.c */
void hc_sx_sort_flows(SxReader *reader);
void hc_sx_sort_assignments(SxReader *reader);

/* starts.c. Declares the parameters, and gives the variables their ranges and the model its starts. */
void hc_sx_declare_starts(SxReader *reader, const HcTerm *initially, HcSpan span);

#endif
