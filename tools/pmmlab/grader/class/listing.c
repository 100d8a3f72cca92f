/* Prints a class's marks as they are read back from disk. */
#include "grader/class/class.h"

#include "grader/exercises/exercises.h"

enum { MARK_WIDTH = 20, WIDEST_LABEL = 40 };

struct listing {
    const struct class *class;
    size_t label_width;
    struct total total;
    struct column *columns;
};

static void print_cell(const char *text) {
    printf("%*s%s", (int)(MARK_WIDTH - display_width(text)), "", text);
}

static void print_heading(struct listing *listing) {
    const struct class *class = listing->class;
    listing->label_width = display_width(_("student"));
    for_each (student, class->export.roster)
        listing->label_width = MAX(listing->label_width, display_width(student->label));
    listing->label_width = MIN(listing->label_width, WIDEST_LABEL);
    fputs(padded(_("student"), listing->label_width), stdout);
    for_each (exercise, class->exercises)
        print_cell(exercise_name(*exercise));
    putchar('\n');
}

static void print_row(const struct listing *listing, const struct report_card *card) {
    fputs(padded(card->student->label, listing->label_width), stdout);
    for_each (marks, card->all)
        print_cell(mark_in_words(marks));
    putchar('\n');
    char *rest = looks_and_notes_on(listing->class, card);
    for (const char *line; (line = strsep(&rest, "\n"));)
        print_indented("    ", line);
}

/* With no policy, a student may have done any exercise. */
static bool may_be_graded(const struct class *class, const struct item *item) {
    for_each (policy, class->exercises)
        if ((*policy == POLICY_UNKNOWN || is_of_the_same_kind(item, exercise_for(*policy))) &&
            rubric_line_of(&class->grading.rubric, item, *policy).is_listed)
            return true;
    return false;
}

static struct column *columns_for(const struct class *class) {
    struct column *columns = score_columns(), *kept = columns;
    for (const struct column *column = columns; column->key; column++)
        if (!item_called(column->key) || may_be_graded(class, item_called(column->key)))
            *kept++ = *column;
    *kept = (struct column){0};
    return columns;
}

static void add_entries(json_t *row, const struct student *student) {
    json_t *entries = json_array();
    for_each (part, student->parts)
        json_array_append_new(entries, json_text((*part)->path));
    json_object_set_new(row, "entries", entries);
    json_object_set_new(row, "alike",
                        student->alike ? json_text(student->alike->label) : json_null());
}

static void list_what_is_no_work(const struct layout_of_class *layout, enum listing_format format) {
    json_t *all = json_array();
    for_each (entry, layout->not_work) {
        json_array_append_new(
            all, json_pack("{so ss}", "path", json_text(entry->path), "why", entry->why));
        if (format == AS_TEXT)
            printf(_("%s is not taken as work: %s.\n"), entry->path, entry->why);
        else
            note(_("%s is not taken as work: %s"), entry->path, entry->why);
    }
    if (format == AS_JSON) {
        fputs("], \"not_work\": ", stdout);
        json_dumpf(all, stdout, 0);
    }
    json_decref(all);
}

static void list_marks(struct listing *listing, const struct report_card *card, size_t exercise,
                       enum listing_format format) {
    const struct student *student = card->student;
    const struct marks *marks = &card->all[exercise];
    json_t *row = format == AS_CSV ? score_row(marks) : marks_as_json(marks);
    json_object_update_new(row,
                           json_pack("{so so so}", "student", json_text(student->label), "name",
                                     json_text(student->name), "id", json_text(student->id)));
    if (format == AS_JSON) {
        const char *look = look_at(listing->class, card, exercise);
        json_object_set_new(row, "look", look ? json_text(look) : json_null());
        add_entries(row, student);
        fputs(listing->total.count ? ", " : "", stdout);
        json_dumpf(row, stdout, 0);
    } else if (format == AS_CSV) {
        print_csv_line(listing->columns, row);
    }
    json_decref(row);
    add_to_total(&listing->total, marks);
}

static char *folder_for_reproducers(const struct class *class, const struct student *student,
                                    size_t exercise) {
    return format("%s/%s/%s", class->reproducers, student->file_name,
                  policy_name(class->exercises[exercise]));
}

enum status print_class(const struct class *class, enum listing_format format) {
    struct listing listing = {.class = class, .columns = columns_for(class)};

    if (format == AS_JSON)
        fputs("{\"submissions\": [", stdout);
    else if (format == AS_CSV)
        print_csv_line(listing.columns, NULL);
    else
        print_heading(&listing);
    for_each (student, class->export.roster) {
        struct report_card card = report_card_of(class, student);
        if (format == AS_TEXT)
            print_row(&listing, &card);
        for (size_t j = 0; j < count_of(card.all); j++) {
            if (class->reproducers)
                write_reproducers(&card.all[j], folder_for_reproducers(class, card.student, j),
                                  class->error);
            list_marks(&listing, &card, j, format);
        }
        pool_close(card.pool);
    }
    list_what_is_no_work(&class->export.layout, format);
    if (format == AS_JSON)
        printf(class->grading.seed <= INT64_MAX ? ", \"seed\": %llu}\n" : ", \"seed\": null}\n",
               (unsigned long long)class->grading.seed);
    else if (format == AS_TEXT)
        print_total_line(listing.total);
    return listing.total.status;
}
