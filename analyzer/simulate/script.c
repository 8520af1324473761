/* Runs that follow a script. A cue is taken at the first instant, within the slack of its time, at which it can be. */
#include "state.h"

static const HcSimCue *next_cue(const HcSimulator *sim) {
    return &sim->settings->script[sim->result.cues_taken];
}

static double slack_of(const HcSimulator *sim, const HcSimCue *cue) {
    return isfinite(cue->time) ? sim->settings->slack * fmax(cue->time, 1) : 0;
}

static double priority_of(HcSimulator *sim, uint32_t event) {
    return hc_sim_evaluate(sim, &sim->program->events[event].priority, sim->now);
}

/* The possible urgent event of the highest priority, or HC_NONE. */
static uint32_t most_urgent(HcSimulator *sim) {
    uint32_t best = HC_NONE;
    for (size_t i = 0; i < sim->urgent.count; i++) {
        uint32_t event = sim->urgent.items[i];
        hc_sim_drop_candidates(sim);
        hc_sim_find_candidates(sim, event, 1 << HC_URGENT, NULL);
        if (sim->candidates.count && (best == HC_NONE || priority_of(sim, event) > priority_of(sim, best)))
            best = event;
    }
    return best;
}

static void find_fitting_steps(HcSimulator *sim, const HcSimCue *cue, uint32_t event, double least_priority) {
    unsigned kinds = 1 << HC_ANYTIME;
    if (!(priority_of(sim, event) < least_priority))
        kinds |= 1 << HC_URGENT;
    if (sim->model->events.items[event].kind == HC_STOCHASTIC &&
        hc_sim_evaluate(sim, &sim->program->events[event].rate, sim->now) > 0)
        kinds |= 1 << HC_STOCHASTIC;
    hc_sim_find_candidates(sim, event, kinds, cue);
}

static bool take_step(HcSimulator *sim, const HcSimCue *cue) {
    const HcEvent *events = sim->model->events.items;
    uint32_t rival = most_urgent(sim);
    double least_priority = rival == HC_NONE ? -INFINITY : priority_of(sim, rival);
    hc_sim_drop_candidates(sim);
    for (uint32_t e = cue->by_name ? 0 : cue->event; e < (cue->by_name ? sim->model->events.count : cue->event + 1);
         e++)
        if (events[e].name == events[cue->event].name)
            find_fitting_steps(sim, cue, e, least_priority);
    if (cue->outcome >= sim->candidates.count)
        return false;
    hc_sim_take(sim, &sim->candidates.items[cue->outcome], cue);
    return true;
}

bool hc_sim_take_cue(HcSimulator *sim) {
    const HcSimCue *cue = next_cue(sim);
    if (sim->now < cue->time - slack_of(sim, cue))
        return false;
    if (cue->event == HC_NONE)
        hc_sim_give_values(sim, cue);
    else if (!take_step(sim, cue))
        return false;
    sim->result.cues_taken++;
    for (uint32_t e = 0; !hc_sim_is_scripted(sim) && e < sim->model->events.count; e++)
        hc_set_add(&sim->stale_events, e); /* their clocks start now */

    hc_sim_queue_set(&sim->queue, sim->script_item, INFINITY);
    return true;
}

void hc_sim_check_script(HcSimulator *sim) {
    const HcSimCue *cue = next_cue(sim);
    uint32_t urgent = most_urgent(sim);
    double deadline = cue->time + slack_of(sim, cue);
    if (urgent != HC_NONE)
        hc_sim_end(sim, HC_SIM_OFF_SCRIPT, "%s has to happen first", hc_event_name(sim->model, urgent));
    else if (sim->now >= deadline)
        hc_sim_end(sim, HC_SIM_OFF_SCRIPT, "%s cannot happen", hc_event_name(sim->model, cue->event));
    else
        hc_sim_queue_set(&sim->queue, sim->script_item, sim->now < cue->time ? cue->time : deadline);
}
