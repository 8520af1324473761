/* All sequences of urgent events from one state, depth first and in exact arithmetic.
 *
 * A state that comes twice on the path is a loop. A path that grows long is checked, each time its length has doubled,
 * for steps that repeat, and those for a set that they never leave. Once no more sequences are wanted, no state is
 * visited twice. Cost: that of the sequences, or of the states. */
#include "prover.h"

enum {
    FIRST_CHECKED_DEPTH = 8,
    MAX_PERIOD = 4096,
    MAX_STATE_WORDS = 100000000,
    STEP_EFFORT = 12,
    LOOP_EFFORT = 300000
};

typedef struct {
    uint32_t state;
    HcWbChoices choices;
    size_t taken; /* the path goes on by the choice before this one */
    const HcTerm *probability;
} Frame;

typedef struct {
    HcWbProver *prover;
    HcWbResult *result;
    size_t max_sequences, checked_depth;
    HcTuples states;
    HcIndices depth_of; /* by state: its place on the path, or HC_NONE */
    HC_VEC(Frame) path;
    HcWbState current;
    HcArena arena;
    const char *doubt;
} Search;

static void load(Search *search, uint32_t state) {
    const HcModel *model = search->prover->model;
    const uint32_t *words = hc_tuples_get(&search->states, state, NULL);
    memcpy(search->current.mode, words, hc_slot_count(model) * sizeof *words);
    for (size_t i = 0; i < model->variables.count; i++)
        search->current.values[i] = model->context->terms.items[words[hc_slot_count(model) + i]];
}

static const HcStep *step_at(const Search *search, size_t depth) {
    const Frame *frame = &search->path.items[depth];
    return &frame->choices.items[frame->taken - 1].step;
}

static HcIndices events_up_to(const Search *search, size_t depth, HcArena *arena) {
    HcIndices events = {HC_ARENA_NEW(arena, uint32_t, depth), depth, depth};
    for (size_t i = 0; i < depth; i++)
        events.items[i] = step_at(search, i)->event;
    return events;
}

/* Tries the steps from one depth on as a loop. Names that still have a range take some value in it. */
static bool is_loop(Search *search, size_t first, size_t length) {
    HcWbProver *prover = search->prover;
    load(search, search->path.items[first].state);
    HcWbWitness witness = {hc_wb_copy_state(prover->model, &search->arena, &search->current),
                           .stem = events_up_to(search, first, &search->arena)};
    for (size_t i = first; i < first + length; i++)
        HC_ARENA_PUSH(&search->arena, witness.loop, {*step_at(search, i)});
    int64_t effort = prover->effort, allowed = prover->effort = HC_MIN(effort, LOOP_EFFORT);
    HcMap point = {0};
    bool found = hc_wb_solve(prover, prover->assumed, &point) == HC_YES;
    for (size_t i = 0; found && i < hc_wb_value_count(prover->model); i++)
        witness.state.values[i] = hc_wb_at_point(prover->context, witness.state.values[i], &point);
    hc_map_clear(&point);
    found = found && hc_wb_close_loop(prover, &witness);
    if (found)
        search->result->witness = hc_wb_keep_witness(prover->model, &witness);
    prover->effort += effort - allowed;
    return found;
}

/* The depth from which the path repeats with this period up to its end. */
static size_t repeats_from(const Search *search, size_t period) {
    size_t first = search->path.count - period;
    while (first > 0 && hc_wb_same_step(step_at(search, first - 1), step_at(search, first - 1 + period)))
        first--;
    return first;
}

static bool runs_away(Search *search) {
    size_t depth = search->checked_depth = search->path.count;
    for (size_t period = 1; period <= HC_MIN(depth / 4, MAX_PERIOD); period++) {
        size_t first = repeats_from(search, period);
        if (first <= depth / 2)
            return is_loop(search, first, period) || is_loop(search, depth - period, period) ||
                   is_loop(search, depth - 2 * period, 2 * period);
    }
    return false;
}

