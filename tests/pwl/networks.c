#include "networks.h"

static void add_literal(HcText *text, uint64_t *seed, unsigned gene, unsigned level) {
    hc_text_format(text, " * %s(x%u, %u)", test_random(seed, 2) ? "above" : "below", gene, 2 + 2 * level);
}

static void add_equation(HcText *text, uint64_t *seed, unsigned gene, unsigned genes, bool ties) {
    unsigned unit = ties ? 1 : 997;
    unsigned start = ties ? test_random(seed, 6) : 1 + 2 * test_random(seed, 3000);
    hc_text_format(text, "var x%u = %u / %u;\n", gene, start, ties ? 1 : 1000);
    hc_text_format(text, "x%u' = %u / %u - x%u", gene, test_random(seed, 2 * unit), unit, gene);
    for (unsigned products = 1 + test_random(seed, 3); products > 0; products--) {
        hc_text_format(text, " + %u / %u", 1 + test_random(seed, 5 * unit), unit);
        unsigned first = test_random(seed, genes);
        add_literal(text, seed, first, test_random(seed, 3) == 0);
        if (genes > 1 && test_random(seed, 3))
            add_literal(text, seed, (first + 1 + test_random(seed, genes - 1)) % genes, test_random(seed, 3) == 0);
    }
    if (!ties && test_random(seed, 4) == 0) {
        hc_text_format(text, " - 0.37 * x%u", gene);
        add_literal(text, seed, test_random(seed, genes), 0);
    }
    hc_text_add(text, ";\n");
}

const char *test_pwl_text(uint64_t seed, unsigned genes, bool ties) {
    HcText text = {0};
    for (unsigned gene = 0; gene < genes; gene++)
        add_equation(&text, &seed, gene, genes, ties);
    const char *copy = test_format("%s", text.items);
    free(text.items);
    return copy;
}

const HcPwl *test_pwl(const char *text) {
    HcContext *context = test_context();
    context->purpose = "simulate";
    return hc_pwl_of(test_model(context, "network.pwl", text));
}

const HcPwl *test_pwl_with_automaton(const char *text) {
    return hc_pwl_of(test_model(test_context(), "network.pwl", text));
}

HcPwlSimulation test_pwl_run(const HcPwl *pwl, const char *const *words) {
    pwl->context->options.count = 0;
    for (; *words; words += 2)
        REQUIRE(hc_set_option(pwl->context, words[0], words[1]) == HC_YES);
    HcPwlRequest request;
    REQUIRE(hc_pwl_request_from_options(&request, pwl));
    request.keep = true;
    HcPwlSimulation result;
    HcStatus status = hc_pwl_simulate(&result, pwl, &request);
    CHECK_THAT(status == HC_YES, "%s\n%s", result.stopped, pwl->model->source->text);
    return result;
}

uint64_t test_pwl_seeds(uint64_t usual) {
    const char *factor = getenv("PWL_SEEDS");
    return usual * (factor ? strtoul(factor, NULL, 10) : 1);
}
