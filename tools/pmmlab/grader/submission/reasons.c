/* What names, places and a work's own build say about which file is meant. */
#include "grader/submission/compiling.h"

/* The length of the folders that lead to its lab, to its kern/, or to one that is named after a
 * policy. */
static size_t root_length(const char *path) {
    const char *at = path;
    for (const char *slash; (slash = strchr(at, '/')); at = slash + 1) {
        char *name = format("%.*s", (int)(slash - at), at);
        if (matches("^(kern$|lab[ _-]*[0-9])", name, NULL) ||
            policy_called(name) != POLICY_UNKNOWN || archive_suffix_length(name))
            break;
    }
    return (size_t)(at - path);
}

bool are_of_one_work(const struct candidate *one, const struct candidate *other) {
    const char *path = one->file->within, *other_path = other->file->within;
    return strncmp(path, other_path, MIN(root_length(path), root_length(other_path))) == 0;
}

static bool is_a_spare_copy(const struct candidate *one, const struct candidate *other) {
    return is_a_leftover(one->file->within) && !is_a_leftover(other->file->within);
}

static bool is_an_earlier_version(const struct candidate *one, const struct candidate *other) {
    return one->entries.policy == other->entries.policy &&
           is_an_earlier_attempt(one->file->within, other->file->within);
}

static bool is_in_the_makefile(const struct source_file *source) {
    const char *stem = without_ending(file_name(source->path));
    return source->makefile && (mentions(source->makefile, format("%s.o", stem)) ||
                                mentions(source->makefile, format("%s.c", stem)));
}

static bool is_not_built(const struct candidate *one, const struct candidate *other) {
    if (other->is_chosen_by_pmm_c != one->is_chosen_by_pmm_c)
        return other->is_chosen_by_pmm_c && strcmp(one->entries.title, other->entries.title) != 0;
    return is_in_the_makefile(&other->file->source) && !is_in_the_makefile(&one->file->source);
}

static bool is_stock(const struct candidate *candidate) {
    return matches("(^|/)((default_)?pmm|mm-naive|mm-textbook)\\.c$", candidate->file->within,
                   NULL);
}

static bool came_with_the_lab(const struct candidate *one, const struct candidate *other) {
    return is_stock(one) && !is_stock(other) &&
           (!other->entries.obstacle.reason || one->entries.policy == other->entries.policy);
}

static bool only_looks_like_it(const struct candidate *one, const struct candidate *other) {
    return one->entries.obstacle.reason && !other->entries.obstacle.reason;
}

/* Outside the other's kern/mm, or in a plain folder below the other. */
static bool lies_aside(const struct candidate *one, const struct candidate *other) {
    const char *path = one->file->within, *its_path = other->file->within;
    char *home = format("%.*s", (int)(file_name(its_path) - its_path), its_path);
    bool is_in_a_lab = ends_with(home, "kern/mm/");
    size_t root = strlen(home) - (is_in_a_lab ? strlen("kern/mm/") : 0);
    return strncmp(path, home, root) == 0 && !matches("(^|/)kern/mm/[^/]*$", path, NULL) &&
           (is_in_a_lab || strchr(path + root, '/')) &&
           !archive_suffix_length(format("%.*s", (int)strcspn(path + root, "/"), path + root));
}

const struct reason reasons[] = {
    {is_a_spare_copy, N_("its name or its folder marks it as a spare copy"), true},
    {is_an_earlier_version, N_("its name or its folder marks it as an earlier attempt"), true},
    {is_not_built, N_("pmm.c or the Makefile uses another"), false},
    {came_with_the_lab, N_("its file comes with the lab"), false},
    {only_looks_like_it, N_("it has no entry points that pmmlab knows"), false},
    {lies_aside, N_("it lies in a folder at the side"), false},
    {0},
};
