/* Reads and writes the ledger; ledger.h has a picture of it. */
#include "ledger.h"

#include "string.h"

READ_MOSTLY uint32_t *ledger_entries;
READ_MOSTLY size_t ledger_frames;
READ_MOSTLY bool ledger_audits;

static void fill(struct frame_range run, uint32_t entry) {
#pragma GCC unroll 8
    for (uint32_t *at = ledger_entries + run.first, *end = at + run.count; at != end; at++)
        *at = entry;
}

void ledger_start(uint32_t *entries, size_t frames) {
    ledger_entries = entries;
    ledger_frames = frames;
    ledger_audits = true;
    entries[-1] = ENTRY_RESERVED;
    fill((struct frame_range){0, frames + 1}, ENTRY_RESERVED);
}

void ledger_trust_the_manager(void) {
    for (size_t index = 0; index < ledger_frames; index++)
        if (ledger_entries[index] == ENTRY_INSIDE)
            ledger_entries[index] = ENTRY_EMPTY;
    ledger_audits = false;
}

/* What stands in the entries of a block after its first, unless it is detailed. */
static uint32_t entry_inside_a_block(void) {
    return ledger_audits ? ENTRY_INSIDE : ENTRY_EMPTY;
}

static bool continues_a_detailed_block(size_t index) {
    return (ledger_entry(index) & (ENTRY_DETAILED | ENTRY_STARTS_BLOCK)) == ENTRY_DETAILED;
}

size_t frames_of_block(size_t index) {
    if (!ledger_is_detailed(index))
        return pmm_block_size(ledger_entry(index) & ENTRY_LENGTH);
    if (continues_a_detailed_block(index))
        return 0;
    size_t end = index + 1;
    while (continues_a_detailed_block(end))
        end++;
    return end - index;
}

struct frame_range block_around(size_t index) {
    size_t first = index;
    while (continues_a_detailed_block(first))
        first--;
    while (first > 0 && ledger_entry(first) == entry_inside_a_block())
        first--;
    size_t size = frames_of_block(first);
    return (struct frame_range){first, first + size > index ? size : 0};
}

enum frame_owner owner_of_frame(size_t index) {
    size_t telling = ledger_is_detailed(index) ? index : block_around(index).first;
    return (ledger_entry(telling) & ENTRY_OWNER) / OWNED_BY(1);
}

enum frame_state frame_state(size_t index) {
    switch (ledger_entry(index)) {
    case ENTRY_RESERVED:
        return FRAME_RESERVED;
    case ENTRY_INSIDE:
        return FRAME_BODY;
    case ENTRY_EMPTY:
        return !ledger_audits && block_around(index).count ? FRAME_BODY : FRAME_FREE;
    default:
        return continues_a_detailed_block(index) ? FRAME_BODY : FRAME_HEAD;
    }
}

/* The frame after this one, or after its block if the entries inside that say nothing. */
static size_t next_telling_entry(size_t index) {
    if (ledger_audits)
        return index + 1;
    struct frame_range block = block_around(index);
    return block.count ? block.first + block.count : index + 1;
}

struct frame_range ledger_next_hole(size_t index) {
    if (ledger_covers(index) && !frame_is_free(index)) {
        do
            index = next_telling_entry(index);
        while (ledger_covers(index) && ledger_entries[index] != ENTRY_EMPTY);
    }
    if (!ledger_covers(index))
        return (struct frame_range){index, 0};
    size_t end = ledger_end_of_free((struct frame_range){index, ledger_frames - index});
    return (struct frame_range){index, end - index};
}

void ledger_copy_states(uint8_t *states, struct frame_range run) {
    size_t end = run.first + run.count;
    for (size_t index = run.first; index < end;) {
        struct frame_range hole = ledger_next_hole(index);
        for (; index < MIN(hole.first, end); index++)
            *states++ = ledger_entries[index] == ENTRY_EMPTY ? FRAME_BODY : frame_state(index);
        size_t count = MIN(hole.count, end - index);
        memset(states, FRAME_FREE, count);
        states += count;
        index += count;
    }
}

void ledger_add_block(size_t index, size_t n, size_t size) {
    ledger_set_entry(index, (uint32_t)n);
    if (ledger_audits)
        fill((struct frame_range){index + 1, size - 1}, ENTRY_INSIDE);
}

/* The reserved entry after the last stops a run that would reach past the arena. */
size_t ledger_end_of_free(struct frame_range run) {
    const uint32_t *at = ledger_entries + run.first;
#pragma GCC unroll 8
    for (size_t left = run.count; left > 0; left--, at++)
        if (*at != ENTRY_EMPTY)
            break;
    return (size_t)(at - ledger_entries);
}

bool ledger_detail(size_t index) {
    if (ledger_is_detailed(index))
        return true;
    struct frame_range block = block_around(index);
    if (block.count == 0 || ledger_is_cached(index))
        return false;
    uint32_t head = ledger_entry(block.first), each = ENTRY_DETAILED | (head & ENTRY_OWNER);
    for (size_t i = 1; i < block.count; i++)
        ledger_set_entry(block.first + i, i < (head & ENTRY_LENGTH) ? each : each | ENTRY_GIVEN_UP);
    ledger_set_entry(block.first, each | ENTRY_STARTS_BLOCK);
    return true;
}

void ledger_cut_out(struct frame_range run) {
    size_t end = run.first + run.count;
    ledger_detail(run.first);
    ledger_detail(end - 1);
    ledger_set_free(run);
    if (continues_a_detailed_block(end))
        ledger_set_entry(end, ledger_entry(end) | ENTRY_STARTS_BLOCK);
}

void ledger_set_free(struct frame_range run) {
    fill(run, ENTRY_EMPTY);
}

void ledger_set_allocated(struct frame_range run) {
    fill(run, 1);
}
