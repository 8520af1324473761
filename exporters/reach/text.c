/* The answer of `reach` for a reader. Long lists are cut short; --json has them whole. */
#include "words.h"

#include <math.h>

enum { MAX_MODES = 24, MAX_EVENTS = 40, MAX_VARIABLES_BY_MODE = 12, MAX_PREDICATE = 160, MAX_STATES = 200 };

/* A double with seven digits, not less than it when `sign` is 1 and not more when it is -1. */
static void add_rounded(HcText *text, double value, int sign) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.7g", value);
    double shown = strtod(digits, NULL);
    if (sign * (shown - value) < 0)
        snprintf(digits, sizeof digits, "%.7g", shown + sign * pow(10, floor(log10(fabs(shown))) - 6));
    hc_text_add(text, digits);
}

static void add_number(HcText *text, HcReachNumber number, int sign) {
    if (number.exact)
        hc_number_print(text, number.exact->value);
    else if (sign)
        add_rounded(text, number.value, sign);
    else
        hc_text_format(text, "%.10g", number.value);
}

static bool is_infinite(HcReachNumber number) {
    return !number.exact && isinf(number.value);
}

static void add_bound(HcText *text, const char *name, const HcReachBound *bound) {
    if (bound->low.value > bound->high.value) {
        hc_text_format(text, "%s has no value", name);
    } else if (bound->low.exact && bound->low.exact == bound->high.exact) {
        hc_text_format(text, "%s = ", name);
        add_number(text, bound->low, 0);
    } else {
        hc_text_format(text, "%s in %c", name, bound->low_open || is_infinite(bound->low) ? '(' : '[');
        add_number(text, bound->low, -1);
        hc_text_add(text, ", ");
        add_number(text, bound->high, 1);
        hc_text_add(text, bound->high_open || is_infinite(bound->high) ? ")" : "]");
    }
}

static void add_predicate(HcText *text, HcContext *context, const HcTerm *predicate) {
    if (predicate->size > MAX_PREDICATE)
        hc_text_format(text, "(a condition of %u terms)", predicate->size);
    else
        hc_term_print(context, text, predicate);
}

static void add_headline(HcText *text, const HcReachResult *result) {
    hc_text_format(text, "%s\n", hc_reach_verdict_name(result->verdict));
    if (result->limit)
        hc_text_format(text, "Limit: %s.\n", result->limit);
    if (!result->method)
        return;
    const char *summary = result->method;
    for (const HcReachMethod *const *method = hc_reach_methods; *method; method++)
        summary = strcmp((*method)->name, result->method) == 0 ? (*method)->summary : summary;
    hc_text_format(text, "Method: %s. ", summary);
    if (result->basis == HC_REACH_HORIZON && result->query.horizon) {
        hc_text_add(text, "The set covers the horizon, up to time ");
        hc_number_print(text, result->query.horizon->value);
    } else {
        hc_text_add(text, result->basis == HC_REACH_FIXED_POINT ? "The set is a fixed point, and holds for all time"
                                                                : "Only part of the set was explored");
    }
    hc_text_format(text, "%s%s.\n", result->covered ? ": " : "", result->covered ? result->covered : "");
    if (result->certified == HC_YES)
        hc_text_add(text, "Z3 certified that the set is inductive, and clear of the states that it rules out.\n");
}

static const char *mode_name(const HcModel *model, const uint32_t *mode) {
    const char *name = hc_mode_name(model, mode);
    return *name ? name : "(no named location)";
}

