/* The CIF writer. Each variable lives in an owner automaton, which holds its influences, sums its flows and does its
 * resets. Components publish their flows as algebraic variables. One more automaton holds the guards of events, and
 * each stochastic event has a clock. No two things share a name, so none can shadow another. */
#ifndef HC_CIF_WRITER_H
#define HC_CIF_WRITER_H

#include "internal/conjuncts.h"
#include "internal/foreign.h"
#include "internal/ways.h"

typedef struct {
    const char *name; /* NULL for a component that constrains nothing, and is left out */
    const char **locations;
    HcIndices shares; /* the variables whose flow depends on its location */
    const char **share_names;
} CifComponent;

typedef struct {
    HcForeign foreign;
    HcContext *context;
    const HcModel *model;
    HcWays ways;
    HcText text;
    const char **events;     /* by way */
    const char **influences; /* NULL for one that never changes */
    CifComponent *components;
    HcIndices *writers; /* by variable, the ways that reset it or set its influences */
    bool *moves;        /* by variable */
    const char *value;  /* the local variable of an owner */
    const char *start;  /* its initial value */
    const char *choice; /* the automaton that picks a start */
    HcText inits;       /* the options that the simulator needs to start */
    HcSymbol owner;     /* the variable whose automaton is being written, or 0 */
    bool banded;        /* an equality has been widened */
} CifWriter;

/* terms.c */
extern const char hc_cif_keywords[];
const char *hc_cif_text(CifWriter *writer, const HcTerm *term);
/* Writes one edge for each disjunct of the guard. `protection`, already in CIF's spelling, says when it matters. */
void hc_cif_write_edges(CifWriter *writer, const char *events, const HcTerm *guard, const HcTerm *protection,
                        const char *ending);

/* automata.c */
void hc_cif_write_component(CifWriter *writer, size_t component);
void hc_cif_write_conditions(CifWriter *writer);
void hc_cif_write_clock(CifWriter *writer, size_t index);
/* The predicate that the start chosen has this value in this slot; NULL when none has. */
const char *hc_cif_starts_with(CifWriter *writer, size_t slot, uint32_t value);

/* owners.c */
void hc_cif_write_parameter(CifWriter *writer, const HcParameter *parameter);
void hc_cif_write_owner(CifWriter *writer, size_t index);

/* As the simulator's options spell it. */
static inline const char *hc_cif_unescaped(const char *identifier) {
    return identifier + (*identifier == '$');
}

#define CIF_WRITE(writer, ...) hc_text_format(&(writer)->text, __VA_ARGS__)

#endif
