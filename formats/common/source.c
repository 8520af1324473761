/* Reads a file as people save it, and gives UTF-8 with LF line ends. */
#include "internal/context.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

enum { READ_CHUNK = 1 << 16, MAX_UTF8_BYTES_PER_BYTE = 3 };

bool hc_path_has_ending(const char *path, const char *ending) {
    size_t length = strlen(path), ending_length = strlen(ending);
    return length >= ending_length && strcasecmp(path + length - ending_length, ending) == 0;
}

bool hc_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

size_t hc_utf8_decode(const char *bytes, size_t available, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = bytes[0];
    size_t length = lead < 0x80 ? 1 : lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf8 ? 4 : 0;
    *character = length == 1 ? lead : lead & (0x7f >> length);
    if (length == 0 || length > available)
        return 0;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *character = *character << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = *character >= 0xd800 && *character <= 0xdfff;
    return *character < smallest[length] || *character > 0x10ffff || surrogate ? 0 : length;
}

static bool is_utf8(const char *bytes, size_t length) {
    uint32_t character;
    for (size_t at = 0, step = 0; at < length; at += step) {
        step = (unsigned char)bytes[at] < 0x80 ? 1 : hc_utf8_decode(bytes + at, length - at, &character);
        if (!step)
            return false;
    }
    return true;
}

/* NULL for UTF-8. UTF-16 without a mark shows by the zero half of its first character. */
static const char *encoding_of(const char *bytes, size_t length) {
    if (length >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (length >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return is_utf8(bytes, length) ? NULL : "WINDOWS-1252";
}

static bool decode(HcText *text, const char *bytes, size_t length) {
    const char *encoding = encoding_of(bytes, length);
    if (!encoding) {
        hc_text_add_bytes(text, bytes, length);
        return true;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = MAX_UTF8_BYTES_PER_BYTE * length;
    HC_RESERVE(*text, room + 1);
    char *in = (char *)bytes, *out = text->items;
    bool whole = iconv(converter, &in, &length, &out, &room) != (size_t)-1;
    iconv_close(converter);
    text->count = out - text->items;
    *out = '\0';
    return whole;
}

/* Drops a byte-order mark, turns CRLF and CR into LF, and notes where lines start. */
static void store_lines(HcContext *context, HcSource *source, const HcText *text) {
    char *kept = hc_arena_alloc(&context->arena, text->count + 1, 1);
    HC_ARENA_PUSH(&context->arena, source->line_starts, 0);
    for (const char *at = text->items + (strncmp(text->items, "\xef\xbb\xbf", 3) == 0 ? 3 : 0); *at;) {
        size_t length = strcspn(at, "\r\n");
        memcpy(kept + source->length, at, length);
        source->length += length;
        at += length;
        if (!*at)
            break;
        at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
        kept[source->length++] = '\n';
        HC_ARENA_PUSH(&context->arena, source->line_starts, source->length);
    }
    source->text = kept;
}

const HcSource *hc_source_from_bytes(HcContext *context, const char *path, const char *bytes, size_t length) {
    if (length > HC_MAX_SOURCE_BYTES) {
        hc_error(context, HC_NOWHERE, "%s: the file is larger than the limit of %zu MiB", path,
                 HC_MAX_SOURCE_BYTES >> 20);
        return NULL;
    }
    HcText text = {0};
    HcSource *source = NULL;
    if (decode(&text, bytes, length) && strlen(text.items) == text.count) {
        source = HC_ARENA_NEW(&context->arena, HcSource, 1);
        source->path = hc_arena_format(&context->arena, "%s", path);
        store_lines(context, source, &text);
        bool unchanged = source->length == length && memcmp(source->text, bytes, length) == 0;
        source->raw = unchanged ? source->text : hc_arena_copy(&context->arena, bytes, length, 1);
        source->raw_length = length;
    } else {
        hc_error(context, HC_NOWHERE, "%s: this is not a text file in UTF-8, UTF-16 or Windows-1252", path);
    }
    free(text.items);
    return source;
}

/* Stops just past the size limit, so that an endless stream ends too. */
static bool read_all(FILE *file, HcText *bytes) {
    do {
        HC_RESERVE(*bytes, bytes->count + READ_CHUNK);
        bytes->count += fread(bytes->items + bytes->count, 1, READ_CHUNK, file);
    } while (!feof(file) && !ferror(file) && bytes->count <= HC_MAX_SOURCE_BYTES);
    return !ferror(file);
}

const HcSource *hc_source_read(HcContext *context, const char *path) {
    HcText bytes = {0};
    const HcSource *source = NULL;
    FILE *file = fopen(path, "rb");
    if (file && read_all(file, &bytes))
        source = hc_source_from_bytes(context, path, bytes.items, bytes.count);
    else
        hc_error(context, HC_NOWHERE, "cannot read %s: %s", path, strerror(errno));
    if (file)
        fclose(file);
    free(bytes.items);
    if (source)
        HC_ARENA_PUSH(&context->arena, context->files, source);
    return source;
}
