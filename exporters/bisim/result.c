/* The verdict of `bisim`, for people and as JSON. */
#include "internal/bisim.h"

enum { MAX_EVENTS_SHOWN = 60, MAX_FORMULA_SHOWN = 2000 };

static const char *verdict_name(HcStatus verdict) {
    return verdict == HC_YES ? "bisimilar" : verdict == HC_NO ? "not-bisimilar" : "unknown";
}

static json_t *evidence_json(const char *path, const HcEvidence *evidence) {
    json_t *lines = json_array();
    HC_EACH (span, evidence->spans)
        json_array_append_new(lines, json_integer(hc_span_line(*span)));
    return json_pack("{so so so}", "file", hc_json_text(path), "text", hc_json_text(evidence->text), "lines", lines);
}

/* The reason stands on its own, so it carries what each side has. */
static json_t *witness_json(const HcBisimResult *result) {
    json_t *trace = json_array();
    HC_EACH (event, result->trace)
        json_array_append_new(trace, hc_json_text(*event));
    HcText reason = {0};
    hc_text_add(&reason, result->reason);
    for (int side = 0; side < 2; side++) {
        const HcEvidence *evidence = &result->evidence[side];
        hc_text_format(&reason, "%s%s (%s", side ? " against " : ": ", evidence->text, result->paths[side]);
        if (evidence->spans.count)
            hc_text_format(&reason, ":%u", hc_span_line(evidence->spans.items[0]));
        hc_text_add(&reason, ")");
    }
    json_t *witness = json_pack("{so so so sb sb so so}", "trace", trace, "reason", hc_json_text(reason.items),
                                "formula", hc_json_text(result->formula), "shortest", result->shortest, "branches",
                                result->branches, "left", evidence_json(result->paths[0], &result->evidence[0]),
                                "right", evidence_json(result->paths[1], &result->evidence[1]));
    free(reason.items);
    return witness;
}

json_t *hc_bisim_json(const HcBisimResult *result) {
    return json_pack("{ss ss sb so so s{sI sI sI sI}}", "verdict", verdict_name(result->verdict), "equivalence",
                     result->equivalence, "symbolic", result->symbolic, "witness",
                     result->verdict == HC_NO ? witness_json(result) : json_null(), "reason",
                     hc_json_text(result->verdict == HC_YES ? NULL : result->reason), "work", "matched_groups",
                     (json_int_t)result->matched_groups, "searched_groups", (json_int_t)result->searched_groups,
                     "states", (json_int_t)result->states, "edges", (json_int_t)result->edges);
}

static void write_trace(const HcBisimResult *result, FILE *file) {
    size_t count = result->trace.count;
    fputs(count ? "after:  " : "after:   no event, at the very start", file);
    for (size_t i = 0; i < count; i++) {
        if (count > MAX_EVENTS_SHOWN && i == MAX_EVENTS_SHOWN / 2) {
            fprintf(file, " ... (%zu more; --json has all) ...", count - MAX_EVENTS_SHOWN);
            i = count - MAX_EVENTS_SHOWN / 2;
        }
        fprintf(file, " %s", result->trace.items[i]);
    }
    fputs(result->shortest ? "\n" : "\n         (a limit ended the search for a shorter trace; raise --max-modes)\n",
          file);
}

static void write_evidence(const char *path, const HcEvidence *evidence, FILE *file) {
    fprintf(file, "  %s: %s\n", path, evidence->text);
    HC_EACH (span, evidence->spans) {
        HcText line = {0};
        hc_span_add_excerpt(&line, *span);
        fprintf(file, "  %6u | %s\n", hc_span_line(*span), line.items);
        free(line.items);
    }
}

static void write_witness(const HcBisimResult *result, FILE *file) {
    write_trace(result, file);
    fprintf(file, "reason:  %s\n", result->reason);
    for (int side = 0; side < 2; side++)
        write_evidence(result->paths[side], &result->evidence[side], file);
    if (result->branches)
        fputs("The trace can also lead to other modes. The formula covers every way of following it.\n", file);
    size_t length = strnlen(result->formula, MAX_FORMULA_SHOWN);
    while ((result->formula[length] & 0xc0) == 0x80)
        length--;
    fprintf(file, "formula: %.*s%s\n         (checked: it holds in %s and not in %s)\n", (int)length, result->formula,
            result->formula[length] ? " ... (--json has all)" : "", result->paths[0], result->paths[1]);
}

static void write_method(const HcBisimResult *result, FILE *file) {
    if (result->matched_groups)
        fprintf(file, "  %zu independent group%s of components matched one to one\n", result->matched_groups,
                result->matched_groups == 1 ? "" : "s");
    if (result->states)
        fprintf(file, "  %llu states and %llu edges compared by partition refinement\n",
                (unsigned long long)result->states, (unsigned long long)result->edges);
}

void hc_write_bisim(const HcBisimResult *result, FILE *file) {
    fprintf(file, "%s (%s equivalence%s)\n", result->verdict == HC_NO ? "not bisimilar" : verdict_name(result->verdict),
            result->equivalence,
            !result->symbolic           ? ""
            : result->verdict == HC_YES ? ", for all parameter values"
                                        : ", with parameters unknown");
    if (result->verdict == HC_NO)
        write_witness(result, file);
    else if (result->verdict == HC_YES)
        write_method(result, file);
    else
        fprintf(file, "reason:  %s\n", result->reason);
}
