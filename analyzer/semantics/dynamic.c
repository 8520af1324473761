/* Dynamic partitioning. Each population that a movable action changes has a switch, which urgent events set to 1 when
 * the population reaches `high`, and to 0 when it falls to `low`. An action flows while the switches of all that it
 * changes are 1, and jumps otherwise.
 *
 * Invariant: a population whose switch is 0 is whole. On the way down it is rounded up with a probability equal to its
 * fractional part, which keeps its mean. Since `low` is whole and below `high`, no switch can enable the one that
 * undoes it, so the urgent events are well-behaved. */
#include "translation.h"

#include <math.h>

#define DEFAULT_THRESHOLD 1000.0
#define MAX_THRESHOLD 1e15

typedef struct {
    const HcTerm *low, *high;
} Levels;

static bool read_levels(HcContext *context, Levels *levels) {
    double threshold = hc_option_real(context, "threshold", DEFAULT_THRESHOLD);
    double hysteresis = hc_option_real(context, "hysteresis", threshold / 10);
    if (hysteresis >= threshold || threshold > MAX_THRESHOLD) {
        hc_error(context, HC_NOWHERE, "--hysteresis must be below --threshold, and that at most 1e15");
        return false;
    }
    long low = lround(floor(threshold - hysteresis)), high = lround(ceil(threshold + hysteresis));
    *levels = (Levels){hc_integer(context, low), hc_integer(context, HC_MAX(high, low + 1))};
    return true;
}

/* An urgent event that turns the switch of a population to `large`, when the population is past `level`. */
static HcEvent *add_turn(HcTranslation *translation, uint32_t variable, bool large, const HcTerm *level) {
    HcContext *context = translation->context;
    HcModel *to = translation->to;
    HcSpan span = to->variables.items[variable].span;
    const char *name =
        hc_arena_format(&context->arena, "%s_%s", hc_variable_name(to, variable), large ? "continuous" : "discrete");
    HcEvent *event = hc_add_event(to, hc_symbol(context, name), HC_URGENT, span);
    const HcTerm *state = hc_variable_term(to, translation->switches[variable]);
    event->jump.guard = hc_binary(
        context, HC_OP_AND, hc_binary(context, large ? HC_OP_LE : HC_OP_GE, state, hc_integer(context, !large)),
        hc_binary(context, large ? HC_OP_GE : HC_OP_LE, hc_variable_term(to, variable), level));
    hc_add_binding(to, &event->jump.resets, translation->switches[variable], hc_integer(context, large), span);
    return event;
}

/* The min and max change no exact value; they keep a crossing that was located with rounding error within bounds. */
static void add_roundings(HcTranslation *translation, uint32_t variable, const HcTerm *low) {
    HcContext *context = translation->context;
    const HcTerm *value = hc_variable_term(translation->to, variable), *one = hc_integer(context, 1);
    const HcTerm *whole = hc_unary(context, HC_OP_FLOOR, value), *fraction = hc_subtract(context, value, whole);
    const HcTerm *least = translation->to->variables.items[variable].domain.low;
    for (int up = 0; up < 2; up++) {
        HcEvent *event = add_turn(translation, variable, false, low);
        const HcTerm *rounded = up ? hc_binary(context, HC_OP_ADD, whole, one) : whole;
        rounded = least && !up ? hc_binary(context, HC_OP_MAX, rounded, least) : rounded;
        event->weight = up ? fraction : hc_subtract(context, one, fraction);
        hc_add_binding(translation->to, &event->jump.resets, variable, hc_binary(context, HC_OP_MIN, rounded, low),
                       event->span);
    }
}

static void add_switch(HcTranslation *translation, uint32_t variable, Levels levels) {
    HcModel *to = translation->to;
    const char *name = hc_arena_format(&translation->context->arena, "%s_large", hc_variable_name(to, variable));
    translation->switches[variable] = hc_translation_variable(to, name, 0, to->variables.items[variable].span);
    add_turn(translation, variable, true, levels.high);
    add_roundings(translation, variable, levels.low);
}

static bool changes(const HcModel *model, const HcBinding *update) {
    return !hc_is_integer(hc_ground(model, hc_chain_increment(model, update)), 0);
}

bool hc_translation_add_switches(HcTranslation *translation) {
    Levels levels;
    if (!read_levels(translation->context, &levels))
        return false;
    for (size_t i = 0; i < translation->chain->actions.count; i++)
        HC_EACH (update, translation->from->events.items[translation->chain->actions.items[i].event].jump.resets)
            if (translation->kappa[i] && translation->switches[update->variable] == HC_NONE &&
                changes(translation->from, update))
                add_switch(translation, update->variable, levels);
    return true;
}

const HcTerm *hc_translation_is_large(const HcTranslation *translation, const HcEvent *action) {
    HcTerms factors = {0};
    HC_EACH (update, action->jump.resets)
        if (changes(translation->from, update))
            HC_PUSH(factors, hc_variable_term(translation->to, translation->switches[update->variable]));
    return factors.count ? hc_apply_all(translation->context, HC_OP_MUL, &factors)
                         : hc_integer(translation->context, 0);
}
