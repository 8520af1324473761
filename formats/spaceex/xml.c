/* XML into a plain tree with places. libxml2 loads nothing from outside and leaves entities in place; they are
 * expanded here, within a budget. */
#include "formats/common/pasted.h"
#include "formats/spaceex/reader.h"

#include <ctype.h>
#include <libxml/parser.h>

enum { MAX_ENTITY_BYTES = 1 << 22, MAX_ENTITY_DEPTH = 16 };

typedef struct {
    HcContext *context;
    const HcSource *source;
    const xmlParserCtxt *parser;
    const char *cursor; /* past the last start tag that was matched with its element */
    size_t entity_bytes;
    bool failed;
} Converter;

static const char *past(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : text + strlen(text);
}

/* Past the `>` of a tag or declaration, or the `[` that opens a DTD. */
static const char *past_tag(const char *at) {
    for (at += strcspn(at, "\"'>["); *at == '"' || *at == '\''; at += strcspn(at, "\"'>["))
        at = past(at + 1, *at == '"' ? "\"" : "'");
    return at + (*at != '\0');
}

/* libxml2 keeps no offsets, but start tags come in the order of their elements. */
static HcSpan next_start_tag(Converter *converter) {
    for (;;) {
        const char *at = past(converter->cursor, "<");
        converter->cursor = strncmp(at, "!--", 3) == 0  ? past(at, "-->")
                            : strncmp(at, "![", 2) == 0 ? past(at, "]]>")
                            : *at == '?'                ? past(at, "?>")
                                                        : past_tag(at);
        if (!*at || !strchr("!?/", *at))
            return (HcSpan){converter->source, at - 1 - converter->source->text, 1 + strcspn(at, " \t\n/>")};
    }
}

static void refuse(Converter *converter, HcSpan span, const char *problem, const xmlChar *entity) {
    hc_error(converter->context, span, "the entity '%s' %s", entity, problem);
    converter->failed = true;
}

static void add_text(Converter *converter, HcText *text, const xmlNode *node, unsigned depth, HcSpan span) {
    for (; node && !converter->failed; node = node->next) {
        bool plain = node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE;
        size_t length = plain ? strlen((const char *)node->content) : 0;
        converter->entity_bytes += depth ? length + 1 : 0;
        if (plain)
            hc_text_add_bytes(text, (const char *)node->content, length);
        if (depth && node->type == XML_ELEMENT_NODE)
            refuse(converter, span, "holds an element, and only text is allowed", node->parent->name);
        if (node->type != XML_ENTITY_REF_NODE)
            continue;
        const xmlEntity *entity = xmlGetDocEntity(node->doc, node->name);
        if (!entity || entity->etype != XML_INTERNAL_GENERAL_ENTITY)
            refuse(converter, span, "is external, and nothing outside the file is read", node->name);
        else if (depth == MAX_ENTITY_DEPTH || converter->entity_bytes > MAX_ENTITY_BYTES)
            refuse(converter, span, "expands past the limit (4 MiB in all, 16 levels)", node->name);
        else
            add_text(converter, text, entity->children, depth + 1, span);
    }
}

static const char *text_of(Converter *converter, const xmlNode *children, HcSpan span) {
    HcText text = {0};
    add_text(converter, &text, children, 0, span);
    return hc_text_finish(&text, &converter->context->arena);
}

static const char *name_of(HcContext *context, const xmlChar *name) {
    return hc_symbol_name(context, hc_symbol(context, (const char *)name));
}

/* libxml2 limits the depth to 256. */
static SxElement convert(Converter *converter, const xmlNode *node) {
    HcContext *context = converter->context;
    SxElement element = {.name = name_of(context, node->name), .span = next_start_tag(converter)};
    element.content = (SxText){hc_plain_blanks(&context->arena, text_of(converter, node->children, element.span)),
                               {converter->source, converter->cursor - converter->source->text, 1},
                               true};
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
        HC_ARENA_PUSH(&context->arena, element.attributes,
                      {name_of(context, attribute->name), text_of(converter, attribute->children, element.span)});
    for (const xmlNode *child = node->children; child; child = child->next)
        if (child->type == XML_ELEMENT_NODE)
            HC_ARENA_PUSH(&context->arena, element.children, convert(converter, child));
    return element;
}

