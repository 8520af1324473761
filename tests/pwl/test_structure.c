/* The reader, `check`, the qualitative graph and the automaton. */
#include "networks.h"

#include "formats/common/resolve.h"
#include "internal/decide.h"
#include "internal/graph.h"

#include <math.h>

static json_t *checked(const char *text) {
    TestRun run = RUN("check --json '%s'", test_file("network.pwl", text));
    CHECK_THAT(run.status == HC_YES, "%s", run.err);
    return run.json;
}

TEST(check_names_the_logic_and_compares_the_extensions) {
    json_t *answer = checked(test_read("models/two-genes.pwl"));
    CHECK_TEXT(test_json_text(answer, "regulations.0.formula"), "x1 < 8 and x2 > 4");
    CHECK(json_is_true(test_json_at(answer, "assumption_2.holds")) &&
          json_is_true(test_json_at(answer, "assumption_4.holds")));
    CHECK_TEXT(test_json_text(answer, "extensions.verdict"), "coincide");
    CHECK_INT(json_array_size(test_json_at(answer, "variables")), 2);
    answer = checked(test_read("models/xor-nand.pwl"));
    CHECK_TEXT(test_json_text(answer, "regulations.0.formula"), "x1 > 1 and x2 < 1 or x1 < 1 and x2 > 1");
    CHECK(json_is_true(test_json_at(answer, "assumption_2.holds")) &&
          json_is_false(test_json_at(answer, "assumption_4.holds")));
    CHECK_TEXT(test_json_text(answer, "extensions.verdict"), "differ");
    CHECK_TEXT(test_json_text(answer, "extensions.at"), "x1 == 1 and x2 == 1");
}

TEST(a_failed_assumption_alone_does_not_part_the_extensions) {
    static const char *const cases[][2] = {
        {"x' = above(x, 1) - x; y' = above(x, 1) + above(y, 1) - y;", "coincide"},               /* a parallelogram */
        {"x' = above(x, 1) * above(y, 1) - x; y' = above(x, 1) - y;", "coincide"},               /* a triangle */
        {"x' = (2*above(x, 1) - 1) * (2*above(y, 1) - 1) - x; y' = above(x, 1) - y;", "differ"}, /* a bow tie */
        {"x' = above(x, 1) * below(x, 1) - x; y' = -y;", "differ"},                   /* not 0 on the threshold */
        {"x' = above(x, 1) * (above(x, 1) + below(x, 1)) - x; y' = -y;", "coincide"}, /* the square cancels */
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++) {
        json_t *answer = checked(test_format("var x = 0, y = 0; %s", cases[i][0]));
        CHECK_TEXT(test_json_text(answer, "extensions.verdict"), cases[i][1]);
        CHECK_INT(json_is_true(test_json_at(answer, "assumption_2.holds")), i != 3);
    }
}

TEST(a_product_of_many_repressors_stays_one_product) {
    const char *variables = "", *product = "";
    for (int i = 0; i < 40; i++) {
        variables = test_format("%s var r%d = 0; r%d' = -r%d;", variables, i, i, i);
        product = test_format("%s * below(r%d, 1)", product, i);
    }
    const char *path = test_file("wide.pwl", test_format("var x = 0; x' = 3 %s - x; %s", product, variables));
    CHECK_CONTAINS(RUN("check '%s'", path).out, "r38 < 1 and r39 < 1");
    CHECK_TEXT(test_json_text(RUN("equilibria --json '%s'", path).json, "equilibria.0.state.x"), "3");
    CHECK_INT(RUN("modes '%s'", path).status, HC_UNKNOWN);
    CHECK_CONTAINS(RUN("export --format aut '%s'", path).err, "more than 300000 locations");
}

