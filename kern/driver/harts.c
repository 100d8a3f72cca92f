/* Starting the other harts through the firmware, working together, and stopping them again. */
#include "harts.h"

#include "assert.h"
#include "board.h"
#include "clock.h"
#include "memlayout.h"
#include "mmu.h"
#include "sbi.h"
#include "stdio.h"

enum { LONGEST_WAIT_MS = 2000 };

/* Set in `joined` when the work starts. A hart that comes after that is too late. */
enum { STARTED = 1 << 16 };

/* entry.S uses these before .bss is cleared. */
__attribute__((section(".data"))) uint32_t harts_arrived = 0, harts_wanted = 1;

volatile bool hart_has_waited[MAX_HARTS];
volatile unsigned long_work_depth[MAX_HARTS];

static void (*shared_work)(void);
static uintptr_t shared_satp;
static size_t joined, finished; /* both count the other harts */
static volatile bool running;

bool other_harts_are_running(void) {
    return running;
}

size_t harts_at_work(void) {
    return 1 + __atomic_load_n(&joined, __ATOMIC_ACQUIRE) % STARTED;
}

/* False if this hart has come too late. */
static bool join(void) {
    size_t before = __atomic_load_n(&joined, __ATOMIC_RELAXED);
    do {
        if (before & STARTED)
            return false;
    } while (!__atomic_compare_exchange_n(&joined, &before, before + 1, true, __ATOMIC_ACQ_REL,
                                          __ATOMIC_RELAXED));
    while (!(__atomic_load_n(&joined, __ATOMIC_ACQUIRE) & STARTED))
        hart_relax();
    return true;
}

void harts_join(void) {
    write_csr(satp, shared_satp);
    tlb_flush_this_hart();
    if (!join())
        return;
    shared_work();
    intr_save(); /* a handler must not start a flush once this hart has said that it is done */
    __atomic_add_fetch(&finished, 1, __ATOMIC_RELEASE);
}

/* A hart that flushes waits for every other to answer, and one that is stopping may never do so. So
 * they all stay until none is at work. */
void harts_leave(void) {
    all_interrupts_save();
    while (running)
        hart_relax();
    sbi_hart_stop();
    panic("the firmware did not stop this hart");
}

static size_t count_stopped(const uintptr_t *ids, size_t count) {
    size_t stopped = 0;
    for (size_t i = 0; i < count; i++)
        stopped += sbi_hart_is_stopped(ids[i]);
    return stopped;
}

/* Returns how many of them joined in time. */
static size_t start_harts(const uintptr_t *ids, size_t count) {
    joined = finished = 0;
    harts_arrived = 1;
    __atomic_store_n(&harts_wanted, (uint32_t)count + 1, __ATOMIC_SEQ_CST);
    size_t accepted = 0;
    for (size_t i = 0; i < count; i++)
        accepted += sbi_hart_start(ids[i], KERNEL_LOAD_ADDRESS);
    uint64_t deadline = clock_ms() + LONGEST_WAIT_MS;
    while (__atomic_load_n(&joined, __ATOMIC_ACQUIRE) < accepted && clock_ms() < deadline)
        hart_relax();
    return __atomic_fetch_or(&joined, STARTED, __ATOMIC_ACQ_REL);
}

size_t harts_run(void (*work)(void)) {
    uintptr_t ids[MAX_HARTS];
    size_t count = 0;
    const char *missing = sbi_missing_for_harts();
    if (missing && board.other_hart_count)
        cprintf("warning: the other harts stay off: the firmware has no SBI %s\n", missing);
    for (size_t i = 0; !missing && i < board.other_hart_count; i++)
        if (sbi_hart_is_stopped(board.other_harts[i]))
            ids[count++] = board.other_harts[i];

    shared_work = work;
    shared_satp = read_csr(satp);
    running = count > 0;
    size_t others = start_harts(ids, count);
    work();
    while (__atomic_load_n(&finished, __ATOMIC_ACQUIRE) < others)
        hart_relax();
    running = false;
    while (count_stopped(ids, count) < others)
        hart_relax();
    if (others < count)
        cprintf("warning: the device tree lists %zu harts, but only %zu of them started\n",
                count + 1, others + 1);
    return others + 1;
}

/* ---- Flushing the TLBs. sfence.vma reaches only the hart that runs it. ---- */

size_t full_tlb_flushes;

/* sfence.vma does not order this hart's stores for the others. So the privileged specification
 * asks for a data fence first, or they could flush and then read the old entry again. */
static void flush_other_harts(uintptr_t va, size_t size) {
    if (!other_harts_are_running())
        return;
    __asm__ volatile("fence rw, rw" : : : "memory");
    sbi_flush_every_tlb(va, size);
}

void tlb_flush_page(uintptr_t va) {
    __asm__ volatile("sfence.vma %0, zero" : : "r"(va) : "memory");
    flush_other_harts(ROUNDDOWN(va, PGSIZE), PGSIZE);
}

void tlb_flush_all(void) {
    __atomic_add_fetch(&full_tlb_flushes, 1, __ATOMIC_RELAXED);
    tlb_flush_this_hart();
    flush_other_harts(0, SIZE_MAX);
}
