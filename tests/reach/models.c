#include "models.h"

enum { LOCATIONS = 3, EVENTS = 4 };

#define PICK(state, ...) \
    (const char *const[]){__VA_ARGS__}[test_random(state, HC_COUNT(((const char *const[]){__VA_ARGS__})))]

const char *reach_clocks(const char *declarations, const char *x_speed, const char *y_speed) {
    const char *second = strstr(declarations, "event b") ? " + b.Con" : "";
    const char *third = strstr(declarations, "event c") ? " + c.Con" : "";
    return test_file("clocks.hype",
                     test_format("%s\ntype const = 1; influence i -> x, j -> y;\n"
                                 "X = init:(i, %s, const).X; Y = init:(j, %s, const).Y; Con = a.Con%s%s;\n"
                                 "system (X || Y) <*> init.Con;\n",
                                 declarations, x_speed, y_speed, second, third));
}

const char *reach_spaceex(const char *body, const char *initially) {
    test_file("model.cfg", test_format("system = \"m\"\ninitially = \"%s\"\n", initially));
    return test_file(
        "model.xml",
        test_format("<sspaceex xmlns=\"http://www-verimag.imag.fr/xml-namespaces/sspaceex\" version=\"0.2\">"
                    "<component id=\"m\">\n"
                    "<param name=\"x\" type=\"real\" local=\"false\" d1=\"1\" d2=\"1\" dynamics=\"any\"/>\n"
                    "<param name=\"y\" type=\"real\" local=\"false\" d1=\"1\" d2=\"1\" dynamics=\"any\"/>\n"
                    "%s</component></sspaceex>\n",
                    body));
}

void reach_check_bound(TestRun run, const char *variable, const char *low, const char *high) {
    CHECK_TEXT(FIELD(run, test_format("exact_bounds.%s.low", variable)), low);
    CHECK_TEXT(FIELD(run, test_format("exact_bounds.%s.high", variable)), high);
}

const char *reach_event_occurs(TestRun run, const char *name) {
    for (size_t i = 0; i < json_array_size(test_json_at(run.json, "events")); i++)
        if (strcmp(FIELD(run, test_format("events.%zu.name", i)), name) == 0)
            return FIELD(run, test_format("events.%zu.occurs", i));
    return "missing";
}

static const char *comparison(uint64_t *state, bool strict) {
    const char *left = PICK(state, "x", "y", "x", "y", "x + y", "x - y", "2*x - y");
    const char *op = strict && test_random(state, 2) ? PICK(state, "<", ">", ">") : PICK(state, "<=", ">=", ">=", "==");
    return test_format("%s %s %d", left, op, (int)test_random(state, 7) - 1);
}

const char *reach_random_condition(uint64_t *state, bool strict) {
    const char *first = comparison(state, strict);
    if (test_random(state, 2))
        return first;
    const char *junction = PICK(state, "&&", "&&", "||");
    return test_format("(%s %s %s)", first, junction, comparison(state, strict));
}

static const char *hype_event(uint64_t *state, size_t index) {
    const char *kind = PICK(state, "", "", "", "anytime", "anytime", "rate 1", "rate min(abs(x), 1) * min(abs(y), 2)");
    const char *guard = reach_random_condition(state, *kind || test_random(state, 3) == 0);
    const char *resets = PICK(state, "", "do x := 0", "do y := 0", "do x := 0, y := 1", "do x := x - 2",
                              "do x := y, y := x", "do y := (x + y) / 2", "do x := min(x, 1), y := 0");
    return test_format("event e%zu %s when %s %s;\n", index, kind, guard, resets);
}

static const char *hype_model(uint64_t *state) {
    const char *text = test_format("var x = %s;", PICK(state, "0", "1", "[0, 1]"));
    text =
        test_format("%s var y = %s;\ntype const = 1; influence X0 -> x, Y0 -> y;\n", text, PICK(state, "0", "[0, 2]"));
    for (size_t i = 0; i < EVENTS; i++)
        text = test_format("%s%s", text, hype_event(state, i));
    for (const char *name = "XY"; *name; name++) {
        text = test_format("%s%c = init:(%c0, %s, const).%c", text, *name, *name, PICK(state, "1", "2", "1/2"), *name);
        for (size_t i = *name == 'Y'; i < EVENTS; i += 2)
            text =
                test_format("%s + e%zu:(%c0, %s, const).%c", text, i, *name, PICK(state, "1", "0", "-1", "2"), *name);
        text = test_format("%s;\n", text);
    }
    for (size_t i = 0; i < LOCATIONS; i++) {
        size_t other = i ? (i + 1 + test_random(state, EVENTS - 1)) % EVENTS : EVENTS - 1;
        text = test_format("%sL%zu = e%zu.L%zu + e%zu.L%u;\n", text, i, i, (i + 1) % LOCATIONS, other,
                           test_random(state, LOCATIONS));
    }
    return test_file("random.hype", test_format("%ssystem (X || Y) <*> init.L0;\n", text));
}

