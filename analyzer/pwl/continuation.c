/* How a solution goes on from a point on thresholds.
 *
 * Idea: a straight continuation gives each step there a value, such that its gene rises and the value is 1, falls and
 * it is 0, or stands still. That is a complementarity problem, and its values last until the next threshold is met,
 * since no derivative depends on another gene's level. In a small block all 3^n patterns are tried; a large one is
 * solved from a few starts. Blocks whose surroundings have not changed keep their solution. */
#include "engine.h"

#include "internal/arb.h"

#include <math.h>

enum { MAX_ENUMERATED = 6, MAX_NAMED = 8 };

typedef struct {
    HcPwlEngine *engine;
    HcPwlBlock block;
    const HcPwlRow *rows;
    HC_VEC(double) values; /* of the solutions, one after the other */
    HC_VEC(int) sides;
    size_t count;
    bool loose;
} Options;

static uint32_t gene_of(const Options *options, size_t i) {
    return options->engine->pwl->steps.items[options->rows[i].step].axis;
}

static double *value_of(const Options *options, size_t i) {
    return &options->engine->values[options->rows[i].step];
}

static bool is_listed(const Options *options, bool by_sides) {
    size_t n = options->block.count;
    for (size_t at = 0; at < options->values.count; at += n) {
        size_t same = 0;
        while (same < n && (by_sides ? options->sides.items[at + same] ==
                                           hc_pwl_row_side(&options->engine->problem, &options->rows[same])
                                     : fabs(options->values.items[at + same] - *value_of(options, same)) < 1e-6))
            same++;
        if (same == n)
            return true;
    }
    return false;
}

/* Whether the value of a step in the block matters to a gene outside it. */
static bool is_read_outside(const Options *options) {
    for (size_t i = 0; i < options->block.count; i++)
        HC_EACH (reader, options->engine->pwl->steps.items[options->rows[i].step].readers) {
            size_t j = 0;
            while (j < options->block.count && gene_of(options, j) != *reader)
                j++;
            if (j == options->block.count)
                return true;
        }
    return false;
}

/* Solutions that differ only in values that no other gene reads are one; so are those of a loose family. */
static void add_solution(Options *options, bool loose) {
    bool read = is_read_outside(options);
    options->loose |= loose && read;
    if (is_listed(options, options->loose || !read))
        return;
    for (size_t i = 0; i < options->block.count; i++) {
        HC_PUSH(options->values, *value_of(options, i));
        HC_PUSH(options->sides, hc_pwl_row_side(&options->engine->problem, &options->rows[i]));
    }
    options->count++;
}

/* Several sliding steps give nonlinear equations, which are tried from three starts. */
static void try_pattern(Options *options, unsigned pattern) {
    static const double starts[] = {0.5, 0.17, 0.83};
    bool nonlinear = false, loose;
    for (size_t attempt = 0; attempt == 0 || (nonlinear && attempt < HC_COUNT(starts)); attempt++) {
        size_t sliding = 0;
        for (size_t i = 0, rest = pattern; i < options->block.count; i++, rest /= 3) {
            *value_of(options, i) = rest % 3 ? rest % 3 == 1 : starts[attempt && sliding % 2 ? 3 - attempt : attempt];
            sliding += rest % 3 == 0;
            nonlinear |= sliding > 1 || !options->engine->pwl->axes.items[gene_of(options, i)].multiaffine;
        }
        if (hc_pwl_solve_pattern(&options->engine->problem, options->block, &loose))
            add_solution(options, loose);
    }
}

static void find_solutions(Options *options) {
    size_t n = options->block.count;
    for (unsigned pattern = 0, all = n <= MAX_ENUMERATED ? (unsigned)lround(pow(3, (double)n)) : 0; pattern < all;
         pattern++)
        try_pattern(options, pattern);
    for (int start = 0; start < 4 && (n > MAX_ENUMERATED || options->count == 0); start++) {
        for (size_t i = 0; i < n; i++)
            *value_of(options, i) = start ? (start - 1) / 2.0 : options->engine->decided[options->rows[i].step];
        if (hc_pwl_solve_block(&options->engine->problem, options->block))
            add_solution(options, false);
    }
}

static size_t count_side(const Options *options, size_t solution, int side) {
    size_t count = 0;
    for (size_t i = 0; i < options->block.count; i++)
        count += options->sides.items[solution * options->block.count + i] == side;
    return count;
}

static size_t preferred(const Options *options, int side) {
    size_t best = 0;
    for (size_t solution = 1; solution < options->count; solution++)
        best = count_side(options, solution, side) > count_side(options, best, side) ? solution : best;
    return best;
}

static const char *describe(const Options *options, size_t solution) {
    static const char *const verbs[] = {"goes below", "slides", "goes above"};
    HcText text = {0};
    for (size_t i = 0; i < HC_MIN(options->block.count, MAX_NAMED); i++)
        hc_text_format(&text, "%s%s %s", i ? " and " : "", hc_pwl_axis_name(options->engine->pwl, gene_of(options, i)),
                       verbs[1 + options->sides.items[solution * options->block.count + i]]);
    hc_text_add(&text, options->block.count > MAX_NAMED ? " and so on" : "");
    return hc_text_finish(&text, &options->engine->pwl->context->arena);
}

static void add_fork(const Options *options, size_t taken, const char *remark) {
    HcPwlEngine *engine = options->engine;
    HcArena *arena = &engine->pwl->context->arena;
    HcPwlFork fork = {engine->time, hc_arena_copy(arena, engine->x, engine->pwl->gene_count, sizeof(double)),
                      .taken = taken, .remark = remark};
    for (size_t solution = 0; solution < options->count; solution++)
        HC_ARENA_PUSH(arena, fork.continuations, describe(options, solution));
    HC_ARENA_PUSH(arena, engine->run->forks, fork);
}

