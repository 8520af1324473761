#include "classes.h"

#include "internal/decide.h"
#include "internal/normal.h"

#include <math.h>

enum { CROWDED = 8 }; /* from this many members on, a solver call for each beats one for each pair */

/* Within a range, `g > 0` may be `true`; distinct rational functions stay distinct. */
static bool depends_on_assumption(const HcClasses *classes, const HcTerm *normal) {
    return classes->assumption->op != HC_OP_TRUE && (normal->has & HC_HAS_PARAMETER) &&
           (hc_op_is_predicate(normal->op) || !hc_is_canonical(normal));
}

static void note_undecided(HcClasses *classes, const HcTerm *a, const HcTerm *b) {
    if (!classes->undecided[0]) {
        classes->undecided[0] = a;
        classes->undecided[1] = b;
    }
}

static void find_example(const HcClasses *classes, HcMember *member) {
    HcContext *context = classes->context;
    if (hc_satisfiable(context, hc_binary(context, HC_OP_AND, classes->assumption, member->term), &member->example) !=
        HC_YES)
        hc_map_clear(&member->example);
}

static bool rejects_example(HcContext *context, const HcMember *member, const HcMember *other) {
    return other->example.values.count && hc_substitute(context, member->term, &other->example)->op == HC_OP_FALSE;
}

static bool plainly_differ(HcContext *context, const HcMember *a, const HcMember *b) {
    return a->high < b->low || b->high < a->low || rejects_example(context, a, b) || rejects_example(context, b, a);
}

/* `joined` says whether the candidate has left its own class. */
static void compare(HcClasses *classes, HcRole role, HcMember *candidate, const HcMember *member, bool *joined) {
    if ((*joined && (!classes->hopeful || candidate->class == member->class)) ||
        plainly_differ(classes->context, candidate, member))
        return;
    HcStatus equal = hc_equivalent_given(classes->context, classes->assumption, candidate->term, member->term);
    if (equal == HC_UNKNOWN)
        note_undecided(classes, member->term, candidate->term);
    if (equal == HC_NO || (equal == HC_UNKNOWN && !classes->hopeful))
        return;
    /* A hope about a rate would carry over into sums. */
    classes->unreliable |= *joined || (equal == HC_UNKNOWN && role == HC_ROLE_RATE);
    candidate->class = member->class;
    *joined = true;
}

static uint32_t add_member(HcClasses *classes, HcRole role, HcBucket *bucket, const HcTerm *normal) {
    bool assuming = depends_on_assumption(classes, normal), canonical = hc_is_canonical(normal) && !assuming,
         joined = false;
    HcMember candidate = {normal, normal->id, -INFINITY, INFINITY};
    if (!canonical && !assuming && !hc_op_is_predicate(normal->op))
        hc_sample_bounds(normal, &candidate.low, &candidate.high);
    if (!canonical && hc_op_is_predicate(normal->op) && bucket->other.count >= CROWDED)
        find_example(classes, &candidate);
    HC_EACH (member, bucket->other)
        compare(classes, role, &candidate, member, &joined);
    for (size_t i = 0; !canonical && i < bucket->canonical.count; i++)
        compare(classes, role, &candidate, &bucket->canonical.items[i], &joined);
    HC_PUSH(*(canonical ? &bucket->canonical : &bucket->other), candidate);
    return candidate.class;
}

uint32_t hc_class_of(HcClasses *classes, HcRole role, uint32_t owner, const HcTerm *normal) {
    uint32_t member = hc_tuples_add(&classes->member_keys, HC_KEY(role, owner, normal->id));
    if (member == classes->member_classes.count) {
        uint32_t bucket = hc_tuples_add(&classes->bucket_keys, HC_KEY(role, owner));
        if (bucket == classes->buckets.count)
            HC_PUSH(classes->buckets, {{0}});
        if (normal->op == HC_OP_FAULT) { /* past the size limits, where all terms look alike */
            note_undecided(classes, normal, normal);
            classes->overflowed = true;
        }
        HC_PUSH(classes->member_classes, add_member(classes, role, &classes->buckets.items[bucket], normal));
    }
    return classes->member_classes.items[member];
}

uint32_t hc_rate_class(HcClasses *classes, uint32_t label, const HcTerm *normal) {
    uint32_t zero = hc_class_of(classes, HC_ROLE_RATE, label, hc_integer(classes->context, 0));
    uint32_t class = hc_class_of(classes, HC_ROLE_RATE, label, normal);
    return class == zero ? HC_NONE : class;
}

uint32_t hc_add_rates(void *user, uint32_t label, uint32_t a, uint32_t b) {
    HcClasses *classes = user;
    HcContext *context = classes->context;
    uint32_t sum = hc_tuples_add(&classes->sum_keys, HC_KEY(label, a, b));
    if (sum == classes->sums.count)
        HC_PUSH(classes->sums, hc_rate_class(classes, label,
                                             hc_normal(context, hc_binary(context, HC_OP_ADD, context->terms.items[a],
                                                                          context->terms.items[b]))));
    return classes->sums.items[sum];
}

void hc_classes_clear(HcClasses *classes) {
    HC_EACH (bucket, classes->buckets) {
        HC_EACH (member, bucket->other)
            hc_map_clear(&member->example);
        free(bucket->canonical.items);
        free(bucket->other.items);
    }
    hc_tuples_clear(&classes->bucket_keys);
    hc_tuples_clear(&classes->member_keys);
    hc_tuples_clear(&classes->sum_keys);
    free(classes->buckets.items);
    free(classes->member_classes.items);
    free(classes->sums.items);
}
