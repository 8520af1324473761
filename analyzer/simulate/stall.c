/* Ends runs that get nowhere, and says why.
 *
 * At one instant, a hash of the state is saved after 1, 2, 4, ... jumps, so a loop soon meets the saved one. If a sign
 * changed along the flow on the way, it is chattering. Over time, an event whose gaps keep shrinking, down to a tiny
 * part of what they span, is Zeno. What escapes both is caught by a limit on jumps, and by a least rate of progress. */
#include "state.h"

enum { MAX_NAMED = 8, ZENO_SHRINKS = 12, INSTANTS_PER_CHECK = 100000, POLLS_PER_CHECK = 2048 };
/* How often a state may come back: with no choice on the way, when chattering, and when chance might yet get out. */
enum { SURE_REPEATS = 3, CHATTER_REPEATS = 50, CHANCE_REPEATS = 5000 };
static const double ZENO_GAP = 1e-7, CONVERGING_GAP = 1e-5;

static void add_recent_events(HcSimulator *sim, double since) {
    uint32_t named[MAX_NAMED];
    size_t count = 0;
    uint64_t last = sim->result.event_count;
    for (uint64_t i = last - HC_MIN(last, HC_RECENT_EVENTS) + 1; i <= last; i++) {
        const struct HcRecent *recent = &sim->stall.recent[i % HC_RECENT_EVENTS];
        bool skip = recent->time < since || count == MAX_NAMED;
        for (size_t k = 0; k < count; k++)
            skip |= sim->model->events.items[named[k]].name == sim->model->events.items[recent->event].name;
        if (!skip) {
            hc_text_format(&sim->reason, "%s%s", count ? ", " : "; events: ", hc_event_name(sim->model, recent->event));
            named[count++] = recent->event;
        }
    }
    if (!count && sim->result.end == HC_SIM_CHATTERING && sim->stall.last_atom != HC_NONE) {
        hc_text_add(&sim->reason, "; at ");
        hc_term_print(sim->model->context, &sim->reason, sim->program->atoms.items[sim->stall.last_atom].origin);
    }
    sim->result.reason = sim->reason.items;
}

void hc_sim_end(HcSimulator *sim, HcSimEnd end, const char *format, ...) {
    if (sim->ended)
        return;
    sim->ended = true;
    sim->result.end = end;
    sim->reason.count = 0;
    va_list arguments;
    va_start(arguments, format);
    hc_text_vformat(&sim->reason, format, arguments);
    va_end(arguments);
    hc_text_format(&sim->reason, ", at time %.10g", sim->now);
    add_recent_events(sim, fmin(sim->stall.since, sim->now - hc_sim_tolerance(sim->now)));
}

const char *hc_sim_flow_name(const HcSimulator *sim, uint32_t flow) {
    const HcFlow *code = &sim->program->flows.items[flow];
    return code->event == HC_NONE ? hc_variable_name(sim->model, code->cell) : "an event's integrated rate";
}

void hc_sim_poll(HcSimulator *sim) {
    if (++sim->polls % POLLS_PER_CHECK == 0 && hc_should_stop(sim->model->context))
        hc_sim_end(sim, HC_SIM_INTERRUPTED, "%s", hc_stop_reason(sim->model->context));
}

static void report_zeno(HcSimulator *sim) {
    hc_sim_end(sim, HC_SIM_ZENO, "Zeno behaviour: events come ever faster and time stops advancing");
}

void hc_sim_note_event(HcSimulator *sim, uint32_t event) {
    HcEventState *state = &sim->events[event];
    double gap = sim->now - state->last, previous = state->last;
    state->last = sim->now;
    if (gap == 0)
        return;
    state->shrinks = gap < state->gap ? state->shrinks + 1 : 0;
    state->gap = gap;
    if (!state->shrinks)
        state->shrinking_since = previous;
    double part = gap / (sim->now - state->shrinking_since);
    if (state->shrinks >= ZENO_SHRINKS / 4 && part < CONVERGING_GAP)
        sim->stall.converging_until = sim->now + 1000 * gap;
    if (state->shrinks >= ZENO_SHRINKS && part < ZENO_GAP) {
        sim->stall.since = previous;
        report_zeno(sim);
    }
}

static void report_loop(HcSimulator *sim, const char *detail) {
    if (sim->now < sim->stall.converging_until)
        report_zeno(sim);
    else if (sim->stall.flowed)
        hc_sim_end(sim, HC_SIM_CHATTERING, "chattering: the flows on both sides push into a boundary");
    else
        hc_sim_end(sim, HC_SIM_LOOP, "instantaneous loop: %s", detail);
}

void hc_sim_note_jump(HcSimulator *sim) {
    HcStall *stall = &sim->stall;
    uint64_t hash = sim->mode_hash ^ sim->value_hash;
    stall->repeats += stall->jumps > 0 && hash == stall->saved_hash;
    if (stall->repeats >= (!stall->chose ? SURE_REPEATS : stall->flowed ? CHATTER_REPEATS : CHANCE_REPEATS))
        report_loop(sim, "events lead back to the same state and no time passes");
    if (++stall->jumps > sim->settings->max_jumps + 2 * sim->model->events.count)
        report_loop(sim, "more events than --max-jumps allows, and no time passes");
    if (stall->jumps == stall->next_save) {
        stall->next_save *= 2;
        stall->saved_hash = hash;
        stall->flowed = false;
    }
    hc_sim_poll(sim);
}

/* Whether the last few instants covered some part of the time gone, or of the time left. */
static bool makes_headway(const HcSimulator *sim, HcHeadway *headway, double of_past) {
    if (++headway->instants < INSTANTS_PER_CHECK)
        return true;
    double covered = sim->now - headway->mark;
    *headway = (HcHeadway){.mark = sim->now};
    return covered > of_past * sim->now || covered > 1e-5 * (sim->until - sim->now);
}

void hc_sim_note_instant(HcSimulator *sim, bool by_chance) {
    HcStall *stall = &sim->stall;
    if (sim->now > stall->instant + hc_sim_tolerance(sim->now) || by_chance) {
        stall->instant = sim->now;
        stall->jumps = stall->repeats = 0;
        stall->next_save = 1;
        stall->chose = stall->flowed = false;
    }
    if (makes_headway(sim, by_chance ? &stall->by_chance : &stall->by_flow, by_chance ? 1e-7 : 1e-3))
        return;
    stall->since = sim->now * (1 - 1e-3);
    if (by_chance)
        hc_sim_end(sim, HC_SIM_BLOW_UP, "blow-up: stochastic events come too fast for time to advance");
    else
        hc_sim_end(sim, HC_SIM_CHATTERING, "chattering: events come too fast for time to advance");
}
