/* The solutions of a polynomial system as real algebraic numbers, by Z3.
 *
 * Idea: ask for a solution, exclude it, and ask again. When they keep coming, a quantified question settles whether
 * an output fills an interval; if none does, the outputs take finitely many values, and those are excluded instead. */
#include "parts.h"

#include "internal/normal.h"

#include <z3.h>

enum { FEW_SOLUTIONS = 3, MAX_SOLUTIONS = 256, MILLISECONDS_LIMIT = 10000, ISOLATION_DIGITS = 20 };

typedef HC_VEC(Z3_ast) Asts;

typedef struct {
    HcContext *context;
    const HcPwlSystem *system;
    Z3_context z3;
    Asts found; /* the outputs of each point, one after the other */
    HcPwlSolutions solutions;
} Solving;

static Z3_ast translate(const Solving *solving, const HcTerm *term);

static Z3_ast numeral(const Solving *solving, const HcTerm *term) {
    HcText text = {0};
    hc_number_print_fraction(&text, term->value);
    Z3_ast number = Z3_mk_numeral(solving->z3, text.items, Z3_mk_real_sort(solving->z3));
    free(text.items);
    return number;
}

static Z3_ast combine(const Solving *solving, const HcTerm *term, Z3_ast *args) {
    Z3_context z3 = solving->z3;
    Z3_ast power = args[0];
    switch (term->op) {
    case HC_OP_NUMBER: return numeral(solving, term);
    case HC_OP_ADD: return Z3_mk_add(z3, term->arity, args);
    case HC_OP_MUL: return Z3_mk_mul(z3, term->arity, args);
    case HC_OP_DIV: return Z3_mk_div(z3, args[0], args[1]);
    case HC_OP_POW:
        for (long n = 1; mpq_cmp_si(term->args[1]->value, n, 1) > 0; n++)
            power = Z3_mk_mul(z3, 2, (Z3_ast[]){power, args[0]});
        return power;
    case HC_OP_TRUE: return Z3_mk_true(z3);
    case HC_OP_LT: return Z3_mk_lt(z3, args[0], args[1]);
    case HC_OP_LE: return Z3_mk_le(z3, args[0], args[1]);
    case HC_OP_EQ: return Z3_mk_eq(z3, args[0], args[1]);
    case HC_OP_GE: return Z3_mk_ge(z3, args[0], args[1]);
    case HC_OP_GT: return Z3_mk_gt(z3, args[0], args[1]);
    case HC_OP_AND: return Z3_mk_and(z3, term->arity, args);
    default: return Z3_mk_const(z3, Z3_mk_int_symbol(z3, (int)term->id), Z3_mk_real_sort(z3));
    }
}

static Z3_ast translate(const Solving *solving, const HcTerm *term) {
    Z3_ast *args = HC_NEW(Z3_ast, term->arity + 2);
    for (size_t i = 0; i < term->arity; i++)
        args[i] = translate(solving, term->args[i]);
    Z3_ast ast = combine(solving, term, args);
    free(args);
    return ast;
}

static Z3_solver solver_for(const Solving *solving, const char *tactic_name) {
    Z3_context z3 = solving->z3;
    double left =
        solving->context->deadline > 0 ? 1000 * (solving->context->deadline - hc_clock()) : MILLISECONDS_LIMIT;
    Z3_tactic tactic = Z3_mk_tactic(z3, tactic_name);
    Z3_tactic_inc_ref(z3, tactic);
    Z3_solver solver = Z3_mk_solver_from_tactic(z3, tactic);
    Z3_solver_inc_ref(z3, solver);
    Z3_tactic_dec_ref(z3, tactic);
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ctrl_c"), false);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "timeout"),
                       (unsigned)HC_MAX(1, HC_MIN(left, MILLISECONDS_LIMIT)));
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
    return solver;
}

/* output == value, without a division. */
static Z3_ast takes(const Solving *solving, const HcTerm *output, Z3_ast value) {
    if (output->op != HC_OP_DIV)
        return Z3_mk_eq(solving->z3, translate(solving, output), value);
    return Z3_mk_eq(solving->z3, translate(solving, output->args[0]),
                    Z3_mk_mul(solving->z3, 2, (Z3_ast[]){translate(solving, output->args[1]), value}));
}

