/* What every Graphviz drawing shares: attributes, labels, and rendering. */
#ifndef HC_DRAWING_H
#define HC_DRAWING_H

#include "internal/output.h"

#include <cgraph.h>

/* A directed graph in the house style. Graphviz keeps global state, so this takes a process-wide lock, which
 * hc_drawing_finish() gives back. */
Agraph_t *hc_drawing_new(const char *name);
/* Writes "dot", "svg", "png" or "pdf", and frees the graph. */
HcStatus hc_drawing_finish(Agraph_t *drawing, const char *format, HcOutput *output);

Agnode_t *hc_drawing_node(Agraph_t *drawing, const char *prefix, size_t number);
void hc_drawing_set(void *object, const char *attribute, const char *value);
/* Sets a label in Graphviz's markup, and empties the buffer. */
void hc_drawing_set_markup(void *object, const char *attribute, HcText *markup);
/* Appends input syntax as markup, with ≤, − and · for their ASCII spellings. */
void hc_drawing_add_formula(HcText *markup, const char *formula);

#endif
