/* Reads each part's name, and groups the parts into students. */
#include "grader/class/export.h"

#include <strings.h>
#include <utf8proc.h>

/* What one part's name says, once the whole class is known. */
struct reading {
    struct part *part;
    char *label, *name, *id, *members;
    char *key; /* equal for one student's parts */
};

struct readings {
    struct reading *all;
    size_t count;
    struct words known; /* the numbers of the teacher's sheet */
};

#define for_each_reading(each, readings)                                                           \
    for (struct reading *each = (readings).all; each < (readings).all + (readings).count; each++)

static char *folded(const char *name) {
    char *of_the_library = (char *)utf8proc_NFKC_Casefold((const utf8proc_uint8_t *)name);
    char *text = format("%s", of_the_library ? of_the_library : name);
    free(of_the_library);
    return text;
}

bool are_the_same_name(const char *one, const char *other) {
    char *left = folded(one), *right = folded(other);
    bool are_equal = strcmp(left, right) == 0;
    discard(left);
    discard(right);
    return are_equal;
}

/* cn_12_2210001_li.zip looks like Canvas's too, but then the whole class would be one user. */
static void doubt_canvas(struct readings readings) {
    const struct naming *first = NULL;
    size_t count = 0;
    for_each_reading (reading, readings) {
        const struct naming *naming = &reading->part->naming;
        if (naming->platform != CANVAS)
            continue;
        first = first ? first : naming;
        count++;
        if (strcmp(naming->label, first->label) != 0 || naming->is_late || naming->upload < 10000 ||
            !*naming->name ||
            matches("pmm|fit|buddy|slub|alloc|^lab|[.]h$", naming->copy_name, NULL))
            return;
    }
    for_each_reading (reading, readings)
        if (count > 1 && reading->part->naming.platform == CANVAS)
            reading->part->naming = (struct naming){0};
}

/* Blackboard and GitHub Classroom start every name with the assignment's. */
static void drop_the_title(struct readings readings, enum platform platform, char separator) {
    const char *first = NULL;
    size_t length = SIZE_MAX;
    for_each_reading (reading, readings) {
        const char *label = reading->part->naming.label;
        if (reading->part->naming.platform != platform)
            continue;
        first = first ? first : label;
        size_t shared = 0;
        for (size_t i = 0; label[i] && label[i] == first[i]; i++)
            shared = label[i] == separator && label[i + 1] ? i + 1 : shared;
        length = MIN(length, shared);
    }
    for_each_reading (reading, readings) {
        struct naming *naming = &reading->part->naming;
        if (naming->platform == platform) {
            naming->name = naming->account = naming->label + length;
            naming->label = platform == BLACKBOARD ? naming->name : naming->label;
        }
    }
}

static char *without(const char *name, const char *word) {
    const char *at = *word ? strstr(name, word) : NULL;
    char *rest =
        at ? format("%.*s%s", (int)(at - name), name, at + strlen(word)) : format("%s", name);
    for (size_t length = strlen(rest); length > 0 && strchr(" _-+", rest[length - 1]);)
        rest[--length] = '\0';
    return rest + strspn(rest, " _-+");
}

static char *plain_name(const char *name) {
    struct match match;
    return read_attempt_name(
               matches("^(.+)[.](pdf|docx?|txt|md)$", name, &match) ? match_group(&match, 1) : name)
        .plain;
}

/* The first word of the name that is no number: "li" for 12345_li_code. */
static char *first_word_of(const char *name) {
    name += strspn(name, "0123456789 _-+");
    return format("%.*s", (int)strcspn(name, " _-+"), name);
}

/* A course's number stands on several people's sources. A long one may be on several files of one
 * student, so those must have other numbers, or be most of the class. */
