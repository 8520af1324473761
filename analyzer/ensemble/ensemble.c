/* Spreads runs over threads and ranks.
 *
 * Work goes in rounds. In a round each rank has a fixed number of slots, each for one block of runs, and its threads
 * take the slots as they become free. Then the ranks exchange their slots, and each merges all blocks in order.
 * Invariant: the total covers the runs 0 to n - 1 for some n. Memory is that of one round, however many runs there are.
 */
#include "tally.h"

#include "internal/gillespie.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>

enum { WANTED_BLOCKS = 512, MAX_BLOCK_RUNS = 1024, SLOTS_PER_THREAD = 32 };
#define ROUND_BYTES ((size_t)256 << 20)
#define MAX_CELLS ((size_t)1 << 26)

const HcOptionSpec hc_options_ensemble[] = {
    {"runs", HC_OPTION_COUNT, "N", "the mean and standard deviation of N runs"},
    {0},
};

typedef struct {
    const HcContext *context;
    const HcEnsemblePlan *plan;
    HcRanks ranks;
    HcGillespieProgram *chain; /* one of these two is set */
    HcSimProgram *general;
    size_t cells, slot_size, slot_count;
    uint64_t block_runs, block_count;
    char *slots;
    uint64_t first_block; /* of this round */
    atomic_size_t next_slot;
    atomic_uint_fast64_t runs_made;
} Job;

typedef struct {
    Job *job;
    pthread_t thread;
    bool leads, started;
    HcGillespie *chain;
    HcSimulator *general;
    double *samples; /* of the run under way, which counts only once it is over */
} Worker;

typedef struct {
    double *samples;
    size_t columns;
    uint64_t rows;
} Recording;

static bool record(void *user, uint64_t index, double time, const double *columns) {
    Recording *recording = user;
    (void)time;
    memcpy(recording->samples + index * recording->columns, columns, recording->columns * sizeof(double));
    recording->rows = index + 1;
    return true;
}

/* Made by the thread that uses them, so that two threads write to no common cache line. */
static void equip(Worker *worker) {
    if (worker->samples)
        return;
    worker->chain = worker->job->chain ? hc_gillespie_new(worker->job->chain) : NULL;
    worker->general = worker->job->general ? hc_sim_new(worker->job->general) : NULL;
    worker->samples = HC_NEW(double, worker->job->cells);
}

static bool make_run(Worker *worker, uint64_t run, HcTally *tally) {
    const HcEnsemblePlan *plan = worker->job->plan;
    Recording recording = {worker->samples, plan->request.column_count};
    HcSimSettings settings = plan->settings;
    settings.run = run;
    settings.on_sample = settings.grid.count ? record : NULL;
    settings.before_event = settings.on_event = NULL;
    settings.user = &recording;
    HcSimResult result =
        worker->chain ? hc_gillespie_run(worker->chain, &settings) : hc_sim_run(worker->general, &settings);
    if (result.end != HC_SIM_INTERRUPTED)
        hc_tally_add_run(tally, run, &result, recording.samples, recording.rows, recording.columns);
    return result.end != HC_SIM_INTERRUPTED;
}

static void make_block(Worker *worker, uint64_t block, HcTally *tally) {
    Job *job = worker->job;
    uint64_t first = block * job->block_runs, count = block < job->block_count ? job->block_runs : 0;
    hc_tally_reset(tally);
    for (uint64_t run = first; run - first < count && run < job->plan->runs && !tally->interrupted; run++) {
        equip(worker);
        tally->interrupted = hc_should_stop(job->context) || !make_run(worker, run, tally);
        if (worker->leads)
            hc_progress(job->context, "runs", (job->runs_made + tally->runs) * job->ranks.count, job->plan->runs);
    }
    job->runs_made += tally->runs;
}

static void *work(void *user) {
    Worker *worker = user;
    Job *job = worker->job;
    for (size_t slot = job->next_slot++; slot < job->slot_count; slot = job->next_slot++)
        make_block(worker, job->first_block + slot * job->ranks.count + job->ranks.rank,
                   (HcTally *)(job->slots + slot * job->slot_size));
    return NULL;
}

/* A thread that cannot be started leaves its share to the others. */
static void make_round(Job *job, Worker *workers, size_t count) {
    job->next_slot = 0;
    for (size_t i = 1; i < count; i++)
        workers[i].started = pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0;
    work(&workers[0]);
    for (size_t i = 1; i < count; i++)
        if (workers[i].started)
            pthread_join(workers[i].thread, NULL);
}

static void merge_round(const Job *job, char *gathered, HcTally *total) {
    size_t size = job->slot_count * job->slot_size;
    if (gathered)
        job->ranks.share(job->ranks.user, job->slots, size, gathered);
    for (size_t i = 0; i < job->slot_count * job->ranks.count && !total->interrupted; i++) {
        const char *slots = gathered ? gathered + i % job->ranks.count * size : job->slots;
        hc_tally_merge(total, (const HcTally *)(slots + i / job->ranks.count * job->slot_size),
                       job->plan->request.column_count);
    }
}

