#include "page.h"

static const char style[] =
    "body{font:16px/1.5 system-ui,sans-serif;color:#1c2330;max-width:62rem;margin:0 "
    "auto;padding:1rem;overflow-wrap:break-word}"
    "h1{font-size:1.6rem;line-height:1.2}h2{margin-top:2.2rem;border-bottom:1px solid #d5d9e0}"
    ".scroll,pre{overflow-x:auto}table{border-collapse:collapse;margin:.6rem 0}"
    "th,td{text-align:left;vertical-align:top;padding:.35rem .7rem;border-bottom:1px solid #e6e8ec}"
    "th{border-color:#33415c}pre{background:#f4f6fa;padding:.7rem;font-size:.82rem;white-space:pre-wrap}summary{cursor:"
    "pointer}"
    "td>div{display:inline-block;margin:.1rem 1.6rem .1rem "
    "0;white-space:nowrap}math{math-style:normal;font-family:math,serif}"
    "figure{margin:1rem 0}figure>svg{max-width:100%;height:auto}figcaption{color:#515a68;font-size:.9rem}"
    ".yes,.no,.open{font-weight:600}.yes{color:#0b6b3a}.no{color:#b3121f}.open{color:#8a5a00}"
    "path[data-tag]{fill-opacity:0;stroke:none}"
    "@media(max-width:40rem){th,td{padding:.3rem}table{font-size:.88rem}}"
    "@media print{body{font-size:10pt;max-width:none}figure,tr{break-inside:avoid}h2,h3{break-after:avoid}"
    ".scroll{overflow:visible}details::details-content{content-visibility:visible}}";

static void write_text(const HcPage *page, const char *plain) {
    HcText text = {0};
    hc_text_add(&text, "");
    if (!page->markdown)
        hc_text_add_markup(&text, plain);
    for (const char *at = plain; page->markdown && *at; at++) {
        hc_text_add(&text, strchr("\\`*_[]<>|$&#~!", *at) ? "\\" : "");
        hc_text_add_bytes(&text, (unsigned char)*at < ' ' ? " " : at, 1);
    }
    fputs(text.items, page->file);
    free(text.items);
}

static void write_element(const HcPage *page, const char *before, const char *plain, const char *after) {
    fputs(before, page->file);
    write_text(page, plain);
    fputs(after, page->file);
}

void hc_page_open(const HcPage *page, const char *title, const char *const *tag_prefixes, const size_t *tag_counts,
                  size_t count) {
    if (!page->markdown) {
        write_element(page,
                      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
                      "content=\"width=device-width, initial-scale=1\">\n<meta http-equiv=\"Content-Security-Policy\" "
                      "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>",
                      title, "</title>\n<style>\n");
        fputs(style, page->file);
        for (size_t i = 0; i < count; i++)
            for (size_t number = 0; number < tag_counts[i]; number++) {
                const char *tag = HC_PAGE_TEXT(page, "%s%zu", tag_prefixes[i], number);
                fprintf(page->file,
                        "\nbody:has(.%s:hover,[data-tag=%s]:hover) "
                        ":is(.%s>path,[data-tag=%s]){background:#ffe9a8;fill:#ffd75e;fill-opacity:.5}",
                        tag, tag, tag, tag);
            }
        fputs("\n</style>\n</head>\n<body>\n", page->file);
    }
    hc_page_heading(page, 1, title);
}

void hc_page_close(const HcPage *page) {
    fputs(page->markdown ? "" : "</body>\n</html>\n", page->file);
}

void hc_page_heading(const HcPage *page, int level, const char *text) {
    if (page->markdown)
        write_element(page, HC_PAGE_TEXT(page, "%.*s ", level, "####"), text, "\n\n");
    else
        write_element(page, HC_PAGE_TEXT(page, "<h%d>", level), text, HC_PAGE_TEXT(page, "</h%d>\n", level));
}

void hc_page_paragraph(const HcPage *page, const char *format, ...) {
    HcText text = {0};
    va_list arguments;
    va_start(arguments, format);
    hc_text_vformat(&text, format, arguments);
    va_end(arguments);
    write_element(page, page->markdown ? "" : "<p>", text.items, page->markdown ? "\n\n" : "</p>\n");
    free(text.items);
}