/* At a point inside a regular domain, the formulas add up to the equation as it was written. */
static void check_formulas(const HcPwl *pwl, const char *equation, uint64_t *seed) {
    HcContext *context = pwl->context;
    HcMap point = {0};
    for (size_t gene = 0; gene < pwl->gene_count; gene++)
        hc_map_put(&point, pwl->axes.items[gene].subject->id, hc_integer(context, 1 + 2 * test_random(seed, 3))->id);
    HcPwlCheck check = hc_pwl_check(pwl);
    const HcTerm *sum = hc_integer(context, 0);
    HC_EACH (regulation, check.regulations)
        if (regulation->gene == 0 && hc_substitute(context, regulation->condition, &point)->op == HC_OP_TRUE)
            sum = regulation->decay
                      ? hc_subtract(context, sum,
                                    hc_binary(context, HC_OP_MUL, regulation->rate, pwl->axes.items[0].subject))
                      : hc_binary(context, HC_OP_ADD, sum, regulation->rate);
    const HcSource *source = hc_source_from_bytes(context, "equation", equation, strcspn(equation, ";"));
    HcParser parser = hc_parser_open(context, source);
    const HcTerm *written =
        hc_resolve_expression(&(HcScope){.model = pwl->model, .steps = true}, hc_parse_expression(&parser));
    CHECK_THAT(hc_substitute(context, sum, &point) == hc_substitute(context, written, &point), "%s", equation);
    hc_parser_close(&parser);
    hc_map_clear(&point);
}

TEST(the_formulas_mean_what_the_equation_does) {
    static const char *const others = "var x0 = 0, x1 = 0; x1' = -x1; x0' = ";
    static const char *const equations[] = {
        "above(x1, 2) - above(x1, 4) - x0;", "above(x0, 2) + above(x1, 2) - 2 * above(x0, 2) * above(x1, 2);",
        "(1 + 2 * above(x0, 4)) * (3 - below(x1, 2))^2 / 7 - (1 + above(x1, 4)) * x0;"};
    for (uint64_t seed = 0; seed < 40; seed++) {
        const char *text = seed % 2 ? test_pwl_text(seed, 3, false) : test_format("%s%s", others, equations[seed % 3]);
        const HcPwl *pwl = test_pwl(text);
        for (uint64_t state = seed, i = 0; i < 6; i++)
            check_formulas(pwl, strstr(text, "x0' = ") + strlen("x0' = "), &state);
    }
}

static const char *domains_where(json_t *graph, const char *mark) {
    const char *text = "";
    json_t *modes = test_json_at(graph, "modes");
    for (size_t i = 0; i < json_array_size(modes); i++)
        if (json_is_true(test_json_at(json_array_get(modes, i), mark)))
            text = test_format("%s[%s]", text, test_json_text(json_array_get(modes, i), "domain"));
    return text;
}

TEST(the_qualitative_graph_has_its_marks) {
    json_t *graph = RUN("modes --json models/two-genes.pwl").json;
    CHECK(test_json_number(graph, "mode_count") == 25);
    CHECK_TEXT(domains_where(graph, "attractor"), "[x1 < 4 and x2 < 4][x1 == 8 and x2 == 8]");
    CHECK_TEXT(domains_where(graph, "sliding"),
               "[x1 == 4 and x2 == 4][x1 == 8 and x2 > 4 and x2 < 8][x1 > 4 and x1 < 8 and x2 == 8]"
               "[x1 == 8 and x2 == 8][x1 > 8 and x2 == 8][x1 == 8 and x2 > 8]");
    CHECK_TEXT(domains_where(graph, "cycle"), "");
    CHECK_TEXT(domains_where(graph, "initial"), "[x1 > 8 and x2 > 4 and x2 < 8]");
    graph = RUN("modes --json models/repressilator.pwl").json;
    CHECK_INT(json_array_size(test_json_at(graph, "attractors")), 1);
    CHECK_INT(json_array_size(test_json_at(graph, "cycles.0")), 12); /* six orthants and the walls between them */
    CHECK_TEXT(domains_where(graph, "spiral"), "[x1 == 1 and x2 == 1 and x3 == 1]");
}

static size_t index_of(const HcPwl *pwl, const HcSeries *series, size_t row) {
    size_t index = 0;
    for (size_t gene = pwl->gene_count; gene-- > 0;)
        index = index * (2 * pwl->axes.items[gene].step_count + 1) +
                hc_pwl_position_of(pwl, gene, test_pwl_value(series, row, gene));
    return index;
}

