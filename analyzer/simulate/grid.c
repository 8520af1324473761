/* When a simulation is sampled, and what. */
#include "internal/code.h"
#include "internal/load.h"
#include "internal/series.h"

#include <math.h>

enum { DEFAULT_HORIZON = 100, DEFAULT_INTERVALS = 1000 };
static const double MAX_SAMPLES = 1e12, EXACT_INTEGERS = 0x1p53;

const HcOptionSpec hc_options_series[] = {
    {"until", HC_OPTION_NONNEGATIVE, "T", "simulate up to this time (default: the model's horizon, or 100)"},
    {"step", HC_OPTION_POSITIVE, "DT", "time between rows; it never changes the run (default: T/1000)"},
    {"select", HC_OPTION_TEXT, "A,B", "the columns: variables, parameters, observables or expressions"},
    {"plot", HC_OPTION_TEXT, "FILE.svg", "draw the columns against time, with event marks"},
    {"phase", HC_OPTION_TEXT, "X,Y", "make the plot a phase portrait of these two columns"},
    {0},
};

HcGrid hc_grid_even(double until, uint64_t intervals) {
    return (HcGrid){until, until, (double)HC_MAX(intervals, 1), until > 0 ? intervals + 1 : 1};
}

static bool read_exact(mpq_t value, const HcContext *context, const char *option) {
    const char *text = hc_option_text(context, option, NULL);
    return text && hc_number_parse(value, text, strlen(text));
}

static bool read_horizon(mpq_t until, const HcModel *model) {
    if (read_exact(until, model->context, "until"))
        return true;
    const HcTerm *horizon = hc_ground(model, model->horizon);
    double rounded = horizon ? hc_code_constant(model, horizon) : DEFAULT_HORIZON;
    if (!(rounded >= 0 && isfinite(rounded))) {
        hc_error(model->context, HC_NOWHERE, "the model's time horizon is no number from 0 up; give --until");
        return false;
    }
    if (horizon && hc_is_number(horizon))
        mpq_set(until, horizon->value);
    else
        mpq_set_d(until, rounded);
    return true;
}

/* In exact arithmetic, so that --until 0.3 --step 0.1 has four times. */
static bool divide_horizon(HcGrid *grid, HcContext *context, mpq_t until, const mpq_t step) {
    *grid = (HcGrid){hc_number_to_double(until, HC_ROUND_NEAREST), hc_number_to_double(step, HC_ROUND_NEAREST), 1, 1};
    if (mpq_sgn(until) == 0)
        return true;
    if (mpz_cmp_d(mpq_numref(step), EXACT_INTEGERS) < 0 && mpz_cmp_d(mpq_denref(step), EXACT_INTEGERS) < 0) {
        grid->numerator = mpz_get_d(mpq_numref(step));
        grid->denominator = mpz_get_d(mpq_denref(step));
    }
    mpq_div(until, until, step);
    double intervals = floor(hc_number_to_double(until, HC_ROUND_DOWN));
    if (intervals > MAX_SAMPLES) {
        hc_error(context, HC_NOWHERE, "--step is so small that there would be %.3g rows", intervals);
        return false;
    }
    grid->count = (uint64_t)intervals + 1;
    return true;
}

bool hc_grid_from_options(HcGrid *grid, const HcModel *model) {
    mpq_t until, step;
    mpq_inits(until, step, NULL);
    bool good = read_horizon(until, model);
    if (!read_exact(step, model->context, "step")) {
        mpq_set_ui(step, 1, DEFAULT_INTERVALS);
        mpq_mul(step, step, until);
    }
    good = good && divide_horizon(grid, model->context, until, step);
    mpq_clears(until, step, NULL);
    return good;
}

static void add_column(HcColumns *columns, const char *name, const HcTerm *term) {
    columns->names[columns->count] = name;
    columns->terms[columns->count++] = term;
}

static void add_default_columns(HcColumns *columns, const HcModel *model) {
    HcMap shown = {0};
    HC_EACH (observable, model->observables)
        if (observable->shown)
            hc_map_put(&shown, observable->name, 0);
    for (size_t i = 0; i < model->variables.count; i++)
        if (!model->variables.items[i].hidden && hc_map_get(&shown, model->variables.items[i].name) == HC_NONE)
            add_column(columns, hc_variable_name(model, i), hc_variable_term(model, i));
    HC_EACH (observable, model->observables)
        if (observable->shown)
            add_column(columns, hc_symbol_name(model->context, observable->name), observable->term);
    hc_map_clear(&shown);
}

static const HcTerm *selected_term(const HcModel *model, const char *name) {
    HcSymbol symbol = hc_symbol(model->context, name);
    HC_EACH (observable, model->observables)
        if (observable->name == symbol)
            return observable->term;
    if (hc_find_variable(model, symbol) != HC_NONE)
        return hc_leaf(model->context, HC_OP_VARIABLE, symbol);
    if (hc_find_parameter(model, symbol) != HC_NONE)
        return hc_leaf(model->context, HC_OP_PARAMETER, symbol);
    return hc_read_expression(model, "--select", name);
}

/* Up to the next comma outside brackets. */
static size_t item_length(const char *text) {
    size_t length = 0;
    for (int depth = 0; text[length] && (depth > 0 || text[length] != ','); length++)
        depth += (text[length] == '(' || text[length] == '[') - (text[length] == ')' || text[length] == ']');
    return length;
}

static bool add_selected_columns(HcColumns *columns, const HcModel *model, const char *list) {
    for (const char *at = list;; at++) {
        at += strspn(at, " ");
        size_t whole = item_length(at), length = whole;
        while (length && at[length - 1] == ' ')
            length--;
        const char *name = hc_arena_format(&model->context->arena, "%.*s", (int)length, at);
        const HcTerm *term = selected_term(model, name);
        if (!term)
            return false;
        add_column(columns, name, term);
        at += whole;
        if (!*at)
            return true;
    }
}

bool hc_columns_from_options(HcColumns *columns, const HcModel *model) {
    const char *list = hc_option_text(model->context, "select", NULL);
    size_t most = list ? strlen(list) + 1 : model->variables.count + model->observables.count;
    HcArena *arena = &model->context->arena;
    *columns = (HcColumns){HC_ARENA_NEW(arena, const char *, most), HC_ARENA_NEW(arena, const HcTerm *, most), 0};
    if (list)
        return add_selected_columns(columns, model, list);
    add_default_columns(columns, model);
    return true;
}
