/* Validates one run. It flows from a point with an enclosure a few roundings wide, and goes on only while the
 * invariant surely holds and no urgent guard can. Where one function blurs that, the scan goes on until its sign
 * has surely changed: by continuity it has a first zero in between, and the jump is judged with it at zero. */
#include "search.h"

enum { MAX_JUMPS = 2000, MAX_CROSSING_SLICES = 3000 };

typedef enum { FAILED, REACHED, JUMPED, GOING } Progress;

typedef struct {
    HcWitness *witness;
    HcScan *scan;
    const HcSystem *system;
    size_t goal;
    const double *choices;
    uint64_t random, work_limit;
    double eagerness; /* the chance of taking an optional jump in a slice */
    HcEntry entry, next;
    uint32_t event; /* that leads to `next` */
} Follower;

static const HcConjunction anywhere = {0};

/* SplitMix64. */
double hc_fp_random(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

void hc_fp_witness_clear(HcWitness *witness) {
    free(witness->events.items);
    free(witness->states.modes.items);
    free(witness->states.boxes.items);
    *witness = (HcWitness){0};
}

static void add_state(Follower *follower, uint32_t event, const HcInterval *state) {
    HcInterval *box = hc_duplicate(state, follower->system->slots, sizeof *box);
    hc_fp_fill_outputs(follower->entry.mode, box, &follower->scan->scratch);
    HC_PUSH(follower->witness->events, event);
    HC_PUSH(follower->witness->states.modes, follower->entry.mode->index);
    for (size_t i = 0; i < follower->system->rows; i++)
        HC_PUSH(follower->witness->states.boxes, box[i]);
    free(box);
}

static bool is_urged(const HcFlowMode *mode, const HcSigns *signs) {
    HC_EACH (transition, mode->transitions)
        if (transition->urgent && hc_fp_conjunction_may_hold(&transition->guard, signs))
            return true;
    return false;
}

static bool can_stay(const HcFlowMode *mode, const HcSigns *signs) {
    return hc_fp_disjunction_holds(&mode->invariant, signs) && hc_fp_disjunction_holds(&mode->rates, signs) &&
           !is_urged(mode, signs);
}

static bool is_outranked(const HcFlowMode *mode, const HcTransition *transition, const HcSigns *signs) {
    HC_EACH (rival, mode->transitions) {
        const HcTerm *theirs = rival->priority, *ours = transition->priority;
        if (!rival->urgent || rival == transition || !hc_fp_conjunction_may_hold(&rival->guard, signs))
            continue;
        bool comparable = ours && theirs && hc_is_number(ours) && hc_is_number(theirs);
        if (!transition->urgent ||
            (theirs && theirs != ours && !(comparable && mpq_cmp(ours->value, theirs->value) > 0)))
            return true;
    }
    return false;
}

/* Such an output would have to keep its value over a jump, which no enclosure can show. */
static bool has_continuous_output(const HcSystem *system, const HcFlowMode *mode) {
    HC_EACH (output, mode->outputs)
        if (!system->model->variables.items[output->slot].input)
            return true;
    return false;
}

/* Takes one of the transitions that are surely open throughout a window. */
static Progress jump(Follower *follower, const HcWindow *window, bool delayed) {
    const HcFlowMode *mode = follower->entry.mode;
    size_t count = mode->transitions.count, first = (size_t)(hc_fp_random(&follower->random) * (double)count);
    for (size_t i = 0; i < count && !has_continuous_output(follower->system, mode); i++) {
        const HcTransition *transition = &mode->transitions.items[(first + i) % count];
        if (!transition->sure || !hc_fp_conjunction_holds(&transition->guard, window->signs) ||
            is_outranked(mode, transition, window->signs) ||
            !hc_fp_window_jump(window, follower->scan, transition, hc_fp_random(&follower->random), &follower->next))
            continue;
        if (delayed)
            add_state(follower, HC_NONE, window->box);
        follower->event = transition->event;
        return JUMPED;
    }
    return FAILED;
}

/* A window of the slice's last moment alone. */
static HcWindow moment_of(HcScan *scan) {
    HcScan moment = *scan;
    moment.ends[0] = scan->ends[1];
    moment.from = moment.to = iv_point(0);
    moment.box = scan->end_boxes[1];
    moment.has_velocity = true;
    HcWindow window = {0};
    hc_fp_window_add(&window, &moment, &anywhere);
    return window;
}

static Progress jump_now(Follower *follower, bool delayed) {
    HcWindow window = moment_of(follower->scan);
    Progress progress = jump(follower, &window, delayed);
    hc_fp_window_clear(&window);
    return progress;
}

static bool reaches(Follower *follower, const HcSigns *signs, const HcInterval *box, bool delayed) {
    bool reached = hc_fp_disjunction_holds(&follower->entry.mode->goals[follower->goal], signs) &&
                   box[follower->system->time].high <= follower->system->horizon.low;
    if (reached && delayed)
        add_state(follower, HC_NONE, box);
    return reached;
}

/* Whether the goal may hold, by an equation on this function. */
static bool is_aimed_at(const Follower *follower, uint32_t function) {
    HC_EACH (target, follower->entry.mode->goals[follower->goal])
        HC_EACH (atom, *target)
            if (atom->function == function && atom->signs == HC_ZERO &&
                hc_fp_conjunction_may_hold(target, follower->scan->signs))
                return true;
    return false;
}

/* The function whose zero ends the stay or may reach the goal, or HC_NONE. */
static uint32_t find_threshold(const Follower *follower, bool stays) {
    HcScan *scan = follower->scan;
    const HcFlowMode *mode = follower->entry.mode;
    for (uint32_t i = 0; i < mode->functions.count; i++) {
        HcSigns side = scan->before[i], signs = scan->signs[i];
        if ((side != HC_NEGATIVE && side != HC_POSITIVE) || signs == side || !mode->functions.items[i]->continuous)
            continue;
        scan->signs[i] = side;
        bool explains = can_stay(mode, scan->signs);
        scan->signs[i] = signs;
        if (stays ? is_aimed_at(follower, i) : explains)
            return i;
    }
    return HC_NONE;
}

static Progress judge_crossing(Follower *follower, HcWindow *window, uint32_t function, HcSigns side) {
    const HcFlowMode *mode = follower->entry.mode;
    HcSigns *sign = &window->signs[function], beyond = HC_ANY_SIGN ^ HC_ZERO ^ side;
    *sign = side;
    if (!can_stay(mode, window->signs))
        return FAILED;
    *sign = HC_ZERO;
    window->ranges[function] = (HcInterval){-HC_TINY, HC_TINY};
    if (!hc_fp_disjunction_holds(&mode->invariant, window->signs) ||
        !hc_fp_function_narrow(mode->functions.items[function], window->ranges[function], window->box,
                               &follower->scan->scratch))
        return FAILED;
    if (reaches(follower, window->signs, window->box, true))
        return REACHED;
    if (!can_stay(mode, window->signs))
        return jump(follower, window, true);
    *sign = beyond;
    if (can_stay(mode, window->signs))
        return GOING;
    bool strict_guard = hc_fp_disjunction_holds(&mode->invariant, window->signs) && is_urged(mode, window->signs);
    *sign = strict_guard ? beyond : HC_ZERO;
    return jump(follower, window, true);
}

static Progress cross(Follower *follower, uint32_t function) {
    HcScan *scan = follower->scan;
    HcSigns side = scan->before[function];
    HcWindow window = {0};
    bool crossed = false;
    do {
        hc_fp_window_add(&window, scan, &anywhere);
        crossed = scan->signs[function] == (HC_ANY_SIGN ^ HC_ZERO ^ side);
    } while (!crossed && window.slices < MAX_CROSSING_SLICES && hc_fp_scan_next(scan));
    crossed = crossed && !(window.signs[function] & HC_NO_VALUE);
    Progress progress = crossed ? judge_crossing(follower, &window, function, side) : FAILED;
    hc_fp_window_clear(&window);
    return progress;
}

static Progress follow_slice(Follower *follower) {
    HcScan *scan = follower->scan;
    bool stays = can_stay(follower->entry.mode, scan->signs);
    if (stays && reaches(follower, scan->signs, scan->end_boxes[1], true))
        return REACHED;
    uint32_t threshold = find_threshold(follower, stays);
    if (threshold != HC_NONE)
        return cross(follower, threshold);
    if (!stays) /* a run that entered on the edge of the invariant may still leave at once */
        return scan->from.high == 0 && hc_fp_scan_begin(scan, &follower->entry) ? jump_now(follower, false) : FAILED;
    bool eager = hc_fp_random(&follower->random) < follower->eagerness;
    return eager && jump_now(follower, true) == JUMPED ? JUMPED : GOING;
}

static Progress follow_entry(Follower *follower) {
    HcScan *scan = follower->scan;
    const HcFlowMode *mode = follower->entry.mode;
    if (!hc_fp_scan_begin(scan, &follower->entry) || !hc_fp_disjunction_holds(&mode->invariant, scan->signs))
        return FAILED;
    add_state(follower, follower->event, follower->entry.box);
    if (reaches(follower, scan->signs, follower->entry.box, false))
        return REACHED;
    if (!can_stay(mode, scan->signs))
        return jump_now(follower, false);
    Progress progress = GOING;
    while (progress == GOING)
        progress = scan->flow.work < follower->work_limit && !hc_should_stop(follower->system->context) &&
                           hc_fp_scan_next(scan) && scan->to.high < INFINITY
                       ? follow_slice(follower)
                       : FAILED;
    return progress;
}

/* Fixes the loose slots for one stay in a mode. In the first mode they must keep to their initial ranges, and later
 * a variable that is no input must keep its value. */
static bool steer(Follower *follower, bool first) {
    const HcSystem *system = follower->system;
    HcInterval *box = follower->entry.box;
    bool allowed = true;
    for (size_t i = 0; i < system->slots; i++)
        if (system->loose[i]) {
            allowed &= !first || !iv_defined(system->inner[i]) || iv_meet(&box[i], system->inner[i]);
            bool kept = !first && i < system->rows && !system->model->variables.items[i].input;
            box[i] = kept ? follower->witness->states.boxes.items[i] : hc_fp_pick(box[i], follower->choices[i]);
        }
    hc_fp_fill_outputs(follower->entry.mode, box, &follower->scan->scratch);
    allowed &= first || !has_continuous_output(system, follower->entry.mode);
    for (size_t i = 0; i < system->rows && first; i++)
        allowed &= !system->loose[i] || iv_within(box[i], system->inner[i]);
    return allowed;
}

bool hc_fp_witness_start(HcEntry *entry, HcScan *scan, const HcBasis *basis, const HcInterval *box,
                         const double *choices, uint64_t seed) {
    const HcSystem *system = scan->flow.system;
    Follower follower = {.scan = scan, .system = system, .choices = choices, .random = seed};
    hc_fp_entry_init(&follower.entry, system, &system->origin, box);
    hc_fp_set_shape(&follower.entry.set, basis, system->rows, 1);
    for (size_t i = 0; i < system->time; i++) {
        HcInterval range = box[i];
        if (system->loose[i])
            continue;
        follower.entry.box[i] = iv_meet(&range, system->inner[i]) ? hc_fp_pick(range, choices[i]) : system->initial[i];
        hc_fp_set_put_interval(&follower.entry.set, i, follower.entry.box[i]);
    }
    scan->uncut = true;
    bool found =
        !system->origin.failure && hc_fp_scan_begin(scan, &follower.entry) && jump_now(&follower, false) == JUMPED;
    hc_fp_entry_clear(&follower.entry);
    follower.entry = follower.next;
    found = found && !follower.entry.mode->failure && steer(&follower, true) &&
            hc_fp_scan_begin(scan, &follower.entry) &&
            hc_fp_disjunction_holds(&follower.entry.mode->invariant, scan->signs);
    if (!found)
        hc_fp_entry_clear(&follower.entry);
    *entry = follower.entry;
    return found;
}

bool hc_fp_witness_find(HcWitness *witness, HcScan *scan, size_t goal, const HcInterval *box, const double *choices,
                        uint64_t seed, uint64_t work_limit) {
    static const double eagerness[] = {0, 1, 0.03, 0.003, 0.2};
    Follower follower = {witness,         scan, scan->flow.system, goal,
                         choices,         seed, work_limit,        eagerness[seed % HC_COUNT(eagerness)],
                         .event = HC_NONE};
    HcBasis basis;
    hc_fp_basis_init(&basis, 0, 1);
    Progress progress =
        hc_fp_witness_start(&follower.entry, scan, &basis, box, choices, seed) ? follow_entry(&follower) : FAILED;
    for (size_t jumps = 0; progress == JUMPED; jumps++) {
        hc_fp_entry_clear(&follower.entry);
        follower.entry = follower.next;
        progress = jumps < MAX_JUMPS && !follower.entry.mode->failure && steer(&follower, false)
                       ? follow_entry(&follower)
                       : FAILED;
    }
    hc_fp_entry_clear(&follower.entry);
    hc_fp_basis_clear(&basis);
    if (progress != REACHED)
        hc_fp_witness_clear(witness);
    return progress == REACHED;
}
