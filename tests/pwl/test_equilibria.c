#include "networks.h"

#include "internal/decide.h"

#include <math.h>

/* "(0, 0) stable; (4, 4) unstable". */
static const char *listed(TestRun run) {
    CHECK_THAT(run.status == HC_YES, "exit %d: %s", run.status, run.err);
    const char *text = "", *name;
    json_t *list = test_json_at(run.json, "equilibria"), *value;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *separator = i ? "; (" : "(";
        json_object_foreach(test_json_at(json_array_get(list, i), "state"), name, value) {
            text = test_format("%s%s%s", text, separator, json_is_string(value) ? json_string_value(value) : "root");
            separator = ", ";
        }
        text = test_format("%s) %s", text, test_json_text(json_array_get(list, i), "stability"));
    }
    return text;
}

static TestRun equilibria_of(const char *text) {
    return RUN("equilibria --json '%s'", test_file("network.pwl", text));
}

TEST(the_papers_networks_have_their_equilibria) {
    CHECK_TEXT(listed(RUN("equilibria models/two-genes.pwl --json")), "(0, 0) stable; (4, 4) unstable; (8, 8) stable");
    CHECK_TEXT(listed(RUN("equilibria models/repressilator.pwl --json")), "(1, 1, 1) unstable");
    CHECK_TEXT(listed(RUN("equilibria models/oscillator.pwl --json")), "(0, 0) stable; (0, 1) unstable; (1, 4) stable");
    CHECK_TEXT(listed(RUN("equilibria models/irma.pwl --json --set galactose=0")),
               "(11/5000, 3/400, 3/250, 0, 1/80) stable");
    CHECK_TEXT(listed(RUN("equilibria models/irma.pwl --json")),
               "(11/5000, 3/400, 3/250, 0, 1/80) stable; (1/100, 1/100, 3/250, 1/25, 1/80) unstable; "
               "(1/100, 3/50, 7/200, 1/25, 1/80) unstable");
    CHECK_TEXT(listed(RUN("equilibria models/one-threshold.pwl --json")), "(3/5) stable");
}

/* On x = 1 the step s has s^2 = 1/2, so y = 1/sqrt(2). */
TEST(an_irrational_level_is_isolated) {
    TestRun run = equilibria_of("var x = 0, y = 0; x' = 2 - 2 * above(x, 1)^2 - x; y' = above(x, 1) - y;");
    CHECK_TEXT(listed(run), "(1, root) stable");
    CHECK_TEXT(test_json_text(run.json, "equilibria.0.state.y.polynomial"), "2*y^2 - 1");
    CHECK_NEAR(test_json_number(run.json, "equilibria.0.state.y.approximation"), sqrt(0.5), 1e-15);
    HcModel *model = test_model(test_context(), "y.pwl", "var y = 0; y' = -y;");
    const char *low = test_json_text(run.json, "equilibria.0.state.y.interval.0");
    const char *high = test_json_text(run.json, "equilibria.0.state.y.interval.1");
    CHECK(
        hc_read_predicate(model, "test", test_format("%s > 0 and (%s)^2 < 1/2 and (%s)^2 > 1/2", low, low, high))->op ==
        HC_OP_TRUE);
}

/* s + t = 1 and s t = 1/5 have the two solutions (1 +- 1/sqrt(5)) / 2, between which z can drift. */
TEST(two_solutions_in_one_domain_are_both_listed) {
    TestRun run = equilibria_of("var x = 0, y = 0, z = 0; x' = 2 - above(x, 1) - above(y, 1) - x;"
                                "y' = 2 - 5 * above(x, 1) * above(y, 1) - y; z' = above(x, 1) - z;");
    CHECK_CONTAINS(listed(run), "(1, 1, root) unstable; (1, 1, root) unstable");
    double found = 0;
    for (size_t i = 0; i < json_array_size(test_json_at(run.json, "equilibria")); i++) {
        double z = test_json_number(run.json, test_format("equilibria.%zu.state.z.approximation", i));
        found += isnan(z) ? 0 : CHECK_NEAR(fabs(z - 0.5), sqrt(0.05), 1e-15);
    }
    CHECK(found == 2);
}

