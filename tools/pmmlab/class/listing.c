/* Prints a class's entries as they are read back from disk. */
#include "class/listing.h"

#include "class/attention.h"
#include "class/html.h"
#include "marks/scoresheet.h"
#include "os/terminal.h"
#include "os/user_text.h"

enum { MARK_WIDTH = 20, WIDEST_LABEL = 40 };

struct listing {
    const struct class *class;
    size_t label_width, entries_printed, unmarked;
    double score, max_score;
    struct column *columns;
};

static void print_label(const struct listing *listing, const char *label) {
    printf("%s%*s", label,
           (int)(listing->label_width - MIN(display_width(label), listing->label_width)), "");
}

static void print_heading(struct listing *listing) {
    const struct class *class = listing->class;
    listing->label_width = display_width(_("student"));
    for (size_t i = 0; i < class->export.roster.student_count; i++)
        listing->label_width =
            MAX(listing->label_width, display_width(class->export.roster.students[i].label));
    listing->label_width = MIN(listing->label_width, WIDEST_LABEL);
    print_label(listing, _("student"));
    for (size_t i = 0; i < class->exercise_count; i++)
        printf("%*s", MARK_WIDTH, exercise_name(class->exercises[i]));
    putchar('\n');
}

static void print_row(const struct listing *listing, const struct student *student,
                      const json_t *entries) {
    const json_t *entry;
    size_t i;
    print_label(listing, student->label);
    json_array_foreach (entries, i, entry) {
        char *mark = mark_in_words(entry);
        printf("%*s%s", (int)(MARK_WIDTH - display_width(mark)), "", mark);
        free(mark);
    }
    putchar('\n');
    char *reasons = reasons_to_look(student, entries), *rest = reasons;
    for (const char *line; (line = strsep(&rest, "\n"));)
        print_indented("    ", line);
    free(reasons);
}

/* Those items that the rubric has for the class's exercises. */
static struct column *columns_for(const struct class *class) {
    struct column *columns = score_columns(), *kept = columns;
    bool has_heaps = false, has_pages = false;
    for (size_t i = 0; i < class->exercise_count; i++) {
        has_heaps |= class->exercises[i] == POLICY_HEAP || class->exercises[i] == POLICY_UNKNOWN;
        has_pages |= class->exercises[i] != POLICY_HEAP;
    }
    for (const struct column *column = columns; column->key; column++) {
        const struct item *item = item_called(column->key);
        if (!item || (class->grading.rubric.items[item - items].is_listed &&
                      (item->family == HEAPS_ONLY ? has_heaps : has_pages)))
            *kept++ = *column;
    }
    *kept = (struct column){0};
    return columns;
}

static void list_entry(struct listing *listing, json_t *entry, enum listing_format format) {
    if (format == AS_JSON) {
        fputs(listing->entries_printed ? ", " : "", stdout);
        json_dumpf(entry, stdout, 0);
    } else if (format == AS_CSV) {
        add_score_cells(entry);
        print_csv_line(listing->columns, entry);
    }
    listing->entries_printed++;
    listing->unmarked += !entry_is(entry, "graded");
    listing->score += json_number_at(entry, "score");
    listing->max_score += entry_is(entry, "graded") ? json_number_at(entry, "max_score") : 0;
}

enum status print_class(const struct class *class, enum listing_format format) {
    struct listing listing = {.class = class, .columns = columns_for(class)};
    enum status status = STATUS_DONE;
    if (format == AS_JSON)
        fputs("{\"submissions\": [", stdout);
    else if (format == AS_CSV)
        print_csv_line(listing.columns, NULL);
    else
        print_heading(&listing);
    for (size_t i = 0, j; i < class->export.roster.student_count; i++) {
        const struct student *student = &class->export.roster.students[i];
        json_t *entries = class_entries(class, student), *entry;
        if (format == AS_TEXT)
            print_row(&listing, student, entries);
        json_array_foreach (entries, j, entry)
            list_entry(&listing, entry, format);
        status = MAX(status, status_of_entries(entries));
        json_decref(entries);
    }
    if (format == AS_JSON)
        printf(class->grading.seed <= INT64_MAX ? "], \"seed\": %llu}\n" : "], \"seed\": null}\n",
               (unsigned long long)class->grading.seed);
    else if (format == AS_TEXT)
        print_total_line(listing.score, listing.max_score, listing.unmarked,
                         listing.entries_printed);
    free(listing.columns);
    return status;
}
