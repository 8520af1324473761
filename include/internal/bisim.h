/* Whether two models behave alike, and the smallest model that behaves like one. */
#ifndef HC_BISIM_H
#define HC_BISIM_H

#include "internal/graph.h"
#include "internal/json.h"

/* What one model has at the end of the trace. */
typedef struct {
    const char *text;
    HC_VEC(HcSpan) spans; /* where its file says so */
} HcEvidence;

/* Everything lives in the context's arena. */
typedef struct {
    HcStatus verdict; /* HC_ERROR when the question was refused */
    const char *paths[2];
    const char *equivalence; /* "system", "flow" or "strong" */
    const char *reason;      /* what differs, or why the verdict is unknown */
    size_t matched_groups, searched_groups;
    uint64_t states, edges; /* explored, on both sides together */
    bool symbolic;
    /* The witness of HC_NO: */
    HC_VEC(const char *) trace;
    const char *formula; /* holds in the left model and not in the right */
    HcEvidence evidence[2];
    bool shortest; /* false when a limit ended the search for a shorter trace */
    bool branches; /* the trace can also lead to other modes; the formula covers them all */
} HcBisimResult;

extern const HcOptionSpec hc_options_bisim[];

HcBisimResult hc_compare_models(const HcModel *left, const HcModel *right);
HcBisimResult hc_compare_aldebaran(HcContext *context, const char *left, const char *right);

/* The quotient under flow equivalence. Clear the graph whatever the status. */
HcStatus hc_minimize_graph(HcGraph *quotient, const HcModel *model);

/* For each mode of two whole graphs, a number that flow-equivalent modes share; in the context's arena. */
bool hc_classify_modes(HcGraph *const graphs[2], uint32_t *classes[2]);

json_t *hc_bisim_json(const HcBisimResult *result);
void hc_write_bisim(const HcBisimResult *result, FILE *file);

#endif
