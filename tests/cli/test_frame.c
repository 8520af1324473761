/* What every command does alike: usage, errors as JSON, and files that are whole or absent. */
#include "tests/support/test.h"

#include <signal.h>

TEST(bad_usage_is_exit_2_with_a_hint) {
    static const char *const cases[][2] = {
        {"bisimm a b", "did you mean 'bisim'?"},
        {"modes models/protein.hype --cuont", "did you mean '--count'?"},
        {"bisim models/protein.hype", "too few files"},
        {"check models/protein.hype models/protein.hype", "too many files"},
        {"bisim a.hype b.hype --equiv weak", "--equiv takes system|flow, not 'weak'"},
        {"modes models/protein.hype --max-modes 0", "a whole number, 1 or more"},
        {"modes models/protein.hype --timeout", "needs a value"},
        {"modes models/protein.hype --set kdd=1", "did you mean 'kd'?"},
        {"modes models/protein.hype --set kd", "NAME=VALUE"},
        {"check missing.hype", "cannot read missing.hype"},
        {"check models", "cannot read models"},
        {"check README.md", "the file ending picks the language"},
        {"export models/protein.hype", "give --format"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = RUN("%s", cases[i][0]);
        CHECK(run.status == HC_ERROR && !*run.out);
        CHECK_CONTAINS(run.err, cases[i][1]);
    }
}

TEST(errors_come_as_one_json_object) {
    TestRun run = RUN("--json check '%s'", test_file("a.hype", "var x = y;\nsystem 0;"));
    CHECK(run.status == HC_ERROR && json_is_false(test_json_at(run.json, "ok")));
    CHECK_TEXT(test_json_text(run.json, "diagnostics.0.severity"), "error");
    CHECK(test_json_number(run.json, "diagnostics.0.line") == 1 &&
          test_json_number(run.json, "diagnostics.0.column") == 9);
    CHECK_CONTAINS(test_json_text(RUN("nonsense --json").json, "error"), "unknown command");
}

TEST(flags_stand_anywhere) {
    const char *expected = RUN("modes models/protein.hype --json --set kd=0.5").out;
    CHECK_CONTAINS(expected, "-0.5*A + 1");
    CHECK_TEXT(RUN("--set=kd=1/2 --json modes -- models/protein.hype").out, expected);
    CHECK_CONTAINS(RUN("bisim --help").out, "--equiv");
    CHECK_TEXT(RUN("--version").out, "hypecheck " HC_VERSION "\n");
}

TEST(a_failed_run_leaves_the_old_file_and_nothing_else) {
    const char *path = test_file("out.json", "old");
    CHECK_INT(RUN("export models/repressilator.hype --max-modes 4 -o '%s'", path).status, HC_UNKNOWN);
    CHECK_INT(RUN("modes models/repressilator.hype --max-modes 4 -o '%s'", path).status, HC_UNKNOWN);
    TestRun full = test_shell("ulimit -f 1; \"$HYPECHECK\" modes models/repressilator.hype --json -o '%s'", path);
    CHECK_INT(full.status, HC_ERROR);
    CHECK_CONTAINS(full.err, "cannot write");
    CHECK_TEXT(test_read(path), "old");
    CHECK_TEXT(test_shell("ls -A '%s'", test_path("")).out, ".err\n.out\nout.json\n");
    CHECK_INT(RUN("modes models/protein.hype --count -o '%s'", path).status, HC_YES);
    CHECK_TEXT(test_read(path), "2 modes, 2 edges\n");
}

TEST(output_that_cannot_be_written_is_exit_2) {
    CHECK_INT(RUN("modes models/protein.hype > /dev/full").status, HC_ERROR);
    CHECK_INT(RUN("modes models/protein.hype -o '%s'", test_path("no/such/folder")).status, HC_ERROR);
    const char *model = test_file("a.hype", test_read("models/protein.hype"));
    CHECK_CONTAINS(RUN("modes '%s' -o '%s'", model, model).err, "would overwrite the input");
    CHECK_CONTAINS(RUN("simulate '%s' --plot '%s'", model, model).err, "--plot would overwrite the input");
}

TEST(progress_shows_on_a_terminal_only) {
    REQUIRE(test_shell("python3 tests/bench/ring.py 30 > '%s'", test_path("a.hype")).status == 0);
    const char *command = test_format("\"$HYPECHECK\" bisim '%s' '%s' --explicit --timeout 0.8", test_path("a.hype"),
                                      test_path("a.hype"));
    CHECK_CONTAINS(test_shell("python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' %s", command).out, "\033[K");
    CHECK_TEXT(test_shell("%s", command).err, "");
}

/* The program waits for its model on a pipe, so both signals find it running. */
static int status_after_two_interrupts(const char *pause) {
    const char *pipe = test_path(test_format("after-%s.hype", pause));
    return test_shell("mkfifo '%s'; \"$HYPECHECK\" check '%s' & exec 3>'%s'; cat models/protein.hype >&3; "
                      "kill -INT $!; sleep %s; kill -INT $!; exec 3>&-; wait $!",
                      pipe, pipe, pipe, pause)
        .status;
}

TEST(only_a_later_interrupt_kills) {
    int status = status_after_two_interrupts("0.01");
    CHECK(status == HC_YES || status == HC_UNKNOWN);
    CHECK_INT(status_after_two_interrupts("1"), 128 + SIGINT);
}
