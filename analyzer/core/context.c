#include "internal/context.h"

#include <time.h>
#include <unistd.h>

enum { DEFAULT_MAX_MODES = 5000000, MAX_THREADS = 1024 };

const char *hc_version(void) {
    return HC_VERSION;
}

HcContext *hc_context_new(void) {
    HcContext *context = HC_NEW(HcContext, 1);
    context->purpose = "";
    hc_symbol(context, "");
    return context;
}

void hc_context_free(HcContext *context) {
    if (!context)
        return;
    while (context->cleanups.count) {
        HcCleanup cleanup = context->cleanups.items[--context->cleanups.count];
        cleanup.release(cleanup.object);
    }
    hc_tuples_clear(&context->symbol_keys);
    hc_tuples_clear(&context->term_keys);
    hc_tuples_clear(&context->diagnostic_keys);
    free(context->key.items);
    free(context->terms.items);
    hc_arena_clear(&context->arena);
    free(context);
}

void hc_context_defer(HcContext *context, void (*release)(void *), void *object) {
    HC_ARENA_PUSH(&context->arena, context->cleanups, {release, object});
}

HcSymbol hc_symbol_bytes(HcContext *context, const char *name, size_t length) {
    size_t words = length / sizeof(uint32_t) + 1;
    HC_RESERVE(context->key, words);
    context->key.items[words - 1] = 0;
    memcpy(context->key.items, name, length);
    HcSymbol symbol = hc_tuples_add(&context->symbol_keys, context->key.items, words);
    if (symbol == context->symbol_names.count)
        HC_ARENA_PUSH(&context->arena, context->symbol_names,
                      hc_arena_copy(&context->arena, context->key.items, length + 1, 1));
    return symbol;
}

HcSymbol hc_symbol(HcContext *context, const char *name) {
    return hc_symbol_bytes(context, name, strlen(name));
}

const char *hc_symbol_name(const HcContext *context, HcSymbol symbol) {
    return context->symbol_names.items[symbol];
}

double hc_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void hc_cancel(HcContext *context) {
    atomic_store(&context->cancelled, true);
}

bool hc_should_stop(const HcContext *context) {
    return context->cancelled || (context->deadline > 0 && hc_clock() >= context->deadline);
}

const char *hc_stop_reason(const HcContext *context) {
    if (context->cancelled)
        return "interrupted";
    return context->budgeted ? "the time budget ran out; raise --budget"
                             : "the time limit was reached; raise --timeout";
}

uint64_t hc_max_modes(const HcContext *context) {
    return hc_option_count(context, "max-modes", DEFAULT_MAX_MODES);
}

unsigned hc_thread_count(const HcContext *context) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t count = hc_option_count(context, "threads", cores > 0 ? cores : 1);
    return HC_MIN(count, MAX_THREADS);
}

void hc_progress(const HcContext *context, const char *task, uint64_t done, uint64_t total) {
    if (context->progress)
        context->progress(context->progress_user, task, done, total);
}
