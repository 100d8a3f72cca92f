/* The front door to the page managers: the choice of one, the lock, and the misuse guards. */
#include "pmm.h"

#include "arena.h"
#include "managers.h"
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

/* The ledger ends with a reserved entry, which stops this loop and the next at the arena's end. */
static inline void record_allocation(const struct Page *base, size_t size) {
    size_t index = index_of(base);
    if (!in_arena(index))
        panic("%s handed out a page outside the arena", pmm_manager->name);
    uint8_t *first = &frame_ledger[index], *state = first;
    do {
        if (*state != FRAME_FREE)
            panic("%s handed out frame %zu, which is not free", pmm_manager->name,
                  nbase + (size_t)(state - frame_ledger));
        *state++ = FRAME_BODY;
    } while (state != first + size);
    *first = FRAME_HEAD;
}

static ALWAYS_INLINE const char *objection_to_free(size_t *index, size_t size) {
    if (!in_arena(*index))
        return "is outside the arena";
    if (size == 0)
        return "is freed with an impossible size";
    const uint8_t *state = &frame_ledger[*index];
    size_t heads = 0;
    for (size_t i = 0; i < size; i++) {
        if (unlikely(state[i] < FRAME_HEAD)) {
            *index += i;
            return state[i] == FRAME_FREE ? "is already free (double free)" : "is reserved";
        }
        heads += state[i] == FRAME_HEAD;
    }
    if (pmm_manager->block_size &&
        (state[0] != FRAME_HEAD || heads != 1 || state[size] == FRAME_BODY))
        return "does not start a whole block of that size";
    return NULL;
}

const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame) {
    size_t index = index_of(base);
    const char *objection = objection_to_free(&index, pmm_block_size(n));
    *frame = page2ppn(base) + (index - index_of(base));
    return objection;
}

__attribute__((noreturn, cold)) static void refuse_free(const struct Page *base, size_t n) {
    size_t frame;
    const char *objection = pmm_free_objection(base, n, &frame);
    panic("free_pages of %zu: frame %zu (%#zx) %s", n, frame, frame, objection);
}

static inline void record_free(const struct Page *base, size_t n) {
    size_t size = pmm_block_size(n), index = index_of(base);
    if (objection_to_free(&index, size))
        refuse_free(base, n);
    for (uint8_t *state = &frame_ledger[index], *end = state + size; state != end; state++)
        *state = FRAME_FREE;
}

struct Page *alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    struct Page *base = pmm_manager->alloc_pages(n);
    if (likely(base && !guards_off))
        record_allocation(base, pmm_block_size(n));
    spin_unlock_intr_restore(&lock, interrupts);
    return base;
}

void free_pages(struct Page *base, size_t n) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    if (likely(!guards_off))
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
