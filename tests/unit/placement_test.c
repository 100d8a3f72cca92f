/* Placements against the textbooks' answers, a naive model, and each tree's list twin. */
#include "unit.h"

#include "run/plan.h"

TEST(exercises_have_the_textbooks_answers) {
    json_t *expected = json_load_file("tests/data/exercises-expected.json", 0, NULL), *answers,
           *frames;
    const char *file, *manager;
    size_t compared = 0;
    json_object_foreach (expected, file, answers) {
        char *path = format("tools/traces/%s", file);
        struct trace trace = trace_load(path, (struct read_options){0}, &(struct error){0});
        json_object_foreach (answers, manager, frames) {
            struct run_plan plan = plan_for_manager(find_manager(manager));
            struct run_result result =
                run_as_planned(&plan, &trace, NO_AUDIENCE, true, &(struct error){0});
            json_t *json = run_as_json(&result);
            if (!json_equal(json_object_get(json, "placements"), frames))
                fail_msg("%s on %s", manager, file);
            json_decref(json);
            json_decref(result.figures);
            compared++;
        }
        trace_destroy(&trace);
        discard(path);
    }
    json_decref(expected);
    assert_int_equal(compared, 25);
}

enum { FRAMES = 1500, NONE = -1 };

static bool is_free[FRAMES + 1];
static size_t rover;

/* The rules as docs/managers.md words them. Lower is better; ties go to the lowest hole. */
static long rank(const char *policy, size_t first, size_t length) {
    if (strcmp(policy, "best_fit") == 0)
        return (long)length;
    if (strcmp(policy, "worst_fit") == 0)
        return -(long)length;
    return strcmp(policy, "next_fit") == 0 && first + length <= rover;
}

static long naive_fit(const char *policy, size_t n) {
    long best = NONE, best_rank = 0;
    for (size_t first = 0, end; first < FRAMES; first = end + 1) {
        for (end = first; is_free[end];)
            end++;
        if (end - first >= n && (best == NONE || rank(policy, first, end - first) < best_rank)) {
            best = (long)first;
            best_rank = rank(policy, first, end - first);
        }
    }
    return best;
}

static bool all_free(size_t first, size_t count) {
    return first + count <= FRAMES && !memchr(is_free + first, false, count);
}

/* The size of the free buddy block that starts at this frame, or 0. */
static size_t naive_buddy_block(size_t frame) {
    size_t size = 0;
    for (size_t next = 1; all_free(frame / next * next, next); next *= 2)
        size = next;
    return size && frame % size == 0 ? size : 0;
}

static void assert_placement(const struct manager_entry *entry, size_t n, long frame) {
    if (strcmp(entry->policy, "buddy") == 0) {
        size_t smallest = 0;
        for (size_t at = 0, size; at < FRAMES; at += MAX(size, 1))
            if ((size = naive_buddy_block(at)) >= n && (!smallest || size < smallest))
                smallest = size;
        assert_int_equal(frame == NONE ? 0 : naive_buddy_block((size_t)frame), smallest);
        assert_true(frame == NONE || smallest);
    } else if (entry->manager->block_size) { /* a buddy that chooses its blocks its own way */
        size_t size = pmm_block_size(n), at = 0;
        while (at < FRAMES && !all_free(at, size))
            at += size;
        assert_int_equal(frame == NONE, at >= FRAMES);
        assert_true(frame == NONE || ((size_t)frame % size == 0 && all_free((size_t)frame, size)));
    } else if (strcmp(entry->policy, "any") == 0) {
        assert_int_equal(frame == NONE, naive_fit("first_fit", n) == NONE);
        assert_true(frame == NONE ||
                    (all_free((size_t)frame, n) && (frame == 0 || !is_free[frame - 1])));
    } else {
        assert_int_equal(frame, naive_fit(entry->policy, n));
    }
}

static void add_ranges_out_of_order(uint64_t *seed) {
    for (size_t i = 0; i < 5; i++) {
        size_t first = i * 3 % 5 * 300 + random_below(seed, 2) * random_below(seed, 9);
        size_t count = 300 - first % 300 - random_below(seed, 2);
        arena_add((struct frame_range){nbase + first, count});
        memset(is_free + first, true, count);
    }
}

