/* The libFuzzer target for every reader. FUZZ_ENDING picks the language; a model that loads is summarised too.
 * For SpaceEx, the part of the input after a form feed is the .cfg file. */
#include "internal/load.h"
#include "internal/lts.h"
#include "internal/summary.h"

#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A file that lives in memory, for the readers that open their own. The caller closes it. */
static int memory_file(HcContext *context, const uint8_t *data, size_t size, const char **path) {
    int file = memfd_create("input", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    *path = hc_arena_format(&context->arena, "/proc/self/fd/%d", file);
    return file;
}

static void read_transition_system(HcContext *context, const uint8_t *data, size_t size) {
    const char *path;
    int file = memory_file(context, data, size, &path);
    HcLts lts = {0};
    HcPartition partition = {0};
    if (hc_read_aldebaran(context, path, &lts))
        hc_refine(context, &lts, HC_REFINE_FULLY, &partition);
    hc_partition_clear(&partition);
    hc_lts_clear(&lts);
    close(file);
}

static void read_model(HcContext *context, const char *ending, const uint8_t *data, size_t size) {
    const uint8_t *divider = strcmp(ending, "xml") == 0 ? memchr(data, '\f', size) : NULL;
    const char *settings = NULL;
    int file = divider ? memory_file(context, divider + 1, data + size - divider - 1, &settings) : -1;
    if (settings)
        hc_set_option(context, "config", settings);
    const char *path = hc_arena_format(&context->arena, "input.%s", ending);
    const HcModel *model = hc_load_source(
        context, hc_source_from_bytes(context, path, (const char *)data, divider ? (size_t)(divider - data) : size));
    if (model)
        json_decref(hc_summary_json(model));
    else if (context->error_count == 0)
        abort(); /* a refusal must say why */
    if (settings)
        close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *ending = getenv("FUZZ_ENDING");
    HcContext *context = hc_context_new();
    if (ending && strcmp(ending, "aut") == 0)
        read_transition_system(context, data, size);
    else
        read_model(context, ending ? ending : "hype", data, size);
    hc_messages(context);
    hc_context_free(context);
    return 0;
}
