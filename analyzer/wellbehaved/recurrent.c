/* From a cycle of steps to a witness that it can repeat for ever.
 *
 * Idea: running the cycle on names gives its guard G and its map F. A point with G(x) and F(x) = x returns to itself.
 * Failing that, take a point whose orbit stays in G for many laps, and collect the simple facts that hold all along
 * it: the comparisons of G, how their sides move, and the signs of the variables and of their differences. Drop those
 * that the others do not carry over a lap (the Houdini algorithm). If the rest imply G, the loop never leaves them.
 * Whatever comes out counts only if hc_wb_replay() accepts it. */
#include "prover.h"

enum { ORBIT_LAPS = 40, UNROLLED_LAPS = 4, MAX_PIECES = 8, MAX_FACTS = 200, MAX_COMPOSED_SIZE = 2000, MAX_LIMBS = 16 };

typedef struct {
    HcWbProver *prover;
    HcContext *context;
    HcWbWitness *witness;
    const HcTerm *guard;
    HcWbState next;    /* the values after one lap */
    HcIndices watched; /* the variables on which the guard depends, in any lap */
} Lap;

static const HcTerm *after(const Lap *lap, const HcTerm *term) {
    const HcTerm *composed = hc_wb_value(lap->prover->model, &lap->next, term);
    lap->prover->effort -= composed->size;
    return composed->size > MAX_COMPOSED_SIZE + 10 * term->size ? hc_fault(lap->context, "too large") : composed;
}

static const HcTerm *rise(const Lap *lap, const HcTerm *term) {
    return hc_normal(lap->context, hc_subtract(lap->context, after(lap, term), term));
}

static const HcTerm *versus_zero(const Lap *lap, HcOp op, const HcTerm *term) {
    return hc_binary(lap->context, op, term, hc_integer(lap->context, 0));
}

static const HcTerm *both(const Lap *lap, const HcTerm *a, const HcTerm *b) {
    return hc_binary(lap->context, HC_OP_AND, a, b);
}

/* Puts firings with the same steps in the witness. Each open variable moves by a name, or by its value at a point. */
static void set_shifts(Lap *lap, const HcMap *point) {
    const HcModel *model = lap->prover->model;
    HcWbFirings firings = {0};
    HC_EACH (firing, lap->witness->loop) {
        HcWbFiring copy = {firing->step};
        HcIndices open = {0};
        HcJump jump = hc_step_jump(model, &firing->step);
        hc_wb_open_variables(model, &jump, &open);
        for (size_t i = 0; i < model->variables.count; i++)
            if (model->variables.items[i].input)
                HC_PUSH(open, i);
        open.count = hc_indices_unique(open.items, open.count);
        HC_EACH (variable, open) {
            const char *name = hc_arena_format(&lap->prover->arena, "#%u.%zu", *variable, firings.count);
            const HcTerm *shift = hc_leaf(lap->context, HC_OP_PRIMED, hc_symbol(lap->context, name));
            HC_WB_PUSH(lap->prover, copy.shifts,
                       {*variable, point ? hc_wb_at_point(lap->context, shift, point) : shift});
        }
        free(open.items);
        HC_WB_PUSH(lap->prover, firings, copy);
    }
    lap->witness->loop = firings;
}

/* Runs the loop on names; parameters have the witness's values, if it has any yet. */
static void compose(Lap *lap) {
    const HcModel *model = lap->prover->model;
    const HcWbState *state = &lap->witness->state;
    lap->next = hc_wb_symbolic_state(&lap->prover->machine, state->mode);
    for (size_t i = model->variables.count; state->values && i < hc_wb_value_count(model); i++)
        lap->next.values[i] = state->values[i];
    lap->guard = hc_wb_run(&lap->prover->machine, &lap->next, &lap->witness->loop);
    lap->prover->effort -= lap->guard->size + hc_slot_count(model);
    lap->watched.count = 0;
    hc_term_variables(model, lap->guard, &lap->watched);
    for (size_t count = 0; count < lap->watched.count;) {
        count = lap->watched.count;
        HcTerms values = {0};
        HC_EACH (variable, lap->watched)
            HC_PUSH(values, hc_unary(lap->context, HC_OP_ABS, lap->next.values[*variable]));
        hc_term_variables(model, hc_apply_all(lap->context, HC_OP_ADD, &values), &lap->watched);
    }
}

