/* Simulation of the common model, on the network.
 *
 * A *program* is compiled once, with the context, and is read-only from then on. A *simulator* holds the state of one
 * run at a time and never uses the context, except for hc_should_stop(): give each thread its own. */
#ifndef HC_SIMULATE_H
#define HC_SIMULATE_H

#include "internal/network.h"
#include "internal/series.h"

typedef struct HcSimProgram HcSimProgram;
typedef struct HcSimulator HcSimulator;

/* --rtol, --atol, --anytime, --anytime-rate, --start and --max-jumps. */
extern const HcOptionSpec hc_options_simulate[];

/* Zeroed is a program without columns. */
typedef struct {
    const HcTerm *const *columns; /* any terms, with at() too */
    size_t column_count;
    const HcTerm *watch; /* a run ends at the first moment that this predicate holds; may be NULL */
    bool steerable;      /* runs may give values to inputs and free derivatives */
} HcSimRequest;

/* NULL after reporting what cannot be simulated. */
HcSimProgram *hc_sim_compile(const HcModel *model, const HcSimRequest *request);
void hc_sim_program_free(HcSimProgram *program);

/* Where a run begins. The arrays live in the context; to choose other values, overwrite them or point elsewhere. */
typedef struct {
    const uint32_t *mode;
    double *variables;
    double *parameters; /* by parameter; only those that are not known are read */
} HcSimStart;

/* The midpoint of each range, or else a point that satisfies the constraint and the invariants of
 * `model->starts[index]`. Uses the context. False after reporting that there is no such point. */
bool hc_sim_start(HcSimStart *start, const HcModel *model, size_t index);

typedef enum {
    HC_SIM_NEW_VALUE,  /* of a variable that the step's relation primes */
    HC_SIM_DERIVATIVE, /* of a constrained variable, from now on; NaN goes back to the default */
    HC_SIM_INPUT,      /* of an input, likewise */
} HcSimValueKind;

typedef struct {
    HcSimValueKind kind;
    uint32_t variable;
    double value;
} HcSimValue;

/* One line of a script. Guards, relations, rate constraints, invariants and urgency are all checked. */
typedef struct {
    double time;
    uint32_t event;       /* HC_NONE takes no step, and only gives values: use it at time 0 for the first stretch */
    bool by_name;         /* any event with the name of `event` will do */
    const uint32_t *mode; /* the mode that the step must lead to; NULL for any */
    uint32_t outcome;     /* which of the steps that fit to take, from 0 */
    const HcSimValue *values;
    size_t value_count;
} HcSimCue;

typedef struct {
    double time;
    const HcStep *step;
    uint32_t outcomes; /* under a script, how many steps fitted the cue */
} HcSimEvent;

/* Return false to end the run. They may call the accessors at the end of this file. */
typedef bool HcSimSampleHook(void *user, uint64_t index, double time, const double *columns);
typedef bool HcSimEventHook(void *user, HcSimulator *simulator, const HcSimEvent *event);

typedef enum { HC_SIM_LATE, HC_SIM_EARLY, HC_SIM_RANDOM } HcSimAnytime;

typedef struct {
    HcSimStart start;
    HcGrid grid; /* a sample shows the state after the events of its instant; `count` may be 0 */
    uint64_t seed, run;
    double rtol, atol; /* an `atol` of 0 follows `rtol` and the initial values */
    HcSimAnytime anytime;
    double anytime_rate; /* under HC_SIM_RANDOM; 0 is ten times in the run */
    uint64_t max_jumps;  /* at one instant */

    /* While cues are left, no other step is taken. After the last one the run goes on as usual. */
    const HcSimCue *script;
    size_t cue_count;
    double slack; /* how far from its time a cue may be taken, relative to the larger of that time and 1 */

    HcSimSampleHook *on_sample;
    HcSimEventHook *before_event, *on_event; /* the state is that before the step, and that after it */
    void *user;
} HcSimSettings;

/* The defaults for a run to `until`, without a start or samples. */
HcSimSettings hc_sim_defaults(double until);
/* Those, with the start, the grid, the seed and all else from the options. False after an error. */
bool hc_sim_settings_from_options(HcSimSettings *settings, const HcModel *model);

typedef enum {
    HC_SIM_FINISHED,
    HC_SIM_WATCHED,   /* the watched predicate holds */
    HC_SIM_CANCELLED, /* by a hook; from here on, the run could not go on */
    HC_SIM_INTERRUPTED,
    HC_SIM_ZENO,
    HC_SIM_CHATTERING,
    HC_SIM_LOOP,
    HC_SIM_BLOW_UP,
    HC_SIM_UNDEFINED,
    HC_SIM_BLOCKED,
    HC_SIM_SOLVER_FAILED,
    HC_SIM_OFF_SCRIPT,
} HcSimEnd;

typedef struct {
    HcSimEnd end;
    double time;
    const char
        *reason; /* with the time and the events involved; NULL for the first two ends. Lasts until the next run */
    uint64_t event_count;
    size_t cues_taken;
} HcSimResult;

HcSimulator *hc_sim_new(const HcSimProgram *program);
void hc_sim_free(HcSimulator *simulator);
/* One whole run. A simulator may be used again, and earlier runs have no effect on later ones. */
HcSimResult hc_sim_run(HcSimulator *simulator, const HcSimSettings *settings);

/* The state now: in an event hook, or after a run. The arrays last until the next call. */
const uint32_t *hc_sim_mode(const HcSimulator *simulator);
/* Equal modes of one model have equal hashes. */
uint64_t hc_sim_mode_hash(const HcSimulator *simulator);
double hc_sim_variable(HcSimulator *simulator, size_t variable);
const double *hc_sim_columns(HcSimulator *simulator);

/* One run into a series, with its events, its end and its cycle. Sets the hooks itself, and uses the context. */
HcSimResult hc_sim_record(const HcSimProgram *program, const HcSimSettings *settings, HcSeries *series);

#endif
