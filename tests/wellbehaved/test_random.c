/* Seeded random networks against the brute-force search. WELLBEHAVED_MODELS=N runs N of each kind and prints a tally.
 */
#include "naive.h"

#include "tests/support/test.h"

typedef enum { BOXED, LINEAR, REACHABLE } Kind;

static bool agrees(const NaiveNetwork *network, Kind kind, const HcWbResult *result) {
    if (result->verdict == HC_NO && !naive_confirms(network, &result->witness))
        return false;
    if (result->verdict == HC_UNKNOWN || (result->verdict == HC_NO && kind == LINEAR))
        return true; /* the grid may miss a loop, but the witness has shown one */
    bool loops = kind == REACHABLE ? naive_reaches_loop(network, result->verdict == HC_YES) : naive_finds_loop(network);
    return loops == (result->verdict == HC_NO);
}

static HcStatus compare(uint64_t seed, Kind kind) {
    NaiveNetwork network = naive_network(seed, kind != LINEAR);
    HcContext *context = hc_context_new();
    if (kind == REACHABLE)
        hc_set_option(context, "reachable", NULL);
    HcWbResult result;
    hc_wb_decide(&result, naive_model(context, &network));
    CHECK_THAT(agrees(&network, kind, &result), "seed %llu: %s, but not by brute force", (unsigned long long)seed,
               hc_wb_verdict_name(result.verdict));
    hc_context_free(context);
    return result.verdict;
}

static void compare_many(Kind kind, size_t count) {
    static const char *const names[] = {"boxed", "linear", "reachable"};
    const char *wanted = getenv("WELLBEHAVED_MODELS");
    size_t verdicts[HC_UNKNOWN + 1] = {0};
    count = wanted ? strtoull(wanted, NULL, 10) : count;
    for (uint64_t seed = 1; seed <= count; seed++)
        verdicts[compare(seed, kind)]++;
    if (wanted)
        printf("%s: %zu models, %zu well-behaved, %zu ill-behaved, %zu unknown\n", names[kind], count, verdicts[HC_YES],
               verdicts[HC_NO], verdicts[HC_UNKNOWN]);
    CHECK_THAT(20 * verdicts[HC_UNKNOWN] <= count, "%zu of %zu are unknown", verdicts[HC_UNKNOWN], count);
    CHECK(10 * verdicts[HC_YES] >= count && 10 * verdicts[HC_NO] >= count);
}

TEST(boxed_networks_agree_with_exhaustive_search) {
    compare_many(BOXED, 150);
}

TEST(linear_networks_agree_with_brute_force_and_95_percent_are_decided) {
    compare_many(LINEAR, 150);
}

TEST(reachable_loops_agree_with_exhaustive_search) {
    compare_many(REACHABLE, 100);
}
