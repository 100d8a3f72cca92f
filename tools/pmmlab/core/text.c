/* Strings, and the growing buffer. */
#include "core/text.h"

bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
    size_t length = strlen(string), wanted = strlen(suffix);
    return length >= wanted && strcmp(string + length - wanted, suffix) == 0;
}

size_t count_in(const char *string, const char *part) {
    size_t count = 0;
    for (; (string = strstr(string, part)); string++)
        count++;
    return count;
}

void buffer_add_list(struct buffer *buffer, const char *format, va_list args) {
    va_list again;
    va_copy(again, args);
    size_t room = buffer->capacity - buffer->length;
    size_t length =
        (size_t)vsnprintf(room ? buffer->string + buffer->length : NULL, room, format, args);
    if (length >= room) {
        buffer->capacity = 2 * buffer->length + length + 1;
        buffer->string = reallocate(buffer->string, buffer->capacity);
        vsnprintf(buffer->string + buffer->length, length + 1, format, again);
    }
    buffer->length += length;
    va_end(again);
}

char *format_list(const char *format, va_list args) {
    struct buffer buffer = {0};
    buffer_add_list(&buffer, format, args);
    return buffer.string;
}

char *format(const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *string = format_list(format, args);
    va_end(args);
    return string;
}

void buffer_add(struct buffer *buffer, const char *format, ...) {
    va_list args;
    va_start(args, format);
    buffer_add_list(buffer, format, args);
    va_end(args);
}

const char *list_in_words(const char *const *items, size_t most) {
    struct buffer words = {0};
    size_t count = count_of(items), shown = count > most ? most - 1 : count;
    for (size_t i = 0; i < shown; i++)
        buffer_add(&words, "%s%s", i == 0 ? "" : i + 1 == count ? _(" and ") : _(", "), items[i]);
    if (shown < count)
        buffer_add(&words, _(" and %zu more"), count - shown);
    return buffer_text(&words);
}

void buffer_trim(struct buffer *buffer) {
    if (buffer->length && buffer->string[buffer->length - 1] == ' ')
        buffer->string[--buffer->length] = '\0';
}

void buffer_destroy(struct buffer *buffer) {
    discard(buffer->string);
    *buffer = (struct buffer){0};
}
