/* Plain strong bisimulation of two Aldebaran files. */
#include "internal/bisim.h"
#include "internal/lts.h"

typedef struct {
    HcContext *context;
    const HcLts *lts;
    const HcFormula *formula;
} Systems;

static void find_arcs(void *user, uint32_t state, uint32_t label, HcLts *found) {
    const HcLts *lts = ((const Systems *)user)->lts;
    for (size_t arc = hc_lts_start(lts, state); arc < lts->ends.items[state]; arc++)
        if (lts->arcs.items[arc].label == label)
            HC_PUSH(found->arcs, lts->arcs.items[arc]);
}

static void name_label(void *user, HcText *text, uint32_t node) {
    const Systems *systems = user;
    const char *label = hc_symbol_name(systems->context, systems->formula->nodes.items[node].label);
    const char *quote = !*label || strpbrk(label, "<> ") ? "\"" : "";
    hc_text_add(text, quote);
    hc_text_add(text, label);
    hc_text_add(text, quote);
}

static void explain(Systems *systems, HcBisimResult *result) {
    HcContext *context = systems->context;
    const HcFormula *formula = systems->formula;
    const char *event = hc_symbol_name(context, formula->last.label);
    HC_EACH (label, formula->trace)
        HC_ARENA_PUSH(&context->arena, result->trace, hc_symbol_name(context, *label));
    result->reason = hc_arena_format(&context->arena, "the event '%s' is missing in the %s model", event,
                                     formula->last.negated ? "first" : "second");
    for (int side = 0; side < 2; side++)
        result->evidence[side].text =
            hc_arena_format(&context->arena, "%s '%s'", side == formula->last.negated ? "can do" : "cannot do", event);
    HcText text = {0};
    hc_formula_print(formula, 0, name_label, systems, &text);
    result->formula = hc_text_finish(&text, &context->arena);
    result->branches = formula->branches;
}

static HcStatus decide(HcContext *context, const HcLts *lts, uint32_t right, HcBisimResult *result) {
    HcPartition partition;
    HcFormula formula = {0};
    Systems systems = {context, lts, &formula};
    HcStatus verdict = hc_refine(context, lts, (HcRefineGoal){0, right, HC_NONE}, &partition) ? HC_YES : HC_UNKNOWN;
    if (partition.block_of[0] != partition.block_of[right]) {
        bool checked =
            hc_distinguish(context, lts, &partition, 0, right, &formula) &&
            hc_formula_separates(&formula, &(HcFormulaOracle){.arcs = find_arcs, .user = &systems}, 0, right);
        verdict = checked ? HC_NO : HC_UNKNOWN;
    }
    if (verdict == HC_NO)
        explain(&systems, result);
    hc_formula_clear(&formula);
    hc_partition_clear(&partition);
    return verdict;
}

HcBisimResult hc_compare_aldebaran(HcContext *context, const char *left, const char *right) {
    HcBisimResult result = {.verdict = HC_ERROR, .paths = {left, right}, .equivalence = "strong", .shortest = true};
    HcLts lts = {0};
    size_t errors = context->error_count;
    bool loaded = hc_read_aldebaran(context, left, &lts);
    uint32_t right_root = lts.ends.count;
    loaded &= hc_read_aldebaran(context, right, &lts);
    if (context->error_count == errors)
        result.verdict = loaded ? decide(context, &lts, right_root, &result) : HC_UNKNOWN;
    if (result.verdict == HC_UNKNOWN)
        result.reason = hc_should_stop(context) ? hc_stop_reason(context)
                                                : "the systems seem to differ, but no witness could be checked";
    result.states = lts.ends.count;
    result.edges = lts.arcs.count;
    hc_progress(context, NULL, 0, 0);
    hc_lts_clear(&lts);
    return result;
}
