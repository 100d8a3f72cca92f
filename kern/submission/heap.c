/* A submitted heap, behind the vtable that the engine calls. */
#include "byte_allocator.h"
#include "descriptors.h"
#include "string.h"
#include "submission.h"

static struct pmm_manager own_manager; /* all NULL unless the file has one too */

static void init_heap(void) {
    void (*init)(size_t policy) = (void (*)(size_t))pmmlab_exports[HEAP_INIT];
    bool has_own_pages = is_requested(USE_OWN_PAGES);
    if (!pmmlab_exports[HEAP_ALLOC])
        return;
    if (has_own_pages) /* which of them its manager has handed out is its own affair */
        for (size_t index = 0; index < npage - nbase; index++)
            frame_ledger[index] =
                frame_ledger[index] == FRAME_RESERVED ? FRAME_RESERVED : FRAME_BODY;
    else if (own_manager.init)
        own_manager.init();
    if (init && pmmlab_exports[HEAP_INIT] != (uintptr_t)own_manager.init)
        init(0);
}

static void free_with_size(void *object) {
    struct lab lab;
    uint8_t *ledger;
    mailbox_layout(job_mailbox, &job_mailbox->job, job_mailbox->compacts, &lab, &ledger);
    ((void (*)(void *, size_t))pmmlab_exports[HEAP_FREE])(object,
                                                          lab.ops[job_mailbox->job.done].size);
}

static struct byte_allocator heap = {.name = "submitted", .init = init_heap};

const struct byte_allocator *byte_allocator_numbered(size_t number) {
    (void)number;
    return &heap;
}

struct pmm_manager manager_under_heap(struct pmm_manager own) {
    own_manager = own;
    heap.alloc = (void *(*)(size_t))pmmlab_exports[HEAP_ALLOC];
    heap.free = pmmlab_exports[HEAP_FREE_TAKES_A_SIZE]
                    ? free_with_size
                    : (void (*)(void *))pmmlab_exports[HEAP_FREE];
    heap.calloc = (void *(*)(size_t, size_t))pmmlab_exports[HEAP_CALLOC];
    heap.realloc = (void *(*)(void *, size_t))pmmlab_exports[HEAP_REALLOC];
    return is_requested(USE_OWN_PAGES) ? own : page_source;
}
