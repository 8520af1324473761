#include "exporters/graph/drawing.h"

#include "internal/plot.h"

#include <gvc.h>
#include <pthread.h>

static pthread_mutex_t graphviz_lock = PTHREAD_MUTEX_INITIALIZER;

Agraph_t *hc_drawing_new(const char *name) {
    static const struct {
        int kind;
        const char *attribute, *value;
    } defaults[] = {
        {AGRAPH, "fontname", "Helvetica"},   {AGRAPH, "fontsize", "10"},       {AGRAPH, "pad", "0.15"},
        {AGRAPH, "nodesep", "0.3"},          {AGRAPH, "ranksep", "0.9"},       {AGNODE, "label", ""},
        {AGNODE, "fontname", "Helvetica"},   {AGNODE, "fontsize", "11"},       {AGNODE, "shape", "box"},
        {AGNODE, "style", "rounded,filled"}, {AGNODE, "fillcolor", "#f4f6fa"}, {AGNODE, "color", "#33415c"},
        {AGEDGE, "fontname", "Helvetica"},   {AGEDGE, "fontsize", "9"},        {AGEDGE, "arrowsize", "0.7"},
        {AGEDGE, "color", "#33415c"},
    };
    pthread_mutex_lock(&graphviz_lock);
    agseterr(AGMAX); /* the library must not print */
    Agraph_t *drawing = agopen((char *)name, Agdirected, NULL);
    for (size_t i = 0; i < HC_COUNT(defaults); i++)
        agattr(drawing, defaults[i].kind, (char *)defaults[i].attribute, (char *)defaults[i].value);
    return drawing;
}

Agnode_t *hc_drawing_node(Agraph_t *drawing, const char *prefix, size_t number) {
    char name[64];
    snprintf(name, sizeof name, "%s%zu", prefix, number);
    return agnode(drawing, name, true);
}

void hc_drawing_set(void *object, const char *attribute, const char *value) {
    agsafeset(object, (char *)attribute, (char *)value, "");
}

void hc_drawing_set_markup(void *object, const char *attribute, HcText *markup) {
    char *label = agstrdup_html(agroot(object), markup->items);
    hc_drawing_set(object, attribute, label);
    markup->count = 0;
}

void hc_drawing_add_formula(HcText *markup, const char *formula) {
    static const char *const signs[][2] = {{"<=", "≤"}, {">=", "≥"}, {"==", "="}, {"!=", "≠"},
                                           {"*", "·"},  {"-", "−"},  {"'", "′"}};
    while (*formula) {
        size_t i = 0;
        while (i < HC_COUNT(signs) && strncmp(formula, signs[i][0], strlen(signs[i][0])) != 0)
            i++;
        hc_text_add_markup(markup, i < HC_COUNT(signs) ? signs[i][1] : (const char[]){*formula, '\0'});
        formula += i < HC_COUNT(signs) ? strlen(signs[i][0]) : 1;
    }
}

static bool render(Agraph_t *drawing, const char *format, FILE *file) {
    /* Never freed: the Pango plugin keeps a pointer to a font name that the first context owns. */
    static GVC_t *renderer;
    if (!renderer)
        renderer = gvContext();
    if (strcmp(format, "png") == 0)
        hc_drawing_set(drawing, "dpi", "150");
    bool laid_out = gvLayout(renderer, drawing, "dot") == 0, drawn = false;
    if (laid_out) {
        /* Graphviz exits when a write fails, so it writes to memory. */
        char *bytes = NULL;
        size_t length = 0;
        FILE *memory = open_memstream(&bytes, &length);
        if (!memory)
            hc_out_of_memory();
        drawn = gvRender(renderer, drawing, format, memory) == 0;
        drawn = fclose(memory) == 0 && drawn && length > 0;
        fwrite(bytes, 1, drawn ? length : 0, file);
        free(bytes);
        gvFreeLayout(renderer, drawing);
    }
    agclose(drawing);
    return drawn;
}

HcStatus hc_drawing_finish(Agraph_t *drawing, const char *format, HcOutput *output) {
    bool drawn = true;
    if (strcmp(format, "dot") == 0) {
        agwrite(drawing, output->file);
        agclose(drawing);
    } else {
        drawn = render(drawing, format, output->file);
    }
    pthread_mutex_unlock(&graphviz_lock);
    if (!drawn)
        hc_error(output->context, HC_NOWHERE, "Graphviz could not draw %s; is the package 'graphviz' installed?",
                 format);
    return drawn ? HC_YES : HC_ERROR;
}
