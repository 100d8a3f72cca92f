/* Walks a folder, and reads each .c file in it. */
#include "os/submission/candidates.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/base.h"
#include "os/submission/source.h"

enum { DEEPEST = 8, MOST_ENTRIES = 50000 };

struct search {
    const struct build_options *options;
    size_t folder_length, entries_seen;
    struct candidates candidates;
};

static void search_file(struct search *search, const char *path) {
    char *code = read_code(path);
    if (!code && errno != EFBIG)
        die("cannot read %s: %s", path, strerror(errno));
    if (!code)
        search->candidates.limit = "4 MiB for a source file";
    bool wants_heaps = search->options->policy == POLICY_HEAP;
    char *symbol = !code         ? NULL
                   : wants_heaps ? find_heap_entries(code, search->options->entries).alloc
                                 : manager_defined_in(code);
    if (symbol) {
        char *copy = format("%s", path);
        PUSH(search->candidates.found, search->candidates.count,
             (struct candidate){copy, symbol, copy + search->folder_length,
                                wants_heaps ? POLICY_HEAP : policy_of_manager(code, symbol, path)});
    }
    free(code);
}

static void search_folder(struct search *search, const char *folder, size_t depth);

/* Links are not followed: one could lead to somebody else's solution. */
static void search_entry(struct search *search, const char *path, size_t depth) {
    struct stat status;
    if (++search->entries_seen > MOST_ENTRIES)
        search->candidates.limit = "50,000 files and folders";
    else if (lstat(path, &status) != 0)
        die("cannot read %s: %s", path, strerror(errno));
    else if (S_ISDIR(status.st_mode) && depth == DEEPEST)
        search->candidates.limit = "8 levels of folders";
    else if (S_ISDIR(status.st_mode))
        search_folder(search, path, depth + 1);
    else if (S_ISREG(status.st_mode) && ends_with(path, ".c"))
        search_file(search, path);
}

static void search_folder(struct search *search, const char *folder, size_t depth) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0)
        die("cannot read %s: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        char *path = format("%s/%s", folder, entries[i]->d_name);
        if (entries[i]->d_name[0] != '.')
            search_entry(search, path, depth);
        free(path);
        free(entries[i]);
    }
    free(entries);
}

/* A pmmlab tree keeps its managers in kern/mm. Its tests and tools have others. */
struct candidates find_candidates(const char *folder, const struct build_options *options) {
    struct search search = {.options = options, .folder_length = strlen(folder) + 1};
    char *list = format("%s/kern/mm/managers.def", folder),
         *managers = format("%s/kern/mm", folder);
    search_folder(&search, access(list, F_OK) == 0 ? managers : folder, 0);
    free(list);
    free(managers);
    return search.candidates;
}
