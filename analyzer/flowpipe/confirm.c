/* Tests an enclosure against the simulator, which shares none of its numerics. */
#include "search.h"

#include "internal/simulate.h"

enum { SAMPLES = 200, STARTS_A_RUN = 20, MAX_CUES = 20 };

/* What the simulator may be off by, relative to the size of each value over the whole enclosure. */
static const double SIMULATION_ERROR = 1e-6;

typedef struct {
    HcFlowpipe *flowpipe;
    HcConfirmation *found;
    HcSimulator *simulator;
    double *allowance, *choices;
    size_t cell, box; /* of the last sample, near which the next one lies */
    uint64_t random;
} Checker;

static bool box_holds(const Checker *checker, const HcCell *cell, size_t index, double time, const double *values) {
    const HcSystem *system = &checker->flowpipe->system;
    const HcInterval *box = cell->tube.boxes.items + index * system->rows;
    double slack = checker->allowance[system->time];
    if (time < box[system->time].low - slack || (!cell->timeless && time > box[system->time].high + slack))
        return false;
    for (size_t i = 0; i < system->model->variables.count; i++)
        if (!(values[i] >= box[i].low - checker->allowance[i] && values[i] <= box[i].high + checker->allowance[i]))
            return false;
    const uint32_t *slots = system->modes.items[cell->tube.modes.items[index]]->slots;
    return memcmp(slots, hc_sim_mode(checker->simulator), hc_slot_count(system->model) * sizeof *slots) == 0;
}

static bool tube_holds(Checker *checker, double time, const double *values) {
    for (size_t i = 0; i < checker->flowpipe->cells.count; i++) {
        const HcCell *cell = &checker->flowpipe->cells.items[checker->cell];
        for (size_t j = 0; j < cell->tube.modes.count; j++, checker->box++) {
            checker->box = checker->box < cell->tube.modes.count ? checker->box : 0;
            if (box_holds(checker, cell, checker->box, time, values))
                return true;
        }
        checker->cell = (checker->cell + 1) % checker->flowpipe->cells.count;
    }
    return false;
}

static bool check_sample(void *user, uint64_t index, double time, const double *values) {
    Checker *checker = user;
    const HcModel *model = checker->flowpipe->system.model;
    (void)index;
    checker->found->samples++;
    if (tube_holds(checker, time, values))
        return true;
    HcText text = {0};
    hc_text_format(&text, "at t = %.9g", time);
    for (size_t i = 0; i < model->variables.count; i++)
        hc_text_format(&text, ", %s = %.9g", hc_variable_name(model, i), values[i]);
    checker->found->outside = hc_text_finish(&text, &model->context->arena);
    return false;
}

static bool is_output(const HcFlowMode *mode, size_t slot) {
    HC_EACH (output, mode->outputs)
        if (output->slot == slot)
            return true;
    return false;
}

static bool inputs_meet(const HcFlowMode *mode, const HcConjunction *conjunction, const HcInterval *box) {
    HcIntervals scratch = {0};
    bool met = true;
    HC_EACH (atom, *conjunction)
        met &= !mode->functions.items[atom->function]->loose || hc_fp_atom_holds(mode, atom, box, &scratch);
    free(scratch.items);
    return met;
}

static bool inputs_suit(const HcEntry *entry, const HcFlowMode *mode, const HcModel *model) {
    HC_EACH (output, mode->outputs)
        if (model->variables.items[output->slot].input && !is_output(entry->mode, output->slot))
            return false;
    HC_EACH (conjunction, mode->invariant)
        if (inputs_meet(mode, conjunction, entry->box))
            return true;
    return false;
}

/* An input that is held outside a mode's invariant would block an urgent edge into it, which every run must take. */
static bool can_hold_inputs(const HcSystem *system, const HcEntry *entry) {
    HC_EACH (mode, system->modes)
        if (*mode && !inputs_suit(entry, *mode, system->model))
            return false;
    return true;
}

typedef HC_VEC(HcSimValue) Values;

/* Appends the value that a box has for each input and each bounded free derivative of the mode. */
static void add_values(Values *values, const HcSystem *system, const HcFlowMode *mode, const HcInterval *box) {
    const HcModel *model = system->model;
    for (size_t i = 0; i < model->variables.count; i++) {
        if (model->variables.items[i].input && !is_output(mode, i))
            HC_PUSH(*values, (HcSimValue){HC_SIM_INPUT, i, iv_middle(box[i])});
        if (model->variables.items[i].constrained && iv_finite(mode->loose[primed_slot(system, i)]))
            HC_PUSH(*values, (HcSimValue){HC_SIM_DERIVATIVE, i, iv_middle(box[primed_slot(system, i)])});
    }
}

/* Gives the loose slots the entry's values, and then throws them between their ends, at times between two samples.
 * A script holds back every event, so only a mode without transitions gets more than one cue. Returns their number. */
