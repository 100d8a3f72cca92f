/* Uses the library as another program would: misuses first, and then threads. */
#include <assert.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pmmlab.h"

enum { PAGE = 4096, BYTES = 40 << 20, THREADS = 4, SLOTS = 64, ROUNDS = 20000 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static char complaint[200];

static void lock(void) {
    pthread_mutex_lock(&mutex);
}

static void unlock(void) {
    pthread_mutex_unlock(&mutex);
}

static void note(const char *why) {
    lock(); /* it would wait for ever if the library still held it */
    snprintf(complaint, sizeof(complaint), "%s", why);
    unlock();
}

#define REFUSED(call, words)                                                                       \
    do {                                                                                           \
        size_t before = pmmlab_free_page_count();                                                  \
        call;                                                                                      \
        assert(strstr(complaint, words) && pmmlab_free_page_count() == before);                    \
        *complaint = '\0';                                                                         \
    } while (0)

static void misuse(char *memory, const struct pmmlab_hooks *hooks) {
    char *block = pmmlab_alloc_pages(2), *kept = pmmlab_malloc(40), *gone = pmmlab_malloc(40),
         *large = pmmlab_malloc(3 * PAGE);
    pmmlab_free(gone);
    REFUSED(assert(pmmlab_init(memory, memory + BYTES, hooks) != 0), "started already");
    REFUSED(pmmlab_free(gone), "double free");
    REFUSED(pmmlab_free(kept + 8), "foreign pointer");
    REFUSED(pmmlab_free(large + PAGE), "foreign pointer");
    REFUSED(pmmlab_free(block), "not from pmmlab_malloc");
    REFUSED(pmmlab_free(complaint), "not from pmmlab_malloc");
    REFUSED(pmmlab_free_pages(kept - (uintptr_t)kept % PAGE, 1), "belongs to pmmlab_malloc");
    REFUSED(pmmlab_free_pages(block + 1, 2), "does not start a page");
    REFUSED(pmmlab_free_pages(NULL, 1), "outside");
    REFUSED(pmmlab_free_pages(block, 0), "impossible size");
    REFUSED(pmmlab_free_pages(block, 1), "whole block");
    REFUSED(pmmlab_free_pages(block + PAGE, 1), "whole block");
    REFUSED(pmmlab_free_pages(block, 3), "whole block");
    pmmlab_free_pages(block, 2);
    REFUSED(pmmlab_free_pages(block, 2), "double free");
    pmmlab_free(kept);
    pmmlab_free(large);
    REFUSED(pmmlab_free(kept), "double free");
    assert(!pmmlab_alloc_pages(0) && !pmmlab_alloc_pages(SIZE_MAX) && !pmmlab_malloc(SIZE_MAX));
}

static void *work(void *first_seed) {
    unsigned seed = (unsigned)(uintptr_t)first_seed;
    struct {
        unsigned char *bytes;
        size_t size;
    } held[SLOTS] = {{0}};
    for (size_t round = 0; round < ROUNDS + SLOTS; round++) {
        size_t slot = round < ROUNDS ? (size_t)rand_r(&seed) % SLOTS : round - ROUNDS;
        unsigned char *bytes = held[slot].bytes,
                      mark = (unsigned char)(4 * slot + (uintptr_t)first_seed);
        size_t size = held[slot].size;
        assert(!bytes || (bytes[0] == mark && memcmp(bytes, bytes + 1, size - 1) == 0));
        if (slot % 2)
            pmmlab_free(bytes);
        else if (bytes)
            pmmlab_free_pages(bytes, size / PAGE);
        if (round >= ROUNDS)
            continue;
        size = held[slot].size =
            slot % 2 ? 1 + (size_t)rand_r(&seed) % 1500 : (1 + (size_t)rand_r(&seed) % 3) * PAGE;
        bytes = held[slot].bytes = slot % 2 ? pmmlab_malloc(size) : pmmlab_alloc_pages(size / PAGE);
        assert(bytes && (uintptr_t)bytes % (slot % 2 ? 8 : PAGE) == 0);
        memset(bytes, mark, size);
    }
    return NULL;
}

/* Every page lies in one of the ranges, and comes once. */
static void take_every_page(const struct pmmlab_range *ranges, size_t count) {
    size_t left = pmmlab_free_page_count();
    void **last = NULL;
    for (void **page; (page = pmmlab_alloc_pages(1)); last = page, left--) {
        size_t homes = 0;
        for (size_t i = 0; i < count; i++)
            homes += (uintptr_t)page >= (uintptr_t)ranges[i].start &&
                     (uintptr_t)page + PAGE <= (uintptr_t)ranges[i].end;
        assert(homes == 1 && page[1] != page);
        page[0] = last, page[1] = page;
    }
    assert(left == 0);
    for (void **next; last; last = next) {
        next = last[0];
        pmmlab_free_pages(last, 1);
    }
}

int main(void) {
    const struct pmmlab_hooks hooks = {lock, unlock, note};
    static char far_away[BYTES / 8];
    char *memory = malloc(BYTES);
    assert(memory && !pmmlab_alloc_pages(1) && !pmmlab_malloc(1));
    memset(memory, 0xa5, BYTES);
    const struct pmmlab_range ranges[] = {{memory + BYTES / 4 + PAGE, memory + BYTES},
                                          {far_away, far_away + sizeof(far_away)},
                                          {memory + 1, memory + BYTES / 4},
                                          {memory, memory + BYTES}};
    REFUSED(assert(pmmlab_init(memory, memory + PAGE, &hooks) != 0), "too small");
    REFUSED(assert(pmmlab_init(memory + BYTES, memory, &hooks) != 0), "too small");
    REFUSED(assert(pmmlab_init_ranges(ranges, 4, &hooks) != 0), "overlaps");
    assert(pmmlab_init_ranges(ranges, 3, &hooks) == 0);
    size_t all = pmmlab_free_page_count();
    assert(all > (BYTES + sizeof(far_away)) / PAGE * 97 / 100);
    take_every_page(ranges, 3);
    misuse(memory, &hooks);
    pthread_t threads[THREADS];
    for (uintptr_t i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, work, (void *)i);
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    assert(pmmlab_free_page_count() == all && !*complaint);
    free(memory);
    puts("ok");
    return 0;
}
