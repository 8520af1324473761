/* Where a run starts, and its settings. */
#include "program.h"

#include "internal/decide.h"

enum { DEFAULT_MAX_JUMPS = 100000 };
static const double DEFAULT_RTOL = 1e-10, MIN_RTOL = 1e-14, MAX_RTOL = 0.1, DEFAULT_SLACK = 1e-8;

const HcOptionSpec hc_options_simulate[] = {
    {"rtol", HC_OPTION_POSITIVE, "R", "relative tolerance of the integrator (default 1e-10)"},
    {"atol", HC_OPTION_POSITIVE, "A", "absolute tolerance (default: rtol/10000, less where all values are small)"},
    {"anytime", HC_OPTION_CHOICE, "late|early|random", "when to take non-urgent edges (default late)"},
    {"anytime-rate", HC_OPTION_POSITIVE, "R", "their rate under --anytime random (default 10/T)"},
    {"start", HC_OPTION_COUNT, "N", "which of several initial modes to start in (default: the first possible)"},
    {"max-jumps", HC_OPTION_COUNT, "N", "give up past this many events at one instant (default 100000)"},
    {0},
};

/* The names whose values a start leaves open, and all that it asks of them. */
typedef struct {
    const HcModel *model;
    HcMap point; /* every name's id, to that of its value */
    HcMap fixed; /* the same for those that are not open */
    HcTerms open, demands;
} Search;

static void add_name(Search *search, const HcTerm *leaf, HcRange range) {
    HcContext *context = search->model->context;
    const HcTerm *low = hc_ground(search->model, range.low), *high = hc_ground(search->model, range.high);
    hc_map_put(&search->point, leaf->id,
               hc_substitute(context, hc_sim_middle(search->model, range), &search->point)->id);
    if (low && low == high) {
        hc_map_put(&search->fixed, leaf->id, low->id);
        return;
    }
    HC_PUSH(search->open, leaf);
    if (low)
        HC_PUSH(search->demands, hc_binary(context, HC_OP_GE, leaf, low));
    if (high)
        HC_PUSH(search->demands, hc_binary(context, HC_OP_LE, leaf, high));
}

/* Inputs come last, so that they give way to the other variables. */
static void add_names(Search *search) {
    const HcModel *model = search->model;
    HC_EACH (parameter, model->parameters)
        if (hc_parameter_is_unknown(parameter))
            add_name(search, parameter->ground, parameter->value);
    for (int inputs = 0; inputs < 2; inputs++)
        for (size_t v = 0; v < model->variables.count; v++)
            if (model->variables.items[v].input == inputs)
                add_name(search, hc_variable_term(model, v), model->variables.items[v].initial);
}

static bool holds_at_point(Search *search, const HcTerm *demand) {
    return hc_constant_holds(hc_substitute(search->model->context, demand, &search->point)) != HC_NO;
}

static bool solve_linear(Search *search, const HcTerm *demand) {
    HcContext *context = search->model->context;
    const HcTerm **values = HC_NEW(const HcTerm *, search->open.count);
    for (size_t i = 0; i < search->open.count; i++)
        values[i] = hc_substitute(context, search->open.items[i], &search->point);
    bool linear = hc_sim_solve(context, demand, &search->open, values);
    for (size_t i = 0; linear && i < search->open.count; i++)
        hc_map_put(&search->point, search->open.items[i]->id, values[i]->id);
    free(values);
    return linear;
}

static bool solve_nonlinear(Search *search, const HcTerm *demand) {
    HcMap found = {0};
    bool solved = hc_satisfiable(search->model->context, demand, &found) == HC_YES;
    for (size_t i = 0; solved && i < found.values.count; i++)
        hc_map_put(&search->point, hc_map_key(&found, i), found.values.items[i]);
    hc_map_clear(&found);
    return solved;
}

static double value_at_point(Search *search, const HcTerm *term) {
    HcContext *context = search->model->context;
    return hc_code_constant(search->model,
                            hc_substitute(context, hc_substitute(context, term, &search->fixed), &search->point));
}

