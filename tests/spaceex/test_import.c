/* The SpaceEx reader. Expected values follow from the format's rules. */
#include "tests/support/test.h"

#include "internal/decide.h"
#include "internal/network.h"

#define REAL(name) "<param name='" name "' type='real' local='false' dynamics='any'/>"
#define LOCAL(name) "<param name='" name "' type='real' local='true' dynamics='any'/>"
#define INPUT(name) "<param name='" name "' type='real' local='false' dynamics='any' controlled='false'/>"
#define CONST(name) "<param name='" name "' type='real' local='false' dynamics='const'/>"
#define LABEL(name) "<param name='" name "' type='label' local='false'/>"
#define MAP(key, value) "<map key='" key "'>" value "</map>"
#define BIND(component, as, maps) "<bind component='" component "' as='" as "'>" maps "</bind>"
#define COMPONENT(id, body) "<component id='" id "'>" body "</component>"
#define LOCATION(name, flow) "<location id='" name "' name='" name "'><flow><![CDATA[" flow "]]></flow></location>"
#define JUMP(source, target, body) "<transition source='" source "' target='" target "'>" body "</transition>"
#define ASSIGN(text) "<assignment><![CDATA[" text "]]></assignment>"

static const char *files(const char *components, const char *settings) {
    test_file("m.cfg", settings);
    return test_file("m.xml", test_format("<sspaceex>%s</sspaceex>", components));
}

static HcModel *import(const char *components, const char *settings) {
    return test_load(test_context(), files(components, settings));
}

static const HcVariable *variable(const HcModel *model, const char *name) {
    uint32_t index = hc_find_variable(model, hc_symbol(model->context, name));
    REQUIRE(index != HC_NONE);
    return &model->variables.items[index];
}

static const char *text(const HcModel *model, const HcTerm *term) {
    return term ? hc_term_text(model->context, hc_ground(model, term)) : "none";
}

static const char *range(const HcModel *model, HcRange ends) {
    return test_format("%s .. %s", text(model, ends.low), text(model, ends.high));
}

static const char *flow(const HcModel *model, const char *name) {
    return text(model,
                hc_mode_flow(model, model->starts.items[0].mode, variable(model, name) - model->variables.items));
}

TEST(spaceex_expressions_have_their_own_rules) {
    static const char *const cases[][2] = {
        {"2^3^2", "64"}, {"-x^2", "-x^2"}, {"-2^2", "4"},         {"0 -2^2", "-4"}, {".5 + 1.", "1.5"},
        {"1/3", "1/3"},  {"2^-1", "0.5"},  {"1e-3*x", "0.001*x"}, {"8/2/2", "2"},   {"1 - -x", "x + 1"}};
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        const char *component = test_format(COMPONENT("system", REAL("x") LOCATION("a", "x' == %s")), cases[i][0]);
        CHECK_TEXT(flow(import(component, "initially = x == 0"), "x"), cases[i][1]);
    }
}

TEST(spaceex_variables_get_their_kinds) {
    HcModel *model = import(COMPONENT("system", REAL("x") REAL("y") REAL("z") REAL("w") INPUT("u")
                                                    LOCATION("a", "x' == u + w & 1 <= y' <= 2 & z' == 1")
                                                        LOCATION("b", "2 == x' & y' == 0") LOCATION("c", "false")),
                            "initially = \"loc() == a\"");
    CHECK_TEXT(flow(model, "x"), "u + w");
    CHECK(!variable(model, "x")->constrained && variable(model, "u")->input && !variable(model, "u")->constrained);
    CHECK(variable(model, "y")->constrained && variable(model, "z")->constrained && variable(model, "w")->constrained);
    const HcLocation *locations = model->components.items[0].locations.items;
    CHECK_TEXT(text(model, locations[0].rates), "1 <= y' and y' <= 2 and z' == 1");
    CHECK_TEXT(text(model, locations[2].rates), "false");
}

TEST(spaceex_flows_of_two_components_conjoin_and_do_not_add) {
    const char *network = COMPONENT("part", REAL("t") CONST("r") LOCATION("a", "t' == %s"))
        COMPONENT("system", REAL("t") BIND("part", "p", MAP("t", "t") MAP("r", "1"))
                                BIND("part", "q", MAP("t", "t") MAP("r", "2")));
    CHECK_TEXT(flow(import(test_format(network, "1"), "initially = t == 0"), "t"), "1");
    HcModel *clash = import(test_format(network, "r"), "initially = t == 0");
    CHECK(variable(clash, "t")->constrained);
    CHECK_TEXT(text(clash, hc_mode_rates(clash, clash->starts.items[0].mode)), "t' == 1 and t' == 2");
}

