/* Rewriting and searching terms. Large terms are walked as graphs, so sharing never costs exponential time. */
#include "internal/term.h"

/* Below this size a second visit is cheaper than remembering the first. */
enum { SMALL_TERM = 16 };

typedef struct {
    HcContext *context;
    HcRewrite *rewrite;
    void *user;
    HcMap done;
} Rewriter;

static const HcTerm *rewrite_term(Rewriter *rewriter, const HcTerm *term);

static const HcTerm *rewrite_operands(Rewriter *rewriter, const HcTerm *term) {
    HcTerms args = {0};
    bool changed = false;
    for (size_t i = 0; i < term->arity; i++) {
        HC_PUSH(args, rewrite_term(rewriter, term->args[i]));
        changed |= args.items[i] != term->args[i];
    }
    if (changed)
        return hc_apply_all(rewriter->context, term->op, &args);
    free(args.items);
    return term;
}

static const HcTerm *rewrite_term(Rewriter *rewriter, const HcTerm *term) {
    uint32_t known = term->size > SMALL_TERM ? hc_map_get(&rewriter->done, term->id) : HC_NONE;
    if (known != HC_NONE)
        return rewriter->context->terms.items[known];
    const HcTerm *result = rewriter->rewrite(rewriter->user, term);
    if (!result)
        result = rewrite_operands(rewriter, term);
    if (term->size > SMALL_TERM)
        hc_map_put(&rewriter->done, term->id, result->id);
    return result;
}

const HcTerm *hc_rewrite(HcContext *context, const HcTerm *term, HcRewrite *rewrite, void *user) {
    Rewriter rewriter = {.context = context, .rewrite = rewrite, .user = user};
    const HcTerm *result = rewrite_term(&rewriter, term);
    hc_map_clear(&rewriter.done);
    return result;
}

typedef struct {
    const HcContext *context;
    const HcMap *by_id;
} Substitution;

static const HcTerm *look_up(void *user, const HcTerm *term) {
    const Substitution *substitution = user;
    uint32_t id = hc_map_get(substitution->by_id, term->id);
    return id == HC_NONE ? NULL : substitution->context->terms.items[id];
}

const HcTerm *hc_substitute(HcContext *context, const HcTerm *term, const HcMap *by_id) {
    return hc_rewrite(context, term, look_up, &(Substitution){context, by_id});
}

static void collect(const HcTerm *term, HcOp first, HcOp last, HcMap *seen, HcTerms *found) {
    bool wanted = term->op >= first && term->op <= last;
    if (wanted || term->size > SMALL_TERM) {
        if (hc_map_get(seen, term->id) != HC_NONE)
            return;
        hc_map_put(seen, term->id, 0);
    }
    if (wanted)
        HC_PUSH(*found, term);
    for (size_t i = 0; i < term->arity; i++)
        collect(term->args[i], first, last, seen, found);
}

static void collect_range(const HcTerm *term, HcOp first, HcOp last, HcTerms *found) {
    HcMap seen = {0};
    HC_EACH (known, *found)
        if ((*known)->op >= first && (*known)->op <= last)
            hc_map_put(&seen, (*known)->id, 0);
    collect(term, first, last, &seen, found);
    hc_map_clear(&seen);
}

void hc_collect(const HcTerm *term, HcOp op, HcTerms *found) {
    collect_range(term, op, op, found);
}

void hc_collect_comparisons(const HcTerm *term, HcTerms *found) {
    collect_range(term, HC_OP_LT, HC_OP_GT, found);
}
