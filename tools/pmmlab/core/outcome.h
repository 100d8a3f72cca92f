/* A run of a trace: how it is made, and what came of it. */
#pragma once

#include "core/trace/trace.h"
#include "observations.h"

struct run_settings {
    enum lab_heap heap;
    unsigned flags;              /* enum lab_flag */
    unsigned call_limit_ms;      /* for one call in QEMU; 0 turns the kernel's watchdog off */
    uint64_t instruction_budget; /* for a job in QEMU, which is cut short there; or 0 */
    bool is_impatient;           /* a start, and a machine that is silent, get much less time */
    struct observation_request request; /* for a submission's kernel */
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
