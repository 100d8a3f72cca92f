/* Makes users' text safe to print, and to put in JSON. */
#include "os/base.h"

enum { REPLACEMENT = 0xfffd };

static char *repaired(const char *string, bool keep_controls, bool keep_newlines) {
    char *copy = allocate(strlen(string) + 1, 4), *end = copy;
    while (*string) {
        uint32_t c = utf8_next(&string);
        bool control = c < ' ' || (c >= 0x7f && c < 0xa0);
        if (c == NOT_UTF8)
            c = REPLACEMENT;
        else if (control && !keep_controls && !(c == '\n' && keep_newlines))
            c = c == '\t' || c == '\r' ? ' ' : '?';
        end += utf8_write(c, end);
    }
    return reallocate(copy, (size_t)(end - copy) + 1);
}

char *printable(const char *string, bool multiline) {
    return repaired(string, false, multiline);
}

char *text_close_printable(struct text *text) {
    return printable(text_close(text), true);
}

void add_lines(char **lines, const char *pattern, ...) {
    va_list args;
    va_start(args, pattern);
    *lines = format("%s%s", *lines ? *lines : "", printable(format_list(pattern, args), true));
    va_end(args);
}

json_t *json_text(const char *string) {
    char *valid = repaired(string, true, true);
    json_t *value = json_string(valid);
    discard(valid);
    return value;
}

const char *json_string_at(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

double json_number_at(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

void write_lines(FILE *file, const char *prefix, const char *text) {
    for (; text && *text; text += *text == '\n') {
        int length = (int)strcspn(text, "\n");
        fprintf(file, "%s%.*s\n", prefix, length, text);
        text += length;
    }
}

char *padded(const char *text, size_t width) {
    return format("%s%*s", text, (int)(width - MIN(display_width(text), width)), "");
}
