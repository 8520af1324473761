/* Parameters, and the automata that own the variables. */
#include "writer.h"

#include "internal/decide.h"

/* The midpoint, or the one end that there is, for the hint on how to start the simulator. */
static double sample_of(const HcModel *model, HcRange range) {
    double sum = 0, ends = 0, low, high;
    for (size_t i = 0; i < 2; i++) {
        const HcTerm *end = hc_ground(model, i ? range.high : range.low);
        if (end && !(end->has & HC_HAS_UNKNOWNS) && hc_constant_bounds(end, &low, &high)) {
            sum += i ? low : high;
            ends++;
        }
    }
    return ends > 0 ? sum / ends : 0;
}

/* Only a discrete variable can have a set of initial values. */
static void write_unknown(CifWriter *writer, const char *owner, const char *name, HcRange range) {
    CIF_WRITE(writer, "  disc real %s in any;\n", name);
    if (range.low)
        CIF_WRITE(writer, "  initial %s >= %s;\n", name, hc_cif_text(writer, range.low));
    if (range.high)
        CIF_WRITE(writer, "  initial %s <= %s;\n", name, hc_cif_text(writer, range.high));
    hc_text_format(&writer->inits, " --init=%s.%s:%#.15g", hc_cif_unescaped(owner), name,
                   sample_of(writer->model, range));
}

void hc_cif_write_parameter(CifWriter *writer, const HcParameter *parameter) {
    const char *name = hc_foreign_value(&writer->foreign, parameter->name);
    writer->foreign.span = parameter->span;
    if (!hc_parameter_is_unknown(parameter)) {
        CIF_WRITE(writer, "%s real %s = %s;\n", parameter->ground->has & HC_HAS_PARAMETER ? "alg" : "const", name,
                  hc_cif_text(writer, parameter->value.low));
        return;
    }
    CIF_WRITE(writer, "automaton %s:\n", name);
    write_unknown(writer, name, writer->value, parameter->value);
    CIF_WRITE(writer, "  location:\n    initial;\nend\n");
}

static void write_influence(CifWriter *writer, size_t slot, const char *name) {
    const HcModel *model = writer->model;
    uint32_t usual = model->starts.items[0].mode[slot];
    bool varies = false;
    CIF_WRITE(writer, "  disc int %s = ", name);
    for (uint32_t value = 0; value < hc_slot_size(model, slot); value++) {
        const char *chosen = value == usual ? NULL : hc_cif_starts_with(writer, slot, value);
        if (chosen)
            CIF_WRITE(writer, "%s %s: %u ", varies ? "elif" : "if", chosen, value);
        varies |= chosen != NULL;
    }
    CIF_WRITE(writer, varies ? "else %u end;\n" : "%u;\n", usual);
}

/* What one slot adds to the derivative, in CIF's spelling; NULL for nothing. */
static const char *share(CifWriter *writer, size_t slot, size_t variable) {
    const HcModel *model = writer->model;
    const CifComponent *component = slot < model->components.count ? &writer->components[slot] : NULL;
    const char *influence = component ? NULL : writer->influences[slot - model->components.count];
    for (size_t i = 0; component && i < component->shares.count; i++)
        if (component->shares.items[i] == variable)
            return hc_arena_format(&writer->context->arena, "%s.%s", component->name, component->share_names[i]);
    HcText text = {0};
    for (uint32_t value = 0; value < hc_slot_size(model, slot); value++) {
        const HcTerm *flow = hc_slot_flow(model, slot, value, variable);
        writer->foreign.span = hc_slot_flow_span(model, slot, value, variable);
        if (influence && !hc_is_integer(flow, 0))
            hc_text_format(&text, "%s %s = %u: %s ", text.count ? "elif" : "if", influence, value,
                           hc_cif_text(writer, flow));
        else if (!hc_is_integer(flow, 0) && value == model->starts.items[0].mode[slot])
            return hc_cif_text(writer, flow);
    }
    if (text.count == 0)
        return NULL;
    hc_text_add(&text, "else 0.0 end");
    return hc_text_finish(&text, &writer->context->arena);
}

static void write_derivative(CifWriter *writer, size_t variable) {
    bool first = true;
    CIF_WRITE(writer, " der ");
    HC_EACH (slot, writer->model->flow_slots[variable]) {
        const char *summand = share(writer, *slot, variable);
        if (summand)
            CIF_WRITE(writer, "%s%s", first ? "" : " + ", summand);
        first &= !summand;
    }
    CIF_WRITE(writer, "%s", first ? "0.0" : "");
}

static void write_updates(CifWriter *writer, size_t variable, size_t index) {
    const HcWay *way = &writer->ways.ways.items[index];
    const char *separator = " do ";
    CIF_WRITE(writer, "    edge %s", writer->events[index]);
    HC_EACH (reset, way->jump.resets)
        if (reset->variable == variable) {
            writer->foreign.span = reset->span;
            CIF_WRITE(writer, "%s%s := %s", separator, writer->value, hc_cif_text(writer, reset->term));
            separator = ", ";
        }
    HC_EACH (update, way->updates)
        if (writer->model->influences.items[update->influence].variable == variable) {
            CIF_WRITE(writer, "%s%s := %u", separator, writer->influences[update->influence], update->value);
            separator = ", ";
        }
    CIF_WRITE(writer, ";\n");
}

void hc_cif_write_owner(CifWriter *writer, size_t index) {
    const HcModel *model = writer->model;
    const HcVariable *variable = &model->variables.items[index];
    const char *name = hc_foreign_value(&writer->foreign, variable->name);
    bool point =
        variable->initial.low && hc_ground(model, variable->initial.low) == hc_ground(model, variable->initial.high);
    CIF_WRITE(writer, "\nautomaton %s:\n", name);
    writer->owner = variable->name;
    HC_EACH (slot, model->flow_slots[index])
        if (*slot >= model->components.count && writer->influences[*slot - model->components.count])
            write_influence(writer, *slot, writer->influences[*slot - model->components.count]);
    writer->foreign.span = variable->span;
    if (!point)
        write_unknown(writer, name, writer->start, variable->initial);
    CIF_WRITE(writer, "  %s %s = %s", writer->moves[index] ? "cont" : "disc real", writer->value,
              point ? hc_cif_text(writer, variable->initial.low) : writer->start);
    if (writer->moves[index])
        write_derivative(writer, index);
    CIF_WRITE(writer, ";\n  location:\n    initial;\n");
    HC_EACH (way, writer->writers[index])
        write_updates(writer, index, *way);
    CIF_WRITE(writer, "end\n");
    writer->owner = 0;
}
