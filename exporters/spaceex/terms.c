/* Terms as SpaceEx and Hyst both read them. They disagree on -x^2, so every power stands in parentheses. */
#include "writer.h"

SxBinding hc_sx_binding(const HcModel *model, const HcParameter *parameter) {
    if (hc_is_number(parameter->ground))
        return strchr(hc_term_text(model->context, parameter->ground), '/') ? SX_INITIALLY : SX_MAPPED;
    return hc_parameter_is_unknown(parameter) ? SX_INITIALLY : SX_INLINED;
}

static const char *power_operand(SxWriter *writer, const HcTerm *term) {
    const char *text = hc_sx_text(writer, term);
    return strpbrk(text, "+-*/") ? hc_arena_format(&writer->foreign.context->arena, "(%s)", text) : text;
}

static const HcTerm *spell(void *user, const HcTerm *term) {
    SxWriter *writer = user;
    HcForeign *foreign = &writer->foreign;
    if (term->op == HC_OP_PARAMETER) {
        const HcParameter *parameter =
            &foreign->model->parameters.items[hc_find_parameter(foreign->model, term->symbol)];
        if (hc_sx_binding(foreign->model, parameter) == SX_INLINED)
            return hc_rewrite(foreign->context, parameter->value.low, spell, user);
        if (hc_sx_binding(foreign->model, parameter) == SX_MAPPED && writer->in_settings)
            return parameter->ground;
    }
    switch (term->op) {
    case HC_OP_PARAMETER:
    case HC_OP_VARIABLE: return hc_foreign_text(foreign, "%s", hc_foreign_value(foreign, term->symbol));
    case HC_OP_PRIMED: return hc_foreign_text(foreign, "%s'", hc_foreign_value(foreign, term->symbol));
    case HC_OP_POW:
        return hc_foreign_text(foreign, "(%s^%s)", power_operand(writer, term->args[0]),
                               power_operand(writer, term->args[1]));
    default:
        if (term->op <= HC_OP_TAN || term->op == HC_OP_FALSE || (hc_op_is_comparison(term->op) && term->op != HC_OP_NE))
            return NULL;
        const HcTerm *value = hc_ground(foreign->model, term);
        return hc_is_number(value) ? value : hc_foreign_refuse(foreign, term);
    }
}

const char *hc_sx_text(SxWriter *writer, const HcTerm *term) {
    return hc_term_text(writer->foreign.context, hc_rewrite(writer->foreign.context, term, spell, writer));
}

void hc_sx_add_region(SxWriter *writer, HcText *text, const HcTerm *region) {
    for (size_t i = 0; i < hc_conjunct_count(region); i++) {
        const HcTerm *test = hc_conjunct(region, i);
        if (writer->closed && (test->op == HC_OP_LT || test->op == HC_OP_GT))
            test = hc_apply(writer->foreign.context, test->op == HC_OP_LT ? HC_OP_LE : HC_OP_GE, test->args, 2);
        hc_text_format(text, "%s%s", text->count ? " & " : "", hc_sx_text(writer, test));
    }
}
