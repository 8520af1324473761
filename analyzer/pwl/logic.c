/* The regulation functions of a network as Boolean formulas, and the paper's two assumptions.
 *
 * Idea: each summand of an equation is tabulated over its steps. With values v0 < v1 < ..., it is v0 plus, for each k,
 * vk - v(k-1) where it is at least vk; a rate times a Boolean function gives just that function. If a summand can be
 * negative, the equation is tabulated whole. Each set of rows is covered greedily by prime implicants. Rows that put
 * a variable above one threshold and below a lower one do not count. */
#include "parts.h"

#include "internal/normal.h"

typedef struct {
    const HcTerm *term;
    double value;
} Level;

typedef struct {
    const HcPwl *pwl;
    HcPwlCheck *check;
    uint32_t gene;
    bool decay;
    const HcTerm **values;
    HC_VEC(const HcPwlProduct *) products;
    HcIndices steps;
    HC_VEC(Level) rows; /* without a term where the row cannot occur */
} Table;

static void add_regulation(Table *table, const HcTerm *rate, const HcTerm *condition) {
    if (!hc_is_integer(rate, 0))
        HC_ARENA_PUSH(&table->pwl->context->arena, table->check->regulations,
                      {table->gene, table->decay, rate, condition});
}

static const HcTerm *literal_term(const HcPwl *pwl, uint32_t step, bool below) {
    const HcPwlStep *entry = &pwl->steps.items[step];
    return hc_binary(pwl->context, below ? HC_OP_LT : HC_OP_GT, pwl->axes.items[entry->axis].subject,
                     entry->threshold.term);
}

static bool can_occur(const Table *table, uint32_t row) {
    const HcPwlStep *steps = table->pwl->steps.items;
    for (size_t i = 1; i < table->steps.count; i++)
        if (steps[table->steps.items[i]].axis == steps[table->steps.items[i - 1]].axis && (row >> (i - 1) & 3) == 2)
            return false;
    return true;
}

static Level sum_of_products(const Table *table) {
    HcTerms parts = {0};
    double value = 0;
    HC_EACH (product, table->products) {
        HC_PUSH(parts, hc_pwl_product_term(table->pwl, *product, table->values));
        value += hc_is_integer(parts.items[parts.count - 1], 0) ? 0 : (*product)->coefficient.value;
    }
    return (Level){hc_apply_all(table->pwl->context, HC_OP_ADD, &parts), value};
}

static void tabulate(Table *table) {
    for (uint32_t row = 0; row >> table->steps.count == 0; row++) {
        for (size_t i = 0; i < table->steps.count; i++)
            table->values[table->steps.items[i]] = hc_integer(table->pwl->context, row >> i & 1);
        Level level = can_occur(table, row) ? sum_of_products(table) : (Level){0};
        level.term = level.term ? hc_normal(table->pwl->context, level.term) : NULL;
        HC_PUSH(table->rows, level);
    }
    HC_EACH (step, table->steps)
        table->values[*step] = NULL;
}

/* Takes the products of one summand, or of all for HC_NONE. False when they have too many steps for a table. */
static bool select_products(Table *table, uint32_t summand) {
    table->products.count = table->steps.count = table->rows.count = 0;
    HC_EACH (product, table->pwl->axes.items[table->gene].products) {
        if (product->decay != table->decay || (summand != HC_NONE && product->summand != summand))
            continue;
        HC_PUSH(table->products, product);
        HC_EACH (literal, product->literals)
            HC_PUSH(table->steps, literal->step);
    }
    table->steps.count = hc_indices_unique(table->steps.items, table->steps.count);
    if (table->steps.count <= HC_PWL_MAX_CORNER_STEPS)
        tabulate(table);
    return table->rows.count > 0;
}

/* Whether the rows that agree with `row` on the bits of `mask` are all still in the table, or cannot occur. */
static bool implies(const Table *table, const bool *passed, uint32_t row, uint32_t mask) {
    for (uint32_t other = 0; other < table->rows.count; other++)
        if (((other ^ row) & mask) == 0 && passed[other])
            return false;
    return true;
}