/* The ranks may have different numbers of threads, and must agree on the slots. */
static size_t most_threads(const Job *job) {
    unsigned mine = hc_thread_count(job->context), most = mine, *all = HC_NEW(unsigned, job->ranks.count);
    if (job->ranks.count > 1)
        job->ranks.share(job->ranks.user, &mine, sizeof mine, all);
    for (size_t i = 0; i < job->ranks.count; i++)
        most = HC_MAX(most, all[i]);
    free(all);
    return most;
}

static void lay_out(Job *job) {
    uint64_t runs = job->plan->runs;
    job->block_runs = HC_MIN(runs / WANTED_BLOCKS + 1, MAX_BLOCK_RUNS);
    job->block_count = runs / job->block_runs + (runs % job->block_runs > 0);
    job->slot_size = hc_tally_size(job->cells);
    size_t threads = most_threads(job), affordable = ROUND_BYTES / job->slot_size / job->ranks.count + 1;
    size_t needed = job->block_count / job->ranks.count + (job->block_count % job->ranks.count > 0);
    job->slot_count = HC_MIN(HC_MIN(threads * SLOTS_PER_THREAD, affordable), needed);
    job->slots = hc_alloc(job->slot_count, job->slot_size);
}

static void make_rounds(Job *job, HcTally *total) {
    size_t count = HC_MIN(hc_thread_count(job->context), job->slot_count);
    Worker *workers = HC_NEW(Worker, count);
    char *gathered = job->ranks.count > 1 ? hc_alloc(job->ranks.count, job->slot_count * job->slot_size) : NULL;
    for (size_t i = 0; i < count; i++)
        workers[i] = (Worker){.job = job, .leads = i == 0};
    for (; job->first_block < job->block_count && !total->interrupted;
         job->first_block += job->slot_count * job->ranks.count) {
        make_round(job, workers, count);
        merge_round(job, gathered, total);
    }
    for (size_t i = 0; i < count; i++) {
        hc_gillespie_free(workers[i].chain);
        if (workers[i].general)
            hc_sim_free(workers[i].general);
        free(workers[i].samples);
    }
    free(workers);
    free(gathered);
}

static void conclude(HcEnsemble *ensemble, const Job *job, const HcTally *total) {
    ensemble->runs = total->runs;
    ensemble->hits = total->hits;
    ensemble->failures = total->failures;
    ensemble->events = total->events;
    ensemble->rows = total->rows;
    ensemble->mean = HC_NEW(double, job->cells);
    ensemble->sd = HC_NEW(double, job->cells);
    for (size_t i = 0; i < total->rows * ensemble->column_count; i++) {
        ensemble->mean[i] = total->cells[i].mean;
        ensemble->sd[i] = total->runs > 1 ? sqrt(total->cells[i].squares / (double)(total->runs - 1)) : 0;
    }
    ensemble->stopped_at = total->failures ? total->failed_at : total->runs ? ensemble->grid.until : 0;
    if (total->failures)
        snprintf(ensemble->stopped, sizeof ensemble->stopped,
                 "%" PRIu64 " of %" PRIu64 " runs could not go on; the earliest was %.400s", total->failures,
                 total->runs, total->failure);
    else if (total->interrupted)
        snprintf(ensemble->stopped, sizeof ensemble->stopped, "after %" PRIu64 " of %" PRIu64 " runs: %s", total->runs,
                 job->plan->runs, hc_stop_reason(job->context));
}

static bool compile(Job *job, const HcModel *model) {
    const HcEnsemblePlan *plan = job->plan;
    if (plan->request.column_count && plan->settings.grid.count > MAX_CELLS / plan->request.column_count) {
        hc_error(model->context, HC_NOWHERE, "an ensemble keeps at most %zu values; raise --step, or use --select",
                 MAX_CELLS);
        return false;
    }
    job->cells = plan->settings.grid.count * plan->request.column_count;
    if (hc_gillespie_applies(model, plan->request.watch))
        job->chain = hc_gillespie_compile(model, &plan->request, &plan->settings.start);
    else
        job->general = hc_sim_compile(model, &plan->request);
    return job->chain || job->general;
}

bool hc_ensemble_run(HcEnsemble *ensemble, const HcModel *model, const HcEnsemblePlan *plan) {
    Job job = {.context = model->context, .plan = plan, .ranks = plan->ranks ? *plan->ranks : (HcRanks){.count = 1}};
    *ensemble = (HcEnsemble){.grid = plan->settings.grid, .column_count = plan->request.column_count};
    if (!compile(&job, model))
        return false;
    HcTally *total = hc_alloc(1, hc_tally_size(job.cells));
    lay_out(&job);
    make_rounds(&job, total);
    hc_progress(job.context, NULL, 0, 0);
    conclude(ensemble, &job, total);
    free(total);
    free(job.slots);
    hc_gillespie_program_free(job.chain);
    if (job.general)
        hc_sim_program_free(job.general);
    return true;
}

void hc_ensemble_clear(HcEnsemble *ensemble) {
    free(ensemble->mean);
    free(ensemble->sd);
    *ensemble = (HcEnsemble){0};
}
