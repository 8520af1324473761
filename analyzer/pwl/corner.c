/* What solutions do near a domain that lies on thresholds.
 *
 * Idea: with y the distance of a gene from its threshold, y' = F(steps) - decay * y, so near the domain the signs of F
 * decide. A gene that is pushed back from both sides, whatever the other steps are, is *pinned*. If only its own step
 * matters to it, that step comes to a known value, which is then put in. What is left is judged where it is a simple
 * loop, or a pair of genes that read only each other's steps and their own.
 * Invariant: every verdict but "undecided" is proved from exact signs. Cost: the corners of one equation at a time. */
#include "parts.h"

#include "internal/normal.h"

typedef struct {
    const HcPwl *pwl;
    const uint32_t *domain;
    const HcTerm **values;
    HcIndices genes;  /* those on thresholds */
    HcIndices *reads; /* by axis: the open steps that its F depends on */
    HcPwlFate *fates; /* by axis */
    HcPwlCorner result;
} Corner;

static uint32_t own_step(const Corner *corner, uint32_t gene) {
    return hc_pwl_floor(&corner->pwl->axes.items[gene], corner->domain[gene]);
}

static void find_reads(Corner *corner, uint32_t gene) {
    corner->reads[gene].count = 0;
    hc_pwl_steps_in(corner->pwl, gene, hc_pwl_flow(corner->pwl, gene, corner->values, corner->domain[gene]),
                    &corner->reads[gene]);
}

/* The range of F with one open step at 0 or 1. */
static HcRange push(Corner *corner, uint32_t gene, uint32_t step, bool above) {
    HcContext *context = corner->pwl->context;
    const HcTerm *threshold = corner->pwl->steps.items[own_step(corner, gene)].threshold.term;
    corner->values[step] = hc_integer(context, above);
    HcRange range = hc_pwl_range(corner->pwl, gene, corner->values,
                                 (HcPwlRates){hc_integer(context, 1), hc_negate(context, threshold)});
    corner->values[step] = NULL;
    return range;
}

/* A way out is final. */
static void conclude(Corner *corner, HcPwlFate fate, const char *criterion) {
    if (corner->result.fate < HC_PWL_LEAVES)
        corner->result = (HcPwlCorner){fate, criterion};
}

/* Where the line from `at0` to `at1` is zero. */
static const HcTerm *root(HcContext *context, const HcTerm *at0, const HcTerm *at1) {
    return hc_binary(context, HC_OP_DIV, at0, hc_subtract(context, at0, at1));
}

/* True when the gene's step has got a value. */
static bool pin(Corner *corner, uint32_t gene) {
    const HcPwl *pwl = corner->pwl;
    uint32_t step = own_step(corner, gene);
    HcRange below = push(corner, gene, step, false), above = push(corner, gene, step, true);
    if (hc_pwl_sign(pwl, below.high) == HC_PWL_NEGATIVE || hc_pwl_sign(pwl, above.low) == HC_PWL_POSITIVE)
        conclude(corner, HC_PWL_LEAVES, "a threshold repels");
    HcPwlSign up = hc_pwl_sign(pwl, below.low), down = hc_pwl_sign(pwl, hc_negate(pwl->context, above.high));
    if (up == HC_PWL_NEGATIVE || up == HC_PWL_OPEN || down == HC_PWL_NEGATIVE || down == HC_PWL_OPEN)
        return false;
    corner->fates[gene] = up && down ? HC_PWL_ARRIVES : HC_PWL_CONVERGES;
    if ((!up && !down) || below.low != below.high || above.low != above.high || !pwl->axes.items[gene].multiaffine)
        return false;
    corner->values[step] = root(pwl->context, below.low, above.low);
    return true;
}

/* The gene whose step is the only one that this gene depends on, and whether it activates; HC_NONE unless F changes
 * its sign with that step. */
static uint32_t sole_regulator(Corner *corner, uint32_t gene, bool *activates) {
    if (corner->reads[gene].count != 1 || corner->values[own_step(corner, gene)])
        return HC_NONE;
    uint32_t step = corner->reads[gene].items[0];
    HcPwlSign off = hc_pwl_sign(corner->pwl, push(corner, gene, step, false).low);
    HcPwlSign on = hc_pwl_sign(corner->pwl, push(corner, gene, step, true).low);
    *activates = on == HC_PWL_POSITIVE;
    return off * on == -1 && corner->pwl->axes.items[gene].multiaffine ? corner->pwl->steps.items[step].axis : HC_NONE;
}

