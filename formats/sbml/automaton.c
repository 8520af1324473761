/* The automaton of an event. A location holds the last truth value of the trigger and the number of pending
 * executions; hidden variables hold their times and values, the earliest first. The edges `E.rise` and `E.fall`
 * outrank all executions, so every trigger is looked at again after each of them, as SBML demands. */
#include "events.h"

/* Each place in a queue multiplies the modes, which only a simulation does not mind. */
enum { SIMULATED_CAPACITY = 32, ANALYSED_CAPACITY = 4, MAX_CAPACITY = 1000 };

typedef struct {
    SbmlReader *reader;
    const SbmlEvent *event;
    HcComponent *component;
    size_t capacity;
    HcTerms entry;  /* what a rise stores: its time if there is a delay, then the saved values */
    uint32_t queue; /* the first variable of `capacity` such entries */
    uint32_t extra; /* of a counted event: the executions beyond the first */
    uint32_t rise, fall, run;
} Automaton;

static const char *qualified(const Automaton *automaton, const char *part) {
    return hc_arena_format(&automaton->reader->context->arena, "%s.%s", automaton->event->name, part);
}

static uint32_t add_event(const Automaton *automaton, const char *name, const HcTerm *guard, const HcTerm *priority) {
    HcModel *model = automaton->reader->model;
    HcEvent *event = hc_add_event(model, hc_symbol(model->context, name), HC_URGENT, automaton->event->span);
    event->jump.guard = guard;
    event->priority = priority;
    return model->events.count - 1;
}

static HcLocation *add_location(const Automaton *automaton, const char *name) {
    HcModel *model = automaton->reader->model;
    return hc_add_location(model, automaton->component, hc_symbol(model->context, qualified(automaton, name)),
                           automaton->event->span);
}

static HcJump *add_edge(const Automaton *automaton, uint32_t from, uint32_t event, uint32_t to) {
    return &hc_add_edge(automaton->reader->model, &automaton->component->locations.items[from], event, to,
                        automaton->event->span)
                ->jump;
}

static void assign(const Automaton *automaton, HcJump *jump, uint32_t variable, const HcTerm *value) {
    hc_add_binding(automaton->reader->model, &jump->resets, variable, value, automaton->event->span);
}

static uint32_t cell(const Automaton *automaton, size_t place, size_t field) {
    return automaton->queue + place * automaton->entry.count + field;
}

static const HcTerm *cell_term(const Automaton *automaton, size_t place, size_t field) {
    return hc_variable_term(automaton->reader->model, cell(automaton, place, field));
}

/* A concentration is turned into an amount by the size that its compartment has before the event. */
static void add_assignments(const Automaton *automaton, HcJump *jump) {
    SbmlReader *reader = automaton->reader;
    size_t field = automaton->event->delay ? 1 : 0;
    HC_EACH (assignment, automaton->event->assignments) {
        const SbmlSymbol *target = assignment->target;
        const HcTerm *value = assignment->saved ? cell_term(automaton, 0, field++) : assignment->value;
        if (target->concentration)
            value = hc_binary(reader->context, HC_OP_MUL, value, hc_sbml_term(reader, target->compartment, SBML_VALUE));
        hc_add_binding(reader->model, &jump->resets, target->variable, value, assignment->span);
    }
}

static void add_queue(Automaton *automaton) {
    SbmlReader *reader = automaton->reader;
    HcArena *arena = &reader->context->arena;
    const SbmlEvent *event = automaton->event;
    HC_VEC(const char *) names = {0};
    if (event->delay) {
        HC_ARENA_PUSH(arena, automaton->entry,
                      hc_binary(reader->context, HC_OP_ADD, hc_sbml_time(reader), event->delay));
        HC_ARENA_PUSH(arena, names, qualified(automaton, "due"));
    }
    HC_EACH (assignment, event->assignments)
        if (assignment->saved) {
            HC_ARENA_PUSH(arena, automaton->entry, assignment->value);
            HC_ARENA_PUSH(arena, names,
                          hc_arena_format(arena, "%s.new.%s", event->name, hc_sbml_name(reader, assignment->target)));
        }
    automaton->queue = reader->model->variables.count;
    for (size_t place = 0; place < automaton->capacity; place++)
        HC_EACH (name, names)
            hc_sbml_hidden_variable(reader, place ? hc_arena_format(arena, "%s.%zu", *name, place + 1) : *name,
                                    event->span);
    if (event->form == SBML_COUNTED)
        automaton->extra = hc_sbml_hidden_variable(reader, qualified(automaton, "extra"), event->span);
}

