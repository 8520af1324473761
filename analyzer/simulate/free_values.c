/* Chooses values for inputs, within the invariants, and for free derivatives, within the rate constraints.
 *
 * Idea: unknowns that share a conjunct form a group. For each combination of the locations that say different things
 * about a group, solve their constraints once. A value is then a sum of if(at those locations, solution, 0).
 * Cost: the product, for each group, of the components that constrain it, and not of the whole network. */
#include "program.h"

#include "internal/normal.h"

enum { MAX_COMBINATIONS = 4096 };

/* The locations of a component that have one and the same constraint on a group. */
typedef struct {
    const HcTerm *where, *constraint;
    HcSpan span;
} Case;

typedef HC_VEC(Case) Cases;

typedef struct {
    HcBuilder *builder;
    bool inputs; /* or derivatives */
    HcTerms unknowns;
    HcIndices variables;
} Group;

HcSymbol hc_sim_location_symbol(HcContext *context, size_t component, size_t location) {
    char name[48];
    snprintf(name, sizeof name, "#%zu.%zu", component, location);
    return hc_symbol(context, name);
}

static const HcTerm *at_location(HcContext *context, size_t component, size_t location) {
    return hc_leaf(context, HC_OP_AT, hc_sim_location_symbol(context, component, location));
}

static const HcTerm *constraint_of(const Group *group, const HcLocation *location) {
    return group->inputs ? hc_ground(group->builder->model, location->invariant)
                         : hc_sim_resolve(group->builder, location->rates);
}

static size_t conjunct_count(const HcTerm *predicate) {
    return predicate->op == HC_OP_AND ? predicate->arity : 1;
}

static const HcTerm *conjunct(const HcTerm *predicate, size_t i) {
    return predicate->op == HC_OP_AND ? predicate->args[i] : predicate;
}

static bool has_equation(const HcTerm *predicate, const HcTerm *leaf) {
    for (size_t i = 0; i < conjunct_count(predicate); i++)
        if (conjunct(predicate, i)->op == HC_OP_EQ && hc_sim_mentions(conjunct(predicate, i), leaf))
            return true;
    return false;
}

/* An output counts too: nothing is said of its derivative, and an equation in the invariants always fixes it. */
bool hc_sim_is_input(const HcModel *model, size_t variable) {
    const HcVariable *declared = &model->variables.items[variable];
    if (declared->input || !declared->constrained)
        return declared->input;
    const HcTerm *leaf = hc_variable_term(model, variable),
                 *primed = hc_leaf(model->context, HC_OP_PRIMED, declared->name);
    bool fixed = false;
    HC_EACH (component, model->components) {
        bool everywhere = true;
        HC_EACH (location, component->locations) {
            if (hc_sim_mentions(location->rates, primed))
                return false;
            everywhere &= has_equation(location->invariant, leaf);
        }
        fixed |= everywhere;
    }
    return fixed;
}

/* The first of the group's unknowns in a term, from `from` on; their count if there is none. */
static size_t next_unknown(const Group *group, const HcTerm *term, size_t from) {
    while (from < group->unknowns.count && !hc_sim_mentions(term, group->unknowns.items[from]))
        from++;
    return from;
}

static void add_case(const Group *group, Cases *cases, size_t component, size_t index) {
    HcContext *context = group->builder->context;
    const HcLocation *location = &group->builder->model->components.items[component].locations.items[index];
    const HcTerm *whole = constraint_of(group, location), *relevant = hc_truth(context, true);
    for (size_t i = 0; i < conjunct_count(whole); i++)
        if (next_unknown(group, conjunct(whole, i), 0) < group->unknowns.count)
            relevant = hc_binary(context, HC_OP_AND, relevant, conjunct(whole, i));
    HC_EACH (known, *cases)
        if (known->constraint == relevant) {
            known->where = hc_binary(context, HC_OP_OR, known->where, at_location(context, component, index));
            return;
        }
    HC_PUSH(*cases, {at_location(context, component, index), relevant, location->span});
}

static void multiply_cases(HcContext *context, Cases *product, const Cases *factor) {
    Cases result = {0};
    HC_EACH (a, *product)
        HC_EACH (b, *factor)
            HC_PUSH(result, {factor->count > 1 ? hc_binary(context, HC_OP_AND, a->where, b->where) : a->where,
                             hc_binary(context, HC_OP_AND, a->constraint, b->constraint),
                             b->constraint->op == HC_OP_TRUE ? a->span : b->span});
    free(product->items);
    *product = result;
}

static void refuse(const Group *group, HcSpan span, const char *problem) {
    hc_error(group->builder->context, span, "cannot choose %s '%s' for a simulation: %s",
             group->inputs ? "a value of the input" : "the derivative of",
             hc_variable_name(group->builder->model, group->variables.items[0]), problem);
    group->builder->failed = true;
}

static Cases combinations(const Group *group) {
    const HcModel *model = group->builder->model;
    Cases product = {0}, own = {0};
    HC_PUSH(product, {hc_truth(model->context, true), hc_truth(model->context, true)});
    for (size_t c = 0; c < model->components.count && product.count; c++) {
        own.count = 0;
        for (size_t l = 0; l < model->components.items[c].locations.count; l++)
            add_case(group, &own, c, l);
        if (product.count * own.count > MAX_COMBINATIONS) {
            refuse(group, model->components.items[c].span, "too many combinations of locations constrain it");
            product.count = 0;
        }
        multiply_cases(model->context, &product, &own);
    }
    free(own.items);
    return product;
}

