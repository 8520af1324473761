/* Every comparison becomes the sign of a function in normal form, so `x > 1` in one mode and `2*x <= 2` in the next
 * speak of the same function. Equations that define a free name are solved first, since an enclosure can never show
 * that an equation holds. */
#include "compile.h"

enum { MAX_CONJUNCTIONS = 4096 };

static const HcTerm *difference(const HcModeCompiler *compiler, const HcTerm *comparison) {
    return hc_subtract(compiler->context, comparison->args[0], comparison->args[1]);
}

bool hc_fp_compile_reads(const HcModeCompiler *compiler, const HcTerm *term, HcSlotFilter *filter) {
    HcIndices slots = {0};
    hc_fp_system_slots(compiler->system, term, &slots);
    bool found = false;
    HC_EACH (slot, slots)
        found |= filter(compiler->system, *slot);
    free(slots.items);
    return found;
}

/* Adds to `solved` what an equation says of one name that passes the filter. False when it defines none. */
static bool solve_equation(const HcModeCompiler *compiler, const HcTerm *equation, HcSlotFilter *filter,
                           HcMap *solved) {
    HcContext *context = compiler->context;
    const HcTerm *zero = difference(compiler, equation), *leaf = NULL, *value = NULL;
    HcIndices slots = {0};
    hc_fp_system_slots(compiler->system, zero, &slots);
    for (size_t i = 0; i < slots.count && !value; i++) {
        leaf = compiler->system->leaves[slots.items[i]];
        const HcTerm *slope = hc_normal(context, hc_derivative(context, zero, leaf));
        if (filter(compiler->system, slots.items[i]) && hc_is_number(slope) && !hc_is_integer(slope, 0))
            value = hc_normal(context, hc_subtract(context, leaf, hc_binary(context, HC_OP_DIV, zero, slope)));
        HcMap probe = {0};
        hc_map_put(&probe, leaf->id, hc_integer(context, 0)->id);
        value = value && hc_substitute(context, value, &probe) == value ? value : NULL;
        hc_map_clear(&probe);
    }
    free(slots.items);
    if (!value)
        return false;
    hc_map_put(solved, leaf->id, value->id);
    HC_EACH (id, solved->values)
        *id = hc_substitute(context, term_of(compiler, *id), solved)->id;
    return true;
}

const HcTerm *hc_fp_compile_solve(const HcModeCompiler *compiler, const HcTerm *predicate, HcSlotFilter *filter,
                                  HcMap *solved) {
    predicate = hc_normal(compiler->context, predicate);
    for (size_t i = 0; i < hc_conjunct_count(predicate); i++)
        if (hc_conjunct(predicate, i)->op == HC_OP_EQ &&
            solve_equation(compiler, hc_conjunct(predicate, i), filter, solved)) {
            predicate = hc_normal(compiler->context, hc_substitute(compiler->context, predicate, solved));
            i = SIZE_MAX;
        }
    return predicate;
}

static void add_atom(const HcModeCompiler *compiler, HcConjunction *conjunction, const HcTerm *comparison) {
    HcFlowMode *mode = compiler->mode;
    if (!hc_op_is_comparison(comparison->op)) {
        mode->failure = "a predicate is undefined, or too large";
        return;
    }
    const HcFunction *function = hc_fp_system_function(compiler->system, difference(compiler, comparison));
    HcAtom atom = {0};
    while (atom.function < mode->functions.count && mode->functions.items[atom.function] != function)
        atom.function++;
    if (atom.function == mode->functions.count)
        HC_ARENA_PUSH(&compiler->system->arena, mode->functions, function);
    for (int sign = -1; sign <= 1; sign++)
        atom.signs |= hc_comparison_holds(comparison->op, sign) << (sign + 1);
    HC_EACH (earlier, *conjunction)
        if (earlier->function == atom.function) {
            earlier->signs &= atom.signs;
            return;
        }
    HC_ARENA_PUSH(&compiler->system->arena, *conjunction, atom);
}

HcDisjunction hc_fp_compile_predicate(const HcModeCompiler *compiler, const HcTerm *predicate) {
    HcDisjunction result = {0};
    HcTerms conjunctions = {0};
    if (!hc_disjuncts(compiler->context, predicate, MAX_CONJUNCTIONS, &conjunctions))
        compiler->mode->failure = "a predicate has too many cases";
    HC_EACH (term, conjunctions) {
        HcConjunction conjunction = {0};
        for (size_t i = 0; i < hc_conjunct_count(*term); i++)
            add_atom(compiler, &conjunction, hc_conjunct(*term, i));
        HC_ARENA_PUSH(&compiler->system->arena, result, conjunction);
    }
    free(conjunctions.items);
    return result;
}

void hc_fp_compile_assignment(const HcModeCompiler *compiler, HcAssignments *assignments, uint32_t slot,
                              const HcTerm *value) {
    const HcFunction *function = value ? hc_fp_system_function(compiler->system, value) : NULL;
    HC_ARENA_PUSH(&compiler->system->arena, *assignments, (HcAssignment){slot, function});
}

void hc_fp_compile_transitions(const HcModeCompiler *compiler, HcTransition transition, const HcTerm *guard,
                               const HcTerm *relation, const HcMap *after) {
    for (size_t i = 0; i < after->values.count; i++) {
        uint32_t slot = hc_map_get(&compiler->system->slot_of, hc_map_key(after, i));
        const HcTerm *value = term_of(compiler, after->values.items[i]);
        transition.sure &= !is_loose(compiler->system, slot) || is_input(compiler->system, slot);
        if (value != compiler->system->leaves[slot] && !compiler->system->loose[slot])
            hc_fp_compile_assignment(compiler, &transition.resets, slot,
                                     value == compiler->system->leaves[primed_slot(compiler->system, slot)] ? NULL
                                                                                                            : value);
    }
    HcDisjunction guards = hc_fp_compile_predicate(compiler, guard),
                  relations = hc_fp_compile_predicate(compiler, relation);
    HC_EACH (one_guard, guards)
        HC_EACH (one_relation, relations) {
            transition.guard = *one_guard;
            transition.relation = *one_relation;
            HC_ARENA_PUSH(&compiler->system->arena, compiler->mode->transitions, transition);
        }
}

void hc_fp_compile_narrow(const HcModeCompiler *compiler, const HcDisjunction *predicate, HcInterval *box) {
    size_t slots = compiler->system->slots, found = 0;
    HcInterval *whole = hc_duplicate(box, slots, sizeof *box), *part = HC_NEW(HcInterval, slots);
    HcIntervals scratch = {0};
    HC_EACH (conjunction, *predicate) {
        memcpy(part, whole, slots * sizeof *part);
        if (!hc_fp_conjunction_narrow(compiler->mode, conjunction, part, &scratch))
            continue;
        for (size_t i = 0; i < slots; i++)
            box[i] = found ? iv_hull(box[i], part[i]) : part[i];
        found++;
    }
    free(whole);
    free(part);
    free(scratch.items);
}
