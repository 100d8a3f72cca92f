/* pmmlab grade: scores submissions, or this tree's managers. */
#include "commands/commands.h"

#include <errno.h>
#include <sys/random.h>
#include <unistd.h>

#include "commands/choices.h"
#include "grade/grader.h"
#include "grade/scoresheet.h"
#include "os/parallel.h"
#include "view/table.h"

struct class {
    struct grading grading;
    struct run_plan *own; /* NULL when the operands are graded */
};

static json_t *grade_one(size_t index, void *argument) {
    const struct class *class = argument;
    return class->own ? grade_own_manager(&class->grading, class->own[index].entry)
                      : grade_submission(&class->grading, operands[index]);
}

static uint64_t fresh_seed(void) {
    uint32_t seed;
    if (getentropy(&seed, sizeof(seed)) != 0)
        die("no random seed is available: %s; pass --seed", strerror(errno));
    return seed;
}

static void print_scores(json_t *reports, uint64_t seed) {
    if (option("json"))
        print_json(json_pack("{sO so}", "submissions", reports, "seed",
                             seed <= INT64_MAX ? json_integer((json_int_t)seed) : json_null()));
    else if (option("csv"))
        print_scores_as_csv(reports);
    else if (option("ktap"))
        print_scores_as_ktap(reports);
    else if (option("gradescope"))
        print_scores_for_gradescope(json_array_get(reports, 0));
    else
        print_scores_as_text(reports);
}

static enum status grade(void) {
    EXCLUSIVE("json", "csv", "ktap", "gradescope");
    if (option("gradescope") && operand_count != 1)
        die("--gradescope takes one file or folder");
    if (option("pmm") && operand_count)
        die("give either files or --pmm, not both");
    if (operand_count == 1 && access(operands[0], R_OK) != 0)
        die("%s: %s", operands[0], strerror(errno));
    struct class class = {{rubric_load(option("rubric")), chosen_policy(),
                           option("seed") ? number_option("seed", 0, 0, UINT64_MAX) : fresh_seed()},
                          NULL};
    qemu_require();
    size_t count = operand_count;
    if (count)
        submission_require_tools();
    else
        class.own = chosen_plans(NULL, &count);

    json_t *reports = run_in_parallel("graded", count, grade_one, &class);
    enum status status = STATUS_DONE;
    for (size_t i = 0; i < count; i++) {
        if (json_is_null(json_array_get(reports, i))) {
            json_array_set_new(reports, i,
                               grade_nothing(&class.grading,
                                             class.own ? class.own[i].name : operands[i],
                                             class.grading.policy,
                                             "The grader could not finish; this is no verdict on "
                                             "the file. Its stderr says why."));
            status = STATUS_BAD_INPUT;
        } else if (!has_full_marks(json_array_get(reports, i))) {
            status = MAX(status, STATUS_FELL_SHORT);
        }
    }
    print_scores(reports, class.grading.seed);
    return status;
}

const struct command grade_command = {
    .name = "grade",
    .operands = "[FILE.c|DIR]...",
    .summary = "score students' managers, or this tree's",
    .details =
        "Takes files written for ucore's lab 2, unchanged, or whole lab folders. With none, it\n"
        "grades this tree's own managers. The policy comes from the manager's name unless\n"
        "--policy sets it. The status is 0 only at full marks.",
    .most_operands = SIZE_MAX,
    .options =
        (const struct option_spec[]){
            POLICY_OPTION,
            {"seed", "N", "repeat an earlier run; a fresh one by default"},
            {"rubric", "FILE", "points for each item, instead of tools/rubric.txt"},
            MANAGERS_OPTION,
            JSON_OPTION,
            CSV_OPTION,
            {"ktap", NULL, "print KTAP, which prove accepts"},
            {"gradescope", NULL, "print Gradescope's results.json"},
            JOBS_OPTION,
            {0}},
    .run = grade,
};
