/* The compositional route.
 *
 * Idea: events belong to one *group* when they share a name, or can change the same slot in either model. Groups
 * then move independently, under disjoint names, and their changes to the flows add up. Invariants do not add, so
 * all events that can change one are in a single group.
 * Invariant: the models are bisimilar exactly when their initial modes agree and each group is bisimilar with all
 * others at rest. "Only if" holds because a step can be answered by its own group alone, so a difference in a group
 * is a difference of the wholes, and the shortest over all groups is shortest.
 * Within a group, components that do not match prove nothing, and its modes are searched.
 * Cost: the sum of the groups, where the product would be the cost of the whole. */
#include "pair.h"

/* What a search may spend when it can only shorten a witness, or is a guess at where one is. */
enum { SIDE_SEARCH_MODES = 20000 };

typedef struct {
    HcIndices events[2];
} Group;

typedef HC_VEC(Group) Groups;

static void join_condition_events(const HcSide *side, uint32_t *sets, const uint32_t *names) {
    HcIndices slots = {0};
    for (size_t event = 0; side->condition_slots.count && event < side->model->events.count; event++) {
        slots.count = 0;
        hc_event_slots(side->model, event, &slots);
        HC_EACH (slot, slots)
            if (hc_indices_contain(&side->condition_slots, *slot))
                hc_sets_join(sets, 0, names[event]);
    }
    free(slots.items);
}

static int smaller_first(const void *a, const void *b) {
    const Group *x = a, *y = b;
    const uint32_t keys[][2] = {
        {x->events[0].count + x->events[1].count, y->events[0].count + y->events[1].count},
        {x->events[0].count ? x->events[0].items[0] : HC_NONE, y->events[0].count ? y->events[0].items[0] : HC_NONE},
        {x->events[1].count ? x->events[1].items[0] : HC_NONE, y->events[1].count ? y->events[1].items[0] : HC_NONE}};
    return hc_order_by_keys(keys, HC_COUNT(keys));
}

/* The sets are of event names, as symbols; the empty name stands for the invariants. */
static Groups find_groups(const HcPair *pair) {
    uint32_t *sets = hc_sets_new(pair->context->symbol_names.count);
    HcIndices names[2] = {{0}};
    for (int side = 0; side < 2; side++) {
        HC_EACH (event, pair->sides[side].model->events)
            HC_PUSH(names[side], event->name);
        hc_join_dependent_events(pair->sides[side].model, names[side].items, sets);
        join_condition_events(&pair->sides[side], sets, names[side].items);
    }
    Groups groups = {0};
    HcTuples roots = {.width = 1};
    for (int side = 0; side < 2; side++)
        for (size_t event = 0; event < names[side].count; event++) {
            uint32_t root = hc_sets_find(sets, names[side].items[event]);
            uint32_t group = hc_tuples_add(&roots, &root, 1);
            if (group >= groups.count)
                HC_PUSH(groups, {{{0}}});
            HC_PUSH(groups.items[group].events[side], event);
        }
    hc_sort(groups.items, groups.count, sizeof(Group), smaller_first);
    hc_tuples_clear(&roots);
    free(names[0].items);
    free(names[1].items);
    free(sets);
    return groups;
}

static void group_clear(Group *group) {
    free(group->events[0].items);
    free(group->events[1].items);
}

/* Bisimilar models stay so when both lose the same events. A difference among the suspects is therefore real, and
 * is found however deep it lies in a large group. Finding none proves nothing. */
static void search_suspects(HcPair *pair, const Group *group, const HcIndices *suspects, HcFinding *finding) {
    Group part = {{{0}}};
    for (int side = 0; side < 2; side++)
        HC_EACH (event, group->events[side])
            if (hc_indices_contain(suspects, pair->sides[side].model->events.items[*event].name))
                HC_PUSH(part.events[side], *event);
    const char *limit = NULL;
    size_t count = part.events[0].count + part.events[1].count;
    if (count && count < group->events[0].count + group->events[1].count)
        hc_search(pair,
                  (HcSearch){HC_SEARCH_EVENTS, part.events, HC_MIN(SIDE_SEARCH_MODES, hc_max_modes(pair->context))},
                  finding, &limit);
    group_clear(&part);
}

static void compare_group(HcPair *pair, const Group *group, HcFinding *finding, const char **limit) {
    HcIndices suspects = {0};
    if (hc_match_components(pair, group->events, &suspects)) {
        finding->result->matched_groups++;
    } else {
        search_suspects(pair, group, &suspects, finding);
        uint64_t max_modes = hc_max_modes(pair->context);
        if (finding->formula.nodes.count && !hc_option_given(pair->context, "max-modes"))
            max_modes = (uint64_t)10 * SIDE_SEARCH_MODES;
        hc_search(pair, (HcSearch){HC_SEARCH_EVENTS, group->events, max_modes}, finding, limit);
        finding->result->searched_groups++;
    }
    free(suspects.items);
}

HcStatus hc_compare_by_groups(HcPair *pair, HcFinding *finding, const char **limit) {
    HcStatus status = hc_search(pair, (HcSearch){HC_SEARCH_START, NULL, hc_max_modes(pair->context)}, finding, limit);
    if (status != HC_YES)
        return status;
    Groups groups = find_groups(pair);
    HC_EACH (group, groups) {
        if (hc_should_stop(pair->context))
            *limit = hc_stop_reason(pair->context);
        else
            compare_group(pair, group, finding, limit);
        group_clear(group);
    }
    free(groups.items);
    return finding->formula.nodes.count ? HC_NO : *limit ? HC_UNKNOWN : HC_YES;
}
