/* Finds when the sign of an atom next changes, along closed forms or within one step of a block.
 *
 * Idea: march through time in windows, halving each until interval arithmetic shows that the atom stays clear of 0
 * there, or is monotonic, or is constant to rounding. Then its ends tell all, so two crossings close together are
 * both found, and so is a tangent. Along an integrated flow, values within the integrator's error of 0 are *noise*:
 * a crossing counts only if it gets beyond that, so that a limit which is never reached fires nothing.
 * Invariant: the sign has not changed before the window.
 * Cost: one enclosure in the usual case, and a few dozen near an extremum that is close to 0. */
#include "state.h"

enum { WINDOWS_PER_SEARCH = 400, DULL_WINDOWS = 8, ROOT_ITERATIONS = 200 };
static const double NOISE_TOLERANCES = 30;
/* A slope is more than rounding if it is this part of the one with which the atom met 0. */
static const double LEAST_SPEED = 1e-11;
/* Where enclosures prove nothing, windows are taken on trust, up to this part of the run. */
static const double TRUSTED_PART = 1e-3, SLIVER = 1e-9;

typedef struct {
    HcSimulator *sim;
    const HcAtom *atom;
    HcAtomState *state;
    double side; /* values are multiplied by this, so that they start above 0 */
    double end;
    double reach; /* how far the paths can be trusted beyond a window */
    double rtol, atol;
} Search;

typedef struct {
    double time, value;
    double rounding, noise;
} Point;

static Point point_at(const Search *search, double time) {
    double left = hc_sim_evaluate(search->sim, &search->atom->formula, time);
    double right = search->sim->registers[search->atom->right], scale = hc_sim_atom_scale(search->sim, search->atom);
    return (Point){time, left == right ? 0 : search->side * (left - right), HC_ROUNDING * scale,
                   (HC_ROUNDING + search->rtol) * scale + search->atol};
}

static double slope_at(const Search *search, double time) {
    HcInterval slope = hc_sim_enclose(search->sim, search->atom, time, time).slope;
    return (slope.low + slope.high) / 2;
}

static double announce(const Search *search, HcNextKind kind, double sign, double time) {
    search->state->kind = kind;
    search->state->sign = sign;
    search->state->level = search->sim->registers[search->atom->right];
    return time;
}

/* Near 0 an atom is analytic, so if it leaves 0 at all it does so at once. */
static double find_departure(const Search *search) {
    double now = search->sim->now, slope = search->state->speed > 0 ? slope_at(search, now) : 0;
    if (fabs(slope) > LEAST_SPEED * search->state->speed)
        return announce(search, HC_NEXT_SIGN, slope > 0 ? 1 : -1, now);
    double span = search->end - now, ahead = fmax(hc_sim_tolerance(now), 1e-15 * span);
    for (bool last = false; !last; ahead *= 8) {
        last = ahead >= span;
        Point point = point_at(search, last ? search->end : now + ahead);
        if (!(fabs(point.value) <= point.noise))
            return announce(search, HC_NEXT_SIGN, isnan(point.value) ? NAN : point.value > 0 ? 1 : -1, now);
    }
    return INFINITY;
}

/* The first double at which the value is not above 0, by the Illinois method with some bisection. */
static Point find_root(const Search *search, Point before, Point after) {
    double above = before.value, below = after.value;
    if (!(above > 0))
        return before;
    for (int i = 0, last_moved = 0; i < ROOT_ITERATIONS && after.value != 0; i++) {
        double width = after.time - before.time, time = before.time + width * (above / (above - below));
        time = fmin(fmax(time, nextafter(before.time, INFINITY)), nextafter(after.time, 0));
        if (i % 8 == 7 || !isfinite(above - below))
            time = before.time + width / 2;
        if (time <= before.time || time >= after.time)
            break;
        Point point = point_at(search, time);
        int moved = point.value > 0 ? 1 : -1;
        above = moved > 0 ? point.value : last_moved < 0 ? above / 2 : above;
        below = moved < 0 ? point.value : last_moved > 0 ? below / 2 : below;
        *(moved > 0 ? &before : &after) = point;
        last_moved = moved;
    }
    return after;
}

/* At a pole the sign flips without passing 0. */
static double cross(const Search *search, Point before, Point after, bool unbounded) {
    Point root = find_root(search, before, after);
    if (isnan(root.value))
        return announce(search, HC_NEXT_SIGN, NAN, root.time);
    if (unbounded && root.value < -root.noise)
        return announce(search, HC_NEXT_SIGN, -search->side, root.time);
    search->state->next_speed = fabs(slope_at(search, root.time));
    return announce(search, HC_NEXT_ZERO, 0, root.time);
}

static bool gets_beyond_noise(const Search *search, Point point) {
    return point.value < -point.noise ||
           (point.value <= 0 && point_at(search, point.time + search->reach).value < -2 * point.noise);
}

static bool is_tangent(const Search *search, Point point) {
    return search->state->armed && point.value <= point.noise &&
           point_at(search, point.time + search->reach).value > 4 * point.noise &&
           point_at(search, point.time - search->reach).value > 4 * point.noise;
}

typedef struct {
    bool clear, rising, falling, flat;
    double width; /* of its values */
} Window;

static Window examine(const Search *search, Point start, Point end) {
    HcEnclosure all = hc_sim_enclose(search->sim, search->atom, start.time, end.time);
    HcInterval value = search->side > 0 ? all.value : (HcInterval){-all.value.high, -all.value.low};
    HcInterval slope = search->side > 0 ? all.slope : (HcInterval){-all.slope.high, -all.slope.low};
    double length = end.time - start.time;
    double low =
        fmax(value.low, fmax(start.value + fmin(slope.low, 0) * length, end.value - fmax(slope.high, 0) * length));
    double width = fmin(value.high - value.low, fmax(slope.high, -slope.low) * length);
    return (Window){low > end.noise, slope.low >= 0, slope.high <= 0, width <= end.rounding, width};
}

