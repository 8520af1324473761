/* Puts a difference into the user's names: the trace, what differs at its end, and the formula. */
#include "pair.h"

#include "internal/export.h"

enum { MAX_SPANS = 4 };

#define FORMAT(...) hc_arena_format(&pair->context->arena, __VA_ARGS__)

typedef struct {
    HcProduct *product;
    HcFinding *finding;
} Explainer;

static int side_of(const HcProduct *product, uint32_t state) {
    uint32_t origin = product->origins.items[state];
    return origin == HC_NONE ? (int)state : (int)(origin & 1);
}

static const uint32_t *mode_of(const HcProduct *product, uint32_t state) {
    return hc_space_load(&product->pair->sides[side_of(product, state)].space, product->origins.items[state] / 2);
}

static const HcFacet *differing_facet(HcProduct *product, const HcFormulaNode *node) {
    HcObserver *observer = &product->observer;
    uint32_t facet = 0;
    while (facet + 1 < observer->facets.count &&
           hc_observer_class(observer, side_of(product, node->yes), mode_of(product, node->yes), facet) ==
               hc_observer_class(observer, side_of(product, node->no), mode_of(product, node->no), facet))
        facet++;
    return &observer->facets.items[facet];
}

static HcClause observation(const HcProduct *product, const HcFacet *facet, uint32_t state) {
    return (HcClause){
        facet->role, facet->variable, 0,
        hc_facet_term(product->pair, side_of(product, state), mode_of(product, state), facet->role, facet->variable),
        HC_NOWHERE};
}

static const char *clause_text(const HcPair *pair, const HcClause *clause) {
    static const char *const wording[][2] = {
        [HC_ROLE_GUARD] = {"when ", ""},
        [HC_ROLE_RESET] = {"", " := "},
        [HC_ROLE_RELATION] = {"such that ", ""},
        [HC_ROLE_WEIGHT] = {"weight ", ""},
        [HC_ROLE_PRIORITY] = {"priority ", ""},
        [HC_ROLE_RATE] = {"rate ", ""},
        [HC_ROLE_LOW] = {"", " >= "},
        [HC_ROLE_HIGH] = {"", " <= "},
        [HC_ROLE_START] = {"where ", ""},
        [HC_ROLE_DEFINITION] = {"", " = "},
        [HC_ROLE_TARGET] = {"", " -> "},
        [HC_ROLE_STRENGTH] = {"", " has strength "},
        [HC_ROLE_TYPE] = {"", " has type "},
        [HC_ROLE_FLOW] = {"", "' = "},
        [HC_ROLE_INVARIANT] = {"invariant ", ""},
        [HC_ROLE_RATES] = {"rates ", ""},
    };
    if (clause->role == HC_ROLE_KIND)
        return hc_event_kind_name((HcEventKind)mpz_get_ui(mpq_numref(clause->term->value)));
    return FORMAT("%s%s%s%s", wording[clause->role][0], hc_symbol_name(pair->context, clause->subject),
                  wording[clause->role][1], hc_term_text(pair->context, clause->term));
}

static void add_span(const HcPair *pair, HcEvidence *evidence, HcSpan span) {
    HC_EACH (earlier, evidence->spans)
        if (hc_span_line(*earlier) == hc_span_line(span))
            return;
    if (span.source && evidence->spans.count < MAX_SPANS)
        HC_ARENA_PUSH(&pair->context->arena, evidence->spans, span);
}