/* Adds the solution of one case to the sums in `values`. */
static void add_solution(const Group *group, const Case *one, const HcTerm **values) {
    const HcModel *model = group->builder->model;
    HcContext *context = model->context;
    const HcTerm **point = HC_NEW(const HcTerm *, group->unknowns.count), *zero = hc_integer(context, 0);
    for (size_t i = 0; i < group->unknowns.count; i++)
        point[i] =
            group->inputs ? hc_sim_middle(model, model->variables.items[group->variables.items[i]].initial) : zero;
    if (!hc_sim_solve(context, one->constraint, &group->unknowns, point))
        refuse(group, one->span, "its constraints are not linear in it, or are too many");
    for (size_t i = 0; i < group->unknowns.count; i++)
        if (point[i] != zero)
            values[i] = hc_binary(context, HC_OP_ADD, values[i],
                                  hc_apply(context, HC_OP_IF, (const HcTerm *[]){one->where, point[i], zero}, 3));
    free(point);
}

/* A script's value where it gave one: the first cell says whether, and the register after it holds the value. */
static const HcTerm *overridable(HcBuilder *builder, uint32_t variable, const HcTerm *value) {
    uint32_t value_cell;
    const HcTerm *is_given = hc_sim_new_cell(builder, &builder->program->given[variable]);
    const HcTerm *given = hc_sim_new_cell(builder, &value_cell);
    is_given = hc_binary(builder->context, HC_OP_GT, is_given, hc_integer(builder->context, 0));
    return hc_apply(builder->context, HC_OP_IF, (const HcTerm *[]){is_given, given, value}, 3);
}

static void choose_group(const Group *group, bool steerable) {
    HcBuilder *builder = group->builder;
    Cases cases = combinations(group);
    const HcTerm **values = HC_NEW(const HcTerm *, group->unknowns.count);
    for (size_t i = 0; i < group->unknowns.count; i++)
        values[i] = hc_integer(builder->context, 0);
    for (size_t i = 0; i < cases.count && !builder->failed; i++)
        add_solution(group, &cases.items[i], values);
    for (size_t i = 0; i < group->unknowns.count; i++)
        hc_map_put(&builder->chosen, group->unknowns.items[i]->id,
                   (steerable ? overridable(builder, group->variables.items[i], values[i]) : values[i])->id);
    free(values);
    free(cases.items);
}

static void join_unknowns(const Group *all, const HcTerm *predicate, uint32_t *sets) {
    for (size_t i = 0; i < conjunct_count(predicate); i++) {
        const HcTerm *part = conjunct(predicate, i);
        size_t first = next_unknown(all, part, 0);
        for (size_t other = first; other < all->unknowns.count; other = next_unknown(all, part, other + 1))
            hc_sets_join(sets, first, other);
    }
}

static void add_unknown(Group *group, uint32_t variable) {
    const HcModel *model = group->builder->model;
    HC_PUSH(group->variables, variable);
    HC_PUSH(group->unknowns, hc_leaf(model->context, group->inputs ? HC_OP_VARIABLE : HC_OP_PRIMED,
                                     model->variables.items[variable].name));
}

static void choose_all(HcBuilder *builder, bool inputs, bool steerable) {
    const HcModel *model = builder->model;
    Group all = {builder, inputs}, group = all;
    for (size_t v = 0; v < model->variables.count; v++)
        if (builder->is_input[v] ? inputs : !inputs && model->variables.items[v].constrained)
            add_unknown(&all, v);
    uint32_t *sets = hc_sets_new(all.unknowns.count);
    for (size_t c = 0; all.unknowns.count && c < model->components.count; c++)
        HC_EACH (location, model->components.items[c].locations)
            join_unknowns(&all, constraint_of(&all, location), sets);
    for (size_t root = 0; root < all.unknowns.count && !builder->failed; root++) {
        group.unknowns.count = group.variables.count = 0;
        for (size_t i = root; i < all.unknowns.count; i++)
            if (hc_sets_find(sets, i) == root)
                add_unknown(&group, all.variables.items[i]);
        if (group.unknowns.count)
            choose_group(&group, steerable);
    }
    free(sets);
    free(all.unknowns.items);
    free(all.variables.items);
    free(group.unknowns.items);
    free(group.variables.items);
}

void hc_sim_choose_free_values(HcBuilder *builder, bool steerable) {
    choose_all(builder, true, steerable);
    choose_all(builder, false, steerable);
}

const HcTerm *hc_sim_located(HcBuilder *builder, const HcTerm *predicate, size_t component, size_t location) {
    HcContext *context = builder->context;
    predicate = hc_sim_resolve(builder, predicate);
    if (!(predicate->has & HC_HAS_AT))
        return predicate;
    HcMap truths = {0};
    for (size_t l = 0; l < builder->model->components.items[component].locations.count; l++)
        hc_map_put(&truths, at_location(context, component, l)->id, hc_truth(context, l == location)->id);
    predicate = hc_substitute(context, predicate, &truths);
    hc_map_clear(&truths);
    return predicate;
}
