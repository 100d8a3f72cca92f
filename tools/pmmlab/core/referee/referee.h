/*
 * The referee follows a manager's answers on a model of memory, and stops at the first that breaks
 * a rule. It never predicts a placement: it asks whether a sound manager could have given it.
 */
#pragma once

#include "core/outcome.h"
#include "core/referee/model.h"
#include "core/referee/policy.h"

enum fault_kind {
    FAULT_NONE,
    FAULT_UNJUDGED, /* no fault of the manager's: the referee ran out of memory */
    FAULT_CRASH,
    FAULT_OUTSIDE,
    FAULT_OVERLAP,
    FAULT_SPOILED,
    FAULT_DESCRIPTOR,          /* it changed that of an allocated page */
    FAULT_RESERVED_DESCRIPTOR, /* or that of a page which it was never given */
    FAULT_REFUSED,
    /* Memory is still sound after these, so the referee can be told to overlook them. */
    FAULT_COUNT,
    FAULT_PLACEMENT,
    FAULT_CAPACITY,
    FAULT_TOP_ORDER,
    FAULT_MISALIGNED, /* the rest are a heap's */
    FAULT_LEAK,
    FAULT_WASTE,
    FAULT_NO_LARGE_SIZES,
    FAULT_NO_REFILL,
    FAULT_NOT_MERGED,
    FAULT_KINDS,
};

#define FAULT_BIT(kind) (1U << (kind))
#define MINOR_FAULTS (~0U << FAULT_COUNT)
#define DESCRIPTOR_FAULTS (FAULT_BIT(FAULT_DESCRIPTOR) | FAULT_BIT(FAULT_RESERVED_DESCRIPTOR))
#define AT_START SIZE_MAX

struct fault {
    enum fault_kind kind;
    size_t op; /* AT_START, an operation, or their count if it showed at the end */
    struct frame_range expected,
        actual;          /* for the picture; either may be empty. A heap's are bytes. */
    char detail[400];    /* expected against actual, in words */
    bool is_since_start; /* whenever it showed, the fresh manager already lacked these pages */

    /* Where the referee can tell more than the kind. */
    const char *deed; /* what the call did wrong, or NULL */
    size_t cause;     /* the number, from 1, of the earlier operation that did it; or 0 */
};

/* What a fresh buddy handed out when it was drained, largest request first. */
struct survey {
    struct frame_range *tops;
    size_t count;
};

/* How one family of allocators is judged. */
struct referee_state;
struct judge {
    void (*follow)(struct referee_state *state, const struct outcome *outcome); /* a whole run */

    /* For a page manager, one answer to a request. A block is known to lie in free memory. */
    void (*block)(struct referee_state *state, struct frame_range block);
    void (*refusal)(struct referee_state *state, uint64_t n);
    bool rounds_up; /* to a power of two, so that its blocks also depend on its ranges */
};

extern const struct judge fit_judge, buddy_judge, heap_judge;

struct rules {
    enum policy policy;
    const struct judge *judge;
    size_t metadata; /* how many frames of a range a buddy was seen to keep for itself */
    const struct survey *survey; /* of this arena; without one, a buddy's refusals are not judged */
    bool by_realloc;             /* the run had LAB_BY_REALLOC */
    uint64_t largest;            /* a heap may refuse more bytes than this, unless it is 0 */
    unsigned overlooked;         /* FAULT_BIT of minor faults */
};

/* Only that no call crashes, and that blocks are disjoint, in range and left alone. */
extern const struct rules safety_rules;

/* `before`, unless NULL, receives memory as it was just before the fault. */
struct fault referee(const struct rules *rules, const struct trace *trace,
                     const struct outcome *outcome, struct model *before);
