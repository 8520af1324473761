#include "internal/memory.h"

#include <malloc.h>
#include <stdalign.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ARENA_BLOCK_BYTES = 64 * 1024, HUGE_ARRAY_BYTES = 4 << 20 };

struct HcArenaBlock {
    HcArenaBlock *next;
    max_align_t data[];
};

__attribute__((weak)) _Noreturn void hc_out_of_memory(void) {
    abort();
}

static size_t checked_bytes(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        hc_out_of_memory();
    return bytes ? bytes : 1;
}

/* Large arrays are read at random, and huge pages spare them most page faults and TLB misses. The advice covers
 * the allocator's whole mapping, so that realloc() can still move it without copying. */
static void *checked_memory(void *memory, size_t bytes) {
    if (!memory)
        hc_out_of_memory();
    if (bytes >= HUGE_ARRAY_BYTES) {
        size_t into_page = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)memory - into_page, malloc_usable_size(memory) + into_page, MADV_HUGEPAGE);
    }
    return memory;
}

void *hc_alloc(size_t count, size_t size) {
    size_t bytes = checked_bytes(count, size);
    return checked_memory(calloc(bytes, 1), bytes);
}

void *hc_resize(void *memory, size_t count, size_t size) {
    size_t bytes = checked_bytes(count, size);
    return checked_memory(realloc(memory, bytes), bytes);
}

void *hc_duplicate(const void *memory, size_t count, size_t size) {
    void *copy = hc_resize(NULL, count, size);
    return count ? memcpy(copy, memory, count * size) : copy;
}

uint32_t *hc_alloc_none(size_t count) {
    return memset(hc_resize(NULL, count, sizeof(uint32_t)), 0xff, count * sizeof(uint32_t));
}

static char *add_block(HcArena *arena, size_t bytes) {
    HcArenaBlock *block = hc_alloc(1, sizeof *block + bytes);
    block->next = arena->blocks;
    arena->blocks = block;
    return (char *)block->data;
}

void *hc_arena_alloc(HcArena *arena, size_t count, size_t size) {
    size_t bytes = (checked_bytes(count, size) + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (bytes > ARENA_BLOCK_BYTES / 4)
        return add_block(arena, bytes);
    if (bytes > arena->left) {
        arena->next = add_block(arena, ARENA_BLOCK_BYTES);
        arena->left = ARENA_BLOCK_BYTES;
    }
    char *memory = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return memory;
}

void *hc_arena_copy(HcArena *arena, const void *memory, size_t count, size_t size) {
    void *copy = hc_arena_alloc(arena, count, size);
    return count ? memcpy(copy, memory, count * size) : copy;
}

char *hc_arena_format(HcArena *arena, const char *format, ...) {
    HcText text = {0};
    va_list arguments;
    va_start(arguments, format);
    hc_text_vformat(&text, format, arguments);
    va_end(arguments);
    return hc_text_finish(&text, arena);
}

void hc_arena_clear(HcArena *arena) {
    while (arena->blocks) {
        HcArenaBlock *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    *arena = (HcArena){0};
}

void *hc_grow(HcArena *arena, void *items, size_t *capacity, size_t needed, size_t size) {
    size_t old = *capacity;
    *capacity = HC_MAX(needed, old * 2);
    if (!arena) {
        *capacity = HC_MAX(*capacity, 8);
        return hc_resize(items, *capacity, size);
    }
    void *grown = hc_arena_alloc(arena, *capacity, size);
    return items ? memcpy(grown, items, old * size) : grown;
}

void hc_text_add_bytes(HcText *text, const char *bytes, size_t length) {
    HC_RESERVE(*text, text->count + length + 1);
    if (length)
        memcpy(text->items + text->count, bytes, length);
    text->count += length;
    text->items[text->count] = '\0';
}

void hc_text_add(HcText *text, const char *string) {
    hc_text_add_bytes(text, string, strlen(string));
}

void hc_text_vformat(HcText *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        hc_out_of_memory();
    HC_RESERVE(*text, text->count + length + 1);
    text->count += vsnprintf(text->items + text->count, (size_t)length + 1, format, arguments);
}

void hc_text_format(HcText *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    hc_text_vformat(text, format, arguments);
    va_end(arguments);
}

char *hc_text_finish(HcText *text, HcArena *arena) {
    char *kept = hc_arena_alloc(arena, text->count + 1, 1);
    if (text->count)
        memcpy(kept, text->items, text->count);
    free(text->items);
    *text = (HcText){0};
    return kept;
}
