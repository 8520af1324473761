/* Runs the analyses of a report. Each gets its own deadline, and its errors become the reason that it is missing. */
#include "internal/report.h"

#include <sha2.h>

enum { DEFAULT_BUDGET_SECONDS = 10 };

const HcOptionSpec hc_options_report[] = {
    {"budget", HC_OPTION_POSITIVE, "SECONDS", "the time that each analysis may take (default 10)"},
    {"until", HC_OPTION_NONNEGATIVE, "T", "the length of the reference runs (default: some sixteen events)"},
    {"select", HC_OPTION_TEXT, "A,B", "what the runs show"},
    {"horizon", HC_OPTION_NONNEGATIVE, "T", "the time up to which properties are checked"},
    {"bad", HC_OPTION_TEXT, "PREDICATE", "states that must never occur, in place of the model's properties"},
    {0},
};

typedef struct {
    HcContext *context;
    double deadline;
    HcDiagnosticMark mark;
} Turn;

static Turn begin_turn(const HcReport *report) {
    HcContext *context = report->context;
    Turn turn = {context, context->deadline, hc_mark_diagnostics(context)};
    double end = hc_clock() + report->budget;
    context->deadline = turn.deadline > 0 && turn.deadline < end ? turn.deadline : end;
    context->budgeted = context->deadline == end;
    return turn;
}

/* Returns the first error of the turn, or NULL, and takes back all that it reported. */
static const char *end_turn(Turn turn) {
    HcContext *context = turn.context;
    context->deadline = turn.deadline;
    context->budgeted = false;
    return hc_take_back_diagnostics(turn.mark);
}

static const char *decimal(HcContext *context, const mpz_t number) {
    return mpz_get_str(hc_arena_alloc(&context->arena, mpz_sizeinbase(number, 10) + 2, 1), 10, number);
}

static void survey_modes(const HcReport *report, HcReportModel *part) {
    Turn turn = begin_turn(report);
    mpz_t modes, edges;
    mpz_inits(modes, edges, NULL);
    bool small = false;
    if (hc_graph_count(part->model, modes, edges) == HC_YES) {
        part->modes.modes = decimal(report->context, modes);
        part->modes.edges = decimal(report->context, edges);
        small = mpz_cmp_ui(modes, HC_REPORT_MAX_MODES) <= 0;
    }
    if (small)
        hc_graph_build(&part->modes.graph, part->model);
    mpz_clears(modes, edges, NULL);
    const char *error = end_turn(turn);
    part->modes.missing = error || small ? error : "there are too many to list";
}

static bool has_column(const HcReportModel *part, size_t column, const HcIndices *variables) {
    const HcTerm *term = part->runs.columns.terms[column];
    return term->op == HC_OP_VARIABLE &&
           (!variables || hc_indices_contain(variables, hc_find_variable(part->model, term->symbol)));
}

/* A variable that the runs show, preferably one that a property is about; past the columns when there is none. */
static size_t column_to_enclose(const HcReportModel *part, const HcReachQuery *query) {
    HcIndices wanted = {0};
    HC_EACH (goal, query->goals)
        hc_term_variables(part->model, goal->target, &wanted);
    size_t count = part->runs.missing ? 0 : part->runs.columns.count, best = part->runs.columns.count;
    for (size_t column = count; column-- > 0;)
        if (has_column(part, column, &wanted) ||
            (has_column(part, column, NULL) && (best == count || !has_column(part, best, &wanted))))
            best = column;
    free(wanted.items);
    return best;
}

static void enclose_runs(const HcReport *report, HcReportModel *part, HcReachQuery query) {
    part->reach.column = column_to_enclose(part, &query);
    if (part->reach.column == part->runs.columns.count)
        return;
    const char *until = hc_arena_format(&report->context->arena, "%.12g", part->runs.until);
    mpq_t horizon;
    mpq_init(horizon);
    hc_number_parse(horizon, until, strlen(until));
    query.horizon = hc_number(report->context, horizon);
    mpq_clear(horizon);
    query.horizon_from_file = false;
    query.plot = true;
    query.axes[0] = HC_REACH_TIME;
    query.axes[1] = hc_find_variable(part->model, part->runs.columns.terms[part->reach.column]->symbol);
    Turn turn = begin_turn(report);
    if (hc_reach(&query, &part->reach.bounded) == HC_ERROR)
        part->reach.bounded.method = NULL;
    end_turn(turn);
}

