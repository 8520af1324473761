/* Runs the tests whose file or name contains one of the arguments, or all. TIMES=1 shows the slow ones. */
#include "test.h"

#include <CUnit/Basic.h>
#include <flint/flint.h>
#include <math.h>

typedef struct {
    const char *file, *name;
    void (*function)(void);
} Test;

static HC_VEC(Test) tests;
static double started;

void test_register(const char *file, const char *name, void (*function)(void)) {
    HC_PUSH(tests, {file, name, function});
}

bool test_check(bool holds, const char *file, int line, const char *format, ...) {
    char message[4096] = "";
    va_list arguments;
    va_start(arguments, format);
    if (!holds)
        vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    CU_assertImplementation(holds, line, message, file, "", CU_FALSE);
    return holds;
}

bool test_check_text(const char *got, const char *expected, bool part, const char *file, int line) {
    bool holds = got && expected && (part ? strstr(got, expected) != NULL : strcmp(got, expected) == 0);
    return test_check(holds, file, line, "expected %s\"%s\", got \"%s\"", part ? "to find " : "",
                      expected ? expected : "(null)", got ? got : "(null)");
}

bool test_check_int(long long got, long long expected, const char *what, const char *file, int line) {
    return test_check(got == expected, file, line, "%s is %lld, expected %lld", what, got, expected);
}

bool test_check_near(double got, double expected, double tolerance, const char *what, const char *file, int line) {
    return test_check(fabs(got - expected) <= tolerance * fmax(1, fabs(expected)), file, line,
                      "%s is %.15g, expected %.15g within %g", what, got, expected, tolerance);
}

_Noreturn void test_abandon(const char *what, const char *file, int line) {
    CU_assertImplementation(CU_FALSE, line, what, file, "", CU_TRUE);
    abort();
}

static void set_up(void) {
    started = hc_clock();
    test_begin();
}

static void tear_down(void) {
    test_end();
    if (getenv("TIMES") && hc_clock() - started > 0.2)
        printf("%6.2f s  %s\n", hc_clock() - started, CU_get_current_test()->pName);
}

static bool is_chosen(const Test *test, int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (strstr(test->file, argv[i]) || strstr(test->name, argv[i]))
            return true;
    return argc == 1;
}

int main(int argc, char **argv) {
    if (CU_initialize_registry() != CUE_SUCCESS)
        return 2;
    setenv("HYPECHECK", "build/hypecheck", false);
    HC_EACH (test, tests) {
        if (!is_chosen(test, argc, argv))
            continue;
        CU_pSuite suite = CU_get_suite(test->file);
        CU_add_test(suite ? suite : CU_add_suite_with_setup_and_teardown(test->file, NULL, NULL, set_up, tear_down),
                    test->name, test->function);
    }
    CU_basic_set_mode(CU_BRM_NORMAL);
    CU_basic_run_tests();
    bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_tests_run() > 0;
    CU_cleanup_registry();
    flint_cleanup();
    free(tests.items);
    return !passed;
}
