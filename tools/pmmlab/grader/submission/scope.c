/* Which of a work's files can be an answer at all: those of one lab, less what was handed out. */
#include "grader/submission/submission.h"

#include <limits.h>

enum { NO_LABS_FOLDER = -1 };

/* The number of the innermost lab that the path lies in. */
static long lab_of(const char *path) {
    struct match match;
    long lab = NO_LABS_FOLDER;
    for (path = format("%s%s", path, archive_suffix_length(path) ? "/" : "");
         matches("(^|/)[^/]*lab[ _-]?0?([0-9]+)[^/]*/", path, &match);
         path += match.groups[0].rm_eo)
        lab = strtol(path + match.groups[2].rm_so, NULL, 10);
    return lab;
}

static bool lies_in(long lab, const char *path) {
    return lab == NO_LABS_FOLDER || lab_of(path) == NO_LABS_FOLDER || lab_of(path) == lab;
}

bool has_been_named(const struct work *work, const struct work_file *file, const char *name) {
    for_each (each, work->files)
        if (strcmp(each->within, name) == 0)
            return file == each;
    return ends_with(format("/%s", file->within), format("/%s", name));
}

/* A course's later labs come with its own solutions, and with its own kmalloc.c. A work that is no
 * kernel and has no lab 2, such as lab5/mm.c, is looked at whole. */
static long lab_of_the_exercises(const struct work *work) {
    long earliest = LONG_MAX, otherwise = NO_LABS_FOLDER;
    for_each (file, work->files) {
        long lab = lab_of(file->within);
        if (lab != NO_LABS_FOLDER && file->outline && manager_defined_in(file->outline))
            earliest = MIN(earliest, lab);
        if (lab == 2 || (lab != NO_LABS_FOLDER && strstr(file->within, "/kern/")))
            otherwise = 2;
    }
    return earliest < LONG_MAX ? earliest : otherwise;
}

static long lab_to_look_in(const struct work *work, const char *named) {
    long usual = lab_of_the_exercises(work), lab = usual;
    for (size_t i = count_of(work->files); named && i-- > 0;) {
        if (!has_been_named(work, &work->files[i], named))
            continue;
        if (lies_in(usual, work->files[i].within))
            return usual;
        lab = lab_of(work->files[i].within);
    }
    return lab;
}

static void compare_with_skeleton(struct work_file *file, const struct work *skeleton) {
    for_each (given, skeleton && file->outline ? skeleton->files : NULL) {
        file->is_handed_out |= file->fingerprint == given->fingerprint;
        file->has_the_skeletons_code |= file->code_fingerprint == given->code_fingerprint;
    }
}

struct work scope_of(struct work whole, const struct build_options *options) {
    struct work work = whole;
    long lab = lab_to_look_in(&whole, options->file);
    work.files = work.not_called_c = NULL;
    work.unread = NULL;
    for_each (file, whole.files)
        if (lies_in(lab, file->within))
            PUSH(work.files, *file);
    for_each (file, whole.not_called_c)
        if (options->file || lies_in(lab, file->within))
            PUSH(work.not_called_c, *file);
    for_each (unread, whole.unread)
        if (lies_in(lab, unread->within))
            PUSH(work.unread, *unread);
    for_each (file, work.named ? work.named : work.files)
        compare_with_skeleton(file, options->skeleton);
    if (count_of(work.files) < count_of(whole.files))
        add_lines(&work.scope, _("\nOnly lab %ld was looked in."), lab);
    if (options->skeleton)
        add_lines(&work.scope, _("\nA file that is as it was handed out does not count."));
    return work;
}
