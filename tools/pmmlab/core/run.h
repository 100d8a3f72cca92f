/* Running a trace in this process, and what came of it. */
#pragma once

#include "core/trace/trace.h"
#include "observations.h"

/* ---- outcome.c: a run of a trace: how it is made, and what came of it ---- */

struct run_settings {
    enum lab_heap heap;
    unsigned flags;              /* enum lab_flag */
    unsigned call_limit_ms;      /* for one call in QEMU; 0 turns the kernel's watchdog off */
    uint64_t instruction_budget; /* for a job in QEMU, which is cut short there; or 0 */
    bool is_impatient;           /* a start, and a machine that is silent, get much less time */
    struct observation_request request; /* for a submission's kernel */
    const char *advice_if_slow;         /* for a run on the host; or NULL */
};

enum failure_kind {
    FAILURE_NONE,
    FAILURE_CRASH,      /* a panic or a trap */
    FAILURE_LOOP,       /* a call that did not return in time */
    FAILURE_UNSUITABLE, /* the trace asks for something that this manager does not offer */
    FAILURE_OF_HOST,    /* nothing to do with the manager */
};

struct outcome {
    size_t initial_free_pages;
    size_t done; /* operations finished, each with a result */
    struct result *results;
    uint64_t instructions_spent; /* counted only if there was a budget */
    int64_t spoiled_frame;
    bool started, was_cut_short, spoiled_descriptor;
    enum object_damage object_damage;
    struct frame_range damaged_bytes; /* these three are as in struct job */
    uint64_t wild_pointer;
    bool has_repeated_it;

    enum failure_kind failure_kind;
    char failure[256]; /* in words; empty for FAILURE_NONE */
    uint64_t failure_pc, failure_caller, failure_address;
    uint32_t failure_line;     /* of a panic or a failed assertion */
    char *output;              /* NULL unless it ran in QEMU */
    struct observations *seen; /* NULL unless it ran in QEMU */

    struct page_move *page_moves; /* a submitted heap's */
    size_t page_move_count;
    bool is_drained; /* under LAB_DRAIN: the page moves are all of its free blocks */
    uint8_t *states; /* as at the end; NULL if the run bypassed the guards that keep it */
};

void outcome_destroy(struct outcome *outcome);

/* The free count just before an operation, or at the end for `done`. */
static inline size_t free_pages_before(const struct outcome *outcome, size_t op) {
    return op ? outcome->results[op - 1].free_pages : outcome->initial_free_pages;
}

struct job job_for(const struct trace *trace, struct run_settings settings);

PRINTF_LIKE(3)
void outcome_fail(struct outcome *outcome, enum failure_kind kind, const char *format, ...);

/* Takes over how far the job came, and why it stopped if the engine refused to go on. */
void outcome_take_job(struct outcome *outcome, const struct job *job, size_t op_count,
                      const char *manager);

/* ---- run.c: runs a trace inside this program, on the kernel's own manager sources ---- */

/* It is called before the first operation and after each, and returns false to end the run. */
struct observer {
    bool (*see)(const struct lab *lab, void *context);
    void *context;
};

#define NO_OBSERVER ((struct observer){0})

/* A run has three stages, so that a caller can catch a crash in the second and still have the
 * third. */
struct run {
    const struct pmm_manager *manager;
    const struct trace *trace;
    struct observer observer;
    struct job job;
    struct lab lab;
    struct frame_range window;
};

void run_prepare(struct run *run, const struct pmm_manager *manager, const struct trace *trace,
                 enum lab_heap heap, struct observer observer);
void run_every_step(struct run *run);
struct outcome run_finish(struct run *run);

/* ---- playback.c: shows here what a manager did elsewhere, such as inside QEMU ---- */

/* Repeats the first `steps` recorded answers, for the observer to see. There are no events, because
 * the manager itself does not run. The trace must have neither kmalloc nor compact. */
struct outcome play_back(const struct outcome *recorded, size_t steps, const struct trace *trace,
                         struct observer observer);

/* ---- kernel_words.c ---- */

/* The kernel speaks only English. This puts its reports of a failure into the present language. */

/* What the student wrote, such as an assertion's condition, stays as it is. */
void translate_failure(char *failure, size_t room);

/* ---- free_blocks.c ---- */

/* A manager's free blocks, in its own view. Frames count from the arena's frame 0. */

struct free_blocks {
    struct frame_range *all; /* by address, unless sort_as_listed() has been at them */
    bool is_known;           /* false if the manager failed while it was asked, or has too many */
};

/* Asks a manager, wherever it runs, what it holds after so many operations. */
struct asker {
    struct free_blocks (*ask)(const struct asker *asker, size_t ops);
};

/* Empties the manager that is running in this program. */
struct free_blocks free_blocks_by_draining(void);

/* From a job of LAB_DRAIN. */
struct free_blocks free_blocks_of_outcome(const struct outcome *outcome);

/* What a sound manager has: its holes, or a buddy's aligned blocks. With no `states`, the ledger is
 * asked. */
struct free_blocks sound_free_blocks(const uint8_t *states, size_t span, bool aligned);

/* What a manager that holds `held` should hold instead. Not known if nothing is wrong with them.
 * With no `states`, the ledger is asked. */
struct free_blocks free_blocks_expected(const struct free_blocks *held, const struct trace *trace,
                                        const uint8_t *states, bool is_buddy);

/* Puts the blocks of the manager that is running in this program into the order of its own lists.
 * False, with nothing changed, if it has told of no lists, or they hold other blocks. */
bool sort_as_listed(struct frame_range *blocks);

static inline bool is_power_of_two(uint64_t n) {
    return n && !(n & (n - 1));
}

/* Adds a block after lower ones. It merges with its buddies while it is smaller than `largest`. */
void add_merging_buddies(struct frame_range **blocks, struct frame_range block, size_t largest);

size_t largest_free_block(const struct frame_range *blocks);
void free_blocks_destroy(struct free_blocks *blocks);
