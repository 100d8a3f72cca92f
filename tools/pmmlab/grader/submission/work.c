/* Walks a work's folders, and lists its sources. */
#include "grader/submission/work.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEEPEST = 16, MOST_ENTRIES = 50000 };

/* One place in the walk. */
struct place {
    const char *path, *shown, *within;
    size_t depth;
    bool is_in_a_pmmlab_tree;
    const char *exercise; /* in a handout: the path of the one file that is the student's */
    const char *policy, *makefile;
};

static char *joined(const char *folder, const char *name) {
    return format("%s%s%s", folder, *folder && !ends_with(folder, "/") ? "/" : "", name);
}

static struct place place_in(struct place folder, const char *name) {
    folder.path = joined(folder.path, name);
    folder.shown = joined(folder.shown, name);
    folder.within = joined(folder.within, name);
    folder.depth++;
    return folder;
}

static void leave_unread(struct work *work, struct place place, enum state state, const char *why) {
    struct unread unread = {.within = *place.within ? place.within : file_name(place.path)};
    obstruct(&unread.obstacle, state, "%s", why);
    PUSH(work->unread, unread);
}

/* An editor may have changed its indentation or its line ends. */
static uint64_t fingerprint_of_words(const char *text) {
    uint64_t fingerprint = FIRST_FINGERPRINT;
    for (; *text; text++)
        fingerprint = fingerprint_with(fingerprint, text, !strchr(" \t\n", *text));
    return fingerprint;
}

void read_work_file(struct work_file *file) {
    struct pool *pool = pool_open();
    char *text = read_source(file->source.path);
    if (text) {
        file->fingerprint = fingerprint_of_words(text);
        file->code_fingerprint = fingerprint_of_words(without_comments(text));
        file->outline = keep(format("%s", outline_of(text)));
    }
    pool_close(pool);
}

static bool is_the_exercise(struct place place) {
    struct stat exercise, this;
    return place.exercise && stat(place.exercise, &exercise) == 0 && stat(place.path, &this) == 0 &&
           exercise.st_dev == this.st_dev && exercise.st_ino == this.st_ino;
}

static struct work_file unread_file_at(struct place place) {
    return (struct work_file){
        {place.path, place.shown, .makefile = place.makefile, .is_alone = is_the_exercise(place)},
        place.within,
        .is_in_a_pmmlab_tree = place.is_in_a_pmmlab_tree,
        .policy = place.policy,
        .is_ours = place.exercise && !is_the_exercise(place)};
}

static struct work_file file_at(struct place place) {
    struct work_file file = unread_file_at(place);
    read_work_file(&file);
    return file;
}

static void visit(struct work *work, struct place place);

/* If `top` is a handout, this fills in its exercise. */
static void read_handout(struct place *place, const char *top) {
    char *path = joined(top, "handout.mk"), *settings = read_file(path, LARGEST_SOURCE, NULL);
    struct match match;
    if (settings && matches("EXERCISE_POLICY := ([a-z_]+)", settings, &match))
        place->policy = match_group(&match, 1);
    if (settings && matches("EXERCISE_FILE := ((kern/mm|exercise)/[a-z_]+\\.c)", settings, &match))
        place->exercise = joined(top, match_group(&match, 1));
}

/* A pmmlab tree keeps its managers in kern/mm, and a handout may have an exercise/. Its tests and
 * tools have others. */
static bool visit_as_a_pmmlab_tree(struct work *work, struct place place) {
    read_handout(&place, place.path);
    place.is_in_a_pmmlab_tree = place.exercise || exists_in(place.path, "kern/mm/managers.def");
    struct place lesson = place_in(place, place.policy ? "exercise" : "kern/mm");
    if (place.is_in_a_pmmlab_tree && is_directory(lesson.path))
        visit(work, lesson);
    return place.is_in_a_pmmlab_tree;
}

static void visit_folder(struct work *work, struct place place) {
    if (!place.is_in_a_pmmlab_tree && visit_as_a_pmmlab_tree(work, place))
        return;
    const char *makefile = read_file(joined(place.path, "Makefile"), LARGEST_SOURCE, NULL);
    place.makefile = makefile ? makefile : place.makefile;
    for_each (name, names_in_folder(place.path, work->error))
        if (!is_clutter(*name) && work->entries_seen <= MOST_ENTRIES)
            visit(work, place_in(place, *name));
}

