/* From SBML text to one flat libSBML document of Level 2 or 3. */
#ifndef HC_SBML_DOCUMENT_H
#define HC_SBML_DOCUMENT_H

#include "internal/context.h"

#include <sbml/SBMLTypes.h>

/* Looks through the XML, and that of the files it includes, before libSBML sees any of it. Reports what is malformed,
 * unsafe to read or not supported, and returns whether there was nothing. */
bool hc_sbml_screen(HcContext *context, const HcSource *source);
/* The absolute path that a `comp:source` in this file means; NULL unless that is a regular local file. */
const char *hc_sbml_local_file(HcContext *context, const HcSource *source, const char *uri);
/* The text with an XML declaration that says UTF-8, which it now is; lines stay where they were. Free it. */
char *hc_sbml_utf8_text(const HcSource *source);

/* Reports the formulas that cannot be read. False when libSBML cannot convert the document to Level 2. */
bool hc_sbml_leave_level_1(HcContext *context, const HcSource *source, SBMLDocument_t *document);

/* A document that has a model, or NULL after an error. Release it with SBMLDocument_free(). */
SBMLDocument_t *hc_sbml_open(HcContext *context, const HcSource *source);

/* The start tag with this local name that ends at a position of the XML parser; nowhere if there is none. */
HcSpan hc_sbml_tag_span(const HcSource *source, size_t line, size_t column, const char *name);
/* The start tag of any libSBML element; for one from an included file, that of what holds it. */
HcSpan hc_sbml_span(const HcSource *source, const void *element);

#endif
