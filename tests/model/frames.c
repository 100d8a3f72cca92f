/* Follows every alloc_pages() and free_pages(), the kernel's own too: the linker sends them here.
 */
#include "compact.h"
#include "model.h"

enum { RUBBISH = 0x41 }; /* as an entry of a table, it points to another */

struct Page *__real_alloc_pages(size_t n);
struct Page *__real_alloc_movable_pages(size_t n);
void __real_free_pages(struct Page *base, size_t n);
size_t __real_compact_frames(list_entry_t *plan);

static size_t holders[MOST_FRAMES], requests, failures[2 * MAX_HARTS];

void frames_start(void) {
    memset(holders, 0, sizeof(holders));
}

size_t holder_of(const struct Page *page) {
    EXPECT(page >= pages && page < pages + (npage - nbase));
    return holders[page - pages];
}

size_t frames_free_in_model(void) {
    size_t count = 0;
    for (size_t i = 0; i < npage - nbase; i++)
        count += holders[i] == 0;
    return count;
}

size_t refusals(void) {
    return failures[actor()];
}

static size_t frames_for(size_t n) {
    size_t size = pmm_manager->block_size ? 1 : n;
    while (size < n)
        size *= 2;
    return size;
}

static bool has_room_for(size_t size) {
    for (size_t i = 0, in_a_row = 0; i < npage - nbase; i++) {
        in_a_row = holders[i] ? 0 : in_a_row + 1;
        if (in_a_row >= size && (!pmm_manager->block_size || ((i + 1) & (size - 1)) == 0))
            return true;
    }
    return false;
}

static void hold(struct Page *base, size_t size) {
    requests++;
    for (struct Page *page = base; page < base + size; page++) {
        if (holder_of(page))
            report("frame %td is handed out twice", page - pages);
        holders[page - pages] = requests;
    }
}

static void let_go(struct Page *base, size_t size) {
    for (struct Page *page = base; page < base + size; page++) {
        if (!holder_of(page))
            report("frame %td is freed twice", page - pages);
        holders[page - pages] = 0;
    }
}

static struct Page *allocated(struct Page *base, size_t n) {
    if (!base && n && interleaving == TURNS && has_room_for(frames_for(n)))
        report("alloc_pages(%zu) failed although there is room", n);
    failures[actor()] += !base;
    if (!base)
        return NULL;
    hold(base, frames_for(n));
    for (size_t i = 0; i < frames_for(n); i++)
        if (base[i].ref)
            report("frame %td is handed out with %d references", base + i - pages, base[i].ref);
    memset(page2kva(base), RUBBISH, MIN(n, 16) * PGSIZE);
    return base;
}

struct Page *__wrap_alloc_pages(size_t n) {
    struct Page *base = table_is_denied() ? NULL : allocated(__real_alloc_pages(n), n);
    if (base)
        tlb_note_allocation(base);
    return base;
}

struct Page *__wrap_alloc_movable_pages(size_t n) {
    return allocated(__real_alloc_movable_pages(n), n);
}

void __wrap_free_pages(struct Page *base, size_t n) {
    tlb_expect_unreachable(base, frames_for(n));
    let_go(base, frames_for(n));
    memset(page2kva(base), RUBBISH, MIN(n, 16) * PGSIZE);
    __real_free_pages(base, n);
}

size_t __wrap_compact_frames(list_entry_t *plan) {
    size_t moved = __real_compact_frames(plan);
    list_for_each (entry, plan) {
        const struct relocation *block = to_struct(entry, struct relocation, link);
        let_go(block->from, frames_for(block->count));
    }
    list_for_each (entry, plan) {
        const struct relocation *block = to_struct(entry, struct relocation, link);
        hold(block->to, frames_for(block->count));
    }
    return moved;
}

static void free_run(void *run) {
    const struct frame_range *frames = run;
    __real_free_pages(pages + frames->first, frames->count);
}

bool is_refused(struct Page *base, size_t n) {
    return catch_panic(free_run, &(struct frame_range){(size_t)(base - pages), n});
}

void expect_filled(const void *bytes, size_t size, uint8_t pattern) {
    const uint8_t *first = bytes;
    if (*first != pattern || memcmp(first, first + 1, size - 1) != 0)
        report("%zu bytes in frame %zu were overwritten while they were allocated", size,
               PPN((uintptr_t)bytes - va_pa_offset) - nbase);
}

/* ---- Requests that must succeed, whatever the other harts' caches hold ---- */

static void take_one_and_give_it_back(void) {
    struct Page *page = draw(2) ? alloc_page() : alloc_movable_pages(1);
    if (!page)
        report("a request for one page failed, although there is a page for every hart");
    free_page(page);
}

void share_the_last_pages(void) {
    static struct Page *taken[MOST_FRAMES];
    size_t count = 0;
    while (frames_free_in_model() > MAX_HARTS)
        taken[count++] = alloc_page();
    if (frames_free_in_model() == MAX_HARTS)
        run_on_harts(take_one_and_give_it_back, 12, false);
    while (count > 0)
        free_page(taken[--count]);
}

/* allocated() objects if a block that has room is refused. */
void ask_for_every_order(void) {
    interleaving = TURNS;
    for (size_t n = 1; n < npage - nbase; n *= 2) {
        struct Page *block = alloc_pages(n);
        if (block)
            free_pages(block, n);
    }
}

/* ---- Two harts' frees of one page ---- */

static struct Page *contested;
static size_t winners;

static void contest(void) {
    bool has_won = !is_refused(contested, 1);
    winners += has_won;
}

void free_one_page_on_every_hart(void) {
    contested = alloc_page();
    if (!contested)
        return;
    let_go(contested, 1);
    winners = 0;
    run_on_harts(contest, 1, false);
    if (winners != 1)
        report("%zu harts freed the same page", winners);
}
