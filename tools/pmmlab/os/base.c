/* Messages on stderr, errors, and text that is written as a file. */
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
    error->message = keep(format_list(format, args));
    va_end(args);
    return false;
}

void out_of_memory(void) {
    end_program(_("out of memory"));
}

uint64_t fingerprint_with(uint64_t fingerprint, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        fingerprint = (fingerprint ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3;
    return fingerprint;
}

FILE *text_open(struct text *text) {
    require_memory((text->file = open_memstream(&text->string, &text->length)));
    return text->file;
}

char *text_close(struct text *text) {
    require_memory(fclose(text->file) == 0 && text->string);
    char *of_the_library = text->string;
    text->string = duplicate(of_the_library, text->length + 1, 1);
    free(of_the_library);
    return text->string;
}
