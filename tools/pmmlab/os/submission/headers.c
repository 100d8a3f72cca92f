/* Copies a student's own headers next to their file, or supplies stubs. */
#include "os/submission/headers.h"

#include <sys/stat.h>
#include <unistd.h>

#include "os/base.h"
#include "os/files.h"
#include "os/submission/source.h"
#include "os/submission/toolchain.h"

enum { MOST_HEADERS = 100 };

struct gathering {
    const struct submission *submission;
    char *home; /* the student's directory */
    size_t headers;
    FILE *stubs;
};

static bool stays_inside(const char *name) {
    for (size_t ups = 0; ups < 2 && starts_with(name, "../"); ups++)
        name += strlen("../");
    return ends_with(name, ".h") && *name != '/' && !strstr(name, "..") && strlen(name) < 200;
}

static bool kit_has(const char *name) {
    char *include = kit_path("include"), *path = format("%s/%s", include, name);
    bool exists = access(path, R_OK) == 0;
    free(path);
    free(include);
    return exists;
}

/* Beside the file, or in its lab's libs. Links are not followed. */
static char *students_header(const struct gathering *gathering, const char *name) {
    char *lab_libs =
        ends_with(gathering->home, "kern/mm") ? format("%s/../../libs", gathering->home) : NULL;
    const char *places[] = {gathering->home, lab_libs};
    char *found = NULL;
    for (size_t i = 0; i < LENGTH(places) && places[i] && !found; i++) {
        char *path = format("%s/%s", places[i], name);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISREG(status.st_mode))
            found = path;
        else
            free(path);
    }
    free(lab_libs);
    return found;
}

static void gather_from(struct gathering *gathering, const char *code);

static void provide(struct gathering *gathering, const char *name, const char *place) {
    char *own = students_header(gathering, name), *text = NULL;
    size_t size = 0;
    if (kit_has(file_name(name))) {
        text = format("#include <%s>\n", file_name(name));
    } else if (!own || !(text = read_file(own, LARGEST_SOURCE, &size))) {
        text = format("#include <pmm.h>\n");
        fprintf(gathering->stubs, " %s", name);
    }
    write_file(place, text, size ? size : strlen(text));
    char *code = read_code(place);
    if (code)
        gather_from(gathering, code);
    free(code);
    free(text);
    free(own);
}

static void gather_from(struct gathering *gathering, const char *code) {
    for (char *name; (name = next_include(&code)); free(name)) {
        if (!stays_inside(name) || kit_has(name))
            continue;
        char *place = format("%s/" OWN_HEADERS "/%s", gathering->submission->directory, name);
        if (access(place, F_OK) != 0 && gathering->headers++ < MOST_HEADERS)
            provide(gathering, name, place);
        free(place);
    }
}

char *gather_headers(const struct submission *submission, const char *code) {
    struct text stubs;
    struct gathering gathering = {submission, directory_of(submission->file), 0, text_open(&stubs)};
    gather_from(&gathering, code);
    free(gathering.home);
    return text_close(&stubs);
}
