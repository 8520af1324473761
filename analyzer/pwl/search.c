/* Finds the domains that can hold an equilibrium, by branching and propagation.
 *
 * Idea: a *box* has a range of positions for each gene and an interval for the value of each step. A derivative falls
 * as its own variable grows, so at an equilibrium its sign at a threshold tells the gene's side of it. That narrows
 * positions from steps, and steps from positions. The search splits on the side of one step at a time.
 * Invariant: no equilibrium leaves its box. Doubles only prune, and each bound is widened past its rounding error.
 * Cost: exponential at worst, but in the genes that cut the feedback loops and not in the number of thresholds. */
#include "parts.h"

#include <math.h>

enum { BISECTIONS = 300, POLL_EVERY = 256 };

/* Relative to the sum of the sizes of at most 4096 products. */
static const double SLACK = 1e-11;

typedef struct {
    double low, high;
} Interval;

typedef struct {
    uint32_t *low, *high;
    Interval *values;
} Box;

typedef struct {
    const HcPwl *pwl;
    HcPwlDomainVisitor *visit;
    void *user;
    HcIndices queue;
    bool *queued;
    double *corner;
    double *gaps; /* by step: see gap_at() */
    uint64_t nodes, found;
    bool stopped;
} Search;

static Box box_copy(const HcPwl *pwl, const Box *box) {
    return (Box){hc_duplicate(box->low, pwl->axes.count, sizeof(uint32_t)),
                 hc_duplicate(box->high, pwl->axes.count, sizeof(uint32_t)),
                 hc_duplicate(box->values, pwl->steps.count, sizeof(Interval))};
}

static void box_free(Box *box) {
    free(box->low);
    free(box->high);
    free(box->values);
}

static void enqueue(Search *search, uint32_t gene) {
    if (!search->queued[gene])
        HC_PUSH(search->queue, gene);
    search->queued[gene] = true;
}

/* False when nothing is left. A small gain is kept and not passed on, so that propagation ends. */
static bool narrow(Search *search, Box *box, uint32_t step, Interval to) {
    Interval *value = &box->values[step], old = *value;
    *value = (Interval){fmax(old.low, to.low), fmin(old.high, to.high)};
    bool notable = value->high - value->low < 0.9 * (old.high - old.low) - 1e-9 || (old.low == 0 && value->low > 0) ||
                   (old.high == 1 && value->high < 1);
    if (notable) {
        enqueue(search, search->pwl->steps.items[step].axis);
        HC_EACH (reader, search->pwl->steps.items[step].readers)
            enqueue(search, *reader);
    }
    return value->low <= value->high;
}

static double weight(const HcPwlProduct *product, double x, int sign) {
    return sign * product->coefficient.value * (product->decay ? -x : 1);
}

/* An upper bound of sign * derivative, product by product. With `corner` it is the value there. */
static double upper_bound(const HcPwlAxis *axis, const Box *box, const double *corner, double x, int sign) {
    double sum = 0;
    HC_EACH (product, axis->products) {
        double term = weight(product, x, sign);
        sum += SLACK * fabs(term);
        bool largest = term > 0;
        HC_EACH (literal, product->literals) {
            Interval range = box->values[literal->step];
            double value = corner ? corner[literal->step] : largest != literal->below ? range.high : range.low;
            term *= literal->below ? 1 - value : value;
        }
        sum += term;
    }
    return sum;
}

/* The largest value is convex in each step, so it lies under the chord between the ends of the step's interval. */
static bool narrow_by_chord(Search *search, Box *box, uint32_t step, const double *at) {
    Interval value = box->values[step];
    if (at[0] >= 0 && at[1] >= 0)
        return true;
    double zero = value.low + (value.high - value.low) * (at[0] / (at[0] - at[1]));
    return narrow(search, box, step, at[0] < 0 ? (Interval){zero - 1e-14, 1} : (Interval){0, zero + 1e-14});
}

/* An upper bound of sign * derivative at a threshold of the gene. With `require`, narrows the steps to where that can
 * be 0 or more, and is negative if there is no such place. */
