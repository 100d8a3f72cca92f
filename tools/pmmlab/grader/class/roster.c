/* Reads each part's name, and groups the parts into students. */
#include "grader/class/export.h"

#include <strings.h>
#include <utf8proc.h>

/* At first each part is a student of its own. Those that are one student are then joined. */

static char *folded(const char *name) {
    char *of_the_library = (char *)utf8proc_NFKC_Casefold((const utf8proc_uint8_t *)name);
    char *text = format("%s", of_the_library ? of_the_library : name);
    free(of_the_library);
    return text;
}

bool are_the_same_name(const char *one, const char *other) {
    return strcmp(folded(one), folded(other)) == 0;
}

/* cn_12_2210001_li.zip looks like Canvas's too, but then the whole class would be one user. */
static void doubt_canvas(struct student *parts) {
    const struct naming *first = NULL;
    size_t count = 0;
    for_each (one, parts) {
        const struct naming *naming = &one->parts[0]->naming;
        if (naming->platform != CANVAS)
            continue;
        first = first ? first : naming;
        count++;
        if (strcmp(naming->label, first->label) != 0 || naming->is_late || naming->upload < 10000 ||
            !*naming->name ||
            matches("pmm|fit|buddy|slub|alloc|^lab|[.]h$", naming->copy_name, NULL))
            return;
    }
    for_each (one, parts)
        if (count > 1 && one->parts[0]->naming.platform == CANVAS)
            one->parts[0]->naming = (struct naming){0};
}