/* A positive loop has a corner where all point outwards. A negative one is a relay behind a chain of integrators,
 * and with three or more of those its swings grow (Glass and Pasternack). */
static void judge_loop(Corner *corner, uint32_t first) {
    bool negative = false, activates;
    uint32_t gene = first;
    for (size_t length = 1; length <= corner->genes.count; length++) {
        gene = sole_regulator(corner, gene, &activates);
        if (gene == HC_NONE)
            return;
        negative ^= !activates;
        if (gene == first && !negative)
            conclude(corner, HC_PWL_LEAVES, "a positive loop");
        if (gene == first && negative && length >= 3)
            conclude(corner, HC_PWL_SPIRALS, "a negative loop of three or more genes");
        if (gene == first)
            return;
    }
}

/* out[i][a][b] is how fast gene i moves away from its threshold on its side a, with the other gene on its side b. */
typedef struct {
    const HcTerm *out[2][2][2];
    HcPwlSign sign[2][2][2];
} Quadrants;

static bool read_quadrants(Corner *corner, const uint32_t *pair, Quadrants *quadrants) {
    HcContext *context = corner->pwl->context;
    bool strict = true;
    for (int index = 0; index < 8; index++) {
        int i = index >> 2, a = index >> 1 & 1, b = index & 1;
        uint32_t other = own_step(corner, pair[!i]);
        corner->values[other] = hc_integer(context, b);
        const HcTerm *speed = push(corner, pair[i], own_step(corner, pair[i]), a).low;
        corner->values[other] = NULL;
        quadrants->out[i][a][b] = a ? speed : hc_negate(context, speed);
        quadrants->sign[i][a][b] = hc_pwl_sign(corner->pwl, quadrants->out[i][a][b]);
        strict &= abs(quadrants->sign[i][a][b]) == 1;
    }
    return strict;
}

/* How the other gene moves on its side b while gene i slides: the two quadrants mix so that i stands still. */
static HcPwlSign sliding_sign(const HcPwl *pwl, const Quadrants *quadrants, int i, int b) {
    HcContext *context = pwl->context;
    const HcTerm *mix =
        hc_binary(context, HC_OP_ADD, hc_binary(context, HC_OP_MUL, quadrants->out[i][1][b], quadrants->out[!i][b][0]),
                  hc_binary(context, HC_OP_MUL, quadrants->out[i][0][b], quadrants->out[!i][b][1]));
    return hc_pwl_sign(pwl, quadrants->sign[i][0][b] > 0 ? mix : hc_negate(context, mix));
}

/* One turn multiplies the distance by the product of the outward speeds over that of the inward ones. Where that is 1,
 * decay still draws the solution in. */
static HcPwlFate judge_rotation(const HcPwl *pwl, const Quadrants *quadrants) {
    const HcTerm *products[2] = {hc_integer(pwl->context, 1), hc_integer(pwl->context, 1)};
    for (int index = 0; index < 8; index++) {
        int i = index >> 2, a = index >> 1 & 1, b = index & 1, outward = quadrants->sign[i][a][b] > 0;
        products[outward] = hc_binary(pwl->context, HC_OP_MUL, products[outward], quadrants->out[i][a][b]);
    }
    switch (hc_pwl_sign(pwl, hc_normal(pwl->context, hc_subtract(pwl->context, products[1], products[0])))) {
    case HC_PWL_NEGATIVE: return HC_PWL_ARRIVES;
    case HC_PWL_ZERO: return HC_PWL_CONVERGES;
    case HC_PWL_POSITIVE: return HC_PWL_SPIRALS;
    default: return HC_PWL_UNDECIDED;
    }
}

