/* Random affine and quadratic systems against their power series in 160-bit arithmetic, with no tolerance. */
#include "analyzer/flowpipe/scan.h"
#include "equations.h"
#include "internal/arb.h"

enum { N = 3, TERMS = 26, PRECISION = 160, SUBSTEPS = 2 };

/* In tenths: x_i' = the sum of weight[i][j][k] x_j x_k over j <= k, where x_N is 1. */
typedef struct {
    int weight[N][N + 1][N + 1];
} Quadratic;

typedef enum { DECOUPLED, AFFINE, QUADRATIC } Kind;

static const char *random_system(Quadratic *system, Kind kind, bool wide, uint64_t *state) {
    const char *flows[N + 1] = {0}, *variables = "";
    for (int i = 0; i < N; i++) {
        flows[i] = "0";
        for (int j = 0; j <= N; j++)
            for (int k = j; k <= N; k++) {
                bool present =
                    k < N ? kind == QUADRATIC && test_random(state, 3) == 0 : kind != DECOUPLED || j == i || j == N;
                int weight = system->weight[i][j][k] = present ? (int)test_random(state, 21) - 10 : 0;
                flows[i] = test_format("%s + %d/10 * %s * %s", flows[i], weight, j < N ? test_format("x%d", j) : "1",
                                       k < N ? test_format("x%d", k) : "1");
            }
        int low = (int)test_random(state, 65) - 32;
        variables = test_format("%svar x%d = [%d/64, %d/64];", variables, i, low, low + (wide ? 4 : 0));
    }
    return test_equations(variables, flows, 0);
}

static void advance_exactly(const Quadratic *system, arb_ptr point, double step) {
    arb_ptr series = _arb_vec_init((N + 1) * TERMS + 2), product = series + (N + 1) * TERMS, time = product + 1;
    arb_one(series + N * TERMS);
    for (int i = 0; i < N; i++)
        arb_set(series + i * TERMS, point + i);
    for (int order = 0; order + 1 < TERMS; order++)
        for (int i = 0; i < N; i++) {
            arb_ptr next = series + i * TERMS + order + 1;
            for (int j = 0; j <= N; j++)
                for (int k = j; k <= N; k++)
                    if (system->weight[i][j][k]) {
                        arb_dot(product, NULL, 0, series + j * TERMS, 1, series + k * TERMS + order, -1, order + 1,
                                PRECISION);
                        arb_addmul_si(next, product, system->weight[i][j][k], PRECISION);
                    }
            arb_div_si(next, next, 10 * (order + 1), PRECISION);
        }
    arb_set_d(time, step);
    for (int i = 0; i < N; i++) {
        arb_zero(point + i);
        for (int order = TERMS; order-- > 0;) {
            arb_mul(point + i, point + i, time, PRECISION);
            arb_add(point + i, point + i, series + i * TERMS + order, PRECISION);
        }
    }
    _arb_vec_clear(series, (N + 1) * TERMS + 2);
}

static void begin_flow(HcFlow *flow, HcBasis *basis, bool wide) {
    HcSystem *system = flow->system;
    HcSet set = {0};
    hc_fp_basis_init(basis, wide ? N : 0, 3);
    hc_fp_set_shape(&set, basis, system->rows, basis->count);
    for (size_t i = 0; i < N; i++) {
        set_row(&set, i)[0] = iv_middle(system->initial[i]);
        if (wide)
            set_row(&set, i)[i + 1] = iv_radius(system->initial[i]);
    }
    hc_fp_flow_begin(flow, hc_fp_system_mode(system, 0), &set, system->initial);
    hc_fp_set_clear(&set);
}

/* Returns how many segments it compared. */
static int compare(const Quadratic *quadratic, HcFlow *flow, bool wide, uint64_t *state) {
    arb_ptr point = _arb_vec_init(N);
    for (int i = 0; i < N; i++)
        arb_set_d(point + i, test_random(state, 2) ? flow->system->initial[i].low : flow->system->initial[i].high);
    HcSet set = {0};
    HcInterval box[N + 1];
    int segments = 0;
    for (; segments < 24 && flow->length < INFINITY && !hc_fp_flow_advance(flow); segments++) {
        double step = fmin(flow->length, 1) / SUBSTEPS;
        for (int part = 1; part <= SUBSTEPS; part++) {
            advance_exactly(quadratic, point, step);
            hc_fp_flow_at(flow, part * step, &set, box);
            for (int i = 0; i < N; i++) {
                arf_srcptr value = arb_midref(point + i);
                CHECK_THAT(arf_cmp_d(value, box[i].low) >= 0 && arf_cmp_d(value, box[i].high) <= 0,
                           "%.17g is outside [%.17g, %.17g]", arf_get_d(value, ARF_RND_NEAR), box[i].low, box[i].high);
                CHECK(wide || segments > 8 || iv_radius(box[i]) < 1e-10);
            }
        }
    }
    hc_fp_set_clear(&set);
    _arb_vec_clear(point, N);
    return segments;
}

static void compare_random_systems(Kind kind, int count, int least_segments) {
    uint64_t state = 7 + kind;
    int segments = 0;
    for (int i = 0; i < count; i++) {
        Quadratic quadratic = {0};
        HcModel *model = test_model(test_context(), "random.hype", random_system(&quadratic, kind, i % 2, &state));
        HcSystem system;
        hc_fp_system_init(&system, &(HcReachQuery){model, .horizon = hc_integer(model->context, 8)});
        HcFlow flow = {&system, (unsigned)i / 2 % 3};
        HcBasis basis;
        begin_flow(&flow, &basis, i % 2);
        segments += compare(&quadratic, &flow, i % 2, &state);
        hc_fp_flow_clear(&flow);
        hc_fp_basis_clear(&basis);
        hc_fp_system_clear(&system);
    }
    CHECK(segments >= count * least_segments);
}

TEST(closed_forms_hold_precise_solutions) {
    compare_random_systems(DECOUPLED, 60, 1);
}

TEST(affine_flowpipes_hold_precise_solutions) {
    compare_random_systems(AFFINE, 40, 24);
}

TEST(taylor_flowpipes_hold_precise_solutions) {
    compare_random_systems(QUADRATIC, 60, 20);
}
