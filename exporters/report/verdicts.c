/* The table that opens a report: each question, its answer in plain words, and what the answer rests on. */
#include "page.h"

#define TEXT(...) hc_arena_format(&list->context->arena, __VA_ARGS__)

typedef struct {
    HcStatus status;
    const char *question, *answer, *basis;
} Verdict;

typedef struct {
    HcContext *context;
    const char *owner; /* with two models, what comes before each question */
    HC_VEC(Verdict) verdicts;
} List;

static void add(List *list, HcStatus status, const char *question, const char *answer, const char *basis) {
    bool open = status != HC_YES && status != HC_NO;
    HC_ARENA_PUSH(&list->context->arena, list->verdicts,
                  {open ? HC_UNKNOWN : status, TEXT("%s%s", list->owner, question), open ? "Unknown" : answer,
                   open ? TEXT("Unknown: %s", basis ? basis : "the method was inconclusive") : basis});
}

static void add_bisimulation(List *list, const HcReport *report) {
    const HcBisimResult *result = &report->bisim;
    const char *question = TEXT("Do the two models behave alike (%s equivalence)?", result->equivalence);
    if (result->verdict == HC_YES)
        add(list, HC_YES, question, "Yes, they are bisimilar", "Exact: each step of one is matched by the other");
    else if (result->verdict == HC_NO)
        add(list, HC_NO, question, TEXT("No: %s", result->reason),
            "Exact: a formula that holds in only one was checked on both");
    else
        add(list, HC_UNKNOWN, question, NULL, report->bisim_missing ? report->bisim_missing : result->reason);
}

static void add_behaviour(List *list, const HcReportModel *part) {
    const HcWbResult *result = &part->behaviour.result;
    const char *question = "Does every burst of instantaneous events end?";
    if (part->behaviour.missing || result->verdict == HC_UNKNOWN)
        add(list, HC_UNKNOWN, question, NULL, part->behaviour.missing ? part->behaviour.missing : result->reason);
    else if (result->verdict == HC_NO)
        add(list, HC_NO, question, "No, some can loop for ever",
            "Exact: a looping state was replayed; it need not be reachable");
    else
        add(list, HC_YES, question, result->chatter.count ? "Yes, though runs may chatter" : "Yes",
            result->urgent_events ? "Exact: for all values, in every mode" : "Exact: there are no urgent events");
}

const HcReachResult *hc_report_result_for(const HcReportModel *part, size_t goal) {
    bool open = part->reach.missing || hc_reach_holds(&part->reach.asked, goal) == HC_UNKNOWN;
    const HcReachResult *bounded = &part->reach.bounded;
    /* Its horizon is the report's own choice, which must not answer for a longer one that the user gave. */
    return open && bounded->method && !hc_option_given(part->model->context, "horizon") &&
                   hc_reach_holds(bounded, goal) != HC_UNKNOWN
               ? bounded
               : &part->reach.asked;
}

const char *hc_report_extent(HcContext *context, const HcReachResult *result) {
    if (result->basis == HC_REACH_FIXED_POINT)
        return "for all time";
    return hc_arena_format(&context->arena, "up to t = %s", hc_term_text(context, result->query.horizon));
}

static void add_property(List *list, const HcReportModel *part, size_t index) {
    const HcReachResult *result = hc_report_result_for(part, index);
    const HcReachGoal *goal = &result->query.goals.items[index];
    const HcReachOutcome *outcome = &result->outcomes[index];
    const char *predicate = hc_term_text(list->context, goal->predicate);
    const char *question = goal->always ? TEXT("Does %s always hold? (%s)", predicate, goal->name)
                                        : TEXT("Can %s happen? (%s)", predicate, goal->name);
    HcStatus holds = part->reach.missing && result == &part->reach.asked ? HC_UNKNOWN : hc_reach_holds(result, index);
    if (holds == HC_UNKNOWN) {
        add(list, holds, question, NULL,
            part->reach.missing ? part->reach.missing
            : result->limit     ? result->limit
                                : outcome->note);
    } else if (outcome->reached == HC_YES) {
        double time =
            outcome->run.states.count ? outcome->run.states.items[outcome->run.states.count - 1].time.value : 0;
        add(list, holds, question, TEXT(goal->always ? "No, it fails at t = %.6g" : "Yes, at t = %.6g", time),
            TEXT("A run: %s", outcome->run.checked));
    } else {
        add(list, holds, question, TEXT("%s, %s", goal->always ? "Yes" : "No", hc_report_extent(list->context, result)),
            result->exact ? "Exact: the set of reachable states" : "Enclosure: a set that holds every reachable state");
    }
}

static void add_equilibria(List *list, const HcReportModel *part) {
    const HcPwlEquilibria *result = &part->equilibria.result;
    size_t stable = 0, open = 0;
    HC_EACH (equilibrium, result->equilibria) {
        stable += equilibrium->stable == HC_YES;
        open += equilibrium->stable == HC_UNKNOWN;
    }
    const char *problem = part->equilibria.missing ? part->equilibria.missing : result->incomplete;
    add(list, problem ? HC_UNKNOWN : HC_YES, "Where can the network come to rest?",
        TEXT("%zu equilibri%s, %zu stable%s", result->equilibria.count, result->equilibria.count == 1 ? "um" : "a",
             stable, open ? TEXT(", %zu of unknown stability", open) : ""),
        problem ? problem : "Exact: in every domain and on every threshold");
}

static void add_run(List *list, const HcReportModel *part) {
    const HcSeries *run = part->runs.missing || !part->runs.series.count ? NULL : &part->runs.series.items[0];
    const char *question = "What does a run do?", *basis = "One numerical simulation, which proves nothing";
    if (run && run->stopped)
        add(list, HC_NO, question, TEXT("It stops: %s", run->stopped), basis);
    else if (run && run->cycle.period > 0)
        add(list, HC_YES, question, TEXT("It settles into a cycle of period %.6g", run->cycle.period), basis);
}

static List list_verdicts(const HcReport *report) {
    List all = {report->context, "", {0}}, *list = &all;
    if (report->model_count == 2)
        add_bisimulation(list, report);
    for (size_t i = 0; i < report->model_count; i++) {
        const HcReportModel *part = &report->models[i];
        list->owner = report->model_count == 1 ? "" : i ? "Second model: " : "First model: ";
        for (size_t goal = 0; goal < part->reach.asked.query.goals.count; goal++)
            add_property(list, part, goal);
        add_behaviour(list, part);
        if (part->model->language == HC_PWL)
            add_equilibria(list, part);
        add_run(list, part);
    }
    return all;
}

void hc_page_verdicts(const HcPage *page, const HcReport *report) {
    List list = list_verdicts(report);
    hc_page_table(page, "Question|Answer|It rests on");
    HC_EACH (verdict, list.verdicts) {
        hc_page_row(page, NULL);
        hc_page_cell(page, verdict->question);
        hc_page_verdict_cell(page, verdict->status, verdict->answer);
        hc_page_cell(page, verdict->basis);
        hc_page_end_row(page);
    }
    hc_page_end_table(page);
}

json_t *hc_report_verdicts_json(const HcReport *report) {
    List list = list_verdicts(report);
    json_t *verdicts = json_array();
    HC_EACH (verdict, list.verdicts)
        json_array_append_new(verdicts,
                              json_pack("{so so so}", "question", hc_json_text(verdict->question), "answer",
                                        hc_json_text(verdict->answer), "basis", hc_json_text(verdict->basis)));
    return verdicts;
}
