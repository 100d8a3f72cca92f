/* Checks this machine's memory map, and then builds maps of made-up machines in the check area. */
#include "inner_checks.h"

#include "arena.h"
#include "board.h"
#include "console.h"
#include "memmap.h"
#include "random.h"
#include "stdio.h"
#include "string.h"
#include "util.h"

enum { FRAMES = 32, QUARTER = PGSIZE / 4, RANGES = 7, BANKS = 4, MACHINES = 40 };

extern char text_start[], kernel_end[];

static void assert_never_free(uint64_t start, uint64_t size, const char *owner) {
    for (const struct segment *s = segments; owner && size && s < segments + segment_count; s++)
        if (!s->owner && start < s->end && (start >= s->start || s->start - start < size))
            panic("memory at %#lx is free, but it holds the %s",
                  (unsigned long)MAX(start, s->start), owner);
}

static void check_this_machine(void) {
    assert_never_free(DRAM_BASE, KERNEL_LOAD_ADDRESS - DRAM_BASE, "firmware");
    assert_never_free(KERNEL_LOAD_ADDRESS, (size_t)(kernel_end - text_start), "kernel");
    assert_never_free(PADDR(board.tree.blob), board.tree.size, "device tree");
    assert_never_free(PADDR(segments), segment_count * sizeof(*segments), "memory map");
    struct arena_storage records = arena_storage_in_use();
    assert_never_free(PADDR(records.storage), arena_storage_size(records.ram.count), "page array");
    board_describe_memory(assert_never_free);
}

/* A made-up machine has banks and then reservations, in quarters of a frame. They may overlap. */
static struct frame_range quarters[RANGES];

static uint64_t address_of(size_t quarter) {
    return (check_area.first << PGSHIFT) + quarter * QUARTER;
}

static void describe(memmap_reporter report) {
    for (size_t i = 0; i < RANGES; i++)
        report(address_of(quarters[i].first), quarters[i].count * QUARTER,
               i < BANKS ? NULL : "test");
    report(address_of(4 * (size_t)(FRAMES + 1)), PGSIZE, NULL); /* room for the map itself */
}

static void describe_no_room(memmap_reporter report) {
    report(address_of(0), PGSIZE, NULL);
    report(address_of(0), 1, "test");
}

/* How many of the frame's quarters lie in these ranges. */
static size_t quarters_in(size_t frame, size_t from, size_t to) {
    size_t count = 0;
    for (size_t quarter = 4 * frame; quarter < 4 * frame + 4; quarter++) {
        bool is_inside = false;
        for (size_t i = from; i < to; i++)
            is_inside |= quarter - quarters[i].first < quarters[i].count;
        count += is_inside;
    }
    return count;
}

static void check_frame(size_t frame) {
    const struct segment *found = NULL;
    uint64_t address = address_of(4 * frame);
    for (const struct segment *s = segments; s < segments + segment_count; s++)
        if (s->start <= address && address < s->end)
            found = s;
    bool is_ram = quarters_in(frame, 0, BANKS) == 4,
         is_reserved = quarters_in(frame, BANKS, RANGES);
    bool holds_the_map = KADDR(address) == segments;
    assert(!found == !is_ram && !(holds_the_map && (is_reserved || !is_ram)));
    assert(!found || (found->owner != NULL) == (is_reserved || holds_the_map));
}

static void check_made_up_machine(uint64_t seed) {
    for (size_t i = 0; i < RANGES; i++) {
        size_t first = random_below(&seed, 4UL * FRAMES), room = 4UL * FRAMES - first;
        quarters[i] =
            (struct frame_range){first, random_below(&seed, MIN(room, i < BANKS ? 60 : 12))};
    }
    if (seed % 2) /* two banks that touch, perhaps in the middle of a frame */
        quarters[1] =
            (struct frame_range){quarters[0].first / 2, quarters[0].first - quarters[0].first / 2};
    assert(memmap_init(describe));
    for (size_t frame = 0; frame < FRAMES; frame++)
        check_frame(frame);
    for (const struct segment *s = segments; s < segments + segment_count; s++) {
        assert(s->start < s->end && (s->start | s->end) % PGSIZE == 0);
        assert(s == segments || s[-1].end < s->start ||
               (s[-1].end == s->start && (s[-1].owner || s->owner)));
    }
    for_each_bank (bank)
        assert(memmap_next_bank(bank.start).end == bank.end &&
               memmap_next_bank(bank.end).start != bank.end);
    const struct segment *room = memmap_find(PGSIZE);
    if (room) {
        uint64_t start = room->start;
        assert(memmap_find(room->end - start) == room && memmap_alloc(1, "test") == KADDR(start));
        assert_never_free(start, PGSIZE, "allocation");
    }
}

