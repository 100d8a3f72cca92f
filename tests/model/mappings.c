/* Pages that are mapped, mapped again and unmapped, and that go when their last mapping does. */
#include "model.h"

enum { GROUPS = 6, ADDRESSES = 3, MOST_PAGES = 4, MEGAPAGES = 2, SHARERS = 4, SWAP_SLOT = 0x5400 };

/* A block, and the addresses at which its pages may be mapped. Groups share tables. */
static struct group {
    struct Page *base; /* NULL once all of it is free */
    size_t count, holder;
    int references[MOST_PAGES];
    bool was_mapped[MOST_PAGES];
    struct mapping {
        struct Page *page;
        pte_t bits;        /* R, W, A and D */
        pte_t *swap_entry; /* another entry of its table, which holds a swap slot */
    } at[ADDRESSES];
} groups[GROUPS];

static uintptr_t address(const struct group *group, size_t slot) {
    return slot / 2 * level_size(GIGAPAGE_LEVEL) + slot % 2 * level_size(MEGAPAGE_LEVEL) +
           (size_t)(group - groups) * PGSIZE;
}

static uintptr_t swapped_address(const struct group *group, size_t slot) {
    return address(group, slot) + (size_t)(GROUPS + MEGAPAGES) * PGSIZE;
}

void note_store_through(uintptr_t va) {
    for (struct group *group = groups; group < groups + GROUPS; group++)
        for (size_t slot = 0; slot < ADDRESSES; slot++)
            if (address(group, slot) == va)
                group->at[slot].bits |= PTE_A | PTE_D;
}

static bool is_done_with(const struct group *group, size_t i) {
    return group->was_mapped[i] && group->references[i] == 0;
}

/* A page that rounding added need never have been mapped. */
static bool is_all_done_with(const struct group *group) {
    for (size_t i = 0; i < pmm_block_size(group->count); i++)
        if (i < group->count ? !is_done_with(group, i) : group->references[i] > 0)
            return false;
    return true;
}

static bool is_held(const struct group *group, size_t i) {
    return pmm_manager->block_size ? !is_all_done_with(group) : !is_done_with(group, i);
}

static void verify(struct group *group) {
    for (size_t i = 0; i < group->count; i++) {
        EXPECT((holder_of(group->base + i) == group->holder) == is_held(group, i));
        EXPECT(!group->references[i] || page_ref(group->base + i) == group->references[i]);
    }
    for (size_t slot = 0; slot < ADDRESSES; slot++) {
        const struct mapping *mapping = &group->at[slot];
        uintptr_t pa;
        EXPECT(!mapping->swap_entry || *mapping->swap_entry == SWAP_SLOT);
        EXPECT(translate(root, address(group, slot) + 8, &pa) == (mapping->page != NULL));
        if (mapping->page) {
            pte_t entry = *get_pte(root, address(group, slot), false);
            EXPECT(pa == page2pa(mapping->page) + 8);
            EXPECT(draw(64) || is_refused(mapping->page, 1));
            EXPECT(draw(64) ||
                   is_refused(pa2page(PADDR(get_pte(root, address(group, slot), false))), 1));
            EXPECT((entry & (PTE_R | PTE_W | PTE_A | PTE_D)) == mapping->bits);
        }
    }
}

static void unmap(struct group *group, size_t slot) {
    page_remove(root, address(group, slot));
    if (group->at[slot].page)
        group->references[group->at[slot].page - group->base]--;
    group->at[slot].page = NULL;
}

static void map(struct group *group, size_t slot, size_t i) {
    unsigned permissions = draw(2) ? PTE_R : PTE_R | PTE_W;
    int error = page_insert(root, group->base + i, address(group, slot), permissions);
    struct mapping *mapping = &group->at[slot], old = *mapping;
    EXPECT(error == 0 || (error == -E_NO_MEM && !old.page));
    if (error)
        return;
    *mapping = (struct mapping){group->base + i, permissions, old.swap_entry};
    if (old.page == mapping->page)
        mapping->bits |= old.bits & (PTE_A | PTE_D);
    if (old.page)
        group->references[old.page - group->base]--;
    group->references[i]++;
    group->was_mapped[i] = true;
}

static void touch(struct group *group, size_t slot) {
    struct mapping *mapping = &group->at[slot];
    unsigned access = draw(2) ? PTE_R : PTE_W;
    bool is_allowed = mapping->page && (mapping->bits & access);
    size_t flushes = tlb_flushes(actor());
    EXPECT(sv39_record_access(root, address(group, slot), access) == is_allowed);
    EXPECT(!is_allowed ||
           tlb_flushes(actor()) > flushes); /* the fault may come from a stale entry */
    if (is_allowed)
        mapping->bits |= access == PTE_W ? PTE_A | PTE_D : PTE_A;
}