static double largest_push(Search *search, Box *box, uint32_t threshold, int sign, bool require) {
    const HcPwlStep *entry = &search->pwl->steps.items[threshold];
    const HcPwlAxis *axis = &search->pwl->axes.items[entry->axis];
    uint32_t open[HC_PWL_MAX_CORNER_STEPS], count = 0;
    double largest[HC_PWL_MAX_CORNER_STEPS][2], best = -INFINITY;
    HC_EACH (step, axis->reads) {
        search->corner[*step] = box->values[*step].low;
        if (box->values[*step].low == box->values[*step].high)
            continue;
        if (count == HC_PWL_MAX_CORNER_STEPS || !axis->multiaffine)
            return upper_bound(axis, box, NULL, entry->threshold.value, sign);
        largest[count][0] = largest[count][1] = -INFINITY;
        open[count++] = *step;
    }
    for (uint32_t bits = 0; bits >> count == 0; bits++) {
        for (uint32_t i = 0; i < count; i++)
            search->corner[open[i]] = bits >> i & 1 ? box->values[open[i]].high : box->values[open[i]].low;
        double value = upper_bound(axis, box, search->corner, entry->threshold.value, sign);
        best = HC_MAX(best, value);
        for (uint32_t i = 0; i < count; i++)
            largest[i][bits >> i & 1] = HC_MAX(largest[i][bits >> i & 1], value);
    }
    for (uint32_t i = 0; i < count && require && best >= 0; i++)
        if (!narrow_by_chord(search, box, open[i], largest[i]))
            return -1;
    return best;
}

/* How far the gene can get in one direction: short of the threshold (-1), onto it (0) or past it (1). */
static int extent(Search *search, Box *box, uint32_t step, int sign) {
    double push = largest_push(search, box, step, sign, false);
    if (push < 0 || push >= search->gaps[step])
        return push < 0 ? -1 : 1;
    HC_EACH (read, search->pwl->axes.items[search->pwl->steps.items[step].axis].reads)
        if (box->values[*read].low != floor(box->values[*read].low) ||
            box->values[*read].high != floor(box->values[*read].high))
            return 1;
    return 0;
}

static bool revise(Search *search, Box *box, uint32_t gene) {
    const HcPwlAxis *axis = &search->pwl->axes.items[gene];
    uint32_t *low = &box->low[gene], *high = &box->high[gene];
    for (uint32_t step = axis->first_step, on = 1; on < 2 * axis->step_count; step++, on += 2) {
        int down = *low <= on && on <= *high + 1 ? extent(search, box, step, -1) : 1;
        int up = *high >= on && on + 1 >= *low ? extent(search, box, step, 1) : 1;
        *low = HC_MAX(*low, down < 0 ? on + 1 : down == 0 || box->values[step].low > 0 ? on : 0);
        *high = HC_MIN(*high, up < 0 ? on - 1 : up == 0 || box->values[step].high < 1 ? on : *high);
    }
    if (*low > *high)
        return false;
    for (uint32_t step = axis->first_step, on = 1; on < 2 * axis->step_count; step++, on += 2)
        if (!narrow(search, box, step, (Interval){on < *low, on <= *high}))
            return false;
    uint32_t under = hc_pwl_floor(axis, *low), over = hc_pwl_ceiling(axis, *high);
    return (under == HC_NONE || largest_push(search, box, under, 1, true) >= 0) &&
           (over == HC_NONE || largest_push(search, box, over, -1, true) >= 0);
}

static bool propagate(Search *search, Box *box) {
    bool alive = true;
    for (size_t next = 0; next < search->queue.count; next++) {
        uint32_t gene = search->queue.items[next];
        search->queued[gene] = false;
        alive = alive && revise(search, box, gene);
    }
    search->queue.count = 0;
    if (++search->nodes % POLL_EVERY == 0) {
        search->stopped |= hc_should_stop(search->pwl->context);
        hc_progress(search->pwl->context, "candidate domains", search->found, 0);
    }
    return alive && !search->stopped;
}

static bool is_undecided(const HcPwl *pwl, const Box *box, uint32_t step) {
    uint32_t axis = pwl->steps.items[step].axis, on = hc_pwl_position_on(pwl, step);
    return box->low[axis] < box->high[axis] && box->low[axis] <= on && on <= box->high[axis];
}

