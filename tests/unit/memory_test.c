/* Pools: what each frees, and what outlives it. ASan sees a block that goes too early. */
#include "unit.h"

#include <sanitizer/asan_interface.h>

static bool is_freed(const void *memory) {
    return __asan_address_is_poisoned(memory);
}

TEST(a_pool_frees_what_was_made_in_it_and_nothing_else) {
    char *older = format("older"), **list = NULL;
    PUSH(list, older);
    struct pool *pool = pool_open();
    char *own = format("own"), *kept = keep(format("kept"));
    discard(format("gone early"));
    while (count_of(list) < 100) /* it moves, but stays in the outer pool */
        PUSH(list, kept);
    pool_open();
    char *inner = format("inner");
    pool_close(pool);
    assert_true(is_freed(own) && is_freed(inner));
    assert_string_equal(list[0], "older");
    assert_string_equal(list[99], "kept");
}

TEST(a_list_knows_its_length_however_it_was_made) {
    int *lists[] = {NULL, allocate(3, sizeof(int)),
                    duplicate((int[]){0, 0, 0, 0, 0}, 5, sizeof(int))};
    const size_t lengths[] = {0, 3, 5};
    for (size_t i = 0; i < LENGTH(lists); i++) {
        assert_int_equal(count_of(lists[i]), lengths[i]);
        for (int number = 1; number <= 11; number++)
            PUSH(lists[i], number);
        assert_int_equal(POP(lists[i]), 11);
        int sum = 0;
        for_each (number, lists[i])
            sum += *number;
        assert_int_equal(sum, 55);
        assert_int_equal(count_of(lists[i]), lengths[i] + 10);
    }
}

TEST(lines_may_be_added_to_a_literal) {
    char *lines = "one\n";
    add_lines(&lines, "%s\n", "two\033");
    assert_string_equal(lines, "one\ntwo?\n");
}

RUN_TESTS(CASE(a_pool_frees_what_was_made_in_it_and_nothing_else),
          CASE(a_list_knows_its_length_however_it_was_made), CASE(lines_may_be_added_to_a_literal))
