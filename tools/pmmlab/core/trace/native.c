/*
 * pmmlab's own format. A frame stands for the smallest unit in the file, which only its end can
 * tell, so once a size has a unit the statements are kept and carried out last.
 */
#include "core/trace/reader.h"

#include <ctype.h>
#include <strings.h>

#include "byte_allocator.h"
#include "words.h"

struct parser {
    struct reader *reader;
    struct arena_lines layout;
    struct statement *deferred;
    size_t next_field, deferred_ranges;
    int smallest_unit, typed_unit; /* the first is below the second where a decimal needs that */
    uint32_t bare_line, unit_line, kmalloc_line; /* where each was first seen, or 0 */
    uint32_t decimal_line; /* of a decimal that the smallest unit is there for, or 0 */
    size_t nameless_requests, listed_requests;
};

static void defer(struct parser *parser, struct statement statement) {
    struct reader *reader = parser->reader;
    if (statement.keyword >= ALLOC)
        reader_may_add_operation(reader, count_of(parser->deferred) - parser->deferred_ranges);
    else if (++parser->deferred_ranges > MOST_FRAMES)
        input_fail(reader->input, _("there are more holes than the limit of 2^24 frames"));
    if (statement.id) /* the line that holds it will be overwritten */
        statement.id = names_entry(&reader->trace->names, statement.id)->word;
    PUSH(parser->deferred, statement);
}

static void submit(struct parser *parser, struct statement statement) {
    struct reader *reader = parser->reader;
    if (parser->unit_line && parser->kmalloc_line)
        input_fail(reader->input,
                   _("a mix of units (line %u) and kmalloc (line %u) is ambiguous: kmalloc needs "
                     "frames of 4096 bytes, so give the other sizes bare"),
                   parser->unit_line, parser->kmalloc_line);
    if (reader->input->failed)
        return;
    if (parser->unit_line)
        defer(parser, statement);
    else
        carry_out(reader, &parser->layout, &statement, BARE);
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
        input_fail(input,
                   _("a mix of bare sizes (line %u) and sizes with units (line %u) is ambiguous: "
                     "give a unit to all of them, or to none"),
                   parser->bare_line, parser->unit_line);
    if (parser->typed_unit == BARE || size.unit < parser->typed_unit)
        parser->typed_unit = size.unit;
    if (parser->smallest_unit == BARE || unit_needed(size) < parser->smallest_unit) {
        parser->smallest_unit = unit_needed(size);
        parser->decimal_line = size.billionths ? input->line_number : 0;
    }
    return size;
}

static bool has_more_fields(const struct parser *parser) {
    return parser->next_field < parser->reader->fields.count && !parser->reader->input->failed;
}

/* "free A 25 KB" and "free A 1,024" have one size, and "free A 1 2" has an offset too. */
static bool has_two_sizes_left(const struct parser *parser) {
    const struct fields *fields = &parser->reader->fields;
    size_t i = parser->next_field + 1;
    while (may_be_thousands(fields, i))
        i++;
    return i + (i < fields->count && is_a_unit(fields->word[i])) < fields->count;
}

static void parse_sizes(struct parser *parser, struct statement *statement) {
    struct input *input = parser->reader->input;
    enum keyword keyword = statement->keyword;
    bool is_a_list = keyword == HOLES || keyword == PARTITIONS;
    statement->has_start =
        keyword == HOLE || keyword == USED || (keyword == FREE && has_two_sizes_left(parser));
    statement->has_size = keyword <= ALLOC || (keyword == FREE && has_more_fields(parser));
    if (statement->has_start)
        statement->start = frames(parser, false);
    if (statement->has_size)
        statement->size = frames(parser, !is_a_list);
    if (keyword == KMALLOC) {
        statement->size = read_size(input, &parser->reader->fields, &parser->next_field, true);
        parser->kmalloc_line = parser->kmalloc_line ? parser->kmalloc_line : input->line_number;
    }
    while (is_a_list && has_more_fields(parser)) {
        submit(parser, *statement);
        statement->size = frames(parser, false);
    }
}

static bool is_a_known_id(const struct parser *parser, const char *word) {
    return names_find(parser->reader->trace->names, word);
}

static bool is_a_size_with_a_unit(const char *word) {
    return isdigit((unsigned char)*word) && is_a_unit(word + strspn(word, "0123456789."));
}

