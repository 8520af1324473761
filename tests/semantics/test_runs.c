/* Runs under each semantics, against reference values and closed forms. */
#include "support.h"

#include <math.h>

static const char repressilator[] = "models/repressilator.sccp";

TEST(the_fluid_repressilator_settles) {
    json_t *run = answer_of("simulate", repressilator, "--semantics fluid --until 20000 --step 100");
    static const double early[] = {37.2831863, 0.0152724716, 41.7670334};
    for (int i = 0; i < 3; i++) {
        CHECK_NEAR(test_json_number(run, test_format("values.%c.1", 'A' + i)), early[i], 1e-6);
        CHECK_NEAR(test_json_number(run, test_format("values.%c.200", 'A' + i)), 0.9950125, 1e-5);
    }
}

TEST(the_hybrid_repressilator_switches_at_the_reference_times) {
    json_t *run = answer_of("simulate", repressilator, "--semantics hybrid --until 101");
    static const double times[] = {0.01, 1.41755477, 100.01, 100.03680648};
    for (size_t i = 0; i < HC_COUNT(times); i++) {
        CHECK_NEAR(test_json_number(run, test_format("events.%zu.time", i)), times[i], 1e-7);
        CHECK_TEXT(test_json_text(run, test_format("events.%zu.event", i)), i == 2 ? "unbind" : "bind");
    }
}

/* How often A goes from under 10 to over 60 in the second half of 20,000 time units. */
static int late_peaks(const char *options) {
    json_t *run = answer_of("simulate", repressilator, test_format("--until 20000 --step 20 --select A %s", options));
    int peaks = 0;
    bool low = false;
    for (size_t i = 500; i <= 1000; i++) {
        double value = number_at(test_json_at(run, "values.A"), i);
        peaks += low && value > 60;
        low = value < 10 || (low && value <= 60);
    }
    return peaks;
}

TEST(single_runs_oscillate_and_means_do_not) {
    CHECK(late_peaks("--semantics ctmc") >= 3);
    CHECK(late_peaks("--semantics hybrid") >= 3);
    CHECK_INT(late_peaks("--semantics fluid"), 0);
    CHECK_INT(late_peaks("--runs 100"), 0);
}

/* The last mean and variance of X must be within 4 standard errors; that of the variance is taken as for a law with
 * up to twice the normal one's spread of squares. */
static void check_moments(const char *text, const char *options, int runs, double mean, double variance) {
    json_t *answer = answer_of("simulate", test_file("moments.sccp", text), test_format("--runs %d %s", runs, options));
    size_t last = json_array_size(test_json_at(answer, "time")) - 1;
    double got = number_at(test_json_at(answer, "mean.X"), last), sd = number_at(test_json_at(answer, "sd.X"), last);
    CHECK_THAT(fabs(got - mean) <= 4 * sqrt(variance / runs), "%s: mean %g, not %g", options, got, mean);
    CHECK_THAT(fabs(sd * sd / variance - 1) <= 4 * sqrt(4.0 / runs), "%s: variance %g, not %g", options, sd * sd,
               variance);
}

/* Each of the 20 survives with probability 1/e, and the newcomers that are left are Poisson. */
TEST(birth_and_death_match_their_closed_form) {
    static const char text[] = "var X = 20; A = [* -> X := X + 1]{10}.A + [* -> X := X - 1]{X}.A; system A;";
    double alive = exp(-1), mean = 20 * alive + 10 * (1 - alive), variance = mean - 20 * alive * alive;
    check_moments(text, "--until 1 --step 1", 40000, mean, variance);
    check_moments(text, "--until 1 --step 1 --semantics pdmp --continuous none", 4000, mean, variance);
    check_moments(text, "--until 1 --step 1 --semantics dynamic", 600, mean, variance);
    /* With deaths as a flow, a birth at age s has left e^-s: shot noise, by Campbell's theorem. */
    check_moments(text, "--until 1 --step 1 --semantics pdmp --continuous A_2", 600, mean, 5 * (1 - exp(-2)));
}

/* At equilibrium, detailed balance gives P(X + 1) / P(X) for X dimers. */
TEST(dimerisation_matches_its_stationary_law) {
    static const char text[] = "var M = 12, X = 0; Join = [* -> M := M - 2, X := X + 1]{M * (M - 1) / 2}.Join;"
                               "Part = [* -> M := M + 2, X := X - 1]{4 * X}.Part; system Join || Part;";
    double weight = 1, total = 0, first = 0, second = 0;
    for (int x = 0; x <= 6; x++) {
        total += weight;
        first += weight * x;
        second += weight * x * x;
        weight *= (12 - 2 * x) * (11 - 2 * x) / 2.0 / (4 * (x + 1));
    }
    double mean = first / total, variance = second / total - mean * mean;
    check_moments(text, "--until 1 --step 1", 40000, mean, variance);
    check_moments(text, "--until 1 --step 1 --semantics pdmp --continuous none", 4000, mean, variance);
    check_moments(text, "--until 1 --step 1 --semantics dynamic", 600, mean, variance);
}

TEST(a_rate_that_grows_with_time_gives_a_poisson_count) {
    static const char text[] = "var T = 0, X = 0; Time = tick:[* -> T := T + 1]{1}.Time;"
                               "Make = make:[* -> X := X + 1]{T}.Make; system Time || Make;";
    check_moments(text, "--until 4 --step 4 --semantics pdmp --continuous tick", 800, 8, 8);
    /* When T jumps as well, X is Poisson given the integral of T, whose variance is t^3 / 3. */
    check_moments(text, "--until 4 --step 4", 40000, 8, 8 + 64.0 / 3);
    /* T is large from the start and so flows, while X stays small. */
    check_moments("var T = 5000, X = 0; Time = [* -> T := T + 1]{1}.Time;"
                  "Make = [T >= 5000 -> X := X + 1]{T - 5000}.Make; system Time || Make;",
                  "--until 4 --step 4 --semantics dynamic", 800, 8, 8);
}

/* X is large when a jump takes it to 0.25, which must become 1 a quarter of the time. */
TEST(rounding_is_unbiased) {
    check_moments("var X = 200; A = [* -> X := X + 1]{1}.A + [* -> X := 0.25]{1000}.0; system A;",
                  "--until 1 --step 1 --semantics dynamic --threshold 100", 2000, 0.25, 0.25 * 0.75);
}

TEST(a_population_that_dies_out_turns_whole_and_never_negative) {
    const char *path = test_file("decay.sccp", "var X = 1000000; A = [* -> X := X - 3]{X * (X - 1) * (X - 2) / 1e9}.A"
                                               "+ [* -> X := X - 1]{X}.A; system A;");
    json_t *run = answer_of("simulate", path, "--semantics dynamic --threshold 100 --until 30 --step 0.05");
    size_t fractional = 0, small = 0;
    for (size_t i = 0; i <= 600; i++) {
        double value = number_at(test_json_at(run, "values.X"), i);
        fractional += value != floor(value);
        small += value > 0 && value <= 90;
        CHECK_THAT(value >= 0 && (value > 90 || value == floor(value)), "X = %.17g", value);
    }
    CHECK(fractional > 10 && small > 10);
    CHECK_NEAR(test_json_number(run, "values.X.600"), 0, 0);
}
