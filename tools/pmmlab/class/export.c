/* Lists a class's folder or archive, and hands out one student's files at a time. */
#include "class/export.h"

#include <unistd.h>

#include "core/referee/policy.h"
#include "os/base.h"
#include "os/encoding.h"
#include "os/files.h"
#include "os/pattern.h"
#include "submission/attempts.h"

enum { MOST_PARTS = 20000, MOST_MEMBERS = 20000000, DEEPEST_WRAPPING = 3 };

static bool is_nobodys(const char *name) {
    return !*name || is_clutter(name) ||
           matches("^(thumbs\\.db|desktop\\.ini|index\\.html?|submission_metadata\\.yml)$", name,
                   NULL);
}

static void add_part(struct class_export *export, struct part part) {
    struct roster *roster = &export->roster;
    if (roster->part_count == MOST_PARTS)
        set_error(export->error,
                  _("the class is over the limit of %d files and folders directly inside it"),
                  MOST_PARTS);
    else
        PUSH(roster->parts, roster->part_count, part);
}

static void list_folder(struct class_export *export, const char *skipped) {
    char **names = names_in_folder(export->path, export->error);
    for (char **name = names; *name; name++)
        export->has_gbk_names |= !is_utf8(*name);
    for (char **name = names; *name; name++) {
        char *path = format("%s/%s", export->path, *name);
        if (!is_nobodys(*name) && !(skipped && strcmp(path, skipped) == 0))
            add_part(export, (struct part){.name = decode_name(*name, export->has_gbk_names),
                                           .stored_name = format("%s", *name)});
        free(path);
    }
    free_names(names);
}

/* The member's path below the wrapper, or "" if it is not there. */
static char *path_of_member(const struct class_export *export) {
    char *name = safe_member_name(export->reader.raw_name, export->has_gbk_names);
    bool is_inside = starts_with(name, export->wrapper) && !is_clutter(name);
    char *path = format("%s", is_inside ? name + strlen(export->wrapper) : "");
    free(name);
    return path;
}

/* The last is tried first, since an archive mostly keeps a student's files together. */
static struct part *part_of(const struct roster *roster, const char *path) {
    static size_t last_found;
    size_t length = strcspn(path, "/");
    for (size_t i = 0; i < roster->part_count; i++) {
        size_t index = (last_found + i) % roster->part_count;
        const char *name = roster->parts[index].name;
        if (strncmp(name, path, length) == 0 && name[length] == '\0')
            return &roster->parts[last_found = index];
    }
    return NULL;
}

static void list_member(struct class_export *export) {
    char *path = path_of_member(export);
    path[strcspn(path, "/")] = '\0';
    if (!part_of(&export->roster, path) && !is_nobodys(path))
        add_part(export, (struct part){.name = format("%s", path)});
    struct part *part = part_of(&export->roster, path);
    if (part)
        part->last_member = export->reader.members_seen;
    free(path);
}

static void list_archive(struct class_export *export) {
    bool was_taken_for_gbk = export->has_gbk_names, has_gbk_names = false;
    export->roster = (struct roster){0};
    export->reader = reader_open(export->path, export->error);
    while (!export->error->message && reader_next(&export->reader)) {
        if (export->reader.members_seen > MOST_MEMBERS)
            set_error(export->error, _("the class is over the limit of %d files"), MOST_MEMBERS);
        has_gbk_names |= !is_utf8(export->reader.raw_name);
        list_member(export);
    }
    if (export->reader.error)
        set_error(export->error, _("the class's archive %s; download it again"),
                  export->reader.error);
    reader_close(&export->reader);
    export->has_gbk_names = has_gbk_names;
    if (has_gbk_names && !was_taken_for_gbk)
        list_archive(export);
}

/* Whether these are the pieces of one lab, such as kern and libs, and not students. */
static bool is_one_students_work(const struct roster *roster) {
    for (size_t i = 0; i < roster->part_count; i++) {
        struct attempt_name name = read_attempt_name(roster->parts[i].name);
        bool is_a_piece =
            !*name.plain || policy_called(name.plain) != POLICY_UNKNOWN ||
            matches("^(kern|makefile|lab[ _-]?[0-9]|handout-.*|[a-z_]*pmm|slub|k?malloc)$",
                    name.plain, NULL);
        free(name.plain);
        if (is_a_piece)
            return true;
    }
    return roster->part_count == 0;
}

static char *unpacked_whole(struct class_export *export, const struct part *part) {
    char *scratch = scratch_directory(export->error),
         *path = format("%s/inner-%s", scratch ? scratch : "", part->name);
    FILE *file = scratch ? fopen(path, "wb") : NULL;
    export->reader = reader_open(export->path, export->error);
    while (export->reader.members_seen < part->last_member && reader_next(&export->reader)) {
    }
    bool is_copied = file && export->reader.is_file && !export->reader.error &&
                     reader_copy(&export->reader, fileno(file), export->reader.size) &&
                     !export->reader.error;
    reader_close(&export->reader);
    if (file)
        fclose(file);
    if (!is_copied)
        set_error(export->error, _("%s cannot be taken out of the class's archive"), part->name);
    return path;
}

