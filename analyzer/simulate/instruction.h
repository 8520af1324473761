/* The operations of compiled code that terms do not have. Sums, products and junctions have two operands there. */
#ifndef HC_INSTRUCTION_H
#define HC_INSTRUCTION_H

#include "internal/code.h"

enum {
    HC_CODE_SUBTRACT = HC_OP_AT + 1,
    HC_CODE_MULTIPLY_ADD, /* a * b + c, rounded twice */
    HC_CODE_SQUARE,
};

double hc_code_operate(uint32_t op, double a, double b, double c);

#endif
