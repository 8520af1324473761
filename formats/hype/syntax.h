/* A HYPE file as written. */
#ifndef HC_HYPE_SYNTAX_H
#define HC_HYPE_SYNTAX_H

#include "formats/common/declarations.h"

/* How deeply process terms, and definitions that stand for one another, may nest. */
#define HYPE_MAX_NESTING 5000

/* `event` or `event:(influence, strength, type(args))`. */
typedef struct {
    HcName event;
    HcName influence, type;
    const HcSyntax *strength; /* NULL for a bare event */
    HcSyntaxes type_args;
    HcSpan span;
} HypePrefix;

/* `<a, b>`, `<*>` or `||`. */
typedef struct {
    bool shared;
    HcNames events;
    HcSpan span;
} HypeOperator;

typedef enum { HYPE_STOP, HYPE_CALL, HYPE_PREFIX, HYPE_CHOICE, HYPE_COMPOSITION } HypeKind;

/* Runs of prefixes, choices and compositions are flat lists, so their length costs no depth. */
typedef struct HypeTerm {
    HypeKind kind;
    HcName name; /* of a call */
    HcSyntaxes args;
    HC_VEC(HypePrefix) prefixes; /* before the one operand */
    HC_VEC(const struct HypeTerm *) operands;
    HC_VEC(HypeOperator) operators; /* between the operands, grouped to the left */
    HcSpan span;
} HypeTerm;

typedef struct {
    HcName name;
    HcNames formals;
    const HypeTerm *body;
} HypeDefinition;

typedef struct {
    HcName name;
    HcNames formals;
    const HcSyntax *body;
} HypeType;

typedef struct {
    HcName name, variable;
} HypeInfluence;

typedef struct {
    HcName name;
    bool anytime;
    const HcSyntax *guard, *weight, *rate;
    HcAssignmentsSyntax resets;
} HypeEvent;

typedef struct {
    HcDeclarations declarations;
    HC_VEC(HypeType) types;
    HC_VEC(HypeInfluence) influences;
    HC_VEC(HypeEvent) events;
    HC_VEC(HypeDefinition) definitions;
    const HypeTerm *system;
} HypeFile;

void hc_hype_parse(HcParser *parser, HypeFile *file);

#endif
