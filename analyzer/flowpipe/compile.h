/* What mode.c and origin.c share to turn terms into predicates and transitions. Call all under the system's lock. */
#ifndef HC_FLOWPIPE_COMPILE_H
#define HC_FLOWPIPE_COMPILE_H

#include "internal/conjuncts.h"
#include "internal/normal.h"
#include "system.h"

typedef struct {
    HcSystem *system;
    HcContext *context;
    HcFlowMode *mode;
    HcMap solved; /* the outputs, and the derivatives that `rates` defines */
} HcModeCompiler;

static inline const HcTerm *resolved(const HcModeCompiler *compiler, const HcTerm *term) {
    return hc_substitute(compiler->context, hc_ground(compiler->system->model, term), &compiler->solved);
}

static inline const HcTerm *term_of(const HcModeCompiler *compiler, uint32_t id) {
    return compiler->context->terms.items[id];
}

typedef bool HcSlotFilter(const HcSystem *system, size_t slot);

static inline bool is_primed(const HcSystem *system, size_t slot) {
    return slot >= system->rows;
}

static inline bool is_loose(const HcSystem *system, size_t slot) {
    return slot < system->rows && system->loose[slot];
}

static inline bool is_input(const HcSystem *system, size_t slot) {
    return is_loose(system, slot) && system->model->variables.items[slot].input;
}

static inline bool is_no_input(const HcSystem *system, size_t slot) {
    return slot < system->model->variables.count && !is_input(system, slot);
}

static inline bool is_state(const HcSystem *system, size_t slot) {
    return slot < system->model->variables.count && !system->loose[slot];
}

bool hc_fp_compile_reads(const HcModeCompiler *compiler, const HcTerm *term, HcSlotFilter *filter);
/* Solves the predicate's equations for names that pass the filter, and returns the normal form of what is left. */
const HcTerm *hc_fp_compile_solve(const HcModeCompiler *compiler, const HcTerm *predicate, HcSlotFilter *filter,
                                  HcMap *solved);
HcDisjunction hc_fp_compile_predicate(const HcModeCompiler *compiler, const HcTerm *predicate);
void hc_fp_compile_assignment(const HcModeCompiler *compiler, HcAssignments *assignments, uint32_t slot,
                              const HcTerm *value);
/* Adds a transition for each case of the guard and the relation. `after` maps each variable that changes to its new
 * value, which is its primed name when the relation picks it. */
void hc_fp_compile_transitions(const HcModeCompiler *compiler, HcTransition transition, const HcTerm *guard,
                               const HcTerm *relation, const HcMap *after);
/* Narrows a box to the hull of its parts in the conjunctions; it stays as it is when all are empty. */
void hc_fp_compile_narrow(const HcModeCompiler *compiler, const HcDisjunction *predicate, HcInterval *box);

#endif
