/* Feasibility of linear constraints over the rationals, strict ones included.
 *
 * Idea: with a scale t >= 1, `a·x > b` is solvable just when `a·x - b·t >= 1` is, so no bound is strict, and x / t is
 * the point. Each constraint gets a bounded slack variable, and Dutertre and de Moura's simplex repairs violated
 * bounds one pivot at a time.
 * Invariant: a row gives a basic variable in terms of the others, which keep their bounds. Bland's rule ends it.
 * Cost: rows × columns for each pivot; larger systems are left to Z3. */
#include "prover.h"

enum { MAX_CELLS = 40000, CELLS_PER_EFFORT = 16 };

typedef struct {
    mpq_t value;
    bool bounded, fixed; /* from below, or from both sides */
    unsigned bound;
} Unknown;

/* The unknowns are t, the names, and then the slacks. */
typedef struct {
    size_t rows, columns;
    mpq_t *cells;
    Unknown *unknowns;
    uint32_t *basic, *free;
    mpq_t step, scratch;
} Tableau;

static mpq_ptr cell(const Tableau *tableau, size_t row, size_t column) {
    return tableau->cells[row * tableau->columns + column];
}

static void tableau_init(Tableau *tableau, size_t rows, size_t columns) {
    *tableau = (Tableau){rows,
                         columns,
                         HC_NEW(mpq_t, rows * columns),
                         HC_NEW(Unknown, rows + columns),
                         HC_NEW(uint32_t, rows),
                         HC_NEW(uint32_t, columns)};
    mpq_inits(tableau->step, tableau->scratch, NULL);
    for (size_t i = 0; i < rows * columns; i++)
        mpq_init(tableau->cells[i]);
    for (size_t i = 0; i < rows + columns; i++) {
        mpq_init(tableau->unknowns[i].value);
        *(i < columns ? &tableau->free[i] : &tableau->basic[i - columns]) = i;
    }
    tableau->unknowns[0].bounded = true;
    tableau->unknowns[0].bound = 1;
    mpq_set_ui(tableau->unknowns[0].value, 1, 1);
}

static void tableau_clear(Tableau *tableau) {
    for (size_t i = 0; i < tableau->rows * tableau->columns; i++)
        mpq_clear(tableau->cells[i]);
    for (size_t i = 0; i < tableau->rows + tableau->columns; i++)
        mpq_clear(tableau->unknowns[i].value);
    mpq_clears(tableau->step, tableau->scratch, NULL);
    free(tableau->cells);
    free(tableau->unknowns);
    free(tableau->basic);
    free(tableau->free);
}

static void fill_row(Tableau *tableau, size_t row, const HcTerm *comparison, const HcPolynomial *left,
                     const HcMap *columns) {
    HcOp op = comparison->op;
    mpq_neg(cell(tableau, row, 0), comparison->args[1]->value);
    HC_EACH (monomial, *left)
        mpq_set(cell(tableau, row, hc_map_get(columns, monomial->product->id)), monomial->coefficient);
    for (size_t column = 0; (op == HC_OP_LT || op == HC_OP_LE) && column < tableau->columns; column++)
        mpq_neg(cell(tableau, row, column), cell(tableau, row, column));
    Unknown *slack = &tableau->unknowns[tableau->columns + row];
    mpq_set(slack->value, cell(tableau, row, 0));
    slack->bounded = true;
    slack->fixed = op == HC_OP_EQ;
    slack->bound = op == HC_OP_LT || op == HC_OP_GT;
}

/* The direction in which the unknown must move to meet its bound; 0 when it does. */
static int violation(const Unknown *unknown) {
    int order = unknown->bounded ? mpq_cmp_ui(unknown->value, unknown->bound, 1) : 0;
    return order < 0 ? 1 : order > 0 && unknown->fixed ? -1 : 0;
}

/* Bland's order, with t last so that points come out whole where they can. */
static bool precedes(uint32_t a, uint32_t b) {
    return a != 0 && (b == 0 || a < b);
}

static size_t violated_row(const Tableau *tableau) {
    size_t best = HC_NONE;
    for (size_t row = 0; row < tableau->rows; row++)
        if ((best == HC_NONE || precedes(tableau->basic[row], tableau->basic[best])) &&
            violation(&tableau->unknowns[tableau->basic[row]]))
            best = row;
    return best;
}

static size_t helpful_column(const Tableau *tableau, size_t row) {
    int wanted = violation(&tableau->unknowns[tableau->basic[row]]);
    size_t best = HC_NONE;
    for (size_t column = 0; column < tableau->columns; column++) {
        const Unknown *unknown = &tableau->unknowns[tableau->free[column]];
        int direction = wanted * mpq_sgn(cell(tableau, row, column));
        bool can_move = !unknown->bounded ||
                        (!unknown->fixed && (direction > 0 || mpq_cmp_ui(unknown->value, unknown->bound, 1) > 0));
        if (direction && can_move && (best == HC_NONE || precedes(tableau->free[column], tableau->free[best])))
            best = column;
    }
    return best;
}

