/* Reads the teacher's rows. One that cannot be followed is an error, before anything is graded. */
#include "grader/class/class.h"

#include "grader/exercises/exercises.h"

enum { STUDENT, EXERCISE, FILE_MEANT, ENTRY, MARK, REASON, COLUMN_COUNT };

struct decision decision_on(const struct decision *decisions, const struct student *student,
                            size_t exercise) {
    for_each (decision, decisions)
        if (decision->student == student && decision->exercise == exercise)
            return *decision;
    return (struct decision){student, exercise, .reason = ""};
}

/* marks.csv puts a ' before what a spreadsheet would take for a formula. A label that only sounds
 * the same will do if there is no other. */
static const struct student *student_called(const struct student *roster, const char *label) {
    const struct student *alike = NULL;
    size_t alike_count = 0;
    for_each (student, roster) {
        if (strcmp(student->label, label) == 0 ||
            (*label == '\'' && strcmp(student->label, label + 1) == 0))
            return student;
        if (are_the_same_name(student->label, label) && alike_count++ == 0)
            alike = student;
    }
    return alike_count == 1 ? alike : NULL;
}

/* The count of exercises if there is none. With only one, it need not be named. */
static size_t exercise_called(const struct class *class, const char *name) {
    if (count_of(class->exercises) == 1 && (!*name || class->exercises[0] == POLICY_UNKNOWN))
        return 0;
    size_t index = 0;
    while (index < count_of(class->exercises) && class->exercises[index] != policy_called(name))
        index++;
    return index;
}

static int64_t full_mark_of(const struct class *class, size_t exercise) {
    enum policy policy = class->exercises[exercise];
    int64_t most = 0;
    for (enum policy each = 0; each < POLICY_UNKNOWN; each++)
        if (each == policy || policy == POLICY_UNKNOWN)
            most = MAX(most, full_mark_under(&class->grading.rubric, each));
    return most;
}

/* Returns what is wrong with the row, or NULL. */
static const char *add_decision(struct decision **decisions, char *const *cells,
                                const struct class *class) {
    struct decision decision = {student_called(class->export.roster, cells[STUDENT]),
                                exercise_called(class, cells[EXERCISE]),
                                *cells[FILE_MEANT] ? cells[FILE_MEANT] : NULL,
                                *cells[ENTRY] ? cells[ENTRY] : NULL,
                                *cells[MARK],
                                strtoll(cells[MARK], NULL, 10),
                                printable(cells[REASON], false)};
    if (!decision.student)
        return format(
            _("no student is called '%.200s'; write it as in the first column of marks.csv"),
            cells[STUDENT]);
    if (!decision.file && !decision.entry && !decision.has_a_mark)
        return NULL;
    if (decision.exercise == count_of(class->exercises))
        return format(_("'%.40s' is not one of the exercises of --policy"), cells[EXERCISE]);
    int64_t most = full_mark_of(class, decision.exercise);
    if (decision.has_a_mark &&
        (!matches("^[0-9]{1,9}([.,]0*)?$", cells[MARK], NULL) || decision.mark > most))
        return format(_("the mark '%.40s' is not a whole number from 0 to %ld"), cells[MARK],
                      (long)most);
    if (decision.has_a_mark && !*decision.reason)
        return _("a mark needs a reason, which the student will see");
    if (decision.entry && (!is_a_list_of_entries(decision.entry) ||
                           !build_options_for(class->exercises[decision.exercise],
                                              (struct build_options){.entry = decision.entry})
                                .entry))
        return _("an entry is a page manager's name, or a heap's [CREATE,]ALLOC,FREE[,INIT] in one "
                 "cell");
    struct decision earlier = decision_on(*decisions, decision.student, decision.exercise);
    if (earlier.file || earlier.entry || earlier.has_a_mark)
        return _("an earlier row has decided this student's exercise already");
    PUSH(*decisions, decision);
    return NULL;
}

struct decision *decisions_load(const char *path, const struct class *class) {
    static const char *const headings[] = {"^student$", "^exercise$", "^file$",
                                           "^entry$",   "^mark$",     "^reason$"};
    struct decision *decisions = NULL;
    struct sheet sheet = sheet_load(path, class->error);
    size_t columns[COLUMN_COUNT], known = 0;
    for (size_t i = 0; i < COLUMN_COUNT; i++)
        known += (columns[i] = column_matching(&sheet, headings[i])) != NO_COLUMN;
    if (known < COLUMN_COUNT)
        set_error(class->error, _("%s: its first row must be %s"), path, HEADING_OF_DECISIONS);
    for (size_t row = sheet.heading + 1; row < count_of(sheet.rows) && !class->error->message;
         row++) {
        char *cells[COLUMN_COUNT];
        bool is_empty = true, is_too_long = false;
        for (size_t i = 0; i < COLUMN_COUNT; i++)
            is_empty &= !*(cells[i] = cell_text(&sheet, row, columns[i]));
        for (size_t i = count_of(sheet.rows[sheet.heading].cells);
             i < count_of(sheet.rows[row].cells); i++)
            is_too_long |= *cell_text(&sheet, row, i) != '\0';
        const char *trouble = is_too_long ? _("it has more cells than there are headings; put "
                                              "quotation marks around a cell that has a comma")
                              : is_empty  ? NULL
                                          : add_decision(&decisions, cells, class);
        if (trouble)
            set_error(class->error, _("%s, row %zu: %s"), path, row + 1, printable(trouble, false));
    }
    return decisions;
}
