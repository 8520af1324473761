/* Finds unguarded recursion. A definition *waits for* those that it calls outside every prefix, or inside a
 * composition. Definitions that wait for nothing are peeled off one by one; what remains leads to a cycle.
 * Cost: linear in the file. */
#include "reader.h"

typedef struct {
    HC_VEC(const HypeTerm *) calls; /* the calls that it waits for */
    HcIndices waiters;
    size_t open_calls;
    uint32_t walk; /* the search for a cycle that came by, counted from 1 */
} Waits;

static uint32_t callee(const HypeReader *reader, const HypeTerm *call) {
    return hc_map_get(&reader->names[HYPE_PROCESS], call->name.symbol);
}

static void gather(HypeReader *reader, Waits *waits, uint32_t caller, const HypeTerm *term, bool guarded) {
    if (term->kind == HYPE_CALL && !guarded && callee(reader, term) != HC_NONE) {
        HC_ARENA_PUSH(&reader->context->arena, waits[caller].calls, term);
        HC_ARENA_PUSH(&reader->context->arena, waits[callee(reader, term)].waiters, caller);
        waits[caller].open_calls++;
    }
    HC_EACH (operand, term->operands)
        gather(reader, waits, caller, *operand, term->kind == HYPE_PREFIX || (guarded && term->kind == HYPE_CHOICE));
}

static void peel(Waits *waits, size_t count) {
    HcIndices ready = {0};
    for (size_t i = 0; i < count; i++)
        if (waits[i].open_calls == 0)
            HC_PUSH(ready, i);
    for (size_t i = 0; i < ready.count; i++)
        HC_EACH (waiter, waits[ready.items[i]].waiters)
            if (--waits[*waiter].open_calls == 0)
                HC_PUSH(ready, *waiter);
    free(ready.items);
}

/* Follows open calls until a definition repeats; a cycle that an earlier walk met is not reported again. */
static void report_cycle_from(HypeReader *reader, Waits *waits, uint32_t start) {
    const HypeTerm *last = NULL;
    uint32_t at = start;
    while (!waits[at].walk) {
        waits[at].walk = start + 1;
        HC_EACH (call, waits[at].calls)
            last = waits[callee(reader, *call)].open_calls ? *call : last;
        at = last ? callee(reader, last) : at;
    }
    if (last && waits[at].walk == start + 1)
        hc_error(reader->context, last->span,
                 "unguarded recursion: '%s' comes back to itself with no event first, or inside a composition",
                 hc_symbol_name(reader->context, last->name.symbol));
}

void hc_hype_check_recursion(HypeReader *reader) {
    size_t count = reader->file.definitions.count;
    Waits *waits = HC_NEW(Waits, count);
    for (size_t i = 0; i < count; i++)
        gather(reader, waits, i, reader->file.definitions.items[i].body, false);
    peel(waits, count);
    for (size_t i = 0; i < count; i++)
        if (waits[i].open_calls)
            report_cycle_from(reader, waits, i);
    free(waits);
}
