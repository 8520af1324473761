/* Builds the automaton of each node, and measures how far its run lies from the mean of the Markov chain: the root mean
 * square of the differences, over all grid times and columns. */
#include "order.h"

#include "internal/graph.h"

#include <math.h>

enum { DEFAULT_RUNS = 1000 };

const HcOptionSpec hc_options_lattice[] = {
    {"until", HC_OPTION_NONNEGATIVE, "T", "measure each node's distance from the CTMC's mean up to time T"},
    {"step", HC_OPTION_POSITIVE, "DT", "the grid of that comparison (default T / 1000)"},
    {"select", HC_OPTION_TEXT, "NAMES", "the columns to compare (default: all variables)"},
    {"runs", HC_OPTION_COUNT, "N", "the runs in each mean (default 1000)"},
    {"max-nodes", HC_OPTION_COUNT, "N", "list all nodes if there are at most N (default 64, at most 4096)"},
    {"plot", HC_OPTION_TEXT, "FILE", "draw the Hasse diagram as .svg, .png, .pdf or .dot"},
    {0},
};

typedef struct {
    HcLattice *lattice;
    HcChain chain;
    HcEnsemblePlan plan;
    HcEnsemble reference;
    bool interrupted;
} Survey;

static const char *usage_problem(const HcModel *model, HcSemantics semantics) {
    const HcContext *context = model->context;
    if (model->language != HC_SCCP && model->language != HC_SBML)
        return "lattice needs an sCCP or SBML model: only their actions can be either discrete or continuous";
    if (semantics != HC_HYBRID && semantics != HC_PDMP)
        return "the nodes of a lattice have --semantics hybrid (the default) or pdmp";
    if (hc_option_given(context, "threshold") || hc_option_given(context, "hysteresis"))
        return "--threshold and --hysteresis belong to --semantics dynamic, which has no lattice";
    if (semantics == HC_PDMP && hc_option_given(context, "window"))
        return "--window needs --semantics hybrid";
    bool compares =
        hc_option_given(context, "runs") || hc_option_given(context, "step") || hc_option_given(context, "select");
    return compares && !hc_option_given(context, "until") ? "--runs, --step and --select need --until" : NULL;
}

static double root_mean_square(const double *values, const double *from, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += pow(values[i] - (from ? from[i] : 0), 2);
    return count ? sqrt(sum / (double)count) : 0;
}

static const char *reason_of(HcContext *context, const HcEnsemble *ensemble) {
    return *ensemble->stopped ? hc_arena_format(&context->arena, "%s", ensemble->stopped) : NULL;
}

static bool make_reference(Survey *survey) {
    const HcModel *model = survey->chain.model;
    HcLattice *lattice = survey->lattice;
    HcEnsemble *reference = &survey->reference;
    HcColumns columns;
    if (!hc_columns_from_options(&columns, model) || !hc_sim_settings_from_options(&survey->plan.settings, model))
        return false;
    for (size_t i = 0; i < columns.count; i++)
        if (columns.terms[i]->has & HC_HAS_AT) {
            hc_error(model->context, HC_NOWHERE, "--select: at() cannot be compared, since nodes merge states");
            return false;
        }
    survey->plan.request = (HcSimRequest){.columns = columns.terms, .column_count = columns.count};
    survey->plan.runs = lattice->runs = hc_option_count(model->context, "runs", DEFAULT_RUNS);
    if (!hc_ensemble_run(reference, model, &survey->plan))
        return false;
    lattice->measured = !*reference->stopped;
    lattice->stopped = lattice->measured ? lattice->stopped : reason_of(model->context, reference);
    lattice->until = reference->grid.until;
    lattice->noise =
        root_mean_square(reference->sd, NULL, reference->rows * columns.count) / sqrt((double)lattice->runs);
    return true;
}

static bool measure(Survey *survey, HcLatticeNode *node) {
    const HcModel *automaton = node->automaton;
    HcEnsemblePlan plan = survey->plan;
    HcEnsemble ensemble;
    bool random = false;
    HC_EACH (event, automaton->events)
        random |= event->kind == HC_STOCHASTIC;
    plan.runs = random ? plan.runs : 1;
    if (!hc_sim_settings_from_options(&plan.settings, automaton) || !hc_ensemble_run(&ensemble, automaton, &plan))
        return false;
    node->stopped = reason_of(automaton->context, &ensemble);
    if (!node->stopped)
        node->distance = root_mean_square(ensemble.mean, survey->reference.mean, ensemble.rows * ensemble.column_count);
    else
        survey->lattice->stopped = "some nodes could not be simulated to the end";
    survey->interrupted = ensemble.runs < plan.runs;
    hc_ensemble_clear(&ensemble);
    return true;
}

