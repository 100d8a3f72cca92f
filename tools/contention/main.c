/*
 * Lets virtual harts take turns, one call each, and prints two numbers: the transfers for each pair
 * of calls, and those of the busiest line. pmmlab bench --harts runs it.
 *
 * Usage: contention MANAGER WORKLOAD HARTS FRAMES [slub] [cache] [audit]
 *
 * burst-aged runs on memory of which a random half is in use. burst-large asks for blocks of two
 * pages, or objects of 1,024 bytes.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "kmalloc.h"
#include "known_cases.h"
#include "lines.h"
#include "machine.h"
#include "managers.h"
#include "page_cache.h"
#include "random.h"
#include "util.h"

enum { BURST = 512, COUNTED_PAIRS_A_HART = 4 * BURST };

static size_t harts, block_pages = 1, object_bytes = 64;
static bool uses_slub;
static void (*known_case)(void); /* if it is set, it stands for both calls of a pair */
static void *held[BURST][MAX_HARTS];

static void *take(void) {
    if (known_case) {
        known_case();
        return NULL;
    }
    void *taken = uses_slub ? kmalloc(object_bytes) : alloc_pages(block_pages);
    if (!taken)
        panic("the arena is too small for %zu harts", harts);
    return taken;
}

static void give_back(void *taken) {
    if (known_case)
        known_case();
    else if (uses_slub)
        kfree(taken);
    else
        free_pages(taken, block_pages);
}

/* Each hart allocates `at_once`, and then frees those of the hart that is `distance` before it. */
static void run_rounds(size_t pairs_a_hart, size_t at_once, size_t distance) {
    for (size_t round = 0; round < pairs_a_hart / at_once; round++) {
        for (size_t i = 0; i < at_once; i++)
            for (host_hart_index = 0; host_hart_index < harts; host_hart_index++)
                held[i][host_hart_index] = take();
        for (size_t i = 0; i < at_once; i++)
            for (host_hart_index = 0; host_hart_index < harts; host_hart_index++)
                give_back(held[i][(host_hart_index + harts - distance) % harts]);
    }
}

static bool has_word(char **words, const char *word) {
    while (*words && strcmp(*words, word) != 0)
        words++;
    return *words;
}

static void use_a_random_half(size_t frames) {
    uint64_t seed = 1;
    for (size_t i = 0; i < frames; i++)
        alloc_page();
    for (size_t i = 0; i < frames; i++)
        if (random_below(&seed, 2))
            free_page(&pages[i]);
}

static void start_allocators(const struct pmm_manager *manager, size_t frames, bool is_aged,
                             char **options) {
    struct frame_range ram = host_install_ram(frames, uses_slub = has_word(options, "slub"));
    if (ram.count == 0)
        panic("out of memory");
    arena_start(manager, ram);
    arena_add(ram);
    if (is_aged)
        use_a_random_half(frames);
    kmalloc_init(0);
    if (is_trusted(manager) && !has_word(options, "audit"))
        ledger_trust_the_manager();
    if (has_word(options, "cache"))
        page_caches_start();
}

int main(int argc, char **argv) {
    const struct manager_entry *entry = argc >= 5 ? find_manager(argv[1]) : NULL;
    harts = entry ? strtoul(argv[3], NULL, 10) : 0;
    if (harts == 0 || harts > MAX_HARTS)
        panic("run it through pmmlab bench --harts");
    const char *workload = argv[2];
    known_case = strcmp(workload, "no-sharing") == 0       ? touch_a_line_of_its_own
                 : strcmp(workload, "shared-counter") == 0 ? add_to_one_shared_counter
                 : strcmp(workload, "false-sharing") == 0  ? touch_a_word_beside_other_harts
                                                           : NULL;
    size_t at_once = strstr(workload, "burst") ? BURST : 1,
           distance = strcmp(workload, "neighbour") == 0;
    if (strstr(workload, "-large")) {
        block_pages = 2;
        object_bytes = 1024;
    }
    bool is_aged = strstr(workload, "-aged");
    size_t frames = strtoul(argv[4], NULL, 10) * (is_aged || block_pages > 1 ? 2 : 1);
    lines_start(__builtin_frame_address(0));
    start_allocators(entry->manager, frames, is_aged, argv + 5);
    run_rounds(BURST, at_once, distance); /* every line is touched for the first time somewhere */
    lines_count_from_here();
    run_rounds(COUNTED_PAIRS_A_HART, at_once, distance);
    double pairs = (double)(COUNTED_PAIRS_A_HART * harts);
    printf("%.6f %.6f\n", (double)all_transfers() / pairs,
           (double)transfers_of_hottest_line() / pairs);
    return 0;
}
