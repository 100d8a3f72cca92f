/* Holding a run to the rules of a policy. */
#pragma once

#include "core/memory.h"

/* ---- policy.c: the policies: the placement rules that a manager can be held to ---- */

enum policy {
    POLICY_FIRST_FIT,
    POLICY_NEXT_FIT,
    POLICY_BEST_FIT,
    POLICY_WORST_FIT,
    POLICY_BUDDY,
    POLICY_HEAP,        /* it hands out bytes, not pages */
    POLICY_LIST_MALLOC, /* a heap that must also merge its free blocks */
    POLICY_ANY,         /* the contract alone */
    POLICY_UNKNOWN,
};

const char *policy_name(enum policy policy); /* an unknown one reads as "any" */
const char *policy_rule(enum policy policy); /* one sentence */

/* By its exact name, or by a word within a symbol or file name. */
enum policy policy_called(const char *name);
enum policy policy_suggested_by(const char *name);

/* ---- model.c ---- */

/* The referee's picture of memory. It is naive on purpose, and shares no code with kern/mm. */

#define NO_FRAME SIZE_MAX

struct model {
    size_t span;
    char *is_free;
    char *is_seam;  /* the first frame of a range that touches the range below */
    char *is_tail;  /* free, but within a live block's power of two */
    int32_t *owner; /* a block's number, or enum owner */
};

struct model model_of(const struct trace *trace);
void model_destroy(struct model *model);
void model_set_owner(struct model *model, struct frame_range run, int32_t owner);

/* The first hole at or after `from`, which must not be inside one. Its count is 0 at the end. */
struct frame_range model_next_hole(const struct model *model, size_t from);

#define for_each_model_hole(hole, model)                                                           \
    for (struct frame_range hole = model_next_hole(model, 0); hole.count;                          \
         hole = model_next_hole(model, end_of(hole)))

static inline size_t end_of(struct frame_range run) {
    return run.first + run.count;
}

static inline bool run_contains(struct frame_range run, size_t frame) {
    return frame - run.first < run.count;
}

/* The first frame of the run whose flag has this value, or NO_FRAME. */
size_t find_flag(const char *flags, struct frame_range run, bool value);

/* ---- referee.c ---- */

/*
 * The referee follows a manager's answers on a model of memory, and stops at the first that breaks
 * a rule. It never predicts a placement: it asks whether a sound manager could have given it.
 */

enum fault_kind {
    FAULT_NONE,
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
    uint64_t served;             /* a refusal of more is only a limit on size; 0 for 2,048 */
    /* A malloc may keep a zone for each band of sizes. One may end within each of these runs. */
    struct frame_range *zone_ends;
    unsigned overlooked; /* FAULT_BIT of minor faults */
};

/* Only that no call crashes, and that blocks are disjoint, in range and left alone. */
extern const struct rules safety_rules;

/* `before`, unless NULL, receives memory as it was just before the fault. */
struct fault referee(const struct rules *rules, const struct trace *trace,
                     const struct outcome *outcome, struct model *before);
