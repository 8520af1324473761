/* The runs of a piecewise-linear network as JSON and CSV, and what there is to say about them. */
#include "internal/pwl_analysis.h"

enum { MAX_FORKS_SHOWN = 8, MAX_GENES_SHOWN = 8 };

static json_t *fork_json(const HcPwl *pwl, const HcPwlFork *fork) {
    json_t *state = json_object(), *continuations = json_array();
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++)
        json_object_set_new(state, hc_pwl_axis_name(pwl, gene), hc_json_real(fork->state[gene]));
    HC_EACH (continuation, fork->continuations)
        json_array_append_new(continuations, hc_json_text(*continuation));
    return json_pack("{sf so so sI so}", "time", fork->time, "state", state, "continuations", continuations, "taken",
                     (json_int_t)fork->taken, "remark", hc_json_text(fork->remark));
}

static json_t *run_json(const HcPwl *pwl, const HcPwlRun *run) {
    json_t *object = hc_series_json(&run->series), *forks = json_array(), *handovers = json_array();
    HC_EACH (fork, run->forks)
        json_array_append_new(forks, fork_json(pwl, fork));
    HC_EACH (time, run->handovers)
        json_array_append_new(handovers, json_real(*time));
    json_object_update_new(
        object, json_pack("{so so so}", "label", hc_json_text(run->label), "nonunique", forks, "handovers", handovers));
    return object;
}

json_t *hc_pwl_simulation_json(const HcPwlSimulation *result) {
    json_t *runs = json_array();
    HC_EACH (run, result->runs)
        json_array_append_new(runs, run_json(result->pwl, run));
    json_t *object = json_copy(json_array_get(runs, 0));
    if (result->several)
        json_object_set(object, "branches", runs);
    json_decref(runs);
    json_object_set_new(object, "stopped", hc_json_text(result->stopped));
    return object;
}

void hc_pwl_write_branches(const HcPwlSimulation *result, FILE *file) {
    size_t count = result->runs.items[0].series.column_count;
    const char **names = HC_NEW(const char *, count + 1);
    double *values = HC_NEW(double, count + 1);
    memcpy(names, result->runs.items[0].series.names, count * sizeof *names);
    names[count] = "branch";
    HcSeries table = {names, count + 1, file};
    HC_EACH (run, result->runs) {
        values[count]++;
        for (size_t at = 0; at < run->series.rows.count; at += count + 1) {
            memcpy(values, run->series.rows.items + at + 1, count * sizeof *values);
            hc_series_row(&table, run->series.rows.items[at], values);
        }
    }
    free(names);
    free(values);
}

static void write_fork(const HcPwl *pwl, const HcPwlFork *fork, FILE *file) {
    fprintf(file, "the solution is not unique at time %.12g, at ", fork->time);
    for (uint32_t gene = 0; gene < HC_MIN(pwl->gene_count, MAX_GENES_SHOWN); gene++)
        fprintf(file, "%s%s = %.12g", gene ? ", " : "", hc_pwl_axis_name(pwl, gene), fork->state[gene]);
    fputs(pwl->gene_count > MAX_GENES_SHOWN ? ", ...:\n" : ":\n", file);
    for (size_t i = 0; i < fork->continuations.count; i++)
        fprintf(file, "  %s%s\n", fork->continuations.items[i], i == fork->taken ? " (taken)" : "");
    if (fork->remark)
        fprintf(file, "  %s\n", fork->remark);
}

static void write_run_remarks(const HcPwl *pwl, const HcPwlRun *run, FILE *file) {
    for (size_t i = 0; i < HC_MIN(run->forks.count, MAX_FORKS_SHOWN); i++)
        write_fork(pwl, &run->forks.items[i], file);
    if (run->forks.count > MAX_FORKS_SHOWN)
        fprintf(file, "and at %zu more points, which --json lists\n", run->forks.count - MAX_FORKS_SHOWN);
    if (run->handovers.count)
        fprintf(file, "crossings pile up at time %.12g%s, and the implicit scheme passes them\n",
                run->handovers.items[0], run->handovers.count > 1 ? " and later" : "");
    if (run->series.cycle.period > 0)
        hc_series_write_cycle(&run->series.cycle, file);
}

void hc_pwl_write_remarks(const HcPwlSimulation *result, FILE *file) {
    HC_EACH (run, result->runs) {
        if (result->several)
            fprintf(file, "branch %zu: %s\n", (size_t)(run - result->runs.items) + 1, run->label);
        write_run_remarks(result->pwl, run, file);
    }
}
