/* Our reader against libfdt, and the memory map against a table with an entry for every frame. */
#include "unit.h"

#include <glob.h>
#include <libfdt.h>

#include "../../kern/driver/board.h"
#include "memmap.h"
#include "os/files.h"

static size_t compare_subtree(const struct fdt *tree, fdt_node_t node, int theirs) {
    const void *blob = tree->blob;
    size_t nodes = 1;
    int property, child, size;
    assert_string_equal(fdt_name(tree, node), fdt_get_name(blob, theirs, NULL));
    fdt_for_each_property_offset (property, blob, theirs) {
        const char *name;
        const void *value = fdt_getprop_by_offset(blob, property, &name, &size);
        assert_ptr_equal(fdt_get(tree, node, name).bytes, value);
        assert_int_equal(fdt_get(tree, node, name).size, size);
    }
    assert_null(fdt_get(tree, node, "no-such-property").bytes);
    fdt_node_t ours = fdt_first_child(tree, node);
    fdt_for_each_subnode (child, blob, theirs) {
        assert_true(ours);
        nodes += compare_subtree(tree, ours, child);
        ours = fdt_next_sibling(tree, ours);
    }
    assert_false(ours);
    return nodes;
}

static void for_each_layout(void (*visit)(const uint8_t *blob, size_t size)) {
    glob_t found;
    assert_int_equal(glob("build/tests/layouts/*.dtb", 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, 10);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        size_t size;
        char *blob = read_file(found.gl_pathv[i], SIZE_MAX, &size);
        visit((const uint8_t *)blob, size);
        discard(blob);
    }
    globfree(&found);
}

static void compare_with_libfdt(const uint8_t *blob, size_t size) {
    struct fdt tree;
    assert_null(fdt_open(&tree, blob, size));
    assert_true(compare_subtree(&tree, fdt_root(&tree), 0) > 10);
    uint64_t start, length, their_start, their_length;
    size_t count = 0;
    for (; fdt_reservation(&tree, count, &start, &length); count++) {
        fdt_get_mem_rsv(blob, (int)count, &their_start, &their_length);
        assert_true(start == their_start && length == their_length);
    }
    assert_int_equal(count, fdt_num_mem_rsv(blob));
}

TEST(every_node_and_property_agrees_with_libfdt) {
    for_each_layout(compare_with_libfdt);
}

static void ignore_range(uint64_t start, uint64_t size, const char *owner) {
    (void)start, (void)size;
    assert_true(!owner || strlen(owner) < 1 << 16);
}

/* The copy is exactly as long as the blob, so ASan sees any read past it. */
static void corrupt_and_read(const uint8_t *blob, size_t size) {
    uint64_t seed = size;
    size_t refused = 0;
    for (size_t round = 0; round < 1500; round++) {
        size_t kept = round % 10 ? size : 1 + random_below(&seed, size);
        uint8_t *copy = duplicate(blob, kept, 1);
        for (size_t i = 0; i <= round % 4; i++)
            copy[random_below(&seed, round % 3 ? kept : MIN(kept, 64))] =
                (uint8_t)random_next(&seed);
        const char *fault = board_init(copy, kept, 0);
        assert_true(fault || kept == size || fdt_totalsize(copy) <= kept);
        refused += fault || board_describe_memory(ignore_range);
        discard(copy);
    }
    assert_in_range(refused, 300, 1400);
}

TEST(corrupt_trees_are_refused_or_read_within_bounds) {
    for_each_layout(corrupt_and_read);
}

static void set_frequency(void *blob, const char *path, uint32_t hertz) {
    assert_int_equal(
        fdt_setprop_u32(blob, fdt_path_offset(blob, path), "timebase-frequency", hertz), 0);
}

static void move_the_frequency(const uint8_t *blob, size_t size) {
    void *copy = allocate(2 * size, 1);
    fdt_open_into(blob, copy, (int)(2 * size));
    set_frequency(copy, "/cpus", 2000000);
    assert_null(board_init(copy, 2 * size, 0));
    assert_int_equal(board.ticks_per_ms, 2000);
    fdt_delprop(copy, fdt_path_offset(copy, "/cpus"), "timebase-frequency");
    set_frequency(copy, "/cpus/cpu@0", 3000000);
    assert_null(board_init(copy, 2 * size, 0));
    assert_int_equal(board.ticks_per_ms, 3000);
    discard(copy);
}

TEST(the_timers_frequency_may_stand_in_the_harts_own_node) {
    for_each_layout(move_the_frequency);
}

enum { FRAMES = 400, QUARTERS = 4 * FRAMES, QUARTER = PGSIZE / 4 };

static struct segment described[30];

static void describe(memmap_reporter report) {
    for (size_t i = 0; i < LENGTH(described); i++)
        report(described[i].start, described[i].end - described[i].start, described[i].owner);
}

TEST(the_memory_map_follows_a_naive_table) {
    for (uint64_t run = 1; run <= 300; run++) {
        uint64_t seed = run;
        bool is_ram[QUARTERS] = {0}, is_reserved[FRAMES] = {0};
        host_install_ram(FRAMES, true);
        for (size_t i = 0; i < LENGTH(described); i++) {
            size_t first = i ? 32 + random_below(&seed, QUARTERS - 200) : 0,
                   count = i ? random_below(&seed, i % 2 ? 30 : 160) : 32;
            described[i] =
                (struct segment){DRAM_BASE + first * QUARTER, DRAM_BASE + (first + count) * QUARTER,
                                 i % 2 ? "taken" : NULL};
            for (size_t quarter = first; quarter < first + count; quarter++)
                *(i % 2 ? &is_reserved[quarter / 4] : &is_ram[quarter]) = true;
        }
        assert_true(memmap_init(describe));
        const struct segment *segment = segments, *end = segments + segment_count;
        for (size_t frame = 0; frame < FRAMES; frame++) {
            uint64_t address = DRAM_BASE + frame * PGSIZE;
            segment += segment < end && segment->end <= address;
            bool listed = segment < end && segment->start <= address;
            assert_int_equal(listed, !memchr(is_ram + 4 * frame, false, 4));
            if (listed && frame > 0) /* frame 0 holds the table itself */
                assert_int_equal(segment->owner != NULL, is_reserved[frame]);
        }
    }
}

RUN_TESTS(CASE(every_node_and_property_agrees_with_libfdt),
          CASE(corrupt_trees_are_refused_or_read_within_bounds),
          CASE(the_timers_frequency_may_stand_in_the_harts_own_node),
          CASE(the_memory_map_follows_a_naive_table))
