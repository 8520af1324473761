/* SpaceEx conjoins constraints on x'; the model prefers flows and resets. A conjunct `x' == e` becomes one of those
 * wherever that means the same, and all else stays a constraint. */
#include "formats/spaceex/reader.h"

#include "internal/normal.h"

/* `x' == term`; `variable` is HC_NONE for any other conjunct. */
static HcBinding equation_of(const HcModel *model, const HcTerm *conjunct, HcSpan span) {
    for (size_t side = 0; conjunct->op == HC_OP_EQ && side < 2; side++)
        if (conjunct->args[side]->op == HC_OP_PRIMED && !(conjunct->args[1 - side]->has & HC_HAS_PRIMED))
            return (HcBinding){hc_find_variable(model, conjunct->args[side]->symbol), conjunct->args[1 - side], span};
    return (HcBinding){HC_NONE, NULL, span};
}

/* A heap array. */
static HcIndices primed_variables(const HcModel *model, const HcTerm *term) {
    HcTerms leaves = {0};
    HcIndices variables = {0};
    hc_collect(term, HC_OP_PRIMED, &leaves);
    HC_EACH (leaf, leaves)
        HC_PUSH(variables, hc_find_variable(model, (*leaf)->symbol));
    free(leaves.items);
    return variables;
}

static bool is_primed_in(const HcModel *model, const HcTerm *term, uint32_t variable) {
    HcIndices primed = primed_variables(model, term);
    bool found = false;
    HC_EACH (other, primed)
        found |= *other == variable;
    free(primed.items);
    return found;
}

typedef struct {
    const HcModel *model;
    bool flow;
    HcSymbol constant; /* the last one met */
} Steady;

static const HcTerm *steady_value(void *user, const HcTerm *term) {
    Steady *steady = user;
    if (term->op != HC_OP_PRIMED || hc_find_variable(steady->model, term->symbol) != HC_NONE)
        return term->has & HC_HAS_PRIMED ? NULL : term;
    steady->constant = term->symbol;
    HcContext *context = steady->model->context;
    return steady->flow ? hc_integer(context, 0) : hc_leaf(context, HC_OP_PARAMETER, term->symbol);
}

/* Drops what says that a constant stays, and reports what says otherwise. */
static const HcTerm *without_constants(const HcModel *model, const HcTerm *clause, bool flow, HcSpan span) {
    HcContext *context = model->context;
    HcTerms kept = {0};
    for (size_t i = 0; i < hc_conjunct_count(clause); i++) {
        Steady steady = {model, flow, 0};
        const HcTerm *conjunct = hc_rewrite(context, hc_conjunct(clause, i), steady_value, &steady);
        if (!steady.constant && !(conjunct->has & HC_HAS_PRIMED) && (conjunct->has & HC_HAS_VARIABLE))
            hc_error(context, span, "'%s' in this %s has no primed variable", hc_term_text(context, conjunct),
                     flow ? "flow" : "assignment");
        else if (!steady.constant || (conjunct->has & HC_HAS_PRIMED))
            HC_PUSH(kept, conjunct);
        else if (hc_normal(context, conjunct)->op != HC_OP_TRUE)
            hc_error(context, span, "'%s' is a constant, and cannot change", hc_symbol_name(context, steady.constant));
    }
    return hc_apply_all(context, HC_OP_AND, &kept);
}

/* What the flows of the whole system say about one variable. */
typedef struct {
    uint32_t owner;     /* a component with an equation in each location where time can pass, or HC_NONE */
    uint32_t component; /* the last one that mentions it, and in how many locations that has an equation */
    size_t equations;
    const HcLocation *location;
    const HcTerm *term; /* of the last equation */
    bool implicit, varies, repeated;
    bool assigned; /* then it is no input, which would lose the value at once */
} Usage;

static void note_equation(Usage *usage, uint32_t component, const HcLocation *location, const HcTerm *term) {
    usage->repeated |= usage->term && (usage->component != component || usage->location == location);
    usage->varies |= usage->term && usage->term != term;
    usage->equations = (usage->component == component ? usage->equations : 0) + (usage->location != location);
    usage->component = component;
    usage->location = location;
    usage->term = term;
}

