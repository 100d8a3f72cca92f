/*
 * Runs seeded programs on the kernel's memory code, and holds it to a naive model.
 *
 * The kernel's files are compiled so that each access to memory calls note_access(). There another
 * virtual hart may take over, or an interrupt arrive, as the seed says. The files here are not
 * compiled so, and nothing interrupts them. Memory is never reordered, so a missing fence is not
 * seen.
 */
#pragma once

#include <string.h>

#include "arena.h"
#include "machine.h"
#include "sv39.h"

/* ---- main.c ---- */

__attribute__((noreturn, format(printf, 1, 2))) void report(const char *format, ...);
#define EXPECT(condition)                                                                          \
    ((condition) ? (void)0 : report("%s:%d: expected %s", __FILE__, __LINE__, #condition))

size_t draw(size_t below);

/* ---- harts.c ---- */

enum interleaving {
    TURNS,      /* harts take turns between whole operations */
    INTERRUPTS, /* the same, and a handler may run an operation inside another */
    RACES,      /* and harts run at once */
};

extern enum interleaving interleaving;

/* Each hart runs `operation` so many times, and so does each interrupt once, if `is_interrupted`.
 */
void run_on_harts(void (*operation)(void), size_t times, bool is_interrupted);

/* Calls a function of the kernel's with no other hart or handler in between. */
bool ask_quietly(bool (*question)(void));

/* Tells apart the harts, and their handlers. */
size_t actor(void);

/* ---- frames.c: who holds each frame ---- */

enum { MOST_FRAMES = 4096 }; /* in fewer, buddy_huge lets no block wait */

void frames_start(void);
size_t frames_free_in_model(void);

/* How many of this actor's requests for pages have failed. */
size_t refusals(void);

/* The number of the alloc_pages() that returned this page; 0 while it is free. */
size_t holder_of(const struct Page *page);

void expect_filled(const void *bytes, size_t size, uint8_t pattern);

/* Whether free_pages() refuses. The model is not told. */
bool is_refused(struct Page *base, size_t n);

/* ---- tlb.c ---- */

extern pte_t *root;

void tlb_start(void);
bool table_is_denied(void); /* now and then memory runs out just there */
void tlb_note_allocation(const struct Page *page);
size_t tlb_flushes(size_t by); /* of single pages, by that actor */
void tlb_before_write(const volatile void *address);
void tlb_expect_unreachable(const struct Page *base, size_t n);

/* When an operation ends, all that it changed must have been flushed. */
void tlb_expect_flushed(void);

/* ---- The operations. Each works on one thing, which no other is using meanwhile. ---- */

struct kind {
    size_t count, weight;
    void (*step)(size_t thing);
    void (*release)(size_t thing);
    void (*start)(void); /* or NULL */
};

extern const struct kind blocks, mappings, megapages, sharers, movables, objects, caches;

/* The hardware has set A and D in the leaf for this address. */
void note_store_through(uintptr_t va);

void age_memory(void);
void free_the_aged(void);
void free_one_page_on_every_hart(void);
void share_the_last_pages(void);
void ask_for_every_order(void);
void compact_and_verify(void);
