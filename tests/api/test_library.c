/* The public header gives what the commands give. */
#include "tests/support/test.h"

#include <pthread.h>

TEST(each_analysis_returns_the_object_of_its_command) {
    static const struct {
        HcStatus (*analyse)(const HcModel *, char **);
        const char *command, *path;
    } cases[] = {
        {hc_wellbehaved, "wellbehaved", "models/endless-loop.hype"},
        {hc_reachability, "reach", "models/train-gate.hype"},
        {hc_equilibria, "equilibria", "models/two-genes.pwl"},
        {hc_simulate, "simulate", "models/thermostat.hype"},
        {hc_simulate, "simulate", "models/two-genes.pwl"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        char *text = NULL;
        TestRun run = RUN("%s %s --json", cases[i].command, cases[i].path);
        CHECK_INT(cases[i].analyse(test_load(test_context(), cases[i].path), &text), run.status);
        json_t *answer = json_loads(text, 0, NULL);
        json_object_update_missing(answer, run.json);
        CHECK_THAT(json_equal(answer, run.json) && strlen(text) > strlen(run.out) / 2, "%s differs", cases[i].command);
        json_decref(answer);
        free(text);
        CHECK(cases[i].analyse(NULL, &text) == HC_ERROR && !text);
    }
}

TEST(misuse_is_an_error_with_a_message) {
    HcContext *context = test_context();
    CHECK_INT(hc_set_option(context, "no-such-option", NULL), HC_ERROR);
    CHECK_INT(hc_set_option(context, "until", "soon"), HC_ERROR);
    CHECK_INT(hc_bisim(test_load(context, "models/ball.hype"), test_load(test_context(), "models/ball.hype"), NULL),
              HC_ERROR);
    CHECK_CONTAINS(hc_messages(context), "unknown option 'no-such-option'");
    CHECK_CONTAINS(hc_messages(context), "into one context");
}

static void *compare_proteins(void *status) {
    HcContext *context = hc_context_new();
    hc_set_option(context, "equiv", "flow");
    *(HcStatus *)status =
        hc_bisim(hc_load(context, "models/protein.hype"), hc_load(context, "models/protein-leaky.hype"), NULL);
    hc_context_free(context);
    return NULL;
}

TEST(contexts_work_side_by_side_in_threads) {
    pthread_t threads[4];
    HcStatus statuses[HC_COUNT(threads)] = {0};
    for (size_t i = 0; i < HC_COUNT(threads); i++)
        REQUIRE(pthread_create(&threads[i], NULL, compare_proteins, &statuses[i]) == 0);
    for (size_t i = 0; i < HC_COUNT(threads); i++)
        CHECK(pthread_join(threads[i], NULL) == 0 && statuses[i] == HC_NO);
}
