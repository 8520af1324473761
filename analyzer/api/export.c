/* Picks a writer, and builds the mode graph for those that need it. */
#include "internal/export.h"

const HcExporter *hc_exporter_find(HcContext *context, const char *format, const char *path) {
    HcText known = {0};
    const HcExporter *found = NULL;
    for (const HcExporter *const *exporter = hc_exporters; *exporter; exporter++) {
        if (format ? strcmp(format, (*exporter)->format) == 0 : path && hc_path_has_ending(path, (*exporter)->ending))
            found = *exporter;
        hc_text_format(&known, " %s", (*exporter)->format);
    }
    if (!found && format)
        hc_error(context, HC_NOWHERE, "unknown format '%s'; the formats are:%s", format, known.items);
    else if (!found)
        hc_error(context, HC_NOWHERE, "give --format, or an output file whose ending names one; the formats are:%s",
                 known.items);
    free(known.items);
    return found;
}

HcStatus hc_export_to(const HcModel *model, const HcExporter *exporter, HcOutput *output) {
    if (exporter->write_model)
        return exporter->write_model(model, output);
    HcGraph graph;
    HcStatus status = hc_graph_build(&graph, model);
    if (status == HC_YES)
        status = exporter->write_graph(&graph, output);
    hc_graph_clear(&graph);
    return status;
}

HcStatus hc_export(const HcModel *model, const char *format, const char *path) {
    const HcExporter *exporter = model ? hc_exporter_find(model->context, format, path) : NULL;
    HcOutput output;
    if (!exporter || !hc_output_open(&output, model->context, path))
        return HC_ERROR;
    HcStatus status = hc_export_to(model, exporter, &output);
    if (status == HC_YES)
        return hc_output_commit(&output) ? HC_YES : HC_ERROR;
    hc_output_discard(&output);
    return status;
}
