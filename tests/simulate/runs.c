#include "runs.h"

HcModel *sim_model(const char *variables, const char *flows, const char *events, const char *control) {
    const char *text = test_format("%s; %s\nIdle = init:(idle, 0, one).Idle; type one = 1;", variables, events);
    const char *system = "Idle", *all = "0";
    char name[32], flow[200];
    int used;
    for (const char *at = flows; sscanf(at, " %31[^:]: %199[^;]%n", name, flow, &used) == 2;
         at += used + (at[used] == ';')) {
        text = test_format("%s type t%s(x, y, z, v, t) = %s; influence i%s -> %s;"
                           " F%s = init:(i%s, 1, t%s(x, y, z, v, t)).F%s;",
                           text, name, flow, name, name, name, name, name, name);
        system = test_format("%s || F%s", system, name);
    }
    for (const char *at = events; (at = strstr(at, "event ")) && sscanf(at, "event %31[a-z0-9]", name) == 1; at++)
        all = test_format("%s + %s.C", all, name);
    for (const char *rest = "xyzvt"; *rest; rest++)
        if (!strstr(variables, test_format(" %c =", *rest)))
            text = test_format("%s var %c = 0;", text, *rest);
    return test_model(test_context(), "model.hype",
                      test_format("%s var nothing = 0; influence idle -> nothing; C = %s; system (%s) <*> init.C;",
                                  text, control ? control : all, system));
}

HcSimSettings sim_settings(const HcModel *model, double until) {
    HcSimSettings settings = hc_sim_defaults(until);
    REQUIRE(hc_sim_start(&settings.start, model, 0));
    return settings;
}

static bool log_event(void *user, HcSimulator *simulator, const HcSimEvent *event) {
    Log *log = user;
    (void)simulator;
    if (log->count < MAX_LOGGED) {
        log->times[log->count] = event->time;
        log->names[log->count] = hc_event_name(log->model, event->step->event);
    }
    log->count++;
    return true;
}

Log sim_log_with(const HcModel *model, HcSimSettings settings, const char *watch) {
    Log log = {model};
    HcSimRequest request = {.watch = watch ? hc_read_predicate(model, "watch", watch) : NULL,
                            .steerable = settings.cue_count};
    HcSimProgram *program = hc_sim_compile(model, &request);
    REQUIRE(program);
    HcSimulator *simulator = hc_sim_new(program);
    settings.on_event = log_event;
    settings.user = &log;
    log.result = hc_sim_run(simulator, &settings);
    log.result.reason = log.result.reason ? test_format("%s", log.result.reason) : NULL;
    for (size_t v = 0; v < HC_MIN(model->variables.count, HC_COUNT(log.last)); v++)
        log.last[v] = hc_sim_variable(simulator, v);
    hc_sim_free(simulator);
    hc_sim_program_free(program);
    return log;
}

Log sim_log(const HcModel *model, double until) {
    return sim_log_with(model, sim_settings(model, until), NULL);
}

void sim_check_times(const Log *log, const double *times, size_t count, const char *file, int line) {
    test_check(log->count == count && !log->result.reason, file, line, "%zu events, expected %zu; %s", log->count,
               count, log->result.reason ? log->result.reason : "finished");
    for (size_t i = 0; i < HC_MIN(count, log->count); i++)
        test_check(fabs(log->times[i] - times[i]) <= 1e-8 * times[i], file, line,
                   "event %zu (%s) at %.15g, expected %.15g", i, log->names[i], log->times[i], times[i]);
}
