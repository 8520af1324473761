/* What the parts of the termination proof and of the search for loops share.
 *
 * A *rule* is one way in which an urgent event can happen, as a guarded command on the variables and on the locations
 * of the components that take part. Rules allow at least what the model does, so proofs work on them; a loop that
 * they suggest counts only once the model itself has replayed it (state.h).
 *
 * A *group* is a set of rules. It *ends* if its rules cannot fire for ever while nothing else changes what they read.
 * Each proof step turns a group into a simpler one whose ending implies that of the first. */
#ifndef HC_WB_PROVER_H
#define HC_WB_PROVER_H

#include "internal/decide.h"
#include "internal/normal.h"
#include "state.h"

/* Refinement adds one component of its own, with this number. */
#define HC_WB_CONTROL (HC_NONE - 1)

typedef struct {
    uint32_t component, source, target;
} HcWbMove;

/* Terms are ground. A primed name is a free choice, made anew at each firing. */
typedef struct {
    HcStep step;
    HC_VEC(HcWbMove) moves; /* of the components that have several locations */
    const HcTerm *guard;
    HcBindings resets;
} HcWbRule;

typedef HC_VEC(HcWbRule) HcWbRules;
typedef HC_VEC(HcWbRules) HcWbGroups;
typedef HC_VEC(uint32_t *) HcWbModes;

typedef struct {
    const HcModel *model;
    HcContext *context;
    HcWbMachine machine;
    HcArena arena;         /* rules, groups and modes */
    HcWbRules rules;       /* of the whole model */
    const HcTerm *assumed; /* about the names in the state that a search begins with */
    bool *moving;          /* under --reachable, by variable: a flow can change it, directly or through resets */
    HcMap answers;         /* by the id of a predicate */
    int64_t effort;        /* left for this stage, in units of about a microsecond; then every answer is "unknown" */
} HcWbProver;

#define HC_WB_PUSH(prover, vec, ...) HC_ARENA_PUSH(&(prover)->arena, vec, __VA_ARGS__)

/* simplex.c: hc_satisfiable() for a conjunction of linear comparisons in normal form, without `!=`. */
HcStatus hc_wb_simplex(HcWbProver *prover, const HcTerms *comparisons, HcMap *point);

/* solve.c. A name that `point` lacks may be 0. */
HcStatus hc_wb_solve(HcWbProver *prover, const HcTerm *predicate, HcMap *point);
/* False only when it is proved that `a and b` never holds. */
bool hc_wb_possible(HcWbProver *prover, const HcTerm *a, const HcTerm *b);
bool hc_wb_implies(HcWbProver *prover, const HcTerm *premise, const HcTerm *conclusion);
bool hc_wb_exhausted(const HcWbProver *prover);
/* The value of a term at a point, with 0 for the names that it lacks. */
const HcTerm *hc_wb_at_point(HcContext *context, const HcTerm *term, const HcMap *point);
/* A normal form with its strict comparisons made weak. */
const HcTerm *hc_wb_closure(HcContext *context, const HcTerm *normal);
/* For a comparison, the difference of its sides that is positive where an inequality holds strictly. */
const HcTerm *hc_wb_slack(HcContext *context, const HcTerm *comparison);

/* rules.c. False when there are too many. */
bool hc_wb_build_rules(HcWbProver *prover);
/* What a term will be once the rule has fired. Its own choices are renamed, as they belong to a later firing. */
const HcTerm *hc_wb_after(HcWbProver *prover, const HcWbRule *rule, const HcTerm *term);
const HcWbMove *hc_wb_move_of(const HcWbRule *rule, uint32_t component);
/* Whether the locations let `second` come straight after `first`. */
bool hc_wb_can_follow(const HcWbRule *first, const HcWbRule *second);

/* groups.c. Resources are the variables, then the components, then HC_WB_CONTROL. Both append to a heap array. */
void hc_wb_reads(const HcWbProver *prover, const HcWbRule *rule, HcIndices *resources);
void hc_wb_writes(const HcWbProver *prover, const HcWbRule *rule, HcIndices *resources);

typedef struct {
    HcMap list_of;
    HC_VEC(HcIndices) lists;
} HcWbIndex;