/* The contributions that have changed since the start come first, as the likelier cause. */
static void add_facet_spans(const HcProduct *product, const HcFacet *facet, uint32_t state, HcEvidence *evidence) {
    const HcSide *side = &product->pair->sides[side_of(product, state)];
    const HcModel *model = side->model;
    const uint32_t *mode = mode_of(product, state);
    uint32_t variable = hc_find_variable(model, facet->variable);
    for (int changed = 1; changed >= 0; changed--)
        HC_EACH (slot, *(facet->role == HC_ROLE_FLOW ? &model->flow_slots[variable] : &side->condition_slots)) {
            if ((mode[*slot] != model->starts.items[0].mode[*slot]) != changed)
                continue;
            if (facet->role == HC_ROLE_FLOW)
                add_span(product->pair, evidence, hc_slot_flow_span(model, *slot, mode[*slot], variable));
            else if (*slot < model->components.count)
                add_span(product->pair, evidence, hc_mode_location(model, mode, *slot)->span);
        }
}

static const char *explain_facet(HcProduct *product, const HcFormulaNode *last, HcEvidence evidence[2]) {
    const HcPair *pair = product->pair;
    const HcFacet *facet = differing_facet(product, last);
    for (int side = 0; side < 2; side++) {
        HcClause clause = observation(product, facet, side ? last->no : last->yes);
        evidence[side].text = clause_text(pair, &clause);
        add_facet_spans(product, facet, side ? last->no : last->yes, &evidence[side]);
    }
    if (facet->role == HC_ROLE_FLOW)
        return FORMAT("the ODEs of %s differ", hc_symbol_name(pair->context, facet->variable));
    return facet->role == HC_ROLE_INVARIANT ? "the invariants differ" : "the rate constraints differ";
}

static const HcClause *find_clause(const HcClauses *clauses, HcRole role, HcSymbol subject) {
    HC_EACH (clause, *clauses)
        if (clause->role == role && clause->subject == subject)
            return clause;
    return NULL;
}

/* The first clause of either sorted list that the other lacks, or has in another class. */
static const HcClause *first_difference(const HcClauses *a, const HcClauses *b) {
    for (size_t i = 0; i < a->count && i < b->count; i++) {
        const HcClause *x = &a->items[i], *y = &b->items[i];
        if (x->subject != y->subject || x->role != y->role)
            return (x->subject != y->subject ? x->subject < y->subject : x->role < y->role) ? x : y;
        if (x->class != y->class)
            return x;
    }
    return a->count > b->count ? &a->items[b->count] : &b->items[a->count];
}

/* What one label says on the point in which two differ. An influence and an initial value are shown whole. */
static const char *say(const HcPair *pair, const HcClauses *clauses, const HcClause *point) {
    const char *subject = hc_symbol_name(pair->context, point->subject);
    const HcClause *own = find_clause(clauses, point->role, point->subject);
    if (!own)
        return point->role == HC_ROLE_LOW ? FORMAT("no variable %s", subject)
               : *subject                 ? FORMAT("%s is left as it is", subject)
                                          : "none";
    if (point->role == HC_ROLE_LOW || point->role == HC_ROLE_HIGH) {
        const HcTerm *low = find_clause(clauses, HC_ROLE_LOW, point->subject)->term,
                     *high = find_clause(clauses, HC_ROLE_HIGH, point->subject)->term;
        const char *low_text = hc_term_text(pair->context, low);
        return low == high ? FORMAT("%s = %s", subject, low_text)
                           : FORMAT("%s = [%s, %s]", subject, low_text, hc_term_text(pair->context, high));
    }
    if (point->role < HC_ROLE_TARGET)
        return clause_text(pair, own);
    return FORMAT("(%s, %s, %s) on %s", subject,
                  hc_term_text(pair->context, find_clause(clauses, HC_ROLE_STRENGTH, point->subject)->term),
                  hc_term_text(pair->context, find_clause(clauses, HC_ROLE_TYPE, point->subject)->term),
                  hc_term_text(pair->context, find_clause(clauses, HC_ROLE_TARGET, point->subject)->term));
}