TEST(a_continuum_is_reported_as_such) {
    TestRun run = equilibria_of("var x = 0, y = 0; x' = 1 - x; y' = 3 * above(x, 1) - y;");
    CHECK_INT(json_array_size(test_json_at(run.json, "equilibria")), 1);
    CHECK_CONTAINS(test_json_text(run.json, "equilibria.0.continuum"), "x == 1 and y == 3*above(x, 1)");
    CHECK_TEXT(test_json_text(run.json, "equilibria.0.stability"), "unstable");
}

/* The steps are free along a curve, and z = s t is the same all along it. */
TEST(a_curve_of_step_values_can_be_one_point) {
    TestRun run = equilibria_of("var x = 0, y = 0, z = 0; x' = 2 - 2 * above(x, 1) * above(y, 1) - x;"
                                "y' = 2 - 2 * above(x, 1) * above(y, 1) - y; z' = above(x, 1) * above(y, 1) - z;");
    CHECK_CONTAINS(listed(run), "(1, 1, 1/2) ");
    CHECK_INT(json_array_size(test_json_at(run.json, "equilibria")), 1);
    CHECK(json_is_null(test_json_at(run.json, "equilibria.0.continuum")));
}

/* A turn scales the distance by ((1 + k) / (1 - k))^4. */
TEST(a_spiral_is_judged_by_its_gain) {
    const char *text = "param k = 0; var x = 0, y = 0;"
                       "x' = 1 + (1 - 2 * above(y, 1)) + k * (2 * above(x, 1) - 1) - x;"
                       "y' = 1 + (2 * above(x, 1) - 1) + k * (2 * above(y, 1) - 1) - y;";
    const char *path = test_file("spiral.pwl", text);
    CHECK_TEXT(listed(RUN("equilibria --json '%s' --set k=-0.001", path)), "(1, 1) stable");
    CHECK_TEXT(listed(RUN("equilibria --json '%s'", path)), "(1, 1) stable");
    CHECK_TEXT(listed(RUN("equilibria --json '%s' --set k=0.001", path)), "(1, 1) unstable");
}

TEST(what_has_no_exact_answer_is_refused) {
    CHECK_CONTAINS(RUN("equilibria models/two-genes.pwl --set 'k1=[39, 41]'").err, "need rational constants");
    CHECK_CONTAINS(RUN("equilibria models/irma.pwl --set galactose=0.5").err, "the input 'galactose'");
    CHECK_CONTAINS(RUN("equilibria models/two-genes.pwl --set g1=0").err, "'x1' does not always");
    CHECK_INT(RUN("equilibria models/protein.hype").status, HC_ERROR);
}

static const HcTerm *unknown_step(void *context, const HcTerm *term) {
    return term->op == HC_OP_ABOVE ? hc_leaf(context, HC_OP_PRIMED, hc_symbol(context, hc_term_text(context, term)))
                                   : NULL;
}

/* The definition: some step values that suit the domain make every derivative 0. */
static const HcTerm *rests_in(const HcPwl *pwl, const uint32_t *domain) {
    HcContext *context = pwl->context;
    const HcTerm **values = HC_NEW(const HcTerm *, pwl->steps.count);
    HcTerms parts = {0};
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++) {
        hc_pwl_values_in(pwl, gene, domain, values);
        HC_PUSH(parts, hc_pwl_position_term(pwl, gene, domain[gene], false));
        HC_PUSH(parts,
                hc_binary(context, HC_OP_EQ, hc_pwl_flow(pwl, gene, values, domain[gene]), hc_integer(context, 0)));
    }
    for (uint32_t step = 0; step < pwl->steps.count; step++) {
        HC_PUSH(parts, hc_binary(context, HC_OP_GE, hc_pwl_step_term(pwl, step), hc_integer(context, 0)));
        HC_PUSH(parts, hc_binary(context, HC_OP_LE, hc_pwl_step_term(pwl, step), hc_integer(context, 1)));
    }
    free(values);
    return hc_rewrite(context, hc_apply_all(context, HC_OP_AND, &parts), unknown_step, context);
}

static const HcTerm *is_at(const HcPwl *pwl, const HcPwlEquilibrium *equilibrium) {
    HcTerms parts = {0};
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++) {
        const HcPwlNumber *number = &equilibrium->state[gene];
        const HcTerm *x = pwl->axes.items[gene].subject;
        HC_PUSH(parts, hc_binary(pwl->context, HC_OP_GE, x, number->rational ? number->rational : number->low));
        HC_PUSH(parts, hc_binary(pwl->context, HC_OP_LE, x, number->rational ? number->rational : number->high));
    }
    return hc_apply_all(pwl->context, HC_OP_AND, &parts);
}

