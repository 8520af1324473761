/* Turns terms into smooth functions of cells: each comparison, and each break of a piecewise operator, becomes the
 * sign of an atom. Linear comparisons are normalised first, so that `A > p` and `2 * A <= 2 * p` share one sign. */
#include "program.h"

#include "internal/normal.h"

#include <math.h>

/* Larger comparisons are not expanded to see whether they are linear. */
enum { MAX_NORMALISED_SIZE = 2000 };

const HcTerm *hc_sim_new_cell(HcBuilder *builder, uint32_t *cell) {
    char name[16];
    snprintf(name, sizeof name, "#%u", builder->cell_count++);
    const HcTerm *leaf = hc_leaf(builder->context, HC_OP_VARIABLE, hc_symbol(builder->context, name));
    *cell = hc_code_leaf(&builder->program->code, leaf);
    return leaf;
}

uint32_t hc_sim_new_flow(HcBuilder *builder, const HcTerm *leaf, uint32_t event) {
    HcSimProgram *program = builder->program;
    hc_map_put(&builder->flow_of_leaf, leaf->id, program->flows.count);
    HC_PUSH(builder->flow_leaves, leaf);
    HC_ARENA_PUSH(&program->arena, program->flows, {hc_code_leaf(&program->code, leaf), HC_NONE, 0, event});
    return program->flows.count - 1;
}

void hc_sim_depend(HcSimProgram *program, HcDependents *dependents, HcDependent dependent) {
    const HcDependent *last = dependents->count ? &dependents->items[dependents->count - 1] : NULL;
    if (dependent.kind != HC_READ_BY_NONE && (!last || last->kind != dependent.kind || last->index != dependent.index))
        HC_ARENA_PUSH(&program->arena, *dependents, dependent);
}

void hc_sim_note_reads(HcBuilder *builder, const HcTerm *term, HcDependent dependent, HcIndices *flows) {
    HcSimProgram *program = builder->program;
    HcTerms leaves = {0};
    hc_collect(term, HC_OP_VARIABLE, &leaves);
    hc_collect(term, HC_OP_AT, &leaves);
    HC_EACH (leaf, leaves) {
        uint32_t cell = hc_code_leaf(&program->code, *leaf), flow = hc_map_get(&builder->flow_of_leaf, (*leaf)->id);
        while (program->of_cell.count <= cell)
            HC_ARENA_PUSH(&program->arena, program->of_cell, {0});
        hc_sim_depend(program, &program->of_cell.items[cell], dependent);
        if ((*leaf)->op == HC_OP_AT)
            hc_map_put(&builder->at_cells, (*leaf)->symbol, cell);
        if (flow != HC_NONE)
            HC_ARENA_PUSH(&program->arena, *flows, flow);
    }
    free(leaves.items);
}

HcFormula hc_sim_formula(HcBuilder *builder, const HcTerm *term, HcDependent dependent) {
    HcFormula formula = {hc_code_compile(&builder->program->code, term)};
    hc_sim_note_reads(builder, term, dependent, &formula.flows);
    return formula;
}

bool hc_sim_mentions(const HcTerm *term, const HcTerm *leaf) {
    if (term == leaf)
        return true;
    for (size_t i = 0; (term->has & leaf->has) && i < term->arity; i++)
        if (hc_sim_mentions(term->args[i], leaf))
            return true;
    return false;
}

/* Whether operand i may have the leaf, in a term that is affine in it. */
static bool is_linear_position(const HcTerm *term, size_t i) {
    return term->op == HC_OP_ADD || term->op == HC_OP_MUL || (term->op == HC_OP_DIV && i == 0) ||
           (term->op == HC_OP_IF && i > 0);
}

/* 0 without the leaf, 1 if affine in it, and more otherwise. */
static int degree_in(const HcTerm *term, const HcTerm *leaf) {
    int degree = term == leaf;
    for (size_t i = 0; degree < 2 && (term->has & leaf->has) && i < term->arity; i++) {
        int inner = degree_in(term->args[i], leaf);
        if (inner && !is_linear_position(term, i))
            return 2;
        degree = term->op == HC_OP_MUL ? degree + inner : HC_MAX(degree, inner);
    }
    return degree;
}

bool hc_sim_split_affine(HcContext *context, const HcTerm *term, const HcTerm *leaf, const HcTerm **a,
                         const HcTerm **b) {
    int degree = degree_in(term, leaf);
    if (degree > 1)
        return false;
    HcMap zero = {0};
    hc_map_put(&zero, leaf->id, hc_integer(context, 0)->id);
    *a = degree ? hc_derivative(context, term, leaf) : hc_integer(context, 0);
    *b = hc_substitute(context, term, &zero);
    hc_map_clear(&zero);
    return !hc_sim_mentions(*a, leaf);
}

