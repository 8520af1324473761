#include "tests/support/test.h"

static const char *report(const char *name, const char *arguments) {
    TestRun run = RUN("report %s --budget 2 -o '%s'", arguments, test_path(name));
    CHECK_THAT(run.status == HC_YES, "%s: %s", arguments, run.err);
    REQUIRE(test_read(test_path(name)));
    return test_read(test_path(name));
}

static const char *answer(json_t *summary, size_t row, const char *key) {
    return test_json_text(summary, test_format("verdicts.%zu.%s", row, key));
}

TEST(each_verdict_says_what_it_rests_on) {
    json_t *safe = RUN("report models/train-gate.hype --json").json;
    CHECK_TEXT(answer(safe, 0, "answer"), "Yes, for all time");
    CHECK_CONTAINS(answer(safe, 0, "basis"), "Exact");
    /* 2100 m at 50 m/s. */
    CHECK_TEXT(answer(safe, 2, "answer"), "It settles into a cycle of period 42");
    CHECK_CONTAINS(answer(safe, 2, "basis"), "proves nothing");
    CHECK_TEXT(answer(RUN("report models/train-gate.hype --json --horizon 30").json, 0, "answer"), "Yes, up to t = 30");
    CHECK_CONTAINS(answer(RUN("report models/train-gate.hype --json --set delay=11").json, 0, "answer"),
                   "No, it fails at t = ");
    CHECK_CONTAINS(answer(RUN("report models/endless-loop.hype --json").json, 0, "answer"), "loop for ever");
}

TEST(a_report_can_be_made_again) {
    const char *page = report("a b.html", "models/train-gate.hype --set delay=11");
    CHECK_CONTAINS(page, test_format("%.64s", test_shell("sha256sum models/train-gate.hype").out));
    CHECK_CONTAINS(page, "hypecheck report models/train-gate.hype --set delay=11 --budget 2 -o &#39;");
    CHECK_CONTAINS(page, "hypecheck " HC_VERSION);
    CHECK_CONTAINS(page, "A run that breaks &#39;safe&#39;");
    CHECK_TEXT(report("a b.html", "models/train-gate.hype --set delay=11"), page);
    CHECK_CONTAINS(report("comp.html", "tests/sbml/cases/comp.xml"),
                   test_format("%.64s", test_shell("sha256sum tests/sbml/models/decay.xml").out));
}

TEST(equations_are_typeset) {
    const char *model =
        test_file("a.hype", "param k_1 = 1; var x = 1; influence i -> x; type f = (x - 1)^2 / (1 + x) - sqrt(x);"
                            "P = init:(i, -k_1, f).P; system P;");
    CHECK_CONTAINS(report("a.md", model),
                   "$\\mathit{x}' = -\\mathit{k\\_1} \\cdot "
                   "\\left(\\frac{{\\left(\\mathit{x}-1\\right)}^{2}}{\\mathit{x} + 1}-\\sqrt{\\mathit{x}}\\right)$");
    CHECK_CONTAINS(report("a.html", model), "<mo>−</mo><msqrt><mi>x</mi></msqrt>");
}

TEST(two_models_show_their_match_or_their_witness) {
    const char *matched = report("a.md", "models/protein.hype models/protein-unrolled.hype");
    CHECK_CONTAINS(matched, "| 0 | 0, 2 |\n| 1 | 1, 3 |");
    const char *witness = report("a.html", "models/protein.hype models/protein-leaky.hype --equiv flow");
    CHECK_CONTAINS(witness, "No: the ODEs of A differ");
    size_t marks = 0;
    for (const char *at = witness;
         (at = strstr(at + 1, "<path fill=\"none\" stroke=\"#c1121f\" stroke-width=\"2.5\""));)
        marks++;
    CHECK_INT(marks, 2); /* `inhibit`, in each graph */
}

TEST(text_from_a_model_stays_text) {
    const char *model = test_file("<i>|.hype", "// </pre><script>alert(1)</script> ``` [a](b)\nvar x = 0; system 0;");
    const char *html = report("a.html", test_format("'%s'", model)),
               *markdown = report("a.md", test_format("'%s'", model));
    CHECK(!strstr(html, "<script") && !strstr(html, "<i>"));
    CHECK_CONTAINS(html, "&#60;script&#62;");
    CHECK_CONTAINS(markdown, "# \\<i\\>\\|.hype\n");
    CHECK_CONTAINS(markdown, "\n    // </pre><script>");
}

TEST(a_large_model_is_summarised_within_its_budget) {
    REQUIRE(test_shell("python3 tests/bench/ring.py 201 > '%s'", test_path("ring.hype")).status == 0);
    REQUIRE(RUN("report '%s' --budget 0.3 -o '%s'", test_path("ring.hype"), test_path("a.html")).status == HC_YES);
    const char *page = test_read(test_path("a.html"));
    CHECK_CONTAINS(page, "The number of modes has 61 digits."); /* 2^201 */
    CHECK(strlen(page) < 2000000);
}

TEST(what_a_command_refuses_is_unknown_in_a_report) {
    const char *math = "<math xmlns='http://www.w3.org/1998/Math/MathML'>";
    const char *path = test_file(
        "a.xml",
        test_format("<?xml version='1.0' encoding='UTF-8'?><sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' "
                    "level='3' version='2'><model id='m'>"
                    "<listOfParameters><parameter id='x' value='0' constant='false'/></listOfParameters><listOfRules>"
                    "<rateRule "
                    "variable='x'>%s<apply><minus/><infinity/><ci>x</ci></apply></math></rateRule></listOfRules></"
                    "model></sbml>",
                    math));
    CHECK_CONTAINS(RUN("reach '%s'", path).err, "cannot be sound");
    json_t *summary = RUN("report '%s' --bad 'x > 1' --json", path).json;
    CHECK_TEXT(answer(summary, 0, "answer"), "Unknown");
    CHECK_CONTAINS(answer(summary, 0, "basis"), "cannot be sound");
}
