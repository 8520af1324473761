/* A report from top to bottom. Results that have a good text of their own are shown in it. */
#include "page.h"

enum { MAX_LISTING_BYTES = 20000 };

static void show_captured(const HcPage *page, HcCapture *capture) {
    const char *text = hc_capture_end(capture, page->context);
    const char *cut = strlen(text) > MAX_LISTING_BYTES ? memrchr(text, '\n', MAX_LISTING_BYTES) : NULL;
    hc_page_listing(page, NULL, cut ? HC_PAGE_TEXT(page, "%.*s\n...", (int)(cut - text), text) : text);
}

/* Writes the heading; true when a result follows, which is then being captured. */
static bool begin_section(const HcPage *page, int level, const char *title, const char *missing, HcCapture *capture) {
    hc_page_heading(page, level, title);
    if (missing)
        hc_page_paragraph(page, "There is no result: %s.", missing);
    else
        hc_capture_begin(capture);
    return !missing;
}

static void write_lattice(const HcPage *page, const HcReportModel *part, int level) {
    const HcLattice *lattice = &part->lattice.result;
    HcCapture capture;
    if (!begin_section(page, level, "The lattice of hybrid automata", part->lattice.missing, &capture))
        return;
    hc_lattice_write(lattice, capture.file);
    show_captured(page, &capture);
    hc_capture_begin(&capture);
    if (lattice->edges.count <= HC_REPORT_MAX_EDGES)
        hc_lattice_draw(lattice, "svg", &(HcOutput){.context = page->context, .file = capture.file});
    hc_page_figure(page, hc_capture_end(&capture, page->context),
                   lattice->measured
                       ? "Higher automata treat more actions as continuous. The distances are statistical."
                       : "Higher automata treat more actions as continuous.");
}

static void write_analyses(const HcPage *page, HcReportModel *part, int level) {
    HcCapture capture;
    hc_page_model(page, part, level);
    hc_page_modes(page, part, level);
    hc_page_runs(page, part, level);
    if (begin_section(page, level, "Instantaneous events", part->behaviour.missing, &capture)) {
        hc_wb_write(&part->behaviour.result, capture.file);
        show_captured(page, &capture);
    }
    hc_page_reach(page, part, level);
    if (part->model->language == HC_PWL &&
        begin_section(page, level, "Equilibria", part->equilibria.missing, &capture)) {
        hc_pwl_write_equilibria(&part->equilibria.result, capture.file);
        show_captured(page, &capture);
    }
    if (part->model->language == HC_SCCP)
        write_lattice(page, part, level);
}

static const char *modes_of_class(const HcPage *page, const HcReportModel *part, uint32_t class) {
    HcText list = {0};
    for (size_t mode = 0; mode < part->modes.graph.modes.count; mode++)
        if (part->modes.classes[mode] == class)
            hc_text_format(&list, "%s%zu", list.count ? ", " : "", mode);
    return hc_text_finish(&list, &page->context->arena);
}

static void write_matched_modes(const HcPage *page, const HcReport *report) {
    const HcReportModel *first = &report->models[0];
    hc_page_table(page, "Modes of the first model|behave like these of the second");
    for (size_t mode = 0; mode < first->modes.graph.modes.count; mode++) {
        const char *own = modes_of_class(page, first, first->modes.classes[mode]);
        if (strtoul(own, NULL, 10) != mode)
            continue;
        hc_page_row(page, NULL);
        hc_page_cell(page, own);
        hc_page_cell(page, modes_of_class(page, &report->models[1], first->modes.classes[mode]));
        hc_page_end_row(page);
    }
    hc_page_end_table(page);
}

static void write_comparison(const HcPage *page, HcReport *report) {
    HcCapture capture;
    if (!begin_section(page, 2, "The comparison", report->bisim_missing, &capture))
        return;
    hc_write_bisim(&report->bisim, capture.file);
    show_captured(page, &capture);
    if (report->models[0].modes.classes)
        write_matched_modes(page, report);
    for (size_t i = 0; report->bisim.verdict == HC_NO && i < 2; i++)
        hc_page_graph(
            page, &report->models[i],
            HC_PAGE_TEXT(page, "%s, with the trace and the modes that it leads to in red.", report->bisim.paths[i]));
}

static void write_provenance(const HcPage *page, const HcReport *report) {
    hc_page_heading(page, 2, "How this was made");
    hc_page_paragraph(page, "By hypecheck %s, with %g seconds for each analysis.", hc_version(), report->budget);
    HcText text = {0};
    if (report->command)
        hc_text_format(&text, "%s\n\n", report->command);
    for (size_t i = 0; i < report->model_count; i++)
        HC_EACH (hash, report->models[i].hashes)
            hc_text_format(&text, "SHA-256 of %s:\n%s\n", hash->path, hash->sha256);
    hc_page_listing(page, NULL, text.items);
    free(text.items);
}

void hc_write_report(HcReport *report, const char *path, FILE *file) {
    HcPage page = {report->context, file, path && hc_path_has_ending(path, ".md")};
    const char *names[2] = {"", ""}, *prefixes[2];
    size_t counts[2], model_count = report->model_count == 2 ? 2 : 1;
    for (size_t i = 0; i < model_count; i++) {
        const char *whole = report->models[i].model->source->path, *slash = strrchr(whole, '/');
        names[i] = slash ? slash + 1 : whole;
        prefixes[i] = report->models[i].modes.marks.prefix;
        counts[i] = report->models[i].modes.graph.modes.count;
    }
    bool pair = report->model_count == 2;
    hc_page_open(&page, HC_PAGE_TEXT(&page, "%s%s%s", names[0], pair ? " and " : "", names[1]), prefixes, counts,
                 report->model_count);
    hc_page_verdicts(&page, report);
    if (pair)
        write_comparison(&page, report);
    for (size_t i = 0; i < model_count; i++) {
        if (pair)
            hc_page_heading(&page, 2, HC_PAGE_TEXT(&page, "%s model: %s", i ? "Second" : "First", names[i]));
        write_analyses(&page, &report->models[i], pair ? 3 : 2);
    }
    write_provenance(&page, report);
    hc_page_close(&page);
}

HcStatus hc_report_save(HcReport *report, const char *path) {
    if (report->context->cancelled) {
        hc_error(report->context, HC_NOWHERE, "interrupted, so %s was not written", path);
        return HC_UNKNOWN;
    }
    HcOutput output;
    if (!hc_output_open(&output, report->context, path))
        return HC_ERROR;
    hc_write_report(report, path, output.file);
    return hc_output_commit(&output) ? HC_YES : HC_ERROR;
}
