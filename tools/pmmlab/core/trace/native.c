/*
 * pmmlab's own format. A frame stands for the smallest unit in the file, which only its end can
 * tell, so once a size has a unit the statements are kept and carried out last.
 */
#include "core/trace/reader.h"

#include <strings.h>

#include "core/trace/sizes.h"

enum keyword { PAGES, HOLES, HOLE, ALLOC, FREE, KMALLOC, KFREE, COMPACT, FREE_PART, UNKNOWN };

static const char *const usages[] = {
    [PAGES] = "pages SIZE",
    [HOLES] = "holes SIZE...",
    [HOLE] = "hole FRAME SIZE",
    [ALLOC] = "alloc ID SIZE",
    [FREE] = "free ID [OFFSET COUNT]",
    [KMALLOC] = "kmalloc ID BYTES",
    [KFREE] = "kfree ID",
    [COMPACT] = "compact",
};

struct statement {
    enum keyword keyword;
    uint32_t line;
    const char *id;
    struct size start, size;
};

struct parser {
    struct reader *reader;
    struct statement *deferred;
    size_t next_field, deferred_count, deferred_ranges;
    int smallest_unit;
    uint32_t bare_line, unit_line, kmalloc_line; /* where each was first seen, or 0 */
    bool has_arena, has_operations;
    enum keyword arena_keyword;
};

static void free_part(struct reader *reader, const char *id, uint64_t offset, uint64_t count) {
    uint32_t block = reader_live_block(reader, id, false);
    if (block == NO_BLOCK)
        return;
    bool to_its_end = count == reader->trace->blocks[block].size - offset;
    if (offset > UINT32_MAX || (count > UINT32_MAX - offset && !to_its_end))
        input_fail(reader->input, "that part of '%.40s' lies beyond the limit of any arena", id);
    else if (!trace_free_part(reader->trace, block, offset, count) &&
             reader_has_memory(reader, true))
        input_fail(reader->input, "'%.40s' does not hold those frames: %s", id,
                   count ? "they lie outside it, or are freed twice" : "the count is 0");
}

static void carry_out(const struct parser *parser, const struct statement *statement) {
    struct reader *reader = parser->reader;
    struct trace *trace = reader->trace;
    enum keyword keyword = statement->keyword;
    uint64_t start = size_in(statement->start, parser->smallest_unit);
    uint64_t size = size_in(statement->size, keyword == KMALLOC ? 0 : parser->smallest_unit);
    if (keyword == HOLES) {
        reader_add_range(reader, trace->range_count ? trace->span + 1 : 0, size);
    } else if (keyword == PAGES || keyword == HOLE) {
        reader_add_range(reader, start, size);
    } else if (keyword == ALLOC || keyword == KMALLOC) {
        reader_alloc(reader, statement->id, size, keyword == KMALLOC);
    } else if (keyword == FREE || keyword == KFREE) {
        reader_free(reader, statement->id, keyword == KFREE);
    } else if (keyword == FREE_PART) {
        free_part(reader, statement->id, start, size);
    } else if (reader_may_add_operation(reader, 0)) {
        trace_compact(trace);
    }
}

static void defer(struct parser *parser, struct statement statement) {
    struct reader *reader = parser->reader;
    if (statement.keyword > HOLE)
        reader_may_add_operation(reader, parser->deferred_count - parser->deferred_ranges);
    else if (++parser->deferred_ranges > MOST_FRAMES)
        input_fail(reader->input, "there are more holes than the limit of 2^24 frames");
    if (statement.id) { /* the line that holds it will be overwritten */
        const struct name *name = names_entry(&reader->trace->names, statement.id);
        if (!reader_has_memory(reader, name))
            return;
        statement.id = name->word;
    }
    reader_has_memory(reader, TRY_PUSH(parser->deferred, parser->deferred_count, statement));
}

static void submit(struct parser *parser, struct statement statement) {
    struct reader *reader = parser->reader;
    if (parser->unit_line && parser->kmalloc_line)
        input_fail(reader->input,
                   "a mix of units (line %u) and kmalloc (line %u) is ambiguous: kmalloc needs "
                   "frames of 4096 bytes, so give the other sizes bare",
                   parser->unit_line, parser->kmalloc_line);
    if (reader->input->failed)
        return;
    if (parser->unit_line)
        defer(parser, statement);
    else
        carry_out(parser, &statement);
}

