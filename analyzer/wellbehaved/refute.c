/* Looking for a loop in a group that could not be proved to end.
 *
 * By cycles: walk the sequences of rules, shortest first, composing guards through resets and giving up on a sequence
 * once no state can take it. Where all components are back, find a mode of the model that has them there.
 * By runs: follow the model from a state in each rule's guard, which finds loops far too long for that. */
#include "prover.h"

enum { MODES_PER_CYCLE = 6, MAX_RUNS = 24 };

typedef struct {
    HcWbProver *prover;
    const HcWbRules *group;
    HcWbModes modes;
    HcWbWitness *witness;
    HcIndices sequence;     /* rules of the group */
    uint32_t *first, *last; /* by component: where the sequence finds it and leaves it, or HC_NONE */
    HcIndices components;
} Walk;

/* Invariants and priorities let components outside the group decide whether its rules can fire. */
static HcWbModes modes_for(HcWbProver *prover, const HcIndices *components) {
    HcWbModes modes = {0};
    hc_wb_list_modes(prover, components, &modes);
    if (prover->machine.guarded.count || prover->machine.has_priorities)
        hc_wb_list_modes(prover, NULL, &modes);
    return modes;
}

static bool try_mode(Walk *walk, const uint32_t *start) {
    HcWbProver *prover = walk->prover;
    HcWbWitness witness = {0};
    /* One lap first, after which the influences are as every later lap leaves them. */
    HcWbState state = hc_wb_symbolic_state(&prover->machine, start);
    HC_EACH (rule, walk->sequence)
        HC_WB_PUSH(prover, witness.loop, {walk->group->items[*rule].step});
    HC_EACH (firing, witness.loop) {
        if (!hc_wb_has_step(&prover->machine, state.mode, &firing->step))
            return false;
        hc_step_apply(prover->model, &firing->step, state.mode);
    }
    witness.state.mode = state.mode;
    bool found = hc_wb_close_loop(prover, &witness);
    if (found)
        *walk->witness = hc_wb_keep_witness(prover->model, &witness);
    return found;
}

static bool try_cycle(Walk *walk) {
    HC_EACH (component, walk->components)
        if (walk->first[*component] != walk->last[*component])
            return false;
    const HcWbMachine *machine = &walk->prover->machine;
    size_t tries = machine->guarded.count || machine->has_priorities ? MODES_PER_CYCLE : 1;
    HC_EACH (mode, walk->modes) {
        bool fits = true;
        HC_EACH (component, walk->components)
            fits &= walk->first[*component] == HC_NONE || walk->first[*component] == (*mode)[*component];
        if (fits && try_mode(walk, *mode))
            return true;
        if (fits && --tries == 0)
            break;
    }
    walk->prover->effort -= walk->modes.count / 64;
    return false;
}

static bool is_feasible(Walk *walk) {
    HcWbProver *prover = walk->prover;
    const HcTerm *guard = hc_truth(prover->context, true);
    for (size_t i = walk->sequence.count; i-- > 0;) {
        const HcWbRule *rule = &walk->group->items[walk->sequence.items[i]];
        guard = hc_binary(prover->context, HC_OP_AND, rule->guard, hc_wb_after(prover, rule, guard));
    }
    prover->effort -= walk->sequence.count + walk->components.count / 64;
    return hc_wb_solve(prover, guard, NULL) != HC_NO;
}

static bool extend(Walk *walk, size_t length);

static bool extend_by(Walk *walk, size_t index, size_t length) {
    const HcWbRule *rule = &walk->group->items[index];
    HC_EACH (move, rule->moves)
        if (walk->last[move->component] != HC_NONE && walk->last[move->component] != move->source)
            return false;
    HcIndices fresh = {0};
    HC_EACH (move, rule->moves) {
        if (walk->first[move->component] == HC_NONE) {
            HC_PUSH(fresh, move->component);
            walk->first[move->component] = move->source;
        }
        walk->last[move->component] = move->target;
    }
    HC_PUSH(walk->sequence, index);
    bool found = is_feasible(walk) && (walk->sequence.count == length ? try_cycle(walk) : extend(walk, length));
    walk->sequence.count--;
    HC_EACH (move, rule->moves)
        walk->last[move->component] = move->source;
    HC_EACH (component, fresh)
        walk->first[*component] = walk->last[*component] = HC_NONE;
    free(fresh.items);
    return found;
}

/* Of the rotations of a cycle, only those that begin with its first rule are walked. */
static bool extend(Walk *walk, size_t length) {
    for (size_t i = walk->sequence.count ? walk->sequence.items[0] : 0; i < walk->group->count; i++) {
        if (hc_wb_exhausted(walk->prover))
            return false;
        if (extend_by(walk, i, length))
            return true;
    }
    return false;
}

bool hc_wb_refute_by_cycles(HcWbProver *prover, const HcWbRules *group, size_t min_length, size_t max_length,
                            HcWbWitness *witness) {
    size_t count = prover->model->components.count;
    Walk walk = {prover, group, .witness = witness, .first = hc_alloc_none(count), .last = hc_alloc_none(count)};
    walk.components = hc_wb_group_components(prover, group);
    walk.modes = modes_for(prover, &walk.components);
    bool found = false;
    for (size_t length = min_length; !found && length <= max_length; length++)
        found = extend(&walk, length);
    free(walk.first);
    free(walk.last);
    free(walk.sequence.items);
    return found;
}

static bool run_from(HcWbProver *prover, const HcWbRule *rule, const uint32_t *mode, HcWbWitness *witness) {
    const HcModel *model = prover->model;
    HcWbState state = hc_wb_start_state(prover, mode);
    HcWbState names = hc_wb_symbolic_state(&prover->machine, mode);
    HcTerms parts = {0};
    HC_PUSH(parts, rule->guard);
    HC_PUSH(parts, hc_wb_invariant(&prover->machine, &names));
    HC_PUSH(parts, hc_wb_admissible(model));
    const HcTerm *asked = hc_apply_all(prover->context, HC_OP_AND, &parts);
    HcMap point = {0};
    bool found = hc_wb_solve(prover, asked, &point) == HC_YES;
    for (size_t i = 0; i < hc_wb_value_count(model); i++) {
        bool asked_for = hc_map_get(&point, names.values[i]->id) != HC_NONE;
        state.values[i] = hc_wb_at_point(prover->context, asked_for ? names.values[i] : state.values[i], &point);
    }
    hc_map_clear(&point);
    HcWbResult result = {.model = model};
    found = found && hc_wb_assume(prover, &state, hc_truth(prover->context, true)) &&
            hc_wb_search(prover, &state, 0, &result) == HC_NO;
    *witness = result.witness;
    witness->stem.count = 0;
    return found;
}

bool hc_wb_refute_by_runs(HcWbProver *prover, const HcWbRules *group, HcWbWitness *witness) {
    HcIndices components = hc_wb_group_components(prover, group);
    HcWbModes modes = modes_for(prover, &components);
    size_t runs = 0;
    for (size_t i = 0; i < group->count && runs < MAX_RUNS && !hc_wb_exhausted(prover); i++)
        HC_EACH (mode, modes) {
            bool fits = true;
            HC_EACH (move, group->items[i].moves)
                fits &= (*mode)[move->component] == move->source;
            if (!fits)
                continue;
            int64_t kept = prover->effort / 2;
            prover->effort -= kept;
            if (run_from(prover, &group->items[i], *mode, witness))
                return true;
            prover->effort += kept;
            runs++;
            break;
        }
    return false;
}
