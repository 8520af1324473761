/* The SpaceEx writer: one base component, bound once in a system that gives the parameters their values. */
#ifndef HC_SPACEEX_WRITER_H
#define HC_SPACEEX_WRITER_H

#include "internal/conjuncts.h"
#include "internal/flat.h"
#include "internal/foreign.h"

typedef struct {
    HcForeign foreign;
    HcLazy lazy;
    const char *instance;
    const char **locations;
    HcMap labels; /* by the symbol of an event's name, that of its identifier */
    bool closed;
    bool in_settings; /* they see only the params of the system, so a mapped one stands as its value */
} SxWriter;

/* How a parameter gets its value. Hyst reads a fraction in a map as 0, so only a decimal is mapped. */
typedef enum { SX_MAPPED, SX_INITIALLY, SX_INLINED } SxBinding;

/* terms.c */
SxBinding hc_sx_binding(const HcModel *model, const HcParameter *parameter);
const char *hc_sx_text(SxWriter *writer, const HcTerm *term);
/* Appends the comparisons of a region to a conjunction. */
void hc_sx_add_region(SxWriter *writer, HcText *text, const HcTerm *region);

/* settings.c. It lives in the context. */
const char *hc_sx_settings(SxWriter *writer);

#endif