static bool reaches(const HcPwlGraph *graph, size_t from, size_t to, bool *seen) {
    if (from == to || seen[from])
        return from == to;
    seen[from] = true;
    for (uint32_t edge = graph->first_edge[from]; edge < graph->first_edge[from + 1]; edge++)
        if (reaches(graph, graph->targets.items[edge], to, seen))
            return true;
    return false;
}

/* The modes that edges with a guard other than `false` lead to; release it with free(). */
static bool *live_modes(const HcGraph *graph) {
    bool *live = HC_NEW(bool, graph->modes.count);
    HC_EACH (initial, graph->initial)
        live[*initial] = true;
    for (size_t round = 0; round < graph->modes.count; round++)
        HC_EACH (edge, graph->edges)
            live[edge->to] |=
                live[edge->from] && graph->space.actions.items[edge->action].jump.guard->op != HC_OP_FALSE;
    return live;
}

/* Whether one of those has the point in its invariant and allows these derivatives. */
static bool allows(HcGraph *graph, const HcMap *point, const double *slopes, size_t genes) {
    const HcModel *model = graph->space.model;
    HcContext *context = model->context;
    bool found = false, *live = live_modes(graph);
    mpq_t slope;
    mpq_init(slope);
    for (size_t index = 0; index < graph->modes.count && !found; index++) {
        if (!live[index])
            continue;
        const uint32_t *mode = hc_graph_mode(graph, index);
        const HcTerm *question = hc_mode_invariant(model, mode);
        for (size_t i = 0; i < 2 * genes; i++) {
            mpq_set_d(slope, slopes[i / 2] + (i % 2 ? 1e-4 : -1e-4));
            question = hc_binary(context, HC_OP_AND, question,
                                 hc_binary(context, i % 2 ? HC_OP_LE : HC_OP_GE, hc_mode_flow(model, mode, i / 2),
                                           hc_number(context, slope)));
        }
        found = hc_satisfiable(context, hc_substitute(context, question, point), NULL) == HC_YES;
    }
    mpq_clear(slope);
    free(live);
    return found;
}

static void check_allowed(HcGraph *automaton, const HcPwl *pwl, const HcSeries *series, const char *time) {
    HcPwlSimulation later = PWL_RUN(pwl, "until", test_format("%s000001", time), "step", test_format("%s000001", time));
    size_t row = (size_t)(10 * strtod(time, NULL) + 0.5);
    double slopes[3];
    HcMap point = {0};
    mpq_t x;
    mpq_init(x);
    for (size_t gene = 0; gene < pwl->gene_count; gene++) {
        slopes[gene] =
            (test_pwl_value(&later.runs.items[0].series, 1, gene) - test_pwl_value(series, row, gene)) / 1e-7;
        mpq_set_d(x, test_pwl_value(series, row, gene));
        hc_map_put(&point, pwl->axes.items[gene].subject->id, hc_number(pwl->context, x)->id);
    }
    CHECK_THAT(allows(automaton, &point, slopes, pwl->gene_count), "at time %s in\n%s", time, pwl->model->source->text);
    mpq_clear(x);
    hc_map_clear(&point);
    hc_pwl_simulation_clear(&later);
}

TEST(the_graph_and_the_automaton_cover_every_run) {
    for (uint64_t seed = 1; seed <= test_pwl_seeds(24); seed++) {
        const HcPwl *pwl = test_pwl_with_automaton(test_pwl_text(seed, 2 + seed % 2, seed % 3 == 0));
        HcPwlSimulation result = PWL_RUN(pwl, "until", "3", "step", "0.1");
        const HcSeries *series = &result.runs.items[0].series;
        HcPwlGraph graph;
        HcGraph automaton;
        REQUIRE(hc_pwl_graph_build(&graph, pwl) == HC_YES && hc_graph_build(&automaton, pwl->model) == HC_YES);
        CHECK_INT(graph.initial, index_of(pwl, series, 0));
        for (size_t row = 1; row < test_pwl_rows(series) && result.runs.items[0].handovers.count == 0; row++)
            CHECK_THAT(reaches(&graph, index_of(pwl, series, row - 1), index_of(pwl, series, row), (bool[125]){0}),
                       "no path to row %zu in\n%s", row, pwl->model->source->text);
        check_allowed(&automaton, pwl, series, "0.5");
        check_allowed(&automaton, pwl, series, "2.9");
        hc_graph_clear(&automaton);
        hc_pwl_graph_clear(&graph);
        hc_pwl_simulation_clear(&result);
    }
}

