/* Builds each event's synchronisation tree from the static composition.
 *
 * Idea: a subterm has an *alphabet*, which maps each event that it mentions to the tree of that event within it.
 * An operator merges two alphabets: ALL where it synchronises, ANY where it does not.
 * Invariant: no child has its parent's kind, and "blocked" (ANY of nothing) is never a child.
 * Cost: the smaller alphabet moves into the larger, so n mentions take O(n log n) in all. */
#include "reader.h"

enum { MAX_TREE_DEPTH = 1000 };

typedef struct {
    HcSync *sync;
    unsigned depth;
} Tree;

typedef struct {
    HcMap index; /* event to position in `trees` */
    HC_VEC(Tree) trees;
} Alphabet;

static void alphabet_clear(Alphabet *alphabet) {
    hc_map_clear(&alphabet->index);
    free(alphabet->trees.items);
}

static Tree *tree_of(const Alphabet *alphabet, uint32_t event) {
    uint32_t position = hc_map_get(&alphabet->index, event);
    return position == HC_NONE ? NULL : &alphabet->trees.items[position];
}

static void alphabet_add(Alphabet *alphabet, uint32_t event, Tree tree) {
    hc_map_put(&alphabet->index, event, alphabet->trees.count);
    HC_PUSH(alphabet->trees, tree);
}

static bool is_blocked(Tree tree) {
    return tree.sync->kind == HC_SYNC_ANY && tree.sync->children.count == 0;
}

static Tree under(HypeReader *reader, HcSyncKind kind, Tree tree) {
    if (tree.sync->kind == kind)
        return tree;
    HcSync *parent = hc_sync_new(reader->model, kind, 0);
    HC_ARENA_PUSH(&reader->context->arena, parent->children, tree.sync);
    return (Tree){parent, tree.depth + 1};
}

static Tree combine(HypeReader *reader, HcSyncKind kind, Tree a, Tree b) {
    if (is_blocked(a) || is_blocked(b))
        return is_blocked(a) == (kind == HC_SYNC_ALL) ? a : b;
    a = under(reader, kind, a);
    b = under(reader, kind, b);
    bool swap = a.sync->children.count < b.sync->children.count;
    HcSync *larger = swap ? b.sync : a.sync, *smaller = swap ? a.sync : b.sync;
    HC_EACH (child, smaller->children)
        HC_ARENA_PUSH(&reader->context->arena, larger->children, *child);
    return (Tree){larger, HC_MAX(a.depth, b.depth)};
}

static void merge_event(HypeReader *reader, const HypeOperator *op, bool listed, uint32_t event, Tree *into,
                        Tree tree) {
    *into = combine(reader, op->shared || listed ? HC_SYNC_ALL : HC_SYNC_ANY, *into, tree);
    if (!op->shared && !listed)
        hc_warning(reader->context, op->span,
                   "not well-defined: both sides have the event '%s', but do not synchronise on it",
                   hc_hype_event_name(reader, event));
    if (into->depth > MAX_TREE_DEPTH && !reader->broken) {
        hc_error(reader->context, op->span,
                 "the event '%s' alternates between synchronised and free more than 1,000 times",
                 hc_hype_event_name(reader, event));
        reader->broken = true;
    }
}

/* Takes `right` into `left`. A listed event that only one side mentions can never happen. */
static void merge(HypeReader *reader, Alphabet *left, Alphabet *right, const HypeOperator *op,
                  const HcIndices *listed) {
    HcMap is_listed = {0};
    HC_EACH (event, *listed) {
        Tree *a = tree_of(left, *event), *b = tree_of(right, *event);
        if (!a != !b)
            *(a ? a : b) = (Tree){hc_sync_new(reader->model, HC_SYNC_ANY, 0), 0};
        hc_map_put(&is_listed, *event, 0);
    }
    Alphabet larger = left->trees.count >= right->trees.count ? *left : *right;
    Alphabet smaller = left->trees.count >= right->trees.count ? *right : *left;
    for (size_t i = 0; i < smaller.trees.count; i++) {
        uint32_t event = hc_map_key(&smaller.index, i);
        Tree *into = tree_of(&larger, event);
        if (into)
            merge_event(reader, op, hc_map_get(&is_listed, event) != HC_NONE, event, into, smaller.trees.items[i]);
        else
            alphabet_add(&larger, event, smaller.trees.items[i]);
    }
    *left = larger;
    alphabet_clear(&smaller);
    hc_map_clear(&is_listed);
}

