/* Satisfiability over the reals, by Z3.
 *
 * Idea: rational operations, abs, min, max and if translate exactly; any other function becomes a free unknown.
 * Invariant: that only adds solutions, so "no" is always sound. "Yes" needs an exact translation, or a point at
 * which the predicate is then verified. Z3's effort is capped in its own deterministic units. */
#include "internal/decide.h"
#include "internal/normal.h"

#include <z3.h>

enum { EFFORT_LIMIT = 5000000, MILLISECONDS_LIMIT = 10000, MAX_TRANSLATED_POWER = 64 };

struct HcSolver {
    Z3_context z3;
    Z3_solver linear; /* reused, since making a solver costs far more than a small query */
};

typedef struct {
    HcContext *context;
    Z3_context z3;
    HcMap index;
    HC_VEC(Z3_ast) translated; /* each holds a reference */
    HC_VEC(Z3_ast) conditions; /* the predicate, and what makes square roots what they are */
    HcTerms names;
    bool abstracted, nonlinear;
} Query;

static void solver_free(void *object) {
    HcSolver *solver = object;
    Z3_solver_dec_ref(solver->z3, solver->linear);
    Z3_del_context(solver->z3);
}

static HcSolver *solver_of(HcContext *context) {
    if (!context->solver) {
        HcSolver *solver = context->solver = HC_ARENA_NEW(&context->arena, HcSolver, 1);
        Z3_config config = Z3_mk_config();
        solver->z3 = Z3_mk_context_rc(config);
        Z3_del_config(config);
        Z3_set_error_handler(solver->z3, NULL);
        solver->linear = Z3_mk_simple_solver(solver->z3);
        Z3_solver_inc_ref(solver->z3, solver->linear);
        hc_context_defer(context, solver_free, solver);
    }
    return context->solver;
}

static Z3_ast keep(Query *query, Z3_ast ast) {
    if (!ast)
        hc_out_of_memory(); /* the terms are well sorted, so nothing else can fail */
    Z3_inc_ref(query->z3, ast);
    HC_PUSH(query->translated, ast);
    return ast;
}

static Z3_ast translate(Query *query, const HcTerm *term);

static Z3_ast unknown(Query *query, const HcTerm *term) {
    Z3_context z3 = query->z3;
    if (term->arity == 0 && (term->has & HC_HAS_UNKNOWNS))
        HC_PUSH(query->names, term);
    else
        query->abstracted = true;
    return Z3_mk_const(z3, Z3_mk_int_symbol(z3, (int)term->id),
                       hc_op_is_predicate(term->op) ? Z3_mk_bool_sort(z3) : Z3_mk_real_sort(z3));
}

static Z3_ast translate_number(Query *query, const HcTerm *term) {
    HcText text = {0};
    hc_number_print_fraction(&text, term->value);
    Z3_ast number = Z3_mk_numeral(query->z3, text.items, Z3_mk_real_sort(query->z3));
    free(text.items);
    return number;
}

static Z3_ast translate_power(Query *query, const HcTerm *term, Z3_ast base) {
    const HcTerm *exponent = term->args[1];
    if (!hc_is_number(exponent) || !hc_number_is_integer(exponent->value) ||
        mpz_cmpabs_ui(mpq_numref(exponent->value), MAX_TRANSLATED_POWER) > 0)
        return unknown(query, term);
    if (mpq_sgn(exponent->value) < 0) {
        const HcTerm *inverse =
            hc_binary(query->context, HC_OP_POW, term->args[0], hc_negate(query->context, exponent));
        return translate(query, hc_binary(query->context, HC_OP_DIV, hc_integer(query->context, 1), inverse));
    }
    Z3_ast factors[MAX_TRANSLATED_POWER];
    unsigned count = mpz_get_ui(mpq_numref(exponent->value));
    for (unsigned i = 0; i < count; i++)
        factors[i] = base;
    return Z3_mk_mul(query->z3, count, factors);
}

