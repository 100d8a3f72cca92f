/* A student's page is made from their own entries alone, so it can be sent as it is. */
#include "class/feedback.h"

#include "class/html.h"
#include "marks/entry.h"
#include "marks/scoresheet.h"
#include "os/files.h"
#include "os/output.h"
#include "os/user_text.h"

static void write_finding(FILE *file, const json_t *entry, const json_t *finding, bool is_first) {
    const char *text = json_string_at(finding, "text"),
               *reproducer = json_string_at(finding, "reproducer");
    char *headline = format("%.*s", (int)strcspn(text, "\n"), text);
    const char *rest = text + strlen(headline);
    html(file, is_first ? _("<h3>Fix this first: %s</h3>\n") : _("<h3>After that: %s</h3>\n"),
         headline);
    if (rest[strspn(rest, "\n")])
        html(file, "<pre tabindex=\"0\">%s</pre>\n", rest + 1);
    if (*reproducer) {
        char *cost = cost_in_words(finding),
             *command = replay_command_for(entry, file_name(json_string_at(entry, "file")));
        html(file, _("<p>%s To see it again, save these lines as <code>bug.trace</code>:</p>\n"),
             cost);
        html(file, "<pre tabindex=\"0\">%s</pre>\n", reproducer);
        html(file, _("<p>Then run <code>%s</code></p>\n"), command);
        free(command);
        free(cost);
    }
    free(headline);
}

static void write_items(FILE *file, const json_t *entry) {
    const json_t *test;
    size_t i;
    html(file, "<h3>%s</h3>\n<table>\n<tr><th>%s<th>%s<th class=\"number\">%s<th>%s\n", _("Items"),
         _("item"), _("result"), _("points"), _("what it tries"));
    json_array_foreach (json_object_get(entry, "tests"), i, test)
        html(file, "<tr><td>%s<td class=\"%s\">%s<td class=\"number\">%d / %d<td>%s\n",
             json_string_at(test, "name"), json_string_at(test, "status"),
             has_passed(test) ? _("passed") : _("failed"), (int)json_number_at(test, "score"),
             (int)json_number_at(test, "max_score"), json_string_at(test, "summary"));
    html(file, "</table>\n");
}

static void write_exercise(FILE *file, const json_t *entry) {
    char *mark = mark_in_words(entry), *remarks = remarks_on(entry);
    const char *policy = json_string_at(entry, "policy");
    html(file, "<h2>%s: %s</h2>\n", strcmp(policy, "any") == 0 ? _("Your work") : policy, mark);
    if (entry_is(entry, "graded"))
        html(file, _("<p class=\"soft\">The file that was graded is %s.</p>\n"),
             json_string_at(entry, "file"));
    const json_t *finding;
    size_t i;
    json_array_foreach (json_object_get(entry, "findings"), i, finding)
        write_finding(file, entry, finding, i == 0);
    /* The cause of the host's failure would name the teacher's folders. */
    bool host_failed = entry_is(entry, "error") && !json_object_get(entry, "refused");
    html(file, "<p class=\"remarks\">%s</p>\n",
         host_failed ? _("The grader failed, which says nothing about your work. Your teacher has "
                         "been told.")
                     : remarks);
    if (entry_is(entry, "graded"))
        write_items(file, entry);
    free(remarks);
    free(mark);
}

/* Two exercises may each have a file of one name. The second then starts with its exercise. */
static void copy_source(const char *work, const char *source, const char *folder,
                        const char *exercise) {
    size_t size;
    char *from = format("%s/%s", work, source), *bytes = read_file(from, SIZE_MAX, &size);
    char *to = format("%s/%s", folder, file_name(source)), *earlier = read_file(to, SIZE_MAX, NULL);
    if (bytes && earlier && strcmp(bytes, earlier) != 0) {
        free(to);
        to = format("%s/%s-%s", folder, exercise, file_name(source));
    }
    make_parents(to, 0777);
    if (bytes)
        write_output(to, bytes, size, OR_DIE);
    free(earlier);
    free(to);
    free(bytes);
    free(from);
}

void write_students_files(const char *out, const struct student *student, json_t *entries,
                          const char *work) {
    char *path = format("%s/feedback/%s.html", out, student->file_name),
         *sources = format("%s/sources/%s", out, student->file_name);
    struct text page;
    FILE *file = html_begin(&page, student->label);
    const json_t *entry, *source;
    size_t i, j;
    remove_tree(sources);
    json_array_foreach (entries, i, entry) {
        write_exercise(file, entry);
        json_array_foreach (json_object_get(entry, "sources"), j, source)
            copy_source(work, json_string_value(source), sources, json_string_at(entry, "policy"));
    }
    html_finish(&page, path);
    json_decref(entries);
    free(sources);
    free(path);
}