/* As in "alloc 15MB" and "分配15". In "alloc 15", the 15 may be an ID whose size is missing. */
static bool has_only_a_size(const struct parser *parser, enum keyword keyword) {
    const struct fields *fields = &parser->reader->fields;
    if ((keyword != ALLOC && keyword != FREE) || fields->count < 2 || fields->count > 3 ||
        !isdigit((unsigned char)*fields->word[1]))
        return false;
    if (fields->count == 3)
        return is_a_unit(fields->word[2]);
    bool has_a_unit = is_a_size_with_a_unit(fields->word[1]);
    if (keyword == ALLOC)
        return has_a_unit || !isascii((unsigned char)*fields->word[0]);
    return (has_a_unit || parser->nameless_requests) && !is_a_known_id(parser, fields->word[1]);
}

static const char *name_for_a_request(const struct parser *parser, char letter, size_t *count) {
    static char name[24];
    do
        snprintf(name, sizeof(name), "%c%zu", letter, ++*count);
    while (is_a_known_id(parser, name));
    return name;
}

/* "free 1, 2, 3" could be three frees, or a part of block 1. */
static bool may_be_a_list_of_ids(const struct parser *parser) {
    const struct fields *fields = &parser->reader->fields;
    for (size_t i = 2; i < fields->count; i++)
        if (!is_a_known_id(parser, fields->word[i]))
            return false;
    return fields->count > 2 && ((fields->comma_after_second && !fields->comma_after_first) ||
                                 !isdigit((unsigned char)*fields->word[2]));
}

/* As in "alloc job 1 130KB". */
static bool may_have_a_space_in_its_id(const struct fields *fields) {
    return fields->count >= 4 && fields->word[0] < fields->word[1] &&
           !isdigit((unsigned char)*fields->word[1]) && isdigit((unsigned char)*fields->word[3]) &&
           !fields->comma_before[3] && *fields->word[3] != '0';
}

/* As in "request 212, 417". A job is seldom numbered beyond 99, and never has a unit. */
static bool may_be_two_sizes(const struct fields *fields) {
    const char *id = fields->word[1];
    bool is_a_number = !id[strspn(id, "0123456789")], verb_came_first = fields->word[0] < id;
    return strcasecmp(fields->word[0], "alloc") != 0 &&
           (is_a_size_with_a_unit(id) ||
            (is_a_number && verb_came_first &&
             (strlen(id) > 2 || (fields->comma_after_second && !fields->comma_after_first))));
}

/* "Release Job 1" means the block that "Job 1 requests 90K" made. */
static void join_a_known_id(const struct parser *parser, struct fields *fields) {
    char id[100];
    if (fields->count < 3 || is_a_known_id(parser, fields->word[1]) ||
        fields->word[2] < fields->word[1])
        return;
    snprintf(id, sizeof(id), "%.40s%.40s", fields->word[1], fields->word[2]);
    if (is_a_known_id(parser, id))
        join_with_the_next(fields, 1);
}

static const char *parse_id(struct parser *parser, enum keyword keyword) {
    struct input *input = parser->reader->input;
    struct fields *fields = &parser->reader->fields;
    if (keyword == ALLOC && fields->count == 2 && strchr(fields->word[1] + 1, ':')) { /* A:40K */
        fields->word[fields->count++] = strchr(fields->word[1] + 1, ':') + 1;
        fields->word[2][-1] = '\0';
        fields->comma_before[2] = false;
    }
    if (keyword == FREE || keyword == RETRY)
        join_a_known_id(parser, fields);
    if (has_only_a_size(parser, keyword))
        return keyword == ALLOC ? name_for_a_request(parser, 'R', &parser->nameless_requests)
                                : NULL;
    if (fields->count < 2)
        input_fail(input, _("the ID is missing: expected %s"), usage_of(keyword));
    if (keyword == ALLOC && fields->count == 2)
        input_fail(input, _("the ID or the size is missing: expected %s, as in 'alloc A 90'"),
                   usage_of(keyword));
    if (keyword == ALLOC && may_have_a_space_in_its_id(fields))
        input_fail(input,
                   _("'%.40s' is one field too many: expected %s. An ID cannot hold a space, so "
                     "for '%.40s %.40s' write '%.40s%.40s'"),
                   fields->word[3], usage_of(keyword), fields->word[1], fields->word[2],
                   fields->word[1], fields->word[2]);
    if (keyword == ALLOC && !input->failed && may_be_two_sizes(fields))
        input_fail(input,
                   _("'%.40s' could be an ID or a size. For several requests, write 'requests SIZE "
                     "SIZE', or a step on each line. For one, write 'alloc ID SIZE'"),
                   fields->word[1]);
    if (keyword == FREE && may_be_a_list_of_ids(parser))
        input_fail(input, _("this could be a list of blocks, or a part of one. Write one free a "
                            "line, or 'free ID OFFSET COUNT' with no commas"));
    return input->failed ? NULL : fields->word[parser->next_field++];
}

