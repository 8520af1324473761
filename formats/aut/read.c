/* The Aldebaran format: `des (initial, arcs, states)`, then a line `(from, "label", to)` for each arc.
 *
 * Files run to gigabytes, so they are streamed. Arcs stay in file order, and each *run* of arcs with one source is
 * chained to that state; a breadth-first search then copies what is reachable, numbered in the order it is met. */
#include "internal/lts.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

enum { BUFFER_BYTES = 1 << 20, PREFETCH_AHEAD = 8, INSERTION_SORT_LIMIT = 64, CACHE_BITS = 10 };
static const uint64_t max_count = 1000000000;

typedef struct {
    uint32_t first_arc, earlier_run;
} Run;

typedef struct {
    uint32_t last_run, number;
} State;

typedef struct {
    uint64_t bytes;
    HcSymbol symbol;
} CachedLabel;

typedef struct {
    HcContext *context;
    const char *path;
    size_t file_bytes, line;
    const char *line_start, *line_end;
    bool has_header;
    uint64_t initial, arc_count, state_count;
    bool sparse; /* far more states are declared than the arcs can touch, so they are renamed as they come */
    HcTuples names;
    HC_VEC(HcArc) arcs;
    HC_VEC(Run) runs;
    HcIndices sources; /* by run */
    CachedLabel cache[1 << CACHE_BITS];
} Reader;

static bool fail(const Reader *reader, const char *at, const char *message) {
    HcSource *line = HC_ARENA_NEW(&reader->context->arena, HcSource, 1);
    line->path = reader->path;
    line->text = hc_arena_format(&reader->context->arena, "%.*s", (int)(reader->line_end - reader->line_start),
                                 reader->line_start);
    line->length = strlen(line->text);
    line->lines_before = reader->line - (reader->line > 0);
    HC_ARENA_PUSH(&reader->context->arena, line->line_starts, 0);
    hc_error(reader->context, (HcSpan){line, HC_MIN((size_t)(at - reader->line_start), line->length), 1}, "%s",
             message);
    return false;
}

static inline bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at))
        at++;
    return at;
}

/* Reads `sign`, then a number; NULL after an error. Every line ends in LF, which stops all scanning. */
static inline const char *read_field(const Reader *reader, const char *at, char sign, uint64_t *value) {
    at = skip_blanks(at);
    if (*at != sign) {
        fail(reader, at, sign == '(' ? "expected '('" : "expected ','");
        return NULL;
    }
    const char *start = at = skip_blanks(at + 1);
    uint64_t number = 0;
    for (; (unsigned char)(*at - '0') < 10 && at - start < 18; at++)
        number = 10 * number + (uint64_t)(*at - '0');
    if (at == start || (unsigned char)(*at - '0') < 10) {
        fail(reader, start, at == start ? "expected a number" : "the number is too large");
        return NULL;
    }
    *value = number;
    return at;
}

static inline bool read_end(const Reader *reader, const char *at) {
    at = skip_blanks(at);
    if (*at != ')')
        return fail(reader, at, "expected ')'");
    at = skip_blanks(at + 1);
    return at == reader->line_end || fail(reader, at, "expected the end of the line");
}

static inline bool name_state(Reader *reader, const char *after, uint64_t *state) {
    if (*state >= reader->state_count)
        return fail(reader, after - 1,
                    hc_arena_format(&reader->context->arena,
                                    "there is no state %llu: the header declares %llu, counted from 0",
                                    (unsigned long long)*state, (unsigned long long)reader->state_count));
    if (reader->sparse)
        *state = hc_tuples_add(&reader->names, HC_KEY((uint32_t)*state, (uint32_t)(*state >> 32)));
    return true;
}

static bool read_header(Reader *reader, const char *at) {
    if (strncmp(at, "des", 3) != 0)
        return fail(reader, at, "expected the header 'des (initial state, number of transitions, number of states)'");
    const char *initial = read_field(reader, at + 3, '(', &reader->initial);
    const char *arcs = initial ? read_field(reader, initial, ',', &reader->arc_count) : NULL;
    const char *states = arcs ? read_field(reader, arcs, ',', &reader->state_count) : NULL;
    if (!states || !read_end(reader, states))
        return false;
    if (reader->arc_count > max_count)
        return fail(reader, arcs - 1, "more than 1,000,000,000 transitions is past the limit");
    reader->has_header = true;
    size_t likely = HC_MIN(reader->arc_count, reader->file_bytes / strlen("(0,a,0)")); /* the header may lie */
    HC_RESERVE(reader->arcs, likely);
    HC_RESERVE(reader->runs, HC_MIN(likely, reader->state_count) + 1);
    HC_RESERVE(reader->sources, HC_MIN(likely, reader->state_count));
    reader->sparse = reader->state_count > 2 * reader->arc_count + 1;
    return name_state(reader, initial, &reader->initial);
}

