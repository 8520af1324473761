/* Parts of a model in words, for every writer. */
#include "internal/export.h"
#include "internal/plot.h"

const char *hc_event_kind_name(HcEventKind kind) {
    static const char *const names[] = {"urgent", "non-urgent", "stochastic"};
    return names[kind];
}

static void add_clause(const HcModel *model, HcText *text, const char *separator, const char *keyword,
                       const HcTerm *term) {
    hc_text_format(text, "%s%s ", separator, keyword);
    hc_term_print(model->context, text, term);
}

void hc_describe_action(const HcModel *model, HcText *text, const HcAction *action, const HcTerm *rate,
                        const char *separator) {
    const HcEvent *event = &model->events.items[action->event];
    if (action->kind == HC_ANYTIME)
        hc_text_format(text, "%sanytime", separator);
    if (rate)
        add_clause(model, text, separator, "rate", rate);
    if (action->jump.guard->op != HC_OP_TRUE)
        add_clause(model, text, separator, "when", action->jump.guard);
    HC_EACH (reset, action->jump.resets) {
        bool first = reset == action->jump.resets.items;
        hc_text_format(text, "%s%s %s := ", first ? separator : "", first ? "do" : ",",
                       hc_variable_name(model, reset->variable));
        hc_term_print(model->context, text, reset->term);
    }
    if (action->jump.relation->op != HC_OP_TRUE)
        add_clause(model, text, separator, "such that", action->jump.relation);
    if (action->kind == HC_URGENT && !hc_is_integer(event->weight, 1))
        add_clause(model, text, separator, "weight", event->weight);
    if (event->priority)
        add_clause(model, text, separator, "priority", event->priority);
}

const char *hc_range_text(const HcModel *model, HcRange range) {
    HcContext *context = model->context;
    const char *low = range.low ? hc_term_text(context, hc_ground_normal(model, range.low)) : "-inf";
    const char *high = range.high ? hc_term_text(context, hc_ground_normal(model, range.high)) : "inf";
    return strcmp(low, high) == 0 ? low : hc_arena_format(&context->arena, "[%s, %s]", low, high);
}

void hc_text_add_markup(HcText *text, const char *plain) {
    hc_text_add(text, "");
    for (; *plain; plain++) {
        if (strchr("<>&\"'", *plain))
            hc_text_format(text, "&#%d;", *plain);
        else
            hc_text_add_bytes(text, (unsigned char)*plain < ' ' ? " " : plain, 1);
    }
}
