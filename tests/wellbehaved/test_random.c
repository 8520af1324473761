/* Seeded random networks against the brute-force search. WELLBEHAVED_MODELS=N runs N of each kind and prints a tally.
 */
#include "naive.h"

#include "tests/support/test.h"

typedef struct {
    size_t models, verdicts[HC_UNKNOWN + 1];
} Tally;

static void compare(Tally *tally, uint64_t seed, bool boxed) {
    NaiveNetwork network = naive_network(seed, boxed);
    HcContext *context = hc_context_new();
    HcWbResult result;
    HcModel *model = naive_model(context, &network);
    HcStatus verdict = hc_wb_decide(&result, model);
    tally->models++;
    tally->verdicts[verdict]++;
    if (verdict == HC_NO)
        CHECK_THAT(naive_confirms(&network, &result.witness), "seed %llu: a false witness", (unsigned long long)seed);
    if (verdict == HC_YES || (verdict == HC_NO && boxed))
        CHECK_THAT(naive_finds_loop(&network) == (verdict == HC_NO), "seed %llu: %s, but not by brute force",
                   (unsigned long long)seed, hc_wb_verdict_name(verdict));
    hc_context_free(context);
}

static void compare_many(bool boxed, size_t count) {
    const char *wanted = getenv("WELLBEHAVED_MODELS");
    Tally tally = {0};
    for (uint64_t seed = 1; seed <= (wanted ? strtoull(wanted, NULL, 10) : count); seed++)
        compare(&tally, seed, boxed);
    if (wanted)
        printf("%s: %zu models, %zu well-behaved, %zu ill-behaved, %zu unknown\n", boxed ? "boxed" : "linear",
               tally.models, tally.verdicts[HC_YES], tally.verdicts[HC_NO], tally.verdicts[HC_UNKNOWN]);
    CHECK_THAT(20 * tally.verdicts[HC_UNKNOWN] <= tally.models, "%zu of %zu are unknown", tally.verdicts[HC_UNKNOWN],
               tally.models);
    CHECK(5 * tally.verdicts[HC_YES] >= tally.models && 5 * tally.verdicts[HC_NO] >= tally.models);
}

TEST(boxed_networks_agree_with_exhaustive_search) {
    compare_many(true, 200);
}

TEST(linear_networks_agree_with_brute_force_and_95_percent_are_decided) {
    compare_many(false, 200);
}
