/* From the Markov chain to a hybrid automaton, after the lattice semantics of Bortolussi and Policriti.
 *
 * A continuous action adds increment * rate to the flow of its cluster. A discrete one stays stochastic, or under
 * `hybrid` gets a clock that integrates its rate, and fires when that reaches 1. Each agent is translated on its own,
 * and the network adds the flows: that is the flux product, at a cost linear in the agents. */
#include "translation.h"

static const HcEvent *event_of(const HcTranslation *translation, const HcChainAction *action) {
    return &translation->from->events.items[action->event];
}

static HcAgentState state_of(const HcTranslation *translation, const HcChainAction *action, uint32_t state) {
    return action->agent == HC_NONE ? (HcAgentState){0, HC_NONE} : translation->states[action->agent][state];
}

/* The location that holds what the action adds to the flow. */
static HcLocation *home_of(HcTranslation *translation, const HcChainAction *action) {
    HcModel *to = translation->to;
    if (action->agent == HC_NONE && translation->reactions == HC_NONE) {
        HcSymbol name = hc_symbol(translation->context, "reactions");
        translation->reactions = to->components.count;
        hc_add_location(to, hc_add_component(to, name, HC_NOWHERE), name, HC_NOWHERE);
    }
    HcComponent *component = &to->components.items[action->agent == HC_NONE ? translation->reactions : action->agent];
    return &component->locations.items[state_of(translation, action, action->source).location];
}

static const HcTerm *shared_rate(const HcTranslation *translation, const HcChainAction *action) {
    uint32_t share = state_of(translation, action, action->source).share;
    const HcTerm *rate = event_of(translation, action)->rate;
    return share == HC_NONE
               ? rate
               : hc_binary(translation->context, HC_OP_MUL, rate, hc_variable_term(translation->to, share));
}

static void add_flow(HcTranslation *translation, const HcChainAction *action, uint32_t variable, const HcTerm *flow) {
    if (!hc_is_integer(flow, 0))
        hc_add_binding(translation->to, &home_of(translation, action)->flows, variable, flow,
                       event_of(translation, action)->span);
}

/* One column of the interaction matrix, times the rate. */
static void add_flows(HcTranslation *translation, const HcChainAction *action, const HcTerm *rate) {
    HcContext *context = translation->context;
    HC_EACH (update, event_of(translation, action)->jump.resets)
        add_flow(translation, action, update->variable,
                 hc_binary(context, HC_OP_MUL, hc_chain_increment(translation->from, update), rate));
    if (action->source == action->target)
        return;
    add_flow(translation, action, state_of(translation, action, action->source).share, hc_negate(context, rate));
    add_flow(translation, action, state_of(translation, action, action->target).share, rate);
}

static void reset(HcTranslation *translation, HcEvent *event, uint32_t variable, long value) {
    hc_add_binding(translation->to, &event->jump.resets, variable, hc_integer(translation->context, value),
                   event->span);
}

/* After a jump the agent is wholly in the target state. */
static void reset_shares(HcTranslation *translation, const HcChainAction *action, HcEvent *event) {
    HcAgentState source = state_of(translation, action, action->source);
    HcAgentState target = state_of(translation, action, action->target);
    size_t count = source.share == HC_NONE ? 0 : translation->from->components.items[action->agent].locations.count;
    for (size_t i = 0; i < count; i++)
        if (i != action->target && state_of(translation, action, i).location == source.location)
            reset(translation, event, state_of(translation, action, i).share, 0);
    if (target.share != HC_NONE)
        reset(translation, event, target.share, 1);
}

/* A jump restarts all clocks of its agent. Those of the clusters that it neither leaves nor enters are 0 already. */
static void reset_clocks(HcTranslation *translation, const HcChainAction *action, HcEvent *event) {
    const HcChain *chain = translation->chain;
    if (action->agent == HC_NONE) {
        reset(translation, event, translation->clocks[action - chain->actions.items], 0);
        return;
    }
    HC_EACH (other, chain->by_agent[action->agent]) {
        uint32_t cluster = state_of(translation, action, chain->actions.items[*other].source).location;
        if (!translation->kappa[*other] && (cluster == state_of(translation, action, action->source).location ||
                                            cluster == state_of(translation, action, action->target).location))
            reset(translation, event, translation->clocks[*other], 0);
    }
}

static HcEvent *add_jump(HcTranslation *translation, const HcChainAction *action, HcEventKind kind,
                         const HcTerm *when) {
    HcModel *to = translation->to;
    const HcEvent *old = event_of(translation, action);
    HcEvent *event = hc_add_event(to, old->name, kind, old->span);
    event->jump.guard = hc_binary(translation->context, HC_OP_AND, old->jump.guard, when);
    event->rate = kind == HC_STOCHASTIC ? shared_rate(translation, action) : NULL;
    HC_EACH (update, old->jump.resets)
        hc_add_binding(to, &event->jump.resets, update->variable, update->term, update->span);
    reset_shares(translation, action, event);
    if (action->agent != HC_NONE)
        hc_add_edge(to, home_of(translation, action), to->events.count - 1,
                    state_of(translation, action, action->target).location, old->span);
    return event;
}

static void add_timed_jumps(HcTranslation *translation, const HcChainAction *action, uint32_t clock_variable) {
    HcContext *context = translation->context;
    const HcTerm *clock = hc_variable_term(translation->to, clock_variable);
    const HcTerm *due = hc_binary(context, HC_OP_GE, clock, translation->late);
    add_flow(translation, action, clock_variable, shared_rate(translation, action));
    reset_clocks(translation, action, add_jump(translation, action, HC_URGENT, due));
    if (translation->early == translation->late)
        return;
    const HcTerm *open = hc_binary(context, HC_OP_AND, hc_binary(context, HC_OP_GE, clock, translation->early),
                                   hc_binary(context, HC_OP_LE, clock, translation->late));
    reset_clocks(translation, action, add_jump(translation, action, HC_ANYTIME, open));
}

