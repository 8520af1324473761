/* Encloses all runs from one cell. Entries wait in order of their earliest time, so when the search ends early, all
 * states before the earliest one that still waits have been seen. */
#include "search.h"

enum { MAX_WIDENINGS = 80, MAX_ENDLESS_SLICES = 4000 };

typedef struct {
    HcCell *cell;
    HcSystem *system;
    HcBasis basis;
    HcIndices symbols; /* the slot of each */
    HcScan scan;
    HC_VEC(HcEntry) waiting;
    HC_VEC(HcVisits) visits; /* by mode */
    HcInterval *box;         /* scratch */
    uint64_t work_limit;
    bool keep_tube;
} Search;

static void fail(Search *search, const char *failure, double time) {
    search->cell->failure = search->cell->failure ? search->cell->failure : failure;
    search->cell->covered = fmin(search->cell->covered, time + 0.0); /* never -0 */
}

/* The longer a tube is, the more slices share a box, so its memory grows with the logarithm of their number. */
static void extend_tube(HcTube *tube, uint32_t mode, const HcInterval *box, size_t rows, uint64_t slice) {
    uint64_t sharing = (uint64_t)1 << HC_MIN(tube->boxes.count >> 20, 32);
    bool shared = slice % sharing && tube->modes.items[tube->modes.count - 1] == mode;
    if (!shared)
        HC_PUSH(tube->modes, mode);
    for (size_t i = 0; i < rows && !shared; i++)
        HC_PUSH(tube->boxes, HC_EMPTY);
    HcInterval *last = tube->boxes.items + tube->boxes.count - rows;
    for (size_t i = 0; i < rows; i++)
        last[i] = iv_hull(last[i], box[i]);
}

static void record_box(Search *search) {
    HcCell *cell = search->cell;
    const HcFlowMode *mode = search->scan.flow.mode;
    size_t rows = search->system->rows;
    HcInterval *box = memcpy(search->box, search->scan.box, search->system->slots * sizeof *box);
    hc_fp_fill_outputs(mode, box, &search->scan.scratch);
    while (cell->bounds.count <= mode->index)
        HC_PUSH(cell->bounds, NULL);
    HcInterval **bounds = &cell->bounds.items[mode->index];
    *bounds = *bounds ? *bounds : hc_duplicate(box, rows, sizeof *box);
    for (size_t i = 0; i < rows; i++)
        (*bounds)[i] = iv_hull((*bounds)[i], box[i]);
    if (search->keep_tube)
        extend_tube(&cell->tube, mode->index, box, rows, cell->slices);
    cell->slices++;
}

static double distance(const HcAtom *atom, HcInterval range) {
    double below = atom->signs & HC_NEGATIVE ? -INFINITY : -range.high;
    return iv_defined(range) ? fmax(below, atom->signs & HC_POSITIVE ? -INFINITY : range.low) : 0;
}

static void record_slopes(Search *search, HcApproach *approach, const HcAtom *atom) {
    const HcReading *reading = &search->scan.readings[atom->function];
    const HcSet *image = &reading->images[1];
    for (size_t i = 0; i < search->symbols.count && reading->has_images; i++)
        approach->slopes[search->symbols.items[i]] = set_row(image, 0)[i + 1] * (atom->signs & HC_NEGATIVE ? -1 : 1);
}

static void approach_target(Search *search, HcApproach *approach, const HcConjunction *target) {
    HcScan *scan = &search->scan;
    const HcAtom *farthest = NULL;
    double margin = -INFINITY;
    HC_EACH (atom, *target)
        if (distance(atom, scan->readings[atom->function].range) >= margin)
            farthest = atom, margin = distance(atom, scan->readings[atom->function].range);
    bool met =
        hc_fp_conjunction_may_hold(target, scan->signs) &&
        hc_fp_scan_focus_all(scan, target, memcpy(search->box, scan->box, search->system->slots * sizeof *scan->box));
    margin = met ? fmin(margin, 0) : fmax(margin, 0);
    if (met > approach->met || (met == approach->met && margin < approach->margin)) {
        *approach = (HcApproach){met, margin, scan->box[search->system->time].low, approach->slopes};
        if (met && farthest)
            record_slopes(search, approach, farthest);
    }
}

