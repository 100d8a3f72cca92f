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

static void die_of(const struct error *error) {
    if (!error->names_its_line)
        die("%s", error->message);
    fprintf(stderr, "%s\n", error->message);
    exit(STATUS_BAD_INPUT);
}

struct error *const OR_DIE = &(struct error){.on_set = die_of};
