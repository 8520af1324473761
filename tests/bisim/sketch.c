/* Random sketches, their variants, and their text. */
#include "reference.h"
#include "tests/support/test.h"

static int pick(uint64_t *seed, int bound) {
    return (int)test_random(seed, bound);
}

/* A part mostly keeps to its own influence and to the events near its index, so that some are independent. */
static Prefix random_prefix(uint64_t *seed, int part, int state_count, bool narrow) {
    int event = narrow ? (part & 2) + pick(seed, 2) : pick(seed, EVENTS);
    bool sets = part < INFLUENCES && pick(seed, 3);
    return (Prefix){event, pick(seed, 8) ? part % INFLUENCES : pick(seed, INFLUENCES),
                    sets ? 1 + pick(seed, VALUES) : 0, pick(seed, state_count)};
}

static Part random_part(uint64_t *seed, int index, bool narrow) {
    Part part = {.state_count = 1 + pick(seed, STATES - 1), .start.count = pick(seed, 25) ? 1 : 2};
    for (int i = 0; i < part.start.count; i++)
        part.start.items[i] = (Prefix){INIT, index % INFLUENCES, index < INFLUENCES ? pick(seed, VALUES + 1) : 0,
                                       pick(seed, part.state_count)};
    for (int state = 0; state < part.state_count; state++) {
        Choice *choice = &part.states[state];
        choice->count = pick(seed, 12) ? 1 + pick(seed, PREFIXES - 1) : 0;
        for (int i = 0; i < choice->count; i++)
            choice->items[i] = random_prefix(seed, index, part.state_count, narrow);
    }
    return part;
}

static void random_operators(Sketch *sketch, uint64_t *seed) {
    int operands[PARTS] = {0, 1, 2, 3};
    for (int count = sketch->part_count, next = 0; count > 1; count--, next++) {
        int first = pick(seed, count), left = operands[first];
        operands[first] = operands[count - 1];
        int second = pick(seed, count - 1);
        sketch->operators[next] =
            (Operator){left, operands[second], pick(seed, 2), pick(seed, 2) ? 0 : test_random(seed, 1 << EVENTS)};
        operands[second] = PARTS + next;
    }
}

Sketch sketch_random(uint64_t *seed) {
    Sketch sketch = {.part_count = 1 + pick(seed, PARTS)};
    bool narrow = pick(seed, 2);
    for (int i = 0; i < sketch.part_count; i++)
        sketch.parts[i] = random_part(seed, i, narrow);
    random_operators(&sketch, seed);
    for (int event = 0; event < EVENTS; event++)
        sketch.conditions[event] = (Condition){pick(seed, 2), pick(seed, 4) - 1};
    return sketch;
}

/* Copies a state, and sends some prefixes to the copy. */
static void unroll(Part *part, uint64_t *seed) {
    if (part->state_count == STATES)
        return;
    int original = pick(seed, part->state_count), copy = part->state_count++;
    part->states[copy] = part->states[original];
    for (int state = 0; state < part->state_count; state++)
        for (int i = 0; i < part->states[state].count; i++)
            if (part->states[state].items[i].target == original && pick(seed, 2))
                part->states[state].items[i].target = copy;
}

/* Doubles every prefix of an event in one part, and halves its rate. */
static void double_prefixes(Sketch *sketch, Part *part, int event) {
    for (int state = 0; state < part->state_count; state++) {
        Choice *choice = &part->states[state];
        for (int i = 0, count = choice->count; i < count && choice->count < PREFIXES; i++)
            if (choice->items[i].event == event)
                choice->items[choice->count++] = choice->items[i];
    }
    if (sketch->conditions[event].rate == 2)
        sketch->conditions[event].rate = 1;
}

/* Influences 0 and 1 act on one variable, so swapping them keeps the flows. */
static void swap_influences(Sketch *sketch) {
    for (int part = 0; part < sketch->part_count; part++)
        for (int state = -1; state < sketch->parts[part].state_count; state++) {
            Choice *choice = state < 0 ? &sketch->parts[part].start : &sketch->parts[part].states[state];
            for (int i = 0; i < choice->count; i++)
                choice->items[i].influence ^= choice->items[i].influence < 2;
        }
}