/* Whether there are a < b such that the output takes every value between them. */
static Z3_lbool fills_an_interval(const Solving *solving, const HcTerm *output) {
    Z3_context z3 = solving->z3;
    Z3_ast a = Z3_mk_fresh_const(z3, "a", Z3_mk_real_sort(z3)), b = Z3_mk_fresh_const(z3, "b", Z3_mk_real_sort(z3));
    Z3_ast c = Z3_mk_fresh_const(z3, "c", Z3_mk_real_sort(z3));
    HC_VEC(Z3_app) unknowns = {0};
    HC_EACH (unknown, solving->system->unknowns)
        HC_PUSH(unknowns, Z3_to_app(z3, translate(solving, *unknown)));
    Z3_ast body =
        Z3_mk_and(z3, 2, (Z3_ast[]){translate(solving, solving->system->predicate), takes(solving, output, c)});
    Z3_ast between = Z3_mk_and(z3, 2, (Z3_ast[]){Z3_mk_lt(z3, a, c), Z3_mk_lt(z3, c, b)});
    body = Z3_mk_implies(z3, between, Z3_mk_exists_const(z3, 0, unknowns.count, unknowns.items, 0, NULL, body));
    Z3_solver solver = solver_for(solving, "nlqsat");
    Z3_solver_assert(z3, solver, Z3_mk_lt(z3, a, b));
    Z3_solver_assert(z3, solver, Z3_mk_forall_const(z3, 0, 1, (Z3_app[]){Z3_to_app(z3, c)}, 0, NULL, body));
    Z3_lbool answer = Z3_solver_check(z3, solver);
    Z3_solver_dec_ref(z3, solver);
    free(unknowns.items);
    return answer;
}

static const HcTerm *rational(const Solving *solving, Z3_ast ast) {
    mpq_t value;
    mpq_init(value);
    mpq_set_str(value, Z3_get_numeral_string(solving->z3, ast), 10);
    const HcTerm *term = hc_number(solving->context, value);
    mpq_clear(value);
    return term;
}

static HcPwlNumber exactly(const HcTerm *term) {
    return (HcPwlNumber){term, .value = hc_is_number(term) ? hc_number_to_double(term->value, HC_ROUND_NEAREST) : 0};
}

static HcPwlNumber read_number(const Solving *solving, Z3_ast ast, const HcTerm *name) {
    Z3_context z3 = solving->z3;
    HcContext *context = solving->context;
    if (!Z3_is_algebraic_number(z3, ast))
        return exactly(rational(solving, ast));
    HcPwlNumber number = {.low = rational(solving, Z3_get_algebraic_number_lower(z3, ast, ISOLATION_DIGITS)),
                          .high = rational(solving, Z3_get_algebraic_number_upper(z3, ast, ISOLATION_DIGITS)),
                          .polynomial = hc_integer(context, 0)};
    Z3_ast_vector coefficients = Z3_algebraic_get_poly(z3, ast);
    Z3_ast_vector_inc_ref(z3, coefficients);
    for (unsigned i = Z3_ast_vector_size(z3, coefficients); i-- > 0;)
        number.polynomial = hc_binary(context, HC_OP_ADD, hc_binary(context, HC_OP_MUL, number.polynomial, name),
                                      rational(solving, Z3_ast_vector_get(z3, coefficients, i)));
    Z3_ast_vector_dec_ref(z3, coefficients);
    number.polynomial = hc_normal(context, number.polynomial);
    number.value = exactly(number.low).value;
    return number;
}

/* Evaluates the terms in the model, and excludes those values from the solver's further answers. */
static bool evaluate(const Solving *solving, Z3_model model, const HcTerms *terms, Asts *values, Z3_solver exclude) {
    Asts equalities = {0};
    bool good = true;
    for (size_t i = 0; i < terms->count && good; i++) {
        Z3_ast value = NULL;
        good = Z3_model_eval(solving->z3, model, translate(solving, terms->items[i]), true, &value) &&
               Z3_algebraic_is_value(solving->z3, value);
        HC_PUSH(*values, value);
        if (good && exclude)
            HC_PUSH(equalities, takes(solving, terms->items[i], value));
    }
    if (good && exclude)
        Z3_solver_assert(solving->z3, exclude,
                         Z3_mk_not(solving->z3, Z3_mk_and(solving->z3, equalities.count, equalities.items)));
    free(equalities.items);
    return good;
}

static bool is_known(const Solving *solving, const Asts *point) {
    for (size_t at = 0; at < solving->found.count; at += point->count) {
        size_t same = 0;
        while (same < point->count && Z3_algebraic_eq(solving->z3, solving->found.items[at + same], point->items[same]))
            same++;
        if (same == point->count)
            return true;
    }
    return false;
}

