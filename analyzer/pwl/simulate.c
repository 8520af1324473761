/* Which runs a simulation makes: one for each preference, each branch, or each start of a phase portrait. */
#include "engine.h"

#include "internal/load.h"

#include <math.h>

enum { MAX_BRANCHES = 100, STARTS_A_SIDE = 5, PORTRAIT_ROWS = 400, DECAY_TIMES = 8 };

static const double MAX_STEPS = 1e12;

const HcOptionSpec hc_options_pwl[] = {
    {"method", HC_OPTION_CHOICE, "exact|implicit|explicit",
     ".pwl: the closed form (default), or a scheme with fixed steps"},
    {"dt", HC_OPTION_POSITIVE, "H", ".pwl: the step of the scheme (default: from the fastest rate)"},
    {"tau", HC_OPTION_NONNEGATIVE, "T", ".pwl: the weight of the new state in the decay, up to 1 (default 0.5)"},
    {"prefer", HC_OPTION_TEXT, "CHOICE",
     ".pwl: slide (default), above or below, or \"below when x < 1\"; a run for each"},
    {"branches", HC_OPTION_FLAG, NULL, ".pwl: a run for each way to go on where the solution is not unique"},
    {0},
};

static double decay_size(const HcPwlAxis *axis) {
    double size = 0;
    HC_EACH (product, axis->products)
        size += product->decay ? fabs(product->coefficient.value) : 0;
    return size;
}

/* The most that a gene can change in unit time, relative to a threshold of its own or to its level. */
static double fastest_rate(const HcPwl *pwl) {
    double fastest = 0;
    HC_EACH (axis, pwl->axes)
        fastest = fmax(fastest, decay_size(axis));
    HC_EACH (step, pwl->steps)
        if (step->threshold.value != 0)
            fastest =
                fmax(fastest, hc_pwl_derivative_size(&pwl->axes.items[step->axis], 0) / fabs(step->threshold.value));
    return fastest > 0 ? fastest : 1;
}

static bool reads_only_genes(const HcPwl *pwl, const HcTerm *term, const char *option) {
    HcTerms names = {0};
    hc_collect(term, HC_OP_VARIABLE, &names);
    bool good = !(term->has & HC_HAS_AT);
    HC_EACH (name, names)
        good &= hc_find_variable(pwl->model, (*name)->symbol) < pwl->gene_count;
    free(names.items);
    if (!good)
        hc_error(pwl->context, HC_NOWHERE, "--%s: a run of a .pwl network has variables, and no locations", option);
    return good;
}

static bool add_preference(HcPwlRequest *request, const HcPwl *pwl, const char *text) {
    static const char *const sides[] = {"below", "slide", "above"};
    const char *rest = text + strcspn(text, " ");
    HcPwlPreference preference = {-1, NULL, text};
    while (preference.side <= 1 && (rest != text + 5 || strncmp(text, sides[preference.side + 1], 5) != 0))
        preference.side++;
    rest += strspn(rest, " ");
    if (preference.side > 1 || (*rest && (preference.side == 0 || strncmp(rest, "when ", 5) != 0))) {
        hc_error(pwl->context, HC_NOWHERE,
                 "--prefer takes slide, above, below, 'above when CONDITION' or 'below when CONDITION', not '%s'",
                 text);
        return false;
    }
    preference.when = *rest ? hc_ground(pwl->model, hc_read_predicate(pwl->model, "--prefer", rest + 5)) : NULL;
    HC_ARENA_PUSH(&pwl->context->arena, request->preferences, preference);
    return !*rest || (preference.when && reads_only_genes(pwl, preference.when, "prefer"));
}

static const char *conflict(const HcPwlRequest *request) {
    if (request->tau > 1)
        return "--tau takes a number from 0 to 1";
    if (request->branches && request->preferences.count)
        return "--branches takes every continuation, so it cannot go with --prefer";
    if (request->method == HC_PWL_EXPLICIT && (request->branches || request->preferences.count))
        return "the explicit scheme has no choice to make, so it takes neither --branches nor --prefer";
    if (request->method != HC_PWL_EXACT && request->grid.until / request->dt > MAX_STEPS)
        return "--dt is so small that there would be more than 1e12 steps";
    return NULL;
}

bool hc_pwl_request_from_options(HcPwlRequest *request, const HcPwl *pwl) {
    HcContext *context = pwl->context;
    *request =
        (HcPwlRequest){hc_option_is(context, "method", "implicit")   ? HC_PWL_IMPLICIT
                       : hc_option_is(context, "method", "explicit") ? HC_PWL_EXPLICIT
                                                                     : HC_PWL_EXACT,
                       .tau = hc_option_real(context, "tau", 0.5), .branches = hc_option_given(context, "branches")};
    request->dt = hc_option_real(context, "dt", (request->method == HC_PWL_EXACT ? 1e-4 : 1e-2) / fastest_rate(pwl));
    bool good =
        hc_grid_from_options(&request->grid, pwl->model) && hc_columns_from_options(&request->columns, pwl->model);
    for (size_t i = 0; good && i < request->columns.count; i++)
        good = reads_only_genes(pwl, request->columns.terms[i], "select");
    HC_EACH (option, context->options)
        good = good && (strcmp(option->name, "prefer") != 0 || add_preference(request, pwl, option->value));
    if (good && conflict(request))
        hc_error(context, HC_NOWHERE, "%s", conflict(request));
    return good && !conflict(request);
}

