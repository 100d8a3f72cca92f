/* What page tables need beyond the lesson of sv39.c, because the harts use them at the same time:
 * a lock, atomic writes, and the faults of a hart that does not set A and D by itself. */
#include "sv39_inside.h"

enum { NO_HART = MAX_HARTS };

static struct spinlock lock;
static size_t holder = NO_HART;

intr_state_t lock_tables(void) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    __atomic_store_n(&holder, hart_index(), __ATOMIC_RELAXED);
    return interrupts;
}

void unlock_tables(intr_state_t interrupts) {
    __atomic_store_n(&holder, NO_HART, __ATOMIC_RELAXED);
    spin_unlock_intr_restore(&lock, interrupts);
}

bool this_hart_has_the_tables(void) {
    return spin_is_held(&lock) && __atomic_load_n(&holder, __ATOMIC_RELAXED) == hart_index();
}

/* It is an exchange, because a hart may be setting D. It is a release, because a hart that sees a
 * new table must see its zeros too, and not the page's old bytes. */
pte_t write_entry(pte_t *entry, pte_t value) {
    pte_t old = __atomic_exchange_n(entry, value, __ATOMIC_RELEASE);
    if (pte_is_leaf(old) && pte_is_leaf(value) && pte_address(old) == pte_address(value))
        __atomic_fetch_or(entry, old & (PTE_A | PTE_D), __ATOMIC_RELAXED); /* it is still dirty */
    return old;
}

/* ---- For harts that fault instead of setting A and D ---- */

/* Whether the kernel could use this leaf now. If it could not, trying again would never end. */
static bool is_usable(pte_t *root, uintptr_t va, int level) {
    pte_t leaf = *sv39_walk(root, va, level).entry;
    bool usable = is_a_legal_leaf(leaf, level) && !(leaf & (PTE_RESERVED_BITS | PTE_U));
    for (int above = ROOT_LEVEL; above > level; above--)
        if (*sv39_walk(root, va, above).entry & (PTE_RESERVED_BITS | PTE_A | PTE_D | PTE_U))
            usable = false;
    return usable;
}

bool sv39_record_access(pte_t *root, uintptr_t va, unsigned access) {
    if (this_hart_has_the_tables()) /* sv39.c itself has faulted */
        return false;
    int level;
    intr_state_t interrupts = lock_tables();
    pte_t *leaf = find_leaf(root, va, &level);
    bool may_try_again = leaf && (*leaf & access);
    if (may_try_again) {
        pte_t bits = access == PTE_W ? PTE_A | PTE_D : PTE_A;
        bool had_them = (__atomic_fetch_or(leaf, bits, __ATOMIC_RELAXED) & bits) == bits;
        may_try_again = !had_them || is_usable(root, va, level); /* another hart was quicker */
        tlb_flush_page(va);
    }
    unlock_tables(interrupts);
    return may_try_again;
}
