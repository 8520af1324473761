/* The infinitesimal part of a run.
 *
 * Idea: the true state is values + e * nudge for one infinitesimal e. A time of e * shift adds shift * rates to the
 * nudge, so comparisons that are tied in the values change at rational shifts, as others do at rational times. */
#include "replay.h"

bool hc_replay_is_nudged(const Replay *replay) {
    for (size_t i = 0; i < replay->model->variables.count; i++)
        if (!hc_is_integer(replay->nudge[i], 0))
            return true;
    return false;
}

Values hc_replay_shifted(Replay *replay, Values rates, const HcTerm *shift) {
    size_t time = replay->model->variables.count;
    Values nudge = hc_replay_zeros(replay);
    for (size_t i = 0; i <= time; i++)
        nudge[i] = hc_binary(replay->context, HC_OP_ADD, replay->nudge[i],
                             i == time ? shift : hc_binary(replay->context, HC_OP_MUL, shift, rates[i]));
    return nudge;
}

void hc_replay_add_ties(Replay *replay, HcTerms *ties, const HcTerm *predicate, Values values, Values rates) {
    HcContext *context = replay->context;
    HcTerms gaps = hc_replay_gaps(replay, predicate);
    Point now = hc_replay_point(replay, values, replay->nudge, NULL),
          ahead = hc_replay_point(replay, values, rates, NULL);
    HC_EACH (gap, gaps) {
        if (!hc_is_integer(hc_substitute(context, *gap, &now.at), 0))
            continue;
        const HcTerm *offset = hc_substitute(context, *gap, &now.nudged);
        const HcTerm *slope = hc_substitute(context, *gap, &ahead.nudged);
        const HcTerm *shift = hc_binary(context, HC_OP_DIV, hc_negate(context, offset), slope);
        if (hc_is_number(shift))
            HC_PUSH(*ties, shift);
    }
    hc_replay_point_clear(&now);
    hc_replay_point_clear(&ahead);
    free(gaps.items);
}

HcTerms hc_replay_probes(HcContext *context, const HcTerm *from, HcTerms ties) {
    HcTerms probes = {0};
    HC_PUSH(probes, from);
    hc_replay_sort(&ties);
    HC_EACH (tie, ties) {
        if (mpq_cmp((*tie)->value, from->value) <= 0)
            continue;
        HC_PUSH(probes,
                hc_binary(context, HC_OP_DIV, hc_binary(context, HC_OP_ADD, from, *tie), hc_integer(context, 2)));
        HC_PUSH(probes, from = *tie);
    }
    HC_PUSH(probes, hc_binary(context, HC_OP_ADD, from, hc_integer(context, 1)));
    free(ties.items);
    return probes;
}

const HcTerm *hc_replay_least(const HcTerms *numbers) {
    const HcTerm *least = numbers->items[0];
    HC_EACH (number, *numbers)
        least = mpq_cmp((*number)->value, least->value) < 0 ? *number : least;
    return least;
}

typedef struct {
    const Replay *replay;
    Values nudge;
} Choice;

static const HcTerm *choose_case(void *user, const HcTerm *term) {
    const Choice *choice = user;
    const Replay *replay = choice->replay;
    if (term->op != HC_OP_ABS && term->op != HC_OP_MIN && term->op != HC_OP_MAX && term->op != HC_OP_IF)
        return NULL;
    HcLhaCases cases = hc_lha_cases(replay->context, term);
    bool first = hc_replay_holds(replay, cases.condition, replay->values, choice->nudge, NULL);
    return hc_replay_case(replay, first ? cases.first : cases.second, choice->nudge);
}

const HcTerm *hc_replay_case(const Replay *replay, const HcTerm *expression, Values nudge) {
    return hc_rewrite(replay->context, expression, choose_case, &(Choice){replay, nudge});
}
