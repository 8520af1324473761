/* The state of one run, and the parts of the engine that work on it. */
#ifndef HC_SIM_STATE_H
#define HC_SIM_STATE_H

#include "integrator.h"
#include "program.h"

#include "internal/random.h"

#include <math.h>

/* Two values are equal within this fraction of the larger, and two times within the next. */
#define HC_ROUNDING 0x1p-49
#define HC_SAME_TIME 2e-13

/* A set of small numbers, with constant-time changes. `place` is 0 for those outside, else the position plus 1. */
typedef struct {
    uint32_t *items, *place;
    size_t count;
} HcIndexSet;

/* A binary heap that always holds every item; those with nothing to do wait for INFINITY. */
typedef struct {
    struct HcQueued {
        double time;
        uint32_t item;
    } * heap;
    uint32_t *place;
    size_t count;
} HcQueue;

/* The course of a flow from `origin` on: a closed form, or a polynomial in (t - origin) / unit. */
typedef struct {
    double origin;
    double a, b; /* of x' = a x + b */
    double unit;
    int degree; /* -1 for a closed form, whose first value is `terms[0]` */
    double terms[HC_MAX_DEGREE + 1];
    double pinned_at, pinned; /* at that time the value is this: it was assigned, or set onto a root */
    bool jumped;
} HcPath;

typedef enum { HC_NEXT_SEARCH, HC_NEXT_ZERO, HC_NEXT_SIGN } HcNextKind;

/* What an atom does next, at the time for which it is queued. */
typedef struct {
    HcNextKind kind;
    double sign, level; /* afterwards; the level is that of a floor */
    double speed;       /* at which it last met 0; itself 0 after a touch or a jump */
    double next_speed;  /* at which it is going to */
    double window;      /* where the last search left off */
    bool armed;         /* it has been clearly off 0 since its sign changed */
} HcAtomState;

typedef struct {
    double rate, left, since; /* of its exponential clock; `left` is NaN until drawn */
    double last, gap, shrinking_since;
    uint32_t shrinks;
} HcEventState;

typedef struct {
    HcSimulator *simulator;
    uint32_t index;
    HcIntegrator *integrator;
    HC_VEC(const HcSummands *) active;
    double mark; /* a time, some `steps` ago */
    uint32_t steps;
} HcBlockState;

typedef struct {
    uint32_t event, first_move, move_count;
    uint64_t outcome; /* a hash of what it does */
} HcCandidate;

/* An old value, to undo a trial. */
typedef struct {
    double *real;
    uint32_t *whole;
    double value;
} HcUndo;

/* value + excess * ε, for an infinitesimal ε. */
typedef struct {
    double value, excess;
} HcNearby;

/* That of a variable, as it stood at some tick of some instant. */
typedef struct {
    double amount, tick, instant;
} HcExcess;

typedef struct {
    uint32_t variable;
    HcNearby to;
    const HcReset *reset;
} HcAssignment;

enum { HC_RECENT_EVENTS = 64 };

typedef struct {
    double mark; /* the time, so many instants ago */
    uint32_t instants;
} HcHeadway;

/* Watches for runs that get nowhere. */
typedef struct {
    double instant;
    uint64_t jumps, next_save, saved_hash, repeats;
    bool chose,
        flowed; /* there was a random choice at this instant; a sign has changed along the flow since the save */
    HcHeadway by_chance, by_flow;
    double converging_until; /* a loop before this time is the end of a Zeno run, where precision gave out */
    double since;            /* events from this time on are named when the run ends */
    struct HcRecent {
        uint32_t event;
        double time;
    } recent[HC_RECENT_EVENTS];
    uint32_t last_atom;
} HcStall;

struct HcSimulator {
    const HcSimProgram *program;
    const HcModel *model;
    const HcSimSettings *settings;
    HcArena arena;
    HcRandom random;
    HcSimResult result;
    bool ended;
    HcText reason;
    double now, until;
    double instant, tick; /* when this instant began, and how many ε have passed since */
    bool has_ticked;      /* at any instant so far */
    uint64_t next_sample, polls;

    double *registers, *columns;
    uint32_t *mode;
    uint64_t mode_hash, value_hash;
    HcPath *paths;
    HcAtomState *atoms;
    HcEventState *events;
    HcBlockState *blocks;
    struct HcEnclosure *enclosures; /* by register */
    HcNearby *nearby;               /* by register */
    HcExcess *excesses;             /* by variable */

