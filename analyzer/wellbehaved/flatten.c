/* A finer copy of a group, with one control component in place of its own: the product, as far as the model's modes
 * have it. Knowing where every component stands, a rule can also respect priorities and other components' invariants.
 * Invariant: each endless run of the group in the model is an endless run of the copy. */
#include "prover.h"

enum { MAX_FLAT_RULES = 4000 };

typedef struct {
    HcWbProver *prover;
    HcIndices components, variables;
    HcWbIndex writers; /* among all rules */
    HcTuples places;   /* the locations of `components` */
    uint32_t *place;
    HcIndices bystanders; /* components whose invariants count */
    HcTuples made;
    HcWbRules rules;
} Product;

static bool contains(const HcIndices *indices, uint32_t index) {
    HC_EACH (item, *indices)
        if (*item == index)
            return true;
    return false;
}

static uint32_t place_of(Product *product, const uint32_t *mode, const HcWbRule *moved) {
    for (size_t i = 0; i < product->components.count; i++) {
        const HcWbMove *move = moved ? hc_wb_move_of(moved, product->components.items[i]) : NULL;
        product->place[i] = move ? move->target : mode[product->components.items[i]];
    }
    return hc_tuples_add(&product->places, product->place, product->components.count + 1);
}

static bool starts_in(const Product *product, const HcWbRule *rule, const uint32_t *mode) {
    HC_EACH (move, rule->moves)
        if (mode[move->component] != move->source || !contains(&product->components, move->component))
            return false;
    return true;
}

/* Whether no rule outside the group can go on changing the term. */
static bool is_visible(const Product *product, const HcTerm *term) {
    HcIndices variables = {0};
    hc_term_variables(product->prover->model, term, &variables);
    bool visible = !(term->has & (HC_HAS_PRIMED | HC_HAS_AT | HC_HAS_TRANSCENDENTAL | HC_HAS_STEP));
    HC_EACH (variable, variables)
        visible &=
            contains(&product->variables, *variable) || hc_map_get(&product->writers.list_of, *variable) == HC_NONE;
    free(variables.items);
    return visible;
}

/* Whether the rule's guard is all that decides if it can fire, once its components are in place. */
static bool is_exact(const HcWbProver *prover, const HcWbRule *rule) {
    size_t updates = 0;
    for (size_t i = 0; i < rule->step.move_count; i++)
        updates += rule->step.moves[i].edge->update.influence != HC_NONE;
    HcJump jump = hc_step_jump(prover->model, &rule->step);
    bool at = (jump.guard->has | jump.relation->has) & HC_HAS_AT;
    return updates <= 1 && !at && prover->machine.guarded.count == 0;
}

/* That no rule of a higher priority is known to be enabled. */
static const HcTerm *not_preempted(Product *product, const HcWbRule *rule, const HcWbState *state) {
    HcWbProver *prover = product->prover;
    HcTerms rivals = {0};
    for (size_t i = 0; prover->machine.has_priorities && i < prover->rules.count; i++) {
        const HcWbRule *rival = &prover->rules.items[i];
        if (!starts_in(product, rival, state->mode) || !is_exact(prover, rival))
            continue;
        const HcTerm *wins = hc_binary(prover->context, HC_OP_AND, rival->guard,
                                       hc_wb_outranks(prover->model, state, rival->step.event, rule->step.event));
        if (is_visible(product, wins))
            HC_PUSH(rivals, wins);
    }
    prover->effort -= prover->machine.has_priorities ? prover->rules.count : 1;
    return hc_unary(prover->context, HC_OP_NOT, hc_apply_all(prover->context, HC_OP_OR, &rivals));
}

/* The visible invariants of a mode, but for those of the rule's own components, which its guard has already. */
static const HcTerm *other_invariants(const Product *product, const HcWbRule *rule, const uint32_t *mode) {
    const HcModel *model = product->prover->model;
    HcTerms parts = {0};
    HC_EACH (component, product->bystanders) {
        const HcTerm *invariant = hc_ground(model, hc_mode_location(model, mode, *component)->invariant);
        if (!hc_wb_move_of(rule, *component) && is_visible(product, invariant))
            HC_PUSH(parts, invariant);
    }
    return hc_apply_all(model->context, HC_OP_AND, &parts);
}

static void add_flat_rule(Product *product, size_t index, const HcWbRule *rule, const uint32_t *mode) {
    HcWbProver *prover = product->prover;
    const HcTerm *invariant = other_invariants(product, rule, mode);
    uint32_t source = place_of(product, mode, NULL);
    if (hc_tuples_add(&product->made, HC_KEY(index, source, invariant->id)) < product->rules.count)
        return;
    HcWbState state = hc_wb_symbolic_state(&prover->machine, mode);
    const HcTerm *parts[] = {rule->guard, invariant, hc_wb_after(prover, rule, invariant),
                             not_preempted(product, rule, &state)};
    HcWbRule flat = {.step = rule->step, .resets = rule->resets};
    flat.guard = hc_normal(prover->context, hc_apply(prover->context, HC_OP_AND, parts, HC_COUNT(parts)));
    HC_WB_PUSH(prover, flat.moves, {HC_WB_CONTROL, source, place_of(product, mode, rule)});
    HC_WB_PUSH(prover, product->rules, flat);
}

/* Modes that show the components with invariants too, unless that makes them too many. */
static bool list_modes(Product *product, HcWbModes *modes) {
    HcWbProver *prover = product->prover;
    HcIndices all = {0};
    HC_EACH (component, product->components)
        HC_WB_PUSH(prover, all, *component);
    HC_EACH (component, prover->machine.guarded)
        HC_WB_PUSH(prover, all, *component);
    if (all.count > product->components.count && hc_wb_list_modes(prover, &all, modes) &&
        modes->count <= MAX_FLAT_RULES) {
        product->bystanders = prover->machine.guarded;
        return true;
    }
    modes->count = 0;
    return hc_wb_list_modes(prover, &product->components, modes);
}

bool hc_wb_flatten(HcWbProver *prover, HcWbRules *group) {
    Product product = {prover, hc_wb_group_components(prover, group), hc_wb_group_variables(prover, group),
                       hc_wb_index_writers(prover, &prover->rules)};
    product.place = HC_ARENA_NEW(&prover->arena, uint32_t, product.components.count + 1);
    HcWbModes modes = {0};
    bool good = list_modes(&product, &modes);
    for (size_t i = 0; good && i < modes.count; i++) {
        for (size_t j = 0; j < group->count; j++)
            if (starts_in(&product, &group->items[j], modes.items[i]))
                add_flat_rule(&product, j, &group->items[j], modes.items[i]);
        prover->effort -= group->count / 4;
        good = product.rules.count <= MAX_FLAT_RULES && !hc_wb_exhausted(prover);
    }
    hc_map_clear(&product.writers.list_of);
    hc_tuples_clear(&product.places);
    hc_tuples_clear(&product.made);
    *group = good ? product.rules : *group;
    return good;
}
