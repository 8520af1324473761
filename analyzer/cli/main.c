/* The frame around every command: load, run, and deliver either the answer or the reason there is none. */
#include "cli.h"

#include "internal/load.h"

#include <errno.h>

static bool load_models(HcInvocation *invocation) {
    const HcCommand *command = invocation->command;
    size_t count = command->has_no_models && command->has_no_models(invocation) ? 0 : invocation->file_count;
    bool loaded = true;
    for (size_t i = 0; i < count; i++) {
        invocation->models[i] = hc_load(invocation->context, invocation->files[i]);
        loaded &= invocation->models[i] != NULL;
    }
    loaded = loaded && hc_check_overrides(invocation->context, invocation->models, count);
    hc_cli_show_diagnostics(invocation);
    return loaded;
}

void hc_cli_answer_json(HcInvocation *invocation, json_t *answer) {
    hc_json_write(answer, invocation->out);
    fputc('\n', invocation->out);
    invocation->answered = true;
}

static void answer_with_error(HcInvocation *invocation) {
    const char *first = NULL;
    HC_EACH (diagnostic, invocation->context->diagnostics)
        first = !first && diagnostic->severity == HC_SEVERITY_ERROR ? diagnostic->message : first;
    hc_cli_answer_json(invocation, json_pack("{sb so s[] so}", "ok", false, "error", hc_json_text(first), "variables",
                                             "diagnostics", hc_json_diagnostics(invocation->context)));
}

static bool spares_inputs(const HcInvocation *invocation, const char *option, const char *path) {
    for (size_t i = 0; path && i < invocation->file_count; i++) {
        if (hc_same_file(path, invocation->files[i])) {
            hc_error(invocation->context, HC_NOWHERE, "%s would overwrite the input file %s", option,
                     invocation->files[i]);
            return false;
        }
        if (invocation->models[i] && !hc_output_spares(invocation->models[i], path))
            return false;
    }
    return true;
}

static bool reads_option(const HcCommand *command, const HcVariant *variant, const char *name) {
    bool known = variant && hc_option_find(variant->options, name);
    for (size_t i = 0; i < HC_MAX_OPTION_LISTS; i++)
        known |= hc_option_find(command->options[i], name) != NULL;
    return known;
}

static void warn_of_idle_options(const HcInvocation *invocation, const HcVariant *chosen) {
    for (const HcVariant *const *other = hc_variants; *other; other++)
        for (const HcOptionSpec *spec = (*other)->options; spec && spec->name; spec++)
            if (strcmp((*other)->command, invocation->command->name) == 0 &&
                hc_option_given(invocation->context, spec->name) &&
                !reads_option(invocation->command, chosen, spec->name))
                hc_warning(invocation->context, HC_NOWHERE, "--%s has no effect on this model", spec->name);
}

static HcStatus dispatch(HcInvocation *invocation) {
    const HcVariant *const *variant = hc_variants;
    while (*variant && !(strcmp((*variant)->command, invocation->command->name) == 0 && (*variant)->claims(invocation)))
        variant++;
    warn_of_idle_options(invocation, *variant);
    if (invocation->context->error_count)
        return HC_ERROR;
    return (*variant ? (*variant)->run : invocation->command->run)(invocation);
}

static HcStatus run_command(HcInvocation *invocation) {
    const HcCommand *command = invocation->command;
    invocation->context->purpose = command->name;
    if (!load_models(invocation) || !spares_inputs(invocation, "-o", invocation->output_path) ||
        !spares_inputs(invocation, "--plot", hc_option_text(invocation->context, "plot", NULL)))
        return HC_ERROR;
    if (!invocation->output_path || command->writes_itself)
        return dispatch(invocation);
    HcOutput output;
    if (!hc_output_open(&output, invocation->context, invocation->output_path))
        return HC_ERROR;
    invocation->out = output.file;
    HcStatus status = dispatch(invocation);
    invocation->out = stdout;
    if (invocation->answered && status != HC_ERROR && hc_output_commit(&output))
        return status;
    hc_output_discard(&output);
    status = invocation->answered ? HC_ERROR : status;
    invocation->answered = false;
    return status;
}

static HcStatus run(HcInvocation *invocation) {
    bool help = hc_option_given(invocation->context, "help");
    if (!help && !hc_option_given(invocation->context, "version"))
        return run_command(invocation);
    if (help)
        hc_cli_help(invocation->command, stdout);
    else if (invocation->json)
        hc_cli_answer_json(invocation, json_pack("{ss}", "version", hc_version()));
    else
        printf("hypecheck %s\n", hc_version());
    invocation->answered = true;
    return HC_YES;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        hc_cli_help(NULL, stderr);
        return HC_ERROR;
    }
    HcInvocation invocation = {.context = hc_context_new(), .arguments = argv, .out = stdout};
    bool understood = hc_cli_parse(&invocation, argc, argv);
    hc_cli_attach_terminal(invocation.context);
    HcStatus status = understood ? run(&invocation) : HC_ERROR;
    if (invocation.json && !invocation.answered)
        answer_with_error(&invocation);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        hc_error(invocation.context, HC_NOWHERE, "cannot write to standard output: %s", strerror(errno));
        status = HC_ERROR;
    }
    hc_cli_show_diagnostics(&invocation);
    hc_cli_detach_terminal();
    hc_context_free(invocation.context);
    return status;
}
