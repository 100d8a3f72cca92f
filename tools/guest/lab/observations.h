/*
 * What the kernel around a submission sees of it besides its answers: its misuses of lists, one
 * call's changes, and where a call that never returns spends its time. It travels in the mailbox.
 */
#pragma once

#include "defs.h"

enum observation_flag {
    SKIP_SELF_LINKS = 1,    /* adding a node after itself does nothing */
    SKIP_OTHER_MISUSES = 2, /* so does deleting one that is on no list, or adding one twice */
    RECORD_CHANGES = 4,     /* of the operation `recorded_op` */
    SAMPLE_LOOP = 8,
    STOP_FOR_GDB = 16,       /* at the start of `recorded_op` */
    USE_OWN_PAGES = 32,      /* a heap gets its pages from the page manager in its own file */
    KEEP_OUTPUT = 64,        /* step by step, and more of it; printing takes time */
    SKIP_AN_ASSERTION = 128, /* the one at `skipped_line` does nothing */
};

enum { RUBBISH = 0xa5 }; /* each byte of a page that a heap is given */

#define IN_INIT UINT64_MAX /* instead of an operation: in init() or init_memmap() */

struct observation_request {
    uint32_t flags;
    uint64_t recorded_op;
    uint32_t skipped_line;
};

struct source_place {
    char file[64]; /* the end of its path */
    uint32_t line;
};

enum misuse_kind {
    MISUSE_NONE,
    MISUSE_SELF_LINK,
    MISUSE_DELETED_TWICE,
    MISUSE_ADDED_TWICE,
    MISUSE_BROKEN_LINK,
};

struct misuse {
    uint32_t kind;
    uint64_t op;
    struct source_place place;
};

enum change_kind {
    /* The first five are list calls, in the order of enum pmmlab_list_call. */
    CHANGE_REF = 5,
    CHANGE_FLAGS,
    CHANGE_PROPERTY,
    CHANGE_PREV,
    CHANGE_NEXT,
    CHANGE_OTHER_FIELD,
    /* In a heap's pages. `frame` is the place, and `before` the size of the store. */
    CHANGE_POINTER,
    CHANGE_NUMBER,
    /* `after` pages, from `frame` on. */
    CHANGE_TAKES_PAGES,
    CHANGE_GIVES_BACK_PAGES,

};

/* Where a list's node is no page's, these stand instead of its frame. */
#define NODE_NULL INT64_MIN
#define NODE_ELSEWHERE (INT64_MIN + 1) /* usually the list's head */
#define NODE_IN_MEMORY (1LL << 62)     /* plus a byte of the arena */

struct change {
    uint32_t kind;
    int64_t frame;
    int64_t before, after;     /* a field's values; for a list call, `before` is the other node */
    uint64_t pc, caller;       /* of a store */
    struct source_place place; /* of a list call */
};

struct loop_sample {
    uint64_t pc, sp;
};

enum { MOST_CHANGES = 200, MOST_LOOP_SAMPLES = 256 };

/* Addresses as the submission sees them. */
struct layout {
    uint64_t first_byte, first_descriptor; /* of the arena's frame 0 */
    uint64_t descriptor_size;
    uint64_t descriptors_start, descriptors_end, variables_start, variables_end;
};

enum { BRIEF_OUTPUT = 2048, KEPT_OUTPUT = 65536, MOST_PRINTING_STEPS = 1000 };

/* The start, or an operation, that printed something. */
struct printing_step {
    uint32_t ops_done, end; /* of its text */
};

struct observations {
    struct layout layout;
    struct misuse self_link, other_misuse; /* the first of each */
    uint32_t is_in_init, is_in_nr_free_pages, has_no_check;
    uint32_t flags_of_freed; /* those that any page of the recorded free had when it began */
    uint32_t change_count, sample_count;
    struct change changes[MOST_CHANGES];
    struct loop_sample samples[MOST_LOOP_SAMPLES];
    uint32_t printing_step_count;
    struct printing_step printing_steps[MOST_PRINTING_STEPS];
};
