/* Messages on stderr, and allocation that cannot fail. */
#include "os/base.h"

void note(const char *format, ...) {
    va_list args;
    va_start(args, format);
    progress_clear();
    fflush(stdout);
    fputs("pmmlab: ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
}

void (*hear_last_words)(const char *message);

void end_program(const char *message) {
    if (hear_last_words)
        hear_last_words(message);
    else
        note("%s", message);
    exit(STATUS_BAD_INPUT);
}

bool set_error(struct error *error, const char *format, ...) {
    if (error->message)
        return false;
    va_list args;
    va_start(args, format);
    int length = vasprintf(&error->message, format, args);
    va_end(args);
    require_memory(length >= 0);
    if (error->on_set)
        error->on_set(error);
    return false;
}

static void *required(void *memory) {
    require_memory(memory);
    return memory;
}

void *allocate(size_t count, size_t size) {
    return required(calloc(MAX(count, 1), size));
}

void *duplicate(const void *items, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *format(const char *format, ...) {
    char *string;
    va_list args;
    va_start(args, format);
    int length = vasprintf(&string, format, args);
    va_end(args);
    return required(length < 0 ? NULL : string);
}

uint64_t fingerprint_with(uint64_t fingerprint, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        fingerprint = (fingerprint ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3;
    return fingerprint;
}

FILE *text_open(struct text *text) {
    return text->file = required(open_memstream(&text->string, &text->length));
}

char *text_close(struct text *text) {
    fclose(text->file);
    return required(text->string);
}