/* `place` is where the intake has put it all. */
static void visit_what_was_taken_in(struct work *work, struct place place,
                                    const struct intake *intake) {
    for_each (bad, intake->unread) {
        const char *below = bad->within + strlen(place.path);
        leave_unread(work, *below ? place_in(place, below + 1) : place, bad->obstacle.state,
                     bad->obstacle.reason);
    }
    if (is_directory(place.path))
        visit_folder(work, place);
}

static void visit_archive(struct work *work, struct place place) {
    const char *scratch = scratch_directory(work->error), *archive = place.path;
    if (!scratch)
        return;
    struct intake intake = {.host = work->error};
    place.path = joined(scratch, shortened_path(member_path(file_name(archive))));
    unpack(&intake, archive, place.path);
    visit_what_was_taken_in(work, place, &intake);
}

static void visit_file(struct work *work, struct place place) {
    if (ends_with(place.path, ".c"))
        PUSH(work->files, file_at(place));
    else if (archive_suffix_length(place.path))
        visit_archive(work, place);
    else if (is_named_as_a_source(place.path))
        PUSH(work->not_called_c, unread_file_at(place));
    if (ends_with(place.path, ".h"))
        PUSH(work->headers,
             (struct source_file){place.path, place.shown, .copy = file_name(place.path)});
    if (is_a_renamed_source(place.path))
        leave_unread(work, place, UNSUPPORTED, _("It may be C, but its name does not end in .c."));
}

/* Links are not followed: one could lead to somebody else's solution. */
static void visit(struct work *work, struct place place) {
    struct stat status;
    if (++work->entries_seen > MOST_ENTRIES)
        leave_unread(work, place, UNSUPPORTED,
                     _("The search stopped here, at the limit of 50,000 files and folders."));
    else if (lstat(place.path, &status) != 0)
        set_error(work->error, _("cannot read %s: %s"), place.shown, strerror(errno));
    else if (S_ISDIR(status.st_mode) && place.depth > DEEPEST)
        leave_unread(work, place, UNSUPPORTED, _("It lies deeper than the limit of 16 folders."));
    else if (S_ISDIR(status.st_mode))
        visit_folder(work, place);
    else if (S_ISREG(status.st_mode))
        visit_file(work, place);
    else if (S_ISLNK(status.st_mode) && (ends_with(place.path, ".c") || is_directory(place.path)))
        leave_unread(work, place, UNSUPPORTED, _("It is a link, and links are not followed."));
}

struct work work_open(const char *path, struct error *error) {
    struct work work = {.given = path, .shown = path, .error = error};
    struct place place = {path, path, .within = ""};
    if (is_directory(path)) {
        visit_folder(&work, place);
    } else if (is_archive(path)) {
        visit_archive(&work, place);
    } else {
        place.within = file_name(path);
        read_handout(&place, format("%s/..", directory_of(path)));
        read_handout(&place, format("%s/../..", directory_of(path)));
        place.policy = is_the_exercise(place) ? place.policy : NULL;
        struct work_file named = file_at(place);
        work.named = duplicate(&named, 1, sizeof(named));
    }
    return work;
}

struct work work_taken_in(const char *folder, const struct intake *intake) {
    struct work work = {.given = folder, .shown = "", .error = intake->host};
    visit_what_was_taken_in(&work, (struct place){folder, "", .within = ""}, intake);
    return work;
}

static void list_sources_in(struct work *work, const char *relative) {
    char *home =
        format("%.*s%s", (int)(file_name(work->given) - work->given), work->given, relative);
    struct error unlisted = {0}; /* a folder that cannot be read has no helper */
    for_each (name, names_in_folder(*home ? home : ".", &unlisted)) {
        char *path = joined(home, *name);
        struct stat status;
        if (ends_with(path, ".c") && !is_clutter(*name) && lstat(path, &status) == 0 &&
            S_ISREG(status.st_mode))
            PUSH(work->files,
                 file_at((struct place){path, path, .within = joined(relative, *name)}));
    }
}

void list_neighbours(struct work *work) {
    if (!work->named || work->entries_seen++)
        return;
    char *folder = directory_of(work->given), *home = real_path(folder);
    list_sources_in(work, "");
    if (home && ends_with(home, "kern/mm") && !exists_in(folder, "managers.def")) {
        list_sources_in(work, "../libs");
        list_sources_in(work, "../../libs");
    }
}
