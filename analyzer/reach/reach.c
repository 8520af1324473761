/* Picks the method, and draws the conclusions that are the same for all of them. */
#include "search.h"

#include "internal/pwl_analysis.h"

/* Beyond this the dead modes are not listed: they would be many, and finding them means building the product. */
enum { MAX_LISTED_MODES = 1024 };

/* The method after `last` in order, or the first one; NULL after them all. */
static const HcReachMethod *next_method(const HcReachMethod *last) {
    const HcReachMethod *next = NULL;
    bool past = !last;
    for (const HcReachMethod *const *method = hc_reach_methods; *method; method++) {
        bool later = !last || (*method)->order > last->order || ((*method)->order == last->order && past);
        if (later && (!next || (*method)->order < next->order))
            next = *method;
        past |= *method == last;
    }
    return next;
}

static const HcReachMethod *named_method(const HcReachQuery *query, const char *name) {
    HcContext *context = query->model->context;
    HcText names = {0};
    for (const HcReachMethod *method = next_method(NULL); method; method = next_method(method)) {
        if (strcmp(method->name, name) == 0) {
            const char *refusal = method->refusal(query);
            if (refusal)
                hc_error(context, HC_NOWHERE, "the method %s cannot take this model: %s", name, refusal);
            free(names.items);
            return refusal ? NULL : method;
        }
        hc_text_format(&names, "%s%s", names.count ? ", " : "", method->name);
    }
    hc_error(context, HC_NOWHERE, "there is no method '%s'; the methods are: %s", name,
             hc_text_finish(&names, &context->arena));
    return NULL;
}

/* Without one, `limit` gives the reason of each. */
static const HcReachMethod *first_method(HcReachResult *result) {
    HcText reasons = {0};
    hc_text_add(&reasons, "no method can take this model");
    for (const HcReachMethod *method = next_method(NULL); method; method = next_method(method)) {
        const char *refusal = method->refusal(&result->query);
        if (!refusal) {
            free(reasons.items);
            return method;
        }
        hc_text_format(&reasons, "; %s: %s", method->name, refusal);
    }
    result->limit = hc_text_finish(&reasons, &result->arena);
    return NULL;
}

/* The method to try after one that could not even start, such as polyhedra on a box of many dimensions. */
static const HcReachMethod *fallback(const HcReachQuery *query, const HcReachResult *result,
                                     const HcReachMethod *method) {
    if (result->basis != HC_REACH_PARTIAL || result->modes.count || hc_should_stop(query->model->context))
        return NULL;
    do
        method = next_method(method);
    while (method && method->refusal(query));
    return method;
}

static void note_unused_options(HcReachResult *result, const HcReachMethod *chosen) {
    HcMap noted = {0};
    HcContext *context = result->query.model->context;
    for (const HcReachMethod *const *method = hc_reach_methods; *method; method++)
        for (const HcOptionSpec *spec = (*method)->options; spec && spec->name; spec++) {
            if (!hc_option_given(context, spec->name) ||
                (chosen->options && hc_option_find(chosen->options, spec->name)) ||
                hc_map_get(&noted, hc_symbol(context, spec->name)) != HC_NONE)
                continue;
            hc_map_put(&noted, hc_symbol(context, spec->name), 0);
            HC_ARENA_PUSH(
                &result->arena, result->notes,
                hc_arena_format(&result->arena, "--%s has no effect on the method %s.", spec->name, chosen->name));
        }
    hc_map_clear(&noted);
}

static void add_dead_modes(HcReachResult *result) {
    const HcModel *model = result->query.model;
    if (result->basis == HC_REACH_PARTIAL || result->dead_modes_listed || result->modes.count > MAX_LISTED_MODES)
        return;
    HcSpace space;
    hc_space_init(&space, model, false);
    HC_EACH (mode, result->modes)
        hc_space_add(&space, mode->slots);
    uint32_t live = space.states.count;
    HC_EACH (start, model->starts)
        hc_space_add(&space, start->mode);
    bool whole = true;
    for (uint32_t state = 0; whole && state < space.states.count; state++)
        whole = hc_space_expand(&space, state) && space.states.count <= MAX_LISTED_MODES;
    for (uint32_t state = live; whole && state < space.states.count; state++)
        hc_reach_add_mode(result, hc_space_load(&space, state), HC_REACH_NEVER);
    result->dead_modes_listed = whole;
    hc_space_clear(&space);
}

static HcStatus verdict_of(const HcReachResult *result) {
    bool open = !result->query.goals.count && (result->basis == HC_REACH_PARTIAL || result->limit);
    for (size_t goal = 0; goal < result->query.goals.count; goal++) {
        if (hc_reach_holds(result, goal) == HC_NO)
            return HC_NO;
        open |= hc_reach_holds(result, goal) == HC_UNKNOWN;
    }
    return open ? HC_UNKNOWN : HC_YES;
}

HcStatus hc_reach(const HcReachQuery *query, HcReachResult *result) {
    hc_reach_result_init(result, query);
    if (!hc_model_admits(query->model, HC_PROOF_OF_SAFETY))
        return result->verdict = HC_ERROR;
    const char *name = hc_option_text(query->model->context, "method", NULL);
    const HcReachMethod *method = name ? named_method(query, name) : first_method(result);
    if (!method)
        return result->verdict = name ? HC_ERROR : HC_UNKNOWN;
    result->method = method->name;
    bool ran = method->run(query, result);
    for (const HcReachMethod *next; ran && !name && (next = fallback(query, result, method)); method = next) {
        hc_reach_result_clear(result);
        hc_reach_result_init(result, query);
        if (!hc_model_admits(query->model, HC_PROOF_OF_SAFETY))
            return result->verdict = HC_ERROR;
        result->method = next->name;
        ran = next->run(query, result);
    }
    hc_progress(query->model->context, NULL, 0, 0);
    if (!ran)
        return result->verdict = HC_ERROR;
    hc_pwl_qualify_reach(result);
    note_unused_options(result, method);
    if (query->plot)
        hc_reach_add_bad_polygons(result);
    add_dead_modes(result);
    return result->verdict = verdict_of(result);
}
