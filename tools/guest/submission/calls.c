/* Makes a call of the submission. The one that pmmlab has asked about is recorded (changes.c), or
 * goes through a function on which GDB has a breakpoint (tools/scripts/commands.gdb). */
#include "submission.h"

typedef uintptr_t entry_point(uintptr_t, uintptr_t, uintptr_t, uintptr_t, uintptr_t, uintptr_t);

static struct pmm_manager observed;
static bool is_inside_that_call;

/* GDB steps from here into the call. Its result is volatile, or the call would become a jump. */
__attribute__((noinline, used)) uintptr_t call_for_gdb(entry_point *call, const uintptr_t *words) {
    volatile uintptr_t result = call(words[0], words[1], words[2], words[3], words[4], words[5]);
    return result;
}

/* False for a call that the submission makes to itself. */
static bool is_the_call_in_question(void) {
    return is_requested(RECORD_CHANGES | STOP_FOR_GDB) && !is_inside_that_call &&
           current_op() == job_mailbox->request.recorded_op;
}

uintptr_t call_submission(uintptr_t function, const uintptr_t words[MOST_ARGUMENTS]) {
    entry_point *call = (entry_point *)function;
    if (!is_the_call_in_question())
        return call(words[0], words[1], words[2], words[3], words[4], words[5]);
    is_inside_that_call = true;
    if (is_requested(RECORD_CHANGES))
        start_recording_changes();
    uintptr_t result = call_for_gdb(call, words);
    forget_last_call();
    return result;
}

void forget_last_call(void) {
    is_inside_that_call = false;
    stop_recording_changes();
}

static void observed_init_memmap(struct Page *base, size_t n) {
    CALL_SUBMISSION(observed.init_memmap, (uintptr_t)base, n);
}

static struct Page *observed_alloc_pages(size_t n) {
    return (struct Page *)CALL_SUBMISSION(observed.alloc_pages, n);
}

static void observed_free_pages(struct Page *base, size_t n) {
    if (is_the_call_in_question())
        record_flags_of_freed(base, n);
    CALL_SUBMISSION(observed.free_pages, (uintptr_t)base, n);
}

struct pmm_manager with_calls_observed(struct pmm_manager manager) {
    observed = manager;
    manager.init_memmap = observed_init_memmap;
    manager.alloc_pages = observed_alloc_pages;
    manager.free_pages = observed_free_pages;
    return manager;
}
