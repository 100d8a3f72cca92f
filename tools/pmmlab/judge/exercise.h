/* The things that can be graded. A rubric gives each its points. */
#pragma once

#include "core/referee/referee.h"
#include "judge/case_builder.h"

enum family {
    EVERY_FAMILY,
    FITS_ONLY,
    BUDDIES_ONLY,
    HEAPS_ONLY
}; /* the first is every page manager */

enum item_trait {
    PLAIN_ITEM,
    SKIPS_CONTENTS,    /* its cases are long, and filling pages would take most of their time */
    HAS_ITS_OWN_FAULT, /* no other fault can fail it, so it always costs its full points */
    IS_AN_EXTRA,       /* it costs its full points, unless its fault fails a plain item too */
};

struct item {
    const char *name, *summary;
    void (*write_case)(struct case_builder *builder, size_t index); /* the short cases come first */
    size_t case_count;
    enum fault_kind own_fault; /* a minor fault that costs this item, and then no other */
    enum family family;
    enum item_trait trait;
};

/* It ends with a NULL name. An item's place seeds its cases, so a new one goes at the end. */
extern const struct item items[];

const struct item *item_called(const char *name); /* or NULL */

struct trace item_case(const struct item *item, size_t index, uint64_t seed, size_t padding);

static inline enum family family_of(enum policy policy, bool buddy_like) {
    return policy == POLICY_HEAP ? HEAPS_ONLY : buddy_like ? BUDDIES_ONLY : FITS_ONLY;
}

static inline bool item_applies(const struct item *item, enum family family) {
    return item->family == family || (item->family == EVERY_FAMILY && family != HEAPS_ONLY);
}
