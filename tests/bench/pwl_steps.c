/* Prints the CPU seconds of one implicit run of a network, with h = 0.001 up to time 3 and every state kept. Such a
 * run is far shorter than starting a program, so it is repeated here. */
#include "internal/pwl_analysis.h"

#include <time.h>

enum { REPEATS = 2000 };

int main(int argc, char **argv) {
    static const char *const options[][2] = {
        {"method", "implicit"}, {"dt", "0.001"}, {"until", "3"}, {"step", "0.001"}};
    HcContext *context = hc_context_new();
    for (size_t i = 0; i < HC_COUNT(options); i++)
        hc_set_option(context, options[i][0], options[i][1]);
    const HcModel *model = argc == 2 ? hc_load(context, argv[1]) : NULL;
    const HcPwl *pwl = model ? hc_pwl_of(model) : NULL;
    HcPwlRequest request;
    bool good = pwl && hc_pwl_request_from_options(&request, pwl);
    request.keep = true;
    clock_t start = clock();
    for (int i = 0; good && i < REPEATS; i++) {
        HcPwlSimulation result;
        good = hc_pwl_simulate(&result, pwl, &request) == HC_YES;
        hc_pwl_simulation_clear(&result);
    }
    if (good)
        printf("%.9f\n", (double)(clock() - start) / CLOCKS_PER_SEC / REPEATS);
    else
        fprintf(stderr, "%susage: pwl_steps NETWORK.pwl\n", hc_messages(context));
    hc_context_free(context);
    return good ? HC_YES : HC_ERROR;
}
