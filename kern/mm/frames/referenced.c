/* Sets and clears the bits of referenced.h. Harts share their words, so each change is atomic. */
#include "referenced.h"

#include "arena.h"
#include "machine.h"
#include "string.h"

READ_MOSTLY unsigned long *referenced_bits;

void referenced_start(void *storage, size_t frames) {
    referenced_bits = memset(storage, 0, referenced_size(frames));
}

void pmm_note_reference(const struct Page *page) {
    size_t index = descriptor_index(page);
    if (ledger_covers(index))
        __atomic_fetch_or(&referenced_bits[index / FRAMES_A_WORD], 1UL << index % FRAMES_A_WORD,
                          __ATOMIC_RELAXED);
}

/* The run lies within one word. */
static void clear_within_a_word(struct frame_range run) {
    unsigned long *word = &referenced_bits[run.first / FRAMES_A_WORD];
    unsigned long ones = run.count == FRAMES_A_WORD ? ~0UL : (1UL << run.count) - 1,
                  mask = ones << run.first % FRAMES_A_WORD;
    unsigned long set = load_shared(*word) & mask;
    if (set)
        __atomic_fetch_and(word, ~set, __ATOMIC_RELAXED);
    for (; set; set &= set - 1) /* each turn drops the lowest bit */
        pages[ROUNDDOWN(run.first, FRAMES_A_WORD) + lowest_bit(set)].ref = 0;
}

void clear_references(struct frame_range run) {
    while (run.count > 0) {
        size_t count = MIN(run.count, FRAMES_A_WORD - run.first % FRAMES_A_WORD);
        clear_within_a_word((struct frame_range){run.first, count});
        run.first += count;
        run.count -= count;
    }
}