static const char nested[] =
    COMPONENT("cell", LOCAL("x") CONST("k") LABEL("go") LOCATION("off", "x' == k") LOCATION("on", "x' == 0")
                          JUMP("off", "on", "<label>go</label>") JUMP("on", "off", ""))
        COMPONENT("deaf", LABEL("go") LOCATION("idle", ""))
            COMPONENT("pair", LABEL("go") BIND("cell", "a", MAP("k", "2") MAP("go", "go"))
                                  BIND("cell", "b", MAP("k", "-.5") MAP("go", "go")))
                COMPONENT("system", LABEL("go") BIND("pair", "top", MAP("go", "go"))) COMPONENT(
                    "blocked", LABEL("go") BIND("pair", "top", MAP("go", "go")) BIND("deaf", "d", MAP("go", "go")));

TEST(spaceex_networks_nest_and_synchronise) {
    const char *initially = "initially = \"top.a.x == 1 & b.x == 2 & loc(a) == off & loc(top.b) == off\"\n";
    HcModel *model = import(nested, initially);
    CHECK_TEXT(flow(model, "a_x"), "2");
    CHECK_TEXT(flow(model, "b_x"), "-0.5");
    CHECK_TEXT(range(model, variable(model, "b_x")->initial), "2 .. 2");
    TestRun run = RUN("modes %s --count --json", files(nested, initially));
    CHECK_CONTAINS(run.out, "\"mode_count\": 4");
    CHECK_CONTAINS(run.out, "\"edge_count\": 5");
    run = RUN("modes %s --count --json", files(nested, test_format("%ssystem = blocked", initially)));
    CHECK_CONTAINS(run.out, "\"mode_count\": 1");
    CHECK_CONTAINS(RUN("check %s", files(nested, "initially = x == 1")).err,
                   "m.cfg:1:13: error: 'x' fits more than one");
}

TEST(spaceex_locations_in_settings) {
    CHECK_INT(import(nested, "initially = true")->starts.count, 4);
    HcModel *model =
        import(nested, "initially = \"loc(a) != on & (loc(b) == on & a.x == 1 | loc(b) == off & 2 <= a.x <= 3)\"\n"
                       "forbidden = \"loc(a) == on & b.x > 1\" # never\ntime-horizon = 2.5\nzono.order = 3");
    REQUIRE(model->starts.count == 2 && model->properties.count == 1);
    CHECK_TEXT(range(model, variable(model, "a_x")->initial), "1 .. 3");
    CHECK_TEXT(text(model, model->starts.items[1].constraint), "a_x == 1");
    CHECK_TEXT(text(model, model->horizon), "2.5");
    const HcTerm *safe = model->properties.items[0].predicate;
    CHECK_INT(hc_equivalent(model->context, safe, hc_read_predicate(model, "test", "not (at(a(on)) and b_x > 1)")),
              HC_YES);
    CHECK_TEXT(text(model, hc_mode_predicate(model, (uint32_t[]){0, 1}, safe)), "true");
    CHECK_TEXT(text(model, hc_mode_predicate(model, (uint32_t[]){1, 0}, safe)), "not (b_x > 1)");
}

TEST(spaceex_initial_bounds_become_ranges) {
    const char *component = COMPONENT("system", REAL("x") REAL("y") CONST("drift") CONST("most") CONST("unused")
                                                    LOCATION("a", "x' == drift & y' == 0 & most' == 0"));
    const char *settings = "initially = \"-most <= drift <= most & most == 2 &\r\n 2*x <= 1 & x > 0 & y <= x\"\r\n";
    HcModel *model = import(component, settings);
    REQUIRE(model->parameters.count == 2);
    CHECK_TEXT(range(model, model->parameters.items[1].value), "-2 .. 2");
    CHECK_TEXT(range(model, variable(model, "x")->initial), "0 .. 0.5");
    CHECK_TEXT(range(model, variable(model, "y")->initial), "none .. none");
    CHECK_TEXT(text(model, model->starts.items[0].constraint), "x > 0 and y <= x");
    TestRun run = RUN("check %s --set most=3 --set x=7", files(component, settings));
    CHECK_CONTAINS(run.out, "x = 7");
    CHECK_CONTAINS(run.out, "drift = [-3, 3]");
}

