/* Linear ranking functions, found exactly.
 *
 * Idea: look for f = c·x + a constant for each component's location, which no rule raises, and which one rule lowers
 * by 1 or more while it is bounded below. That rule fires finitely often; dropping it and going on makes the ranking
 * lexicographic. In a refined group, c depends on the control location. By Farkas' lemma a linear function is
 * non-negative on a polyhedron just when it is a non-negative combination of the constraints, so the coefficients are
 * the solution of a linear program.
 * Invariant: a product of names, or any other function, is taken for one more free name, which only adds states.
 * Cost: one linear program for each rule, at worst. */
#include "prover.h"

enum { MAX_PIECES = 32, MAX_PROGRAM_SIZE = 100000 };

/* Any number would be sound. */
static const long lowest_floor = -1000000000000;

typedef struct {
    HcWbProver *prover;
    HcTerms names;   /* what f may mention */
    HcTerms floored; /* variables, or their negatives, that are bounded below on every run */
    HcTuples roles;
    HcTerms unknowns;
    uint32_t multipliers;
    HcTerms constraints;
} Program;

enum { COEFFICIENT, OFFSET, MULTIPLIER };

/* A sum of known terms with unknown factors: for each product of names, the summands of its coefficient. */
typedef struct {
    HcMap index;
    HC_VEC(HcTerms) summands;
} Form;

static const HcTerm *unknown(Program *program, uint32_t role, uint32_t place, uint32_t index) {
    HcContext *context = program->prover->context;
    uint32_t id = hc_tuples_add(&program->roles, HC_KEY(role, place, index));
    if (id == program->unknowns.count) {
        HcSymbol name = hc_symbol(context, hc_arena_format(&program->prover->arena, "#%u", id));
        HC_WB_PUSH(program->prover, program->unknowns, hc_leaf(context, HC_OP_PARAMETER, name));
    }
    return program->unknowns.items[id];
}

static void add_summand(Program *program, Form *form, const HcTerm *product, const HcTerm *summand) {
    if (hc_map_get(&form->index, product->id) == HC_NONE) {
        hc_map_put(&form->index, product->id, form->summands.count);
        HC_WB_PUSH(program->prover, form->summands, {0});
    }
    HC_WB_PUSH(program->prover, form->summands.items[hc_map_get(&form->index, product->id)], summand);
}

static void add_multiple(Program *program, Form *form, const HcTerm *factor, const HcTerm *term) {
    HcContext *context = program->prover->context;
    HcPolynomial polynomial = {0};
    if (term->op == HC_OP_FAULT)
        HC_PUSH(program->constraints, hc_binary(context, HC_OP_EQ, factor, hc_integer(context, 0)));
    else if (!hc_polynomial_of(context, &polynomial, term))
        add_summand(program, form, term, factor);
    HC_EACH (monomial, polynomial)
        add_summand(program, form, monomial->product,
                    hc_binary(context, HC_OP_MUL, hc_number(context, monomial->coefficient), factor));
    hc_polynomial_clear(&polynomial);
}

static void subtract_constraints(Program *program, Form *form, const HcTerm *piece) {
    HcContext *context = program->prover->context;
    for (size_t i = 0; i < (piece->op == HC_OP_AND ? piece->arity : 1); i++) {
        const HcTerm *comparison = piece->op == HC_OP_AND ? piece->args[i] : piece;
        if (!hc_op_is_comparison(comparison->op) || comparison->op == HC_OP_NE)
            continue;
        const HcTerm *multiplier = unknown(program, MULTIPLIER, 0, program->multipliers++);
        if (comparison->op != HC_OP_EQ)
            HC_PUSH(program->constraints, hc_binary(context, HC_OP_GE, multiplier, hc_integer(context, 0)));
        add_multiple(program, form, hc_negate(context, multiplier), hc_wb_slack(context, comparison));
    }
}

/* Requires the form to be non-negative on the piece, or just bounded below, and releases it. */
static void require(Program *program, Form *form, const HcTerm *piece, bool just_bounded) {
    HcContext *context = program->prover->context;
    subtract_constraints(program, form, piece);
    for (size_t i = 0; i < form->summands.count; i++) {
        bool constant = hc_map_key(&form->index, i) == hc_integer(context, 1)->id;
        const HcTerm *sum = hc_apply(context, HC_OP_ADD, form->summands.items[i].items, form->summands.items[i].count);
        if (!constant || !just_bounded)
            HC_PUSH(program->constraints,
                    hc_binary(context, constant ? HC_OP_GE : HC_OP_EQ, sum, hc_integer(context, 0)));
    }
    hc_map_clear(&form->index);
}

static void require_fall(Program *program, const HcWbRule *rule, const HcTerm *piece, long amount) {
    HcContext *context = program->prover->context;
    const HcWbMove *control = hc_wb_move_of(rule, HC_WB_CONTROL);
    uint32_t source = control ? control->source : 0, target = control ? control->target : 0;
    const HcTerm *one = hc_integer(context, 1);
    Form form = {0};
    HC_EACH (name, program->names) {
        const HcTerm *next = hc_wb_after(program->prover, rule, *name);
        if (next == *name && source == target)
            continue;
        add_multiple(program, &form, unknown(program, COEFFICIENT, source, (*name)->id), *name);
        add_multiple(program, &form, hc_negate(context, unknown(program, COEFFICIENT, target, (*name)->id)), next);
    }
    HC_EACH (move, rule->moves) {
        add_summand(program, &form, one, unknown(program, OFFSET, move->component, move->source));
        add_summand(program, &form, one, hc_negate(context, unknown(program, OFFSET, move->component, move->target)));
    }
    add_summand(program, &form, one, hc_integer(context, -amount));
    require(program, &form, piece, false);
}

