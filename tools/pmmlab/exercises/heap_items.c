/* Each case asks for bytes. Sizes above 512 are kept to the items that are about them. */
#include "exercises/heap_items.h"

#include "os/base.h"

enum { HEAP_PAGES = DEFAULT_FRAMES };

static void start(struct case_builder *builder, size_t pages) {
    builder->takes_bytes = true;
    add_range(builder, 0, pages);
}

static void take_many(struct case_builder *builder, size_t count, size_t size) {
    while (count-- > 0)
        take(builder, size);
}

void heap_alignment_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    for (size_t size = 1 + index; size <= 300; size += 1 + size / 8)
        take_many(builder, 3, size);
}

void heap_basic_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    take_many(builder, 3, 8 << index % 6);
    release_at_random(builder, SIZE_MAX);
    if (index > 0)
        churn(builder, 40, 10, 256);
}

/* Two neighbours of each size show a class that is too small. */
void heap_sizes_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    for (size_t size = 128 * index + 1; size <= 128 * (index + 1); size++) {
        take_many(builder, 3, size);
        release_at_random(builder, 3);
    }
}

/* More objects than a slab holds show a last slot that runs past its page. */
void heap_contents_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {8, 16, 24, 32, 48, 64, 96, 128, 192, 256, 400, 512};
    size_t size = sizes[index], count = 3 * (size_t)PGSIZE / size + 2;
    start(builder, HEAP_PAGES);
    take_many(builder, count, size);
    release_at_random(builder, count * 3 / 4);
    take_many(builder, count / 2, size);
    release_at_random(builder, count / 2);
}

void heap_reuse_case(struct case_builder *builder, size_t index) {
    static const struct {
        size_t size, count, rounds;
    } shapes[] = {{512, 1, 700}, {512, 40, 90}, {24, 300, 40}, {100, 100, 60}};
    start(builder, HEAP_PAGES);
    for (size_t round = 0; round < shapes[index].rounds; round++) {
        take_many(builder, shapes[index].count, shapes[index].size);
        release_at_random(builder, SIZE_MAX);
    }
}

void heap_packing_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {24, 100, 500};
    start(builder, HEAP_PAGES);
    take_many(builder, 1500, sizes[index]);
}

void heap_exhaustion_case(struct case_builder *builder, size_t index) {
    size_t pages = index ? 70 : 6, count = (pages + 1) * PGSIZE / 500;
    start(builder, pages);
    for (size_t round = 0; round < 2; round++) {
        take_many(builder, count, 500);
        release_at_random(builder, SIZE_MAX);
    }
}

void heap_random_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    churn(builder, 1000 << 2 * index, 100 << index, 512);
}

void heap_large_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {2049, 4088, 4096, 4097, 8192, 10000, 65536, 200000};
    start(builder, HEAP_PAGES);
    for (size_t round = 0; round < 8; round++) {
        take(builder, sizes[index]);
        take(builder, 24);
        take(builder, sizes[index]);
        release_at_random(builder, SIZE_MAX);
    }
}

void heap_absurd_case(struct case_builder *builder, size_t index) {
    static const uint64_t sizes[] = {UINT64_MAX, UINT64_MAX - 7,   UINT64_MAX - PGSIZE,
                                     1ULL << 63, (1ULL << 32) + 8, (1ULL << 44) + 8,
                                     1ULL << 31};
    start(builder, HEAP_PAGES);
    take(builder, sizes[index]);
    take(builder, 8);
}

/* The first objects are filled and freed, so that the later ones get dirty memory. */
void heap_calloc_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    if (index == 2)
        take(builder, UINT64_MAX);
    churn(builder, 200, 8, index ? 512 : 40);
}

void heap_realloc_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    take_many(builder, 1 + 3 * index, 40);
    for (size_t i = 0; i < 150; i++) {
        uint32_t old = builder->live[between(builder, 0, builder->live_count - 1)];
        take(builder, between(builder, 1, 512));
        release(builder, old);
    }
}
