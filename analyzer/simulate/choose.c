/* Picks one of the steps that are possible at an instant. */
#include "state.h"

enum { URGENT = 1 << HC_URGENT, ANYTIME = 1 << HC_ANYTIME, STOCHASTIC = 1 << HC_STOCHASTIC };

static size_t draw_below(HcSimulator *sim, size_t count) {
    if (count == 1)
        return 0;
    sim->stall.chose = true;
    return (size_t)(hc_random_uniform(&sim->random) * (double)count);
}

static int by_outcome(const void *left, const void *right) {
    const HcCandidate *a = left, *b = right;
    if (a->outcome != b->outcome)
        return a->outcome < b->outcome ? -1 : 1;
    return (a->first_move > b->first_move) - (a->first_move < b->first_move);
}

/* Each distinct outcome of the candidates is as likely as the next. */
static bool take_any(HcSimulator *sim) {
    size_t distinct = 0;
    if (sim->candidates.count > 1)
        hc_sort(sim->candidates.items, sim->candidates.count, sizeof(HcCandidate), by_outcome);
    HC_EACH (candidate, sim->candidates)
        if (!distinct || candidate->outcome != sim->candidates.items[distinct - 1].outcome)
            sim->candidates.items[distinct++] = *candidate;
    if (!distinct)
        return false;
    const HcCandidate *chosen = &sim->candidates.items[draw_below(sim, distinct)];
    hc_sim_take(sim, chosen, NULL);
    hc_sim_note_event(sim, chosen->event);
    hc_sim_note_jump(sim);
    return true;
}

static size_t count_steps(HcSimulator *sim, uint32_t event, unsigned kinds) {
    hc_sim_drop_candidates(sim);
    hc_sim_find_candidates(sim, event, kinds, NULL);
    return sim->candidates.count;
}

/* Leaves in `options` the possible events of the highest priority. */
static void find_competitors(HcSimulator *sim, const HcIndexSet *enabled, unsigned kinds) {
    double highest = -INFINITY;
    sim->options.count = 0;
    for (size_t i = 0; i < enabled->count; i++) {
        uint32_t event = enabled->items[i];
        double priority = hc_sim_evaluate(sim, &sim->program->events[event].priority, sim->now);
        if (priority < highest || (sim->program->needs_trials && !count_steps(sim, event, kinds)))
            continue;
        if (priority > highest)
            sim->options.count = 0;
        highest = fmax(highest, priority);
        HC_PUSH(sim->options, event);
    }
}

/* Events whose weights are all 0 share evenly, since one of them must happen. */
static uint32_t draw_by_weight(HcSimulator *sim) {
    double total = 0;
    size_t positive = 0;
    sim->weights.count = 0;
    HC_EACH (event, sim->options) {
        double weight = hc_sim_evaluate(sim, &sim->program->events[*event].weight, sim->now);
        if (!(weight >= 0 && isfinite(weight)))
            hc_sim_end(sim, HC_SIM_UNDEFINED, "the weight of %s is %g", hc_event_name(sim->model, *event), weight);
        positive += weight > 0;
        total += weight;
        HC_PUSH(sim->weights, total);
    }
    if (!positive || sim->options.count == 1)
        return sim->options.items[draw_below(sim, sim->options.count)];
    sim->stall.chose |= positive > 1;
    double drawn = hc_random_uniform(&sim->random) * total;
    size_t i = 0;
    while (i + 1 < sim->weights.count && sim->weights.items[i] < drawn)
        i++;
    return sim->options.items[i];
}

/* With even chances, one draw spares a look at all the others. */
static bool take_one_of(HcSimulator *sim, const HcIndexSet *enabled, unsigned kinds) {
    if (!enabled->count)
        return false;
    if (sim->program->is_even && count_steps(sim, enabled->items[draw_below(sim, enabled->count)], kinds))
        return take_any(sim);
    find_competitors(sim, enabled, kinds);
    return sim->options.count && count_steps(sim, draw_by_weight(sim), kinds) && take_any(sim);
}

bool hc_sim_take_urgent(HcSimulator *sim) {
    return take_one_of(sim, &sim->urgent, URGENT);
}

bool hc_sim_take_early(HcSimulator *sim) {
    return take_one_of(sim, &sim->anytime, ANYTIME);
}

static bool moves_one_of(const HcStep *step, const HcIndices *components) {
    for (size_t i = 0; i < step->move_count; i++)
        HC_EACH (component, *components)
            if (step->moves[i].component == *component)
                return true;
    return false;
}

/* A step of a component that is stuck if there is one, since others can help only through the variables. */
bool hc_sim_take_forced(HcSimulator *sim) {
    hc_sim_drop_candidates(sim);
    for (size_t i = 0; i < sim->anytime.count; i++)
        hc_sim_find_candidates(sim, sim->anytime.items[i], ANYTIME, NULL);
    size_t kept = 0;
    bool direct = false;
    HC_EACH (candidate, sim->candidates) {
        HcStep step = hc_sim_candidate_step(sim, candidate);
        bool helps = moves_one_of(&step, &sim->options);
        if (!candidate->outcome || (direct && !helps))
            continue;
        kept = helps && !direct ? 0 : kept;
        direct |= helps;
        sim->candidates.items[kept++] = *candidate;
    }
    sim->candidates.count = kept;
    return take_any(sim);
}

/* Each way of a stochastic event has the whole rate. A clock with no possible step is only wound again. */
void hc_sim_ring_clock(HcSimulator *sim, uint32_t event) {
    size_t count = count_steps(sim, event, ANYTIME | STOCHASTIC);
    if (count)
        hc_sim_take(sim, &sim->candidates.items[draw_below(sim, count)], NULL);
    hc_sim_wind_clock(sim, event);
}
