/* Options for library users, who are not inside one command: the name may be that of any analysis. */
#include "internal/context.h"

HcStatus hc_set_option(HcContext *context, const char *name, const char *value) {
    /* Analyses may share a name and differ in what it takes, so a value is bad only if it suits none. */
    const HcOptionSpec *found = NULL;
    for (const HcOptionSpec *const *list = hc_option_lists; *list; list++) {
        const HcOptionSpec *spec = hc_option_find(*list, name);
        if (spec && (!found || hc_option_accepts(spec, value)))
            found = spec;
    }
    if (!found)
        hc_error(context, HC_NOWHERE, "unknown option '%s'", name);
    return found && hc_option_store(context, found, value) ? HC_YES : HC_ERROR;
}
