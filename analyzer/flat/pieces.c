/* Disjunctive normal form that leaves comparisons as they are written, parameter names and all. */
#include "regions.h"

static bool add_pieces(HcContext *context, const HcTerm *predicate, bool negated, bool split_unequal, HcTerms *pieces);

static bool add_products(HcContext *context, const HcTerm *junction, bool negated, bool split_unequal,
                         HcTerms *pieces) {
    HcTerms partial = {0};
    HC_PUSH(partial, hc_truth(context, true));
    bool good = true;
    for (size_t i = 0; good && i < junction->arity; i++) {
        HcTerms options = {0}, products = {0};
        good = add_pieces(context, junction->args[i], negated, split_unequal, &options) &&
               partial.count * options.count <= HC_MAX_PIECES;
        for (size_t j = 0; good && j < partial.count * options.count; j++)
            HC_PUSH(products, hc_both(context, partial.items[j / options.count], options.items[j % options.count]));
        free(options.items);
        free(partial.items);
        partial = products;
    }
    HC_EACH (piece, partial)
        HC_PUSH(*pieces, *piece);
    free(partial.items);
    return good;
}

static bool add_pieces(HcContext *context, const HcTerm *predicate, bool negated, bool split_unequal, HcTerms *pieces) {
    if (predicate->op == HC_OP_NOT)
        return add_pieces(context, predicate->args[0], !negated, split_unequal, pieces);
    if (predicate->op == (negated ? HC_OP_OR : HC_OP_AND))
        return add_products(context, predicate, negated, split_unequal, pieces);
    bool good = true;
    if (predicate->op == HC_OP_OR || predicate->op == HC_OP_AND) {
        for (size_t i = 0; good && i < predicate->arity; i++)
            good = add_pieces(context, predicate->args[i], negated, split_unequal, pieces);
        return good;
    }
    if (negated)
        predicate = hc_op_is_comparison(predicate->op) ? hc_flat_negation(context, predicate)
                                                       : hc_unary(context, HC_OP_NOT, predicate);
    if (predicate->op == HC_OP_NE && split_unequal) {
        HC_PUSH(*pieces, hc_apply(context, HC_OP_LT, predicate->args, 2));
        HC_PUSH(*pieces, hc_apply(context, HC_OP_GT, predicate->args, 2));
    } else if (predicate->op != HC_OP_FALSE) {
        HC_PUSH(*pieces, predicate);
    }
    return pieces->count <= HC_MAX_PIECES;
}

bool hc_flat_pieces(HcContext *context, const HcTerm *predicate, bool split_unequal, HcTerms *pieces) {
    return add_pieces(context, predicate, false, split_unequal, pieces);
}

const HcTerm *hc_flat_join_bounds(const HcModel *model, const HcTerm *piece) {
    HcContext *context = model->context;
    HcTerms tests = {0};
    HcMap places = {0}; /* by the id of the normal form of a bound's reverse */
    for (size_t i = 0; i < hc_conjunct_count(piece); i++) {
        const HcTerm *test = hc_conjunct(piece, i);
        bool bound = (test->op == HC_OP_LE || test->op == HC_OP_GE) && (test->has & HC_HAS_VARIABLE);
        const HcTerm *normal = bound ? hc_ground_normal(model, test) : NULL;
        uint32_t reverse = normal ? hc_map_get(&places, normal->id) : HC_NONE;
        if (reverse < tests.count) {
            tests.items[reverse] = hc_apply(context, HC_OP_EQ, tests.items[reverse]->args, 2);
            continue;
        }
        if (normal && (normal->op == HC_OP_LE || normal->op == HC_OP_GE))
            hc_map_put(&places, hc_apply(context, hc_comparison_mirrored(normal->op), normal->args, 2)->id,
                       tests.count);
        HC_PUSH(tests, test);
    }
    hc_map_clear(&places);
    return hc_apply_all(context, HC_OP_AND, &tests);
}
