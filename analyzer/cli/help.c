/* The text of --help, from the same tables that the parser uses. */
#include "cli.h"

enum { FLAG_COLUMN = 26 };

static void list_options(const char *heading, const HcOptionSpec *const *lists, size_t count, FILE *file) {
    for (size_t i = 0; i < count; i++)
        for (const HcOptionSpec *spec = lists[i]; spec && spec->name; spec++) {
            fputs(heading, file);
            heading = "";
            int width = fprintf(file, "  --%s%s%s", spec->name, spec->value ? " " : "", spec->value ? spec->value : "");
            fprintf(file, "%s%*s%s\n", width < FLAG_COLUMN ? "" : "\n",
                    width < FLAG_COLUMN ? FLAG_COLUMN - width : FLAG_COLUMN, "", spec->help);
        }
}

static int command_order(const void *a, const void *b) {
    return (*(const HcCommand *const *)a)->order - (*(const HcCommand *const *)b)->order;
}

static void list_commands(FILE *file) {
    HC_VEC(const HcCommand *) commands = {0};
    for (const HcCommand *const *command = hc_commands; *command; command++)
        HC_PUSH(commands, *command);
    hc_sort(commands.items, commands.count, sizeof *commands.items, command_order);
    fputs("hypecheck: a model checker for hybrid systems\n\nusage: hypecheck COMMAND FILE... [options]\n\ncommands:\n",
          file);
    HC_EACH (command, commands)
        fprintf(file, "  %-13s%s\n", (*command)->name, (*command)->summary);
    fputs("\n`hypecheck COMMAND --help` shows a command's own options.\n", file);
    free(commands.items);
}

void hc_cli_help(const HcCommand *command, FILE *file) {
    if (command) {
        fprintf(file, "usage: hypecheck %s %s [options]\n  %s\n\nexample: hypecheck %s\n", command->name,
                command->operands, command->summary, command->example);
        HcOptionLists own = {0};
        hc_cli_add_command_options(&own, command);
        list_options("\noptions:\n", own.items, own.count, file);
        free(own.items);
    } else {
        list_commands(file);
    }
    HcOptionLists model_options = hc_cli_model_options();
    list_options("\noptions for reading models:\n", model_options.items, model_options.count, file);
    list_options("\noptions of every command:\n", (const HcOptionSpec *[]){hc_cli_options, hc_options_common}, 2, file);
    fputs("\nexit status: 0 yes, 1 no (with a witness), 2 bad usage or input, 3 undecided\n", file);
    free(model_options.items);
}