/* The map goes into the lowest frame, although that is a whole bank and a reservation touches it.
 * What lies in the table after its last segment is neither read nor changed. */
static void check_tight_fits(void) {
    static const struct frame_range machine[RANGES] = {{0, 4}, {8, 12}, [BANKS] = {4, 4}};
    memcpy(quarters, machine, sizeof(machine));
    assert(memmap_init(describe) && segments == KADDR(address_of(0)));

    struct segment *after = segments + segment_count, last = after[-1];
    struct segment bait = {last.end, last.end + (uint64_t)FRAMES * PGSIZE, NULL};
    after[0] = after[1] = after[3] = bait;
    after[2] = (struct segment){0};
    assert(!memmap_find(4UL * PGSIZE) && memmap_next_bank(last.start).end == last.end);
    for (size_t frame = 2; frame <= 3; frame++) /* the second joins the first */
        assert(memmap_alloc(1, "test") == KADDR(address_of(4 * frame)) && after[2].end == 0);
    memmap_alloc(1, "another"); /* which must not be joined to them */
    assert(strcmp(segments[2].owner, "another") == 0);
    segments[0].owner = NULL;
    assert(memmap_find(1) == segments);
}

/* Two reservations of one owner that touch are one line. The map itself takes frame 0. */
static void check_printing(void) {
    static const struct frame_range machine[RANGES] = {{0, 32}, [BANKS] = {8, 4}, {12, 4}};
    static char printed[600], expected[600];
    memcpy(quarters, machine, sizeof(machine));
    assert(memmap_init(describe));
    segments[segment_count].owner = "past the end";
    console_capture(printed, sizeof(printed));
    memmap_print();
    console_capture(NULL, 0);
    unsigned long at = address_of(0), page = PGSIZE, last = at + (FRAMES + 1) * page;
    snprintf(expected, sizeof(expected),
             "physical memory map:\n"
             "  memory: 0x0000000000008000, [0x%016lx, 0x%016lx].\n"
             "  memory: 0x0000000000001000, [0x%016lx, 0x%016lx].\n"
             "  reserved: [0x%016lx, 0x%016lx] memory map\n"
             "  reserved: [0x%016lx, 0x%016lx] test\n"
             "  free: [0x%016lx, 0x%016lx] 1 pages\n"
             "  free: [0x%016lx, 0x%016lx] 4 pages\n"
             "  free: [0x%016lx, 0x%016lx] 1 pages\n",
             at, at + 8 * page - 1, last, last + page - 1, at, at + page - 1, at + 2 * page,
             at + 4 * page - 1, at + page, at + 2 * page - 1, at + 4 * page, at + 8 * page - 1,
             last, last + page - 1);
    assert(strcmp(printed, expected) == 0);
}

struct saved_memmap save_memmap(void) {
    return (struct saved_memmap){segments, segment_count, segment_capacity};
}

void restore_memmap(struct saved_memmap saved) {
    segments = saved.segments;
    segment_count = saved.count;
    segment_capacity = saved.capacity;
}

void check_memmap(void) {
    check_this_machine();
    struct saved_memmap real = save_memmap();
    for (uint64_t seed = 0; seed < MACHINES; seed++)
        check_made_up_machine(seed);
    check_tight_fits();
    check_printing();
    assert(!memmap_init(describe_no_room));
    restore_memmap(real);
}
