/* The `init` step. Every component takes one of its entries, and each combination whose Γ is defined is a start.
 * No influence has a value before, so Γ is undefined as soon as two components set the same one. */
#include "reader.h"

/* Returns the entry that makes Γ undefined, or NULL. */
static const HypeEntry *fill_mode(const HypeReader *reader, size_t combination, uint32_t *mode) {
    memset(mode, 0, hc_slot_count(reader->model) * sizeof *mode);
    for (size_t i = 0; i < reader->entries.count; i++) {
        const HypeEntries *entries = &reader->entries.items[i];
        const HypeEntry *entry = &entries->items[combination % entries->count];
        combination /= entries->count;
        mode[i] = entry->location;
        if (entry->update.influence == HC_NONE)
            continue;
        uint32_t *slot = &mode[hc_influence_slot(reader->model, entry->update.influence)];
        if (*slot)
            return entry;
        *slot = entry->update.value;
    }
    return NULL;
}

/* Such a model is only ill-defined, so `check` accepts it; but nothing else has a mode to work on. */
static void report_conflict(HypeReader *reader, const HypeEntry *entry) {
    HcContext *context = reader->context;
    (strcmp(context->purpose, "check") == 0 ? hc_warning : hc_error)(
        context, entry->span,
        "'init' cannot happen, so the model has no modes: two components set the influence '%s' in that step, and Γ is "
        "undefined",
        hc_symbol_name(context, reader->model->influences.items[entry->update.influence].name));
}

void hc_hype_add_starts(HypeReader *reader) {
    size_t combinations = 1, slots = hc_slot_count(reader->model);
    HC_EACH (entries, reader->entries) {
        combinations *= entries->count;
        if (combinations > HC_MAX_STARTS) {
            hc_error(reader->context, entries->items[1].span, "'init' has more than %d outcomes", HC_MAX_STARTS);
            return;
        }
    }
    const HypeEntry *conflict = NULL;
    uint32_t *mode = HC_NEW(uint32_t, slots);
    for (size_t combination = 0; combination < combinations; combination++) {
        conflict = fill_mode(reader, combination, mode);
        if (!conflict)
            memcpy(hc_add_start(reader->model)->mode, mode, slots * sizeof *mode);
    }
    if (conflict && reader->model->starts.count == 0)
        report_conflict(reader, conflict);
    free(mode);
}