/* A variable that plays no part gets its initial value. */
static void take_point(Lap *lap, const HcTerm *asked, const HcMap *point) {
    const HcModel *model = lap->prover->model;
    HcWbState *state = &lap->witness->state;
    HcIndices involved = {0};
    hc_term_variables(model, asked, &involved);
    state->values = HC_ARENA_NEW(&lap->prover->arena, const HcTerm *, hc_wb_value_count(model));
    for (size_t i = 0; i < hc_wb_value_count(model); i++) {
        const HcTerm *initial =
            i < model->variables.count ? hc_ground_normal(model, model->variables.items[i].initial.low) : NULL;
        state->values[i] =
            initial && hc_is_number(initial) ? initial : hc_wb_at_point(lap->context, hc_wb_name(model, i), point);
    }
    HC_EACH (variable, involved)
        state->values[*variable] = hc_wb_at_point(lap->context, hc_variable_term(model, *variable), point);
    free(involved.items);
    set_shifts(lap, point);
}

static void add_signs(const Lap *lap, HcTerms *facts, const HcTerm *term) {
    for (int order = 0; order < 3 && !hc_is_number(term); order++, term = rise(lap, term)) {
        HC_PUSH(*facts, versus_zero(lap, HC_OP_GE, term));
        HC_PUSH(*facts, versus_zero(lap, HC_OP_LE, term));
    }
}

/* The most readable come first. */
static HcTerms candidate_facts(const Lap *lap) {
    HcContext *context = lap->context;
    HcTerms facts = {0}, comparisons = {0};
    const HcTerm *guard = hc_normal(context, lap->guard);
    HC_PUSH(facts, lap->guard);
    hc_collect_comparisons(guard, &comparisons);
    size_t own = comparisons.count;
    hc_collect_comparisons(hc_normal(context, after(lap, guard)), &comparisons);
    HC_EACH (comparison, comparisons) {
        HC_PUSH(facts, *comparison);
        if ((*comparison)->op == HC_OP_NE) {
            HC_PUSH(facts, hc_apply(context, HC_OP_LT, (*comparison)->args, 2));
            HC_PUSH(facts, hc_apply(context, HC_OP_GT, (*comparison)->args, 2));
        }
    }
    for (size_t i = 0; i < own && facts.count < MAX_FACTS; i++)
        add_signs(lap, &facts, rise(lap, hc_wb_slack(context, comparisons.items[i])));
    for (size_t i = 0; i < lap->watched.count && facts.count < MAX_FACTS; i++)
        add_signs(lap, &facts, hc_variable_term(lap->prover->model, lap->watched.items[i]));
    free(comparisons.items);
    return facts;
}

/* Keeps the facts that hold along the witness's orbit, as far as its numbers fit. False when it leaves the guard. */
static bool keep_true_on_orbit(const Lap *lap, HcTerms *facts) {
    const HcModel *model = lap->prover->model;
    HcWbState state = hc_wb_copy_state(model, &lap->prover->arena, &lap->witness->state);
    HcWbState next = hc_wb_copy_state(model, &lap->prover->arena, &state);
    for (int laps = 0; laps < ORBIT_LAPS; laps++) {
        if (hc_constant_holds(hc_wb_value(model, &state, lap->guard)) == HC_NO)
            return false;
        size_t kept = 0;
        HC_EACH (fact, *facts)
            if (hc_constant_holds(hc_wb_value(model, &state, *fact)) == HC_YES)
                facts->items[kept++] = *fact;
        lap->prover->effort -= 3 * facts->count;
        facts->count = kept;
        HC_EACH (variable, lap->watched) {
            const HcTerm *value = next.values[*variable] = hc_wb_value(model, &state, lap->next.values[*variable]);
            if (!hc_is_number(value) ||
                mpz_size(mpq_numref(value->value)) + mpz_size(mpq_denref(value->value)) > MAX_LIMBS)
                return true;
        }
        memcpy(state.values, next.values, model->variables.count * sizeof *state.values);
    }
    return true;
}

static const HcTerm *conjunction(const Lap *lap, const HcTerms *facts) {
    return hc_apply(lap->context, HC_OP_AND, facts->items, facts->count);
}

static bool is_recurrent(const Lap *lap, const HcTerm *set) {
    return hc_wb_implies(lap->prover, set, both(lap, lap->guard, after(lap, set)));
}

static void keep_inductive(const Lap *lap, HcTerms *facts) {
    for (size_t before = facts->count + 1; facts->count < before;) {
        const HcTerm *all = hc_normal(lap->context, conjunction(lap, facts));
        before = facts->count;
        facts->count = 0;
        for (size_t i = 0; i < before; i++)
            if (hc_wb_implies(lap->prover, all, after(lap, facts->items[i])))
                facts->items[facts->count++] = facts->items[i];
    }
}

static void drop_needless(const Lap *lap, HcTerms *facts) {
    for (size_t i = facts->count; i-- > 0;) {
        const HcTerm *fact = facts->items[i];
        facts->items[i] = hc_truth(lap->context, true);
        if (!is_recurrent(lap, conjunction(lap, facts)))
            facts->items[i] = fact;
    }
}

