/* Sorting and union-find over indices. */
#include "internal/memory.h"

void hc_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, size, compare);
}

static int compare_indices(const void *a, const void *b) {
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

size_t hc_indices_unique(uint32_t *items, size_t count) {
    hc_sort(items, count, sizeof *items, compare_indices);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || items[kept - 1] != items[i])
            items[kept++] = items[i];
    return kept;
}

bool hc_indices_contain(const HcIndices *sorted, uint32_t index) {
    return sorted->count && bsearch(&index, sorted->items, sorted->count, sizeof index, compare_indices);
}

int hc_order_by_keys(const uint32_t keys[][2], size_t count) {
    for (size_t i = 0; i < count; i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

uint32_t *hc_sets_new(size_t count) {
    uint32_t *sets = HC_NEW(uint32_t, count);
    for (size_t i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

uint32_t hc_sets_find(uint32_t *sets, uint32_t member) {
    while (sets[member] != member) {
        sets[member] = sets[sets[member]];
        member = sets[member];
    }
    return member;
}

void hc_sets_join(uint32_t *sets, uint32_t a, uint32_t b) {
    a = hc_sets_find(sets, a);
    b = hc_sets_find(sets, b);
    sets[HC_MAX(a, b)] = HC_MIN(a, b);
}