bool hc_sim_find_start(HcSimStart *start, const HcModel *model, size_t index) {
    HcContext *context = model->context;
    const HcStart *declared = &model->starts.items[index];
    Search search = {.model = model};
    add_names(&search);
    HC_PUSH(search.demands, declared->constraint);
    HC_PUSH(search.demands, hc_mode_invariant(model, declared->mode));
    const HcTerm *demand = hc_mode_predicate(model, declared->mode, hc_apply_all(context, HC_OP_AND, &search.demands));
    demand = hc_substitute(context, hc_ground(model, demand), &search.fixed);
    bool found = holds_at_point(&search, demand) ||
                 (solve_linear(&search, demand) ? holds_at_point(&search, demand) : solve_nonlinear(&search, demand));
    if (found) {
        *start = (HcSimStart){declared->mode, HC_ARENA_NEW(&context->arena, double, model->variables.count),
                              HC_ARENA_NEW(&context->arena, double, model->parameters.count)};
        for (size_t v = 0; v < model->variables.count; v++)
            start->variables[v] = value_at_point(&search, hc_variable_term(model, v));
        for (size_t p = 0; p < model->parameters.count; p++)
            start->parameters[p] = value_at_point(&search, model->parameters.items[p].ground);
    }
    hc_map_clear(&search.point);
    hc_map_clear(&search.fixed);
    free(search.open.items);
    return found;
}

bool hc_sim_start(HcSimStart *start, const HcModel *model, size_t index) {
    if (index >= model->starts.count) {
        hc_error(model->context, HC_NOWHERE, "there is no start %zu: the model has %zu", index + 1,
                 model->starts.count);
        return false;
    }
    if (hc_sim_find_start(start, model, index))
        return true;
    hc_error(model->context, HC_NOWHERE,
             "found no initial state that satisfies the initial condition and the invariants%s",
             model->starts.count > 1 ? " of this start" : "");
    return false;
}

static bool start_from_options(HcSimStart *start, const HcModel *model) {
    HcContext *context = model->context;
    if (model->starts.count == 1 || hc_option_given(context, "start"))
        return hc_sim_start(start, model, hc_option_count(context, "start", 1) - 1);
    for (size_t i = 0; i < model->starts.count; i++)
        if (hc_sim_find_start(start, model, i)) {
            hc_note(context, HC_NOWHERE, "this run takes start %zu of %zu (%s); --start picks another", i + 1,
                    model->starts.count, hc_mode_name(model, start->mode));
            return true;
        }
    hc_error(context, HC_NOWHERE, "found no initial state that satisfies the initial condition and the invariants");
    return false;
}

HcSimSettings hc_sim_defaults(double until) {
    return (HcSimSettings){.grid = {until, 1, 1, 0},
                           .seed = 1,
                           .rtol = DEFAULT_RTOL,
                           .max_jumps = DEFAULT_MAX_JUMPS,
                           .slack = DEFAULT_SLACK};
}

bool hc_sim_settings_from_options(HcSimSettings *settings, const HcModel *model) {
    HcContext *context = model->context;
    *settings = hc_sim_defaults(0);
    settings->seed = hc_option_count(context, "seed", settings->seed);
    settings->rtol = hc_option_real(context, "rtol", settings->rtol);
    settings->atol = hc_option_real(context, "atol", 0);
    settings->anytime = hc_option_is(context, "anytime", "early")    ? HC_SIM_EARLY
                        : hc_option_is(context, "anytime", "random") ? HC_SIM_RANDOM
                                                                     : HC_SIM_LATE;
    settings->anytime_rate = hc_option_real(context, "anytime-rate", 0);
    settings->max_jumps = hc_option_count(context, "max-jumps", settings->max_jumps);
    if (settings->rtol < MIN_RTOL || settings->rtol > MAX_RTOL) {
        hc_error(context, HC_NOWHERE, "--rtol must lie between %g and %g", MIN_RTOL, MAX_RTOL);
        return false;
    }
    return hc_grid_from_options(&settings->grid, model) && start_from_options(&settings->start, model);
}
