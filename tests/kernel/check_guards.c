/*
 * The check of what stands between alloc_pages() and a manager: the guards, the lock and the
 * caches.
 *
 * Most of it holds the guards to a naive model, which has one number for each frame. Frees are
 * drawn at random, so many are illegal. Each must be refused just when the model says so, and
 * change nothing.
 */
#include "inner_checks.h"

#include "page_cache.h"
#include "random.h"
#include "stdio.h"
#include "util.h"

enum { FRAMES = 64, GAP_START = 48, GAP_END = 56, FREE = 0, RESERVED = -1 };

static int owner[FRAMES]; /* FREE, RESERVED, or the number of the request that got the frame */

static bool is_allocated(size_t index) {
    return index < FRAMES && owner[index] > 0;
}

static size_t free_in_model(void) {
    size_t count = 0;
    for (size_t index = 0; index < FRAMES; index++)
        count += owner[index] == FREE;
    return count;
}

static bool is_legal(struct frame_range run) {
    size_t size = pmm_block_size(run.count), end = run.first + size;
    for (size_t i = 0; i < size; i++)
        if (!is_allocated(run.first + i))
            return false;
    if (size == 0 || !pmm_manager->block_size)
        return size > 0;
    int block = owner[run.first]; /* a manager that rounds takes back only whole blocks */
    return owner[end - 1] == block && (run.first == 0 || owner[run.first - 1] != block) &&
           (end == FRAMES || owner[end] != block);
}

static void free_run(void *run) {
    const struct frame_range *frames = run;
    free_pages((struct Page *)((uintptr_t)pages + frames->first * sizeof(*pages)), frames->count);
}

static void try_to_free(struct frame_range run) {
    if (!is_legal(run)) {
        expect_panic(free_run, &run, "free_pages of");
        return;
    }
    free_run(&run);
    for (size_t i = 0; i < pmm_block_size(run.count); i++)
        owner[run.first + i] = FREE;
}

static void try_to_allocate(size_t n, int request) {
    struct Page *block = alloc_pages(n);
    assert(block || n > 1 || free_in_model() == 0); /* no page may hide in a cache */
    for (size_t i = 0; block && i < pmm_block_size(n); i++) {
        assert(owner[block - pages + i] == FREE && page_ref(block + i) == 0);
        owner[block - pages + i] = request;
    }
    if (block &&
        request % 4 == 0) /* its free must clear this, even in a page that rounding added */
        set_page_ref(block + pmm_block_size(n) - 1, 1);
}

/* Mostly a whole block. Otherwise any run, or one with an absurd start or length. */
static struct frame_range draw_run(uint64_t *seed) {
    static const size_t absurd[] = {FRAMES, UINT32_MAX, (1UL << 32) + 1, SIZE_MAX};
    struct frame_range run = {random_below(seed, FRAMES), random_below(seed, 5)};
    size_t kind = random_below(seed, 16);
    if (kind == 0)
        run.first = absurd[random_below(seed, LENGTH(absurd))];
    else if (kind == 1)
        run.count = absurd[random_below(seed, LENGTH(absurd))];
    if (kind < 7 || !is_allocated(run.first))
        return run;
    while (run.first > 0 && owner[run.first - 1] == owner[run.first])
        run.first--;
    for (run.count = 1; is_allocated(run.first + run.count); run.count++)
        if (owner[run.first + run.count] != owner[run.first])
            break;
    return run;
}

static void assert_ledger_follows_the_model(void) {
    uint8_t states[FRAMES];
    ledger_copy_states(states, (struct frame_range){0, FRAMES});
    for (size_t index = 0; index < FRAMES; index++) {
        assert(states[index] == frame_state(index));
        bool starts_a_block = index == 0 || owner[index - 1] != owner[index];
        assert(states[index] == (owner[index] == RESERVED ? FRAME_RESERVED
                                 : owner[index] == FREE   ? FRAME_FREE
                                 : starts_a_block         ? FRAME_HEAD
                                                          : FRAME_BODY));
    }
}

void check_guards_once(bool is_trusted, bool has_caches, uint64_t seed, int rounds) {
    arena_start(pmm_manager, (struct frame_range){check_area.first, FRAMES});
    arena_add((struct frame_range){nbase, GAP_START});
    arena_add((struct frame_range){nbase + GAP_END, FRAMES - GAP_END});
    for (size_t index = 0; index < FRAMES; index++)
        owner[index] = index >= GAP_START && index < GAP_END ? RESERVED : FREE;
    if (is_trusted)
        ledger_trust_the_manager();
    if (has_caches)
        page_caches_start();
    uintptr_t interrupts = interrupt_state();
    for (int round = 1; round <= rounds; round++) {
        if (random_below(&seed, 3) == 0)
            try_to_allocate(random_below(&seed, 2) ? 1 : 1 + random_below(&seed, 9), round);
        else
            try_to_free(draw_run(&seed));
        assert(nr_free_pages() == free_in_model() && interrupt_state() == interrupts);
        if (!has_caches && round % 8 == 0)
            assert_ledger_follows_the_model();
    }
    page_caches_drain();
    assert_ledger_follows_the_model();
}

