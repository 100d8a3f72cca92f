/* The parts of the kernel that is built around one student's file. */
#pragma once

#include "exports.h"
#include "mailbox.h"

extern const uintptr_t pmmlab_exports[EXPORT_COUNT];

/* ucore.c. The submission knows these as `pmm_manager`, `va_pa_offset` and, on x86, `npage`. */
extern const void *submission_pmm_manager;
extern uintptr_t submission_va_pa_offset;
extern size_t submission_page_count;

/* descriptors.c. Maps RAM again where ucore has it, at PHYSICAL_MEMORY_OFFSET, if it fits there. */
void map_ram_as_ucore_does(void);
bool has_ucore_mapping(void);

static inline char *submitted_address(size_t frame) {
    return (char *)((frame << PGSHIFT) + submission_va_pa_offset);
}

static inline uintptr_t physical_address_of(uintptr_t address) {
    return address >= KERNBASE ? PADDR(address) : address - submission_va_pa_offset;
}

/* The mailbox of the job that is running, or NULL in an ordinary boot. */
extern struct mailbox *job_mailbox;

static inline bool is_requested(unsigned any_of_these) {
    return job_mailbox && (job_mailbox->request.flags & any_of_these);
}

static inline uint64_t current_op(void) {
    return job_mailbox->job.started ? job_mailbox->job.done : IN_INIT;
}

static inline struct lab lab_of_job(void) {
    struct lab lab = {.job = &job_mailbox->job};
    uint8_t *states;
    mailbox_layout(job_mailbox, lab.job, job_mailbox->compacts, &lab, &states);
    return lab;
}

/* init.c. On all RAM, and with a line that says how it went. */
void run_own_check(const struct pmm_manager *manager);

/* calls.c. Every argument and every result is one word. */
uintptr_t call_submission(uintptr_t function, const uintptr_t words[MOST_ARGUMENTS]);
#define CALL_SUBMISSION(function, ...)                                                             \
    call_submission((uintptr_t)(function), (uintptr_t[MOST_ARGUMENTS]){__VA_ARGS__})
struct pmm_manager with_calls_observed(struct pmm_manager manager);
void forget_last_call(void); /* which may have ended in a panic */

/* changes.c */
void start_recording_changes(void);
void stop_recording_changes(void);
void record_flags_of_freed(const struct Page *base, size_t n);
void record_page_move(enum move_kind kind, size_t frame, size_t n, const void *caller);
void record_list_call(unsigned call, const void *at, const void *node, struct source_place place);
extern bool is_inside_list_call;

/* page_source.c */
extern const struct pmm_manager page_source;

#define CALLER __builtin_return_address(0)

/* As mmap and sbrk take pages. Each returns the first frame, or 0. */
size_t take_high_pages(size_t n, const void *caller);
size_t take_pages_at(size_t frame, size_t n, const void *caller);
void give_back_frames(size_t first, size_t n, const void *caller);
size_t lowest_free_frame(void);

/* surroundings.c */
void watch_surroundings(void);
void stop_watching(size_t frame, size_t n);
void find_stray_writes(void);

/* heap.c. Takes the work's own page manager, and returns the one to run. For a heap that may be
 * ours, and its check() is the heap's. */
struct pmm_manager manager_to_run(struct pmm_manager own);
extern bool heap_has_own_pages;
void submitted_free(void *object, size_t size);

/* mappings.c */
void forget_the_break(void);

/* loop_samples.c */
void sample_long_calls(bool wanted);
