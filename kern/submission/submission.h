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

/* The mailbox of the job that is running, or NULL in an ordinary boot. */
extern struct mailbox *job_mailbox;

static inline bool is_requested(enum observation_flag flag) {
    return job_mailbox && (job_mailbox->request.flags & flag);
}

static inline uint64_t current_op(void) {
    return job_mailbox->job.started ? job_mailbox->job.done : IN_INIT;
}

/* changes.c. Returns a copy of the manager that records the changes of the requested call. */
struct pmm_manager recording_changes(struct pmm_manager manager);
void stop_recording_changes(void);
void record_list_call(unsigned call, const void *at, const void *node, struct source_place place);
extern bool is_inside_list_call;

/* page_source.c */
extern const struct pmm_manager page_source;

/* heap.c. Takes the file's own page manager, if it has one, and returns the one to run. */
struct pmm_manager manager_under_heap(struct pmm_manager own);

/* gdb_stop.c */
struct pmm_manager stopping_for_gdb(struct pmm_manager manager);

/* loop_samples.c */
void sample_long_calls(bool wanted);
