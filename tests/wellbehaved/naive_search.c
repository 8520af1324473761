#include "naive.h"

enum { MODES = 27, LONG_RUN = 200, MAX_STATES = 6000, CONFIRMED_LAPS = 100 };

typedef struct {
    int at[NAIVE_COMPONENTS];
    mpq_t values[NAIVE_VARIABLES];
} State;

typedef struct {
    const NaiveNetwork *network;
    HcTuples seen;
    HC_VEC(bool) on_path;
} Search;

static void state_init(State *state) {
    *state = (State){0};
    for (int i = 0; i < NAIVE_VARIABLES; i++)
        mpq_init(state->values[i]);
}

static void state_clear(State *state) {
    for (int i = 0; i < NAIVE_VARIABLES; i++)
        mpq_clear(state->values[i]);
}

static void evaluate(mpq_t result, const NaiveSum *sum, const State *state) {
    mpq_set_si(result, 2L * sum->constant, 1);
    for (int i = 0; i < NAIVE_VARIABLES; i++)
        for (int times = 0; times < abs(sum->halves[i]); times++)
            (sum->halves[i] > 0 ? mpq_add : mpq_sub)(result, result, state->values[i]);
    mpq_div_2exp(result, result, 1);
}

static bool holds(const NaiveAtom *atom, const State *state) {
    if (atom->op == HC_OP_TRUE)
        return true;
    mpq_t value;
    mpq_init(value);
    evaluate(value, &atom->sum, state);
    int sign = mpq_sgn(value);
    mpq_clear(value);
    HcOp op = atom->op;
    return sign < 0   ? op == HC_OP_LT || op == HC_OP_LE || op == HC_OP_NE
           : sign > 0 ? op == HC_OP_GT || op == HC_OP_GE || op == HC_OP_NE
                      : op == HC_OP_LE || op == HC_OP_GE || op == HC_OP_EQ;
}

static bool keeps_invariants(const NaiveNetwork *network, const State *state) {
    bool good = true;
    for (int i = 0; i < network->components; i++)
        good = good && holds(&network->invariants[i][state->at[i]], state);
    return good;
}

static bool move(const NaiveEvent *event, const int *from, int *to) {
    for (int i = 0; i < NAIVE_COMPONENTS; i++) {
        to[i] = event->takes_part[i] ? event->targets[i][from[i]] : from[i];
        if (to[i] < 0)
            return false;
    }
    return true;
}

static bool is_enabled(const NaiveNetwork *network, const NaiveEvent *event, const State *state, State *next) {
    bool good = move(event, state->at, next->at);
    for (int i = 0; good && network->boxed && i < network->variables; i++)
        good = mpq_cmp_si(state->values[i], -NAIVE_BOX, 1) >= 0 && mpq_cmp_si(state->values[i], NAIVE_BOX, 1) <= 0;
    good = good && (event->either ? holds(&event->atoms[0], state) || holds(&event->atoms[1], state)
                                  : holds(&event->atoms[0], state) && holds(&event->atoms[1], state));
    for (int i = 0; good && i < network->variables; i++)
        evaluate(next->values[i], &event->resets[i], state);
    return good && keeps_invariants(network, next);
}

static bool fires(const NaiveNetwork *network, int event, const State *state, State *next) {
    for (int rival = 0; rival < network->events; rival++)
        if (network->event[rival].urgent && network->event[rival].priority > network->event[event].priority &&
            is_enabled(network, &network->event[rival], state, next))
            return false;
    return network->event[event].urgent && is_enabled(network, &network->event[event], state, next);
}

static int mode_number(const int *at) {
    return at[0] + NAIVE_LOCATIONS * (at[1] + NAIVE_LOCATIONS * at[2]);
}

static void mark_modes(const NaiveNetwork *network, const int *at, bool *is_mode) {
    is_mode[mode_number(at)] = true;
    int next[NAIVE_COMPONENTS];
    for (int event = 0; event < network->events; event++)
        if (move(&network->event[event], at, next) && !is_mode[mode_number(next)])
            mark_modes(network, next, is_mode);
}

static uint32_t state_number(Search *search, const State *state) {
    HcIndices key = {0};
    HC_PUSH(key, mode_number(state->at));
    for (int i = 0; i < 2 * search->network->variables; i++) {
        mpz_srcptr part = i % 2 ? mpq_denref(state->values[i / 2]) : mpq_numref(state->values[i / 2]);
        HC_PUSH(key, 4 * mpz_size(part) + 1 + mpz_sgn(part));
        for (size_t half = 0; half < 2 * mpz_size(part); half++)
            HC_PUSH(key, (uint64_t)mpz_getlimbn(part, half / 2) >> 32 * (half % 2));
    }
    uint32_t number = hc_tuples_add(&search->seen, key.items, key.count);
    free(key.items);
    return number;
}