static const char *explain_clauses(HcPair *pair, const uint32_t labels[2], HcEvidence evidence[2]) {
    static const char *const topics[] = {
        [HC_ROLE_KIND] = "kinds",      [HC_ROLE_GUARD] = "guards",   [HC_ROLE_RESET] = "resets",
        [HC_ROLE_RELATION] = "resets", [HC_ROLE_WEIGHT] = "weights", [HC_ROLE_PRIORITY] = "priorities"};
    const HcClauses *clauses[] = {&pair->labels.items[labels[0]].clauses[0], &pair->labels.items[labels[1]].clauses[1]};
    const HcClause *point = first_difference(clauses[0], clauses[1]);
    for (int side = 0; side < 2; side++) {
        const HcClause *own =
            find_clause(clauses[side], point->role == HC_ROLE_TARGET ? HC_ROLE_STRENGTH : point->role, point->subject);
        own = own ? own : find_clause(clauses[side], HC_ROLE_KIND, 0);
        evidence[side].text = say(pair, clauses[side], point);
        add_span(pair, &evidence[side], own ? own->span : HC_NOWHERE);
    }
    const char *event = hc_symbol_name(pair->context, pair->labels.items[labels[0]].name),
               *subject = hc_symbol_name(pair->context, point->subject);
    if (point->role >= HC_ROLE_TARGET)
        return FORMAT("'%s' updates the influence %s differently", event, subject);
    if (point->role == HC_ROLE_DEFINITION)
        return FORMAT("the definitions of %s differ", subject);
    if (point->role >= HC_ROLE_LOW)
        return FORMAT("the initial values%s%s differ", *subject ? " of " : "", subject);
    return FORMAT("the %s of '%s' differ", topics[point->role], event);
}

/* A label of the state with the same name as `wanted`, which is `wanted` itself if the state has it; or HC_NONE.
 * `*total` gets the total rate of `wanted`. */
static uint32_t nearest_label(const HcProduct *product, uint32_t state, uint32_t wanted, uint32_t *total) {
    const HcLts *lts = &product->lts;
    const HcLabel *labels = product->pair->labels.items;
    uint32_t nearest = HC_NONE;
    *total = HC_NONE;
    for (size_t arc = hc_lts_start(lts, state); arc < lts->ends.items[state]; arc++) {
        uint32_t label = lts->arcs.items[arc].label, weight = hc_lts_weight(lts, arc);
        if (nearest != wanted && labels[label].name == labels[wanted].name)
            nearest = label;
        if (label == wanted)
            *total = *total == HC_NONE ? weight : lts->add(lts->user, label, *total, weight);
    }
    return nearest;
}

/* Points at the components that have a say in the event: those that offer it, or those that do not. */
static void add_event_spans(const HcProduct *product, uint32_t state, HcSymbol name, bool offered,
                            HcEvidence *evidence) {
    const HcModel *model = product->pair->sides[side_of(product, state)].model;
    if (product->origins.items[state] == HC_NONE)
        return;
    const uint32_t *mode = mode_of(product, state);
    for (size_t event = 0; event < model->events.count; event++)
        for (size_t i = 0; model->events.items[event].name == name && i < model->events.items[event].components.count;
             i++) {
            const HcLocation *location = hc_mode_location(model, mode, model->events.items[event].components.items[i]);
            size_t count;
            const HcEdge *edge = hc_location_edges(location, event, &count);
            if (offered == (count > 0))
                add_span(product->pair, evidence, offered ? edge->span : location->span);
        }
}

