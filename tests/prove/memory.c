/* Sees each load and store of the manager's: the compiler makes it call note_access() before each.
 */
#include <string.h>

#include "prove.h"
#include "random.h"

size_t word_count;
uint64_t words_written[MOST_WORDS / 64], words_read[MOST_WORDS / 64];

static struct word { uint32_t *address, at_the_start, before_the_call; } words[MOST_WORDS];

static uint32_t
    number_at[4 * MOST_WORDS]; /* a hash table, from an address to 1 + a word's number */
static fingerprint factors[MOST_WORDS], state_factors[sizeof(struct state) / 4];
static uintptr_t stack_top;
static bool is_watching;

#define for_each_word(word, set)                                                                   \
    for (size_t part = 0, word; part < SET_LENGTH; part++)                                         \
        for (uint64_t rest = (set)[part];                                                          \
             rest && (word = 64 * part + (size_t)__builtin_ctzll(rest), true); rest &= rest - 1)

static fingerprint random_factor(void) {
    static uint64_t seed = 1;
    fingerprint factor = 0;
    for (int i = 0; i < 8; i++)
        factor = factor << 16 | random_below(&seed, 1 << 16);
    return factor;
}

void memory_start(const void *top_of_stack) {
    stack_top = (uintptr_t)top_of_stack;
    word_count = 0;
    memset(number_at, 0, sizeof(number_at));
    for (size_t i = 0; i < sizeof(struct state) / 4; i++)
        state_factors[i] = random_factor();
}

static size_t number_of(uint32_t *address) {
    size_t slot = (uintptr_t)address * 0x9e3779b97f4a7c15 >> 46;
    while (number_at[slot] && words[number_at[slot] - 1].address != address)
        slot = (slot + 1) % (4 * MOST_WORDS);
    if (!number_at[slot]) {
        if (word_count == MOST_WORDS)
            give_up("it touches too much memory");
        words[word_count] = (struct word){address, *address, 0};
        factors[word_count] = random_factor();
        number_at[slot] = (uint32_t)++word_count;
    }
    return number_at[slot] - 1;
}

void note_access(const volatile void *address, size_t size, bool writes) {
    uintptr_t start = (uintptr_t)address, end = start + size;
    if (!is_watching || stack_top - start < 64 << 20)
        return;
    for (uintptr_t at = start / 4 * 4; at < end; at += 4) {
        size_t word = number_of((uint32_t *)at);
        uint64_t bit = 1ULL << word % 64;
        if (words_written[word / 64] & bit)
            continue;
        if (!writes || at < start || at + 4 > end) /* a partial write keeps the rest of the word */
            words_read[word / 64] |= bit;
        if (writes) {
            words[word].before_the_call = *(uint32_t *)at;
            words_written[word / 64] |= bit;
        }
    }
}

void memory_watch(bool is_on) {
    is_watching = is_on;
}

bool memory_has_changed(void) {
    for_each_word (word, words_written)
        if (*words[word].address != words[word].before_the_call)
            return true;
    return false;
}

void memory_undo(void) {
    for_each_word (word, words_written)
        if (*words[word].address != words[word].before_the_call)
            *words[word].address = words[word].before_the_call;
    for (size_t part = 0; part < SET_LENGTH; part++)
        words_written[part] = words_read[part] = 0;
}

void memory_save(uint32_t *values) {
    for (size_t word = 0; word < word_count; word++)
        values[word] = *words[word].address;
}

/* A word that is as it should be is not written, because it may be a constant. */
void memory_load(const uint32_t *values, size_t count) {
    for (size_t word = 0; word < word_count; word++) {
        uint32_t value = word < count ? values[word] : words[word].at_the_start;
        if (*words[word].address != value)
            *words[word].address = value;
    }
}

/* A sum with random factors. Two that should differ are equal with a chance of 1 in 2^96 at most.
 */
fingerprint fingerprint_of_words(const uint64_t *set) {
    fingerprint sum = 0;
    for_each_word (word, set)
        sum += factors[word] * *words[word].address;
    return sum;
}

fingerprint fingerprint_of_state(struct state state) {
    uint32_t parts[sizeof(state) / 4];
    memcpy(parts, &state, sizeof(state));
    fingerprint sum = 1; /* 0 marks an empty slot of a table */
    for (size_t i = 0; i < sizeof(state) / 4; i++)
        sum += state_factors[i] * parts[i];
    return sum;
}
