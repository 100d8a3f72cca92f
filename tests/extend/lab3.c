/* Tries a timer handler and vmm.c at boot. A test adds it in a new folder of kern/. */
#include <boot.h>
#include <kmalloc.h>
#include <stdio.h>
#include <sync.h>
#include <trap.h>
#include <vmm.h>

static volatile size_t ticks;

static void on_tick(struct trapframe *tf) {
    (void)tf;
    free_page(alloc_page()); /* this would deadlock if it interrupted the holder of the lock */
    ticks++;
}

static void count_ticks(void) {
    trap_set_timer_handler(1, on_tick);
    while (ticks < 100)
        free_pages(alloc_pages(64), 64);
    trap_set_timer_handler(0, NULL);
    cprintf("100 ticks\n");
}

/* Each digit touches that page, and a 'w' after it makes that a write. */
static void touch_pages(void) {
    static const char references[] = "1w 2 3 4 1 2w 5 1 2 3 4w 5 6 7 1 2 4 ";
    size_t expected[AREA_PAGES] = {0};
    vmm_init();
    for (const char *at = references; *at; at++) {
        if (*at < '0' || *at > '9')
            continue;
        size_t page = (size_t)(*at - '0');
        volatile size_t *word = (size_t *)(AREA + page * PGSIZE);
        if (at[1] == 'w')
            *word = expected[page] = 1000 + page;
        assert(*word == expected[page]);
    }
    cprintf("%zu page faults, %zu write-backs\n", page_faults, write_backs);
}

static void lab3(void) {
    count_ticks();
    touch_pages();
    kfree(kmalloc(10));
}

AT_BOOT(lab3);
