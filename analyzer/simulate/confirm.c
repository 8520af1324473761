/* Records runs of each model, and has the other follow them. */
#include "confirm.h"

#include <math.h>

enum { ROUNDS = 4, MAX_EVENTS = 1000, INTERVALS = 200, DEFAULT_HORIZON = 1000 };
/* The end of a run is left out: a Zeno run crowds there, and the horizon may cut an instant in two. */
static const double FOLLOWED_PART = 1 - 1e-4;

const HcOptionSpec hc_options_confirm[] = {
    {"confirm", HC_OPTION_FLAG, NULL, "also simulate both models under the same choices"},
    {"until", HC_OPTION_NONNEGATIVE, "T", "with --confirm, up to this time (default: the model's horizon, or 1000)"},
    {0},
};

static bool prepare(HcPlayer *player, const HcModel *model, const HcModel *left, const HcModel *right) {
    player->model = model;
    for (size_t v = 0; v < left->variables.count; v++)
        if (hc_find_variable(right, left->variables.items[v].name) != HC_NONE)
            HC_PUSH(player->columns, hc_variable_term(left, v));
    player->program = hc_sim_compile(model, &(HcSimRequest){player->columns.items, player->columns.count});
    player->simulator = player->program ? hc_sim_new(player->program) : NULL;
    return player->program;
}

static HcMoment keep_values(HcRecording *recording, double time, HcSymbol event, const double *columns) {
    HcMoment moment = {time, recording->events.count, event, recording->values.count};
    for (size_t i = 0; i < recording->leader->columns.count; i++) {
        HC_PUSH(recording->values, columns[i]);
        recording->scales[i] = fmax(recording->scales[i], fabs(columns[i]));
    }
    return moment;
}

static bool on_sample(void *user, uint64_t index, double time, const double *columns) {
    HcRecording *recording = user;
    (void)index;
    HC_PUSH(recording->samples, keep_values(recording, time, 0, columns));
    return true;
}

static bool on_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    HcRecording *recording = user;
    HcSymbol name = recording->leader->model->events.items[event->step->event].name;
    HC_PUSH(recording->events, keep_values(recording, event->time, name, hc_sim_columns(simulator)));
    return recording->events.count < MAX_EVENTS;
}

static bool record(HcRecording *recording, unsigned round) {
    const HcModel *model = recording->leader->model;
    HcSimSettings *settings = &recording->settings;
    if (!hc_sim_settings_from_options(settings, model))
        return false;
    bool has_horizon = model->horizon || hc_option_given(model->context, "until");
    settings->grid = hc_grid_even(has_horizon ? settings->grid.until : DEFAULT_HORIZON, INTERVALS);
    settings->run = round;
    settings->anytime = round ? HC_SIM_RANDOM : HC_SIM_LATE;
    settings->on_sample = on_sample;
    settings->on_event = on_event;
    settings->user = recording;
    recording->end = FOLLOWED_PART * hc_sim_run(recording->leader->simulator, settings).time;
    /* A column that stays at 0 in one model may show rounding errors in the other. */
    for (size_t i = 0; i < recording->leader->columns.count; i++)
        recording->scales[i] = recording->scales[i] > 0 ? recording->scales[i] : 1e-3;
    return true;
}

static bool has_free_values(const HcModel *model) {
    HC_EACH (variable, model->variables)
        if (variable->input || variable->constrained)
            return true;
    return false;
}

/* Why a difference proves nothing, or NULL. */
static const char *excuse(const HcRecording *recording, const HcPlayer *follower, HcReplay replay, bool bisimilar) {
    HcReplay control = hc_sim_follow(recording, recording->leader, true);
    if (control.outcome != HC_RUNS_AGREE && control.time <= replay.time / FOLLOWED_PART)
        return "nor can the model itself repeat that run";
    if (bisimilar && replay.gradual)
        return "the runs drifted apart slowly, as they do where rounding errors grow";
    if (has_free_values(recording->leader->model) || has_free_values(follower->model))
        return "inputs or free derivatives might have been chosen to match";
    return NULL;
}

static void judge(HcConfirmation *confirmation, const HcRecording *recording, const HcPlayer *follower,
                  bool bisimilar) {
    HcReplay replay = recording->end > 0 ? hc_sim_follow(recording, follower, bisimilar)
                                         : (HcReplay){HC_RUNS_INCONCLUSIVE, .detail = "no time passes in it"};
    if (replay.outcome == HC_RUNS_AGREE) {
        confirmation->runs++;
        confirmation->events += recording->events.count;
        confirmation->until = fmax(confirmation->until, recording->end / FOLLOWED_PART);
        return;
    }
    const char *doubt = replay.outcome == HC_RUNS_DIFFER ? excuse(recording, follower, replay, bisimilar) : NULL;
    confirmation->outcome = doubt ? HC_RUNS_INCONCLUSIVE : replay.outcome;
    confirmation->detail = hc_arena_format(&follower->model->context->arena, "%s did not follow a run of %s: %s%s%s",
                                           follower->model->source->path, recording->leader->model->source->path,
                                           replay.detail, doubt ? "; but " : "", doubt ? doubt : "");
}

bool hc_sim_confirm(HcConfirmation *confirmation, const HcModel *left, const HcModel *right, bool bisimilar) {
    HcPlayer players[2] = {0};
    *confirmation = (HcConfirmation){HC_RUNS_AGREE};
    bool good = prepare(&players[0], left, left, right) && prepare(&players[1], right, left, right);
    for (unsigned i = 0; good && i < 2 * ROUNDS && confirmation->outcome != HC_RUNS_DIFFER; i++) {
        HcRecording recording = {&players[i % 2], .scales = HC_NEW(double, players[0].columns.count)};
        good = record(&recording, i / 2);
        if (good)
            judge(confirmation, &recording, &players[1 - i % 2], bisimilar);
        free(recording.events.items);
        free(recording.samples.items);
        free(recording.values.items);
        free(recording.scales);
    }
    if (confirmation->outcome == HC_RUNS_AGREE && hc_should_stop(left->context))
        *confirmation = (HcConfirmation){HC_RUNS_INCONCLUSIVE, .detail = hc_stop_reason(left->context)};
    for (size_t i = 0; i < HC_COUNT(players); i++) {
        hc_sim_free(players[i].simulator);
        hc_sim_program_free(players[i].program);
        free(players[i].columns.items);
    }
    return good;
}