TEST(every_manager_follows_a_naive_model) {
    for_each_manager (entry) {
        for (uint64_t run = 1; run <= 6; run++) {
            uint64_t seed = run;
            struct frame_range live[40] = {0};
            memset(is_free, false, sizeof(is_free));
            rover = 0;
            arena_start(entry->manager, host_install_ram(FRAMES, false));
            add_ranges_out_of_order(&seed);
            for (size_t round = 0; round < 1200; round++) {
                assert_null(entry->manager->alloc_pages(0));
                if (entry->manager->set_rover && round % 7 == 0) {
                    rover = random_below(&seed, FRAMES);
                    entry->manager->set_rover(pages + rover);
                }
                struct frame_range *slot = &live[random_below(&seed, LENGTH(live))];
                if (slot->count) {
                    size_t kept = entry->manager->block_size || round % 3
                                      ? 0
                                      : random_below(&seed, slot->count);
                    free_pages(pages + slot->first + kept, slot->count - kept);
                    memset(is_free + slot->first + kept, true, slot->count - kept);
                    slot->count = kept;
                    continue;
                }
                size_t n = 1 + random_below(&seed, 8UL << random_below(&seed, run + 1));
                struct Page *block = alloc_pages(n);
                assert_placement(entry, n, block ? block - pages : NONE);
                if (!block)
                    continue;
                *slot = (struct frame_range){(size_t)(block - pages), pmm_block_size(n)};
                memset(is_free + slot->first, false, slot->count);
                rover = slot->first + n;
            }
        }
    }
}

static uint64_t digest_of_placements(const struct pmm_manager *manager, size_t frames) {
    struct frame_range live[200] = {0};
    uint64_t seed = frames, digest = 0;
    start_with(manager, frames, false);
    for (size_t round = 0; round < 3000; round++) {
        struct frame_range *slot = &live[random_below(&seed, LENGTH(live))];
        if (slot->count)
            manager->free_pages(pages + slot->first, slot->count);
        size_t n = 1 + random_below(&seed, 1 + (frames >> (3 + random_below(&seed, 16))));
        struct Page *block = manager->alloc_pages(n);
        *slot = (struct frame_range){block ? (size_t)(block - pages) : SIZE_MAX, block ? n : 0};
        digest = digest * 1000003 + slot->first;
    }
    return digest;
}

static bool is_a_twin(const struct manager_entry *entry) {
    return ends_with(entry->name, "_tree") || ends_with(entry->name, "_fast");
}

TEST(twins_take_the_same_frames_up_to_64_gib) {
    static const size_t sizes[] = {1,   2,    3,    12,    13,      124,    127,
                                   128, 1021, 4097, 65536, 1000003, 1 << 24};
    for_each_manager (entry)
        for (size_t i = 0; is_a_twin(entry) && i < LENGTH(sizes); i++)
            assert_int_equal(digest_of_placements(entry->manager, sizes[i]),
                             digest_of_placements(find_manager(entry->policy)->manager, sizes[i]));
}

TEST(quick_fit_spares_a_hole_of_16_but_not_one_of_17) {
    for (size_t size = 16; size <= 17; size++) {
        arena_start(find_manager("quick_fit")->manager, host_install_ram(64, false));
        arena_add((struct frame_range){nbase + 32, 32});
        arena_add((struct frame_range){nbase, size});
        assert_int_equal(alloc_pages(3) - pages, size == 16 ? 32 : 0);
    }
}

TEST(a_buddys_largest_block_is_256_gib) {
    for_each_manager (entry) {
        size_t (*block_size)(size_t) = entry->manager->block_size, largest = 1 << 26;
        assert_true(!block_size || (block_size(largest) == largest && !block_size(largest + 1)));
    }
}

TEST(an_index_takes_at_most_12_bytes_a_page) {
    for (size_t frames = 256; frames <= 1 << 26; frames += frames / 7)
        assert_in_range(largest_index_size(frames), 1, 12 * frames);
}

RUN_TESTS(CASE(exercises_have_the_textbooks_answers), CASE(every_manager_follows_a_naive_model),
          CASE(twins_take_the_same_frames_up_to_64_gib),
          CASE(quick_fit_spares_a_hole_of_16_but_not_one_of_17),
          CASE(a_buddys_largest_block_is_256_gib), CASE(an_index_takes_at_most_12_bytes_a_page))
