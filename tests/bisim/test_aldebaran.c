#include "tests/support/test.h"

static TestRun compare(const char *left, const char *right) {
    return RUN("bisim '%s' '%s' --json", test_file("a.aut", left), test_file("b.AUT", right));
}

TEST(aldebaran_files_are_read_however_they_are_laid_out) {
    const char *plain = "des (0,3,3)\n(0,\"get(1, 2)\",1)\n(1,\"b\",2)\n(0,\"b\",0)\n";
    const char *same[] = {
        "des(2, 3, 3)\r\n\r\n ( 2 , \"get(1, 2)\" , 0 )\r\n(2,b,2)\r\n(0, b, 1)",
        "\xef\xbb\xbf"
        "des (0,3,3)\r(0,\"get(1, 2)\",1)\r(1,\"b\",2)\r(0,\"b\",0)\r",
        "des (7,4,90000000000)\n(7,\"get(1, "
        "2)\",89999999999)\n(89999999999,\"b\",5)\n(7,\"b\",7)\n(6,\"unreachable\",7)\n",
    };
    for (size_t i = 0; i < HC_COUNT(same); i++)
        CHECK_TEXT(test_json_text(compare(plain, same[i]).json, "verdict"), "bisimilar");
    CHECK_INT(compare("des (0,0,1)\n", "des (1,1,2)\n(0,\"a\",1)\n").status, HC_YES);
}

TEST(bad_aldebaran_files_name_the_place) {
    static const char *const cases[][2] = {
        {"", "the file is empty"},
        {"(0,\"a\",1)\n", "b.AUT:1:1: error: expected the header"},
        {"des (2,0,2)\n", "b.AUT:1:6: error: there is no state 2"},
        {"des (0,2,2)\n(0,\"a\",1)\n", "declares 2 transitions, but the file ends after 1"},
        {"des (0,1,2)\n(0,\"a\",1)\n(1,\"a\",1)\n", "b.AUT:3:1: error: there are more transitions"},
        {"des (0,1,2)\n(0,\"a\",2)\n", "b.AUT:2:8: error: there is no state 2"},
        {"des (0,1,2)\n(0,\"a,1)\n", "b.AUT:2:4: error: expected a closing"},
        {"des (0,1,2)\n(0,\"a\",1\n", "b.AUT:2:9: error: expected ')'"},
        {"des (0,1,2)\n(0,\"a\",1) x\n", "b.AUT:2:11: error: expected the end of the line"},
        {"des (0,1,2)\n(-1,\"a\",1)\n", "b.AUT:2:2: error: expected a number"},
        {"des (0,99999999999999999999,2)\n", "the number is too large"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = compare("des (0,0,1)\n", cases[i][0]);
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
}

TEST(a_deep_difference_needs_no_deep_stack) {
    REQUIRE(test_shell(
                "python3 tests/bench/lts.py chain 100000 1 > '%s' && python3 tests/bench/lts.py chain 100001 2 > '%s'",
                test_path("a.aut"), test_path("b.aut"))
                .status == 0);
    TestRun run = RUN("bisim '%s' '%s' --json", test_path("a.aut"), test_path("b.aut"));
    CHECK_INT(run.status, HC_NO);
    CHECK_INT(json_array_size(test_json_at(run.json, "witness.trace")), 99999);
    CHECK_CONTAINS(test_json_text(run.json, "witness.reason"), "missing in the first");
}

TEST(an_exported_graph_reads_back) {
    REQUIRE(RUN("export models/protein.hype -o '%s'", test_path("a.aut")).status == 0);
    CHECK_TEXT(test_read(test_path("a.aut")), "des (0,2,2)\n(0,\"inhibit\",1)\n(1,\"express\",0)\n");
    REQUIRE(RUN("export models/protein-unrolled.hype -o '%s'", test_path("b.aut")).status == 0);
    CHECK_INT(RUN("bisim '%s' '%s'", test_path("a.aut"), test_path("b.aut")).status, HC_YES);
}
