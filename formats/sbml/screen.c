/* A first pass over the XML. libSBML offers no control over entities or over the files that `comp` opens, and after
 * flattening it no longer knows which file an element came from, so all three are settled here, and so is what
 * shape.h describes. */
#include "document.h"
#include "shape.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/uri.h>
#include <strings.h>
#include <sys/stat.h>

enum { MAX_NESTING = 1000, MAX_FILE_NESTING = 32, ATTRIBUTE_FIELDS = 5 };

#define SBML_URI "http://www.sbml.org/sbml/level"

static const char package_prefix[] = SBML_URI "3/version";

typedef struct {
    const char *uri;
    HcSpan span;
} Inclusion;

typedef struct {
    HcContext *context;
    const HcSource *source;
    xmlParserCtxtPtr parser;
    size_t depth, remark_depth; /* the latter is that of the notes or annotation we are in, or 0 */
    HC_VEC(Inclusion) inclusions;
    SbmlShape shape;
} Screen;

typedef struct {
    const char *name;
    HcSpan span;
    const xmlChar **attributes; /* for each: name, prefix, namespace, start and end of the value */
    int attribute_count;
    const char *namespace;
    const xmlChar **declared; /* for each namespace it declares: prefix and name */
    int declared_count;
} Tag;

static HcSpan current_line(const Screen *screen) {
    return hc_source_line(screen->source, xmlSAX2GetLineNumber(screen->parser));
}

static const char *attribute_value(const Screen *screen, const xmlChar *const *fields) {
    const char *start = (const char *)fields[3], *end = (const char *)fields[4];
    while (start < end && *start == ' ')
        start++;
    while (start < end && end[-1] == ' ')
        end--;
    return hc_arena_format(&screen->context->arena, "%.*s", (int)(end - start), start);
}

static const char *attribute(const Screen *screen, const Tag *tag, const char *name) {
    for (int i = 0; i < tag->attribute_count; i++)
        if (strcmp((const char *)tag->attributes[i * ATTRIBUTE_FIELDS], name) == 0)
            return attribute_value(screen, &tag->attributes[i * ATTRIBUTE_FIELDS]);
    return "";
}

static bool is_true(const char *value) {
    return strcmp(value, "true") == 0 || strcmp(value, "1") == 0;
}

/* "fbc" from ".../level3/version1/fbc/version2"; empty for any other namespace. */
static const char *package_of(const Screen *screen, const xmlChar *namespace) {
    const char *uri = (const char *)namespace;
    if (!uri || strncmp(uri, package_prefix, strlen(package_prefix)) != 0)
        return "";
    const char *name = strchr(uri + strlen(package_prefix), '/');
    return name ? hc_symbol_name(screen->context, hc_symbol_bytes(screen->context, name + 1, strcspn(name + 1, "/")))
                : "";
}

/* A package that is not `required` cannot change the mathematics. */
static void screen_packages(const Screen *screen, const Tag *tag) {
    for (int i = 0; i < tag->attribute_count; i++) {
        const xmlChar *const *fields = &tag->attributes[i * ATTRIBUTE_FIELDS];
        const char *package = package_of(screen, fields[2]);
        if (strcmp((const char *)fields[0], "required") == 0 && is_true(attribute_value(screen, fields)) &&
            strcmp(package, "comp") != 0 && strcmp(package, "l3v2extendedmath") != 0)
            hc_error(screen->context, tag->span, "the package '%s' is not supported, and the file requires it",
                     *package || !fields[1] ? package : (const char *)fields[1]);
    }
}

static const struct {
    const char *level, *version, *namespace;
} editions[] = {
    {"1", "1", SBML_URI "1"},
    {"1", "2", SBML_URI "1"},
    {"2", "1", SBML_URI "2"},
    {"2", "2", SBML_URI "2/version2"},
    {"2", "3", SBML_URI "2/version3"},
    {"2", "4", SBML_URI "2/version4"},
    {"2", "5", SBML_URI "2/version5"},
    {"3", "1", SBML_URI "3/version1/core"},
    {"3", "2", SBML_URI "3/version2/core"},
};

