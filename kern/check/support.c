/* What the checks share. */
#include "checks.h"

#include "arena.h"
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

void exercise_byte_allocator(void *(*alloc)(size_t size), void (*release)(void *object)) {
    enum { SLOTS = 128, ROUNDS = 500 };
    struct object objects[SLOTS] = {0};
    uint64_t seed = 1;
    size_t served = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        size_t slot = random_below(&seed, SLOTS), limit = 8UL << random_below(&seed, 12);
        struct object *object = &objects[slot];
        verify_and_release(object, (int)slot, release);
        object->size = 1 + random_below(&seed, limit);
        object->bytes = alloc(object->size);
        assert((uintptr_t)object->bytes % 8 == 0);
        if (object->bytes) {
            memset(object->bytes, (int)slot, object->size);
            served++;
        }
    }
    for (size_t slot = 0; slot < SLOTS; slot++)
        verify_and_release(&objects[slot], (int)slot, release);
    assert(served > ROUNDS / 2);
    assert(!alloc(0) && !alloc(SIZE_MAX) && !alloc(SIZE_MAX / 2) && !alloc((1UL << 44) + 8));
}
