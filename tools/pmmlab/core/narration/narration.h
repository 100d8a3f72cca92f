/* Telling a run in sentences. */
#pragma once

#include "core/memory.h"
#include "listener.h"
#include "managers.h"

/* ---- narrator.c ---- */

/*
 * The narrator follows one run, and tells each step in words. It knows only what the manager
 * reports (events.h) and answers, and never works out what should have happened. Of a manager that
 * reports nothing, such as a student's, it tells the answers and the blocks that it can
 * still hand out.
 */

#define NO_ROVER SIZE_MAX

struct narrator {
    const struct trace *trace;
    bool hears_events;
    bool *starts_free_block; /* for each frame, and one more; it means nothing for a frame in use */
    size_t rover;

    /* A manager that reports nothing is asked after each step what it holds. `asker` may be NULL.
     */
    const struct asker *asker;
    struct free_blocks held;
    bool is_buddy; /* even if no request has shown that it rounds */

    struct heap_picture heap, heap_before; /* of an exercise that has kmalloc */

    struct lab_event *events; /* those of the latest step */
    size_t event_count;
    bool has_begun; /* the start has been told; its events are too many to keep */
    bool told;      /* so the next event belongs to a new step */
    struct buffer words;
};

/* Call it before the run starts. */
void narrator_start(struct narrator *narrator, const struct trace *trace, const struct asker *asker,
                    bool is_buddy);
void stop_narration(void);

/* Call it at the start and after every operation. The words are those of the whole step so far, and
 * last until the next call. NULL if memory ran
 * out. */
const char *narrate(struct narrator *narrator, const struct lab *lab);

/* How many of the step's events belong to its search for a hole. Any later ones follow
 * the split. */
size_t search_event_count(const struct narrator *narrator);

/* The first free block at or after `from`, as the events have cut them. Its count is 0 at
 * the end. */
struct frame_range next_free_block(const struct narrator *narrator, size_t from);

/* ---- sentences.c: the wording of the narration ---- */

/* Adds to `words` what happened in the step that the lab has just finished. */
void write_sentences(struct narrator *narrator, const struct lab *lab);

/* ---- heap_sentences.c: the wording for a kmalloc or a kfree ---- */

/* Tells the difference between the two pictures, around the object at `byte`. */
void tell_heap_step(struct buffer *words, const char *name, const struct op *op, uint64_t byte,
                    const struct heap_picture *before, const struct heap_picture *after);

/* ---- remarks.c: sentences about a run as a whole, for the terminal and the page alike ---- */

/* Just after a buddy has failed to find a block of this size. */
void remark_on_alignment(struct buffer *words, const struct trace *trace, size_t size);

void describe_first_failure(struct buffer *words, const struct trace *trace,
                            const struct first_failure *failure);

/* Why this manager cannot do what the trace asks, or NULL. The string lasts until the next call. */
const char *objection_to_trace(const struct manager_entry *entry, const struct trace *trace);
