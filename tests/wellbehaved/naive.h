/* Small random networks with linear guards and resets, and the slow, obvious search for their instantaneous loops.
 * The search shares no code with the analysis. */
#ifndef TEST_WELLBEHAVED_NAIVE_H
#define TEST_WELLBEHAVED_NAIVE_H

#include "internal/wellbehaved.h"

enum {
    NAIVE_VARIABLES = 3,
    NAIVE_COMPONENTS = 3,
    NAIVE_LOCATIONS = 3,
    NAIVE_EVENTS = 5,
    NAIVE_ATOMS = 2,
    NAIVE_BOX = 3
};

/* (halves · x) / 2 + constant */
typedef struct {
    int halves[NAIVE_VARIABLES], constant;
} NaiveSum;

/* `sum op 0`, or always true when `op` is HC_OP_TRUE. */
typedef struct {
    NaiveSum sum;
    HcOp op;
} NaiveAtom;

typedef struct {
    bool urgent, either; /* `either`: the guard is the disjunction of its atoms */
    int priority;        /* 0 for none */
    NaiveAtom atoms[NAIVE_ATOMS];
    NaiveSum resets[NAIVE_VARIABLES];
    bool takes_part[NAIVE_COMPONENTS];
    int targets[NAIVE_COMPONENTS][NAIVE_LOCATIONS]; /* -1 where there is no edge */
} NaiveEvent;

/* In a *boxed* network every guard also keeps all variables within ±NAIVE_BOX, atoms compare one variable with a whole
 * number, and resets are ±y + c or c. Then a value between two whole numbers behaves as their midpoint does, so the
 * finitely many states with halves as values decide the question exactly. */
typedef struct {
    bool boxed;
    int variables, components, events;
    NaiveEvent event[NAIVE_EVENTS];
    NaiveAtom invariants[NAIVE_COMPONENTS][NAIVE_LOCATIONS];
} NaiveNetwork;

NaiveNetwork naive_network(uint64_t seed, bool boxed);
HcModel *naive_model(HcContext *context, const NaiveNetwork *network);
/* Whether a state comes back or, unless it is boxed, a run is still going after 200 events; from all states on a grid.
 */
bool naive_finds_loop(const NaiveNetwork *network);
/* The same from the states that a boxed network reaches from 0. Non-urgent events wait for urgent ones if `patient`. */
bool naive_reaches_loop(const NaiveNetwork *network, bool patient);
/* Whether the witness's mode is one of the network's, and its loop can be taken many times from its state. */
bool naive_confirms(const NaiveNetwork *network, const HcWbWitness *witness);

#endif
