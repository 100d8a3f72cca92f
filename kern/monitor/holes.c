/* `holes`, `freelist` and `buddyinfo`: what the manager really holds, and what it should hold if
 * that differs. */
#include "commands.h"

#include "bits.h"
#include "drain.h"
#include "stdio.h"
#include "util.h"

enum { MOST_LISTED = 200, MOST_BLOCKS = 4096, LINUX_ORDERS = 11 };

struct survey {
    size_t count, pages, largest;
    size_t listed;
    size_t by_order[LINUX_ORDERS]; /* a larger block counts as several of the last order */
    struct frame_range lowest[MOST_LISTED + 1]; /* by address; the last is spare */
};

static void note_block(struct frame_range block, void *argument) {
    struct survey *survey = argument;
    size_t at = survey->listed;
    for (; at > 0 && survey->lowest[at - 1].first > block.first; at--)
        survey->lowest[at] = survey->lowest[at - 1];
    survey->lowest[at] = block;
    survey->listed = MIN(survey->listed + 1, MOST_LISTED);
    for (size_t done = 0, size; done < block.count; done += size) {
        size = largest_aligned_block(block.first + done,
                                     MIN(block.count - done, bit(LINUX_ORDERS - 1)));
        survey->by_order[log2_floor(size)]++;
    }
    survey->count++;
    survey->pages += block.count;
    survey->largest = MAX(survey->largest, block.count);
}

static void print_survey(const struct survey *survey, const char *noun) {
    for (size_t i = 0; i < survey->listed; i++)
        cprintf("frame %zu: %zu pages\n", survey->lowest[i].first - frame_zero,
                survey->lowest[i].count);
    cprintf("%zu free pages in %zu %s; the largest has %zu\n", survey->pages, survey->count, noun,
            survey->largest);
}

static struct survey held;
static bool is_drained;

static void drain(void *unused) {
    (void)unused;
    is_drained = drain_manager(note_block, &held, MOST_BLOCKS);
}

/* Asking empties the manager, so the commands so far are then run again. */
static bool ask_the_manager(void) {
    held = (struct survey){0};
    is_drained = false;
    if (!history_is_whole())
        return false;
    catch_panic(drain, NULL);
    history_run_again();
    return is_drained;
}

/* Returns whether it found any. */
static bool report_unmerged_buddies(void) {
    bool found = false;
    for (const struct frame_range *low = held.lowest; low + 1 < held.lowest + held.listed; low++) {
        if (low[1].count != low->count || (low->first ^ low->count) != low[1].first)
            continue;
        cprintf("The blocks of %zu at frames %zu and %zu are buddies, and both are free: they "
                "should have merged.\n",
                low->count, low->first - frame_zero, low[1].first - frame_zero);
        found = true;
    }
    return found;
}

void holes_command(char **arguments) {
    (void)arguments;
    static struct survey holes;
    holes = (struct survey){0};
    for (struct frame_range hole = arena_next_hole(nbase); hole.count;
         hole = arena_next_hole(hole.first + hole.count))
        note_block(hole, &holes);

    if (!ask_the_manager()) {
        cprintf("The manager could not be asked what it holds. It should have:\n");
    } else if (held.count != holes.count || held.pages != holes.pages) {
        cprintf("The manager can hand out:\n");
        print_survey(&held, "blocks");
        if (held.pages != holes.pages)
            cprintf("%zu pages are free, but it hands out only %zu.\n", holes.pages, held.pages);
        if (pmm_manager->block_size && !report_unmerged_buddies() && held.count == held.listed)
            cprintf("No two of those are buddies, so they stay apart.\n");
        cprintf(pmm_manager->block_size ? "The runs of free pages are:\n" : "It should have:\n");
    }
    print_survey(&holes, "holes");
}

static bool ask_or_say_why_not(void) {
    bool has_answered = ask_the_manager();
    if (!has_answered)
        cprintf("The manager could not be asked what it holds; holes shows what it should have.\n");
    return has_answered;
}

void buddyinfo_command(char **arguments) {
    (void)arguments;
    if (!ask_or_say_why_not())
        return;
    cprintf("Node 0, zone %8s ", "Normal");
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        cprintf("%6zu ", held.by_order[order]);
    cprintf("\n");
}

static struct list_place {
    const list_entry_t *head;
    size_t position;
} places[MOST_LISTED];

/* A list's head is the first node before a block that is no block itself. */
static void find_places(void *unused) {
    (void)unused;
    for (size_t i = 0; i < held.listed; i++) {
        const list_entry_t *node =
            fields_of_descriptor(arena_descriptor(held.lowest[i].first)).link;
        for (places[i].position = 0; ledger_covers(descriptor_index((const void *)node));
             node = node->prev) {
            assert(node->prev->next == node && places[i].position < held.count);
            places[i].position++;
        }
        places[i].head = node;
    }
}

static bool comes_before(struct list_place a, struct list_place b) {
    return a.head != b.head ? a.head < b.head : a.position < b.position;
}

static void print_in_list_order(void) {
    struct list_place last = {0};
    for (size_t printed = 0; printed < held.listed; printed++) {
        size_t next = SIZE_MAX;
        for (size_t i = 0; i < held.listed; i++)
            if (comes_before(last, places[i]) &&
                (next == SIZE_MAX || comes_before(places[i], places[next])))
                next = i;
        if (places[next].head != last.head)
            cprintf("%shead", printed ? "\n" : "");
        cprintf(" -> %zu at frame %zu", held.lowest[next].count,
                held.lowest[next].first - frame_zero);
        last = places[next];
    }
    cprintf(held.listed ? "\n" : "It has no free block.\n");
}

void freelist_command(char **arguments) {
    (void)arguments;
    if (!ask_or_say_why_not())
        return;
    if (catch_panic(find_places, NULL)) {
        cprintf("Its blocks are not all on lists through page_link, so these are by address:\n");
        print_survey(&held, "blocks");
    } else {
        print_in_list_order();
    }
    if (held.count > held.listed)
        cprintf("Only the lowest %zu of its %zu blocks are shown.\n", held.listed, held.count);
    if (pmm_manager->block_size)
        report_unmerged_buddies();
}
