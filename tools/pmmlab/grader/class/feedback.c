/* A student's page is made from their own marks alone, so it can be sent as it is. */
#include "grader/class/class.h"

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

static void write_finding(FILE *file, const struct marks *marks, size_t index) {
    const struct finding *finding = marks->findings[index];
    html(file, index == 0 ? _("<h3>Fix this first: %s</h3>\n") : _("<h3>After that: %s</h3>\n"),
         finding->headline);
    if (*finding->details)
        write_details(file, finding->details);
    if (!finding->reproducer)
        return;
    char *cost = cost_in_words(marks, finding),
         *command = replay_command_for(&marks->result, "bug.trace", file_name(marks->result.file));
    html(file, _("<p>%s To see it again, save these lines as <code>bug.trace</code>:</p>\n"), cost);
    html(file, "<pre tabindex=\"0\">%s</pre>\n", finding->reproducer);
    html(file, _("<p>Then run <code>%s</code></p>\n"), command);
}

static void write_items(FILE *file, const struct marks *marks) {
    html(file,
         "<h3>%s</h3>\n<table class=\"items\">\n<tr><th>%s<th>%s<th class=\"number\">%s<th>%s\n",
         _("Items"), _("item"), _("result"), _("points"), _("what it tries"));
    for (const struct item_mark *mark = marks->items; mark < marks->items + marks->item_count;
         mark++) {
        char *words = item_in_words(mark);
        html(file, "<tr><td>%s<td class=\"%s\">%s<td class=\"number\">%d / %d<td>%s\n",
             mark->item->name, mark->output ? "failed" : "passed",
             mark->output ? _("failed") : _("passed"), (int)plain_score(mark), (int)mark->points,
             words);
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
    if (marks->decided_because)
        html(file, _("<p class=\"advice\">Your teacher has decided this mark: %s</p>\n"),
             marks->decided_because);
    if (result->state == GRADED && result->file)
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
    if (result->state == GRADED && (!marks->decided_because || marks->own_state == GRADED))
        write_items(file, marks);
}

/* What has been copied for one student. */
struct copies {
    char **sources, **names;
    size_t count;
};

/* Two exercises may each have a file of one name. The second then starts with its exercise. */
static void copy_source(const struct class *class, const struct student *student, const char *work,
                        const char *source, const char *exercise, struct copies *copies) {
    char *name = format("sources/%s/%s", student->file_name, file_name(source));
    for (size_t i = 0; i < copies->count; i++) {
        if (strcmp(copies->sources[i], source) == 0)
            return;
        if (strcmp(copies->names[i], name) == 0)
            name = format("sources/%s/%s-%s", student->file_name, exercise, file_name(name));
    }
    size_t size, count = copies->count;
    char *bytes = read_file(format("%s/%s", work, source), SIZE_MAX, &size);
    if (bytes)
        out_folder_write(&class->folder, name, bytes, size, class->error);
    PUSH(copies->sources, count, format("%s", source));
    PUSH(copies->names, copies->count, name);
}

void write_students_files(const struct class *class, const struct student *student,
                          const char *work) {
    char *name = format("feedback/%s.html", student->file_name);
    struct text page;
    struct copies copies = {0};
    FILE *file = html_begin(&page, student->label, class->error);
    struct report_card card = report_card_of(class, student);
    for (const struct marks *marks = card.all; marks < card.all + card.count; marks++) {
        write_exercise(file, marks);
        for (size_t i = 0; work && i < marks->result.sources.count; i++)
            copy_source(class, student, work, marks->result.sources.all[i],
                        policy_name(marks->result.policy), &copies);
    }
    html_finish(&page, &class->folder, name, class->error);
    pool_close(card.pool);
}
