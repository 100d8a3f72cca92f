/* Walks a folder, and reads each .c file in it. */
#include "submission/candidates.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/base.h"
#include "os/files.h"
#include "os/intake.h"
#include "os/pattern.h"
#include "submission/source.h"

enum { DEEPEST = 16, MOST_ENTRIES = 50000 };

struct search {
    const struct build_options *options;
    size_t folder_length, entries_seen;
    struct candidates candidates;
};

static void search_file(struct search *search, const char *path, bool wants_heaps) {
    char *code = read_code(path);
    if (!code && errno != EFBIG)
        die(_("cannot read %s: %s"), path, strerror(errno));
    if (!code)
        search->candidates.limit = _("4 MiB for a source file");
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
        search->candidates.limit = _("50,000 files and folders");
    else if (lstat(path, &status) != 0)
        die(_("cannot read %s: %s"), path, strerror(errno));
    else if (S_ISDIR(status.st_mode) && depth == DEEPEST)
        search->candidates.limit = _("16 levels of folders");
    else if (S_ISDIR(status.st_mode))
        search_folder(search, path, depth + 1);
    else if (S_ISREG(status.st_mode) && ends_with(path, ".c"))
        search_file(search, path, search->options->policy == POLICY_HEAP);
    else if (S_ISREG(status.st_mode) && archive_suffix_length(path))
        search->candidates.has_archives = true;
}

/* A handout's other managers and heaps are ours, and must not be graded in the exercise's place. */
static bool search_as_a_handout(struct search *search, const char *folder) {
    char *path = format("%s/handout.mk", folder), *settings = read_file(path, LARGEST_SOURCE, NULL);
    struct match match;
    bool is_a_handout =
        settings && matches("EXERCISE_FILE := ((kern/mm|exercise)/[a-z_]+\\.c)", settings, &match);
    if (is_a_handout) {
        char *name = match_group(&match, 1), *file = format("%s/%s", folder, name);
        struct stat status;
        if (lstat(file, &status) == 0 && S_ISREG(status.st_mode))
            search_file(search, file, starts_with(name, "exercise/"));
        free(file);
        free(name);
    }
    free(settings);
    free(path);
    return is_a_handout;
}

/* A pmmlab tree keeps its managers in kern/mm. Its tests and tools have others. */
static void search_folder(struct search *search, const char *folder, size_t depth) {
    if (search_as_a_handout(search, folder))
        return;
    char *list = format("%s/kern/mm/managers.def", folder),
         *searched = format("%s%s", folder, access(list, F_OK) == 0 ? "/kern/mm" : "");
    char **names = names_in_folder(searched, OR_DIE);
    for (char **name = names; *name; name++) {
        char *path = format("%s/%s", searched, *name);
        if (!is_clutter(*name))
            search_entry(search, path, depth);
        free(path);
    }
    free_names(names);
    free(searched);
    free(list);
}

struct candidates find_candidates(const char *folder, const struct build_options *options) {
    struct search search = {.options = options, .folder_length = strlen(folder) + 1};
    search_folder(&search, folder, 0);
    return search.candidates;
}