static void list_sequence(Search *search, const HcTerm *probability) {
    HcWbResult *result = search->result;
    HcArena *arena = &search->prover->context->arena;
    if (probability->op == HC_OP_FAULT && search->max_sequences) {
        search->doubt = "a probability is too large a fraction to hold exactly";
        search->max_sequences = 0;
    } else if (result->sequences.count < search->max_sequences) {
        HC_ARENA_PUSH(arena, result->sequences,
                      {events_up_to(search, search->path.count, arena), probability,
                       hc_wb_copy_state(result->model, arena, &search->current)});
    } else if (search->max_sequences) {
        search->doubt =
            hc_arena_format(arena, "there are more than %zu sequences; raise --max-sequences", search->max_sequences);
        search->max_sequences = 0;
    }
}

/* Takes in the current state, which the path leads to. True when that shows a loop. */
static bool arrive(Search *search, const HcTerm *probability) {
    uint32_t state = hc_wb_number_state(search->prover->model, &search->states, &search->current);
    if (state == search->depth_of.count) {
        HC_PUSH(search->depth_of, HC_NONE);
    } else if (search->depth_of.items[state] != HC_NONE) {
        search->doubt = "a sequence comes back to one of its states, but that could not be replayed";
        return is_loop(search, search->depth_of.items[state], search->path.count - search->depth_of.items[state]);
    } else if (!search->max_sequences) {
        return false;
    }
    HcWbChoices choices = hc_wb_choices(search->prover, &search->current, &search->arena);
    search->doubt = search->doubt ? search->doubt : choices.doubt;
    if (choices.doubt)
        search->max_sequences = 0; /* the probabilities from here on would be wrong */
    if (choices.count == 0)
        list_sequence(search, probability);
    bool deep = search->path.count >= HC_MAX(FIRST_CHECKED_DEPTH, 2 * search->checked_depth);
    bool endless = deep && choices.count && runs_away(search);
    search->depth_of.items[state] = search->path.count;
    HC_PUSH(search->path, {state, choices, 0, probability});
    return endless;
}

static bool advance(Search *search) {
    HcContext *context = search->prover->context;
    Frame *frame = &search->path.items[search->path.count - 1];
    if (frame->taken == frame->choices.count) {
        search->depth_of.items[frame->state] = HC_NONE;
        free(frame->choices.items);
        search->path.count--;
        search->checked_depth = HC_MIN(search->checked_depth, 2 * search->path.count);
        return false;
    }
    const HcWbChoice *choice = &frame->choices.items[frame->taken++];
    const HcTerm *probability = frame->probability;
    if (search->max_sequences && frame->choices.count > 1) {
        const HcTerm *chance = hc_binary(context, HC_OP_DIV, choice->share, frame->choices.total);
        probability = hc_normal(context, hc_binary(context, HC_OP_MUL, probability, chance));
    }
    load(search, frame->state);
    hc_wb_fire(&search->prover->machine, &search->current, &(HcWbFiring){choice->step});
    search->prover->effort -= STEP_EFFORT;
    return arrive(search, probability);
}

static void explain_limit(Search *search) {
    HcContext *context = search->prover->context;
    HcIndices *cycle = &search->result->cycle;
    if (hc_should_stop(context))
        search->doubt = hc_stop_reason(context);
    else if (!search->doubt)
        search->doubt = hc_arena_format(
            &context->arena, "the search ended after %u states, with a sequence still going after %zu events",
            search->states.count, search->path.count - 1);
    for (size_t depth = search->path.count / 2; depth + 1 < search->path.count; depth++)
        HC_ARENA_PUSH(&context->arena, *cycle, step_at(search, depth)->event);
    cycle->count = hc_indices_unique(cycle->items, cycle->count);
}

HcStatus hc_wb_search(HcWbProver *prover, const HcWbState *from, size_t max_sequences, HcWbResult *result) {
    Search search = {prover, result, max_sequences};
    search.current = hc_wb_copy_state(prover->model, &search.arena, from);
    bool endless = arrive(&search, hc_integer(prover->context, 1));
    while (!endless && search.path.count && !hc_wb_exhausted(prover) && search.states.words.count < MAX_STATE_WORDS)
        endless = advance(&search);
    if (!endless && search.path.count)
        explain_limit(&search);
    result->reason = endless ? NULL : search.doubt;
    HC_EACH (frame, search.path)
        free(frame->choices.items);
    free(search.path.items);
    free(search.depth_of.items);
    hc_tuples_clear(&search.states);
    hc_arena_clear(&search.arena);
    return endless ? HC_NO : search.doubt ? HC_UNKNOWN : HC_YES;
}
