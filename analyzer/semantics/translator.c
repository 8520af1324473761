/* The step of loading that gives a stochastic program the semantics asked for. */
#include "translation.h"

#include "internal/load.h"

static bool options_fit(HcContext *context, HcSemantics semantics) {
    static const struct {
        const char *option, *needs;
    } rules[] = {{"continuous", "hybrid, pdmp or dynamic"},
                 {"window", "hybrid"},
                 {"threshold", "dynamic"},
                 {"hysteresis", "dynamic"}};
    size_t errors = context->error_count;
    for (size_t i = 0; i < HC_COUNT(rules); i++)
        if (hc_option_given(context, rules[i].option) && !strstr(rules[i].needs, hc_semantics_name(semantics)))
            hc_error(context, HC_NOWHERE, "--%s needs --semantics %s; here it is %s", rules[i].option, rules[i].needs,
                     hc_semantics_name(semantics));
    return context->error_count == errors;
}

/* `bisim` may well have one model that the options are for, and one that they are not. */
static void warn_of_idle_options(const HcModel *model) {
    for (const HcOptionSpec *option = hc_options_semantics; option->name; option++)
        if (hc_option_given(model->context, option->name) && strcmp(model->context->purpose, "bisim") != 0)
            hc_warning(model->context, HC_NOWHERE, "--%s has no effect on a %s model", option->name,
                       hc_language_name(model->language));
}

static bool *everything(const HcChain *chain) {
    const HcModel *model = chain->model;
    bool *kappa = HC_ARENA_NEW(&model->context->arena, bool, chain->actions.count), good = true;
    for (size_t i = 0; i < chain->actions.count; i++) {
        const HcEvent *event = &model->events.items[chain->actions.items[i].event];
        const char *obstacle = model->language == HC_SBML ? NULL : hc_chain_obstacle(chain, i);
        if (obstacle)
            hc_error(model->context, event->span,
                     "'%s' cannot be continuous: %s; '--semantics hybrid --continuous all' keeps it discrete",
                     hc_symbol_name(model->context, event->name), obstacle);
        kappa[i] = true;
        good &= !obstacle;
    }
    return good ? kappa : NULL;
}

/* Under `dynamic` an action stays discrete when it changes its agent's state, a population of 1, or when it adds a
 * fraction, so that its variable cannot be rounded. */
static void keep_movable(const HcChain *chain, bool *kappa) {
    const HcModel *model = chain->model;
    bool *fractional = HC_NEW(bool, model->variables.count);
    HC_EACH (action, chain->actions)
        HC_EACH (update, model->events.items[action->event].jump.resets) {
            const HcTerm *step = hc_ground(model, hc_chain_increment(model, update));
            fractional[update->variable] |= hc_is_number(step) && !hc_number_is_integer(step->value);
        }
    for (size_t i = 0; i < chain->actions.count; i++) {
        const HcChainAction *action = &chain->actions.items[i];
        kappa[i] &= action->source == action->target;
        HC_EACH (update, model->events.items[action->event].jump.resets)
            kappa[i] &= !fractional[update->variable];
    }
    free(fractional);
}

static HcModel *with_semantics(HcModel *model, HcSemantics semantics) {
    if (semantics == HC_CTMC)
        return model;
    HcChain chain = hc_chain_of(model);
    bool *kappa = semantics == HC_FLUID ? everything(&chain)
                                        : hc_chain_kappa(&chain, hc_option_text(model->context, "continuous", "loops"));
    if (kappa && semantics == HC_DYNAMIC)
        keep_movable(&chain, kappa);
    return kappa ? hc_chain_translate(&chain, semantics, kappa) : NULL;
}

static HcModel *translate(HcModel *model) {
    HcContext *context = model->context;
    if (model->language != HC_SCCP && model->language != HC_SBML) {
        warn_of_idle_options(model);
        return model;
    }
    const char *agent = hc_option_text(context, "agent", NULL);
    if (agent && model->language == HC_SBML) {
        hc_error(context, HC_NOWHERE, "--agent: an SBML model has reactions, and no agents");
        return NULL;
    }
    model = agent ? hc_translation_one_agent(model, agent) : model;
    if (!model || strcmp(context->purpose, "lattice") == 0) /* it translates for itself */
        return model;
    HcSemantics semantics = hc_semantics_chosen(context, model->language);
    return options_fit(context, semantics) ? with_semantics(model, semantics) : NULL;
}

const HcTranslator hc_translator_semantics = {.options = hc_options_semantics, .translate = translate};
