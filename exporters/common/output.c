/* Output goes to a file without a name, so that no way of dying leaves anything behind, and is then renamed into
 * place. Where the file system has no such files, a named temporary one serves. */
#include "internal/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail(HcOutput *output) {
    hc_error(output->context, HC_NOWHERE, "cannot write %s: %s", output->path, strerror(errno));
    hc_output_discard(output);
    return false;
}

static int open_temporary(HcOutput *output) {
    HcArena *arena = &output->context->arena;
    char *resolved = realpath(output->path, NULL);
    output->target = hc_arena_format(arena, "%s", resolved ? resolved : output->path);
    free(resolved);
    const char *folder = dirname(hc_arena_format(arena, "%s", output->target));
    output->temporary = hc_arena_format(arena, "%s/.hypecheck-%ld-%lx.tmp", folder, (long)getpid(),
                                        (unsigned long)(uintptr_t)output->target);
    int descriptor = access("/proc/self/fd", X_OK) == 0 ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;
    if (descriptor < 0) {
        descriptor = open(output->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
        output->named = descriptor >= 0;
    }
    return descriptor;
}

bool hc_output_open(HcOutput *output, HcContext *context, const char *path) {
    *output = (HcOutput){.context = context, .path = path};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && access(path, W_OK) != 0)
        return fail(output);
    bool in_place = exists && (!S_ISREG(old.st_mode) || strncmp(path, "/dev/std", strlen("/dev/std")) == 0);
    int descriptor = in_place ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : open_temporary(output);
    if (descriptor < 0)
        return fail(output);
    if (exists && !in_place)
        fchmod(descriptor, old.st_mode & 0777);
    output->file = fdopen(descriptor, "wb");
    if (!output->file)
        hc_out_of_memory();
    return true;
}

static bool give_name(HcOutput *output) {
    const char *handle = hc_arena_format(&output->context->arena, "/proc/self/fd/%d", fileno(output->file));
    output->named = output->named || linkat(AT_FDCWD, handle, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
    return output->named;
}

bool hc_output_commit(HcOutput *output) {
    if (fflush(output->file) != 0 || ferror(output->file) || (output->target && !give_name(output)))
        return fail(output);
    int closed = fclose(output->file);
    output->file = NULL;
    if (closed != 0 || (output->target && rename(output->temporary, output->target) != 0))
        return fail(output);
    output->named = false;
    return true;
}

void hc_output_discard(HcOutput *output) {
    if (output->file)
        fclose(output->file);
    if (output->named)
        unlink(output->temporary);
    output->file = NULL;
    output->named = false;
}

bool hc_output_spares(const HcModel *model, const char *path) {
    HC_EACH (file, model->companions)
        if (hc_same_file(path, (*file)->path)) {
            hc_error(model->context, HC_NOWHERE, "the output would overwrite the input file %s", (*file)->path);
            return false;
        }
    return true;
}
