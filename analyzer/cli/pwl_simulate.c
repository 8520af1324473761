/* hypecheck simulate, for piecewise-linear networks */
#include "simulate.h"

#include "internal/pwl_analysis.h"

/* Also for another language with one of our options, which would else be ignored. */
static bool claims(const HcInvocation *invocation) {
    bool ours = hc_pwl_of(invocation->models[0]) != NULL;
    for (const HcOptionSpec *spec = hc_options_pwl; spec->name; spec++)
        ours |= hc_option_given(invocation->context, spec->name);
    return ours;
}

static bool has_foreign_option(HcContext *context) {
    const HcOptionSpec *const lists[] = {hc_options_pwl, hc_options_series, hc_options_common, hc_cli_options};
    HC_EACH (option, context->options) {
        size_t i = 0;
        while (i < HC_COUNT(lists) && !hc_option_find(lists[i], option->name))
            i++;
        if (i == HC_COUNT(lists)) {
            hc_error(context, HC_NOWHERE, "--%s does not apply to a .pwl network", option->name);
            return true;
        }
    }
    return false;
}

/* The columns of a phase portrait: those of --phase, which is known to be good, or else two genes. */
static bool find_axes(const HcPwl *pwl, const HcColumns *columns, size_t *axes) {
    const char *pair = hc_option_text(pwl->context, "phase", NULL);
    for (size_t x = 0; pair && x < columns->count; x++) {
        const char *rest = pair + strspn(pair, " ");
        size_t length = strlen(columns->names[x]);
        if (strncmp(rest, columns->names[x], length) != 0 || rest[length] != ',')
            continue;
        axes[0] = x;
        for (size_t y = 0; y < columns->count; y++)
            axes[1] = strcmp(rest + length + 1 + strspn(rest + length + 1, " "), columns->names[y]) ? axes[1] : y;
    }
    return pair || (pwl->gene_count == 2 && !hc_option_given(pwl->context, "select"));
}

static bool write_plot(const HcInvocation *invocation, const HcPwlRequest *request, const HcPwlSimulation *result) {
    const HcPwl *pwl = result->pwl;
    HcOutput output;
    if (!hc_output_open(&output, pwl->context, hc_option_text(pwl->context, "plot", NULL)))
        return false;
    const char *slash = strrchr(invocation->files[0], '/');
    HcPlot plot = {.title = slash ? slash + 1 : invocation->files[0]};
    size_t axes[2] = {0, 1};
    if (find_axes(pwl, &request->columns, axes)) {
        HcPwlPortrait portrait = pwl->gene_count == 2 ? hc_pwl_portrait(pwl, request) : (HcPwlPortrait){0};
        hc_pwl_plot_phase(result, &request->columns, axes, &portrait, &plot);
        hc_pwl_simulation_clear(&portrait.backdrop);
    } else {
        hc_pwl_plot_series(result, &request->columns, &plot);
    }
    hc_plot_write(&plot, output.file);
    hc_plot_clear(&plot);
    return hc_output_commit(&output);
}

static void answer(HcInvocation *invocation, const HcPwlSimulation *result) {
    invocation->answered = true;
    if (invocation->json) {
        hc_cli_answer_json(invocation, hc_pwl_simulation_json(result));
        return;
    }
    if (result->several)
        hc_pwl_write_branches(result, invocation->out);
    fflush(invocation->out);
    if (!hc_option_given(invocation->context, "quiet"))
        hc_pwl_write_remarks(result, stderr);
    if (result->stopped)
        fprintf(stderr, "stopped: %s\n", result->stopped);
}

static HcStatus run_simulate(HcInvocation *invocation) {
    const HcPwl *pwl = hc_pwl_of(invocation->models[0]);
    HcPwlRequest request;
    HcSeries form;
    if (!pwl)
        hc_error(invocation->context, HC_NOWHERE,
                 "--method, --dt, --tau, --prefer and --branches are for .pwl networks");
    if (!pwl || has_foreign_option(pwl->context) || !hc_pwl_request_from_options(&request, pwl) ||
        !hc_cli_series_begin(invocation, &form, request.columns.names, request.columns.count))
        return HC_ERROR;
    request.csv = form.csv;
    request.keep = form.keep;
    request.plotted = form.plotted;
    HcPwlSimulation result;
    HcStatus status = hc_pwl_simulate(&result, pwl, &request);
    if (request.plotted && !write_plot(invocation, &request, &result))
        status = HC_ERROR;
    else
        answer(invocation, &result);
    hc_pwl_simulation_clear(&result);
    return status;
}

const HcVariant hc_variant_pwl_simulate = {"simulate", hc_options_pwl, claims, run_simulate};
