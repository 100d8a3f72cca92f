/* Small functions, each against a source outside the project. */
#include "unit.h"

#include "bits.h"
#include "claims/claims.h"
#include "core/memory.h"

/* The kernel's printf, renamed when it is compiled for this test. */
PRINTF_LIKE(3) int kernel_snprintf(char *text, size_t size, const char *format, ...);

#define ASSERT_PRINTS_AS_LIBC(size, ...)                                                           \
    do {                                                                                           \
        char ours[64], theirs[64];                                                                 \
        volatile size_t room = size;                                                               \
        assert_int_equal(kernel_snprintf(ours, room, __VA_ARGS__),                                 \
                         snprintf(theirs, room, __VA_ARGS__));                                     \
        assert_string_equal(ours, theirs);                                                         \
    } while (0)

TEST(the_kernels_printf_agrees_with_the_c_library) {
    ASSERT_PRINTS_AS_LIBC(64, "%d %5d %-5d| %05d %ld", -1, 42, 42, -42, INT64_MIN);
    ASSERT_PRINTS_AS_LIBC(64, "%x %#zx %016lx %lu %%", 255U, (size_t)4096, 1UL << 40, UINT64_MAX);
    ASSERT_PRINTS_AS_LIBC(64, "%s|%8s|%-8s|%.2s|%*s|%c", "a", "bc", "de", "fgh", 3, "", 'z');
    ASSERT_PRINTS_AS_LIBC(64, "%o %#o %lo %s", 8U, 8U, UINT64_MAX, "z");
    ASSERT_PRINTS_AS_LIBC(5, "%s", "cut short");
}

TEST(no_argument_is_read_after_a_conversion_that_the_kernel_lacks) {
    char text[64];
    kernel_snprintf(text, sizeof(text), "%d%% %.1f %s", 5, 2.5, "name");
    assert_string_equal(text, "5% %.1f %s");
    kernel_snprintf(text, sizeof(text), "%+d %s", 1, "name");
    assert_string_equal(text, "%+d %s");
}

TEST(bit_scans_agree_with_the_compilers) {
    uint64_t seed = 1;
    for (size_t round = 0; round < 10000; round++) {
        uint64_t value = ((uint64_t)random_next(&seed) >> round % 31 | 1)
                         << random_below(&seed, 64);
        assert_int_equal(lowest_bit(value), __builtin_ctzl(value));
        assert_int_equal(bit_length(value), 64 - __builtin_clzl(value));
    }
}

/* The zone DMA of tests/data/raw/buddyinfo.txt, and Linux's own unusable_index.txt for it. */
TEST(the_unusable_index_agrees_with_linux) {
    static const size_t blocks[LINUX_ORDERS] = {0, 0, 0, 0, 0, 1, 1, 1, 0, 1, 3};
    static const size_t thousandths[LINUX_ORDERS] = {0, 0, 0, 0, 0, 0, 8, 25, 58, 58, 193};
    static uint8_t ledger[16 * 1024];
    size_t at = 0;
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        for (size_t i = 0; i < blocks[order]; i++, at += 2048)
            memset(ledger + at, FRAME_FREE, bit(order));
    struct free_space space = measure_free_space(ledger, sizeof(ledger), true);
    size_t found[LINUX_ORDERS] = {0};
    for_each (block, sound_free_blocks(ledger, sizeof(ledger), true).all)
        found[log2_floor(block->count)]++;
    for (size_t order = 0; order < LINUX_ORDERS; order++) {
        assert_int_equal(found[order], blocks[order]);
        assert_int_equal((space.pages - space.usable[order]) * 1000 / space.pages,
                         thousandths[order]);
    }
}

/* The logarithms to base 2 are 0, 1 and 2: a mean of 1, and a margin of 4.303 / sqrt(3). */
TEST(a_confidence_interval_agrees_with_a_worked_example) {
    struct estimate ratio = estimate_ratio((const double[]){2, 1, 4}, 3);
    assert_float_equal(ratio.mean, 2, 1e-6);
    assert_float_equal(ratio.low, 0.35741, 1e-3);
    assert_float_equal(ratio.high, 11.1916, 1e-2);
    assert_true(ratio.least == 1 && ratio.most == 4);
}

RUN_TESTS(CASE(the_kernels_printf_agrees_with_the_c_library),
          CASE(no_argument_is_read_after_a_conversion_that_the_kernel_lacks),
          CASE(bit_scans_agree_with_the_compilers), CASE(the_unusable_index_agrees_with_linux),
          CASE(a_confidence_interval_agrees_with_a_worked_example))