/* The first state in full, and after that what changes. */
static void add_state(HcText *text, const HcModel *model, const HcReachState *state, const HcReachState *previous) {
    hc_text_add(text, "    t = ");
    add_number(text, state->time, 0);
    hc_text_format(text, "  %s",
                   !previous                 ? "start"
                   : state->event != HC_NONE ? hc_event_name(model, state->event)
                                             : "wait");
    if (*hc_mode_name(model, state->mode) && (!previous || state->event != HC_NONE))
        hc_text_format(text, " -> %s", hc_mode_name(model, state->mode));
    const char *separator = ": ";
    for (size_t i = 0; i < model->variables.count; i++) {
        const HcReachNumber *value = state->values + i;
        if (previous && previous->values[i].value == value->value && previous->values[i].exact == value->exact)
            continue;
        hc_text_format(text, "%s%s = ", separator, hc_variable_name(model, i));
        add_number(text, *value, 0);
        separator = ", ";
    }
    hc_text_add(text, "\n");
}

static void add_run(HcText *text, const HcModel *model, const HcReachRun *run) {
    hc_text_format(text, "  A run%s%s:\n", run->checked ? ", " : "", run->checked ? run->checked : "");
    for (size_t i = 0; run->parameters && i < model->parameters.count; i++) {
        const HcParameter *parameter = model->parameters.items + i;
        if (!hc_parameter_is_unknown(parameter))
            continue;
        hc_text_format(text, "    with %s = ", hc_symbol_name(model->context, parameter->name));
        add_number(text, run->parameters[i], 0);
        hc_text_add(text, "\n");
    }
    for (size_t i = 0, count = run->states.count; i < count; i++) {
        if (i == MAX_STATES / 2 && count > MAX_STATES) {
            hc_text_format(text, "    ... %zu more states\n", count - MAX_STATES);
            i = count - MAX_STATES / 2;
        }
        add_state(text, model, run->states.items + i, i ? run->states.items + i - 1 : NULL);
    }
}

static void add_properties(HcText *text, const HcReachResult *result) {
    const HcModel *model = result->query.model;
    hc_text_add(text, result->query.goals.count ? "\n" : "\nThere is no property to check.\n");
    for (size_t i = 0; i < result->query.goals.count; i++) {
        const HcReachGoal *goal = result->query.goals.items + i;
        bool never = goal->always && goal->predicate->op == HC_OP_NOT;
        hc_text_format(text, "%s: %s ", goal->name, never ? "never" : goal->always ? "always" : "reachable");
        add_predicate(text, model->context, never ? goal->predicate->args[0] : goal->predicate);
        hc_text_format(text, ": %s\n", hc_reach_goal_verdict_name(result, i));
        if (!goal->always && result->outcomes[i].reached == HC_NO)
            hc_text_add(text, "  The set holds no such state.\n");
        if (result->outcomes[i].note)
            hc_text_format(text, "  (%s)\n", result->outcomes[i].note);
        if (result->outcomes[i].run.states.count)
            add_run(text, model, &result->outcomes[i].run);
    }
}

static void add_bounds(HcText *text, const HcReachResult *result) {
    const HcModel *model = result->query.model;
    if (!model->variables.count)
        return;
    hc_text_add(text, result->basis == HC_REACH_PARTIAL ? "\nValues in the part explored, which are no bounds:\n"
                      : result->exact                   ? "\nExact bounds:\n"
                                                        : "\nOuter bounds:\n");
    for (size_t i = 0; i < model->variables.count; i++) {
        hc_text_add(text, "  ");
        add_bound(text, hc_variable_name(model, i), result->bounds + i);
        hc_text_add(text, "\n");
    }
}

/* Modes of HYPE that share their locations differ in their flows. */
static void add_mode_name(HcText *text, const HcModel *model, const uint32_t *slots) {
    hc_text_format(text, "  %s", mode_name(model, slots));
    for (size_t i = 0; model->influences.count && i < HC_MIN(model->variables.count, MAX_VARIABLES_BY_MODE); i++) {
        hc_text_format(text, "%s%s' = ", i ? ", " : " with ", hc_variable_name(model, i));
        hc_term_print(model->context, text, hc_ground_normal(model, hc_mode_flow(model, slots, i)));
    }
    hc_text_add(text, "\n");
}

