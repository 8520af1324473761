/* What a dotted path in the settings means, and what the model calls it. */
#include "formats/spaceex/reader.h"

#include <ctype.h>

static void offer(SxPaths *paths, HcSymbol spelling, uint32_t meaning, uint32_t rank) {
    uint32_t best = hc_map_get(&paths->ranks, spelling);
    if (rank > best)
        return;
    bool rival = rank == best && hc_map_get(&paths->meanings, spelling) != meaning;
    hc_map_put(&paths->meanings, spelling, rival ? SX_AMBIGUOUS : meaning);
    hc_map_put(&paths->ranks, spelling, rank);
}

void hc_sx_offer_path(HcContext *context, SxPaths *paths, const char *path, uint32_t meaning, uint32_t rank) {
    offer(paths, hc_symbol(context, path), meaning, rank == SX_ALIAS ? SX_ALIAS : SX_WHOLE);
    for (const char *dot = strchr(path, '.'); dot && rank != SX_ALIAS; dot = strchr(dot + 1, '.'))
        offer(paths, hc_symbol(context, dot + 1), meaning, rank);
}

HcSymbol hc_sx_short_name(HcContext *context, SxPaths *paths, const char *path, uint32_t meaning) {
    const char *suffix = path;
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.'))
        if (hc_map_get(&paths->meanings, hc_symbol(context, dot + 1)) == meaning)
            suffix = dot + 1;
    HcText name = {0};
    hc_text_add(&name, suffix);
    HC_EACH (letter, name)
        *letter = isalnum((unsigned char)*letter) || (unsigned char)*letter >= 0x80 ? *letter : '_';
    HcSymbol symbol = hc_symbol(context, name.items);
    for (; hc_map_get(&paths->taken, symbol) != HC_NONE; symbol = hc_symbol(context, name.items))
        hc_text_add(&name, "_");
    hc_map_put(&paths->taken, symbol, meaning);
    free(name.items);
    return symbol;
}

void hc_sx_paths_clear(SxPaths *paths) {
    hc_map_clear(&paths->meanings);
    hc_map_clear(&paths->ranks);
    hc_map_clear(&paths->taken);
}

const char *hc_sx_suggest(HcContext *context, const HcMap *known, const char *word) {
    HcSuggestion suggestion = {.word = word};
    for (size_t i = 0; i < known->values.count && hc_errors_are_shown(context); i++)
        hc_suggestion_offer(&suggestion, hc_symbol_name(context, hc_map_key(known, i)));
    return hc_suggestion_text(context, &suggestion);
}