static void survey_component(HcModel *model, uint32_t component, Usage *usages) {
    size_t timed = 0;
    HC_EACH (location, model->components.items[component].locations) {
        location->rates = without_constants(model, location->rates, true, location->span);
        timed += location->rates->op != HC_OP_FALSE;
    }
    HC_EACH (location, model->components.items[component].locations)
        for (size_t i = 0; i < hc_conjunct_count(location->rates); i++) {
            const HcTerm *conjunct = hc_conjunct(location->rates, i);
            HcBinding equation = equation_of(model, conjunct, location->span);
            HcIndices primed = primed_variables(model, conjunct);
            HC_EACH (variable, primed)
                usages[*variable].implicit |= equation.variable == HC_NONE;
            free(primed.items);
            if (equation.variable == HC_NONE)
                continue;
            note_equation(&usages[equation.variable], component, location, equation.term);
            if (usages[equation.variable].equations == timed)
                usages[equation.variable].owner = component;
        }
}

static void note_assignments(const HcModel *model, const HcLocation *location, Usage *usages) {
    HC_EACH (edge, location->edges) {
        HcIndices primed = primed_variables(model, edge->jump.relation);
        HC_EACH (variable, primed)
            if (*variable != HC_NONE)
                usages[*variable].assigned = true;
        free(primed.items);
    }
}

static void take_flows(HcModel *model, uint32_t component, HcLocation *location, Usage *usages) {
    HcTerms rest = {0};
    for (size_t i = 0; i < hc_conjunct_count(location->rates); i++) {
        const HcTerm *conjunct = hc_conjunct(location->rates, i);
        HcBinding flow = equation_of(model, conjunct, location->span);
        if (flow.variable == HC_NONE || model->variables.items[flow.variable].constrained) {
            HC_PUSH(rest, conjunct);
        } else if (usages[flow.variable].owner == component && usages[flow.variable].location != location) {
            usages[flow.variable].location = location;
            hc_add_binding(model, &location->flows, flow.variable, flow.term, flow.span);
        }
    }
    location->rates = hc_apply_all(model->context, HC_OP_AND, &rest);
}

/* A second equation for a variable is harmless only where all its equations are the same. */
void hc_sx_sort_flows(SxReader *reader) {
    HcModel *model = reader->model;
    Usage *usages = HC_NEW(Usage, model->variables.count);
    for (size_t i = 0; i < model->variables.count; i++)
        usages[i].owner = usages[i].component = HC_NONE;
    for (size_t i = 0; i < model->components.count; i++)
        survey_component(model, i, usages);
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            note_assignments(model, location, usages);
    HC_EACH (global, reader->globals) {
        if (global->label || global->index == HC_NONE)
            continue;
        Usage *usage = &usages[global->index];
        HcVariable *variable = &model->variables.items[global->index];
        variable->input = !usage->term && !usage->implicit && !usage->assigned && global->controllers.count == 0;
        variable->constrained =
            !variable->input && (usage->owner == HC_NONE || usage->implicit || (usage->repeated && usage->varies));
        usage->location = NULL;
    }
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            take_flows(model, component - model->components.items, location, usages);
    free(usages);
}

typedef struct {
    HcModel *model;
    HcTuples relational;      /* (event, variable): some edge constrains it by more than one equation */
    HcTuples written;         /* (event, variable, component) */
    const SxGlobal **globals; /* by variable */
    HcIndices loose;          /* the variables that nobody controls, other than inputs */
} Jumps;

static void survey_edge(Jumps *jumps, uint32_t component, HcEdge *edge) {
    HcMap seen = {0};
    edge->jump.relation = without_constants(jumps->model, edge->jump.relation, false, edge->span);
    for (size_t i = 0; i < hc_conjunct_count(edge->jump.relation); i++) {
        const HcTerm *conjunct = hc_conjunct(edge->jump.relation, i);
        HcIndices primed = primed_variables(jumps->model, conjunct);
        HC_EACH (variable, primed) {
            if (equation_of(jumps->model, conjunct, edge->span).variable == HC_NONE ||
                hc_map_get(&seen, *variable) != HC_NONE)
                hc_tuples_add(&jumps->relational, HC_KEY(edge->event, *variable));
            hc_tuples_add(&jumps->written, HC_KEY(edge->event, *variable, component));
            hc_map_put(&seen, *variable, 0);
        }
        free(primed.items);
    }
    hc_map_clear(&seen);
}

