/* Telling a run step by step: in sentences, and as the scenes that pictures are drawn from. */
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
    struct frame_range *top_blocks;
    size_t lowest_busy,
        end_of_busy; /* the frames in which anything has happened, or is likely to */

    struct heap_picture heap, heap_before; /* of an exercise that has kmalloc */

    struct lab_event *events; /* those of the latest step */
    bool has_begun;           /* the start has been told; its events are too many to keep */
    bool told;                /* so the next event belongs to a new step */
    struct buffer words;
    size_t steps_told; /* the start is one */
};

/* Call it before the run starts. */
void narrator_start(struct narrator *narrator, const struct trace *trace, const struct asker *asker,
                    bool is_buddy);
void stop_narration(void);

/* Call it at the start and after every operation. True if that ends a step, which `words` tells. */
bool narrate(struct narrator *narrator, const struct lab *lab);

/* How many of the step's events belong to its search for a hole. Any later ones follow
 * the split. */
size_t search_event_count(const struct narrator *narrator);

/* The first free block at or after `from`, as the events have cut them. Its count is 0 at
 * the end. */
struct frame_range next_free_block(const struct narrator *narrator, size_t from);

/* ---- places.c: the words for a place in memory ---- */

/* The holes of such an exercise have numbers, and no addresses. A buddy cuts them by address. */
static inline bool has_only_sizes(const struct trace *trace, bool is_buddy) {
    return trace->has_spacers && !is_buddy;
}

const char *name_of_range(const struct trace *trace, size_t frame); /* "hole 2" */

/* "40K at 0", or "40K (hole 2)". */
const char *size_and_place(const struct trace *trace, struct frame_range run, bool is_buddy);

/* A block's name, or what an enum owner means. */
const char *name_of_owner(const struct trace *trace, int32_t owner);

/* As an exam asks: which hole, and what is `left` of it. */
const char *describe_hole_taken(const struct trace *trace, const struct op *op, int64_t where,
                                size_t left);

/* The blocks keep their order, but a buddy's are grouped by size. `line_break` goes wherever a line
 * may end. */
const char *free_list_in_words(const struct frame_range *blocks, const struct trace *trace,
                               bool is_buddy, const char *line_break);

/* ---- buddy_tree.c: a tree for each of the blocks that a buddy began with ---- */

/* A node comes before its halves, the low one first. A leaf includes its block's rounding. */
struct buddy_tree {
    struct tree_node {
        struct holding holding;
        size_t depth, rounding;
    } * nodes;
    const char *why_not; /* if a buddy has none */
};

struct frame_range *top_blocks_of(const struct trace *trace, struct holding *start);
struct buddy_tree grow_buddy_tree(const struct frame_range *tops, struct holding *holdings);

/* ---- scene.c ---- */

/* One step. Its sentences, its pictures and its rows in the tables all come from this record. */
struct scene {
    const struct trace *trace;
    size_t step;
    const struct op *op; /* the step's first; NULL for the start */
    int64_t where;
    const char *words;
    const char *answer; /* where a request went; NULL for any other step */
    struct holding *holdings;
    struct frame_range shown; /* all of memory, unless the blocks lie in a small part of it */
    struct free_list free_list;
    bool is_buddy;
    bool is_assumed;            /* the manager did not say what it holds, so the ledger stands in */
    struct frame_range *passed; /* the holes that its search looked at, and left as they were */
    size_t began, rover;        /* where that search began, and where the next will; or NO_ROVER */
    struct buddy_tree tree;
    struct heap_picture heap;
};

/* Just after narrate() has ended a step. */
struct scene scene_of(struct narrator *narrator, const struct lab *lab);
struct holding *holdings_as_told(const struct narrator *narrator, const struct lab *lab);

const char *free_list_of_scene(const struct scene *scene, const char *line_break);

/* The manager's name, and the heap's if there is one. */
const char *title_of_run(const struct narrator *narrator, const char *manager);

/* An observer that keeps every scene of an exercise. The first is the start. */
struct story {
    struct narrator narrator;
    struct scene *scenes;
};

bool story_see(const struct lab *lab, void *story);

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

/* For a buddy on holes that have only sizes. */
const char *remark_on_assumed_addresses(void);

void describe_first_failure(struct buffer *words, const struct trace *trace,
                            const struct first_failure *failure);

/* Why this manager cannot do what the trace asks, or NULL. */
const char *objection_to_trace(const struct manager_entry *entry, const struct trace *trace);
