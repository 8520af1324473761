/* The analyses of piecewise-linear networks, their results and their writers. */
#ifndef HC_PWL_ANALYSIS_H
#define HC_PWL_ANALYSIS_H

#include "internal/pwl.h"
#include "internal/reach.h"
#include "internal/series.h"

/* ---- check. The result lives in the context. */

/* `rate` adds to the gene's production or decay where `condition` holds. A function of too many steps has no
 * condition, and stays in `rate`. */
typedef struct {
    uint32_t gene;
    bool decay;
    const HcTerm *rate, *condition;
} HcPwlRegulation;

typedef struct {
    const HcPwl *pwl;
    HC_VEC(HcPwlRegulation) regulations;
    HcIndices nonaffine_genes; /* those that break Assumption 2 */
    HcIndices shared_steps;    /* those that break Assumption 4 */
    HcStatus coincide;         /* the extensions of Filippov, and of Aizerman and Pyatnitskii */
    const char *reason;
    const HcTerm *place; /* a point where they differ, as a predicate; else NULL */
} HcPwlCheck;

HcPwlCheck hc_pwl_check(const HcPwl *pwl);
json_t *hc_pwl_check_json(const HcPwlCheck *check);
void hc_pwl_write_check(const HcPwlCheck *check, FILE *file);

/* ---- modes */

/* The box of derivatives decides: `sliding` is a threshold domain in which a solution can stay for some time. */
typedef struct {
    bool regular, sliding, initial, on_cycle, attractor;
    bool spiral;        /* solutions can leave it through crossings that accumulate backwards in time, along no edge */
    uint32_t component; /* strongly connected */
} HcPwlMode;

/* Mode m is the domain whose positions are the digits of m, the first axis lowest. */
typedef struct {
    const HcPwl *pwl;
    size_t mode_count, initial, component_count;
    HcPwlMode *modes;
    uint32_t *first_edge; /* by mode, and one more */
    HcIndices targets;
} HcPwlGraph;

/* HC_UNKNOWN, with an error that names the limit, when the graph is too large. Clear it either way. */
HcStatus hc_pwl_graph_build(HcPwlGraph *graph, const HcPwl *pwl);
void hc_pwl_graph_clear(HcPwlGraph *graph);
void hc_pwl_graph_domain(const HcPwlGraph *graph, size_t mode, uint32_t *domain);
void hc_pwl_write_graph_json(const HcPwlGraph *graph, FILE *file);
void hc_pwl_write_graph(const HcPwlGraph *graph, FILE *file);

/* ---- equilibria. The result lives in the context. */

/* A rational, or the only root of `polynomial` (in the gene's variable) between two rationals. */
typedef struct {
    const HcTerm *rational;
    const HcTerm *polynomial, *low, *high;
    double value;
} HcPwlNumber;

typedef struct {
    const uint32_t *domain;
    HcPwlNumber *state;      /* by gene; of a continuum, one of its points */
    const HcTerm *continuum; /* NULL for a point; else the set, as a predicate on variables and step values */
    HcStatus stable;
    const char *criterion;
} HcPwlEquilibrium;

typedef struct {
    const HcPwl *pwl;
    HC_VEC(HcPwlEquilibrium) equilibria;
    HC_VEC(const uint32_t *) undecided; /* domains that may hold more */
    const char *incomplete;             /* why there may be more, or NULL */
} HcPwlEquilibria;

/* Why the equilibria of this network cannot be listed, and where the file says so; NULL when they can. */
const char *hc_pwl_equilibria_obstacle(const HcPwl *pwl, HcSpan *span);
/* HC_UNKNOWN when the list may be incomplete; HC_ERROR after reporting the obstacle. */
HcStatus hc_pwl_equilibria(HcPwlEquilibria *result, const HcPwl *pwl);
json_t *hc_pwl_equilibria_json(const HcPwlEquilibria *result);
void hc_pwl_write_equilibria(const HcPwlEquilibria *result, FILE *file);