    /* Its items are the atoms, then the events, the flows (for overflow), the blocks, and the script. */
    HcQueue queue;
    uint32_t first_event, first_flow, first_block, script_item;
    HC_VEC(struct HcQueued) due;

    HcIndexSet unsigned_atoms, unscheduled_atoms, stale_flows, stale_blocks, stale_events, stale_rates,
        stale_components;
    HcIndexSet urgent, anytime;  /* events with such a step enabled */
    HcIndexSet violated, frozen; /* components whose invariant is false, or that let no time pass */

    HcStepper *stepper;
    HC_VEC(HcCandidate) candidates;
    HC_VEC(HcMove) moves;
    HC_VEC(HcAssignment) assignments;
    HcIndices old_slots, options;
    HC_VEC(double) weights;
    HC_VEC(HcUndo) journal;
    bool on_trial;
    HcStall stall;
};

static inline double hc_sim_tolerance(double time) {
    return HC_SAME_TIME * time;
}

static inline bool hc_sim_holds(HcSimulator *sim, HcRoutine predicate) {
    return hc_code_run(&sim->program->code, predicate, sim->registers) != 0;
}

/* What the rounding errors of an atom are relative to, once its formula has been evaluated; 0 if that is not finite. */
static inline double hc_sim_atom_scale(const HcSimulator *sim, const HcAtom *atom) {
    double scale = HC_MAX(fabs(sim->registers[atom->left]), fabs(sim->registers[atom->right]));
    HC_EACH (summand, atom->summands)
        scale = HC_MAX(scale, fabs(sim->registers[*summand]));
    return isfinite(scale) ? scale : 0;
}

static inline uint64_t hc_sim_mix(uint64_t a, uint64_t b) {
    uint64_t x = (a + 1) * 0x9e3779b97f4a7c15U ^ b;
    x = (x ^ x >> 32) * 0xd6e8feb86659fd93U;
    x = (x ^ x >> 32) * 0xd6e8feb86659fd93U;
    return x ^ x >> 32;
}

static inline void hc_set_add(HcIndexSet *set, uint32_t item) {
    if (!set->place[item]) {
        set->items[set->count++] = item;
        set->place[item] = set->count;
    }
}

static inline void hc_set_remove(HcIndexSet *set, uint32_t item) {
    if (set->place[item]) {
        uint32_t last = set->items[--set->count];
        set->items[set->place[item] - 1] = last;
        set->place[last] = set->place[item];
        set->place[item] = 0;
    }
}

static inline void hc_set_put(HcIndexSet *set, uint32_t item, bool member) {
    if (member)
        hc_set_add(set, item);
    else
        hc_set_remove(set, item);
}

static inline uint32_t hc_set_pop(HcIndexSet *set) {
    uint32_t item = set->items[--set->count];
    set->place[item] = 0;
    return item;
}

/* A change that a trial can undo. */
static inline void hc_sim_write(HcSimulator *sim, double *place, double value) {
    if (sim->on_trial)
        HC_PUSH(sim->journal, {.real = place, .value = *place});
    *place = value;
}

/* queue.c */
void hc_sim_queue_reset(HcQueue *queue);
void hc_sim_queue_set(HcQueue *queue, uint32_t item, double time);

/* simulator.c */
void hc_sim_reset(HcSimulator *sim, const HcSimSettings *settings);
const double *hc_sim_columns_at(HcSimulator *sim, double time);

/* cells.c: changes of state. Each marks what depends on it. */
void hc_sim_set_cell(HcSimulator *sim, uint32_t cell, double value);
void hc_sim_set_flow(HcSimulator *sim, uint32_t flow, double value);
void hc_sim_assign(HcSimulator *sim, const HcAssignment *assignment);
void hc_sim_move(HcSimulator *sim, const HcStep *step);
/* Recomputes the signs of atoms whose operands jumped. */
void hc_sim_update_signs(HcSimulator *sim);
/* That, and then `violated` and `frozen`. */
void hc_sim_update_conditions(HcSimulator *sim);
void hc_sim_begin_trial(HcSimulator *sim);
void hc_sim_undo_trial(HcSimulator *sim);

