/* Pages of AREA appear when they are touched. Clock chooses which one makes room. */
#include <vmm.h>

#include <kernel_map.h>
#include <machine.h>
#include <string.h>
#include <trap.h>

enum { SLOT_SHIFT = 8 }; /* an invalid entry holds its page's slot, plus one, from this bit up */

size_t page_faults, write_backs;

static char disk[AREA_PAGES][PGSIZE];
static uintptr_t resident[RESIDENT_PAGES];
static size_t hand;

static pte_t *entry_of(uintptr_t va) {
    return get_pte(kernel_root, va, false);
}

static void evict(uintptr_t va) {
    pte_t *entry = entry_of(va);
    struct Page *page = pa2page(pte_address(*entry));
    size_t slot = PPN(va - AREA);
    if (*entry & PTE_D) {
        memcpy(disk[slot], page2kva(page), PGSIZE);
        write_backs++;
    }
    *entry = (slot + 1) << SLOT_SHIFT;
    tlb_flush_page(va);
    free_page(page);
}

/* A page that was used since the hand last passed gets a second chance. */
static void make_room_at_the_hand(void) {
    while (resident[hand] && (*entry_of(resident[hand]) & PTE_A)) {
        *entry_of(resident[hand]) &= ~(pte_t)PTE_A;
        tlb_flush_page(resident[hand]);
        hand = (hand + 1) % RESIDENT_PAGES;
    }
    if (resident[hand])
        evict(resident[hand]);
}

static bool do_pgfault(struct trapframe *tf) {
    uintptr_t va = ROUNDDOWN(tf->badvaddr, PGSIZE);
    if (PPN(va - AREA) >= AREA_PAGES)
        return false;
    page_faults++;
    make_room_at_the_hand();
    struct Page *page = alloc_page();
    pte_t swapped = entry_of(va) ? *entry_of(va) : 0;
    if (swapped)
        memcpy(page2kva(page), disk[(swapped >> SLOT_SHIFT) - 1], PGSIZE);
    else
        memset(page2kva(page), 0, PGSIZE);
    resident[hand] = va;
    hand = (hand + 1) % RESIDENT_PAGES;
    return page_insert(kernel_root, page, va, PTE_R | PTE_W) == 0;
}

void vmm_init(void) {
    trap_set_handler(LOAD_PAGE_FAULT, do_pgfault);
    trap_set_handler(STORE_PAGE_FAULT, do_pgfault);
}