static void add_mode_bounds(HcText *text, const HcModel *model, const HcReachMode *mode) {
    size_t count = mode->bounds ? HC_MIN(model->variables.count, MAX_VARIABLES_BY_MODE) : 0;
    for (size_t i = 0; i < count; i++) {
        hc_text_add(text, i ? ", " : "    ");
        add_bound(text, hc_variable_name(model, i), mode->bounds + i);
    }
    hc_text_add(text, !count ? "" : count < model->variables.count ? ", ...\n" : "\n");
}

static void add_modes(HcText *text, const HcReachResult *result, HcOccurrence kind, bool stops, const char *title) {
    const HcModel *model = result->query.model;
    size_t count = 0, shown = 0;
    HC_EACH (mode, result->modes)
        count += (stops ? mode->time_stops : mode->occurs) == kind;
    if (count)
        hc_text_format(text, "\n%s (%zu):\n", title, count);
    HC_EACH (mode, result->modes) {
        if ((stops ? mode->time_stops : mode->occurs) != kind || shown++ >= MAX_MODES)
            continue;
        add_mode_name(text, model, mode->slots);
        if (!stops) {
            add_mode_bounds(text, model, mode);
        } else if (mode->stops_where) {
            hc_text_add(text, "    where ");
            add_predicate(text, model->context, mode->stops_where);
            hc_text_add(text, "\n");
        }
    }
    if (count > MAX_MODES)
        hc_text_format(text, "  ... and %zu more\n", count - MAX_MODES);
}

static void add_timelocks(HcText *text, const HcReachResult *result) {
    size_t doubtful = 0, certain = 0;
    HC_EACH (mode, result->modes) {
        doubtful += mode->time_stops == HC_REACH_POSSIBLY;
        certain += mode->time_stops == HC_REACH_OCCURS;
    }
    add_modes(text, result, HC_REACH_OCCURS, true, "Modes in which time cannot go on and no event can happen");
    if (result->basis == HC_REACH_PARTIAL)
        return;
    if (doubtful)
        hc_text_format(text, "\nThat time cannot go on is not ruled out in %zu mode%s.\n", doubtful,
                       doubtful == 1 ? "" : "s");
    else if (!certain)
        hc_text_add(text, "\nIn every state, time can pass or an event can happen.\n");
}

static void add_events(HcText *text, const HcReachEventNames *names, HcOccurrence kind, const char *title) {
    size_t count = 0;
    HC_EACH (event, *names)
        if (event->occurs == kind && count++ < MAX_EVENTS)
            hc_text_format(text, "%s%s", count > 1 ? ", " : title, event->name);
    if (count > MAX_EVENTS)
        hc_text_format(text, " and %zu more", count - MAX_EVENTS);
    hc_text_add(text, count ? "\n" : "");
}

static void add_listings(HcText *text, const HcReachResult *result) {
    add_bounds(text, result);
    add_modes(text, result, HC_REACH_OCCURS, false, "Modes that occur");
    add_modes(text, result, HC_REACH_POSSIBLY, false, "Modes that are not ruled out");
    add_modes(text, result, HC_REACH_NEVER, false, "Dead modes");
    if (result->basis != HC_REACH_PARTIAL && !result->dead_modes_listed)
        hc_text_add(text, "\nAll other modes are dead; the mode graph is too large to list them.\n");
    HcReachEventNames names = hc_reach_event_names(result);
    hc_text_add(text, names.count ? "\n" : "");
    add_events(text, &names, HC_REACH_OCCURS, "Events that occur: ");
    add_events(text, &names, HC_REACH_POSSIBLY, "Events that are not ruled out: ");
    add_events(text, &names, HC_REACH_NEVER, "Dead events: ");
    free(names.items);
    add_timelocks(text, result);
}

void hc_reach_write_text(const HcReachResult *result, FILE *file) {
    HcText text = {0};
    add_headline(&text, result);
    HC_EACH (note, result->notes)
        hc_text_format(&text, "%s\n", *note);
    if (result->method) {
        add_properties(&text, result);
        add_listings(&text, result);
    }
    fputs(text.items, file);
    free(text.items);
}
