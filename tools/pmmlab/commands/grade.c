/* pmmlab grade: scores submissions, or this tree's managers. */
#include "commands/commands.h"

#include <errno.h>
#include <sys/random.h>
#include <unistd.h>

#include "grader/class/class.h"
#include "grader/exercises/exercises.h"

/* Each operand is graded for each exercise. */
struct request {
    struct grading grading;
    enum policy *exercises;
    struct run_plan *own; /* this tree's managers, if there are no operands */
};

static uint64_t fresh_seed(void) {
    uint32_t seed;
    if (getentropy(&seed, sizeof(seed)) != 0)
        die(_("no random seed is available: %s; pass --seed"), strerror(errno));
    return seed;
}

static void print_scores_as_json(const struct marks *all, uint64_t seed) {
    json_t *entries = json_array();
    for_each (marks, all)
        json_array_append_new(entries, marks_as_json(marks));
    print_json(json_pack("{so so}", "submissions", entries, "seed",
                         seed <= INT64_MAX ? json_integer((json_int_t)seed) : json_null()));
}

static void print_scores(const struct marks *all, uint64_t seed) {
    if (option("json"))
        print_scores_as_json(all, seed);
    else if (option("csv"))
        print_scores_as_csv(all);
    else if (option("ktap"))
        print_scores_as_ktap(all);
    else if (option("gradescope"))
        print_scores_for_gradescope(all);
    else
        print_scores_as_text(all);
}

/* A handout is this tree too, but there the exercise is what is meant. */
static bool names_this_tree(void) {
    if (operand_count != 1 || option("policy") || option("gradescope") || has_build_options())
        return false;
    char *named = real_path(operands[0]), *tree = real_path(shipped_path("."));
    return named && tree && strcmp(named, tree) == 0 &&
           access(shipped_path("handout.mk"), F_OK) != 0;
}

/* There is a result for each work and exercise. */
static struct marks *grade_all(const struct request *request) {
    const struct run_plan *own = request->own;
    struct grading_job *jobs = NULL;
    for (size_t i = 0; i < (own ? count_of(own) : operand_count); i++)
        for_each (exercise, request->exercises)
            PUSH(jobs, (struct grading_job){grading_as(&request->grading, *exercise),
                                            own ? own[i].name : operands[i],
                                            .own = own ? own[i].entry : NULL});
    do_grading_jobs(jobs, count_of(jobs));
    for (size_t first = 0; first < count_of(jobs); first += count_of(request->exercises))
        settle_files(&jobs[first], count_of(request->exercises));
    struct marks *all = NULL;
    for_each (job, jobs) {
        if (job->hosts_failure)
            note("%s: %s", printable(job->path, false), printable(job->hosts_failure, true));
        PUSH(all, score(&job->result, &request->grading.rubric));
    }
    return all;
}

/* Several results get a folder each. */
static const char *folder_for_reproducers(const struct marks *marks, size_t index, size_t count) {
    if (count == 1)
        return option("reproducers");
    return format("%s/%zu-%s", option("reproducers"), index + 1, policy_name(marks->result.policy));
}

static void choose_exercises(struct request *request) {
    char **names = list_option("policy");
    for_each (name, names) {
        enum policy policy = require_policy(*name);
        for_each (earlier, request->exercises)
            if (*earlier == policy)
                die(_("--policy names %s twice"), *name);
        if (count_of(names) > 1 || option("class"))
            OR_DIE(rubric_has_points(&request->grading.rubric, policy, error));

        PUSH(request->exercises, policy);
    }

    if (!names) /* that is usually POLICY_UNKNOWN, and the manager's name will decide */
        PUSH(request->exercises, policy_by_default());
    require_a_use_for_entry(request->exercises, count_of(request->exercises));
}

/* As in best_fit=100,buddy=+10. Each exercise needs one, so that none is left out by a slip. */
static void choose_weights(struct request *request) {
    size_t compulsory = 0;
    char **weights = list_option("weights");
    struct share *shares = request->grading.rubric.shares;
    for_each (weight, weights) {
        struct match match;
        if (!matches("^([a-z_-]+) *= *([+]?)([0-9]{1,6}([.][0-9]+)?) *$", *weight, &match))
            die(_("--weights %s: expected an exercise and its points, as in best_fit=100, or "
                  "buddy=+10 for a bonus"),
                *weight);
        shares[require_policy(match_group(&match, 1))] =
            (struct share){strtod(match_group(&match, 3), NULL), true, *match_group(&match, 2)};
    }
    for_each (exercise, request->exercises) {
        struct share share = shares[*exercise];
        if (weights && (!share.is_given || count_of(weights) != count_of(request->exercises)))
            die(_("--weights must name each exercise of --policy once"));
        compulsory += !share.is_a_bonus && share.points > 0;
    }
    if (weights && !compulsory)
        die(_("--weights needs an exercise that has points and is no bonus"));
}

static const struct work *chosen_skeleton(void) {
    const char *path = option("skeleton");
    struct work skeleton = OR_DIE(work_open(path, error));
    if (skeleton.unread)
        die("--skeleton %s: %s", skeleton.unread[0].within, skeleton.unread[0].obstacle.reason);
    if (skeleton.named && skeleton.named->outline)
        PUSH(skeleton.files, *skeleton.named);
    if (!skeleton.files)
        die(_("--skeleton takes a folder or an archive with .c files, and %s is none"), path);
    return duplicate(&skeleton, 1, sizeof(skeleton));
}

