/* Contexts, scratch files and runs of the program, all of which last until the test ends. */
#include "test.h"

#include <ftw.h>
#include <math.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static HcContext *owner;
static char *scratch;

void test_begin(void) {
    owner = hc_context_new();
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void test_end(void) {
    if (scratch)
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    scratch = NULL;
    hc_context_free(owner);
}

static void release_context(void *context) {
    hc_context_free(context);
}

HcContext *test_context(void) {
    HcContext *context = hc_context_new();
    hc_context_defer(owner, release_context, context);
    return context;
}

const char *test_format(const char *format, ...) {
    HcText text = {0};
    va_list arguments;
    va_start(arguments, format);
    hc_text_vformat(&text, format, arguments);
    va_end(arguments);
    return hc_text_finish(&text, &owner->arena);
}

static HcModel *loaded(HcContext *context, HcModel *model) {
    if (!model)
        test_abandon(hc_messages(context), __FILE__, __LINE__);
    return model;
}

HcModel *test_model(HcContext *context, const char *name, const char *text) {
    return loaded(context, hc_load_text(context, name, text));
}

HcModel *test_load(HcContext *context, const char *path) {
    return loaded(context, hc_load(context, path));
}

const char *test_path(const char *name) {
    if (!scratch)
        scratch = mkdtemp(
            hc_arena_format(&owner->arena, "%s/hypecheck-test-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp"));
    REQUIRE(scratch);
    return test_format("%s/%s", scratch, name);
}

const char *test_file(const char *name, const char *text) {
    const char *path = test_path(name);
    FILE *file = fopen(path, "wb");
    REQUIRE(file);
    fputs(text, file);
    REQUIRE(fclose(file) == 0);
    return path;
}

const char *test_read(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    HcText text = {0};
    char chunk[4096];
    for (size_t count; (count = fread(chunk, 1, sizeof chunk, file)) > 0;)
        hc_text_add_bytes(&text, chunk, count);
    fclose(file);
    return hc_text_finish(&text, &owner->arena);
}

static void release_json(void *json) {
    json_decref(json);
}

TestRun test_shell(const char *format, ...) {
    const char *out = test_path(".out"), *err = test_path(".err");
    HcText command = {0};
    hc_text_format(&command, "exec </dev/null >'%s' 2>'%s'; ", out, err);
    va_list arguments;
    va_start(arguments, format);
    hc_text_vformat(&command, format, arguments);
    va_end(arguments);
    char *words[] = {"sh", "-c", hc_text_finish(&command, &owner->arena), NULL};
    pid_t child;
    int status = 0;
    REQUIRE(posix_spawnp(&child, "sh", NULL, NULL, words, environ) == 0 && waitpid(child, &status, 0) == child);
    TestRun run = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), test_read(out), test_read(err),
                   NULL};
    REQUIRE(run.out && run.err);
    /* A sanitizer's exit code would pass for a verdict. */
    CHECK_THAT(!strstr(run.err, "Sanitizer") && !strstr(run.err, "runtime error:"), "%s: %s", words[2], run.err);
    run.json = json_loads(run.out, 0, NULL);
    hc_context_defer(owner, release_json, run.json);
    return run;
}

json_t *test_json_at(json_t *root, const char *path) {
    while (root && *path) {
        size_t length = strcspn(path, ".");
        root = json_is_array(root) ? json_array_get(root, strtoul(path, NULL, 10))
                                   : json_object_get(root, test_format("%.*s", (int)length, path));
        path += length + (path[length] == '.');
    }
    return root;
}

const char *test_json_text(json_t *root, const char *path) {
    return json_string_value(test_json_at(root, path));
}

double test_json_number(json_t *root, const char *path) {
    json_t *value = test_json_at(root, path);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

uint32_t test_random(uint64_t *state, uint32_t bound) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return hc_tuples_hash(HC_KEY((uint32_t)(*state >> 32), (uint32_t)*state)) % bound;
}
