/* The verdict on two models: picks the equivalence and the route, and lets "no" stand only once it is checked. */
#include "pair.h"

const HcOptionSpec hc_options_bisim[] = {
    {"equiv", HC_OPTION_CHOICE, "system|flow", "same influence updates (default for two HYPE files), or same ODEs"},
    {"symbolic", HC_OPTION_FLAG, NULL, "keep parameters unknown, so that the verdict holds for all their values"},
    {"explicit", HC_OPTION_FLAG, NULL, "explore the modes, with no compositional shortcuts"},
    {0},
};

enum { MAX_QUOTED_TERM = 200 };

static void give_up(HcBisimResult *result, const char *reason) {
    result->verdict = HC_UNKNOWN;
    result->reason = reason;
}

static bool system_applies(const HcModel *model) {
    HcContext *context = model->context;
    if (model->language != HC_HYPE) {
        hc_error(context, HC_NOWHERE, "%s: system equivalence is defined for HYPE models only; use --equiv flow",
                 model->source->path);
        return false;
    }
    uint32_t event, influence = hc_contested_influence(model, false, &event);
    if (influence != HC_NONE)
        hc_error(context, model->events.items[event].span,
                 "partners that synchronise on '%s' both write the influence '%s', so Γ depends on the influence state "
                 "and system equivalence does not apply; use --equiv flow",
                 hc_event_name(model, event), hc_symbol_name(context, model->influences.items[influence].name));
    return influence == HC_NONE;
}

/* Why no verdict could be trusted, or NULL. */
static const char *obstacle(const HcModel *model, const HcModel *other) {
    HcContext *context = model->context;
    uint32_t event, influence = hc_contested_influence(model, true, &event);
    if (influence != HC_NONE)
        return hc_arena_format(&context->arena,
                               "whether '%s' can happen in %s depends on whether two values of the influence '%s' are "
                               "equal, which is not known",
                               hc_event_name(model, event), model->source->path,
                               hc_symbol_name(context, model->influences.items[influence].name));
    const HcParameter *vanishing = hc_vanishing_interval(model);
    if (vanishing)
        return hc_arena_format(&context->arena,
                               "the interval of '%s' in %s may be empty for some values of the other parameters",
                               hc_symbol_name(context, vanishing->name), model->source->path);
    HC_EACH (variable, model->variables) {
        uint32_t namesake = hc_find_variable(other, variable->name);
        if (variable->input && namesake != HC_NONE && !other->variables.items[namesake].input)
            return hc_arena_format(&context->arena, "'%s' is an input in %s only",
                                   hc_symbol_name(context, variable->name), model->source->path);
    }
    return NULL;
}

static const char *undecided_text(const HcClasses *classes) {
    HcContext *context = classes->context;
    if (hc_should_stop(context))
        return hc_stop_reason(context);
    if (classes->overflowed)
        return "a flow or a rate is past the limits on the size of expressions and numbers";
    if (classes->undecided[0]->size + classes->undecided[1]->size > MAX_QUOTED_TERM)
        return "the verdict depends on whether two very large expressions are equal, which could not be decided";
    return hc_arena_format(
        &context->arena,
        "the verdict depends on whether `%s` and `%s` are the same, which could not be decided; write them alike",
        hc_term_text(context, classes->undecided[0]), hc_term_text(context, classes->undecided[1]));
}

