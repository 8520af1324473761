/* Sorts the flows. One that is affine in itself, and reads no other flow in any mode, has a closed form. The others
 * are integrated in blocks, as small as their equations and the atoms allow, so that an event restarts only its own. */
#include "program.h"

static const HcTerm *variable_leaf(const HcModel *model, HcOp op, size_t variable) {
    return hc_leaf(model->context, op, model->variables.items[variable].name);
}

void hc_sim_declare_flows(HcBuilder *builder) {
    const HcModel *model = builder->model;
    for (size_t v = 0; v < model->variables.count; v++) {
        bool flows = !builder->is_input[v] && hc_variable_flows(model, v);
        builder->program->flow_of[v] = flows ? hc_sim_new_flow(builder, hc_variable_term(model, v), HC_NONE) : HC_NONE;
    }
}

static void add_summand(HcBuilder *builder, uint32_t flow, uint32_t slot, uint32_t value, const HcTerm *term) {
    term = hc_sim_lower(builder, term);
    if (!hc_is_integer(term, 0))
        HC_PUSH(builder->summands, {flow, slot, value, term});
}

void hc_sim_lower_flows(HcBuilder *builder) {
    const HcModel *model = builder->model;
    for (size_t v = 0; v < model->variables.count; v++) {
        uint32_t flow = builder->program->flow_of[v];
        if (flow != HC_NONE && model->variables.items[v].constrained)
            add_summand(builder, flow, HC_NONE, 0, variable_leaf(model, HC_OP_PRIMED, v));
        else if (flow != HC_NONE)
            HC_EACH (slot, model->flow_slots[v])
                for (uint32_t value = 0; value < hc_slot_size(model, *slot); value++)
                    add_summand(builder, flow, *slot, value, hc_slot_flow(model, *slot, value, v));
    }
}

typedef struct {
    HcBuilder *builder;
    HcIndices *reads; /* by summand: its flows */
    bool *numerical;  /* by flow */
    uint32_t *sets;
} Sorter;

static void inspect_summands(Sorter *sorter) {
    HcBuilder *builder = sorter->builder;
    for (size_t i = 0; i < builder->summands.count; i++) {
        const HcRawSummand *summand = &builder->summands.items[i];
        HcDependent dependent = {HC_READ_BY_FLOW, summand->flow};
        hc_sim_note_reads(builder, summand->term, dependent, &sorter->reads[i]);
        if (summand->slot != HC_NONE)
            hc_sim_depend(builder->program, &builder->program->of_slot[summand->slot], dependent);
        bool *numerical = &sorter->numerical[summand->flow];
        HC_EACH (read, sorter->reads[i])
            *numerical |= *read != summand->flow;
        const HcTerm *a, *b, *leaf = builder->flow_leaves.items[summand->flow];
        *numerical = *numerical || !hc_sim_split_affine(builder->context, summand->term, leaf, &a, &b);
    }
}

/* Joins the numerical ones among the flows, and `first` unless it is HC_NONE. Gives one of them. */
static uint32_t join_numerical(Sorter *sorter, uint32_t first, const HcIndices *flows) {
    HC_EACH (flow, *flows)
        if (sorter->numerical[*flow]) {
            first = first == HC_NONE ? *flow : first;
            hc_sets_join(sorter->sets, first, *flow);
        }
    return first;
}

