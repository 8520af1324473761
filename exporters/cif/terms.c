/* Terms in CIF, and guards in the shapes that its simulator notices. */
#include "writer.h"

#include "internal/flat.h"

#include <math.h>

enum { MAX_DIGITS = 300 }; /* a longer numerator or denominator is no double */

const char hc_cif_keywords[] =
    "abs acos acosh alg alphabet and any asin asinh atan atanh attr automaton bernoulli beta binomial bool break case "
    "cbrt ceil const constant cont continue controllable cos cosh def del der dict disables disc dist div do edge "
    "elif else empty end enum equation erlang event exp exponential false file final floor fmt for func gamma "
    "geometric goto group id if import in initial input int invariant list ln location log lognormal marked max min "
    "mod monitor namespace needs normal not now or plant poisson pop post pow pre print printfile random real "
    "requirement return round sample scale self set sign sin sinh size sqrt string sub supervisor svgcopy svgfile "
    "svgin svgmove svgout switch tan tanh tau text time to triangle true tuple type uncontrollable uniform urgent "
    "value void weibull when while";

/* CIF's integers have 32 bits, so every number is written as a real. */
static const HcTerm *real_literal(CifWriter *writer, const HcTerm *number) {
    HcForeign *foreign = &writer->foreign;
    if (mpq_sgn(number->value) < 0)
        return hc_negate(writer->context, real_literal(writer, hc_negate(writer->context, number)));
    const char *text = hc_term_text(writer->context, number), *slash = strchr(text, '/');
    double nearest = hc_number_to_double(number->value, HC_ROUND_NEAREST);
    if (mpq_sgn(number->value) && !isnormal(nearest))
        hc_error(writer->context, foreign->span, "CIF's numbers are doubles, and %.40s is outside their range", text);
    if (strlen(text) > MAX_DIGITS)
        return hc_foreign_text(foreign, "%.16e", nearest);
    if (slash)
        return hc_foreign_text(foreign, "(%.*s.0 / %s.0)", (int)(slash - text), text, slash + 1);
    return hc_foreign_text(foreign, "%s%s", text, strpbrk(text, ".e") ? "" : ".0");
}

static const HcTerm *name_in_cif(CifWriter *writer, const HcTerm *leaf) {
    const char *name = hc_foreign_value(&writer->foreign, leaf->symbol);
    if (leaf->op == HC_OP_PARAMETER && hc_ground(writer->model, leaf) != leaf)
        return hc_foreign_text(&writer->foreign, "%s", name);
    if (leaf->symbol == writer->owner) /* the long form draws a warning */
        return hc_foreign_text(&writer->foreign, "%s", writer->value);
    return hc_foreign_text(&writer->foreign, "%s.%s%s", name, writer->value, leaf->op == HC_OP_PRIMED ? "'" : "");
}

static const HcTerm *call(CifWriter *writer, const char *format, const HcTerm *term) {
    HcText text = {0};
    size_t next = 0;
    for (; *format; format++)
        if (*format == '#')
            hc_text_add(&text, hc_cif_text(writer, term->args[next++]));
        else
            hc_text_add_bytes(&text, format, 1);
    return hc_foreign_text(&writer->foreign, "%s", hc_text_finish(&text, &writer->context->arena));
}

static const HcTerm *spell(void *user, const HcTerm *term) {
    static const char *const formats[HC_OP_AT + 1] = {
        [HC_OP_POW] = "pow(#, #)",        [HC_OP_LOG] = "ln(#)",
        [HC_OP_FLOOR] = "(1.0*floor(#))", [HC_OP_CEIL] = "(1.0*ceil(#))",
        [HC_OP_PI] = "3.141592653589793", [HC_OP_IF] = "if #: # else # end",
        [HC_OP_EQ] = "(# = #)",
    };
    CifWriter *writer = user;
    if (formats[term->op])
        return call(writer, formats[term->op], term);
    if (term->op <= HC_OP_PRIMED)
        return hc_is_number(term) ? real_literal(writer, term) : name_in_cif(writer, term);
    if (term->op == HC_OP_MUL && hc_is_integer(term->args[0], -1))
        return hc_negate(writer->context, hc_rewrite(writer->context, hc_negate(writer->context, term), spell, user));
    bool missing = (term->op >= HC_OP_FACTORIAL && term->op <= HC_OP_FAULT) || term->op == HC_OP_AT;
    return missing ? hc_foreign_refuse(&writer->foreign, term) : NULL;
}

