/* FLINT and Arb, whose headers moved in FLINT 3. */
#ifndef HC_ARB_H
#define HC_ARB_H

#include "internal/term.h"

#include <flint/flint.h>
#include <flint/fmpq.h>
#if __FLINT_RELEASE >= 30000
#include <flint/arb.h>
#include <flint/arb_mat.h>
#else
#include <arb.h>
#include <arb_mat.h>
#endif

/* Sets `value` to a ball around a name's value. */
typedef void HcBallOf(void *user, arb_t value, const HcTerm *leaf);

typedef struct {
    HcBallOf *ball_of; /* NULL when the terms have no names */
    void *user;
    slong precision;
} HcBalls;

/* Encloses an expression; the ball is not finite where the expression may be undefined. */
void hc_ball_value(arb_t value, const HcTerm *term, const HcBalls *balls);
/* Doubles around an expression. False when it may be undefined, or is not finite. */
bool hc_ball_bounds(const HcTerm *term, const HcBalls *balls, double *low, double *high);
/* HC_YES or HC_NO when the predicate is so on the whole of the balls. */
HcStatus hc_ball_holds(const HcTerm *predicate, const HcBalls *balls);

#endif
