/* Hands out one student's files at a time. */
#include "grader/class/export.h"

#include <unistd.h>

static size_t last_member_of(const struct student *student) {
    size_t last = 0;
    for_each (part, student->parts)
        last = MAX(last, (*part)->node->last_member);
    return last;
}

static size_t *order_of_students(const struct student *roster) {
    size_t *order = allocate(count_of(roster), sizeof(*order));
    for (size_t student = 0; student < count_of(roster); student++) {
        size_t place = student, last = last_member_of(&roster[student]);
        for (; place > 0 && last_member_of(&roster[order[place - 1]]) > last; place--)
            order[place] = order[place - 1];
        order[place] = student;
    }
    return order;
}

struct class_export export_open(const char *path, const char **known_numbers, struct error *error) {
    struct class_export export = {error, .layout = layout_of(tree_of(path, error), error)};
    export.roster = roster_of(&export.layout, known_numbers, error);
    if (!export.roster)
        set_error(error, _("%s has no student's work in it"), path);
    for_each (part, export.layout.parts)
        reader_close(&(*part)->node->source->reader);
    export.scratch = scratch_directory(error);
    export.order = order_of_students(export.roster);
    export.intakes = allocate(count_of(export.roster), sizeof(*export.intakes));
    for_each (intake, export.intakes)
        intake->host = error;
    return export;
}

/* Where a part that lies in an archive waits. */
static char *staged_path(const struct class_export *export, const struct part *part) {
    return format("%s/%zu/%p/%s", export->scratch, part->student, (const void *)part,
                  shortened_path(part->node->name));
}

static void stage_member(struct class_export *export, struct source *source) {
    char *path = member_path(source->reader.raw_name), *rest = path;
    const struct node *node = source->root;
    while (node && !node->part && rest)
        node = child_called(node, strsep(&rest, "/"));
    if (node && node->part && !(rest && is_clutter(rest))) {
        char *staged = staged_path(export, node->part), *within = shortened_path(rest ? rest : "");
        char *copy = format("%s%s%s", staged, *within ? "/" : "", within);
        take_in_member(&export->intakes[node->part->student], &source->reader, copy);
        discard(copy);
        discard(within);
        discard(staged);
    }
    discard(path);
}

void export_prepare(struct class_export *export, size_t student) {
    const struct student *who = &export->roster[student];
    for_each (part, who->parts) {
        const struct node *node = (*part)->node;
        while (node->source->reader.members_seen < node->last_member &&
               next_member(node->source, export->error))
            stage_member(export, node->source);
        if (node->source->reader.members_seen < node->last_member)
            obstruct(&export->intakes[student].refusal, ERROR,
                     _("The class's archive is damaged before this student's files."));
    }
}

void export_release(const struct class_export *export, size_t student) {
    remove_tree(format("%s/%zu", export->scratch, student));
}

/* Canvas calls a second a.c "a-1.c". */
static char *without_canvas_number(const char *name) {
    struct match match;
    return matches("^(.+)-[0-9]+([.][a-z7.]+)$", name, &match)
               ? format("%s%s", match_group(&match, 1), match_group(&match, 2))
               : format("%s", name);
}

/* A header needs its own name back, to be included. Other files of one name are numbered in the
 * order of their upload, which makes the earlier ones earlier attempts. */
static char *name_of_upload(const struct student *student, size_t index) {
    const char *name = student->parts[index]->naming.copy_name;
    char *plain = without_canvas_number(name);
    size_t namesakes = 0, stem = strcspn(plain, ".");
    for_each (part, student->parts)
        namesakes += strcmp(without_canvas_number((*part)->naming.copy_name), plain) == 0;
    if (ends_with(plain, ".h"))
        return plain;
    return namesakes > 1 ? format("%.*s (%zu)%s", (int)stem, plain, index + 1, plain + stem)
                         : format("%s", name);
}

/* A name that starts with a dot would be hidden, and one that is taken would be lost. */
static char *place_for(const struct student *student, size_t index, const char *folder) {
    const struct naming *naming = &student->parts[index]->naming;
    char *name = shortened_path(naming->platform == CANVAS ? name_of_upload(student, index)
                                                           : naming->copy_name);
    char *place = format("%s/%s%s", folder, *name == '.' ? "_" : "", name);
    if (naming->platform != CANVAS && access(place, F_OK) == 0)
        place = format("%s/entry %zu/%s", folder, index + 1, place + strlen(folder) + 1);
    return place;
}

struct intake export_take_in(const struct class_export *export, size_t student,
                             const char *folder) {
    const struct student *who = &export->roster[student];
    struct intake intake = export->intakes[student];
    intake.host = export->error;
    intake.bytes = intake.bytes_kept = intake.files = 0;
    for (size_t i = 0; i < count_of(who->parts); i++) {
        const struct part *part = who->parts[i];
        bool is_staged = part->node->source->is_archive;
        char *from = is_staged ? staged_path(export, part) : format("%s", part->node->stored),
             *to = place_for(who, i, folder);
        if (!is_staged || access(from, F_OK) == 0) /* it may have had no sources */
            take_in(&intake, from, to);
    }
    return intake;
}