/* If no quadrant and no sliding half-line leads outwards, a solution either turns for ever or slides in. */
static HcPwlFate judge_plane(const HcPwl *pwl, const Quadrants *quadrants) {
    bool slides = false, stalls = false, open = false;
    for (int index = 0; index < 4; index++) {
        int i = index >> 1, b = index & 1;
        if (quadrants->sign[0][i][b] > 0 && quadrants->sign[1][b][i] > 0)
            return HC_PWL_LEAVES;
        if (quadrants->sign[i][0][b] != quadrants->sign[i][1][b])
            continue;
        HcPwlSign sign = sliding_sign(pwl, quadrants, i, b);
        if (sign == HC_PWL_POSITIVE)
            return HC_PWL_LEAVES;
        slides = true;
        stalls |= sign == HC_PWL_ZERO;
        open |= sign == HC_PWL_OPEN;
    }
    return open      ? HC_PWL_UNDECIDED
           : !slides ? judge_rotation(pwl, quadrants)
           : stalls  ? HC_PWL_CONVERGES
                     : HC_PWL_ARRIVES;
}

/* The one other axis whose open step the gene depends on; the gene itself if none, and HC_NONE if several. */
static uint32_t partner_of(const Corner *corner, uint32_t gene) {
    uint32_t partner = gene;
    HC_EACH (step, corner->reads[gene]) {
        uint32_t axis = corner->pwl->steps.items[*step].axis;
        partner = axis == gene ? partner : partner == gene ? axis : HC_NONE;
    }
    return corner->pwl->axes.items[gene].multiaffine ? partner : HC_NONE;
}

static void judge_pair(Corner *corner, uint32_t gene) {
    uint32_t pair[2] = {gene, partner_of(corner, gene)};
    if (pair[1] == HC_NONE || pair[1] == gene || corner->fates[gene] != HC_PWL_UNDECIDED)
        return;
    uint32_t back = partner_of(corner, pair[1]);
    Quadrants quadrants;
    if ((back != gene && back != pair[1]) || !read_quadrants(corner, pair, &quadrants))
        return;
    HcPwlFate fate = judge_plane(corner->pwl, &quadrants);
    if (fate == HC_PWL_UNDECIDED)
        return;
    corner->fates[pair[0]] = corner->fates[pair[1]] = fate;
    conclude(corner, fate,
             fate == HC_PWL_LEAVES    ? "a solution leaves the crossing of two thresholds"
             : fate == HC_PWL_SPIRALS ? "solutions spiral away from the crossing of two thresholds"
                                      : "solutions spiral or slide into the crossing of two thresholds");
}

static void judge(Corner *corner) {
    for (bool changed = true; changed;) {
        changed = false;
        HC_EACH (gene, corner->genes)
            changed |= !corner->values[own_step(corner, *gene)] && pin(corner, *gene);
    }
    for (uint32_t axis = 0; axis < corner->pwl->axes.count && corner->genes.count; axis++)
        find_reads(corner, axis);
    HC_EACH (gene, corner->genes)
        if (corner->result.fate < HC_PWL_LEAVES) {
            judge_loop(corner, *gene);
            judge_pair(corner, *gene);
        }
    if (corner->result.fate >= HC_PWL_LEAVES)
        return;
    corner->result.fate = HC_PWL_ARRIVES;
    corner->result.others_settle = true;
    HC_EACH (gene, corner->genes) {
        corner->result.fate = HC_MIN(corner->result.fate, corner->fates[*gene]);
        corner->result.open_steps += !corner->values[own_step(corner, *gene)];
    }
    for (uint32_t axis = 0; axis < corner->pwl->axes.count; axis++)
        corner->result.others_settle &= corner->domain[axis] % 2 || corner->reads[axis].count == 0;
}

HcPwlCorner hc_pwl_corner(const HcPwl *pwl, const uint32_t *domain) {
    Corner corner = {pwl, domain, HC_NEW(const HcTerm *, pwl->steps.count), .reads = HC_NEW(HcIndices, pwl->axes.count),
                     .fates = HC_NEW(HcPwlFate, pwl->axes.count)};
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++) {
        hc_pwl_values_in(pwl, axis, domain, corner.values);
        if (domain[axis] % 2)
            HC_PUSH(corner.genes, axis);
    }
    corner.result.criterion =
        corner.genes.count ? "each threshold attracts from both sides" : "inside a regular domain";
    judge(&corner);
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++)
        free(corner.reads[axis].items);
    free(corner.values);
    free(corner.genes.items);
    free(corner.reads);
    free(corner.fates);
    return corner.result;
}
