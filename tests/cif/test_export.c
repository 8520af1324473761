/* The shape of the CIF export. tests/conformance/run_exports.py checks its behaviour with the CIF simulator. */
#include "tests/spaceex/examples.h"

static TestRun cif_of(const char *path, const char *options) {
    return RUN("export %s --format cif %s", path, options);
}

static TestRun cif_of_events(const char *events, const char *controller, const char *options) {
    return cif_of(test_file("m.hype", test_format("var x = 0, n = 0; type one = 1; influence i -> x; %s\n"
                                                  "X = init:(i, 1, one).X; C = %s; system X <*> init.C;",
                                                  events, controller)),
                  options);
}

static TestRun cif_of_spaceex(const char *body, const char *initially) {
    test_file("m.cfg", test_format("initially = %s", initially));
    return cif_of(test_file("m.xml", test_format("<sspaceex><component id='system'><param name='x' type='real'/>%s"
                                                 "</component></sspaceex>",
                                                 body)),
                  "");
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (text = strstr(text, part); text; text = strstr(text + 1, part))
        count++;
    return count;
}

TEST(cif_owner_sums_the_flows) {
    TestRun run = cif_of("models/thermostat.hype", "");
    CHECK_CONTAINS(run.out, "const real loss = 0.1;");
    CHECK_CONTAINS(run.out, "cont val = 20.0 der if heating = 1: power else 0.0 end + -loss*(val - outside);");
    CHECK_CONTAINS(run.out, "edge off do heating := 2;");
    CHECK_CONTAINS(run.out, "edge off when T.val >= 22.0;");
    CHECK_TEXT(run.err, "");
    CHECK_INT(occurrences(cif_of("models/repressilator.hype", "--flat").out, "equation A_flow = "), 8);
}

TEST(cif_names_and_numbers_are_legal) {
    const char *out = cif_of("tests/conformance/exports/names.hype", "").out;
    CHECK_CONTAINS(out,
                   "const real gamma1_2 = (1.0 / 3.0);\nconst real gamma1 = 2.0;\nconst real $const = 3000000000.0;");
    CHECK_CONTAINS(out, "automaton $time:");
    CHECK_CONTAINS(out, "event $tau;");
    CHECK_CONTAINS(out, "pow(gamma1, 2.0)");
    for (const char *at = out; *at; at++)
        REQUIRE((unsigned char)*at < 0x80);
    CHECK_CONTAINS(cif_of_events("event e when log(x) >= 1;", "e.0", "").out, " ln(x.val) >= 1.0");
    CHECK_CONTAINS(cif_of_events("event e when x >= 1e400;", "e.0", "").err, "outside their range");
}

TEST(cif_guards_take_shapes_that_the_simulator_notices) {
    CHECK_CONTAINS(cif_of_events("event e when 1 <= x <= 2 or n == 3;", "e.0", "").out,
                   "edge e when 1.0 <= x.val, x.val <= 2.0;\n    edge e when (n.val = 3.0);");
    TestRun run = cif_of_events("event e when x == 2;", "e.0", "");
    CHECK_CONTAINS(run.out, "when x.val >= 2.0 - if x.val' > 0.0: 0.0 else 1e-9");
    CHECK_CONTAINS(run.err, "warning: the CIF simulator misses equalities");
    CHECK_CONTAINS(cif_of_events("param top = 4; event e when x >= 2 and top >= 2 * x;", "e.0", "").out,
                   "when x.val >= 2.0 - if x.val' > 0.0: 0.0 else 1e-9");
    CHECK_CONTAINS(cif_of_events("event e when n > 0 and x / n >= 1;", "e.0", "").out,
                   " and n.val > 0.0 and x.val/n.val >= 1.0;");
}

TEST(cif_each_derivation_of_a_stochastic_event_has_a_clock) {
    CHECK_INT(occurrences(cif_of_events("event e rate 2;", "e.C + e.0", "").out, "sample exponential(1.0)"), 2);
    CHECK_CONTAINS(cif_of_events("event e rate 2;", "e.C + e.C", "--flat").out, ": 4.0 else 0.0 end;");
}

TEST(cif_losses_are_warnings_and_comments) {
    TestRun run = cif_of_events("event e anytime; event f weight 2; event g;", "e.0 + f.0 + g.0", "");
    CHECK_CONTAINS(run.err, "warning: every CIF event is urgent");
    CHECK_CONTAINS(run.err, "warning: CIF has no weights");
    CHECK_CONTAINS(run.out, "// Approximation: every CIF event is urgent");
    CHECK_CONTAINS(run.out, "--env-events=e\n");
    run = cif_of_events("event e anytime;", "e.0", test_format("--strict -o %s", test_path("strict.cif")));
    CHECK(run.status == HC_ERROR && !test_read(test_path("strict.cif")));
}

