/* Which semantics a run of the program asks for. */
#include "internal/semantics.h"

const HcOptionSpec hc_options_semantics[] = {
    {"semantics", HC_OPTION_CHOICE, "ctmc|fluid|hybrid|pdmp|dynamic", "what sCCP actions and SBML reactions mean"},
    {"continuous", HC_OPTION_TEXT, "LABELS", "the actions that flow: loops (default), all, none, or a list"},
    {"window", HC_OPTION_TEXT, "D1,D2", "hybrid: fire at any clock value in [1 - D1, 1 + D2]"},
    {"threshold", HC_OPTION_POSITIVE, "N", "dynamic: the size at which a population flows (default 1000)"},
    {"hysteresis", HC_OPTION_POSITIVE, "H", "dynamic: switch at N + H and N - H (default N / 10)"},
    {"agent", HC_OPTION_TEXT, "NAME", "keep one agent, by name or number: its reduced transition system"},
    {0},
};

static const char *const names[] = {"ctmc", "fluid", "hybrid", "pdmp", "dynamic"};

HcSemantics hc_semantics_chosen(const HcContext *context, HcLanguage language) {
    for (size_t i = 0; i < HC_COUNT(names); i++)
        if (hc_option_is(context, "semantics", names[i]))
            return (HcSemantics)i;
    if (strcmp(context->purpose, "estimate") == 0 || strcmp(context->purpose, "lattice") == 0 ||
        hc_option_given(context, "runs") || hc_option_given(context, "agent"))
        return HC_CTMC;
    if (language == HC_SBML)
        return HC_FLUID;
    return strcmp(context->purpose, "simulate") == 0 ? HC_CTMC : HC_HYBRID;
}

const char *hc_semantics_name(HcSemantics semantics) {
    return names[semantics];
}
