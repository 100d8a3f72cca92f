/* Every operation against every kind of owner and state. It works, or nothing changes. */
#include "unit.h"

#include "heap.h"
#include "kernel_map.h"
#include "kmalloc.h"
#include "movable.h"
#include "page_cache.h"
#include "slub_plain.h"

enum { FRAMES = 64, HERE = 0x40000000, THERE = 0x40100000, LARGE = 3 * PGSIZE };

static struct movable block;

static struct Page *page_of(const void *address) {
    return pa2page(PADDR(address));
}

/* ---- The things. Each function makes one, and returns its address. ---- */

static void *own(void) {
    return page2kva(alloc_page());
}

static void *inserted(void *address) {
    assert_int_equal(page_insert(kernel_root, page_of(address), HERE, PTE_R), 0);
    return address;
}

static void *released(void (*release)(void *), void *address) {
    release(address);
    return address;
}

static void give_page_back(void *address) {
    free_page(page_of(address));
}

static void *referenced_by_hand(void *address) {
    set_page_ref(page_of(address), 1);
    return address;
}

static void *mapped_uncounted(void *address) {
    assert_int_equal(sv39_map(kernel_root, HERE, PADDR(address), PTE_R, PAGE_LEVEL), 0);
    return address;
}

static void *mapped_by_hand(void *address) {
    *get_pte(kernel_root, HERE, true) = sv39_entry(PADDR(address), PTE_R);
    page_ref_inc(page_of(address));
    return address;
}

/* As ucore's swap_out() leaves it just before the free. */
static void *swapped_out(void *address) {
    *get_pte(kernel_root, HERE, false) = 0x100;
    return address;
}

/* As ucore's page_remove_pte() does. */
static void *dereferenced(void *address) {
    page_ref_dec(page_of(address));
    return address;
}

static void *root_in_use(void) {
    pte_t *root = memset(own(), 0, PGSIZE);
    assert_non_null(get_pte(root, HERE, true));
    return root;
}

static void *root_out_of_use(void) {
    pte_t *root = root_in_use();
    page_remove(root, HERE);
    return root;
}

static void *movable_frame(void) {
    assert_int_equal(movable_alloc(&block, 2), 0);
    return page2kva(block.frames.from + 1);
}

/* Its first word is what a free object's would be. */
static void *disguised(void *(*alloc)(size_t), void (*release)(void *)) {
    uint64_t *object = released(release, alloc(64)), word = *object;
    assert_ptr_equal(alloc(64), object);
    *object = word;
    return object;
}

/* Its second word has something like a header before it. */
static void *inside(uint64_t *object) {
    memset(object, 0, 200);
    object[0] = 65;
    return object + 1;
}

/* An object of the list heap starts after its header, so it covers its second frame whole. */
static void *second_frame_inserted(char *object) {
    inserted(object + PGSIZE);
    return object;
}

/* ---- The operations ---- */

static void require_success(int error) {
    if (error)
        panic("error %d", error);
}

static void insert_for_a_while(void *address) {
    require_success(page_insert(kernel_root, page_of(address), THERE, PTE_R));
    page_remove(kernel_root, THERE);
}

static void map_for_a_while(void *address) {
    require_success(sv39_map(kernel_root, THERE, ROUNDDOWN(PADDR(address), PGSIZE), PTE_R, 0));
    page_remove(kernel_root, THERE);
}

static void (*const operations[])(void *) = {give_page_back, insert_for_a_while, map_for_a_while,
                                             kfree,          heap_free,          slub_plain_free};

/* ---- The table ---- */

static struct snapshot {
    char bytes[FRAMES * PGSIZE];
    char descriptors[FRAMES * sizeof(struct Page)];
    const char *owners[FRAMES];
    size_t free_pages;
} before, after;

static void take_snapshot(struct snapshot *snapshot) {
    memcpy(snapshot->bytes, page2kva(pages), sizeof(snapshot->bytes));
    memcpy(snapshot->descriptors, pages, sizeof(snapshot->descriptors));
    for (size_t index = 0; index < FRAMES; index++)
        snapshot->owners[index] = whose_frame(index);
    snapshot->free_pages = nr_free_pages();
}

/* Every heap has a bystander, and the last frame is reserved. */
static void start(const struct pmm_manager *manager, unsigned mode) {
    struct frame_range ram = arena_all_ram();
    arena_start(manager, ram);
    arena_add((struct frame_range){ram.first, FRAMES - 1});
    if (mode & 1)
        ledger_trust_the_manager();
    if (mode & 2)
        page_caches_start();
    kernel_root = memset(own(), 0, PGSIZE);
    kmalloc_init(0);
    heap_init(HEAP_FIRST_FIT);
    assert_true(kmalloc(64) && heap_alloc(64) && slub_plain_alloc(64));
}

