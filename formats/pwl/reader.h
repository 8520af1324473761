/* What the parts of the .pwl reader share. */
#ifndef HC_PWL_READER_H
#define HC_PWL_READER_H

#include "formats/common/declarations.h"
#include "internal/pwl.h"

typedef struct {
    HcContext *context;
    HcModel *model;
    HcScope scope;
    HcPwl *pwl;
    const HcSyntax **equations; /* by gene */
    HcMap step_of;     /* from the id of an above() as written to its step, or to one of the two values below */
    bool names_places; /* a property uses at(), which needs the locations */
} PwlReader;

#define PWL_ALWAYS_BELOW (HC_NONE - 2)
#define PWL_ALWAYS_ABOVE (HC_NONE - 1)

/* Each reports what is wrong, and needs those before it to have found nothing. */
/* thresholds.c */
void hc_pwl_read_steps(PwlReader *reader);
/* products.c */
void hc_pwl_read_products(PwlReader *reader, uint32_t gene);
/* automaton.c */
void hc_pwl_build_automaton(PwlReader *reader);

/* thresholds.c: reports a constant that no double is near. */
HcPwlConstant hc_pwl_constant(const PwlReader *reader, const HcTerm *term, HcSpan span);

#endif