static bool add_point(Solving *solving, const Asts *point) {
    HcPwlNumber *numbers = HC_ARENA_NEW(&solving->context->arena, HcPwlNumber, point->count);
    for (size_t i = 0; i < point->count; i++) {
        numbers[i] = read_number(solving, point->items[i], solving->system->names.items[i]);
        if ((numbers[i].rational ? numbers[i].rational : numbers[i].polynomial)->op == HC_OP_FAULT)
            return false;
    }
    HC_EACH (value, *point)
        HC_PUSH(solving->found, *value);
    HC_ARENA_PUSH(&solving->context->arena, solving->solutions.points, numbers);
    return true;
}

static bool take_solution(Solving *solving, Z3_solver solver, bool by_outputs) {
    Z3_model model = Z3_solver_get_model(solving->z3, solver);
    if (!model)
        return false;
    Z3_model_inc_ref(solving->z3, model);
    Asts unknowns = {0}, point = {0};
    bool good = evaluate(solving, model, &solving->system->unknowns, &unknowns, solver) &&
                evaluate(solving, model, &solving->system->outputs, &point, by_outputs ? solver : NULL) &&
                (is_known(solving, &point) || add_point(solving, &point));
    Z3_model_dec_ref(solving->z3, model);
    free(unknowns.items);
    free(point.items);
    return good;
}

static bool is_linear(const HcTerm *term) {
    bool linear = term->op != HC_OP_POW && term->op != HC_OP_DIV &&
                  (term->op != HC_OP_MUL || (term->arity == 2 && hc_is_number(term->args[0])));
    for (size_t i = 0; i < term->arity; i++)
        linear &= is_linear(term->args[i]);
    return linear;
}

/* Given several points. A linear system has a convex set of solutions, on which the outputs are continuous. */
static bool is_infinite(const Solving *solving) {
    if (is_linear(solving->system->predicate))
        return true;
    HC_EACH (output, solving->system->outputs)
        if (!hc_is_number(*output) && fills_an_interval(solving, *output) == Z3_L_TRUE)
            return true;
    return false;
}

static void enumerate(Solving *solving) {
    HcPwlSolutions *solutions = &solving->solutions;
    Z3_solver solver = solver_for(solving, "qfnra-nlsat");
    Z3_solver_assert(solving->z3, solver, translate(solving, solving->system->predicate));
    for (size_t round = 1; round <= MAX_SOLUTIONS && !hc_should_stop(solving->context); round++) {
        Z3_lbool answer = Z3_solver_check(solving->z3, solver);
        solutions->decided = answer == Z3_L_FALSE;
        size_t known = solutions->points.count;
        if (answer != Z3_L_TRUE || !take_solution(solving, solver, round >= FEW_SOLUTIONS))
            break;
        if (known < FEW_SOLUTIONS && solutions->points.count == FEW_SOLUTIONS && is_infinite(solving)) {
            solutions->infinite = solutions->decided = true;
            solutions->points.count = 1;
            break;
        }
    }
    Z3_solver_dec_ref(solving->z3, solver);
}

static HcPwlSolutions rational_solution(HcContext *context, const HcPwlSystem *system) {
    HcPwlSolutions solutions = {.decided = true};
    HcPwlNumber *numbers = HC_ARENA_NEW(&context->arena, HcPwlNumber, system->outputs.count);
    for (size_t i = 0; i < system->outputs.count; i++)
        numbers[i] = exactly(system->outputs.items[i]);
    HC_ARENA_PUSH(&context->arena, solutions.points, numbers);
    return solutions;
}

HcPwlSolutions hc_pwl_solve(HcContext *context, const HcPwlSystem *system) {
    bool too_large = system->predicate->op == HC_OP_FAULT;
    HC_EACH (output, system->outputs)
        too_large |= (*output)->op == HC_OP_FAULT;
    if (too_large)
        return (HcPwlSolutions){0};
    if (system->unknowns.count == 0)
        return rational_solution(context, system);
    Z3_config config = Z3_mk_config();
    Solving solving = {context, system, Z3_mk_context(config)};
    Z3_del_config(config);
    Z3_set_error_handler(solving.z3, NULL);
    enumerate(&solving);
    Z3_del_context(solving.z3);
    free(solving.found.items);
    return solving.solutions;
}
