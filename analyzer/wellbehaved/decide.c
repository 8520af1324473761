/* The verdict: prove what can be proved cheaply, then settle each group that is left, one way or the other. */
#include "prover.h"

/* The effort of each stage, which keeps the answer the same on every machine. */
enum {
    REDUCE_EFFORT = 3000000,
    EFFORT_PER_RULE = 2000,
    SHORT_CYCLE_EFFORT = 300000,
    REFINE_EFFORT = 1500000,
    RUN_EFFORT = 600000,
    LONG_CYCLE_EFFORT = 700000,
    CHATTER_EFFORT = 500000,
    SHORT_CYCLE = 3,
    LONG_CYCLE = 12,
};

const HcOptionSpec hc_options_wellbehaved[] = {
    {"reachable", HC_OPTION_FLAG, NULL, "ask only about the states that the model can reach"},
    {"horizon", HC_OPTION_NONNEGATIVE, "T", "with --reachable: only about those up to this time"},
    {"from", HC_OPTION_TEXT, "STATE", "list the sequences from one state, such as \"x=1,y=2,at(Off)\""},
    {"max-sequences", HC_OPTION_COUNT, "N", "list at most N sequences (default 10000)"},
    {0},
};

void hc_wb_prover_init(HcWbProver *prover, const HcModel *model) {
    *prover = (HcWbProver){.model = model, .context = model->context};
    hc_wb_machine_init(&prover->machine, model);
}

void hc_wb_prover_clear(HcWbProver *prover) {
    hc_wb_machine_clear(&prover->machine);
    hc_map_clear(&prover->answers);
    hc_arena_clear(&prover->arena);
}

HcWbWitness hc_wb_keep_witness(const HcModel *model, const HcWbWitness *witness) {
    HcArena *arena = &model->context->arena;
    HcWbWitness kept = {hc_wb_copy_state(model, arena, &witness->state), .set = witness->set};
    HC_EACH (firing, witness->loop) {
        HcWbFiring copy = {hc_wb_copy_step(arena, &firing->step)};
        HC_EACH (shift, firing->shifts)
            HC_ARENA_PUSH(arena, copy.shifts, *shift);
        HC_ARENA_PUSH(arena, kept.loop, copy);
    }
    HC_EACH (event, witness->stem)
        HC_ARENA_PUSH(arena, kept.stem, *event);
    return kept;
}

static HcWbProver *with_effort(HcWbProver *prover, int64_t effort) {
    prover->effort = effort;
    return prover;
}

static HcStatus settle(HcWbProver *prover, const HcWbRules *group, HcWbWitness *witness) {
    if (hc_wb_refute_by_cycles(with_effort(prover, SHORT_CYCLE_EFFORT), group, 1, SHORT_CYCLE, witness))
        return HC_NO;
    HcWbRules flat = *group;
    hc_wb_flatten(with_effort(prover, REFINE_EFFORT), &flat);
    if (hc_wb_prove_finer(with_effort(prover, REFINE_EFFORT), &flat))
        return HC_YES;
    bool refuted =
        hc_wb_refute_by_runs(with_effort(prover, RUN_EFFORT + EFFORT_PER_RULE * group->count), group, witness) ||
        hc_wb_refute_by_cycles(with_effort(prover, LONG_CYCLE_EFFORT), group, SHORT_CYCLE + 1, LONG_CYCLE, witness);
    return refuted ? HC_NO : HC_UNKNOWN;
}

void hc_wb_name_cycle(HcWbResult *result, const HcWbRules *group) {
    HcContext *context = result->model->context;
    HC_EACH (rule, *group)
        HC_ARENA_PUSH(&context->arena, result->cycle, rule->step.event);
    result->cycle.count = hc_indices_unique(result->cycle.items, result->cycle.count);
}

static HcStatus settle_all(HcWbProver *prover, HcWbResult *result) {
    HcWbGroups stuck = {0};
    hc_wb_reduce(with_effort(prover, REDUCE_EFFORT + EFFORT_PER_RULE * prover->rules.count), &prover->rules, &stuck);
    HcWbSuspects suspects = {0};
    for (size_t i = 0; i < stuck.count; i++) {
        hc_progress(prover->context, "cycles of urgent events", i, stuck.count);
        HcWbWitness witness = {0};
        HcStatus status = hc_should_stop(prover->context) ? HC_UNKNOWN : settle(prover, &stuck.items[i], &witness);
        if (status == HC_NO && result->scope == HC_WB_EVERYWHERE) {
            result->witness = witness;
            return HC_NO;
        }
        if (status != HC_YES)
            HC_WB_PUSH(prover, suspects, {stuck.items[i], witness});
    }
    if (suspects.count == 0)
        return HC_YES;
    if (result->scope == HC_WB_REACHABLE)
        return hc_wb_settle_reachable(prover, &suspects, result);
    hc_wb_name_cycle(result, &suspects.items[0].rules);
    result->reason = "no proof and no endless run was found for a cycle; try --reachable, or --from with a state";
    return HC_UNKNOWN;
}

HcStatus hc_wb_decide(HcWbResult *result, const HcModel *model) {
    if (!hc_model_admits(model, HC_PROOF_OF_TERMINATION))
        return result->verdict = HC_ERROR;
    HcWbProver prover;
    hc_wb_prover_init(&prover, model);
    HcWbScope scope = hc_option_given(model->context, "reachable") ? HC_WB_REACHABLE : HC_WB_EVERYWHERE;
    *result = (HcWbResult){model, scope, HC_UNKNOWN, prover.machine.events.count};
    if (hc_wb_build_rules(&prover))
        result->verdict = settle_all(&prover, result);
    else
        result->reason = "urgent events can happen in more than 200,000 ways, or with more than 10,000 partners";
    if (result->verdict == HC_YES)
        hc_wb_find_chatter(with_effort(&prover, CHATTER_EFFORT + EFFORT_PER_RULE * prover.rules.count), result);
    if (result->verdict == HC_UNKNOWN && hc_should_stop(model->context))
        result->reason = hc_stop_reason(model->context);
    hc_progress(model->context, NULL, 0, 0);
    hc_wb_prover_clear(&prover);
    return result->verdict;
}
