/* The target of a goal in one mode. Generated models list thousands of bad modes, so the disjuncts that need a
 * location which the mode does not have are struck out a word at a time. */
#include "system.h"

static size_t word_count(const HcLhaGoal *goal) {
    return goal->disjuncts.count / 64 + 1;
}

static void add_disjuncts(HcArena *arena, HcLhaGoal *goal, const HcTerm *term) {
    if (term->op != HC_OP_OR)
        HC_ARENA_PUSH(arena, goal->disjuncts, term);
    for (size_t i = 0; term->op == HC_OP_OR && i < term->arity; i++)
        add_disjuncts(arena, goal, term->args[i]);
}

void hc_lha_goal_init(HcLhaSystem *system, HcLhaGoal *goal, const HcTerm *target) {
    add_disjuncts(&system->arena, goal, target);
    HcMap index = {0};
    HC_VEC(uint64_t) needing = {0};
    HC_RESERVE_IN(&system->arena, needing, 1);
    for (size_t i = 0; i < goal->disjuncts.count; i++) {
        const HcTerm *disjunct = goal->disjuncts.items[i];
        for (size_t j = 0; disjunct->op == HC_OP_AND && j < disjunct->arity; j++) {
            const HcTerm *atom = disjunct->args[j];
            if (atom->op != HC_OP_AT)
                continue;
            if (hc_map_get(&index, atom->id) == HC_NONE) {
                hc_map_put(&index, atom->id, goal->atoms.count);
                HC_ARENA_PUSH(&system->arena, goal->atoms, atom);
                for (size_t word = 0; word < word_count(goal); word++)
                    HC_ARENA_PUSH(&system->arena, needing, 0);
            }
            needing.items[hc_map_get(&index, atom->id) * word_count(goal) + i / 64] |= (uint64_t)1 << i % 64;
        }
    }
    goal->needing = needing.items;
    hc_map_clear(&index);
}

static bool is_at(const HcModel *model, const uint32_t *mode, HcSymbol symbol) {
    for (size_t i = 0; i < model->components.count; i++) {
        const HcLocation *location = &model->components.items[i].locations.items[mode[i]];
        if (location->name == symbol || location->process == symbol)
            return true;
    }
    return false;
}

const HcTerm *hc_lha_goal_term(HcLhaSystem *system, const HcLhaGoal *goal, uint32_t state) {
    const uint32_t *mode = hc_space_load(&system->space, state);
    size_t words = word_count(goal);
    uint64_t *struck = HC_NEW(uint64_t, words);
    for (size_t i = 0; i < goal->atoms.count; i++)
        if (!is_at(system->model, mode, goal->atoms.items[i]->symbol))
            for (size_t word = 0; word < words; word++)
                struck[word] |= goal->needing[i * words + word];
    HcTerms left = {0};
    for (size_t word = 0; word < words; word++)
        for (uint64_t bits = ~struck[word]; bits; bits &= bits - 1)
            if (64 * word + __builtin_ctzll(bits) < goal->disjuncts.count)
                HC_PUSH(left, goal->disjuncts.items[64 * word + __builtin_ctzll(bits)]);
    free(struck);
    return hc_lha_in_mode(system, state, hc_apply_all(system->model->context, HC_OP_OR, &left));
}
