/* libhypecheck: load hybrid models, analyse them, export them.
 *
 * A context owns everything loaded into it. Use one context from one thread at a time; separate contexts share
 * nothing. Calls that fail return NULL or HC_ERROR and leave the reason in hc_messages(). */
#ifndef HYPECHECK_H
#define HYPECHECK_H

#define HC_VERSION "0.1.0"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct HcContext HcContext;
typedef struct HcModel HcModel;

/* The values are the exit codes of the program. */
typedef enum { HC_YES = 0, HC_NO = 1, HC_ERROR = 2, HC_UNKNOWN = 3 } HcStatus;

const char *hc_version(void);

HcContext *hc_context_new(void);
void hc_context_free(HcContext *context);

/* Sets a command-line option, named without its dashes: ("equiv", "flow"), ("set", "kd=0.02"), ("strict", NULL).
 * Options that shape a model count when it is loaded. */
HcStatus hc_set_option(HcContext *context, const char *name, const char *value);

/* Makes the running analysis, and all later ones, return HC_UNKNOWN. Safe from a signal handler or another thread. */
void hc_cancel(HcContext *context);

/* The errors and warnings so far, as a compiler prints them. The text lives as long as the context. */
const char *hc_messages(HcContext *context);

/* The ending of `path` picks the language. The model lives as long as the context. */
HcModel *hc_load(HcContext *context, const char *path);
HcModel *hc_load_text(HcContext *context, const char *path, const char *text);

/* An analysis stores in `*json`, unless `json` is NULL, the object that its command prints under --json, or NULL
 * when it has none. The caller releases it with free(). Two models that are compared must share a context. */
HcStatus hc_bisim(const HcModel *left, const HcModel *right, char **json);

HcStatus hc_wellbehaved(const HcModel *model, char **json);
HcStatus hc_reachability(const HcModel *model, char **json);
HcStatus hc_equilibria(const HcModel *model, char **json);
/* One run. A stochastic program has the semantics that it was loaded with, so set "semantics" first. */
HcStatus hc_simulate(const HcModel *model, char **json);

/* HTML, or Markdown when `path` ends in .md. `second` may be NULL. */
HcStatus hc_report(const HcModel *first, const HcModel *second, const char *path);

/* Writes the file whole or not at all. A NULL `format` is taken from the ending of `path`. */
HcStatus hc_export(const HcModel *model, const char *format, const char *path);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
