/* A trace, and reading one from text. */
#pragma once

#include "core/text.h"
#include "lab.h"

/* ---- trace.c ---- */

/* A trace in memory: an arena, and operations in the form that tools/guest/lab runs. */

enum {
    DEFAULT_FRAMES = 32768,
    MOST_FRAMES = 1 << 24,
    MOST_QEMU_FRAMES = 1 << 22,
    MOST_OPERATIONS = 20000000,
    MOST_BROWSER_OPERATIONS = 1000000,
};

struct block {
    uint64_t size, remaining;
    const char *name; /* NULL if it goes by its number */
    uint32_t piece;   /* its first */
    bool bytes, live, is_pinned;
    uint32_t raised_by; /* how much of `size` is there only because of min-block */
};

struct trace {
    const char *name;
    const char *unit;           /* what a frame stands for, such as "K"; "" if sizes were bare */
    const char *typed_unit;     /* the smallest that was typed; "" if sizes were bare */
    enum lab_heap heap;         /* serves its kmalloc, unless another is asked for */
    const char *own_manager;    /* the one whose answers the file has, or NULL */
    struct frame_range *ranges; /* what is free at the start */
    struct frame_range *used;   /* where the first `used_count` blocks are at the start */
    struct op *ops;
    struct block *blocks;
    size_t range_count, used_count, op_count, block_count, piece_count;
    size_t span, pages;  /* one more than the last frame, and the frames that are not reserved */
    size_t counted_from; /* a benchmark leaves out the operations before this one */
    bool has_bytes, has_compact, has_partial_free, has_retry;
    bool has_partitions; /* each range is one, and is never split */
    bool has_spacers;    /* only sizes were given, so the ranges' addresses are our own invention */
    bool has_rover;
    size_t rover;
    size_t continued_frees; /* operations that are no step of their own; see op_continues() */

    struct buffer notes; /* a line for each thing that its reader left out or assumed */

    uint32_t line;       /* is given to each new operation */
    void *parts;         /* a search tree of what is left of partly freed blocks */
    struct names *names; /* owns the blocks' names */
};

struct trace trace_new(const char *name);
void trace_destroy(struct trace *trace);

void trace_add_range(struct trace *trace, size_t first, size_t count);
void trace_set_pages(struct trace *trace, size_t count); /* replaces the ranges */
void trace_copy_ranges(struct trace *trace, const struct trace *from);

/* Each returns the new block's number. */
uint32_t trace_alloc(struct trace *trace, uint64_t frames);
uint32_t trace_kmalloc(struct trace *trace, uint64_t bytes);
uint32_t trace_use(struct trace *trace, struct frame_range place); /* before any operation */

/* Says that the block which trace_alloc() has just added can never move. */
void trace_pin_last(struct trace *trace);

/* For a live block of frames that is still whole. */
void trace_retry(struct trace *trace, uint32_t block);

/* Frees whatever is left of a live block of either kind. */
void trace_free(struct trace *trace, uint32_t block);

/* False, with nothing changed, unless the block still holds all of these frames. */
bool trace_free_part(struct trace *trace, uint32_t block, uint64_t offset, uint64_t count);

void trace_compact(struct trace *trace);

/* From the lowest frame of any range to the highest. */
struct frame_range trace_extent(const struct trace *trace);

/* Of the range that this frame lies in, or else of the next; from 1, in address order. */
size_t range_number(const struct trace *trace, size_t frame);

/* The most that is ever live if no request fails: in frames, and in kmalloc's bytes. */
uint64_t trace_peak(const struct trace *trace, bool bytes);

static inline bool op_allocates(const struct op *op) {
    return op->kind == OP_ALLOC || op->kind == OP_KMALLOC || op->kind == OP_RETRY;
}

/* Freeing a block that is in pieces takes an operation for each, and all but the first continue the
 * step. */
static inline bool op_continues(const struct trace *trace, size_t index) {
    return index < trace->op_count && trace->ops[index].continues;
}

static inline size_t step_count(const struct trace *trace) {
    return trace->op_count - trace->continued_frees;
}

/* The step, counting from 1, that an operation belongs to. */
size_t step_of_op(const struct trace *trace, size_t index);

enum { EXERCISE_STEPS = 200 }; /* a trace this short is shown request by request */

static inline bool is_exercise(const struct trace *trace) {
    return step_count(trace) <= EXERCISE_STEPS;
}

/* Whether it asks for more of the engine than a kernel would. */
static inline bool has_exercise_rules(const struct trace *trace) {
    return trace->used_count || trace->has_rover || trace->has_partitions || trace->has_retry;
}

/* op_text.c */
const char *block_name(const struct trace *trace, size_t block);
const char *op_text(const struct trace *trace, const struct op *op);

/* The step that starts at this operation, as it was typed: with its unit, and before min-block. */
const char *step_text(const struct trace *trace, size_t index);

/* ---- input.c ---- */

/*
 * Lines of text, with or without a byte-order mark, and with any line ending. Every
 * kind of space comes out as ' ', and full-width letters, digits and punctuation as plain ones.
 */

enum { LONGEST_LINE = 4096 };

struct input {
    const char *name;
    uint32_t line_number;
    char line[LONGEST_LINE + 8];

    /* The first error. After it there are no more lines, so every reader comes to an end. */
    bool failed;
    uint32_t error_line;
    char error[600];

    /* Points `at` and `end` to more bytes; false at the end. NULL if they are all there already. */
    bool (*refill)(struct input *input);
    void (*recode)(struct input *input); /* may turn `line` into UTF-8; or NULL */
    const unsigned char *at, *end;
    bool after_carriage_return;
};

struct input input_from_memory(const char *name, const void *bytes, size_t size);

/* Reads the next line into `line`; false at the end, or after an error. */
bool input_next_line(struct input *input);

/* Records an error at the current line, unless there is one already. Always returns false. */
PRINTF_LIKE(2) bool input_fail(struct input *input, const char *format, ...);

/* ---- read.c ---- */

/* Reads a trace in any of the formats in docs/traces.md, which it tells apart by content. */

struct read_options {
    size_t pages;               /* replaces the file's arena, unless 0 */
    bool for_qemu, for_browser; /* each has lower limits */
};

/* False, with the cause in the input, if the text is no valid trace. */
bool trace_parse(struct input *input, struct read_options options, struct trace *trace);

/* ---- short_form.c ---- */

/* An exercise that is given as two lists of sizes, on the command line or in the page's form. */

/*
 * Writes it as a trace. `keyword` is "holes" or "partitions". False, with the cause in `error`, if
 * a list could be read in two ways. The sizes themselves are checked when the trace is read.
 */
bool write_short_form(struct buffer *trace, const char *keyword, const char *holes,
                      const char *requests, struct buffer *error);
