/* Chooses one of a folder's managers, or says why none can be chosen. */
#include "os/submission/locate.h"

#include <ctype.h>
#include <strings.h>

#include "os/base.h"
#include "os/files.h"
#include "os/submission/candidates.h"
#include "os/submission/pmm_choice.h"
#include "os/submission/source.h"

enum { MOST_NAMED = 10 };

typedef bool candidate_test(const struct submission *submission, const struct candidate *candidate);

static bool names_a_lab(const char *name) {
    return strncasecmp(name, "lab", 3) == 0 &&
           isdigit((unsigned char)name[3 + strspn(name + 3, "_- ")]);
}

/* The length of the folders that lead to this piece of work: up to kern/, or to a folder that is
 * named after a policy. If `to_the_student`, a folder such as lab2 ends them too. */
static size_t root_length(const struct candidate *candidate, bool to_the_student) {
    const char *at = candidate->within;
    for (const char *slash; (slash = strchr(at, '/')); at = slash + 1) {
        char *name = format("%.*s", (int)(slash - at), at);
        bool ends = strcmp(name, "kern") == 0 || policy_called(name) != POLICY_UNKNOWN ||
                    (to_the_student && names_a_lab(name));
        free(name);
        if (ends)
            break;
    }
    return (size_t)(at - candidate->within);
}

/* One student's roots may lie inside each other, as lab2/ and lab2/report/ do. */
static bool have_one_root(const struct candidates *all, bool to_the_student) {
    const struct candidate *shortest = all->found;
    for (size_t i = 1; i < all->count; i++)
        if (root_length(&all->found[i], to_the_student) < root_length(shortest, to_the_student))
            shortest = &all->found[i];
    for (size_t i = 0; i < all->count; i++)
        if (strncmp(all->found[i].within, shortest->within,
                    root_length(shortest, to_the_student)) != 0)
            return false;
    return true;
}

static bool is_in_lab2(const struct submission *submission, const struct candidate *candidate) {
    (void)submission;
    return strcasestr(candidate->within, "lab2") != NULL;
}

static bool is_in_kern_mm(const struct submission *submission, const struct candidate *candidate) {
    (void)submission;
    char *directory = directory_of(candidate->path);
    bool is_there = ends_with(directory, "kern/mm");
    free(directory);
    return is_there;
}

static bool has_the_policy(const struct submission *submission, const struct candidate *candidate) {
    return candidate->policy == submission->policy;
}

static bool names_no_policy(const struct submission *submission,
                            const struct candidate *candidate) {
    (void)submission;
    return candidate->policy == POLICY_UNKNOWN && !strcasestr(candidate->symbol, "slub") &&
           !strcasestr(candidate->symbol, "slab");
}

static bool is_a_handouts_exercise(const struct submission *submission,
                                   const struct candidate *candidate) {
    (void)submission;
    char *directory = directory_of(candidate->path),
         *path = format("%s/../../handout.mk", directory);
    char *setting = read_file(path, LARGEST_SOURCE, NULL);
    bool named = setting && strstr(setting, file_name(candidate->path));
    free(setting);
    free(path);
    free(directory);
    return named;
}

static bool is_chosen_by_pmm_c(const struct submission *submission,
                               const struct candidate *candidate) {
    char *directory = directory_of(candidate->path);
    char *chosen = manager_chosen_by_pmm_c(directory, &submission->options);
    bool same = chosen && strcmp(chosen, candidate->symbol) == 0;
    free(chosen);
    free(directory);
    return same;
}

static bool is_not_the_stock_manager(const struct submission *submission,
                                     const struct candidate *candidate) {
    (void)submission;
    return strcmp(file_name(candidate->path), "default_pmm.c") != 0 &&
           strcmp(file_name(candidate->path), "pmm.c") != 0;
}

/* Keeps the candidates that pass the test. If none does, it keeps them all and returns false. */
static bool prefer(const struct submission *submission, struct candidates *all,
                   candidate_test *test) {
    size_t kept = 0;
    for (size_t i = 0; i < all->count; i++)
        if (test(submission, &all->found[i]))
            all->found[kept++] = all->found[i];
    all->count = kept ? kept : all->count;
    return kept > 0;
}

