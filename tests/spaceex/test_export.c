/* The shape of the SpaceEx export, and its regions against the guards, point by point. */
#include "tests/support/test.h"

#include "internal/network.h"

static const char *model_with(const char *events, const char *controller) {
    return test_file("m.hype",
                     test_format("var x = 0, y = 0, n = 0; type one = 1; influence i -> x, j -> y; %s\n"
                                 "X = init:(i, 1, one).X; Y = init:(j, 2, one).Y; C = %s; system (X || Y) <*> init.C;",
                                 events, controller));
}

static TestRun export(const char *path, const char *options) {
    return RUN("export %s -o %s %s", path, test_path("out.xml"), options);
}

static HcModel *exported(const char *path) {
    TestRun run = export(path, "");
    CHECK_THAT(run.status == HC_YES, "%s", run.err);
    return test_load(test_context(), test_path("out.xml"));
}

static const char *written(const char *name) {
    const char *text = test_read(test_path(name));
    REQUIRE(text);
    return text;
}

static const HcLocation *start_of(const HcModel *model) {
    REQUIRE(model->starts.count == 1);
    return hc_mode_location(model, model->starts.items[0].mode, 0);
}

TEST(spaceex_export_keeps_parameters_and_exact_numbers) {
    HcModel *model = exported("tests/conformance/exports/names.hype");
    const char *xml = written("out.xml");
    CHECK_CONTAINS(xml, "<map key=\"const\">3000000000</map>");
    CHECK_CONTAINS(written("out.cfg"), "gamma1_2 == 1/3");
    CHECK_CONTAINS(xml, "theta' == -gamma1_2*(theta^2)");
    CHECK_CONTAINS(xml, "loc_2' == 0");
    CHECK_CONTAINS(xml, "<!-- 'loc' is called loc_2 here -->");
    for (const char *at = xml; *at; at++)
        REQUIRE((unsigned char)*at < 0x80);
    HC_EACH (variable, model->variables)
        CHECK(!variable->constrained);
}

TEST(spaceex_export_turns_always_into_forbidden) {
    export("models/machine.hype", ""); /* the settings cannot name a mapped parameter */
    CHECK_CONTAINS(written("out.cfg"), "forbidden = \"W > 10\"");
    export("models/thermostat.hype", "");
    CHECK_CONTAINS(written("out.cfg"), "forbidden = \"17.5 > T | T > 22.5\"");
    export(model_with("event e when x >= 1; property p: always at(C) or y <= 3;", "e.0"), "");
    CHECK_CONTAINS(written("out.cfg"), "forbidden = \"loc(model) == n0 & y > 3\"");
}

TEST(spaceex_export_never_crosses_an_equality) {
    HcModel *model = exported(model_with("event e when x == 1;", "e.0"));
    CHECK_TEXT(hc_term_text(model->context, start_of(model)->invariant), "x <= 1");
    CHECK_INT(start_of(model)->edges.count, 1);
    CHECK_INT(model->components.items[0].locations.count, 2);
}

TEST(spaceex_export_splits_disjunctions_and_closes_strict_guards) {
    const char *path = model_with("event e when x > 1 or y >= 3;", "e.0");
    CHECK_CONTAINS(export(path, "").err, "warning: strict guards such as that of 'e' are closed");
    HcModel *model = exported(path);
    const HcLocation *start = start_of(model);
    CHECK_TEXT(hc_term_text(model->context, start->invariant), "x <= 1 and y <= 3");
    REQUIRE(start->edges.count == 2);
    CHECK_TEXT(hc_term_text(model->context, start->edges.items[0].jump.guard), "x >= 1");
    CHECK_TEXT(hc_term_text(model->context, start->edges.items[1].jump.guard), "y >= 3");
}

TEST(spaceex_export_passes_on_in_zero_time) {
    HcModel *model = exported("models/repressilator.hype");
    CHECK(start_of(model)->rates->op == HC_OP_FALSE && start_of(model)->invariant->op == HC_OP_TRUE);
    export("models/repressilator.hype", "--closed");
    CHECK(!strstr(written("out.xml"), "&lt; ") && !strstr(written("out.xml"), "&gt; "));
}

static bool holds_at(const HcModel *model, const HcTerm *predicate, const long *point) {
    HcMap values = {0};
    for (size_t i = 0; i < 3; i++)
        hc_map_put(&values, hc_variable_term(model, i)->id, hc_integer(model->context, point[i])->id);
    bool holds = hc_substitute(model->context, predicate, &values)->op == HC_OP_TRUE;
    hc_map_clear(&values);
    return holds;
}

static const char *random_predicate(uint64_t *seed, unsigned depth) {
    static const char *const sides[] = {"x", "y", "n", "x + y", "x - n"}, *const signs[] = {
                                                                              "<", "<=", "==", "!=", ">=", ">"};
    if (depth == 0) {
        const char *side = sides[test_random(seed, HC_COUNT(sides))], *sign = signs[test_random(seed, HC_COUNT(signs))];
        return test_format("%s %s %u", side, sign, test_random(seed, 3));
    }
    const char *left = random_predicate(seed, depth - 1), *right = random_predicate(seed, test_random(seed, depth));
    uint32_t shape = test_random(seed, 5);
    return test_format("%s(%s %s %s)", shape == 0 ? "not " : "", left, shape % 2 ? "or" : "and", right);
}

