/* The lattice of automata. */
#include "tests/semantics/support.h"

#include <math.h>

static const char *labels_of(json_t *node) {
    const char *text = "";
    for (size_t i = 0; i < json_array_size(test_json_at(node, "continuous")); i++)
        text = test_format("%s%s%s", text, i ? "," : "", test_json_text(node, test_format("continuous.%zu", i)));
    return *text ? text : "none";
}

TEST(four_labels_give_a_cube_of_sixteen) {
    json_t *lattice = answer_of("lattice", "models/repressilator.sccp", ""), *nodes = test_json_at(lattice, "nodes");
    CHECK_INT(json_array_size(nodes), 16);
    CHECK_INT(json_array_size(test_json_at(lattice, "edges")), 32);
    CHECK_TEXT(labels_of(json_array_get(nodes, 0)), "none");
    CHECK_TEXT(labels_of(json_array_get(nodes, 15)), "make,bind,unbind,decay");
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = json_array_get(nodes, i);
        CHECK_INT(test_json_number(node, "mode_count"), strstr(labels_of(node), "bind") ? 1 : 8);
        CHECK_INT(json_is_true(test_json_at(node, "chosen")), strcmp(labels_of(node), "make,decay") == 0);
    }
    CHECK_CONTAINS(RUN("lattice models/repressilator.sccp --plot %s", test_path("hasse.dot")).out,
                   "16 hybrid automata");
    REQUIRE(test_read(test_path("hasse.dot")));
    CHECK_CONTAINS(test_read(test_path("hasse.dot")), "n14 -> n15");
}

TEST(a_large_lattice_shows_the_ends_and_the_neighbours) {
    json_t *lattice = answer_of("lattice", "models/circadian.sccp", "--continuous decay,translate,split");
    CHECK(json_is_false(test_json_at(lattice, "complete")));
    CHECK_INT(json_array_size(test_json_at(lattice, "nodes")), 2 + 1 + 7);
    CHECK_INT(json_array_size(test_json_at(lattice, "edges")), 2 * 7);
    CHECK_INT(json_array_size(test_json_at(answer_of("lattice", "models/circadian.sccp", "--max-nodes 128"), "nodes")),
              128);
}

TEST(each_node_can_be_asked_for_by_its_labels) {
    const char *path =
        test_file("split.sccp", "var X = 1; P = a:[* -> *]{1}.Q + a:[X > 3 -> *]{1}.P; Q = b:[* -> *]{1}.P;"
                                "system P;");
    json_t *lattice = answer_of("lattice", path, ""), *nodes = test_json_at(lattice, "nodes");
    CHECK_TEXT(test_json_text(lattice, "not_approximable.0.label"), "a:2");
    CHECK_INT(json_array_size(nodes), 4);
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *modes = answer_of("modes", path, test_format("--continuous %s", labels_of(json_array_get(nodes, i))));
        CHECK_INT(test_json_number(modes, "mode_count"), test_json_number(json_array_get(nodes, i), "mode_count"));
    }
}

/* The mean is t. The top is exact; the bottom is floor(t), which is off by 0, 0.4, 0.8 and 0.2 on this grid. */
TEST(distances_match_a_closed_form) {
    const char *path = test_file("count.sccp", "var X = 0; A = [* -> X := X + 1]{1}.A; system A;");
    json_t *lattice = answer_of("lattice", path, "--until 1.2 --step 0.4 --runs 40000");
    CHECK_NEAR(test_json_number(lattice, "nodes.0.distance"), sqrt((0.16 + 0.64 + 0.04) / 4), 0.015);
    CHECK_NEAR(test_json_number(lattice, "nodes.1.distance"), 0, 0.015);
    CHECK_NEAR(1000 * test_json_number(lattice, "noise"), 1000 * sqrt(0.6 / 40000), 0.02);
}

TEST(other_languages_have_no_lattice) {
    TestRun run = RUN("lattice models/ball.hype");
    CHECK_INT(run.status, HC_ERROR);
    CHECK_CONTAINS(run.err, "lattice needs an sCCP or SBML model");
}
