/* hypecheck export */
#include "cli.h"

#include "internal/foreign.h"

#include <unistd.h>

static const HcOptionSpec options[] = {
    {"format", HC_OPTION_TEXT, "FORMAT",
     "dot, svg, png, pdf, spaceex, cif, aut or json; else the ending of -o decides"},
    {0},
};

/* Under --json, standard output holds one object, so the exported text goes inside it. */
static HcStatus export_inside_json(HcInvocation *invocation, const HcExporter *exporter) {
    char *text = NULL;
    size_t length = 0;
    HcOutput memory = {.context = invocation->context, .file = open_memstream(&text, &length)};
    if (!memory.file)
        hc_out_of_memory();
    HcStatus status = hc_export_to(invocation->models[0], exporter, &memory);
    if (fclose(memory.file) != 0)
        hc_out_of_memory();
    if (status == HC_YES)
        hc_cli_answer_json(invocation,
                           json_pack("{sb ss so so}", "ok", true, "format", exporter->format, "text",
                                     hc_json_text(text), "diagnostics", hc_json_diagnostics(invocation->context)));
    free(text);
    return status;
}

static HcStatus export_to_standard_output(HcInvocation *invocation, const HcExporter *exporter) {
    bool binary = strcmp(exporter->format, "png") == 0 || strcmp(exporter->format, "pdf") == 0;
    if (binary && (invocation->json || isatty(STDOUT_FILENO))) {
        hc_error(invocation->context, HC_NOWHERE, "%s is not text; name a file with -o", exporter->format);
        return HC_ERROR;
    }
    if (invocation->json && strcmp(exporter->format, "json") != 0)
        return export_inside_json(invocation, exporter);
    HcStatus status =
        hc_export_to(invocation->models[0], exporter, &(HcOutput){.context = invocation->context, .file = stdout});
    invocation->answered = status == HC_YES;
    return status;
}

static HcStatus run_export(HcInvocation *invocation) {
    const char *path = invocation->output_path;
    const HcExporter *exporter = hc_exporter_find(
        invocation->context, hc_option_text(invocation->context, "format", invocation->json && !path ? "json" : NULL),
        path);
    if (!exporter)
        return HC_ERROR;
    if (!path)
        return export_to_standard_output(invocation, exporter);
    HcStatus status = hc_export(invocation->models[0], exporter->format, path);
    if (status == HC_YES && invocation->json)
        hc_cli_answer_json(invocation,
                           json_pack("{sb ss so so}", "ok", true, "format", exporter->format, "output",
                                     hc_json_text(path), "diagnostics", hc_json_diagnostics(invocation->context)));
    return status;
}

const HcCommand hc_command_export = {
    .name = "export",
    .operands = "MODEL",
    .summary = "write a picture of a model, or a file for another tool",
    .example = "export models/repressilator.hype -o repressilator.svg",
    .order = 110,
    .min_files = 1,
    .max_files = 1,
    .options = {options, hc_options_foreign},
    .writes_itself = true,
    .run = run_export,
};
