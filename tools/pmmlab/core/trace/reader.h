/* What the readers of traces share. */
#pragma once

#include "core/trace/trace.h"

/* ---- names.c ---- */

/* A hash table from a word to a number. An entry never moves and is never removed. */

#define NO_BLOCK UINT32_MAX

struct name {
    struct name *next;
    uint32_t block; /* NO_BLOCK at first */
    char word[];
};

struct names;

/* Finds the word's entry, or adds one. `*table` may be NULL at first. */
struct name *names_entry(struct names **table, const char *word);
struct name *names_find(const struct names *table, const char *word); /* NULL if it has none */
void names_destroy(struct names *table);

/* ---- fields.c ---- */

/* The fields of a line: spaces, commas and semicolons separate them, and '#' starts a comment. */

struct fields {
    size_t count;
    char *word[LONGEST_LINE / 2 + 8];
    bool comma_before[LONGEST_LINE / 2 + 8]; /* one comma, and no space, parts it from the last */
    bool comma_after_first, comma_after_second;
};

void make_commas_plain(char *line); /* Chinese writes 、 between the items of a list */

/* Cuts `line` in place. A spreadsheet's quotes around fields are removed. */
void split_fields(char *line, struct fields *fields);

void join_with_the_next(struct fields *fields, size_t i);

/* Whether field i and the one before it could be one number with a thousands separator. */
bool may_be_thousands(const struct fields *fields, size_t i);

/* Reads digits, or 0x and hex digits, and returns what follows. NULL if there is no such number or
 * it exceeds 64 bits. */
const char *read_digits(const char *word, uint64_t *value);

/* The whole word as a number, or else 0 and an error that says `what` was expected. */
uint64_t require_number(struct input *input, const char *word, const char *what);

/* ---- keywords.c ---- */

/* The keywords of pmmlab's own format, with the other words that exercises use for them. */

enum keyword {
    /* These set memory up, and come first. */
    PAGES,
    HOLES,
    PARTITIONS,
    HOLE,
    USED,
    ROVER,
    MIN_BLOCK,
    HEAP,
    /* These are operations. */
    ALLOC,
    FREE,
    RETRY,
    KMALLOC,
    KFREE,
    COMPACT,
    REQUESTS, /* an ALLOC for each size */
    UNKNOWN_KEYWORD,
};

const char *usage_of(enum keyword keyword); /* such as "alloc ID SIZE" */

/* Splits the present line into fields so that the keyword comes first, and returns it. A line with
 * no fields gives UNKNOWN_KEYWORD too. */
enum keyword split_statement(struct input *input, struct fields *fields);

/* ---- punctuation.c ---- */

/* Copies the next step of `*line` into `step`, without its list marker, its full stop, or a colon
 * after a word. False if none is left. `ids` are those that the trace has used so far. */
bool take_step(char **line, char *step, const struct names *ids);

/* ---- reader.c ---- */

/* What the readers of the several formats share. An error is recorded in the input (input.h). */

struct reader {
    struct input *input;
    struct trace *trace;
    struct read_options options;
    struct fields fields;
    uint32_t *range_lines;
};

/* Each starts at the input's current line, and reads to the end or the first error. */
void read_native(struct reader *reader);
void read_linux(struct reader *reader);
void read_rep(struct reader *reader);
void read_ostep(struct reader *reader);

bool looks_like_linux(const char *line);
bool looks_like_rep(const char *line);
bool looks_like_ostep(const char *line);

/* Call it before adding an operation. False at the limit, or after any error. */
bool reader_may_add_operation(struct reader *reader, size_t pending);

bool reader_may_add_range(struct reader *reader, uint64_t first, uint64_t count);

/* The entry for an ID that is about to name a new block, or NULL after an error. */
struct name *reader_new_name(struct reader *reader, const char *id);
void reader_name_block(struct reader *reader, struct name *name, uint32_t block);

/* These add to the trace, unless that is an error. */
void reader_add_range(struct reader *reader, uint64_t first, uint64_t count);
void reader_alloc(struct reader *reader, const char *id, uint64_t size, bool bytes);
void reader_free(struct reader *reader, const char *id, bool bytes);

/* The block that `id` stands for, or NO_BLOCK. */
uint32_t reader_block_called(struct reader *reader, const char *id);

/* The same for a block that is about to be freed, so NO_BLOCK comes with an error. */
uint32_t reader_live_block(struct reader *reader, const char *id, bool bytes);

/* Notes how many of something were left out or changed, unless there were none. */
void reader_note(const struct reader *reader, size_t count, const char *what);

/* For recordings, which name no arena: the default one, or more if the peak calls for it. */
void reader_choose_arena(struct reader *reader);

/* ---- layout.c ---- */

/* The lines that set memory up. They may come in any order, so they take effect together. */

/* It starts as {0}. */
struct arena_lines {
    uint32_t first_line[ALLOC]; /* of each keyword, or 0 */
    uint64_t memory, min_block;
    uint32_t *used_lines;
    bool is_finished;
};

/* `id` is for USED alone, and `start` for HOLE and USED. */
void layout_add(struct reader *reader, struct arena_lines *layout, enum keyword keyword,
                const char *id, uint64_t start, uint64_t size);

/* Before the first operation, or at the end. It does nothing the second time. */
void layout_finish(struct reader *reader, struct arena_lines *layout);

/* ---- sizes.c: sizes as people write them: 212, 0x40, 1000H, 212K, 212 KB, 2.5MiB ---- */

enum { BARE = -1 };

struct size {
    uint64_t number;
    int unit;            /* BARE, or a power of 1024: 0 for bytes, 1 for K... */
    uint32_t billionths; /* after the decimal point */
};

/* Reads the size at field `*next`, and moves past it and its unit. Commas that could be thousands
 * separators are read as such if the size `ends_line`, and are otherwise an error. */
struct size read_size(struct input *input, const struct fields *fields, size_t *next,
                      bool ends_line);

/* The largest unit that it can be counted in: a decimal brings in the next smaller one. */
static inline int unit_needed(struct size size) {
    return size.billionths ? size.unit - 1 : size.unit;
}

/* In a unit no larger than that, rounded up; UINT64_MAX if that needs more than 64 bits. */
uint64_t size_in(struct size size, int unit);
bool is_rounded_in(struct size size, int unit);

bool is_a_unit(const char *word);

const char *unit_name(int unit);

/* ---- statement.c: one statement of pmmlab's own format, and what it does to the trace ---- */

struct statement {
    enum keyword keyword;
    uint32_t line;
    const char *id;
    struct size start, size;
    bool has_start, has_size, is_pinned;
};

/* `unit` is the one that a frame stands for. */
void carry_out(struct reader *reader, struct arena_lines *layout, const struct statement *statement,
               int unit);
