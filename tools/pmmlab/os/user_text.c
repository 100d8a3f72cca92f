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
    return copy;
}

char *printable(const char *string, bool multiline) {
    return repaired(string, false, multiline);
}

char *text_close_printable(struct text *text) {
    char *clean = printable(text_close(text), true);
    free(text->string);
    return clean;
}

void add_lines(char **lines, const char *format, ...) {
    struct text text;
    va_list args;
    va_start(args, format);
    fputs(*lines ? *lines : "", text_open(&text));
    vfprintf(text.file, format, args);
    va_end(args);
    free(*lines);
    *lines = text_close_printable(&text);
}

json_t *json_text(const char *string) {
    char *valid = repaired(string, true, true);
    json_t *value = json_string(valid);
    free(valid);
    return value;
}

const char *json_string_at(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

double json_number_at(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}
