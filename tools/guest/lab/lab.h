/*
 * The engine: operations go in, and results and events (listener.h) come out. It is the same code
 * on the host and in the kernel; replay, bench and grading are all jobs for it. Frames count from
 * the arena's frame 0.
 */
#pragma once

#include "arena.h"
#include "compact.h"
#include "util.h"

enum op_kind {
    OP_ALLOC,
    OP_FREE,
    OP_KMALLOC,
    OP_KFREE,
    OP_COMPACT,
    OP_RETRY, /* an OP_ALLOC for a block that has no place yet; otherwise it only says where
               * that is */
};

struct op {
    uint64_t size;   /* frames or bytes; for a free, those that it releases */
    uint32_t block;  /* allocations are numbered from 0 */
    uint32_t offset; /* of a free, within its block */
    uint32_t piece;  /* the piece that it creates or cuts */
    uint32_t spare;  /* for the part above, where a free cuts a piece in two; otherwise 0 */
    uint32_t line;
    uint16_t kind;
    bool is_pinned; /* the block can never move */
    bool continues; /* the step of the operation before it */
};

#define NOWHERE (-1)           /* a failed allocation, or the skipped free of one */
#define WILD_POINTER INT64_MIN /* an allocation that returned no descriptor of the arena */

struct result {
    int64_t where; /* a frame; a byte for kmalloc; how many frames moved for compact */
    uint32_t free_pages;
    uint32_t instructions;
};

enum lab_heap {
    LAB_SLUB,
    LAB_HEAP_FIRST_FIT,
    LAB_HEAP_BEST_FIT,
    LAB_SLUB_PLAIN
}; /* in byte_allocators[] */

enum lab_flag {
    LAB_DIRECT = 1,    /* call the vtable, not alloc_pages() and its guards */
    LAB_WATCH = 2,     /* fill allocated pages, and notice if they change */
    LAB_SKIP_ZERO = 4, /* a ucore manager may assert on alloc_pages(0) */
    LAB_OWN_CHECK = 8, /* end with the manager's check() */
    LAB_WATCH_DESCRIPTORS =
        16, /* with either watch: notice changes to other owners' descriptors too */
    LAB_WATCH_EVERY_WORD = 32, /* with LAB_WATCH: of each watched page, even in a large arena */
    LAB_WATCH_OBJECTS = 64,    /* fill what kmalloc returns, and notice if it changes */
    LAB_BY_CALLOC = 128,       /* with that: each kmalloc is a calloc */
    LAB_BY_REALLOC =
        256, /* or: a kmalloc, and a kfree of another object just after it, are one realloc */
    LAB_DRAIN = 512,      /* end by taking all that is free, and list those blocks as page moves */
    LAB_TRUST = 1024,     /* with no audit, as a booted kernel runs one of ours */
    LAB_CACHE = 2048,     /* with the harts' page caches, which are drained at the end */
    LAB_WITH_NULL = 4096, /* with LAB_WATCH_OBJECTS: each kfree comes after a kfree of NULL, and
                             each kmalloc is a realloc of NULL, if there is one */
    LAB_MAPPED = 8192,    /* a page has been mapped before, as in any real kernel */
};

/* Why the engine would not carry out an operation. The job ends there. */
enum lab_refusal { LAB_NOTHING_REFUSED, LAB_PART_OF_A_BLOCK, LAB_NOT_RESTARTABLE };

/* What was wrong with the object at the byte `spoiled_frame`. */
enum object_damage {
    OBJECT_INTACT,
    OBJECT_CHANGED,
    OBJECT_GIVEN_BACK,
    OBJECT_NOT_ZERO,
    OBJECT_NOT_COPIED,
    STRAY_WRITE, /* to that frame, which the heap never held */
};

/* The byte that a watched object is filled with. */
static inline uint8_t filling_of(size_t block) {
    return (uint8_t)(block % 255 + 1);
}

static inline bool is_a_realloc(const struct op *ops, size_t op_count, size_t index) {
    return ops[index].kind == OP_KMALLOC && index + 1 < op_count &&
           ops[index + 1].kind == OP_KFREE && ops[index + 1].block != ops[index].block;
}

