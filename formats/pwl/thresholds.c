/* Finds the step functions in the equations, and puts the thresholds of each axis in order. */
#include "reader.h"

#include "internal/decide.h"
#include "internal/normal.h"

#include <math.h>

typedef struct {
    const HcTerm *call;
    uint32_t axis;
    HcPwlConstant threshold;
    HcSpan span;
} Occurrence;

typedef HC_VEC(Occurrence) Occurrences;

static const HcTerm *midpoint(HcContext *context, HcRange range) {
    return hc_binary(context, HC_OP_DIV, hc_binary(context, HC_OP_ADD, range.low, range.high), hc_integer(context, 2));
}

/* Under --symbolic a parameter has no range. Nothing is simulated then, and 1 stands in. */
static const HcTerm *at_midpoints(void *user, const HcTerm *term) {
    const HcModel *model = user;
    if (term->op != HC_OP_PARAMETER)
        return term->has & HC_HAS_PARAMETER ? NULL : term;
    HcRange range = model->parameters.items[hc_find_parameter(model, term->symbol)].value;
    return range.low ? hc_rewrite(model->context, hc_ground(model, midpoint(model->context, range)), at_midpoints, user)
                     : hc_integer(model->context, 1);
}

HcPwlConstant hc_pwl_constant(const PwlReader *reader, const HcTerm *term, HcSpan span) {
    const HcTerm *middle = hc_rewrite(reader->context, term, at_midpoints, reader->model);
    double low, high, value = NAN;
    if (hc_is_number(middle))
        value = hc_number_to_double(middle->value, HC_ROUND_NEAREST);
    else if (hc_constant_bounds(middle, &low, &high))
        value = low / 2 + high / 2;
    bool tiny = fabs(value) < 1e-100 && hc_is_number(middle) && mpq_sgn(middle->value) != 0;
    if ((tiny || !(fabs(value) <= 1e100)) && !hc_option_given(reader->context, "symbolic"))
        hc_error(reader->context, span, "a constant here is undefined, or of a size outside 1e-100 to 1e100");
    return (HcPwlConstant){term, value};
}

/* An input gets an axis of its own: its name when it is unknown, and else its value. */
static uint32_t axis_of(PwlReader *reader, const HcTerm *subject, HcSpan span) {
    HcPwl *pwl = reader->pwl;
    if (subject->op == HC_OP_VARIABLE)
        return hc_find_variable(reader->model, subject->symbol);
    for (size_t i = pwl->gene_count; i < pwl->axes.count; i++)
        if (pwl->axes.items[i].subject == subject)
            return i;
    double start = hc_pwl_constant(reader, hc_ground(reader->model, subject), span).value;
    HC_ARENA_PUSH(&reader->context->arena, pwl->axes,
                  {.subject = subject, .multiaffine = true, .start = start, .span = span});
    return pwl->axes.count - 1;
}

static bool can_hold(const PwlReader *reader, HcOp op, const HcTerm *a, const HcTerm *b) {
    return hc_pwl_possible(reader->pwl, hc_ground(reader->model, hc_binary(reader->context, op, a, b)));
}

