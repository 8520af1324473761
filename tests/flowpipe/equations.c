#include "equations.h"

const char *test_equations(const char *declarations, const char *const *flows, size_t events) {
    const char *text = declarations, *system = "", *loops = "0";
    for (size_t i = 0; flows[i]; i++) {
        text = test_format("%s\ntype f%zu = %s; influence i%zu -> x%zu; P%zu = init:(i%zu, 1, f%zu).P%zu;", text, i,
                           flows[i], i, i, i, i, i, i);
        system = test_format("%sP%zu || ", system, i);
    }
    for (size_t i = 0; i < events; i++)
        loops = test_format("%s%se%zu.Con", i ? loops : "", i ? " + " : "", i);
    return test_format("%s\nCon = %s;\nsystem %sinit.Con;\n", text, loops, system);
}