/* At (1, 1) the hull holds (0, 0), by mixing the corners (-1, 1) and (-1, -1) with (1, 1); no step values give it. */
TEST(the_automaton_covers_filippovs_hull) {
    const HcPwl *pwl =
        test_pwl_with_automaton("var x = 1, y = 1;"
                                "x' = 2 * (above(x, 1) + above(y, 1) - 2 * above(x, 1) * above(y, 1)) - 0.5 * x;"
                                "y' = 2 * (1 - above(x, 1) * above(y, 1)) - 0.75 * y;");
    HcGraph automaton;
    HcMap point = {0};
    for (size_t gene = 0; gene < 2; gene++)
        hc_map_put(&point, pwl->axes.items[gene].subject->id, hc_integer(pwl->context, 1)->id);
    REQUIRE(hc_graph_build(&automaton, pwl->model) == HC_YES);
    CHECK(allows(&automaton, &point, (double[]){0, 0}, 2));
    CHECK(!allows(&automaton, &point, (double[]){2, 0}, 2));
    hc_graph_clear(&automaton);
    hc_map_clear(&point);
}

TEST(intervals_give_a_start_for_each_domain_they_meet) {
    const HcModel *model =
        test_pwl_with_automaton("param u = [0, 2], k = [1, 3]; var x = [1, 3]; x' = k * above(u, 1) * below(x, 2) - x;")
            ->model;
    CHECK_INT(model->starts.count, 9);
    HC_EACH (start, model->starts)
        CHECK(!(hc_mode_flow(model, start->mode, 0)->has & HC_HAS_STEP));
}

TEST(bisim_compares_networks_by_their_meaning) {
    const char *same =
        test_file("same.pwl", "var x2 = 5, x1 = 10;"
                              "x1' = 40 * above(x2, 4) - 40 * above(x2, 4) * above(x1, 2 * 4) - 9 * x1 / 2;"
                              "x2' = -1.5 * x2 + 40 * (1 - below(x1, 4)) * below(x2, 8);");
    CHECK_INT(RUN("bisim models/two-genes.pwl '%s' --equiv flow", same).status, HC_YES);
    CHECK_INT(RUN("bisim models/two-genes.pwl '%s' --equiv flow --set k1=41", same).status, HC_NO);
    CHECK_INT(RUN("bisim models/repressilator.pwl models/repressilator.pwl --symbolic").status, HC_YES);
}

static HcStatus reached(const char *text, const char *target) {
    const HcModel *model = test_pwl_with_automaton(text)->model;
    HcReachQuery query = {model};
    hc_reach_add_goal(&query, "target", false, hc_read_predicate(model, "test", target));
    HcReachResult result;
    REQUIRE(hc_reach(&query, &result) != HC_ERROR);
    HcStatus answer = result.outcomes[0].reached;
    hc_reach_result_clear(&result);
    return answer;
}

/* Without decay the flows are constant, so the sets are exact. x slides on 2 from time 2, and y stops at 3. */
TEST(reach_follows_sliding_modes) {
    const char *text = "var x = 0, y = 0; x' = 2 * below(x, 2) - 1; y' = 2 * below(y, 3) - 1;";
    CHECK_INT(reached(text, "x == 2 and y == 2.5"), HC_YES);
    CHECK_INT(reached(text, "x > 2 or y > 3 or x < 2 and y > 2"), HC_NO);
}

/* No run of the automaton leaves the origin, but solutions spiral out of it without bound. */
TEST(reach_proves_nothing_where_solutions_spiral_out) {
    CHECK_INT(
        reached(
            "var x = 0, y = 0, z = 0; x' = 1 - 2 * above(z, 0); y' = 1 - 2 * above(x, 0); z' = 1 - 2 * above(y, 0);",
            "x > 1"),
        HC_UNKNOWN);
    CHECK_INT(reached("var x = 0, y = 0; x' = 1 - 2 * above(y, 0); y' = 2 * above(x, 0) - 1;", "x > 1"), HC_NO);
}