static void add_action(HcTranslation *translation, size_t index) {
    HcContext *context = translation->context;
    const HcChainAction *action = &translation->chain->actions.items[index];
    if (translation->kappa[index] && translation->semantics == HC_DYNAMIC) {
        const HcTerm *large = hc_translation_is_large(translation, event_of(translation, action));
        add_flows(translation, action, hc_binary(context, HC_OP_MUL, large, shared_rate(translation, action)));
        add_jump(translation, action, HC_STOCHASTIC, hc_binary(context, HC_OP_LE, large, hc_integer(context, 0)));
    } else if (translation->kappa[index]) {
        add_flows(translation, action, shared_rate(translation, action));
    } else if (translation->semantics == HC_HYBRID) {
        add_timed_jumps(translation, action, translation->clocks[index]);
    } else {
        add_jump(translation, action, HC_STOCHASTIC, hc_truth(context, true));
    }
}

static void add_clocks(HcTranslation *translation) {
    HcContext *context = translation->context;
    for (size_t i = 0; i < translation->chain->actions.count; i++) {
        const HcChainAction *action = &translation->chain->actions.items[i];
        if (translation->kappa[i])
            continue;
        HcSymbol agent = action->agent == HC_NONE ? 0 : translation->from->components.items[action->agent].name;
        const char *name =
            hc_arena_format(&context->arena, "clock %s %s", hc_event_name(translation->from, action->event),
                            hc_symbol_name(context, agent));
        translation->clocks[i] = hc_translation_variable(translation->to, name, 0, event_of(translation, action)->span);
    }
}

static bool read_window(HcTranslation *translation) {
    HcContext *context = translation->context;
    const char *text = hc_option_text(context, "window", "0,0"), *comma = strchr(text, ',');
    const char *second = comma ? comma + 1 + strspn(comma + 1, " ") : "";
    mpq_t before, after;
    mpq_inits(before, after, NULL);
    bool good = comma && hc_number_parse(before, text, comma - text) &&
                hc_number_parse(after, second, strlen(second)) && mpq_sgn(before) >= 0 &&
                mpq_cmp_si(before, 1, 1) < 0 && mpq_sgn(after) >= 0;
    translation->early = hc_subtract(context, hc_integer(context, 1), hc_number(context, before));
    translation->late = hc_binary(context, HC_OP_ADD, hc_integer(context, 1), hc_number(context, after));
    mpq_clears(before, after, NULL);
    if (!good)
        hc_error(context, HC_NOWHERE, "--window takes two numbers D1,D2 with 0 <= D1 < 1 and 0 <= D2, not '%.80s'",
                 text);
    return good;
}

/* The events that are no actions, and their edges. */
static void keep_other_events(HcTranslation *translation) {
    const HcModel *from = translation->from;
    HcArena *arena = &translation->context->arena;
    uint32_t *renumbered = HC_NEW(uint32_t, from->events.count);
    HC_EACH (action, translation->chain->actions)
        renumbered[action->event] = HC_NONE;
    for (size_t i = 0; i < from->events.count; i++) {
        if (renumbered[i] == HC_NONE)
            continue;
        renumbered[i] = translation->to->events.count;
        HC_ARENA_PUSH(arena, translation->to->events, from->events.items[i]);
    }
    for (size_t c = 0; c < from->components.count; c++)
        for (size_t i = 0; i < from->components.items[c].locations.count; i++)
            HC_EACH (edge, from->components.items[c].locations.items[i].edges) {
                HcEdge kept = *edge;
                kept.event = renumbered[edge->event];
                if (kept.event != HC_NONE)
                    HC_ARENA_PUSH(arena, translation->to->components.items[c].locations.items[i].edges, kept);
            }
    free(renumbered);
}

static void keep_starts(HcTranslation *translation) {
    const HcModel *from = translation->from;
    HC_EACH (old, from->starts) {
        HcStart *start = hc_add_start(translation->to);
        start->constraint = old->constraint;
        for (size_t i = 0; i < from->components.count; i++)
            start->mode[i] = translation->states[i][old->mode[i]].location;
        for (size_t i = 0; i < from->influences.count; i++)
            start->mode[hc_influence_slot(translation->to, i)] = old->mode[hc_influence_slot(from, i)];
    }
}

HcModel *hc_chain_translate(const HcChain *chain, HcSemantics semantics, const bool *kappa) {
    const HcModel *from = chain->model;
    HcTranslation translation = {from->context, chain, from, hc_translation_copy(from), semantics, kappa};
    translation.reactions = HC_NONE;
    translation.clocks = hc_alloc_none(chain->actions.count);
    translation.switches = hc_alloc_none(from->variables.count);
    hc_translation_add_clusters(&translation);
    keep_other_events(&translation);
    if (semantics == HC_HYBRID)
        add_clocks(&translation);
    bool good = read_window(&translation) && (semantics != HC_DYNAMIC || hc_translation_add_switches(&translation));
    for (size_t i = 0; good && i < chain->actions.count; i++)
        add_action(&translation, i);
    keep_starts(&translation);
    hc_model_finish(translation.to);
    free(translation.clocks);
    free(translation.switches);
    return good ? translation.to : NULL;
}