/* The normal form is for the reader; it may say more than the set where that has a division. */
static bool replays_with(const Lap *lap, const HcTerm *set) {
    lap->witness->set = hc_normal(lap->context, set);
    if (hc_wb_replay(lap->prover->model, lap->witness))
        return true;
    lap->witness->set = set;
    return hc_wb_replay(lap->prover->model, lap->witness);
}

/* For a witness that has its values. */
static bool find_set(Lap *lap) {
    lap->witness->set = NULL;
    if (hc_wb_replay(lap->prover->model, lap->witness))
        return true;
    compose(lap);
    HcTerms facts = candidate_facts(lap);
    bool found = keep_true_on_orbit(lap, &facts);
    if (found && is_recurrent(lap, lap->guard)) {
        facts.count = 0;
        for (size_t i = 0; i < (lap->guard->op == HC_OP_AND ? lap->guard->arity : 1); i++)
            HC_PUSH(facts, lap->guard->op == HC_OP_AND ? lap->guard->args[i] : lap->guard);
    } else if (found) {
        keep_inductive(lap, &facts);
        found = is_recurrent(lap, conjunction(lap, &facts));
    }
    if (found && facts.count <= MAX_FACTS)
        drop_needless(lap, &facts);
    found = found && replays_with(lap, conjunction(lap, &facts));
    free(facts.items);
    return found;
}

static bool try_point_of(const Lap *general, const HcTerm *predicate) {
    HcMap point = {0};
    HcWbWitness witness = *general->witness;
    Lap lap = {general->prover, general->context, &witness};
    const HcTerm *asked = both(general, predicate, hc_wb_admissible(lap.prover->model));
    bool found = hc_wb_solve(lap.prover, asked, &point) == HC_YES;
    if (found)
        take_point(&lap, asked, &point);
    found = found && find_set(&lap);
    if (found)
        *general->witness = witness;
    hc_map_clear(&point);
    free(lap.watched.items);
    return found;
}

/* That the watched variables stand still (order 1), or move along a straight line (order 2). */
static const HcTerm *steady(const Lap *lap, int order) {
    HcTerms parts = {0};
    HC_EACH (variable, lap->watched) {
        const HcTerm *difference = rise(lap, hc_variable_term(lap->prover->model, *variable));
        HC_PUSH(parts, versus_zero(lap, HC_OP_EQ, order == 1 ? difference : rise(lap, difference)));
    }
    return hc_apply_all(lap->context, HC_OP_AND, &parts);
}

/* That no side of the piece comes nearer (order 1), or that none slows down as it recedes (order 2). */
static const HcTerm *receding(const Lap *lap, const HcTerm *piece, int order) {
    HcTerms parts = {0};
    for (size_t i = 0; i < (piece->op == HC_OP_AND ? piece->arity : 1); i++) {
        const HcTerm *comparison = piece->op == HC_OP_AND ? piece->args[i] : piece;
        if (!hc_op_is_comparison(comparison->op))
            continue;
        const HcTerm *difference = rise(lap, hc_wb_slack(lap->context, comparison));
        HC_PUSH(parts, versus_zero(lap, comparison->op == HC_OP_EQ ? HC_OP_EQ : HC_OP_GE,
                                   order == 1 ? difference : rise(lap, difference)));
    }
    return hc_apply_all(lap->context, HC_OP_AND, &parts);
}

static bool try_points(const Lap *lap) {
    const HcTerm *lasting = lap->guard;
    if (try_point_of(lap, both(lap, lasting, steady(lap, 1))))
        return true;
    for (int laps = 1; laps < UNROLLED_LAPS; laps++) {
        lasting = both(lap, lap->guard, after(lap, lasting));
        if (hc_wb_solve(lap->prover, lasting, NULL) == HC_NO)
            return false;
    }
    HcTerms pieces = {0};
    bool found = false;
    hc_disjuncts(lap->context, lap->guard, MAX_PIECES, &pieces);
    for (size_t i = 0; !found && i < pieces.count && i < MAX_PIECES; i++) {
        const HcTerm *leaving = both(lap, both(lap, lap->guard, pieces.items[i]), receding(lap, pieces.items[i], 1));
        found = try_point_of(lap, both(lap, leaving, steady(lap, 2))) ||
                try_point_of(lap, both(lap, leaving, receding(lap, pieces.items[i], 2)));
    }
    free(pieces.items);
    return found || try_point_of(lap, lasting) || try_point_of(lap, lap->guard);
}

bool hc_wb_close_loop(HcWbProver *prover, HcWbWitness *witness) {
    Lap lap = {prover, prover->context, witness};
    bool found;
    if (witness->state.values) {
        found = find_set(&lap);
    } else {
        set_shifts(&lap, NULL);
        compose(&lap);
        found = try_points(&lap);
    }
    free(lap.watched.items);
    return found;
}
