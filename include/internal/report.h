/* Every analysis that applies to one model or two, each within a time budget, and the document that shows them. */
#ifndef HC_REPORT_H
#define HC_REPORT_H

#include "internal/bisim.h"
#include "internal/export.h"
#include "internal/lattice.h"
#include "internal/pwl_analysis.h"
#include "internal/reach.h"
#include "internal/wellbehaved.h"

/* A larger graph is summarised by its size. */
#define HC_REPORT_MAX_MODES 64
#define HC_REPORT_MAX_EDGES 150

/* From `time` on, the first run is in this mode of the graph. */
typedef struct {
    double time;
    uint32_t mode;
} HcStretch;

typedef struct {
    const char *path;
    char sha256[65];
} HcFileHash;

/* In each part, `missing` says why there is no result, and is NULL when there is one. */
typedef struct {
    const HcModel *model;
    HC_VEC(HcFileHash) hashes; /* of its file, and of its companions */
    struct {
        const char *missing, *modes, *edges; /* the counts in decimal, when they are known */
        HcGraph graph;
        uint32_t *classes; /* by mode, when two models are bisimilar: equal for modes that match */
        HcGraphMarks marks;
    } modes;
    struct {
        const char *missing;
        double until;
        HcColumns columns;
        HC_VEC(HcSeries) series;
        HC_VEC(HcStretch) stretches;
    } runs;
    struct {
        const char *missing;
        HcWbResult result;
    } behaviour;
    struct {
        const char *missing;
        HcReachResult asked;   /* with the model's or the user's horizon, if there is one */
        HcReachResult bounded; /* for as long as the runs, with polygons; its `method` is NULL if there is none */
        size_t column;         /* of the runs, on the polygons' vertical axis */
    } reach;
    struct {
        const char *missing;
        HcPwlEquilibria result;
    } equilibria; /* of a .pwl model */
    struct {
        const char *missing;
        HcLattice result;
    } lattice; /* of an sCCP program */
} HcReportModel;

typedef struct {
    HcContext *context;
    const char *command; /* that makes this report again; may be NULL */
    double budget;
    size_t model_count;
    HcReportModel models[2];
    const char *bisim_missing;
    HcBisimResult bisim;
} HcReport;

extern const HcOptionSpec hc_options_report[];

/* `second` may be NULL. False after reporting bad options; an analysis that fails only leaves its part missing.
 * Clear the report either way. */
bool hc_report_build(HcReport *report, const HcModel *first, const HcModel *second);
void hc_report_clear(HcReport *report);
/* Fills `runs`, and returns false after reporting why it cannot. */
bool hc_report_simulate(HcReportModel *part);

/* Markdown when the path ends in .md, else HTML. */
void hc_write_report(HcReport *report, const char *path, FILE *file);
/* The same into a file, whole or not at all. */
HcStatus hc_report_save(HcReport *report, const char *path);
/* The table of verdicts: a list of `question`, `answer` and `basis`. */
json_t *hc_report_verdicts_json(const HcReport *report);

#endif
