/* A student's page is made from their own marks alone, so it can be sent as it is. */
#include "grader/class/class.h"

#include <ctype.h>

/* The length of the indented lines that start here, and the width of the widest. */
static size_t indented_lines(const char *start, size_t *width) {
    const char *at = start;
    for (*width = 0; *at == ' '; at += *at == '\n') {
        char *line = format("%.*s", (int)strcspn(at, "\n"), at);
        *width = MAX(*width, display_width(line));
        at += strlen(line);
    }
    return (size_t)(at - start);
}

/* A sentence may wrap. A picture, which points at something with ^, shrinks to fit instead. */
static void write_details(FILE *file, const char *details) {
    html(file, "<div class=\"details\">\n");
    for (const char *at = details; *at; at += *at == '\n') {
        size_t width, length = indented_lines(at, &width);
        char *lines = format("%.*s", (int)(length ? length : strcspn(at, "\n")), at);
        if (length && strchr(lines, '^'))
            html(file, "<div class=\"picture\" style=\"--columns: %d\">%s</div>\n", (int)width,
                 lines);
        else
            html(file, "<div>%s</div>\n", lines);
        at += strlen(lines);
    }
    html(file, "</div>\n");
}

/* The link holds the whole trace, so the page is still one file. Only a short one is shown too. */
static void write_trace(FILE *file, const struct grading_result *result, const char *trace) {
    html(file,
         "<details><summary>%s</summary>\n<p><a download=\"bug.trace\" href=\"data:text/plain,",
         _("See it again"));
    for (const char *at = trace; *at; at++)
        fprintf(file, isalnum((unsigned char)*at) ? "%c" : "%%%02X", (unsigned char)*at);
    html(file, _("\">Save bug.trace</a>, and run <code>%s</code></p>\n"),
         replay_command_for(result, "bug.trace", file_name(result->file)));
    html(file,
         count_in(trace, "\n") <= REPRODUCER_LINES_SHOWN
             ? "<pre tabindex=\"0\">%s</pre></details>\n"
             : "</details>\n",
         trace);
}

/* Only the first finding is open, and every trace is folded away. */
static void write_finding(FILE *file, const struct marks *marks, size_t index) {
    const struct finding *finding = marks->findings[index];
    html(file, "<h3>%s</h3>\n", numbered_headline(marks, index));
    if (finding->reproducer)
        html(file, "<p>%s</p>\n", cost_in_words(marks, finding));
    html(file, "<details%s><summary>%s</summary>\n", index ? "" : " open", _("What happened"));
    write_details(file, finding->details);
    html(file, "</details>\n");
    if (finding->reproducer)
        write_trace(file, &marks->result, finding->reproducer);
}

static void write_items(FILE *file, const struct marks *marks) {
    char *passed = NULL;
    html(file, "<h3>%s</h3>\n<ul>\n", _("Points"));
    for_each (mark, marks->items) {
        if (mark->output || mark->is_waived)
            html(file, "<li><strong>%s, %d / %d:</strong> %s\n", mark->item->name,
                 (int)plain_score(mark), (int)mark->points, item_in_words(mark));
        else
            add_lines(&passed, "%s%s %d", passed ? _(", ") : "", mark->item->name,
                      (int)mark->points);
    }
    for_each (effect, marks->effects)
        html(file, "<li><strong>%s%d:</strong> %s\n", effect->points > 0 ? "+" : "",
             (int)effect->points, effect->text);
    html(file, passed ? _("<li>Passed: %s</ul>\n") : "</ul>\n", passed);
}

/* What the grader found says nothing about a mark that the teacher has set. */
static void write_exercise(FILE *file, const struct marks *marks) {
    const struct grading_result *result = &marks->result;
    html(file, "<h2>%s: %s</h2>\n",
         result->policy >= POLICY_ANY ? _("Your work") : policy_name(result->policy),
         mark_in_words(marks));
    if (marks->decided_because) {
        html(file, _("<p class=\"advice\">Your teacher has decided this mark: %s</p>\n"),
             marks->decided_because);
        return;
    }
    if (result->state !=
        GRADED) { /* the cause of the host's failure would name the teacher's folders */
        html(file, "<p class=\"remarks\">%s</p>\n",
             result->state == ERROR && !result->is_refused
                 ? _("The grader failed, which says nothing about your work. Your teacher has been "
                     "told.")
                 : remarks_on(marks));
        return;
    }
    html(file, _("<p class=\"soft\">What was graded: <code>%s</code> in %s.</p>\n"),
         result->manager, result->file);
    for (size_t i = 0; i < count_of(marks->findings); i++)
        write_finding(file, marks, i);
    if (result->reason)
        return;
    write_items(file, marks);
    html(file, "<details><summary>%s</summary><p class=\"remarks\">%s</p></details>\n",
         _("Remarks, which cost no points"), remarks_on(marks));
}

/* What has been copied for one student. */
struct copy {
    const char *source, *name;
};

/* Two exercises may each have a file of one name. The second then starts with its exercise. */
static void copy_source(const struct class *class, const struct student *student, const char *work,
                        const char *source, const char *exercise, struct copy **copies) {
    char *name = format("sources/%s/%s", student->file_name, file_name(source));
    for_each (copy, *copies) {
        if (strcmp(copy->source, source) == 0)
            return;
        if (strcmp(copy->name, name) == 0)
            name = format("sources/%s/%s-%s", student->file_name, exercise, file_name(name));
    }
    size_t size;
    char *bytes = read_file(format("%s/%s", work, source), SIZE_MAX, &size);
    if (bytes)
        out_folder_write(&class->folder, name, bytes, size, class->error);
    PUSH(*copies, (struct copy){source, name});
}

void write_students_files(const struct class *class, const struct student *student,
                          const char *work) {
    char *name = format("feedback/%s.html", student->file_name);
    struct text page;
    struct copy *copies = NULL;
    FILE *file = html_begin(&page, student->label, class->error);
    struct report_card card = report_card_of(class, student);
    for_each (marks, card.all) {
        write_exercise(file, marks);
        for_each (source, work ? marks->result.sources : NULL)
            copy_source(class, student, work, *source, policy_name(marks->result.policy), &copies);
    }
    html_finish(&page, &class->folder, name, class->error);
    pool_close(card.pool);
}
