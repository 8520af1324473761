/* A formula and a shortest trace that tell two states apart, read off the rounds of the refinement.
 *
 * Idea: if s and t part in round k, one of them has an *attack*: an arc to a state u such that the other's arcs with
 * that label reach u's block of round k - 1 not at all, or with another total. The formula takes that arc, and then
 * tells u from each of the other blocks that the label leads to.
 * Invariant: a node of round k has one truth value on each block of round k, so a pair of blocks needs one node.
 * Cost: sorting the arcs of two states, for each node. Nothing recurses, since k can be in the millions. */
#include "refiner.h"

enum { MAX_FORMULA_SIZE = 50000000, POLL_EVERY = 1024 };

typedef struct {
    const HcLts *lts;
    const HcPartition *partition;
    HcFormula *formula;
    HcTuples known;     /* (round, block, block), by node */
    HcEntries sides[2]; /* the signatures of the two states at hand */
} Builder;

typedef struct {
    int side;
    HcEntry entry;
    uint32_t answer; /* the defender's state that holds out longest; HC_NONE in round 0 */
    size_t answer_count;
} Attack;

static void sign(Builder *builder, uint32_t state, uint32_t round, HcEntries *entries) {
    const HcLts *lts = builder->lts;
    entries->count = 0;
    for (size_t i = hc_lts_start(lts, state); i < lts->ends.items[state]; i++) {
        HcArc arc = lts->arcs.items[i];
        HC_PUSH(*entries,
                {hc_entry_key(arc.label, round ? hc_block_in_round(builder->partition, arc.target, round - 1) : 0),
                 hc_lts_weight(lts, i), arc.target});
    }
    hc_entries_merge(lts, entries);
}

static size_t first_at_least(const HcEntries *entries, uint64_t key) {
    size_t low = 0, high = entries->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (entries->items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static HcEntries with_label(const HcEntries *entries, uint32_t label) {
    size_t first = first_at_least(entries, hc_entry_key(label, 0)),
           end = first_at_least(entries, hc_entry_key(label, HC_NONE));
    return (HcEntries){first < end ? entries->items + first : NULL, end - first, 0};
}

static bool is_matched(const HcEntries *defence, HcEntry entry) {
    size_t at = first_at_least(defence, entry.key);
    return at < defence->count && defence->items[at].key == entry.key && defence->items[at].weight == entry.weight;
}

/* Prefers an attack with an answer that holds out for exactly one round less, which the trace can go on with.
 * There is one unless weights of opposite signs cancel. */
static Attack find_attack(Builder *builder, const HcFormulaNode *node) {
    Attack attack = {.answer = HC_NONE};
    sign(builder, node->yes, node->round, &builder->sides[0]);
    sign(builder, node->no, node->round, &builder->sides[1]);
    for (int side = 0; side < 2; side++)
        HC_EACH (entry, builder->sides[side]) {
            if (is_matched(&builder->sides[!side], *entry))
                continue;
            HcEntries answers = with_label(&builder->sides[!side], entry->key >> 32);
            attack = (Attack){side, *entry, HC_NONE,
                              HC_MAX(answers.count, with_label(&builder->sides[side], entry->key >> 32).count)};
            HC_EACH (answer, answers)
                if (node->round && hc_parting_round(builder->partition, entry->state, answer->state) == node->round - 1)
                    attack.answer = answer->state;
            if (node->round == 0 || attack.answer != HC_NONE)
                return attack;
        }
    return attack;
}

static HcFormulaNode blank_node(const Builder *builder, uint32_t yes, uint32_t no) {
    return (HcFormulaNode){yes, no, hc_parting_round(builder->partition, yes, no), HC_NONE, HC_NONE, false, 0, 0};
}

static uint32_t node_for(Builder *builder, uint32_t yes, uint32_t no) {
    HcFormulaNode node = blank_node(builder, yes, no);
    uint32_t id =
        hc_tuples_add(&builder->known, HC_KEY(node.round, hc_block_in_round(builder->partition, yes, node.round),
                                              hc_block_in_round(builder->partition, no, node.round)));
    if (id == builder->formula->nodes.count)
        HC_PUSH(builder->formula->nodes, node);
    return id;
}

/* Gives the node its modality, unless the colours of its states differ and it is an observation. */
static Attack decide_node(Builder *builder, HcFormulaNode *node) {
    if (hc_lts_colour(builder->lts, node->yes) != hc_lts_colour(builder->lts, node->no))
        return (Attack){.answer = HC_NONE};
    Attack attack = find_attack(builder, node);
    node->label = attack.entry.key >> 32;
    node->weight = attack.entry.weight;
    node->negated = attack.side == 1;
    return attack;
}

/* A total counts the attacker's own arcs as well, so with a weight the children exclude its other blocks too. */
static void complete_node(Builder *builder, uint32_t id) {
    HcFormula *formula = builder->formula;
    HcFormulaNode node = formula->nodes.items[id];
    Attack attack = decide_node(builder, &node);
    node.first_child = formula->children.count;
    for (int side = 0; node.round && side < 2; side++) {
        HcEntries others = with_label(&builder->sides[side], node.label);
        HC_EACH (other, others)
            if ((side != attack.side || node.weight != HC_NONE) && other->key != attack.entry.key)
                HC_PUSH(formula->children, node_for(builder, attack.entry.state, other->state));
    }
    if (formula->children.count > node.first_child)
        node.child_count =
            hc_indices_unique(formula->children.items + node.first_child, formula->children.count - node.first_child);
    formula->children.count = node.first_child + node.child_count;
    formula->nodes.items[id] = node;
}

static void follow_trace(Builder *builder, uint32_t yes, uint32_t no) {
    HcFormula *formula = builder->formula;
    for (;;) {
        formula->last = blank_node(builder, yes, no);
        Attack attack = decide_node(builder, &formula->last);
        if (attack.answer == HC_NONE)
            return;
        HC_PUSH(formula->trace, formula->last.label);
        formula->branches |= attack.answer_count > 1;
        yes = attack.side == 0 ? attack.entry.state : attack.answer;
        no = attack.side == 0 ? attack.answer : attack.entry.state;
    }
}

bool hc_distinguish(const HcContext *context, const HcLts *lts, const HcPartition *partition, uint32_t yes, uint32_t no,
                    HcFormula *formula) {
    *formula = (HcFormula){0};
    Builder builder = {.lts = lts, .partition = partition, .formula = formula, .known = {.width = 3}};
    node_for(&builder, yes, no);
    bool going = true;
    for (size_t id = 0; going && id < formula->nodes.count; id++) {
        complete_node(&builder, id);
        going = formula->children.count < MAX_FORMULA_SIZE &&
                (id % POLL_EVERY != POLL_EVERY - 1 || !hc_should_stop(context));
    }
    if (going)
        follow_trace(&builder, yes, no);
    hc_tuples_clear(&builder.known);
    free(builder.sides[0].items);
    free(builder.sides[1].items);
    return going;
}

void hc_formula_clear(HcFormula *formula) {
    free(formula->nodes.items);
    free(formula->children.items);
    free(formula->trace.items);
    *formula = (HcFormula){0};
}