/* The root is an unknown r >= 0 whose square is the operand, unless that is negative. */
static Z3_ast translate_root(Query *query, const HcTerm *term, Z3_ast operand) {
    Z3_context z3 = query->z3;
    Z3_ast zero = translate(query, hc_integer(query->context, 0));
    Z3_ast root = keep(query, Z3_mk_const(z3, Z3_mk_int_symbol(z3, (int)term->id), Z3_mk_real_sort(z3)));
    Z3_ast squares = keep(query, Z3_mk_eq(z3, keep(query, Z3_mk_mul(z3, 2, (Z3_ast[]){root, root})), operand));
    HC_PUSH(query->conditions, keep(query, Z3_mk_ge(z3, root, zero)));
    HC_PUSH(query->conditions, keep(query, Z3_mk_implies(z3, keep(query, Z3_mk_ge(z3, operand, zero)), squares)));
    return root;
}

static Z3_ast translate_operation(Query *query, const HcTerm *term, Z3_ast *args) {
    Z3_context z3 = query->z3;
    switch (term->op) {
    case HC_OP_NUMBER: return translate_number(query, term);
    case HC_OP_ADD: return Z3_mk_add(z3, term->arity, args);
    case HC_OP_MUL: return Z3_mk_mul(z3, term->arity, args);
    case HC_OP_DIV: return Z3_mk_div(z3, args[0], args[1]);
    case HC_OP_POW: return translate_power(query, term, args[0]);
    case HC_OP_SQRT: return translate_root(query, term, args[0]);
    case HC_OP_ABS:
        return translate(query,
                         hc_binary(query->context, HC_OP_MAX, term->args[0], hc_negate(query->context, term->args[0])));
    case HC_OP_MIN: return Z3_mk_ite(z3, keep(query, Z3_mk_le(z3, args[0], args[1])), args[0], args[1]);
    case HC_OP_MAX: return Z3_mk_ite(z3, keep(query, Z3_mk_ge(z3, args[0], args[1])), args[0], args[1]);
    case HC_OP_IF: return Z3_mk_ite(z3, args[0], args[1], args[2]);
    case HC_OP_TRUE: return Z3_mk_true(z3);
    case HC_OP_FALSE: return Z3_mk_false(z3);
    case HC_OP_LT: return Z3_mk_lt(z3, args[0], args[1]);
    case HC_OP_LE: return Z3_mk_le(z3, args[0], args[1]);
    case HC_OP_EQ: return Z3_mk_eq(z3, args[0], args[1]);
    case HC_OP_NE: return Z3_mk_distinct(z3, 2, args);
    case HC_OP_GE: return Z3_mk_ge(z3, args[0], args[1]);
    case HC_OP_GT: return Z3_mk_gt(z3, args[0], args[1]);
    case HC_OP_NOT: return Z3_mk_not(z3, args[0]);
    case HC_OP_AND: return Z3_mk_and(z3, term->arity, args);
    case HC_OP_OR: return Z3_mk_or(z3, term->arity, args);
    default: return unknown(query, term);
    }
}

static bool is_nonlinear(const HcTerm *term) {
    if (term->op == HC_OP_MUL)
        return term->arity > 2 || !hc_is_number(term->args[0]);
    return term->op == HC_OP_POW || term->op == HC_OP_SQRT || (term->op == HC_OP_DIV && !hc_is_number(term->args[1]));
}

static Z3_ast translate(Query *query, const HcTerm *term) {
    uint32_t known = hc_map_get(&query->index, term->id);
    if (known != HC_NONE)
        return query->translated.items[known];
    Z3_ast *args = HC_NEW(Z3_ast, term->arity + 2);
    for (size_t i = 0; i < term->arity; i++)
        args[i] = translate(query, term->args[i]);
    query->nonlinear |= is_nonlinear(term);
    Z3_ast ast = keep(query, translate_operation(query, term, args));
    free(args);
    if (hc_op_is_comparison(term->op))
        ast = keep(query,
                   Z3_mk_and(query->z3, 2, (Z3_ast[]){ast, translate(query, hc_definedness(query->context, term))}));
    hc_map_put(&query->index, term->id, query->translated.count - 1);
    return ast;
}

