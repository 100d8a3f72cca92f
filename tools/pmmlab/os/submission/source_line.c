/* From an address in a kernel to the line of source that a student should look at. */
#include "os/submission/submission.h"

#include <inttypes.h>

#include "os/base.h"
#include "os/files.h"
#include "os/submission/source.h"
#include "os/submission/toolchain.h"

static char *quote_line(const char *path, size_t number) {
    char *text = read_file(path, LARGEST_SOURCE, NULL);
    const char *line = text ? text : "";
    for (size_t i = 1; i < number && *line; i++) {
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    line += strspn(line, " \t");
    char *quoted =
        format("%s:%zu: %.*s", file_name(path), number, (int)MIN(strcspn(line, "\r\n"), 120), line);
    free(text);
    return quoted;
}

/* The path in the debug information is the submission's to choose, so it is never opened. */
static char *quote_if_relevant(const struct submission *submission, char *place) {
    char *colon = strrchr(place, ':');
    size_t number = colon ? strtoul(colon + 1, NULL, 10) : 0;
    if (number == 0)
        return NULL;
    *colon = '\0';
    if (submission)
        return strcmp(file_name(place), submission->copy) == 0
                   ? quote_line(submission->file, number)
                   : NULL;
    return strstr(place, "kern/mm/") ? quote_line(shipped_path(strstr(place, "kern/mm/")), number)
                                     : NULL;
}

char *source_line_at(const struct submission *submission, uint64_t pc, uint64_t caller) {
    char addresses[2][24], *output, *found = NULL;
    snprintf(addresses[0], sizeof(addresses[0]), "%#" PRIx64, pc);
    snprintf(addresses[1], sizeof(addresses[1]), "%#" PRIx64, caller);
    struct command_line line = {0};
    ADD_WORDS(&line, toolchain_setting("CROSS_ADDR2LINE"), "-i", "-e",
              submission ? submission->kernel : shipped_path("bin/kernel"), addresses[0],
              addresses[1]);
    run_bounded(&line, submission ? submission->directory : scratch_directory(), &output);
    for (char *rest = output, *place; !found && (place = strsep(&rest, "\n"));)
        found = quote_if_relevant(submission, place);
    free(output);
    free(line.words);
    return found;
}
