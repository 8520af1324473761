/* Replays a witness on the two whole models. Only the steps that the formula mentions are generated, and nothing
 * is taken over from the groups, the matching or the refinement that found it. */
#include "pair.h"

/* States are twice a state of a side's space, plus the side; these two come before `init`. */
static const uint32_t roots = HC_NONE - 3;

typedef struct {
    HcPair *pair;
    const HcFinding *finding;
    HcIndices events;
    bool overflowed;
} Replay;

static void add_steps(Replay *replay, int side, uint32_t state, uint32_t label, HcLts *found) {
    HcPair *pair = replay->pair;
    HcSide *own = &pair->sides[side];
    replay->events.count = 0;
    for (size_t event = 0; event < own->model->events.count; event++)
        if (own->model->events.items[event].name == pair->labels.items[label].name)
            HC_PUSH(replay->events, event);
    replay->overflowed |= !hc_space_expand_events(&own->space, state, &replay->events);
    HC_EACH (successor, own->space.successors) {
        HcStepLabel step = hc_action_label(pair, side, successor->action);
        if (step.label == label && !step.impossible)
            hc_lts_add_arc(found, label, successor->target, step.weight);
    }
}

static void find_arcs(void *user, uint32_t state, uint32_t label, HcLts *found) {
    Replay *replay = user;
    int side = (int)(state & 1);
    if (state >= roots)
        hc_add_start_arcs(replay->pair, side, found);
    else
        add_steps(replay, side, state / 2, label, found);
    size_t kept = 0;
    HC_EACH (arc, found->arcs)
        if (arc->label == label)
            found->arcs.items[kept++] = (HcArc){label, 2 * arc->target + side};
    found->arcs.count = kept;
}

static bool observes(void *user, uint32_t state, uint32_t node) {
    Replay *replay = user;
    HcPair *pair = replay->pair;
    const HcClause *claim = &replay->finding->observations.items[node];
    int side = (int)(state & 1);
    const HcTerm *term =
        hc_facet_term(pair, side, hc_space_load(&pair->sides[side].space, state / 2), claim->role, claim->subject);
    return hc_class_of(&pair->classes, claim->role, claim->subject, claim->term) ==
           hc_class_of(&pair->classes, claim->role, claim->subject, term);
}

static uint32_t add_rates(void *user, uint32_t label, uint32_t a, uint32_t b) {
    return hc_add_rates(&((Replay *)user)->pair->classes, label, a, b);
}

bool hc_verify_finding(HcPair *pair, const HcFinding *finding) {
    uint32_t starts[2];
    for (int side = 0; side < 2; side++) {
        HcSide *own = &pair->sides[side];
        own->space.stand_ins = NULL;
        hc_space_restrict(&own->space, NULL);
        starts[side] =
            (finding->after_init ? 2 * hc_space_add(&own->space, own->model->starts.items[0].mode) : roots) + side;
    }
    Replay replay = {.pair = pair, .finding = finding};
    bool separates = hc_formula_separates(
        &finding->formula, &(HcFormulaOracle){find_arcs, observes, add_rates, &replay}, starts[0], starts[1]);
    free(replay.events.items);
    return separates && !replay.overflowed;
}
