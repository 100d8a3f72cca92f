#include "os/base.h"

#include "os/terminal.h"

static void say(const char *format, va_list args) {
    progress_clear();
    fflush(stdout);
    fputs("pmmlab: ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
}

void note(const char *format, ...) {
    va_list args;
    va_start(args, format);
    say(format, args);
    va_end(args);
}

void die(const char *format, ...) {
    va_list args;
    va_start(args, format);
    say(format, args);
    va_end(args);
    exit(STATUS_BAD_INPUT);
}

static void *required(void *memory) {
    if (!memory)
        die("out of memory");
    return memory;
}

void *allocate(size_t count, size_t size) {
    return required(calloc(MAX(count, 1), size));
}

void *duplicate(const void *items, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

/* The capacity is never stored: it is the count rounded up to a power of two. */
void *room_for_one_more(void *array, size_t count, size_t size) {
    bool full = (count & (count - 1)) == 0;
    return full ? required(realloc(array, MAX(2 * count, 1) * size)) : array;
}

char *format(const char *format, ...) {
    char *string;
    va_list args;
    va_start(args, format);
    int length = vasprintf(&string, format, args);
    va_end(args);
    return required(length < 0 ? NULL : string);
}

FILE *text_open(struct text *text) {
    return text->file = required(open_memstream(&text->string, &text->length));
}

char *text_close(struct text *text) {
    fclose(text->file);
    return required(text->string);
}

bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
    size_t length = strlen(string), wanted = strlen(suffix);
    return length >= wanted && strcmp(string + length - wanted, suffix) == 0;
}
