/* Walks and changes page tables. sv39.h describes them. */
#include "sv39.h"

#include "machine.h"
#include "references.h"
#include "string.h"

void *(*sv39_table_source)(void) = sv39_table_from_manager;

void *sv39_table_from_manager(void) {
    struct Page *page = alloc_page();
    return page ? page2kva(page) : NULL;
}

static pte_t make_pte(uintptr_t pa, unsigned flags) {
    return PPN(pa) << PTE_PPN_SHIFT | flags | PTE_V;
}

static bool is_empty(const pte_t *table) {
    for (size_t i = 0; i < PTES_PER_TABLE; i++)
        if (table[i])
            return false;
    return true;
}

/* Frees the empty tables on the way to va, from the bottom up. */
static void prune(pte_t *table, uintptr_t va, int level) {
    pte_t *entry = &table[level_index(va, level)];
    if (!pte_is_table(*entry))
        return;
    uintptr_t child = pte_address(*entry);
    if (level > MEGAPAGE_LEVEL)
        prune(KADDR(child), va, level - 1);
    if (!is_empty(KADDR(child)))
        return;
    *entry = 0;
    tlb_flush_all(); /* before the page can be used for anything else */
    free_page(pa2page(child));
}

static int walk(pte_t *root, uintptr_t va, int target_level, bool create, pte_t **found) {
    if (!va_is_canonical(va))
        return -E_INVAL;
    pte_t *table = root;
    for (int level = ROOT_LEVEL; level > target_level; level--) {
        pte_t *entry = &table[level_index(va, level)];
        if (*entry ? !pte_is_table(*entry) : !create)
            return -E_INVAL;
        if (!*entry) {
            void *child = sv39_table_source();
            if (!child) {
                prune(root, va, ROOT_LEVEL);
                return -E_NO_MEM;
            }
            *entry = make_pte((uintptr_t)memset(child, 0, PGSIZE) - va_pa_offset, 0);
            tlb_flush_all(); /* a hart may cache even an invalid entry */
        }
        table = KADDR(pte_address(*entry));
    }
    *found = &table[level_index(va, target_level)];
    return 0;
}

pte_t *get_pte(pte_t *root, uintptr_t va, bool create) {
    pte_t *entry;
    return walk(root, va, PAGE_LEVEL, create, &entry) == 0 ? entry : NULL;
}

pte_t *find_leaf(pte_t *root, uintptr_t va, int *level) {
    pte_t *entry;
    for (*level = PAGE_LEVEL; *level <= ROOT_LEVEL; ++*level)
        if (walk(root, va, *level, false, &entry) == 0)
            return pte_is_leaf(*entry) ? entry : NULL;
    return NULL;
}

bool translate(pte_t *root, uintptr_t va, uintptr_t *pa) {
    int level;
    const pte_t *leaf = find_leaf(root, va, &level);
    if (leaf)
        *pa = pte_address(*leaf) + va % level_size(level);
    return leaf != NULL;
}

static bool holds_references(pte_t pte) {
    return pte_is_leaf(pte) && (pte & PTE_COUNTED);
}

/* The new page gains its reference before the old one loses its own: they may be the same page. */
static void replace_leaf(pte_t *entry, pte_t leaf, uintptr_t va, int level) {
    size_t frames = level_size(level) / PGSIZE;
    if (holds_references(leaf))
        references_take(pa2page(pte_address(leaf)), frames);
    pte_t old =
        __atomic_exchange_n(entry, leaf, __ATOMIC_RELAXED); /* a hart may be setting PTE_D */
    if (pte_is_leaf(old) && pte_is_leaf(leaf) && pte_address(old) == pte_address(leaf))
        __atomic_fetch_or(entry, old & (PTE_A | PTE_D), __ATOMIC_RELAXED); /* it is still dirty */
    tlb_flush_page(va);
    if (holds_references(old))
        references_drop(pa2page(pte_address(old)), frames);
}

static int map_leaf(pte_t *root, uintptr_t va, uintptr_t pa, unsigned flags, int level) {
    pte_t leaf = make_pte(pa, flags), *entry;
    bool write_only = (flags & (PTE_R | PTE_W)) == PTE_W; /* reserved by the specification */
    if (level < PAGE_LEVEL || level > ROOT_LEVEL || (va | pa) % level_size(level) ||
        !pte_is_leaf(leaf) || write_only)
        return -E_INVAL;
    if (holds_references(leaf) && PPN(pa + level_size(level)) > npage)
        return -E_INVAL; /* some of its frames have no descriptor */
    int error = walk(root, va, level, true, &entry);
    if (error)
        return error;
    if (pte_is_table(*entry))
        return -E_INVAL; /* smaller pages are mapped here */
    replace_leaf(entry, leaf, va, level);
    return 0;
}

int sv39_map(pte_t *root, uintptr_t va, uintptr_t pa, unsigned permissions, int level) {
    return map_leaf(root, va, pa, permissions | PTE_A | PTE_D, level);
}

int page_insert_large(pte_t *root, struct Page *block, uintptr_t va, unsigned permissions,
                      int level) {
    return map_leaf(root, va, page2pa(block), permissions | PTE_COUNTED, level);
}

int page_insert(pte_t *root, struct Page *page, uintptr_t va, unsigned permissions) {
    return page_insert_large(root, page, va, permissions, PAGE_LEVEL);
}

void page_remove(pte_t *root, uintptr_t va) {
    int level;
    pte_t *leaf = find_leaf(root, va, &level);
    if (leaf)
        replace_leaf(leaf, 0, va, level);
    if (va_is_canonical(va))
        prune(root, va, ROOT_LEVEL);
}

bool sv39_record_access(pte_t *root, uintptr_t va, unsigned access) {
    int level;
    pte_t *leaf = find_leaf(root, va, &level), bits = access == PTE_W ? PTE_A | PTE_D : PTE_A;
    if (!leaf || !(*leaf & access) || (*leaf & bits) == bits)
        return false;
    __atomic_fetch_or(leaf, bits, __ATOMIC_RELAXED);
    tlb_flush_page(va);
    return true;
}
