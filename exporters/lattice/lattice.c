/* A lattice as a table, as JSON, and as a Hasse diagram. */
#include "internal/lattice.h"

#include "exporters/graph/drawing.h"

#include <inttypes.h>
#include <math.h>

enum { MAX_DRAWN_NODES = 256, MAX_EXACT_DIGITS = 18, MAX_NAMED_UNITS = 8 };

static json_t *count_json(const char *digits) {
    if (!digits)
        return json_null();
    return strlen(digits) <= MAX_EXACT_DIGITS ? json_integer(strtoll(digits, NULL, 10)) : json_string(digits);
}

static json_t *node_json(const HcLattice *lattice, const HcLatticeNode *node) {
    json_t *labels = json_array();
    HC_EACH (unit, node->units)
        json_array_append_new(labels, hc_json_text(lattice->units.items[*unit].name));
    return json_pack("{sI so so sI sI sb so so}", "id", (json_int_t)(node - lattice->nodes.items), "continuous", labels,
                     "mode_count", count_json(node->modes), "variable_count", (json_int_t)node->variable_count,
                     "discrete_count", (json_int_t)node->discrete_count, "chosen", node->chosen, "distance",
                     hc_json_real(node->distance), "stopped", hc_json_text(node->stopped));
}

json_t *hc_lattice_json(const HcLattice *lattice) {
    json_t *nodes = json_array(), *edges = json_array(), *fixed = json_array();
    HC_EACH (node, lattice->nodes)
        json_array_append_new(nodes, node_json(lattice, node));
    HC_EACH (edge, lattice->edges)
        json_array_append_new(edges,
                              json_pack("{si si sb}", "from", edge->below, "to", edge->above, "covers", edge->covers));
    HC_EACH (unit, lattice->fixed)
        json_array_append_new(
            fixed, json_pack("{so so}", "label", hc_json_text(unit->name), "reason", hc_json_text(unit->obstacle)));
    return json_pack("{ss so so sb so so so}", "semantics", hc_semantics_name(lattice->semantics), "nodes", nodes,
                     "edges", edges, "complete", lattice->complete, "not_approximable", fixed, "noise",
                     hc_json_real(lattice->measured ? lattice->noise : NAN), "stopped", hc_json_text(lattice->stopped));
}

/* Whichever is shorter past a few labels: those that are continuous, or those that are not. */
static void add_labels(const HcLattice *lattice, const HcLatticeNode *node, HcText *text) {
    size_t count = node->units.count, listed = 0, next = 0;
    bool inverted = count > MAX_NAMED_UNITS && 2 * count > lattice->units.count;
    hc_text_add(text, !count ? "none" : !inverted ? "" : count < lattice->units.count ? "all but " : "all");
    for (size_t i = 0; i < lattice->units.count; i++) {
        bool continuous = next < count && node->units.items[next] == i;
        next += continuous;
        if (continuous != inverted)
            hc_text_format(text, "%s%s", listed++ ? "," : "", lattice->units.items[i].name);
    }
}

static void write_node(const HcLattice *lattice, const HcLatticeNode *node, FILE *file) {
    HcText labels = {0};
    add_labels(lattice, node, &labels);
    fprintf(file, "%c%4td %8s %10zu %9zu", node->chosen ? '*' : ' ', node - lattice->nodes.items,
            node->modes ? node->modes : "?", node->variable_count, node->discrete_count);
    if (lattice->measured && isnan(node->distance))
        fprintf(file, " %10s", "?");
    else if (lattice->measured)
        fprintf(file, " %10.4g", node->distance);
    fprintf(file, "  %s\n", labels.items);
    free(labels.items);
}

static void write_notes(const HcLattice *lattice, FILE *file) {
    fputs("\n* is the choice of --continuous.\n", file);
    if (lattice->measured)
        fprintf(file,
                "A distance is the root mean square difference from the mean of %" PRIu64
                " CTMC runs up to time %.12g; their sampling error is %.3g.\n",
                lattice->runs, lattice->until, lattice->noise);
    HC_EACH (unit, lattice->fixed)
        fprintf(file, "'%s' is always discrete: %s.\n", unit->name, unit->obstacle);
    HC_EACH (node, lattice->nodes)
        if (node->stopped)
            fprintf(file, "node %td: %s\n", node - lattice->nodes.items, node->stopped);
    if (lattice->stopped)
        fprintf(file, "stopped: %s\n", lattice->stopped);
}

void hc_lattice_write(const HcLattice *lattice, FILE *file) {
    const char *semantics = hc_semantics_name(lattice->semantics);
    if (lattice->complete)
        fprintf(file, "%zu %s automat%s, from the bottom up\n", lattice->nodes.count, semantics,
                lattice->nodes.count == 1 ? "on" : "a");
    else
        fprintf(file, "%zu of 2^%zu %s automata%s\n", lattice->nodes.count, lattice->units.count, semantics,
                lattice->edges.count ? ": the bottom, the top, the chosen one and its neighbours" : "");
    fprintf(file, "\n%5s %8s %10s %9s%s  continuous\n", "node", "modes", "variables", "discrete",
            lattice->measured ? "   distance" : "");
    HC_EACH (node, lattice->nodes)
        write_node(lattice, node, file);
    write_notes(lattice, file);
}

static void draw_node(const HcLattice *lattice, const HcLatticeNode *node, Agraph_t *drawing) {
    HcText labels = {0}, markup = {0};
    add_labels(lattice, node, &labels);
    hc_text_add(&markup, "<b>");
    hc_text_add_markup(&markup, labels.items);
    hc_text_format(&markup, "</b><br/>%s mode%s, %zu variable%s", node->modes ? node->modes : "?",
                   node->modes && strcmp(node->modes, "1") == 0 ? "" : "s", node->variable_count,
                   node->variable_count == 1 ? "" : "s");
    if (isfinite(node->distance))
        hc_text_format(&markup, "<br/>distance %.4g", node->distance);
    Agnode_t *box = hc_drawing_node(drawing, "n", node - lattice->nodes.items);
    hc_drawing_set_markup(box, "label", &markup);
    if (node->chosen)
        hc_drawing_set(box, "penwidth", "3");
    free(labels.items);
    free(markup.items);
}

HcStatus hc_lattice_draw(const HcLattice *lattice, const char *format, HcOutput *output) {
    if (lattice->nodes.count > MAX_DRAWN_NODES && strcmp(format, "dot") != 0) {
        hc_error(output->context, HC_NOWHERE,
                 "the lattice has %zu nodes, and a picture takes at most %d; draw it as .dot", lattice->nodes.count,
                 MAX_DRAWN_NODES);
        return HC_ERROR;
    }
    Agraph_t *drawing = hc_drawing_new("lattice");
    hc_drawing_set(drawing, "rankdir", "BT");
    HC_EACH (node, lattice->nodes)
        draw_node(lattice, node, drawing);
    HC_EACH (edge, lattice->edges) {
        Agedge_t *line = agedge(drawing, hc_drawing_node(drawing, "n", edge->below),
                                hc_drawing_node(drawing, "n", edge->above), NULL, true);
        hc_drawing_set(line, "dir", "none");
        hc_drawing_set(line, "style", edge->covers ? "solid" : "dashed");
    }
    return hc_drawing_finish(drawing, format, output);
}
