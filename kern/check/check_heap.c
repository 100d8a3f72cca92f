/* The check of the list heap, as first fit and as best fit. */
#include "checks.h"

#include "heap.h"

enum { FRAMES = 64, HEADER = 8 };

/* Makes holes of 200 and 100 bytes, in that order, and asks for 100. */
static void check_policy(enum heap_policy policy) {
    char *large = heap_alloc(200), *wall = heap_alloc(24), *small = heap_alloc(104);
    char *last = heap_alloc(24);
    assert(wall == large + 200 + HEADER && small == wall + 24 + HEADER); /* split from one chunk */
    heap_free(large);
    heap_free(small);
    char *chosen = heap_alloc(100);
    assert(chosen == (policy == HEAP_FIRST_FIT ? large : small));
    heap_free(chosen);

    heap_free(wall); /* merges both ways */
    assert(heap_alloc(200 + HEADER + 24 + HEADER + 104) == large);
    heap_free(large);
    heap_free(last);
}

static void check_growth(void) {
    void *first = heap_alloc(8), *second = heap_alloc(7 * (size_t)PGSIZE);
    assert(first && second && nr_free_pages() == FRAMES - 4 - 8);
    heap_free(second);
    assert(nr_free_pages() == FRAMES - 4);
    heap_free(first);
    heap_free(NULL);
}

void check_heap(void) {
    for (enum heap_policy policy = HEAP_FIRST_FIT; policy <= HEAP_BEST_FIT; policy++) {
        start_check_arena(FRAMES);
        heap_init(policy);
        check_policy(policy);
        check_growth();
        exercise_byte_allocator(heap_alloc, heap_free);
        assert(nr_free_pages() == FRAMES);
    }
    void *object = heap_alloc(8);
    heap_alloc(8);
    heap_free(object);
    expect_panic(heap_free, object, "double free");
}
