/* The things that can be graded. A rubric gives each its points. */
#pragma once

#include "core/referee/referee.h"

/* What a case is written with. */
struct case_builder {
    struct trace trace;
    uint64_t seed;
    size_t padding; /* added to every range, for a manager that keeps its records there */
    uint32_t *live;
    size_t live_count;
};

enum family { EVERY_FAMILY, FITS_ONLY, BUDDIES_ONLY };

struct item {
    const char *name, *summary;
    void (*write_case)(struct case_builder *builder, size_t index); /* the short cases come first */
    size_t case_count;
    enum fault_kind own_fault; /* a minor fault that costs this item, and then no other */
    enum family family;
};

extern const struct item items[]; /* ends with a NULL name */

struct trace item_case(const struct item *item, size_t index, uint64_t seed, size_t padding);

static inline bool item_applies(const struct item *item, bool buddy_like) {
    return item->family != (buddy_like ? FITS_ONLY : BUDDIES_ONLY);
}
