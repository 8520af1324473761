/* Equilibria as a listing and as JSON. */
#include "internal/pwl_analysis.h"

static const char *stability_name(HcStatus stable) {
    return stable == HC_YES ? "stable" : stable == HC_NO ? "unstable" : "unknown";
}

static json_t *number_json(const HcPwl *pwl, const HcPwlNumber *number) {
    if (number->rational)
        return hc_json_exact(number->rational->value);
    return json_pack("{so s[oo] so}", "polynomial", hc_json_text(hc_term_text(pwl->context, number->polynomial)),
                     "interval", hc_json_exact(number->low->value), hc_json_exact(number->high->value), "approximation",
                     hc_json_real(number->value));
}

static json_t *equilibrium_json(const HcPwl *pwl, const HcPwlEquilibrium *equilibrium) {
    json_t *state = json_object(), *thresholds = json_array();
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++) {
        json_object_set_new(state, hc_pwl_axis_name(pwl, gene), number_json(pwl, &equilibrium->state[gene]));
        if (equilibrium->domain[gene] % 2)
            json_array_append_new(thresholds, hc_json_text(hc_pwl_axis_name(pwl, gene)));
    }
    return json_pack("{so ss ss so so}", "state", state, "stability", stability_name(equilibrium->stable), "criterion",
                     equilibrium->criterion, "on_thresholds", thresholds, "continuum",
                     hc_json_text(equilibrium->continuum ? hc_term_text(pwl->context, equilibrium->continuum) : NULL));
}

json_t *hc_pwl_equilibria_json(const HcPwlEquilibria *result) {
    json_t *list = json_array(), *undecided = json_array();
    HC_EACH (equilibrium, result->equilibria)
        json_array_append_new(list, equilibrium_json(result->pwl, equilibrium));
    HC_EACH (domain, result->undecided)
        json_array_append_new(undecided, hc_json_text(hc_pwl_domain_text(result->pwl, *domain)));
    return json_pack("{so sb so so so}", "equilibria", list, "complete", !result->incomplete, "reason",
                     hc_json_text(result->incomplete), "undecided", undecided, "diagnostics",
                     hc_json_diagnostics(result->pwl->context));
}

static void write_equilibrium(const HcPwl *pwl, const HcPwlEquilibrium *equilibrium, FILE *file) {
    HcContext *context = pwl->context;
    fprintf(file, "\n%s: %s\n", stability_name(equilibrium->stable), equilibrium->criterion);
    if (equilibrium->continuum)
        fprintf(file, "  a continuum: %s\n  one of its points:\n", hc_term_text(context, equilibrium->continuum));
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++) {
        const HcPwlNumber *number = &equilibrium->state[gene];
        if (number->rational)
            fprintf(file, "  %s = %s%s\n", hc_pwl_axis_name(pwl, gene), hc_term_text(context, number->rational),
                    equilibrium->domain[gene] % 2 ? " (a threshold)" : "");
        else
            fprintf(file, "  %s = %.12g..., the root of %s in [%s, %s]\n", hc_pwl_axis_name(pwl, gene), number->value,
                    hc_term_text(context, number->polynomial), hc_term_text(context, number->low),
                    hc_term_text(context, number->high));
    }
}

void hc_pwl_write_equilibria(const HcPwlEquilibria *result, FILE *file) {
    size_t continua = 0;
    HC_EACH (equilibrium, result->equilibria)
        continua += equilibrium->continuum != NULL;
    size_t points = result->equilibria.count - continua;
    fprintf(file, "%zu equilibri%s", points, points == 1 ? "um" : "a");
    if (continua)
        fprintf(file, " and %zu continu%s", continua, continua == 1 ? "um" : "a");
    fprintf(file, "%s%s\n", result->incomplete ? "; there may be more: " : "",
            result->incomplete ? result->incomplete : "");
    HC_EACH (equilibrium, result->equilibria)
        write_equilibrium(result->pwl, equilibrium, file);
    HC_EACH (domain, result->undecided)
        fprintf(file, "\nundecided: %s\n", hc_pwl_domain_text(result->pwl, *domain));
}
