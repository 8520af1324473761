/* The expression compiler.
 *
 * Idea: each distinct subterm has one register for good, and a routine lists the instructions of its subterms, operands
 * first. Subterms without names are computed while compiling.
 * Invariant: a routine reads only leaves, constants and registers that it has itself written.
 * Cost: linear in the term as a graph. */
#include "instruction.h"

#include <math.h>

enum { MAX_UNROLLED_POWER = 16 };

/* In `computed_by`: a leaf or a constant, which no routine computes. */
#define GIVEN HC_NONE

static uint32_t new_register(HcCode *code, double value, uint32_t computed_by) {
    HC_PUSH(code->registers, value);
    HC_PUSH(code->computed_by, computed_by);
    return code->registers.count - 1;
}

void hc_code_init(HcCode *code, const HcModel *model) {
    *code = (HcCode){.model = model};
    for (size_t i = 0; i < model->variables.count + model->parameters.count; i++)
        new_register(code, 0, GIVEN);
}

void hc_code_clear(HcCode *code) {
    free(code->instructions.items);
    free(code->registers.items);
    free(code->computed_by.items);
    hc_map_clear(&code->register_of);
    *code = (HcCode){0};
}

static uint32_t register_for(HcCode *code, const HcTerm *term, double value, uint32_t computed_by) {
    uint32_t known = hc_map_get(&code->register_of, term->id);
    if (known == HC_NONE) {
        known = new_register(code, value, computed_by);
        hc_map_put(&code->register_of, term->id, known);
    }
    return known;
}

uint32_t hc_code_leaf(HcCode *code, const HcTerm *leaf) {
    uint32_t variable = leaf->op == HC_OP_VARIABLE ? hc_find_variable(code->model, leaf->symbol) : HC_NONE;
    uint32_t parameter = leaf->op == HC_OP_PARAMETER ? hc_find_parameter(code->model, leaf->symbol) : HC_NONE;
    if (variable != HC_NONE)
        return variable;
    return parameter != HC_NONE ? hc_code_parameter(code, parameter) : register_for(code, leaf, 0, GIVEN);
}

static uint32_t emit(HcCode *code, uint32_t op, uint32_t target, uint32_t a, uint32_t b, uint32_t c) {
    HC_PUSH(code->instructions, {op, target, a, b, c});
    return target;
}

static uint32_t compile(HcCode *code, const HcTerm *term);

static void add_summand(HcCode *code, uint32_t target, uint32_t sum, const HcTerm *summand) {
    if (summand->op != HC_OP_MUL || summand->arity != 2) {
        emit(code, HC_OP_ADD, target, sum, compile(code, summand), sum);
    } else if (hc_is_integer(summand->args[0], -1)) {
        emit(code, HC_CODE_SUBTRACT, target, sum, compile(code, summand->args[1]), sum);
    } else {
        uint32_t factor = compile(code, summand->args[0]);
        emit(code, HC_CODE_MULTIPLY_ADD, target, factor, compile(code, summand->args[1]), sum);
    }
}

static void compile_chain(HcCode *code, uint32_t target, const HcTerm *term) {
    uint32_t so_far = compile(code, term->args[0]);
    for (size_t i = 1; i < term->arity; i++, so_far = target)
        if (term->op == HC_OP_ADD)
            add_summand(code, target, so_far, term->args[i]);
        else
            emit(code, term->op, target, so_far, compile(code, term->args[i]), so_far);
    if (term->arity == 1)
        emit(code, HC_OP_MAX, target, so_far, so_far, so_far);
}

static uint32_t compile_power(HcCode *code, uint32_t target, uint32_t base, unsigned long exponent) {
    if (exponent == 1)
        return base;
    uint32_t half = compile_power(code, target, base, exponent / 2);
    emit(code, HC_CODE_SQUARE, target, half, half, half);
    return exponent % 2 ? emit(code, HC_OP_MUL, target, target, base, base) : target;
}

static bool is_small_exponent(const HcTerm *term) {
    return hc_is_number(term) && hc_number_is_integer(term->value) && mpq_cmp_si(term->value, 2, 1) >= 0 &&
           mpq_cmp_si(term->value, MAX_UNROLLED_POWER, 1) <= 0;
}

static void compile_operation(HcCode *code, uint32_t target, const HcTerm *term) {
    if (term->op == HC_OP_ADD || term->op == HC_OP_MUL || term->op == HC_OP_AND || term->op == HC_OP_OR) {
        compile_chain(code, target, term);
    } else if (term->op == HC_OP_POW && is_small_exponent(term->args[1])) {
        compile_power(code, target, compile(code, term->args[0]), mpz_get_ui(mpq_numref(term->args[1]->value)));
    } else {
        uint32_t a = compile(code, term->args[0]), b = term->arity > 1 ? compile(code, term->args[1]) : a;
        emit(code, term->op, target, a, b, term->arity > 2 ? compile(code, term->args[2]) : a);
    }
}

static uint32_t compile_leaf(HcCode *code, const HcTerm *term) {
    switch (term->op) {
    case HC_OP_NUMBER: return register_for(code, term, hc_number_to_double(term->value, HC_ROUND_NEAREST), GIVEN);
    case HC_OP_PI: return register_for(code, term, M_PI, GIVEN);
    case HC_OP_INFINITY: return register_for(code, term, INFINITY, GIVEN);
    case HC_OP_NAN:
    case HC_OP_FAULT: return register_for(code, term, NAN, GIVEN);
    case HC_OP_TRUE: return register_for(code, term, 1, GIVEN);
    case HC_OP_FALSE: return register_for(code, term, 0, GIVEN);
    default: return hc_code_leaf(code, term);
    }
}

static uint32_t compile(HcCode *code, const HcTerm *term) {
    if (term->arity == 0)
        return compile_leaf(code, term);
    uint32_t target = register_for(code, term, 0, 0);
    if (code->computed_by.items[target] == GIVEN || code->computed_by.items[target] == code->routine_count)
        return target;
    size_t first = code->instructions.count;
    compile_operation(code, target, term);
    code->computed_by.items[target] = code->routine_count;
    if (!(term->has & (HC_HAS_UNKNOWNS | HC_HAS_AT))) {
        hc_code_execute(code->instructions.items + first, code->instructions.count - first, code->registers.items);
        code->instructions.count = first;
        code->computed_by.items[target] = GIVEN;
    }
    return target;
}

HcRoutine hc_code_compile_all(HcCode *code, const HcTerm *const *terms, size_t count, uint32_t *results) {
    HcRoutine routine = {.first = code->instructions.count};
    code->routine_count++;
    for (size_t i = 0; i < count; i++)
        results[i] = compile(code, terms[i]->has & HC_HAS_PARAMETER ? hc_ground(code->model, terms[i]) : terms[i]);
    routine.count = code->instructions.count - routine.first;
    routine.result = count ? results[0] : compile(code, hc_integer(code->model->context, 0));
    return routine;
}

HcRoutine hc_code_compile(HcCode *code, const HcTerm *term) {
    uint32_t result;
    return hc_code_compile_all(code, &term, 1, &result);
}

double *hc_code_registers(const HcCode *code) {
    return hc_duplicate(code->registers.items, code->registers.count, sizeof(double));
}

double hc_code_constant(const HcModel *model, const HcTerm *term) {
    term = hc_ground(model, term);
    if (term->has & (HC_HAS_UNKNOWNS | HC_HAS_AT))
        return NAN;
    HcCode code = {.model = model};
    uint32_t result = hc_code_compile(&code, term).result;
    double value = code.registers.items[result];
    hc_code_clear(&code);
    return value;
}
