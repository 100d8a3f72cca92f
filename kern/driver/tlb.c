/* Flushing the TLBs. sfence.vma reaches only the hart that runs it, so the firmware asks
 * the rest. */
#include "harts.h"
#include "machine.h"
#include "mmu.h"
#include "sbi.h"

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
    __asm__ volatile("sfence.vma" : : : "memory");
    flush_other_harts(0, SIZE_MAX);
}
