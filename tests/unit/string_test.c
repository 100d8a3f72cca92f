/* The kernel's string functions agree with the C library's. build.mk gives them other
 * names here. */
#include "unit.h"

void *kernel_memset(void *to, int byte, size_t n);
void *kernel_memcpy(void *to, const void *from, size_t n);
void *kernel_memmove(void *to, const void *from, size_t n);
int kernel_memcmp(const void *a, const void *b, size_t n);
size_t kernel_strlen(const char *string);
size_t kernel_strnlen(const char *string, size_t limit);
int kernel_strcmp(const char *a, const char *b);
int kernel_strncmp(const char *a, const char *b, size_t n);
char *kernel_strchr(const char *string, int c);

char *kernel_strcpy(char *to, const char *from);
char *kernel_strncpy(char *to, const char *from, size_t n);
long kernel_strtol(const char *string, char **end, int base);

enum { SIZE = 256, ROUNDS = 20000 };

/* Few letters, so that strings often agree. One has its top bit set, and one ends a string. */
static void fill(char *bytes, size_t size, uint64_t *seed) {
    for (size_t i = 0; i < size; i++)
        bytes[i] = "aaaaaab\xe4"[random_below(seed, 9)];
    bytes[size - 1] = '\0';
}

static int sign_of(int difference) {
    return (difference > 0) - (difference < 0);
}

TEST(copying_and_filling_agree_at_every_alignment_and_overlap) {
    uint64_t seed = 1;
    for (size_t round = 0; round < ROUNDS; round++) {
        char ours[SIZE], theirs[SIZE], source[SIZE];
        size_t to = random_below(&seed, SIZE / 2), from = random_below(&seed, SIZE / 2),
               n = random_below(&seed, SIZE / 2);
        fill(ours, SIZE, &seed);
        fill(source, SIZE, &seed);
        memcpy(theirs, ours, SIZE);
        assert_ptr_equal(kernel_memmove(ours + to, ours + from, n), ours + to);
        memmove(theirs + to, theirs + from, n);
        assert_memory_equal(ours, theirs, SIZE);
        assert_ptr_equal(kernel_memset(ours + from, (int)round, n), ours + from);
        memset(theirs + from, (int)round, n);
        assert_memory_equal(ours, theirs, SIZE);
        assert_ptr_equal(kernel_memcpy(ours + to, source + from, n), ours + to);
        memcpy(theirs + to, source + from, n);
        assert_memory_equal(ours, theirs, SIZE);
    }
}

TEST(comparing_and_searching_agree) {
    uint64_t seed = 1;
    for (size_t round = 0; round < ROUNDS; round++) {
        char a[8], b[8], letter = "abc\xe4"[round % 5];
        size_t n = random_below(&seed, sizeof(a));
        fill(a, sizeof(a), &seed);
        fill(b, sizeof(b), &seed);
        assert_int_equal(sign_of(kernel_memcmp(a, b, n)), sign_of(memcmp(a, b, n)));
        assert_int_equal(sign_of(kernel_strcmp(a, b)), sign_of(strcmp(a, b)));
        assert_int_equal(sign_of(kernel_strncmp(a, b, n)), sign_of(strncmp(a, b, n)));
        assert_int_equal(kernel_strlen(a), strlen(a));
        assert_int_equal(kernel_strnlen(a, n), strnlen(a, n));
        assert_ptr_equal(kernel_strchr(a, letter), strchr(a, letter));
    }
}

TEST(copying_strings_and_reading_numbers_agree) {
    static const char *const texts[] = {"", "42", " -17z", "+0x1f", "017", "zz", "0"};
    for (size_t i = 0; i < LENGTH(texts); i++) {
        char ours[8] = "#######", theirs[8] = "#######", *our_end, *their_end;
        assert_memory_equal(kernel_strncpy(ours, texts[i], 3), strncpy(theirs, texts[i], 3), 8);
        assert_string_equal(kernel_strcpy(ours, texts[i]), texts[i]);
        for (int base = 0; base <= 36; base += base ? 2 : 8) {
            assert_int_equal(kernel_strtol(texts[i], &our_end, base),
                             strtol(texts[i], &their_end, base));
            assert_ptr_equal(our_end, their_end);
        }
    }
}

RUN_TESTS(CASE(copying_strings_and_reading_numbers_agree),
          CASE(copying_and_filling_agree_at_every_alignment_and_overlap),
          CASE(comparing_and_searching_agree))
