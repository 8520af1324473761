/* Decides the goals in rounds. Each round encloses the cells that are still open, on all threads, and then looks for
 * a run to each goal that an enclosure meets. A cell that stays open gets a higher level, and from the second round
 * on is also halved. The budget counts work and not time, so the answer is the same on every machine. */
#include "search.h"

#include "internal/arb.h"

enum { MAX_ROUNDS = 12, MAX_LEVEL = 3, MAX_CELLS = 512, RUNS_A_ROUND = 10 };

static const uint64_t FIRST_BUDGET = 60e9, BUDGET = 8e9;

typedef struct {
    HcFlowpipe *flowpipe;
    HC_VEC(HcCell) cells;
    uint64_t work_limit; /* for each */
    atomic_size_t next;
} Round;

static void search_cells(Round *round) {
    for (size_t i; (i = atomic_fetch_add(&round->next, 1)) < round->cells.count;)
        hc_fp_cell_search(&round->cells.items[i], &round->flowpipe->system, round->work_limit,
                          round->flowpipe->keep_tube);
}

static void *worker(void *round) {
    search_cells(round);
    flint_cleanup();
    return NULL;
}

static void run_round(Round *round) {
    size_t count = HC_MIN(hc_thread_count(round->flowpipe->system.context), round->cells.count), started = 0;
    pthread_t *threads = HC_NEW(pthread_t, count);
    while (started + 1 < count && pthread_create(&threads[started], NULL, worker, round) == 0)
        started++;
    search_cells(round);
    while (started)
        pthread_join(threads[--started], NULL);
    free(threads);
    HC_EACH (cell, round->cells)
        round->flowpipe->work += cell->work;
}

static bool is_witnessed(const HcFlowpipe *flowpipe, size_t goal) {
    return flowpipe->witnesses[goal].events.count > 0;
}

/* With every goal reached by a run, an incomplete enclosure no longer matters. */
static bool is_open(const HcFlowpipe *flowpipe, const HcCell *cell) {
    size_t goals = flowpipe->system.query->goals.count;
    for (size_t i = 0; i < goals; i++)
        if (!is_witnessed(flowpipe, i) && (cell->failure || cell->approaches[i].met))
            return true;
    return goals == 0 && cell->failure;
}

/* First the corner that the enclosure points to, with the inputs at either end; then the middle; then any. */
static void choose(const HcSystem *system, const HcApproach *approach, unsigned run, uint64_t *random,
                   double *choices) {
    for (size_t i = 0; i < system->slots; i++) {
        double any = hc_fp_random(random), slope = approach->slopes[i];
        if (run < 2)
            choices[i] = system->loose[i] ? 1 - run : slope == 0 ? 0.5 : slope > 0;
        else if (run == 2)
            choices[i] = 0.5;
        else
            choices[i] = run % 3 == 0 && slope != 0 ? slope > 0 : run % 2 ? round(any) : any;
    }
}

static void look_for_run(HcFlowpipe *flowpipe, size_t goal, unsigned round) {
    HcSystem *system = &flowpipe->system;
    const HcCell *deepest = NULL;
    HC_EACH (cell, flowpipe->cells)
        if ((cell->approaches[goal].met || cell->failure) &&
            (!deepest || cell->approaches[goal].margin < deepest->approaches[goal].margin))
            deepest = cell;
    if (!deepest || hc_should_stop(system->context))
        return;
    HcScan scan;
    hc_fp_scan_init(&scan, system, 1);
    double *choices = HC_NEW(double, system->slots);
    uint64_t random = hc_option_count(system->context, "seed", 1) + round;
    uint64_t allowance = HC_MIN(4 * deepest->work + BUDGET / 100, FIRST_BUDGET), runs = round ? RUNS_A_ROUND : 3;
    for (unsigned run = 0; run < runs && !is_witnessed(flowpipe, goal) && scan.flow.work < 2 * allowance; run++) {
        choose(system, &deepest->approaches[goal], run, &random, choices);
        hc_fp_witness_find(&flowpipe->witnesses[goal], &scan, goal, deepest->box, choices,
                           round * (RUNS_A_ROUND + 1) + run, scan.flow.work + allowance);
        flowpipe->runs_tried++;
    }
    flowpipe->work += scan.flow.work;
    free(choices);
    hc_fp_scan_clear(&scan);
}

static uint32_t slot_to_split(const HcSystem *system, const HcCell *cell) {
    uint32_t best = HC_NONE;
    for (size_t i = 0; i < system->time; i++)
        if (cell->influence[i] > (best == HC_NONE ? 0 : cell->influence[best]))
            best = i;
    return best;
}

