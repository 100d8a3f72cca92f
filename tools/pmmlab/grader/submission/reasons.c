/* What paths, names, times and a lab's pmm.c say about which file is meant. */
#include "grader/submission/compiling.h"

#define A_LAB "(^|/)[^/]*lab[ _-]?0?([0-9]+)[^/]*/"

/* The length of the folders that lead to its lab, to its kern/, or to one that is named after a
 * policy. */
static size_t root_length(const char *path) {
    const char *at = path;
    for (const char *slash; (slash = strchr(at, '/')); at = slash + 1) {
        char *name = format("%.*s", (int)(slash - at), at);
        bool ends = matches("^(kern$|lab[ _-]*[0-9])", name, NULL) ||
                    policy_called(name) != POLICY_UNKNOWN || archive_suffix_length(name);
        if (ends)
            break;
    }
    return (size_t)(at - path);
}

bool are_of_one_work(const struct candidate *one, const struct candidate *other) {
    const char *path = one->file->within, *other_path = other->file->within;
    return strncmp(path, other_path, MIN(root_length(path), root_length(other_path))) == 0;
}

/* The number of the upload that is this file or holds it, from 1; 0 if that is not known. */
static size_t upload_of(const struct candidate *candidate, struct words uploads) {
    const char *path = candidate->file->within;
    const char *top = format("%.*s", (int)strcspn(path, "/"), path);
    size_t number = uploads.count;
    while (number && strcmp(uploads.all[number - 1], top) != 0)
        number--;
    return number;
}

/* On Canvas a loose file has the time of the download, so there the order of upload counts. Files
 * that were unpacked or checked out together differ by moments, which says nothing. */
bool is_older(const struct candidate *one, const struct candidate *other,
              const struct build_options *options) {
    enum { LEAST_SECONDS_APART = 60 };
    bool one_is_loose = !strchr(one->file->within, '/') || !strchr(other->file->within, '/');
    if (options->uploads.count && one_is_loose)
        return upload_of(one, options->uploads) < upload_of(other, options->uploads);
    return one->file->changed + LEAST_SECONDS_APART <= other->file->changed;
}

static enum policy policy_of_file(const struct candidate *candidate) {
    const char *name = file_name(candidate->file->within);
    return starts_with(name, "default") ? POLICY_UNKNOWN : policy_suggested_by(name);
}

/* A buddy_pmm.c that began as a copy of the best fit may still have that one's symbol. */
bool is_named_after(const struct candidate *candidate, enum policy policy) {
    return policy != POLICY_UNKNOWN && policy_of_file(candidate) == policy;
}

/* The number of the innermost lab that it lies in, or -1. */
static long lab_of(const struct candidate *candidate) {
    struct match match;
    long lab = -1;
    for (const char *rest = candidate->file->within; matches(A_LAB, rest, &match);
         rest += match.groups[0].rm_eo)
        lab = strtol(rest + match.groups[2].rm_so, NULL, 10);
    return lab;
}

static bool is_stock(const struct candidate *candidate) {
    return matches("(^|/)((default_)?pmm|mm-naive|mm-textbook)\\.c$", candidate->file->within,
                   NULL);
}

static bool are_one_exercise(const struct candidate *one, const struct candidate *other,
                             const struct build_options *options) {
    return options->policy < POLICY_ANY || one->entries.policy == other->entries.policy;
}

/* NOLINTBEGIN(misc-unused-parameters): most reasons do not depend on the options */
#define GIVES_WAY(name)                                                                            \
    static bool name(const struct candidate *one, const struct candidate *other,                   \
                     __attribute__((unused)) const struct build_options *options)

GIVES_WAY(is_in_another_lab) {
    return lab_of(one) >= 0 && lab_of(one) != 2 && lab_of(other) == 2;
}

GIVES_WAY(is_a_spare_copy) {
    return is_a_leftover(one->file->within) && !is_a_leftover(other->file->within);
}

GIVES_WAY(is_an_earlier_version) {
    return are_one_exercise(one, other, options) &&
           is_an_earlier_attempt(one->file->within, other->file->within);
}

GIVES_WAY(has_another_exercises_file_name) {
    return is_named_after(other, options->policy) && policy_of_file(one) != POLICY_UNKNOWN &&
           !is_named_after(one, options->policy);
}

GIVES_WAY(has_another_exercises_symbol) {
    return one->file == other->file && options->policy < POLICY_ANY &&
           one->entries.policy != options->policy && other->entries.policy == options->policy;
}

GIVES_WAY(is_not_chosen_by_pmm_c) {
    return strcmp(one->entries.title, other->entries.title) != 0 && other->is_chosen_by_pmm_c &&
           !one->is_chosen_by_pmm_c;
}

GIVES_WAY(came_with_the_lab) {
    return is_stock(one) && !is_stock(other) &&
           (!other->entries.obstacle.reason || are_one_exercise(one, other, options));
}

GIVES_WAY(only_looks_like_it) {
    return one->entries.obstacle.reason && !other->entries.obstacle.reason;
}

GIVES_WAY(is_not_named_after_the_exercise) {
    return is_named_after(other, options->policy) && !is_named_after(one, options->policy);
}

GIVES_WAY(is_outside_lab2) {
    return lab_of(one) != 2 && lab_of(other) == 2;
}

GIVES_WAY(is_outside_kern_mm) {
    return !matches("(^|/)kern/mm/[^/]*$", one->file->within, NULL) &&
           matches("(^|/)kern/mm/[^/]*$", other->file->within, NULL);
}

GIVES_WAY(is_older_under_the_same_name) {
    return are_one_exercise(one, other, options) && is_older(one, other, options) &&
           strcmp(file_name(one->file->within), file_name(other->file->within)) == 0;
}
/* NOLINTEND(misc-unused-parameters) */

const struct reason reasons[] = {
    {is_a_spare_copy, N_("its name or its folder marks it as a spare copy"), IS_A_HABIT, true},
    {is_in_another_lab, N_("it belongs to another lab than lab 2"), SETTLES_IT, false},
    {is_an_earlier_version, N_("its name or its folder marks it as an earlier attempt"),
     TELLS_AN_ATTEMPT, true},
    {has_another_exercises_file_name, N_("its file is named after another exercise"), SETTLES_IT,
     false},
    {has_another_exercises_symbol, N_("its manager is not named after this exercise"), SETTLES_IT,
     false},
    {is_not_chosen_by_pmm_c, N_("pmm.c chooses another manager"), SETTLES_IT, false},
    {came_with_the_lab, N_("its file comes with the lab"), SETTLES_IT, false},
    {only_looks_like_it, N_("it has no entry points that pmmlab knows"), SETTLES_IT, true},
    {is_not_named_after_the_exercise, N_("its file is not named after the exercise"), IS_A_HABIT,
     false},
    {is_outside_lab2, N_("it is not in the folder of lab 2"), IS_A_HABIT, false},
    {is_outside_kern_mm, N_("it is not in kern/mm"), IS_A_HABIT, false},
    {is_older_under_the_same_name, N_("it is older"), TELLS_AN_ATTEMPT, false},
    {0},
};