/* Picks the flow with the largest constant coefficient, which moves least when it is set onto the root. */
static void solve_atom(HcBuilder *builder, HcAtom *atom, const HcTerm *difference) {
    const HcTerm *root = NULL, *a, *b;
    double largest = 0;
    HC_EACH (flow, atom->formula.flows) {
        if (!hc_sim_split_affine(builder->context, difference, builder->flow_leaves.items[*flow], &a, &b))
            continue;
        double coefficient = hc_code_constant(builder->model, a);
        if (fabs(coefficient) > largest) {
            largest = fabs(coefficient);
            root = hc_binary(builder->context, HC_OP_DIV, hc_negate(builder->context, b), a);
            atom->solved = *flow;
            atom->direction = coefficient > 0 ? 1 : -1;
        }
    }
    if (root)
        atom->root = hc_sim_formula(builder, root, HC_UNREAD);
}

static void compile_sides(HcSimProgram *program, HcAtom *atom, const HcTerm *left, const HcTerm *right) {
    HcTerms terms = {0};
    HC_PUSH(terms, left);
    HC_PUSH(terms, right);
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; terms.items[side]->op == HC_OP_ADD && i < terms.items[side]->arity; i++) {
            const HcTerm *summand = terms.items[side]->args[i];
            HC_PUSH(terms, summand);
        }
    uint32_t *registers = HC_ARENA_NEW(&program->arena, uint32_t, terms.count);
    atom->formula.routine = hc_code_compile_all(&program->code, terms.items, terms.count, registers);
    atom->left = registers[0];
    atom->right = registers[1];
    atom->summands = (HcIndices){.items = registers + 2, .count = terms.count - 2};
    free(terms.items);
}

/* The sign of left - right, or with a NULL `right`, the floor of `left`. */
static const HcTerm *atom_value(HcBuilder *builder, const HcTerm *left, const HcTerm *right, const HcTerm *origin) {
    HcSimProgram *program = builder->program;
    HcContext *context = builder->context;
    uint32_t index = hc_tuples_add(&builder->atom_keys, HC_KEY(left->id, right ? right->id : HC_NONE));
    if (index < program->atoms.count)
        return builder->atom_values.items[index];
    HcAtom atom = {.is_floor = !right, .block = HC_NONE, .solved = HC_NONE, .origin = origin};
    const HcTerm *value = hc_sim_new_cell(builder, &atom.sign);
    hc_sim_note_reads(builder, left, (HcDependent){HC_READ_BY_ATOM, index}, &atom.formula.flows);
    if (right) {
        hc_sim_note_reads(builder, right, (HcDependent){HC_READ_BY_ATOM, index}, &atom.formula.flows);
    } else {
        right = hc_sim_new_cell(builder, &atom.right);
        value = hc_binary(context, HC_OP_ADD, right, hc_binary(context, HC_OP_MIN, value, hc_integer(context, 0)));
    }
    atom.formula.flows.count = hc_indices_unique(atom.formula.flows.items, atom.formula.flows.count);
    compile_sides(program, &atom, left, right);
    solve_atom(builder, &atom, hc_subtract(context, left, right));
    HC_ARENA_PUSH(&program->arena, program->atoms, atom);
    HC_PUSH(builder->atom_values, value);
    return value;
}

static bool is_linear(HcContext *context, const HcTerm *term) {
    HcPolynomial polynomial = {0};
    bool linear =
        term->size < MAX_NORMALISED_SIZE && !(term->has & ~HC_HAS_UNKNOWNS) && hc_linear_of(context, &polynomial, term);
    hc_polynomial_clear(&polynomial);
    return linear;
}

/* Moves what is subtracted to the other side, so that what cancels is compared, and not added up. */
static void balance(HcContext *context, const HcTerm **left, const HcTerm **right) {
    const HcTerm *sum = *left;
    if (sum->op != HC_OP_ADD)
        return;
    HcTerms kept = {0}, moved = {0};
    HC_PUSH(moved, *right);
    for (size_t i = 0; i < sum->arity; i++) {
        const HcTerm *summand = sum->args[i], *factor = summand->op == HC_OP_MUL ? summand->args[0] : summand;
        if (hc_is_number(factor) && mpq_sgn(factor->value) < 0)
            HC_PUSH(moved, hc_negate(context, summand));
        else
            HC_PUSH(kept, summand);
    }
    *left = hc_apply_all(context, HC_OP_ADD, &kept);
    *right = hc_apply_all(context, HC_OP_ADD, &moved);
}

static const HcTerm *latch(HcBuilder *builder, HcOp op, const HcTerm *a, const HcTerm *b, const HcTerm *origin) {
    HcContext *context = builder->context;
    const HcTerm *comparison = hc_binary(context, op, a, b);
    if (hc_op_is_comparison(comparison->op) && is_linear(context, hc_subtract(context, a, b)))
        comparison = hc_normal(context, comparison);
    if (!hc_op_is_comparison(comparison->op) || !(comparison->has & (HC_HAS_UNKNOWNS | HC_HAS_AT)))
        return comparison;
    const HcTerm *left = comparison->args[0], *right = comparison->args[1];
    balance(context, &left, &right);
    bool swap = left->id > right->id;
    const HcTerm *sign = atom_value(builder, swap ? right : left, swap ? left : right, origin);
    return hc_binary(context, swap ? hc_comparison_mirrored(comparison->op) : comparison->op, sign,
                     hc_integer(context, 0));
}