static HcPwlRun *add_run(HcPwlSimulation *result, HcPwlEngine settings, const double *start) {
    const HcPwlRequest *request = settings.request;
    HC_PUSH(result->runs, {settings.preference.text,
                           {request->columns.names, request->columns.count, result->several ? NULL : request->csv,
                            result->several || request->keep, request->plotted}});
    settings.run = &result->runs.items[result->runs.count - 1];
    hc_pwl_run(settings, start);
    return settings.run;
}

static const char *name_branch(HcContext *context, const HcPwlRun *run) {
    HcText text = {0};
    HC_EACH (fork, run->forks)
        if (fork->continuations.count > 1)
            hc_text_format(&text, "%s%s", text.count ? ", then " : "", fork->continuations.items[fork->taken]);
    return text.count ? hc_text_finish(&text, &context->arena) : "the only branch";
}

/* Counts through the choices like an odometer, and runs each sequence from the start. */
static void add_branches(HcPwlSimulation *result, const HcPwlRequest *request) {
    HcIndices choices = {0};
    do {
        if (result->runs.count == MAX_BRANCHES) {
            result->stopped = "there are more than 100 branches; try a shorter --until, or --prefer";
            break;
        }
        HcPwlRun *run = add_run(result, (HcPwlEngine){result->pwl, request, .choices = &choices}, NULL);
        run->label = name_branch(result->pwl->context, run);
        choices.count = 0;
        HC_EACH (fork, run->forks)
            HC_PUSH(choices, fork->taken);
        while (choices.count &&
               ++choices.items[choices.count - 1] == run->forks.items[choices.count - 1].continuations.count)
            choices.count--;
    } while (choices.count && !hc_should_stop(result->pwl->context));
    if (choices.count && !result->stopped)
        result->stopped = hc_stop_reason(result->pwl->context);
    free(choices.items);
}

HcStatus hc_pwl_simulate(HcPwlSimulation *result, const HcPwl *pwl, const HcPwlRequest *request) {
    *result = (HcPwlSimulation){pwl, .several = request->branches || request->preferences.count > 1};
    if (request->branches)
        add_branches(result, request);
    HC_EACH (preference, request->preferences)
        add_run(result, (HcPwlEngine){pwl, request, *preference}, NULL);
    if (result->runs.count == 0)
        add_run(result, (HcPwlEngine){pwl, request}, NULL);
    HC_EACH (run, result->runs)
        result->stopped = result->stopped ? result->stopped : run->series.stopped;
    return result->stopped ? HC_UNKNOWN : HC_YES;
}

void hc_pwl_simulation_clear(HcPwlSimulation *result) {
    HC_EACH (run, result->runs)
        hc_series_clear(&run->series);
    free(result->runs.items);
    *result = (HcPwlSimulation){0};
}

/* Wide enough for the origin, the start, the thresholds and the equilibria of a gene. */
static void frame(const HcPwlEquilibria *equilibria, uint32_t gene, double *ends) {
    const HcPwl *pwl = equilibria->pwl;
    ends[0] = fmin(0, pwl->axes.items[gene].start);
    ends[1] = fmax(0, pwl->axes.items[gene].start);
    for (size_t i = 0; i < pwl->steps.count + equilibria->equilibria.count; i++) {
        double value = i >= pwl->steps.count ? equilibria->equilibria.items[i - pwl->steps.count].state[gene].value
                       : pwl->steps.items[i].axis == gene ? pwl->steps.items[i].threshold.value
                                                          : 0;
        ends[0] = fmin(ends[0], 1.4 * value);
        ends[1] = fmax(ends[1], 1.4 * value);
    }
    ends[1] += ends[0] == ends[1];
}

/* The other starts run only until even the slowest decay has done its work, so that their rows lie close. */
static double portrait_horizon(const HcPwl *pwl, double until) {
    double slowest = INFINITY;
    for (size_t gene = 0; gene < pwl->gene_count; gene++)
        slowest = fmin(slowest, decay_size(&pwl->axes.items[gene]));
    return slowest > 0 ? fmin(until, DECAY_TIMES / slowest) : until;
}

HcPwlPortrait hc_pwl_portrait(const HcPwl *pwl, const HcPwlRequest *request) {
    HcPwlPortrait portrait = {{pwl}, {pwl}};
    if (!hc_pwl_equilibria_obstacle(pwl, &(HcSpan){0}))
        hc_pwl_equilibria(&portrait.equilibria, pwl);
    HcPwlRequest plain = {request->method,  request->dt,
                          request->tau,     hc_grid_even(portrait_horizon(pwl, request->grid.until), PORTRAIT_ROWS),
                          request->columns, .plotted = true};
    double ends[2][2], start[2];
    for (uint32_t gene = 0; gene < 2; gene++)
        frame(&portrait.equilibria, gene, ends[gene]);
    for (int i = 0; i < 4 * STARTS_A_SIDE; i++) {
        int side = i / STARTS_A_SIDE, along = side % 2;
        start[along] = ends[along][0] + (ends[along][1] - ends[along][0]) * (i % STARTS_A_SIDE + 0.5) / STARTS_A_SIDE;
        start[!along] = ends[!along][side / 2];
        add_run(&portrait.backdrop, (HcPwlEngine){pwl, &plain}, start);
    }
    return portrait;
}
