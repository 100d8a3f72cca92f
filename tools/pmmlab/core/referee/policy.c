/* Each policy's name and rule. */
#include "core/referee/referee.h"

#include "words.h"

static const struct {
    const char *name, *rule;
} policies[] = {
    {"first_fit", N_("First fit takes one end of the lowest hole that is large enough.")},
    {"next_fit",
     N_("Next fit searches on from where the last allocation ended, and takes the first hole that "
        "is large enough. At the end of memory it goes back to the start, once.")},
    {"best_fit", N_("Best fit takes one end of the smallest hole that is large enough.")},
    {"worst_fit", N_("Worst fit takes one end of the largest hole.")},
    {"buddy", N_("A buddy system rounds a request up to a power of two. The block must start at a "
                 "multiple of that size.")},
    {"heap", N_("An object may lie anywhere in the pages that the heap holds.")},
    {"list_malloc", N_("An object may lie anywhere in the pages that the heap holds.")},
    {"any", N_("A request may take any free frames.")},
};

const char *policy_name(enum policy policy) {
    return policies[MIN(policy, POLICY_ANY)].name;
}

const char *policy_rule(enum policy policy) {
    return _(policies[policy].rule);
}

enum policy policy_called(const char *name) {
    enum policy policy = POLICY_FIRST_FIT;
    while (policy < POLICY_UNKNOWN && !names_match(name, policies[policy].name) &&
           !names_match_without(name, policies[policy].name, "_fit"))
        policy++;
    return policy;
}

enum policy policy_suggested_by(const char *name) {
    static const struct {
        const char *word;
        enum policy policy;
    } hints[] = {{"buddy", POLICY_BUDDY},     {"best", POLICY_BEST_FIT},
                 {"worst", POLICY_WORST_FIT}, {"next", POLICY_NEXT_FIT},
                 {"first", POLICY_FIRST_FIT}, {"default", POLICY_FIRST_FIT}};
    for (size_t i = 0; i < LENGTH(hints); i++)
        if (strcasestr(name, hints[i].word))
            return hints[i].policy;
    return POLICY_UNKNOWN;
}
