/* A kernel that shares no header with ours. It runs on QEMU's virt with no firmware, and counts. */
#include <stdint.h>

#include "pmmlab.h"

enum { LIVE = 4096, ROUNDS = 20000 };

__attribute__((aligned(16), used)) static char stack[16384];
__asm__(".section .text.start\n.globl _start\n_start:\n.option push\n.option norelax\n"
        "la gp, __global_pointer$\n.option pop\nla sp, stack + 16384\ncall start\n.text");

extern char end[];
static const char *complaint;
static void *held[LIVE];

void *memset(void *to, int byte, size_t n) {
    for (volatile char *at = to; n > 0; n--)
        *at++ = (char)byte;
    return to;
}

void *memcpy(void *to, const void *from, size_t n) {
    for (size_t i = 0; i < n; i++)
        ((volatile char *)to)[i] = ((const char *)from)[i];
    return to;
}

static void print(const char *text) {
    while (*text)
        *(volatile char *)0x10000000 = *text++;
}

static void print_number(uint64_t number) {
    if (number >= 10)
        print_number(number / 10);
    print((char[]){(char)('0' + number % 10), '\0'});
}

static void power_off(const char *last_words) {
    print(last_words);
    *(volatile uint32_t *)0x100000 = 0x5555;
}

static void mask(void) {
    __asm__ volatile("csrci mstatus, 8");
}

static void unmask(void) {
    __asm__ volatile("csrsi mstatus, 8");
}

static void note(const char *why) {
    print(complaint = why);
    print("\n");
}

static uint64_t instructions(void) {
    uint64_t count;
    __asm__ volatile("csrr %0, minstret" : "=r"(count) : : "memory");
    return count;
}

/* The benchmark's `single` and `kmalloc`. The count includes the calls and the two hooks. */
static void count_pairs(const char *name, int of_objects) {
    uint64_t random = 1, spent = 0;
    for (size_t round = 0; round < LIVE + ROUNDS; round++) {
        random = random * 6364136223846793005 + 1442695040888963407;
        void **slot = &held[round < LIVE ? round : (random >> 33) % LIVE];
        size_t bytes = 8UL << (random >> 45) % 9;
        uint64_t before = instructions();
        if (round >= LIVE)
            of_objects ? pmmlab_free(*slot) : pmmlab_free_pages(*slot, 1);
        *slot = of_objects ? pmmlab_malloc(bytes) : pmmlab_alloc_pages(1);
        spent += round < LIVE ? 0 : instructions() - before;
        *(uint64_t *)*slot = random;
    }
    for (size_t i = 0; i < LIVE; i++)
        of_objects ? pmmlab_free(held[i]) : pmmlab_free_pages(held[i], 1);
    print(name);
    print_number(spent / ROUNDS);
    print("\n");
}

void start(void) {
    if (pmmlab_init(end, (void *)0x88000000, &(struct pmmlab_hooks){mask, unmask, note}) != 0)
        power_off("it did not start\n");
    size_t all = pmmlab_free_page_count();
    count_pairs("a pair of pages: ", 0);
    count_pairs("a pair of objects: ", 1);
    if (complaint || pmmlab_free_page_count() != all)
        power_off("pages were lost\n");
    pmmlab_free_pages((void *)0x87000000, 1);
    power_off(complaint ? "ok\n" : "a double free went unnoticed\n");
}