static void add_hash(HcReportModel *part, const HcSource *file) {
    HcFileHash hash = {file->path};
    SHA256Data((const uint8_t *)file->raw, file->raw_length, hash.sha256);
    HC_ARENA_PUSH(&part->model->context->arena, part->hashes, hash);
}

static bool analyse_model(const HcReport *report, HcReportModel *part) {
    const HcModel *model = part->model;
    HcReachQuery query;
    if (!hc_reach_query_init(&query, model))
        return false;
    add_hash(part, model->source);
    HC_EACH (companion, model->companions)
        add_hash(part, *companion);
    survey_modes(report, part);
    Turn turn = begin_turn(report);
    hc_report_simulate(part);
    part->runs.missing = end_turn(turn);
    turn = begin_turn(report);
    hc_wb_decide(&part->behaviour.result, model);
    part->behaviour.missing = end_turn(turn);
    turn = begin_turn(report);
    hc_reach(&query, &part->reach.asked);
    part->reach.missing = end_turn(turn);
    enclose_runs(report, part, query);
    turn = begin_turn(report);
    if (model->language == HC_PWL)
        hc_pwl_equilibria(&part->equilibria.result, hc_pwl_of(model));
    else if (model->language == HC_SCCP)
        hc_lattice_build(&part->lattice.result, model->origin ? model->origin : model, NULL);
    part->equilibria.missing = part->lattice.missing = end_turn(turn);
    return true;
}

/* Marks each edge that follows the trace by name from an initial mode, and the modes where it ends. */
static void mark_trace(HcReportModel *part, const HcBisimResult *bisim) {
    HcArena *arena = &part->model->context->arena;
    const HcGraph *graph = &part->modes.graph;
    bool *edges = HC_ARENA_NEW(arena, bool, graph->edges.count), *here = HC_ARENA_NEW(arena, bool, graph->modes.count);
    HC_EACH (initial, graph->initial)
        here[*initial] = true;
    HC_EACH (event, bisim->trace) {
        bool *next = HC_ARENA_NEW(arena, bool, graph->modes.count);
        HC_EACH (edge, graph->edges)
            if (here[edge->from] &&
                strcmp(*event, hc_event_name(part->model, graph->space.actions.items[edge->action].event)) == 0)
                edges[edge - graph->edges.items] = next[edge->to] = true;
        here = next;
    }
    part->modes.marks.edges = edges;
    part->modes.marks.modes = here;
}

static void compare_models(HcReport *report) {
    HcReportModel *parts = report->models;
    Turn turn = begin_turn(report);
    report->bisim = hc_compare_models(parts[0].model, parts[1].model);
    for (size_t i = 0; i < 2; i++)
        if (report->bisim.verdict == HC_NO && !parts[i].modes.missing)
            mark_trace(&parts[i], &report->bisim);
    uint32_t *classes[2];
    if (report->bisim.verdict == HC_YES && !parts[0].modes.missing && !parts[1].modes.missing &&
        hc_classify_modes((HcGraph *[]){&parts[0].modes.graph, &parts[1].modes.graph}, classes)) {
        parts[0].modes.classes = classes[0];
        parts[1].modes.classes = classes[1];
    }
    report->bisim_missing = end_turn(turn);
}

bool hc_report_build(HcReport *report, const HcModel *first, const HcModel *second) {
    HcContext *context = first->context;
    *report = (HcReport){
        .context = context,
        .budget = hc_option_real(context, "budget", DEFAULT_BUDGET_SECONDS),
        .model_count = second ? 2 : 1,
        .models = {{.model = first, .modes.marks.prefix = "a"}, {.model = second, .modes.marks.prefix = "b"}}};
    for (size_t i = 0; i < report->model_count; i++) {
        HcColumns columns;
        if (!hc_columns_from_options(&columns, report->models[i].model) || !analyse_model(report, &report->models[i]))
            return false;
    }
    if (second)
        compare_models(report);
    return true;
}

void hc_report_clear(HcReport *report) {
    for (size_t i = 0; i < report->model_count; i++) {
        HcReportModel *part = &report->models[i];
        hc_graph_clear(&part->modes.graph);
        HC_EACH (series, part->runs.series)
            hc_series_clear(series);
        free(part->runs.series.items);
        free(part->runs.stretches.items);
        hc_reach_result_clear(&part->reach.asked);
        hc_reach_result_clear(&part->reach.bounded);
    }
}
