/* Looks for a name in the kit, and then among the work's other files. */
#include "grader/submission/compiling.h"

bool is_in_the_kit(const char *name) {
    static const char *names;
    if (!names)
        names = read_file(kit_path("names"), SIZE_MAX, NULL);
    return names && mentions(names, name);
}

bool is_supplied(const char *name) {
    static const char *promises;
    if (!promises)
        promises = read_code(kit_path("promises.h"));
    return promises && is_in_the_kit(name) && mentions(promises, name);
}

/* Higher for a file that shares more folders with the one that needs it, and then has fewer of its
 * own. */
static long nearness(const struct work_file *file, const char *served) {
    enum { DEEPEST = 100, A_LEFTOVER = 100000 };
    const char *path = file->source.path;
    long shared = 0, own = 0;
    bool have_parted = false;
    for (size_t i = 0; path[i]; i++) {
        have_parted = have_parted || path[i] != served[i];
        *(have_parted ? &own : &shared) += path[i] == '/';
    }
    return shared * DEEPEST - own - (is_a_leftover(file->within) ? A_LEFTOVER : 0);
}

/* A file that does not compile can only seem to. If some of its headers are missing, that may be
 * our doing. */
static bool defines(struct unit *unit, const char *outline, const char *name) {
    const struct definition *definition = definition_called(&unit->symbols, name);
    if (unit->obstacle.reason && unit->stubs && *unit->stubs)
        unit->obstacle.state = UNSUPPORTED;
    return unit->obstacle.reason ? code_defines(outline, name)
                                 : definition && definition->is_global;
}

/* In a pmmlab tree, the other folders hold our own allocators. */
static bool may_help(const struct work_file *file, const struct unit *served, const char *name) {
    const char *path = file->source.path, *its_path = served->sources[0].path;
    size_t folder = (size_t)(file_name(path) - path);
    bool is_beside_it =
        its_path + folder == file_name(its_path) && strncmp(path, its_path, folder) == 0;
    return !served->sources[0].is_alone && strcmp(path, its_path) != 0 &&
           (is_beside_it || !file->is_in_a_pmmlab_tree) && file->outline &&
           mentions(file->outline, name);
}

struct unit *helper_that_defines(struct work *work, const struct unit *served, const char *name,
                                 struct obstacle *obstacle) {
    const char *its_path = served->sources[0].path;
    struct work_file *nearest = NULL, *rival = NULL;
    list_neighbours(work);
    for_each (file, work->files) {
        long lead = nearest ? nearness(file, its_path) - nearness(nearest, its_path) : 1;
        if (lead < 0 || !may_help(file, served, name))
            continue;
        if (!file->helper || file->helper->served != served)
            file->helper =
                unit_of(file->source, work->headers, served->options, served, work->error);
        if (!defines(file->helper, file->outline, name))
            continue;
        rival = lead > 0 ? NULL : file->fingerprint != nearest->fingerprint ? file : rival;
        nearest = lead > 0 ? file : nearest;
    }
    if (rival)
        obstruct(obstacle, AMBIGUOUS, _("It needs %s, and both %s and %s define that."), name,
                 nearest->within, rival->within);
    return nearest && !rival ? nearest->helper : NULL;
}