/* ---- simulate */

/* --method, --dt, --tau, --prefer and --branches. */
extern const HcOptionSpec hc_options_pwl[];

typedef enum { HC_PWL_EXACT, HC_PWL_IMPLICIT, HC_PWL_EXPLICIT } HcPwlMethod;

/* Which continuation to take where there are several. */
typedef struct {
    int side;           /* -1 below, 0 slide, 1 above */
    const HcTerm *when; /* slide until this holds; may be NULL */
    const char *text;
} HcPwlPreference;

typedef struct {
    HcPwlMethod method;
    double dt, tau;
    HcGrid grid;
    HcColumns columns;
    HC_VEC(HcPwlPreference) preferences; /* a run for each */
    bool branches;                       /* instead, a run for each sequence of continuations */
    FILE *csv;                           /* as in HcSeries; several runs are always kept and never streamed */
    bool keep, plotted;
} HcPwlRequest;

/* A point from which the solution is not unique. */
typedef struct {
    double time;
    const double *state;
    HC_VEC(const char *) continuations; /* the straight ones: "x2 slides", "x2 goes above" */
    size_t taken;
    const char *remark; /* on further solutions, or NULL */
} HcPwlFork;

/* All but the series lives in the context. */
typedef struct {
    const char *label;
    HcSeries series;
    HC_VEC(HcPwlFork) forks;
    HC_VEC(double) handovers; /* when crossings piled up, and the implicit scheme took over */
} HcPwlRun;

typedef struct {
    const HcPwl *pwl;
    HC_VEC(HcPwlRun) runs;
    bool several;        /* several runs were asked for */
    const char *stopped; /* why a run ended early or branches are missing; else NULL */
} HcPwlSimulation;

/* False after an error. It leaves `csv`, `keep` and `plotted` off. */
bool hc_pwl_request_from_options(HcPwlRequest *request, const HcPwl *pwl);
/* HC_UNKNOWN when a run stopped early, or branches are missing. Clear the result either way. */
HcStatus hc_pwl_simulate(HcPwlSimulation *result, const HcPwl *pwl, const HcPwlRequest *request);
void hc_pwl_simulation_clear(HcPwlSimulation *result);
/* The keys of the first run, and `branches` with all of them when there are several. */
json_t *hc_pwl_simulation_json(const HcPwlSimulation *result);
/* Several runs, one after the other, with their numbers in a last column. */
void hc_pwl_write_branches(const HcPwlSimulation *result, FILE *file);
/* Forks, handovers and cycles, in words. */
void hc_pwl_write_remarks(const HcPwlSimulation *result, FILE *file);

/* The backdrop of a phase portrait of two genes: runs from a frame of starts, and the equilibria if they can be had. */
typedef struct {
    HcPwlSimulation backdrop;
    HcPwlEquilibria equilibria;
} HcPwlPortrait;

/* Clear `backdrop` afterwards. */
HcPwlPortrait hc_pwl_portrait(const HcPwl *pwl, const HcPwlRequest *request);
/* Both draw the thresholds of the columns that are genes. `portrait` may be zeroed. */
void hc_pwl_plot_series(const HcPwlSimulation *result, const HcColumns *columns, HcPlot *plot);
void hc_pwl_plot_phase(const HcPwlSimulation *result, const HcColumns *columns, const size_t *axes,
                       const HcPwlPortrait *portrait, HcPlot *plot);

/* ---- reach */

/* Withdraws what a method proved of the automaton but not of the network. Other languages are left alone. */
void hc_pwl_qualify_reach(HcReachResult *result);

/* How the automaton may differ from the network, in any domain and from any start. */
typedef struct {
    bool spirals; /* it lacks solutions that spiral into or out of a crossing of thresholds */
    bool wider;   /* it has runs that are no solutions */
} HcPwlGaps;

HcPwlGaps hc_pwl_gaps(const HcPwl *pwl);

#endif
