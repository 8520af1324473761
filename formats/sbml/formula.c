/* MathML to terms: names, numbers and calls. A function's arguments are passed by name, since rateOf needs the
 * quantity and not its value at one time. */
#include "reader.h"

/* Counted through calls and rules, which the nesting of the XML does not bound. */
enum { MAX_DEPTH = 4000, MAX_WORK = 20000000 };

static const double avogadro = 6.02214179e23; /* as Level 3 fixes it */

typedef struct Scope {
    SbmlReader *reader;
    HcSpan span;
    const SbmlSymbol *reaction;
    const SbmlSymbol *function; /* whose body this is, or NULL; then the rest describes the call */
    const ASTNode_t *call;
    const struct Scope *caller;
    const HcTerm **arguments; /* those converted so far: for each, its value and its start */
} Scope;

static const HcTerm *convert(const Scope *scope, const ASTNode_t *node, SbmlAspect aspect);

static const HcTerm *stand_in(const Scope *scope) {
    return hc_integer(scope->reader->context, 1);
}

static const char *name_of(const ASTNode_t *node) {
    const char *name = ASTNode_getName(node);
    return name ? name : "";
}

static const HcTerm *argument(const Scope *scope, const char *name, SbmlAspect aspect) {
    const FunctionDefinition_t *function = scope->function->element;
    for (unsigned i = 0; i < FunctionDefinition_getNumArguments(function); i++) {
        if (strcmp(name_of(FunctionDefinition_getArgument(function, i)), name) != 0)
            continue;
        const HcTerm **known = &scope->arguments[2 * i + (aspect == SBML_START)];
        if (!*known)
            *known = convert(scope->caller, ASTNode_getChild(scope->call, i), aspect);
        return *known;
    }
    hc_error(scope->reader->context, scope->function->span, "'%s' is not an argument of the function '%s'", name,
             hc_sbml_name(scope->reader, scope->function));
    return stand_in(scope);
}

static const HcTerm *convert_name(const Scope *scope, const char *name, SbmlAspect aspect) {
    SbmlReader *reader = scope->reader;
    if (scope->function)
        return argument(scope, name, aspect);
    SbmlSymbol *symbol = NULL;
    if (scope->reaction)
        symbol = hc_sbml_find(
            reader, hc_arena_format(&reader->context->arena, "%s.%s", hc_sbml_name(reader, scope->reaction), name));
    if (!symbol)
        symbol = hc_sbml_find(reader, name);
    if (!symbol || symbol->kind == ID_FUNCTION)
        symbol = hc_sbml_target(reader, name, scope->span);
    return symbol ? hc_sbml_term(reader, symbol, aspect) : stand_in(scope);
}

/* Why the function cannot be called here, or NULL. */
static const char *call_fault(const Scope *scope, const SbmlSymbol *function, size_t count) {
    if (!function || function->kind != ID_FUNCTION)
        return "is not defined";
    if (!function->definition.math)
        return "has no body";
    if (FunctionDefinition_getNumArguments(function->element) != count)
        return "takes another number of arguments";
    for (const Scope *outer = scope; outer; outer = outer->caller)
        if (outer->function == function)
            return "calls itself";
    return NULL;
}

static const HcTerm *convert_call(const Scope *scope, const ASTNode_t *call, SbmlAspect aspect) {
    const SbmlSymbol *function = hc_sbml_find(scope->reader, name_of(call));
    size_t count = ASTNode_getNumChildren(call);
    const char *fault = call_fault(scope, function, count);
    if (fault) {
        hc_error(scope->reader->context, scope->span, "the function '%s' %s", name_of(call), fault);
        return stand_in(scope);
    }
    Scope body = {scope->reader, scope->span, NULL, function, call, scope, HC_NEW(const HcTerm *, 2 * count)};
    const HcTerm *term = convert(&body, function->definition.math, aspect);
    free(body.arguments);
    return term;
}

static const HcTerm *convert_rate_of(const Scope *scope, const ASTNode_t *operand, SbmlAspect aspect) {
    const HcTerm *value = hc_sbml_as_number(scope->reader->context, convert(scope, operand, SBML_VALUE));
    const HcTerm *rate = hc_sbml_rate_of(scope->reader, value, scope->span);
    return aspect == SBML_START ? hc_sbml_at_start(scope->reader, rate) : rate;
}

/* libSBML nests a long sum or product to the left; this undoes it without recursion. */
static void convert_operands(const Scope *scope, const ASTNode_t *node, SbmlAspect aspect, HcTerms *args) {
    ASTNodeType_t type = ASTNode_getType(node);
    HC_VEC(const ASTNode_t *) later = {0};
    while ((type == AST_PLUS || type == AST_TIMES) && ASTNode_getNumChildren(node) == 2 &&
           ASTNode_getType(ASTNode_getChild(node, 0)) == type) {
        HC_PUSH(later, ASTNode_getChild(node, 1));
        node = ASTNode_getChild(node, 0);
    }
    for (unsigned i = 0; i < ASTNode_getNumChildren(node); i++)
        HC_PUSH(*args, convert(scope, ASTNode_getChild(node, i), aspect));
    while (later.count)
        HC_PUSH(*args, convert(scope, later.items[--later.count], aspect));
    free(later.items);
}

