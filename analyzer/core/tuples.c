/* Open addressing with linear probing, at most half full. A slot keeps the hash, so a probe reads the words only
 * on a likely match and growth never reads them. */
#include "internal/tuples.h"

static inline bool holds(const HcTuples *tuples, uint32_t id, const uint32_t *words, size_t length) {
    size_t stored_length;
    const uint32_t *stored = hc_tuples_get(tuples, id, &stored_length);
    if (stored_length != length)
        return false;
    for (size_t i = 0; i < length; i++)
        if (stored[i] != words[i])
            return false;
    return true;
}

/* The slot of the tuple, or the empty one where it belongs. */
static inline uint64_t *probe(const HcTuples *tuples, const uint32_t *words, size_t length, uint32_t hash) {
    size_t mask = tuples->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        uint64_t slot = tuples->slots[at];
        if (!slot || (slot >> 32 == hash && holds(tuples, (uint32_t)slot - 1, words, length)))
            return &tuples->slots[at];
    }
}

static void grow(HcTuples *tuples) {
    size_t count = tuples->slot_count ? 2 * tuples->slot_count : 8;
    if (count > UINT32_MAX)
        hc_out_of_memory();
    uint64_t *slots = HC_NEW(uint64_t, count);
    for (size_t i = 0; i < tuples->slot_count; i++) {
        if (!tuples->slots[i])
            continue;
        size_t at = (tuples->slots[i] >> 32) & (count - 1);
        while (slots[at])
            at = (at + 1) & (count - 1);
        slots[at] = tuples->slots[i];
    }
    free(tuples->slots);
    tuples->slots = slots;
    tuples->slot_count = count;
}

uint32_t hc_tuples_add_hashed(HcTuples *tuples, const uint32_t *words, size_t length, uint32_t hash) {
    if (2 * (size_t)tuples->count >= tuples->slot_count)
        grow(tuples);
    uint64_t *slot = probe(tuples, words, length, hash);
    if (*slot)
        return (uint32_t)*slot - 1;
    HC_RESERVE(tuples->words, tuples->words.count + length);
    for (size_t i = 0; i < length; i++)
        tuples->words.items[tuples->words.count++] = words[i];
    if (!tuples->width)
        HC_PUSH(tuples->ends, tuples->words.count);
    *slot = (uint64_t)hash << 32 | ++tuples->count;
    return tuples->count - 1;
}

uint32_t hc_tuples_add(HcTuples *tuples, const uint32_t *words, size_t length) {
    return hc_tuples_add_hashed(tuples, words, length, hc_tuples_hash(words, length));
}

uint32_t hc_tuples_find(const HcTuples *tuples, const uint32_t *words, size_t length) {
    return tuples->count ? (uint32_t)*probe(tuples, words, length, hc_tuples_hash(words, length)) - 1 : HC_NONE;
}

void hc_tuples_reset(HcTuples *tuples) {
    if (tuples->slot_count > 8 * (size_t)tuples->count + 16) {
        hc_tuples_clear(tuples);
        return;
    }
    if (tuples->slots)
        memset(tuples->slots, 0, tuples->slot_count * sizeof *tuples->slots);
    tuples->count = 0;
    tuples->words.count = tuples->ends.count = 0;
}

void hc_tuples_clear(HcTuples *tuples) {
    free(tuples->words.items);
    free(tuples->ends.items);
    free(tuples->slots);
    *tuples = (HcTuples){.width = tuples->width};
}

uint32_t hc_map_get(const HcMap *map, uint32_t key) {
    uint32_t entry = hc_tuples_find(&map->keys, &key, 1);
    return entry == HC_NONE ? HC_NONE : map->values.items[entry];
}

void hc_map_put(HcMap *map, uint32_t key, uint32_t value) {
    map->keys.width = 1;
    uint32_t entry = hc_tuples_add(&map->keys, &key, 1);
    if (entry == map->values.count)
        HC_PUSH(map->values, value);
    else
        map->values.items[entry] = value;
}

uint32_t hc_map_key(const HcMap *map, size_t entry) {
    return map->keys.words.items[entry];
}

void hc_map_clear(HcMap *map) {
    hc_tuples_clear(&map->keys);
    free(map->values.items);
    *map = (HcMap){0};
}