TEST(cif_initial_sets_are_discrete_choices) {
    const char *out = cif_of("tests/conformance/exports/ranges.hype", "").out;
    CHECK_CONTAINS(out,
                   "disc real drawn in any;\n  initial drawn >= 0.0;\n  initial drawn <= 1.0;\n  cont val = drawn der");
    CHECK_CONTAINS(out, "alg real twice = 2.0*gain.val;");
    CHECK_CONTAINS(out, "--init=gain.val:1.5");
    out = cif_of_spaceex("<location id='1' name='a'><flow>x' == 1</flow></location>"
                         "<location id='2' name='b'><flow>false</flow></location>",
                         "loc() == a & x > 0 | loc() == b")
              .out;
    CHECK_CONTAINS(out, "location b:\n    initial start.val = 1;\n    urgent;");
    CHECK_CONTAINS(out, "initial start.val = 0 => x.val > 0.0;");
}

TEST(cif_refuses_what_it_cannot_say) {
    CHECK_CONTAINS(cif_of_spaceex("<location id='1' name='a'><flow>x' >= 1</flow></location>", "x == 0").err,
                   "error: CIF needs one equation for each derivative");
    TestRun run = cif_of_spaceex("<location id='1' name='a'><flow>x' == 1</flow></location>"
                                 "<transition source='1' target='1'><assignment>x' >= 0</assignment></transition>",
                                 "x == 0");
    CHECK_CONTAINS(run.err, "error: CIF has no non-deterministic assignments");
    CHECK_TEXT(run.out, "");
    const char *rivals = test_file("rivals.hype", "var x = 0; type one = 1; influence i -> x; event e when x >= 1;"
                                                  "P = init:(i, 1, one).P + e:(i, 1, one).P; Q = e:(i, 2, one).Q;"
                                                  "system (P <e> Q) <*> init.e.0;");
    CHECK_CONTAINS(cif_of(rivals, "").err, "only --flat can export that");
    CHECK_CONTAINS(cif_of(rivals, "--flat").out, "equation x_flow = 2.0;");
}

static const char *ring(size_t genes) {
    HcText text = {0};
    hc_text_add(&text,
                "type one = 1; Gene(i, off, on) = init:(i, 1, one).Gene(i, off, on) + off:(i, 0, one).Gene(i, off, on)"
                " + on:(i, 1, one).Gene(i, off, on); Con(off, on) = off.on.Con(off, on);\n");
    for (size_t i = 0; i < genes; i++)
        hc_text_format(&text,
                       "var x%1$zu = 0; influence p%1$zu -> x%1$zu; event off%1$zu when x%2$zu > 1; event on%1$zu when "
                       "x%2$zu <= 1;"
                       "G%1$zu = Gene(p%1$zu, off%1$zu, on%1$zu) <*> init.Con(off%1$zu, on%1$zu);\n",
                       i, (i + 1) % genes);
    for (size_t i = 0; i < genes; i++)
        hc_text_format(&text, "%s G%zu", i ? " ||" : "system", i);
    const char *path = test_file("ring.hype", test_format("%s;", text.items));
    free(text.items);
    return path;
}

TEST(cif_network_is_linear_and_the_product_is_limited) {
    size_t small = occurrences(cif_of(ring(20), "").out, "\n"), large = occurrences(cif_of(ring(200), "").out, "\n");
    CHECK_THAT(small > 200 && large <= 10 * small, "%zu and %zu lines", small, large);
    static const char *const products[] = {"--format cif --flat", "--format spaceex"};
    for (size_t i = 0; i < HC_COUNT(products); i++) {
        TestRun run = RUN("export %s %s", ring(200), products[i]);
        CHECK_INT(run.status, HC_UNKNOWN);
        CHECK_CONTAINS(run.err, "raise --max-modes");
    }
}

static void exports_or_is_refused(const char *path) {
    TestRun run = cif_of(path, "");
    CHECK_THAT(run.status == HC_YES ? strstr(run.out, "automaton") != NULL
                                    : !hc_path_has_ending(path, ".hype") && strstr(run.err, "error: CIF "),
               "%s: %s", path, run.err);
}

TEST(cif_every_example_exports_or_says_what_cif_lacks) {
    for_each_example(exports_or_is_refused);
}