/* Labels are few and short, so a small cache keyed by their bytes spares nearly all hashing. */
static inline HcSymbol intern_label(Reader *reader, const char *text, size_t length) {
    if (length >= sizeof(uint64_t))
        return hc_symbol_bytes(reader->context, text, length);
    uint64_t bytes = length;
    for (size_t i = 0; i < length; i++)
        bytes = bytes << 8 | (unsigned char)text[i];
    CachedLabel *cached = &reader->cache[bytes * 0x9e3779b97f4a7c15 >> (64 - CACHE_BITS)];
    if (cached->bytes != bytes)
        *cached = (CachedLabel){bytes, hc_symbol_bytes(reader->context, text, length)};
    return cached->symbol;
}

/* The label runs from the first comma to the last, so it may hold commas and quotes. Returns that last comma. */
static inline const char *read_label(Reader *reader, const char *at, HcSymbol *label) {
    const char *comma = reader->line_end;
    at = skip_blanks(at);
    while (comma > at && *comma != ',')
        comma--;
    const char *start = skip_blanks(at + (*at == ',')), *end = comma;
    while (end > start && is_blank(end[-1]))
        end--;
    bool quoted = *start == '"';
    if (*at != ',' || end <= start || (quoted && (end - start < 2 || end[-1] != '"'))) {
        fail(reader, start,
             quoted && *at == ',' ? "expected a closing '\"', a comma and the target state"
                                  : "expected ', \"label\", target state'");
        return NULL;
    }
    *label = intern_label(reader, start + quoted, end - start - 2 * quoted);
    return comma;
}

static bool read_arc(Reader *reader, const char *at) {
    uint64_t source = 0, target = 0;
    HcSymbol label = 0;
    if (reader->arcs.count == reader->arc_count)
        return fail(reader, at, "there are more transitions than the header declares");
    at = read_field(reader, at, '(', &source);
    at = at && name_state(reader, at, &source) ? read_label(reader, at, &label) : NULL;
    at = at ? read_field(reader, at, ',', &target) : NULL;
    if (!at || !name_state(reader, at, &target) || !read_end(reader, at))
        return false;
    if (reader->sources.count == 0 || reader->sources.items[reader->sources.count - 1] != source) {
        HC_PUSH(reader->sources, source);
        HC_PUSH(reader->runs, {reader->arcs.count, HC_NONE});
    }
    HC_PUSH(reader->arcs, {label, target});
    return true;
}

/* Reads the whole lines of a buffer; returns the start of the unfinished one, or NULL after an error. */
static const char *read_lines(Reader *reader, const char *at, const char *end) {
    for (const char *newline; (newline = memchr(at, '\n', end - at)); at = newline + 1) {
        reader->line++;
        reader->line_start = at;
        reader->line_end = newline;
        at = skip_blanks(at);
        if (at != newline && !(reader->has_header ? read_arc : read_header)(reader, at))
            return NULL;
    }
    return at;
}

/* Streaming takes ASCII-compatible text with LF or CRLF; anything else is converted whole first. */
static bool needs_conversion(const char *bytes, size_t length) {
    const char *newline = memchr(bytes, '\n', length), *carriage = memchr(bytes, '\r', length);
    return length >= 2 && ((unsigned char)bytes[0] >= 0x80 || !bytes[0] || !bytes[1] || (carriage && !newline));
}

static bool read_converted(Reader *reader) {
    const HcSource *source = hc_source_read(reader->context, reader->path);
    const char *text = source ? hc_arena_format(&reader->context->arena, "%s\n", source->text) : NULL;
    return text && read_lines(reader, text, text + source->length + 1);
}

static bool read_stream(Reader *reader, FILE *file, char *buffer) {
    for (size_t kept = 0; !hc_should_stop(reader->context);) {
        size_t length = kept + fread(buffer + kept, 1, BUFFER_BYTES - kept, file);
        if (ferror(file))
            return false;
        if (reader->line == 0 && needs_conversion(buffer, length))
            return read_converted(reader);
        if (feof(file))
            buffer[length++] = '\n';
        const char *rest = read_lines(reader, buffer, buffer + length);
        if (!rest || feof(file))
            return rest != NULL;
        kept = buffer + length - rest;
        if (kept == BUFFER_BYTES) {
            hc_error(reader->context, HC_NOWHERE, "%s: line %zu is longer than the limit of 1 MiB", reader->path,
                     reader->line + 1);
            return false;
        }
        memmove(buffer, rest, kept);
        hc_progress(reader->context, "reading", reader->arcs.count, reader->arc_count);
    }
    return false;
}

