/* The .cfg file: initial and forbidden states, and enough options for SpaceEx to run. */
#include "writer.h"

static void add_range(SxWriter *writer, HcText *text, const HcTerm *leaf, HcRange range) {
    HcContext *context = writer->foreign.context;
    const HcTerm *low = hc_ground(writer->foreign.model, range.low),
                 *high = hc_ground(writer->foreign.model, range.high);
    /* Hyst takes only numbers as the ends of a range. */
    range = (HcRange){low && hc_is_number(low) ? low : range.low, high && hc_is_number(high) ? high : range.high};
    if (range.low)
        hc_sx_add_region(writer, text, hc_binary(context, low == high ? HC_OP_EQ : HC_OP_GE, leaf, range.low));
    if (range.high && low != high)
        hc_sx_add_region(writer, text, hc_binary(context, HC_OP_LE, leaf, range.high));
}

static const char *ranges(SxWriter *writer) {
    const HcModel *model = writer->lazy.model;
    HcText text = {0};
    HC_EACH (variable, model->variables) {
        writer->foreign.span = variable->span;
        add_range(writer, &text, hc_leaf(model->context, HC_OP_VARIABLE, variable->name), variable->initial);
    }
    HC_EACH (parameter, model->parameters) {
        writer->foreign.span = parameter->span;
        if (hc_sx_binding(model, parameter) == SX_INITIALLY)
            add_range(writer, &text, hc_leaf(model->context, HC_OP_PARAMETER, parameter->name), parameter->value);
    }
    return hc_text_finish(&text, &model->context->arena);
}

static void add_states(SxWriter *writer, HcText *text, uint32_t location, const char *box, const HcTerm *region) {
    HcText states = {0};
    if (location != HC_NONE)
        hc_text_format(&states, "loc(%s) == %s", writer->instance, writer->locations[location]);
    if (*box)
        hc_text_format(&states, "%s%s", states.count ? " & " : "", box);
    hc_sx_add_region(writer, &states, region);
    hc_text_format(text, "%s%s", text->count ? " | " : "", states.count ? states.items : "true");
    free(states.items);
}

static void add_sets(SxWriter *writer, HcText *text) {
    HcArena *arena = &writer->foreign.context->arena;
    HcText initially = {0}, forbidden = {0};
    const char *box = ranges(writer);
    writer->foreign.span = HC_NOWHERE;
    HC_EACH (start, writer->lazy.model->starts)
        add_states(writer, &initially, start->mode[0], box, start->constraint);
    HC_EACH (part, writer->lazy.forbidden)
        add_states(writer, &forbidden, part->location, "", part->region);
    hc_text_format(text, "initially = \"%s\"\nforbidden = \"%s\"\n", hc_text_finish(&initially, arena),
                   hc_text_finish(&forbidden, arena));
}

static bool has_constant_rates(const HcModel *model) {
    bool constant = true;
    HC_EACH (location, model->components.items[0].locations) {
        constant &= !(location->rates->has & HC_HAS_VARIABLE);
        HC_EACH (flow, location->flows)
            constant &= !(hc_ground(model, flow->term)->has & HC_HAS_UNKNOWNS);
    }
    return constant;
}

const char *hc_sx_settings(SxWriter *writer) {
    const HcModel *model = writer->lazy.model;
    const HcTerm *horizon = hc_ground(model, model->horizon);
    HcText text = {0};
    hc_text_add(&text, "system = system\n");
    writer->in_settings = true;
    add_sets(writer, &text);
    writer->in_settings = false;
    hc_text_format(&text, "scenario = %s\ndirections = oct\nsampling-time = 0.01\niter-max = 100\n",
                   has_constant_rates(model) ? "phaver" : "supp");
    if (horizon && hc_is_number(horizon))
        hc_text_format(&text, "time-horizon = %.17g\n", hc_number_to_double(horizon->value, HC_ROUND_UP));
    else
        hc_text_add(&text, "# The model has no time bound. The supp scenario needs one for each stay in a location:\n"
                           "# time-horizon = 100\n");
    hc_text_add(&text, "output-format = INTV\noutput-variables = \"");
    HC_EACH (variable, model->variables)
        hc_text_format(&text, "%s%s", variable == model->variables.items ? "" : ",",
                       hc_foreign_value(&writer->foreign, variable->name));
    hc_text_add(&text, "\"\n");
    return hc_text_finish(&text, &model->context->arena);
}
