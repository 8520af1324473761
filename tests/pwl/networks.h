/* Seeded random networks, and runs of them. */
#ifndef HC_TEST_PWL_NETWORKS_H
#define HC_TEST_PWL_NETWORKS_H

#include "tests/support/test.h"

#include "internal/pwl_analysis.h"

/* Genes read any of two thresholds a gene, so steps are shared. With `ties` all constants are small integers, which
 * puts focal points on thresholds; without, decay is sometimes regulated. */
const char *test_pwl_text(uint64_t seed, unsigned genes, bool ties);
const HcPwl *test_pwl(const char *text);
const HcPwl *test_pwl_with_automaton(const char *text);
/* How many seeds a property test takes; PWL_SEEDS in the environment multiplies it. */
uint64_t test_pwl_seeds(uint64_t usual);
/* One kept run under the options in `words` ("until", "3", ..., NULL). Clear the result. */
HcPwlSimulation test_pwl_run(const HcPwl *pwl, const char *const *words);
#define PWL_RUN(pwl, ...) test_pwl_run(pwl, (const char *const[]){__VA_ARGS__, NULL})

static inline double test_pwl_value(const HcSeries *series, size_t row, size_t gene) {
    return series->rows.items[row * (series->column_count + 1) + gene + 1];
}
static inline size_t test_pwl_rows(const HcSeries *series) {
    return series->rows.count / (series->column_count + 1);
}

#endif