/* Prefers a step whose readers have few others left, and above all one whose reader must stay on a threshold. */
static uint32_t step_to_split(const HcPwl *pwl, const Box *box) {
    uint32_t best = HC_NONE;
    double best_score = -1;
    for (uint32_t step = 0; step < pwl->steps.count; step++) {
        if (!is_undecided(pwl, box, step))
            continue;
        double score = 0;
        HC_EACH (reader, pwl->steps.items[step].readers) {
            unsigned left = 0;
            HC_EACH (read, pwl->axes.items[*reader].reads)
                left += is_undecided(pwl, box, *read);
            bool placed = box->low[*reader] == box->high[*reader];
            score += (!placed ? 1.0 : box->low[*reader] % 2 ? 16.0 : 2.0) / (left * left);
        }
        if (score > best_score) {
            best = step;
            best_score = score;
        }
    }
    return best;
}

/* Whether halving the intervals of the steps empties the box within the budget. */
static bool refuted(Search *search, const Box *box, unsigned *budget) {
    uint32_t widest = HC_NONE;
    double width = 1e-6;
    for (uint32_t step = 0; step < search->pwl->steps.count; step++)
        if (box->values[step].high - box->values[step].low > width) {
            widest = step;
            width = box->values[step].high - box->values[step].low;
        }
    if (widest == HC_NONE || *budget == 0)
        return false;
    --*budget;
    double middle = box->values[widest].low + width / 2;
    bool empty = true;
    for (int half = 0; half < 2 && empty; half++) {
        Box part = box_copy(search->pwl, box);
        narrow(search, &part, widest, half ? (Interval){middle, 1} : (Interval){0, middle});
        empty = !propagate(search, &part) || refuted(search, &part, budget);
        box_free(&part);
    }
    return empty;
}

static void explore(Search *search, Box *box) {
    if (!propagate(search, box))
        return;
    uint32_t step = step_to_split(search->pwl, box);
    if (step == HC_NONE) {
        if (!refuted(search, box, &(unsigned){BISECTIONS})) {
            search->found++;
            search->visit(search->user, box->low);
            search->stopped |= hc_should_stop(search->pwl->context);
        }
        return;
    }
    uint32_t gene = search->pwl->steps.items[step].axis, on = hc_pwl_position_on(search->pwl, step);
    const uint32_t parts[3][2] = {{box->low[gene], on - 1}, {on, on}, {on + 1, box->high[gene]}};
    for (size_t i = 0; i < HC_COUNT(parts) && !search->stopped; i++) {
        Box part = box_copy(search->pwl, box);
        part.low[gene] = parts[i][0];
        part.high[gene] = parts[i][1];
        enqueue(search, gene);
        explore(search, &part);
        box_free(&part);
    }
}

/* With all steps at 0 or 1, the derivative at a threshold is a multiple of this, so a bound below it is at most 0. */
static double gap_at(const HcPwl *pwl, const HcPwlStep *step) {
    mpz_t denominator;
    mpz_init_set_ui(denominator, 1);
    HC_EACH (product, pwl->axes.items[step->axis].products)
        mpz_lcm(denominator, denominator, mpq_denref(product->coefficient.term->value));
    mpz_mul(denominator, denominator, mpq_denref(step->threshold.term->value));
    double gap = mpz_sizeinbase(denominator, 2) < 500 ? 0.99 / mpz_get_d(denominator) : 0;
    mpz_clear(denominator);
    return gap;
}

bool hc_pwl_search(const HcPwl *pwl, HcPwlDomainVisitor *visit, void *user) {
    Search search = {pwl, visit, user, .queued = HC_NEW(bool, pwl->axes.count),
                     .corner = HC_NEW(double, pwl->steps.count)};
    Box box = {HC_NEW(uint32_t, pwl->axes.count), HC_NEW(uint32_t, pwl->axes.count),
               HC_NEW(Interval, pwl->steps.count)};
    for (uint32_t gene = 0; gene < pwl->axes.count; gene++) {
        box.high[gene] = 2 * pwl->axes.items[gene].step_count;
        enqueue(&search, gene);
    }
    search.gaps = HC_NEW(double, pwl->steps.count);
    for (uint32_t step = 0; step < pwl->steps.count; step++) {
        box.values[step].high = 1;
        search.gaps[step] = gap_at(pwl, &pwl->steps.items[step]);
    }
    explore(&search, &box);
    hc_progress(pwl->context, NULL, 0, 0);
    box_free(&box);
    free(search.queue.items);
    free(search.queued);
    free(search.corner);
    free(search.gaps);
    return !search.stopped;
}
