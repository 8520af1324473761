#include "internal/lts.h"
#include "naive.h"
#include "tests/support/test.h"

enum { STOCHASTIC_LABEL = 2 };

static uint32_t add_integers(void *user, uint32_t label, uint32_t a, uint32_t b) {
    (void)user, (void)label;
    return a + b;
}

/* Mostly a line with short side steps and one label, so that splitting goes on long after the sweeps have ended. */
static NaiveSystem random_system(uint64_t *seed) {
    NaiveSystem system = {0};
    uint32_t count = 2 + test_random(seed, 45), reach = 1 + test_random(seed, 4), kinds = 1 + test_random(seed, 3);
    uint32_t main_label = test_random(seed, 3), noise = 2 + test_random(seed, 30);
    for (uint32_t state = 0; state < count; state++) {
        NaiveState made = {.colour = test_random(seed, 4 * noise) == 0};
        for (uint32_t i = 0, degree = 1 + test_random(seed, kinds); i < degree && state + 1 < count; i++) {
            uint32_t label = test_random(seed, 2 * noise) ? main_label : test_random(seed, 3);
            uint32_t to = test_random(seed, noise) ? state + 1 + test_random(seed, reach) : test_random(seed, count);
            HC_PUSH(made.edges, {label, HC_MIN(to, count - 1), label == STOCHASTIC_LABEL ? 6 / degree : 0});
        }
        HC_PUSH(system, made);
    }
    return system;
}

static HcLts compact(const NaiveSystem *system) {
    HcLts lts = {.add = add_integers};
    HC_EACH (state, *system) {
        HC_EACH (edge, state->edges)
            hc_lts_add_arc(&lts, edge->label, edge->to, edge->rate ? edge->rate : HC_NONE);
        HC_PUSH(lts.ends, lts.arcs.count);
        HC_PUSH(lts.colours, state->colour);
    }
    return lts;
}

typedef struct {
    const NaiveSystem *system;
    const HcFormula *formula;
} Subject;

static void find_arcs(void *user, uint32_t state, uint32_t label, HcLts *found) {
    HC_EACH (edge, ((const Subject *)user)->system->items[state].edges)
        if (edge->label == label)
            hc_lts_add_arc(found, label, edge->to, edge->rate ? edge->rate : HC_NONE);
}

static bool observes(void *user, uint32_t state, uint32_t node) {
    const Subject *subject = user;
    return subject->system->items[state].colour ==
           subject->system->items[subject->formula->nodes.items[node].yes].colour;
}

/* The formula must separate the pair, and the checker must reject it on a pair that it cannot separate. */
static void check_witness(HcContext *context, const NaiveSystem *system, const HcLts *lts, const HcPartition *partition,
                          uint32_t s, uint32_t t) {
    HcFormula formula;
    REQUIRE(hc_distinguish(context, lts, partition, s, t, &formula));
    HcFormulaOracle oracle = {find_arcs, observes, add_integers, &(Subject){system, &formula}};
    CHECK(hc_formula_separates(&formula, &oracle, s, t));
    CHECK(!hc_formula_separates(&formula, &oracle, t, s) && !hc_formula_separates(&formula, &oracle, s, s));
    CHECK_INT(formula.trace.count, hc_parting_round(partition, s, t));
    hc_formula_clear(&formula);
}

TEST(every_pair_parts_in_the_round_that_the_fixed_point_says) {
    HcContext *context = test_context();
    size_t deep = 0, bisimilar = 0;
    for (uint64_t trial = 0; trial < 1500; trial++) {
        uint64_t seed = trial;
        NaiveSystem system = random_system(&seed);
        HcLts lts = compact(&system);
        HcPartition partition;
        REQUIRE(hc_refine(context, &lts, HC_REFINE_FULLY, &partition));
        uint32_t *expected = naive_parting_rounds(&system);
        size_t wrong = 0;
        for (size_t i = 0; i < system.count * system.count; i++) {
            wrong += hc_parting_round(&partition, i / system.count, i % system.count) != expected[i];
            deep += expected[i] != HC_NONE && expected[i] > 6;
            bisimilar += expected[i] == HC_NONE && i / system.count != i % system.count;
        }
        CHECK_THAT(wrong == 0, "trial %llu: %zu pairs are wrong", (unsigned long long)trial, wrong);
        for (uint32_t t = 1; t < HC_MIN(system.count, 4); t++)
            if (expected[t] != HC_NONE)
                check_witness(context, &system, &lts, &partition, 0, t);
        free(expected);
        hc_partition_clear(&partition);
        hc_lts_clear(&lts);
        naive_clear(&system);
    }
    CHECK_THAT(deep > 5000 && bisimilar > 2000, "the sample is too easy: %zu deep pairs, %zu bisimilar", deep,
               bisimilar);
}
