/* Holds an answer of `reach` on the automaton to what it shows about the network. The two differ in two ways.
 * A solution can leave a crossing of thresholds by a spiral with no first turn, or get there by one with no last, and
 * no run of an automaton follows either; so a set that meets or touches such a crossing proves nothing. And where a
 * location's box is wider than Filippov's hull, a run that spends time there may be no solution.
 * An export has no set to go by, so it is told whether any domain is of either kind. */
#include "parts.h"

#include "internal/decide.h"

enum { MAX_TWO_SIDED_AXES = 10, MAX_SEARCHED_POSITIONS = 100000 };

static void domain_of(const HcPwl *pwl, const uint32_t *mode, uint32_t *domain) {
    for (size_t axis = 0; axis < pwl->axes.count; axis++)
        domain[axis] = mode[axis] % (2 * pwl->axes.items[axis].step_count + 1);
}

/* The most genes in one feedback loop among those that can stay on their thresholds. */
static size_t largest_loop(const HcPwl *pwl, const uint32_t *domain) {
    const HcTerm **values = HC_NEW(const HcTerm *, pwl->steps.count);
    uint32_t *component = HC_NEW(uint32_t, 2 * pwl->axes.count), *sizes = component + pwl->axes.count, largest = 0;
    HcIndices first = {0}, targets = {0};
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++) {
        HC_PUSH(first, targets.count);
        if (domain[axis] % 2 == 0)
            continue;
        HcRange speed = hc_pwl_speed(pwl, domain, hc_pwl_floor(&pwl->axes.items[axis], domain[axis]), values);
        if (hc_pwl_sign(pwl, speed.low) != HC_PWL_POSITIVE && hc_pwl_sign(pwl, speed.high) != HC_PWL_NEGATIVE)
            hc_pwl_steps_in(pwl, axis, hc_pwl_flow(pwl, axis, values, domain[axis]), &targets);
    }
    HC_PUSH(first, targets.count);
    HC_EACH (target, targets)
        *target = pwl->steps.items[*target].axis;
    hc_pwl_components(pwl->axes.count, first.items, targets.items, component);
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++) {
        sizes[component[axis]]++;
        largest = HC_MAX(largest, sizes[component[axis]]);
    }
    free(values);
    free(component);
    free(first.items);
    free(targets.items);
    return largest;
}

/* In a plane, a straight way out leaves no room for turning. */
static bool may_spiral_out(const HcPwl *pwl, const uint32_t *domain) {
    size_t on = 0;
    for (size_t axis = 0; axis < pwl->axes.count; axis++)
        on += domain[axis] % 2;
    if (on < 2 || largest_loop(pwl, domain) < 2)
        return false;
    HcPwlFate fate = hc_pwl_corner(pwl, domain).fate;
    return fate == HC_PWL_UNDECIDED || fate == HC_PWL_SPIRALS || (fate == HC_PWL_LEAVES && on > 2);
}

static bool regulates_itself(const HcPwl *pwl, const uint32_t *domain, uint32_t axis) {
    return hc_indices_contain(&pwl->axes.items[axis].reads, hc_pwl_floor(&pwl->axes.items[axis], domain[axis]));
}

static bool set_lies_on_both_sides(const HcPwl *pwl, const HcReachResult *result, uint32_t axis, uint32_t position) {
    bool below = false, above = false;
    HC_EACH (mode, result->modes) {
        uint32_t own = mode->slots[axis] % (2 * pwl->axes.items[axis].step_count + 1);
        below |= mode->occurs != HC_REACH_NEVER && own < position;
        above |= mode->occurs != HC_REACH_NEVER && own > position;
    }
    return below && above;
}

/* In a plane, the turns must go all the way round, and they shrink fast enough to end in finite time only if a
 * gene's speed changes at its own threshold. Without a result, any state may occur. */
