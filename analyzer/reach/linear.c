/* Predicates to unions of polyhedra, and back.
 *
 * Idea: narrow a union by each conjunct in turn, and branch at a disjunction. Empty and covered pieces go at once,
 * so the disjunctive normal form is never written out. Rows and unions are kept by term, as modes share most. */
#include "linear.h"

#include "internal/normal.h"

#include <flint/fmpq_vec.h>

enum { MAX_PIECES = 4096, MAX_WORK = 2000000000 };

static void add_dimension(HcLinear *linear, const HcTerm *leaf) {
    hc_map_put(&linear->dimension_of, leaf->symbol, linear->leaves.count);
    HC_PUSH(linear->leaves, leaf);
}

void hc_lha_linear_init(HcLinear *linear, const HcModel *model, bool with_time) {
    HcContext *context = model->context;
    *linear = (HcLinear){.model = model, .context = context, .time = HC_NONE};
    for (size_t i = 0; i < model->variables.count; i++)
        add_dimension(linear, hc_variable_term(model, i));
    HC_EACH (parameter, model->parameters)
        if (hc_parameter_is_unknown(parameter))
            add_dimension(linear, parameter->ground);
    if (with_time) {
        linear->time = linear->leaves.count;
        add_dimension(linear, hc_leaf(context, HC_OP_VARIABLE, hc_symbol(context, "(time)")));
    }
    hc_poly_init_universe(&linear->universes[HC_LHA_STATES], &linear->meter, linear->leaves.count);
    hc_poly_init_universe(&linear->universes[HC_LHA_JUMPS], &linear->meter, 2 * linear->leaves.count);
}

void hc_lha_linear_clear(HcLinear *linear) {
    HC_EACH (region, linear->regions) {
        hc_region_clear(*region);
        free(*region);
    }
    for (size_t space = 0; space < 2; space++) {
        hc_poly_clear(&linear->universes[space]);
        hc_map_clear(&linear->row_of[space]);
        hc_map_clear(&linear->region_of[space]);
    }
    free(linear->regions.items);
    free(linear->leaves.items);
    hc_rows_clear(&linear->rows);
    hc_map_clear(&linear->dimension_of);
    hc_meter_clear(&linear->meter);
}

static HcRow *make_row(HcLinear *linear, const HcTerm *expression, HcLhaSpace space) {
    size_t length = linear->universes[space].cone.width;
    fmpq *values = _fmpq_vec_init(length);
    HcPolynomial polynomial = {0};
    linear->broken |= !hc_linear_of(linear->context, &polynomial, expression);
    HC_EACH (monomial, polynomial) {
        const HcTerm *name = monomial->product;
        size_t column = hc_is_number(name) ? 0 : 1 + hc_map_get(&linear->dimension_of, name->symbol);
        column += name->op == HC_OP_PRIMED && space == HC_LHA_JUMPS ? linear->leaves.count : 0;
        fmpq_set_mpq(values + column, monomial->coefficient);
    }
    HcRow *row = hc_row_of_rationals(values, length);
    hc_polynomial_clear(&polynomial);
    _fmpq_vec_clear(values, length);
    return row;
}

/* The row of an expression, or of the left side of a comparison less the right; its negation follows it. */
static HcRow **rows_of(HcLinear *linear, const HcTerm *term, HcLhaSpace space) {
    uint32_t index = hc_map_get(&linear->row_of[space], term->id);
    if (index == HC_NONE) {
        bool comparison = hc_op_is_comparison(term->op);
        HcRow *row =
            make_row(linear, comparison ? hc_subtract(linear->context, term->args[0], term->args[1]) : term, space);
        hc_map_put(&linear->row_of[space], term->id, index = linear->rows.count);
        HC_PUSH(linear->rows, row);
        HC_PUSH(linear->rows, hc_row_negated(row));
    }
    return linear->rows.items + index;
}

HcRow *hc_lha_row(HcLinear *linear, const HcTerm *expression, HcLhaSpace space) {
    return *rows_of(linear, expression, space);
}

static void constrain_all(HcRegion *region, HcConstraint constraint) {
    size_t kept = 0;
    HC_EACH (piece, *region) {
        if (hc_poly_constrain(piece, constraint))
            region->items[kept++] = *piece;
        else
            hc_poly_clear(piece);
    }
    region->count = kept;
}

static void narrow(HcLinear *linear, HcRegion *region, const HcTerm *term, bool negated, HcLhaSpace space);

static void branch(HcLinear *linear, HcRegion *region, const HcTerm *term, bool negated, HcLhaSpace space) {
    HcRegion all = {0};
    for (size_t i = 0; i < term->arity && !linear->meter.failed; i++) {
        HcRegion part = {0};
        HC_EACH (piece, *region)
            HC_PUSH(part, hc_poly_copy(piece));
        narrow(linear, &part, term->args[i], negated, space);
        HC_EACH (piece, part)
            hc_region_add(&all, *piece);
        free(part.items);
        linear->meter.failed |= all.count > MAX_PIECES;
    }
    hc_region_clear(region);
    *region = all;
}

static void narrow_by_comparison(HcLinear *linear, HcRegion *region, const HcTerm *term, HcOp op, HcLhaSpace space) {
    HcContext *context = linear->context;
    if (op == HC_OP_NE) {
        const HcTerm *sides[] = {hc_apply_verbatim(context, HC_OP_LT, term->args, 2),
                                 hc_apply_verbatim(context, HC_OP_GT, term->args, 2)};
        branch(linear, region, hc_apply_verbatim(context, HC_OP_OR, sides, 2), false, space);
        return;
    }
    HcPolyRelation relation = op == HC_OP_EQ ? HC_POLY_EQ : op == HC_OP_LT || op == HC_OP_GT ? HC_POLY_GT : HC_POLY_GE;
    constrain_all(region, (HcConstraint){rows_of(linear, term, space)[op == HC_OP_LT || op == HC_OP_LE], relation});
}

