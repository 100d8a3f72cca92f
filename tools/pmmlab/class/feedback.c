/* A student's page is made from their own marks alone, so it can be sent as it is. */
#include "class/feedback.h"

#include "class/html.h"

#include "marks/scoresheet.h"
#include "os/files.h"
#include "os/output.h"
#include "os/user_text.h"

static void write_finding(FILE *file, const struct marks *marks, size_t index) {
    const struct finding *finding = marks->findings[index];
    html(file, index == 0 ? _("<h3>Fix this first: %s</h3>\n") : _("<h3>After that: %s</h3>\n"),
         finding->headline);
    if (*finding->details)
        html(file, "<pre tabindex=\"0\">%s</pre>\n", finding->details);
    if (!finding->reproducer)
        return;
    char *cost = cost_in_words(marks, finding),
         *command = replay_command_for(&marks->result, "bug.trace", file_name(marks->result.file));
    html(file, _("<p>%s To see it again, save these lines as <code>bug.trace</code>:</p>\n"), cost);
    html(file, "<pre tabindex=\"0\">%s</pre>\n", finding->reproducer);
    html(file, _("<p>Then run <code>%s</code></p>\n"), command);
    free(command);
    free(cost);
}

static void write_items(FILE *file, const struct marks *marks) {
    html(file, "<h3>%s</h3>\n<table>\n<tr><th>%s<th>%s<th class=\"number\">%s<th>%s\n", _("Items"),
         _("item"), _("result"), _("points"), _("what it tries"));
    for (const struct item_mark *mark = marks->items; mark < marks->items + marks->item_count;
         mark++) {
        char *words = item_in_words(mark);
        html(file, "<tr><td>%s<td class=\"%s\">%s<td class=\"number\">%d / %d<td>%s\n",
             mark->item->name, mark->output ? "failed" : "passed",
             mark->output ? _("failed") : _("passed"), (int)plain_score(mark), (int)mark->points,
             words);
        free(words);
    }
    for (const struct rule_effect *effect = marks->effects;
         effect < marks->effects + marks->effect_count; effect++)
        html(file, "<tr><td>%s<td>%s<td class=\"number\">%s%d<td>%s\n", rule_names[effect->rule],
             _("rule"), effect->points > 0 ? "+" : "", (int)effect->points, effect->text);
    html(file, "</table>\n");
}

static void write_exercise(FILE *file, const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    char *mark = mark_in_words(marks), *remarks = remarks_on(marks);
    html(file, "<h2>%s: %s</h2>\n",
         result->policy >= POLICY_ANY ? _("Your work") : policy_name(result->policy), mark);
    if (result->state == GRADED)
        html(file, _("<p class=\"soft\">What was graded: <code>%s</code> in %s.</p>\n"),
             result->manager, result->file);
    for (size_t i = 0; i < marks->finding_count; i++)
        write_finding(file, marks, i);
    /* The cause of the host's failure would name the teacher's folders. */
    bool host_failed = result->state == ERROR && !result->is_refused;
    html(file, "<p class=\"remarks\">%s</p>\n",
         host_failed ? _("The grader failed, which says nothing about your work. Your teacher has "
                         "been told.")
                     : remarks);
    if (result->state == GRADED)
        write_items(file, marks);
    free(remarks);
    free(mark);
}

/* Two exercises may each have a file of one name. The second then starts with its exercise. */
static void copy_source(const char *work, const char *source, const char *folder,
                        const char *exercise, struct error *error) {
    size_t size;
    char *from = format("%s/%s", work, source), *bytes = read_file(from, SIZE_MAX, &size);
    char *to = format("%s/%s", folder, file_name(source)), *earlier = read_file(to, SIZE_MAX, NULL);
    if (bytes && earlier && strcmp(bytes, earlier) != 0) {
        free(to);
        to = format("%s/%s-%s", folder, exercise, file_name(source));
    }
    make_parents(to, 0777);
    if (bytes)
        write_output(to, bytes, size, error);
    free(earlier);
    free(to);
    free(bytes);
    free(from);
}

void write_students_files(const struct class *class, const struct student *student,
                          const char *work) {
    const char *out = class->out;
    char *path = format("%s/feedback/%s.html", out, student->file_name),
         *sources = format("%s/sources/%s", out, student->file_name);
    struct text page;
    FILE *file = html_begin(&page, student->label, class->error);
    struct report_card card = report_card_of(class, student);
    remove_tree(sources);
    for (const struct marks *marks = card.all; marks < card.all + card.count; marks++) {
        write_exercise(file, marks);
        for (size_t i = 0; i < marks->result.sources.count; i++)
            copy_source(work, marks->result.sources.all[i], sources,
                        policy_name(marks->result.policy), class->error);
    }
    html_finish(&page, path, class->error);
    report_card_destroy(&card);
    free(sources);
    free(path);
}
