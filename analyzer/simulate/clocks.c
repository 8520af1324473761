/* Which events are enabled, and the exponential clocks of those that happen by chance. */
#include "state.h"

typedef struct {
    HcSimulator *sim;
    uint64_t by_kind[HC_STOCHASTIC + 1];
} Census;

static bool count_step(void *user, const HcStep *step) {
    Census *census = user;
    if (hc_sim_edges_allow(census->sim, step))
        census->by_kind[hc_step_kind(census->sim->model, step)]++;
    hc_sim_poll(census->sim);
    return !census->sim->ended;
}

/* What is left of the exponential threshold carries over to the new rate. */
static void set_clock(HcSimulator *sim, uint32_t event, double rate) {
    HcEventState *clock = &sim->events[event];
    if (rate == clock->rate)
        return;
    clock->left = isnan(clock->left) ? hc_random_exponential(&sim->random)
                                     : fmax(clock->left - clock->rate * (sim->now - clock->since), 0);
    clock->rate = rate;
    clock->since = sim->now;
    hc_sim_queue_set(&sim->queue, sim->first_event + event, rate > 0 ? sim->now + clock->left / rate : INFINITY);
}

void hc_sim_wind_clock(HcSimulator *sim, uint32_t event) {
    const HcEventCode *code = &sim->program->events[event];
    sim->events[event].rate = 0;
    sim->events[event].left = NAN;
    hc_sim_queue_set(&sim->queue, sim->first_event + event, INFINITY);
    hc_set_add(&sim->stale_events, event);
    if (code->hazard != HC_NONE) { /* from 1, so that the relative tolerance applies */
        hc_sim_set_flow(sim, code->hazard, 1);
        hc_sim_set_cell(sim, code->threshold, 1 + hc_random_exponential(&sim->random));
    }
}

static void update_rate(HcSimulator *sim, uint32_t event, double ways) {
    const HcEventCode *code = &sim->program->events[event];
    if (code->hazard != HC_NONE) {
        hc_sim_set_cell(sim, code->ways, ways);
        hc_sim_queue_set(&sim->queue, sim->first_event + event, hc_sim_holds(sim, code->due) ? sim->now : INFINITY);
        return;
    }
    double rate = ways > 0 ? ways * hc_sim_evaluate(sim, &code->rate, sim->now) : 0;
    if (rate >= 0 && isfinite(rate))
        set_clock(sim, event, rate);
    else
        hc_sim_end(sim, HC_SIM_UNDEFINED, "the rate of %s is %g", hc_event_name(sim->model, event), rate / ways);
}

static void update_event(HcSimulator *sim, uint32_t event) {
    const HcSimSettings *settings = sim->settings;
    Census census = {sim};
    hc_sim_visit_guarded(sim, event, count_step, &census);
    if (sim->model->events.items[event].kind == HC_STOCHASTIC) {
        update_rate(sim, event, hc_sim_is_scripted(sim) ? 0 : (double)census.by_kind[HC_STOCHASTIC]);
        return;
    }
    hc_set_put(&sim->urgent, event, census.by_kind[HC_URGENT]);
    hc_set_put(&sim->anytime, event, census.by_kind[HC_ANYTIME]);
    if (settings->anytime == HC_SIM_RANDOM && sim->until > 0 && !hc_sim_is_scripted(sim))
        set_clock(sim, event,
                  !census.by_kind[HC_ANYTIME]  ? 0
                  : settings->anytime_rate > 0 ? settings->anytime_rate
                                               : 10 / sim->until);
}

/* Rates wait until no urgent step is left, since a state that lasts no time needs none. */
void hc_sim_update_events(HcSimulator *sim) {
    while (sim->stale_events.count) {
        uint32_t event = hc_set_pop(&sim->stale_events);
        if (sim->model->events.items[event].kind == HC_STOCHASTIC)
            hc_set_add(&sim->stale_rates, event);
        else
            update_event(sim, event);
    }
}

void hc_sim_update_rates(HcSimulator *sim) {
    while (sim->stale_rates.count && !sim->ended)
        update_event(sim, hc_set_pop(&sim->stale_rates));
}
