/* When many students have one fault in one statement, they were probably all given it. */
#include "grader/class/class.h"

enum { FEWEST_FOR_A_PATTERN = 3 };

/* How often each of several texts was met. */
struct counts {
    struct count {
        char *text;
        size_t times;
    } * all;
    size_t count;
};

struct finding_group {
    char *headline;
    const struct student **students;
    size_t count;
    bool is_of_the_build;
    bool does_harm; /* so the rubric's rules may lower the mark, whatever the items say */
    char *usual_cause;
    struct counts statements, items;
};

static bool are_equal_but_for_layout(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " \t{}");
        b += strspn(b, " \t{}");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static void count(struct counts *counts, const char *text) {
    size_t i = 0;
    while (i < counts->count && !are_equal_but_for_layout(counts->all[i].text, text))
        i++;
    if (i == counts->count)
        PUSH(counts->all, counts->count, (struct count){keep(format("%s", text)), 0});
    keep(counts->all);
    counts->all[i].times++;
}

static struct finding_group *group_for(struct common_findings *common, char *headline) {
    for (size_t i = 0; i < common->count; i++) {
        if (strcmp(common->groups[i].headline, headline) == 0) {
            return &common->groups[i];
        }
    }
    PUSH(common->groups, common->count, (struct finding_group){.headline = keep(headline)});
    keep(common->groups);
    return &common->groups[common->count - 1];
}

/* What it counts outlives the student's pool. */
void count_findings(struct common_findings *common, const struct student *student,
                    const struct marks *marks) {
    for (size_t i = 0; i < marks->finding_count; i++) {
        const struct finding *finding = marks->findings[i];
        struct finding_group *group =
            group_for(common, format("%s%s", finding->in_general,
                                     finding->harm ? _(" Ordinary use meets this.") : ""));
        if (group->count && group->students[group->count - 1] == student)
            continue;
        group->is_of_the_build = !finding->call;
        group->does_harm = finding->harm;
        if (finding->usual_cause && !group->usual_cause)
            group->usual_cause = keep(format("%s", finding->usual_cause));
        PUSH(group->students, group->count, student);
        keep(group->students);
        if (finding->statement)
            count(&group->statements, finding->statement);
        for (size_t j = 0; j < marks->item_count; j++)
            if (marks->items[j].finding == finding && marks->items[j].output)
                count(&group->items, marks->items[j].item->name);
    }
}

static struct count commonest(const struct counts *counts) {
    struct count most = {0};
    for (size_t i = 0; i < counts->count; i++)
        most = counts->all[i].times > most.times ? counts->all[i] : most;
    return most;
}

static void write_rubric_lines(FILE *file, const struct finding_group *group) {
    const char *separator = "";
    for (size_t i = 0; i < group->items.count; i++) {
        if (2 * group->items.all[i].times < group->count)
            continue;
        html(file, "%s<code>waive %s</code>", separator, group->items.all[i].text);
        separator = ", ";
    }
}

static void write_advice(FILE *file, const struct finding_group *group, size_t sharing,
                         size_t graded) {
    if (group->count < FEWEST_FOR_A_PATTERN || 3 * group->count < graded)
        return;
    html(file, "<p class=\"advice\">");
    if (group->is_of_the_build) {
        html(file,
             _("When so many files fail alike, they may need a header or a macro from your "
               "skeleton. Ask for whole lab folders, or pass the macro with <code>-D</code>."));
    } else if (group->items.count == 0 && !group->does_harm) {
        html(file, _("This costs them no points."));
    } else if (sharing >= FEWEST_FOR_A_PATTERN && !group->does_harm) {
        html(file, _("Look at this place in the skeleton that you handed out. If the fault is "
                     "there, it is not the students' doing. "
                     "Mend the skeleton, and add this to the end of your copy of the rubric, each "
                     "on a line of its own: "));
        write_rubric_lines(file, group);
        html(file, _(". Then run the same command with <code>--rubric</code>. Everyone gets those "
                     "points, the full mark stays, and nothing is graded again."));
    } else {
        html(file, _("So many have this fault that it is worth explaining in class. Grade your own "
                     "skeleton and solution too, in case it began there."));
    }
    html(file, "</p>\n");
}

static void write_group(FILE *file, const struct finding_group *group, size_t graded) {
    struct count statement = commonest(&group->statements);
    size_t sharing = statement.times;
    html(file, _("<p><strong>%d of %d:</strong> %s"), (int)group->count, (int)graded,
         group->headline);
    if (sharing > 1 && !group->is_of_the_build)
        html(file, _(" In %d of them it is the same statement: <code>%s</code>"), (int)sharing,
             statement.text);
    else if (sharing)
        html(file, _(" For example: <code>%s</code>"), statement.text);
    html(file, "%s%s</p>\n", group->usual_cause ? " " : "",
         group->usual_cause ? group->usual_cause : "");
    write_advice(file, group, sharing, graded);
    html(file, "<p class=\"soft\">%s\n", _("Who has it:"));
    for (size_t i = 0; i < group->count; i++)
        html(file, "%s<a href=\"feedback/%s.html\">%s</a>", i ? ", " : "",
             group->students[i]->file_name, group->students[i]->label);
    html(file, "</p>\n");
}

static int commonest_first(const void *a, const void *b) {
    const struct finding_group *left = a, *right = b;
    if (left->count != right->count)
        return left->count > right->count ? -1 : 1;
    return strcmp(left->headline, right->headline);
}

void write_common_findings(FILE *file, struct common_findings *common, size_t graded) {
    if (common->count == 0)
        return;
    qsort(common->groups, common->count, sizeof(*common->groups), commonest_first);
    html(file, "<h3>%s</h3>\n", _("What went wrong"));
    for (size_t i = 0; i < common->count; i++)
        write_group(file, &common->groups[i], graded);
}
