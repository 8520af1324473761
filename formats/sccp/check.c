/* Checks each definition on its own, used or not, so that one run finds all the misspelt names. */
#include "reader.h"

#include "internal/decide.h"

bool hc_sccp_resolve_action(SccpReader *reader, const HcScope *scope, const SccpAction *action, HcEvent *event) {
    HcContext *context = reader->context;
    event->jump.guard = action->guard ? hc_resolve_predicate(scope, action->guard) : hc_truth(context, true);
    bool good = hc_resolve_assignments(scope, reader->model, action->updates, &event->jump.resets);
    event->rate = hc_resolve_expression(scope, action->rate);
    if (!good || !event->jump.guard || !event->rate)
        return false;
    const HcTerm *negative =
        hc_ground(reader->model, hc_binary(context, HC_OP_LT, event->rate, hc_integer(context, 0)));
    if ((negative->has & HC_HAS_UNKNOWNS) || hc_constant_holds(negative) != HC_YES)
        return true;
    hc_error(context, action->rate->span, "the rate is negative");
    return false;
}

static void check_call(SccpReader *reader, const HcScope *scope, const SccpTerm *call) {
    const char *name = hc_symbol_name(reader->context, call->name.symbol);
    uint32_t index = hc_map_get(&reader->definitions, call->name.symbol);
    HC_EACH (arg, call->args)
        hc_resolve_expression(scope, *arg);
    if (index == HC_NONE) {
        HcSuggestion suggestion = {.word = name};
        if (hc_errors_are_shown(reader->context))
            HC_EACH (definition, reader->file.definitions)
                hc_suggestion_offer(&suggestion, hc_symbol_name(reader->context, definition->name.symbol));
        hc_report_unknown(&reader->scope, call->name, "agent", &suggestion);
        return;
    }
    size_t wanted = reader->file.definitions.items[index].formals.count;
    if (wanted != call->args.count)
        hc_error(reader->context, call->span, "'%s' takes %zu argument%s, not %zu", name, wanted,
                 wanted == 1 ? "" : "s", call->args.count);
}

static void check_term(SccpReader *reader, const HcScope *scope, const SccpTerm *term) {
    for (; term->kind == SCCP_PREFIX; term = term->next)
        hc_sccp_resolve_action(reader, scope, &term->action, &(HcEvent){0});
    if (term->kind == SCCP_CALL)
        check_call(reader, scope, term);
    HC_EACH (operand, term->operands)
        check_term(reader, scope, *operand);
}

enum { OPEN = HC_NONE };

/* How deep a term is when its calls are unfolded up to the first actions. `heights` is 0 for a definition not yet
 * seen, and OPEN for one that is being unfolded. */
static uint32_t unfolded_height(SccpReader *reader, uint32_t *heights, const SccpTerm *term, uint32_t depth) {
    uint32_t height = 0,
             index = term->kind == SCCP_CALL ? hc_map_get(&reader->definitions, term->name.symbol) : HC_NONE;
    if (index != HC_NONE && heights[index] == OPEN) {
        hc_error(reader->context, term->span, "'%s' stands for itself here, with no action in between",
                 hc_symbol_name(reader->context, term->name.symbol));
        return 1;
    }
    if (index != HC_NONE && !heights[index] && depth <= SCCP_MAX_NESTING) {
        heights[index] = OPEN;
        heights[index] = unfolded_height(reader, heights, reader->file.definitions.items[index].body, depth + 1);
    }
    height = index == HC_NONE ? 0 : heights[index];
    HC_EACH (operand, term->operands) {
        uint32_t below = unfolded_height(reader, heights, *operand, depth + 1);
        height = HC_MAX(height, below);
    }
    if (height == SCCP_MAX_NESTING)
        hc_error(reader->context, term->span, "definitions are nested too deeply (over %d levels)", SCCP_MAX_NESTING);
    return height + 1;
}

static void check_recursion(SccpReader *reader) {
    uint32_t *heights = HC_NEW(uint32_t, reader->file.definitions.count);
    HC_EACH (definition, reader->file.definitions)
        unfolded_height(reader, heights,
                        &(SccpTerm){.kind = SCCP_CALL, .name = definition->name, .span = definition->name.span}, 0);
    free(heights);
}

void hc_sccp_check(SccpReader *reader) {
    HcScope scope = reader->scope;
    if (reader->file.system)
        check_term(reader, &scope, reader->file.system);
    else
        hc_report_no_system(&scope);
    HC_EACH (definition, reader->file.definitions) {
        scope.formals = definition->formals;
        check_term(reader, &scope, definition->body);
    }
    check_recursion(reader);
}
