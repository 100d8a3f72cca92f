/* Chooses one of a folder's managers, or says why none can be chosen. */
#include "submission/locate.h"

#include <ctype.h>
#include <strings.h>
#include <sys/stat.h>

#include "os/base.h"
#include "os/files.h"
#include "os/intake.h"
#include "submission/attempts.h"
#include "submission/candidates.h"
#include "submission/pmm_choice.h"
#include "submission/source.h"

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

/* A buddy_pmm.c that began as a copy of the best fit may still have that one's symbol. */
static bool is_named_after_the_policy(const struct submission *submission,
                                      const struct candidate *candidate) {
    const char *name = file_name(candidate->path);
    return !starts_with(name, "default") && policy_suggested_by(name) == submission->policy;
}

static bool names_no_policy(const struct submission *submission,
                            const struct candidate *candidate) {
    (void)submission;
    return candidate->policy == POLICY_UNKNOWN && !strcasestr(candidate->symbol, "slub") &&
           !strcasestr(candidate->symbol, "slab");
}

static bool is_no_leftover(const struct submission *submission, const struct candidate *candidate) {
    (void)submission;
    return !is_a_leftover(candidate->within);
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
        fprintf(text.file, _("\n  and %zu more"), all->count - MOST_NAMED);
    if (all->limit)
        fprintf(text.file, _("\nThe search left out what was over the limit of %s."), all->limit);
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
    if (submission->policy >= POLICY_ANY)
        return true;
    bool has_it = prefer(submission, all, has_the_policy);
    if (submission->policy == POLICY_HEAP)
        return has_it;
    return prefer(submission, all, is_named_after_the_policy) || has_it ||
           prefer(submission, all, names_no_policy);
}

static bool is_earlier_by_name(const struct candidate *one, const struct candidate *other) {
    return one->policy == other->policy && is_an_earlier_attempt(one->within, other->within);
}

/* Files that were unpacked or checked out together differ by moments, which says nothing. */
static bool is_earlier_by_time(const struct candidate *one, const struct candidate *other) {
    enum { LEAST_SECONDS_APART = 60 };
    struct stat status, other_status;
    return strcmp(file_name(one->path), file_name(other->path)) == 0 &&
           stat(one->path, &status) == 0 && stat(other->path, &other_status) == 0 &&
           status.st_mtime + LEAST_SECONDS_APART <= other_status.st_mtime;
}

static bool is_a_later_twin(const struct candidate *one, const struct candidate *other) {
    char *text = read_source(one->path), *other_text = read_source(other->path);
    bool is_twin = one > other && text && other_text && strcmp(text, other_text) == 0;
    free(text);
    free(other_text);
    return is_twin;
}

/* Drops each candidate that gives way to another. Returns how many. */
static size_t drop_those(struct candidates *all,
                         bool (*gives_way)(const struct candidate *, const struct candidate *)) {
    enum { MOST_COMPARED = 100 };
    if (all->count > MOST_COMPARED)
        return 0;
    bool is_dropped[MOST_COMPARED] = {0};
    for (size_t i = 0; i < all->count; i++)
        for (size_t j = 0; j < all->count && !is_dropped[i]; j++)
            is_dropped[i] = gives_way(&all->found[i], &all->found[j]);
    size_t before = all->count;
    all->count = 0;
    for (size_t i = 0; i < before; i++)
        if (!is_dropped[i])
            all->found[all->count++] = all->found[i];
    return before - all->count;
}

/* Returns how many earlier attempts it passed over. */
static size_t narrow_down(const struct submission *submission, struct candidates *all) {
    candidate_test *const tests[] = {is_in_lab2, is_in_kern_mm, is_chosen_by_pmm_c,
                                     is_not_the_stock_manager};
    for (size_t i = 0; i < LENGTH(tests) && all->count > 1; i++)
        prefer(submission, all, tests[i]);
    if (!submission->options.is_one_students)
        return 0;
    drop_those(all, is_a_later_twin);
    return drop_those(all, is_earlier_by_time);
}

