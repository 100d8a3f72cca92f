/* Without a byte-order mark Excel garbles Chinese, and it turns 007 into 7 unless told not to. */
#include "grader/class/class.h"

/* Anything else that is made of digits would become another number, or a date. */
static void write_text_cell(FILE *file, const char *text) {
    if (matches("^[0-9][0-9e./:-]*$", text, NULL) && !matches("^[1-9][0-9]{0,10}$", text, NULL))
        fprintf(file, "\"=\"\"%s\"\"\"", text);
    else
        write_csv_text(file, text);
}

static const char *heading_of(enum policy policy) {
    return policy == POLICY_UNKNOWN ? "mark" : policy_name(policy);
}

static void write_header(FILE *file, const struct class *class) {
    fputs("\xef\xbb\xbfstudent,id,name", file);
    for_each (exercise, class->exercises)
        fprintf(file, ",%s", heading_of(*exercise));
    fputs(",total", file);
    for_each (exercise, class->exercises)
        fprintf(file, ",%s_state", heading_of(*exercise));
    fputs(",notes", file);
    static const char *const details[] = {"max", "decided", "file", "manager"};
    for (size_t detail = 0; detail < LENGTH(details); detail++)
        for_each (exercise, class->exercises)
            fprintf(file, ",%s_%s", heading_of(*exercise), details[detail]);
    fputs(",total_max\r\n", file);
}

static void write_marks(FILE *file, const struct report_card *card) {
    struct total total;
    for_each (marks, card->all)
        fprintf(file, marks->result.state == GRADED ? ",%d" : ",", (int)marks->score);
    bool is_final = final_total(card, &total);
    fprintf(file, ",%s", is_final ? number_in_words(total.score) : "");
    for_each (marks, card->all)
        fprintf(file, ",%s", state_name(marks->result.state));
}

static void write_next_cell(FILE *file, const char *text) {
    fputc(',', file);
    write_csv_text(file, text ? text : "");
}

static void write_details(FILE *file, const struct report_card *card) {
    for_each (marks, card->all)
        fprintf(file, ",%d", (int)marks->max_score);
    for_each (marks, card->all)
        write_next_cell(file, marks->decided_because);
    for_each (marks, card->all)
        write_next_cell(file, marks->result.file);
    for_each (marks, card->all)
        write_next_cell(file, marks->result.manager);
}

static void write_row(FILE *file, const struct class *class, const struct student *student) {
    struct report_card card = report_card_of(class, student);
    const char *texts[] = {student->label, student->id, student->name};
    for (size_t i = 0; i < LENGTH(texts); i++) {
        fputs(i ? "," : "", file);
        write_text_cell(file, texts[i]);
    }
    write_marks(file, &card);
    char *notes = looks_and_notes_on(class, &card);
    for (char *end; (end = strchr(notes, '\n'));)
        *end = end[1] ? ' ' : '\0';
    write_next_cell(file, notes);
    write_details(file, &card);
    struct total total;
    fprintf(file, ",%s\r\n", final_total(&card, &total) ? number_in_words(total.max_score) : "");
    pool_close(card.pool);
}

void write_marks_csv(const struct class *class) {
    struct text text;
    write_header(text_open(&text), class);
    for_each (student, class->export.roster)
        write_row(text.file, class, student);
    text_close(&text);
    out_folder_write(&class->folder, "marks.csv", text.string, text.length, class->error);
}
