/* A submitted heap, behind the vtable that the engine calls. */
#include "byte_allocator.h"
#include "descriptors.h"
#include "string.h"
#include "submission.h"

/* A heap that has only caches is given one for each of these sizes, when it first needs it. */
static const size_t cache_sizes[] = {16, 24, 64, 96, 192, 256, 512, 1024, LARGEST_CACHE};

static struct {
    bool has_failed_to_start;
    uintptr_t caches[LENGTH(cache_sizes)];
    uint64_t room_for_caches[LENGTH(cache_sizes)][PGSIZE / sizeof(uint64_t)];
} state;

static struct pmm_manager own_manager; /* all NULL unless the work has one too */

struct values {
    uintptr_t size, object, cache;
};

static uintptr_t value_of(enum argument argument, struct values values) {
    switch (argument) {
    case ARGUMENT_SIZE:
        return values.size;
    case ARGUMENT_OBJECT:
        return values.object;
    case ARGUMENT_CACHE:
        return values.cache;
    case ARGUMENT_NAME:
        return (uintptr_t) "pmmlab";
    case ARGUMENT_ALIGNMENT:
        return sizeof(void *);
    default:
        return argument == ARGUMENT_ONE;
    }
}

static uintptr_t call_with(enum export function, enum export arguments, struct values values) {
    const char *letters = (const char *)pmmlab_exports[arguments];
    uintptr_t words[MOST_ARGUMENTS] = {0};
    for (size_t i = 0; i < MOST_ARGUMENTS && letters[i]; i++)
        words[i] = value_of((enum argument)letters[i], values);
    return call_submission(pmmlab_exports[function], words);
}

/* 0 if there is none. */
static uintptr_t cache_for(size_t size) {
    size_t index = 0;
    while (index < LENGTH(cache_sizes) && cache_sizes[index] < size)
        index++;
    if (index == LENGTH(cache_sizes))
        return 0;
    if (!state.caches[index]) {
        struct values values = {cache_sizes[index],
                                .cache = (uintptr_t)state.room_for_caches[index]};
        uintptr_t made = call_with(HEAP_CREATE, CREATE_ARGUMENTS, values);
        bool is_made_in_place =
            strchr((const char *)pmmlab_exports[CREATE_ARGUMENTS], ARGUMENT_CACHE);
        state.caches[index] = is_made_in_place ? values.cache : made;
    }
    return state.caches[index];
}

static void *alloc_object(size_t size) {
    struct values values = {size, .cache = pmmlab_exports[HEAP_CREATE] ? cache_for(size) : 0};
    if (state.has_failed_to_start || (pmmlab_exports[HEAP_CREATE] && !values.cache))
        return NULL;
    return (void *)call_with(HEAP_ALLOC, ALLOC_ARGUMENTS, values);
}

void submitted_free(void *object, size_t size) {
    if (state.has_failed_to_start ||
        (pmmlab_exports[HEAP_CREATE] && !object)) /* NULL has no cache */
        return;
    call_with(HEAP_FREE, FREE_ARGUMENTS,
              (struct values){size, (uintptr_t)object,
                              pmmlab_exports[HEAP_CREATE] ? cache_for(size) : 0});
}

static void free_object_of_job(void *object) {
    submitted_free(object, lab_of_job().ops[job_mailbox->job.done].size);
}

static void *calloc_object(size_t count, size_t size) {
    return state.has_failed_to_start
               ? NULL
               : (void *)CALL_SUBMISSION(pmmlab_exports[HEAP_CALLOC], count, size);
}

static void *realloc_object(void *object, size_t size) {
    return state.has_failed_to_start
               ? NULL
               : (void *)CALL_SUBMISSION(pmmlab_exports[HEAP_REALLOC], (uintptr_t)object, size);
}

/* kernel.ld gathers the functions that are marked as constructors. */
static void run_constructors(void) {
    extern const uintptr_t constructors_start[], constructors_end[];
    for (const uintptr_t *constructor = constructors_start; constructor != constructors_end;
         constructor++)
        CALL_SUBMISSION(*constructor, 0);
}

/* Which of them its own manager has handed out is its own affair. */
static void hide_the_pages(void) {
    for (struct frame_range hole = ledger_next_hole(0); hole.count;
         hole = ledger_next_hole(hole.first))
        ledger_set_allocated(hole);
}

static void init_heap(void) {
    if (!pmmlab_exports[HEAP_ALLOC])
        return;
    memset(&state, 0, sizeof(state));
    forget_the_break();
    watch_surroundings();
    if (!heap_has_own_pages && own_manager.init)
        CALL_SUBMISSION(own_manager.init, 0);
    if (heap_has_own_pages &&
        page_source.nr_free_pages() == 0) /* it has not passed them on to us */
        hide_the_pages();
    run_constructors();
    if (pmmlab_exports[HEAP_INIT] && pmmlab_exports[HEAP_INIT] != (uintptr_t)own_manager.init)
        state.has_failed_to_start = (int)CALL_SUBMISSION(pmmlab_exports[HEAP_INIT], 0) == -1 &&
                                    pmmlab_exports[INIT_GIVES_A_STATUS];
}

bool heap_has_own_pages;
static struct byte_allocator heap;

const struct byte_allocator *byte_allocator_numbered(size_t number) {
    (void)number;
    return &heap;
}

/* When its instructions are counted, none of ours should come between. */
static bool is_called_directly(enum export arguments, const char *usual) {
    return job_mailbox && !(job_mailbox->job.flags & LAB_WATCH_OBJECTS) &&
           strcmp((const char *)pmmlab_exports[arguments], usual) == 0;
}

struct pmm_manager manager_to_run(struct pmm_manager own) {
    heap = (struct byte_allocator){.name = "submitted", .init = init_heap};
    if (!pmmlab_exports[HEAP_ALLOC])
        return own;
    own_manager = own;
    page_source.init();
    heap.alloc = is_called_directly(ALLOC_ARGUMENTS, "S")
                     ? (void *(*)(size_t))pmmlab_exports[HEAP_ALLOC]
                     : alloc_object;
    heap.free = is_called_directly(FREE_ARGUMENTS, "O")
                    ? (void (*)(void *))pmmlab_exports[HEAP_FREE]
                    : free_object_of_job;
    heap.find_stray_writes = find_stray_writes;
    heap.calloc = pmmlab_exports[HEAP_CALLOC] ? calloc_object : NULL;
    heap.realloc = pmmlab_exports[HEAP_REALLOC] ? realloc_object : NULL;

    /* Unless the grader has found out which pages it takes, it runs as in the student's own kernel.
     */
    bool is_tested_by_itself = !job_mailbox || (job_mailbox->job.flags & LAB_OWN_CHECK);
    heap_has_own_pages = is_requested(USE_OWN_PAGES) || (is_tested_by_itself && own.init);
    struct pmm_manager source = heap_has_own_pages ? own : page_source;
    source.check =
        pmmlab_exports[HEAP_CHECK] ? (void (*)(void))pmmlab_exports[HEAP_CHECK] : own.check;
    return source;
}