static void choose(struct submission *submission, struct candidates *all) {
    bool is_one_students = submission->options.is_one_students;
    prefer(submission, all, is_no_leftover);
    size_t earlier =
        is_one_students || submission->unpacked ? drop_those(all, is_earlier_by_name) : 0;
    if (!is_one_students && !keep_one_students_lab(submission, all)) {
        refuse_folder(submission, SUBMISSION_AMBIGUOUS, all,
                      format(_("This seems to hold the work of several students, or several copies "
                               "of a lab. Name each one by itself, or pass --class. It has:")));
        return;
    }
    if (!keep_the_policy(submission, all)) {
        refuse_folder(submission, SUBMISSION_MISSING, all,
                      format(_("There is no %s exercise here. There is only:"),
                             policy_name(submission->policy)));
        return;
    }
    earlier += narrow_down(submission, all);
    if (all->count > 1) {
        refuse_folder(
            submission, SUBMISSION_AMBIGUOUS, all,
            format(
                _("%zu files could be meant, and no pmm.c chooses one. Name a file%s. They are:"),
                all->count, submission->policy >= POLICY_ANY ? _(", or pass --policy") : ""));
        return;
    }
    submission->file = all->found[0].path;
    submission->attempts = earlier + 1;
    if (earlier)
        submission_advise(submission, format(_("Of %zu attempts, the last was graded: %s\n"),
                                             earlier + 1, all->found[0].within));
}

/* Returns the scratch folder that has its sources, or NULL if it was refused. */
static char *unpacked_copy(struct submission *submission, const char *path) {
    char *real = realpath(path, NULL), *scratch = scratch_directory(OR_DIE);
    char *name = safe_member_name(file_name(path), false);
    struct intake intake = {.host = OR_DIE};
    submission->unpacked = format("%s/%s", scratch, archive_suffix_length(name) ? name : "work");
    take_in(&intake, real ? real : path, submission->unpacked);
    mkdir(submission->unpacked, 0700); /* in case it had no sources */
    free(name);
    free(scratch);
    free(real);
    if (!intake.refusal)
        return submission->unpacked;
    submission->state = SUBMISSION_REFUSED;
    submission_refuse(submission, intake.refusal);
    return NULL;
}

/* With no policy, a heap will do if there is no page manager. */
static struct candidates candidates_in(const struct submission *submission, const char *folder) {
    struct build_options options = submission->options;
    struct candidates all = find_candidates(folder, &options);
    if (all.count || all.limit || options.policy != POLICY_UNKNOWN)
        return all;
    options.policy = POLICY_HEAP;
    return find_candidates(folder, &options);
}

static void locate_in(struct submission *submission, const char *folder) {
    struct candidates all = candidates_in(submission, folder);
    bool must_unpack = !all.count && all.has_archives && !submission->unpacked;
    if (all.count)
        choose(submission, &all);
    else if (must_unpack && unpacked_copy(submission, folder))
        locate_in(submission, submission->unpacked);
    else if (!must_unpack)
        refuse_folder(
            submission, SUBMISSION_MISSING, &all,
            format(_("No .c file here defines %s."),
                   submission->policy == POLICY_HEAP
                       ? _("functions like kmalloc(size) and kfree(pointer); --entry names others")
                       : _("a struct pmm_manager")));
    free(all.found);
}

void locate_manager(struct submission *submission) {
    char *path = format("%s", submission->given);
    while (strlen(path) > 1 && ends_with(path, "/"))
        path[strlen(path) - 1] = '\0';
    if (is_directory(path))
        locate_in(submission, path);
    else if (!is_archive(path))
        submission->file = format("%s", submission->given);
    else if (unpacked_copy(submission, path))
        locate_in(submission, submission->unpacked);
    free(path);
}