static void choose_heap(struct parser *parser) {
    const struct fields *fields = &parser->reader->fields;
    for (size_t i = 0; fields->count == 2 && byte_allocators[i].name; i++) {
        if (names_match(fields->word[1], byte_allocators[i].name)) {
            parser->reader->trace->heap = (enum lab_heap)i;
            return;
        }
    }
    input_fail(parser->reader->input,
               _("expected 'heap' and one of slub, slub_plain, first_fit and best_fit"));
}

/* A comment may be in any encoding. A browser shows a byte that it cannot read as U+FFFD. */
static void require_utf8(struct input *input) {
    for (const char *at = input->line; *at && *at != '#';) {
        uint32_t character = utf8_next(&at);
        if (character == NOT_UTF8 || character == 0xfffd)
            input_fail(input, _("this line is not in UTF-8; save the file as UTF-8, or name its "
                                "encoding, as in --encoding GBK or --encoding windows-1252"));
    }
}

static void parse_requests(struct parser *parser, struct statement request) {
    request.keyword = ALLOC;
    while (has_more_fields(parser)) {
        request.id = name_for_a_request(parser, 'P', &parser->listed_requests);
        request.size = frames(parser, false);
        submit(parser, request);
    }
}

static void parse_step(struct parser *parser) {
    struct input *input = parser->reader->input;
    struct fields *fields = &parser->reader->fields;
    enum keyword keyword = split_statement(input, fields);
    if (keyword == UNKNOWN_KEYWORD && !input->failed && fields->count)
        input_fail(
            input,
            _("unknown keyword '%.40s': expected memory, pages, holes, hole, partitions, used, "
              "rover, min-block, heap, alloc, requests, free, retry, compact, kmalloc or kfree"),
            fields->word[0]);
    if (keyword == HEAP)
        choose_heap(parser);
    if (keyword == UNKNOWN_KEYWORD || keyword == HEAP || input->failed)
        return;
    struct statement statement = {
        .keyword = keyword, .line = input->line_number, .start.unit = BARE, .size.unit = BARE};
    statement.is_pinned = keyword == ALLOC && fields->count > 2 &&
                          strcasecmp(fields->word[fields->count - 1], "pinned") == 0;
    fields->count -= statement.is_pinned;
    parser->next_field = 1;
    if (keyword == REQUESTS) {
        parse_requests(parser, statement);
        return;
    }
    if (keyword == USED || (keyword >= ALLOC && keyword != COMPACT))
        statement.id = parse_id(parser, keyword);
    if (input->failed)
        return;
    parse_sizes(parser, &statement);
    if (has_more_fields(parser))
        input_fail(input,
                   _("'%.40s' is one field too many: expected %s. Put each step on a line of its "
                     "own, or a semicolon between two"),
                   fields->word[parser->next_field], usage_of(keyword));
    submit(parser, statement);
}

static void parse_line(struct parser *parser) {
    struct input *input = parser->reader->input;
    char line[sizeof(input->line)], *rest = line;
    require_utf8(input);
    memcpy(line, input->line, strlen(input->line) + 1);
    while (!input->failed && take_step(&rest, input->line, parser->reader->trace->names))
        parse_step(parser);
}

/* A memory that is far too large may be so only because a decimal made its frames small. */
static void blame_the_decimal(const struct parser *parser, const struct statement *statement) {
    struct input *input = parser->reader->input;
    size_t length = strlen(input->error);
    if (parser->decimal_line && statement->keyword < ALLOC &&
        size_in(statement->size, parser->smallest_unit) > MOST_QEMU_FRAMES)
        snprintf(input->error + length, sizeof(input->error) - length,
                 _(", because the decimal on line %u makes a frame stand for 1%s. Round that size "
                   "to a whole number"),
                 parser->decimal_line, unit_name(parser->smallest_unit));
}

void read_native(struct reader *reader) {
    struct parser parser = {.reader = reader, .smallest_unit = BARE, .typed_unit = BARE};
    do {
        parse_line(&parser);
    } while (input_next_line(reader->input));

    reader->trace->unit = unit_name(parser.smallest_unit);
    reader->trace->typed_unit = unit_name(parser.typed_unit);
    for (size_t i = 0; i < count_of(parser.deferred) && !reader->input->failed; i++) {
        reader->input->line_number = parser.deferred[i].line;
        carry_out(reader, &parser.layout, &parser.deferred[i], parser.smallest_unit);
        if (reader->input->failed)
            blame_the_decimal(&parser, &parser.deferred[i]);
    }
    layout_finish(reader, &parser.layout);
    discard(parser.deferred);
}
