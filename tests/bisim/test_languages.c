/* What only the other languages can say: invariants, relations, several starts, rules and translations. */
#include "tests/support/test.h"

/* `body` has locations and transitions over x and y; k and k2 are constants. */
static const char *spaceex(const char *name, const char *body, const char *initially) {
    const char *real = "type='real' local='false' d1='1' d2='1' dynamics";
    const char *constant = strstr(body, "k2") ? "k2" : strchr(body, 'k') ? "k" : NULL;
    test_file(test_format("%s.cfg", name), test_format("system = s\ninitially = \"%s\"\n", initially));
    return test_file(test_format("%s.xml", name),
                     test_format("<sspaceex version='0.2'><component id='s'><param name='x' %s='any'/><param name='y' "
                                 "%s='any'/>%s%s</component></sspaceex>",
                                 real, real,
                                 constant ? test_format("<param name='%s' %s='const'/>", constant, real) : "", body));
}

static const char *location(int id, const char *invariant, const char *flow) {
    return test_format("<location id='%d' name='l%d'><invariant>%s</invariant><flow>%s &amp; y'==0</flow></location>",
                       id, id, invariant, flow);
}

static const char *assigning(const char *assignment) {
    return test_format("%s<transition source='1' target='1'><assignment>%s</assignment></transition>",
                       location(1, "", "x'==1"), assignment);
}

/* Both routes must agree. */
static int verdict(const char *left, const char *right) {
    int status = RUN("bisim '%s' '%s'", left, right).status;
    CHECK_INT(RUN("bisim '%s' '%s' --explicit", left, right).status, status);
    return status;
}

static int verdict_on(const char *left, const char *right) {
    return verdict(spaceex("a", left, "x==0 & y==0"), spaceex("b", right, "x==0 & y==0"));
}

TEST(invariants_and_rate_constraints_match_as_sets) {
    CHECK_INT(verdict_on(location(1, "2*x &lt;= 2", "x'==1"), location(1, "1 >= x", "x'>=1 &amp; 1>=x'")), HC_YES);
    CHECK_INT(verdict_on(location(1, "x &lt; 1", "x'==1"), location(1, "1 >= x", "x'==1")), HC_NO);
    CHECK_INT(verdict_on(location(1, "", "x'>=1"), location(1, "", "x'>=2")), HC_NO);
    CHECK_INT(verdict_on(location(1, "", "x'==k"), location(1, "", "x'==k2")), HC_YES);
}

/* Location i keeps x in [i, i + 1] and y below x. `extra` is a further condition on the last 12 of the 24. */
static const char *staircase(const char *name, const char *extra) {
    const char *body = "";
    for (int i = 0; i < 24; i++) {
        const char *invariant = test_format("x >= %d &amp; %d >= x &amp; x >= y %s", i, i + 1, i >= 12 ? extra : "");
        body = test_format("%s%s<transition source='%d' target='%d'/>", body, location(i, invariant, "x'==1"), i,
                           (i + 1) % 24);
    }
    return spaceex(name, body, "x==0 & y==0 & loc()==l0");
}

TEST(many_invariants_still_match_as_sets) {
    CHECK_INT(verdict(staircase("a", ""), staircase("b", "&amp; 24 >= y")), HC_YES);
    CHECK_INT(verdict(staircase("a", ""), staircase("b", "&amp; 24 > y")), HC_NO);
    CHECK_INT(verdict(staircase("a", ""), staircase("b", "&amp; y > x - 1")), HC_NO);
}

TEST(a_relation_matches_by_all_that_it_allows) {
    CHECK_INT(verdict_on(assigning("x'>=0 &amp; 0>=x'"), assigning("x := 0")), HC_YES);
    CHECK_INT(verdict_on(assigning("x'>=0 &amp; (y'>=0 | 0>=y')"), assigning("x'>=0")), HC_NO);
    CHECK_INT(verdict_on(assigning("x' + y' - y' >= 0"), assigning("x'>=0")), HC_NO);
}

TEST(how_the_starts_are_cut_up_is_no_difference) {
    const char *one = location(1, "", "x'==1"), *two = test_format("%s%s", one, location(2, "", "x'==1"));
    const char *split = spaceex("a", two, "y==0 & (loc(s)==l1 & x==0 | loc(s)==l2 & x==1)");
    CHECK(verdict(split, spaceex("b", one, "y==0 & (x==0 | x==1)")) != HC_NO);
    CHECK_INT(verdict(split, spaceex("b", one, "y==0 & (x==0 | x==2)")), HC_NO);
    CHECK_INT(verdict(spaceex("a", two, "y==0 & (loc(s)==l1 & x==0 | loc(s)==l2 & x>=1 & x<=0)"),
                      spaceex("b", one, "y==0 & x==0")),
              HC_YES);
}

static const char *with_rule(const char *name, int factor) {
    const char *math = "<math xmlns='http://www.w3.org/1998/Math/MathML'>";
    return test_file(
        name,
        test_format("<?xml version='1.0' encoding='UTF-8'?><sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' "
                    "level='3' version='2'><model id='m'><listOfParameters>"
                    "<parameter id='x' value='0' constant='false'/><parameter id='y' "
                    "constant='false'/></listOfParameters><listOfRules>"
                    "<rateRule variable='x'>%s<cn>1</cn></math></rateRule><assignmentRule "
                    "variable='y'>%s<apply><times/><cn>%d</cn><ci>x</ci></apply></math></assignmentRule></"
                    "listOfRules></model></sbml>",
                    math, math, factor));
}

TEST(what_a_rule_sets_must_agree) {
    CHECK_INT(verdict(with_rule("a.xml", 2), with_rule("b.xml", 2)), HC_YES);
    CHECK_INT(verdict(with_rule("a.xml", 2), with_rule("b.xml", 3)), HC_NO);
}

TEST(renaming_an_agent_is_no_difference) {
    const char *text = "var X = 0; %s = off:[* -> *]{1}.on:[* -> X := X + 1]{2}.%s; system %s;";
    const char *left = test_file("a.sccp", test_format(text, "G", "G", "G")),
               *right = test_file("b.sccp", test_format(text, "U", "U", "U"));
    CHECK(verdict(left, right) != HC_NO);
    CHECK_INT(RUN("bisim '%s' '%s' --semantics ctmc", left, right).status, HC_YES);
}

TEST(one_ode_in_two_languages_is_one_model) {
    const char *hype =
        test_file("a.hype", "var X = 5; influence i -> X; type f = 2 - X / 10; P = init:(i, 1, f).P; system P;");
    const char *text = "var X = 5; A = [* -> X := X + 1]{2}.A + [X > 0 -> X := X - 1]{%s * X}.A; system A;";
    CHECK_INT(verdict(hype, test_file("b.sccp", test_format(text, "0.1"))), HC_YES);
    CHECK_INT(verdict(hype, test_file("b.sccp", test_format(text, "0.2"))), HC_NO);
}