/* `var x = [0, 1]` against `var x = g` with g in [0, 1] is the same start, unless g occurs elsewhere. */
static bool start_hides_a_range(const HcPair *pair, const HcFormula *formula) {
    if (formula->last.label == HC_NONE || !pair->labels.items[formula->last.label].initial)
        return false;
    for (int side = 0; side < 2; side++)
        HC_EACH (start, pair->sides[side].model->starts)
            if (hc_ground(pair->sides[side].model, start->constraint)->has & HC_HAS_PARAMETER)
                return !hc_option_given(pair->context, "symbolic");
    if (pair->classes.assumption->op == HC_OP_TRUE)
        return false;
    for (int side = 0; side < 2; side++)
        HC_EACH (variable, pair->sides[side].model->variables) {
            const HcModel *other = pair->sides[!side].model;
            uint32_t namesake = hc_find_variable(other, variable->name);
            HcRange range = namesake == HC_NONE ? (HcRange){0} : other->variables.items[namesake].initial;
            if (range.low != range.high && variable->initial.low &&
                (hc_ground(pair->sides[side].model, variable->initial.low)->has & HC_HAS_PARAMETER))
                return true;
        }
    return false;
}

static void confirm_difference(HcPair *pair, const HcFinding *finding) {
    HcBisimResult *result = finding->result;
    bool verified = hc_verify_finding(pair, finding);
    if (pair->classes.undecided[0] && (!verified || pair->classes.unreliable))
        give_up(result, undecided_text(&pair->classes));
    else if (!verified)
        give_up(result, "internal error: a difference was found, but its witness does not replay; please report this");
    else if (pair->doubt)
        give_up(result, pair->doubt);
    else if (hc_starts_may_regroup(pair))
        give_up(result,
                "the models have the same initial values, but share them out differently among several initial modes");
    else if (start_hides_a_range(pair, &finding->formula))
        give_up(result, "the initial values are tied to unknown parameters in different ways; "
                        "write them alike");
}

/* One pass. Returns the open question about two terms, if it met one. */
static const char *compare_once(const HcModel *left, const HcModel *right, bool hopeful, HcBisimResult *result) {
    HcContext *context = left->context;
    HcPair pair;
    hc_pair_init(&pair, left, right, strcmp(result->equivalence, "system") == 0, hopeful);
    HcFinding finding = {.result = result};
    const char *limit = NULL;
    if (hc_option_given(context, "explicit") || left->starts.count > 1 || right->starts.count > 1)
        result->verdict = hc_search(&pair, (HcSearch){HC_SEARCH_WHOLE, NULL, hc_max_modes(context)}, &finding, &limit);
    else
        result->verdict = hc_compare_by_groups(&pair, &finding, &limit);
    result->shortest = !limit;
    if (result->verdict == HC_UNKNOWN)
        result->reason = limit;
    if (result->verdict == HC_NO && hopeful)
        confirm_difference(&pair, &finding);
    const char *question = pair.classes.undecided[0] ? undecided_text(&pair.classes) : NULL;
    if (pair.classes.overflowed)
        give_up(result, question);
    hc_progress(context, NULL, 0, 0);
    hc_formula_clear(&finding.formula);
    free(finding.observations.items);
    hc_pair_clear(&pair);
    return question;
}

HcBisimResult hc_compare_models(const HcModel *left, const HcModel *right) {
    HcContext *context = left->context;
    const char *fallback = left->language == HC_HYPE && right->language == HC_HYPE ? "system" : "flow";
    HcBisimResult blank = {.verdict = HC_ERROR,
                           .paths = {left->source->path, right->source->path},
                           .equivalence = hc_option_text(context, "equiv", fallback),
                           .symbolic = hc_option_given(context, "symbolic")};
    HcBisimResult result = blank;
    if (strcmp(result.equivalence, "system") == 0 && !(system_applies(left) && system_applies(right)))
        return result;
    if (!hc_model_admits(left, HC_PROOF_OF_EQUIVALENCE) || !hc_model_admits(right, HC_PROOF_OF_EQUIVALENCE))
        return result;
    const char *question = obstacle(left, right);
    question = question ? question : obstacle(right, left);
    if (question) {
        give_up(&result, question);
        return result;
    }
    question = compare_once(left, right, true, &result);
    if (question && result.verdict == HC_YES) {
        result = blank;
        compare_once(left, right, false, &result);
        if (result.verdict == HC_NO)
            give_up(&result, question);
    }
    return result;
}
