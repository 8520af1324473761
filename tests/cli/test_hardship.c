/* Input past the limits, and a machine that fails: each ends quickly, with a truthful exit code and no stray file. */
#include "tests/support/test.h"

/* AddressSanitizer reserves far more address space than any cap allows. */
#ifdef __SANITIZE_ADDRESS__
#define CAPS "ulimit -t 60"
#else
#define CAPS "ulimit -t 20; ulimit -v 1500000"
#endif

/* The file is the value of a Python expression, in which chain(f, n) joins f % (i + 1, i, i) for i below n. */
static const char *generate(const char *name, const char *expression) {
    const char *script = test_file(
        "make.py",
        test_format("chain = lambda f, n: ''.join(f %% (i + 1, i, i) for i in range(n))\nprint(%s)", expression));
    REQUIRE(test_shell("python3 '%s' > '%s'", script, test_path(name)).status == 0);
    return test_path(name);
}

TEST(input_past_a_limit_is_refused_under_a_cap_on_memory_and_time) {
    static const char *const cases[][3] = {
        {"a.hype", "'var x = ' + '(' * 10**6 + '1;'", "nested too deeply"},
        {"a.hype", "'param p0 = 3;' + chain('param p%d = p%d * p%d;', 99) + 'system 0;'", "too large"},
        {"a.hype", "'P0 = 0;' + chain('P%d = P%d || P%d;', 60) + 'system P60;'", "more than 200,000 components"},
        {"a.hype", "'event e; P0 = e.0;' + chain('P%d = P%d + P%d;', 60) + 'system init.P60;'", "expands to more than"},
        {"a.hype", "'event e; P(n) = e.P(n + 1); system init.P(0);'", "keeps growing"},
        {"a.sccp", "'var X = 0; P0 = [* -> X := X + 1]{1}.P0;' + chain('P%d = P%d || P%d;', 60) + 'system P60;'",
         "error:"},
        {"a.pwl", "\"var x = 0; x' = -x + \" + '-' * 10**6 + '1;'", "nested too deeply"},
        {"a.xml",
         "'<!DOCTYPE sspaceex [<!ENTITY e0 \"aaaaaaaa\">' + chain('<!ENTITY e%d \"&e%d;&e%d;\">', 60) + "
         "']><sspaceex>&e60;</sspaceex>'",
         "error:"},
        {"a.xml",
         "'<!DOCTYPE sbml [<!ENTITY e0 \"aaaaaaaa\">' + chain('<!ENTITY e%d \"&e%d;&e%d;\">', 60) + "
         "']><sbml>&e60;</sbml>'",
         "error:"},
        {"a.xml", "'<sbml>' + '<a>' * 10**6", "error:"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        TestRun run = test_shell(CAPS "; \"$HYPECHECK\" check '%s'", generate(cases[i][0], cases[i][1]));
        CHECK_THAT(run.status == HC_ERROR, "%s: exit %d", cases[i][1], run.status);
        CHECK_CONTAINS(run.err, cases[i][2]);
    }
    TestRun endless =
        test_shell(CAPS "; ln -s /dev/zero '%s'; \"$HYPECHECK\" check '%s'", test_path("z.hype"), test_path("z.hype"));
    CHECK_INT(endless.status, HC_ERROR);
    CHECK_CONTAINS(endless.err, "larger than the limit of 256 MiB");
}

static const char *large_ring(void) {
    REQUIRE(test_shell("mkdir '%s' && python3 tests/bench/ring.py 22 > '%s'", test_path("out"), test_path("a.hype"))
                .status == 0);
    return test_path("a.hype");
}

static void check_nothing_was_left(void) {
    CHECK_TEXT(test_shell("ls -A '%s'", test_path("out")).out, "");
}

#ifndef __SANITIZE_ADDRESS__
TEST(running_out_of_memory_is_exit_3) {
    TestRun run = test_shell("ulimit -v 400000; \"$HYPECHECK\" modes '%s' --json -o '%s'", large_ring(),
                             test_path("out/modes.json"));
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_TEXT(test_json_text(run.json, "error"), "out of memory");
    check_nothing_was_left();
}
#endif

TEST(an_interrupt_or_a_kill_leaves_no_file) {
    const char *ring = large_ring();
    /* The signal waits until the output is open, which is after the handler is in place. */
    const char *script =
        test_file("interrupt.py",
                  "import glob, os, subprocess, sys, time\n"
                  "child = subprocess.Popen(sys.argv[3:])\n"
                  "def opened():\n"
                  "    try: return any(sys.argv[2] in os.readlink(f) for f in glob.glob(f'/proc/{child.pid}/fd/*'))\n"
                  "    except OSError: return False\n"
                  "while child.poll() is None and not opened(): time.sleep(0.01)\n"
                  "child.send_signal(int(sys.argv[1]))\n"
                  "print(child.wait())\n");
    const char *command =
        test_format("'%s' \"$HYPECHECK\" export '%s' -o '%s'", test_path("out/"), ring, test_path("out/a.aut"));
    TestRun run = test_shell("python3 '%s' 2 %s", script, command);
    CHECK_TEXT(run.out, "3\n");
    CHECK_CONTAINS(run.err, "interrupted");
    CHECK_TEXT(test_shell("python3 '%s' 9 %s", script, command).out, "-9\n");
    check_nothing_was_left();
}

TEST(a_closed_pipe_ends_the_run_with_exit_2) {
    TestRun run = test_shell(
        "(\"$HYPECHECK\" simulate models/thermostat.hype --until 1e9 --step 0.1; echo \"exit $?\" >&2) | head -n 1");
    CHECK_TEXT(run.out, "time,T\n");
    CHECK_CONTAINS(run.err, "exit 2");
}