static const HcTerm *either(HcContext *context, const HcTerm *condition, const HcTerm *yes, const HcTerm *no) {
    return hc_apply(context, HC_OP_IF, (const HcTerm *[]){condition, yes, no}, 3);
}

static const HcTerm *lower_piecewise(HcBuilder *builder, const HcTerm *term, const HcTerm *a, const HcTerm *b) {
    HcContext *context = builder->context;
    const HcTerm *zero = hc_integer(context, 0), *one = hc_integer(context, 1);
    switch (term->op) {
    case HC_OP_ABS: return either(context, latch(builder, HC_OP_LT, a, zero, term), hc_negate(context, a), a);
    case HC_OP_MIN:
    case HC_OP_MAX: {
        HcOp op = term->op == HC_OP_MIN ? HC_OP_LT : HC_OP_GT;
        const HcTerm *nan = hc_apply(context, HC_OP_NAN, NULL, 0);
        const HcTerm *rest = either(context, latch(builder, hc_comparison_negated(op), a, b, term), b, nan);
        return either(context, latch(builder, op, a, b, term), a, rest);
    }
    case HC_OP_FLOOR: return atom_value(builder, a, NULL, term);
    case HC_OP_CEIL: return hc_negate(context, atom_value(builder, hc_negate(context, a), NULL, term));
    default: {
        const HcTerm *half = hc_binary(context, HC_OP_DIV, one, hc_integer(context, 2));
        const HcTerm *rest = either(context, latch(builder, HC_OP_LT, a, b, term), zero, half);
        return either(context, latch(builder, HC_OP_GT, a, b, term), one, rest);
    }
    }
}

static bool moves_with_time(HcBuilder *builder, const HcTerm *term) {
    HcIndices flows = {0};
    hc_sim_note_reads(builder, term, HC_UNREAD, &flows);
    return flows.count > 0;
}

static bool is_piecewise(HcOp op) {
    return op == HC_OP_ABS || op == HC_OP_MIN || op == HC_OP_MAX || op == HC_OP_FLOOR || op == HC_OP_CEIL ||
           op == HC_OP_ABOVE;
}

/* The analyses take a comparison for false where a side has no value, under `not` too; so `not` moves inwards. */
static const HcTerm *negated_inside(HcContext *context, const HcTerm *predicate) {
    if (hc_op_is_comparison(predicate->op))
        return hc_apply(context, hc_comparison_negated(predicate->op), predicate->args, 2);
    if (predicate->op != HC_OP_AND && predicate->op != HC_OP_OR)
        return hc_unary(context, HC_OP_NOT, predicate);
    HcTerms parts = {0};
    for (size_t i = 0; i < predicate->arity; i++)
        HC_PUSH(parts, negated_inside(context, predicate->args[i]));
    return hc_apply_all(context, predicate->op == HC_OP_AND ? HC_OP_OR : HC_OP_AND, &parts);
}

/* NULL when the term needs no change for that. SBML keeps the rules of IEEE 754. */
static const HcTerm *false_where_undefined(const HcBuilder *builder, const HcTerm *term) {
    HcContext *context = builder->context;
    if (builder->model->language == HC_SBML)
        return NULL;
    if (term->op == HC_OP_NE)
        return hc_binary(context, HC_OP_OR, hc_apply(context, HC_OP_LT, term->args, 2),
                         hc_apply(context, HC_OP_GT, term->args, 2));
    return term->op == HC_OP_NOT && term->args[0]->op != HC_OP_AT ? negated_inside(context, term->args[0]) : NULL;
}

static const HcTerm *lower_subterm(void *user, const HcTerm *term) {
    HcBuilder *builder = user;
    const HcTerm *plainer = false_where_undefined(builder, term);
    if (plainer && plainer != term)
        return hc_rewrite(builder->context, plainer, lower_subterm, builder);
    if (!hc_op_is_comparison(term->op) && !is_piecewise(term->op))
        return NULL;
    const HcTerm *args[2] = {hc_rewrite(builder->context, term->args[0], lower_subterm, builder)};
    args[1] = term->arity > 1 ? hc_rewrite(builder->context, term->args[1], lower_subterm, builder) : args[0];
    if (hc_op_is_comparison(term->op))
        return latch(builder, term->op, args[0], args[1], term);
    const HcTerm *plain = hc_apply(builder->context, term->op, args, term->arity);
    return plain->op == term->op && moves_with_time(builder, plain) ? lower_piecewise(builder, term, args[0], args[1])
                                                                    : plain;
}

const HcTerm *hc_sim_resolve(HcBuilder *builder, const HcTerm *term) {
    term = hc_ground(builder->model, term);
    return builder->chosen.values.count ? hc_substitute(builder->context, term, &builder->chosen) : term;
}

const HcTerm *hc_sim_lower(HcBuilder *builder, const HcTerm *term) {
    return hc_rewrite(builder->context, hc_sim_resolve(builder, term), lower_subterm, builder);
}
