/* Allocation, growable arrays, arenas and text buffers. No allocation returns NULL. */
#ifndef HC_MEMORY_H
#define HC_MEMORY_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define HC_NONE UINT32_MAX
#define HC_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define HC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HC_MAX(a, b) ((a) > (b) ? (a) : (b))
#define HC_PRINTF(format_at, arguments_at) __attribute__((format(printf, format_at, arguments_at)))

/* Aborts, as GMP does. The symbol is weak, so that a program can end in its own way. */
_Noreturn void hc_out_of_memory(void);

/* Zeroed memory; release it with free(). */
__attribute__((returns_nonnull)) void *hc_alloc(size_t count, size_t size);
__attribute__((returns_nonnull)) void *hc_resize(void *memory, size_t count, size_t size);
__attribute__((returns_nonnull)) void *hc_duplicate(const void *memory, size_t count, size_t size);
#define HC_NEW(Type, count) ((Type *)hc_alloc(count, sizeof(Type)))

/* An array of `count` indices, all HC_NONE. */
uint32_t *hc_alloc_none(size_t count);

/* Memory that is released all at once. A zeroed arena is empty. */
typedef struct HcArenaBlock HcArenaBlock;
typedef struct {
    HcArenaBlock *blocks;
    char *next;
    size_t left;
} HcArena;

__attribute__((returns_nonnull)) void *hc_arena_alloc(HcArena *arena, size_t count, size_t size);
__attribute__((returns_nonnull)) void *hc_arena_copy(HcArena *arena, const void *memory, size_t count, size_t size);
char *hc_arena_format(HcArena *arena, const char *format, ...) HC_PRINTF(2, 3);
void hc_arena_clear(HcArena *arena);
#define HC_ARENA_NEW(arena, Type, count) ((Type *)hc_arena_alloc(arena, count, sizeof(Type)))

/* A growable array; zeroed is empty. It grows either on the heap (HC_PUSH, then free `items`) or in an arena
 * (HC_ARENA_PUSH). The pushed value is computed first, so it may read or grow the same array. */
#define HC_VEC(Type)                                          \
    struct {                                                  \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */ \
        size_t count, capacity;                               \
    }

__attribute__((returns_nonnull)) void *hc_grow(HcArena *arena, void *items, size_t *capacity, size_t needed,
                                               size_t size);

#define HC_RESERVE_IN(arena, vec, needed)                                                          \
    ((vec).items = (needed) > (vec).capacity || !(vec).items                                       \
                       ? hc_grow(arena, (vec).items, &(vec).capacity, needed, sizeof *(vec).items) \
                       : (vec).items)
#define HC_RESERVE(vec, needed) HC_RESERVE_IN(NULL, vec, needed)
#define HC_ARENA_PUSH(arena, vec, ...)                    \
    do {                                                  \
        __typeof__(*(vec).items) hc_pushed = __VA_ARGS__; \
        HC_RESERVE_IN(arena, vec, (vec).count + 1);       \
        (vec).items[(vec).count++] = hc_pushed;           \
    } while (0)
#define HC_PUSH(vec, ...) HC_ARENA_PUSH(NULL, vec, __VA_ARGS__)

/* Runs `item` over pointers to the elements. The array must not grow meanwhile. */
#define HC_EACH(item, vec) /* NOLINTNEXTLINE(bugprone-macro-parentheses) */ \
    for (__typeof__(*(vec).items) *item = (vec).items; (item) && (item) < (vec).items + (vec).count; (item)++)

typedef HC_VEC(uint32_t) HcIndices;

/* Sorts and drops repeats; returns the new count. */
size_t hc_indices_unique(uint32_t *items, size_t count);
bool hc_indices_contain(const HcIndices *sorted, uint32_t index);
/* For comparison functions: the order given by the first pair of keys that differ. */
int hc_order_by_keys(const uint32_t keys[][2], size_t count);
/* qsort that accepts an empty, null array. */
void hc_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

/* Union-find over 0..count-1; release it with free(). The root of a set is its smallest member. */
uint32_t *hc_sets_new(size_t count);
uint32_t hc_sets_find(uint32_t *sets, uint32_t member);
void hc_sets_join(uint32_t *sets, uint32_t a, uint32_t b);

/* Text under construction, on the heap and always terminated once anything was added. */
typedef HC_VEC(char) HcText;

void hc_text_add_bytes(HcText *text, const char *bytes, size_t length);
void hc_text_add(HcText *text, const char *string);
void hc_text_format(HcText *text, const char *format, ...) HC_PRINTF(2, 3);
void hc_text_vformat(HcText *text, const char *format, va_list arguments) HC_PRINTF(2, 0);
/* Moves the text into the arena and empties the buffer. */
char *hc_text_finish(HcText *text, HcArena *arena);

#endif
