/* What all tests share. Tests run from the top of the checkout; each file is a CUnit suite. */
#ifndef HC_TEST_H
#define HC_TEST_H

#include "internal/json.h"
#include "internal/load.h"

#include <CUnit/CUnit.h>

void test_register(const char *file, const char *name, void (*function)(void));

/* Defines a test and registers it. */
#define TEST(name)                                                   \
    static void name(void);                                          \
    __attribute__((constructor)) static void register_##name(void) { \
        test_register(__FILE__, #name, name);                        \
    }                                                                \
    static void name(void)

/* Each check is a CUnit assertion whose message shows the values. Each returns whether it held. */
bool test_check(bool holds, const char *file, int line, const char *format, ...) HC_PRINTF(4, 5);
bool test_check_text(const char *got, const char *expected, bool part, const char *file, int line);
bool test_check_int(long long got, long long expected, const char *what, const char *file, int line);
bool test_check_near(double got, double expected, double tolerance, const char *what, const char *file, int line);
_Noreturn void test_abandon(const char *what, const char *file, int line);

#define CHECK(condition) test_check(condition, __FILE__, __LINE__, "%s", #condition)
#define CHECK_THAT(condition, ...) test_check(condition, __FILE__, __LINE__, __VA_ARGS__)
#define CHECK_INT(got, expected) test_check_int(got, expected, #got, __FILE__, __LINE__)
#define CHECK_TEXT(got, expected) test_check_text(got, expected, false, __FILE__, __LINE__)
#define CHECK_CONTAINS(got, part) test_check_text(got, part, true, __FILE__, __LINE__)
/* Within `tolerance` times the larger of 1 and |expected|. */
#define CHECK_NEAR(got, expected, tolerance) test_check_near(got, expected, tolerance, #got, __FILE__, __LINE__)
/* Ends the test when it fails. */
#define REQUIRE(condition) ((condition) ? (void)CHECK(true) : test_abandon(#condition, __FILE__, __LINE__))

/* Everything below is released when the test ends. */

/* A context of the test's own; each call gives a new one. */
HcContext *test_context(void);
const char *test_format(const char *format, ...) HC_PRINTF(1, 2);
/* The ending of `name` picks the language. A model that does not load ends the test with the messages. */
HcModel *test_model(HcContext *context, const char *name, const char *text);
HcModel *test_load(HcContext *context, const char *path);

/* A path in a scratch folder, and a file written there. */
const char *test_path(const char *name);
const char *test_file(const char *name, const char *text);
/* NULL when the file is not there. */
const char *test_read(const char *path);

typedef struct {
    int status; /* above 127 after a signal */
    const char *out, *err;
    json_t *json; /* standard output, when it is JSON */
} TestRun;

/* Runs a shell command, in which $HYPECHECK is the program under test. */
TestRun test_shell(const char *format, ...) HC_PRINTF(1, 2);
#define RUN(...) test_shell("\"$HYPECHECK\" " __VA_ARGS__)
/* Follows a path such as "modes.0.flow.A"; NULL when it leads nowhere. */
json_t *test_json_at(json_t *root, const char *path);
const char *test_json_text(json_t *root, const char *path);
/* NaN unless it is a number. */
double test_json_number(json_t *root, const char *path);

/* A seeded generator: a number in [0, bound). */
uint32_t test_random(uint64_t *state, uint32_t bound);

void test_begin(void);
void test_end(void);

#endif
