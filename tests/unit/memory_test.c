/* Pools: what each frees, and what outlives it. ASan sees a block that goes too early. */
#include "unit.h"

#include <sanitizer/asan_interface.h>

static bool is_freed(const void *memory) {
    return __asan_address_is_poisoned(memory);
}

TEST(a_pool_frees_what_was_made_in_it_and_nothing_else) {
    char *older = format("older"), **list = NULL;
    size_t count = 0;
    PUSH(list, count, older);
    struct pool *pool = pool_open();
    char *own = format("own"), *kept = keep(format("kept"));
    discard(format("gone early"));
    while (count < 100) /* it moves, but stays in the outer pool */
        PUSH(list, count, kept);
    pool_open();
    char *inner = format("inner");
    pool_close(pool);
    assert_true(is_freed(own) && is_freed(inner));
    assert_string_equal(list[0], "older");
    assert_string_equal(list[99], "kept");
}

TEST(lines_may_be_added_to_a_literal) {
    char *lines = "one\n";
    add_lines(&lines, "%s\n", "two\033");
    assert_string_equal(lines, "one\ntwo?\n");
}

RUN_TESTS(CASE(a_pool_frees_what_was_made_in_it_and_nothing_else),
          CASE(lines_may_be_added_to_a_literal))
