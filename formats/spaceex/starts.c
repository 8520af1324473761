/* From `initially` to ranges and starts. A conjunct that bounds one name goes into that name's range and is dropped,
 * so that --set can replace it. Bounds inside a disjunction give their hull, and stay in the constraint. */
#include "formats/spaceex/reader.h"

#include "internal/decide.h"
#include "internal/normal.h"

enum { MAX_SEARCH_WORK = 50000000 };

typedef struct {
    HcModel *model;
    HcContext *context;
    HcSpan span;
    HcTerms conjuncts;   /* one that a range has absorbed is true */
    HcIndices *mentions; /* by symbol, the conjuncts */
    uint32_t *mode;
    size_t work;
} Starts;

/* Whether a term can be the end of a range: it mentions nothing but parameters that are declared already. */
static bool is_settled(const HcModel *model, const HcTerm *term) {
    HcTerms parameters = {0};
    hc_collect(term, HC_OP_PARAMETER, &parameters);
    bool settled = !(term->has & HC_HAS_VARIABLE);
    HC_EACH (parameter, parameters)
        settled &= hc_find_parameter(model, (*parameter)->symbol) != HC_NONE;
    free(parameters.items);
    return settled;
}

static HcRange comparison_bounds(const HcModel *model, const HcTerm *term, const HcTerm *leaf) {
    for (size_t side = 0; hc_op_is_comparison(term->op) && term->op != HC_OP_NE && side < 2; side++) {
        const HcTerm *end = term->args[1 - side];
        HcOp op = side ? hc_comparison_mirrored(term->op) : term->op;
        if (term->args[side] == leaf && is_settled(model, end))
            return (HcRange){op >= HC_OP_EQ ? end : NULL, op <= HC_OP_EQ ? end : NULL};
    }
    return (HcRange){0};
}

static const HcTerm *combine_ends(HcContext *context, HcOp op, const HcTerm *a, const HcTerm *b, bool hull) {
    if (!a || !b)
        return hull ? NULL : a ? a : b;
    return a == b ? a : hc_binary(context, op, a, b);
}

static HcRange combine(HcContext *context, HcRange a, HcRange b, bool hull) {
    return (HcRange){combine_ends(context, hull ? HC_OP_MIN : HC_OP_MAX, a.low, b.low, hull),
                     combine_ends(context, hull ? HC_OP_MAX : HC_OP_MIN, a.high, b.high, hull)};
}

static HcRange bounds(const HcModel *model, const HcTerm *term, const HcTerm *leaf) {
    if (term->op == HC_OP_AND || term->op == HC_OP_OR) {
        HcRange range = bounds(model, term->args[0], leaf);
        for (size_t i = 1; i < term->arity; i++)
            range = combine(model->context, range, bounds(model, term->args[i], leaf), term->op == HC_OP_OR);
        return range;
    }
    HcRange range = comparison_bounds(model, term, leaf);
    return range.low || range.high ? range : comparison_bounds(model, hc_normal(model->context, term), leaf);
}

/* With `absorb`, it drops the conjuncts that the range says in full. */
static HcRange range_of(Starts *starts, const HcTerm *leaf, bool absorb) {
    HcRange range = {0};
    HC_EACH (index, starts->mentions[leaf->symbol]) {
        const HcTerm **conjunct = &starts->conjuncts.items[*index];
        HcRange part = bounds(starts->model, *conjunct, leaf);
        HcOp op = (*conjunct)->op;
        range = combine(starts->context, range, part, false);
        if (absorb && (part.low || part.high) && (op == HC_OP_LE || op == HC_OP_EQ || op == HC_OP_GE))
            *conjunct = hc_truth(starts->context, true);
    }
    return range;
}

/* Ends that mention unknown parameters may cross for some of their values, which the constraint must then exclude. */
static void check_order(Starts *starts, HcSymbol name, HcRange range) {
    if (!range.low || !range.high || range.low == range.high)
        return;
    const HcTerm *ordered = hc_binary(starts->context, HC_OP_LE, range.low, range.high);
    const HcTerm *ground = hc_ground_normal(starts->model, ordered);
    if (ground->has & HC_HAS_UNKNOWNS)
        HC_PUSH(starts->conjuncts, ordered);
    else if (hc_constant_holds(ground) == HC_NO)
        hc_error(starts->context, starts->span, "'initially' leaves no value for '%s'",
                 hc_symbol_name(starts->context, name));
}

enum { NEEDS_POINT, NEEDS_BOTH_ENDS, NEEDS_NOTHING };

static bool try_parameter(Starts *starts, const SxGlobal *global, int need) {
    const HcTerm *leaf = hc_leaf(starts->context, HC_OP_PARAMETER, global->name);
    HcRange range = global->value ? (HcRange){global->value, global->value} : range_of(starts, leaf, false);
    if ((need < NEEDS_NOTHING && !(range.low && range.high)) || (need == NEEDS_POINT && range.low != range.high))
        return false;
    if (!global->value)
        range_of(starts, leaf, true);
    range = hc_declare_parameter(starts->model, global->name, range, global->span)->value;
    check_order(starts, global->name, range);
    return true;
}