/* Each point starts in exactly one location, and time can pass there just when the guard is false. */
TEST(spaceex_export_regions_are_the_guard_and_its_complement) {
    uint64_t seed = 4;
    for (size_t round = 0; round < 20; round++) {
        HcModel *original =
            test_load(test_context(), model_with(test_format("event e when %s;", random_predicate(&seed, 2)), "e.0"));
        HC_EACH (variable, original->variables)
            variable->initial = (HcRange){0};
        REQUIRE(hc_export(original, NULL, test_path("out.xml")) == HC_YES);
        HcModel *model = test_load(test_context(), test_path("out.xml"));
        for (long code = 0; code < 125; code++) {
            const long point[] = {code % 5 - 1, code / 5 % 5 - 1, code / 25 - 1};
            size_t places = 0;
            bool urgent = false;
            HC_EACH (start, model->starts) {
                bool inside = holds_at(
                    model,
                    hc_binary(model->context, HC_OP_AND, start->constraint, hc_mode_invariant(model, start->mode)),
                    point);
                for (size_t i = 0; i < 3; i++) {
                    HcRange range = model->variables.items[i].initial;
                    inside &= (!range.low || mpq_cmp_si(range.low->value, point[i], 1) <= 0) &&
                              (!range.high || mpq_cmp_si(range.high->value, point[i], 1) >= 0);
                }
                places += inside;
                urgent |= inside && hc_mode_rates(model, start->mode)->op == HC_OP_FALSE;
            }
            REQUIRE(places == 1);
            REQUIRE(urgent == holds_at(original, original->events.items[original->events.count - 1].jump.guard, point));
        }
    }
}

TEST(spaceex_export_warns_where_it_allows_more) {
    static const char *const cases[][2] = {
        {"event e rate 2;", "SpaceEx has no rates"},
        {"event e when x >= 1 weight 2; event f when x >= 1;", "SpaceEx has no weights"},
        {"event e when 2 * x - y >= 1;", "a run that touches the guard of 'e' without crossing it"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        CHECK_CONTAINS(export(model_with(cases[i][0], i == 1 ? "e.0 + f.0" : "e.0"), "").err,
                       test_format("warning: %s", cases[i][1]));
        CHECK_CONTAINS(written("out.xml"), test_format("<!-- Approximation: %s", cases[i][1]));
    }
    CHECK_TEXT(export("models/train-gate.hype", "--strict").err, "");
}

TEST(spaceex_export_refuses_without_leaving_files) {
    const char *path = model_with("event e when abs(x) >= 1;", "e.0");
    TestRun run = RUN("export %s -o %s", path, test_path("refused.xml"));
    CHECK_CONTAINS(run.err, "error: SpaceEx has no 'abs'");
    CHECK(run.status == HC_ERROR && !test_read(test_path("refused.xml")) && !test_read(test_path("refused.cfg")));
    CHECK_CONTAINS(RUN("export models/ball.hype --format spaceex -o %s", test_path("m.cfg")).err,
                   "is where the settings go");
    CHECK_CONTAINS(export("models/repressilator.hype", "--max-modes 8").err, "more than 8 locations");
    CHECK_CONTAINS(RUN("export models/ball.hype --format spaceex").out, "The .cfg file:\nsystem = system\n");
}

static const char *asap_into(const char *invariant) {
    test_file("asap.cfg", "initially = x == 0 & loc() == a");
    return test_file(
        "asap.xml",
        test_format("<sspaceex><component id='system'><param name='x' type='real'/>"
                    "<location id='1' name='a'><flow>x' == 1</flow></location>"
                    "<location id='2' name='b'><flow>x' == 0</flow><invariant>%s</invariant></location>"
                    "<transition source='1' target='2' asap='true'><assignment>x := 2*x</assignment></transition>"
                    "</component></sspaceex>",
                    invariant));
}

TEST(spaceex_export_waits_until_an_urgent_edge_can_land) {
    HcModel *model = exported(asap_into("x >= 6"));
    CHECK_TEXT(hc_term_text(model->context, start_of(model)->invariant), "2*x <= 6");
    CHECK_CONTAINS(export(asap_into("x > 6"), "").err, "leads into a strict invariant");
}

/* x stops just above 1, so `low` never fires, and `high` does once y gets to 3. */
TEST(spaceex_export_remembers_a_variable_that_stops_past_a_strict_guard) {
    const char *path =
        test_file("stops.hype",
                  "var x = 0, y = 0, n = 0; type one = 1; influence i -> x, j -> y;"
                  "event stop when x > 1; event low when x <= 1 do n := -1; event high when x > 1 and y >= 3 do n := 1;"
                  "X = init:(i, 1, one).X + stop:(i, 0, one).X; Y = init:(j, 1, one).Y;"
                  "system (X || Y) <*> init.stop.(low.0 + high.0);");
    export(path, "");
    TestRun run = RUN("reach %s --horizon 5 --json", test_path("out.xml"));
    CHECK_NEAR(test_json_number(run.json, "bounds.n.0"), 0, 0);
    CHECK_NEAR(test_json_number(run.json, "bounds.n.1"), 1, 0);
    CHECK_NEAR(test_json_number(run.json, "bounds.y.1"), 5, 0);
}
