/* What the checks share. */
#include "checks.h"

#include "arena.h"
#include "machine.h"
#include "random.h"
#include "string.h"
#include "util.h"

void start_check_arena(size_t frames) {
    struct frame_range range = {check_area.first, MIN(frames, check_area.count)};
    arena_start(pmm_manager, range);
    arena_add(range);
}

void expect_panic(void (*action)(void *), void *argument, const char *words) {
    const char *message = catch_panic(action, argument);
    if (!message)
        panic("expected a panic about '%s', but none came", words);
    for (const char *at = message; *at; at++)
        if (strncmp(at, words, strlen(words)) == 0)
            return;
    panic("expected a panic about '%s', not: %s", words, message);
}

struct object {
    unsigned char *bytes;
    size_t size;
};

static void verify_and_release(struct object *object, int filler, void (*release)(void *)) {
    for (size_t i = 0; object->bytes && i < object->size; i += i + 16 < object->size ? 16 : 1)
        if (object->bytes[i] != filler)
            panic("byte %zu of an object of %zu was overwritten", i, object->size);
    release(object->bytes);
}

static void allocate_and_fill(struct object *object, int filler, void *(*alloc)(size_t size)) {
    object->bytes = alloc(object->size);
    if (!object->bytes)
        return;
    size_t last_frame = PPN((uintptr_t)object->bytes + object->size - 1 - va_pa_offset);
    assert((uintptr_t)object->bytes % 8 == 0 && frame_is_allocated(last_frame - nbase));
    memset(object->bytes, filler, object->size);
}

/* An allocator's own records must fit beside an object that nearly fills its pages. */
static void try_sizes_near(size_t bytes, void *(*alloc)(size_t size),
                           void (*release)(void *object)) {
    for (size_t size = bytes - 31; size <= bytes + 1; size += 8) {
        struct object object = {.size = size};
        allocate_and_fill(&object, 1, alloc);
        verify_and_release(&object, 1, release);
    }
}

void exercise_byte_allocator(void *(*alloc)(size_t size), void (*release)(void *object)) {
    enum { SLOTS = 128, ROUNDS = 500 };
    struct object objects[SLOTS] = {0};
    uint64_t seed = 1;
    size_t served = 0;
    uintptr_t interrupts = interrupt_state();
    try_sizes_near(PGSIZE, alloc, release);
    try_sizes_near(4UL * PGSIZE, alloc, release);
    for (size_t round = 0; round < ROUNDS; round++) {
        size_t slot = random_below(&seed, SLOTS), limit = 8UL << random_below(&seed, 12);
        struct object *object = &objects[slot];
        verify_and_release(object, (int)slot, release);
        object->size = 1 + random_below(&seed, limit);
        allocate_and_fill(object, (int)slot, alloc);
        served += object->bytes != NULL;
        assert(interrupt_state() == interrupts);
    }
    for (size_t slot = 0; slot < SLOTS; slot++)
        verify_and_release(&objects[slot], (int)slot, release);
    assert(served > ROUNDS / 2);
    assert(!alloc(0) && !alloc(SIZE_MAX) && !alloc(SIZE_MAX / 2) && !alloc((1UL << 44) + 8));
}