/* People zip the folder that has the class, and Chaoxing puts its zip into another. */
static void look_inside_a_wrapper(struct class_export *export) {
    for (size_t depth = 0; depth < DEEPEST_WRAPPING && export->roster.part_count == 1; depth++) {
        const struct part *only = export->roster.parts;
        if (is_named_by_a_platform(only->name))
            return;
        struct class_export inner = *export;
        inner.path =
            archive_suffix_length(only->name) ? unpacked_whole(export, only) : export->path;
        inner.wrapper =
            inner.path == export->path ? format("%s%s/", export->wrapper, only->name) : "";
        list_archive(&inner);
        if (is_one_students_work(&inner.roster))
            return;
        *export = inner;
    }
}

static size_t last_member_of(const struct student *student) {
    size_t last = 0;
    for (size_t i = 0; i < student->part_count; i++)
        last = MAX(last, student->parts[i]->last_member);
    return last;
}

static size_t *order_of_students(const struct roster *roster) {
    size_t *order = allocate(roster->student_count, sizeof(*order));
    for (size_t student = 0; student < roster->student_count; student++) {
        size_t place = student, last = last_member_of(&roster->students[student]);
        for (; place > 0 && last_member_of(&roster->students[order[place - 1]]) > last; place--)
            order[place] = order[place - 1];
        order[place] = student;
    }
    return order;
}

struct class_export export_open(const char *path, const char *skipped, struct error *error) {
    struct class_export export = {.path = realpath(path, NULL), .error = error, .wrapper = ""};
    if (export.path && is_directory(export.path)) {
        list_folder(&export, skipped);
    } else if (export.path && is_archive(export.path)) {
        list_archive(&export);
        look_inside_a_wrapper(&export);
        export.scratch = scratch_directory(error);
    } else {
        set_error(error, _("%s: --class takes a folder, or a zip, tar, 7z or rar file"), path);
    }
    group_into_students(&export.roster);
    if (export.roster.student_count == 0)
        set_error(error, _("%s has no student's work in it"), path);
    export.order = order_of_students(&export.roster);
    export.intakes = allocate(export.roster.student_count, sizeof(*export.intakes));
    for (size_t i = 0; i < export.roster.student_count; i++)
        export.intakes[i].host = error;
    return export;
}

/* A damaged member may leave the reader lost, so it starts again and passes over that one. */
static void read_past_the_damage(struct class_export *export) {
    size_t damaged = export->reader.members_seen;
    reader_close(&export->reader);
    export->reader = reader_open(export->path, export->error);
    while (export->reader.members_seen < damaged && reader_next(&export->reader)) {
    }
}

void export_prepare(struct class_export *export, size_t student) {
    size_t last = last_member_of(&export->roster.students[student]);
    if (export->scratch && !export->reader.archive)
        export->reader = reader_open(export->path, export->error);
    while (export->reader.members_seen < last && reader_next(&export->reader)) {
        char *path = path_of_member(export);
        const struct part *part = part_of(&export->roster, path);
        char *copy = part ? format("%s/%zu/%s", export->scratch, part->student, path) : NULL;
        if (part)
            take_in_member(&export->intakes[part->student], &export->reader, copy);
        if (export->reader.error)
            read_past_the_damage(export);
        free(copy);
        free(path);
    }
    if (export->reader.members_seen < last && !export->intakes[student].refusal)
        export->intakes[student].refusal =
            format(_("The class's archive is damaged before this student's files."));
}

void export_release(const struct class_export *export, size_t student) {
    char *folder = export->scratch ? format("%s/%zu", export->scratch, student) : NULL;
    if (folder)
        remove_tree(folder);
    free(folder);
}

struct intake export_take_in(const struct class_export *export, size_t student,
                             const char *folder) {
    const struct student *who = &export->roster.students[student];
    struct intake intake = {.host = export->error,
                            .refusal = export->intakes[student].refusal,
                            .links_skipped = export->intakes[student].links_skipped};
    for (size_t i = 0; i < who->part_count; i++) {
        const struct part *part = who->parts[i];
        char *from = export->scratch ? format("%s/%zu/%s", export->scratch, student, part->name)
                                     : format("%s/%s", export->path, part->stored_name),
             *to = format("%s/%s", folder, part->copy_name);
        if (!export->scratch || access(from, F_OK) == 0) /* it may have had no sources */
            take_in(&intake, from, to);
        free(from);
        free(to);
    }
    return intake;
}