static const HcTerm *convert_operator(const Scope *scope, const ASTNode_t *node, SbmlAspect aspect) {
    HcTerms args = {0};
    convert_operands(scope, node, aspect, &args);
    const HcTerm *term = hc_sbml_operator(scope->reader->model, ASTNode_getType(node), args.items, args.count);
    if (!term)
        hc_error(scope->reader->context, scope->span, "SBML has no operator '%s' with %zu operand%s",
                 ASTNode_isOperator(node) ? (char[]){ASTNode_getCharacter(node), '\0'} : name_of(node), args.count,
                 args.count == 1 ? "" : "s");
    free(args.items);
    return term ? term : stand_in(scope);
}

static const HcTerm *convert_scientific(HcContext *context, const ASTNode_t *node) {
    const HcTerm *scale =
        hc_binary(context, HC_OP_POW, hc_integer(context, 10), hc_integer(context, ASTNode_getExponent(node)));
    return hc_binary(context, HC_OP_MUL, hc_sbml_number(context, ASTNode_getMantissa(node)), scale);
}

static const HcTerm *convert_node(const Scope *scope, const ASTNode_t *node, SbmlAspect aspect) {
    HcContext *context = scope->reader->context;
    switch (ASTNode_getType(node)) {
    case AST_INTEGER: return hc_integer(context, ASTNode_getInteger(node));
    case AST_REAL: return hc_sbml_number(context, ASTNode_getReal(node));
    case AST_REAL_E: return convert_scientific(context, node);
    case AST_RATIONAL:
        return hc_sbml_divide(scope->reader->model, hc_integer(context, ASTNode_getNumerator(node)),
                              hc_integer(context, ASTNode_getDenominator(node)));
    case AST_NAME_AVOGADRO: return hc_sbml_number(context, avogadro);
    case AST_NAME_TIME: return aspect == SBML_START ? hc_integer(context, 0) : hc_sbml_time(scope->reader);
    case AST_NAME: return convert_name(scope, name_of(node), aspect);
    case AST_FUNCTION: return convert_call(scope, node, aspect);
    case AST_UNKNOWN:
        hc_error(context, scope->span, "the formula has an empty <math> or <apply>");
        return stand_in(scope);
    case AST_FUNCTION_RATE_OF:
        if (ASTNode_getNumChildren(node) == 1)
            return convert_rate_of(scope, ASTNode_getChild(node, 0), aspect);
        break;
    default: break;
    }
    return convert_operator(scope, node, aspect);
}

static const HcTerm *convert(const Scope *scope, const ASTNode_t *node, SbmlAspect aspect) {
    SbmlReader *reader = scope->reader;
    if (reader->work > MAX_WORK)
        return stand_in(scope);
    if (++reader->work > MAX_WORK || reader->depth >= MAX_DEPTH) {
        hc_error(reader->context, scope->span, "the formula is too %s once its functions and rules are written out",
                 reader->work > MAX_WORK ? "large" : "deep");
        reader->work = MAX_WORK + 1;
        return stand_in(scope);
    }
    reader->depth++;
    const HcTerm *term = convert_node(scope, node, aspect);
    reader->depth--;
    return term;
}

static const HcTerm *convert_formula(const Scope *scope, const ASTNode_t *math, SbmlAspect aspect) {
    SbmlReader *reader = scope->reader;
    const HcTerm *term = convert(scope, math, aspect), *ground = hc_ground(reader->model, term);
    if (ground->op == HC_OP_FAULT) {
        hc_error(reader->context, scope->span, "%s", hc_symbol_name(reader->context, ground->symbol));
        return stand_in(scope);
    }
    bool finite = hc_sbml_is_finite(ground); /* proofs reason over the real numbers */
    for (size_t proof = 0; !finite && proof < HC_PROOF_KINDS; proof++)
        reader->model->caveats[proof] = (HcCaveat){"a formula that may be INF or NaN", scope->span};
    return term;
}

const HcTerm *hc_sbml_expression(SbmlReader *reader, SbmlFormula formula, SbmlAspect aspect,
                                 const SbmlSymbol *reaction) {
    return hc_sbml_as_number(reader->context,
                             convert_formula(&(Scope){reader, formula.span, reaction}, formula.math, aspect));
}

const HcTerm *hc_sbml_predicate(SbmlReader *reader, SbmlFormula formula) {
    return hc_sbml_as_predicate(reader->context,
                                convert_formula(&(Scope){reader, formula.span}, formula.math, SBML_VALUE));
}