static size_t write_script(Checker *checker, const HcEntry *entry, double until, HcSimCue *script, Values *values) {
    const HcSystem *system = &checker->flowpipe->system;
    const HcFlowMode *mode = entry->mode;
    if (can_hold_inputs(system, entry))
        add_values(values, system, mode, entry->box);
    size_t each = values->count;
    size_t count = !each ? 0 : checker->found->runs % 4 < 2 || mode->transitions.count ? 1 : MAX_CUES;
    HcInterval *box = HC_NEW(HcInterval, system->slots);
    for (size_t cue = 1; cue < count; cue++) {
        for (size_t i = 0; i < system->slots; i++)
            box[i] = hc_fp_pick(mode->loose[i], round(hc_fp_random(&checker->random)));
        add_values(values, system, mode, box);
    }
    free(box);
    for (size_t cue = 0; cue < count; cue++)
        script[cue] = (HcSimCue){.time = cue ? until * ((double)cue / MAX_CUES + 0.5 / SAMPLES) : 0,
                                 .event = HC_NONE,
                                 .values = values->items + cue * each,
                                 .value_count = each};
    return count;
}

static void simulate_from(Checker *checker, HcSimSettings settings, const HcEntry *entry) {
    const HcSystem *system = &checker->flowpipe->system;
    const HcModel *model = system->model;
    settings.start = (HcSimStart){entry->mode->slots, HC_NEW(double, model->variables.count),
                                  HC_NEW(double, model->parameters.count)};
    for (size_t i = 0; i < model->variables.count; i++)
        settings.start.variables[i] = iv_middle(entry->box[i]);
    for (size_t i = model->variables.count; i < system->time; i++)
        settings.start.parameters[hc_find_parameter(model, system->leaves[i]->symbol)] = iv_middle(entry->box[i]);
    HcSimCue script[MAX_CUES];
    Values values = {0};
    settings.script = script;
    settings.cue_count = write_script(checker, entry, settings.grid.until, script, &values);
    checker->found->cut_short += hc_sim_run(checker->simulator, &settings).end != HC_SIM_FINISHED;
    checker->found->runs++;
    free(settings.start.variables);
    free(settings.start.parameters);
    free(values.items);
}

/* Half of the runs start at corners, where an enclosure is tightest. */
static void simulate_runs(Checker *checker, uint64_t runs, double until) {
    HcSystem *system = &checker->flowpipe->system;
    HcSimSettings settings = hc_sim_defaults(until);
    settings.grid = hc_grid_even(until, SAMPLES);
    settings.rtol = 1e-10, settings.atol = 1e-14;
    settings.on_sample = check_sample, settings.user = checker;
    checker->random = settings.seed = hc_option_count(system->context, "seed", 1);
    HcBasis basis;
    HcScan scan;
    hc_fp_basis_init(&basis, 0, 1);
    hc_fp_scan_init(&scan, system, 0);
    for (; checker->found->runs < runs && settings.run / STARTS_A_RUN < runs && !checker->found->outside &&
           !hc_should_stop(system->context);
         settings.run++) {
        for (size_t i = 0; i < system->slots; i++)
            checker->choices[i] =
                settings.run % 2 ? hc_fp_random(&checker->random) : round(hc_fp_random(&checker->random));
        settings.anytime = (HcSimAnytime)(settings.run % 3);
        HcEntry entry;
        if (hc_fp_witness_start(&entry, &scan, &basis, system->initial, checker->choices, checker->random))
            simulate_from(checker, settings, &entry);
        hc_fp_entry_clear(&entry);
        hc_progress(system->context, "confirming", checker->found->runs, runs);
    }
    hc_progress(system->context, NULL, 0, 0);
    hc_fp_scan_clear(&scan);
    hc_fp_basis_clear(&basis);
}

/* Sets the allowances, and returns how long the runs are to be: as long as the enclosure speaks for. */
static double survey(Checker *checker) {
    const HcSystem *system = &checker->flowpipe->system;
    double until = system->horizon.low, latest = 1;
    HC_EACH (cell, checker->flowpipe->cells) {
        until = fmin(until, cell->covered * (1 - 1e-9));
        for (size_t i = 0; i < cell->tube.boxes.count; i++) {
            double size = iv_magnitude(cell->tube.boxes.items[i]), *allowance = &checker->allowance[i % system->rows];
            *allowance = size < 0x1p40 ? fmax(*allowance, SIMULATION_ERROR * size + 1e-12) : *allowance;
            latest = i % system->rows == system->time && size < 0x1p14 ? fmax(latest, size) : latest;
        }
    }
    until = until < INFINITY ? until : 2 * latest;
    checker->allowance[system->time] = SIMULATION_ERROR * until;
    return until;
}

bool hc_fp_confirm(HcFlowpipe *flowpipe, uint64_t runs, HcConfirmation *confirmation) {
    const HcSystem *system = &flowpipe->system;
    *confirmation = (HcConfirmation){0};
    HcSimProgram *program = hc_sim_compile(
        system->model, &(HcSimRequest){system->leaves, system->model->variables.count, .steerable = true});
    if (!program)
        return false;
    Checker checker = {flowpipe, confirmation, hc_sim_new(program), HC_NEW(double, system->rows),
                       HC_NEW(double, system->slots)};
    confirmation->until = survey(&checker);
    if (confirmation->until > 0)
        simulate_runs(&checker, runs, confirmation->until);
    hc_sim_free(checker.simulator);
    hc_sim_program_free(program);
    free(checker.allowance);
    free(checker.choices);
    return true;
}