const char *hc_cif_text(CifWriter *writer, const HcTerm *term) {
    return hc_term_text(writer->context, hc_rewrite(writer->context, term, spell, writer));
}

static bool is_partial(const HcTerm *term) {
    bool partial = (term->op == HC_OP_DIV && !hc_is_number(term->args[1])) || term->op == HC_OP_POW ||
                   term->op == HC_OP_LOG || term->op == HC_OP_SQRT || term->op == HC_OP_ASIN || term->op == HC_OP_ACOS;
    for (size_t i = 0; !partial && i < term->arity; i++)
        partial = is_partial(term->args[i]);
    return partial;
}

static const HcTerm *prime_if_moving(void *user, const HcTerm *variable) {
    const CifWriter *writer = user;
    return writer->moves[hc_find_variable(writer->model, variable->symbol)]
               ? hc_leaf(writer->context, HC_OP_PRIMED, variable->symbol)
               : hc_integer(writer->context, 0);
}

/* The derivative of `left - right`, over primed variables; 0 when nothing in it moves. */
static const HcTerm *drift(CifWriter *writer, const HcTerm *comparison) {
    const HcTerm *gap = hc_subtract(writer->context, comparison->args[0], comparison->args[1]);
    return hc_time_derivative(writer->context, gap, prime_if_moving, writer);
}

/* The simulator finds where each guard of a list changes its truth, and lands just past that. So an equality becomes
 * two guards: a band that begins exactly where the run meets it, from either side, and is wide enough to land in. */
static void add_band(CifWriter *writer, HcTerms *guards, const HcTerm *left, const HcTerm *right, const HcTerm *rate) {
    HcForeign *foreign = &writer->foreign;
    const char *level = hc_cif_text(writer, right), *slope = hc_cif_text(writer, rate);
    for (int rising = true; rising >= false; rising--)
        HC_PUSH(*guards, hc_foreign_text(foreign, "%s %s %s %c if %s %c 0.0: 0.0 else 1e-9*max(1.0, abs(%s)) end",
                                         hc_cif_text(writer, left), rising ? ">=" : "<=", level, rising ? '-' : '+',
                                         slope, rising ? '>' : '<', level));
    if (!writer->banded)
        hc_foreign_approximate(
            foreign, foreign->span,
            "the CIF simulator misses equalities, so each also holds up to 1e-9 (relative) past its value");
    writer->banded = true;
}

/* A guard that can be undefined repeats those before it, since only `and` stops early. */
static void write_guards(CifWriter *writer, const HcTerm *piece, const HcTerm *protection) {
    const char *separator = " when ";
    for (size_t i = 0; i < hc_conjunct_count(piece); i++) {
        const HcTerm *test = hc_conjunct(piece, i), *rate = test->op == HC_OP_EQ ? drift(writer, test) : NULL;
        HcTerms guards = {0};
        if (rate && !hc_is_integer(rate, 0))
            add_band(writer, &guards, test->args[0], test->args[1], rate);
        else
            HC_PUSH(guards, hc_rewrite(writer->context, test, spell, writer));
        const HcTerm *before = is_partial(test) ? protection : hc_truth(writer->context, true);
        HC_EACH (guard, guards) {
            CIF_WRITE(writer, "%s%s", separator,
                      hc_term_text(writer->context, hc_both(writer->context, before, *guard)));
            separator = ", ";
        }
        HC_EACH (guard, guards)
            protection = hc_both(writer->context, protection, *guard);
        free(guards.items);
    }
}

void hc_cif_write_edges(CifWriter *writer, const char *events, const HcTerm *guard, const HcTerm *protection,
                        const char *ending) {
    HcTerms pieces = {0};
    if (!hc_flat_pieces(writer->context, guard, false, &pieces)) {
        hc_error(writer->context, writer->foreign.span, "this guard has more than %d disjuncts", HC_MAX_PIECES);
        pieces.count = 0;
    }
    if (pieces.count == 0) /* the event must stay in the alphabet */
        HC_PUSH(pieces, hc_truth(writer->context, false));
    HC_EACH (piece, pieces) {
        CIF_WRITE(writer, "    edge %s", events);
        write_guards(writer, hc_flat_join_bounds(writer->model, *piece), protection);
        CIF_WRITE(writer, "%s;\n", ending);
    }
    free(pieces.items);
}