static const char *export_messages(const char *format, const char *network) {
    TestRun run = RUN("export '%s' --format %s", test_file("export.pwl", network), format);
    CHECK_INT(run.status, HC_YES);
    return run.err;
}

/* The first two spiral out and in. The third turns on squares for ever, and the fourth has no feedback. In the last,
 * x and y on their thresholds have one speed, which the automaton lets differ. */
TEST(exports_warn_where_the_automaton_is_not_the_network) {
    static const char *const outwards =
        "var x = 0, y = 0, z = 0; x' = 1 - 2 * above(z, 0); y' = 1 - 2 * above(x, 0); z' = 1 - 2 * above(y, 0);";
    CHECK_CONTAINS(export_messages("spaceex", outwards), "may spiral");
    CHECK_CONTAINS(export_messages("spaceex", "var x = 6, y = 5.5; x' = -x + 3 + 3 * below(y, 5) + below(x, 5);"
                                              "y' = -y + 3 + 3 * above(x, 5) + below(y, 5);"),
                   "may spiral");
    CHECK(!strstr(export_messages("spaceex", "var x = 1, y = 0; x' = 1 - 2 * above(y, 0); y' = 2 * above(x, 0) - 1;"),
                  "warning"));
    CHECK(!strstr(export_messages("spaceex", "var x = 0, y = 0; x' = 2 - x; y' = above(x, 1) - y;"), "warning"));
    CHECK_CONTAINS(export_messages("spaceex", "var x = 1, y = 6; x' = 10 * below(x, 5) * above(y, 5) - x;"
                                              "y' = 10 * below(x, 5) * above(y, 5) - y;"),
                   "may allow more than the network");
    CHECK_CONTAINS(RUN("export models/repressilator.pwl --format cif").err, "may spiral");
}

TEST(reach_encloses_sliding_with_decay) {
    TestRun run = RUN("reach models/two-genes.pwl --horizon 3 --json");
    CHECK_INT(run.status, HC_YES);
    CHECK_NEAR(test_json_number(run.json, "bounds.x1.0"), 8, 1e-6);
    CHECK_NEAR(test_json_number(run.json, "bounds.x2.1"), 8, 1e-6);
    CHECK_INT(RUN("reach models/two-genes.pwl --horizon 3 --bad 'x2 >= 7.9'").status, HC_NO);
    CHECK_INT(
        RUN("reach models/repressilator.pwl --horizon 20 --set x1=1 --set x2=1 --set x3=1 --bad 'x1 > 1.2'").status,
        HC_UNKNOWN);
    /* While x slides on 5, the step that both read is 1/2, and y falls towards 5. */
    const char *path = test_file("shared.pwl", "var x = 0.85, y = 6.65; x' = 10 * below(x, 5) * above(y, 5) - x;"
                                               "y' = 10 * below(x, 5) * above(y, 5) - y;");
    run = RUN("reach '%s' --horizon 3 --json", path);
    double arrival = log(9.15 / 5), peak = 10 - 3.35 * exp(-arrival);
    CHECK(test_json_number(run.json, "bounds.y.0") <= 5 + (peak - 5) * exp(arrival - 3));
}

/* The speeds are 2 inwards and 1 outwards, so the solution rests at (5, 5) after a finite time. */
TEST(reach_proves_nothing_where_solutions_spiral_in) {
    const char *path = test_file("sink.pwl", "var x = 6, y = 5.5; x' = -x + 3 + 3 * below(y, 5) + below(x, 5);"
                                             "y' = -y + 3 + 3 * above(x, 5) + below(y, 5);");
    TestRun run = RUN("reach '%s' --bad 'x == 5 and y == 5'", path);
    CHECK_INT(run.status, HC_UNKNOWN);
    CHECK_CONTAINS(run.out, "may spiral into x == 5 and y == 5");
}
