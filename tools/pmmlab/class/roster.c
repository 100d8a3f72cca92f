/*
 * Reads the names that learning platforms export:
 *   Moodle     Jane Doe_2210001_assignsubmission_file_    a folder, or with a file's name after it
 *   Canvas     doejane_LATE_1234_567890_best_fit-1.c      the user's number, then the upload's
 *   Chaoxing   2210001-张三.zip                           like any other name: it is taken whole
 */
#include "class/roster.h"

#include <strings.h>

#include "os/base.h"
#include "os/pattern.h"
#include "submission/attempts.h"

#define MOODLE_NAME "^(.*)_([0-9]+)_assignsubmission_(file|onlinetext)_?(.*)$"
#define CANVAS_NAME "^([^_0-9 ]+)_(late_)?([0-9]+)_([0-9]+)_(.+)$"
#define AN_ID "[a-z]{0,3}[0-9]{5,}"

/* What one part's name says. */
struct reading {
    struct part *part;
    char *label, *name, *id;
    double upload; /* Canvas numbers them in order; otherwise 0 */
    bool is_late;
};

bool is_named_by_a_platform(const char *name) {
    return matches(MOODLE_NAME, name, NULL) || matches(CANVAS_NAME, name, NULL);
}

/* os_2026_2210001_li.zip looks like Canvas's too, but then the whole class starts with "os". */
static bool comes_from_canvas(const struct roster *roster) {
    enum { MOST_UPLOADS_OF_A_CLASS_OF_ONE = 3 };
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < roster->part_count; i++) {
        const char *name = roster->parts[i].name;
        if (!matches(CANVAS_NAME, name, NULL))
            continue;
        first = first ? first : name;
        count++;
        if (strncasecmp(name, first, strcspn(first, "_") + 1) != 0)
            return true;
    }
    return count <= MOST_UPLOADS_OF_A_CLASS_OF_ONE;
}

