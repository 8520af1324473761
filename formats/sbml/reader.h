/* The state of the SBML reader.
 *
 * An id that reactions, a rate rule or events change becomes a variable, one with an assignment rule is written out
 * where it is used, and any other becomes a parameter. The variable or parameter of a species is its *amount*,
 * whatever its id means in a formula. Terms are made on demand, so the order of the file does not matter. */
#ifndef HC_SBML_READER_H
#define HC_SBML_READER_H

#include "document.h"

#include "internal/load.h"

typedef enum { ID_COMPARTMENT, ID_SPECIES, ID_PARAMETER, ID_STOICHIOMETRY, ID_REACTION, ID_FUNCTION } SbmlKind;

/* What can be asked of an id. */
typedef enum {
    SBML_VALUE,  /* its meaning in a formula */
    SBML_START,  /* the same at time 0, over parameters only */
    SBML_STORED, /* its variable or parameter */
    SBML_FLOW,   /* the derivative of its variable under the ODEs */
    SBML_ASPECTS,
} SbmlAspect;

/* `math` is NULL where there is none. */
typedef struct {
    const ASTNode_t *math;
    HcSpan span;
} SbmlFormula;

typedef struct SbmlSymbol SbmlSymbol;

/* A species as a reactant or a product. */
typedef struct {
    SbmlSymbol *reaction, *species;
    SpeciesReference_t *reference;
    bool product;
} SbmlRole;

struct SbmlSymbol {
    HcSymbol name;
    SbmlKind kind;
    const void *element;
    HcSpan span;
    bool constant;
    bool has_number, number_is_concentration; /* of its attribute, or of `override` */
    double number;
    HcRange override;
    SbmlFormula initial, rate;
    SbmlFormula definition;  /* an assignment rule, a kinetic law or a lambda */
    SbmlSymbol *compartment; /* of a species, unless it has neither dimensions nor a size */
    bool concentration;      /* in a formula the id means that */
    HC_VEC(SbmlRole) roles;  /* of a reaction or a species; only those in which the species can change */
    bool assigned;           /* by an event */
    uint32_t variable;
    const HcTerm *terms[SBML_ASPECTS];
    bool open[SBML_ASPECTS]; /* being worked out; for a function, being expanded */
};

typedef struct {
    HcContext *context;
    HcModel *model;
    Model_t *sbml;
    HC_VEC(SbmlSymbol *) symbols;
    HcMap index; /* from a name to its place in `symbols` */
    HcBindings flows;
    uint32_t time;   /* the variable, once something needs it */
    bool stochastic; /* reactions become actions and not flows */
    size_t depth, work;
} SbmlReader;

/* symbols.c */
void hc_sbml_declare(SbmlReader *reader);
SbmlSymbol *hc_sbml_find(const SbmlReader *reader, const char *id);
/* The same, and reports an id that is unknown, or has no value that a rule or an event could set. */
SbmlSymbol *hc_sbml_target(SbmlReader *reader, const char *id, HcSpan span);
const char *hc_sbml_name(const SbmlReader *reader, const SbmlSymbol *symbol);

/* values.c. Here and below, a term is never NULL: after an error it is a stand-in. */
const HcTerm *hc_sbml_term(SbmlReader *reader, SbmlSymbol *symbol, SbmlAspect aspect);
/* The initial range of the symbol's variable or parameter. */
HcRange hc_sbml_initial(SbmlReader *reader, SbmlSymbol *symbol);
bool hc_sbml_has_value(const SbmlSymbol *symbol);
const HcTerm *hc_sbml_time(SbmlReader *reader);
/* The derivative along the ODEs. */
const HcTerm *hc_sbml_rate_of(SbmlReader *reader, const HcTerm *term, HcSpan span);
/* With initial values for the variables. */
const HcTerm *hc_sbml_at_start(SbmlReader *reader, const HcTerm *term);
uint32_t hc_sbml_hidden_variable(SbmlReader *reader, const char *name, HcSpan span);

/* formula.c. `aspect` is SBML_VALUE or SBML_START; `reaction` lends its local parameters, or is NULL. */
const HcTerm *hc_sbml_expression(SbmlReader *reader, SbmlFormula formula, SbmlAspect aspect,
                                 const SbmlSymbol *reaction);
const HcTerm *hc_sbml_predicate(SbmlReader *reader, SbmlFormula formula);

/* operators.c */
/* The shortest decimal that reads back as this double, so that 0.1 is 1/10. */
const HcTerm *hc_sbml_number(HcContext *context, double value);
const HcTerm *hc_sbml_as_number(HcContext *context, const HcTerm *term);
const HcTerm *hc_sbml_as_predicate(HcContext *context, const HcTerm *term);
const HcTerm *hc_sbml_if(HcContext *context, const HcTerm *condition, const HcTerm *then, const HcTerm *otherwise);
/* As in floating point, where the divisor is 0 once the parameters are put in. */
const HcTerm *hc_sbml_divide(const HcModel *model, const HcTerm *a, const HcTerm *b);
bool hc_sbml_is_finite(const HcTerm *term);
/* A MathML operator or constant; NULL when there is none such with this many operands. It may overwrite them. */
const HcTerm *hc_sbml_operator(const HcModel *model, ASTNodeType_t type, const HcTerm **args, size_t count);

/* reactions.c */
/* By how much one firing changes the amount of the species. */
const HcTerm *hc_sbml_change(SbmlReader *reader, const SbmlRole *role);
void hc_sbml_add_actions(SbmlReader *reader);

/* events.c */
void hc_sbml_add_events(SbmlReader *reader);

static inline bool hc_sbml_purpose_is(const SbmlReader *reader, const char *command) {
    return strcmp(reader->context->purpose, command) == 0;
}

#endif
