/* The method of polyhedra: an exact search and a ladder of coarse ones, taking turns.
 *
 * Idea: the exact search finds runs, and on most small models a fixed point within its first turn. A coarse search
 * that ends clear of a target proves it unreachable; one that meets all open targets gives way to the next finer one.
 * Invariant: a goal is settled only by a checked run, or by a complete set that does not meet it.
 * Turns are measured in work and not in time, so that the answer is the same on every run. */
#include "search.h"

/* Work is about a nanosecond a unit. */
static const uint64_t TURN = 10000000, WORK_FOR_BOUNDS = 1000000000, WORK_FOR_GOALS = 30000000000;
static const uint64_t MAX_BYTES = (uint64_t)2 << 30;

enum { MAX_COARSE_ROWS = 3000, MAX_TRIALS = 32 };

static const HcLhaPrecision ladder[] = {
    {HC_LHA_CONSTRAINT_HULL, 3},      {HC_LHA_CONVEX_HULL, 3},      {HC_LHA_CONVEX_HULL, 6, 4},
    {HC_LHA_CONSTRAINT_HULL, 24, 16}, {HC_LHA_CONVEX_HULL, 24, 64}, {HC_LHA_CONVEX_HULL, 200, 512},
};

const HcOptionSpec hc_options_polyhedra[] = {
    {"exact", HC_OPTION_FLAG, NULL, "compute the whole exact set, even where less would settle the properties"},
    {0},
};

typedef struct {
    HcLhaSystem system;
    HcReachResult *result;
    HcContext *context;
    HcLhaSearch *exact;
    HcLhaSearch *hulls, *invariants; /* under way, or NULL */
    HcLhaSearch *best;               /* the finest complete one, or NULL */
    size_t rung;                     /* of `hulls` */
    uint32_t *trials;                /* by goal: the runs that were not accepted */
    uint64_t max_work, max_modes;
    const char *limit;
} Refinement;

static HcMeter *meter_of(Refinement *refinement) {
    return &refinement->system.linear.meter;
}

static bool is_open(const Refinement *refinement, size_t goal) {
    return refinement->result->outcomes[goal].reached == HC_UNKNOWN;
}

/* Whether some goal is open; with a search, one that it could still rule out. */
static bool has_open_goal(const Refinement *refinement, const HcLhaSearch *search) {
    for (size_t goal = 0; goal < refinement->system.query->goals.count; goal++)
        if (is_open(refinement, goal) && !(search && search->met[goal]))
            return true;
    return false;
}

static const HcLhaPlace *place_of(const Refinement *refinement, HcLhaHit hit) {
    return refinement->system.places.items[refinement->exact->nodes.items[hit.node]->place];
}

/* NULL, or why the run was not accepted. */
static const char *find_run(Refinement *refinement, HcLhaHit hit, HcLhaPick *pick, HcReachRun *run) {
    const HcReachQuery *query = refinement->system.query;
    const HcRegion *target = place_of(refinement, hit)->targets[hit.goal];
    *run = (HcReachRun){.checked = "replayed exactly, and confirmed by the simulator"};
    if (!hc_lha_trace(refinement->exact, hit.node, target, pick, refinement->result, run))
        return "it could not be traced back to a start";
    const char *fault = hc_reach_replay(query, run, query->goals.items[hit.goal].target);
    return fault ? fault : hc_reach_confirm(query->model, run);
}

/* Vertices give the simplest numbers, but lie on borders: those that blurring closed, and where events coincide. */
static void try_run(Refinement *refinement, HcLhaHit hit) {
    HcReachResult *result = refinement->result;
    HcReachRun run;
    const char *fault = find_run(refinement, hit, hc_poly_pick, &run);
    if (!fault || !find_run(refinement, hit, hc_poly_pick_inner, &run))
        result->outcomes[hit.goal] = (HcReachOutcome){HC_YES, run};
    else if (!refinement->trials[hit.goal]++)
        result->outcomes[hit.goal].note =
            hc_arena_format(&result->arena, "the set meets these states%s, but the run there was not accepted: %s",
                            place_of(refinement, hit)->side ? " once strict urgent guards are closed" : "", fault);
}

static void try_runs(Refinement *refinement) {
    HC_EACH (hit, refinement->exact->hits)
        if (is_open(refinement, hit->goal) && refinement->trials[hit->goal] < MAX_TRIALS)
            try_run(refinement, *hit);
    refinement->exact->hits.count = 0;
}

/* Why all searches must end now, or NULL. */
static const char *limit_of(Refinement *refinement) {
    HcLhaSystem *system = &refinement->system;
    if (hc_should_stop(refinement->context))
        return hc_stop_reason(refinement->context);
    if (refinement->max_work && meter_of(refinement)->work > refinement->max_work)
        return "no fixed point was reached within the default effort; give --horizon, or --timeout to search longer";
    if (system->linear.broken)
        return "a condition of the model has too many cases or corners for exact polyhedra";
    if (system->places.count > refinement->max_modes)
        return "the search met more modes than --max-modes allows";
    return NULL;
}

