/* Runs compiled code on doubles. */
#include "instruction.h"

#include <math.h>

static double factorial(double x) {
    double value = tgamma(x + 1);
    return x == floor(x) ? round(value) : value;
}

/* Unlike fmin and fmax, these pass a NaN on. */
static double least(double a, double b) {
    return a < b || isnan(a) ? a : b;
}

static double greatest(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

static inline __attribute__((always_inline)) double operate(uint32_t op, double a, double b, double c) {
    switch (op) {
    case HC_OP_ADD: return a + b;
    case HC_CODE_SUBTRACT: return a - b;
    case HC_OP_MUL: return a * b;
    case HC_CODE_MULTIPLY_ADD: return a * b + c;
    case HC_CODE_SQUARE: return a * a;
    case HC_OP_DIV: return a / b;
    case HC_OP_POW: return pow(a, b);
    case HC_OP_EXP: return exp(a);
    case HC_OP_LOG: return log(a);
    case HC_OP_SQRT: return sqrt(a);
    case HC_OP_SIN: return sin(a);
    case HC_OP_COS: return cos(a);
    case HC_OP_TAN: return tan(a);
    case HC_OP_ABS: return fabs(a);
    case HC_OP_MIN: return least(a, b);
    case HC_OP_MAX: return greatest(a, b);
    case HC_OP_ASIN: return asin(a);
    case HC_OP_ACOS: return acos(a);
    case HC_OP_ATAN: return atan(a);
    case HC_OP_SINH: return sinh(a);
    case HC_OP_COSH: return cosh(a);
    case HC_OP_TANH: return tanh(a);
    case HC_OP_FLOOR: return floor(a);
    case HC_OP_CEIL: return ceil(a);
    case HC_OP_FACTORIAL: return factorial(a);
    case HC_OP_IF: return a != 0 ? b : c;
    case HC_OP_ABOVE: return a == b ? 0.5 : a > b;
    case HC_OP_LT: return a < b;
    case HC_OP_LE: return a <= b;
    case HC_OP_EQ: return a == b;
    case HC_OP_NE: return a != b;
    case HC_OP_GE: return a >= b;
    case HC_OP_GT: return a > b;
    case HC_OP_NOT: return a == 0;
    case HC_OP_AND: return a != 0 && b != 0;
    case HC_OP_OR: return a != 0 || b != 0;
    default: return NAN;
    }
}

double hc_code_operate(uint32_t op, double a, double b, double c) {
    return operate(op, a, b, c);
}

void hc_code_execute(const HcInstruction *instructions, size_t count, double *registers) {
    for (const HcInstruction *at = instructions; at < instructions + count; at++) {
        double a = registers[at->a], b = registers[at->b];
        if (at->op == HC_OP_MUL) /* the commonest, spared the indirect jump */
            registers[at->target] = a * b;
        else
            registers[at->target] = operate(at->op, a, b, registers[at->c]);
    }
}