static struct Page *next_answer;

static struct Page *answer_blindly(size_t n) {
    (void)n;
    return next_answer;
}

static void do_nothing(void) {}

static void allocate_two(void *answer) {
    next_answer = answer;
    alloc_pages(2);
}

static void expect_blame(size_t answer, size_t culprit) {
    char words[48];
    snprintf(words, sizeof(words), "frame %zu, which is not free", nbase + culprit);
    expect_panic(allocate_two, pages + answer, words);
}

/* After its check() too, a manager that hands out what is not free is stopped. */
static void check_the_audit(void) {
    const struct pmm_manager *sound = pmm_manager;
    struct pmm_manager blind = *sound;
    blind.alloc_pages = answer_blindly;
    blind.check = do_nothing;
    pmm_manager = &blind;
    start_check_arena(FRAMES);
    pmm_run_check();
    allocate_two(pages + 2);
    expect_blame(1, 2);
    expect_blame(3, 3);
    allocate_two(pages + 7);
    expect_blame(6, 7);
    expect_blame(FRAMES - 1, FRAMES);
    expect_panic(allocate_two, pages + FRAMES, "outside the arena");
    pmm_manager = sound;
}

static void free_half_a_block(void) {
    free_pages(alloc_pages(2), 1);
}

/* ucore's own check() frees parts of blocks, and that must reach the manager. */
static void check_frees_during_a_check(void) {
    const struct pmm_manager *ours = pmm_manager;
    struct pmm_manager borrowed = *ours;
    borrowed.check = free_half_a_block;
    pmm_manager = &borrowed;
    start_check_arena(FRAMES);
    pmm_run_check();
    assert(nr_free_pages() == FRAMES - 1);
    pmm_manager = ours;
}

static void free_nothing(struct Page *base, size_t n) {
    (void)base, (void)n;
}

/* A manager in ucore's style may keep its own record in `ref`, so the guards must leave that. */
static void check_foreign_references(void) {
    const struct pmm_manager *ours = pmm_manager;
    struct pmm_manager foreign = *ours;
    foreign.restartable = false;
    foreign.free_pages = free_nothing;
    pmm_manager = &foreign;
    start_check_arena(FRAMES);
    struct Page *page = alloc_page();
    set_page_ref(page, 1);
    free_page(page);
    assert(page_ref(page) == 1);
    pmm_manager = ours;
}

static void look_up_page(void *address) {
    pa2page((uintptr_t)address);
}

/* Only single pages pass through a cache, and they come and go in batches of 32. */
static void check_batches(void) {
    enum { BATCH = 32, ALL = 4 * BATCH };
    struct Page *taken[2 * BATCH];
    start_check_arena(ALL);
    page_caches_start();
    free_pages(alloc_pages(2), 2);
    assert(!alloc_pages(0) && pmm_manager->nr_free_pages() == ALL);
    for (size_t i = 0; i < LENGTH(taken); i++) {
        taken[i] = alloc_page();
        assert(pmm_manager->nr_free_pages() == ALL - ROUNDUP(i + 1, BATCH));
    }
    for (size_t i = 0; i < LENGTH(taken); i++) {
        assert(pmm_manager->nr_free_pages() == ALL - LENGTH(taken));
        free_page(taken[i]);
    }
    assert(pmm_manager->nr_free_pages() == ALL - BATCH && alloc_page() == taken[2 * BATCH - 1]);
    page_caches_start(); /* starting them twice must lose nothing */
    assert(nr_free_pages() == ALL - 1);
    expect_panic(look_up_page, (void *)(npage << PGSHIFT), "not in RAM");
    expect_panic(look_up_page, (void *)((nbase << PGSHIFT) - 1), "not in RAM");
}

/* One hart cannot see a race, but it can see whether the lock is held when a manager is called. */
static const struct pmm_manager *watched;

static void assert_locked(void) {
    assert(spin_is_held(&pmm_lock) && !interrupt_state());
}

static struct Page *watch_alloc(size_t n) {
    assert_locked();
    return watched->alloc_pages(n);
}

static void watch_free(struct Page *base, size_t n) {
    assert_locked();
    watched->free_pages(base, n);
}

static size_t watch_count(void) {
    assert_locked();
    return watched->nr_free_pages();
}

void check_guards(void) {
    struct pmm_manager watching = *(watched = pmm_manager);
    watching.alloc_pages = watch_alloc;
    watching.free_pages = watch_free;
    watching.nr_free_pages = watch_count;
    pmm_manager = &watching;
    for (uint64_t mode = 0; mode < 4; mode++)
        check_guards_once(mode & 1, mode & 2, mode, 400);
    watching.nr_free_pages = watched->nr_free_pages; /* the next check calls that directly */
    check_batches();
    pmm_manager = watched;
    check_the_audit();
    if (!pmm_manager->block_size)
        check_frees_during_a_check();
    check_foreign_references();
}