/* Moves the column's unknown until the row's is on its bound. */
static void meet_bound(Tableau *tableau, size_t row, size_t column) {
    Unknown *leaving = &tableau->unknowns[tableau->basic[row]], *entering = &tableau->unknowns[tableau->free[column]];
    mpq_set_ui(tableau->step, leaving->bound, 1);
    mpq_sub(tableau->step, tableau->step, leaving->value);
    mpq_div(tableau->step, tableau->step, cell(tableau, row, column));
    mpq_add(entering->value, entering->value, tableau->step);
    for (size_t other = 0; other < tableau->rows; other++) {
        mpq_ptr value = tableau->unknowns[tableau->basic[other]].value;
        mpq_mul(tableau->scratch, tableau->step, cell(tableau, other, column));
        mpq_add(value, value, tableau->scratch);
    }
}

static void substitute_row(Tableau *tableau, size_t into, size_t row, size_t column) {
    mpq_swap(tableau->step, cell(tableau, into, column));
    mpq_set_ui(cell(tableau, into, column), 0, 1);
    for (size_t i = 0; i < tableau->columns; i++)
        if (mpq_sgn(cell(tableau, row, i))) {
            mpq_mul(tableau->scratch, tableau->step, cell(tableau, row, i));
            mpq_add(cell(tableau, into, i), cell(tableau, into, i), tableau->scratch);
        }
}

static void pivot(Tableau *tableau, size_t row, size_t column) {
    mpq_neg(tableau->step, cell(tableau, row, column));
    mpq_set_si(cell(tableau, row, column), -1, 1);
    for (size_t i = 0; i < tableau->columns; i++)
        if (mpq_sgn(cell(tableau, row, i)))
            mpq_div(cell(tableau, row, i), cell(tableau, row, i), tableau->step);
    for (size_t other = 0; other < tableau->rows; other++)
        if (other != row && mpq_sgn(cell(tableau, other, column)))
            substitute_row(tableau, other, row, column);
    uint32_t leaving = tableau->basic[row];
    tableau->basic[row] = tableau->free[column];
    tableau->free[column] = leaving;
}

static HcStatus repair(HcWbProver *prover, Tableau *tableau) {
    for (size_t row; (row = violated_row(tableau)) != HC_NONE;) {
        size_t column = helpful_column(tableau, row);
        if (column == HC_NONE)
            return HC_NO;
        prover->effort -= 1 + tableau->rows * tableau->columns / CELLS_PER_EFFORT;
        if (hc_wb_exhausted(prover))
            return HC_UNKNOWN;
        meet_bound(tableau, row, column);
        pivot(tableau, row, column);
    }
    return HC_YES;
}

static HcStatus read_point(HcContext *context, Tableau *tableau, const HcMap *columns, HcMap *point) {
    for (size_t i = 0; i < columns->values.count; i++) {
        mpq_div(tableau->scratch, tableau->unknowns[i + 1].value, tableau->unknowns[0].value);
        if (!hc_number_fits(tableau->scratch))
            return HC_UNKNOWN;
        hc_map_put(point, hc_map_key(columns, i), hc_number(context, tableau->scratch)->id);
    }
    return HC_YES;
}

HcStatus hc_wb_simplex(HcWbProver *prover, const HcTerms *comparisons, HcMap *point) {
    HcPolynomial *lefts = HC_NEW(HcPolynomial, comparisons->count);
    HcMap columns = {0};
    for (size_t row = 0; row < comparisons->count; row++) {
        hc_polynomial_of(prover->context, &lefts[row], comparisons->items[row]->args[0]);
        HC_EACH (monomial, lefts[row])
            if (hc_map_get(&columns, monomial->product->id) == HC_NONE)
                hc_map_put(&columns, monomial->product->id, columns.values.count + 1);
    }
    HcStatus status = HC_UNKNOWN;
    if (comparisons->count * (columns.values.count + 1) <= MAX_CELLS) {
        Tableau tableau;
        tableau_init(&tableau, comparisons->count, columns.values.count + 1);
        for (size_t row = 0; row < comparisons->count; row++)
            fill_row(&tableau, row, comparisons->items[row], &lefts[row], &columns);
        status = repair(prover, &tableau);
        status = status == HC_YES ? read_point(prover->context, &tableau, &columns, point) : status;
        tableau_clear(&tableau);
    }
    for (size_t row = 0; row < comparisons->count; row++)
        hc_polynomial_clear(&lefts[row]);
    free(lefts);
    hc_map_clear(&columns);
    return status;
}
