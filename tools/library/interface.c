/* The functions of pmmlab.h: each takes the caller's lock, checks, and calls the code above. */
#include "pmmlab.h"

#include "bits.h"
#include "owners.h"
#include "slub_plain.c" /* NOLINT(bugprone-suspicious-include): its objections are needed here */

extern const struct pmm_manager LIBRARY_MANAGER;

static struct pmmlab_hooks hooks;

static void take_lock(void) {
    if (hooks.lock)
        hooks.lock();
}

static void drop_lock(void) {
    if (hooks.unlock)
        hooks.unlock();
}

void give_up(const char *why, ...) {
    if (hooks.panic)
        (hooks.panic)(why);
    __builtin_trap();
}

static char *append(char *end, const char *text) {
    while (*text)
        *end++ = *text++;
    return end;
}

static void complain(const struct pmmlab_hooks *to, const char *subject, const void *address,
                     const char *why) {
    char sentence[192], *end = append(append(sentence, subject), " 0x");
    for (size_t digits = 2 * sizeof(address); digits-- > 0;)
        *end++ = "0123456789abcdef"[(uintptr_t)address >> 4 * digits & 15];
    *append(append(end, " "), why) = '\0';
    if (to->panic)
        (to->panic)(sentence);
}

/* ---- Banks ---- */

/* The frames are numbered so that the banks lie close together, or the gaps between them would need
 * descriptors too. A bank moves by a multiple of its largest block, so blocks stay aligned. */
struct bank {
    struct frame_range frames;
    uintptr_t moved_by; /* an address is its frame's, plus this */
};

static struct bank *banks;
static size_t bank_count;

static struct frame_range whole_frames(struct pmmlab_range range) {
    size_t first = PPN(range.start) + ((uintptr_t)range.start % PGSIZE != 0), end = PPN(range.end);
    return (struct frame_range){first, first < end ? end - first : 0};
}

/* It follows frame `end`, with at least one frame between. */
static struct bank bank_after(size_t end, struct pmmlab_range range) {
    struct frame_range frames = whole_frames(range);
    size_t distance = (frames.first - end - 1) & -bit(log2_floor(frames.count));
    return (struct bank){{frames.first - distance, frames.count}, distance << PGSHIFT};
}

void *address_of(uintptr_t pa) {
    const struct bank *bank = banks;
    while (PPN(pa) - bank->frames.first >= bank->frames.count)
        bank++;
    return (void *)(pa + bank->moved_by);
}

uintptr_t frame_address_of(uintptr_t address) {
    for (const struct bank *bank = banks; bank < banks + bank_count; bank++)
        if (PPN(address - bank->moved_by) - bank->frames.first < bank->frames.count)
            return address - bank->moved_by;
    return 0; /* no arena has frame 0 */
}

/* Numbers the frames of the ranges, and returns their span. `table` may be NULL. */
static struct frame_range lay_out(const struct pmmlab_range *ranges, size_t count,
                                  struct bank *table) {
    struct frame_range span = {0, 0};
    for (size_t i = 0; i < count; i++) {
        struct bank bank = bank_after(span.first + span.count, ranges[i]);
        span.first = i ? span.first : bank.frames.first;
        span.count = bank.frames.first + bank.frames.count - span.first;
        if (table)
            table[i] = bank;
    }
    return span;
}

static const char *objection_to_range(const struct pmmlab_range *ranges, size_t i) {
    struct frame_range frames = whole_frames(ranges[i]);
    if (frames.count == 0)
        return "is too small for one page";
    for (size_t earlier = 0; earlier < i; earlier++) {
        struct frame_range other = whole_frames(ranges[earlier]);
        if (frames.first < other.first + other.count && other.first < frames.first + frames.count)
            return "overlaps another";
    }
    return NULL;
}