static const char *spaceex_location(uint64_t *state, size_t index) {
    const char *x_rate = PICK(state, "x' == 1", "1 <= x' <= 2", "-1 <= x' <= 1", "0 < x' < 1", "x' >= 1", "x' == -1");
    const char *y_rate = PICK(state, "y' == 1", "y' == 0", "y' == -x'", "0 <= y' <= 1", "y' == 1");
    const char *invariant = PICK(state, "true", "x <= 4", "x < 3 & y <= 5", "x + y <= 6 & x >= -2", "x <= 2 | y >= 1");
    const char *flow = test_random(state, 12) ? test_format("%s & %s", x_rate, y_rate) : "false";
    return test_format("<location id=\"%zu\" name=\"L%zu\"><invariant><![CDATA[%s]]></invariant>"
                       "<flow><![CDATA[%s]]></flow></location>\n",
                       index, index, invariant, flow);
}

static const char *spaceex_transition(uint64_t *state, size_t index) {
    bool urgent = test_random(state, 4) == 0;
    const char *guard = reach_random_condition(state, !urgent || test_random(state, 3) == 0);
    const char *assignment =
        PICK(state, "x := 0", "y := 0", "x := 0 & y := 0", "0 <= x' < 1", "x - 1 <= y' <= x", "x := x");
    return test_format("<transition source=\"%zu\" target=\"%zu\"%s><guard><![CDATA[%s]]></guard>"
                       "<assignment><![CDATA[%s]]></assignment></transition>\n",
                       index % LOCATIONS, (index < LOCATIONS ? index + 1 : test_random(state, LOCATIONS)) % LOCATIONS,
                       urgent ? " asap=\"true\"" : "", guard, assignment);
}

static const char *spaceex_model(uint64_t *state) {
    const char *body = "";
    for (size_t i = 0; i < LOCATIONS; i++)
        body = test_format("%s%s", body, spaceex_location(state, i));
    for (size_t i = 0; i < EVENTS + 1; i++)
        body = test_format("%s%s", body, spaceex_transition(state, i));
    return reach_spaceex(body, PICK(state, "loc() == L0 & x == 0 & y == 0", "loc() == L0 & 0 <= x < 1 & y == x"));
}

const char *reach_random_model(uint64_t seed) {
    uint64_t state = seed;
    return seed % 2 ? spaceex_model(&state) : hype_model(&state);
}

const char *reach_random_driven_model(uint64_t seed) {
    uint64_t state = seed;
    const char *body = "<param name='u' type='real' dynamics='any' controlled='false'/>";
    for (size_t i = 0; i < LOCATIONS; i++) {
        const char *range = PICK(&state, "0 <= u <= 2", "0 < u < 2", "u == 2*x", "x <= u <= x + 1",
                                 "(x <= 1 & u == 0) | (x > 1 & u == 1)", "(y < 1 & u == 0) | (y >= 1 & u >= 1)");
        const char *guard = PICK(&state, "u > 1", "u + x > 2", "u >= 1", "u == x & x > 1", "u < y");
        body = test_format("%s<location id='%zu' name='L%zu'><invariant><![CDATA[%s]]></invariant>"
                           "<flow>x' == 1 &amp; y' == %zu</flow></location><transition source='%zu' target='%zu' "
                           "asap='true'><guard><![CDATA[%s]]></guard><assignment>y := u</assignment></transition>",
                           body, i, i, range, 1 - i % 2, i, (i + 1) % LOCATIONS, guard);
        body = test_format("%s%s", body, spaceex_transition(&state, i));
    }
    return reach_spaceex(body, "loc() == L0 & x == 0 & y == 0");
}
