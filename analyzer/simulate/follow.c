/* Looks for a run of one model that matches a recorded run of another.
 *
 * Idea: the recorded events become a script, by name. Where a name fits several steps the first is tried, and on a
 * mismatch the last such choice moves on, depth first. Urgent events still fire where the follower locates them.
 * Cost: one run for each try, up to a limit past which nothing is claimed. */
#include "confirm.h"

#include <math.h>

enum { MAX_TRIES = 200 };
/* Relative to the largest size of a variable: past the first, runs have begun to drift; past the second they differ. */
static const double DRIFT = 1e-9, MISMATCH = 1e-5;
static const double SLACK = 1e-7;

typedef struct {
    const HcRecording *recording;
    const HcPlayer *player;
    HcSimSettings settings;
    HC_VEC(HcSimCue) cues;
    HcSimValue *new_values;
    HcIndices outcomes; /* of each cue taken in this try */
    bool drifted;
    const char *mismatch;
    size_t tries;
    HcReplay furthest;
} Follower;

static bool matches(Follower *follower, const HcMoment *moment, const double *columns) {
    const HcRecording *recording = follower->recording;
    HcContext *context = follower->player->model->context;
    bool drifts = false;
    for (size_t i = 0; i < follower->player->columns.count; i++) {
        double expected = recording->values.items[moment->values + i], gap = fabs(columns[i] - expected);
        if (gap > MISMATCH * recording->scales[i]) {
            follower->mismatch = hc_arena_format(&context->arena, "%s is %.10g and not %.10g, at time %.10g",
                                                 hc_term_text(context, follower->player->columns.items[i]), columns[i],
                                                 expected, moment->time);
            return false;
        }
        drifts |= gap > DRIFT * recording->scales[i];
    }
    follower->drifted |= drifts;
    return true;
}

/* Rounding may put an event on the other side of a sample. */
static bool on_sample(void *user, uint64_t index, double time, const double *columns) {
    Follower *follower = user;
    const HcRecording *recording = follower->recording;
    if (index >= recording->samples.count || time != recording->samples.items[index].time ||
        recording->samples.items[index].events_before != follower->outcomes.count)
        return true;
    return matches(follower, &recording->samples.items[index], columns);
}

static bool on_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    Follower *follower = user;
    HC_PUSH(follower->outcomes, event->outcomes);
    return matches(follower, &follower->recording->events.items[follower->outcomes.count - 1],
                   hc_sim_columns(simulator));
}

/* Gives the first event that the model lacks, or NULL. A last cue that never comes keeps other steps from being taken.
 */
static const HcMoment *write_script(Follower *follower) {
    const HcModel *model = follower->player->model;
    const HcRecording *recording = follower->recording;
    const HcMoment *missing = NULL;
    size_t width = follower->player->columns.count;
    HcMap by_name = {0};
    for (uint32_t e = 0; e < model->events.count; e++)
        hc_map_put(&by_name, model->events.items[e].name, e);
    follower->new_values = HC_NEW(HcSimValue, recording->events.count * width);
    for (size_t k = 0; k < recording->events.count && !missing; k++) {
        const HcMoment *moment = &recording->events.items[k];
        HcSimValue *values = follower->new_values + k * width;
        for (size_t i = 0; i < width; i++)
            values[i] =
                (HcSimValue){HC_SIM_NEW_VALUE, hc_find_variable(model, follower->player->columns.items[i]->symbol),
                             recording->values.items[moment->values + i]};
        uint32_t event = hc_map_get(&by_name, moment->event);
        if (event == HC_NONE)
            missing = moment;
        else
            HC_PUSH(follower->cues, {moment->time, event, true, .values = values, .value_count = width});
    }
    HC_PUSH(follower->cues, {INFINITY, HC_NONE});
    hc_map_clear(&by_name);
    return missing;
}

static bool choose_again(Follower *follower) {
    for (size_t k = follower->cues.count; k-- > 0;) {
        HcSimCue *cue = &follower->cues.items[k];
        if (k < follower->outcomes.count && ++cue->outcome < follower->outcomes.items[k])
            return true;
        cue->outcome = 0;
    }
    return false;
}

static HcReplay try_once(Follower *follower) {
    HcContext *context = follower->player->model->context;
    follower->outcomes.count = 0;
    follower->drifted = false;
    follower->mismatch = NULL;
    follower->tries++;
    HcSimResult result = hc_sim_run(follower->player->simulator, &follower->settings);
    if (!follower->mismatch && (!result.reason || result.time >= follower->settings.grid.until))
        return (HcReplay){HC_RUNS_AGREE, false, result.time};
    bool differs = follower->mismatch || result.end == HC_SIM_OFF_SCRIPT || result.end == HC_SIM_BLOCKED;
    return (HcReplay){differs ? HC_RUNS_DIFFER : HC_RUNS_INCONCLUSIVE, follower->drifted, result.time,
                      follower->mismatch ? follower->mismatch : hc_arena_format(&context->arena, "%s", result.reason)};
}

/* Returns whether every way of following from this start fails. */
static bool exhaust(Follower *follower) {
    do {
        HcReplay replay = try_once(follower);
        if (replay.outcome != HC_RUNS_DIFFER || replay.time > follower->furthest.time)
            follower->furthest = replay;
        if (replay.outcome != HC_RUNS_DIFFER)
            return false;
        if (follower->tries > MAX_TRIES) {
            follower->furthest = (HcReplay){HC_RUNS_INCONCLUSIVE, false, replay.time, "there are too many ways to try"};
            return false;
        }
    } while (choose_again(follower));
    return true;
}

static void copy_start(Follower *follower) {
    const HcModel *from = follower->recording->leader->model, *to = follower->player->model;
    const HcSimStart *start = &follower->recording->settings.start;
    HC_EACH (column, follower->player->columns)
        follower->settings.start.variables[hc_find_variable(to, (*column)->symbol)] =
            start->variables[hc_find_variable(from, (*column)->symbol)];
    for (size_t p = 0; p < to->parameters.count; p++) {
        uint32_t other = hc_find_parameter(from, to->parameters.items[p].name);
        if (other != HC_NONE)
            follower->settings.start.parameters[p] = start->parameters[other];
    }
}

HcReplay hc_sim_follow(const HcRecording *recording, const HcPlayer *follower, bool same_start) {
    const HcModel *model = follower->model;
    Follower search = {recording, follower, recording->settings,
                       .furthest = {HC_RUNS_INCONCLUSIVE, false, -1, "it has no initial state"}};
    const HcMoment *missing = write_script(&search);
    HcSimSettings *settings = &search.settings;
    settings->grid.until = missing ? fmin(recording->end, missing->time * (1 - 100 * SLACK)) : recording->end;
    settings->script = search.cues.items;
    settings->cue_count = search.cues.count;
    settings->slack = SLACK * fmin(recording->end, 1);
    settings->on_sample = on_sample;
    settings->on_event = on_event;
    settings->user = &search;
    for (size_t i = 0; i < model->starts.count; i++) {
        if (!hc_sim_find_start(&settings->start, model, i))
            continue;
        if (same_start)
            copy_start(&search);
        if (!exhaust(&search))
            break;
    }
    if (missing && search.furthest.outcome == HC_RUNS_AGREE)
        search.furthest = (HcReplay){HC_RUNS_DIFFER, false, missing->time,
                                     hc_arena_format(&model->context->arena, "it has no event %s, at time %.10g",
                                                     hc_symbol_name(model->context, missing->event), missing->time)};
    free(search.cues.items);
    free(search.new_values);
    free(search.outcomes.items);
    return search.furthest;
}
