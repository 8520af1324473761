#include "internal/summary.h"

#include "internal/export.h"

enum { MAX_LISTED = 12 };

json_t *hc_summary_json(const HcModel *model) {
    const HcContext *context = model->context;
    json_t *variables = json_array(), *events = json_array(), *properties = json_array(), *parameters = json_object();
    HC_EACH (variable, model->variables)
        json_array_append_new(variables, hc_json_symbol(context, variable->name));
    HC_EACH (event, model->events)
        json_array_append_new(events, hc_json_symbol(context, event->name));
    HC_EACH (property, model->properties)
        json_array_append_new(properties, hc_json_symbol(context, property->name));
    HC_EACH (parameter, model->parameters) {
        bool unknown = hc_parameter_is_unknown(parameter);
        json_object_set_new(parameters, hc_symbol_name(context, parameter->name),
                            unknown ? json_pack("[oo]", hc_json_term(model, parameter->value.low),
                                                hc_json_term(model, parameter->value.high))
                                    : hc_json_term(model, parameter->ground));
    }
    return json_pack("{sb ss so so so so sI so}", "ok", true, "language", hc_language_name(model->language),
                     "variables", variables, "parameters", parameters, "events", events, "properties", properties,
                     "component_count", (json_int_t)model->components.count, "diagnostics",
                     hc_json_diagnostics(context));
}

/* Writes what comes before item `index` of a list, or its ending; false when the item is not to be shown. */
static bool begin_item(FILE *file, const char *heading, size_t index, size_t count) {
    if (index == 0 && count)
        fprintf(file, "  %-12s", heading);
    if (index < HC_MIN(count, MAX_LISTED)) {
        fputs(index ? ", " : "", file);
        return true;
    }
    if (count > index)
        fprintf(file, " and %zu more", count - index);
    fputs(count ? "\n" : "", file);
    return false;
}

void hc_write_summary(const HcModel *model, FILE *file) {
    const HcContext *context = model->context;
    size_t warnings = 0;
    HC_EACH (diagnostic, context->diagnostics)
        warnings += diagnostic->severity == HC_SEVERITY_WARNING;
    fprintf(file, "%s: ok, %s", model->source->path, hc_language_name(model->language));
    if (warnings)
        fprintf(file, ", with %zu warning%s", warnings, warnings == 1 ? "" : "s");
    fputs(!warnings && model->language == HC_HYPE ? ", well-defined\n" : "\n", file);
    for (size_t i = 0; begin_item(file, "variables", i, model->variables.count); i++)
        fprintf(file, "%s = %s", hc_variable_name(model, i), hc_range_text(model, model->variables.items[i].initial));
    for (size_t i = 0; begin_item(file, "parameters", i, model->parameters.count); i++)
        fprintf(file, "%s = %s", hc_symbol_name(context, model->parameters.items[i].name),
                hc_range_text(model, model->parameters.items[i].value));
    for (size_t i = 0; begin_item(file, "components", i, model->components.count); i++)
        fputs(hc_symbol_name(context, model->components.items[i].name), file);
    for (size_t i = 0; begin_item(file, "events", i, model->events.count); i++)
        fprintf(file, "%s (%s)", hc_event_name(model, i), hc_event_kind_name(model->events.items[i].kind));
    for (size_t i = 0; begin_item(file, "properties", i, model->properties.count); i++)
        fputs(hc_symbol_name(context, model->properties.items[i].name), file);
}
