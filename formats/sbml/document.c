/* Reading, converting and flattening with libSBML, and its messages and places in our form. */
#include "document.h"

#include <sbml/conversion/ConversionProperties.h>

/* libSBML exports these C functions, but their headers compile only as C++. */
unsigned CompSBMLDocumentPlugin_getNumExternalModelDefinitions(void *plugin);
void *CompSBMLDocumentPlugin_getExternalModelDefinition(void *plugin, unsigned index);
char *ExternalModelDefinition_getSource(void *definition);
int ExternalModelDefinition_setSource(void *definition, const char *source);

enum { LONGEST_TAG = 4096, MAX_MESSAGE = 400 };
enum { FLATTENING_PREAMBLE = 1090104 }; /* the message that only announces others */

char *hc_sbml_utf8_text(const HcSource *source) {
    static const char declaration[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
    const char *start = source->text + strspn(source->text, " \t\n");
    const char *end = strncmp(start, "<?xml", strlen("<?xml")) == 0 ? strstr(start, "?>") : NULL;
    const char *rest = end ? end + strlen("?>") : source->text;
    HcText text = {0};
    hc_text_add(&text, declaration);
    for (const char *at = source->text; at < rest; at++)
        if (*at == '\n' || (size_t)(at - source->text) >= strlen(declaration))
            hc_text_add(&text, *at == '\n' ? "\n" : " ");
    hc_text_add(&text, rest);
    return text.items;
}

HcSpan hc_sbml_tag_span(const HcSource *source, size_t line, size_t column, const char *name) {
    if (line == 0 || line > source->line_starts.count)
        return HC_NOWHERE;
    HcSpan whole = hc_source_line(source, line);
    size_t end = whole.offset + HC_MIN(column ? column - 1 : 0, whole.length), start = end;
    while (start > 0 && end - start < LONGEST_TAG && source->text[start] != '<')
        start--;
    const char *tag = source->text + start;
    size_t length = strcspn(tag, " \t\n/>"), local = strlen(name);
    bool named = *tag == '<' && length > local && strncmp(tag + length - local, name, local) == 0;
    return named ? (HcSpan){source, start, length} : HC_NOWHERE;
}

HcSpan hc_sbml_span(const HcSource *source, const void *element) {
    for (const SBase_t *at = element; at; at = SBase_getParentSBMLObject((SBase_t *)at)) {
        HcSpan span = hc_sbml_tag_span(source, SBase_getLine(at), SBase_getColumn(at), SBase_getElementName(at));
        if (span.source)
            return span;
    }
    return hc_source_line(source, 1);
}

/* Published models often have faults in their notes and annotations, which mean nothing here. */
static bool is_noise(unsigned id) {
    return id == FLATTENING_PREAMBLE || (id >= MissingAnnotationNamespace && id <= MultipleAnnotations) ||
           (id >= NotesNotInXHTMLNamespace && id <= OnlyOneNotesElementAllowed);
}

/* A message states the rule, cites the specification, and then says what is wrong here, if it can. */
static const char *message_of(HcContext *context, const XMLError_t *error) {
    const char *message = XMLError_getMessage(error), *brief = XMLError_getShortMessage(error);
    const char *reference = message ? strstr(message, "\nReference:") : NULL;
    const char *detail = reference ? reference + 1 + strcspn(reference + 1, "\n") : message ? message : "";
    detail += strspn(detail, " \n");
    char *text = hc_arena_format(&context->arena, "%s%s%.*s", brief ? brief : "", brief && *detail ? ": " : "",
                                 MAX_MESSAGE, detail);
    for (char *at = strchr(text, '\n'); at; at = strchr(at, '\n'))
        *at = at[1] ? ' ' : '\0';
    return text;
}

/* Returns whether the document's log is free of errors. */
static bool report_log(HcContext *context, const HcSource *source, SBMLDocument_t *document, const char *what) {
    bool clean = true;
    for (unsigned i = 0; i < SBMLDocument_getNumErrors(document); i++) {
        const XMLError_t *error = (const XMLError_t *)SBMLDocument_getError(document, i);
        if ((XMLError_isError(error) || XMLError_isFatal(error)) && !is_noise(XMLError_getErrorId(error))) {
            hc_error(context, hc_source_line(source, XMLError_getLine(error)), "%s: %s", what,
                     message_of(context, error));
            clean = false;
        }
    }
    return clean;
}

static void make_sources_absolute(HcContext *context, const HcSource *source, void *comp) {
    for (unsigned i = 0; i < CompSBMLDocumentPlugin_getNumExternalModelDefinitions(comp); i++) {
        void *definition = CompSBMLDocumentPlugin_getExternalModelDefinition(comp, i);
        char *uri = ExternalModelDefinition_getSource(definition);
        const char *path = uri ? hc_sbml_local_file(context, source, uri) : NULL;
        ExternalModelDefinition_setSource(definition, path ? path : "");
        free(uri);
    }
}

static void add_option(ConversionProperties_t *properties, const char *key, const char *value) {
    ConversionProperties_addOptionWithKey(properties, key);
    ConversionProperties_setValue(properties, key, value);
}

static bool flatten(HcContext *context, const HcSource *source, SBMLDocument_t *document) {
    void *comp = SBase_getPlugin((SBase_t *)document, "comp");
    if (!comp)
        return true;
    make_sources_absolute(context, source, comp);
    ConversionProperties_t *properties = ConversionProperties_create();
    add_option(properties, "flatten comp", "true");
    add_option(properties, "performValidation", "false");
    bool flat = SBMLDocument_convert(document, properties) == LIBSBML_OPERATION_SUCCESS;
    ConversionProperties_free(properties);
    bool clean = report_log(context, source, document, "cannot flatten comp");
    if (clean && !flat)
        hc_error(context, hc_sbml_span(source, document), "cannot flatten comp, and libSBML gives no reason");
    return clean && flat;
}

static bool prepare(HcContext *context, const HcSource *source, SBMLDocument_t *document) {
    if (!report_log(context, source, document, "invalid SBML"))
        return false;
    if (!SBMLDocument_getModel(document)) {
        hc_error(context, hc_sbml_span(source, document), "the file has no <model>");
        return false;
    }
    if (SBMLDocument_getLevel(document) == 1 && !hc_sbml_leave_level_1(context, source, document)) {
        hc_error(context, hc_sbml_span(source, document), "cannot convert this Level 1 model to Level 2");
        report_log(context, source, document, "invalid SBML");
        return false;
    }
    return flatten(context, source, document);
}

SBMLDocument_t *hc_sbml_open(HcContext *context, const HcSource *source) {
    if (!hc_sbml_screen(context, source))
        return NULL;
    char *text = hc_sbml_utf8_text(source);
    SBMLDocument_t *document = readSBMLFromString(text);
    free(text);
    size_t errors = context->error_count;
    if (prepare(context, source, document) && context->error_count == errors)
        return document;
    SBMLDocument_free(document);
    return NULL;
}
