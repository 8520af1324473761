/* The operators of terms: compiled, in guards, and as breaks in flows. */
#include "runs.h"

#include "internal/code.h"
#include "internal/decide.h"

enum { ROUNDS = 1000 };

static const HcOp FUNCTIONS[] = {HC_OP_EXP,  HC_OP_LOG,  HC_OP_SQRT, HC_OP_SIN,   HC_OP_COS,
                                 HC_OP_TAN,  HC_OP_ABS,  HC_OP_ASIN, HC_OP_ACOS,  HC_OP_ATAN,
                                 HC_OP_SINH, HC_OP_COSH, HC_OP_TANH, HC_OP_FLOOR, HC_OP_CEIL};
static const HcOp OPERATIONS[] = {HC_OP_ADD, HC_OP_ADD, HC_OP_MUL, HC_OP_MUL, HC_OP_DIV, HC_OP_MIN, HC_OP_MAX};

static const HcTerm *fraction(HcContext *context, long numerator, long denominator) {
    return hc_binary(context, HC_OP_DIV, hc_integer(context, numerator), hc_integer(context, denominator));
}

static const HcTerm *choice(HcContext *context, const HcTerm *condition, const HcTerm *yes, const HcTerm *no) {
    return hc_apply(context, HC_OP_IF, (const HcTerm *[]){condition, yes, no}, 3);
}

static const HcTerm *random_term(const HcModel *model, uint64_t *seed, int depth) {
    HcContext *context = model->context;
    if (depth == 0)
        return test_random(seed, 3) ? hc_variable_term(model, 0)
                                    : fraction(context, (long)test_random(seed, 40) - 20, 7);
    const HcTerm *a = random_term(model, seed, depth - 1), *b = random_term(model, seed, (int)test_random(seed, depth));
    switch (test_random(seed, 8)) {
    case 0: return hc_binary(context, HC_OP_POW, a, hc_integer(context, (long)test_random(seed, 8) - 2));
    case 1: return choice(context, hc_binary(context, HC_OP_LT, a, fraction(context, 4, 11)), b, a);
    case 2:
    case 3:
    case 4: return hc_unary(context, FUNCTIONS[test_random(seed, HC_COUNT(FUNCTIONS))], a);
    default: return hc_binary(context, OPERATIONS[test_random(seed, HC_COUNT(OPERATIONS))], a, b);
    }
}

TEST(compiled_terms_agree_with_ball_arithmetic) {
    HcModel *model = sim_model("var x = 0", "", "", NULL);
    HcContext *context = model->context;
    HcMap point = {0};
    hc_map_put(&point, hc_variable_term(model, 0)->id, fraction(context, 37, 64)->id);
    HcCode code;
    hc_code_init(&code, model);
    uint64_t seed = 1;
    int compared = 0;
    for (int round = 0; round < 500; round++) {
        const HcTerm *term = random_term(model, &seed, 3);
        HcRoutine routine = hc_code_compile(&code, term);
        double *registers = hc_code_registers(&code), low, high;
        registers[0] = 37. / 64;
        double value = hc_code_run(&code, routine, registers);
        if (hc_constant_bounds(hc_substitute(context, term, &point), &low, &high) && ++compared)
            CHECK_THAT(fabs(value - low) <= 1e-9 * (1 + fabs(low)) + (high - low), "%s is %g, not %g",
                       hc_term_text(context, term), value, low);
        free(registers);
    }
    CHECK(compared > 300);
    hc_code_clear(&code);
    hc_map_clear(&point);
}

/* The first of many evenly spaced points of [0, 3] at which a predicate over x holds. */
static double scan(const HcModel *model, const HcTerm *predicate) {
    HcCode code;
    hc_code_init(&code, model);
    HcRoutine routine = hc_code_compile(&code, predicate);
    double *registers = hc_code_registers(&code), found = INFINITY;
    for (int i = 0; i < 3000 && isinf(found); i++) {
        registers[0] = (i + 0.37) / 1000;
        found = hc_code_run(&code, routine, registers) != 0 ? registers[0] : found;
    }
    free(registers);
    hc_code_clear(&code);
    return found;
}