/* libSBML ends the process when level, version and namespaces disagree. */
static void screen_edition(const Screen *screen, const Tag *tag) {
    const char *level = attribute(screen, tag, "level"), *version = attribute(screen, tag, "version"), *expected = NULL;
    for (size_t i = 0; i < HC_COUNT(editions); i++)
        if (strcmp(level, editions[i].level) == 0 && strcmp(version, editions[i].version) == 0)
            expected = editions[i].namespace;
    if (!expected) {
        hc_error(screen->context, tag->span, "SBML has no level '%.20s' with version '%.20s'", level, version);
        return;
    }
    const char *other = strcmp(tag->namespace, expected) != 0 ? tag->namespace : NULL;
    for (int i = 0; i < tag->declared_count; i++) {
        const char *declared = (const char *)tag->declared[2 * i + 1];
        for (size_t j = 0; declared && j < HC_COUNT(editions); j++)
            if (strcmp(declared, editions[j].namespace) == 0 && strcmp(declared, expected) != 0)
                other = declared;
    }
    if (other)
        hc_error(screen->context, tag->span, "the namespace of level %s, version %s is '%s', not '%.80s'", level,
                 version, expected, other);
}

static void screen_tag(Screen *screen, const Tag *tag, const char *package) {
    HcContext *context = screen->context;
    if (screen->depth == 1) {
        screen_edition(screen, tag);
        screen_packages(screen, tag);
        screen->shape.math_is_optional = strcmp(tag->namespace, SBML_URI "3/version2/core") == 0;
    }
    hc_sbml_shape_open(&screen->shape, tag->name, tag->span, attribute(screen, tag, "type"),
                       attribute(screen, tag, "base"));
    if (strcmp(package, "fbc") == 0) {
        hc_error(context, tag->span, "the package 'fbc' is not supported: flux balance has no dynamics to analyse");
        xmlStopParser(screen->parser);
    } else if (strcmp(tag->name, "algebraicRule") == 0) {
        hc_error(context, tag->span,
                 "algebraic rules are not supported; solve this one for a variable, and write it "
                 "as an assignment rule");
    } else if (strcmp(tag->name, "reaction") == 0 && is_true(attribute(screen, tag, "fast"))) {
        hc_error(context, tag->span, "fast reactions are not supported; give this one a large rate instead");
    } else if (strcmp(tag->name, "csymbol") == 0 && strstr(attribute(screen, tag, "definitionURL"), "symbols/delay")) {
        hc_error(context, tag->span, "delay() is not supported: it makes a delay differential equation");
    } else if (strcmp(tag->name, "externalModelDefinition") == 0) {
        HC_ARENA_PUSH(&context->arena, screen->inclusions, {attribute(screen, tag, "source"), tag->span});
    }
}

static bool is_remark(const char *name) {
    return strcmp(name, "notes") == 0 || strcmp(name, "annotation") == 0 || strcmp(name, "annotation-xml") == 0;
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *namespace,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int default_count,
                     const xmlChar **attributes) {
    (void)prefix, (void)default_count;
    Screen *screen = user;
    Tag tag = {.name = (const char *)name,
               .attributes = attributes,
               .attribute_count = attribute_count,
               .namespace = namespace ? (const char *)namespace : "",
               .declared = namespaces,
               .declared_count = namespace_count};
    tag.span = hc_sbml_tag_span(screen->source, xmlSAX2GetLineNumber(screen->parser),
                                xmlSAX2GetColumnNumber(screen->parser), tag.name);
    tag.span = tag.span.source ? tag.span : current_line(screen);
    if (++screen->depth > MAX_NESTING) {
        hc_error(screen->context, tag.span, "the elements are nested too deeply (over %d levels)", MAX_NESTING);
        xmlStopParser(screen->parser);
    } else if (screen->depth == 1 && strcmp(tag.name, "sbml") != 0) {
        hc_error(screen->context, tag.span, "the root element is <%.80s>, and that of SBML is <sbml>", tag.name);
    } else if (!screen->remark_depth && is_remark(tag.name)) {
        screen->remark_depth = screen->depth;
    } else if (!screen->remark_depth) {
        screen_tag(screen, &tag, package_of(screen, namespace));
    }
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *namespace) {
    (void)name, (void)prefix, (void)namespace;
    Screen *screen = user;
    if (screen->shape.open.count == screen->depth)
        hc_sbml_shape_close(&screen->shape);
    if (screen->depth-- == screen->remark_depth)
        screen->remark_depth = 0;
}

static void on_text(void *user, const xmlChar *text, int length) {
    Screen *screen = user;
    if (!screen->remark_depth)
        hc_sbml_shape_text(&screen->shape, (const char *)text, length);
}

static void on_doctype(void *user, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id) {
    (void)name, (void)public_id, (void)system_id;
    Screen *screen = user;
    hc_error(screen->context, current_line(screen), "SBML has no DOCTYPE, and entities are never read");
    xmlStopParser(screen->parser);
}