/* Returns the objection, and the range that it is about. The records go into the largest range. */
static const char *start_on(const struct pmmlab_range *ranges, size_t count, size_t *chosen) {
    enum { MOST_FRAMES = 1 << 26 };
    const struct pmm_manager *manager = &LIBRARY_MANAGER;
    if (pmm_manager)
        return "comes too late: pmmlab has been started already";
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const char *objection = objection_to_range(ranges, i);
        total += whole_frames(ranges[i]).count;
        if (objection || whole_frames(ranges[i]).count > whole_frames(ranges[*chosen]).count)
            *chosen = i;
        if (objection || total > MOST_FRAMES)
            return objection ? objection : "is over the limit of 256 GiB";
    }
    struct frame_range span = lay_out(ranges, count, NULL), home = whole_frames(ranges[*chosen]);
    size_t table_bytes = ROUNDUP(count * sizeof(struct bank), CACHE_LINE);
    size_t storage_bytes = ROUNDUP(arena_storage_size(span.count), CACHE_LINE);
    size_t index_bytes = manager->index_size ? manager->index_size(span.count) : 0;
    size_t record_frames = PPN(table_bytes + storage_bytes + index_bytes + PGSIZE - 1);
    if (home.count <= record_frames)
        return "is too small for the records and one page";

    char *records = (char *)(home.first << PGSHIFT);
    banks = (struct bank *)records;
    bank_count = count;
    lay_out(ranges, count, banks);
    banks[*chosen].frames.first += record_frames;
    banks[*chosen].frames.count -= record_frames;
    arena_use_storage(span, records + table_bytes, records + table_bytes + storage_bytes);
    arena_start(manager, span);
    if (!LIBRARY_AUDITS)
        ledger_trust_the_manager();
    for (size_t i = 0; i < count; i++)
        arena_add(banks[i].frames);
    return NULL;
}

int pmmlab_init_ranges(const struct pmmlab_range *ranges, size_t count,
                       const struct pmmlab_hooks *given) {
    static const struct pmmlab_hooks no_hooks;
    const struct pmmlab_hooks *with = given ? given : &no_hooks;
    size_t chosen = 0;
    const char *objection = count ? start_on(ranges, count, &chosen) : "is missing";
    if (objection) {
        complain(with, "pmmlab_init: the range at", count ? ranges[chosen].start : NULL, objection);
        return -1;
    }
    hooks = *with;
    return 0;
}

int pmmlab_init(void *start, void *end, const struct pmmlab_hooks *given) {
    return pmmlab_init_ranges(&(struct pmmlab_range){start, end}, 1, given);
}

/* ---- Pages and objects ---- */

void *pmmlab_alloc_pages(size_t n) {
    take_lock();
    struct Page *base = pmm_manager ? alloc_pages(n) : NULL;
    drop_lock();
    return base ? page2kva(base) : NULL;
}

/* Why the frame is not a caller's; NULL if it is. */
static const char *objection_to_frame(size_t index) {
    if (!ledger_covers(index))
        return "is outside the memory that it manages";
    if (!frame_is_allocated(index))
        return whose_frame(index);
    return owner_of_frame(index) == OWNER_CALLER ? NULL : "belongs to pmmlab_malloc";
}

static const char *objection_to_pages(const void *first, size_t index, size_t n) {
    if ((uintptr_t)first % PGSIZE)
        return "does not start a page";
    if (ledger_has_block(index, n))
        return NULL;
    if (objection_to_frame(index))
        return objection_to_frame(index);
    if (pmm_block_size(n) == 0)
        return "is freed with an impossible size";
    bool is_whole = frames_of_block(index) == pmm_block_size(n);
    return is_whole ? NULL : "does not start a whole block of that size";
}

void pmmlab_free_pages(void *first, size_t n) {
    take_lock();
    size_t index = PPN(PADDR(first)) - nbase;
    const char *objection = objection_to_pages(first, index, n);
    if (!objection)
        free_pages(&pages[index], n);
    drop_lock();
    if (objection)
        complain(&hooks, "pmmlab_free_pages: the block at", first, objection);
}

size_t pmmlab_free_page_count(void) {
    take_lock();
    size_t count = pmm_manager ? nr_free_pages() : 0;
    drop_lock();
    return count;
}

void *pmmlab_malloc(size_t bytes) {
    take_lock();
    void *object = pmm_manager ? slub_plain_alloc(bytes) : NULL;
    drop_lock();
    return object;
}

void pmmlab_free(void *object) {
    if (!object)
        return;
    take_lock();
    const char *objection = objection_to(object);
    if (!objection)
        return_object(object);
    else if (!block_of(OWNER_PLAIN_SLUB, object))
        objection = "is not from pmmlab_malloc, or " DOUBLE_FREE;
    drop_lock();
    if (objection)
        complain(&hooks, "pmmlab_free: the pointer", object, objection);
}
