/* Holds every route to a verdict against the reference, on seeded random pairs. TRIALS=n runs more. */
#include "internal/bisim.h"
#include "reference.h"
#include "tests/support/test.h"

enum { MODE_LIMIT = 70 };

typedef struct {
    size_t verdicts[4], by_matching, by_groups, deep, branching;
} Tally;

typedef struct {
    uint64_t number;
    Sketch sketches[2];
    char *texts[2];
} Trial;

static HcBisimResult compare(HcContext *context, const Trial *trial, bool of_terms, bool explicit) {
    hc_set_option(context, "equiv", of_terms ? "system" : "flow");
    if (explicit)
        hc_set_option(context, "explicit", NULL);
    return hc_compare_models(test_model(context, "a.hype", trial->texts[0]),
                             test_model(context, "b.hype", trial->texts[1]));
}

/* `round` counts `init` as a step. Contested influences are found in the text, so a refusal may be cautious. */
static void check_route(const Trial *trial, bool of_terms, bool explicit, bool contested, uint32_t round,
                        Tally *tally) {
    HcContext *context = hc_context_new();
    HcBisimResult result = compare(context, trial, of_terms, explicit);
    HcStatus expected = of_terms && (contested || result.verdict == HC_ERROR) ? HC_ERROR
                        : round == HC_NONE                                    ? HC_YES
                                                                              : HC_NO;
    bool shortest = expected != HC_NO || (result.shortest && result.trace.count == HC_MAX(round, 1) - 1);
    CHECK_THAT(result.verdict == expected && shortest,
               "trial %llu, system %d, explicit %d: verdict %d after %zu events (%s), expected %d in round %u\n%s\n%s",
               (unsigned long long)trial->number, of_terms, explicit, result.verdict, result.trace.count,
               result.reason ? result.reason : "", expected, round, trial->texts[0], trial->texts[1]);
    tally->verdicts[result.verdict]++;
    tally->by_matching += result.verdict == HC_YES && result.matched_groups && !result.searched_groups;
    tally->by_groups += result.verdict == HC_YES && result.searched_groups;
    tally->deep += result.trace.count >= 3;
    tally->branching += result.branches;
    hc_context_free(context);
}

static void check_counts(const Trial *trial, Unfolding first, const uint32_t *rounds, size_t state_count) {
    size_t classes = 0;
    for (size_t s = 1; s <= first.mode_count; s++) {
        size_t t = 1;
        while (rounds[s * state_count + t] != HC_NONE)
            t++;
        classes += t == s;
    }
    HcContext *context = hc_context_new();
    const HcModel *model = test_model(context, "a.hype", trial->texts[0]);
    HcGraph whole, quotient;
    REQUIRE(hc_graph_build(&whole, model) == HC_YES && hc_minimize_graph(&quotient, model) == HC_YES);
    mpz_t modes, edges;
    mpz_inits(modes, edges, NULL);
    CHECK(hc_graph_count(model, modes, edges) == HC_YES && mpz_get_ui(modes) == first.mode_count &&
          mpz_get_ui(edges) == whole.edges.count);
    CHECK_THAT(whole.modes.count == first.mode_count && quotient.modes.count == classes,
               "%zu modes in %zu classes, expected %zu in %zu\n%s", whole.modes.count, quotient.modes.count,
               first.mode_count, classes, trial->texts[0]);
    mpz_clears(modes, edges, NULL);
    hc_graph_clear(&whole);
    hc_graph_clear(&quotient);
    hc_context_free(context);
}

static void run_trial(const Trial *trial, bool of_terms, Tally *tally) {
    NaiveSystem system = {0};
    Unfolding first = sketch_unfold(&trial->sketches[0], of_terms, MODE_LIMIT, &system);
    Unfolding second = sketch_unfold(&trial->sketches[1], of_terms, MODE_LIMIT, &system);
    if (first.mode_count < MODE_LIMIT && second.mode_count < MODE_LIMIT) {
        uint32_t *rounds = naive_parting_rounds(&system);
        for (int explicit = 0; explicit < 2; explicit ++)
            check_route(trial, of_terms, explicit, first.contested || second.contested, rounds[second.root], tally);
        if (!of_terms)
            check_counts(trial, first, rounds, system.count);
        free(rounds);
    }
    naive_clear(&system);
}

static void run_trials(bool of_terms) {
    Tally tally = {0};
    const char *asked = getenv("TRIALS");
    uint64_t count = asked ? strtoull(asked, NULL, 10) : 3000;
    for (uint64_t number = 0; number < count; number++) {
        uint64_t seed = 2 * number + of_terms;
        Trial trial = {.number = number, .sketches = {sketch_random(&seed)}};
        trial.sketches[1] = sketch_variant(&trial.sketches[0], &seed);
        for (int side = 0; side < 2; side++)
            trial.texts[side] = sketch_text(&trial.sketches[side], &seed);
        run_trial(&trial, of_terms, &tally);
        free(trial.texts[0]);
        free(trial.texts[1]);
    }
    /* Each pair is decided twice. These floors keep the generator from going dull. */
    CHECK_THAT(tally.verdicts[HC_YES] > 2000 && tally.verdicts[HC_NO] > 1500 && tally.verdicts[HC_ERROR] < count / 3 &&
                   tally.by_matching > 500 && tally.by_groups > 20 && tally.deep > 20 && tally.branching > 50,
               "%zu yes, %zu no, %zu refused; %zu by matching, %zu by groups, %zu deep, %zu branching",
               tally.verdicts[HC_YES], tally.verdicts[HC_NO], tally.verdicts[HC_ERROR], tally.by_matching,
               tally.by_groups, tally.deep, tally.branching);
}

TEST(flow_equivalence_agrees_with_the_reference) {
    run_trials(false);
}

TEST(system_equivalence_agrees_with_the_reference) {
    run_trials(true);
}
