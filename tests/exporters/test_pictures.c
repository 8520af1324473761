#include "tests/support/test.h"

#include <cgraph.h>

TEST(dot_reads_back_with_each_kind_of_edge) {
    Agraph_t *graph = agmemread(RUN("export models/machine.hype --format dot").out);
    REQUIRE(graph);
    Agnode_t *working = agnode(graph, "m0", false);
    REQUIRE(working);
    CHECK_CONTAINS(agget(working, "label"), "W′ = 1");
    CHECK_INT(agdegree(graph, working, false, true), 3);
    for (Agedge_t *edge = agfstout(graph, working); edge; edge = agnxtout(graph, edge)) {
        const char *label = agget(edge, "label");
        CHECK_TEXT(agget(edge, "style"), strstr(label, "break")     ? "dotted"
                                         : strstr(label, "service") ? "dashed"
                                                                    : "solid");
        CHECK_CONTAINS(label, strstr(label, "break")     ? "rate hazard·W"
                              : strstr(label, "service") ? "W := 0"
                                                         : "W ≥ limit");
    }
    agclose(graph);
}

TEST(pictures_are_of_the_type_that_the_ending_names) {
    static const char *const kinds[][2] = {{"a.svg", "expressC"}, {"a b.PNG", "\x89PNG"}, {"a.pdf", "%PDF"}};
    for (size_t i = 0; i < HC_COUNT(kinds); i++) {
        CHECK_INT(RUN("export models/repressilator.hype -o '%s'", test_path(kinds[i][0])).status, HC_YES);
        CHECK_CONTAINS(test_read(test_path(kinds[i][0])), kinds[i][1]);
    }
}