/* excess.c */
double hc_sim_excess(const HcSimulator *sim, uint32_t variable);
void hc_sim_note_excess(HcSimulator *sim, uint32_t variable, double amount);
/* Before a flow is given a new path. */
void hc_sim_carry_excess(HcSimulator *sim, uint32_t flow);
HcNearby hc_sim_evaluate_nearby(HcSimulator *sim, const HcFormula *formula);
/* Of an atom whose formula has just been evaluated. */
double hc_sim_atom_sign(HcSimulator *sim, const HcAtom *atom);

/* paths.c */
double hc_sim_closed_slope(const HcPath *path, double x);
double hc_sim_path_value(const HcPath *path, double time);
double hc_sim_path_slope(const HcPath *path, double time);
double hc_sim_evaluate(HcSimulator *sim, const HcFormula *formula, double time);
/* Gives stale flows new paths, and queues what their atoms do next. */
void hc_sim_reschedule(HcSimulator *sim);

/* blocks.c */
void hc_sim_block_derivatives(void *block, double time, const double *values, double *derivatives);
void hc_sim_restart_block(HcSimulator *sim, uint32_t index);
void hc_sim_step_block(HcSimulator *sim, uint32_t index);

/* enclose.c. Rounding is not directed: the search allows for it. */
typedef struct {
    double low, high;
} HcInterval;

typedef struct HcEnclosure {
    HcInterval value, slope;
} HcEnclosure;

HcEnclosure hc_sim_enclose_operation(uint32_t op, HcEnclosure a, HcEnclosure b, HcEnclosure c);
/* Of an atom over a stretch of time. */
HcEnclosure hc_sim_enclose(HcSimulator *sim, const HcAtom *atom, double from, double to);

/* crossing.c: fills in what an atom without a closed-form root does next, and gives the time. */
double hc_sim_search(HcSimulator *sim, uint32_t index);

/* clocks.c */
void hc_sim_update_events(HcSimulator *sim);
void hc_sim_update_rates(HcSimulator *sim);
void hc_sim_wind_clock(HcSimulator *sim, uint32_t event);

/* steps.c */
/* Visits the steps of an event if its own guard holds. */
void hc_sim_visit_guarded(HcSimulator *sim, uint32_t event, HcStepVisitor *visit, void *user);
bool hc_sim_edges_allow(HcSimulator *sim, const HcStep *step);
/* Appends to `candidates` the steps of an event that can be taken now and have one of the kinds in the bit mask. */
void hc_sim_find_candidates(HcSimulator *sim, uint32_t event, unsigned kinds, const HcSimCue *cue);
void hc_sim_drop_candidates(HcSimulator *sim);
HcStep hc_sim_candidate_step(const HcSimulator *sim, const HcCandidate *candidate);
void hc_sim_take(HcSimulator *sim, const HcCandidate *candidate, const HcSimCue *cue);
void hc_sim_give_values(HcSimulator *sim, const HcSimCue *cue);

/* choose.c. The first three return whether they took a step. */
bool hc_sim_take_urgent(HcSimulator *sim);
bool hc_sim_take_early(HcSimulator *sim);
/* A non-urgent step, because time cannot pass for the components in `options`. */
bool hc_sim_take_forced(HcSimulator *sim);
void hc_sim_ring_clock(HcSimulator *sim, uint32_t event);

/* script.c */
static inline bool hc_sim_is_scripted(const HcSimulator *sim) {
    return sim->result.cues_taken < sim->settings->cue_count;
}
bool hc_sim_take_cue(HcSimulator *sim);
/* Ends the run if the script cannot be kept to; else queues its next cue. */
void hc_sim_check_script(HcSimulator *sim);

/* stall.c: each may end the run. */
void hc_sim_end(HcSimulator *sim, HcSimEnd end, const char *format, ...) HC_PRINTF(3, 4);
void hc_sim_note_event(HcSimulator *sim, uint32_t event);
/* After each change that was no matter of chance. */
void hc_sim_note_jump(HcSimulator *sim);
void hc_sim_note_instant(HcSimulator *sim, bool by_chance);
void hc_sim_poll(HcSimulator *sim);
const char *hc_sim_flow_name(const HcSimulator *sim, uint32_t flow);

#endif
