/* A model and a query, compiled one mode at a time for the flowpipe methods.
 *
 * The slots of a box are the variables, the unknown parameters and time, which are the *rows* of a set, and then
 * the primed variables. Inputs and primed variables are *loose*: only boxes hold their values. */
#ifndef HC_FLOWPIPE_SYSTEM_H
#define HC_FLOWPIPE_SYSTEM_H

#include "internal/reach.h"
#include "internal/space.h"
#include "set.h"
#include "tape.h"

#include <pthread.h>

/* A set of signs. */
typedef uint8_t HcSigns;
enum { HC_NEGATIVE = 1, HC_ZERO = 2, HC_POSITIVE = 4, HC_ANY_SIGN = 7, HC_NO_VALUE = 8, HC_ANYTHING = 15 };

typedef struct {
    uint32_t row, slot, node;
} HcPartial;

typedef HC_VEC(HcPartial) HcPartials;

/* A side of a comparison, or the value of a reset. Modes share these, so one pointer is one function. */
typedef struct {
    HcTape tape;
    uint32_t root;
    HcPartials gradient; /* by each slot that it reads; the nodes mean something only if it is `continuous` */
    bool continuous, loose;
} HcFunction;

/* It holds where a function of the mode has one of the signs. */
typedef struct {
    uint32_t function;
    HcSigns signs;
} HcAtom;

typedef HC_VEC(HcAtom) HcConjunction;
typedef HC_VEC(HcConjunction) HcDisjunction;

typedef struct {
    uint32_t slot;
    const HcFunction *value;
} HcAssignment;

typedef HC_VEC(HcAssignment) HcAssignments;

/* A step of the network, with one conjunction of its guard, which includes the target's invariant. */
typedef struct {
    uint32_t event, target;
    bool urgent;
    bool forces; /* time stops wherever `guard` holds */
    bool sure;   /* its weight is known to be positive */
    const HcTerm *priority;
    HcConjunction guard;
    HcConjunction relation; /* over the old values and the primed ones */
    HcAssignments resets;   /* a NULL value is the primed variable, as the relation allows */
} HcTransition;

typedef struct {
    HcTape tape;
    size_t flow_nodes;   /* the derivatives need only so many nodes; the rest serve the Jacobian */
    uint32_t *roots;     /* by row */
    bool *still;         /* by row: its derivative is 0 */
    HcPartials jacobian; /* by row and then slot */
    bool affine;
    bool decoupled;   /* each derivative is a * x + b, and neither a nor b reads a row that moves */
    bool driven;      /* some derivative reads a loose slot */
    bool reads_still; /* some derivative reads a still row */
} HcVectorField;

typedef struct {
    uint32_t index;
    const uint32_t *slots;
    const char *failure; /* why it could not be compiled, or NULL */
    HC_VEC(const HcFunction *) functions;
    HcDisjunction invariant, rates; /* with no conjunction in `rates`, time stands still */
    HcDisjunction *goals;
    HC_VEC(HcTransition) transitions;
    HcAssignments outputs; /* loose variables that the invariant defines; no other term of the mode reads them */
    HcInterval *loose;     /* a box that bounds the loose slots in all states of the mode */
    HcVectorField field;
} HcFlowMode;

typedef struct {
    const HcReachQuery *query;
    const HcModel *model;
    HcContext *context;
    size_t rows, slots, time; /* `time` is the last row */
    const HcTerm **leaves;    /* by slot; NULL for time */
    HcMap slot_of;
    bool *loose;         /* by slot */
    bool nonlinear;      /* some flow may not be affine */
    HcInterval horizon;  /* both ends are infinite when there is none */
    HcInterval *initial; /* a box around the declared ranges */
    HcInterval *inner;   /* one within them, where they hold a double */
    HcFlowMode origin;   /* no mode of the model: its transitions are the starts */

    pthread_mutex_t lock; /* over all below, and the context */
    HcArena arena;
    HcSpace space;
    HC_VEC(HcFlowMode *) modes;
    HcMap function_of;
    HC_VEC(const HcFunction *) functions;
} HcSystem;

void hc_fp_system_init(HcSystem *system, const HcReachQuery *query);
void hc_fp_system_clear(HcSystem *system);
/* Compiles the mode if it is new. Any thread may call it, and the mode is read-only. */
const HcFlowMode *hc_fp_system_mode(HcSystem *system, uint32_t index);

static inline size_t primed_slot(const HcSystem *system, size_t variable) {
    return system->rows + variable;
}

/* For the files that compile, under the lock. */

/* Appends the slots that a term reads to a heap array, and leaves it sorted. */
void hc_fp_system_slots(const HcSystem *system, const HcTerm *term, HcIndices *slots);
bool hc_fp_system_is_continuous(const HcTerm *term);
const HcFunction *hc_fp_system_function(HcSystem *system, const HcTerm *term);
/* `flows` has a term for each variable. */
void hc_fp_system_field(HcSystem *system, HcVectorField *field, const HcTerm *const *flows);
void hc_fp_system_compile(HcSystem *system, HcFlowMode *mode);
void hc_fp_system_compile_origin(HcSystem *system);

/* function.c: the functions and predicates of a mode, on boxes and sets. */

typedef HC_VEC(HcInterval) HcIntervals;

HcSigns hc_fp_signs_of(HcInterval value);
/* The closure of the values that have these signs. */
HcInterval hc_fp_signs_range(HcSigns signs);
bool hc_fp_conjunction_may_hold(const HcConjunction *conjunction, const HcSigns *signs);
bool hc_fp_conjunction_holds(const HcConjunction *conjunction, const HcSigns *signs);
bool hc_fp_disjunction_holds(const HcDisjunction *disjunction, const HcSigns *signs);

bool hc_fp_function_reads(const HcFunction *function, uint32_t slot);
/* Leaves the value of every node in `scratch`. */
HcInterval hc_fp_function_value(const HcFunction *function, const HcInterval *box, HcIntervals *scratch);
/* The box with the outputs of the mode put in. */
void hc_fp_fill_outputs(const HcFlowMode *mode, HcInterval *box, HcIntervals *scratch);
/* Whether it surely holds throughout the box. */
bool hc_fp_atom_holds(const HcFlowMode *mode, const HcAtom *atom, const HcInterval *box, HcIntervals *scratch);
/* These are false when no point of the box is left. */
bool hc_fp_function_narrow(const HcFunction *function, HcInterval range, HcInterval *box, HcIntervals *scratch);
bool hc_fp_conjunction_narrow(const HcFlowMode *mode, const HcConjunction *conjunction, HcInterval *box,
                              HcIntervals *scratch);
/* Adds to a row of `image` the function's values on the points of `set` that lie in `box`, by the mean value
 * theorem about the middle of the box. The bound is convex, so it holds for the hull of sets that share a box. */
void hc_fp_function_image(const HcSystem *system, const HcFunction *function, const HcSet *set, const HcInterval *box,
                          HcSet *image, size_t row, HcIntervals *scratch);

#endif