/* A failure of the meter belongs to the search that was running, and must have been noted there. A stop lasts. */
static void reset_meter(Refinement *refinement, size_t max_rows) {
    HcMeter *meter = meter_of(refinement);
    meter->context = refinement->context;
    meter->failed = hc_should_stop(refinement->context);
    meter->max_rows = max_rows;
    meter->max_work = refinement->max_work;
}

/* Runs a search for some work. A coarse one with goals ends early once it can settle none. */
static void advance(Refinement *refinement, HcLhaSearch *search, uint64_t work, bool for_goals) {
    HcMeter *meter = meter_of(refinement);
    bool exact = search == refinement->exact;
    reset_meter(refinement, exact ? HC_LHA_MAX_ROWS : MAX_COARSE_ROWS);
    if (!exact)
        meter->max_work = meter->work + HC_MAX(work, meter->work) + 10 * TURN;
    for (uint64_t end = meter->work + work; meter->work < end && !search->complete && !search->failed;) {
        hc_lha_search_step(search);
        search->failed |= search->bytes > MAX_BYTES || refinement->system.places.count > refinement->max_modes;
        if (search->hits.count)
            try_runs(refinement);
        search->failed |= meter->failed;
        if (for_goals && !has_open_goal(refinement, exact ? NULL : search))
            break;
    }
    refinement->limit = limit_of(refinement);
    hc_progress(refinement->context, "searching polyhedra", refinement->exact->nodes.count, 0);
}

/* Draws the conclusions of a complete search, and keeps it if it is the finest so far. Takes it. */
static void conclude(Refinement *refinement, HcLhaSearch *search) {
    HcReachResult *result = refinement->result;
    if (result->query.certify) {
        reset_meter(refinement, 0);
        meter_of(refinement)->max_work = 0;
        HcStatus certified = hc_lha_certify(search);
        result->certified = !refinement->best || result->certified == HC_YES ? certified : result->certified;
    }
    for (size_t goal = 0; goal < result->query.goals.count; goal++)
        if (!search->met[goal] && (!result->query.certify || result->certified == HC_YES))
            result->outcomes[goal] = (HcReachOutcome){HC_NO};
    HcLhaSearch *worse = search;
    if (!refinement->best || search->precision.join != HC_LHA_INVARIANTS) {
        worse = refinement->best;
        refinement->best = search;
    }
    hc_lha_search_free(worse);
}

/* Leaves NULL in the slot once the search has had its say. */
static void advance_coarse(Refinement *refinement, HcLhaSearch **slot, uint64_t work, bool for_goals) {
    HcLhaSearch *search = *slot;
    if (!search || refinement->limit)
        return;
    advance(refinement, search, work, for_goals);
    if (search->complete)
        conclude(refinement, search);
    else if (search->failed || (for_goals && !has_open_goal(refinement, search)))
        hc_lha_search_free(search);
    else
        return;
    *slot = NULL;
}

/* The first hull mostly decides. Once it has met the targets, a run to them is likelier than a finer proof. */
static void take_coarse_turns(Refinement *refinement) {
    if (!refinement->hulls && refinement->rung < HC_COUNT(ladder))
        refinement->hulls = hc_lha_search_new(&refinement->system, ladder[refinement->rung++]);
    advance_coarse(refinement, &refinement->hulls, refinement->rung == 1 ? 2 * TURN : TURN / 2, true);
    if (has_open_goal(refinement, NULL))
        advance_coarse(refinement, &refinement->invariants, 4 * TURN, true);
}

static void settle_goals(Refinement *refinement) {
    HcLhaSearch *exact = refinement->exact;
    refinement->invariants = hc_lha_search_new(&refinement->system, (HcLhaPrecision){HC_LHA_INVARIANTS});
    while (!refinement->limit && !exact->complete && has_open_goal(refinement, NULL)) {
        take_coarse_turns(refinement);
        if (exact->failed && !refinement->hulls && !refinement->invariants && refinement->rung == HC_COUNT(ladder))
            return;
        if (has_open_goal(refinement, NULL) && !refinement->limit)
            advance(refinement, exact, refinement->hulls && refinement->rung == 1 ? TURN / 4 : TURN, true);
    }
}

/* Outer bounds, for when no proof has left any. */
static void find_bounds(Refinement *refinement, uint64_t work) {
    const HcLhaPrecision choices[] = {ladder[0], {HC_LHA_INVARIANTS}};
    const char *limit = refinement->limit;
    refinement->max_work = 0;
    for (size_t i = 0; i < HC_COUNT(choices) && !refinement->best; i++) {
        HcLhaSearch *search = hc_lha_search_new(&refinement->system, choices[i]);
        refinement->limit = limit_of(refinement);
        advance_coarse(refinement, &search, work, false);
        hc_lha_search_free(search);
    }
    refinement->limit = limit ? limit : refinement->limit;
}

