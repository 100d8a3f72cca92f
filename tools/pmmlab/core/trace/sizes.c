/* Reads a size with its unit and any thousands separators. */
#include "core/trace/sizes.h"

#include <strings.h>

static const char *const unit_names[][3] = {{"B", "byte", "bytes"},
                                            {"K", "KB", "KiB"},
                                            {"M", "MB", "MiB"},
                                            {"G", "GB", "GiB"},
                                            {"T", "TB", "TiB"}};

const char *unit_name(int unit) {
    return unit == BARE ? "" : unit_names[unit][0];
}

static int unit_called(const char *word) {
    for (size_t unit = 0; unit < LENGTH(unit_names); unit++)
        for (size_t i = 0; i < LENGTH(unit_names[0]); i++)
            if (strcasecmp(word, unit_names[unit][i]) == 0)
                return (int)unit;
    return BARE;
}

struct size read_size(struct input *input, const struct fields *fields, size_t *next,
                      bool ends_line) {
    struct size size = {0, BARE};
    if (*next >= fields->count) {
        input_fail(input, "%.20s lacks a size", fields->word[0]);
        return size;
    }
    if (may_be_thousands(fields, *next) || (!ends_line && may_be_thousands(fields, *next + 1))) {
        size_t i = may_be_thousands(fields, *next) ? *next : *next + 1;
        input_fail(
            input,
            "the comma in '%s,%.20s' is ambiguous: remove it if it is a thousands separator, "
            "or else put a space after it",
            fields->word[i - 1], fields->word[i]);
        return size;
    }
    char joined[LONGEST_LINE + 1];
    const char *word = fields->word[(*next)++];
    if (may_be_thousands(fields, *next)) {
        char *end = stpcpy(joined, word);
        while (may_be_thousands(fields, *next))
            end = stpcpy(end, fields->word[(*next)++]);
        word = joined;
    }

    const char *rest = read_digits(word, &size.number);
    if (rest && *rest)
        size.unit = unit_called(rest);
    if (!rest || (*rest && size.unit == BARE))
        input_fail(
            input,
            "'%.40s' is not a size: expected a whole number of at most 64 bits, bare or with "
            "a unit (B, K, M, G, T)",
            word);
    else if (!*rest && *next < fields->count &&
             (size.unit = unit_called(fields->word[*next])) != BARE)
        ++*next;
    return size;
}

uint64_t size_in(struct size size, int unit) {
    int shift = size.unit == BARE ? 0 : 10 * (size.unit - unit);
    return size.number > UINT64_MAX >> shift ? UINT64_MAX : size.number << shift;
}
