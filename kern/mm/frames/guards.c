/* The guards' general case: blocks of any size, and every misuse. guards.h explains them. */
#include "guards.h"

#include "stdio.h"
#include "string.h"
#include "sync.h"
#include "util.h"

/* The guards are off during one generation of locks (spinlock.h). A check that fails and is caught
 * ends that generation, so it cannot leave them off. */
static int generation_without_guards;

static bool guards_are_off(void) {
    return generation_without_guards == lock_generation;
}

void pmm_run_check(void) {
    generation_without_guards = lock_generation;
    pmm_manager->check();
    generation_without_guards = 0;
}

/* How many of the `size` frames from `index` on are in this state before one is not. The ledger
 * ends with a reserved entry, which stops the count at the arena's end. */
static size_t run_of(enum frame_state state, size_t index, size_t size) {
    const uint8_t *first = &frame_ledger[index], *at = first;
    const uint8_t *end = first + MIN(size, npage - nbase - index + 1);
    while (at != end && *at == state)
        at++;
    return (size_t)(at - first);
}

void guard_any_allocation(const struct Page *base, size_t n) {
    if (guards_are_off())
        return;
    size_t index = index_in_arena(base), size = pmm_block_size(n);
    if (!is_in_arena(index))
        panic("%s handed out a page outside the arena", pmm_manager->name);
    size_t free_frames = run_of(FRAME_FREE, index, size);
    if (free_frames != size || size == 0)
        panic("%s handed out frame %zu, which is not free", pmm_manager->name,
              nbase + index + free_frames);
    memset(&frame_ledger[index], FRAME_BODY, size);
    frame_ledger[index] = FRAME_HEAD;
}

const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame) {
    size_t index = index_in_arena(base), size = pmm_block_size(n), blocks = 0;
    *frame = page2ppn(base);
    if (!is_in_arena(index))
        return "is outside the arena";
    if (size == 0)
        return "is freed with an impossible size";
    const uint8_t *state = &frame_ledger[index];
    for (size_t i = 0; i < size; blocks++) {
        if (state[i] < FRAME_HEAD) {
            *frame += i;
            return state[i] == FRAME_FREE ? "is already free (double free)" : "is reserved";
        }
        i += 1 + run_of(FRAME_BODY, index + i + 1, size - i - 1);
    }
    if (pmm_manager->block_size &&
        (state[0] != FRAME_HEAD || blocks != 1 || state[size] == FRAME_BODY))
        return "does not start a whole block of that size";
    return NULL;
}

/* As in ucore, the next owner finds no references. A manager that is not restartable may keep its
 * record of the block in `ref`, so it clears that itself. */
static void clear_references(struct Page *base, size_t size) {
    if (pmm_manager->restartable)
        for (struct Page *page = base; page < base + size; page++)
            set_page_ref(page, 0);
}

const char *guard_any_free(struct Page *base, size_t n) {
    static char messages[MAX_HARTS][128]; /* read after the lock is gone, so one for each hart */
    if (guards_are_off())
        return NULL;
    size_t frame, size = pmm_block_size(n);
    const char *objection = pmm_free_objection(base, n, &frame);
    if (objection) {
        char *message = messages[hart_index()];
        snprintf(message, sizeof(messages[0]), "free_pages of %zu: frame %zu (%#zx) %s", n, frame,
                 frame, objection);
        return message;
    }
    memset(&frame_ledger[index_in_arena(base)], FRAME_FREE, size);
    clear_references(base, size);
    return NULL;
}
