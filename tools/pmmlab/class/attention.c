/* A mark needs a look wherever the grader had to choose, or could not do its work. */
#include "class/attention.h"

#include "marks/entry.h"
#include "os/base.h"
#include "os/user_text.h"

static void write_reasons(FILE *file, const json_t *entry) {
    const char *exercise = json_string_at(entry, "policy"), *error = json_string_at(entry, "error");
    if (entry_is(entry, "ambiguous") ||
        (entry_is(entry, "error") && !json_object_get(entry, "refused")))
        fprintf(file, "%s: %s\n", exercise, error);
    if (entry_is(entry, "graded") && *error)
        fprintf(file, _("%s: It scores 0 because it cannot be built. A header may be missing.\n"),
                exercise);
    if (json_number_at(entry, "attempts") > 1)
        fprintf(file, _("%s: Of %.0f attempts, the last was graded: %s\n"), exercise,
                json_number_at(entry, "attempts"), json_string_at(entry, "file"));
    if (json_object_get(entry, "undefined_macro") && !has_full_marks(entry))
        fprintf(file, _("%s: It depends on a macro. If your Makefile defines it, pass -D %s.\n"),
                exercise, json_string_at(entry, "undefined_macro"));
    if (json_object_get(entry, "cases_cut_short"))
        fprintf(file, _("%s: It is so slow that long cases were cut short.\n"), exercise);
}

char *reasons_to_look(const struct student *student, const json_t *entries) {
    struct text text;
    FILE *file = text_open(&text);
    const json_t *entry, *first = json_array_get(entries, 0);
    size_t missing = 0, i;
    json_array_foreach (entries, i, entry) {
        write_reasons(file, entry);
        missing += entry_is(entry, "missing");
    }
    if (json_object_get(first, "refused"))
        fprintf(file, _("%s Ask for it again.\n"), json_string_at(first, "error"));
    if (missing == json_array_size(entries))
        fprintf(file, _("Something was handed in, but none of the exercises. %s\n%s"),
                json_string_at(first, "error"), json_string_at(first, "advice"));
    if (student->is_late)
        fputs(_("Canvas calls it late. The mark is not lowered for that.\n"), file);
    if (student->shares_an_id)
        fputs(_("Another row has the same ID.\n"), file);
    return text_close(&text);
}
