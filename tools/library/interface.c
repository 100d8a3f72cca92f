/* The functions of pmmlab.h: each takes the caller's lock, checks, and calls the code above. */
#include "pmmlab.h"

#include "guards.h"
#include "slub_plain.c" /* NOLINT(bugprone-suspicious-include): a free is checked against its slab */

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

static void complain(const struct pmmlab_hooks *to, const char *subject, const char *why) {
    char sentence[128], *end = sentence;
    while (*subject)
        *end++ = *subject++;
    while (*why)
        *end++ = *why++;
    *end = '\0';
    if (to && to->panic)
        (to->panic)(sentence);
}

int pmmlab_init(void *start, void *end, const struct pmmlab_hooks *given) {
    enum { MOST_FRAMES = 1 << 26 };
    const struct pmm_manager *manager = &LIBRARY_MANAGER;
    size_t first = PPN(start) + ((uintptr_t)start % PGSIZE != 0), last = PPN(end);
    size_t frames = first < last ? last - first : 0;
    if (frames > MOST_FRAMES) {
        complain(given, "pmmlab_init: the range ", "is over the limit of 256 GiB");
        return -1;
    }
    size_t storage_bytes = ROUNDUP(arena_storage_size(frames), CACHE_LINE);
    size_t index_bytes = frames && manager->index_size ? manager->index_size(frames) : 0;
    size_t record_frames = PPN(storage_bytes + index_bytes + PGSIZE - 1);
    if (frames <= record_frames) {
        complain(given, "pmmlab_init: the range ", "is too small for its records and one page");
        return -1;
    }

    char *storage = (char *)(first << PGSHIFT);
    struct frame_range ram = {first + record_frames, frames - record_frames};
    hooks = given ? *given : (struct pmmlab_hooks){0};
    va_pa_offset = 0;
    arena_use_storage(ram, storage, storage + storage_bytes);
    arena_start(manager, ram);
    if (!LIBRARY_AUDITS)
        ledger_trust_the_manager();
    arena_add(ram);
    slub_plain_init();
    return 0;
}

void *pmmlab_alloc_pages(size_t n) {
    take_lock();
    struct Page *base = pmm_manager ? alloc_pages(n) : NULL;
    drop_lock();
    return base ? page2kva(base) : NULL;
}

/* pmmlab_malloc() leaves this mark on the first page of each slab. */
static bool is_the_heaps(size_t index) {
    return ledger_length(index) > 0 && pages[index].owner == caches;
}

static const char *objection_to_pages(const void *first, size_t n) {
    size_t index = PPN(first) - nbase, frame;
    if ((uintptr_t)first % PGSIZE)
        return "does not start a page";
    if (!ledger_covers(index))
        return "is outside the memory that it manages";
    if (ledger_has_block(index, n))
        return is_the_heaps(index) ? "belongs to pmmlab_malloc" : NULL;
    const char *objection = pmm_free_objection(&pages[index], n, &frame);
    for (size_t i = block_around(index).first; !objection && i < index + n; i++)
        if (is_the_heaps(i))
            objection = "belongs to pmmlab_malloc";
    return objection;
}

void pmmlab_free_pages(void *first, size_t n) {
    take_lock();
    const char *objection = objection_to_pages(first, n);
    if (!objection)
        free_pages(&pages[PPN(first) - nbase], n);
    drop_lock();
    if (objection)
        complain(&hooks, "pmmlab_free_pages: the block ", objection);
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
    if (object)
        pages[PPN(object) - nbase].owner = caches;
    drop_lock();
    return object;
}

static const char *objection_to_object(const struct slab *slab, const void *object) {
    size_t index = PPN(slab) - nbase, offset = (uintptr_t)object - (uintptr_t)slab - HEADER_SIZE;
    if (!ledger_covers(index) || !is_the_heaps(index))
        return "is not from pmmlab_malloc, or is already free (double free)";
    size_t slot_size = slab->cache ? slab->cache->slot_size : PGSIZE - HEADER_SIZE;
    if (offset % slot_size || offset > PGSIZE - HEADER_SIZE - slot_size)
        return "does not point to the start of an object";
    /* A free slot starts with a link, so an object that starts with anything else is in use. */
    const struct free_slot *link = ((const struct free_slot *)object)->next;
    if (link && PPN(link) != PPN(slab))
        return NULL;
    for (const struct free_slot *slot = slab->free_slots; slot; slot = slot->next)
        if (slot == object)
            return "is already free (double free)";
    return NULL;
}

void pmmlab_free(void *object) {
    if (!object)
        return;
    const struct slab *slab = (struct slab *)ROUNDDOWN((uintptr_t)object, PGSIZE);
    take_lock();
    const char *objection = objection_to_object(slab, object);
    if (!objection) {
        if (slab->objects_in_use <= 1) /* its pages are about to go back */
            pages[PPN(slab) - nbase].owner = NULL;
        slub_plain_free(object);
    }
    drop_lock();
    if (objection)
        complain(&hooks, "pmmlab_free: the pointer ", objection);
}
