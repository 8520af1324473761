/* Lines and columns of places in a source. */
#include "internal/source.h"

uint32_t hc_span_line(HcSpan span) {
    if (!span.source)
        return 0;
    size_t low = 0, high = span.source->line_starts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (span.source->line_starts.items[middle] <= span.offset)
            low = middle;
        else
            high = middle;
    }
    return span.source->lines_before + low + 1;
}

uint32_t hc_span_column(HcSpan span) {
    if (!span.source)
        return 0;
    uint32_t column = 1;
    for (size_t at = hc_source_line(span.source, hc_span_line(span)).offset; at < span.offset; at++)
        column += (span.source->text[at] & 0xc0) != 0x80;
    return column;
}

HcSpan hc_source_line(const HcSource *source, size_t line) {
    const HcIndices *starts = &source->line_starts;
    line = HC_MIN(HC_MAX(line - source->lines_before, 1), starts->count);
    uint32_t start = starts->items[line - 1];
    return (HcSpan){source, start, (line < starts->count ? starts->items[line] - 1 : source->length) - start};
}

HcSpan hc_span_join(HcSpan first, HcSpan last) {
    if (last.offset >= first.offset)
        first.length = last.offset + last.length - first.offset;
    return first;
}
