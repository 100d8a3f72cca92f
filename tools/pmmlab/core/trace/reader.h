/* What the readers of the several formats share. */
#pragma once

#include "core/trace/fields.h"
#include "core/trace/names.h"
#include "core/trace/read.h"

struct reader {
    struct input *input;
    struct trace *trace;
    struct read_options options;
    struct fields fields;
    uint32_t *range_lines;
    size_t range_line_count;

    /* A format's working memory. It is kept here so that an error frees it. */
    void *array;
    size_t array_count;
    struct names *table;
};

/* Each starts at the input's current line, and reads to the end. */
void read_native(struct reader *reader);
void read_linux(struct reader *reader);
void read_rep(struct reader *reader);
void read_ostep(struct reader *reader);

bool looks_like_linux(const char *line);
bool looks_like_rep(const char *line);
bool looks_like_ostep(const char *line);

/* These add to the trace, and fail with the current line if it is invalid or over a limit. */
void reader_add_range(struct reader *reader, uint64_t first, uint64_t count);
void reader_alloc(struct reader *reader, const char *id, uint64_t size, bool bytes);
uint32_t reader_live_block(struct reader *reader, const char *id, bool bytes);
void reader_count_operations(struct reader *reader, size_t pending);

/* Says on stderr how many of something were left out or changed, unless there were none. */
void reader_note(const struct reader *reader, size_t count, const char *what);

/* For recordings, which name no arena: the default one, or more if the peak calls for it. */
void reader_choose_arena(struct reader *reader);
