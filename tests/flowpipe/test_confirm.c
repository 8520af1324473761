#include "analyzer/flowpipe/search.h"
#include "tests/support/test.h"

TEST(confirming_finds_a_tube_that_is_slightly_too_small) {
    HcModel *model = test_load(test_context(), "models/protein.hype");
    HcReachQuery query = {model, .horizon = hc_integer(model->context, 20)};
    HcFlowpipe flowpipe;
    HcConfirmation found;
    hc_fp_compute(&flowpipe, &query, true);
    CHECK(hc_fp_confirm(&flowpipe, 2, &found) && found.runs == 2 && !found.outside);
    HcIntervals *boxes = &flowpipe.cells.items->tube.boxes;
    for (size_t i = 0; i < boxes->count; i += flowpipe.system.rows)
        boxes->items[i].high *= 0.9999;
    CHECK(hc_fp_confirm(&flowpipe, 2, &found) && found.outside);
    hc_fp_clear(&flowpipe);
}
