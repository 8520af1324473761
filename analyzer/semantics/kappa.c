/* From the text of --continuous to the vector κ. */
#include "internal/semantics.h"

static void report_unknown_label(const HcChain *chain, const char *word) {
    HcContext *context = chain->model->context;
    HcSuggestion suggestion = {.word = word};
    hc_suggestion_offer(&suggestion, "loops");
    hc_suggestion_offer(&suggestion, "all");
    hc_suggestion_offer(&suggestion, "none");
    HC_EACH (action, chain->actions)
        hc_suggestion_offer(&suggestion, hc_event_name(chain->model, action->event));
    hc_error(context, HC_NOWHERE, "--continuous: there is no action '%s'%s", word,
             hc_suggestion_text(context, &suggestion));
}

/* `label` picks all actions with that label, and `label:2` the second of them. */
static void pick_label(const HcChain *chain, const char *word, bool *kappa) {
    HcContext *context = chain->model->context;
    size_t length = strcspn(word, ":"), seen = 0, picked = 0;
    HcSymbol label = hc_symbol_bytes(context, word, length);
    for (size_t i = 0; i < chain->actions.count; i++) {
        const HcEvent *event = &chain->model->events.items[chain->actions.items[i].event];
        seen += event->name == label;
        if (event->name != label ||
            (word[length] && strcmp(word + length, hc_arena_format(&context->arena, ":%zu", seen)) != 0))
            continue;
        const char *obstacle = hc_chain_obstacle(chain, i);
        if (obstacle)
            hc_error(context, event->span, "'%s' cannot be continuous: %s", word, obstacle);
        kappa[i] = true;
        picked++;
    }
    if (!picked)
        report_unknown_label(chain, word);
}

static void pick(const HcChain *chain, const char *word, bool *kappa) {
    bool all = strcmp(word, "all") == 0, loops = strcmp(word, "loops") == 0;
    if (!all && !loops && strcmp(word, "none") != 0)
        pick_label(chain, word, kappa);
    for (size_t i = 0; i < chain->actions.count; i++)
        if (all || (loops && chain->actions.items[i].source == chain->actions.items[i].target))
            kappa[i] |= !hc_chain_obstacle(chain, i);
}

bool *hc_chain_kappa(const HcChain *chain, const char *choice) {
    static const char separators[] = ", ";
    HcContext *context = chain->model->context;
    size_t errors = context->error_count;
    bool *kappa = HC_ARENA_NEW(&context->arena, bool, chain->actions.count);
    choice += strspn(choice, separators);
    if (!*choice)
        hc_error(context, HC_NOWHERE, "--continuous takes loops, all, none, or a list of labels");
    for (; *choice; choice += strspn(choice, separators)) {
        size_t length = strcspn(choice, separators);
        pick(chain, hc_symbol_name(context, hc_symbol_bytes(context, choice, length)), kappa);
        choice += length;
    }
    return context->error_count == errors ? kappa : NULL;
}
