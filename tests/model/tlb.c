/* A TLB that remembers every entry that was ever in a table, until it is flushed. */
#include "model.h"
#include "sv39_inside.h"

enum { MOST_REMEMBERED = 4096 };

pte_t *root;

static struct remembered {
    const pte_t *place;
    pte_t entry;
    uintptr_t va;
    int level;
    size_t actor; /* who changed it */
} tlb[MOST_REMEMBERED];

static size_t count, flushes[2 * MAX_HARTS];
static bool has_been_a_table[MOST_FRAMES];

static size_t index_of_address(const volatile void *address) {
    return PPN((uintptr_t)address - va_pa_offset) - nbase;
}

bool table_is_denied(void) {
    return root && ask_quietly(this_hart_has_the_tables) && draw(8) == 0;
}

void tlb_note_allocation(const struct Page *page) {
    has_been_a_table[page - pages] |= !root || ask_quietly(this_hart_has_the_tables);
}

void tlb_start(void) {
    count = 0;
    memset(has_been_a_table, 0, sizeof(has_been_a_table));
    root = NULL;
    root = memset(page2kva(alloc_page()), 0, PGSIZE);
}

/* The programs use only the first few entries of a table, and the mapping area's. */
static size_t next_index(size_t index, int level) {
    if (level == ROOT_LEVEL)
        return index == 2 ? level_index(MAPPING_AREA_BASE, level) : index + 1;
    return index + 1 < (level == PAGE_LEVEL ? 96U : 8U) ? index + 1 : PTES_PER_TABLE;
}

/* Visits every entry that a hart could reach. */
static void visit(const pte_t *table, int level, uintptr_t va,
                  void (*see)(struct remembered, const void *), const void *argument) {
    for (size_t i = 0; i < PTES_PER_TABLE; i = next_index(i, level)) {
        struct remembered here = {&table[i], table[i], va + i * level_size(level), level, actor()};
        see(here, argument);
        if (!pte_is_table(table[i]))
            continue;
        if (level == PAGE_LEVEL || PPN(pte_address(table[i])) - nbase >= npage - nbase)
            report("a hart can reach a table that is full of rubbish");
        visit(KADDR(pte_address(table[i])), level - 1, here.va, see, argument);
    }
}

/* A fault's handler relies on this answer. Asking must not let another hart run. */
static bool holds_the_tables(void) {
    return ask_quietly(this_hart_has_the_tables);
}

static void remember_if_at(struct remembered here, const void *address) {
    if (here.place != address)
        return;
    EXPECT(holds_the_tables());
    EXPECT(count < MOST_REMEMBERED);
    if (pte_is_leaf(here.entry) && (here.entry & PTE_W) && draw(4) == 0) {
        here.entry = *(pte_t *)here.place |= PTE_A | PTE_D; /* a store needs no lock */
        note_store_through(here.va);
    }
    tlb[count++] = here;
}

void tlb_before_write(const volatile void *address) {
    size_t index = index_of_address(address);
    if (root && index < npage - nbase && has_been_a_table[index])
        visit(root, ROOT_LEVEL, 0, remember_if_at, (const void *)address);
}

size_t tlb_flushes(size_t by) {
    return flushes[by];
}

/* The specification lets this drop leaves only. */
void tlb_flush_page(uintptr_t va) {
    flushes[actor()]++;
    va %= PTES_PER_TABLE * level_size(ROOT_LEVEL);
    for (size_t i = count; i-- > 0;)
        if (va - tlb[i].va < level_size(tlb[i].level) && !pte_is_table(tlb[i].entry) &&
            !pte_is_table(*tlb[i].place))
            tlb[i] = tlb[--count];
}

void tlb_flush_all(void) {
    count = 0;
}

static void expect_elsewhere(struct remembered here, const void *run) {
    const struct frame_range *freed = run;
    size_t first = PPN(pte_address(here.entry)),
           frames = pte_is_leaf(here.entry) ? PPN(level_size(here.level)) : 1;
    if ((here.entry & PTE_V) && first < freed->first + freed->count &&
        freed->first < first + frames)
        report("frame %zu is freed while a hart can still reach it, through %#lx at level %d",
               MAX(first, freed->first) - nbase, here.va, here.level);
}

void tlb_expect_unreachable(const struct Page *base, size_t n) {
    struct frame_range freed = {page2ppn(base), n};
    for (size_t i = 0; i < count; i++)
        expect_elsewhere(tlb[i], &freed);
    if (root)
        visit(root, ROOT_LEVEL, 0, expect_elsewhere, &freed);
}

void tlb_expect_flushed(void) {
    for (size_t i = count; i-- > 0;) {
        if (tlb[i].actor != actor())
            continue;
        if (tlb[i].entry != *tlb[i].place)
            report("the entry for %#lx at level %d changed, and was not flushed", tlb[i].va,
                   tlb[i].level);
        tlb[i] = tlb[--count];
    }
}
