/* Ends the program with a message. */
#include "commands/commands.h"

void die(const char *format, ...) {
    char message[4096];
    va_list args;
    va_start(args, format);
    vsnprintf(message, sizeof(message), format, args);
    va_end(args);
    end_program(message);
}

struct error commands_error;

void die_if_set(struct error *const *error) {
    if (!(*error)->message)
        return;
    if (!(*error)->names_its_line)
        die("%s", (*error)->message);
    fprintf(stderr, "%s\n", (*error)->message);
    exit(STATUS_BAD_INPUT);
}

void die_if_failed(void) {
    die_if_set(&(struct error *){&commands_error});
}
