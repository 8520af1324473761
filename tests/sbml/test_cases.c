/* Each file in tests/sbml/cases/ shows one feature. Its comments `at TIME: COLUMN = CLOSED FORM` say what a
 * simulation must give; the times are whole numbers. */
#include "tests/support/test.h"

#include "internal/decide.h"

#include <glob.h>

typedef struct {
    long time;
    const char *column, *value;
} Expectation;

typedef HC_VEC(Expectation) Expectations;

static Expectations read_expectations(HcContext *context, const char *text) {
    static const char marker[] = "<!-- at ";
    Expectations found = {0};
    for (const char *at = strstr(text, marker); at; at = strstr(at + 1, marker)) {
        const char *column = strstr(at, ": ") + 2, *value = strstr(column, " = ") + 3;
        HC_ARENA_PUSH(&context->arena, found,
                      {strtol(at + strlen(marker), NULL, 10), test_format("%.*s", (int)(value - 3 - column), column),
                       test_format("%.*s", (int)(strstr(value, " -->") - value), value)});
    }
    return found;
}

static double closed_form(HcContext *context, const char *text) {
    double low, high;
    const HcTerm *term = hc_read_expression(hc_model_new(context, NULL, HC_HYPE), "closed form", text);
    REQUIRE(term && hc_constant_bounds(term, &low, &high));
    return low;
}

static void check_case(const char *path) {
    HcContext *context = test_context();
    Expectations expectations = read_expectations(context, test_read(path));
    const char *columns = "";
    long until = 1;
    HC_EACH (expected, expectations) {
        if (!strstr(test_format("%s,", columns), test_format(",%s,", expected->column)))
            columns = test_format("%s,%s", columns, expected->column);
        until = HC_MAX(until, expected->time);
    }
    REQUIRE(expectations.count > 0);
    TestRun run = RUN("simulate %s --strict --json --until %ld --step 1 --select '%s'", path, until, columns + 1);
    if (!CHECK_THAT(run.status == 0, "%s: exit %d: %s", path, run.status, run.err))
        return;
    HC_EACH (expected, expectations) {
        json_t *got =
            json_array_get(json_object_get(test_json_at(run.json, "values"), expected->column), expected->time);
        CHECK(json_is_number(got));
        test_check_near(json_number_value(got), closed_form(context, expected->value), 1e-6,
                        test_format("%s: %s at %ld", path, expected->column, expected->time), __FILE__, __LINE__);
    }
}

TEST(each_feature_matches_its_closed_form) {
    glob_t files;
    REQUIRE(glob("tests/sbml/cases/*", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        check_case(files.gl_pathv[i]);
    globfree(&files);
}
