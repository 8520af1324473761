/* Reads the events, and starts their automata. */
#include "events.h"

#include "internal/semantics.h"

static const double largest_priority = 1e300;

static void read_assignments(SbmlReader *reader, SbmlEvent *event, Event_t *element) {
    for (unsigned i = 0; i < Event_getNumEventAssignments(element); i++) {
        const EventAssignment_t *assignment = Event_getEventAssignment(element, i);
        SbmlFormula formula = {EventAssignment_getMath(assignment), hc_sbml_span(reader->model->source, assignment)};
        if (!formula.math)
            continue;
        SbmlSymbol *target = hc_sbml_find(reader, EventAssignment_getVariable(assignment));
        HC_EACH (earlier, event->assignments)
            if (earlier->target == target)
                hc_error(reader->context, formula.span, "the event assigns '%s' twice", hc_sbml_name(reader, target));
        HC_ARENA_PUSH(&reader->context->arena, event->assignments,
                      {target, hc_sbml_expression(reader, formula, SBML_VALUE, NULL), formula.span});
    }
}

static const HcTerm *optional_expression(SbmlReader *reader, const ASTNode_t *math, const void *element) {
    return math ? hc_sbml_expression(reader, (SbmlFormula){math, hc_sbml_span(reader->model->source, element)},
                                     SBML_VALUE, NULL)
                : NULL;
}

static const HcTerm *read_delay(SbmlReader *reader, const Delay_t *element) {
    const HcTerm *delay = element ? optional_expression(reader, Delay_getMath(element), element) : NULL;
    const HcTerm *ground = hc_ground(reader->model, delay);
    if (ground && hc_is_number(ground) && mpq_sgn(ground->value) < 0)
        hc_error(reader->context, hc_sbml_span(reader->model->source, element), "the delay is negative");
    return ground && hc_is_integer(ground, 0) ? NULL : delay;
}

/* Even INF must leave room above it. */
static const HcTerm *read_priority(SbmlReader *reader, const Priority_t *element) {
    HcContext *context = reader->context;
    const HcTerm *priority = element ? optional_expression(reader, Priority_getMath(element), element) : NULL;
    if (!priority || hc_sbml_is_finite(hc_ground(reader->model, priority)))
        return priority;
    priority = hc_binary(context, HC_OP_MIN, priority, hc_sbml_number(context, largest_priority));
    return hc_binary(context, HC_OP_MAX, priority, hc_sbml_number(context, -largest_priority));
}

/* Level 3 lets an event lack its trigger; it then never fires. */
static SbmlEvent read_event(SbmlReader *reader, Event_t *element, size_t place) {
    HcContext *context = reader->context;
    const Trigger_t *trigger = Event_getTrigger(element);
    const ASTNode_t *math = trigger ? Trigger_getMath(trigger) : NULL;
    bool level_2 = SBase_getLevel((SBase_t *)element) < 3;
    SbmlEvent event = {
        .name =
            Event_isSetId(element) ? Event_getId(element) : hc_arena_format(&context->arena, "event.%zu", place + 1),
        .span = hc_sbml_span(reader->model->source, element),
        .starts_true = level_2 || !trigger || Trigger_getInitialValue(trigger),
        .persistent = level_2 || !trigger || Trigger_getPersistent(trigger),
        .values_from_trigger = Event_getUseValuesFromTriggerTime(element),
    };
    event.trigger = math ? hc_sbml_predicate(reader, (SbmlFormula){math, hc_sbml_span(reader->model->source, trigger)})
                         : hc_truth(context, false);
    event.delay = read_delay(reader, Event_getDelay(element));
    event.priority = read_priority(reader, Event_getPriority(element));
    read_assignments(reader, &event, element);
    return event;
}

/* Above every priority in every state, by a margin that rounding cannot close. */
static const HcTerm *top_priority(HcContext *context, const SbmlEvent *events, size_t count) {
    HcTerms sizes = {0};
    HC_PUSH(sizes, hc_integer(context, 1));
    for (size_t i = 0; i < count; i++)
        if (events[i].priority)
            HC_PUSH(sizes, hc_unary(context, HC_OP_ABS, events[i].priority));
    return hc_binary(context, HC_OP_MUL, hc_integer(context, 2), hc_apply_all(context, HC_OP_ADD, &sizes));
}

/* Under `hybrid` reactions are urgent too, without a priority, and events must see the state between two of them. */
static void outrank_reactions(HcContext *context, SbmlEvent *event, const HcTerm *top) {
    event->ranked = true;
    if (!event->priority)
        event->priority = hc_negate(context, top);
}

static const HcTerm *initial_point(void *user, const HcTerm *term) {
    const HcModel *model = user;
    if (term->op != HC_OP_VARIABLE)
        return NULL;
    HcRange range = model->variables.items[hc_find_variable(model, term->symbol)].initial;
    return range.low == range.high ? range.low : term;
}

/* A trigger that counts as true before the start, and is false at the start, would fall at once. */
static bool falls_at_start(const SbmlReader *reader, const SbmlEvent *event) {
    const HcTerm *at_start = hc_rewrite(reader->context, event->trigger, initial_point, reader->model);
    return hc_ground(reader->model, at_start)->op == HC_OP_FALSE;
}

/* The hidden variables of an event are named after it. */
static void check_names(HcContext *context, const SbmlEvent *events, size_t count) {
    HcMap places = {0};
    for (size_t i = 0; i < count; i++) {
        HcSymbol name = hc_symbol(context, events[i].name);
        uint32_t earlier = hc_map_get(&places, name);
        if (earlier != HC_NONE)
            hc_error(context, events[i].span, "'%s' is already declared on line %u", events[i].name,
                     hc_span_line(events[earlier].span));
        hc_map_put(&places, name, i);
    }
    hc_map_clear(&places);
}

void hc_sbml_add_events(SbmlReader *reader) {
    HcModel *model = reader->model;
    size_t count = Model_getNumEvents(reader->sbml), errors = reader->context->error_count;
    SbmlEvent *events = HC_ARENA_NEW(&reader->context->arena, SbmlEvent, count);
    for (size_t i = 0; i < count; i++) {
        events[i] = read_event(reader, Model_getEvent(reader->sbml, i), i);
        events[i].starts_true &= !falls_at_start(reader, &events[i]);
    }
    check_names(reader->context, events, count);
    if (reader->context->error_count != errors)
        return;
    hc_sbml_plan_events(reader, events, count);
    const HcTerm *top = top_priority(reader->context, events, count);
    uint32_t *locations = HC_NEW(uint32_t, count);
    size_t first = model->components.count;
    for (size_t i = 0; i < count; i++) {
        if (hc_semantics_chosen(reader->context, HC_SBML) == HC_HYBRID)
            outrank_reactions(reader->context, &events[i], top);
        locations[i] = hc_sbml_add_automaton(reader, &events[i], top);
    }
    memcpy(hc_add_start(model)->mode + first, locations, count * sizeof *locations);
    free(locations);
}