/* The enclosure is far wider than the change, as in x - y where both move alike, or it holds only on slivers. */
static bool is_dull(const Search *search, Window window, Point start, Point end) {
    if (end.time - start.time < SLIVER * search->sim->until && fabs(end.value - start.value) <= end.rounding)
        return true;
    return !window.rising && !window.falling && window.width >= fabs(end.value) / 16 &&
           fabs(end.value - start.value) <= window.width / 100 + end.rounding / 4;
}

/* It crossed 0 an instant ago, and now the flow has turned. */
static bool turns_back(const Search *search, Point now) {
    HcAtomState *state = search->state;
    if (state->armed || state->speed == 0 || now.value > now.rounding)
        return false;
    double speed = -search->side * slope_at(search, now.time);
    state->next_speed = speed > LEAST_SPEED * state->speed ? speed : 0;
    return state->next_speed > 0;
}

static double find_arrival(const Search *search) {
    HcAtomState *state = search->state;
    Point start = point_at(search, search->sim->now), above = start;
    if (turns_back(search, start))
        return announce(search, HC_NEXT_ZERO, 0, start.time);
    double length = state->window > 0 ? state->window : search->end - start.time, trusted = 0;
    for (int windows = 0, dull = 0; start.time < search->end; windows++) {
        state->armed |= start.value > 4 * start.noise;
        if (windows >= WINDOWS_PER_SEARCH && start.time > search->sim->now) {
            state->window = length;
            return announce(search, HC_NEXT_SEARCH, 0, start.time);
        }
        Point end = point_at(search, fmin(start.time + length, search->end));
        Window window = examine(search, start, end);
        bool proved = window.clear || window.rising || window.falling || window.flat;
        if (!proved && length > fmax(trusted, 0x1p-50 * fmax(start.time, 1e-9 * search->end))) {
            length = fmin(length, end.time - start.time) / 2;
            continue;
        }
        if (isnan(end.value) || (!window.clear && !window.rising && gets_beyond_noise(search, end)))
            return cross(search, above, end, isinf(window.width));
        if (!window.clear && !window.rising && !window.falling && is_tangent(search, end))
            return announce(search, HC_NEXT_ZERO, 0, end.time);
        dull = is_dull(search, window, start, end) ? dull + 1 : 0;
        length *= 2;
        trusted = dull >= DULL_WINDOWS ? fmin(length, TRUSTED_PART * search->sim->until) : 0;
        above = end.value > 0 ? end : above;
        start = end;
    }
    return INFINITY;
}

/* For an atom that is not a number now. */
static double find_definition(const Search *search) {
    double before = search->sim->now, after = fmin(before + TRUSTED_PART * search->sim->until, search->end);
    if (isnan(point_at(search, after).value))
        return after < search->end ? announce(search, HC_NEXT_SEARCH, 0, after) : INFINITY;
    for (int i = 0; i < 64; i++) {
        double middle = before + (after - before) / 2;
        *(isnan(point_at(search, middle).value) ? &before : &after) = middle;
    }
    double value = point_at(search, after).value;
    return announce(search, HC_NEXT_SIGN, (value > 0) - (value < 0), after);
}

/* A floor lies between two levels, and may come to either. The one it is heading for bounds the other's search. */
static double find_next_level(const Search *search) {
    double *level = &search->sim->registers[search->atom->right], own = *level, soonest = INFINITY;
    HcAtomState states[] = {*search->state, {.kind = HC_NEXT_ZERO, .armed = true}};
    int first = search->side * slope_at(search, search->sim->now) > 0;
    for (int i = 0; i < 2; i++) {
        int beyond = i ^ first;
        Search one = *search;
        one.state = &states[beyond];
        one.side = beyond ? -search->side : search->side;
        one.end = fmin(soonest, search->end);
        *level = beyond ? own + search->side : own;
        double time = find_arrival(&one);
        *search->state = time < soonest ? *one.state : *search->state;
        soonest = fmin(time, soonest);
    }
    *level = own;
    return soonest;
}

double hc_sim_search(HcSimulator *sim, uint32_t index) {
    const HcAtom *atom = &sim->program->atoms.items[index];
    double sign = sim->registers[atom->sign];
    Search search = {
        sim, atom, &sim->atoms[index], sign < 0 ? -1 : 1, sim->until + hc_sim_tolerance(sim->until), 1e-5 * sim->until};
    if (atom->block != HC_NONE) {
        const HcIntegrator *integrator = sim->blocks[atom->block].integrator;
        search.end = integrator->time;
        search.reach = integrator->step / 4;
        search.rtol = NOISE_TOLERANCES * integrator->rtol;
        HC_EACH (flow, atom->formula.flows) /* a tank that runs dry stays at 0, and never gets beyond it */
            if (sim->program->flows.items[*flow].block != HC_NONE && !integrator->met_floor)
                search.atol =
                    fmax(search.atol, NOISE_TOLERANCES * integrator->atol[sim->program->flows.items[*flow].member]);
    }
    if (search.state->kind != HC_NEXT_SEARCH)
        search.state->window = 0;
    search.state->kind = HC_NEXT_ZERO;
    search.state->next_speed = 0;
    if (search.end <= sim->now)
        return INFINITY;
    if (sign == 0 || isnan(sign))
        return sign == 0 ? find_departure(&search) : find_definition(&search);
    return atom->is_floor ? find_next_level(&search) : find_arrival(&search);
}