static bool loops_from(Search *search, const State *state, int depth) {
    const NaiveNetwork *network = search->network;
    uint32_t number = state_number(search, state);
    if (number < search->on_path.count)
        return search->on_path.items[number];
    HC_PUSH(search->on_path, true);
    bool found = !network->boxed && depth == LONG_RUN;
    State next;
    state_init(&next);
    for (int event = 0; !found && event < network->events && (network->boxed || number < MAX_STATES); event++)
        found = fires(network, event, state, &next) && loops_from(search, &next, depth + 1);
    state_clear(&next);
    search->on_path.items[number] = false;
    return found;
}

/* Boxed: every half in the box. Else a coarser grid, when there are three variables. */
static bool loops_in_mode(Search *search, State *state, int variable) {
    const NaiveNetwork *network = search->network;
    if (variable == network->variables)
        return keeps_invariants(network, state) && loops_from(search, state, 0);
    int stride = network->boxed || network->variables < 3 ? 1 : 3;
    for (int halves = -2 * NAIVE_BOX; halves <= 2 * NAIVE_BOX; halves += stride) {
        mpq_set_si(state->values[variable], halves, 2);
        mpq_canonicalize(state->values[variable]);
        if (loops_in_mode(search, state, variable + 1))
            return true;
    }
    return false;
}

bool naive_finds_loop(const NaiveNetwork *network) {
    Search search = {network};
    State state;
    state_init(&state);
    bool is_mode[MODES] = {0}, found = false;
    mark_modes(network, state.at, is_mode);
    for (int mode = 0; !found && mode < MODES; mode++) {
        for (int i = 0, rest = mode; i < NAIVE_COMPONENTS; i++, rest /= NAIVE_LOCATIONS)
            state.at[i] = rest % NAIVE_LOCATIONS;
        found = is_mode[mode] && loops_in_mode(&search, &state, 0);
    }
    state_clear(&state);
    hc_tuples_clear(&search.seen);
    free(search.on_path.items);
    return found;
}

static bool leads_to_loop(Search *loops, Search *reached, const State *state, bool patient) {
    const NaiveNetwork *network = loops->network;
    uint32_t known = reached->seen.count;
    if (state_number(reached, state) < known)
        return false;
    bool found = loops_from(loops, state, 0), urgent = false;
    State next;
    state_init(&next);
    for (int event = 0; !found && event < network->events; event++)
        if (fires(network, event, state, &next)) {
            urgent = true;
            found = leads_to_loop(loops, reached, &next, patient);
        }
    for (int event = 0; !found && !(urgent && patient) && event < network->events; event++)
        found = !network->event[event].urgent && is_enabled(network, &network->event[event], state, &next) &&
                leads_to_loop(loops, reached, &next, patient);
    state_clear(&next);
    return found;
}

bool naive_reaches_loop(const NaiveNetwork *network, bool patient) {
    Search loops = {network}, reached = {network};
    State state;
    state_init(&state);
    bool found = keeps_invariants(network, &state) && leads_to_loop(&loops, &reached, &state, patient);
    state_clear(&state);
    hc_tuples_clear(&loops.seen);
    hc_tuples_clear(&reached.seen);
    free(loops.on_path.items);
    return found;
}

bool naive_confirms(const NaiveNetwork *network, const HcWbWitness *witness) {
    State states[2];
    state_init(&states[0]);
    state_init(&states[1]);
    bool is_mode[MODES] = {0};
    mark_modes(network, states[0].at, is_mode);
    for (int i = 0; i < network->components; i++)
        states[0].at[i] = witness->state.mode[i];
    for (int i = 0; i < network->variables; i++)
        mpq_set(states[0].values[i], witness->state.values[i]->value);
    bool good = witness->loop.count && is_mode[mode_number(states[0].at)] && keeps_invariants(network, &states[0]);
    for (size_t i = 0; good && i < CONFIRMED_LAPS * witness->loop.count; i++)
        good =
            fires(network, witness->loop.items[i % witness->loop.count].step.event, &states[i % 2], &states[!(i % 2)]);
    state_clear(&states[0]);
    state_clear(&states[1]);
    return good;
}