static void add_leaf(HypeReader *reader, uint32_t node, bool after_init, HcSpan span, Alphabet *alphabet) {
    HcIndices mentioned = {0};
    hc_hype_add_component(reader, node, after_init, span, &mentioned);
    HC_EACH (event, mentioned)
        alphabet_add(alphabet, *event,
                     (Tree){hc_sync_new(reader->model, HC_SYNC_COMPONENT, reader->model->components.count - 1), 0});
    free(mentioned.items);
}

/* For `init.(P || Q)`, the composition; for anything else, HC_NONE. An influence on that prefix gets a component
 * of its own. */
static uint32_t composition_after_init(HypeReader *reader, uint32_t id) {
    HypeNode prefix = reader->nodes.items[id];
    uint32_t next =
        prefix.kind == HYPE_PREFIX && prefix.event == HYPE_INIT ? hc_hype_unfold(reader, prefix.next) : HC_NONE;
    if (next == HC_NONE || reader->nodes.items[next].kind != HYPE_COMPOSITION)
        return HC_NONE;
    if (prefix.update.influence != HC_NONE) {
        HcSymbol name = hc_symbol(reader->context, "init");
        hc_add_location(reader->model, hc_add_component(reader->model, name, prefix.span), name, prefix.span);
        HypeEntry *entry =
            hc_arena_copy(&reader->context->arena, &(HypeEntry){0, prefix.update, prefix.span}, 1, sizeof *entry);
        HC_PUSH(reader->entries, {entry, 1, 1});
        hc_warning(reader->context, prefix.span,
                   "not well-defined: a prefix that sets an influence leads to a composition");
    }
    return next;
}

static void elaborate(HypeReader *reader, uint32_t node, bool after_init, HcSpan span, unsigned depth,
                      Alphabet *alphabet) {
    uint32_t body = hc_hype_unfold(reader, node);
    if (body == HC_NONE)
        return;
    uint32_t guarded = after_init ? HC_NONE : composition_after_init(reader, body);
    HypeNode composition = reader->nodes.items[guarded == HC_NONE ? body : guarded];
    if (composition.kind != HYPE_COMPOSITION) {
        add_leaf(reader, node, after_init, span, alphabet);
        return;
    }
    if (depth > HYPE_MAX_NESTING) {
        hc_error(reader->context, span, "compositions are nested too deeply (over %d levels)", HYPE_MAX_NESTING);
        reader->broken = true;
    }
    for (size_t i = 0; i < composition.operands.count && !reader->broken; i++) {
        Alphabet right = {0};
        elaborate(reader, composition.operands.items[i], after_init || guarded != HC_NONE,
                  composition.syntax->operands.items[i]->span, depth + 1, i ? &right : alphabet);
        if (i)
            merge(reader, alphabet, &right, &composition.syntax->operators.items[i - 1],
                  &composition.synchronised[i - 1]);
    }
}

void hc_hype_compose(HypeReader *reader, uint32_t system) {
    Alphabet alphabet = {0};
    elaborate(reader, system, false, reader->file.system->span, 0, &alphabet);
    for (size_t event = 0; event < reader->model->events.count; event++) {
        const Tree *tree = tree_of(&alphabet, event);
        reader->model->events.items[event].sync = tree ? tree->sync : hc_sync_new(reader->model, HC_SYNC_ANY, 0);
    }
    alphabet_clear(&alphabet);
}