static void form_blocks(Sorter *sorter) {
    HcSimProgram *program = sorter->builder->program;
    for (size_t i = 0; i < sorter->builder->summands.count; i++)
        join_numerical(sorter, sorter->builder->summands.items[i].flow, &sorter->reads[i]);
    HC_EACH (atom, program->atoms)
        join_numerical(sorter, HC_NONE, &atom->formula.flows);
    for (uint32_t f = 0; f < program->flows.count; f++) {
        if (!sorter->numerical[f])
            continue;
        uint32_t root = hc_sets_find(sorter->sets, f);
        if (root == f)
            HC_ARENA_PUSH(&program->arena, program->blocks, {0});
        program->flows.items[f].block = root == f ? program->blocks.count - 1 : program->flows.items[root].block;
        HcBlock *block = &program->blocks.items[program->flows.items[f].block];
        program->flows.items[f].member = block->members.count;
        HC_ARENA_PUSH(&program->arena, block->members, f);
    }
    for (uint32_t a = 0; a < program->atoms.count; a++) {
        HcAtom *atom = &program->atoms.items[a];
        uint32_t flow = join_numerical(sorter, HC_NONE, &atom->formula.flows);
        if (flow != HC_NONE) {
            atom->block = program->flows.items[flow].block;
            HC_ARENA_PUSH(&program->arena, program->blocks.items[atom->block].atoms, a);
        }
    }
}

static void compile_summands(HcSimProgram *program, HcSummands *summands, const HcTerm *const *terms, size_t count) {
    HC_RESERVE_IN(&program->arena, summands->registers, count);
    summands->registers.count = count;
    summands->routine = hc_code_compile_all(&program->code, terms, count, summands->registers.items);
}

static void compile_closed(HcBuilder *builder, const HcRawSummand *raw) {
    HcSimProgram *program = builder->program;
    const HcTerm *parts[2];
    hc_sim_split_affine(builder->context, raw->term, builder->flow_leaves.items[raw->flow], &parts[0], &parts[1]);
    HcSummands summands = {raw->slot, raw->value};
    compile_summands(program, &summands, parts, 2);
    HC_ARENA_PUSH(&program->arena, program->flows.items[raw->flow].summands, summands);
}

/* What one value of one slot adds to a block is one routine, so that a shared rate is computed once. */
static void compile_flows(Sorter *sorter) {
    HcBuilder *builder = sorter->builder;
    HcSimProgram *program = builder->program;
    HcTuples keys = {0};
    HcSummands *groups = HC_NEW(HcSummands, builder->summands.count);
    HcTerms *terms = HC_NEW(HcTerms, builder->summands.count);
    for (size_t i = 0; i < builder->summands.count; i++) {
        const HcRawSummand *raw = &builder->summands.items[i];
        uint32_t block = program->flows.items[raw->flow].block;
        if (block == HC_NONE) {
            compile_closed(builder, raw);
            continue;
        }
        uint32_t group = hc_tuples_add(&keys, HC_KEY(block, raw->slot, raw->value));
        HC_ARENA_PUSH(&program->arena, groups[group].members, program->flows.items[raw->flow].member);
        HC_ARENA_PUSH(&program->arena, terms[group], raw->term);
        HC_EACH (read, sorter->reads[i])
            if (!sorter->numerical[*read])
                HC_ARENA_PUSH(&program->arena, program->blocks.items[block].inputs, *read);
    }
    for (uint32_t group = 0; group < keys.count; group++) {
        const uint32_t *key = hc_tuples_get(&keys, group, NULL);
        groups[group].slot = key[1];
        groups[group].value = key[2];
        compile_summands(program, &groups[group], terms[group].items, terms[group].count);
        HC_ARENA_PUSH(&program->arena, program->blocks.items[key[0]].summands, groups[group]);
    }
    HC_EACH (block, program->blocks)
        block->inputs.count = hc_indices_unique(block->inputs.items, block->inputs.count);
    hc_tuples_clear(&keys);
    free(groups);
    free(terms);
}

void hc_sim_sort_flows(HcBuilder *builder) {
    size_t count = builder->program->flows.count;
    Sorter sorter = {builder, HC_NEW(HcIndices, builder->summands.count), HC_NEW(bool, count), hc_sets_new(count)};
    inspect_summands(&sorter);
    form_blocks(&sorter);
    compile_flows(&sorter);
    free(sorter.reads);
    free(sorter.numerical);
    free(sorter.sets);
}