static bool has_failed_property(const HcReachResult *result) {
    for (size_t goal = 0; goal < result->query.goals.count; goal++)
        if (hc_reach_holds(result, goal) == HC_NO)
            return true;
    return false;
}

static void search_all(Refinement *refinement) {
    HcLhaSearch *exact = refinement->exact;
    bool whole = hc_option_given(refinement->context, "exact"), bounds_only = !refinement->system.query->goals.count;
    uint64_t until = whole ? UINT64_MAX : bounds_only ? WORK_FOR_BOUNDS : TURN;
    while (!refinement->limit && !exact->complete && !exact->failed && meter_of(refinement)->work < until)
        advance(refinement, exact, TURN, false);
    if (!whole)
        settle_goals(refinement);
    if (exact->complete)
        conclude(refinement, exact);
    else if (!whole && !has_failed_property(refinement->result))
        find_bounds(refinement, bounds_only ? WORK_FOR_GOALS : WORK_FOR_BOUNDS);
}

static const char *describe(const HcLhaSearch *search, HcReachResult *result) {
    static const char *const kinds[] = {"", ", joined into convex hulls and widened",
                                        ", joined into constraint hulls and widened", ", each a whole invariant"};
    size_t count = 0, modes = result->modes.count;
    HC_EACH (node, search->nodes)
        count += !(*node)->covered;
    return hc_arena_format(&result->arena, "%zu polyhedr%s in %zu mode%s%s", count, count == 1 ? "on" : "a", modes,
                           modes == 1 ? "" : "s", kinds[search->precision.join]);
}

static void add_note(HcReachResult *result, const char *note) {
    HC_ARENA_PUSH(&result->arena, result->notes, note);
}

static const char *why_incomplete(const Refinement *refinement) {
    const HcReachResult *result = refinement->result;
    if (result->query.certify && refinement->best && result->certified != HC_YES)
        return result->certified == HC_NO ? "Z3 found that the set is not inductive, which is a fault in hypecheck"
                                          : "Z3 did not finish checking the set, as --certify asks";
    if (result->query.goals.count ? !has_open_goal(refinement, NULL) : refinement->best != NULL)
        return NULL;
    if (refinement->exact->complete)
        return "the set meets the states in question, but no run to them was accepted";
    return refinement->limit ? refinement->limit : "the polyhedra grew too large or too many; try --horizon";
}

static void report(Refinement *refinement) {
    HcReachResult *result = refinement->result;
    HcLhaSearch *shown = refinement->best ? refinement->best : refinement->exact;
    result->limit = why_incomplete(refinement);
    result->basis = !shown->complete        ? HC_REACH_PARTIAL
                    : result->query.horizon ? HC_REACH_HORIZON
                                            : HC_REACH_FIXED_POINT;
    result->exact = shown == refinement->exact && !shown->blurred;
    result->rational = true;
    reset_meter(refinement, HC_LHA_MAX_ROWS);
    meter_of(refinement)->max_work = 0;
    hc_lha_summarize(shown, refinement->exact, result);
    result->covered = describe(shown, result);
    if (result->query.plot) {
        meter_of(refinement)->context = NULL; /* what was covered is drawn after a stop too */
        meter_of(refinement)->failed = false;
        hc_lha_add_polygons(shown, result);
    }
    if (shown->blurred)
        add_note(result, "Strict urgent guards count as closed, so the set may hold more than can occur.");
    if (shown != refinement->exact)
        add_note(result,
                 "The set may hold more than can occur. --exact asks for the exact one, which may be infinite.");
    if (shown->complete && !shown->nodes.count)
        add_note(result, "No initial state satisfies its invariant, so nothing at all is reachable.");
}

static bool run_polyhedra(const HcReachQuery *query, HcReachResult *result) {
    HcContext *context = query->model->context;
    if (query->horizon_from_file) {
        result->query.horizon = NULL;
        add_note(result, "The time bound in the model's file is not used. Give --horizon for one.");
    }
    Refinement refinement = {.result = result, .context = context, .max_modes = hc_max_modes(context)};
    refinement.max_work = context->deadline > 0 ? 0 : WORK_FOR_GOALS;
    refinement.trials = HC_ARENA_NEW(&result->arena, uint32_t, query->goals.count);
    hc_lha_system_init(&refinement.system, &result->query);
    refinement.exact = hc_lha_search_new(&refinement.system, (HcLhaPrecision){HC_LHA_EXACT});
    search_all(&refinement);
    report(&refinement);
    hc_lha_search_free(refinement.best == refinement.exact ? NULL : refinement.best);
    hc_lha_search_free(refinement.exact);
    hc_lha_search_free(refinement.hulls);
    hc_lha_search_free(refinement.invariants);
    hc_lha_system_clear(&refinement.system);
    return true;
}

const HcReachMethod hc_reach_method_polyhedra = {
    .name = "polyhedra",
    .summary = "rational polyhedra",
    .order = 10,
    .options = hc_options_polyhedra,
    .refusal = hc_lha_refusal,
    .run = run_polyhedra,
};
