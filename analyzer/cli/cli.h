/* The command line. The build lists every file-scope `const HcCommand hc_command_*` and `const HcVariant hc_variant_*`.
 */
#ifndef HC_CLI_H
#define HC_CLI_H

#include "internal/json.h"
#include "internal/output.h"

enum { HC_MAX_FILES = 2, HC_MAX_OPTION_LISTS = 8 };

typedef struct HcCommand HcCommand;

typedef struct {
    HcContext *context; /* holds the options */
    const HcCommand *command;
    char **arguments;
    const char *files[HC_MAX_FILES];
    size_t file_count;
    HcModel *models[HC_MAX_FILES]; /* loaded before the command runs */
    const char *output_path;       /* -o, or NULL */
    FILE *out;                     /* where results go: that file, or standard output */
    bool json;
    bool answered; /* set it after writing a result; else an error is reported in its place, and -o is dropped */
    size_t diagnostics_shown;
} HcInvocation;

struct HcCommand {
    const char *name, *operands, *summary, *example;
    int order; /* in the help */
    size_t min_files, max_files;
    const HcOptionSpec *options[HC_MAX_OPTION_LISTS];
    bool writes_itself;                                    /* the command sees to `output_path` */
    bool (*has_no_models)(const HcInvocation *invocation); /* the files are none, so nothing is loaded; may be NULL */
    HcStatus (*run)(HcInvocation *invocation);
};

/* Another way to run a command, for one language or one flag. It adds its options to the command's, and runs in
 * its place when it claims the loaded invocation. */
typedef struct {
    const char *command;
    const HcOptionSpec *options;
    bool (*claims)(const HcInvocation *invocation);
    HcStatus (*run)(HcInvocation *invocation);
} HcVariant;

/* Both end with NULL. */
extern const HcCommand *const hc_commands[];
extern const HcVariant *const hc_variants[];

/* Prints the object as the answer, and takes the reference. */
void hc_cli_answer_json(HcInvocation *invocation, json_t *answer);

/* arguments.c: false after reporting bad usage. */
bool hc_cli_parse(HcInvocation *invocation, int count, char **arguments);
extern const HcOptionSpec hc_cli_options[];
typedef HC_VEC(const HcOptionSpec *) HcOptionLists;
/* The lists that apply to every model: those of the readers and translators. A heap array. */
HcOptionLists hc_cli_model_options(void);
/* Appends the lists of a command and its variants. */
void hc_cli_add_command_options(HcOptionLists *lists, const HcCommand *command);

/* help.c: for one command, or for all when it is NULL. */
void hc_cli_help(const HcCommand *command, FILE *file);

/* terminal.c */
void hc_cli_attach_terminal(HcContext *context);
void hc_cli_detach_terminal(void);
void hc_cli_show_diagnostics(HcInvocation *invocation);
bool hc_cli_wants_colour(FILE *file);

#endif
