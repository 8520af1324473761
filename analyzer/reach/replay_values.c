/* Conditions at a point, and along a delay. The values move on a straight line, so a linear condition changes only
 * where one of its comparisons does: it is checked there, and between. */
#include "replay.h"

#include "internal/decide.h"

Values hc_replay_zeros(Replay *replay) {
    Values values = HC_ARENA_NEW(&replay->arena, const HcTerm *, replay->model->variables.count + 1);
    for (size_t i = 0; i <= replay->model->variables.count; i++)
        values[i] = hc_integer(replay->context, 0);
    return values;
}

Point hc_replay_point(const Replay *replay, Values values, Values nudge, Values primed) {
    const HcModel *model = replay->model;
    Point point = {replay->context};
    for (HcMap *map = &point.at; map; map = map == &point.at ? &point.nudged : NULL) {
        for (size_t i = 0; i < model->variables.count; i++) {
            bool moved = nudge && map == &point.nudged;
            hc_map_put(map, hc_variable_term(model, i)->id,
                       (moved ? hc_binary(point.context, HC_OP_ADD, values[i], nudge[i]) : values[i])->id);
            if (primed)
                hc_map_put(map, hc_leaf(point.context, HC_OP_PRIMED, model->variables.items[i].name)->id,
                           primed[i]->id);
        }
        for (size_t i = 0; replay->run->parameters && i < model->parameters.count; i++)
            if (replay->run->parameters[i].exact)
                hc_map_put(map, model->parameters.items[i].ground->id, replay->run->parameters[i].exact->id);
    }
    return point;
}

void hc_replay_point_clear(Point *point) {
    hc_map_clear(&point->at);
    hc_map_clear(&point->nudged);
}

static const HcTerm *gap_of(HcContext *context, const HcTerm *comparison) {
    return hc_subtract(context, comparison->args[0], comparison->args[1]);
}

static const HcTerm *decide(void *user, const HcTerm *term) {
    const Point *point = user;
    if (!hc_op_is_comparison(term->op))
        return NULL;
    const HcTerm *gap = hc_substitute(point->context, gap_of(point->context, term), &point->at);
    if (hc_is_integer(gap, 0))
        gap = hc_substitute(point->context, gap_of(point->context, term), &point->nudged);
    return hc_is_number(gap) ? hc_truth(point->context, hc_comparison_holds(term->op, mpq_sgn(gap->value))) : gap;
}

static const HcTerm *in_mode(const Replay *replay, const HcTerm *predicate) {
    return hc_lha_prepare(replay->model, hc_mode_predicate(replay->model, replay->state->mode, predicate));
}

bool hc_replay_holds(const Replay *replay, const HcTerm *predicate, Values values, Values nudge, Values primed) {
    Point point = hc_replay_point(replay, values, nudge, primed);
    predicate = hc_rewrite(replay->context, in_mode(replay, predicate), decide, &point);
    hc_replay_point_clear(&point);
    return predicate->op == HC_OP_TRUE;
}

static int by_value(const void *a, const void *b) {
    return mpq_cmp((*(const HcTerm *const *)a)->value, (*(const HcTerm *const *)b)->value);
}

void hc_replay_sort(HcTerms *numbers) {
    hc_sort(numbers->items, numbers->count, sizeof *numbers->items, by_value);
}

HcTerms hc_replay_gaps(const Replay *replay, const HcTerm *predicate) {
    HcTerms gaps = {0};
    hc_collect_comparisons(in_mode(replay, predicate), &gaps);
    HC_EACH (gap, gaps)
        *gap = gap_of(replay->context, *gap);
    return gaps;
}

