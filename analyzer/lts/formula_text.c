/* Formulas as text: `<a>(<b>true and not <c>F1) where F1 = ...`. An explicit stack stands in for recursion. */
#include "internal/lts.h"

/* A fixed piece of text, or else a node. */
typedef struct {
    const char *text;
    uint32_t node;
} Piece;

typedef struct {
    const HcFormula *formula;
    HcFormulaNamer *name;
    void *user;
    HcText *text;
    uint32_t *uses;
    HcMap shared; /* node to the number in its name */
    HC_VEC(Piece) stack;
} Printer;

static void open_node(Printer *printer, uint32_t index) {
    const HcFormulaNode *node = &printer->formula->nodes.items[index];
    bool modal = node->label != HC_NONE;
    hc_text_add(printer->text, !modal ? "{" : node->negated ? "not <" : "<");
    printer->name(printer->user, printer->text, index);
    hc_text_add(printer->text, !modal ? "}" : node->child_count == 0 ? ">true" : node->child_count == 1 ? ">" : ">(");
    if (node->child_count > 1)
        HC_PUSH(printer->stack, {")", 0});
    for (size_t i = node->child_count; i-- > 0;) {
        HC_PUSH(printer->stack, {NULL, printer->formula->children.items[node->first_child + i]});
        if (i)
            HC_PUSH(printer->stack, {" and ", 0});
    }
}

static void print_definition(Printer *printer, uint32_t root) {
    open_node(printer, root);
    while (printer->stack.count) {
        Piece piece = printer->stack.items[--printer->stack.count];
        if (piece.text) {
            hc_text_add(printer->text, piece.text);
        } else if (printer->uses[piece.node] > 1 && printer->formula->nodes.items[piece.node].child_count) {
            if (hc_map_get(&printer->shared, piece.node) == HC_NONE)
                hc_map_put(&printer->shared, piece.node, printer->shared.values.count + 1);
            hc_text_format(printer->text, "F%u", hc_map_get(&printer->shared, piece.node));
        } else {
            open_node(printer, piece.node);
        }
    }
}

void hc_formula_print(const HcFormula *formula, uint32_t root, HcFormulaNamer *name, void *user, HcText *text) {
    Printer printer = {formula, name, user, text, HC_NEW(uint32_t, formula->nodes.count)};
    HC_EACH (child, formula->children)
        printer.uses[*child]++;
    print_definition(&printer, root);
    for (size_t i = 0; i < printer.shared.values.count; i++) {
        hc_text_format(text, "%sF%zu = ", i ? "; " : " where ", i + 1);
        print_definition(&printer, hc_map_key(&printer.shared, i));
    }
    free(printer.uses);
    free(printer.stack.items);
    hc_map_clear(&printer.shared);
}