TEST(spaceex_assignments_become_resets_or_relations) {
    HcModel *model = import(
        COMPONENT("system",
                  REAL("x") REAL("y") LOCATION("a", "x' == 1 & y' == 1") JUMP("a", "a", ASSIGN("x := y & y = 2")) JUMP(
                      "a", "a", ASSIGN("0 <= x' <= x & y' == y")) "<transition source='a' target='a' asap='true'/>"),
        "initially = x == 0");
    const HcEdge *edges = model->components.items[0].locations.items[0].edges.items;
    REQUIRE(edges[0].jump.resets.count == 2);
    CHECK_TEXT(text(model, edges[0].jump.resets.items[0].term), "y");
    CHECK_TEXT(text(model, edges[1].jump.relation), "0 <= x' and x' <= x");
    CHECK_INT(edges[1].jump.resets.count, 0);
    CHECK(model->events.items[0].kind == HC_ANYTIME && !edges[1].urgent && edges[2].urgent);
}

TEST(spaceex_only_a_name_alone_on_the_left_is_assigned) {
    HcModel *model = import(COMPONENT("system", REAL("x") REAL("y") LOCATION("a", "x' == 1 & y' == 1")
                                                    JUMP("a", "a", ASSIGN("x' + y = 3"))),
                            "initially = x == 0");
    CHECK_TEXT(text(model, model->components.items[0].locations.items[0].edges.items[0].jump.relation), "x' + y == 3");
}

TEST(spaceex_any_assignment_past_a_controller_draws_a_warning) {
    const char *network = COMPONENT("owner", REAL("x") LOCATION("a", "x' == 1"))
        COMPONENT("other", INPUT("x") LOCATION("a", "") JUMP("a", "a", ASSIGN("%s")))
            COMPONENT("system", REAL("x") BIND("owner", "p", MAP("x", "x")) BIND("other", "q", MAP("x", "x")));
    static const char *const assignments[] = {"x := 0", "0 <= x' <= 1"};
    for (size_t i = 0; i < HC_COUNT(assignments); i++)
        CHECK_CONTAINS(RUN("check %s", files(test_format(network, assignments[i]), "initially = x == 0")).err,
                       "this changes 'x', which 'p' controls");
}

TEST(spaceex_no_break_spaces_are_spaces_and_comments_hold_no_settings) {
    HcModel *model = import(COMPONENT("system", REAL("x") LOCATION("a", "x'\u00a0==\u00a02")),
                            "initially = x == 0\nforbidden\u00a0= x\u00a0> 1\nscenario = supp # forbidden = x > 2");
    CHECK_TEXT(flow(model, "x"), "2");
    CHECK_INT(model->properties.count, 1);
}

TEST(spaceex_export_keeps_the_settings_of_its_input) {
    const char *path = files(COMPONENT("system", REAL("x") LOCATION("a", "x' == 1")), "initially = x == 0");
    TestRun run = RUN("export %s --format spaceex -o %s", path, test_path("m.flat"));
    CHECK_INT(run.status, HC_ERROR);
    CHECK_CONTAINS(run.err, "would overwrite the input file");
    CHECK_TEXT(test_read(test_path("m.cfg")), "initially = x == 0");
}

TEST(no_output_replaces_the_settings) {
    const char *path = files(COMPONENT("system", REAL("x") LOCATION("a", "x' == 1")), "initially = x == 0");
    const char *commands[] = {"modes %s -o %s", "report %s -o %s", "export %s --format json -o %s",
                              "simulate %s --plot %s"};
    for (size_t i = 0; i < HC_COUNT(commands); i++) {
        TestRun run = RUN("%s", test_format(commands[i], path, test_path("m.cfg")));
        CHECK_INT(run.status, HC_ERROR);
        CHECK_TEXT(test_read(test_path("m.cfg")), "initially = x == 0");
    }
}

static const char *listing(const char *map, const char *flow, const char *assignment, const char *settings) {
    const char *components =
        test_format(COMPONENT("part", REAL("x") CONST("k") LOCATION("a", "%s") JUMP("a", "a", ASSIGN("%s")))
                        COMPONENT("system", REAL("x") BIND("part", "p", MAP("x", "x") MAP("k", "%s"))),
                    flow, assignment, map);
    TestRun run = RUN("export %s --format spaceex", files(components, settings));
    CHECK_INT(run.status, HC_YES);
    return run.out;
}

TEST(spaceex_reads_pasted_symbols_as_their_plain_spellings) {
    const char *plain = listing("-3", "x' == k*x - 1e-3/2 + -2^2 -.5", "x := -x * 2",
                                "initially = 0 <= x && x <= 1\nforbidden = !(x >= 2) || x != 7");
    CHECK_CONTAINS(plain, "3.4995");
    CHECK_CONTAINS(plain, "forbidden");
    CHECK_TEXT(listing("−3", "x’ == k·x – 1e−3÷2 + −2^2 −.5", "x ≔ −x × 2",
                       "initially = 0 ≤ x ∧ x⩽1\nforbidden\u2009= ¬(x ≥ 2) ∨ x ≠ 7"),
               plain);
}