static const char *explain_step(HcProduct *product, const HcFormulaNode *last, HcEvidence evidence[2]) {
    HcPair *pair = product->pair;
    HcSymbol name = pair->labels.items[last->label].name;
    const char *event = hc_symbol_name(pair->context, name);
    uint32_t states[] = {last->yes, last->no}, labels[2], totals[2];
    for (int side = 0; side < 2; side++)
        labels[side] = nearest_label(product, states[side], last->label, &totals[side]);
    bool missing = labels[0] == HC_NONE || labels[1] == HC_NONE;
    if (!missing && labels[0] != labels[1])
        return explain_clauses(pair, labels, evidence);
    for (int side = 0; side < 2; side++) {
        const char *rate =
            totals[side] == HC_NONE ? "0" : hc_term_text(pair->context, pair->context->terms.items[totals[side]]);
        evidence[side].text = missing ? FORMAT("%s '%s'", labels[side] == HC_NONE ? "cannot do" : "can do", event)
                                      : FORMAT("total rate %s", rate);
        if (!missing)
            add_span(pair, &evidence[side], pair->labels.items[last->label].clauses[side].items[0].span);
        add_event_spans(product, states[side], name, labels[side] != HC_NONE, &evidence[side]);
    }
    return missing
               ? FORMAT("the event '%s' is missing in the %s model", event, labels[0] == HC_NONE ? "first" : "second")
               : FORMAT("the rates of '%s' differ", event);
}

/* A step is named by its event, and by the clauses that set it apart from the other steps of that name. */
static void name_step(HcPair *pair, HcText *text, const HcFormulaNode *node) {
    const HcLabel *label = &pair->labels.items[node->label];
    const HcClauses *own = &label->clauses[label->clauses[0].items ? 0 : 1];
    hc_text_add(text, hc_symbol_name(pair->context, label->name));
    HcMap said = {0};
    HC_EACH (other, pair->labels) {
        if (other == label || other->name != label->name || !other->used)
            continue;
        const char *clause = say(pair, own, first_difference(own, &other->clauses[other->clauses[0].items ? 0 : 1]));
        if (hc_map_get(&said, hc_symbol(pair->context, clause)) == HC_NONE)
            hc_text_format(text, " {%s}", clause);
        hc_map_put(&said, hc_symbol(pair->context, clause), 0);
    }
    hc_map_clear(&said);
    if (node->weight != HC_NONE)
        hc_text_format(text, " {total rate %s}", hc_term_text(pair->context, pair->context->terms.items[node->weight]));
}

static void name_node(void *user, HcText *text, uint32_t index) {
    const Explainer *explainer = user;
    const HcFormulaNode *node = &explainer->finding->formula.nodes.items[index];
    if (node->label == HC_NONE)
        hc_text_add(text, clause_text(explainer->product->pair, &explainer->finding->observations.items[index]));
    else
        name_step(explainer->product->pair, text, node);
}

/* With one initial mode on each side, a leading <init> says nothing. */
static const char *formula_text(HcProduct *product, HcFinding *finding) {
    const HcFormula *formula = &finding->formula;
    const HcFormulaNode *root = &formula->nodes.items[0];
    bool plain_start = !finding->after_init && root->child_count == 1 && product->lts.ends.items[1] == 2;
    HcText text = {0};
    hc_formula_print(formula, plain_start ? formula->children.items[root->first_child] : 0, name_node,
                     &(Explainer){product, finding}, &text);
    return hc_text_finish(&text, &product->pair->context->arena);
}

void hc_explain(HcProduct *product, HcFinding *finding) {
    HcPair *pair = product->pair;
    HcBisimResult *result = finding->result;
    const HcFormula *formula = &finding->formula;
    HC_EACH (arc, product->lts.arcs)
        pair->labels.items[arc->label].used = true;
    finding->after_init = product->origins.items[0] != HC_NONE;
    finding->observations.count = result->trace.count = 0;
    HC_EACH (node, formula->nodes)
        HC_PUSH(finding->observations, node->label == HC_NONE
                                           ? observation(product, differing_facet(product, node), node->yes)
                                           : (HcClause){0});
    HC_EACH (label, formula->trace)
        if (!pair->labels.items[*label].initial)
            HC_ARENA_PUSH(&pair->context->arena, result->trace,
                          hc_symbol_name(pair->context, pair->labels.items[*label].name));
    memset(result->evidence, 0, sizeof result->evidence);
    result->reason =
        (formula->last.label == HC_NONE ? explain_facet : explain_step)(product, &formula->last, result->evidence);
    result->formula = formula_text(product, finding);
    result->branches = formula->branches;
}