static enum status grade_a_class(const struct request *request) {
    struct class class = {.grading = request->grading,
                          .exercises = request->exercises,
                          .out = option("out"),
                          .reproducers = option("reproducers"),
                          .decisions_path = option("decisions"),
                          .gradebook_path = option("gradebook"),
                          .gradebook_column = option("column"),
                          .error = &commands_error};
    class_open(&class, option("class"), option("seed"));
    die_if_failed();
    size_t students = count_of(class.export.roster);
    note(P_("grading %zu student", "grading %zu students", students), students);
    class_grade(&class);
    die_if_failed();
    if (class.out)
        class_finish(&class);
    die_if_failed();
    enum status status = print_class(&class, option("json")  ? AS_JSON
                                             : option("csv") ? AS_CSV
                                                             : AS_TEXT);
    die_if_failed();
    if (class.reused)
        note(_("%zu of %zu were unchanged, so their saved results were used"), class.reused,
             students);
    if (class.gradebook_path)
        fputs(upload_in_words(&class.gradebook), stderr);
    if (class.out)
        note(_("wrote marks.csv, summary.html, feedback and sources in %s"), class.out);
    else
        note(_("nothing was saved; --out DIR keeps the marks, and writes each student's feedback"));
    return status;
}

static void check_usage(void) {
    EXCLUSIVE("json", "csv", "ktap", "gradescope");
    EXCLUSIVE("class", "ktap", "gradescope");
    EXCLUSIVE("class", "pmm");
    if (option("class") && operand_count)
        die(_("--class takes one folder or archive, and '%s' is one too many"), operands[0]);
    if (option("out") && (!option("class") || !*option("out")))
        die(_("--out takes a folder, and needs --class"));
    require_with("decisions", "class");
    if (option("gradebook") && !option("out"))
        die(_("--gradebook needs --class and --out"));
    require_with("column", "gradebook");
    if (option("reproducers") && !*option("reproducers"))
        die(_("--reproducers takes a folder"));
    if (option("gradescope") && operand_count != 1)
        die(_("--gradescope takes one file or folder"));
    if (option("pmm") && operand_count)
        die(_("give either files or --pmm, not both"));
    if (has_build_options() && !operand_count && !option("class"))
        die(_("-D, --file, --entry and --headers are for a student's file; name one"));
    const char *only = operand_count == 1 ? operands[0] : option("class");
    if (only && access(only, R_OK) != 0)
        die("%s: %s", only,
            errno == ENOENT && language != ENGLISH ? _("no such file") : strerror(errno));
}

static void tell_gradescope(const char *cause) {
    note("%s", cause);
    print_no_mark_for_gradescope(format(
        _("The grader failed, which says nothing about your work. Show this to your teacher:\n%s"),
        cause));
}

static enum status grade(void) {
    if (option("gradescope"))
        hear_last_words = tell_gradescope;
    if (names_this_tree())
        operand_count = 0;
    check_usage();
    struct request request = {
        .grading = {OR_DIE(rubric_load(option("rubric"), error)),
                    chosen_build_for_any_policy(TO_JUDGE),
                    option("seed") ? number_option("seed", 0, 0, UINT64_MAX) : fresh_seed()}};

    request.grading.options.is_one_students = option("gradescope");
    request.grading.options.skeleton = option("skeleton") ? chosen_skeleton() : NULL;
    choose_exercises(&request);
    choose_weights(&request);
    OR_DIE(qemu_is_installed(error));
    if (operand_count || option("class"))
        OR_DIE(toolchain_is_installed(error));
    else
        request.own = chosen_plans(NULL, TO_JUDGE);
    if (option("class"))
        return grade_a_class(&request);
    struct marks *all = grade_all(&request);
    for (size_t i = 0; i < count_of(all) && option("reproducers"); i++)
        OR_DIE(
            write_reproducers(&all[i], folder_for_reproducers(&all[i], i, count_of(all)), error));
    print_scores(all, request.grading.seed);
    struct total total = {0};
    for_each (marks, all)
        add_to_total(&total, marks);
    return total.status;
}

const struct command grade_command = {
    .name = "grade",
    .operands = "[FILE.c|DIR|ARCHIVE]...",
    .summary = "score students' managers, or this tree's",
    .details =
        "Takes files written for ucore's lab 2, unchanged, or whole lab folders. With none, it\n"
        "grades this tree's own managers. The policy comes from the manager's name unless\n"
        "--policy sets it. The status is 0 only at full marks.",
    .most_operands = SIZE_MAX,
    .options =
        (const struct option_spec[]){
            {"class", "DIR|ARCHIVE", "a learning platform's export, or a folder of students' work"},
            {"out", "DIR",
             "with --class: marks.csv, summary.html, feedback, sources and saved results"},
            {"skeleton", "DIR|ARCHIVE",
             "what the course handed out; a file that is unchanged from it is no answer"},
            {"decisions", "FILE.csv",
             "with --class: a file, an entry point or a mark for single students"},
            {"gradebook", "FILE.csv",
             "with --out: the platform's sheet, to be filled in as upload.csv"},
            {"column", "NAME", "that sheet's column for the marks"},
            {"policy", "A,B",
             "the exercises: first_fit, next_fit, best_fit, worst_fit, buddy, heap, list_malloc or "
             "any"},
            {"weights", "A=100,B=+10", "each exercise's share of the total; one with + is a bonus"},
            BUILD_OPTIONS,
            {"seed", "N", "for one more random case, or for all if the rubric has no case-seed"},
            {"rubric", "FILE", "points for each item, instead of tools/rubric.txt"},
            {"reproducers", "DIR", "write each finding's whole trace there"},
            MANAGERS_OPTION,
            JSON_OPTION,
            CSV_OPTION,
            {"ktap", NULL, "print KTAP, which prove accepts"},
            {"gradescope", NULL, "print Gradescope's results.json"},
            JOBS_OPTION,
            {0}},
    .run = grade,
};