/* What there is besides the straight continuations. */
static const char *remark_on(const Options *options, size_t taken) {
    HcPwlEngine *engine = options->engine;
    size_t sliding = count_side(options, taken, 0);
    if (options->loose)
        return "a step there can take a whole range of values, and each gives another solution";
    if (options->count > 1)
        return sliding ? "a solution that slides may also leave at any later time" : NULL;
    if (sliding < 2 || (sliding > 2 && engine->doubted))
        return NULL;
    HcPwlFate fate = hc_pwl_corner(engine->pwl, engine->domain).fate;
    if (fate == HC_PWL_SPIRALS)
        return "other solutions spiral away from there, at any later time";
    engine->doubted |= fate == HC_PWL_UNDECIDED && sliding > 2;
    return fate == HC_PWL_UNDECIDED && sliding > 2
               ? "other solutions may spiral away from there, and from later such points"
               : NULL;
}

/* A slide that is already under way is no new fork, until its time to leave has come. */
static size_t choose(Options *options, bool unsteady) {
    HcPwlEngine *engine = options->engine;
    size_t slide = preferred(options, 0), forks = engine->run->forks.count;
    if (options->count > 1 && !engine->released)
        engine->released = hc_pwl_may_release(engine, engine->x, engine->x);
    size_t taken = engine->released ? preferred(options, engine->preference.side) : slide;
    if (unsteady && taken == slide && count_side(options, slide, 0) == options->block.count)
        return taken;
    if (engine->choices)
        taken = forks < engine->choices->count ? HC_MIN(engine->choices->items[forks], options->count - 1) : 0;
    const char *remark = remark_on(options, taken);
    if (options->count > 1 || remark)
        add_fork(options, taken, remark);
    return taken;
}

static bool has_changed(const HcPwlEngine *engine, uint32_t gene) {
    HC_EACH (step, engine->pwl->axes.items[gene].reads)
        if (engine->values[*step] != engine->decided[*step])
            return true;
    return engine->arrived[gene] || (engine->unsteady[gene] && engine->released && engine->preference.side);
}

static void decide(HcPwlEngine *engine, HcPwlBlock block) {
    Options options = {engine, block, engine->problem.rows.items + block.first};
    bool changed = false, unsteady = true;
    for (size_t i = 0; i < block.count; i++) {
        changed |= has_changed(engine, gene_of(&options, i));
        unsteady &= engine->unsteady[gene_of(&options, i)];
    }
    if (changed)
        find_solutions(&options);
    if (changed && options.count == 0)
        hc_pwl_stop(engine, "no continuation was found on the thresholds");
    size_t forks = engine->run->forks.count, taken = options.count ? choose(&options, unsteady) : 0;
    for (size_t i = 0; options.count && i < block.count; i++) {
        uint32_t gene = gene_of(&options, i);
        int side = options.sides.items[taken * block.count + i];
        *value_of(&options, i) = options.values.items[taken * block.count + i];
        engine->domain[gene] += side;
        engine->unsteady[gene] = side == 0 && (options.count > 1 || options.loose || engine->run->forks.count > forks);
        engine->arrived[gene] = false;
    }
    free(options.values.items);
    free(options.sides.items);
}

void hc_pwl_continue(HcPwlEngine *engine) {
    const HcPwl *pwl = engine->pwl;
    HcPwlProblem *problem = &engine->problem;
    hc_pwl_problem_reset(problem);
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++) {
        uint32_t step = hc_pwl_floor(&pwl->axes.items[axis], engine->domain[axis]);
        if (engine->domain[axis] % 2 && engine->request->method == HC_PWL_EXPLICIT)
            engine->values[step] = 0.5;
        else if (engine->domain[axis] % 2)
            hc_pwl_add_row(problem, step, 0, 1, engine->x[axis]);
    }
    hc_pwl_order_rows(problem);
    for (HcPwlBlock block = hc_pwl_block_at(problem, 0); block.count;
         block = hc_pwl_block_at(problem, block.first + block.count))
        decide(engine, block);
    memcpy(engine->decided, engine->values, pwl->steps.count * sizeof(double));
    hc_pwl_update_rates(engine);
    hc_pwl_report_moves(engine);
}

bool hc_pwl_is_waiting(const HcPwlEngine *engine) {
    for (size_t axis = 0; !engine->released && axis < engine->pwl->axes.count; axis++)
        if (engine->unsteady[axis])
            return true;
    return false;
}

typedef struct {
    const HcPwlEngine *engine;
    const double *from, *to;
} Span;

static void ball_of(void *user, arb_t value, const HcTerm *leaf) {
    const Span *span = user;
    const HcModel *model = span->engine->pwl->model;
    uint32_t gene = hc_find_variable(model, leaf->symbol);
    if (gene == HC_NONE) {
        arb_set_d(
            value,
            span->engine->registers[hc_code_parameter(&span->engine->code, hc_find_parameter(model, leaf->symbol))]);
        return;
    }
    arb_t other;
    arb_init(other);
    arb_set_d(value, span->from[gene]);
    arb_set_d(other, span->to[gene]);
    arb_union(value, value, other, 128);
    arb_clear(other);
}

bool hc_pwl_may_release(const HcPwlEngine *engine, const double *from, const double *to) {
    return hc_ball_holds(engine->preference.when, &(HcBalls){ball_of, &(Span){engine, from, to}, 128}) != HC_NO;
}
