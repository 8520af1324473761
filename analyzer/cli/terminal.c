/* Diagnostics, the progress line, Ctrl-C, and running out of memory. */
#include "cli.h"

#include <flint/flint.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const double progress_delay = 0.4, progress_interval = 0.1, echo_time = 0.5;

static HcContext *volatile interruptible;
static volatile sig_atomic_t json_expected;
static _Atomic double first_interrupt;
static double next_progress;
static bool progress_visible;

/* Replaces the library's abort. Files under way have no name yet, so nothing is left behind. */
_Noreturn void hc_out_of_memory(void) {
    static const char message[] = "hypecheck: error: out of memory\n";
    static const char json[] = "{\"ok\": false, \"error\": \"out of memory\", \"diagnostics\": []}\n";
    bool told = write(STDERR_FILENO, message, sizeof message - 1) > 0;
    told |= json_expected && write(STDOUT_FILENO, json, sizeof json - 1) > 0;
    (void)told;
    _exit(HC_UNKNOWN);
}

static void *allocate(size_t size) {
    return hc_resize(NULL, size, 1);
}

static void *reallocate(void *memory, size_t size) {
    return hc_resize(memory, size, 1);
}

static void *gmp_reallocate(void *memory, size_t old_size, size_t size) {
    (void)old_size;
    return hc_resize(memory, size, 1);
}

/* The first Ctrl-C lets the analysis say how far it got, and a later one kills. One that follows at once is an echo:
 * `timeout` signals both the process and its group, and wrappers pass on what the terminal has already sent. */
static void interrupt(int signal_number) {
    double now = hc_clock(), first = 0;
    if (!atomic_compare_exchange_strong(&first_interrupt, &first, now) && now - first > echo_time) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
    if (interruptible)
        interruptible->cancelled = true;
}

static void erase_progress(void) {
    if (progress_visible)
        fputs("\r\033[K", stderr);
    progress_visible = false;
}

static void show_progress(void *user, const char *task, uint64_t done, uint64_t total) {
    (void)user;
    if (!task) {
        erase_progress();
        return;
    }
    if (hc_clock() < next_progress)
        return;
    next_progress = hc_clock() + progress_interval;
    progress_visible = true;
    int filled = total ? (int)(20 * ((double)HC_MIN(done, total) / (double)total)) : 0;
    if (total)
        fprintf(stderr, "\r%s [%-20.*s] %.0f%%\033[K", task, filled,
                "====================", 100 * (double)done / (double)total);
    else
        fprintf(stderr, "\r%s: %llu\033[K", task, (unsigned long long)done);
}

void hc_cli_attach_terminal(HcContext *context) {
    mp_set_memory_functions(allocate, gmp_reallocate, NULL);
    __flint_set_memory_functions(allocate, hc_alloc, reallocate, free);
    json_set_alloc_funcs(allocate, free);
    json_expected = hc_option_given(context, "json");
    interruptible = context;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = SA_RESTART}, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    next_progress = hc_clock() + progress_delay;
    if (isatty(STDERR_FILENO) && !hc_option_given(context, "quiet"))
        context->progress = show_progress;
}

void hc_cli_detach_terminal(void) {
    interruptible = NULL;
    flint_cleanup();
}

bool hc_cli_wants_colour(FILE *file) {
    const char *no_colour = getenv("NO_COLOR");
    return isatty(fileno(file)) && !(no_colour && *no_colour);
}

void hc_cli_show_diagnostics(HcInvocation *invocation) {
    HcContext *context = invocation->context;
    bool quiet = hc_option_given(context, "quiet"), colour = hc_cli_wants_colour(stderr);
    HcText text = {0};
    hc_text_add(&text, "");
    erase_progress();
    while (invocation->diagnostics_shown < context->diagnostics.count) {
        const HcDiagnostic *diagnostic = &context->diagnostics.items[invocation->diagnostics_shown++];
        if (!quiet || diagnostic->severity == HC_SEVERITY_ERROR)
            hc_diagnostic_render(&text, diagnostic, colour);
    }
    fputs(text.items, stderr);
    free(text.items);
}