/* Adds the cells that are to replace one, and returns how many. */
static size_t add_children(Round *round, const HcCell *cell, unsigned number) {
    const HcSystem *system = &round->flowpipe->system;
    uint32_t slot = number > 1 ? slot_to_split(system, cell) : HC_NONE;
    if (slot == HC_NONE && cell->level == MAX_LEVEL)
        return 0;
    size_t count = slot == HC_NONE ? 1 : 2;
    for (size_t i = 0; i < count; i++) {
        HcCell child = {hc_duplicate(cell->box, system->slots, sizeof *cell->box),
                        HC_MIN(cell->level + (slot == HC_NONE || number % 3 == 0), MAX_LEVEL)};
        if (slot != HC_NONE)
            *(i ? &child.box[slot].low : &child.box[slot].high) = iv_middle(cell->box[slot]);
        HC_PUSH(round->cells, child);
    }
    return count;
}

/* A cell gives way to its children unless they cover less time; then only its level goes up. */
static void adopt(HcFlowpipe *flowpipe, Round *round, const size_t *child_counts) {
    __typeof__(flowpipe->cells) kept = {0};
    HcCell *children = round->cells.items;
    for (size_t i = 0; i < flowpipe->cells.count; children += child_counts[i++]) {
        HcCell *parent = &flowpipe->cells.items[i];
        bool better = child_counts[i] > 0;
        for (size_t j = 0; j < child_counts[i]; j++)
            better &= children[j].covered >= parent->covered * (children[j].work > round->work_limit ? 1 : 0.8);
        better &= !flowpipe->interrupted;
        parent->level = HC_MIN(parent->level + (child_counts[i] > 0), MAX_LEVEL);
        for (size_t j = 0; j < child_counts[i]; j++)
            if (better)
                HC_PUSH(kept, children[j]);
            else
                hc_fp_cell_clear(&children[j], &flowpipe->system);
        if (better)
            hc_fp_cell_clear(parent, &flowpipe->system);
        else
            HC_PUSH(kept, *parent);
    }
    free(flowpipe->cells.items);
    flowpipe->cells = kept;
}

/* False when there is nothing more to try within the budget. */
static bool refine(HcFlowpipe *flowpipe, unsigned number, uint64_t budget) {
    Round round = {flowpipe};
    size_t *child_counts = HC_NEW(size_t, flowpipe->cells.count);
    uint64_t expected = 0;
    for (size_t i = 0; i < flowpipe->cells.count; i++)
        if (is_open(flowpipe, &flowpipe->cells.items[i]) && !flowpipe->cells.items[i].hopeless) {
            child_counts[i] = add_children(&round, &flowpipe->cells.items[i], number);
            expected += child_counts[i] * flowpipe->cells.items[i].work;
        }
    bool going = round.cells.count > 0 && flowpipe->cells.count < MAX_CELLS && flowpipe->work + expected < budget;
    if (going) {
        round.work_limit = (budget - flowpipe->work) / round.cells.count;
        run_round(&round);
        flowpipe->interrupted = hc_should_stop(flowpipe->system.context);
        adopt(flowpipe, &round, child_counts);
    } else {
        HC_EACH (cell, round.cells)
            hc_fp_cell_clear(cell, &flowpipe->system);
    }
    free(round.cells.items);
    free(child_counts);
    return going;
}

void hc_fp_compute(HcFlowpipe *flowpipe, const HcReachQuery *query, bool keep_tube) {
    *flowpipe = (HcFlowpipe){.witnesses = HC_NEW(HcWitness, query->goals.count), .keep_tube = keep_tube};
    HcSystem *system = &flowpipe->system;
    hc_fp_system_init(system, query);
    uint64_t effort = HC_MIN(hc_option_count(system->context, "effort", 1), 1000000);
    HC_PUSH(flowpipe->cells, (HcCell){hc_duplicate(system->initial, system->slots, sizeof(HcInterval))});
    hc_progress(system->context, "enclosing", 0, 0);
    hc_fp_cell_search(flowpipe->cells.items, system, effort * FIRST_BUDGET, keep_tube);
    flowpipe->work = flowpipe->cells.items->work;
    uint64_t budget = effort * HC_MAX(BUDGET, HC_MIN(5 * flowpipe->work, FIRST_BUDGET));
    for (unsigned round = 0; !(flowpipe->interrupted = hc_should_stop(system->context)); round++) {
        for (size_t i = 0; i < query->goals.count; i++)
            if (!is_witnessed(flowpipe, i))
                look_for_run(flowpipe, i, round);
        hc_progress(system->context, "refining", HC_MIN(flowpipe->work, budget), budget);
        if (round == MAX_ROUNDS || !refine(flowpipe, round + 1, budget))
            break;
    }
    hc_progress(system->context, NULL, 0, 0);
}

void hc_fp_clear(HcFlowpipe *flowpipe) {
    HC_EACH (cell, flowpipe->cells)
        hc_fp_cell_clear(cell, &flowpipe->system);
    for (size_t i = 0; i < flowpipe->system.query->goals.count; i++)
        hc_fp_witness_clear(&flowpipe->witnesses[i]);
    free(flowpipe->cells.items);
    free(flowpipe->witnesses);
    hc_fp_system_clear(&flowpipe->system);
}
