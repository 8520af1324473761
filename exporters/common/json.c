#include "internal/json.h"

#include <math.h>

enum { DUMP_FLAGS = JSON_ENCODE_ANY | JSON_PRESERVE_ORDER };

json_t *hc_json_text(const char *text) {
    if (!text)
        return json_null();
    HcText clean = {0};
    hc_text_add(&clean, "");
    for (size_t at = 0, length = strlen(text); at < length;) {
        uint32_t character;
        size_t step = hc_utf8_decode(text + at, length - at, &character);
        hc_text_add_bytes(&clean, step ? text + at : "\xef\xbf\xbd", step ? step : 3);
        at += step ? step : 1;
    }
    json_t *string = json_string_nocheck(clean.items);
    free(clean.items);
    if (!string)
        hc_out_of_memory();
    return string;
}

static json_t *string_of(HcText *text) {
    json_t *string = hc_json_text(text->items);
    free(text->items);
    return string;
}

json_t *hc_json_symbol(const HcContext *context, HcSymbol symbol) {
    return hc_json_text(hc_symbol_name(context, symbol));
}

json_t *hc_json_exact(const mpq_t value) {
    HcText text = {0};
    hc_number_print_fraction(&text, value);
    return string_of(&text);
}

json_t *hc_json_real(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *hc_json_term(const HcModel *model, const HcTerm *term) {
    if (!term)
        return json_null();
    const HcTerm *normal = hc_ground_normal(model, term);
    if (hc_is_number(normal))
        return hc_json_exact(normal->value);
    HcText text = {0};
    hc_term_print(model->context, &text, normal);
    return string_of(&text);
}

json_t *hc_json_diagnostics(const HcContext *context) {
    json_t *list = json_array();
    HC_EACH (diagnostic, context->diagnostics) {
        HcSpan span = diagnostic->span;
        json_array_append_new(list, json_pack("{ss so si si so}", "severity", hc_severity_name(diagnostic->severity),
                                              "file", hc_json_text(span.source ? span.source->path : NULL), "line",
                                              (int)hc_span_line(span), "column", (int)hc_span_column(span), "message",
                                              hc_json_text(diagnostic->message)));
    }
    return list;
}

char *hc_json_finish(json_t *value) {
    char *text = json_dumps(value, DUMP_FLAGS);
    json_decref(value);
    if (!text)
        hc_out_of_memory();
    return text;
}

void hc_json_write(json_t *value, FILE *file) {
    char *text = hc_json_finish(value);
    fputs(text, file);
    free(text);
}
