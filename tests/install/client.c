/* A program written against the installed library. It fails unless the first two models are flow-bisimilar. */
#include <hypecheck.h>

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 4)
        return HC_ERROR;
    HcContext *context = hc_context_new();
    hc_set_option(context, "equiv", "flow");
    const HcModel *left = hc_load(context, argv[1]), *right = hc_load(context, argv[2]);
    char *json = NULL;
    HcStatus status = hc_bisim(left, right, &json);
    if (status == HC_YES)
        status = hc_export(left, NULL, argv[3]);
    puts(json ? json : hc_messages(context));
    free(json);
    hc_context_free(context);
    return status;
}