static void require_bound(Program *program, const HcWbRule *rule, const HcTerm *piece) {
    HcContext *context = program->prover->context;
    const HcWbMove *control = hc_wb_move_of(rule, HC_WB_CONTROL);
    Form form = {0};
    HC_EACH (name, program->names)
        add_multiple(program, &form, unknown(program, COEFFICIENT, control ? control->source : 0, (*name)->id), *name);
    HC_EACH (term, program->floored) {
        const HcTerm *multiplier = unknown(program, MULTIPLIER, 0, program->multipliers++);
        HC_PUSH(program->constraints, hc_binary(context, HC_OP_GE, multiplier, hc_integer(context, 0)));
        add_multiple(program, &form, hc_negate(context, multiplier), *term);
    }
    require(program, &form, piece, true);
}

/* That the rule does not raise f; or, if `ranked`, that it lowers f while f is bounded. */
static const HcTerm *rule_constraints(Program *program, const HcWbRule *rule, bool ranked) {
    HcContext *context = program->prover->context;
    HcTerms pieces = {0};
    if (!hc_disjuncts(context, rule->guard, MAX_PIECES, &pieces)) {
        pieces.count = 0;
        HC_PUSH(pieces, hc_normal(context, rule->guard)); /* its convex conjuncts */
    }
    HC_EACH (piece, pieces) {
        if (hc_wb_solve(program->prover, *piece, NULL) == HC_NO)
            continue;
        require_fall(program, rule, *piece, ranked);
        if (ranked)
            require_bound(program, rule, *piece);
    }
    free(pieces.items);
    program->prover->effort -= program->names.count;
    return hc_apply_all(context, HC_OP_AND, &program->constraints);
}

static HcTerms names_of(HcWbProver *prover, const HcWbRules *group) {
    HcTerms names = {0};
    HC_EACH (rule, *group)
        hc_collect(rule->guard, HC_OP_PARAMETER, &names);
    HcIndices variables = hc_wb_group_variables(prover, group);
    HC_EACH (variable, variables)
        HC_PUSH(names, hc_variable_term(prover->model, *variable));
    return names;
}

/* Whether each reset either does not lower the term or leaves it above a fixed number, as with a counter. */
static bool has_floor(HcWbProver *prover, const HcWbRules *group, const HcIndices *writers, const HcTerm *term) {
    HcContext *context = prover->context;
    HC_EACH (writer, *writers) {
        const HcWbRule *rule = &group->items[*writer];
        const HcTerm *next = hc_wb_after(prover, rule, term);
        if (!hc_wb_implies(prover, rule->guard,
                           hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_GE, next, term),
                                     hc_binary(context, HC_OP_GE, next, hc_integer(context, lowest_floor)))))
            return false;
    }
    return true;
}

/* False when the group changes no variable, so that there is nothing to rank. */
static bool find_floors(Program *program, const HcWbRules *group) {
    HcWbProver *prover = program->prover;
    HcWbIndex writers = hc_wb_index_writers(prover, group);
    bool written = false;
    for (size_t i = 0; i < writers.lists.count; i++) {
        uint32_t variable = hc_map_key(&writers.list_of, i);
        for (int side = 0; side < 2 && variable < prover->model->variables.count; side++) {
            const HcTerm *name = hc_variable_term(prover->model, variable),
                         *term = side ? hc_negate(prover->context, name) : name;
            if (has_floor(prover, group, &writers.lists.items[i], term))
                HC_WB_PUSH(prover, program->floored, term);
            written = true;
        }
    }
    hc_map_clear(&writers.list_of);
    return written;
}

bool hc_wb_drop_ranked(HcWbProver *prover, HcWbRules *group) {
    HcContext *context = prover->context;
    Program program = {.prover = prover};
    if (!find_floors(&program, group))
        return false;
    program.names = names_of(prover, group);
    HcTerms parts = {0};
    for (size_t i = 0; i < group->count; i++)
        HC_PUSH(parts, hc_wb_exhausted(prover) ? hc_truth(context, false)
                                               : rule_constraints(&program, &group->items[i], false));
    const HcTerm *none_rises = hc_apply_all(context, HC_OP_AND, &parts);
    bool changed = false;
    for (size_t i = 0; !changed && none_rises->size <= MAX_PROGRAM_SIZE && i < group->count; i++) {
        if (hc_wb_exhausted(prover))
            break;
        const HcTerm *falls = rule_constraints(&program, &group->items[i], true);
        changed = hc_wb_solve(prover, hc_binary(context, HC_OP_AND, none_rises, falls), NULL) == HC_YES;
        if (changed)
            group->items[i].guard = hc_truth(context, false);
    }
    free(program.names.items);
    hc_tuples_clear(&program.roles);
    return changed;
}
