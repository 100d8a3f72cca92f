/* When many students have one fault in one statement, they were probably all given it. */
#include "grader/class/class.h"

enum { FEWEST_FOR_A_PATTERN = 3 };

/* How often a text was met. */
struct count {
    char *text;
    size_t times;
};

struct finding_group {
    char *headline;
    const struct student **students;
    bool is_of_the_build;
    bool does_harm; /* so the rubric's rules may lower the mark, whatever the items say */
    char *usual_cause;
    struct count *statements, *items;
};

static bool are_equal_but_for_layout(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " \t{}");
        b += strspn(b, " \t{}");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static void count(struct count **counts, const char *text) {
    size_t i = 0;
    while (i < count_of(*counts) && !are_equal_but_for_layout((*counts)[i].text, text))
        i++;
    if (i == count_of(*counts))
        PUSH(*counts, (struct count){keep(format("%s", text)), 0});
    keep(*counts);
    (*counts)[i].times++;
}

static struct finding_group *group_for(struct finding_group **common, char *headline) {
    for_each (group, *common)
        if (strcmp(group->headline, headline) == 0)
            return group;
    PUSH(*common, (struct finding_group){.headline = keep(headline)});
    keep(*common);
    return &LAST(*common);
}

/* What it counts outlives the student's pool. */
void count_findings(struct finding_group **common, const struct student *student,
                    const struct marks *marks) {
    for_each (each, marks->findings) {
        const struct finding *finding = *each;
        struct finding_group *group =
            group_for(common, format("%s%s", finding->in_general,
                                     finding->harm ? _(" Ordinary use meets this.") : ""));
        if (group->students && LAST(group->students) == student)
            continue;
        group->is_of_the_build = !finding->call;
        group->does_harm = finding->harm;
        if (finding->usual_cause && !group->usual_cause)
            group->usual_cause = keep(format("%s", finding->usual_cause));
        PUSH(group->students, student);
        keep(group->students);
        if (finding->statement)
            count(&group->statements, finding->statement);
        for_each (mark, marks->items)
            if (mark->finding == finding && mark->output)
                count(&group->items, mark->item->name);
    }
}

static struct count commonest(const struct count *counts) {
    struct count most = {0};
    for_each (one, counts)
        most = one->times > most.times ? *one : most;
    return most;
}

static void write_rubric_lines(FILE *file, const struct finding_group *group) {
    const char *separator = "";
    for_each (item, group->items) {
        if (2 * item->times < count_of(group->students))
            continue;
        html(file, "%s<code>waive %s</code>", separator, item->text);
        separator = ", ";
    }
}

static void write_advice(FILE *file, const struct finding_group *group, size_t sharing,
                         size_t graded) {
    if (count_of(group->students) < FEWEST_FOR_A_PATTERN || 3 * count_of(group->students) < graded)
        return;
    html(file, "<p class=\"advice\">");
    if (group->is_of_the_build) {
        html(file,
             _("When so many files fail alike, they may need a header or a macro from your "
               "skeleton. Ask for whole lab folders, or pass the macro with <code>-D</code>."));
    } else if (!group->items && !group->does_harm) {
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
    struct count statement = commonest(group->statements);
    size_t sharing = statement.times;
    html(file, _("<p><strong>%d of %d:</strong> %s"), (int)count_of(group->students), (int)graded,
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
    for (size_t i = 0; i < count_of(group->students); i++)
        html(file, "%s<a href=\"feedback/%s.html\">%s</a>", i ? ", " : "",
             group->students[i]->file_name, group->students[i]->label);
    html(file, "</p>\n");
}

static int commonest_first(const void *a, const void *b) {
    const struct finding_group *left = a, *right = b;
    if (count_of(left->students) != count_of(right->students))
        return count_of(left->students) > count_of(right->students) ? -1 : 1;
    return strcmp(left->headline, right->headline);
}

void write_common_findings(FILE *file, struct finding_group *common, size_t graded) {
    if (!common)
        return;
    SORT(common, commonest_first);
    html(file, "<h3>%s</h3>\n", _("What went wrong"));
    for_each (group, common)
        write_group(file, group, graded);
}
