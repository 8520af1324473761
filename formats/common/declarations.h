/* The statements that every modelling language has: param, var and property. */
#ifndef HC_DECLARATIONS_H
#define HC_DECLARATIONS_H

#include "formats/common/resolve.h"

/* `high` is NULL for a single value, and `low` too for none. */
typedef struct {
    const HcSyntax *low, *high;
} HcRangeSyntax;

typedef struct {
    HcName name;
    HcRangeSyntax value;
} HcValueSyntax;

typedef struct {
    HcName name;
    bool always;
    const HcSyntax *predicate;
} HcPropertySyntax;

typedef struct {
    HC_VEC(HcValueSyntax) parameters, variables;
    HC_VEC(HcPropertySyntax) properties;
} HcDeclarations;

/* False, taking nothing, when the statement is none of the three. */
bool hc_parse_declaration(HcParser *parser, HcDeclarations *declarations);
/* `e` or `[e, e]`. */
HcRangeSyntax hc_parse_range(HcParser *parser);
/* False after an error, such as an empty interval. */
bool hc_resolve_range(const HcScope *scope, HcRangeSyntax syntax, HcRange *range);

/* Adds the variables and parameters to the scope's model, under --set. A variable that has no value yet is left
 * with an empty range. */
void hc_declare_values(const HcScope *scope, HcModel *model, const HcDeclarations *declarations);
/* Reports those variables. */
void hc_require_initial_values(const HcModel *model);
/* Call it once the locations are there. */
void hc_declare_properties(const HcScope *scope, HcModel *model, const HcDeclarations *declarations);

/* Reports a name that was declared before. */
void hc_report_repeat(HcContext *context, HcName name, HcSpan first);
/* Reports that there is no `system` statement, unless a syntax error may be the cause. */
void hc_report_no_system(const HcScope *scope);

#endif