/* As floor(tan(x)) and sin(1/x) do. */
static bool may_break_without_end(const HcTerm *term) {
    HcTerms poles = {0};
    bool found = false;
    if (term->op == HC_OP_FLOOR || term->op == HC_OP_CEIL || (term->op >= HC_OP_SIN && term->op <= HC_OP_TAN))
        for (HcOp op = HC_OP_DIV; op <= HC_OP_TAN; op++)
            if (op != HC_OP_SQRT && op != HC_OP_SIN && op != HC_OP_COS)
                hc_collect(term->args[0], op, &poles);
    for (size_t i = 0; i < term->arity; i++)
        found |= may_break_without_end(term->args[i]);
    free(poles.items);
    return found || poles.count;
}

static HcSimResult watch(const HcModel *model, const HcTerm *predicate) {
    HcSimProgram *program = hc_sim_compile(model, &(HcSimRequest){.watch = predicate});
    HcSimulator *simulator = hc_sim_new(program);
    HcSimSettings settings = sim_settings(model, 3);
    HcSimResult result = hc_sim_run(simulator, &settings);
    hc_sim_free(simulator);
    hc_sim_program_free(program);
    return result;
}

TEST(random_guards_fire_no_later_than_a_scan_sees_them) {
    HcModel *model = sim_model("var x = 0.0001", "x: 1", "", NULL);
    uint64_t seed = 2;
    int sooner = 0, fired = 0;
    for (int round = 0; round < ROUNDS; round++) {
        const HcTerm *level = fraction(model->context, (long)test_random(&seed, 60) * 2 - 21, 26);
        const HcTerm *guard =
            hc_binary(model->context, round % 2 ? HC_OP_GT : HC_OP_LE, random_term(model, &seed, 3), level);

        if (may_break_without_end(guard))
            continue;
        HcSimResult result = watch(model, guard);
        double seen = scan(model, guard), time = result.end == HC_SIM_WATCHED ? result.time + 0.0001 : INFINITY;

        CHECK_THAT(time <= seen + 1e-9, "%s fired at %g, and holds at %g", hc_term_text(model->context, guard), time,
                   seen);
        sooner += time < seen - 0.001;
        fired += isfinite(time);
    }
    CHECK(fired > ROUNDS / 3);
    CHECK_THAT(sooner <= ROUNDS / 200, "%d fired in windows too narrow for the scan", sooner);
}

/* A model with x' = 1 and y' = flow(x, y). */
static Log integrate(const HcTerm *(*flow)(HcContext *, const HcTerm *, const HcTerm *), double until) {
    HcModel *model = sim_model("var x = 0, y = 0", "x: 1; y: 1", "", NULL);
    HC_EACH (influence, model->influences)
        for (size_t i = 1; influence->variable == 1 && i < influence->values.count; i++)
            influence->values.items[i].term =
                flow(model->context, hc_variable_term(model, 0), hc_variable_term(model, 1));
    return sim_log(model, until);
}

static const HcTerm *pulse(HcContext *context, const HcTerm *x, const HcTerm *y) {
    const HcTerm *distance = hc_unary(context, HC_OP_ABS, hc_subtract(context, x, hc_integer(context, 70)));
    const HcTerm *growth = hc_binary(context, HC_OP_ADD, hc_binary(context, HC_OP_MUL, y, y), hc_integer(context, 1));
    return choice(context, hc_binary(context, HC_OP_LT, distance, fraction(context, 1, 1000)), growth,
                  hc_integer(context, 0));
}

static const HcTerm *stairs(HcContext *context, const HcTerm *x, const HcTerm *y) {
    (void)y;
    return hc_binary(context, HC_OP_ADD, hc_unary(context, HC_OP_CEIL, x),
                     hc_unary(context, HC_OP_FLOOR, hc_binary(context, HC_OP_MUL, x, x)));
}

static const HcTerm *relay(HcContext *context, const HcTerm *x, const HcTerm *y) {
    (void)x;
    return choice(context, hc_binary(context, HC_OP_GT, y, hc_integer(context, 2)), hc_integer(context, -1),
                  hc_integer(context, 1));
}

TEST(breaks_in_flows_are_located) {
    CHECK_NEAR(integrate(pulse, 1000).last[1] / tan(0.002), 1, 1e-8);
    CHECK_NEAR(integrate(stairs, 2).last[1], 3 + 5 - sqrt(2) - sqrt(3), 1e-12);
    Log log = integrate(relay, 5);
    CHECK_INT(log.result.end, HC_SIM_CHATTERING);
    CHECK_CONTAINS(log.result.reason, "at time 2; at y > 2");
}