static void check_domain(const HcPwlEquilibria *result, const uint32_t *domain) {
    const HcPwl *pwl = result->pwl;
    HcContext *context = pwl->context;
    const HcTerm *all = rests_in(pwl, domain), *others = all;
    bool continuum = false;
    HC_EACH (equilibrium, result->equilibria) {
        if (memcmp(equilibrium->domain, domain, pwl->gene_count * sizeof *domain) != 0)
            continue;
        CHECK_THAT(hc_satisfiable(context, hc_binary(context, HC_OP_AND, all, is_at(pwl, equilibrium)), NULL) == HC_YES,
                   "a false equilibrium of\n%s", pwl->model->source->text);
        others = hc_binary(context, HC_OP_AND, others, hc_unary(context, HC_OP_NOT, is_at(pwl, equilibrium)));
        continuum |= equilibrium->continuum != NULL;
    }
    CHECK_THAT(hc_satisfiable(context, others, NULL) == (continuum ? HC_YES : HC_NO), "wrong in %s for\n%s",
               hc_pwl_domain_text(pwl, domain), pwl->model->source->text);
}

TEST(the_search_agrees_with_a_walk_over_all_domains) {
    for (uint64_t seed = 1; seed <= test_pwl_seeds(16); seed++) {
        const HcPwl *pwl = test_pwl(test_pwl_text(seed, 2 + (seed % 8 < 2), seed % 2));
        HcPwlEquilibria result;
        HcPwlGraph graph;
        CHECK_THAT(hc_pwl_equilibria(&result, pwl) == HC_YES && result.equilibria.count, "%s",
                   pwl->model->source->text);
        REQUIRE(hc_pwl_graph_build(&graph, pwl) == HC_YES);
        for (size_t mode = 0; mode < graph.mode_count; mode++) {
            uint32_t domain[3];
            hc_pwl_graph_domain(&graph, mode, domain);
            check_domain(&result, domain);
        }
        hc_pwl_graph_clear(&graph);
    }
}

/* The farthest that the runs from the corners of a tiny box around the point get from it. */
static double farthest(const HcPwl *pwl, const HcPwlEquilibrium *equilibrium) {
    double distance = 0;
    for (unsigned corner = 0; corner >> pwl->gene_count == 0; corner++) {
        for (size_t gene = 0; gene < pwl->gene_count; gene++)
            pwl->axes.items[gene].start =
                equilibrium->state[gene].value + (corner >> gene & 1 ? 1e-7 : -1e-7) * sqrt(2.0 + gene);
        HcPwlSimulation result = PWL_RUN(pwl, "until", "6", "step", "0.1", "dt", "1e-4");
        const HcSeries *series = &result.runs.items[0].series;
        for (size_t row = 0; row < test_pwl_rows(series); row++)
            for (size_t gene = 0; gene < pwl->gene_count; gene++)
                distance = fmax(distance, fabs(test_pwl_value(series, row, gene) - equilibrium->state[gene].value));
        hc_pwl_simulation_clear(&result);
    }
    return distance;
}

TEST(stability_agrees_with_nearby_runs) {
    size_t counts[2] = {0};
    for (uint64_t seed = 1; seed <= test_pwl_seeds(80); seed++) {
        const HcPwl *pwl = test_pwl(test_pwl_text(seed, 2 + seed % 2, seed % 5 == 0));
        HcPwlEquilibria result;
        hc_pwl_equilibria(&result, pwl);
        HC_EACH (equilibrium, result.equilibria) {
            /* With ties, the way out may be one that no run from a corner takes. */
            if (equilibrium->stable == HC_UNKNOWN || (equilibrium->stable == HC_NO && seed % 5 == 0))
                continue;
            double distance = farthest(pwl, equilibrium);
            counts[equilibrium->stable]++;
            CHECK_THAT((distance < 1e-3) == (equilibrium->stable == HC_YES), "%s (%s), yet a run gets %g away in\n%s",
                       hc_pwl_domain_text(pwl, equilibrium->domain), equilibrium->criterion, distance,
                       pwl->model->source->text);
        }
    }
    CHECK(counts[HC_YES] > 40 && counts[HC_NO] > 10);
}
