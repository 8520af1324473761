/* Seeded random automata. Z3 and the simulator show that a set is large enough, and replayed runs that an exact one
 * is no larger. REACH_SEEDS asks for more models. */
#include "analyzer/reach/search.h"
#include "internal/simulate.h"
#include "models.h"

#include <math.h>

enum { SEEDS = 24, WORK = 1500000, MAX_NODES = 60, MAX_TRACED = 12, RUNS = 6 };

static const HcLhaPrecision precisions[] = {
    {HC_LHA_EXACT}, {HC_LHA_CONSTRAINT_HULL, 1}, {HC_LHA_CONVEX_HULL, 2, 2}, {HC_LHA_INVARIANTS}};

static uint64_t seed_count(void) {
    const char *wanted = getenv("REACH_SEEDS");
    return wanted ? strtoull(wanted, NULL, 10) : SEEDS;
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

TEST(every_fixed_point_with_an_input_is_certified) {
    size_t certified = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        HcReachQuery query = {.model = test_load(test_context(), reach_random_driven_model(seed))};
        HcLhaSystem system;
        hc_lha_system_init(&system, &query);
        HcLhaSearch *search = searched(&system, precisions[seed % 2]);
        if (search->complete)
            certified += CHECK_THAT(hc_lha_certify(search) == HC_YES, "seed %d", (int)seed);
        hc_lha_search_free(search);
        hc_lha_system_clear(&system);
    }
    CHECK(certified >= seed_count() / 2);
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

TEST(every_exact_node_has_a_run_that_replays_and_simulates) {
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
            CHECK_THAT(hc_lha_trace(search, i, meets ? target : NULL, hc_poly_pick, &result, &run), "seed %d, node %zu",
                       (int)seed, i);
            const char *fault = hc_reach_replay(&query, &run, meets ? query.goals.items[0].target : NULL);
            fault = fault || place->side ? fault : hc_reach_confirm(query.model, &run);
            replayed += !place->side && CHECK_THAT(!fault, "seed %d, node %zu: %s", (int)seed, i, fault);
        }
        hc_lha_search_free(search);
        hc_reach_result_clear(&result);
        hc_lha_system_clear(&system);
    }
    CHECK(replayed >= 2 * seed_count());
}

typedef struct {
    HcLhaSearch *search;
    HcSimulator *simulator;
    uint64_t seed;
    size_t states;
} Watch;

static bool nearly_holds(const HcPoly *set, const double *point) {
    for (size_t i = 0; i < hc_poly_constraint_count(set); i++) {
        HcConstraint constraint = hc_poly_constraint(set, i);
        double value = 0, size = 0;
        for (size_t j = 0; j < constraint.row->length; j++) {
            value += fmpz_get_d(constraint.row->at + j) * point[j];
            size += fabs(fmpz_get_d(constraint.row->at + j)) * fmax(1, fabs(point[j]));
        }
        if ((constraint.relation == HC_POLY_EQ ? -fabs(value) : value) < -1e-7 * size)
            return false;
    }
    return true;
}

static bool check_state(Watch *watch, double time, double x, double y) {
    HcLhaSearch *search = watch->search;
    uint32_t state = hc_space_add(&search->system->space, hc_sim_mode(watch->simulator));
    bool inside = false;
    HC_EACH (node, search->nodes)
        inside = inside || (search->system->places.items[(*node)->place]->state == state &&
                            nearly_holds(&(*node)->set, (double[]){1, x, y, time}));
    watch->states++;
    return CHECK_THAT(inside, "seed %d, join %d: x = %g, y = %g at t = %g", (int)watch->seed, search->precision.join, x,
                      y, time);
}

static bool check_sample(void *user, uint64_t index, double time, const double *columns) {
    (void)index;
    return check_state(user, time, columns[0], columns[1]);
}

static bool check_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    Watch *watch = user;
    return CHECK_THAT(watch->search->events[event->step->event] != HC_REACH_NEVER, "seed %d: a dead event at t = %g",
                      (int)watch->seed, event->time) &&
           check_state(watch, event->time, hc_sim_variable(simulator, 0), hc_sim_variable(simulator, 1));
}

static void simulate_within(Watch *watch, HcSimSettings settings) {
    settings.on_sample = check_sample;
    settings.before_event = settings.on_event = check_event;
    settings.user = watch;
    settings.max_jumps = 20;
    for (settings.run = 0; settings.run < RUNS; settings.run++) {
        settings.anytime = settings.run < HC_SIM_RANDOM ? (HcSimAnytime)settings.run : HC_SIM_RANDOM;
        hc_sim_run(watch->simulator, &settings);
    }
}

TEST(no_simulated_state_lies_outside_a_fixed_point) {
    Watch watch = {0};
    for (watch.seed = 0; watch.seed < 2 * seed_count(); watch.seed++) {
        HcReachQuery query = random_query(watch.seed);
        const HcTerm *columns[] = {hc_variable_term(query.model, 0), hc_variable_term(query.model, 1)};
        HcSimProgram *program = hc_sim_compile(query.model, &(HcSimRequest){columns, HC_COUNT(columns)});
        HcSimSettings settings;
        /* Short of the horizon, since a run cannot tell an event at 6 from one an infinitesimal later. */
        hc_set_option(query.model->context, "until", "5.999");
        hc_set_option(query.model->context, "step", "0.2");
        REQUIRE(program != NULL);
        watch.simulator = hc_sim_new(program);
        HcLhaSystem system;
        hc_lha_system_init(&system, &query);
        bool starts = hc_sim_settings_from_options(&settings, query.model);
        for (size_t i = 0; i < HC_COUNT(precisions) && starts; i++) {
            watch.search = searched(&system, precisions[i]);
            if (watch.search->complete)
                simulate_within(&watch, settings);
            hc_lha_search_free(watch.search);
        }
        hc_lha_system_clear(&system);
        hc_sim_free(watch.simulator);
        hc_sim_program_free(program);
    }
    CHECK(watch.states >= 500 * seed_count());
}

TEST(a_search_whose_meter_fails_at_any_point_is_never_complete) {
    size_t failures = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        HcReachQuery query = random_query(seed);
        for (uint64_t work = 1; work < WORK / 4; work += 1 + work / 2) {
            HcLhaSystem system;
            hc_lha_system_init(&system, &query);
            HcMeter *meter = &system.linear.meter;
            meter->next_poll = 1 + (meter->max_work = meter->work + work);
            HcLhaSearch *search = hc_lha_search_new(&system, precisions[work % HC_COUNT(precisions)]);
            while (!search->complete && !search->failed && search->nodes.count < MAX_NODES)
                hc_lha_search_step(search);
            failures += meter->failed && CHECK(search->failed && !search->complete);
            hc_lha_search_free(search);
            hc_lha_system_clear(&system);
        }
    }
    CHECK(failures >= 5 * seed_count());
}
