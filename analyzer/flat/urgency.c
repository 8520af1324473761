/* Explores the locations that urgency.h describes, from the starts. */
#include "urgency.h"

static const HcTerm *in_range(HcContext *context, const HcTerm *leaf, HcRange range) {
    const HcTerm *yes = hc_truth(context, true);
    return hc_both(context, range.low ? hc_binary(context, HC_OP_GE, leaf, range.low) : yes,
                   range.high ? hc_binary(context, HC_OP_LE, leaf, range.high) : yes);
}

static const HcTerm *initial_box(const HcModel *model) {
    HcContext *context = model->context;
    HcTerms bounds = {0};
    HC_EACH (variable, model->variables)
        HC_PUSH(bounds, in_range(context, hc_leaf(context, HC_OP_VARIABLE, variable->name), variable->initial));
    HC_EACH (parameter, model->parameters)
        if (hc_parameter_is_unknown(parameter))
            HC_PUSH(bounds, in_range(context, parameter->ground, parameter->value));
    return hc_apply_all(context, HC_OP_AND, &bounds);
}

static void add_starts(HcSplitter *splitter, const HcStart *original, const HcTerm *box) {
    HcContext *context = splitter->context;
    const HcCutMode *cut = hc_flat_cut_mode(splitter, original->mode[0]);
    HcTerms pieces = hc_flat_split(splitter, original->constraint, HC_NOWHERE);
    HC_EACH (piece, pieces)
        for (size_t i = 0; i < cut->regions.count && !splitter->failed; i++) {
            const HcTerm *given = hc_both(context, box, *piece), *region = cut->regions.items[i];
            if (!hc_flat_may_meet(&splitter->regions, given, hc_both(context, cut->invariant, region)))
                continue;
            uint32_t place = hc_flat_place(
                splitter, (HcPlace){.mode = original->mode[0], .cell = i < cut->cell_count ? region : NULL});
            HcStart *start = hc_add_start(splitter->lazy->model);
            start->mode[0] = place;
            start->constraint = hc_both(context, *piece, hc_flat_essential(&splitter->regions, region, given));
        }
    free(pieces.items);
}

/* Event i stands for event i of the product. The last one, which has no name, crosses between cells. */
static void add_events(HcSplitter *splitter) {
    HC_EACH (event, splitter->flat->events)
        hc_add_event(splitter->lazy->model, event->name, HC_ANYTIME, event->span);
    hc_add_event(splitter->lazy->model, 0, HC_ANYTIME, HC_NOWHERE);
}

static HcStatus explore(HcSplitter *splitter) {
    HcContext *context = splitter->context;
    uint64_t limit = hc_max_modes(context);
    for (size_t i = 0; i < HC_MIN(splitter->places.count, limit) && !splitter->failed && !hc_should_stop(context);
         i++) {
        hc_progress(context, "splitting modes", i, 0);
        if (splitter->places.items[i].cell)
            hc_flat_add_crossings(splitter, i);
        HC_EACH (edge, hc_flat_location(splitter->flat, splitter->places.items[i].mode)->edges)
            hc_flat_add_landings(splitter, i, edge);
        if (splitter->places.count > limit)
            break;
    }
    hc_progress(context, NULL, 0, 0);
    const char *path = splitter->flat->source->path;
    if (hc_should_stop(context))
        hc_error(context, HC_NOWHERE, "%s: %s", path, hc_stop_reason(context));
    else if (splitter->places.count > limit)
        hc_error(context, HC_NOWHERE,
                 "%s: with urgency as invariants there are more than %llu locations; raise --max-modes", path,
                 (unsigned long long)limit);
    else if (splitter->places.count == 0 && !splitter->failed)
        hc_error(context, HC_NOWHERE, "%s: no initial state satisfies the invariants", path);
    else
        return splitter->failed ? HC_ERROR : HC_YES;
    return splitter->places.count || hc_should_stop(context) ? HC_UNKNOWN : HC_ERROR;
}

static void forbid(HcSplitter *splitter, uint32_t location, const HcTerm *predicate, HcSpan span) {
    HcTerms pieces = hc_flat_split(splitter, hc_unary(splitter->context, HC_OP_NOT, predicate), span);
    HC_EACH (piece, pieces)
        HC_ARENA_PUSH(&splitter->context->arena, splitter->lazy->forbidden, {location, *piece});
    free(pieces.items);
}

static void add_forbidden(HcSplitter *splitter, HcGraph *graph, const HcProperty *property) {
    if (!(property->predicate->has & HC_HAS_AT)) {
        forbid(splitter, HC_NONE, property->predicate, property->span);
        return;
    }
    HC_EACH (place, splitter->places)
        forbid(splitter, place - splitter->places.items,
               hc_mode_predicate(graph->space.model, hc_graph_mode(graph, place->mode), property->predicate),
               property->span);
}

static HcStatus split(HcLazy *lazy, HcGraph *graph) {
    const HcModel *model = graph->space.model, *flat = hc_flat_product(graph);
    HcSplitter splitter = {model->context, flat, lazy, {.model = flat}, .modes = HC_NEW(HcCutMode, graph->modes.count)};
    lazy->model = hc_flat_empty(flat);
    add_events(&splitter);
    const HcTerm *box = initial_box(flat);
    HC_EACH (start, flat->starts)
        add_starts(&splitter, start, box);
    HcStatus status = explore(&splitter);
    HC_EACH (property, model->properties)
        if (status == HC_YES && property->always)
            add_forbidden(&splitter, graph, property);
    hc_model_finish(lazy->model);
    for (size_t i = 0; i < graph->modes.count; i++)
        free(splitter.modes[i].regions.items);
    free(splitter.modes);
    free(splitter.places.items);
    hc_tuples_clear(&splitter.place_keys);
    hc_flat_regions_clear(&splitter.regions);
    return status == HC_YES && splitter.failed ? HC_ERROR : status;
}

HcStatus hc_flat_remove_urgency(HcLazy *lazy, const HcModel *model) {
    *lazy = (HcLazy){0};
    HcGraph graph;
    HcStatus status = hc_graph_build(&graph, model);
    if (status == HC_YES)
        status = split(lazy, &graph);
    hc_graph_clear(&graph);
    return status;
}
