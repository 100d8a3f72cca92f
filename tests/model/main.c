/* Usage: model FIRST_SEED [COUNT]. A seed settles everything, so a failure replays exactly. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "byte_allocator.h"
#include "host.h"
#include "managers.h"
#include "model.h"
#include "movable.h"
#include "page_cache.h"
#include "random.h"
#include "slab.h"

enum { OPERATIONS_A_HART = 80, CONTESTS = 8, MOST_THINGS = 64 };

static const struct kind *const kinds[] = {&blocks,   &mappings, &megapages, &sharers,
                                           &movables, &objects,  &caches};
static bool is_in_use[LENGTH(kinds)][MOST_THINGS];
static size_t favourite; /* races need two harts in the same code, so a program prefers one kind */

static uint64_t seed, state;
static jmp_buf *recoveries[2 * MAX_HARTS];

size_t draw(size_t below) {
    EXPECT(below > 0);
    return random_below(&state, below);
}

static _Noreturn void fail(const char *format, va_list args) {
    printf("seed %lu, %s, hart %zu: ", seed, pmm_manager->name, hart_index());
    vprintf(format, args);
    printf("\nto see it again: build/tests/model %lu\n", seed);
    exit(1);
}

void report(const char *format, ...) {
    va_list args;
    va_start(args, format);
    fail(format, args);
}

/* ---- What the kernel's files need ---- */

void panic_at(const char *file, int line, const char *format, ...) {
    if (recoveries[actor()])
        longjmp(*recoveries[actor()], 1);
    printf("%s:%d panics\n", file, line);
    va_list args;
    va_start(args, format);
    fail(format, args);
}

void panic_again(void) {
    report("a check failed");
}

const char *catch_panic(void (*action)(void *), void *argument) {
    jmp_buf here;
    const char *volatile failure = "a panic";
    recoveries[actor()] = &here;
    if (!setjmp(here)) {
        action(argument);
        failure = NULL;
    }
    recoveries[actor()] = NULL;
    return failure;
}

int cprintf(const char *format, ...) {
    (void)format;
    return 0;
}

/* ---- A program ---- */

static void work_on_everything(void) {
    size_t choice = draw(4);
    if (choice == 0)
        page_caches_drain();
    else if (choice == 1)
        kmem_shrink_all();
    else if (interleaving != RACES)
        compact_and_verify();
    size_t count = nr_free_pages();
    EXPECT(interleaving == TURNS ? count == frames_free_in_model() : count < npage - nbase);
}

static size_t draw_kind(void) {
    for (;;) {
        size_t kind = draw(LENGTH(kinds));
        if (draw(5) < kinds[kind]->weight)
            return kind;
    }
}

static void operation(void) {
    if (draw(16) == 0) {
        work_on_everything();
        return;
    }
    size_t kind = draw(2) ? favourite : draw_kind();
    size_t thing = draw(kinds[kind]->count);
    if (is_in_use[kind][thing])
        return;
    is_in_use[kind][thing] = true;
    kinds[kind]->step(thing);
    is_in_use[kind][thing] = false;
}

static const struct pmm_manager *draw_manager(void) {
    size_t managers = 0;
    while (manager_table[managers].name)
        managers++;
    if (draw(3))
        return manager_table[draw(managers)].manager;
    return draw(2) ? &buddy_pmm_manager : &buddy_huge_pmm_manager;
}

static void start_kernel(struct frame_range ram) {
    static const size_t sizes[] = {24, 64, 200, 200, 1200};
    const struct pmm_manager *manager = draw_manager();
    if (!manager->alloc_movable_pages || draw(2))
        ram.count = sizes[draw(LENGTH(sizes))];
    root = NULL;
    arena_start(manager, ram);
    arena_add(ram);
    if (draw(3))
        ledger_trust_the_manager();
    if (draw(2))
        page_caches_start();
    frames_start();
    tlb_start();
    movable_init(root);
    byte_allocator_numbered(0)->init();
    byte_allocator_numbered(1)->init();
    byte_allocator_numbered(3)->init();
}

static void run_program(struct frame_range ram) {
    static const enum interleaving ways[] = {TURNS, INTERRUPTS, RACES, RACES};
    state = seed * 0x9e3779b97f4a7c15;
    interleaving = ways[seed % LENGTH(ways)];
    favourite = draw_kind();
    start_kernel(ram);
    for (size_t kind = 0; kind < LENGTH(kinds); kind++)
        if (kinds[kind]->start)
            kinds[kind]->start();
    if (kinds[favourite] == &blocks && draw(2))
        age_memory();
    run_on_harts(operation, OPERATIONS_A_HART, true);
    free_the_aged();
    for (size_t i = 0; i < CONTESTS; i++)
        free_one_page_on_every_hart();
    for (size_t kind = 0; kind < LENGTH(kinds); kind++)
        for (size_t thing = 0; kinds[kind]->release && thing < kinds[kind]->count; thing++)
            kinds[kind]->release(thing);
    kmem_shrink_all();
    for (size_t id = 0; id < MAX_CACHES; id++)
        EXPECT(kmem_caches[id].slab_count == 0);
    if (npage - nbase < PTES_PER_TABLE)
        share_the_last_pages();
    ask_for_every_order();
    EXPECT(frames_free_in_model() == npage - nbase - 1); /* all but the root */
    EXPECT(nr_free_pages() == frames_free_in_model());
}

int main(int argc, char **argv) {
    uint64_t first = argc > 1 ? strtoul(argv[1], NULL, 10) : 1,
             count = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
    struct frame_range ram = host_install_ram(MOST_FRAMES, true);
    for (seed = first; seed < first + count; seed++) {
        fprintf(stderr, "seed %lu\r", seed); /* in case it crashes */
        run_program(ram);
    }
    printf("%lu programs agree with the model\n", count);
    return 0;
}
