/* hypecheck report */
#include "cli.h"

#include "internal/report.h"

/* As a shell would take it again. */
static const char *command_line(const HcInvocation *invocation) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=,:+";
    HcText line = {0};
    hc_text_add(&line, "hypecheck");
    for (char *const *word = invocation->arguments + 1; *word; word++) {
        const char *quote = **word && strspn(*word, plain) == strlen(*word) ? "" : "'";
        hc_text_format(&line, " %s", quote);
        for (const char *at = *word; *at; at++)
            hc_text_add(&line, *at == '\'' ? "'\\''" : (const char[]){*at, '\0'});
        hc_text_add(&line, quote);
    }
    return hc_text_finish(&line, &invocation->context->arena);
}

static HcStatus run_report(HcInvocation *invocation) {
    const char *path = invocation->output_path;
    HcReport report;
    HcStatus status = hc_report_build(&report, invocation->models[0], invocation->models[1]) ? HC_YES : HC_ERROR;
    report.command = command_line(invocation);
    if (status == HC_YES && path)
        status = hc_report_save(&report, path);
    else if (status == HC_YES && !invocation->json)
        hc_write_report(&report, NULL, stdout);
    if (status == HC_YES && invocation->json)
        hc_cli_answer_json(invocation, json_pack("{sb so so}", "ok", true, "output", hc_json_text(path), "verdicts",
                                                 hc_report_verdicts_json(&report)));
    hc_report_clear(&report);
    return status;
}

const HcCommand hc_command_report = {
    .name = "report",
    .operands = "MODEL [MODEL]",
    .summary = "run all that applies, and write one HTML or Markdown file",
    .example = "report models/thermostat.hype -o thermostat.html",
    .order = 120,
    .min_files = 1,
    .max_files = 2,
    .options = {hc_options_report, hc_options_bisim},
    .writes_itself = true,
    .run = run_report,
};
