/* The guards' general case: audits, parts of blocks, and every misuse. guards.h explains them. */
#include "guards.h"

#include "page_cache.h"

struct spinlock pmm_lock;

/* ucore's own checks go behind the guards' back, so while one runs they object to nothing. This is
 * a lock only so that a panic which is caught releases it. */
static struct spinlock inside_a_check;

void pmm_run_check(void) {
    page_caches_drain();
    arena_has_caches = false;
    spin_lock(&inside_a_check);
    pmm_manager->check();
    spin_unlock(&inside_a_check);
}

static NOINLINE void blame_the_manager(const struct Page *base, size_t n) {
    struct frame_range block = {index_of_page(base), pmm_block_size(n)};
    if (spin_is_held(&inside_a_check))
        return;
    if (!ledger_covers(block.first) || block.count == 0)
        panic("%s handed out a page outside the arena", pmm_manager->name);
    panic("%s handed out frame %zu, which is not free", pmm_manager->name,
          nbase + ledger_end_of_free(block));
}

void audit_block(const struct Page *base, size_t n) {
    size_t size = pmm_block_size(n), index = index_of_page(base);
    if (!ledger_covers(index) || size == 0 || !ledger_add_if_free(index, n, size))
        blame_the_manager(base, n);
}

const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame) {
    size_t first = index_of_page(base), size = pmm_block_size(n);
    *frame = page2ppn(base);
    if (!ledger_covers(first))
        return "is outside the arena";
    if (size == 0)
        return "is freed with an impossible size";
    for (size_t index = first; index - first < size;) {
        struct frame_range block = block_around(index);
        if (block.count == 0 || ledger_is_cached(index)) {
            *frame = nbase + index;
            return frame_state(index) == FRAME_RESERVED ? "is reserved"
                                                        : "is already free (double free)";
        }
        index = block.first + block.count;
    }
    if (pmm_manager->block_size && frames_of_block(first) != size)
        return "does not start a whole block of that size";
    return NULL;
}

/* As in ucore, the next owner finds no references. But a manager that is not restartable may keep
 * its record of the block in `ref`, so there it is left. */
static void forget_references(struct frame_range frames) {
    if (!pmm_manager->restartable)
        return;
    pages[frames.first].ref = 0;
    clear_references(frames);
}

const char *guard_freeing_any_run(struct Page *base, size_t n, size_t *frame) {
    struct frame_range frames = {index_of_page(base), pmm_block_size(n)};
    if (ledger_has_block(frames.first, n)) {
        ledger_clear_length(frames.first);
        ledger_clear_inside(frames.first);
    } else if (spin_is_held(&inside_a_check)) {
        return NULL;
    } else {
        const char *objection = pmm_free_objection(base, n, frame);
        if (objection)
            return objection;
        ledger_cut_out(frames);
    }
    forget_references(frames);
    return NULL;
}
