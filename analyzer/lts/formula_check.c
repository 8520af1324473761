/* The checker of witnesses: evaluates a formula by its definition.
 *
 * A *question* is a node and a state. It waits on a stack until the questions about its children are answered, so
 * each is answered once, and depth costs no recursion. */
#include "internal/lts.h"

typedef enum { UNASKED, WAITING, FAILS, HOLDS } Answer;

typedef struct {
    const HcFormula *formula;
    const HcFormulaOracle *oracle;
    HcTuples questions;
    HC_VEC(uint8_t) answers;
    HcIndices stack;
    HcLts found;
} Checker;

static uint32_t question(Checker *checker, uint32_t node, uint32_t state) {
    uint32_t id = hc_tuples_add(&checker->questions, HC_KEY(node, state));
    if (id == checker->answers.count)
        HC_PUSH(checker->answers, UNASKED);
    return id;
}

static void find_arcs(Checker *checker, uint32_t state, uint32_t label) {
    checker->found.arcs.count = checker->found.weights.count = 0;
    checker->oracle->arcs(checker->oracle->user, state, label, &checker->found);
}

/* Whether all children hold at the state; those that are not answered yet go on the stack. */
static bool children_hold(Checker *checker, const HcFormulaNode *node, uint32_t state) {
    bool all = true;
    for (size_t i = 0; i < node->child_count; i++) {
        uint32_t id = question(checker, checker->formula->children.items[node->first_child + i], state);
        if (checker->answers.items[id] == UNASKED)
            HC_PUSH(checker->stack, id);
        all &= checker->answers.items[id] == HOLDS;
    }
    return all;
}

/* The result counts only when nothing went on the stack. */
static bool evaluate(Checker *checker, uint32_t index, uint32_t state) {
    const HcFormulaNode *node = &checker->formula->nodes.items[index];
    const HcFormulaOracle *oracle = checker->oracle;
    if (node->label == HC_NONE)
        return oracle->observes(oracle->user, state, index);
    find_arcs(checker, state, node->label);
    bool some = false;
    uint32_t total = HC_NONE;
    for (size_t i = 0; i < checker->found.arcs.count; i++) {
        if (!children_hold(checker, node, checker->found.arcs.items[i].target))
            continue;
        uint32_t weight = hc_lts_weight(&checker->found, i);
        total = total == HC_NONE ? weight : oracle->add(oracle->user, node->label, total, weight);
        some = true;
    }
    return (some && total == node->weight) != node->negated;
}

static bool holds(Checker *checker, uint32_t state) {
    uint32_t root = question(checker, 0, state);
    HC_PUSH(checker->stack, root);
    while (checker->stack.count) {
        size_t height = checker->stack.count;
        uint32_t id = checker->stack.items[height - 1];
        if (checker->answers.items[id] >= FAILS) {
            checker->stack.count--;
            continue;
        }
        const uint32_t *asked = hc_tuples_get(&checker->questions, id, NULL);
        bool result = evaluate(checker, asked[0], asked[1]);
        checker->answers.items[id] = checker->stack.count > height ? WAITING : result ? HOLDS : FAILS;
    }
    return checker->answers.items[root] == HOLDS;
}

/* A depth-first search over (steps taken, state). */
static bool follows_trace(Checker *checker, uint32_t state) {
    const HcIndices *trace = &checker->formula->trace;
    HcTuples seen = {.width = 2};
    HcIndices stack = {0};
    HC_PUSH(stack, hc_tuples_add(&seen, HC_KEY(0, state)));
    bool followed = false;
    while (!followed && stack.count) {
        const uint32_t *place = hc_tuples_get(&seen, stack.items[--stack.count], NULL);
        uint32_t steps = place[0];
        followed = steps == trace->count;
        if (!followed)
            find_arcs(checker, place[1], trace->items[steps]);
        for (size_t i = 0; !followed && i < checker->found.arcs.count; i++) {
            uint32_t known = seen.count;
            if (hc_tuples_add(&seen, HC_KEY(steps + 1, checker->found.arcs.items[i].target)) == known)
                HC_PUSH(stack, known);
        }
    }
    hc_tuples_clear(&seen);
    free(stack.items);
    return followed;
}

bool hc_formula_separates(const HcFormula *formula, const HcFormulaOracle *oracle, uint32_t yes, uint32_t no) {
    Checker checker = {.formula = formula, .oracle = oracle, .questions = {.width = 2}};
    bool separates =
        holds(&checker, yes) && !holds(&checker, no) && follows_trace(&checker, yes) && follows_trace(&checker, no);
    hc_tuples_clear(&checker.questions);
    free(checker.answers.items);
    free(checker.stack.items);
    hc_lts_clear(&checker.found);
    return separates;
}
