/* Every file in a folder of tests/errors/ must be refused. Each of its comments of the form
 * `expect: LINE:COLUMN: error: TEXT` gives the start of a message that must be among the diagnostics. */
#include "tests/support/test.h"

#include <glob.h>

static void check_refusal(const char *path) {
    static const char marker[] = "expect: ";
    HcContext *context = test_context();
    context->purpose = "check";
    CHECK_THAT(!hc_load(context, path), "%s loads", path);
    const char *expectation = strstr(test_read(path), marker);
    CHECK_THAT(expectation, "%s expects nothing", path);
    for (; expectation; expectation = strstr(expectation, marker)) {
        expectation += strlen(marker);
        size_t length = strcspn(expectation, "\n");
        length -= length > 4 && strncmp(expectation + length - 4, " -->", 4) == 0 ? 4 : 0;
        CHECK_CONTAINS(hc_messages(context), test_format("%s:%.*s", path, (int)length, expectation));
    }
}

TEST(bad_files_get_their_messages) {
    glob_t files;
    REQUIRE(glob("tests/errors/*/*", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        if (!hc_path_has_ending(files.gl_pathv[i], ".cfg")) /* it belongs to the model beside it */
            check_refusal(files.gl_pathv[i]);
    globfree(&files);
}