enum move_kind { PAGES_GIVEN_BACK, PAGES_TAKEN, PAGES_DENIED };

/* Pages that a submitted heap asked for or gave back, so that its memory can be followed. */
struct page_move {
    uint32_t ops_begun; /* 0 in its init */
    uint32_t frame, count, kind;
};

enum { MOVES_AN_OPERATION = 2, SPARE_MOVES = 4096, MOST_FREE_BLOCKS = 10000 };

struct job {
    uint64_t span; /* one more than the arena's last frame */
    uint64_t range_count, op_count, piece_count;
    uint32_t heap, flags;
    uint64_t
        used_count; /* blocks that are there at the start; they are the first blocks and pieces */
    uint32_t has_partitions, has_rover;
    uint64_t rover;
    uint64_t first_byte; /* the address at which a submitted heap sees frame 0; or 0 */

    volatile uint64_t done; /* operations finished */
    uint32_t started;       /* the manager has taken its ranges */
    uint32_t initial_free_pages;
    int64_t spoiled_frame; /* an allocated page that changed, or NOWHERE; the job ends there */
    uint32_t spoiled_descriptor; /* it was that page's descriptor which changed */
    uint32_t object_damage, page_move_count;
    struct frame_range damaged_bytes; /* of that object, counted from its start */
    uint64_t wild_pointer; /* the first that a heap returned outside the pages that it holds */
    uint32_t has_repeated_it;
    uint32_t is_drained; /* every block that the manager held was listed */
    uint32_t refusal;
    int64_t refused_frame;
};

static inline size_t room_for_page_moves(const struct job *job) {
    if (job->flags & LAB_DRAIN)
        return MOST_FREE_BLOCKS;
    return job->flags & LAB_WATCH_OBJECTS ? MOVES_AN_OPERATION * job->op_count + SPARE_MOVES : 0;
}

/* A run of a block that is still allocated. A block starts out as one piece. */
struct piece {
    int64_t where;
    uint32_t block, offset, count;
    uint32_t unused : 31;   /* the rest of its partition, which it holds too */
    uint32_t is_pinned : 1; /* or, for an object: a realloc has failed, so it is never freed */
    void *object;           /* as kmalloc returned it */
};

struct lab {
    struct job *job;
    const struct frame_range *ranges, *used;
    const struct op *ops;
    struct result *results;
    struct piece *pieces;
    struct relocation *relocations;    /* one a piece, if the job compacts */
    struct page_move *page_moves;      /* if a submitted heap is watched */
    uint8_t *stamps;                   /* a byte a frame, for LAB_WATCH */
    const struct byte_allocator *heap; /* or NULL, for the one that the job names */
    list_entry_t movable; /* the relocations of the pieces that the last compaction found */
    size_t ops_listed;    /* and how many operations it had seen */
    size_t origin;        /* the real number of frame 0 */
};

static inline size_t lab_lowest_frame(const struct lab *lab) {
    size_t lowest = SIZE_MAX;
    for (size_t i = 0; i < lab->job->range_count; i++)
        lowest = MIN(lowest, lab->ranges[i].first);
    for (size_t i = 0; i < lab->job->used_count; i++)
        lowest = MIN(lowest, lab->used[i].first);
    return lowest;
}

/* In a browser size_t has 32 bits. A larger request must stay one that cannot be met. */
static inline size_t size_of_request(const struct op *op) {
    return (size_t)MIN(op->size, SIZE_MAX);
}

static inline uint64_t byte_in_arena(const struct lab *lab, const void *object) {
    if (lab->job->first_byte)
        return (uintptr_t)object - lab->job->first_byte;
    return PADDR(object) - (lab->origin << PGSHIFT);
}

/* Starts the manager in `window`, which must contain the arena. The pieces and relocations must be
 * zeroed. */
void lab_start(struct lab *lab, const struct pmm_manager *manager, struct frame_range window);

/* Runs the next operation. False when there is none left, or it was refused, or a page
 * was spoiled. */
bool lab_step(struct lab *lab);

/* Ends a job of LAB_DRAIN. */
void lab_drain(struct lab *lab);
