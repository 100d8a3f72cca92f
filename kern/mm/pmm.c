/* The front door to the page managers: the choice of one, the lock, and the misuse guards. */
#include "pmm.h"

#include "arena.h"
#include "managers.h"
#include "string.h"
#include "sync.h"
#include "util.h"

const struct pmm_manager *pmm_manager;

static struct spinlock lock;
static bool guards_off;

/* Edit this line to change the default manager. `make qemu PMM=name` overrides it. */
void init_pmm_manager(void) {
    pmm_manager = &default_pmm_manager;
}

static inline size_t index_of(const struct Page *page) {
    return ((uintptr_t)page - (uintptr_t)pages) / sizeof(struct Page);
}

static inline bool in_arena(size_t index) {
    return index < npage - nbase;
}

/* How many of the `size` frames from `index` on are in this state before one is not. The ledger
 * ends with a reserved entry, which stops the count at the arena's end. */
static inline size_t run_of(enum frame_state state, size_t index, size_t size) {
    const uint8_t *first = &frame_ledger[index], *at = first, *end = first + size;
    while (at != end && *at == state)
        at++;
    return (size_t)(at - first);
}

static NOINLINE void record_allocation(const struct Page *base, size_t n) {
    size_t index = index_of(base), size = pmm_block_size(n);
    if (!in_arena(index))
        panic("%s handed out a page outside the arena", pmm_manager->name);
    size_t free_frames = run_of(FRAME_FREE, index, MIN(size, npage - nbase));
    if (free_frames != size || size == 0)
        panic("%s handed out frame %zu, which is not free", pmm_manager->name,
              nbase + index + free_frames);
    memset(&frame_ledger[index], FRAME_BODY, size);
    frame_ledger[index] = FRAME_HEAD;
}

const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame) {
    size_t index = index_of(base), size = pmm_block_size(n), blocks = 0;
    *frame = page2ppn(base);
    if (!in_arena(index))
        return "is outside the arena";
    if (size == 0)
        return "is freed with an impossible size";
    const uint8_t *state = &frame_ledger[index];
    for (size_t i = 0; i < size; blocks++) {
        if (state[i] < FRAME_HEAD) {
            *frame += i;
            return state[i] == FRAME_FREE ? "is already free (double free)" : "is reserved";
        }
        i += 1 + run_of(FRAME_BODY, index + i + 1, MIN(size - i - 1, npage - nbase));
    }
    if (pmm_manager->block_size &&
        (state[0] != FRAME_HEAD || blocks != 1 || state[size] == FRAME_BODY))
        return "does not start a whole block of that size";
    return NULL;
}

static NOINLINE void record_free(const struct Page *base, size_t n) {
    size_t frame;
    const char *objection = pmm_free_objection(base, n, &frame);
    if (objection) {
        spin_unlock(&lock); /* nothing has changed, so whoever catches the panic can go on */
        panic("free_pages of %zu: frame %zu (%#zx) %s", n, frame, frame, objection);
    }
    memset(&frame_ledger[index_of(base)], FRAME_FREE, pmm_block_size(n));
}

/* Most blocks are one page, whose entry simply flips. False leaves it to the general case. */
static inline bool flip_single_page(const struct Page *page, size_t n, enum frame_state from,
                                    enum frame_state to) {
    size_t index = index_of(page);
    if (n != 1 || !in_arena(index) || frame_ledger[index] != from ||
        (from == FRAME_HEAD && frame_ledger[index + 1] == FRAME_BODY))
        return false;
    frame_ledger[index] = to;
    return true;
}

struct Page *alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    struct Page *base = pmm_manager->alloc_pages(n);
    if (!flip_single_page(base, n, FRAME_FREE, FRAME_HEAD) && base && !guards_off)
        record_allocation(base, n);
    spin_unlock_intr_restore(&lock, interrupts);
    return base;
}

void free_pages(struct Page *base, size_t n) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    if (!flip_single_page(base, n, FRAME_HEAD, FRAME_FREE) && !guards_off)
        record_free(base, n);
    pmm_manager->free_pages(base, n);
    spin_unlock_intr_restore(&lock, interrupts);
}

size_t nr_free_pages(void) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    size_t count = pmm_manager->nr_free_pages();
    spin_unlock_intr_restore(&lock, interrupts);
    return count;
}

void pmm_run_check(void) {
    guards_off = true;
    pmm_manager->check();
    guards_off = false;
}
