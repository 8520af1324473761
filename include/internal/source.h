/* Input files and places in them. */
#ifndef HC_SOURCE_H
#define HC_SOURCE_H

#include "hypecheck.h"
#include "internal/memory.h"

#define HC_MAX_SOURCE_BYTES ((size_t)256 << 20)

/* Text is UTF-8 with LF line ends and a final NUL, whatever the file was saved as. */
typedef struct {
    const char *path;
    const char *text;
    size_t length;
    HcIndices line_starts;
    size_t lines_before; /* when this is one line out of a file that is streamed */
    const char *raw;     /* the bytes as saved, for XML, which declares its own encoding */
    size_t raw_length;
} HcSource;

/* Zeroed is "nowhere". */
typedef struct {
    const HcSource *source;
    uint32_t offset, length;
} HcSpan;

/* Both report what is wrong and return NULL. */
const HcSource *hc_source_read(HcContext *context, const char *path);
const HcSource *hc_source_from_bytes(HcContext *context, const char *path, const char *bytes, size_t length);

/* Both count from 1, columns in characters; 0 for nowhere. */
uint32_t hc_span_line(HcSpan span);
uint32_t hc_span_column(HcSpan span);
/* A whole line, without its end. */
HcSpan hc_source_line(const HcSource *source, size_t line);
/* From the start of `first` to the end of `last`. */
HcSpan hc_span_join(HcSpan first, HcSpan last);

/* Whether `path` ends in `ending` (".hype"), in any case. */
bool hc_path_has_ending(const char *path, const char *ending);
/* Whether both paths lead to one regular file. */
bool hc_same_file(const char *a, const char *b);

/* Decodes one character; returns its length in bytes, or 0 where the bytes are not UTF-8. */
size_t hc_utf8_decode(const char *bytes, size_t available, uint32_t *character);

#endif
