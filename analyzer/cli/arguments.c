/* From the argument list to a command, its files and its options. Flags may stand anywhere. */
#include "cli.h"

#include "internal/load.h"

const HcOptionSpec hc_cli_options[] = {
    {"json", HC_OPTION_FLAG, NULL, "print one JSON object, also for errors"},
    {"output", HC_OPTION_TEXT, "FILE", "write the result to FILE, whole or not at all (also -o)"},
    {"quiet", HC_OPTION_FLAG, NULL, "show no warnings and no progress"},
    {"help", HC_OPTION_FLAG, NULL, "show this text"},
    {"version", HC_OPTION_FLAG, NULL, "show the version"},
    {0},
};

HcOptionLists hc_cli_model_options(void) {
    HcOptionLists lists = {0};
    for (const HcReader *const *reader = hc_readers; *reader; reader++)
        HC_PUSH(lists, (*reader)->options);
    for (const HcTranslator *const *translator = hc_translators; *translator; translator++)
        HC_PUSH(lists, (*translator)->options);
    return lists;
}

void hc_cli_add_command_options(HcOptionLists *lists, const HcCommand *command) {
    for (size_t i = 0; i < HC_MAX_OPTION_LISTS; i++)
        HC_PUSH(*lists, command->options[i]);
    for (const HcVariant *const *variant = hc_variants; *variant; variant++)
        if (strcmp((*variant)->command, command->name) == 0)
            HC_PUSH(*lists, (*variant)->options);
}

static HcOptionLists options_of(const HcCommand *command) {
    HcOptionLists lists = hc_cli_model_options();
    HC_PUSH(lists, hc_cli_options);
    HC_PUSH(lists, hc_options_common);
    if (command)
        hc_cli_add_command_options(&lists, command);
    return lists;
}

static const HcCommand *command_named(const char *name) {
    for (const HcCommand *const *command = hc_commands; *command; command++)
        if (strcmp((*command)->name, name) == 0)
            return *command;
    return NULL;
}

static void report_unknown_command(HcContext *context, const char *name) {
    HcSuggestion suggestion = {.word = name};
    for (const HcCommand *const *command = hc_commands; *command; command++)
        hc_suggestion_offer(&suggestion, (*command)->name);
    hc_error(context, HC_NOWHERE, "unknown command '%s'%s", name,
             suggestion.best ? hc_suggestion_text(context, &suggestion) : "; see `hypecheck --help`");
}

static const HcOptionSpec *find_option(HcInvocation *invocation, const char *name) {
    HcOptionLists lists = options_of(invocation->command);
    HcSuggestion suggestion = {.word = name};
    const HcOptionSpec *found = NULL;
    HC_EACH (list, lists)
        for (const HcOptionSpec *spec = *list; spec && spec->name; spec++) {
            found = strcmp(spec->name, name) == 0 ? spec : found;
            hc_suggestion_offer(&suggestion, spec->name);
        }
    free(lists.items);
    if (!found && suggestion.best)
        hc_error(invocation->context, HC_NOWHERE, "unknown option '--%s'; did you mean '--%s'?", name, suggestion.best);
    else if (!found)
        hc_error(invocation->context, HC_NOWHERE, "unknown option '--%s'; see `hypecheck %s%s--help`", name,
                 invocation->command ? invocation->command->name : "", invocation->command ? " " : "");
    return found;
}

/* `--name`, `--name value` or `--name=value`. Advances `*at` past a separate value. */
static bool take_option(HcInvocation *invocation, char **arguments, int *at) {
    const char *word = arguments[*at];
    word = strcmp(word, "-o") == 0   ? "--output"
           : strcmp(word, "-h") == 0 ? "--help"
           : strcmp(word, "-q") == 0 ? "--quiet"
                                     : word;
    word += strspn(word, "-");
    const char *equals = strchr(word, '='), *value = equals ? equals + 1 : NULL;
    const HcOptionSpec *spec =
        find_option(invocation, hc_arena_format(&invocation->context->arena, "%.*s", (int)strcspn(word, "="), word));
    if (spec && spec->kind != HC_OPTION_FLAG && !value && arguments[*at + 1])
        value = arguments[++*at];
    return spec && hc_option_store(invocation->context, spec, value);
}

static bool take_word(HcInvocation *invocation, const char *word, bool *command_seen) {
    if (!*command_seen && strcmp(word, "help") == 0)
        return hc_option_store(invocation->context, hc_option_find(hc_cli_options, "help"), NULL);
    if (!*command_seen) {
        *command_seen = true;
        if (!command_named(word))
            report_unknown_command(invocation->context, word);
        return command_named(word) != NULL;
    }
    if (invocation->file_count < HC_MAX_FILES)
        invocation->files[invocation->file_count] = word;
    invocation->file_count++;
    return true;
}

static bool check_operands(const HcInvocation *invocation) {
    HcContext *context = invocation->context;
    const HcCommand *command = invocation->command;
    if (hc_option_given(context, "help") || hc_option_given(context, "version"))
        return true;
    if (!command)
        hc_error(context, HC_NOWHERE, "no command given; see `hypecheck --help`");
    else if (invocation->file_count < command->min_files || invocation->file_count > command->max_files)
        hc_error(context, HC_NOWHERE, "%s files; usage: hypecheck %s %s [options]",
                 invocation->file_count < command->min_files ? "too few" : "too many", command->name,
                 command->operands);
    return context->error_count == 0;
}

bool hc_cli_parse(HcInvocation *invocation, int count, char **arguments) {
    /* The command decides which flags exist, and even a usage error must obey --json, so both are looked for first. */
    for (int at = count; at-- > 1;) {
        invocation->json |= strcmp(arguments[at], "--json") == 0;
        if (command_named(arguments[at]))
            invocation->command = command_named(arguments[at]);
    }
    bool good = true, command_seen = false, flags_ended = false;
    for (int at = 1; good && at < count; at++) {
        if (!flags_ended && strcmp(arguments[at], "--") == 0)
            flags_ended = true;
        else if (!flags_ended && arguments[at][0] == '-' && arguments[at][1])
            good = take_option(invocation, arguments, &at);
        else
            good = take_word(invocation, arguments[at], &command_seen);
    }
    const char *output = hc_option_text(invocation->context, "output", "-");
    invocation->output_path = strcmp(output, "-") == 0 ? NULL : output;
    return good && check_operands(invocation);
}