static void record_influence(Search *search) {
    const HcSet *set = &search->scan.ends[1];
    for (size_t i = 0; i < search->system->time; i++) {
        double width = iv_radius(search->scan.end_boxes[1][i]) + HC_TINY;
        for (size_t j = 0; j < search->symbols.count; j++)
            search->cell->influence[search->symbols.items[j]] += fmin(fabs(set_row(set, i)[j + 1]) / width, 1);
    }
}

static void record(Search *search) {
    const HcFlowMode *mode = search->scan.flow.mode;
    record_box(search);
    if (search->cell->slices % 8 == 1)
        record_influence(search);
    for (size_t i = 0; i < search->system->query->goals.count; i++)
        HC_EACH (target, mode->goals[i])
            approach_target(search, &search->cell->approaches[i], target);
}

static void close_window(Search *search, HcWindow *window, const HcTransition *transition) {
    HcEntry entry;
    if (window->slices && hc_fp_window_jump(window, &search->scan, transition, NAN, &entry)) {
        HcInterval *time = &entry.box[search->system->time];
        if (!(time->high < 0x1p50)) { /* only the earliest time matters to the search */
            hc_fp_set_put_interval(&entry.set, search->system->time, *time = iv_point(fmin(time->low, 0x1p50)));
            search->cell->timeless = true;
        }
        if (transition->event != HC_NONE)
            search->cell->fired[transition->event] = true;
        HC_PUSH(search->waiting, entry);
    }
    hc_fp_window_clear(window);
}

static const char *reason_to_stop(const Search *search, uint64_t slices) {
    if (search->scan.flow.work > search->work_limit)
        return "the limit on work was reached";
    if (slices % 16 == 1 && hc_should_stop(search->system->context))
        return hc_stop_reason(search->system->context);
    if (search->system->query->horizon || search->scan.flow.method == HC_FLOW_CLOSED || slices < MAX_ENDLESS_SLICES)
        return NULL;
    search->cell->hopeless = true;
    return "a coupled flow goes on, and only a horizon can end it";
}

static void follow(Search *search, const HcEntry *entry) {
    HcScan *scan = &search->scan;
    const HcFlowMode *mode = entry->mode;
    HcWindow *windows = HC_NEW(HcWindow, mode->transitions.count);
    const char *failure = NULL;
    uint64_t slices = 0;
    for (bool going = hc_fp_scan_begin(scan, entry); going; going = hc_fp_scan_next(scan)) {
        if (mode != &search->system->origin)
            record(search);
        for (size_t i = 0; i < mode->transitions.count; i++)
            if (!hc_fp_window_add(&windows[i], scan, &mode->transitions.items[i].guard))
                close_window(search, &windows[i], &mode->transitions.items[i]);
        scan->flow.work += 500 + 100 * search->system->rows;
        if ((failure = reason_to_stop(search, ++slices)))
            break;
    }
    for (size_t i = 0; i < mode->transitions.count; i++)
        close_window(search, &windows[i], &mode->transitions.items[i]);
    free(windows);
    search->cell->methods[scan->flow.method] |= scan->flow.length > 0;
    search->cell->cut_by_horizon |= scan->cut_by_horizon;
    if (failure || scan->failure)
        fail(search, failure ? failure : scan->failure, add_down(entry->box[search->system->time].low, scan->to.low));
}

static HcEntry take_earliest(Search *search) {
    HcEntry *earliest = search->waiting.items;
    HC_EACH (entry, search->waiting)
        earliest = entry->box[search->system->time].low < earliest->box[search->system->time].low ? entry : earliest;
    search->scan.flow.work += 4 * search->waiting.count;
    HcEntry taken = *earliest;
    *earliest = search->waiting.items[--search->waiting.count];
    return taken;
}