/* Those with a value come first, so that the others can have it in their ranges. */
static void declare_parameters(Starts *starts, const SxReader *reader) {
    for (int need = NEEDS_POINT; need <= NEEDS_NOTHING; need++)
        for (bool progress = true; progress;) {
            progress = false;
            HC_EACH (global, reader->globals)
                if (global->constant && global->mentioned && !global->label &&
                    hc_find_parameter(starts->model, global->name) == HC_NONE)
                    progress |= try_parameter(starts, global, need);
        }
}

static void index_conjuncts(Starts *starts, const HcTerm *initially) {
    for (size_t i = 0; i < hc_conjunct_count(initially); i++) {
        HcTerms leaves = {0};
        HC_PUSH(starts->conjuncts, hc_conjunct(initially, i));
        hc_collect(starts->conjuncts.items[i], HC_OP_VARIABLE, &leaves);
        hc_collect(starts->conjuncts.items[i], HC_OP_PARAMETER, &leaves);
        HC_EACH (leaf, leaves)
            HC_ARENA_PUSH(&starts->context->arena, starts->mentions[(*leaf)->symbol], i);
        free(leaves.items);
    }
}

static const HcTerm *placed(Starts *starts, const HcTerm *constraint, size_t component) {
    HcContext *context = starts->context;
    const HcComponent *automaton = &starts->model->components.items[component];
    HcMap truths = {0};
    HC_EACH (location, automaton->locations)
        hc_map_put(&truths, hc_leaf(context, HC_OP_AT, location->name)->id,
                   hc_truth(context, location == &automaton->locations.items[starts->mode[component]])->id);
    starts->work += constraint->size + automaton->locations.count;
    constraint = hc_substitute(context, constraint, &truths);
    hc_map_clear(&truths);
    return constraint;
}

/* A conjunct `loc(a) == l` settles an automaton at once. By component, its location or HC_NONE. */
static uint32_t *take_fixed_locations(Starts *starts) {
    HcModel *model = starts->model;
    uint32_t *fixed = hc_alloc_none(model->components.count);
    HcMap asked = {0}, truths = {0};
    HC_EACH (conjunct, starts->conjuncts)
        if ((*conjunct)->op == HC_OP_AT)
            hc_map_put(&asked, (*conjunct)->symbol, 0);
    for (size_t i = 0; i < model->components.count; i++) {
        const HcComponent *component = &model->components.items[i];
        for (size_t j = 0; j < component->locations.count; j++)
            if (component->locations.count == 1 || hc_map_get(&asked, component->locations.items[j].name) != HC_NONE)
                fixed[i] = starts->mode[i] = j;
        for (size_t j = 0; fixed[i] != HC_NONE && j < component->locations.count; j++)
            hc_map_put(&truths, hc_leaf(model->context, HC_OP_AT, component->locations.items[j].name)->id,
                       hc_truth(model->context, j == fixed[i])->id);
    }
    HC_EACH (conjunct, starts->conjuncts)
        *conjunct = hc_substitute(model->context, *conjunct, &truths);
    hc_map_clear(&asked);
    hc_map_clear(&truths);
    return fixed;
}

/* Tries each location of each automaton that is still open. False past a limit. */
static bool add_starts(Starts *starts, const uint32_t *fixed, const HcTerm *constraint, size_t component,
                       size_t depth) {
    HcModel *model = starts->model;
    if (constraint->op == HC_OP_FALSE)
        return true;
    while (component < model->components.count && fixed[component] != HC_NONE)
        component++;
    if (model->starts.count == HC_MAX_STARTS || starts->work > MAX_SEARCH_WORK || depth > HC_MAX_STARTS)
        return false;
    if (component == model->components.count) {
        HcStart *start = hc_add_start(model);
        memcpy(start->mode, starts->mode, component * sizeof *start->mode);
        start->constraint = constraint;
        return true;
    }
    for (size_t i = 0; i < model->components.items[component].locations.count; i++) {
        starts->mode[component] = i;
        if (!add_starts(starts, fixed, placed(starts, constraint, component), component + 1, depth + 1))
            return false;
    }
    return true;
}

void hc_sx_declare_starts(SxReader *reader, const HcTerm *initially, HcSpan span) {
    HcModel *model = reader->model;
    HcContext *context = reader->context;
    Starts starts = {model, context, span, .mentions = HC_NEW(HcIndices, context->symbol_names.count),
                     .mode = HC_NEW(uint32_t, model->components.count)};
    index_conjuncts(&starts, initially);
    declare_parameters(&starts, reader);
    HC_EACH (variable, model->variables) {
        variable->initial = range_of(&starts, hc_leaf(context, HC_OP_VARIABLE, variable->name), true);
        hc_override(context, variable->name, &variable->initial);
        check_order(&starts, variable->name, variable->initial);
    }
    uint32_t *fixed = take_fixed_locations(&starts);
    if (!add_starts(&starts, fixed, hc_apply_all(context, HC_OP_AND, &starts.conjuncts), 0, 0))
        hc_error(context, span, "'initially' allows too many combinations of locations (the limit is %d); add loc()",
                 HC_MAX_STARTS);
    else if (model->starts.count == 0)
        hc_error(context, span, "'initially' holds in no location");
    free(fixed);
    free(starts.mentions);
    free(starts.mode);
}