/* For each resource, the rules that write it. Release `list_of`. */
HcWbIndex hc_wb_index_writers(HcWbProver *prover, const HcWbRules *group);
/* Replaces a heap array by the rules that write something which this one reads. */
void hc_wb_influencers(const HcWbProver *prover, const HcWbIndex *writers, const HcWbRule *rule, HcIndices *rules);
/* Appends groups that all end only if this one does. */
void hc_wb_split(HcWbProver *prover, const HcWbRules *group, HcWbGroups *parts);
/* The variables that a group reads, and the components that it has, sorted, in the arena. */
HcIndices hc_wb_group_variables(HcWbProver *prover, const HcWbRules *group);
HcIndices hc_wb_group_components(HcWbProver *prover, const HcWbRules *group);

/* The proof steps. Each returns whether it changed the group; a rule that is done with gets the guard `false`. */
bool hc_wb_drop_acyclic(HcWbProver *prover, HcWbRules *group);
bool hc_wb_drop_unenabled(HcWbProver *prover, HcWbRules *group);
bool hc_wb_drop_ranked(HcWbProver *prover, HcWbRules *group);
bool hc_wb_follow_drift(HcWbProver *prover, HcWbRules *group);

/* prove.c: applies the proof steps, and appends the groups on which they are stuck. */
void hc_wb_reduce(HcWbProver *prover, const HcWbRules *group, HcWbGroups *stuck);
/* Tries harder, on copies of the group that look further and further ahead. */
bool hc_wb_prove_finer(HcWbProver *prover, const HcWbRules *group);

/* flatten.c and look_ahead.c. Both leave the group alone and return false when the result would be too large. */
bool hc_wb_flatten(HcWbProver *prover, HcWbRules *group);
bool hc_wb_look_ahead(HcWbProver *prover, HcWbRules *group);

/* modes.c: appends modes of the model, nearest first. True when they show every way in which these components
 * (all, if NULL) can stand together. */
bool hc_wb_list_modes(HcWbProver *prover, const HcIndices *components, HcWbModes *modes);

/* recurrent.c: completes a witness that has its mode and its loop, and replays it. If it has values they stay. */
bool hc_wb_close_loop(HcWbProver *prover, HcWbWitness *witness);

typedef struct {
    HcStep step;
    const HcTerm *share;
} HcWbChoice;

typedef struct {
    HcWbChoice *items; /* on the heap */
    size_t count, capacity;
    const HcTerm *total; /* of the shares */
    const char *doubt;   /* why some may be missing, or NULL */
} HcWbChoices;

/* choices.c: the steps that are enabled in a state and have the highest priority. Their moves go into the arena. */
HcWbChoices hc_wb_choices(HcWbProver *prover, const HcWbState *state, HcArena *arena);

/* search.c: follows all urgent events from a state while the effort lasts. Sets the witness or the reason, and lists
 * up to `max_sequences` of the sequences. */
HcStatus hc_wb_search(HcWbProver *prover, const HcWbState *from, size_t max_sequences, HcWbResult *result);

/* kernel.c. In the start state, a name that has a range of values stands for itself. */
HcWbState hc_wb_start_state(HcWbProver *prover, const uint32_t *mode);
/* Sets `assumed` for a search from this state: the ranges, the constraint and the invariant. False if it cannot hold.
 */
bool hc_wb_assume(HcWbProver *prover, const HcWbState *state, const HcTerm *constraint);

/* refute.c: looks for a loop among the group's cycles of these lengths, or along runs that begin with its rules. */
bool hc_wb_refute_by_cycles(HcWbProver *prover, const HcWbRules *group, size_t min_length, size_t max_length,
                            HcWbWitness *witness);
bool hc_wb_refute_by_runs(HcWbProver *prover, const HcWbRules *group, HcWbWitness *witness);

/* A group that was not proved to end. The witness's loop is empty unless it was refuted. */
typedef struct {
    HcWbRules rules;
    HcWbWitness witness;
} HcWbSuspect;

typedef HC_VEC(HcWbSuspect) HcWbSuspects;

/* reachable.c */
HcStatus hc_wb_settle_reachable(HcWbProver *prover, const HcWbSuspects *suspects, HcWbResult *result);

/* chatter.c */
void hc_wb_find_chatter(HcWbProver *prover, HcWbResult *result);

/* decide.c */
void hc_wb_prover_init(HcWbProver *prover, const HcModel *model);
void hc_wb_prover_clear(HcWbProver *prover);
void hc_wb_name_cycle(HcWbResult *result, const HcWbRules *group);
/* Copies a witness into the context's arena. */
HcWbWitness hc_wb_keep_witness(const HcModel *model, const HcWbWitness *witness);

#endif
