/* Cuts a line into its steps, and takes away the punctuation that an exercise is printed with. */
#include "core/trace/reader.h"

#include <ctype.h>

/* Skips one of  1.  (1)  1)  1、  ①  -  if something follows it. */
static char *after_marker(char *text) {
    text += strspn(text, " ");
    const char *end = text + (*text == '(');
    size_t digits = strspn(end, "0123456789");
    end += digits;
    if (digits && (*end == ')' || (*end == '.' && !isdigit((unsigned char)end[1]))))
        end++;
    else if (digits && starts_with(end, "、"))
        end += strlen("、");
    else if (*text == '-' && (text[1] == ' ' || !isascii((unsigned char)text[1])))
        end = text + 1;
    else if (end != text || !*text || utf8_next(&end) - U'①' >= 20)
        return text;
    return end[strspn(end, " ")] ? text + (end - text) : text;
}

/* A stored trace may have an ID that ends with a full stop. */
static void drop_full_stop(char *step, const struct names *ids) {
    char *end = step + strlen(step);
    while (end > step && strchr(" ,;", end[-1]))
        *--end = '\0';
    const char *word = end;
    while (word > step && !strchr(" ,;", word[-1]))
        word--;
    if (end > step && end[-1] == '.' && !names_find(ids, word))
        end[-1] = '\0';
}

static void make_plain(char *to, char *step, const struct names *ids) {
    memmove(to, step, strlen(step) + 1);
    make_commas_plain(to);
    drop_full_stop(to, ids);
    for (char *at = to + strlen(to); at-- > to;)
        if (*at == ':' && strchr(" ,;\"", at[1]))
            memmove(at, at + 1, strlen(at));
}

/* Whether the text has a keyword, and what must go with one. */
static bool is_a_whole_step(char *text, size_t length) {
    static struct input trial;
    static struct fields fields;
    trial.failed = false;
    snprintf(trial.line, sizeof(trial.line), "%.*s", (int)length, text);
    make_plain(trial.line, after_marker(trial.line), NULL);
    enum keyword keyword = split_statement(&trial, &fields);
    return keyword == COMPACT || (keyword != UNKNOWN_KEYWORD && fields.count > 1);
}

/* A semicolon also parts the fields of a step, as in "alloc;A;5". */
static size_t length_of_step(char *text) {
    for (char *at = text; (at = strchr(at, ';')); at++)
        if (is_a_whole_step(at + 1, strcspn(at + 1, ";")) &&
            is_a_whole_step(text, (size_t)(at - text)))
            return (size_t)(at - text);
    return strlen(text);
}

bool take_step(char **line, char *step, const struct names *ids) {
    char *text = *line;
    if (!text)
        return false;
    text[strcspn(text, "#")] = '\0';
    size_t length = length_of_step(text);
    *line = text[length] ? text + length + 1 : NULL;
    text[length] = '\0';
    make_plain(step, after_marker(text), ids);
    return true;
}