/* The first error is the cause; the rest follow from it. Inside an entity, the error's own line is not the file's. */
static void report_first_error(void *user, xmlError *error) {
    Converter *converter = ((xmlParserCtxt *)user)->_private;
    if (converter->failed || error->level != XML_ERR_FATAL)
        return;
    size_t line = HC_MIN((size_t)HC_MAX(converter->parser->inputNr ? converter->parser->inputTab[0]->line : 1, 1),
                         converter->source->line_starts.count);
    hc_error(converter->context, hc_source_line(converter->source, line), "bad XML: %s",
             error->code == XML_ERR_ENTITY_LOOP ? "entities refer to themselves or expand past the limit"
                                                : hc_sx_trimmed(converter->context, error->message));
    converter->failed = true;
}

const SxElement *hc_sx_parse_xml(HcContext *context, const HcSource *source) {
    Converter converter = {.context = context, .source = source, .cursor = source->text};
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser)
        hc_out_of_memory();
    converter.parser = parser;
    parser->_private = &converter;
    parser->sax->serror = (xmlStructuredErrorFunc)report_first_error; /* its argument is const from 2.12 on */
    xmlDoc *document = xmlCtxtReadMemory(parser, source->text, (int)source->length, NULL, "UTF-8",
                                         XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    const xmlNode *top = document && !converter.failed ? xmlDocGetRootElement(document) : NULL;
    SxElement *root = HC_ARENA_NEW(&context->arena, SxElement, 1);
    if (top)
        *root = convert(&converter, top);
    else if (!converter.failed)
        hc_error(context, hc_source_line(source, 1), "bad XML");
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    return top && !converter.failed ? root : NULL;
}

bool hc_sx_is(const SxElement *element, const char *name) {
    return strcmp(element->name, name) == 0;
}

const char *hc_sx_attribute(const SxElement *element, const char *name) {
    HC_EACH (attribute, element->attributes)
        if (strcmp(attribute->name, name) == 0)
            return attribute->value;
    return NULL;
}

const char *hc_sx_required(HcContext *context, const SxElement *element, const char *name) {
    const char *value = hc_sx_attribute(element, name);
    if (!value || !*value)
        hc_error(context, element->span, "<%s> needs the attribute '%s'", element->name, name);
    return value ? value : "";
}

bool hc_sx_flag(HcContext *context, const SxElement *element, const char *name, bool fallback) {
    const char *value = hc_sx_attribute(element, name);
    if (value && strcmp(value, "true") != 0 && strcmp(value, "false") != 0)
        hc_error(context, element->span, "'%s' is true or false, not '%s'", name, value);
    return value ? strcmp(value, "true") == 0 : fallback;
}

void hc_sx_check_children(HcContext *context, const SxElement *element, const char *const *known) {
    static const char *const passed_over[] = {"note", "labelposition", "middlepoint", "waypoints"};
    HC_EACH (child, element->children) {
        HcSuggestion suggestion = {.word = child->name};
        bool found = false;
        for (size_t i = 0; i < HC_COUNT(passed_over); i++)
            found |= hc_sx_is(child, passed_over[i]);
        for (const char *const *name = known; *name; name++)
            found |= hc_sx_is(child, *name);
        for (const char *const *name = known; *name && !found; name++)
            hc_suggestion_offer(&suggestion, *name);
        if (!found)
            hc_error(context, child->span, "<%s> cannot stand in this <%s>%s", child->name, element->name,
                     hc_suggestion_text(context, &suggestion));
    }
}

const char *hc_sx_trimmed(HcContext *context, const char *text) {
    text += strspn(text, " \t\n\r");
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1]))
        length--;
    return hc_symbol_name(context, hc_symbol_bytes(context, text, length));
}

/* Exact where each reference stands for one byte, as `&lt;` does. */
HcSpan hc_sx_span(SxText text, size_t offset, size_t length) {
    const char *file = text.span.source->text, *at = file + text.span.offset;
    for (size_t i = 0; i < offset && *at; i++) {
        while (text.escaped && strncmp(at, "<!--", 4) == 0)
            at = past(at, "-->");
        at = text.escaped && *at == '&' ? past(at, ";") : at + (*at != '\0');
    }
    return (HcSpan){text.span.source, at - file, HC_MIN(length, strcspn(at, "\n"))};
}
