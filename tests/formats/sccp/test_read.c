/* The sCCP reader: reduced transition systems, labels and domains. */
#include "tests/semantics/support.h"

#include "internal/decide.h"

static const char *location_name(const HcModel *model, size_t agent, size_t state) {
    REQUIRE(state < model->components.items[agent].locations.count);
    return hc_symbol_name(model->context, model->components.items[agent].locations.items[state].name);
}

static bool guard_is(const HcModel *model, size_t event, const char *expected) {
    return hc_equivalent(model->context, hc_ground(model, model->events.items[event].jump.guard),
                         hc_read_predicate(model, "test", expected)) == HC_YES;
}

TEST(the_gene_gate_has_two_states_and_three_edges) {
    HcModel *model = test_load(context_with("semantics=ctmc"), "models/repressilator.sccp");
    CHECK_INT(model->components.count, 6);
    CHECK_INT(model->events.count, 12);
    CHECK_TEXT(location_name(model, 1, 0), "Neg(B, A)");
    CHECK_TEXT(location_name(model, 1, 1), "unbind.Neg(B, A)");
    json_t *gate = answer_of("modes", "models/repressilator.sccp", "--agent 'Neg(B,A)'");
    CHECK_INT(test_json_number(gate, "mode_count"), 2);
    CHECK_INT(test_json_number(gate, "edge_count"), 3);
    CHECK_INT(test_json_number(answer_of("modes", "models/repressilator.sccp", "--agent 6"), "edge_count"), 1);
    CHECK_CONTAINS(RUN("export models/repressilator.sccp --agent Neg --format dot").out, "unbind");
    CHECK_CONTAINS(RUN("modes models/repressilator.sccp --agent Nag").err, "1: Neg(A, C); 2: Neg(B, A)");
}

TEST(calls_unfold_and_equal_instances_are_one_state) {
    HcModel *model = program("semantics=ctmc", "param k = 2; var X = 0;"
                                               "Both = Up(k) || Up(1); Alias(n) = Up(n); Stop = end:[* -> *]{1}.0;"
                                               "Up(n) = [* -> X' = X + n]{n}.Alias(3 - n) + Stop + 0;"
                                               "system Both || [* -> *]{1}.([* -> *]{1}.0 + [* -> *]{2}.0);");
    REQUIRE(model->components.count == 3);
    CHECK_INT(model->components.items[0].locations.count, 3);
    CHECK_TEXT(location_name(model, 0, 0), "Up(2)");
    CHECK_TEXT(location_name(model, 0, 1), "Up(1)");
    CHECK_TEXT(location_name(model, 0, 2), "0");
    CHECK_INT(model->components.items[2].locations.count, 3);
    CHECK_TEXT(hc_event_name(model, 0), "Up_1");
    CHECK_TEXT(hc_event_name(model, model->events.count - 1), "system_3");
}

TEST(an_action_that_would_leave_the_domain_is_disabled) {
    HcModel *model = program("semantics=ctmc", "var X = 0, Y = 0, Z = 0; domain Y in [-2, 5], Z in [-inf, ∞];"
                                               "A = [* -> X := X - 2]{1}.A + [* -> X := X + 1]{1}.A"
                                               "  + [X > 1 -> Y := X]{1}.A + [* -> Z := Z - 1]{1}.A; system A;");
    CHECK(guard_is(model, 0, "X >= 2"));
    CHECK(guard_is(model, 1, "true"));
    CHECK(guard_is(model, 2, "1 < X <= 5"));
    CHECK(guard_is(model, 3, "true"));
}

TEST(long_chains_are_read_and_deep_ones_refused) {
    HcText chain = {0}, deep = {0};
    for (int i = 0; i < 5000; i++) {
        hc_text_add(&chain, "[* -> *]{1}.");
        hc_text_format(&deep, "A%d = A%d;", i, i + 1);
    }
    HcModel *model = program("semantics=ctmc", test_format("A = %sA; system A;", chain.items));
    CHECK_INT(model->components.items[0].locations.count, 5000);
    HcContext *context = test_context();
    CHECK(!hc_load_text(context, "deep.sccp", test_format("%s A5000 = 0; system A0;", deep.items)));
    CHECK_CONTAINS(hc_messages(context), "nested too deeply");
    free(chain.items);
    free(deep.items);
}
