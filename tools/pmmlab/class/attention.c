/* A mark needs a look wherever the grader had to choose, or could not do its work. */
#include "class/attention.h"

#include "marks/scoresheet.h"

static void write_reasons(FILE *file, const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    const char *exercise = policy_name(result->policy);
    if (result->state != GRADED && result->state != MISSING && !result->is_refused)
        fprintf(file, "%s: %s\n%s", exercise, result->reason,
                result->teachers_note ? result->teachers_note : "");
    if (result->state == GRADED && result->reason)
        fprintf(file, _("%s: It scores 0 because it cannot be built. A header may be missing.\n"),
                exercise);
    if (marks->other_count && result->state == GRADED)
        fprintf(file, _("%s: %s was graded.\n"), exercise, result->file);
    char *others = others_in_words(marks);
    fputs(others, file);
    free(others);
    if (result->unread && result->state == GRADED)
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
    for (size_t i = 0; i < card->count; i++) {
        write_reasons(file, &card->all[i]);
        missing += card->all[i].result.state == MISSING;
    }
    if (first->is_refused)
        fprintf(file, _("%s Ask for it again.\n"), first->reason);
    if (missing == card->count)
        fprintf(file, _("Something was handed in, but none of the exercises. %s\n%s"),
                first->reason, first->advice ? first->advice : "");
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