/* Indentation makes a Markdown block that no text can end early, as it could a fence. */
void hc_page_listing(const HcPage *page, const char *summary, const char *text) {
    if (summary)
        write_element(page, page->markdown ? "" : "<details><summary>", summary,
                      page->markdown ? ":\n\n" : "</summary>");
    fputs(page->markdown ? "" : "<pre>", page->file);
    char *lines = hc_duplicate(text, strlen(text) + 1, 1), *rest = lines;
    for (const char *line = strsep(&rest, "\n\r"); line && (rest || *line); line = strsep(&rest, "\n\r")) {
        if (page->markdown)
            fprintf(page->file, "    %s\n", line);
        else
            write_element(page, "", line, "\n");
    }
    free(lines);
    fputs(page->markdown ? "\n" : summary ? "</pre></details>\n" : "</pre>\n", page->file);
}

void hc_page_figure(const HcPage *page, const char *svg, const char *caption) {
    svg = strstr(svg, "<svg");
    if (!svg)
        return;
    if (!page->markdown) {
        fprintf(page->file, "<figure>%s", svg);
        write_element(page, "<figcaption>", caption, "</figcaption></figure>\n");
        return;
    }
    write_element(page, "![", caption, "](data:image/svg+xml,");
    for (; *svg; svg++)
        fprintf(page->file,
                (unsigned char)*svg <= ' ' || (unsigned char)*svg > '~' || strchr("\"#%&()<>\\", *svg) ? "%%%02X"
                                                                                                       : "%c",
                (unsigned char)*svg);
    write_element(page, ")\n\n", caption, "\n\n");
}

void hc_capture_begin(HcCapture *capture) {
    *capture = (HcCapture){0};
    capture->file = open_memstream(&capture->bytes, &capture->length);
    if (!capture->file)
        hc_out_of_memory();
}

const char *hc_capture_end(HcCapture *capture, HcContext *context) {
    if (fclose(capture->file) != 0)
        hc_out_of_memory();
    const char *text = hc_arena_copy(&context->arena, capture->bytes, capture->length + 1, 1);
    free(capture->bytes);
    return text;
}

void hc_page_plot(const HcPage *page, HcPlot *plot, const char *caption) {
    HcCapture capture;
    hc_capture_begin(&capture);
    hc_plot_write(plot, capture.file);
    hc_page_figure(page, hc_capture_end(&capture, page->context), caption);
    hc_plot_clear(plot);
}

void hc_page_table(const HcPage *page, const char *columns) {
    char *rest = HC_PAGE_TEXT(page, "%s", columns);
    size_t count = 0;
    fputs(page->markdown ? "|" : "<div class=\"scroll\"><table>\n<tr>", page->file);
    for (const char *name = strsep(&rest, "|"); name; name = strsep(&rest, "|"), count++)
        write_element(page, page->markdown ? " " : "<th>", name, page->markdown ? " |" : "</th>");
    fputs(page->markdown ? "\n|" : "</tr>", page->file);
    while (page->markdown && count--)
        fputs("---|", page->file);
    fputs("\n", page->file);
}

void hc_page_row(const HcPage *page, const char *tag) {
    if (tag && !page->markdown)
        fprintf(page->file, "<tr data-tag=\"%s\">", tag);
    else
        fputs(page->markdown ? "|" : "<tr>", page->file);
}

void hc_page_cell(const HcPage *page, const char *text) {
    write_element(page, page->markdown ? " " : "<td>", text, page->markdown ? " |" : "</td>");
}

void hc_page_verdict_cell(const HcPage *page, HcStatus verdict, const char *text) {
    const char *start = verdict == HC_YES  ? "<td class=\"yes\">"
                        : verdict == HC_NO ? "<td class=\"no\">"
                                           : "<td class=\"open\">";
    write_element(page, page->markdown ? " **" : start, text, page->markdown ? "** |" : "</td>");
}

void hc_page_math_cell(const HcPage *page, const HcPageFormula *formulas, size_t count) {
    HcText text = {0};
    hc_text_add(&text, page->markdown ? " " : "<td>");
    for (size_t i = 0; i < count; i++) {
        hc_text_add(&text, i && page->markdown ? "<br>" : "");
        hc_page_add_math(page, &text, formulas[i]);
    }
    fprintf(page->file, "%s%s", text.items, page->markdown ? " |" : "</td>");
    free(text.items);
}

void hc_page_end_row(const HcPage *page) {
    fputs(page->markdown ? "\n" : "</tr>\n", page->file);
}

void hc_page_end_table(const HcPage *page) {
    fputs(page->markdown ? "\n" : "</table></div>\n", page->file);
}