static void add_occurrence(PwlReader *reader, const HcSyntax *call, Occurrences *found) {
    HcContext *context = reader->context;
    const HcTerm *subject = hc_resolve_expression(&reader->scope, call->args.items[0]);
    const HcTerm *written = hc_resolve_expression(&reader->scope, call->args.items[1]);
    const HcTerm *threshold = hc_ground_normal(reader->model, written);
    bool input = !(subject->has & (HC_HAS_VARIABLE | HC_HAS_STEP));
    if (written->has & (HC_HAS_VARIABLE | HC_HAS_STEP)) {
        hc_error(context, call->args.items[1]->span, "a threshold must be a constant");
    } else if (input && !can_hold(reader, HC_OP_LE, subject, threshold)) {
        hc_map_put(&reader->step_of, hc_binary(context, HC_OP_ABOVE, subject, written)->id, PWL_ALWAYS_ABOVE);
    } else if (input && !can_hold(reader, HC_OP_GE, subject, threshold)) {
        hc_map_put(&reader->step_of, hc_binary(context, HC_OP_ABOVE, subject, written)->id, PWL_ALWAYS_BELOW);
    } else if (subject->op != HC_OP_VARIABLE && subject->op != HC_OP_PARAMETER) {
        hc_error(context, call->args.items[0]->span, "a step function takes the name of one variable or parameter");
    } else {
        if (input && !can_hold(reader, HC_OP_NE, subject, threshold))
            hc_warning(context, call->span, "the input '%s' is on this threshold, so the step is anywhere in [0, 1]",
                       hc_symbol_name(context, subject->symbol));
        HC_PUSH(*found, {hc_binary(context, HC_OP_ABOVE, subject, written), axis_of(reader, subject, call->span),
                         hc_pwl_constant(reader, threshold, call->args.items[1]->span), call->span});
    }
}

static void find_occurrences(PwlReader *reader, const HcSyntax *syntax, Occurrences *found) {
    const char *name = syntax->kind == HC_SYNTAX_CALL ? hc_symbol_name(reader->context, syntax->name) : "";
    if (strcmp(name, "above") == 0 || strcmp(name, "below") == 0)
        add_occurrence(reader, syntax, found);
    else
        HC_EACH (arg, syntax->args)
            find_occurrences(reader, *arg, found);
}

static int occurrence_order(const void *a, const void *b) {
    const Occurrence *x = a, *y = b;
    if (x->axis != y->axis)
        return x->axis < y->axis ? -1 : 1;
    if (x->threshold.value != y->threshold.value)
        return x->threshold.value < y->threshold.value ? -1 : 1;
    return (x->span.offset > y->span.offset) - (x->span.offset < y->span.offset);
}

static void add_step(PwlReader *reader, const Occurrence *occurrence) {
    HcPwl *pwl = reader->pwl;
    HcPwlAxis *axis = &pwl->axes.items[occurrence->axis];
    HcPwlConstant threshold = occurrence->threshold;
    HcPwlConstant last = axis->step_count ? pwl->steps.items[pwl->steps.count - 1].threshold : (HcPwlConstant){0};
    if (last.term != threshold.term) {
        bool alike = last.value == threshold.value && !hc_option_given(reader->context, "symbolic");
        if (last.term && (alike || can_hold(reader, HC_OP_GE, last.term, threshold.term)))
            hc_error(reader->context, occurrence->span,
                     "the thresholds %s and %s of '%s' must be the same, or known to lie apart in one order",
                     hc_term_text(reader->context, last.term), hc_term_text(reader->context, threshold.term),
                     hc_pwl_axis_name(pwl, occurrence->axis));
        if (axis->step_count++ == 0)
            axis->first_step = pwl->steps.count;
        HC_ARENA_PUSH(&reader->context->arena, pwl->steps, {occurrence->axis, threshold});
    }
    hc_map_put(&reader->step_of, occurrence->call->id, pwl->steps.count - 1);
}

void hc_pwl_read_steps(PwlReader *reader) {
    size_t errors = reader->context->error_count;
    Occurrences found = {0};
    for (size_t i = 0; i < reader->pwl->gene_count; i++) {
        const HcVariable *variable = &reader->model->variables.items[i];
        const HcTerm *start = hc_ground(reader->model, midpoint(reader->context, variable->initial));
        reader->pwl->axes.items[i].start = hc_pwl_constant(reader, start, variable->span).value;
        find_occurrences(reader, reader->equations[i], &found);
    }
    if (reader->context->error_count == errors) {
        hc_sort(found.items, found.count, sizeof(Occurrence), occurrence_order);
        HC_EACH (occurrence, found)
            add_step(reader, occurrence);
    }
    free(found.items);
}
