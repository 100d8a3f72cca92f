/*
 * CS:APP's malloc lab: four numbers (the third counts the operations), then lines of
 * "a ID BYTES", "r ID BYTES" and "f ID".
 */
#include "core/trace/reader.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

enum { HEADER_LINES = 4, OPERATION_COUNT_LINE = 3 };

bool looks_like_rep(const char *line) {
    const char *rest = line + strspn(line, "0123456789");
    return rest > line && strchr("#", rest[strspn(rest, " ,;")]);
}

static bool is_live(struct reader *reader, const char *id) {
    uint32_t block = reader_block_called(reader, id);
    return block != NO_BLOCK && reader->trace->blocks[block].live;
}

struct tally {
    size_t operations, reallocations, null_frees, sizes_left_out;
    uint64_t last_size;
};

static void read_operation(struct reader *reader, struct tally *tally) {
    const struct fields *fields = &reader->fields;
    bool frees = strcasecmp(fields->word[0], "f") == 0,
         moves = strcasecmp(fields->word[0], "r") == 0;
    size_t next = 2;
    bool known = frees || moves || strcasecmp(fields->word[0], "a") == 0;
    if (known && !frees && fields->count == 2 && tally->operations > 0)
        tally->sizes_left_out++;
    else if (known && !frees)
        tally->last_size = size_in(read_size(reader->input, fields, &next, true), 0);
    for (const char *at = fields->count > 1 ? fields->word[1] : ""; *at; at++)
        known &= isalnum((unsigned char)*at) || strchr("-_", *at); /* as any trace can write it */
    if (!known || next != fields->count)
        input_fail(reader->input, _("expected a .rep file's 'a ID BYTES', 'r ID BYTES' or 'f ID'"));
    if (reader->input->failed)
        return;

    const char *id = fields->word[1];
    tally->operations++;
    bool allocates = !frees && !(moves && tally->last_size == 0); /* realloc(p, 0) only frees */
    tally->reallocations += moves && allocates;
    if (frees && strcmp(id, "-1") == 0)
        tally->null_frees++;
    else if (frees || (moves && is_live(reader, id)))
        reader_free(reader, id, true);
    if (allocates)
        reader_alloc(reader, id, tally->last_size, true);
}

void read_rep(struct reader *reader) {
    struct input *input = reader->input;
    const struct fields *fields = &reader->fields;
    struct tally tally = {0};
    uint64_t promised = 0;
    size_t header_lines = 0;
    do {
        split_fields(input->line, &reader->fields);
        if (fields->count == 0)
            continue;
        if (header_lines == HEADER_LINES) {
            read_operation(reader, &tally);
            continue;
        }
        if (fields->count > 1)
            break;
        uint64_t number = require_number(input, fields->word[0], _("a .rep file's header line"));
        if (++header_lines == OPERATION_COUNT_LINE)
            promised = number;
    } while (input_next_line(input));

    if (header_lines < HEADER_LINES)
        input_fail(input, _("a number alone on the first line starts a .rep file, and such a file "
                            "needs four of those lines"));
    if (tally.operations != promised)
        buffer_add(&reader->trace->notes,
                   _("its header promises %" PRIu64 " operations, but it has %zu\n"), promised,
                   tally.operations);
    reader_note(reader, tally.reallocations, _("reallocations became a kfree and a kmalloc each"));
    reader_note(reader, tally.sizes_left_out,
                _("lines without a size repeat the last one, as in the course's driver"));
    reader_note(reader, tally.null_frees, _("frees of NULL dropped"));
    reader_choose_arena(reader);
}