static void forget_swap_slot(struct group *group, size_t slot) {
    if (!group->at[slot].swap_entry)
        return;
    *group->at[slot].swap_entry = 0;
    group->at[slot].swap_entry = NULL;
    page_remove(root, swapped_address(group, slot));
}

/* The mapping keeps the table alive until the slot is written. Then the slot must. */
static void add_swap_slot(struct group *group, size_t slot) {
    group->at[slot].swap_entry = get_pte(root, swapped_address(group, slot), false);
    *group->at[slot].swap_entry = SWAP_SLOT;
}

/* Its mappings may be changing meanwhile, so only the kind of answer can be checked. */
static void look_at_another_group(void) {
    uintptr_t pa;
    if (translate(root, address(&groups[draw(GROUPS)], draw(ADDRESSES)), &pa))
        EXPECT(PPN(pa) >= nbase && PPN(pa) < npage);
}

static void leave(struct group *group) {
    for (size_t slot = 0; slot < ADDRESSES; slot++)
        forget_swap_slot(group, slot);
    group->base = NULL;
}

static void step(size_t thing) {
    struct group *group = &groups[thing];
    if (!group->base) {
        size_t n = 1 + draw(MOST_PAGES);
        *group = (struct group){.base = alloc_pages(n), .count = n};
        group->holder = group->base ? holder_of(group->base) : 0;
        return;
    }
    size_t slot = draw(ADDRESSES), i = draw(pmm_block_size(group->count)), choice = draw(8);
    look_at_another_group();
    if (choice == 0)
        touch(group, slot);
    else if (choice == 7 && group->at[slot].page)
        add_swap_slot(group, slot);
    else if (choice < 5 && is_held(group, i))
        map(group, slot, i);
    else if (choice < 5 && interleaving == TURNS && !holder_of(group->base + i))
        EXPECT(page_insert(root, group->base + i, address(group, slot), PTE_R) == -E_INVAL);
    else
        unmap(group, slot);
    verify(group);
    if (is_all_done_with(group))
        leave(group);
}

static void release(size_t thing) {
    struct group *group = &groups[thing];
    if (!group->base)
        return;
    for (size_t slot = 0; slot < ADDRESSES; slot++)
        unmap(group, slot);
    if (pmm_manager->block_size && is_held(group, 0))
        free_pages(group->base, group->count);
    for (size_t i = 0; !pmm_manager->block_size && i < group->count; i++)
        if (is_held(group, i))
            free_page(group->base + i);
    leave(group);
}

const struct kind mappings = {GROUPS, 5, step, release, NULL};

/* A megapage, with one of its frames mapped a second time. */
static void map_a_megapage(size_t thing) {
    uintptr_t va = (4 + thing) * level_size(MEGAPAGE_LEVEL), alias = (GROUPS + thing) * PGSIZE, pa;
    struct Page *block = alloc_pages(PTES_PER_TABLE);
    if (!block)
        return;
    size_t holder = holder_of(block), i = draw(PTES_PER_TABLE);
    if (page_insert_large(root, block, va, PTE_R, MEGAPAGE_LEVEL) != 0) {
        free_pages(block, PTES_PER_TABLE);
        return;
    }
    EXPECT(translate(root, va + i * PGSIZE, &pa) && pa == page2pa(block + i));
    bool has_alias = page_insert(root, block + i, alias, PTE_R) == 0;
    page_remove(root, va + i * PGSIZE);
    EXPECT((holder_of(block + i) == holder) == has_alias);
    page_remove(root, alias);
    for (i = 0; i < PTES_PER_TABLE; i++)
        EXPECT(holder_of(block + i) != holder);
}

const struct kind megapages = {MEGAPAGES, 1, map_a_megapage, NULL, NULL};

/* One page, which several harts map and unmap at once. One more mapping keeps it alive. */
static struct Page *shared;

static uintptr_t shared_address(size_t sharer) {
    return (2 * GROUPS + MEGAPAGES + sharer) * (size_t)PGSIZE;
}

static void start_sharing(void) {
    shared = alloc_page();
    if (page_insert(root, shared, shared_address(SHARERS), PTE_R) != 0) {
        free_page(shared);
        shared = NULL;
    }
}

static void share(size_t sharer) {
    if (!shared)
        return;
    EXPECT(page_insert(root, shared, shared_address(sharer), PTE_R) == 0);
    page_remove(root, shared_address(sharer));
}

static void stop_sharing(size_t sharer) {
    if (!shared || sharer > 0)
        return;
    EXPECT(page_ref(shared) == 1);
    page_remove(root, shared_address(SHARERS));
}

const struct kind sharers = {SHARERS, 1, share, stop_sharing, start_sharing};
