/* The probability of reaching a set in time, from independent runs that watch for it at every moment. The number of
 * runs is fixed before the first one, since stopping when the interval looks narrow would spoil its confidence. */
#include "internal/ensemble.h"

#include "internal/load.h"

#include <math.h>

enum { DEFAULT_RUNS = 1000 };
#define MIN_PRECISION 1e-5

const HcOptionSpec hc_options_estimate[] = {
    {"bad", HC_OPTION_TEXT, "PRED", "the set to reach"},
    {"until", HC_OPTION_NONNEGATIVE, "T", "the time to reach it in (default: the model's horizon, or 100)"},
    {"runs", HC_OPTION_COUNT, "N", "the number of runs (default 1000)"},
    {"precision", HC_OPTION_POSITIVE, "E", "enough runs for an interval no wider than 2 E"},
    {"confidence", HC_OPTION_POSITIVE, "C", "of the interval (default 0.95)"},
    {0},
};

static const char *usage_problem(const HcContext *context) {
    if (!hc_option_given(context, "bad"))
        return "estimate needs the set to reach, as in --bad \"X >= 100\"";
    if (hc_option_given(context, "runs") && hc_option_given(context, "precision"))
        return "give --runs or --precision, not both";
    if (hc_option_real(context, "confidence", 0) >= 1)
        return "--confidence is a probability below 1, such as 0.99";
    return hc_option_real(context, "precision", 1) < MIN_PRECISION ? "--precision must be at least 1e-5" : NULL;
}

static bool is_interval(const HcModel *model, HcRange range) {
    return !range.low || hc_ground(model, range.low) != hc_ground(model, range.high);
}

/* A probability exists only once every open choice is made, and the simulator makes them in one way. */
static const char *open_choice(const HcModel *model) {
    HC_EACH (event, model->events)
        if (event->kind == HC_ANYTIME || event->jump.relation->op != HC_OP_TRUE)
            return "non-urgent or non-deterministic events";
    HC_EACH (variable, model->variables)
        if (variable->constrained || variable->input || is_interval(model, variable->initial))
            return "variables whose values or slopes are not fixed";
    HC_EACH (parameter, model->parameters)
        if (is_interval(model, parameter->value))
            return "parameters whose values are not fixed";
    return model->starts.count > 1 ? "several starts" : NULL;
}

static bool make_plan(HcEnsemblePlan *plan, const HcModel *model, const HcEstimate *estimate) {
    HcContext *context = model->context;
    plan->request.watch = hc_read_predicate(model, "--bad", estimate->bad);
    if (!plan->request.watch || !hc_sim_settings_from_options(&plan->settings, model))
        return false;
    plan->settings.grid.count = 0;
    plan->runs = hc_option_given(context, "precision")
                     ? hc_binomial_trials(hc_option_real(context, "precision", 0), estimate->confidence)
                     : hc_option_count(context, "runs", DEFAULT_RUNS);
    size_t errors = context->error_count;
    const char *choice = open_choice(model);
    if (choice)
        hc_warning(context, HC_NOWHERE, "the model has %s; the estimate holds for the choices that `simulate` makes",
                   choice);
    return context->error_count == errors;
}

HcStatus hc_estimate_run(HcEstimate *estimate, const HcModel *model, const HcRanks *ranks) {
    HcContext *context = model->context;
    *estimate = (HcEstimate){.bad = hc_option_text(context, "bad", NULL),
                             .confidence = hc_option_real(context, "confidence", 0.95)};
    const char *problem = usage_problem(context);
    if (problem)
        hc_error(context, HC_NOWHERE, "%s", problem);
    HcEnsemblePlan plan = {.ranks = ranks};
    HcEnsemble ensemble;
    if (problem || !make_plan(&plan, model, estimate) || !hc_ensemble_run(&ensemble, model, &plan))
        return HC_ERROR;
    estimate->until = ensemble.grid.until;
    estimate->runs = ensemble.runs;
    estimate->hits = ensemble.hits;
    estimate->failures = ensemble.failures;
    estimate->probability = ensemble.runs ? (double)ensemble.hits / (double)ensemble.runs : NAN;
    estimate->low = hc_binomial_low(ensemble.hits, ensemble.runs, estimate->confidence);
    estimate->high = hc_binomial_high(ensemble.hits + ensemble.failures, ensemble.runs, estimate->confidence);
    estimate->stopped = *ensemble.stopped ? hc_arena_format(&context->arena, "%s", ensemble.stopped) : NULL;
    hc_ensemble_clear(&ensemble);
    return estimate->stopped ? HC_UNKNOWN : HC_YES;
}