static void set_limits(const Query *query, Z3_solver solver) {
    Z3_context z3 = query->z3;
    double left = query->context->deadline > 0 ? 1000 * (query->context->deadline - hc_clock()) : MILLISECONDS_LIMIT;
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "rlimit"), EFFORT_LIMIT);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ctrl_c"), false);
    if (query->nonlinear) /* algebraic numbers cost time that the effort limit does not count */
        Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "timeout"),
                           (unsigned)HC_MAX(1, HC_MIN(left, MILLISECONDS_LIMIT)));
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
}

/* False when a value is irrational or too large for a term. */
static bool read_point(Query *query, Z3_solver solver, HcMap *point) {
    Z3_context z3 = query->z3;
    Z3_model model = Z3_solver_get_model(z3, solver);
    if (!model)
        return false;
    Z3_model_inc_ref(z3, model);
    mpq_t number;
    mpq_init(number);
    bool rational = true;
    for (size_t i = 0; rational && i < query->names.count; i++) {
        Z3_ast value = NULL;
        rational = Z3_model_eval(z3, model, translate(query, query->names.items[i]), true, &value) &&
                   !Z3_is_algebraic_number(z3, keep(query, value)) && Z3_is_numeral_ast(z3, value) &&
                   mpq_set_str(number, Z3_get_numeral_string(z3, value), 10) == 0 && hc_number_fits(number);
        if (rational)
            hc_map_put(point, query->names.items[i]->id, hc_number(query->context, number)->id);
    }
    mpq_clear(number);
    Z3_model_dec_ref(z3, model);
    return rational;
}

static HcStatus confirm(Query *query, Z3_solver solver, const HcTerm *predicate, HcMap *point) {
    if (!point && !query->abstracted)
        return HC_YES;
    HcMap own = {0}, *values = point ? point : &own;
    bool good = read_point(query, solver, values) &&
                (!query->abstracted || hc_constant_holds(hc_substitute(query->context, predicate, values)) == HC_YES);
    hc_map_clear(&own);
    return good ? HC_YES : HC_UNKNOWN;
}

static HcStatus ask(Query *query, const HcTerm *predicate, HcMap *point) {
    Z3_context z3 = query->z3;
    HC_PUSH(query->conditions, translate(query, predicate));
    Z3_solver solver = query->nonlinear ? Z3_mk_solver_for_logic(z3, Z3_mk_string_symbol(z3, "QF_NRA"))
                                        : query->context->solver->linear;
    Z3_solver_inc_ref(z3, solver);
    set_limits(query, solver);
    if (!query->nonlinear)
        Z3_solver_push(z3, solver);
    HC_EACH (condition, query->conditions)
        Z3_solver_assert(z3, solver, *condition);
    Z3_lbool answer = Z3_solver_check(z3, solver);
    HcStatus status = answer == Z3_L_TRUE    ? confirm(query, solver, predicate, point)
                      : answer == Z3_L_FALSE ? HC_NO
                                             : HC_UNKNOWN;
    if (!query->nonlinear)
        Z3_solver_pop(z3, solver, 1);
    Z3_solver_dec_ref(z3, solver);
    return status;
}

HcStatus hc_satisfiable(HcContext *context, const HcTerm *predicate, HcMap *point) {
    if (!(predicate->has & (HC_HAS_UNKNOWNS | HC_HAS_AT)) && hc_constant_holds(predicate) != HC_UNKNOWN)
        return hc_constant_holds(predicate);
    if (predicate->op == HC_OP_FAULT || hc_should_stop(context))
        return HC_UNKNOWN;
    Query query = {.context = context, .z3 = solver_of(context)->z3};
    HcStatus status = ask(&query, predicate, point);
    HC_EACH (ast, query.translated)
        Z3_dec_ref(query.z3, *ast);
    hc_map_clear(&query.index);
    free(query.translated.items);
    free(query.conditions.items);
    free(query.names.items);
    return status;
}
