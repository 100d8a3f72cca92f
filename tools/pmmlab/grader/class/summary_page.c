/* Goes through the students once, and then writes who needs a look, each exercise, and everyone. */
#include "grader/class/class.h"

enum { BANDS = 11 }; /* tenths of the full mark, and the full mark itself */

struct tally {
    size_t bands[BANDS], graded, missing;
    double sum, full_mark;
    struct finding_group *findings;
};

static void count_marks(struct tally *tally, const struct student *student,
                        const struct marks *marks) {
    tally->missing += marks->result.state == MISSING;
    if (marks->result.state != GRADED)
        return;
    tally->full_mark = (double)MAX(marks->max_score, 1);
    tally->bands[MIN((size_t)(10 * (double)marks->score / tally->full_mark), BANDS - 1)]++;
    tally->graded++;
    tally->sum += (double)marks->score;
    count_findings(&tally->findings, student, marks);
}

static void write_distribution(FILE *file, const struct tally *tally) {
    size_t most = 1;
    for (size_t band = 0; band < BANDS; band++)
        most = MAX(most, tally->bands[band]);
    html(file, "<table class=\"distribution\">\n<tr><th>%s<th class=\"number\">%s<td>\n",
         _("share of the full mark"), _("students"));
    for (int band = BANDS - 1; band >= 0; band--) {
        html(file, band == BANDS - 1 ? "<tr><th>%d%%" : _("<tr><th>%d to %d%%"), 10 * band,
             10 * band + 9);
        html(file, "<td class=\"number\">%d<td><div class=\"bar\" style=\"width: %d%%\"></div>\n",
             (int)tally->bands[band], (int)((100 * tally->bands[band] + most - 1) / most));
    }
    html(file, "</table>\n");
}

static void write_exercise(FILE *file, enum policy policy, struct tally *tally, size_t students) {
    html(file, _("<h2>%s</h2>\n<p>Graded: %d. Not handed in: %d. Still without a mark: %d."),
         policy == POLICY_UNKNOWN ? _("Marks") : policy_name(policy), (int)tally->graded,
         (int)tally->missing, (int)(students - tally->graded - tally->missing));
    if (tally->graded)
        fprintf(file, _(" The mean is %.1f of %.0f."), tally->sum / (double)tally->graded,
                tally->full_mark);
    html(file, "</p>\n");
    if (tally->graded)
        write_distribution(file, tally);
    write_common_findings(file, tally->findings, tally->graded);
}

static void start_row(FILE *file, const struct student *student) {
    html(file, "<tr><td><a href=\"feedback/%s.html\">%s</a>", student->file_name, student->label);
}

/* Returns whether there is one. */
static bool write_look(FILE *file, const struct class *class, const struct report_card *card,
                       size_t exercise) {
    const char *look = look_at(class, card, exercise);
    if (!look)
        return false;
    start_row(file, card->student);
    html(file, "<td><div class=\"remarks\"><strong>%s:</strong> %s</div>\n",
         exercise_name(class->exercises[exercise]), look);
    for_each (row, rows_to_paste(class, card, exercise))
        html(file, "<pre class=\"to-paste\">%s\n</pre>\n", *row);
    return true;
}

/* Returns whether the student needs a look. */
static bool add_student(const struct class *class, const struct student *student,
                        struct tally *tallies, FILE *to_look_at, FILE *noted, FILE *everyone) {
    struct report_card card = report_card_of(class, student);
    bool needs_a_look = false;
    char *notes = notes_on(&card);
    if (*notes) {
        start_row(noted, student);
        html(noted, "<td class=\"remarks\">%s</td>\n", notes);
    }
    start_row(everyone, student);
    for (size_t i = 0; i < count_of(card.all); i++) {
        html(everyone, "<td class=\"number\">%s\n", mark_in_words(&card.all[i]));
        needs_a_look |= write_look(to_look_at, class, &card, i);
        count_marks(&tallies[i], student, &card.all[i]);
    }
    pool_close(card.pool);
    return needs_a_look;
}

static void write_what_is_no_work(FILE *file, const struct layout_of_class *layout) {
    if (!layout->not_work)
        return;
    html(file, "<h2>%s</h2>\n<table>\n", _("Not taken as work"));
    for_each (one, layout->not_work)
        html(file, "<tr><td>%s<td>%s\n", one->path, one->why);
    html(file, "</table>\n");
}

void write_summary_page(const struct class *class) {
    const struct student *roster = class->export.roster;
    struct tally *tallies = allocate(count_of(class->exercises), sizeof(*tallies));
    struct text to_look_at, noted, everyone, page;
    size_t looks = 0;
    text_open(&to_look_at);
    text_open(&noted);
    text_open(&everyone);
    for_each (student, roster)
        looks += add_student(class, student, tallies, to_look_at.file, noted.file, everyone.file);

    FILE *file = html_begin(&page, _("The class's marks"), class->error);
    html(file,
         _("<p>Students: %d. Each name leads to that student's feedback.</p>\n<h2>Students who "
           "need a look: %d</h2>\n"),
         (int)count_of(roster), (int)looks);
    if (looks)
        html(file,
             _("<p>To settle one, start a file <code>decisions.csv</code> with the line "
               "<code>%s</code>. Paste one of its rows under that. A row with a file says that "
               "this file is meant. In a row with a mark, write the mark and the reason that you "
               "want; the student sees both. Then run the same command with <code>--decisions "
               "decisions.csv</code>.</p>\n"),
             HEADING_OF_DECISIONS);
    fprintf(file, "<table class=\"people\">\n%s</table>\n", text_close(&to_look_at));
    if (*text_close(&noted))
        fprintf(file, "<h2>%s</h2>\n<table class=\"people\">\n%s</table>\n",
                _("Decisions and notes"), noted.string);
    if (class->gradebook_path)
        html(file, "<h2>upload.csv</h2>\n<p class=\"remarks\">%s</p>\n",
             upload_in_words(&class->gradebook));
    write_what_is_no_work(file, &class->export.layout);
    for (size_t i = 0; i < count_of(class->exercises); i++)
        write_exercise(file, class->exercises[i], &tallies[i], count_of(roster));
    html(file, "<h2>%s</h2>\n<table>\n<tr><th>%s", _("Everyone"), _("student"));
    for_each (exercise, class->exercises)
        html(file, "<th class=\"number\">%s", exercise_name(*exercise));
    fprintf(file, "\n%s</table>\n", text_close(&everyone));
    html_finish(&page, &class->folder, "summary.html", class->error);
}
