/* Compiles each file that is worth a look, and asks the exercise what it defines. */
#include "grader/submission/submission.h"

#include "grader/submission/compiling.h"

enum { MOST_DIFFERENT_FILES = 40 };

struct search {
    struct work *work;
    const struct build_options *options;
    const struct interface *interface;
    struct candidates found;
    size_t different_files;
};

/* What an identical file was found to define, if it compiled. */
static bool copy_from_a_twin(struct search *search, const struct work_file *file) {
    size_t count = count_of(search->found.all);
    for (size_t i = 0; i < count; i++) {
        struct candidate twin = search->found.all[i];
        if (twin.file->fingerprint == file->fingerprint && twin.unit && !twin.unit->obstacle.reason)
            PUSH(search->found.all, (struct candidate){file, .entries = twin.entries});
    }
    return count_of(search->found.all) > count;
}

static void look_at(struct search *search, const struct work_file *file, bool was_named) {
    const struct interface *interface = search->interface;
    const char *name = file_name(file->within), *outline = file->outline ? file->outline : "";
    if (file->is_handed_out ||
        (!was_named && (file->is_ours || !interface->is_worth_a_look(outline, name) ||
                        copy_from_a_twin(search, file))))
        return;
    struct unit *unit =
        unit_of(file->source, search->work->headers, search->options, NULL, search->work->error);
    struct entries *list = NULL;
    if (unit->obstacle.reason) {
        struct entries guess = interface->guess(outline, name);
        bool is_meant = was_named && (unit->obstacle.state != GRADED ||
                                      interface->is_worth_a_look(outline, name));
        if (guess.title || is_meant)
            PUSH(list, (struct entries){guess.interface, guess.title ? guess.title : "",
                                        .policy = guess.policy, .manager = guess.title});
    } else {
        interface->find(unit, &list);
    }
    for_each (entries, list) {
        if (entries->interface->complete && !unit->obstacle.reason)
            entries->interface->complete(search->work, unit, entries);
        if (entries->interface->is_a_set_of_functions && file->policy)
            entries->policy = policy_called(file->policy);
        PUSH(search->found.all, (struct candidate){file, *entries, .unit = unit});
    }
    search->different_files += list != NULL;
}

static void ask_pmm_c(struct search *search) {
    for_each (candidate, search->found.all) {
        const char *manager = candidate->entries.manager;
        char *chosen = manager ? manager_chosen_beside(candidate->file->source.path,
                                                       search->options, search->work->error)
                               : NULL;
        candidate->is_chosen_by_pmm_c = chosen && strcmp(chosen, manager) == 0;
    }
}

static struct candidates search_for(struct work *work, const struct build_options *options,
                                    const struct interface *interface) {
    struct search search = {work, options, .interface = interface};
    if (work->named)
        look_at(&search, work->named, true);
    for_each (file, work->named ? NULL : work->files) {
        if (!search.found.are_too_many &&
            (!options->file || has_been_named(work, file, options->file)))
            look_at(&search, file, options->file);
        search.found.are_too_many = search.different_files > MOST_DIFFERENT_FILES;
    }
    for_each (file, work->not_called_c) {
        if (options->file && has_been_named(work, file, options->file)) {
            read_work_file(file);
            look_at(&search, file, true);
        }
    }
    if (!work->named && count_of(search.found.all) > 1)
        ask_pmm_c(&search);
    return search.found;
}

static bool has_more_than_look_alikes(const struct candidates *found) {
    for_each (one, found->all)
        if (!one->entries.obstacle.reason)
            return true;
    return false;
}

struct candidates find_candidates(struct work *work, const struct build_options *options) {
    const struct interface *interface = options->interface;
    struct candidates found = search_for(work, options, interface);
    if (has_more_than_look_alikes(&found) || !interface->otherwise)
        return found;
    struct candidates others = search_for(work, options, interface->otherwise);
    return has_more_than_look_alikes(&others) || !found.all ? others : found;
}
