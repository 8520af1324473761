/* Reachability: the question, the answer, and the methods that lead from one to the other.
 * The build lists every file-scope `const HcReachMethod hc_reach_method_*`. */
#ifndef HC_REACH_H
#define HC_REACH_H

#include "internal/json.h"
#include "internal/network.h"
#include "internal/plot.h"

/* A property, as a set of states to look for. */
typedef struct {
    const char *name;
    bool always;             /* it holds when no target state is reachable; otherwise when one is */
    const HcTerm *predicate; /* as the user reads it */
    const HcTerm *target;    /* ground: the negation of an `always` predicate, or a `reachable` one; may use at() */
} HcReachGoal;

/* The axis of a plot that shows time, and no variable. */
#define HC_REACH_TIME (HC_NONE - 1)

typedef struct {
    const HcModel *model;
    HC_VEC(HcReachGoal) goals; /* in the context's arena; with none, the question is for the set itself */
    const HcTerm *horizon;     /* a number, or NULL for all time */
    bool horizon_from_file;    /* not from --horizon: a method that needs none may answer for all time */
    bool certify;              /* have Z3 check the set again; a method that cannot says so in a note */
    bool plot;                 /* fill `polygons` */
    uint32_t axes[2];          /* variables, or HC_REACH_TIME */
} HcReachQuery;

/* `value` is always set. `exact` is a number term, or NULL. */
typedef struct {
    double value;
    const HcTerm *exact;
} HcReachNumber;

/* The values are rounded outwards, and infinite where there is no bound. */
typedef struct {
    HcReachNumber low, high;
    bool low_open, high_open; /* the end itself is never taken */
} HcReachBound;

/* A state of a run. It follows from the one before by a jump, or by letting time pass in one mode. */
typedef struct {
    uint32_t event; /* HC_NONE for the first state and after a delay */
    const uint32_t *mode;
    HcReachNumber time;
    HcReachNumber *values; /* by variable */
} HcReachState;

typedef struct {
    HC_VEC(HcReachState) states; /* none: there is no run */
    HcReachNumber *parameters;   /* by parameter; NULL when all are known */
    const char *checked;         /* how: "replayed exactly, and confirmed by the simulator" */
} HcReachRun;

typedef struct {
    HcStatus reached; /* HC_YES only with a checked run, HC_NO only from a set that covers all that was asked */
    HcReachRun run;
    const char *note; /* such as how close the set came; may be NULL */
} HcReachOutcome;

/* Only an exact set or a checked run shows that something occurs. An over-approximation shows HC_REACH_NEVER. */
typedef enum { HC_REACH_POSSIBLY, HC_REACH_OCCURS, HC_REACH_NEVER } HcOccurrence;

typedef struct {
    const uint32_t *slots;
    HcOccurrence occurs;
    HcReachBound *bounds;      /* by variable; NULL for a mode that never occurs */
    HcOccurrence time_stops;   /* in some state here, time cannot pass and no event can happen */
    const HcTerm *stops_where; /* some such states, or NULL */
} HcReachMode;

typedef enum {
    HC_REACH_PARTIAL,     /* the search ended early, and the set speaks only for what `covered` says */
    HC_REACH_FIXED_POINT, /* the set holds every reachable state, for all time */
    HC_REACH_HORIZON,     /* the set holds every state up to the horizon */
} HcReachBasis;

typedef HC_VEC(HcPoint) HcReachPolygon;

typedef struct {
    HcReachQuery query;
    HcArena arena; /* holds every array and string below: use HC_ARENA_PUSH */
    /* HC_YES (safe) when all properties hold, HC_NO (unsafe) when one fails. hc_reach() derives it. */
    HcStatus verdict;
    const char *method;
    HcReachBasis basis;
    bool exact;               /* every state of the set is reachable */
    bool rational;            /* the method gives its finite bounds as exact numbers */
    const char *covered;      /* "1,204 polyhedra in 31 modes", "up to t = 4.2 of 7" */
    const char *limit;        /* why the answer is not complete, and what to try; else NULL */
    HcStatus certified;       /* HC_UNKNOWN unless Z3 checked the set */
    HcReachOutcome *outcomes; /* by goal; they start as HC_UNKNOWN */
    HcReachBound *bounds;     /* by variable; they start empty, with low above high */
    /* A method adds the modes that the set meets. Once it is complete, hc_reach() adds the dead ones. */
    HC_VEC(HcReachMode) modes;
    bool dead_modes_listed;              /* false also when the mode graph is too large for that */
    HcOccurrence *events;                /* by event; they start as HC_REACH_POSSIBLY */
    HC_VEC(HcReachPolygon) polygons;     /* the set on the query's axes */
    HC_VEC(HcReachPolygon) bad_polygons; /* hc_reach() adds these */
    HC_VEC(const char *) notes;          /* further sentences for the reader */
    json_t *details;                     /* a method's own JSON keys, merged into the answer; may be NULL */
} HcReachResult;

typedef struct {
    const char *name;            /* for --method: "polyhedra" */
    const char *summary;         /* "exact polyhedra" */
    int order;                   /* the lowest that takes the query runs; polyhedra are 10 */
    const HcOptionSpec *options; /* those that only this method reads; may be NULL */
    /* NULL when it can take the query, else a clause that names the place and the cause. */
    const char *(*refusal)(const HcReachQuery *query);
    /* Fills a result fresh from hc_reach_result_init(). False after reporting an error. */
    bool (*run)(const HcReachQuery *query, HcReachResult *result);
} HcReachMethod;

/* Ends with NULL. */
extern const HcReachMethod *const hc_reach_methods[];
extern const HcOptionSpec hc_options_reach[], hc_options_polyhedra[];

/* The model's properties, and what --bad, --horizon, --certify and --plot add. False after reporting an error. */
bool hc_reach_query_init(HcReachQuery *query, const HcModel *model);
/* For a query that starts as {.model = model}. */
void hc_reach_add_goal(HcReachQuery *query, const char *name, bool always, const HcTerm *predicate);

/* Picks a method and runs it. Returns the verdict, or HC_ERROR after reporting. Clear the result either way. */
HcStatus hc_reach(const HcReachQuery *query, HcReachResult *result);
void hc_reach_result_init(HcReachResult *result, const HcReachQuery *query);
void hc_reach_result_clear(HcReachResult *result);

/* Whether a goal's property holds. */
HcStatus hc_reach_holds(const HcReachResult *result, size_t goal);
/* Appends a mode with a copy of the slots and empty bounds. The pointer lasts until the next one is added. */
HcReachMode *hc_reach_add_mode(HcReachResult *result, const uint32_t *slots, HcOccurrence occurs);
/* Appends a state with a copy of the mode, and zeroed time and values. */
HcReachState *hc_reach_add_state(HcReachResult *result, HcReachRun *run, uint32_t event, const uint32_t *mode);
/* Widens a bound so that it holds another. */
void hc_reach_bound_join(HcReachBound *bound, const HcReachBound *other);

/* exporters/reach/ */
json_t *hc_reach_json(const HcReachResult *result);
void hc_reach_write_text(const HcReachResult *result, FILE *file);
/* Adds the bad states and the set as layers. */
void hc_reach_plot_sets(const HcReachResult *result, HcPlot *plot);
void hc_reach_write_plot(const HcReachResult *result, FILE *file);

#endif
