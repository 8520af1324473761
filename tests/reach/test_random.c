/* Seeded random automata. Z3 and the simulator show that a set is large enough, and replayed runs that an exact one
 * is no larger. REACH_SEEDS asks for more models. */
#include "analyzer/reach/search.h"
#include "models.h"

enum { SEEDS = 24, WORK = 1500000, MAX_NODES = 60, MAX_TRACED = 12 };

static const HcLhaPrecision precisions[] = {
    {HC_LHA_EXACT}, {HC_LHA_CONSTRAINT_HULL, 1}, {HC_LHA_CONVEX_HULL, 2, 2}, {HC_LHA_INVARIANTS}};

static uint64_t seed_count(void) {
    return getenv("REACH_SEEDS") ? strtoull(getenv("REACH_SEEDS"), NULL, 10) : SEEDS;
}

static HcReachQuery random_query(uint64_t seed) {
    HcContext *context = test_context();
    HcReachQuery query = {.model = test_load(context, reach_random_model(seed))};
    uint64_t state = ~seed;
    hc_reach_add_goal(&query, "goal", false,
                      hc_read_predicate(query.model, "goal", reach_random_condition(&state, true)));
    query.horizon = seed % 4 < 2 ? hc_integer(context, 6) : NULL;
    return query;
}

static HcLhaSearch *searched(HcLhaSystem *system, HcLhaPrecision precision) {
    HcLhaSearch *search = hc_lha_search_new(system, precision);
    uint64_t end = system->linear.meter.work + WORK;
    while (!search->complete && !search->failed && system->linear.meter.work < end && search->nodes.count < MAX_NODES)
        hc_lha_search_step(search);
    CHECK(!search->failed);
    return search;
}

TEST(every_fixed_point_is_certified) {
    size_t certified = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        HcReachQuery query = random_query(seed);
        HcLhaSystem system;
        hc_lha_system_init(&system, &query);
        for (size_t i = 0; i < HC_COUNT(precisions); i++) {
            HcLhaSearch *search = searched(&system, precisions[i]);
            if (search->complete)
                certified += CHECK_THAT(hc_lha_certify(search) == HC_YES, "seed %d, precision %zu:\n%s", (int)seed, i,
                                        query.model->source->text);
            hc_lha_search_free(search);
        }
        hc_lha_system_clear(&system);
    }
    CHECK(certified >= 3 * seed_count());
}

TEST(a_set_with_a_part_missing_is_not_certified) {
    size_t refuted = 0;
    HcReachQuery query = {.model = test_load(test_context(), "models/train-gate.hype")};
    HcLhaSystem system;
    hc_lha_system_init(&system, &query);
    HcLhaSearch *search = searched(&system, precisions[0]);
    REQUIRE(search->complete);
    HC_EACH (node, search->nodes) {
        HcPoly whole = (*node)->set;
        HcRow *point = hc_poly_pick(&whole);
        hc_poly_init_point(&(*node)->set, whole.cone.meter, point);
        refuted += !(*node)->covered && CHECK_INT(hc_lha_certify(search), HC_NO);
        hc_poly_clear(&(*node)->set);
        hc_row_release(point);
        (*node)->set = whole;
    }
    CHECK(refuted >= 6);
    CHECK_INT(hc_lha_certify(search), HC_YES);
    hc_lha_search_free(search);
    hc_lha_system_clear(&system);
}

TEST(every_exact_node_has_a_run_that_replays) {
    size_t replayed = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        HcReachQuery query = random_query(seed);
        HcLhaSystem system;
        HcReachResult result;
        hc_lha_system_init(&system, &query);
        hc_reach_result_init(&result, &query);
        HcLhaSearch *search = searched(&system, precisions[0]);
        for (size_t i = 0; i < search->nodes.count; i += 1 + search->nodes.count / MAX_TRACED) {
            const HcLhaPlace *place = system.places.items[search->nodes.items[i]->place];
            const HcRegion *target = place->targets[0];
            bool meets = target->count && hc_poly_meets(&search->nodes.items[i]->set, target->items);
            HcReachRun run = {0};
            CHECK_THAT(hc_lha_trace(search, i, meets ? target : NULL, &result, &run), "seed %d, node %zu", (int)seed,
                       i);
            const char *fault = hc_reach_replay(&query, &run, meets ? query.goals.items[0].target : NULL);
            replayed += !place->side && CHECK_THAT(!fault, "seed %d, node %zu: %s", (int)seed, i, fault);
        }
        hc_lha_search_free(search);
        hc_reach_result_clear(&result);
        hc_lha_system_clear(&system);
    }
    CHECK(replayed >= 2 * seed_count());
}
