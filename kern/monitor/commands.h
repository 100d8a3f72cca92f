/* What the monitor's commands share. A command is a function, and a row in a table. */
#pragma once

#include "arena.h"
#include "movable.h"

typedef void command(char **arguments); /* they end with NULL */

enum effect { NOT_REPEATED, REPEATED }; /* by history.c, to restore the state of memory */

struct command_row {
    const char *name, *arguments;
    size_t fewest, most;
    command *run;
    enum effect effect;
    const char *summary;
};

/* Something that the user has allocated. Freeing the middle of a block leaves two of one name. */
struct holding {
    char name[16];
    void (*release)(struct holding *holding); /* NULL if this entry is unused */
    size_t size;                              /* pages or bytes */
    size_t offset;                            /* of these pages, in the block that was allocated */
    struct Page *block;
    void *object;
    struct movable movable;
};

enum { MAX_HOLDINGS = 256 };
extern struct holding holdings[MAX_HOLDINGS];

#define for_each_holding(each)                                                                     \
    for (struct holding *each = holdings; each < holdings + MAX_HOLDINGS; each++)

/* Each of these says what is wrong before it returns false or NULL. */
bool number_argument(const char *word, uint64_t *value);
bool address_argument(const char *word, uint64_t *va);
struct holding *find_holding(const char *name); /* this one says nothing */
struct holding *holding_called(const char *name);
struct holding *unused_holding(void);
struct holding *new_holding(const char *name,
                            const char *size); /* unused until it has a `release` */

void report_no_room(const struct holding *holding, const char *unit);
void allocate_bytes(char **arguments, void *(*allocate)(size_t), void (*release)(struct holding *));

/* Forgets every allocation. */
void restart_memory(const struct pmm_manager *manager);
extern struct frame_range frames_in_use;

/* The frame that the user calls 0. A small arena counts from its start, as a trace does. */
extern size_t frame_zero;

/* Of the holding that has this frame, or NULL. */
const struct holding *holder_of_frame(size_t index);

/* Where a holding's first byte is, as the kernel addresses it. */
uintptr_t address_of(const struct holding *holding);

const struct command_row *command_called(const char *name); /* or NULL */
extern const struct command_row common_commands[];

/* Returns whether the command may have changed memory. */
bool run_command(const char *line);

/* Reads a line, with arrows, history and the usual control keys. False on Ctrl-D. */
enum { LINE_SIZE = 128 };
bool read_line(const char *prompt, char line[LINE_SIZE]);

/* Show this tree's heaps from the inside. `release` tells which holdings are theirs. */
void show_slabs(void (*release)(struct holding *));
void show_list_heap(void (*release)(struct holding *));

/* history.c */
void history_forget(void);
void history_add(const char *line);
bool history_is_whole(void);
void history_run_again(void);

command arena_command, alloc_command, free_command, map_command, holes_command, buddyinfo_command;
command freelist_command, page_command, memmap_command, dtb_command, help_command,
    megapages_command;
command satp_command, pagetable_command, walk_command, tlb_command, peek_command, poke_command;

/* The rest differs between this tree's kernel (our_kernel.c) and the one around a student's file.
 */
extern const struct command_row kernels_commands[]; /* a NULL name ends it */

/* Starts the manager on these frames, or on all RAM if there are none, and then the heaps. */
void start_allocators(const struct pmm_manager *manager, struct frame_range frames);

/* alloc_pages() and free_pages(), with guards that keep the ledger. */
struct Page *guarded_alloc(size_t n);
void guarded_free(struct Page *base, size_t n);
const char *guarded_objection(const struct Page *base, size_t n, size_t *frame);

/* A student's struct Page may have these in other places. */
struct descriptor_fields {
    uint32_t flags;
    unsigned property;
    int ref;
    list_entry_t *link;
};

struct descriptor_fields fields_of_descriptor(struct Page *page);