/* `kept` if the entry at this place is due no later than the new one, else `other`. */
static const HcTerm *if_earlier(const Automaton *automaton, size_t place, const HcTerm *kept, const HcTerm *other) {
    HcContext *context = automaton->reader->context;
    return hc_sbml_if(context, hc_binary(context, HC_OP_LE, cell_term(automaton, place, 0), automaton->entry.items[0]),
                      kept, other);
}

/* Inserts the new entry among `pending` others. With a constant delay it is always the last. */
static void enqueue(const Automaton *automaton, HcJump *jump, size_t pending) {
    const HcTerm *delay = automaton->event->delay;
    size_t first = delay && (delay->has & HC_HAS_VARIABLE) ? 0 : pending;
    for (size_t place = first; place <= pending; place++)
        for (size_t field = 0; field < automaton->entry.count; field++) {
            const HcTerm *value = automaton->entry.items[field];
            if (place > first)
                value = if_earlier(automaton, place - 1, value, cell_term(automaton, place - 1, field));
            if (place < pending)
                value = if_earlier(automaton, place, cell_term(automaton, place, field), value);
            assign(automaton, jump, cell(automaton, place, field), value);
        }
}

static void dequeue(const Automaton *automaton, HcJump *jump) {
    for (size_t place = 0; place < automaton->capacity; place++)
        for (size_t field = 0; field < automaton->entry.count; field++)
            assign(automaton, jump, cell(automaton, place, field),
                   place + 1 < automaton->capacity ? cell_term(automaton, place + 1, field)
                                                   : hc_integer(automaton->reader->context, 0));
}

/* An event that is not persistent has nothing pending while its trigger is false. */
static uint32_t location_of(const Automaton *automaton, bool high, size_t pending) {
    if (automaton->event->persistent)
        return 2 * pending + high;
    return high ? 1 + pending : 0;
}

static void add_locations(const Automaton *automaton) {
    HcArena *arena = &automaton->reader->context->arena;
    add_location(automaton, "low");
    add_location(automaton, "high");
    for (size_t pending = 1; pending <= automaton->capacity; pending++) {
        if (automaton->event->persistent)
            add_location(automaton, hc_arena_format(arena, "low.%zu", pending));
        add_location(automaton, hc_arena_format(arena, "high.%zu", pending));
    }
}

/* The one location for "some are pending" stays until the count of the others has run out. */
static void add_counting(const Automaton *automaton, uint32_t low, uint32_t high) {
    HcContext *context = automaton->reader->context;
    const HcTerm *extra = hc_variable_term(automaton->reader->model, automaton->extra), *one = hc_integer(context, 1);
    assign(automaton, add_edge(automaton, low, automaton->rise, high), automaton->extra,
           hc_binary(context, HC_OP_ADD, extra, one));
    for (uint32_t from = low; from <= high; from++) {
        add_edge(automaton, from, automaton->run, from - low)->guard = hc_binary(context, HC_OP_LT, extra, one);
        HcJump *again = add_edge(automaton, from, automaton->run, from);
        again->guard = hc_binary(context, HC_OP_GE, extra, one);
        assign(automaton, again, automaton->extra, hc_subtract(context, extra, one));
    }
}

/* A rise that finds the queue full leads where time cannot pass, so that a run stops there. */
static void add_overflow(const Automaton *automaton, uint32_t full, const HcTerm *top) {
    HcContext *context = automaton->reader->context;
    const char *name = hc_arena_format(&context->arena, "exceeds_max_pending_%zu", automaton->capacity);
    add_location(automaton, name)->invariant = hc_truth(context, false);
    uint32_t overflow = add_event(automaton, qualified(automaton, name), automaton->event->trigger, top);
    add_edge(automaton, full, overflow, automaton->component->locations.count - 1);
}

static void add_edges(const Automaton *automaton, size_t pending) {
    uint32_t low = location_of(automaton, false, pending), high = location_of(automaton, true, pending);
    add_edge(automaton, high, automaton->fall, low);
    if (pending < automaton->capacity)
        enqueue(automaton, add_edge(automaton, low, automaton->rise, location_of(automaton, true, pending + 1)),
                pending);
    if (pending && automaton->event->form == SBML_COUNTED) {
        add_counting(automaton, low, high);
    } else if (pending) {
        add_edge(automaton, high, automaton->run, location_of(automaton, true, pending - 1));
        if (automaton->event->persistent)
            add_edge(automaton, low, automaton->run, location_of(automaton, false, pending - 1));
    }
}