/* A formula for the rows that are not passed. */
static const HcTerm *cover(const Table *table, const bool *passed) {
    bool *covered = HC_NEW(bool, table->rows.count);
    HcTerms cubes = {0};
    for (uint32_t row = 0; row < table->rows.count; row++) {
        if (!table->rows.items[row].term || passed[row] || covered[row])
            continue;
        uint32_t mask = table->rows.count - 1;
        HcTerms literals = {0};
        for (size_t i = 0; i < table->steps.count; i++)
            if (implies(table, passed, row, mask & ~(1U << i)))
                mask &= ~(1U << i);
            else
                HC_PUSH(literals, literal_term(table->pwl, table->steps.items[i], !(row >> i & 1)));
        for (uint32_t other = 0; other < table->rows.count; other++)
            covered[other] |= ((other ^ row) & mask) == 0;
        HC_PUSH(cubes, hc_apply_all(table->pwl->context, HC_OP_AND, &literals));
    }
    free(covered);
    return hc_apply_all(table->pwl->context, HC_OP_OR, &cubes);
}

static const Level *lowest(const Table *table, const bool *passed) {
    const Level *found = NULL;
    HC_EACH (row, table->rows)
        if (row->term && !(passed && passed[row - table->rows.items]) && (!found || row->value < found->value))
            found = row;
    return found;
}

static void add_levels(Table *table) {
    HcContext *context = table->pwl->context;
    bool *passed = HC_NEW(bool, table->rows.count);
    const HcTerm *last = hc_integer(context, 0);
    for (const Level *level = lowest(table, passed); level; level = lowest(table, passed)) {
        add_regulation(table, hc_normal(context, hc_subtract(context, level->term, last)), cover(table, passed));
        last = level->term;
        for (size_t row = 0; row < table->rows.count; row++)
            passed[row] |= table->rows.items[row].term == last;
    }
    free(passed);
}

static void add_untabulated(Table *table) {
    if (table->products.count != 1) {
        add_regulation(table, sum_of_products(table).term, NULL);
        return;
    }
    HcTerms literals = {0};
    HC_EACH (literal, table->products.items[0]->literals)
        HC_PUSH(literals, literal_term(table->pwl, literal->step, literal->below));
    add_regulation(table, table->products.items[0]->coefficient.term,
                   hc_apply_all(table->pwl->context, HC_OP_AND, &literals));
}

static void add_gene(Table *table) {
    HcIndices summands = {0};
    HC_EACH (product, table->pwl->axes.items[table->gene].products)
        if (product->decay == table->decay)
            HC_PUSH(summands, product->summand);
    summands.count = hc_indices_unique(summands.items, summands.count);
    bool negative = false;
    HC_EACH (summand, summands)
        negative |= select_products(table, *summand) && lowest(table, NULL)->value < -1e-100;
    if (negative && select_products(table, HC_NONE))
        add_levels(table);
    else
        HC_EACH (summand, summands)
            (select_products(table, *summand) ? add_levels : add_untabulated)(table);
    free(summands.items);
}

HcPwlCheck hc_pwl_check(const HcPwl *pwl) {
    HcPwlCheck check = {pwl};
    Table table = {pwl, &check, .values = HC_NEW(const HcTerm *, pwl->steps.count)};
    for (table.gene = 0; table.gene < pwl->gene_count; table.gene++) {
        for (int decay = 0; decay < 2; decay++) {
            table.decay = decay;
            add_gene(&table);
        }
        if (!pwl->axes.items[table.gene].multiaffine)
            HC_ARENA_PUSH(&pwl->context->arena, check.nonaffine_genes, table.gene);
    }
    for (uint32_t step = 0; step < pwl->steps.count; step++)
        if (pwl->steps.items[step].readers.count > 1)
            HC_ARENA_PUSH(&pwl->context->arena, check.shared_steps, step);
    hc_pwl_compare_extensions(&check);
    free(table.values);
    free(table.products.items);
    free(table.steps.items);
    free(table.rows.items);
    return check;
}
