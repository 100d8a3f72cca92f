/* A mark needs a look wherever the grader had to choose, or could not do its work. */
#include "grader/class/class.h"

/* The student's page has the rest of the compiler's words. */
static char *first_error_in(const char *reason) {
    const char *error = strstr(reason, "error: "), *end = error ? strchr(error, '\n') : NULL;
    return format("%.*s", end ? (int)(end - reason) : (int)strlen(reason), reason);
}

static void write_reasons(FILE *file, const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    const char *exercise = policy_name(result->policy);
    if (marks->decided_because)
        return;

    if (result->state != GRADED && result->state != MISSING && !result->is_refused)
        fprintf(file, "%s: %s\n%s", exercise, result->reason,
                result->teachers_note ? result->teachers_note : "");
    if (result->state == GRADED && result->reason)
        fprintf(file, _("%s: It scores 0. %s\n"), exercise, first_error_in(result->reason));
    if (marks->other_count && result->state == GRADED)
        fprintf(file, _("%s: %s was graded.\n"), exercise, result->file);
    char *others = others_in_words(marks);
    fputs(others, file);
    if (result->unread && (result->state == GRADED || result->state == AMBIGUOUS))
        fprintf(file, "%s: %s", exercise, result->unread);
    if (result->undefined_macro && !has_full_marks(marks))
        fprintf(file, _("%s: It depends on a macro. If your Makefile defines it, pass -D %s.\n"),
                exercise, result->undefined_macro);
    if (result->cases_cut_short)
        fprintf(file, _("%s: It is so slow that long cases were cut short.\n"), exercise);
}

static void write_parts(FILE *file, const struct student *student) {
    fputs(_("These have the same student number, and were taken together: "), file);
    for (size_t i = 0; i < student->part_count; i++)
        fprintf(file, "%s%s", i ? _(", ") : "", student->parts[i]->path);
    fputc('\n', file);
}

char *reasons_to_look(const struct report_card *card) {
    const struct student *student = card->student;
    const struct grading_result *first = &card->all[0].result;
    struct text text;
    FILE *file = text_open(&text);
    size_t missing = 0;
    const char *refusal = NULL;
    for (size_t i = 0; i < card->count; i++) {
        write_reasons(file, &card->all[i]);
        if (card->all[i].result.state == ERROR && card->all[i].result.is_refused)
            refusal = card->all[i].result.reason;

        missing += card->all[i].result.state == MISSING;
    }
    if (refusal)
        fprintf(file, _("%s Ask for it again.\n"), refusal);
    if (missing == card->count)
        fprintf(file, _("Something was handed in, but none of the exercises. %s\n%s"),
                first->reason, first->advice ? first->advice : "");
    if (student->members && student->platform != GRADESCOPE)
        fputs(_("Its name has several student numbers. In a gradebook, each gets this mark.\n"),
              file);
    if (student->is_late)
        fputs(_("Canvas calls it late. The mark is not lowered for that.\n"), file);
    if (student->alike)
        fprintf(file,
                _("The row %s is alike. They were kept apart, since nothing says that they are one "
                  "student.\n"),
                student->alike->label);
    if (student->part_count > 1 && !student->platform)
        write_parts(file, student);
    return text_close(&text);
}

char *decisions_in_words(const struct report_card *card) {
    struct text text;
    FILE *file = text_open(&text);
    for (size_t i = 0; i < card->count; i++) {
        const struct marks *marks = &card->all[i];
        const struct decision *decision = &card->decisions[i];
        const char *exercise = policy_name(marks->result.policy);
        if (decision->file || decision->entry)
            fprintf(file, _("%s: Decided that this is meant: %s%s%s. %s\n"), exercise,
                    decision->file ? decision->file : "",
                    decision->file && decision->entry ? _(", ") : "",
                    decision->entry ? decision->entry : "",
                    decision->has_a_mark ? "" : decision->reason);
        if (decision->has_a_mark && marks->own_state == GRADED)
            fprintf(file, _("%s: The mark is decided, in place of %d: %s\n"), exercise,
                    (int)marks->own_score, decision->reason);
        else if (decision->has_a_mark)
            fprintf(file, _("%s: The mark is decided, where there was none (%s): %s\n"), exercise,
                    _(state_name(marks->own_state)), decision->reason);
    }
    return text_close(&text);
}

char *notes_on(const struct report_card *card) {
    char *decisions = decisions_in_words(card), *reasons = reasons_to_look(card),
         *both = format("%s%s", decisions, reasons);
    return both;
}

static void write_row(FILE *file, const struct student *student, enum policy exercise,
                      const char *meant, const char *entry) {
    write_csv_text(file, student->label);
    fprintf(file, ",%s,", exercise == POLICY_UNKNOWN ? "" : policy_name(exercise));
    write_csv_text(file, meant);
    fputc(',', file);
    write_csv_text(file, entry);
    fputs(",,\n", file);
}

static bool needs_a_look(const struct marks *marks) {
    struct text text;
    write_reasons(text_open(&text), marks);
    return *text_close(&text) || (marks->result.state == ERROR && !marks->decided_because);
}

char *rows_to_paste(const struct class *class, const struct report_card *card) {
    struct text text;
    FILE *file = text_open(&text);
    bool is_about_exercises = false;
    for (size_t i = 0; i < card->count; i++)
        is_about_exercises |= needs_a_look(&card->all[i]);
    for (size_t i = 0; i < card->count; i++) {
        const struct marks *marks = &card->all[i];
        if (marks->decided_because || (is_about_exercises && !needs_a_look(marks)))
            continue;
        const struct grading_result *result = &marks->result;
        for (size_t j = 0; j < result->offered_files.count; j++)
            write_row(file, card->student, class->exercises[i], result->offered_files.all[j],
                      result->offered_entries.all[j]);
        for (size_t other = 0; other < marks->other_count; other++)
            write_row(file, card->student, class->exercises[i], marks->others[other].file, "");
        if (marks->other_count + result->offered_files.count == 0)
            write_row(file, card->student, class->exercises[i], "", "");
    }
    return text_close(&text);
}
