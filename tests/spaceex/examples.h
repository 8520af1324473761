/* The examples that the exports are tested on. */
#ifndef HC_TEST_EXAMPLES_H
#define HC_TEST_EXAMPLES_H

#include "tests/support/test.h"

#include <glob.h>

/* Calls `check` on each file of models/ that some reader takes. */
static inline void for_each_example(void (*check)(const char *path)) {
    glob_t files;
    REQUIRE(glob("models/*.*", 0, NULL, &files) == 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        bool readable = false;
        for (const HcReader *const *reader = hc_readers; *reader; reader++)
            readable |= hc_path_has_ending(files.gl_pathv[i], (*reader)->ending);
        if (readable)
            check(files.gl_pathv[i]);
    }
    globfree(&files);
}

#endif
