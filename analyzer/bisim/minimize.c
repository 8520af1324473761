/* The quotient of a mode graph under flow equivalence. Each class is shown by its first mode, with that mode's
 * edges led to classes. Terms whose equality is open are kept apart, so the quotient is always equivalent. */
#include "pair.h"

static void swap_spaces(HcSpace *a, HcSpace *b) {
    HcSpace kept = *a;
    *a = *b;
    *b = kept;
}

static void describe_graph(HcObserver *observer, int side, const HcGraph *graph, HcLts *lts) {
    HcPair *pair = observer->pair;
    uint32_t base = lts->ends.count;
    for (size_t mode = 0, at = 0; mode < graph->modes.count; mode++) {
        for (; at < graph->edges.count && graph->edges.items[at].from == mode; at++) {
            const HcGraphEdge *edge = &graph->edges.items[at];
            HcStepLabel step = hc_action_label(pair, side, edge->action);
            if (!step.impossible)
                hc_lts_add_arc(
                    lts, step.label, base + edge->to,
                    edge->rate ? hc_rate_class(&pair->classes, step.label, hc_side_term(&pair->sides[side], edge->rate))
                               : HC_NONE);
        }
        HC_PUSH(lts->ends, lts->arcs.count);
        HC_PUSH(lts->colours, hc_observer_colour(observer, side, hc_space_load(&pair->sides[side].space, mode)));
    }
}

/* Sets up the pair with the spaces of the graphs, the second of which may be NULL, and refines all their modes. */
static bool refine_graphs(HcPair *pair, HcGraph *const graphs[2], HcPartition *partition) {
    hc_pair_init(pair, graphs[0]->space.model, graphs[1] ? graphs[1]->space.model : NULL, false, false);
    for (int side = 0; side < 2 && graphs[side]; side++)
        swap_spaces(&pair->sides[side].space, &graphs[side]->space);
    HcLts lts = {.add = hc_add_rates, .user = &pair->classes};
    HcObserver observer;
    hc_observer_init(&observer, pair, false);
    for (int side = 0; side < 2 && graphs[side]; side++)
        describe_graph(&observer, side, graphs[side], &lts);
    bool finished = hc_refine(pair->context, &lts, HC_REFINE_FULLY, partition) && !pair->classes.overflowed;
    hc_progress(pair->context, NULL, 0, 0);
    hc_observer_clear(&observer);
    hc_lts_clear(&lts);
    return finished;
}

bool hc_classify_modes(HcGraph *const graphs[2], uint32_t *classes[2]) {
    HcPair pair;
    HcPartition partition;
    bool finished = refine_graphs(&pair, graphs, &partition);
    for (int side = 0; side < 2; side++) {
        classes[side] = hc_arena_copy(&pair.context->arena, partition.block_of + (side ? graphs[0]->modes.count : 0),
                                      graphs[side]->modes.count, sizeof(uint32_t));
        swap_spaces(&pair.sides[side].space, &graphs[side]->space);
    }
    hc_partition_clear(&partition);
    hc_pair_clear(&pair);
    return finished;
}

typedef struct {
    HcPair *pair;
    const HcGraph *whole;
    const HcPartition *partition;
    HcGraph *quotient;
    uint32_t *class_of_block;
    HcTuples edge_keys;
} Quotient;

static uint32_t class_of(Quotient *builder, uint32_t mode) {
    uint32_t *class = &builder->class_of_block[builder->partition->block_of[mode]];
    if (*class == HC_NONE) {
        *class = builder->quotient->modes.count;
        HC_PUSH(builder->quotient->modes, mode);
    }
    return *class;
}

static size_t first_edge_from(const HcGraph *graph, uint32_t mode) {
    size_t low = 0, high = graph->edges.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (graph->edges.items[middle].from < mode)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_edges(Quotient *builder, uint32_t class) {
    const HcGraph *whole = builder->whole;
    HcGraph *quotient = builder->quotient;
    uint32_t mode = quotient->modes.items[class];
    size_t base = quotient->edges.count;
    hc_tuples_reset(&builder->edge_keys);
    for (size_t at = first_edge_from(whole, mode); at < whole->edges.count && whole->edges.items[at].from == mode;
         at++) {
        HcGraphEdge edge = whole->edges.items[at];
        HcStepLabel step = hc_action_label(builder->pair, 0, edge.action);
        if (step.impossible)
            continue;
        uint32_t target = class_of(builder, edge.to);
        size_t index = base + hc_tuples_add(&builder->edge_keys, HC_KEY(step.label, target));
        if (index == quotient->edges.count)
            HC_PUSH(quotient->edges, {class, target, edge.action, edge.rate});
        else if (edge.rate)
            quotient->edges.items[index].rate =
                hc_binary(builder->pair->context, HC_OP_ADD, quotient->edges.items[index].rate, edge.rate);
    }
}

static void build_quotient(HcPair *pair, const HcGraph *whole, const HcPartition *partition, HcGraph *quotient) {
    Quotient builder = {pair, whole, partition, quotient, hc_alloc_none(partition->blocks.count), {.width = 2}};
    HC_EACH (initial, whole->initial)
        HC_PUSH(quotient->initial, class_of(&builder, *initial));
    quotient->initial.count = hc_indices_unique(quotient->initial.items, quotient->initial.count);
    for (size_t class = 0; class < quotient->modes.count; class ++)
        add_edges(&builder, class);
    free(builder.class_of_block);
    hc_tuples_clear(&builder.edge_keys);
}

static HcStatus reduce(HcGraph *whole, HcGraph *quotient) {
    HcContext *context = whole->space.model->context;
    HcPair pair;
    HcPartition partition;
    bool finished = refine_graphs(&pair, (HcGraph *[]){whole, NULL}, &partition);
    if (finished)
        build_quotient(&pair, whole, &partition, quotient);
    else
        hc_error(context, HC_NOWHERE, "%s",
                 pair.classes.overflowed ? "a flow is past the size limits" : hc_stop_reason(context));
    if (finished && pair.classes.undecided[0])
        hc_note(context, HC_NOWHERE,
                "the quotient may not be the smallest: whether `%s` and `%s` are the same could not be decided",
                hc_term_text(context, pair.classes.undecided[0]), hc_term_text(context, pair.classes.undecided[1]));
    swap_spaces(&pair.sides[0].space, &quotient->space);
    hc_partition_clear(&partition);
    hc_pair_clear(&pair);
    return finished ? HC_YES : HC_UNKNOWN;
}

HcStatus hc_minimize_graph(HcGraph *quotient, const HcModel *model) {
    HcGraph whole;
    *quotient = (HcGraph){0};
    if (!hc_model_admits(model, HC_PROOF_OF_EQUIVALENCE))
        return HC_ERROR;
    HcStatus status = hc_graph_build(&whole, model);
    if (status == HC_YES)
        status = reduce(&whole, quotient);
    hc_graph_clear(&whole);
    return status;
}
