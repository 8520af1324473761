/* Numbers sequences of 32-bit words 0, 1, 2, ... in the order they first come: the hash table of the project.
 * A map is a table of keys beside an array of values with the same index. */
#ifndef HC_TUPLES_H
#define HC_TUPLES_H

#include "internal/memory.h"

/* Zeroed is empty. Set `width` first when all tuples have one length: that saves 8 bytes and a cache miss each. */
typedef struct {
    size_t width;
    uint32_t count;
    HcIndices words;
    HC_VEC(size_t) ends;
    uint64_t *slots; /* hash in the high half, id + 1 in the low half */
    size_t slot_count;
} HcTuples;

/* The id of the tuple, which equals the earlier `count` exactly when it is new. `words` must lie outside the table. */
uint32_t hc_tuples_add(HcTuples *tuples, const uint32_t *words, size_t length);
/* HC_NONE when absent. */
uint32_t hc_tuples_find(const HcTuples *tuples, const uint32_t *words, size_t length);
/* Valid until the next add. `length` may be NULL. */
static inline const uint32_t *hc_tuples_get(const HcTuples *tuples, uint32_t id, size_t *length) {
    size_t start = tuples->width ? id * tuples->width : id ? tuples->ends.items[id - 1] : 0;
    if (length)
        *length = tuples->width ? tuples->width : tuples->ends.items[id] - start;
    return tuples->words.items + start;
}
/* Forgets the tuples in time proportional to their number. */
void hc_tuples_reset(HcTuples *tuples);
void hc_tuples_clear(HcTuples *tuples);

/* For loops bound by memory: hash a batch of tuples, prefetch their slots, then add them. */
static inline uint32_t hc_tuples_hash(const uint32_t *words, size_t length) {
    uint64_t hash = length;
    for (size_t i = 0; i < length; i++) {
        hash = (hash + words[i]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 29;
    }
    return (hash * 0xbf58476d1ce4e5b9) >> 32;
}
uint32_t hc_tuples_add_hashed(HcTuples *tuples, const uint32_t *words, size_t length, uint32_t hash);
static inline void hc_tuples_prefetch(const HcTuples *tuples, uint32_t hash) {
    if (tuples->slots)
        __builtin_prefetch(&tuples->slots[hash & (tuples->slot_count - 1)]);
}

/* The two last arguments of add and find, from a list of words. */
#define HC_KEY(...) (const uint32_t[]){__VA_ARGS__}, HC_COUNT(((const uint32_t[]){__VA_ARGS__}))

/* A map from one index to another, for sparse keys. Zeroed is empty. */
typedef struct {
    HcTuples keys;
    HcIndices values;
} HcMap;

/* HC_NONE when absent. */
uint32_t hc_map_get(const HcMap *map, uint32_t key);
void hc_map_put(HcMap *map, uint32_t key, uint32_t value);
/* The key of `values.items[entry]`; entries stand in order of arrival. */
uint32_t hc_map_key(const HcMap *map, size_t entry);
void hc_map_clear(HcMap *map);

#endif
