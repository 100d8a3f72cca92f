/* A platform's export: whose each entry is, and handing out one student's files. */
#pragma once

#include <time.h>

#include "grader/submission/work.h"

/* ---- tree.c ---- */

/* The upper levels of an export, whether it is a folder or an archive. Nothing is decided here. */

/* A folder on disk, or an archive that is read from front to back. */
struct source {
    char *path;
    bool is_archive;
    const char *encoding; /* of the names that are not marked as UTF-8, or NULL */
    struct archive_reader reader;
    struct node *root;
};

struct node {
    char *name;   /* in UTF-8 */
    char *stored; /* its path, if its source is a folder */
    struct source *source;
    struct node *parent, **children;
    bool is_folder;
    bool is_misread;    /* its name could not be decoded */
    bool has_sources;   /* it is or holds C, or an archive; or it was not looked into */
    size_t last_member; /* of its archive, from 1 */
    time_t changed;
    struct part *part; /* once it is known to be one student's */
};

/* It is an error if it cannot be read. */
struct node *tree_of(const char *path, struct error *error);

/* For an archive, gives it children. They stay NULL if it cannot be read. */
void look_inside(struct node *archive, struct error *error);
void forget_the_inside(struct node *archive);

/* The path of a copy, or of the file itself; NULL if there can be none. */
char *file_of_node(const struct node *file, struct error *error);

/* From the export's root. */
char *path_of_node(const struct node *node);

struct node *child_called(const struct node *folder, const char *name);

/* Moves the reader to the next member, starting again past one that is damaged. False at the end.
 */
bool next_member(struct source *source, struct error *error);

/* ---- platforms.c ---- */

/* What a learning platform says with the name that it gives to a student's file or folder. */

enum platform {
    NO_PLATFORM,
    MOODLE,
    CANVAS,
    BLACKBOARD,
    BRIGHTSPACE,
    GRADESCOPE,
    GITHUB_CLASSROOM
};

struct naming {
    enum platform platform;
    char *label;     /* equal for all that one student handed in, and for nothing else */
    char *name;      /* of the student or the group; it may be "" */
    char *account;   /* the platform's own number for them, which is no student number; or "" */
    char *copy_name; /* its place among the student's other files */
    uint64_t upload; /* Canvas numbers them in order */
    bool is_late;
};

/* Chaoxing writes "2210001-张三.zip", as people do by hand, so it counts as no platform. GitHub
 * Classroom cannot be told from a name alone. */
struct naming naming_of(const char *name, bool is_folder);

bool is_named_by_a_platform(const char *name, bool is_folder);

/* ---- student_number.c: finds a student number in a name ---- */

enum { MOST_NUMBERS = 6 };

struct numbers {
    char all[MOST_NUMBERS][24];
    size_t count;
};

/* Each word of five or more digits, after at most three letters, unless it is a date of about the
 * time `now`. Those without letters come first. */
struct numbers numbers_in(const char *name, time_t now);
#define NO_DATE_IS_RECENT ((time_t)1 << 40)

/* Excel drops a number's first zeros. */
bool are_the_same_number(const char *one, const char *other);

/* ---- gradescope.c: who made a submission of Gradescope's export ---- */

/* Changes nothing unless submission_metadata.yml beside the folder tells. A group has `members`, as
 * in struct student, instead of an `id`. */
void read_submitters(const struct node *folder, char **name, char **id, char **members,
                     struct error *error);

/* ---- layout.c ---- */

/* Accounts for every entry of an export: it is one student's, it holds students, or it is no work.
 */

/* A file, folder or archive that is wholly one student's. */
struct part {
    struct node *node;
    char *path; /* in the export */
    struct naming naming;
    bool may_hold_students; /* its name and its contents do not tell */
    size_t student;
};

struct not_work {
    char *path;
    const char *why;
};

struct layout_of_class {
    struct part **parts;
    struct not_work *not_work;
};

struct layout_of_class layout_of(struct node *root, struct error *error);

/* ---- roster.c ---- */

/* Who is in a class. Two parts are one student's only if a platform says so, or if they have the
 * same student number. */

struct student {
    char *key;       /* equal for the parts of one student */
    char *label;     /* no two are alike */
    char *name, *id; /* either may be "" */
    char *members;   /* of a group: their student numbers, each between commas; or NULL */
    char *file_name; /* for the feedback; no two are alike, even on Windows */
    enum platform platform;
    char *account;       /* as in struct naming */
    struct part **parts; /* the oldest first */
    bool is_late;
    const struct student *alike; /* another with the same name or number, or NULL */
};

/* `known_numbers` are those of the teacher's sheet, if there is one. */
struct student *roster_of(const struct layout_of_class *layout, const char **known_numbers,
                          struct error *error);

bool has_number(const struct student *student, const char *number); /* or a partner has */

/* Whether two names are the same, whatever their case and however their accents are composed. */
bool are_the_same_name(const char *one, const char *other);

/* ---- export.c ---- */

/*
 * The folder or archive that holds a whole class. An archive is read once from front to back, and
 * each student is unpacked only just before being graded, so a large class needs no more disk.
 */

struct class_export {
    struct error *error;
    struct layout_of_class layout;
    struct student *roster; /* by label */
    size_t *order;          /* of the students, in which they must be prepared */
    char *scratch;
    struct intake *intakes; /* of what each student has in archives */
};

/* It is an error if the class itself cannot be read. */
struct class_export export_open(const char *path, const char **known_numbers, struct error *error);

/* These two run in the process that opened it, before and after a student is graded. */
void export_prepare(struct class_export *export, size_t student);
void export_release(const struct class_export *export, size_t student);

/* Copies a prepared student's sources into `folder`. */
struct intake export_take_in(const struct class_export *export, size_t student, const char *folder);
