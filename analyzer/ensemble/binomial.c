/* Clopper and Pearson's interval: the probabilities under which the count seen is in neither tail of the binomial law.
 * A tail is summed term by term from its largest, and the end of the interval is found by bisection. Cost: about 60
 * sums of a few times sqrt(trials) terms. */
#include "internal/ensemble.h"

#include <math.h>

#define MAX_TRIALS ((uint64_t)1 << 40)

static long double log_factorial(uint64_t n) {
    int sign;
    return lgammal_r((long double)n + 1, &sign);
}

/* P(X >= hits), or P(X <= hits), for a `p` that puts the mean on the other side of `hits`. */
static double tail(uint64_t hits, uint64_t trials, double p, bool upper) {
    double term = (double)expl(log_factorial(trials) - log_factorial(hits) - log_factorial(trials - hits) +
                               (long double)hits * logl(p) + (long double)(trials - hits) * log1pl(-p));
    double sum = term, odds = upper ? p / (1 - p) : (1 - p) / p;
    for (uint64_t k = upper ? hits : trials - hits; k < trials && term > sum * 1e-18; k++) {
        term *= odds * (double)(trials - k) / (double)(k + 1);
        sum += term;
    }
    return sum;
}

/* The point between hits / trials and `outer` where the tail has its share of the doubt, rounded towards `outer`. */
static double interval_end(uint64_t hits, uint64_t trials, double confidence, double outer) {
    double inner = trials ? (double)hits / (double)trials : outer;
    for (;;) {
        double middle = (inner + outer) / 2;
        if (middle == inner || middle == outer)
            return outer;
        *(tail(hits, trials, middle, outer < inner) > (1 - confidence) / 2 ? &inner : &outer) = middle;
    }
}

double hc_binomial_low(uint64_t hits, uint64_t trials, double confidence) {
    return interval_end(hits, trials, confidence, 0);
}

double hc_binomial_high(uint64_t hits, uint64_t trials, double confidence) {
    return interval_end(hits, trials, confidence, 1);
}

/* The interval is widest when half of the trials are hits. */
static bool is_enough(uint64_t half, double precision, double confidence) {
    return precision >= 0.5 || tail(half, 2 * half, 0.5 - precision, true) <= (1 - confidence) / 2;
}

uint64_t hc_binomial_trials(double precision, double confidence) {
    uint64_t enough = 1;
    while (enough < MAX_TRIALS && !is_enough(enough, precision, confidence))
        enough *= 2;
    for (uint64_t lacking = enough / 2; enough - lacking > 1;) {
        uint64_t middle = lacking + (enough - lacking) / 2;
        *(is_enough(middle, precision, confidence) ? &enough : &lacking) = middle;
    }
    return 2 * enough;
}
