/* The corners of kmalloc: its classes, what krealloc copies, foreign pointers and debug mode. */
#include "inner_checks.h"

#include "kmalloc.h"
#include "stdio.h"
#include "string.h"
#include "util.h"

enum { FRAMES = 64 };

/* Shrinking ends a hart's loan of its slab. The slab's free slots must still be
 * found afterwards. */
static void check_shrinking(void) {
    void *first = kmalloc(64);
    kmem_shrink_all();
    void *second = kmalloc(64);
    assert(first && second && nr_free_pages() == FRAMES - 1);
    kfree(first);
    kfree(second);
}

/* krealloc must copy no byte from beyond the old object, and none to beyond the new one. */
static void check_copying(void) {
    char *small = kmalloc(32), *after_small = kmalloc(32);
    char *large = memset(kmalloc(256), 'l', 256);
    kfree(memset(kmalloc(128), 0, 128));
    memset(small, 's', 32);
    memset(after_small, 'a', 32);
    char *grown = krealloc(small, 128);
    for (size_t i = 0; i < 128; i++)
        assert(i < 32 ? grown[i] == 's' : grown[i] != 'a');
    char *shrunk = krealloc(large, 32);
    assert(shrunk == small && shrunk[31] == 'l' && after_small[0] == 'a');
    assert(krealloc(shrunk, 32) == shrunk && krealloc(shrunk, 17) == shrunk);
    shrunk = krealloc(shrunk, 16); /* half the size is worth a move */
    assert(shrunk != small);
    kfree(shrunk);
    kfree(grown);
    kfree(after_small);
}

/* Each size gets the smallest class that holds it, or else just enough whole pages. */
static void check_classes(void) {
    static const size_t classes[] = {8, 16, 32, 64, 96, 128, 192, 256, 512, 1024, 2048};
    kmem_shrink_all();
    for (size_t i = 0; i < LENGTH(classes); i++) {
        char *first = kmalloc(classes[i]), *second = kmalloc(i ? classes[i - 1] + 1 : 1);
        assert(second == first + classes[i]);
        kfree(first);
        kfree(second);
        kmem_shrink_all();
    }
    for (size_t count = 1; count <= 2; count++) {
        void *object = kmalloc(count * PGSIZE);
        assert(nr_free_pages() == FRAMES - count && krealloc(object, count * PGSIZE) == object);
        kfree(object);
        assert(nr_free_pages() == (count == 1 ? FRAMES - 1 : FRAMES)); /* a slab is kept ready */
        kmem_shrink_all();
        expect_panic(kfree, object, "foreign");
    }
}

static void check_foreign_pointers(void) {
    char *small = kmalloc(64), *large = kmalloc(2 * (size_t)PGSIZE), on_stack;
    struct Page *page = alloc_page();
    expect_panic(kfree, small + 8, "foreign");
    expect_panic(kfree, large + 8, "foreign");
    expect_panic(kfree, large + PGSIZE, "foreign");
    expect_panic(kfree, page2kva(page), "foreign");
    expect_panic(kfree, &on_stack, "foreign");
    expect_panic(kfree, page2kva(pages + FRAMES), "foreign");
    free_page(page);
    kfree(small);
    kfree(large);
}

static void allocate_again(void *unused) {
    (void)unused;
    kmalloc(20);
}

static void shrink(void *cache) {
    kmem_cache_shrink(cache);
}

/* A write after free is also found if the slot is never used again. */
static void check_poison_of_an_empty_slab(bool in_the_first_slot) {
    struct kmem_cache *cache = kmem_cache_create("poisoned", 20, 0, SLAB_DEBUG);
    char *first = kmem_cache_alloc(cache), *second = kmem_cache_alloc(cache);
    kmem_cache_free(cache, first);
    kmem_cache_free(cache, second);
    char *victim = in_the_first_slot ? first : second, words[64];
    victim[0] = 1;
    snprintf(words, sizeof(words), "write after free at byte 0 of object %p", (void *)victim);
    expect_panic(shrink, cache, words);
}

static void check_debug_mode(void) {
    kmalloc_init(SLAB_DEBUG);
    kfree(memset(kmalloc(PGSIZE), 1, PGSIZE));
    char *object = kmalloc(20);
    kfree(object);
    /* NOLINTBEGIN(clang-analyzer-unix.Malloc): the misuse is the test */
    expect_panic(kfree, object, "double free");
    object[0] = 1;
    /* NOLINTEND(clang-analyzer-unix.Malloc) */
    expect_panic(allocate_again, NULL, "write after free");
    object = krealloc(kmalloc(32), 20); /* here it must move, or its red zone would be wrong */
    object[20] = 1;
    expect_panic(kfree, object, "overrun");
    object = kmalloc(PGSIZE); /* the largest class has red zones too */
    object[PGSIZE] = 1;
    expect_panic(kfree, object, "overrun");
    object = kmalloc(20);
    object[-1] = 1;
    expect_panic(kfree, object, "underrun at byte -1 ");
    object = kmalloc(32);
    object[39] = 1;
    expect_panic(kfree, object, "overrun at byte 39 ");
    object[40] = 33; /* its size */
    expect_panic(kfree, object, "past the red zone");
}

void check_kmalloc(void) {
    start_check_arena(FRAMES);
    kmalloc_init(0);
    check_shrinking();
    check_copying();
    check_classes();
    check_foreign_pointers();
    check_debug_mode();
    check_poison_of_an_empty_slab(true);
    check_poison_of_an_empty_slab(false);
}