static char *trimmed(char *text) {
    size_t length = strlen(text);
    while (length > 0 && strchr(" _-+", text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, " _-+");
}

static bool has_a_part_called(const struct roster *roster, const char *plain) {
    bool found = false;
    for (size_t i = 0; i < roster->part_count && !found; i++) {
        if (!starts_with(roster->parts[i].name, plain))
            continue;
        struct attempt_name other = read_attempt_name(roster->parts[i].name);
        found = other.rank == 0 && strcmp(other.plain, plain) == 0;
        free(other.plain);
    }
    return found;
}

/* "work (1)" and "work (2)" are two students, unless there is a "work" too or they have an ID. */
static struct reading read_any_name(const struct roster *roster, struct part *part) {
    struct attempt_name attempt = read_attempt_name(part->name);
    bool is_an_attempt =
        *attempt.plain && (!attempt.is_only_numbered || matches(AN_ID, attempt.plain, NULL) ||
                           has_a_part_called(roster, attempt.plain));
    char *label = is_an_attempt ? attempt.plain : without_ending(part->name);
    struct reading reading = {part, label, label, "", 0, false};
    struct match match;
    if (matches("^(.*)\\.(pdf|docx?|txt|md)$", label, &match))
        reading.label = reading.name = label = match_group(&match, 1);
    if (matches(AN_ID, label, &match)) {
        reading.id = match_group(&match, 0);
        reading.name = trimmed(
            format("%.*s%s", (int)match.groups[0].rm_so, label, label + match.groups[0].rm_eo));
    }
    part->copy_name = part->name;
    return reading;
}

static struct reading read_name(const struct roster *roster, struct part *part, bool is_canvas) {
    struct reading reading = {.part = part};
    struct match match;
    if (matches(MOODLE_NAME, part->name, &match)) {
        char *own_name = match_group(&match, 4);
        reading.name = match_group(&match, 1);
        reading.id = match_group(&match, 2);
        part->copy_name = *own_name && *own_name != '.' ? own_name : part->name;
    } else if (is_canvas && matches(CANVAS_NAME, part->name, &match)) {
        reading.name = match_group(&match, 1);
        reading.is_late = match.groups[2].rm_so >= 0;
        reading.id = match_group(&match, 3);
        reading.upload = strtod(part->name + match.groups[4].rm_so, NULL);
        part->copy_name = match_group(&match, 5);
    } else {
        return read_any_name(roster, part);
    }
    reading.label = format("%s_%s", reading.name, reading.id);
    return reading;
}

static int by_label_and_upload(const void *a, const void *b) {
    const struct reading *left = a, *right = b;
    int order = strcmp(left->label, right->label);
    if (order == 0 && left->upload != right->upload)
        return left->upload < right->upload ? -1 : 1;
    return order ? order : strcmp(left->part->name, right->part->name);
}

/* Canvas calls a second a.c "a-1.c". A header needs its own name back, to be included. A source is
 * numbered in the order of its upload, which makes the earlier ones earlier attempts. */
static void undo_canvas_names(const struct student *student) {
    for (size_t i = 0; i < student->part_count; i++) {
        char **name = &student->parts[i]->copy_name;
        struct match match;
        if (!matches("^(.+)-[0-9]+(\\.[a-z7.]+)$", *name, &match) &&
            !matches("^([^.]+)(\\..+)$", *name, &match))
            continue;
        char *stem = match_group(&match, 1), *ending = match_group(&match, 2);
        if (strcmp(ending, ".h") == 0)
            *name = format("%s.h", stem);
        else if (student->part_count > 1)
            *name = format("%s (%zu)%s", stem, i + 1, ending);
        free(stem);
        free(ending);
    }
}

static char *file_name_for(const struct roster *roster, const char *label) {
    enum { LONGEST = 100 };
    size_t length = MIN(strlen(label), LONGEST);
    while ((label[length] & 0xc0) == 0x80)
        length--;
    char *name = format("%.*s", (int)length, label);
    for (char *at = name; *at; at++)
        if (strchr("/\\:*?\"<>|#%", *at) || ((at == name || !at[1]) && strchr(". -", *at)))
            *at = '_';
    for (size_t i = 0; i < roster->student_count; i++)
        if (strcasecmp(name, roster->students[i].file_name) == 0)
            return format("%s~%zu", name, roster->student_count);
    return name;
}

static void add_student(struct roster *roster, const struct reading *reading) {
    struct student student = {
        reading->label, reading->name, reading->id, file_name_for(roster, reading->label), NULL, 0,
        false,          false};
    for (size_t i = 0; i < roster->student_count && *student.id; i++)
        if (strcmp(student.id, roster->students[i].id) == 0)
            student.shares_an_id = roster->students[i].shares_an_id = true;
    PUSH(roster->students, roster->student_count, student);
}

void group_into_students(struct roster *roster) {
    bool is_canvas = comes_from_canvas(roster);
    struct reading *readings = allocate(roster->part_count, sizeof(*readings));
    for (size_t i = 0; i < roster->part_count; i++)
        readings[i] = read_name(roster, &roster->parts[i], is_canvas);
    qsort(readings, roster->part_count, sizeof(*readings), by_label_and_upload);
    for (size_t i = 0; i < roster->part_count; i++) {
        if (i == 0 || strcmp(readings[i].label, readings[i - 1].label) != 0)
            add_student(roster, &readings[i]);
        struct student *student = &roster->students[roster->student_count - 1];
        readings[i].part->student = roster->student_count - 1;
        student->is_late |= readings[i].is_late;
        PUSH(student->parts, student->part_count, readings[i].part);
        bool is_the_last =
            i + 1 == roster->part_count || strcmp(readings[i + 1].label, student->label) != 0;
        if (is_the_last && readings[i].upload)
            undo_canvas_names(student);
    }
    free(readings);
}
