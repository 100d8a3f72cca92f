/* A look means that a mark may be wrong, or is missing. Whatever else is worth knowing is a note.
 */
#include "grader/class/class.h"

static bool could_change_the_mark(const struct marks *marks, const struct other_candidate *other) {
    return other->was_tried && other->state == GRADED &&
           (marks->result.state != GRADED || other->score > marks->score);
}

static void write_doubts(FILE *file, const struct marks *marks, const struct decision *decision) {
    const struct grading_result *result = &marks->result;
    write_lines(file, "", result->doubt);
    if (result->unread && !decision->file && !has_full_marks(marks))
        write_lines(file, "", result->unread);
    for_each (other, marks->others)
        if (could_change_the_mark(marks, other))
            fprintf(file, _("%s would score %d, but %s.\n"), other->file, (int)other->score,
                    other->why);
}

static bool differs_from(const struct class *class, const struct student *alike,
                         const struct marks *marks, size_t exercise) {
    struct report_card card = report_card_of(class, alike);
    bool differs = card.all[exercise].score != marks->score;
    pool_close(card.pool);
    return differs;
}

char *look_at(const struct class *class, const struct report_card *card, size_t exercise) {
    const struct marks *marks = &card->all[exercise];
    const struct grading_result *result = &marks->result;
    const struct student *alike = card->student->alike;
    if (marks->decided_because)
        return NULL;
    if (result->state == ERROR)
        return format(result->is_refused ? _("%s Ask for it again.")
                                         : _("%s Run the same command again."),
                      result->reason);
    if (result->state == UNSUPPORTED)
        return format(
            _("%s\nDecide on its mark, or name the file or the functions that are meant."),
            result->file && strstr(result->reason, "error: ")
                ? format("%s: %s", result->file, first_error_in(result->reason))
                : result->reason);
    if (result->state == AMBIGUOUS)
        return format("%s\n%s%s%s", result->reason, others_in_words(marks),
                      result->unread ? result->unread : "",
                      result->teachers_note ? result->teachers_note : _("Decide which is meant."));
    struct text text;
    write_doubts(text_open(&text), marks, &card->decisions[exercise]);
    if (alike && differs_from(class, alike, marks, exercise))
        fprintf(text.file, _("The row %s may be the same student, and has another mark.\n"),
                alike->label);
    return *text_close(&text) ? format(_("%sDecide whether the mark stands."), text.string) : NULL;
}

static void write_decision(FILE *file, const struct marks *marks, const struct decision *decision) {
    const char *exercise = policy_name(marks->result.policy);
    if (decision->file || decision->entry)
        fprintf(
            file, _("%s: Decided that this is meant: %s%s%s. %s\n"), exercise,
            decision->file ? decision->file : "", decision->file && decision->entry ? _(", ") : "",
            decision->entry ? decision->entry : "", decision->has_a_mark ? "" : decision->reason);
    if (decision->has_a_mark && marks->own_state == GRADED)
        fprintf(file, _("%s: The mark is decided, in place of %d: %s\n"), exercise,
                (int)marks->own_score, decision->reason);
    else if (decision->has_a_mark)
        fprintf(file, _("%s: The mark is decided, where there was none (%s): %s\n"), exercise,
                _(state_name(marks->own_state)), decision->reason);
}

char *notes_on(const struct report_card *card) {
    const struct student *student = card->student;
    struct text text;
    FILE *file = text_open(&text);
    for (size_t i = 0; i < count_of(card->all); i++) {
        write_decision(file, &card->all[i], &card->decisions[i]);
        if (card->all[i].result.cases_cut_short)
            fprintf(file, _("%s: It is so slow that long cases were cut short.\n"),
                    policy_name(card->all[i].result.policy));
    }
    if (student->members && student->platform != GRADESCOPE)
        fputs(_("Its name has several student numbers. In a gradebook, each gets this mark.\n"),
              file);
    if (student->is_late)
        fputs(_("Canvas calls it late. The mark is not lowered for that.\n"), file);
    for (size_t i = 1; i < count_of(student->parts) && !student->platform; i++)
        fprintf(file, _("%s has the same student number as %s, and was taken with it.\n"),
                student->parts[i]->path, student->parts[0]->path);
    return text_close(&text);
}

char *looks_and_notes_on(const struct class *class, const struct report_card *card) {
    char *all = notes_on(card);
    for (size_t i = 0; i < count_of(card->all); i++) {
        const char *look = look_at(class, card, i);
        if (look)
            add_lines(&all, _("%s needs a look: %s\n"), exercise_name(class->exercises[i]), look);
    }
    return all;
}

static char *row_of(const char *start, const char *file, const char *entry, const char *rest) {
    struct text text;
    fputs(start, text_open(&text));
    write_csv_text(text.file, file);
    fputc(',', text.file);
    write_csv_text(text.file, entry);
    fprintf(text.file, ",%s", rest);
    return text_close(&text);
}

const char **rows_to_paste(const struct class *class, const struct report_card *card,
                           size_t exercise) {
    const struct marks *marks = &card->all[exercise];
    const struct grading_result *result = &marks->result;
    enum policy policy = class->exercises[exercise];
    const char **rows = NULL;
    struct text start;
    write_csv_text(text_open(&start), card->student->label);
    fprintf(start.file, ",%s,", policy == POLICY_UNKNOWN ? "" : policy_name(policy));
    text_close(&start);
    for (size_t i = 0; i < count_of(result->offered_files); i++)
        PUSH(rows, row_of(start.string, result->offered_files[i], result->offered_entries[i], ","));
    for_each (other, marks->others)
        if (could_change_the_mark(marks, other))
            PUSH(rows, row_of(start.string, other->file, "", ","));
    if (result->state != AMBIGUOUS || !rows)
        PUSH(rows, row_of(start.string, "", "",
                          format("%d,%s", (int)marks->score, _("Checked by the teacher."))));
    return rows;
}
