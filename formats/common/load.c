/* Picks the reader for a file, and runs the translations on its model. */
#include "internal/load.h"

/* The local name of the first element, past the prolog; empty when there is none. */
static const char *xml_root(HcContext *context, const char *text) {
    for (const char *at = strchr(text, '<'); at; at = strchr(at + 1, '<')) {
        const char *comment_end = strncmp(at, "<!--", 4) == 0 ? strstr(at, "-->") : NULL;
        if (comment_end)
            at = comment_end;
        if (comment_end || at[1] == '?' || at[1] == '!')
            continue;
        size_t length = strcspn(++at, " \t\n/>");
        const char *colon = memchr(at, ':', length), *name = colon ? colon + 1 : at;
        return hc_symbol_name(context, hc_symbol_bytes(context, name, at + length - name));
    }
    return "";
}

static void report_unknown_format(HcContext *context, const char *path, const char *root) {
    HcText known = {0};
    for (const HcReader *const *reader = hc_readers; *reader; reader++)
        if (!root || (*reader)->xml_root)
            hc_text_format(&known, root ? " <%s>" : " %s", root ? (*reader)->xml_root : (*reader)->ending);
    const char *list = hc_text_finish(&known, &context->arena);
    if (root && !*root)
        hc_error(context, HC_NOWHERE, "%s: the file has no XML in it", path);
    else if (root)
        hc_error(context, HC_NOWHERE, "%s: the root element is <%.80s>, and the known ones are:%s", path, root, list);
    else if (hc_path_has_ending(path, ".aut"))
        hc_error(context, HC_NOWHERE,
                 "%s: an .aut file has no variables or flows; only `bisim` reads it, beside another .aut file", path);
    else
        hc_error(context, HC_NOWHERE, "%s: the file ending picks the language, and the known ones are:%s", path, list);
}

static const HcReader *reader_for(HcContext *context, const HcSource *source) {
    const char *root = hc_path_has_ending(source->path, ".xml") ? xml_root(context, source->text) : NULL;
    for (const HcReader *const *reader = hc_readers; *reader; reader++)
        if (root ? (*reader)->xml_root && strcmp(root, (*reader)->xml_root) == 0
                 : hc_path_has_ending(source->path, (*reader)->ending))
            return *reader;
    report_unknown_format(context, source->path, root);
    return NULL;
}

HcModel *hc_load_source(HcContext *context, const HcSource *source) {
    size_t errors = context->error_count, files = context->files.count;
    const HcReader *reader = source ? reader_for(context, source) : NULL;
    HcModel *model = reader ? reader->read(context, source) : NULL;
    for (const HcTranslator *const *next = hc_translators; *next && model && context->error_count == errors; next++)
        model = (*next)->translate(model);
    for (size_t i = files; model && i < context->files.count; i++)
        HC_ARENA_PUSH(&context->arena, model->companions, context->files.items[i]);
    return context->error_count == errors ? model : NULL;
}

HcModel *hc_load(HcContext *context, const char *path) {
    return hc_load_source(context, hc_source_read(context, path));
}

HcModel *hc_load_text(HcContext *context, const char *path, const char *text) {
    return hc_load_source(context, hc_source_from_bytes(context, path, text, strlen(text)));
}
