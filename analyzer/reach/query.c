/* The question of `reach`, from a model and the options. */
#include "internal/load.h"
#include "internal/reach.h"

const HcOptionSpec hc_options_reach[] = {
    {"bad", HC_OPTION_TEXT, "PREDICATE", "states that must never occur, in place of the model's properties"},
    {"property", HC_OPTION_TEXT, "NAME", "check this property of the model only"},
    {"horizon", HC_OPTION_NONNEGATIVE, "T", "look no further than this time"},
    {"certify", HC_OPTION_FLAG, NULL, "have Z3 check that the set is inductive and avoids the bad states"},
    {"method", HC_OPTION_TEXT, "NAME", "use this method, not the first that can take the model"},
    {"plot", HC_OPTION_TEXT, "FILE.svg", "draw the reachable set, the bad states and the witness"},
    {"axes", HC_OPTION_TEXT, "X,Y", "the variables to plot; one may be `time`"},
    {0},
};

void hc_reach_add_goal(HcReachQuery *query, const char *name, bool always, const HcTerm *predicate) {
    HcContext *context = query->model->context;
    const HcTerm *ground = hc_ground(query->model, predicate);
    HC_ARENA_PUSH(&context->arena, query->goals,
                  {name, always, predicate, always ? hc_unary(context, HC_OP_NOT, ground) : ground});
}

static bool add_properties(HcReachQuery *query, const char *wanted) {
    HcContext *context = query->model->context;
    HcSuggestion suggestion = {.word = wanted};
    HC_EACH (property, query->model->properties) {
        const char *name = hc_symbol_name(context, property->name);
        if (!wanted || strcmp(name, wanted) == 0)
            hc_reach_add_goal(query, name, property->always, property->predicate);
        else
            hc_suggestion_offer(&suggestion, name);
    }
    if (wanted && !query->goals.count)
        hc_error(context, HC_NOWHERE, "the model has no property '%s'%s", wanted,
                 hc_suggestion_text(context, &suggestion));
    return !wanted || query->goals.count;
}

static bool add_goals(HcReachQuery *query) {
    HcContext *context = query->model->context;
    const char *text = hc_option_text(context, "bad", NULL), *wanted = hc_option_text(context, "property", NULL);
    if ((wanted || !text) && !add_properties(query, wanted))
        return false;
    const HcTerm *bad = text ? hc_read_predicate(query->model, "--bad", text) : NULL;
    if (bad)
        hc_reach_add_goal(query, "bad", true, hc_unary(context, HC_OP_NOT, bad));
    return !text || bad;
}

static bool set_horizon(HcReachQuery *query) {
    HcContext *context = query->model->context;
    const char *text = hc_option_text(context, "horizon", NULL);
    if (!text) {
        const HcTerm *own = query->model->horizon ? hc_ground_normal(query->model, query->model->horizon) : NULL;
        query->horizon_from_file = own && hc_is_number(own);
        query->horizon = query->horizon_from_file ? own : NULL;
        return true;
    }
    mpq_t value;
    mpq_init(value);
    if (hc_number_parse(value, text, strlen(text)))
        query->horizon = hc_number(context, value);
    else
        hc_error(context, HC_NOWHERE, "--horizon needs a number, not '%s'", text);
    mpq_clear(value);
    return query->horizon != NULL;
}

/* HC_NONE after an error. */
static uint32_t find_axis(const HcModel *model, const char *text, size_t length) {
    HcContext *context = model->context;
    for (; length && *text == ' '; length--)
        text++;
    while (length && text[length - 1] == ' ')
        length--;
    HcSymbol name = hc_symbol_bytes(context, text, length);
    if (hc_find_variable(model, name) != HC_NONE)
        return hc_find_variable(model, name);
    if (name == hc_symbol(context, "time"))
        return HC_REACH_TIME;
    HcSuggestion suggestion = {.word = hc_symbol_name(context, name)};
    for (size_t i = 0; i < model->variables.count; i++)
        hc_suggestion_offer(&suggestion, hc_variable_name(model, i));
    hc_error(context, HC_NOWHERE, "--axes: the model has no variable '%s'%s", suggestion.word,
             hc_suggestion_text(context, &suggestion));
    return HC_NONE;
}

/* The variables of the goals come first, then those that the user declared, then time. */
static void choose_axes(HcReachQuery *query) {
    const HcModel *model = query->model;
    HcIndices candidates = {0};
    HC_EACH (goal, query->goals)
        hc_term_variables(model, goal->target, &candidates);
    for (size_t i = 0; i < model->variables.count; i++)
        if (!model->variables.items[i].hidden)
            HC_PUSH(candidates, i);
    uint32_t first = candidates.count ? candidates.items[0] : HC_REACH_TIME, second = HC_REACH_TIME;
    HC_EACH (candidate, candidates)
        second = second == HC_REACH_TIME && *candidate != first ? *candidate : second;
    query->axes[0] = second == HC_REACH_TIME ? second : HC_MIN(first, second);
    query->axes[1] = second == HC_REACH_TIME ? first : HC_MAX(first, second);
    free(candidates.items);
}

static bool set_axes(HcReachQuery *query) {
    HcContext *context = query->model->context;
    const char *text = hc_option_text(context, "axes", NULL), *comma = text ? strchr(text, ',') : NULL;
    query->plot = hc_option_given(context, "plot");
    if (text && (!comma || !query->plot)) {
        hc_error(context, HC_NOWHERE, "--axes needs --plot, and two names such as x,y or time,x");
        return false;
    }
    if (text) {
        query->axes[0] = find_axis(query->model, text, comma - text);
        query->axes[1] = find_axis(query->model, comma + 1, strlen(comma + 1));
    } else if (query->plot) {
        choose_axes(query);
    }
    if (query->axes[0] == HC_NONE || query->axes[1] == HC_NONE)
        return false;
    if (query->plot && query->axes[0] == query->axes[1]) {
        hc_error(context, HC_NOWHERE, "a plot needs two different axes");
        return false;
    }
    if (query->plot && !query->horizon && (query->axes[0] == HC_REACH_TIME || query->axes[1] == HC_REACH_TIME)) {
        hc_error(context, HC_NOWHERE, "a plot over time needs --horizon");
        return false;
    }
    return true;
}

bool hc_reach_query_init(HcReachQuery *query, const HcModel *model) {
    *query = (HcReachQuery){.model = model, .certify = hc_option_given(model->context, "certify")};
    if (!add_goals(query) || !set_horizon(query) || !set_axes(query))
        return false;
    query->horizon_from_file &= !query->plot || (query->axes[0] != HC_REACH_TIME && query->axes[1] != HC_REACH_TIME);
    return true;
}
