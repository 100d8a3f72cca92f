#include "harts.h"

#include "board.h"
#include "clock.h"
#include "pmm.h"
#include "sbi.h"
#include "trap.h"

extern char stacks_start[], boot_stack_top[];

/* entry.S uses these before .bss is cleared. */
__attribute__((section(".data"))) uint32_t harts_arrived = 0, harts_wanted = 1;

static void (*shared_work)(void);
static uintptr_t shared_satp;
static size_t ready, finished;

uintptr_t hart_stack_guard(size_t index) {
    return index ? (uintptr_t)boot_stack_top + (index - 1) * HART_STACK_STRIDE
                 : (uintptr_t)stacks_start;
}

static void work_with_the_others(void) {
    __atomic_add_fetch(&ready, 1, __ATOMIC_ACQ_REL);
    while (__atomic_load_n(&ready, __ATOMIC_ACQUIRE) < harts_wanted)
        hart_relax();
    shared_work();
    __atomic_add_fetch(&finished, 1, __ATOMIC_RELEASE);
}

void hart_main(void) {
    trap_init();
    write_csr(satp, shared_satp);
    tlb_flush_all();
    work_with_the_others();
    sbi_hart_stop();
    panic("the firmware did not stop this hart");
}

size_t harts_run(void (*work)(void)) {
    uintptr_t ids[MAX_HARTS];
    size_t count = 0;
    for (size_t i = 0; i < board.other_hart_count; i++)
        if (sbi_hart_is_stopped(board.other_harts[i]))
            ids[count++] = board.other_harts[i];

    shared_work = work;
    shared_satp = read_csr(satp);
    ready = finished = 0;
    harts_arrived = 1;
    __atomic_store_n(&harts_wanted, (uint32_t)count + 1, __ATOMIC_SEQ_CST);
    for (size_t i = 0; i < count; i++)
        if (!sbi_hart_start(ids[i], KERNEL_LOAD_ADDRESS))
            panic("the firmware did not start hart %lu", ids[i]);

    work_with_the_others();
    while (__atomic_load_n(&finished, __ATOMIC_ACQUIRE) <= count)
        hart_relax();
    for (size_t i = 0; i < count; i++)
        while (!sbi_hart_is_stopped(ids[i]))
            hart_relax();
    return count + 1;
}
