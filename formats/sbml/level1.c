/* Level 1, whose formulas are text. libSBML drops one that it cannot parse, and takes names such as `Pi` for constants
 * whatever the model declares, so they are parsed again here. */
#include "document.h"

#include <ctype.h>

enum { SHIELD = '_' }; /* before a name, it keeps the parser from knowing it */

static bool is_declared(Model_t *model, KineticLaw_t *law, const char *name) {
    return Model_getSpeciesById(model, name) || Model_getParameterById(model, name) ||
           Model_getCompartmentById(model, name) || (law && KineticLaw_getParameterById(law, name));
}

static const char *shielded(HcContext *context, Model_t *model, KineticLaw_t *law, const char *formula) {
    HcText text = {0};
    for (const char *at = formula; *at;) {
        size_t length = 0;
        while (isalnum((unsigned char)at[length]) || at[length] == '_' || at[length] == '.')
            length++;
        const char *word = hc_arena_format(&context->arena, "%.*s", (int)HC_MAX(length, 1), at);
        at += strlen(word);
        if (at[strspn(at, " ")] != '(' && (*word == SHIELD || is_declared(model, law, word)))
            hc_text_format(&text, "%c", SHIELD);
        hc_text_add(&text, word);
    }
    return hc_text_finish(&text, &context->arena);
}

static void drop_shields(HcContext *context, ASTNode_t *root) {
    HC_VEC(ASTNode_t *) pending = {0};
    HC_PUSH(pending, root);
    while (pending.count) {
        ASTNode_t *node = pending.items[--pending.count];
        if (ASTNode_getType(node) == AST_NAME && *ASTNode_getName(node) == SHIELD)
            ASTNode_setName(node, hc_arena_format(&context->arena, "%s", ASTNode_getName(node) + 1));
        for (unsigned i = 0; i < ASTNode_getNumChildren(node); i++)
            HC_PUSH(pending, ASTNode_getChild(node, i));
    }
    free(pending.items);
}

/* One of `rule` and `law` is NULL. */
static void parse_again(HcContext *context, const HcSource *source, Model_t *model, Rule_t *rule, KineticLaw_t *law) {
    const char *formula = rule ? Rule_getFormula(rule) : KineticLaw_getFormula(law);
    ASTNode_t *math = formula ? SBML_parseFormula(shielded(context, model, law, formula)) : NULL;
    if (math)
        drop_shields(context, math);
    if (!math || (rule ? Rule_setMath(rule, math) : KineticLaw_setMath(law, math)) != LIBSBML_OPERATION_SUCCESS)
        hc_error(context, hc_sbml_span(source, rule ? (void *)rule : law), "cannot read the formula '%.80s'",
                 formula ? formula : "");
    ASTNode_free(math);
}

bool hc_sbml_leave_level_1(HcContext *context, const HcSource *source, SBMLDocument_t *document) {
    Model_t *model = SBMLDocument_getModel(document);
    for (unsigned i = 0; i < Model_getNumRules(model); i++)
        parse_again(context, source, model, Model_getRule(model, i), NULL);
    for (unsigned i = 0; i < Model_getNumReactions(model); i++)
        if (Reaction_isSetKineticLaw(Model_getReaction(model, i)))
            parse_again(context, source, model, NULL, Reaction_getKineticLaw(Model_getReaction(model, i)));
    if (!SBMLDocument_setLevelAndVersionNonStrict(document, 2, 4))
        return false;
    model = SBMLDocument_getModel(document);
    for (unsigned i = 0; i < Model_getNumCompartments(model); i++) /* the conversion loses the default volume */
        if (!Compartment_isSetSize(Model_getCompartment(model, i)))
            Compartment_setSize(Model_getCompartment(model, i), 1);
    return true;
}
