/* Reads a size with its unit and any thousands separators. */
#include "core/trace/reader.h"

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

bool is_a_unit(const char *word) {
    return unit_called(word) != BARE;
}

/* Returns what follows the number, or NULL if there is none. */
static const char *read_number(const char *word, struct size *size) {
    size_t hex_digits = strspn(word, "0123456789abcdefABCDEF");
    if (hex_digits && hex_digits <= 16 && strcasecmp(word + hex_digits, "H") == 0) {
        size->number = strtoull(word, NULL, 16);
        return "";
    }
    const char *rest = read_digits(word, &size->number);
    size_t decimals = rest && *rest == '.' ? strspn(rest + 1, "0123456789") : 0;
    bool may_be_thousands = decimals == 3 && rest[3] == '0' && size->number > 0; /* 1.500 */
    if (decimals == 0 || decimals > 9 || may_be_thousands)
        return rest;
    for (size_t i = 0; i < 9; i++)
        size->billionths =
            size->billionths * 10 + (i < decimals ? (uint32_t)(rest[i + 1] - '0') : 0);
    return rest + 1 + decimals;
}

/* In "holes 1 024 5", nobody meant a hole of 24. */
static bool follows_a_space_between_thousands(const struct fields *fields, size_t i) {
    const char *word = fields->word[i], *before = i > 1 ? fields->word[i - 1] : "";
    return word[0] == '0' && strspn(word, "0123456789") == 3 && *before && *before != '0' &&
           strlen(before) <= 3 && !before[strspn(before, "0123456789")] &&
           !fields->comma_after_first && !fields->comma_before[i];
}

static bool is_ambiguous(struct input *input, const struct fields *fields, size_t next,
                         bool ends_line) {
    size_t i = may_be_thousands(fields, next) || ends_line ? next : next + 1;
    if (may_be_thousands(fields, i))
        input_fail(input,
                   _("the comma in '%s,%.20s' is ambiguous: remove it if it is a thousands "
                     "separator, or else put a space after it"),
                   fields->word[i - 1], fields->word[i]);
    else if (!ends_line && follows_a_space_between_thousands(fields, next))
        input_fail(input,
                   _("the space in '%s %.20s' is ambiguous: remove it if it is a thousands "
                     "separator, or else drop the leading 0"),
                   fields->word[next - 1], fields->word[next]);
    return input->failed;
}

struct size read_size(struct input *input, const struct fields *fields, size_t *next,
                      bool ends_line) {
    struct size size = {.unit = BARE};
    if (*next >= fields->count) {
        input_fail(input, _("%.20s lacks a size"), fields->word[0]);
        return size;
    }
    if (is_ambiguous(input, fields, *next, ends_line))
        return size;
    char joined[LONGEST_LINE + 1];
    const char *word = fields->word[(*next)++];
    if (may_be_thousands(fields, *next)) {
        char *end = stpcpy(joined, word);
        while (may_be_thousands(fields, *next))
            end = stpcpy(end, fields->word[(*next)++]);
        word = joined;
    }

    const char *rest = read_number(word, &size);
    if (rest && *rest)
        size.unit = unit_called(rest);
    if (!rest || (*rest && size.unit == BARE))
        input_fail(input,
                   _("'%.40s' is not a size. Write a number such as 212 or 212K. It may have up to "
                     "64 bits, and the units are B, K, M, G and T"),
                   word);
    else if (!*rest && *next < fields->count &&
             (size.unit = unit_called(fields->word[*next])) != BARE)
        ++*next;
    if (size.billionths && size.unit <= 0) {
        input_fail(
            input,
            _("'%.40s' is not a size. A decimal needs a unit that can be divided, as in 2.5K"),
            word);
        size.billionths = 0;
    }
    return size;
}

enum { BILLION = 1000000000 };

/* Multiplies by 1024 for each unit that it goes down, and carries out of the decimals. */
static struct size converted(struct size size, int unit) {
    for (; size.unit != BARE && size.unit > unit; size.unit--) {
        uint64_t decimals = (uint64_t)size.billionths * 1024;
        if (size.number > UINT64_MAX >> 10)
            return (struct size){UINT64_MAX, unit, 0};
        size.number = size.number * 1024 + decimals / BILLION;
        size.billionths = (uint32_t)(decimals % BILLION);
    }
    return size;
}

bool is_rounded_in(struct size size, int unit) {
    return converted(size, unit).billionths != 0;
}

uint64_t size_in(struct size size, int unit) {
    size = converted(size, unit);
    return size.number + (size.billionths && size.number < UINT64_MAX);
}
