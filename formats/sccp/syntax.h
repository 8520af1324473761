/* An sCCP file as written. */
#ifndef HC_SCCP_SYNTAX_H
#define HC_SCCP_SYNTAX_H

#include "formats/common/declarations.h"

/* How deeply agents, and definitions that stand for one another, may nest. */
#define SCCP_MAX_NESTING 2000

typedef enum { SCCP_STOP, SCCP_CALL, SCCP_PREFIX, SCCP_CHOICE, SCCP_PARALLEL } SccpKind;

/* `label:[guard -> updates]{rate}`. */
typedef struct {
    HcSymbol label;        /* "Agent_2" for the second action of Agent, when none is written */
    const HcSyntax *guard; /* NULL for `*` */
    HcAssignmentsSyntax updates;
    const HcSyntax *rate;
    HcSpan span;
} SccpAction;

typedef struct SccpTerm SccpTerm;
struct SccpTerm {
    SccpKind kind;
    uint32_t id;
    HcName name; /* of a call */
    HcSyntaxes args;
    SccpAction action; /* of a prefix */
    const SccpTerm *next;
    HC_VEC(const SccpTerm *) operands; /* of a choice or a parallel composition */
    HcSpan span;
};

typedef struct {
    HcName name;
    HcNames formals;
    const SccpTerm *body;
} SccpDefinition;

/* A NULL end is infinite. */
typedef struct {
    HcName variable;
    const HcSyntax *low, *high;
} SccpDomain;

typedef struct {
    HcDeclarations declarations;
    HC_VEC(SccpDomain) domains;
    HC_VEC(SccpDefinition) definitions;
    const SccpTerm *system;
} SccpFile;

void hc_sccp_parse(HcParser *parser, SccpFile *file);

#endif
