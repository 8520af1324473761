/* Malformed files that libSBML reads without a message. Values follow from MathML 2.0 and the SBML specifications. */
#include "tests/support/test.h"

#define MATH(body) "<math xmlns='http://www.w3.org/1998/Math/MathML'>" body "</math>"
#define LEVEL_2(body) \
    "<sbml xmlns='http://www.sbml.org/sbml/level2/version4' level='2' version='4'><model>" body "</model></sbml>"
#define PARAMETERS                                                                       \
    "<listOfParameters><parameter id='x' constant='false' value='0'/><parameter id='k' " \
    "value='1000'/></listOfParameters>"

static TestRun simulate(const char *text) {
    return RUN("simulate %s --json --until 1 --step 1", test_file("m.xml", text));
}

static TestRun with_rate(const char *formula) {
    return simulate(test_format(
        LEVEL_2(PARAMETERS "<listOfRules><rateRule variable='x'>" MATH("%s") "</rateRule></listOfRules>"), formula));
}

static void check_refused(TestRun run, const char *message) {
    CHECK_INT(run.status, HC_ERROR);
    CHECK_CONTAINS(run.err, message);
}

TEST(sbml_mathml_is_read_whole_or_refused) {
    static const char *const cases[][2] = {
        {"<cn>1,5</cn>", "'1,5' is no number of the type 'real'"},
        {"<cn>1 000</cn>", "'1 000' is no number"},
        {"<cn>2*k</cn>", "'2*k' is no number"},
        {"<cn>1<sep/>2</cn>", "'1<sep/>2' is no number"},
        {"<cn type='integer'>2.5</cn>", "'2.5' is no number of the type 'integer'"},
        {"<cn type='integer'>1e3</cn>", "'1e3' is no number"},
        {"<cn type='rational'>1/2</cn>", "'1/2' is no number"},
        {"<cn type='e-notation'>1<sep/>2.5</cn>", "'1<sep/>2.5' is no number"},
        {"<cn type='integer' base='16'>10</cn>", "have base 10"},
        {"<apply><plus/><cn>1</cn>2</apply>", "this <apply> has text"},
        {"<apply><times/><cn>3</cn><plus/><cn>4</cn></apply>", "<plus> is no value"},
        {"<apply><log/><cn>8</cn><logbase><cn>2</cn></logbase></apply>", "<logbase> must come right after"},
        {"<apply><log/><degree><cn>2</cn></degree><cn>8</cn></apply>", "<degree> must come right after"},
        {"<apply><root/><degree><cn>3</cn></degree></apply>", "<root/> takes one operand"},
        {"<piecewise><otherwise><pi/></otherwise><otherwise><true/></otherwise></piecewise>", "must be last"},
        {"", "has an empty <math>"},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        check_refused(with_rate(cases[i][0]), cases[i][1]);
}

TEST(sbml_numbers_have_many_spellings_and_logarithms_of_powers_are_exact) {
    static const struct {
        const char *formula;
        double value;
    } cases[] = {
        {"<cn>\n -.5E+1 </cn>", -5},
        {"<cn>5.</cn>", 5},
        {"<cn type='integer' base='10'>+2.0</cn>", 2},
        {"<cn type='rational'> -1 <sep/> 4 </cn>", -0.25},
        {"<cn type='e-notation'> 2.5 <sep/> -01 </cn>", 0.25},
        {"<semantics><cn>3</cn><annotation-xml><b>three</b></annotation-xml></semantics>", 3},
        {"<apply><floor/><apply><log/><ci>k</ci></apply></apply>", 3},
        {"<apply><ceiling/><apply><log/><logbase><cn>5</cn></logbase><cn>125</cn></apply></apply>", 3},
        {"<apply><log/><logbase><cn>4</cn></logbase><cn>8</cn></apply>", 1.5},
    };
    for (size_t i = 0; i < HC_COUNT(cases); i++)
        CHECK_NEAR(test_json_number(with_rate(cases[i].formula).json, "values.x.1"), cases[i].value, 1e-9);
}

TEST(sbml_formulas_are_optional_only_from_level_3_version_2) {
    check_refused(simulate(LEVEL_2(PARAMETERS "<listOfRules><rateRule variable='x'/></listOfRules>")),
                  "this <rateRule> has no <math>");
    check_refused(simulate(LEVEL_2(PARAMETERS "<listOfConstraints><constraint/></listOfConstraints>")),
                  "this <constraint> has no <math>");
    CHECK_INT(simulate("<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'><model>"
                       "<listOfConstraints><constraint/></listOfConstraints></model></sbml>")
                  .status,
              HC_YES);
}

#define EVENT                                                                                                          \
    "<event id='e'><trigger>" MATH("<true/>") "</trigger><listOfEventAssignments><eventAssignment variable='x'>" MATH( \
        "<pi/>") "</eventAssignment></listOfEventAssignments></event>"

TEST(sbml_events_have_distinct_ids) {
    check_refused(simulate(LEVEL_2(PARAMETERS "<listOfEvents>" EVENT EVENT "</listOfEvents>")),
                  "'e' is already declared");
}
