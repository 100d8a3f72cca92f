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
    size_t count = search->found.count;
    for (size_t i = 0; i < count; i++) {
        struct candidate twin = search->found.all[i];
        if (twin.file->fingerprint == file->fingerprint && twin.unit && !twin.unit->obstacle.reason)
            PUSH(search->found.all, search->found.count,
                 (struct candidate){file, .entries = twin.entries});
    }
    return search->found.count > count;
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
    struct entries_list list = {0};
    if (unit->obstacle.reason) {
        struct entries guess = interface->guess(outline, name);
        bool is_meant = was_named && (unit->obstacle.state != GRADED ||
                                      interface->is_worth_a_look(outline, name));
        if (guess.title || is_meant)
            PUSH(list.all, list.count,
                 (struct entries){guess.interface, guess.title ? guess.title : "",
                                  .policy = guess.policy, .manager = guess.title});
    } else {
        interface->find(unit, &list);
    }
    for (struct entries *entries = list.all;
         entries < list.all + list.count && !unit->obstacle.reason; entries++)
        if (entries->interface->complete)
            entries->interface->complete(search->work, unit, entries);
    for (size_t i = 0; i < list.count && file->policy; i++)
        if (list.all[i].interface->is_a_set_of_functions)
            list.all[i].policy = policy_called(file->policy);
    for (size_t i = 0; i < list.count; i++)
        PUSH(search->found.all, search->found.count,
             (struct candidate){file, list.all[i], .unit = unit});
    search->different_files += list.count > 0;
}

static void ask_pmm_c(struct search *search) {
    for (size_t i = 0; i < search->found.count && search->found.count > 1; i++) {
        struct candidate *candidate = &search->found.all[i];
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
    for (size_t i = 0; !work->named && i < work->count && !search.found.are_too_many; i++) {
        if (!options->file || has_been_named(work, &work->files[i], options->file))
            look_at(&search, &work->files[i], options->file);
        search.found.are_too_many = search.different_files > MOST_DIFFERENT_FILES;
    }
    for (size_t i = 0; options->file && i < work->not_called_c_count; i++) {
        if (has_been_named(work, &work->not_called_c[i], options->file)) {
            read_work_file(&work->not_called_c[i]);
            look_at(&search, &work->not_called_c[i], true);
        }
    }
    if (!work->named)
        ask_pmm_c(&search);
    return search.found;
}

static bool has_more_than_look_alikes(const struct candidates *found) {
    for (size_t i = 0; i < found->count; i++)
        if (!found->all[i].entries.obstacle.reason)
            return true;
    return false;
}

struct candidates find_candidates(struct work *work, const struct build_options *options) {
    const struct interface *interface = options->interface;
    struct candidates found = search_for(work, options, interface);
    if (has_more_than_look_alikes(&found) || !interface->otherwise)
        return found;
    struct candidates others = search_for(work, options, interface->otherwise);
    return has_more_than_look_alikes(&others) || !found.count ? others : found;
}
