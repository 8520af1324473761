#include "state.h"

void hc_sim_queue_reset(HcQueue *queue) {
    for (uint32_t i = 0; i < queue->count; i++) {
        queue->heap[i] = (struct HcQueued){INFINITY, i};
        queue->place[i] = i;
    }
}

static size_t pull(HcQueue *queue, size_t hole, size_t from) {
    queue->heap[hole] = queue->heap[from];
    queue->place[queue->heap[hole].item] = hole;
    return from;
}

void hc_sim_queue_set(HcQueue *queue, uint32_t item, double time) {
    const struct HcQueued *heap = queue->heap;
    size_t hole = queue->place[item];
    while (hole > 0 && time < heap[(hole - 1) / 2].time)
        hole = pull(queue, hole, (hole - 1) / 2);
    for (size_t child; (child = 2 * hole + 1) < queue->count; hole = pull(queue, hole, child)) {
        child += child + 1 < queue->count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= time)
            break;
    }
    queue->heap[hole] = (struct HcQueued){time, item};
    queue->place[item] = hole;
}
