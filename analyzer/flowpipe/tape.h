/* Terms compiled to a list of few kinds of operation, for interval and Taylor arithmetic. The names of a model are
 * numbered *slots*, and a *box* is an interval for each slot. A finished tape is read-only. */
#ifndef HC_FLOWPIPE_TAPE_H
#define HC_FLOWPIPE_TAPE_H

#include "interval.h"

typedef enum {
    HC_NODE_SLOT, /* slot `a` */
    HC_NODE_SUM,  /* `offset` plus the `b` summands from index `a`; with none, a constant */
    HC_NODE_PRODUCT,
    HC_NODE_SQUARE,
    HC_NODE_MAX,
    HC_NODE_SELECT, /* `a` where `c` is positive, `b` where it is negative, and anything between them at zero */
    HC_NODE_FLOOR,
    HC_NODE_RECIPROCAL, /* from here on, smooth functions of `a`, whose derivative there is node `c` */
    HC_NODE_SQRT,
    HC_NODE_EXP,
    HC_NODE_LOG,
    HC_NODE_SIN,
    HC_NODE_COS,
    HC_NODE_ATAN,
} HcNodeKind;

/* Operands come before their node; only a derivative may come after it. */
typedef struct {
    HcNodeKind kind;
    uint32_t a, b, c;
    HcInterval offset;
} HcNode;

typedef struct {
    HcInterval factor;
    uint32_t node;
} HcSummand;

typedef struct {
    HC_VEC(HcNode) nodes;
    HC_VEC(HcSummand) summands;
} HcTape;

typedef struct {
    HcContext *context;
    HcArena *arena;       /* for the tape */
    const HcMap *slot_of; /* by the id of a name's term */
    HcTape *tape;
    HcMap node_of; /* these three are the compiler's own */
    HcTuples keys;
    HcIndices keyed_nodes;
} HcTapeCompiler;

/* The node of a ground expression. What cannot be enclosed becomes an undefined constant. */
uint32_t hc_fp_tape_add(HcTapeCompiler *compiler, const HcTerm *term);
void hc_fp_tape_compiler_clear(HcTapeCompiler *compiler);

/* The values of the first `count` nodes on a box. */
void hc_fp_tape_evaluate(const HcTape *tape, size_t count, const HcInterval *box, HcInterval *values);
/* Along a curve: `jets[k * n + i]` is Taylor coefficient k of node i, of n nodes in all. This fills coefficient
 * `order`, above 0, of the first `count` nodes from the lower ones and that of the slots. It is undefined for a node
 * that may not be smooth. */
void hc_fp_tape_extend(const HcTape *tape, size_t count, size_t order, const HcInterval *slots, HcInterval *jets);
/* The operand that a MAX or SELECT node equals throughout, given the nodes' values; else HC_NONE. */
uint32_t hc_fp_tape_branch(const HcNode *node, const HcInterval *values);
/* Taylor coefficient `order` of a smooth function at `a`. ATAN has orders up to 2 only. */
HcInterval hc_fp_tape_coefficient(HcNodeKind kind, size_t order, HcInterval a);
/* Narrows a box towards the points at which a node lies in `range`, given the values on that box. False if none do. */
bool hc_fp_tape_narrow(const HcTape *tape, uint32_t node, HcInterval range, const HcInterval *values, HcInterval *box);

#endif