static bool may_spiral_in(const HcPwl *pwl, const HcReachResult *result, const uint32_t *domain) {
    size_t on = 0;
    for (size_t axis = 0; axis < pwl->axes.count; axis++)
        on += domain[axis] % 2;
    if (on < 2 || largest_loop(pwl, domain) < 2)
        return false;
    bool around = true, shrinks = false;
    for (uint32_t axis = 0; on == 2 && axis < pwl->axes.count; axis++) {
        around &= domain[axis] % 2 == 0 || !result || set_lies_on_both_sides(pwl, result, axis, domain[axis]);
        shrinks |= domain[axis] % 2 && regulates_itself(pwl, domain, axis);
    }
    return on > 2 || (around && shrinks && hc_pwl_corner(pwl, domain).fate < HC_PWL_LEAVES);
}

static bool touches(const HcPwl *pwl, uint32_t step, const HcReachBound *bound) {
    double low, high;
    if (step == HC_NONE || !hc_constant_bounds(pwl->steps.items[step].threshold.term, &low, &high))
        return step != HC_NONE;
    return bound->low.value <= high && low <= bound->high.value;
}

/* The crossings in the closure of a mode's bounds, from `axis` on. More thresholds only add to the feedback, so a
 * gene that touches one is put on it. When this is true, `domain` is the crossing. */
static bool touches_a_sink(const HcPwl *pwl, const HcReachResult *result, const HcReachMode *mode, uint32_t *domain,
                           uint32_t axis, unsigned two_sided) {
    for (; axis < pwl->gene_count; axis++) {
        const HcPwlAxis *own = &pwl->axes.items[axis];
        uint32_t position = mode->slots[axis] % (2 * own->step_count + 1);
        bool down = position % 2 == 0 && touches(pwl, hc_pwl_floor(own, position), &mode->bounds[axis]);
        bool up = position % 2 == 0 && touches(pwl, hc_pwl_ceiling(own, position), &mode->bounds[axis]);
        domain[axis] = position - down;
        if (down && up &&
            (++two_sided > MAX_TWO_SIDED_AXES || touches_a_sink(pwl, result, mode, domain, axis + 1, two_sided)))
            return true;
        domain[axis] = up ? position + 1 : domain[axis];
    }
    return may_spiral_in(pwl, result, domain);
}

static bool is_free(const HcPwl *pwl, const uint32_t *domain, uint32_t step) {
    return !domain || hc_pwl_side(pwl, domain, step) == 0;
}

/* Without a domain, as if all steps were free at once. */
static bool is_exact(const HcPwl *pwl, const uint32_t *domain) {
    for (size_t gene = 0; gene < pwl->gene_count; gene++) {
        const HcPwlAxis *axis = &pwl->axes.items[gene];
        size_t free_steps = 0;
        bool shared = false, in_decay = false;
        HC_EACH (step, axis->reads) {
            free_steps += is_free(pwl, domain, *step);
            shared |= is_free(pwl, domain, *step) && pwl->steps.items[*step].readers.count > 1;
        }
        HC_EACH (product, axis->products)
            HC_EACH (literal, product->literals)
                in_decay |= product->decay && is_free(pwl, domain, literal->step);
        if ((free_steps && !axis->multiaffine) || (free_steps > 1 && (shared || in_decay)) ||
            free_steps > HC_PWL_MAX_CORNER_STEPS)
            return false;
    }
    return true;
}

static void check_run(const HcPwl *pwl, HcReachOutcome *outcome, uint32_t *domain) {
    for (size_t i = 1; outcome->reached == HC_YES && i < outcome->run.states.count; i++) {
        const HcReachState *state = &outcome->run.states.items[i];
        domain_of(pwl, state->mode, domain);
        if (state->time.value > state[-1].time.value && !is_exact(pwl, domain))
            *outcome = (HcReachOutcome){HC_UNKNOWN, .note = "the run that was found slides on thresholds where the "
                                                            "automaton allows more than the network"};
    }
}

