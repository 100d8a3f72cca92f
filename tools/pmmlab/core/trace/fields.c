/* Splits a line into fields, and reads numbers from them. */
#include "core/trace/reader.h"

#include <ctype.h>
#include <errno.h>

#define DIGITS "0123456789"
#define SEPARATORS " ,;"

static char *unquoted(char *word) {
    size_t length = strlen(word);
    if (length < 2 || word[0] != '"' || strchr(word + 1, '"') != word + length - 1)
        return word;
    word[length - 1] = '\0';
    return word + 1;
}

/* A spreadsheet writes the one number 1024 as "1,024", in quotes. */
static void join_quoted_thousands(char *line) {
    for (char *quote = line; (quote = strchr(quote, '"')); quote++) {
        size_t leading = strspn(quote + 1, DIGITS);
        char *at = quote + 1 + leading;
        while (leading >= 1 && leading <= 3 && *at == ',' && strspn(at + 1, DIGITS) == 3 &&
               strchr(at, '"')) {
            memmove(at, at + 1, strlen(at));
            at += 3;
        }
    }
}

void make_commas_plain(char *line) {
    while ((line = strstr(line, "、")))
        memcpy(line, ",  ", strlen("、")); /* NOLINT(bugprone-not-null-terminated-result) */
}

void split_fields(char *line, struct fields *fields) {
    line[strcspn(line, "#")] = '\0';
    make_commas_plain(line);
    join_quoted_thousands(line);
    fields->count = 0;
    fields->comma_after_first = fields->comma_after_second = false;
    bool lone_comma = false;
    for (char *at = line + strspn(line, SEPARATORS); *at;) {
        char *word = at, *end = at + strcspn(at, SEPARATORS);
        at = end + strspn(end, SEPARATORS);
        fields->comma_before[fields->count] = lone_comma;
        lone_comma = *end == ',' && at == end + 1;
        if (fields->count == 0)
            fields->comma_after_first = end[strspn(end, " ")] == ',';
        if (fields->count == 1)
            fields->comma_after_second = end[strspn(end, " ")] == ',';
        *end = '\0';
        word = unquoted(word);
        if (*word)
            fields->word[fields->count++] = word;
    }
}

void join_with_the_next(struct fields *fields, size_t i) {
    memmove(fields->word[i] + strlen(fields->word[i]), fields->word[i + 1],
            strlen(fields->word[i + 1]) + 1);
    fields->count--;
    memmove(&fields->word[i + 1], &fields->word[i + 2],
            (fields->count - i - 1) * sizeof(fields->word[0]));
    memmove(&fields->comma_before[i + 1], &fields->comma_before[i + 2], fields->count - i - 1);
}

bool may_be_thousands(const struct fields *fields, size_t i) {
    if (fields->comma_after_first || i == 0 || i >= fields->count || !fields->comma_before[i])
        return false;
    const char *before = fields->word[i - 1];
    size_t digits = strspn(before, DIGITS);
    return digits <= 3 && !before[digits] && strspn(fields->word[i], DIGITS) == 3;
}

const char *read_digits(const char *word, uint64_t *value) {
    if (!isdigit((unsigned char)*word))
        return NULL;
    char *end;
    errno = 0;
    *value =
        strtoull(word, &end, word[0] == '0' && tolower((unsigned char)word[1]) == 'x' ? 16 : 10);
    if (errno)
        return NULL;
    /* Spreadsheets write 5 as 5.0 or 5.00. Three zeros could be thousands, and stay an error. */
    size_t zeros = *end == '.' ? strspn(end + 1, "0") : 0;
    return (zeros == 1 || zeros == 2) && !isdigit((unsigned char)end[zeros + 1]) ? end + zeros + 1
                                                                                 : end;
}

uint64_t require_number(struct input *input, const char *word, const char *what) {
    uint64_t value;
    const char *rest = read_digits(word, &value);
    if (rest && !*rest)
        return value;
    input_fail(input, _("%s must be a whole number of at most 64 bits, not '%.40s'"), what, word);
    return 0;
}