static void refuse_folder(struct submission *submission, enum submission_state state,
                          const struct candidates *all, char *reason) {
    struct text text;
    fputs(reason, text_open(&text));
    for (size_t i = 0; i < MIN(all->count, MOST_NAMED); i++)
        fprintf(text.file, "\n  %s", all->found[i].within);
    if (all->count > MOST_NAMED)
        fprintf(text.file, "\n  and %zu more", all->count - MOST_NAMED);
    if (all->limit)
        fprintf(text.file, "\nThe search left out what was over the limit of %s.", all->limit);
    submission->state = state;
    submission_refuse(submission, text_close(&text));
    free(reason);
}

static bool keep_one_students_lab(const struct submission *submission, struct candidates *all) {
    if (!have_one_root(all, true))
        return false;
    prefer(submission, all, is_in_lab2);
    return have_one_root(all, false);
}

static bool keep_the_policy(const struct submission *submission, struct candidates *all) {
    return submission->policy >= POLICY_ANY || prefer(submission, all, has_the_policy) ||
           prefer(submission, all, names_no_policy);
}

static void choose(struct submission *submission, struct candidates *all) {
    if (!keep_one_students_lab(submission, all)) {
        refuse_folder(submission, SUBMISSION_AMBIGUOUS, all,
                      format("This folder seems to hold the work of several students, or several "
                             "copies of a lab. Name each one by itself. It has:"));
        return;
    }
    prefer(submission, all, is_a_handouts_exercise);
    if (!keep_the_policy(submission, all)) {
        refuse_folder(
            submission, SUBMISSION_MISSING, all,
            format("This folder has no %s manager. It has only:", policy_name(submission->policy)));
        return;
    }
    candidate_test *const tests[] = {is_in_kern_mm, is_chosen_by_pmm_c, is_not_the_stock_manager};
    for (size_t i = 0; i < LENGTH(tests) && all->count > 1; i++)
        prefer(submission, all, tests[i]);
    if (all->count == 1)
        submission->file = all->found[0].path;
    else
        refuse_folder(submission, SUBMISSION_AMBIGUOUS, all,
                      format("This folder has %zu managers, and no pmm.c that chooses one. Name a "
                             "file%s. It has:",
                             all->count,
                             submission->policy >= POLICY_ANY ? ", or pass --policy" : ""));
}

/* Its other heaps and its page managers are ours, and must not be graded in the exercise's place.
 */
static bool locate_in_heap_handout(struct submission *submission, const char *folder) {
    char *path = format("%s/handout.mk", folder), *settings = read_file(path, LARGEST_SOURCE, NULL);
    const char *name = !settings                               ? NULL
                       : strstr(settings, "exercise/slub.c")   ? "slub"
                       : strstr(settings, "exercise/malloc.c") ? "malloc"
                                                               : NULL;
    if (name && (submission->policy == POLICY_UNKNOWN || submission->policy == POLICY_HEAP))
        submission->file = format("%s/exercise/%s.c", folder, name);
    else if (name || (settings && submission->policy == POLICY_HEAP))
        refuse_folder(
            submission, SUBMISSION_MISSING, &(struct candidates){0},
            format("This handout's exercise is not %s.", policy_name(submission->policy)));
    free(settings);
    free(path);
    return submission->file || submission->error;
}

void locate_manager(struct submission *submission) {
    char *path = format("%s", submission->given);
    if (!is_directory(path)) {
        submission->file = path;
        return;
    }
    while (strlen(path) > 1 && ends_with(path, "/"))
        path[strlen(path) - 1] = '\0';
    if (locate_in_heap_handout(submission, path)) {
        free(path);
        return;
    }
    struct candidates all = find_candidates(path, &submission->options);
    if (all.count)
        choose(submission, &all);
    else
        refuse_folder(
            submission, SUBMISSION_MISSING, &all,
            format("No .c file in this folder defines %s.",
                   submission->policy == POLICY_HEAP
                       ? "functions like kmalloc(size) and kfree(pointer); --entry names others"
                       : "a struct pmm_manager"));
    free(all.found);
    free(path);
}