static void visit(Search *search, HcEntry *entry) {
    double time = entry->box[search->system->time].low;
    while (search->visits.count <= entry->mode->index)
        HC_PUSH(search->visits, (HcVisits){0});
    HcVisits *visits = &search->visits.items[entry->mode->index];
    search->scan.flow.work += 10 * visits->boxes.count;
    search->cell->hopeless |= entry->mode->failure != NULL;
    if (time > search->system->horizon.high)
        search->cell->cut_by_horizon = true;
    else if (entry->mode->failure || visits->widenings > MAX_WIDENINGS)
        fail(search, entry->mode->failure ? entry->mode->failure : "the sets after the jumps keep growing", time);
    else if (hc_fp_visits_admit(visits, &search->scan.flow, entry))
        follow(search, entry);
    else
        search->cell->timeless = true;
}

/* The highest degree whose monomials are few enough for the level. */
static size_t degree_for(const Search *search) {
    size_t symbols = search->symbols.count, degree = 1, count = 1 + symbols;
    size_t most = search->cell->level == 0 ? 48 : search->cell->level == 1 ? 130 : 260;
    while (search->system->nonlinear && symbols > 0 && degree < 6 &&
           (count = count * (symbols + degree + 1) / (degree + 1)) <= most)
        degree++;
    return degree;
}

static void start(Search *search) {
    HcSystem *system = search->system;
    const HcInterval *box = search->cell->box;
    for (size_t i = 0; i < system->time; i++)
        if (!system->loose[i] && iv_finite(box[i]) && iv_radius(box[i]) > 0x1p-44 * iv_magnitude(box[i]))
            HC_PUSH(search->symbols, i);
    hc_fp_basis_init(&search->basis, search->symbols.count, degree_for(search));
    HcEntry entry;
    hc_fp_entry_init(&entry, system, &system->origin, box);
    hc_fp_set_shape(&entry.set, &search->basis, system->rows, search->basis.count);
    for (size_t i = 0; i < system->rows; i++)
        hc_fp_set_put_interval(&entry.set, i, system->loose[i] ? iv_point(0) : box[i]);
    for (size_t i = 0; i < search->symbols.count; i++) {
        set_row(&entry.set, search->symbols.items[i])[i + 1] = entry.set.radius.items[search->symbols.items[i]];
        entry.set.radius.items[search->symbols.items[i]] = 0;
    }
    if (system->origin.failure)
        fail(search, system->origin.failure, 0);
    else
        follow(search, &entry);
    hc_fp_entry_clear(&entry);
}

void hc_fp_cell_search(HcCell *cell, HcSystem *system, uint64_t work_limit, bool keep_tube) {
    Search search = {cell, system, .box = HC_NEW(HcInterval, system->slots), .work_limit = work_limit,
                     .keep_tube = keep_tube};
    cell->covered = INFINITY;
    cell->fired = HC_NEW(bool, system->model->events.count);
    cell->influence = HC_NEW(double, system->slots);
    cell->approaches = HC_NEW(HcApproach, system->query->goals.count);
    for (size_t i = 0; i < system->query->goals.count; i++)
        cell->approaches[i] = (HcApproach){.margin = INFINITY, .slopes = HC_NEW(double, system->slots)};
    hc_fp_scan_init(&search.scan, system, cell->level);
    start(&search);
    while (search.waiting.count) {
        HcEntry entry = take_earliest(&search);
        if (entry.box[system->time].low < cell->covered)
            visit(&search, &entry);
        hc_fp_entry_clear(&entry);
    }
    cell->work = search.scan.flow.work;
    HC_EACH (visits, search.visits)
        hc_fp_visits_clear(visits);
    hc_fp_scan_clear(&search.scan);
    hc_fp_basis_clear(&search.basis);
    free(search.visits.items);
    free(search.waiting.items);
    free(search.symbols.items);
    free(search.box);
}

void hc_fp_cell_clear(HcCell *cell, const HcSystem *system) {
    HC_EACH (bounds, cell->bounds)
        free(*bounds);
    for (size_t i = 0; i < system->query->goals.count && cell->approaches; i++)
        free(cell->approaches[i].slopes);
    void *arrays[] = {cell->box,       cell->bounds.items,     cell->fired,           cell->approaches,
                      cell->influence, cell->tube.modes.items, cell->tube.boxes.items};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
}