static void change(Sketch *sketch, uint64_t *seed) {
    int index = pick(seed, sketch->part_count);
    Part *part = &sketch->parts[index];
    Choice *choice = &part->states[pick(seed, part->state_count)];
    Prefix *prefix = &choice->items[pick(seed, HC_MAX(choice->count, 1))];
    Operator *op = &sketch->operators[pick(seed, HC_MAX(sketch->part_count - 1, 1))];
    switch (pick(seed, 16)) {
    case 0: *op = (Operator){op->right, op->left, op->shared, op->events}; break;
    case 1: random_operators(sketch, seed); break;
    case 2: double_prefixes(sketch, part, pick(seed, EVENTS)); break;
    case 3: swap_influences(sketch); break;
    case 4: op->events ^= 1U << pick(seed, EVENTS); break;
    case 5: sketch->conditions[pick(seed, EVENTS)] = (Condition){pick(seed, 2), pick(seed, 4) - 1}; break;
    case 6: *prefix = random_prefix(seed, index, part->state_count, false); break;
    case 7: prefix->value = prefix->value ? 1 + pick(seed, VALUES) : 0; break;
    case 8:
    case 9:
    case 10: prefix->target = pick(seed, part->state_count); break;
    default: unroll(part, seed);
    }
}

Sketch sketch_variant(const Sketch *sketch, uint64_t *seed) {
    Sketch variant = *sketch;
    for (int count = 1 + pick(seed, 4); count > 0; count--)
        change(&variant, seed);
    return variant;
}

static void write_choice(HcText *text, const Choice *choice, int part, uint64_t *seed) {
    static const char *const types[][2] = {{"linear(X)", "half(2 * X)"}, {"one", "linear(1)"}};
    hc_text_add(text, choice->count ? "" : "0");
    for (int i = 0; i < choice->count; i++) {
        const Prefix *prefix = &choice->items[i];
        hc_text_format(text, prefix->event == INIT ? "%sinit" : "%se%d", i ? " + " : "", prefix->event);
        if (prefix->value)
            hc_text_format(text, ":(i%d, %d * unit, %s)", prefix->influence, (prefix->value - 1) / 2,
                           types[prefix->value % 2][pick(seed, 2)]);
        hc_text_format(text, ".P%d_%d", part, prefix->target);
    }
    hc_text_add(text, ";\n");
}

static void write_operand(HcText *text, const Sketch *sketch, int operand) {
    if (operand < PARTS) {
        hc_text_format(text, "P%d", operand);
        return;
    }
    const Operator *op = &sketch->operators[operand - PARTS];
    hc_text_add(text, "(");
    write_operand(text, sketch, op->left);
    hc_text_add(text, op->shared ? " <*" : " <init");
    for (int event = 0; !op->shared && event < EVENTS; event++)
        if (op->events >> event & 1)
            hc_text_format(text, ", e%d", event);
    hc_text_add(text, "> ");
    write_operand(text, sketch, op->right);
    hc_text_add(text, ")");
}

char *sketch_text(const Sketch *sketch, uint64_t *seed) {
    HcText text = {0};
    hc_text_add(&text, "param unit = 1; var X = 0, Y = 0; influence i0 -> X, i1 -> X, i2 -> Y;\ntype one = 1; type "
                       "linear(Z) = Z; type half(Z) = Z / 2;\n");
    for (int event = 0; event < EVENTS; event++) {
        Condition condition = sketch->conditions[event];
        hc_text_format(&text, pick(seed, 2) ? "event e%d when X >= %d" : "event e%d when not (2 * X < 2 * %d)", event,
                       condition.guard);
        hc_text_format(&text,
                       condition.rate > 0 ? " rate %d * (Y + 1);\n"
                       : condition.rate   ? " anytime;\n"
                                          : ";\n",
                       condition.rate);
    }
    for (int part = 0; part < sketch->part_count; part++) {
        hc_text_format(&text, "P%d = ", part);
        write_choice(&text, &sketch->parts[part].start, part, seed);
        for (int state = 0; state < sketch->parts[part].state_count; state++) {
            hc_text_format(&text, "P%d_%d = ", part, state);
            write_choice(&text, &sketch->parts[part].states[state], part, seed);
        }
    }
    hc_text_add(&text, "system ");
    write_operand(&text, sketch, sketch->part_count == 1 ? 0 : PARTS + sketch->part_count - 2);
    hc_text_add(&text, ";\n");
    return text.items;
}
