/* Here commas part the sizes, so whatever looks like a thousands separator is asked about. */
#include "core/trace/trace.h"

#include "core/trace/reader.h"

static bool is_a_size_of_its_own(const struct fields *fields, size_t i) {
    return i == 0 || !is_a_unit(fields->word[i]);
}

/* "100,500" is two sizes. "1,024" is not, and in "2,400, 1,800" only some commas can part sizes. */
static bool is_ambiguous(struct fields *fields, struct buffer *error) {
    size_t doubtful = 0;
    bool has_other_separators = false, has_a_leading_zero = false;
    fields->comma_after_first = false;
    for (size_t i = 1; i < fields->count; i++) {
        has_other_separators |= !fields->comma_before[i] && is_a_size_of_its_own(fields, i);
        bool starts_with_zero =
            fields->word[i][0] == '0' && strspn(fields->word[i], "0123456789") == 3;
        if ((may_be_thousands(fields, i) && !doubtful) || starts_with_zero)
            doubtful = i;
        has_a_leading_zero |= starts_with_zero;
        has_other_separators |= may_be_thousands(fields, i) && fields->word[i][3]; /* 1,500K */
    }
    if (!doubtful || !(has_other_separators || has_a_leading_zero))
        return false;
    const char *before = fields->word[doubtful - 1], *after = fields->word[doubtful];
    buffer_add(error,
               _("'%.20s%c%.20s' is ambiguous: write %.20s%.20s if it is one size, or '%.20s, "
                 "%.20s' if it is two"),
               before, fields->comma_before[doubtful] ? ',' : ' ', after, before, after, before,
               after + strspn(after, "0"));
    return true;
}

/* With `keyword` all the sizes go on its line. Without, each is a request. */
static bool write_list(struct buffer *trace, const char *keyword, const char *list,
                       struct buffer *error) {
    static struct input input;
    static struct fields fields;
    input = input_from_memory("", list, strlen(list));
    fields.count = 0;
    if (input_next_line(&input) && (strchr(input.line, '#') || strpbrk(list, "\r\n")))
        input_fail(&input, _("expected only sizes, as in 100, 500, 200"));
    if (input.failed) {
        buffer_add(error, "%s", input.error);
        return false;
    }
    split_fields(input.line, &fields);
    if (is_ambiguous(&fields, error))
        return false;
    for (size_t i = 0, requests = 0; i < fields.count; i++) {
        if (!is_a_size_of_its_own(&fields, i))
            buffer_add(trace, "%s", fields.word[i]);
        else if (keyword)
            buffer_add(trace, "%s %s", i ? "" : keyword, fields.word[i]);
        else
            buffer_add(trace, "%salloc P%zu %s", i ? "\n" : "", ++requests, fields.word[i]);
    }
    buffer_add(trace, "%s", fields.count ? "\n" : "");
    return true;
}

bool write_short_form(struct buffer *trace, const char *keyword, const char *holes,
                      const char *requests, struct buffer *error) {
    return write_list(trace, keyword, holes, error) && write_list(trace, NULL, requests, error);
}
