#include "internal/wellbehaved.h"

enum { MAX_WARNINGS = 10, MAX_CYCLE_SHOWN = 20 };

/* A run of one event is written `name*count`. */
static void write_events(const HcModel *model, const uint32_t *events, size_t count, FILE *file) {
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && events[end] == events[first])
            end++;
        fprintf(file, "%s%s", first ? " " : "", hc_event_name(model, events[first]));
        if (end - first > 1)
            fprintf(file, "*%zu", end - first);
    }
}

/* With `before`, only the values that differ from it. */
static void write_state(const HcModel *model, const HcWbState *state, const HcWbState *before, FILE *file) {
    const char *separator = "", *mode = hc_mode_name(model, state->mode);
    for (size_t i = 0; i < model->variables.count; i++)
        if (state->values[i] != (before ? before->values[i] : hc_variable_term(model, i))) {
            fprintf(file, "%s%s = %s", separator, hc_variable_name(model, i),
                    hc_term_text(model->context, state->values[i]));
            separator = ", ";
        }
    fputs(*separator ? "" : before ? "the same values" : "any values", file);
    fprintf(file, "%s%s\n", *mode ? " in " : "", mode);
}

static void write_choices(const HcModel *model, const HcWbWitness *witness, FILE *file) {
    for (size_t i = 0; i < model->parameters.count; i++) {
        const HcParameter *parameter = &model->parameters.items[i];
        if (hc_parameter_is_unknown(parameter))
            fprintf(file, "  with   %s = %s\n", hc_symbol_name(model->context, parameter->name),
                    hc_term_text(model->context, witness->state.values[model->variables.count + i]));
    }
    HC_EACH (firing, witness->loop)
        HC_EACH (shift, firing->shifts)
            if (!hc_is_integer(shift->term, 0))
                fprintf(file, "  with   %s moved by %s in %s\n", hc_variable_name(model, shift->variable),
                        hc_term_text(model->context, shift->term), hc_event_name(model, firing->step.event));
}

static void write_approach(const HcModel *model, const HcWbApproach *approach, FILE *file) {
    if (approach->exact_time)
        fprintf(file, "  time   %s", hc_term_text(model->context, approach->exact_time));
    else
        fprintf(file, "  time   about %.6g, in some state of the set below", approach->time);
    fputs(approach->events.count ? ", by " : "", file);
    write_events(model, approach->events.items, approach->events.count, file);
    fputc('\n', file);
}

static void write_witness(const HcModel *model, const HcWbWitness *witness, FILE *file) {
    if (witness->stem.count) {
        fputs("  after  ", file);
        write_events(model, witness->stem.items, witness->stem.count, file);
        fputc('\n', file);
    }
    fputs("  state  ", file);
    write_state(model, &witness->state, NULL, file);
    write_choices(model, witness, file);
    fputs("  loop  ", file);
    HC_EACH (firing, witness->loop)
        fprintf(file, " %s", hc_event_name(model, firing->step.event));
    if (!witness->set)
        fputs("\n  which leads back to that state (replayed in exact arithmetic)\n", file);
    else if (witness->set->op == HC_OP_TRUE)
        fputs("\n  which can follow itself from any values (replayed in exact arithmetic)\n", file);
    else
        fprintf(file, "\n  which never leaves the set %s (replayed in exact arithmetic)\n",
                hc_term_text(model->context, witness->set));
}

static void write_sequences(const HcWbResult *result, FILE *file) {
    const HcModel *model = result->model;
    fputs("  from   ", file);
    write_state(model, &result->from, NULL, file);
    HC_EACH (sequence, result->sequences) {
        HcText probability = {0};
        if (hc_is_number(sequence->probability))
            hc_number_print_fraction(&probability, sequence->probability->value);
        else
            hc_term_print(model->context, &probability, sequence->probability);
        fprintf(file, "  %-6s %s", probability.items, sequence->events.count ? "" : "(no event)");
        free(probability.items);
        write_events(model, sequence->events.items, sequence->events.count, file);
        fputs("  ->  ", file);
        write_state(model, &sequence->end, &result->from, file);
    }
}

static void write_chatter(const HcWbResult *result, FILE *file) {
    const HcModel *model = result->model;
    for (size_t i = 0; i < HC_MIN(result->chatter.count, MAX_WARNINGS); i++) {
        const HcWbChatter *chatter = &result->chatter.items[i];
        fprintf(
            file,
            "warning: %s and %s may chatter: their guards touch at %s, and flows can push into it from both sides\n",
            hc_event_name(model, chatter->events[0]), hc_event_name(model, chatter->events[1]),
            hc_term_text(model->context, chatter->boundary));
    }
    if (result->chatter.count > MAX_WARNINGS)
        fprintf(file, "warning: so may %zu more pairs; --json lists them all\n", result->chatter.count - MAX_WARNINGS);
}

static const char *headline(const HcWbResult *result) {
    static const char *const finite[] = {"every sequence of urgent events is finite, for all values in every mode",
                                         "every sequence of urgent events from a reachable state is finite",
                                         "every sequence of urgent events from this state is finite"};
    static const char *const endless[] = {"urgent events can follow each other for ever, with no time passing",
                                          "urgent events can follow each other for ever from a reachable state",
                                          "urgent events can follow each other for ever from this state"};
    if (result->verdict == HC_YES)
        return result->urgent_events ? finite[result->scope] : "the model has no urgent events";
    return result->verdict == HC_NO ? endless[result->scope] : result->reason;
}

void hc_wb_write(const HcWbResult *result, FILE *file) {
    fprintf(file, "%s: %s\n", hc_wb_verdict_name(result->verdict), headline(result));
    if (result->scope == HC_WB_FROM)
        write_sequences(result, file);
    if (result->verdict == HC_YES && result->horizon)
        fprintf(file, "  up to time %s\n", hc_term_text(result->model->context, result->horizon));
    if (result->verdict == HC_NO && result->scope == HC_WB_REACHABLE)
        write_approach(result->model, &result->approach, file);
    if (result->verdict == HC_NO)
        write_witness(result->model, &result->witness, file);
    if (result->verdict == HC_UNKNOWN && result->cycle.count) {
        fputs("  cycle  ", file);
        write_events(result->model, result->cycle.items, HC_MIN(result->cycle.count, MAX_CYCLE_SHOWN), file);
        fputs(result->cycle.count > MAX_CYCLE_SHOWN ? " ...\n" : "\n", file);
    }
    write_chatter(result, file);
}
