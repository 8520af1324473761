/* Runs the commands that the manual shows in `sh` blocks. A comment that begins "# exit N" gives the status, which
 * is otherwise 0. A `hype` block is saved under the name in its first line. */
#include "tests/support/test.h"

static void run_line(const char *page, const char *line) {
    const char *command = strstr(line, "hypecheck "), *remark = strstr(line, "# exit ");
    REQUIRE(command);
    TestRun run =
        test_shell("program=$(realpath \"$HYPECHECK\") && ln -sfn \"$PWD/models\" '%s' && cd '%s' && \"$program\" %s",
                   test_path("models"), test_path(""), command + strlen("hypecheck "));
    CHECK_THAT(run.status == (remark ? remark[strlen("# exit ")] - '0' : 0), "%s: `%s` gives %d\n%s%s", page, line,
               run.status, run.out, run.err);
}

static size_t follow(const char *page) {
    size_t commands = 0;
    REQUIRE(test_read(page));
    for (const char *fence = strstr(test_read(page), "\n```"); fence;) {
        const char *body = strchr(fence + 1, '\n') + 1, *end = strstr(body, "\n```");
        REQUIRE(end);
        const char *block = test_format("%.*s\n", (int)(end - body), body);
        if (strncmp(fence, "\n```hype\n// ", 12) == 0)
            test_file(test_format("%.*s", (int)strcspn(block + 3, "\n"), block + 3), block);
        for (; strncmp(fence, "\n```sh\n", 7) == 0 && *block; block = strchr(block, '\n') + 1, commands++)
            run_line(page, test_format("%.*s", (int)strcspn(block, "\n"), block));
        fence = strstr(end + 4, "\n```");
    }
    return commands;
}

TEST(the_readme_works_as_shown) {
    CHECK(follow("README.md") >= 5);
}

TEST(the_tutorial_works_as_shown) {
    CHECK(follow("docs/tutorial.md") >= 12);
}

TEST(links_in_the_manual_lead_somewhere) {
    TestRun run = test_shell(
        "for page in README.md docs/*.md; do grep -o '](\\([a-z/.-]*\\)[#)]' $page | tr -d '](#)' | "
        "while read -r link; do echo seen >&2; [ -e \"$(dirname $page)/$link\" ] || echo \"$page: $link\"; done; done");
    CHECK_CONTAINS(run.err, "seen");
    CHECK_TEXT(run.out, "");
}