static bool has_partners(const HcModel *model, const HcEdge *edge) {
    return model->events.items[edge->event].sync->children.count > 1;
}

/* A reset and a relation must not meet on one variable, so partners take the same form. */
static bool stays_relational(const Jumps *jumps, const HcEdge *edge, const HcBinding *reset, size_t conjunct) {
    if (hc_tuples_find(&jumps->relational, HC_KEY(edge->event, reset->variable)) == HC_NONE)
        return false;
    bool again = has_partners(jumps->model, edge);
    for (size_t i = 0; !again && i < hc_conjunct_count(edge->jump.relation); i++)
        again = i != conjunct && is_primed_in(jumps->model, hc_conjunct(edge->jump.relation, i), reset->variable);
    return again;
}

static void check_controllers(const Jumps *jumps, const HcEdge *edge, uint32_t variable) {
    HcContext *context = jumps->model->context;
    HC_EACH (controller, jumps->globals[variable]->controllers)
        if (hc_tuples_find(&jumps->written, HC_KEY(edge->event, variable, *controller)) == HC_NONE)
            hc_warning(context, edge->span,
                       "this changes '%s', which '%s' controls and does not assign; the assignment counts here, "
                       "though SpaceEx may block it",
                       hc_variable_name(jumps->model, variable),
                       hc_symbol_name(context, jumps->model->components.items[*controller].name));
}

static void check_control(const Jumps *jumps, const HcEdge *edge, const HcTerm *conjunct) {
    HcIndices primed = primed_variables(jumps->model, conjunct);
    HC_EACH (variable, primed)
        check_controllers(jumps, edge, *variable);
    free(primed.items);
}

/* A variable that nobody controls takes any value in a jump, unless the jump assigns it. */
static void release_loose_variables(Jumps *jumps, HcEdge *edge) {
    HcContext *context = jumps->model->context;
    HC_EACH (variable, jumps->loose)
        if (!is_primed_in(jumps->model, edge->jump.relation, *variable))
            edge->jump.relation = hc_binary(context, HC_OP_AND, edge->jump.relation,
                                            hc_sx_any_value(context, jumps->model->variables.items[*variable].name));
}

static void take_resets(Jumps *jumps, HcEdge *edge) {
    HcModel *model = jumps->model;
    HcTerms rest = {0};
    for (size_t i = 0; i < hc_conjunct_count(edge->jump.relation); i++) {
        const HcTerm *conjunct = hc_conjunct(edge->jump.relation, i);
        HcBinding reset = equation_of(model, conjunct, edge->span);
        bool stays = reset.variable != HC_NONE && reset.term == hc_variable_term(model, reset.variable);
        if (!stays)
            check_control(jumps, edge, conjunct);
        if (!(conjunct->has & HC_HAS_PRIMED))
            edge->jump.guard = hc_binary(model->context, HC_OP_AND, edge->jump.guard, conjunct);
        else if (reset.variable == HC_NONE || stays_relational(jumps, edge, &reset, i))
            HC_PUSH(rest, conjunct);
        else if (!stays || (has_partners(model, edge) && jumps->globals[reset.variable]->users.count > 1))
            hc_add_binding(model, &edge->jump.resets, reset.variable, reset.term, reset.span);
    }
    edge->jump.relation = hc_apply_all(model->context, HC_OP_AND, &rest);
}

void hc_sx_sort_assignments(SxReader *reader) {
    HcModel *model = reader->model;
    Jumps jumps = {.model = model, .globals = HC_NEW(const SxGlobal *, model->variables.count)};
    HC_EACH (global, reader->globals)
        if (!global->label && global->index != HC_NONE) {
            jumps.globals[global->index] = global;
            if (global->controllers.count == 0 && !model->variables.items[global->index].input)
                HC_PUSH(jumps.loose, global->index);
        }
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            HC_EACH (edge, location->edges) {
                release_loose_variables(&jumps, edge);
                survey_edge(&jumps, component - model->components.items, edge);
            }
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            HC_EACH (edge, location->edges)
                take_resets(&jumps, edge);
    hc_tuples_clear(&jumps.relational);
    hc_tuples_clear(&jumps.written);
    free(jumps.globals);
    free(jumps.loose.items);
}
