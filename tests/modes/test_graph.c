#include "tests/support/test.h"

/* Figure 7 of the HYPE paper: a mode for each set of genes that are on, with X' = kp - kd X for those and
 * X' = -kd X for the rest, and an edge for each gene that switches. */
TEST(the_repressilator_has_the_modes_of_the_paper) {
    json_t *graph = RUN("modes models/repressilator.hype --json").json;
    REQUIRE(test_json_number(graph, "mode_count") == 8 && test_json_number(graph, "edge_count") == 24);
    unsigned genes_on[8] = {0}, seen = 0;
    for (size_t mode = 0; mode < 8; mode++) {
        for (int gene = 0; gene < 3; gene++) {
            const char *flow = test_json_text(graph, test_format("modes.%zu.flow.%c", mode, 'A' + gene));
            bool on = flow && strchr(flow, '+');
            CHECK_TEXT(flow, test_format("-0.01*%c%s", 'A' + gene, on ? " + 1" : ""));
            genes_on[mode] |= on ? 1U << gene : 0;
        }
        seen |= 1U << genes_on[mode];
    }
    CHECK_INT(seen, 0xff);
    CHECK_INT(genes_on[(size_t)test_json_number(graph, "initial")], 7);
    for (size_t i = 0; i < 24; i++) {
        json_t *edge = test_json_at(graph, test_format("edges.%zu", i));
        unsigned from = genes_on[(size_t)test_json_number(edge, "from")],
                 change = from ^ genes_on[(size_t)test_json_number(edge, "to")];
        REQUIRE(change == 1 || change == 2 || change == 4);
        CHECK_TEXT(test_json_text(edge, "event"),
                   test_format("%s%c", from & change ? "inhibit" : "express", "AB.C"[change - 1]));
    }
}

TEST(independent_groups_are_counted_without_the_product) {
    REQUIRE(test_shell("python3 tests/bench/ring.py 70 > '%s'", test_path("ring.hype")).status == 0);
    json_t *counts = RUN("modes --count --json '%s'", test_path("ring.hype")).json;
    CHECK_TEXT(test_json_text(counts, "mode_count"), "1180591620717411303424"); /* 2^70 */
    CHECK_TEXT(test_json_text(counts, "edge_count"), "82641413450218791239680");
    TestRun listing = RUN("modes '%s'", test_path("ring.hype"));
    CHECK(listing.status == HC_UNKNOWN && !*listing.out);
    CHECK_CONTAINS(listing.err, "--max-modes");
}

TEST(minimize_merges_modes_and_adds_their_rates) {
    CHECK_TEXT(RUN("minimize --count models/protein-unrolled.hype").out, "2 modes, 2 edges\n");
    const char *path = test_file("a.hype", "var x = 0; event r rate 1/3; A = r.B + r.C; B = 0; C = 0; system init.A;");
    json_t *quotient = RUN("minimize --json '%s'", path).json;
    CHECK(test_json_number(quotient, "mode_count") == 2 && test_json_number(quotient, "edge_count") == 1);
    CHECK_TEXT(test_json_text(quotient, "edges.0.rate"), "2/3");
}
