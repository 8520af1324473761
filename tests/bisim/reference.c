/* The operational rules of HYPE, applied literally to a sketch. */
#include "reference.h"

/* A state of -1 is the part before `init`. */
typedef struct {
    int states[PARTS];
    int sigma[INFLUENCES];
} Configuration;

typedef struct {
    int event;
    Configuration target;
    int written[INFLUENCES];
    bool contested;
} Transition;

typedef HC_VEC(Transition) Transitions;

typedef struct {
    const Sketch *sketch;
    bool of_terms;
} Rules;

static unsigned part_mentions(const Part *part) {
    unsigned reached = 0, events = 0;
    for (int round = 0; round <= STATES; round++)
        for (int state = -1; state < part->state_count; state++) {
            const Choice *choice = state < 0 ? &part->start : &part->states[state];
            for (int i = 0; (state < 0 || reached >> state & 1) && i < choice->count; i++) {
                reached |= 1U << choice->items[i].target;
                events |= 1U << choice->items[i].event;
            }
        }
    return events;
}

static unsigned mentions(const Sketch *sketch, int operand) {
    if (operand < PARTS)
        return part_mentions(&sketch->parts[operand]);
    return mentions(sketch, sketch->operators[operand - PARTS].left) |
           mentions(sketch, sketch->operators[operand - PARTS].right);
}

/* Γ(σ, τ, τ'), into `left`; false where it is undefined. */
static bool merge(const Configuration *source, Transition *left, const Transition *right) {
    bool defined = true;
    for (int i = 0; i < INFLUENCES; i++) {
        left->contested |= right->contested || (left->written[i] && right->written[i]);
        left->written[i] = HC_MAX(left->written[i], right->written[i]);
        if (source->sigma[i] == right->target.sigma[i])
            continue;
        defined &= source->sigma[i] == left->target.sigma[i];
        left->target.sigma[i] = right->target.sigma[i];
    }
    for (int part = 0; part < PARTS; part++)
        if (right->target.states[part] != source->states[part])
            left->target.states[part] = right->target.states[part];
    return defined;
}

static Transitions prefix_rule(const Sketch *sketch, int part, const Configuration *source) {
    Transitions found = {0};
    const Choice *choice =
        source->states[part] < 0 ? &sketch->parts[part].start : &sketch->parts[part].states[source->states[part]];
    for (int i = 0; i < choice->count; i++) {
        Prefix prefix = choice->items[i];
        Transition transition = {prefix.event, *source, {0}, false};
        transition.target.states[part] = prefix.target;
        if (prefix.value)
            transition.target.sigma[prefix.influence] = transition.written[prefix.influence] = prefix.value;
        HC_PUSH(found, transition);
    }
    return found;
}

static Transitions derive(const Rules *rules, int operand, const Configuration *source) {
    if (operand < PARTS)
        return prefix_rule(rules->sketch, operand, source);
    const Operator *op = &rules->sketch->operators[operand - PARTS];
    unsigned synchronised =
        1U << INIT | (op->shared ? mentions(rules->sketch, op->left) & mentions(rules->sketch, op->right) : op->events);
    Transitions sides[] = {derive(rules, op->left, source), derive(rules, op->right, source)}, found = {0};
    for (int side = 0; side < 2; side++)
        HC_EACH (alone, sides[side])
            if (!(synchronised >> alone->event & 1))
                HC_PUSH(found, *alone);
    HC_EACH (left, sides[0])
        HC_EACH (right, sides[1]) {
            Transition both = *left;
            if (left->event == right->event && synchronised >> left->event & 1 &&
                (merge(source, &both, right) || rules->of_terms))
                HC_PUSH(found, both);
        }
    free(sides[0].items);
    free(sides[1].items);
    return found;
}

/* The four coefficients of X' = a + b X and Y' = c + d X, as digits. */
static uint32_t flows(const Configuration *configuration) {
    uint32_t digits = 0;
    for (int i = 0; i < INFLUENCES; i++)
        if (configuration->sigma[i])
            digits += (uint32_t)(configuration->sigma[i] - 1) / 2 << (8 * (i == 2) + 4 * (configuration->sigma[i] % 2));
    return digits;
}

static NaiveEdge edge_for(const Sketch *sketch, const Transition *transition, bool of_terms, uint32_t to) {
    Condition condition = transition->event == INIT ? (Condition){0} : sketch->conditions[transition->event];
    uint32_t label = (transition->event * 2 + condition.guard) * 3 + 1 + HC_MIN(condition.rate, 1);
    for (int i = 0; of_terms && i < INFLUENCES; i++)
        label = label * (VALUES + 1) + transition->written[i];
    return (NaiveEdge){label, to, HC_MAX(condition.rate, 0)};
}

Unfolding sketch_unfold(const Sketch *sketch, bool of_terms, size_t limit, NaiveSystem *system) {
    Rules rules = {sketch, of_terms};
    bool contested = false;
    uint32_t root = system->count;
    HC_VEC(Configuration) known = {0};
    HC_PUSH(known, {{-1, -1, -1, -1}, {0}});
    for (size_t next = 0; next < known.count && known.count <= limit; next++) {
        Configuration source = known.items[next];
        Transitions transitions = derive(&rules, sketch->part_count == 1 ? 0 : PARTS + sketch->part_count - 2, &source);
        NaiveState state = {.colour = flows(&source)};
        HC_EACH (transition, transitions) {
            if (of_terms)
                memset(transition->target.sigma, 0, sizeof transition->target.sigma);
            contested |= transition->contested;
            size_t to = 0;
            while (to < known.count && memcmp(&known.items[to], &transition->target, sizeof(Configuration)) != 0)
                to++;
            if (to == known.count)
                HC_PUSH(known, transition->target);
            HC_PUSH(state.edges, edge_for(sketch, transition, of_terms, root + to));
        }
        HC_PUSH(*system, state);
        free(transitions.items);
    }
    free(known.items);
    return (Unfolding){root, known.count - 1, contested};
}