static bool measure_nodes(Survey *survey) {
    if (!make_reference(survey))
        return false;
    HC_EACH (node, survey->lattice->nodes)
        if (survey->lattice->measured && !survey->interrupted && !measure(survey, node))
            return false;
    return true;
}

static bool has_only_agents(const HcChain *chain) {
    for (size_t i = 0; i < chain->model->components.count; i++)
        if (!chain->by_agent[i].count && chain->model->components.items[i].locations.count > 1)
            return false;
    return !chain->model->influences.count;
}

/* Agents move on their own, and each can reach all of its locations; anything else has to be explored. */
static const char *count_modes(const HcChain *chain, const HcModel *automaton) {
    mpz_t modes, edges;
    mpz_init_set_ui(modes, 1);
    mpz_init(edges);
    HC_EACH (component, automaton->components)
        mpz_mul_ui(modes, modes, component->locations.count);
    bool counted = has_only_agents(chain) || hc_graph_count(automaton, modes, edges) == HC_YES;
    char *text = HC_ARENA_NEW(&automaton->context->arena, char, mpz_sizeinbase(modes, 10) + 2);
    mpz_get_str(text, 10, modes);
    mpz_clears(modes, edges, NULL);
    return counted ? text : NULL;
}

static bool build_node(Survey *survey, HcLatticeNode *node) {
    const HcChain *chain = &survey->chain;
    bool *kappa = HC_NEW(bool, chain->actions.count);
    node->discrete_count = chain->actions.count;
    HC_EACH (unit, node->units)
        HC_EACH (action, survey->lattice->units.items[*unit].actions) {
            kappa[*action] = true;
            node->discrete_count--;
        }
    const HcModel *automaton = node->automaton = hc_chain_translate(chain, survey->lattice->semantics, kappa);
    free(kappa);
    if (!automaton)
        return false;
    node->modes = count_modes(chain, automaton);
    node->variable_count = automaton->variables.count;
    node->distance = NAN;
    if (!node->modes)
        survey->lattice->stopped = "the modes of some nodes could not be counted";
    return true;
}

/* Ranks must all take the same turn, so among them only an ensemble, which they share, can notice a limit. */
static bool build_nodes(Survey *survey) {
    HcLattice *lattice = survey->lattice;
    const HcContext *context = survey->chain.model->context;
    for (size_t i = 0; i < lattice->nodes.count; i++) {
        if (!survey->plan.ranks && hc_should_stop(context)) {
            lattice->stopped = hc_stop_reason(context);
            lattice->nodes.count = i;
            lattice->edges.count = 0;
            lattice->complete = false;
            break;
        }
        hc_progress(context, "nodes", i, lattice->nodes.count);
        if (!build_node(survey, &lattice->nodes.items[i]))
            return false;
    }
    return true;
}

HcStatus hc_lattice_build(HcLattice *lattice, const HcModel *model, const HcRanks *ranks) {
    HcContext *context = model->context;
    bool given = hc_option_given(context, "semantics");
    *lattice = (HcLattice){.semantics = given ? hc_semantics_chosen(context, model->language) : HC_HYBRID};
    const char *problem = usage_problem(model, lattice->semantics);
    if (problem) {
        hc_error(context, HC_NOWHERE, "%s", problem);
        return HC_ERROR;
    }
    Survey survey = {lattice, hc_chain_of(model->origin ? model->origin : model), .plan = {.ranks = ranks}};
    const bool *chosen = hc_chain_kappa(&survey.chain, hc_option_text(context, "continuous", "loops"));
    if (!chosen)
        return HC_ERROR;
    hc_lattice_order(lattice, &survey.chain, chosen);
    bool good = build_nodes(&survey) && (!hc_option_given(context, "until") || measure_nodes(&survey));
    hc_progress(context, NULL, 0, 0);
    hc_ensemble_clear(&survey.reference);
    return !good ? HC_ERROR : lattice->stopped ? HC_UNKNOWN : HC_YES;
}
