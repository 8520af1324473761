/* What `check` adds for a piecewise-linear network. */
#include "internal/pwl_analysis.h"

#include "internal/summary.h"

static json_t *term_json(const HcPwl *pwl, const HcTerm *term) {
    return hc_json_text(term ? hc_term_text(pwl->context, term) : NULL);
}

static json_t *thresholds_json(const HcPwl *pwl) {
    json_t *object = json_object();
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++)
        json_object_set_new(object, hc_pwl_axis_name(pwl, axis), json_array());
    HC_EACH (step, pwl->steps)
        json_array_append_new(json_object_get(object, hc_pwl_axis_name(pwl, step->axis)),
                              term_json(pwl, step->threshold.term));
    return object;
}

/* The components and events are the reader's own making, and no part of the file. */
static HcModel as_written(const HcPwl *pwl) {
    HcModel model = *pwl->model;
    model.variables.count = pwl->gene_count;
    model.components.count = model.events.count = 0;
    return model;
}

json_t *hc_pwl_check_json(const HcPwlCheck *check) {
    const HcPwl *pwl = check->pwl;
    json_t *regulations = json_array(), *nonaffine = json_array(), *shared = json_array();
    HC_EACH (regulation, check->regulations)
        json_array_append_new(
            regulations, json_pack("{so ss so so}", "variable", hc_json_text(hc_pwl_axis_name(pwl, regulation->gene)),
                                   "kind", regulation->decay ? "decay" : "production", "rate",
                                   term_json(pwl, regulation->rate), "formula", term_json(pwl, regulation->condition)));
    HC_EACH (gene, check->nonaffine_genes)
        json_array_append_new(nonaffine, hc_json_text(hc_pwl_axis_name(pwl, *gene)));
    HC_EACH (step, check->shared_steps)
        json_array_append_new(shared, term_json(pwl, hc_pwl_step_term(pwl, *step)));
    HcModel model = as_written(pwl);
    json_t *object = hc_summary_json(&model);
    json_object_update_new(
        object, json_pack("{so so s{sb so} s{sb so} s{ss so so}}", "thresholds", thresholds_json(pwl), "regulations",
                          regulations, "assumption_2", "holds", !check->nonaffine_genes.count, "variables", nonaffine,
                          "assumption_4", "holds", !check->shared_steps.count, "steps", shared, "extensions", "verdict",
                          check->coincide == HC_YES  ? "coincide"
                          : check->coincide == HC_NO ? "differ"
                                                     : "unknown",
                          "reason", hc_json_text(check->reason), "at", term_json(pwl, check->place)));
    return object;
}

static void write_assumptions(const HcPwlCheck *check, FILE *file) {
    const HcPwl *pwl = check->pwl;
    fprintf(file, "\nAssumption 2 (each equation is affine in each step function) %s\n",
            check->nonaffine_genes.count ? "fails" : "holds");
    HC_EACH (gene, check->nonaffine_genes)
        fprintf(file, "  the equation of %s multiplies a step function by itself\n", hc_pwl_axis_name(pwl, *gene));
    fprintf(file, "Assumption 4 (each step function is in one equation only) %s\n",
            check->shared_steps.count ? "fails" : "holds");
    HC_EACH (step, check->shared_steps) {
        fprintf(file, "  %s regulates", hc_term_text(pwl->context, hc_pwl_step_term(pwl, *step)));
        HC_EACH (reader, pwl->steps.items[*step].readers)
            fprintf(file, "%s %s", reader == pwl->steps.items[*step].readers.items ? "" : ",",
                    hc_pwl_axis_name(pwl, *reader));
        fputc('\n', file);
    }
}

void hc_pwl_write_check(const HcPwlCheck *check, FILE *file) {
    const HcPwl *pwl = check->pwl;
    HcModel model = as_written(pwl);
    hc_write_summary(&model, file);
    fputc('\n', file);
    HC_EACH (regulation, check->regulations) {
        fprintf(file, "%s %s at rate %s", hc_pwl_axis_name(pwl, regulation->gene),
                regulation->decay ? "decays" : "is produced", hc_term_text(pwl->context, regulation->rate));
        if (regulation->condition && regulation->condition->op != HC_OP_TRUE)
            fprintf(file, " when %s", hc_term_text(pwl->context, regulation->condition));
        fputc('\n', file);
    }
    write_assumptions(check, file);
    fprintf(file, "The Filippov and Aizerman-Pyatnitskii extensions %s",
            check->coincide == HC_YES  ? "coincide"
            : check->coincide == HC_NO ? "differ"
                                       : "may differ");
    if (check->place)
        fprintf(file, " at %s", hc_term_text(pwl->context, check->place));
    fprintf(file, ": %s.\n", check->reason);
}