static bool is_simulated(const SbmlReader *reader) {
    return hc_sbml_purpose_is(reader, "simulate") || hc_sbml_purpose_is(reader, "estimate") ||
           hc_sbml_purpose_is(reader, "lattice");
}

/* What a constant, positive delay leaves out of the queue cannot run at the same instant, so it makes no loop. */
static bool loops_ignore_capacity(const SbmlReader *reader, const SbmlEvent *event) {
    return hc_sbml_has_fixed_delay(reader, event) && !hc_option_given(reader->context, "reachable") &&
           !hc_option_given(reader->context, "from");
}

static size_t queue_capacity(SbmlReader *reader, const SbmlEvent *event) {
    HcContext *context = reader->context;
    size_t capacity =
        hc_option_count(context, "max-pending", is_simulated(reader) ? SIMULATED_CAPACITY : ANALYSED_CAPACITY);
    HcCaveat caveat = {hc_arena_format(&context->arena,
                                       "the persistent event '%s', which may have any number of executions pending",
                                       event->name),
                       event->span};
    reader->model->caveats[HC_PROOF_OF_SAFETY] = caveat;
    if (!loops_ignore_capacity(reader, event))
        reader->model->caveats[HC_PROOF_OF_TERMINATION] = caveat;
    if (capacity > MAX_CAPACITY)
        hc_error(context, HC_NOWHERE, "--max-pending can be at most %d", MAX_CAPACITY);
    else if (!hc_sbml_purpose_is(reader, "wellbehaved") && !hc_sbml_purpose_is(reader, "reach") &&
             !is_simulated(reader))
        (hc_sbml_purpose_is(reader, "check") ? hc_note : hc_warning)(
            context, event->span, "time stops if the event '%s' has over %zu executions pending; see --max-pending",
            event->name, capacity);
    return HC_MIN(capacity, MAX_CAPACITY);
}

static void add_waiting(Automaton *automaton, const HcTerm *top) {
    SbmlReader *reader = automaton->reader;
    const SbmlEvent *event = automaton->event;
    automaton->rise = add_event(automaton, qualified(automaton, "rise"), event->trigger, top);
    add_queue(automaton);
    HcJump *run = &reader->model->events.items[automaton->run].jump;
    run->guard = event->delay ? hc_binary(reader->context, HC_OP_GE, hc_sbml_time(reader), cell_term(automaton, 0, 0))
                              : hc_truth(reader->context, true);
    if (!event->persistent && !event->ranked) /* a fall at the last moment still cancels it */
        run->guard = hc_binary(reader->context, HC_OP_AND, run->guard, event->trigger);
    dequeue(automaton, run);
    for (size_t pending = 0; pending <= automaton->capacity; pending++)
        add_edges(automaton, pending);
    if (event->form == SBML_QUEUED)
        add_overflow(automaton, location_of(automaton, false, automaton->capacity), top);
}

uint32_t hc_sbml_add_automaton(SbmlReader *reader, const SbmlEvent *event, const HcTerm *top) {
    HcContext *context = reader->context;
    top = event->ranked ? top : NULL;
    Automaton automaton = {
        .reader = reader,
        .event = event,
        .component = hc_add_component(reader->model, hc_symbol(context, event->name), event->span),
        .capacity = event->form == SBML_QUEUED ? queue_capacity(reader, event) : event->form != SBML_DIRECT,
    };
    automaton.run = add_event(&automaton, event->name, event->trigger, event->priority);
    automaton.fall =
        add_event(&automaton, qualified(&automaton, "fall"), hc_unary(context, HC_OP_NOT, event->trigger), top);
    add_locations(&automaton);
    if (event->form == SBML_DIRECT) {
        add_edges(&automaton, 0);
        add_edge(&automaton, location_of(&automaton, false, 0), automaton.run, location_of(&automaton, true, 0));
    } else {
        add_waiting(&automaton, top);
    }
    add_assignments(&automaton, &reader->model->events.items[automaton.run].jump);
    return location_of(&automaton, event->starts_true, 0);
}
