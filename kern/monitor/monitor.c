/* The table of commands, and the loop that reads and runs them. */
#include "boot.h"

#include "commands.h"
#include "stdio.h"
#include "string.h"
#include "util.h"
#include "watchdog.h"
#include "words.h"

enum { MOST_WORDS = 6, COMMAND_LIMIT_MS = 4000, FRAMES_PER_EXTRA_MS = 128 };

static command quit_command;
static bool quitting;

const struct command_row common_commands[] = {
    {"help", "[COMMAND]", 0, 1, help_command, NOT_REPEATED, "list the commands, or explain one"},
    {"quit", "", 0, 0, quit_command, NOT_REPEATED, "power off"},
    {"exit", "", 0, 0, quit_command, NOT_REPEATED, "the same as quit"},
    {"arena", "PAGES|all", 1, 1, arena_command, NOT_REPEATED,
     "start afresh with only this much memory"},
    {"alloc", "ID PAGES", 2, 2, alloc_command, REPEATED, "allocate a block"},
    {"free", "ID [OFFSET COUNT]", 1, 3, free_command, REPEATED,
     "free anything by its ID, or part of a block"},
    {"kfree", "ID", 1, 1, free_command, REPEATED, "the same as free"},
    {"map", "", 0, 0, map_command, NOT_REPEATED, "draw memory"},
    {"holes", "", 0, 0, holes_command, NOT_REPEATED, "list what the manager can hand out"},
    {"freelist", "", 0, 0, freelist_command, NOT_REPEATED,
     "list that in the order of its own lists"},
    {"buddyinfo", "", 0, 0, buddyinfo_command, NOT_REPEATED,
     "count free blocks by order, as Linux does"},
    {"page", "FRAME", 1, 1, page_command, NOT_REPEATED, "show a frame and its struct Page"},
    {"dtb", "", 0, 0, dtb_command, NOT_REPEATED, "show what the device tree says of memory"},
    {"memmap", "", 0, 0, memmap_command, NOT_REPEATED, "show the map of physical memory"},
    {"satp", "", 0, 0, satp_command, NOT_REPEATED, "show that register, field by field"},
    {"peek", "ADDRESS", 1, 1, peek_command, NOT_REPEATED, "read a byte"},
    {"poke", "ADDRESS BYTE", 2, 2, poke_command, REPEATED, "write a byte of allocated memory"},
    {"pagetable", "", 0, 0, pagetable_command, NOT_REPEATED, "print the page table as a tree"},
    {"tlb", "ADDRESS", 1, 1, tlb_command, NOT_REPEATED, "see whether the TLB outlives an entry"},
    {"walk", "ADDRESS|ID", 1, 1, walk_command, NOT_REPEATED,
     "translate an address, level by level"},
    {0},
};

static void quit_command(char **arguments) {
    (void)arguments;
    quitting = true;
}

bool number_argument(const char *word, uint64_t *value) {
    bool is_number = parse_number(word, value);
    if (!is_number)
        cprintf("'%s' is not a number (decimal, or hex after 0x, of at most 64 bits)\n", word);
    return is_number;
}

static size_t split_words(char *line, char **words) {
    size_t count = 0;
    for (char *at = line; *at && *at != '#' && count < MOST_WORDS; at++) {
        if (*at == ' ')
            *at = '\0';
        else if (at == line || !at[-1])
            words[count++] = at;
    }
    words[count] = NULL;
    return count;
}

static const struct command_row *row_called(const struct command_row *row, const char *name) {
    while (row->name && !names_match(name, row->name))
        row++;
    return row->name ? row : NULL;
}

const struct command_row *command_called(const char *name) {
    const struct command_row *row = row_called(common_commands, name);
    if (!row && !(row = row_called(kernels_commands, name)))
        cprintf("unknown command '%s'; try help\n", name);
    return row;
}

bool run_command(const char *line) {
    char copy[LINE_SIZE], *words[MOST_WORDS + 1];
    memcpy(copy, line, strlen(line) + 1);
    size_t count = split_words(copy, words);
    if (count == 0)
        return false;
    const struct command_row *row = command_called(words[0]);
    if (!row)
        return false;
    if (count - 1 < row->fewest || count - 1 > row->most) {
        cprintf("usage: %s %s\n", row->name, row->arguments);
        return false;
    }
    row->run(words + 1);
    return row->effect == REPEATED;
}

static void run_line(void *line) {
    if (run_command(line))
        history_add(line);
}

static void start(void *manager) {
    restart_memory(manager);
}

static void run_guarded(void (*action)(void *), void *argument) {
    watchdog_start(COMMAND_LIMIT_MS + arena_all_ram().count / FRAMES_PER_EXTRA_MS, NULL, NULL);
    const char *failure = catch_panic(action, argument);
    watchdog_stop();
    if (failure)
        cprintf("caught: %s\n", failure);
}

void monitor(const struct pmm_manager *manager) {
    char line[LINE_SIZE];
    run_guarded(start, (void *)manager);
    cprintf("This is the monitor. Type help for its commands, or quit.\n");
    while (!quitting && read_line("K> ", line))
        run_guarded(run_line, line);
}
