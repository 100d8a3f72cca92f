/* Reads the instruction counter around a call. */
#include "parts.h"

#include "machine.h"
#include "util.h"

static struct { uint32_t alloc_pages, free_pages, alloc_bytes, free_bytes; } empty_call;

static inline uint32_t since(uint64_t start, const uint32_t *overhead) {
    uint64_t count = instructions_retired() - start;
    return (uint32_t)MIN(count - *overhead, UINT32_MAX);
}

NOINLINE struct Page *meter_alloc_pages(struct Page *(*call)(size_t), size_t n, uint32_t *cost) {
    uint64_t start = instructions_retired();
    struct Page *block = call(n);
    *cost = since(start, &empty_call.alloc_pages);
    return block;
}

NOINLINE void meter_free_pages(void (*call)(struct Page *, size_t), struct Page *base, size_t n,
                               uint32_t *cost) {
    uint64_t start = instructions_retired();
    call(base, n);
    *cost = since(start, &empty_call.free_pages);
}

NOINLINE void *meter_alloc_bytes(void *(*call)(size_t), size_t size, uint32_t *cost) {
    uint64_t start = instructions_retired();
    void *object = call(size);
    *cost = since(start, &empty_call.alloc_bytes);
    return object;
}

NOINLINE void meter_free_bytes(void (*call)(void *), void *object, uint32_t *cost) {
    uint64_t start = instructions_retired();
    call(object);
    *cost = since(start, &empty_call.free_bytes);
}

static struct Page *no_pages(size_t n) {
    (void)n;
    return NULL;
}

static void ignore_pages(struct Page *base, size_t n) {
    (void)base, (void)n;
}

static void *no_bytes(size_t size) {
    (void)size;
    return NULL;
}

static void ignore_bytes(void *object) {
    (void)object;
}

/* Hides a function from the optimiser, which would otherwise drop the call. */
#define OPAQUE(function) (*(__typeof__(&(function)) volatile[]){function})

void meter_calibrate(void) {
    empty_call = (__typeof__(empty_call)){0};
    meter_alloc_pages(OPAQUE(no_pages), 1, &empty_call.alloc_pages);
    meter_free_pages(OPAQUE(ignore_pages), NULL, 1, &empty_call.free_pages);
    meter_alloc_bytes(OPAQUE(no_bytes), 1, &empty_call.alloc_bytes);
    meter_free_bytes(OPAQUE(ignore_bytes), NULL, &empty_call.free_bytes);
}
