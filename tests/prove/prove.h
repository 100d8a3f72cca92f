/* What the files of make prove share. search.c explains the method. */
#pragma once

#include "pmm.h"
#include "spec.h"

struct state {
    struct spec spec;
    uint32_t takes_no_more_ranges, calls; /* calls are counted only if the job limits them */
};

/* ---- memory.c: every word of memory that the manager has touched. A word has 4 bytes. ---- */

enum { MOST_WORDS = 1 << 16 };

extern size_t word_count;

/* Sets of words, with a bit for each: those that the last call wrote, and those that it read first.
 */
extern uint64_t words_written[], words_read[];
#define SET_LENGTH ((word_count + 63) / 64)

void memory_start(const void *top_of_stack);
void memory_watch(bool is_on);
bool memory_has_changed(void);
void memory_undo(void); /* back to how it was when the watch began */

/* Words that were first touched after a save get the value that they had at the start. */
void memory_save(uint32_t *values);
void memory_load(const uint32_t *values, size_t count);

typedef unsigned __int128 fingerprint;
fingerprint fingerprint_of_words(const uint64_t *set);
fingerprint fingerprint_of_state(struct state state);

/* ---- moves.c: the calls ---- */

struct job {
    const char *name;
    const struct pmm_manager *manager;
    enum policy policy;
    size_t frames;
    bool tries_layouts;                      /* or else all frames come in one range */
    size_t most_calls;                       /* after the ranges; 0 for any number */
    enum { DIRECTLY, AUDITED, TRUSTED } way; /* the last two go through pmm.c */
};

extern struct job job;

struct move {
    enum { START, RANGE, ALLOC, FREE } kind;
    uint64_t first, n; /* make_move() sets `first` of an ALLOC to the answer */
};

extern struct move moves[]; /* all that there are, and then a START */

void catch_crashes_and_loops(void);
bool is_worth_trying(struct state state, struct move move);

/* Calls the manager, and brings `state` up to date. Returns the promise that was broken, or NULL.
 */
const char *make_move(struct state *state, struct move *move);

/* ---- search.c ---- */

struct result {
    size_t states, transitions;
    const char *broken; /* a promise, or NULL */
    struct move *history;
    size_t history_length;
};

struct result search(size_t most_transitions);

/* ---- main.c ---- */

__attribute__((noreturn)) void give_up(const char *why);