/* Blackboard and GitHub Classroom start every name with the assignment's. */
static void drop_the_title(struct student *parts, enum platform platform, char separator) {
    const char *first = NULL;
    size_t length = SIZE_MAX;
    for_each (one, parts) {
        const char *label = one->parts[0]->naming.label;
        if (one->parts[0]->naming.platform != platform)
            continue;
        first = first ? first : label;
        size_t shared = 0;
        for (size_t i = 0; label[i] && label[i] == first[i]; i++)
            shared = label[i] == separator && label[i + 1] ? i + 1 : shared;
        length = MIN(length, shared);
    }
    for_each (one, parts) {
        struct naming *naming = &one->parts[0]->naming;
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
static bool is_a_courses(struct student *parts, const char *number) {
    const struct student *first = NULL;
    size_t strangers = 0, numbered = 0;
    for_each (other, parts) {
        if (!other->parts[0]->node->has_sources || !strstr(other->name, number))
            continue;
        first = first ? first : other;
        strangers += strcmp(first_word_of(other->name), first_word_of(first->name)) != 0;
        numbered += (other == first || strcmp(other->name, first->name) != 0) &&
                    numbers_in(other->name, other->parts[0]->node->changed).count > 1;
    }
    return numbered > 1 ||
           (matches("^[0-9]{6,}$", number, NULL) ? strangers > 2 && 2 * strangers >= count_of(parts)
                                                 : strangers > 0);
}

/* The first is the student's, and each further one of that length is a partner's. */
static void take_number(struct student *one, const char *number) {
    if (!*one->id)
        one->id = format("%s", number);
    else if (strlen(number) == strlen(one->id) && strcmp(number, one->id) != 0)
        one->members = format("%s%s,", one->members ? one->members : ",", number);
}

/* The sheet knows which numbers are students'. Only without it do we judge by the class. */
static void read_numbers(struct student *parts, const char **known, struct student *one) {
    struct numbers numbers = numbers_in(one->name, NO_DATE_IS_RECENT);
    one->id = "";
    for (size_t i = 0; i < numbers.count; i++)
        for_each (known_number, known)
            if (are_the_same_number(numbers.all[i], *known_number))
                take_number(one, numbers.all[i]);
    numbers = *one->id ? (struct numbers){0} : numbers_in(one->name, one->parts[0]->node->changed);
    for (size_t i = 0; i < numbers.count; i++)
        if (!is_a_courses(parts, numbers.all[i]))
            take_number(one, numbers.all[i]);
}

static void read_names(struct student *parts, const char **known, struct error *error) {
    doubt_canvas(parts);
    drop_the_title(parts, BLACKBOARD, '_');
    drop_the_title(parts, GITHUB_CLASSROOM, '-');
    for_each (one, parts) {
        struct naming *naming = &one->parts[0]->naming;
        if (!naming->platform)
            naming->copy_name = one->parts[0]->node->name;
        one->name = naming->platform ? naming->name : plain_name(naming->copy_name);
    }
    for_each (one, parts)
        read_numbers(parts, known, one);
    for_each (one, parts) {
        const struct part *part = one->parts[0];
        one->platform = part->naming.platform;
        one->account = one->platform ? part->naming.account : "";
        one->is_late = part->naming.is_late;
        one->label = one->platform ? part->naming.label
                     : *one->id    ? one->name
                                   : without_ending(part->node->name);
        one->label = *one->label ? one->label : part->path;
        one->key = one->platform ? format("%d %s", one->platform, part->naming.label)
                   : *one->id    ? format("# %s", one->id)
                                 : format("/ %p", (void *)part);
        one->name = without(one->name, one->id);
        if (one->platform == GRADESCOPE)
            read_submitters(part->node, &one->name, &one->id, &one->members, error);
    }
}

/* A file that came by another way joins the one student whom a platform has named with its number.
 */
static void join_by_number(struct student *parts, struct student *loose) {
    const struct student *owner = NULL;
    for_each (other, parts) {
        if (!other->platform || strcmp(other->id, loose->id) != 0)
            continue;
        if (owner && strcmp(owner->key, other->key) != 0)
            return;
        owner = other;
    }
    if (owner)
        loose->key = owner->key;
}

static int by_student_and_upload(const void *a, const void *b) {
    const struct student *left = a, *right = b;
    int order = strcmp(left->key, right->key);
    if (order == 0 && left->parts[0]->naming.upload != right->parts[0]->naming.upload)
        return left->parts[0]->naming.upload < right->parts[0]->naming.upload ? -1 : 1;
    return order ? order : strcmp(left->parts[0]->path, right->parts[0]->path);
}

static int by_label(const void *a, const void *b) {
    const struct student *left = a, *right = b;
    int order = strcmp(left->label, right->label);
    return order ? order : strcmp(left->parts[0]->path, right->parts[0]->path);
}

/* A platform's label is the surest, and else the shortest. A pair's number may be on any part. */
static void join(struct student *student, const struct student *other) {
    if (other->platform != student->platform ? other->platform
                                             : strlen(other->label) < strlen(student->label)) {
        student->label = other->label;
        student->name = other->name;
        student->platform = other->platform;
        student->account = other->account;
    }
    student->members = other->members ? other->members : student->members;
    student->is_late |= other->is_late;
    PUSH(student->parts, other->parts[0]);
}

/* Those with the same label are known by their paths instead. */
static void tell_apart(struct student *roster) {
    SORT(roster, by_label);
    const char *last = "";
    for_each (student, roster) {
        const char *label = student->label;
        if (strcmp(label, last) == 0) {
            student[-1].label = student[-1].parts[0]->path;
            student->label = format("%s%s", student->parts[0]->path,
                                    strcmp(student[-1].label, student->parts[0]->path) ? "" : "~");
        }
        last = label;
    }
    SORT(roster, by_label);
}

/* A name that another already has gets a number of its own. */
static char *file_name_for(const struct student *roster, const struct student *student) {
    enum { LONGEST = 100 };
    const char *label = student->label;
    char *name = format("%.*s", (int)utf8_cut(label, LONGEST), label);
    for (char *at = name; *at; at++)
        if (strchr("/\\:*?\"<>|#%", *at) || ((at == name || !at[1]) && strchr(". -", *at)))
            *at = '_';
    for (const struct student *other = roster; other < student; other++)
        if (strcasecmp(name, other->file_name) == 0)
            return format("%s~%08x", name,
                          (unsigned)fingerprint_with(FIRST_FINGERPRINT, label, strlen(label)));
    return name;
}

bool has_number(const struct student *student, const char *number) {
    return are_the_same_number(number, student->id) ||
           (student->members && strstr(student->members, format(",%s,", number)));
}

static void find_those_alike(struct student *roster) {
    char **names = allocate(count_of(roster), sizeof(*names));
    for_each (student, roster) {
        size_t i = (size_t)(student - roster);
        names[i] = folded(student->name);
        for (size_t j = 0; j < i; j++) {
            struct student *other = &roster[j];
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

struct student *roster_of(const struct layout_of_class *layout, const char **known_numbers,
                          struct error *error) {
    struct student *parts = allocate(count_of(layout->parts), sizeof(*parts)), *roster = NULL;
    for (size_t i = 0; i < count_of(layout->parts); i++)
        PUSH(parts[i].parts, layout->parts[i]);
    read_names(parts, known_numbers, error);
    for_each (one, parts)
        if (!one->platform && *one->id)
            join_by_number(parts, one);
    SORT(parts, by_student_and_upload);
    for_each (one, parts)
        if (one == parts || strcmp(one->key, one[-1].key) != 0)
            PUSH(roster, *one);
        else
            join(&LAST(roster), one);
    tell_apart(roster);
    find_those_alike(roster);
    for_each (student, roster) {
        student->file_name = file_name_for(roster, student);
        for_each (part, student->parts)
            (*part)->student = (size_t)(student - roster);
    }
    return roster;
}