static void withdraw_set(HcReachResult *result, const char *way, const char *domain) {
    result->basis = HC_REACH_PARTIAL;
    result->covered = "the solutions with finitely many crossings";
    result->limit = hc_arena_format(&result->arena, "solutions may spiral %s %s, and the automaton cannot follow them",
                                    way, domain);
    for (size_t goal = 0; goal < result->query.goals.count; goal++)
        if (result->outcomes[goal].reached == HC_NO)
            result->outcomes[goal].reached = HC_UNKNOWN;
    for (size_t event = 0; event < result->query.model->events.count; event++)
        if (result->events[event] == HC_REACH_NEVER)
            result->events[event] = HC_REACH_POSSIBLY;
}

void hc_pwl_qualify_reach(HcReachResult *result) {
    const HcPwl *pwl = hc_pwl_of(result->query.model);
    if (!pwl)
        return;
    uint32_t *domain = HC_NEW(uint32_t, pwl->axes.count);
    HC_EACH (mode, result->modes) {
        if (mode->occurs == HC_REACH_NEVER)
            continue;
        domain_of(pwl, mode->slots, domain);
        result->exact &= is_exact(pwl, domain);
        if (result->basis != HC_REACH_PARTIAL && may_spiral_out(pwl, domain))
            withdraw_set(result, "away from", hc_pwl_domain_text(pwl, domain));
        if (result->basis != HC_REACH_PARTIAL && touches_a_sink(pwl, result, mode, domain, 0, 0))
            withdraw_set(result, "into", hc_pwl_domain_text(pwl, domain));
    }
    for (size_t goal = 0; goal < result->query.goals.count; goal++)
        check_run(pwl, &result->outcomes[goal], domain);
    free(domain);
}

static bool has_feedback_loop(const HcPwl *pwl) {
    uint32_t *component = HC_NEW(uint32_t, pwl->axes.count);
    HcIndices first = {0}, targets = {0};
    HC_EACH (axis, pwl->axes) {
        HC_PUSH(first, targets.count);
        HC_EACH (step, axis->reads)
            HC_PUSH(targets, pwl->steps.items[*step].axis);
    }
    HC_PUSH(first, targets.count);
    size_t count = hc_pwl_components(pwl->axes.count, first.items, targets.items, component);
    free(component);
    free(first.items);
    free(targets.items);
    return count < pwl->axes.count;
}

static bool next_domain(const HcPwl *pwl, uint32_t *domain) {
    for (size_t axis = 0; axis < pwl->axes.count; axis++) {
        domain[axis] = (domain[axis] + 1) % (2 * pwl->axes.items[axis].step_count + 1);
        if (domain[axis])
            return true;
    }
    return false;
}

/* True also when there are too many domains to look at. */
static bool may_hold_somewhere(const HcPwl *pwl, bool (*holds)(const HcPwl *pwl, const uint32_t *domain)) {
    uint32_t *domain = HC_NEW(uint32_t, pwl->axes.count);
    bool found = false;
    for (size_t work = 0; !found && next_domain(pwl, domain); work += pwl->axes.count)
        found = work > MAX_SEARCHED_POSITIONS || hc_should_stop(pwl->context) || holds(pwl, domain);
    free(domain);
    return found;
}

static bool may_spiral(const HcPwl *pwl, const uint32_t *domain) {
    return may_spiral_in(pwl, NULL, domain) || may_spiral_out(pwl, domain);
}

static bool is_wider(const HcPwl *pwl, const uint32_t *domain) {
    return !is_exact(pwl, domain);
}

HcPwlGaps hc_pwl_gaps(const HcPwl *pwl) {
    return (HcPwlGaps){.spirals = has_feedback_loop(pwl) && may_hold_somewhere(pwl, may_spiral),
                       .wider = is_wider(pwl, NULL) && may_hold_somewhere(pwl, is_wider)};
}