static bool is_a_courses(struct readings readings, const char *number) {
    const struct reading *first = NULL;
    size_t strangers = 0, numbered = 0;
    for_each_reading (other, readings) {
        if (!other->part->node->has_sources || !strstr(other->name, number))
            continue;
        first = first ? first : other;
        strangers += strcmp(first_word_of(other->name), first_word_of(first->name)) != 0;
        numbered += (other == first || strcmp(other->name, first->name) != 0) &&
                    numbers_in(other->name, other->part->node->changed).count > 1;
    }
    return numbered > 1 ||
           (matches("^[0-9]{6,}$", number, NULL) ? strangers > 2 && 2 * strangers >= readings.count
                                                 : strangers > 0);
}

/* The first is the student's, and each further one of that length is a partner's. */
static void take_number(struct reading *reading, const char *number) {
    if (!*reading->id)
        reading->id = format("%s", number);
    else if (strlen(number) == strlen(reading->id) && strcmp(number, reading->id) != 0)
        reading->members = format("%s%s,", reading->members ? reading->members : ",", number);
}

/* The sheet knows which numbers are students'. Only without it do we judge by the class. */
static void read_numbers(struct readings readings, struct reading *reading) {
    struct numbers numbers = numbers_in(reading->name, NO_DATE_IS_RECENT);
    reading->id = "";
    for (size_t i = 0; i < numbers.count; i++)
        for (size_t j = 0; j < readings.known.count; j++)
            if (are_the_same_number(numbers.all[i], readings.known.all[j]))
                take_number(reading, numbers.all[i]);
    numbers = *reading->id ? (struct numbers){0}
                           : numbers_in(reading->name, reading->part->node->changed);
    for (size_t i = 0; i < numbers.count; i++)
        if (!is_a_courses(readings, numbers.all[i]))
            take_number(reading, numbers.all[i]);
}

static void read_names(struct readings readings, struct error *error) {
    doubt_canvas(readings);
    drop_the_title(readings, BLACKBOARD, '_');
    drop_the_title(readings, GITHUB_CLASSROOM, '-');
    for_each_reading (reading, readings) {
        struct naming *naming = &reading->part->naming;
        if (!naming->platform)
            naming->copy_name = reading->part->node->name;
        reading->name = naming->platform ? naming->name : plain_name(naming->copy_name);
    }
    for_each_reading (reading, readings)
        read_numbers(readings, reading);
    for_each_reading (reading, readings) {
        const struct part *part = reading->part;
        reading->label = part->naming.platform ? part->naming.label
                         : *reading->id        ? reading->name
                                               : without_ending(part->node->name);
        reading->key = part->naming.platform
                           ? format("%d %s", part->naming.platform, reading->label)
                       : *reading->id ? format("# %s", reading->id)
                                      : format("/ %p", (void *)part);
        reading->name = without(reading->name, reading->id);
        if (part->naming.platform == GRADESCOPE)
            read_submitters(part->node, &reading->name, &reading->id, &reading->members, error);
    }
}

/* A file that came by another way joins the one student whom a platform has named with its number.
 */
static void join_by_number(struct readings readings, struct reading *loose) {
    const struct reading *owner = NULL;
    for_each_reading (other, readings) {
        if (!other->part->naming.platform || strcmp(other->id, loose->id) != 0)
            continue;
        if (owner && strcmp(owner->key, other->key) != 0)
            return;
        owner = other;
    }
    if (owner)
        *loose = (struct reading){loose->part, owner->label,   owner->name,
                                  owner->id,   owner->members, owner->key};
}

static int by_student_and_upload(const void *a, const void *b) {
    const struct reading *left = a, *right = b;
    int order = strcmp(left->key, right->key);
    if (order == 0 && left->part->naming.upload != right->part->naming.upload)
        return left->part->naming.upload < right->part->naming.upload ? -1 : 1;
    return order ? order : strcmp(left->part->path, right->part->path);
}

static int by_label(const void *a, const void *b) {
    const struct student *left = a, *right = b;
    int order = strcmp(left->label, right->label);
    return order ? order : strcmp(left->parts[0]->path, right->parts[0]->path);
}

