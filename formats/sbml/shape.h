/* What libSBML reads in part, or drops, without a message: `<cn>1,5</cn>` is 1 to it, and a rule may lose its formula.
 * The first pass over the XML feeds every element and text here, other than notes and annotations. */
#ifndef HC_SBML_SHAPE_H
#define HC_SBML_SHAPE_H

#include "internal/context.h"

typedef struct {
    const char *name;
    HcSpan span;
    bool in_math;
    size_t child_count;
    const char *first, *last; /* the names of those children, or "" */
    bool qualified;           /* it has a <degree> or a <logbase> */
    bool has_math;
} SbmlOpenElement;

typedef struct {
    HcContext *context;
    bool math_is_optional; /* as from Level 3, Version 2 on */
    HC_VEC(SbmlOpenElement) open;
    const char *number_type; /* of the latest <cn> */
    HcText number;           /* its text, with "<sep/>" for that element */
} SbmlShape;

/* `type` and `base` are those attributes, or "". */
void hc_sbml_shape_open(SbmlShape *shape, const char *name, HcSpan span, const char *type, const char *base);
void hc_sbml_shape_text(SbmlShape *shape, const char *text, size_t length);
void hc_sbml_shape_close(SbmlShape *shape);
void hc_sbml_shape_clear(SbmlShape *shape);

#endif
