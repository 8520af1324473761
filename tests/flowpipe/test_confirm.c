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

/* With u = 0 at first, x stays 0 unless u changes. */
TEST(confirming_varies_the_inputs) {
    test_file("model.cfg", "system = m\ninitially = \"x == 0 & u == 0\"\n");
    const char *path = test_file(
        "model.xml",
        "<sspaceex version='0.2'><component id='m'>"
        "<param name='x' type='real' dynamics='any'/><param name='u' type='real' dynamics='any' controlled='false'/>"
        "<location id='1' name='l'><invariant>u >= 0 &amp; 1 >= u</invariant><flow>x' == u - x</flow></location>"
        "</component></sspaceex>");
    HcModel *model = test_load(test_context(), path);
    HcReachQuery query = {model, .horizon = hc_integer(model->context, 20)};
    HcFlowpipe flowpipe;
    HcConfirmation found;
    hc_fp_compute(&flowpipe, &query, true);
    CHECK(hc_fp_confirm(&flowpipe, 4, &found) && found.samples == 804 && !found.outside && !found.cut_short);
    HcIntervals *boxes = &flowpipe.cells.items->tube.boxes;
    for (size_t i = 0; i < boxes->count; i += flowpipe.system.rows)
        boxes->items[i].high /= 2;
    CHECK(hc_fp_confirm(&flowpipe, 4, &found) && found.outside);
    hc_fp_clear(&flowpipe);
}