static bool read_file(Reader *reader) {
    FILE *file = fopen(reader->path, "rb");
    struct stat status;
    reader->file_bytes = file && fstat(fileno(file), &status) == 0 ? status.st_size : 0;
    char *buffer = hc_alloc(BUFFER_BYTES + 4, 1);
    bool good = file && read_stream(reader, file, buffer);
    if (!file || ferror(file))
        hc_error(reader->context, HC_NOWHERE, "cannot read %s: %s", reader->path, strerror(errno));
    if (good && !reader->has_header)
        hc_error(reader->context, HC_NOWHERE, "%s: the file is empty", reader->path);
    else if (good && reader->arcs.count < reader->arc_count)
        hc_error(reader->context, HC_NOWHERE, "%s: the header declares %llu transitions, but the file ends after %zu",
                 reader->path, (unsigned long long)reader->arc_count, reader->arcs.count);
    if (file)
        fclose(file);
    free(buffer);
    return good && reader->has_header && reader->arcs.count == reader->arc_count;
}

static State *chain_runs(Reader *reader) {
    State *states = (State *)hc_alloc_none(2 * (reader->sparse ? reader->names.count : reader->state_count));
    for (size_t run = 0; run < reader->sources.count; run++) {
        State *source = &states[reader->sources.items[run]];
        reader->runs.items[run].earlier_run = source->last_run;
        source->last_run = run;
    }
    HC_PUSH(reader->runs, {reader->arcs.count, HC_NONE});
    return states;
}

/* Long lists are left as they are; refinement sorts them faster than insertion would. */
static void sort_by_label(HcArc *arcs, size_t count) {
    for (size_t sorted = 1; sorted < count && count <= INSERTION_SORT_LIMIT; sorted++) {
        HcArc arc = arcs[sorted];
        size_t at = sorted;
        for (; at > 0 && arcs[at - 1].label > arc.label; at--)
            arcs[at] = arcs[at - 1];
        arcs[at] = arc;
    }
}

static inline void prefetch_targets(const Reader *reader, const State *states, size_t run) {
    if (run >= reader->sources.count)
        return;
    for (size_t arc = reader->runs.items[run].first_arc; arc < reader->runs.items[run + 1].first_arc; arc++)
        __builtin_prefetch(&states[reader->arcs.items[arc].target]);
}

/* Each stage fetches what the next one reads: a run, its arcs, and their targets. With a short queue there is no
 * knowing what comes, and the best guess is the order of the file, which most tools write as they explore. */
static inline void prefetch_queue(const Reader *reader, const State *states, const HcIndices *queue, size_t next) {
    const size_t near = next + PREFETCH_AHEAD, middle = near + PREFETCH_AHEAD, far = middle + PREFETCH_AHEAD;
    if (far >= queue->count) {
        prefetch_targets(reader, states, (size_t)queue->items[next] + far - next);
        return;
    }
    if (queue->items[far] != HC_NONE)
        __builtin_prefetch(&reader->runs.items[queue->items[far]]);
    if (queue->items[middle] != HC_NONE)
        __builtin_prefetch(&reader->arcs.items[reader->runs.items[queue->items[middle]].first_arc]);
    prefetch_targets(reader, states, queue->items[near]);
}

static void copy_reachable(Reader *reader, HcLts *lts) {
    State *states = chain_runs(reader);
    HcIndices queue = {0}; /* of last runs */
    size_t base = lts->ends.count;
    states[reader->initial].number = base;
    HC_PUSH(queue, states[reader->initial].last_run);
    HC_RESERVE(lts->arcs, lts->arcs.count + reader->arcs.count);
    HC_RESERVE(lts->ends, base + reader->runs.count);
    HC_RESERVE(queue, reader->runs.count);
    for (size_t next = 0; next < queue.count; next++) {
        prefetch_queue(reader, states, &queue, next);
        size_t first = lts->arcs.count;
        for (uint32_t run = queue.items[next]; run != HC_NONE; run = reader->runs.items[run].earlier_run)
            for (size_t arc = reader->runs.items[run].first_arc; arc < reader->runs.items[run + 1].first_arc; arc++) {
                State *target = &states[reader->arcs.items[arc].target];
                if (target->number == HC_NONE) {
                    target->number = base + queue.count;
                    HC_PUSH(queue, target->last_run);
                }
                lts->arcs.items[lts->arcs.count++] = (HcArc){reader->arcs.items[arc].label, target->number};
            }
        sort_by_label(lts->arcs.items + first, lts->arcs.count - first);
        HC_PUSH(lts->ends, lts->arcs.count);
    }
    free(queue.items);
    free(states);
}

bool hc_read_aldebaran(HcContext *context, const char *path, HcLts *lts) {
    Reader reader = {.context = context, .path = hc_arena_format(&context->arena, "%s", path), .names = {.width = 2}};
    bool good = read_file(&reader);
    if (good)
        copy_reachable(&reader, lts);
    hc_tuples_clear(&reader.names);
    free(reader.arcs.items);
    free(reader.runs.items);
    free(reader.sources.items);
    return good;
}
