/* A document in HTML or Markdown. All text passes through here, and stays text. */
#ifndef HC_PAGE_H
#define HC_PAGE_H

#include "internal/report.h"

typedef struct {
    HcContext *context;
    FILE *file;
    bool markdown;
} HcPage;

#define HC_PAGE_TEXT(page, ...) hc_arena_format(&(page)->context->arena, __VA_ARGS__)

/* Pointing at an element with one of the `tags` (a prefix and a number below its count) highlights all that have it. */
void hc_page_open(const HcPage *page, const char *title, const char *const *tag_prefixes, const size_t *tag_counts,
                  size_t count);
void hc_page_close(const HcPage *page);
void hc_page_heading(const HcPage *page, int level, const char *text);
void hc_page_paragraph(const HcPage *page, const char *format, ...) HC_PRINTF(2, 3);
/* Preformatted text; with a summary it is folded away on screen. */
void hc_page_listing(const HcPage *page, const char *summary, const char *text);
void hc_page_figure(const HcPage *page, const char *svg, const char *caption);
/* Clears the plot. */
void hc_page_plot(const HcPage *page, HcPlot *plot, const char *caption);

/* `columns` has `|` between the headings. `tag` may be NULL. */
void hc_page_table(const HcPage *page, const char *columns);
void hc_page_row(const HcPage *page, const char *tag);
void hc_page_cell(const HcPage *page, const char *text);
/* The same, coloured by a verdict. */
void hc_page_verdict_cell(const HcPage *page, HcStatus verdict, const char *text);
/* A cell of formulas. One with a variable reads "variable′ = term". */
typedef struct {
    const char *variable;
    const HcTerm *term;
} HcPageFormula;
void hc_page_math_cell(const HcPage *page, const HcPageFormula *formulas, size_t count);
void hc_page_end_row(const HcPage *page);
void hc_page_end_table(const HcPage *page);

/* Catches what a writer puts on a stream. */
typedef struct {
    FILE *file;
    char *bytes;
    size_t length;
} HcCapture;

void hc_capture_begin(HcCapture *capture);
/* The text, in the context's arena. */
const char *hc_capture_end(HcCapture *capture, HcContext *context);

/* math.c: MathML, or TeX for Markdown. */
void hc_page_add_math(const HcPage *page, HcText *text, HcPageFormula formula);

/* verdicts.c */
void hc_page_verdicts(const HcPage *page, const HcReport *report);
/* The result that settles a property, or else the one that was asked for. */
const HcReachResult *hc_report_result_for(const HcReportModel *part, size_t goal);
const char *hc_report_extent(HcContext *context, const HcReachResult *result);

/* The sections, at the heading level given. */
void hc_page_model(const HcPage *page, HcReportModel *part, int level);
void hc_page_modes(const HcPage *page, HcReportModel *part, int level);
void hc_page_graph(const HcPage *page, HcReportModel *part, const char *caption);
void hc_page_runs(const HcPage *page, const HcReportModel *part, int level);
void hc_page_reach(const HcPage *page, HcReportModel *part, int level);

#endif