static void narrow(HcLinear *linear, HcRegion *region, const HcTerm *term, bool negated, HcLhaSpace space) {
    if (!region->count || term->op == (negated ? HC_OP_FALSE : HC_OP_TRUE))
        return;
    if (term->op == HC_OP_NOT) {
        narrow(linear, region, term->args[0], !negated, space);
    } else if (term->op == (negated ? HC_OP_OR : HC_OP_AND)) {
        for (int convex = 1; convex >= 0; convex--)
            for (size_t i = 0; i < term->arity; i++)
                if (hc_op_is_comparison(term->args[i]->op) == convex)
                    narrow(linear, region, term->args[i], negated, space);
    } else if (term->op == HC_OP_OR || term->op == HC_OP_AND) {
        branch(linear, region, term, negated, space);
    } else if (hc_op_is_comparison(term->op)) {
        narrow_by_comparison(linear, region, term, negated ? hc_comparison_negated(term->op) : term->op, space);
    } else {
        linear->broken |= term->op != HC_OP_TRUE && term->op != HC_OP_FALSE;
        hc_region_clear(region);
    }
}

HcRegion *hc_lha_new_region(HcLinear *linear) {
    HC_PUSH(linear->regions, HC_NEW(HcRegion, 1));
    return linear->regions.items[linear->regions.count - 1];
}

const HcRegion *hc_lha_region(HcLinear *linear, const HcTerm *predicate, HcLhaSpace space) {
    uint32_t known = hc_map_get(&linear->region_of[space], predicate->id);
    if (known != HC_NONE)
        return linear->regions.items[known];
    hc_map_put(&linear->region_of[space], predicate->id, linear->regions.count);
    HcRegion *region = hc_lha_new_region(linear);
    HcMeter *meter = &linear->meter, outer = *meter; /* all searches share the union, so the limits of none apply */
    meter->failed = false;
    meter->max_rows = HC_LHA_MAX_ROWS;
    meter->max_work = meter->work + MAX_WORK;
    HC_PUSH(*region, hc_poly_copy(&linear->universes[space]));
    narrow(linear, region, predicate, false, space);
    HC_EACH (piece, *region)
        hc_cone_minimize(&piece->cone);
    linear->broken |= meter->failed;
    meter->failed |= outer.failed;
    meter->max_rows = outer.max_rows;
    meter->max_work = outer.max_work;
    return region;
}

const HcTerm *hc_lha_primed(const HcLinear *linear, size_t dimension) {
    return hc_leaf(linear->context, HC_OP_PRIMED, linear->leaves.items[dimension]->symbol);
}

const HcTerm *hc_lha_number(HcContext *context, const fmpz_t numerator, const fmpz_t denominator) {
    mpq_t value;
    mpq_init(value);
    fmpz_get_mpz(mpq_numref(value), numerator);
    fmpz_get_mpz(mpq_denref(value), denominator);
    mpq_canonicalize(value);
    const HcTerm *number = hc_number(context, value);
    mpq_clear(value);
    return number;
}

/* Scaled so that its first name has the coefficient 1. */
static const HcTerm *constraint_term(const HcLinear *linear, HcConstraint constraint) {
    static const HcOp ops[] = {[HC_POLY_GE] = HC_OP_GE, [HC_POLY_EQ] = HC_OP_EQ, [HC_POLY_GT] = HC_OP_GT};
    HcContext *context = linear->context;
    const HcRow *row = constraint.row;
    const fmpz one = 1, *leading = &one;
    HcTerms summands = {0};
    for (size_t i = 1; i < row->length; i++)
        if (row->at[i]) {
            leading = summands.count ? leading : row->at + i;
            HC_PUSH(summands, hc_binary(context, HC_OP_MUL, hc_lha_number(context, row->at + i, leading),
                                        linear->leaves.items[i - 1]));
        }
    HcOp op = ops[constraint.relation];
    return hc_binary(context, fmpz_sgn(leading) < 0 ? hc_comparison_mirrored(op) : op,
                     hc_apply_all(context, HC_OP_ADD, &summands),
                     hc_negate(context, hc_lha_number(context, row->at, leading)));
}

static bool has_strict_twin(const HcPoly *poly, HcConstraint constraint) {
    HC_EACH (row, poly->strict)
        if (*row == constraint.row && constraint.relation == HC_POLY_GE)
            return true;
    return false;
}

const HcTerm *hc_lha_poly_term(const HcLinear *linear, const HcPoly *poly) {
    HcTerms conjuncts = {0};
    HC_PUSH(conjuncts, hc_truth(linear->context, !poly->empty));
    for (size_t i = 0; !poly->empty && i < hc_poly_constraint_count(poly); i++)
        if (!has_strict_twin(poly, hc_poly_constraint(poly, i)))
            HC_PUSH(conjuncts, constraint_term(linear, hc_poly_constraint(poly, i)));
    return hc_apply_all(linear->context, HC_OP_AND, &conjuncts);
}

const HcTerm *hc_lha_region_term(const HcLinear *linear, const HcRegion *region) {
    HcTerms pieces = {0};
    HC_EACH (piece, *region)
        HC_PUSH(pieces, hc_lha_poly_term(linear, piece));
    return hc_apply_all(linear->context, HC_OP_OR, &pieces);
}
