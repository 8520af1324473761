/* Files that appear whole or not at all. */
#ifndef HC_OUTPUT_H
#define HC_OUTPUT_H

#include "internal/model.h"

#include <stdio.h>

/* To write to a stream that is already open, fill in `context` and `file` and leave the rest zero. */
typedef struct {
    HcContext *context;
    FILE *file;
    const char *path;
    const char *target; /* the regular file to replace, past any symbolic link; NULL for a device or a pipe */
    char *temporary;
    bool named; /* `temporary` exists on disk */
} HcOutput;

/* Both report what goes wrong. Commit and discard close the file. */
bool hc_output_open(HcOutput *output, HcContext *context, const char *path);
bool hc_output_commit(HcOutput *output);
void hc_output_discard(HcOutput *output);
/* False, after an error, when the path leads to one of the model's companions. */
bool hc_output_spares(const HcModel *model, const char *path);

#endif