/* `outcome` is 'y' if it works, 'F' if it also frees the frame, and '-' if it is refused. */
static void try_cell(void *address, size_t column, char outcome, const char *words,
                     const char *row) {
    size_t index = index_of_page(page_of(address));
    take_snapshot(&before);
    const char *refusal = catch_panic(operations[column], address);
    take_snapshot(&after);
    bool is_right;
    if (outcome == '-') {
        bool is_a_mapping = column == 1 || column == 2;
        is_right = refusal && memcmp(&before, &after, sizeof(before)) == 0 &&
                   (is_a_mapping ? strstr(refusal, "error -3") : strstr(refusal, words));
    } else if (outcome == 'F') {
        is_right = !refusal && strstr(after.owners[index], "already free");
    } else {
        is_right = !refusal && (column > 2 || after.owners[index] == before.owners[index]);
    }
    if (!is_right)
        fail_msg("%s: %s, operation %zu: %s", pmm_manager->name, row, column,
                 refusal ? refusal : "it was accepted");
}

/* A refusal of free_page() has the first words, and one by a heap the second. */
#define ROW(outcomes, thing, page_words, heap_words)                                               \
    for_each_manager (entry)                                                                       \
        for (size_t cell = 0; cell < 4 * LENGTH(operations); cell++) {                             \
            start(entry->manager, cell % 4);                                                       \
            try_cell(thing, cell / 4, (outcomes)[cell / 4],                                        \
                     (const char *[]){page_words, heap_words}[cell >= 4], #thing);                 \
        }

TEST(each_operation_works_or_is_refused_with_nothing_changed) {
    host_install_ram(FRAMES, true);
    /* The columns: free_page, page_insert, sv39_map, kfree, heap_free and slub_plain_free. */
    ROW("------", released(give_page_back, own()), "double free", "already free")
    ROW("-yy---", page2kva(pages + FRAMES - 1), "reserved", "reserved")
    ROW("FFy---", own(), "", "a caller of alloc_pages")
    ROW("Fyy---", referenced_by_hand(own()), "", "foreign")
    ROW("-yy---", inserted(own()), "is mapped", "foreign")
    ROW("-yy---", mapped_uncounted(own()), "is mapped", "foreign")
    ROW("-yy---", mapped_by_hand(own()), "is mapped", "foreign")
    ROW("Fyy---", swapped_out(inserted(own())), "", "foreign")
    ROW("FFy---", dereferenced(inserted(own())), "", "foreign")
    ROW("-yy---", root_in_use(), "root of a page table", "foreign")
    ROW("FFy---", root_out_of_use(), "", "foreign")
    ROW("-yy---", get_pte(kernel_root, HERE + 0x200000, true), "page table", "page table")
    ROW("------", movable_frame(), "movable block", "movable block")

    ROW("-yyy--", kmalloc(64), "kmalloc", "kmalloc")
    ROW("-yyy--", kmalloc(PGSIZE), "kmalloc", "kmalloc")
    ROW("-yyF--", kmalloc(LARGE), "kmalloc", "kmalloc")
    ROW("-yyy--", disguised(kmalloc, kfree), "kmalloc", "kmalloc")
    ROW("-yyy--", inserted(kmalloc(64)), "kmalloc", "kmalloc")
    ROW("-yy---", released(kfree, kmalloc(64)), "kmalloc", "kmalloc")
    ROW("------", released(kfree, kmalloc(LARGE)), "double free", "double free")
    ROW("-yy---", (char *)kmalloc(64) + 64, "kmalloc", "foreign")
    ROW("-yy---", inside(kmalloc(200)), "kmalloc", "foreign")
    ROW("-yy---", inserted(kmalloc(PGSIZE)), "kmalloc", "kmalloc")
    ROW("-yy---", second_frame_inserted(kmalloc(LARGE)), "kmalloc", "kmalloc")

    ROW("-yy-y-", heap_alloc(64), "list heap", "list heap")
    ROW("-yy-y-", disguised(heap_alloc, heap_free), "list heap", "list heap")
    ROW("-yy-y-", inserted(heap_alloc(64)), "list heap", "list heap")
    ROW("-yy---", released(heap_free, heap_alloc(64)), "list heap", "list heap")
    ROW("-yy---", inside(heap_alloc(200)), "list heap", "foreign")
    ROW("-yy---", second_frame_inserted(heap_alloc(LARGE)), "list heap", "list heap")

    ROW("-yy--y", slub_plain_alloc(64), "slub_plain", "slub_plain")
    ROW("-yy--F", slub_plain_alloc(LARGE), "slub_plain", "slub_plain")
    ROW("-yy--y", disguised(slub_plain_alloc, slub_plain_free), "slub_plain", "slub_plain")
    ROW("-yy---", released(slub_plain_free, slub_plain_alloc(64)), "slub_plain", "slub_plain")
    ROW("-yy---", inside(slub_plain_alloc(200)), "slub_plain", "foreign")
    ROW("-yy---", second_frame_inserted(slub_plain_alloc(LARGE)), "slub_plain", "slub_plain")
}

/* ---- What the table cannot show ---- */

static void start_plainly(void) {
    host_install_ram(FRAMES, true);
    start(&default_pmm_manager, 1);
}

/* The slot is on this hart's list, on another's, or back in its slab. */
TEST(a_second_kfree_is_refused_wherever_the_slot_has_gone) {
    start_plainly();
    void *objects[60];
    for (size_t i = 0; i < LENGTH(objects); i++)
        objects[i] = kmalloc(64);
    for (size_t i = 0; i < LENGTH(objects); i++) {
        host_hart_index = i < 10 ? 3 : 0;
        kfree(objects[i]);
    }
    for (size_t i = 0; i < LENGTH(objects); i++)
        assert_panics(kfree, objects[i], "double free");
}

TEST(a_heap_keeps_an_empty_page_while_it_is_mapped) {
    void *(*const allocs[])(size_t) = {kmalloc, heap_alloc, slub_plain_alloc};
    for (size_t heap = 0; heap < LENGTH(allocs); heap++) {
        start_plainly();
        assert_non_null(heap_alloc(16000)); /* the next object needs a chunk of its own */
        void *object = released(operations[3 + heap], inserted(allocs[heap](1000)));
        kmem_shrink_all();
        assert_true(frame_is_allocated(index_of_page(page_of(object))));
        page_remove(kernel_root, HERE);
        operations[3 + heap](allocs[heap](1000));
        kmem_shrink_all();
        assert_true(frame_is_free(index_of_page(page_of(object))));
    }
}

static void free_the_block(void *which) {
    movable_free(which);
}

static void remove_page(void *va) {
    page_remove(kernel_root, (uintptr_t)va);
}

TEST(movable_blocks_and_other_mappings_leave_each_other_alone) {
    start_plainly();
    struct movable second;
    struct Page *page = alloc_page();
    uintptr_t pa;
    assert_int_equal(page_insert(kernel_root, page, MAPPING_AREA_BASE + PGSIZE, PTE_R), 0);
    movable_frame();
    assert_true(translate(kernel_root, MAPPING_AREA_BASE + PGSIZE, &pa) && pa == page2pa(page));
    assert_int_equal(page_insert(kernel_root, page, (uintptr_t)block.address, PTE_R), -E_INVAL);
    assert_panics(remove_page, block.address, "movable block");
    assert_int_equal(movable_alloc(&block, 1), -E_INVAL);

    movable_free(&block);
    assert_int_equal(movable_alloc(&second, 2), 0);
    movable_compact();
    take_snapshot(&before);
    assert_panics(free_the_block, &block, "double free");
    assert_panics(give_page_back, page2kva(second.frames.from), "movable block");
    take_snapshot(&after);
    assert_memory_equal(&before, &after, sizeof(before));
}

static void start_kmalloc(void *unused) {
    (void)unused;
    kmalloc_init(0);
}

TEST(starting_a_part_again_loses_nothing) {
    start_plainly();
    void *object = heap_alloc(64);
    movable_frame();
    heap_init(HEAP_BEST_FIT);
    movable_init(kernel_root);
    heap_free(object);
    movable_free(&block);
    assert_panics(start_kmalloc, NULL, "still allocated");
}

/* The gigapage's entry is in the root, where no search looks. */
TEST(a_large_page_of_allocated_frames_holds_them) {
    for (int level = MEGAPAGE_LEVEL; level <= GIGAPAGE_LEVEL; level++) {
        static pte_t root[PTES_PER_TABLE] __attribute__((aligned(PGSIZE)));
        size_t n = PPN(level_size(level));
        start_with(&default_pmm_manager, n + 1, level == MEGAPAGE_LEVEL);
        assert_int_equal(sv39_map(root, 0, page2pa(pages), PTE_R, level), -E_INVAL);
        assert_int_equal(sv39_map(root, 0, page2pa(alloc_pages(n)), PTE_R, level), 0);
        assert_panics(give_page_back, page2kva(pages + 7), "is mapped");
        page_remove(root, 0);
        free_pages(pages, n);
    }
}

RUN_TESTS(CASE(each_operation_works_or_is_refused_with_nothing_changed),
          CASE(a_second_kfree_is_refused_wherever_the_slot_has_gone),
          CASE(a_heap_keeps_an_empty_page_while_it_is_mapped),
          CASE(movable_blocks_and_other_mappings_leave_each_other_alone),
          CASE(starting_a_part_again_loses_nothing),
          CASE(a_large_page_of_allocated_frames_holds_them))
