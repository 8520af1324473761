/* Terms compiled to straight-line code over an array of doubles, the *registers*.
 *
 * Register v holds variable v, and hc_code_parameter() names that of a parameter whose value is not known. A predicate
 * gives 1 or 0. Compiling uses the context. Running only reads the code, so each thread needs just its own registers.
 */
#ifndef HC_CODE_H
#define HC_CODE_H

#include "internal/model.h"

typedef struct {
    uint32_t op; /* an HcOp, or one of the few in analyzer/simulate/instruction.h */
    uint32_t target, a, b, c;
} HcInstruction;

typedef struct {
    uint32_t first, count; /* of its instructions */
    uint32_t result;       /* the register that holds its value afterwards */
} HcRoutine;

typedef struct {
    const HcModel *model;
    HC_VEC(HcInstruction) instructions;
    HC_VEC(double) registers; /* as they start: constants are in place, and all else is 0 */
    HcMap register_of;        /* by term id */
    HcIndices computed_by;    /* by register: the number of the last routine that computes it */
    uint32_t routine_count;
} HcCode;

void hc_code_init(HcCode *code, const HcModel *model);
void hc_code_clear(HcCode *code);

/* The register of a name or an at(), which the caller fills before a run. */
uint32_t hc_code_leaf(HcCode *code, const HcTerm *leaf);
static inline uint32_t hc_code_parameter(const HcCode *code, size_t parameter) {
    return code->model->variables.count + parameter;
}

/* Known parameters are put in. A fault is NaN, and above() is 1/2 on its threshold. */
HcRoutine hc_code_compile(HcCode *code, const HcTerm *term);
/* One routine that computes shared subterms once, and leaves term i in register `results[i]`. */
HcRoutine hc_code_compile_all(HcCode *code, const HcTerm *const *terms, size_t count, uint32_t *results);

/* Fresh registers, for free(). Take them after the last compilation. */
double *hc_code_registers(const HcCode *code);
void hc_code_execute(const HcInstruction *instructions, size_t count, double *registers);
static inline double hc_code_run(const HcCode *code, HcRoutine routine, double *registers) {
    if (routine.count)
        hc_code_execute(code->instructions.items + routine.first, routine.count, registers);
    return registers[routine.result];
}

/* The value of a term without variables or unknown parameters; NaN if it has some. */
double hc_code_constant(const HcModel *model, const HcTerm *term);

#endif
