/* Makes one call of a job through a function on which GDB has a breakpoint (tools/commands.gdb). */
#include "submission.h"

static struct pmm_manager debugged;

/* Every entry point takes at most two words, and returns at most one. */
typedef uintptr_t entry_point(uintptr_t first, uintptr_t second);

/* GDB steps from here into the call. Its result is volatile, or the call would become a jump. */
__attribute__((noinline, used)) uintptr_t call_for_gdb(entry_point *call, uintptr_t first,
                                                       uintptr_t second) {
    volatile uintptr_t result = call(first, second);
    return result;
}

static uintptr_t make_call(void (*function)(void), uintptr_t first, uintptr_t second) {
    entry_point *call = (entry_point *)function;
    return current_op() == job_mailbox->request.recorded_op ? call_for_gdb(call, first, second)
                                                            : call(first, second);
}

static void debugged_init_memmap(struct Page *base, size_t n) {
    make_call((void (*)(void))debugged.init_memmap, (uintptr_t)base, n);
}

static struct Page *debugged_alloc_pages(size_t n) {
    return (struct Page *)make_call((void (*)(void))debugged.alloc_pages, n, 0);
}

static void debugged_free_pages(struct Page *base, size_t n) {
    make_call((void (*)(void))debugged.free_pages, (uintptr_t)base, n);
}

struct pmm_manager stopping_for_gdb(struct pmm_manager manager) {
    debugged = manager;
    manager.init_memmap = debugged_init_memmap;
    manager.alloc_pages = debugged_alloc_pages;
    manager.free_pages = debugged_free_pages;
    return manager;
}
