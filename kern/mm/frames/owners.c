/* Gives an owner's frames back, and answers the heaps' questions about a pointer. */
#include "owners.h"

static NOINLINE void disown_each_frame(struct frame_range block) {
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    for (size_t index = block.first; index < block.first + block.count; index++)
        ledger_set_entry(index, ledger_entry(index) & ~ENTRY_OWNER);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
}

/* It becomes a caller's block again, and is freed as one. */
void free_pages_of(enum frame_owner owner, struct Page *base, size_t n) {
    size_t index = index_of_page(base);
    uint32_t entry = ledger_entry(index);
    assert((entry & ENTRY_OWNER) == OWNED_BY(owner));
    if (unlikely(entry & ENTRY_DETAILED))
        disown_each_frame((struct frame_range){index, pmm_block_size(n)});
    else
        ledger_set_entry(index, entry & ENTRY_LENGTH);
    free_pages(base, n);
}

static size_t index_of_address(uintptr_t address) {
    return PPN(PADDR(address)) - nbase;
}

void *block_of(enum frame_owner owner, const void *pointer) {
    size_t index = index_of_address((uintptr_t)pointer);
    if (!ledger_covers(index))
        return NULL;
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct frame_range block = block_around(index);
    bool is_owners = block.count > 0 && owner_of_frame(block.first) == owner;
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return is_owners ? page2kva(&pages[block.first]) : NULL;
}

bool covers_a_mapped_frame(const void *start, size_t size) {
    uintptr_t first = ROUNDUP((uintptr_t)start, PGSIZE), end = (uintptr_t)start + size;
    if (first + PGSIZE > end || !ledger_is_detailed(index_of_address(first)))
        return false;
    struct frame_range run = {index_of_address(first), PPN(end - first)};
    size_t frame;
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    bool is_mapped = objection_to_mappings(run, &frame);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return is_mapped;
}

void refuse_pointer(const char *function, const void *pointer, const char *objection) {
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    const char *whose = whose_frame(index_of_address((uintptr_t)pointer));
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    panic("%s: %p %s; its frame %s", function, pointer, objection, whose);
}
