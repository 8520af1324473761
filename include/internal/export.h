/* Export formats. The build lists every file-scope `const HcExporter hc_exporter_*`. */
#ifndef HC_EXPORT_H
#define HC_EXPORT_H

#include "internal/graph.h"
#include "internal/output.h"

/* One of the two functions is set. They report their own errors; a failed write is found on commit. */
typedef struct {
    const char *format, *ending;
    HcStatus (*write_model)(const HcModel *model, HcOutput *output);
    HcStatus (*write_graph)(HcGraph *graph, HcOutput *output);
} HcExporter;

/* Ends with NULL. */
extern const HcExporter *const hc_exporters[];

/* By name, or by the ending of `path` when `format` is NULL. Reports and returns NULL when there is none. */
const HcExporter *hc_exporter_find(HcContext *context, const char *format, const char *path);
HcStatus hc_export_to(const HcModel *model, const HcExporter *exporter, HcOutput *output);

/* Zeroed draws the graph as it is. */
typedef struct {
    const char *prefix;        /* mode n gets the class of this and n, for a page that embeds the picture */
    const bool *modes, *edges; /* those to draw in red; may be NULL */
    bool bare;                 /* numbers and event names only */
} HcGraphMarks;

size_t hc_drawn_edge_count(const HcGraph *graph);
/* As "dot", "svg", "png" or "pdf". */
HcStatus hc_draw_graph(HcGraph *graph, const HcGraphMarks *marks, const char *format, HcOutput *output);
void hc_write_graph_text(HcGraph *graph, FILE *file);
/* The keys of `modes --json`, streamed. */
void hc_write_graph_json(HcGraph *graph, FILE *file);
void hc_write_counts(const mpz_t modes, const mpz_t edges, bool json, FILE *file);

/* The clauses of an edge as HYPE writes them, with `separator` before each: "when x > 1", "do x := 0", "rate k". */
void hc_describe_action(const HcModel *model, HcText *text, const HcAction *action, const HcTerm *rate,
                        const char *separator);
/* "1" or "[0, 1]", with parameter values put in. */
const char *hc_range_text(const HcModel *model, HcRange range);
const char *hc_event_kind_name(HcEventKind kind);

#endif
