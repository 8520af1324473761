/* From syntax to terms: names are looked up, sorts checked, and undefined or absurd values reported in place. */
#ifndef HC_RESOLVE_H
#define HC_RESOLVE_H

#include "formats/common/parser.h"
#include "internal/model.h"

/* What a formal parameter stands for: a name of any kind, a value, or both. */
typedef struct {
    HcSymbol name;      /* 0 unless the argument was a bare name */
    const HcTerm *term; /* NULL when that name has no value, as with an event */
} HcArgument;

typedef struct {
    const HcModel *model;
    const HcMap *tainted; /* may be NULL */
    HcNames formals;
    const HcArgument *arguments; /* NULL checks a definition on its own: each formal is then some unknown */
    bool constant;               /* variables are an error */
    bool places;                 /* at() is allowed */
    bool steps;                  /* above() and below() are allowed */
} HcScope;

/* These return NULL after an error. */
const HcTerm *hc_resolve_expression(const HcScope *scope, const HcSyntax *syntax);
const HcTerm *hc_resolve_predicate(const HcScope *scope, const HcSyntax *syntax);
/* HC_NONE after an error. */
uint32_t hc_resolve_variable(const HcScope *scope, HcName name);
/* Appends to the resets of a jump; false after an error. */
bool hc_resolve_assignments(const HcScope *scope, HcModel *model, HcAssignmentsSyntax syntax, HcBindings *resets);

/* The position of a name among the formals, or HC_NONE. */
uint32_t hc_formal_index(const HcScope *scope, HcSymbol name);
/* A bare name is passed on unchecked. Both fields are empty after an error. */
HcArgument hc_resolve_argument(const HcScope *scope, const HcSyntax *syntax);
/* "Name" or "Name(a, 1/2)": the name of a location, which is what at() looks for. */
HcSymbol hc_instance_name(const HcModel *model, HcSymbol process, const HcArgument *arguments, size_t count);

/* "unknown <kind> 'x'; did you mean ...", unless a syntax error may be the cause. Formals are candidates too. */
void hc_report_unknown(const HcScope *scope, HcName name, const char *kind, HcSuggestion *suggestion);
/* Offers the model's variables and parameters. */
void hc_suggest_values(const HcModel *model, HcSuggestion *suggestion);

#endif
