/* Without a byte-order mark Excel garbles Chinese, and it turns 007 into 7 unless told not to. */
#include "class/gradebook.h"

#include "class/attention.h"
#include "os/base.h"
#include "os/files.h"
#include "os/output.h"
#include "os/pattern.h"
#include "os/user_text.h"
#include "view/table.h"

/* Anything else that is made of digits would become another number, or a date. */
static void write_text_cell(FILE *file, const char *text) {
    if (matches("^[0-9][0-9e./:-]*$", text, NULL) && !matches("^[1-9][0-9]{0,10}$", text, NULL))
        fprintf(file, "\"=\"\"%s\"\"\"", text);
    else
        write_csv_text(file, text);
}

static void write_header(FILE *file, const struct class *class) {
    fputs("\xef\xbb\xbfstudent,id,name", file);
    for (size_t i = 0; i < class->exercise_count; i++)
        fprintf(file, ",%s", exercise_name(class->exercises[i]));
    fputs(",total", file);
    for (size_t i = 0; i < class->exercise_count; i++)
        fprintf(file, ",%s_state", exercise_name(class->exercises[i]));
    fputs(",notes\r\n", file);
}

/* There is no total while a mark is still to come, or if there is no mark at all. */
static void write_marks(FILE *file, const json_t *entries) {
    double total = 0;
    size_t graded = 0, missing = 0, i;
    const json_t *entry;
    json_array_foreach (entries, i, entry) {
        fputc(',', file);
        if (entry_is(entry, "graded"))
            fprintf(file, "%.0f", json_number_at(entry, "score"));
        total += json_number_at(entry, "score");
        graded += entry_is(entry, "graded");
        missing += entry_is(entry, "missing");
    }
    fputc(',', file);
    if (graded && graded + missing == json_array_size(entries))
        fprintf(file, "%.0f", total);
    json_array_foreach (entries, i, entry)
        fprintf(file, ",%s", json_string_at(entry, "state"));
}

static void write_row(FILE *file, const struct class *class, const struct student *student) {
    json_t *entries = class_entries(class, student);
    const char *texts[] = {student->label, student->id, student->name};
    for (size_t i = 0; i < LENGTH(texts); i++) {
        fputs(i ? "," : "", file);
        write_text_cell(file, texts[i]);
    }
    write_marks(file, entries);
    char *notes = reasons_to_look(student, entries);
    for (char *end; (end = strchr(notes, '\n'));)
        *end = end[1] ? ' ' : '\0';
    fputc(',', file);
    write_csv_text(file, notes);
    fputs("\r\n", file);
    free(notes);
    json_decref(entries);
}

void write_gradebook(const struct class *class) {
    const struct roster *roster = &class->export.roster;
    struct text text;
    write_header(text_open(&text), class);
    for (size_t i = 0; i < roster->student_count; i++)
        write_row(text.file, class, &roster->students[i]);
    char *path = format("%s/marks.csv", class->out);
    text_close(&text);
    write_output(path, text.string, text.length, OR_DIE);
    free(text.string);
    free(path);
}