/* The shares of the way, from 0 to 1, at which a comparison of the predicate can change. Sorted. */
static HcTerms crossings(Replay *replay, const HcTerm *predicate, Values end) {
    HcContext *context = replay->context;
    HcTerms gaps = hc_replay_gaps(replay, predicate), shares = {0};
    Point from = hc_replay_point(replay, replay->values, NULL, NULL), to = hc_replay_point(replay, end, NULL, NULL);
    HC_PUSH(shares, hc_integer(context, 0));
    HC_PUSH(shares, hc_integer(context, 1));
    HC_EACH (gap, gaps) {
        const HcTerm *a = hc_substitute(context, *gap, &from.at), *b = hc_substitute(context, *gap, &to.at);
        const HcTerm *share = hc_binary(context, HC_OP_DIV, a, hc_subtract(context, a, b));
        if (hc_is_number(share) && mpq_sgn(a->value) * mpq_sgn(b->value) < 0)
            HC_PUSH(shares, share);
    }
    hc_replay_sort(&shares);
    hc_replay_point_clear(&from);
    hc_replay_point_clear(&to);
    free(gaps.items);
    return shares;
}

static const HcTerm *between(HcContext *context, const HcTerm *a, const HcTerm *b, const HcTerm *share) {
    return hc_binary(context, HC_OP_ADD, a, hc_binary(context, HC_OP_MUL, share, hc_subtract(context, b, a)));
}

/* At the values, for each shift: from 0 on at the start, and elsewhere from the first tie on. */
static bool holds_around(Replay *replay, const HcTerm *predicate, Values values, bool start) {
    HcContext *context = replay->context;
    if (!hc_replay_is_nudged(replay))
        return hc_replay_holds(replay, predicate, values, NULL, NULL);
    HcTerms ties = {0};
    hc_replay_add_ties(replay, &ties, predicate, values, replay->slopes);
    const HcTerm *from = start || !ties.count ? hc_integer(context, 0) : hc_replay_least(&ties);
    HcTerms probes = hc_replay_probes(context, from, ties);
    bool good = true;
    HC_EACH (shift, probes)
        good =
            good && hc_replay_holds(replay, predicate, values, hc_replay_shifted(replay, replay->slopes, *shift), NULL);
    free(probes.items);
    return good;
}

bool hc_replay_holds_on_the_way(Replay *replay, const HcTerm *predicate, Values end) {
    HcContext *context = replay->context;
    const HcTerm *half = hc_binary(context, HC_OP_DIV, hc_integer(context, 1), hc_integer(context, 2));
    HcTerms shares = crossings(replay, predicate, end);
    Values values = hc_replay_zeros(replay);
    bool good = holds_around(replay, predicate, replay->values, true);
    for (size_t i = 1; good && i < 2 * shares.count - 2; i++) {
        const HcTerm *share = between(context, shares.items[i / 2], shares.items[(i + 1) / 2], half);
        for (size_t v = 0; v < replay->model->variables.count; v++)
            values[v] = between(context, replay->values[v], end[v], share);
        good = holds_around(replay, predicate, values, false);
    }
    free(shares.items);
    return good;
}

bool hc_replay_never_possible(Replay *replay, const HcTerm *predicate, Values end) {
    HcContext *context = replay->context;
    const HcTerm *share = hc_leaf(context, HC_OP_VARIABLE, hc_symbol(context, "(share)"));
    Values values = hc_replay_zeros(replay);
    bool applies = (predicate->has & HC_HAS_PRIMED) && !hc_replay_is_nudged(replay);
    for (size_t i = 0; i < replay->model->variables.count; i++)
        values[i] = between(context, replay->values[i], end[i], share);
    Point point = hc_replay_point(replay, values, NULL, NULL);
    const HcTerm *parts[] = {hc_substitute(context, in_mode(replay, predicate), &point.at),
                             hc_binary(context, HC_OP_GE, share, hc_integer(context, 0)),
                             hc_binary(context, HC_OP_LT, share, hc_integer(context, 1))};
    hc_replay_point_clear(&point);
    return applies && hc_satisfiable(context, hc_apply(context, HC_OP_AND, parts, HC_COUNT(parts)), NULL) == HC_NO;
}