/* The shortest label is the plainest. A pair's number may be on any of the parts. */
static void add_reading(struct student *student, const struct reading *reading) {
    const struct naming *naming = &reading->part->naming;
    if (!student->label || strlen(reading->label) < strlen(student->label)) {
        student->label = *reading->label ? reading->label : reading->part->path;
        student->name = reading->name;
    }
    student->id = reading->id;
    student->members = reading->members ? reading->members : student->members;
    student->account = naming->platform ? naming->account : student->account;
    student->platform = MAX(student->platform, naming->platform);
    student->is_late |= naming->is_late;
    PUSH(student->parts, student->part_count, reading->part);
}

/* Those with the same label are known by their paths instead. */
static void tell_apart(struct roster *roster) {
    qsort(roster->students, roster->student_count, sizeof(*roster->students), by_label);
    const char *last = "";
    for (struct student *student = roster->students;
         student < roster->students + roster->student_count; student++) {
        const char *label = student->label;
        if (strcmp(label, last) == 0) {
            student[-1].label = student[-1].parts[0]->path;
            student->label = format("%s%s", student->parts[0]->path,
                                    strcmp(student[-1].label, student->parts[0]->path) ? "" : "~");
        }
        last = label;
    }
    qsort(roster->students, roster->student_count, sizeof(*roster->students), by_label);
}

/* A name that another already has gets a number of its own. */
static char *file_name_for(const struct roster *roster, const struct student *student) {
    enum { LONGEST = 100 };
    const char *label = student->label;
    char *name = format("%.*s", (int)utf8_cut(label, LONGEST), label);
    for (char *at = name; *at; at++)
        if (strchr("/\\:*?\"<>|#%", *at) || ((at == name || !at[1]) && strchr(". -", *at)))
            *at = '_';
    for (const struct student *other = roster->students; other < student; other++)
        if (strcasecmp(name, other->file_name) == 0)
            return format("%s~%08x", name,
                          (unsigned)fingerprint_with(FIRST_FINGERPRINT, label, strlen(label)));
    return name;
}

bool has_number(const struct student *student, const char *number) {
    return are_the_same_number(number, student->id) ||
           (student->members && strstr(student->members, format(",%s,", number)));
}

static void find_those_alike(struct roster *roster) {
    char **names = allocate(roster->student_count, sizeof(*names));
    for (size_t i = 0; i < roster->student_count; i++) {
        struct student *student = &roster->students[i];
        names[i] = folded(student->name);
        for (size_t j = 0; j < i; j++) {
            struct student *other = &roster->students[j];
            bool both_have_numbers = *student->id && *other->id;
            bool is_told_apart = student->platform && student->platform == other->platform;
            if (both_have_numbers
                    ? has_number(student, other->id) || has_number(other, student->id)
                    : !is_told_apart && *names[i] && strcmp(names[i], names[j]) == 0) {
                student->alike = other;
                other->alike = student;
            }
        }
    }
}

struct roster roster_of(const struct layout_of_class *layout, struct words known_numbers,
                        struct error *error) {
    struct readings readings = {allocate(layout->part_count, sizeof(struct reading)),
                                layout->part_count, known_numbers};
    struct roster roster = {0};
    for (size_t i = 0; i < readings.count; i++)
        readings.all[i].part = layout->parts[i];
    read_names(readings, error);
    for_each_reading (reading, readings)
        if (!reading->part->naming.platform && *reading->id)
            join_by_number(readings, reading);
    qsort(readings.all, readings.count, sizeof(*readings.all), by_student_and_upload);
    for_each_reading (reading, readings) {
        if (reading == readings.all || strcmp(reading->key, reading[-1].key) != 0)
            PUSH(roster.students, roster.student_count, (struct student){.account = ""});
        add_reading(&roster.students[roster.student_count - 1], reading);
    }
    if (roster.student_count)
        tell_apart(&roster);
    find_those_alike(&roster);
    for (size_t i = 0; i < roster.student_count; i++) {
        roster.students[i].file_name = file_name_for(&roster, &roster.students[i]);
        for (size_t j = 0; j < roster.students[i].part_count; j++)
            roster.students[i].parts[j]->student = i;
    }
    return roster;
}