TEST(spaceex_settings_may_end_in_capitals) {
    test_file("DOS.CFG", "initially = x == 7");
    const char *path =
        test_file("DOS.XML", "<sspaceex>" COMPONENT("system", REAL("x") LOCATION("a", "x' == 1")) "</sspaceex>");
    CHECK_CONTAINS(RUN("check %s", path).out, "x = 7");
}

TEST(a_report_has_the_hash_of_the_settings) {
    const char *path = files(COMPONENT("system", REAL("x") LOCATION("a", "x' == 1")), "initially = x == 0");
    CHECK_INT(RUN("report %s -o %s", path, test_path("m.md")).status, HC_YES);
    CHECK_CONTAINS(test_read(test_path("m.md")),
                   test_format("%.64s", test_shell("sha256sum '%s'", test_path("m.cfg")).out));
}

TEST(spaceex_jumps_release_what_nobody_controls) {
    HcModel *model =
        import(COMPONENT("system", INPUT("u") LOCATION("a", "u' == 0") JUMP("a", "a", "")), "initially = u == 0");
    const HcTerm *relation = model->components.items[0].locations.items[0].edges.items[0].jump.relation;
    CHECK(relation->has & HC_HAS_PRIMED);
    CHECK_INT(hc_equivalent(model->context, relation, hc_truth(model->context, true)), HC_YES);
}

TEST(spaceex_bad_settings_name_their_line) {
    static const char *const cases[][2] = {
        {"\nsystem = other\ninitially = true", "m.cfg:2:10: error: there is no component 'other'"},
        {"forbidden = x > 1", "m.cfg:1:1: error: the settings give no 'initially'"},
        {"initially = \"x == 0", "m.cfg:1:13: error: this \" is never closed"},
        {"initially = x >= 0\n  & x <= 1", "m.cfg:2:3: error: expected 'key = value'"},
        {"initially = \"x >= 0 &\n y <= 1\"", "m.cfg:2:2: error: unknown variable 'y'"},
        {"initially = x >= 2 & x <= 1", "error: 'initially' leaves no value for 'x'"},
        {"initially = loc() == b", "m.cfg:1:22: error: unknown location 'b'"},
        {"initially = x + 1", "m.cfg:1:13: error: expected a condition"},
        {"initially = x == 1/0", "error: division by zero"},
        {"initially = true\ninitially = true", "m.cfg:2:1: error: 'initially' is set twice"},
        {"initially = true\nforbiden = x > 1", "m.cfg:2:1: error: the key 'forbiden' is passed over; did you mean"},
        {"initially = true\nforbidden-states = x > 1", "is passed over; did you mean 'forbidden'"},
        {"initially = true\noutput-variables = \"x\nforbidden = \"x > 1\"", "m.cfg:3:1: error: 'forbidden' is part of"},
        {"initially = true\nscenario = supp; forbidden = x > 1", "m.cfg:2:18: error: 'forbidden' is part of"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run =
            RUN("check --strict %s", files(COMPONENT("system", REAL("x") LOCATION("a", "x' == 1")), cases[i][0]));
        CHECK_INT(run.status, HC_ERROR);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
}

TEST(spaceex_settings_come_from_beside_the_model_or_from_config) {
    const char *path = test_file(
        "lone.xml",
        "<!DOCTYPE sspaceex [<!ENTITY rate '2*3'>]><sspaceex>" COMPONENT(
            "system", REAL("x") "<location id='1' name='a'><flow>x' == &rate;</flow></location>") "</sspaceex>");
    CHECK_CONTAINS(RUN("check %s", path).err, "lone.cfg, which is not there");
    CHECK_CONTAINS(RUN("modes %s --config %s", path, test_file("other.cfg", "initially = x == 4")).out, "x' = 6");
}

TEST(spaceex_entity_expansion_is_bounded) {
    HcText text = {0};
    hc_text_format(&text, "<!DOCTYPE sspaceex [<!ENTITY wide '%0100000d'>]><sspaceex>", 0);
    for (size_t i = 0; i < 100; i++)
        hc_text_add(&text, "&wide;");
    hc_text_add(&text, "</sspaceex>");
    CHECK_CONTAINS(RUN("check %s", test_file("wide.xml", text.items)).err, "past the limit");
    free(text.items);
}