static struct size frames(struct parser *parser, bool ends_line) {
    struct input *input = parser->reader->input;
    struct size size = read_size(input, &parser->reader->fields, &parser->next_field, ends_line);
    if (size.unit == BARE && size.number == 0) /* the same in any unit */
        return size;
    uint32_t *first_line = size.unit == BARE ? &parser->bare_line : &parser->unit_line;
    if (!*first_line)
        *first_line = input->line_number;
    if (parser->bare_line && parser->unit_line)
        input_fail(
            input,
            "a mix of bare sizes (line %u) and sizes with units (line %u) is ambiguous: give "
            "a unit to all of them, or to none",
            parser->bare_line, parser->unit_line);
    if (parser->smallest_unit == BARE || size.unit < parser->smallest_unit)
        parser->smallest_unit = size.unit;
    return size;
}

static enum keyword keyword_of(struct input *input, const char *word) {
    size_t length = strlen(word);
    for (enum keyword keyword = PAGES; keyword <= COMPACT; keyword++)
        if (strncasecmp(word, usages[keyword], length) == 0 && strchr(" ", usages[keyword][length]))
            return keyword;
    if (strcasecmp(word, "memory") == 0)
        return PAGES;
    input_fail(input,
               "unknown keyword '%.40s': expected pages, holes, hole, alloc, free, kmalloc, kfree "
               "or compact",
               word);
    return UNKNOWN;
}

static void check_arena_line(struct parser *parser, enum keyword keyword) {
    struct input *input = parser->reader->input;
    if (parser->has_operations)
        input_fail(input, "the arena must come before the first operation");
    if (parser->has_arena && (keyword == PAGES || keyword != parser->arena_keyword))
        input_fail(input, "the arena is given twice: use one of pages, holes and hole");
    parser->has_arena = true;
    parser->arena_keyword = keyword;
}

static void parse_line(struct parser *parser) {
    struct input *input = parser->reader->input;
    const struct fields *fields = &parser->reader->fields;
    enum keyword keyword = keyword_of(input, fields->word[0]);
    if (keyword == UNKNOWN)
        return;
    const char *usage = usages[keyword];
    struct statement statement = {keyword, input->line_number, NULL, {0, BARE}, {0, BARE}};
    parser->next_field = 1;
    if (keyword <= HOLE)
        check_arena_line(parser, keyword);
    else
        parser->has_operations = true;

    if (keyword > HOLE && keyword != COMPACT) {
        if (fields->count < 2) {
            input_fail(input, "the ID is missing: expected %s", usage);
            return;
        }
        statement.id = fields->word[parser->next_field++];
    }
    if (keyword == FREE && fields->count > 2)
        statement.keyword = FREE_PART;
    if (keyword == HOLE || statement.keyword == FREE_PART)
        statement.start = frames(parser, false);
    if (keyword == KMALLOC) {
        statement.size = read_size(input, fields, &parser->next_field, true);
        parser->kmalloc_line = parser->kmalloc_line ? parser->kmalloc_line : input->line_number;
    } else if (keyword <= ALLOC || statement.keyword == FREE_PART) {
        statement.size = frames(parser, keyword != HOLES);
    }
    while (keyword == HOLES && parser->next_field < fields->count && !input->failed) {
        submit(parser, statement);
        statement.size = frames(parser, false);
    }
    if (parser->next_field < fields->count)
        input_fail(input, "'%.40s' is one field too many: expected %s",
                   fields->word[parser->next_field], usage);
    submit(parser, statement);
}

void read_native(struct reader *reader) {
    struct parser parser = {.reader = reader, .smallest_unit = BARE};
    do {
        split_fields(reader->input->line, &reader->fields);
        if (reader->fields.count)
            parse_line(&parser);
    } while (input_next_line(reader->input));

    for (size_t i = 0; i < parser.deferred_count && !reader->input->failed; i++) {
        reader->input->line_number = parser.deferred[i].line;
        carry_out(&parser, &parser.deferred[i]);
    }
    free(parser.deferred);
    reader->trace->unit = unit_name(parser.smallest_unit);
}