static void on_error(void *user, const xmlError *error) {
    Screen *screen = user;
    if (error->level < XML_ERR_ERROR)
        return;
    const char *message = error->message ? error->message : "";
    hc_error(screen->context, hc_source_line(screen->source, error->line), "malformed XML: %.*s",
             (int)strcspn(message, "\n"), message);
    xmlStopParser(screen->parser);
}

/* Reads the very bytes that libSBML will: it opens an included file by itself. */
static void parse(Screen *screen, bool included) {
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .ignorableWhitespace = on_text,
                             .internalSubset = on_doctype,
                             .serror = (xmlStructuredErrorFunc)on_error}; /* its `const` varies with the version */
    char *text = included ? NULL : hc_sbml_utf8_text(screen->source);
    screen->parser = xmlCreatePushParserCtxt(&handler, screen, NULL, 0, NULL);
    if (!screen->parser)
        hc_out_of_memory();
    xmlCtxtUseOptions(screen->parser, XML_PARSE_NONET | XML_PARSE_HUGE);
    xmlParseChunk(screen->parser, text ? text : screen->source->raw,
                  (int)(text ? strlen(text) : screen->source->raw_length), true);
    xmlFreeParserCtxt(screen->parser);
    hc_sbml_shape_clear(&screen->shape);
    free(text);
}

static const char *regular_file(HcContext *context, const char *path) {
    struct stat status;
    char *real = realpath(path, NULL);
    bool regular = real && stat(real, &status) == 0 && S_ISREG(status.st_mode);
    const char *kept = regular ? hc_symbol_name(context, hc_symbol(context, real)) : NULL;
    free(real);
    return kept;
}

const char *hc_sbml_local_file(HcContext *context, const HcSource *source, const char *uri) {
    if (strncasecmp(uri, "file:", strlen("file:")) == 0)
        uri += strlen("file:");
    if (uri[strcspn(uri, ":/")] == ':' || (strncmp(uri, "//", 2) == 0 && uri[2] != '/'))
        return NULL;
    const char *slash = strrchr(source->path, '/');
    int folder = uri[0] == '/' || !slash ? 0 : (int)(slash + 1 - source->path);
    char *name = xmlURIUnescapeString(uri, 0, NULL);
    const char *path = hc_arena_format(&context->arena, "%.*s%s", folder, source->path, name ? name : uri);
    xmlFree(name);
    return regular_file(context, path);
}

typedef struct {
    HcContext *context;
    HcMap seen; /* by the symbol of the path */
} Files;

static void screen_file(Files *files, const HcSource *source, size_t level);

static void screen_inclusion(Files *files, const HcSource *source, const Inclusion *inclusion, size_t level) {
    HcContext *context = files->context;
    const char *path = hc_sbml_local_file(context, source, inclusion->uri);
    /* libSBML tries the working folder first, and only the paths of the first file can be corrected for it. */
    const char *rival = level ? regular_file(context, inclusion->uri) : NULL;
    if (!path) {
        hc_error(context, inclusion->span, "'%s' is not a local file, and comp reads nothing else", inclusion->uri);
    } else if (level && strpbrk(inclusion->uri, "%?\\")) { /* libSBML would take it for another name than we do */
        hc_error(context, inclusion->span, "in an included file, '%s' must be a plain path", inclusion->uri);
    } else if (rival && rival != path) {
        hc_error(context, inclusion->span, "the working folder has another '%s', which would be read in place of %s",
                 inclusion->uri, path);
    } else if (level >= MAX_FILE_NESTING) {
        hc_error(context, inclusion->span, "the files include each other too deeply (over %d)", MAX_FILE_NESTING);
    } else if (hc_map_get(&files->seen, hc_symbol(context, path)) == HC_NONE) {
        hc_map_put(&files->seen, hc_symbol(context, path), 0);
        const HcSource *included = hc_source_read(context, path);
        if (included)
            screen_file(files, included, level + 1);
    }
}

static void screen_file(Files *files, const HcSource *source, size_t level) {
    Screen screen = {.context = files->context, .source = source, .shape = {files->context}};
    if (strchr(source->text, '<'))
        parse(&screen, level > 0);
    else
        hc_error(files->context, hc_source_line(source, 1), "the file has no XML in it");
    HC_EACH (inclusion, screen.inclusions)
        screen_inclusion(files, source, inclusion, level);
}

bool hc_sbml_screen(HcContext *context, const HcSource *source) {
    size_t errors = context->error_count;
    Files files = {.context = context};
    screen_file(&files, source, 0);
    hc_map_clear(&files.seen);
    return context->error_count == errors;
}
