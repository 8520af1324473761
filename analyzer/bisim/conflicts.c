/* Finds influences that synchronising partners both write. Γ then depends on the influence state. */
#include "pair.h"

#include "internal/decide.h"
#include "internal/normal.h"

/* Whether two terms differ for every value of the unknown parameters. */
static bool surely_differ(const HcModel *model, const HcTerm *a, const HcTerm *b) {
    const HcTerm *difference = hc_ground_normal(model, hc_subtract(model->context, a, b));
    return !(difference->has & HC_HAS_PARAMETER) &&
           hc_equivalent(model->context, hc_ground(model, a), hc_ground(model, b)) == HC_NO;
}

static bool has_doubtful_values(const HcModel *model, uint32_t influence) {
    const HcInfluenceValue *values = model->influences.items[influence].values.items;
    for (size_t i = 1; i < model->influences.items[influence].values.count; i++)
        for (size_t j = 1; j < i; j++)
            if (!surely_differ(model, values[i].strength, values[j].strength) &&
                !surely_differ(model, values[i].type, values[j].type))
                return true;
    return false;
}

/* Appends what the subtree can write in the event to `written`, and what two partners in it can to `contested`. */
static void gather(const HcModel *model, uint32_t event, const HcSync *sync, HcIndices *written, HcIndices *contested) {
    HcMap seen = {0};
    for (size_t i = 0; sync->kind == HC_SYNC_COMPONENT && i < model->components.items[sync->component].locations.count;
         i++) {
        size_t count;
        const HcEdge *edges =
            hc_location_edges(&model->components.items[sync->component].locations.items[i], event, &count);
        for (size_t j = 0; j < count; j++)
            if (edges[j].update.influence != HC_NONE)
                HC_PUSH(*written, edges[j].update.influence);
    }
    for (size_t child = 0; child < sync->children.count; child++) {
        size_t first = written->count;
        gather(model, event, sync->children.items[child], written, contested);
        for (size_t i = first; sync->kind == HC_SYNC_ALL && i < written->count; i++) {
            uint32_t writer = hc_map_get(&seen, written->items[i]);
            if (writer != HC_NONE && writer != child)
                HC_PUSH(*contested, written->items[i]);
            hc_map_put(&seen, written->items[i], child);
        }
    }
    hc_map_clear(&seen);
}

uint32_t hc_contested_influence(const HcModel *model, bool doubtful, uint32_t *event) {
    HcIndices written = {0}, contested = {0};
    uint32_t found = HC_NONE;
    for (size_t i = 0; found == HC_NONE && model->influences.count && i < model->events.count; i++) {
        written.count = contested.count = 0;
        gather(model, i, model->events.items[i].sync, &written, &contested);
        HC_EACH (influence, contested)
            if (found == HC_NONE && (!doubtful || has_doubtful_values(model, *influence)))
                found = *influence;
        *event = i;
    }
    free(written.items);
    free(contested.items);
    return found;
}
