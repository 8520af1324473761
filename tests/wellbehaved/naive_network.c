#include "naive.h"

#include "tests/support/test.h"

static int between(uint64_t *seed, int low, int high) {
    return low + (int)test_random(seed, high - low + 1);
}

static NaiveAtom random_atom(uint64_t *seed, const NaiveNetwork *network) {
    static const HcOp ops[] = {HC_OP_LT, HC_OP_LE, HC_OP_GE, HC_OP_GT, HC_OP_LT,
                               HC_OP_LE, HC_OP_GE, HC_OP_GT, HC_OP_EQ, HC_OP_NE};
    NaiveAtom atom = {.sum.constant = between(seed, -3, 3), .op = ops[test_random(seed, HC_COUNT(ops))]};
    if (!network->boxed && test_random(seed, 2))
        atom.sum.halves[test_random(seed, network->variables)] = 2 * between(seed, -2, 2);
    atom.sum.halves[test_random(seed, network->variables)] = 2;
    return atom;
}

static NaiveSum random_reset(uint64_t *seed, const NaiveNetwork *network, int variable) {
    NaiveSum sum = {.constant = between(seed, -2, 2)};
    switch (test_random(seed, network->boxed ? 6 : 9)) {
    case 0:
    case 1: sum.constant = 0; /* fall through */
    case 2:
    case 3: sum.halves[variable] = 2; break;
    case 4: break;
    case 5: sum.halves[test_random(seed, network->variables)] = test_random(seed, 2) ? 2 : -2; break;
    case 6: sum.halves[variable] = between(seed, -4, 4); break;
    default: sum.halves[variable] = 2; sum.halves[test_random(seed, network->variables)] += 2 * between(seed, -1, 1);
    }
    return sum;
}

static NaiveEvent random_event(uint64_t *seed, const NaiveNetwork *network, bool priorities) {
    NaiveEvent event = {.urgent = test_random(seed, 6) > 0};
    event.either = test_random(seed, 8) == 0;
    event.priority = priorities ? between(seed, 0, 2) : 0;
    event.atoms[0] = random_atom(seed, network);
    event.atoms[1] = event.either || test_random(seed, 3) ? random_atom(seed, network) : (NaiveAtom){.op = HC_OP_TRUE};
    for (int i = 0; i < network->variables; i++)
        event.resets[i] = random_reset(seed, network, i);
    for (int i = 0; i < network->components; i++) {
        bool wanted = test_random(seed, 3) > 0;
        for (int location = 0; location < NAIVE_LOCATIONS; location++) {
            bool edge = wanted && test_random(seed, 4) > 0;
            event.targets[i][location] = edge ? between(seed, 0, NAIVE_LOCATIONS - 1) : -1;
            event.takes_part[i] |= edge;
        }
    }
    return event;
}

NaiveNetwork naive_network(uint64_t seed, bool boxed) {
    NaiveNetwork network = {boxed};
    network.variables = between(&seed, 1, NAIVE_VARIABLES);
    network.components = between(&seed, 0, NAIVE_COMPONENTS);
    network.events = between(&seed, 1, NAIVE_EVENTS);
    bool priorities = test_random(&seed, 5) == 0, invariants = test_random(&seed, 5) == 0;
    for (int i = 0; i < network.events; i++)
        network.event[i] = random_event(&seed, &network, priorities);
    for (int i = 0; i < network.components; i++)
        for (int location = 0; location < NAIVE_LOCATIONS; location++)
            network.invariants[i][location] =
                invariants && test_random(&seed, 2) ? random_atom(&seed, &network) : (NaiveAtom){.op = HC_OP_TRUE};
    return network;
}

static const HcTerm *sum_term(const HcModel *model, const NaiveSum *sum) {
    HcContext *context = model->context;
    HcTerms summands = {0};
    for (size_t i = 0; i < model->variables.count; i++) {
        const HcTerm *factor =
            hc_binary(context, HC_OP_DIV, hc_integer(context, sum->halves[i]), hc_integer(context, 2));
        HC_PUSH(summands, hc_binary(context, HC_OP_MUL, factor, hc_variable_term(model, i)));
    }
    HC_PUSH(summands, hc_integer(context, sum->constant));
    return hc_apply_all(context, HC_OP_ADD, &summands);
}

static const HcTerm *atom_term(const HcModel *model, const NaiveAtom *atom) {
    if (atom->op == HC_OP_TRUE)
        return hc_truth(model->context, true);
    return hc_binary(model->context, atom->op, sum_term(model, &atom->sum), hc_integer(model->context, 0));
}

static void add_event(HcModel *model, const NaiveNetwork *network, int index) {
    HcContext *context = model->context;
    const NaiveEvent *naive = &network->event[index];
    HcEvent *event = hc_add_event(model, hc_symbol(context, test_format("e%d", index)),
                                  naive->urgent ? HC_URGENT : HC_ANYTIME, HC_NOWHERE);
    event->priority = naive->priority ? hc_integer(context, naive->priority) : NULL;
    event->jump.guard = hc_binary(context, naive->either ? HC_OP_OR : HC_OP_AND, atom_term(model, &naive->atoms[0]),
                                  atom_term(model, &naive->atoms[1]));
    for (int i = 0; i < network->variables; i++) {
        hc_add_binding(model, &event->jump.resets, i, sum_term(model, &naive->resets[i]), HC_NOWHERE);
        for (int side = -1; network->boxed && side <= 1; side += 2)
            event->jump.guard = hc_binary(context, HC_OP_AND, event->jump.guard,
                                          hc_binary(context, side < 0 ? HC_OP_GE : HC_OP_LE, hc_variable_term(model, i),
                                                    hc_integer(context, side * NAIVE_BOX)));
    }
}

static void add_component(HcModel *model, const NaiveNetwork *network, int index) {
    HcComponent *component = hc_add_component(model, hc_symbol(model->context, test_format("C%d", index)), HC_NOWHERE);
    for (int source = 0; source < NAIVE_LOCATIONS; source++) {
        HcSymbol name = hc_symbol(model->context, test_format("C%d_%d", index, source));
        HcLocation *location = hc_add_location(model, component, name, HC_NOWHERE);
        location->invariant = atom_term(model, &network->invariants[index][source]);
        for (int event = 0; event < network->events; event++)
            if (network->event[event].targets[index][source] >= 0)
                hc_add_edge(model, location, event, network->event[event].targets[index][source], HC_NOWHERE);
    }
}

HcModel *naive_model(HcContext *context, const NaiveNetwork *network) {
    HcModel *model = hc_model_new(context, NULL, HC_HYPE);
    const HcTerm *zero = hc_integer(context, 0);
    for (int i = 0; i < network->variables; i++)
        hc_add_variable(model, hc_symbol(context, test_format("%c", 'x' + i)), (HcRange){zero, zero}, HC_NOWHERE);
    for (int i = 0; i < network->events; i++)
        add_event(model, network, i);
    for (int i = 0; i < network->components; i++)
        add_component(model, network, i);
    hc_model_finish(model);
    return model;
}
