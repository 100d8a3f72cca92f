/* Searches a lab folder for managers, and chooses one. */
#include "os/submission/locate.h"

#include <dirent.h>
#include <sys/stat.h>

#include "os/base.h"
#include "os/files.h"
#include "os/submission/source.h"

enum { DEEPEST = 8, MOST_ENTRIES = 50000 };

struct candidate {
    char *path, *symbol;
    const char *within; /* the part of the path below the folder */
};

struct search {
    size_t folder_length, entries_seen, count;
    struct candidate *found;
    enum policy policy;
};

/* Links are not followed: one could lead to somebody else's solution. */
static void search_folder(struct search *search, const char *folder, size_t depth) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        char *path = format("%s/%s", folder, entries[i]->d_name), *code = NULL, *symbol = NULL;
        struct stat status;
        bool visible = entries[i]->d_name[0] != '.' && ++search->entries_seen < MOST_ENTRIES &&
                       lstat(path, &status) == 0;
        if (visible && S_ISDIR(status.st_mode) && depth < DEEPEST)
            search_folder(search, path, depth + 1);
        else if (visible && S_ISREG(status.st_mode) && ends_with(path, ".c") &&
                 (code = read_code(path)))
            symbol = manager_defined_in(code);
        if (symbol)
            PUSH(search->found, search->count,
                 (struct candidate){path, symbol, path + search->folder_length});
        else
            free(path);
        free(code);
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
}

static bool is_in_lab2(const struct search *search, const struct candidate *candidate) {
    (void)search;
    return strcasestr(candidate->within, "lab2") != NULL;
}

static bool has_the_policy(const struct search *search, const struct candidate *candidate) {
    return policy_suggested_by(candidate->symbol) == search->policy &&
           search->policy != POLICY_UNKNOWN;
}

static bool is_a_handouts_exercise(const struct search *search, const struct candidate *candidate) {
    (void)search;
    char *directory = directory_of(candidate->path),
         *path = format("%s/../../handout.mk", directory);
    char *setting = read_file(path, LARGEST_SOURCE, NULL);
    bool named = setting && strstr(setting, file_name(candidate->path));
    free(setting);
    free(path);
    free(directory);
    return named;
}

static bool is_chosen_by_pmm_c(const struct search *search, const struct candidate *candidate) {
    (void)search;
    char *directory = directory_of(candidate->path), *path = format("%s/pmm.c", directory);
    char *code = read_code(path), *chosen = code ? manager_chosen_in(code) : NULL;
    bool same = chosen && strcmp(chosen, candidate->symbol) == 0;
    free(chosen);
    free(code);
    free(path);
    free(directory);
    return same;
}

static bool is_not_the_stock_manager(const struct search *search,
                                     const struct candidate *candidate) {
    (void)search;
    return strcmp(candidate->symbol, "default_pmm_manager") != 0;
}

/* Keeps the candidates that pass the test, unless none does. */
static void prefer(struct search *search,
                   bool (*test)(const struct search *, const struct candidate *)) {
    size_t kept = 0;
    for (size_t i = 0; i < search->count; i++)
        if (test(search, &search->found[i]))
            search->found[kept++] = search->found[i];
    search->count = kept ? kept : search->count;
}

void locate_manager(struct submission *submission) {
    if (!is_directory(submission->given)) {
        submission->file = format("%s", submission->given);
        return;
    }
    char *folder = format("%s", submission->given);
    while (strlen(folder) > 1 && ends_with(folder, "/"))
        folder[strlen(folder) - 1] = '\0';
    struct search search = {.folder_length = strlen(folder) + 1, .policy = submission->policy};
    search_folder(&search, folder, 0);
    prefer(&search, is_in_lab2);
    prefer(&search, is_a_handouts_exercise);
    prefer(&search, has_the_policy);
    prefer(&search, is_chosen_by_pmm_c);
    prefer(&search, is_not_the_stock_manager);
    if (search.count == 1)
        submission->file = search.found[0].path;
    else if (search.count == 0)
        submission->error = format("No .c file in this folder defines a struct pmm_manager.");
    else
        submission->error =
            format("This folder has %zu managers, such as %s and %s, and no pmm.c that "
                   "chooses one. Name a file, or pass --policy.",
                   search.count, search.found[0].within, search.found[1].within);
    free(search.found);
    free(folder);
}
